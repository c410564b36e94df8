"""Chooses by their headers the columns of any log that give fuel, stocks, miles, cargo and ports."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import takewhile

from analysis.readers.logs.headers.vocabulary import concepts_in, terms, units_of
from analysis.readers.logs.logbook.entries import AUXILIARIES, BOILERS, MAIN_ENGINE, OTHERS, Item
from analysis.readers.logs.mapping.columns import GRADES, OTHER, Column, Part, candidates, part_for
from analysis.readers.logs.mapping.counters import is_counter
from analysis.readers.logs.mapping.draft import Draft, Undecided
from analysis.readers.logs.mapping.evidence import is_live
from analysis.readers.logs.mapping.fuel_choice import FUEL
from analysis.readers.logs.mapping.grade_choice import FUEL_MIX, grade_in

_CONSUMERS = {"burner": OTHERS, "boiler": BOILERS, "auxiliary": AUXILIARIES, "main": MAIN_ENGINE}
_SIDES = frozenset({"port", "starboard", "centre"})
_OF_FUEL = frozenset({"other", "fuel", "oil", "mass", "volume", "total", *GRADES})
_OF_CONSUMPTION = _OF_FUEL | {
    *_CONSUMERS,
    *_SIDES,
    "engine",
    "consumption",
    "flow",
    "counter",
    "inlet",
    "return",
}
_SPELLS = frozenset({"steaming", "sea", "harbour"})  # a part of the report's hours
_PORT = "(port(name|code)?|locode)"
_TEXTS = {
    "event": "event(type|name)?|(report|telegram)type|typeofreport",
    "from_port": f"(voyage|port)?from{_PORT}?|(departure|dep|last){_PORT}|portofdeparture|origin{_PORT}?",
    "to_port": f"(voyage|port)?to{_PORT}?|(arrival|arr|next|dest){_PORT}|portofarrival|destination{_PORT}?",
}


@dataclass(frozen=True)
class Entry:
    """A column as it feeds the logbook. One that `is_total` includes the others of its consumer or ship."""

    item: Item
    part: Part
    consumer: str | None = None
    is_total: bool = False


@dataclass
class LogbookColumns:
    entries: list[Entry] = field(default_factory=list)
    texts: dict[str, Column] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def choose_columns(draft: Draft) -> LogbookColumns:
    chosen = LogbookColumns()
    _choose_fuel(draft, chosen)
    stocks = [part_for("amount", column) for column in draft.unused if _is_stock(column)]
    chosen.entries += [Entry("on_board_t", part) for part in _one_of_each(_in_tonnes(stocks))]
    chosen.entries += [*_distance(draft), *_cargo(draft)]
    for key, spelt in _TEXTS.items():
        found = (column for column in draft.unused if _is_spelt(column, spelt))
        if column := next((each for each in found if _has_names(draft, each)), None):
            chosen.texts[key] = column
    return chosen


def _choose_fuel(draft: Draft, chosen: LogbookColumns) -> None:
    """The main engine's columns are those that the data bore out for the hull."""
    feed = draft.feeds.get(FUEL_MIX) or draft.feeds.get(FUEL)
    main = feed.parts if feed else []
    chosen.entries += [Entry("fuel_t", part, MAIN_ENGINE) for part in main]
    groups: dict[str | None, list[Part]] = {}
    for column in draft.unused:
        concepts = concepts_in(column.words)
        if _is_only(column, _OF_CONSUMPTION | _SPELLS, "fuel") and _is_consumption(column):
            consumer = next((name for concept, name in _CONSUMERS.items() if concept in concepts), None)
            groups.setdefault(consumer, []).append(part_for(FUEL, column))
    for consumer, found in groups.items():
        parts = [part for part in found if is_live(draft, part)]
        is_total = consumer is None
        if consumer == MAIN_ENGINE:
            parts, is_total = _beside_main(main, parts)
        parts = _one_of_each(_with_units(draft, parts, main, chosen))
        chosen.entries += [Entry("fuel_t", part, consumer or OTHERS, is_total) for part in parts]


def _beside_main(main: list[Part], others: list[Part]) -> tuple[list[Part], bool]:
    """Beside the fuel at sea: that in harbour, or else the whole day's, of which it is a part."""
    if not main or not all(_spell(part) for part in main):
        return [], False
    in_harbour = [part for part in others if "harbour" in _spell(part)]
    return (in_harbour, False) if in_harbour else ([part for part in others if not _spell(part)], True)


def _with_units(draft: Draft, parts: list[Part], main: list[Part], chosen: LogbookColumns) -> list[Part]:
    """A column with no unit has that of the main engine's fuel, if that header gives none either."""
    like_main = main[0].unit if main and not main[0].meaning.unit else None
    settled = []
    for part in parts:
        if part.unit is None:
            part.unit = like_main or (units_of("fuel")["t"] if draft.is_reports else None)
        try:
            if part.unit is None:
                raise Undecided("has no unit")
            part.counter = part.unit.amount and is_counter(draft, FUEL, part, part.unit)
        except Undecided as open_point:
            chosen.notes.append(f"{part.column.name} is not counted: it {open_point.args[0].split(';')[0]}.")
        else:
            settled.append(part)
    return settled


