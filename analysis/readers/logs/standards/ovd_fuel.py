"""Fuel burnt and on board in an OVD log abstract: by type, or by bunker delivery note (BDN)."""

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.readers.logs.headers.vocabulary import folded
from analysis.readers.logs.logbook.entries import (
    AUXILIARIES,
    BOILERS,
    MAIN_ENGINE,
    OTHERS,
    Item,
    concat_entries,
    entries_of,
)
from analysis.readers.logs.mapping.grade_choice import grades_in_cells
from analysis.readers.logs.standards.bunker_notes import BunkerNotes
from analysis.readers.logs.standards.fields import ReportField, ReportFields
from analysis.readers.logs.standards.reports import MOST_FUEL_T
from analysis.ship.fuel_grades import OTHER_FUEL, grade_named

# Cargo heating, DP and cargo pumps are not here: their fuel is within that of these.
_CONSUMERS = {"me": MAIN_ENGINE, "ae": AUXILIARIES, "boiler": BOILERS} | dict.fromkeys(
    ("inertgas", "incinerator", "igg", "gcu", "dpp"), OTHERS
)
_CODES = {"m": "methanol", "e": "ethanol"}
_CONSUMER = f"({'|'.join(_CONSUMERS)})"


def fuel_entries(fields: ReportFields, notes: BunkerNotes) -> pl.DataFrame:
    entries = []
    schemes: dict[str, dict[str, list[ReportField]]] = {}

    def add(
        item: Item,
        consumer: str | None,
        tonnes: ReportField,
        grade: pl.Series | str,
        lcv: Array | None = None,
    ) -> None:
        entries.append(entries_of(fields.time_ms, item, tonnes.values, tonnes.names, consumer, grade, lcv))

    for key, consumer, code in (
        each.group(0, 1, 2) for each in fields.matching(_CONSUMER + "consumption(.+)")
    ):
        if typed := _by_type(fields, key, code):
            add("fuel_t", _CONSUMERS[consumer], *typed)
            schemes.setdefault(consumer, {}).setdefault("type", []).append(typed[0])
    for found in fields.matching(_CONSUMER + r"(\d)?consumption(?:bdn(\d))?"):
        key, consumer, unit, further = found.group(0, 1, 2, 3)
        tonnes = fields.in_range(key, MOST_FUEL_T, "t")
        numbers = fields.texts(f"{'me' if consumer == 'me' else 'ae'}fuelbdn{further or ''}")
        add("fuel_t", _CONSUMERS[consumer], tonnes, *notes.fuels(numbers, tonnes.values > 0))
        schemes.setdefault(consumer, {}).setdefault("unit" if unit else "sum", []).append(tonnes)
    for found in fields.matching(r"bdn(\d)?rob"):
        tonnes = fields.in_range(found[0], MOST_FUEL_T, "t")
        numbers = fields.texts(f"robfuelbdn{found[1] or ''}")
        add("on_board_t", None, tonnes, *notes.fuels(numbers, tonnes.values > 0))
    for found in fields.matching("(.+)rob"):
        if typed := _by_type(fields, found[0], found[1]):
            add("on_board_t", None, *typed)
    for by_scheme in schemes.values():
        _warn_of_double_counting(fields, [fields.total(parts) for parts in by_scheme.values()])
    return concat_entries(entries)


def _by_type(fields: ReportFields, key: str, code: str) -> tuple[ReportField, pl.Series | str] | None:
    """None if the code is no fuel. LNGN2 is the nitrogen that was deducted from LNG, and gives no heat."""
    if code == "o":
        names, tonnes = fields.texts(f"{key}type"), fields.in_range(key, MOST_FUEL_T, "t")
        is_fuel = np.array([folded(name or "") != "lngn2" for name in names], bool)
        return tonnes.where(is_fuel), grades_in_cells(names).fill_null(OTHER_FUEL)
    grade = _CODES.get(code) or grade_named(code)
    return (fields.in_range(key, MOST_FUEL_T, "t"), grade) if grade else None


def _warn_of_double_counting(fields: ReportFields, schemes: list[ReportField]) -> None:
    """Warn if a report gives fuel in two ways, such as by type and by BDN. Both count, as DNV does it."""
    used = [each for each in schemes if (each.values > 0).any()]
    if count := int(np.sum(np.sum([each.values > 0 for each in used], axis=0) > 1)):
        message = (
            f"Reports with fuel in both {' and '.join(each.columns[0] for each in used)}: {count}. They are "
            "added, as DNV does. If it is the same fuel, name one of them in [log] ignore."
        )
        fields.add_finding("ambiguous_column", message, "warning", "fuel_kg_h")
