"""Chooses by their headers the columns of any log that feed its logbook."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import takewhile

from analysis.findings import Finding
from analysis.readers.logs.headers.vocabulary import concepts_in, terms, units_of
from analysis.readers.logs.logbook.entries import Item
from analysis.readers.logs.logbook.fuel_columns import (
    OF_FUEL,
    FuelColumn,
    by_grade_if_any,
    fuel_columns,
    uncounted_fuel,
)
from analysis.readers.logs.mapping.columns import Column, FeedColumn, candidates, feed_column, has_only
from analysis.readers.logs.mapping.counters import is_counter
from analysis.readers.logs.mapping.evidence import has_values
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping, UnitUndecided

_PORT = "(port(name|code)?|locode)"
_SLIP = "(me|mainengine|engine|prop|propeller)?(avg|average|mean|app|apparent|obs)?slip(pct|percent|%)?"
_TEXTS = {
    "event": "event(type|name)?|(report|telegram)type|typeofreport",
    "from_port": f"(voyage|port)?from{_PORT}?|(departure|dep|last){_PORT}|portofdeparture|origin{_PORT}?",
    "to_port": f"(voyage|port)?to{_PORT}?|(arrival|arr|next|dest){_PORT}|portofarrival|destination{_PORT}?",
}


@dataclass(frozen=True)
class LogbookColumns:
    fuel: list[FuelColumn]
    others: list[tuple[Item, FeedColumn]]
    texts: dict[str, Column]
    findings: list[Finding]


def choose_columns(mapping: LayoutMapping) -> LogbookColumns:
    fuel, notes = fuel_columns(mapping)
    texts = {}
    for key, pattern in _TEXTS.items():
        found = (column for column in mapping.unused if _matches(column, pattern))
        if column := next((each for each in found if _has_names(mapping, each)), None):
            texts[key] = column
    table = mapping.sample.first.table
    names = (cell for each in texts.values() for cell in mapping.first_cells(each))
    if not (table.encoding.startswith("utf") or mapping.ship.log.encoding or all(map(str.isascii, names))):
        notes.append(
            f"Names are read in the code page {table.encoding}. If they look wrong, set [log] encoding."
        )
    others = [*_distance(mapping), *_stocks(mapping), *_cargo(mapping), *_slip(mapping)]
    findings = [Finding("assumed", note, "note") for note in notes]
    return LogbookColumns(fuel, others, texts, [*findings, *uncounted_fuel(mapping, fuel)])


def _stocks(mapping: LayoutMapping) -> list[tuple[Item, FeedColumn]]:
    found = [
        feed_column("amount", column)
        for column in mapping.unused
        if "stock" in concepts_in(column.words) and has_only(column, OF_FUEL | {"stock"}, "mass")
    ]
    return [("on_board_t", part) for part in by_grade_if_any(_in_tonnes(found))]


def _in_tonnes(parts: list[FeedColumn]) -> list[FeedColumn]:
    """A stock or a cargo that is given by volume is left out."""
    units = units_of("mass")
    return [
        replace(part, unit=part.unit or units["t"])
        for part in parts
        if part.unit in (None, units["t"], units["kg"])
    ]


def _distance(mapping: LayoutMapping) -> list[tuple[Item, FeedColumn]]:
    """The column for the distance over ground: one of miles, or else the speed."""
    speed = mapping.feeds.get("sog_kn")
    found = candidates(mapping.free).get("sog_kn", [])
    runs = []
    for column, meaning in sorted(found, key=lambda pair: ("steaming" in pair[1].concepts, pair[1].rank)):
        part = FeedColumn(column, meaning, meaning.unit or units_of("speed")["nm"])
        if "distance" in meaning.concepts and part.unit and part.unit.amount and has_values(mapping, part):
            with suppress(UnitUndecided):
                runs.append(replace(part, counter=is_counter(mapping, "sog_kn", part, part.unit)))
    runs.sort(key=lambda part: bool(part.counter))
    return [("distance_nm", part) for part in [*runs, *(speed.parts if speed else [])][:1]]


def _cargo(mapping: LayoutMapping) -> list[tuple[Item, FeedColumn]]:
    found: dict[Item, FeedColumn] = {}
    for column in mapping.unused:
        concepts = concepts_in(column.words)
        if concepts & {"cargo", "teu"} and has_only(column, {"cargo", "teu", "mass", "total"}, "mass"):
            for part in _in_tonnes([feed_column("amount", column)]):
                found.setdefault("cargo_teu" if "teu" in concepts else "cargo_t", part)
    return list(found.items())


def _slip(mapping: LayoutMapping) -> list[tuple[Item, FeedColumn]]:
    """The slip that her reports give, in per cent."""
    found = [column for column in mapping.unused if _matches(column, _SLIP)]
    return [("slip_pct", replace(feed_column("amount", each), unit=None)) for each in found[:1]]


def _matches(column: Column, pattern: str) -> bool:
    """Whether the header matches the pattern, after any leading words that have no meaning."""
    found = terms(column.words)
    leading = sum(1 for _ in takewhile(lambda term: term.concepts == frozenset(), found))
    return any(
        re.fullmatch(pattern, "".join(term.text for term in found[start:])) for start in range(leading + 1)
    )


def _has_names(mapping: LayoutMapping, column: Column) -> bool:
    """Whether the cells are names. Columns named From and To may hold times instead."""
    return any(not cell[0].isdigit() and ":" not in cell for cell in mapping.sample.examples(column))