def _one_of_each(parts: list[Part]) -> list[Part]:
    """So that no fuel counts twice: by grade before all grades, and a sum before its engines or spells."""
    if graded := [part for part in parts if grade_in(part.column)]:
        has_residual = any("heavy" in concepts_in(part.column.words) for part in graded)
        fuel_oil = [part for part in parts if "oil" in concepts_in(part.column.words) and part not in graded]
        parts = graded if has_residual else graded + fuel_oil
    for split in (_engine, _spell):
        parts = [part for part in parts if not split(part)] or parts
    returns = [part for part in parts if "return" in concepts_in(part.column.words)]
    slots: dict[object, Part] = {}
    for part in sorted((part for part in parts if part not in returns), key=_directness):
        slots.setdefault((_names_of_grade(part), _engine(part), _spell(part)), part)
    kept = sorted(slots.values(), key=lambda part: part.column.place)
    is_supply = kept and not any("consumption" in concepts_in(part.column.words) for part in kept)
    return kept + [replace(part, scale=-1.0) for part in returns if is_supply]


def _directness(part: Part) -> tuple[bool, ...]:
    concepts, unit = concepts_in(part.column.words), part.unit
    return (
        "consumption" not in concepts,
        bool(unit and unit.times),
        not (unit and unit.amount),
        bool(part.counter),
    )


def _names_of_grade(part: Part) -> tuple[str, ...]:
    """With the burner, since an incinerator and an inert gas plant are both among the others."""
    return tuple(
        term.text for term in terms(part.column.words) if {*GRADES, "burner"} & (term.concepts or set())
    )


def _engine(part: Part) -> tuple[str, ...]:
    found = terms(part.column.words)
    return tuple(term.text for term in found if term.text.isdecimal() or _SIDES & (term.concepts or set()))


def _spell(part: Part) -> tuple[str, ...]:
    found = (term for term in terms(part.column.words) if _SPELLS & (term.concepts or set()))
    return tuple(word for term in found for word in (term.text, *sorted(term.concepts or ())))


def _is_only(column: Column, allowed: frozenset[str], quantity: str) -> bool:
    """Whether every word is one of these concepts, a unit of the quantity, or an engine's number."""
    return all(
        quantity in term.units
        or (term.text.isdecimal() and len(term.text) == 1)
        or (term.concepts is not None and term.concepts != OTHER and term.concepts - {"lon"} <= allowed)
        for term in terms(column.words)
    )


def _is_consumption(column: Column) -> bool:
    concepts = concepts_in(column.words)
    has_consumer = bool(concepts & _CONSUMERS.keys())
    return "consumption" in concepts or (
        has_consumer and bool(concepts & {"fuel", "flow"} or part_for(FUEL, column).unit)
    )


def _is_stock(column: Column) -> bool:
    concepts = concepts_in(column.words)
    return "stock" in concepts and _is_only(column, _OF_FUEL | {"stock"}, "mass")


def _in_tonnes(parts: list[Part]) -> list[Part]:
    """A stock or a cargo that is given by volume is left out."""
    units = units_of("mass")
    return [
        replace(part, unit=part.unit or units["t"])
        for part in parts
        if part.unit in (None, units["t"], units["kg"])
    ]


def _distance(draft: Draft) -> list[Entry]:
    """Over the ground: from a column of miles, or else from the speed."""
    speed = draft.feeds.get("sog_kn")
    found = candidates(draft.free).get("sog_kn", [])
    runs = []
    for column, meaning in sorted(found, key=lambda pair: ("steaming" in pair[1].concepts, pair[1].rank)):
        part = Part(column, meaning, meaning.unit or units_of("speed")["nm"])
        if "distance" in meaning.concepts and part.unit and part.unit.amount and is_live(draft, part):
            with suppress(Undecided):
                runs.append(replace(part, counter=is_counter(draft, "sog_kn", part, part.unit)))
    runs.sort(key=lambda part: bool(part.counter))
    return [Entry("distance_nm", part) for part in [*runs, *(speed.parts if speed else [])][:1]]


def _cargo(draft: Draft) -> list[Entry]:
    found: dict[Item, Entry] = {}
    for column in draft.unused:
        concepts = concepts_in(column.words)
        if concepts & {"cargo", "teu"} and _is_only(
            column, frozenset({"other", "cargo", "teu", "mass", "total"}), "mass"
        ):
            item: Item = "cargo_teu" if "teu" in concepts else "cargo_t"
            for part in _in_tonnes([part_for("amount", column)]):
                found.setdefault(item, Entry(item, part))
    return list(found.values())


def _is_spelt(column: Column, spelt: str) -> bool:
    """Words that say nothing, such as those of a group's title, may stand before it."""
    found = terms(column.words)
    idle = sum(1 for _ in takewhile(lambda term: term.concepts == frozenset(), found))
    return any(re.fullmatch(spelt, "".join(term.text for term in found[start:])) for start in range(idle + 1))


def _has_names(draft: Draft, column: Column) -> bool:
    """From and To may be times."""
    return any(cell[0].isalpha() and ":" not in cell for cell in draft.sample.examples(column))
