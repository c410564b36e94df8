"""Chooses by their headers the columns that give each consumer's fuel, so that none counts twice."""

import re
from dataclasses import dataclass, replace

from analysis.findings import Finding
from analysis.readers.logs.headers.vocabulary import concepts_in, terms, units_of
from analysis.readers.logs.logbook.entries import AUXILIARIES, BOILERS, MAIN_ENGINE, OTHERS
from analysis.readers.logs.mapping.columns import (
    GRADES,
    Column,
    FeedColumn,
    feed_column,
    has_only,
    has_only_term,
)
from analysis.readers.logs.mapping.counters import is_counter
from analysis.readers.logs.mapping.evidence import fuels_in_use
from analysis.readers.logs.mapping.fuel_choice import FUEL
from analysis.readers.logs.mapping.grade_choice import FUEL_MIX, grade_column, grade_in
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping, UnitUndecided

OF_FUEL = frozenset({"fuel", "oil", "mass", "volume", "total", *GRADES})
_CONSUMERS = {"burner": OTHERS, "boiler": BOILERS, "auxiliary": AUXILIARIES, "main": MAIN_ENGINE}
_COMBINED = "combined"
_SIDES = frozenset({"port", "starboard", "centre"})
_OF_METERS = frozenset({"engine", "consumption", "flow", "counter", "inlet", "return"})
_OF_CONSUMPTION = OF_FUEL.union(_CONSUMERS, _SIDES, _OF_METERS, {"steaming", "sea", "harbour"})


@dataclass(frozen=True)
class FuelColumn:
    """If `is_total`, it includes its consumer's other columns; for OTHERS, those of the whole ship."""

    part: FeedColumn
    consumer: str
    is_total: bool = False
    grades: Column | None = None  # it names the grade, row by row

    @property
    def is_combined(self) -> bool:
        return _is_combined(self.part.column)

    @property
    def names_consumer(self) -> bool:
        """A channel's standard name is the main engine's by definition."""
        named = concepts_in(self.part.column.words) & {*_CONSUMERS, "engine", "shaft"}
        return bool(named) or self.part.meaning.is_standard_name


@dataclass(frozen=True)
class _FuelScope:
    """The words in a header that say which part of a consumer's fuel the column holds."""

    fuel: tuple[str, ...]
    engine: tuple[str, ...]
    at_sea: tuple[str, ...]
    in_harbour: tuple[str, ...]

    @property
    def hours(self) -> tuple[str, ...]:
        return self.at_sea + self.in_harbour


def fuel_columns(mapping: LayoutMapping) -> tuple[list[FuelColumn], list[str]]:
    """The fuel columns, and a note on each that cannot be counted. The main engine's are the mapping's."""
    feed = mapping.feeds.get(FUEL_MIX) or mapping.feeds.get(FUEL)
    main = feed.parts if feed else []
    chosen = [FuelColumn(part, MAIN_ENGINE, grades=mapping.grade_column) for part in main]
    groups: dict[str, list[FeedColumn]] = {}
    for column in filter(_is_consumption, mapping.unused):
        named = (concept for concept in _CONSUMERS if concept in concepts_in(column.words))
        concept = _COMBINED if _is_combined(column) else next(named, "")
        groups.setdefault(concept, []).append(feed_column(FUEL, column))
    every = [*main, *(part for parts in groups.values() for part in parts)]
    has_sides = any("starboard" in concepts_in(part.column.words) for part in every)
    scopes = {part.column: _scope(part.column, has_sides) for part in every}
    notes: list[str] = []
    for concept, parts in groups.items():
        parts, is_total = fuels_in_use(mapping, parts), not concept
        if concept == "main":
            parts, is_total = _rest_of_main_engine(main, parts, scopes)
        grades = grade_column(mapping, concept) if concept in _CONSUMERS else None
        for part in _one_of_each(_with_units(mapping, parts, main, notes), scopes):
            chosen.append(FuelColumn(part, _CONSUMERS.get(concept, OTHERS), is_total, grades))
    return chosen, notes


def uncounted_fuel(mapping: LayoutMapping, chosen: list[FuelColumn]) -> list[Finding]:
    """Names the columns of reports that have figures, look like a consumer's fuel, and are not counted."""
    counted = {each.part.column for each in chosen}
    names = [
        column.name
        for column in (mapping.unused if mapping.is_reports else ())
        if column not in counted
        and _may_be_left_out(column)
        and (mapping.values(feed_column(FUEL, column)) > 0).any()
    ]
    message = f"Not counted as fuel: {', '.join(names[:6])}. If that is more fuel burnt, the totals lack it."
    fix = "Give it a header such as Boiler HFO cons, or else name it in [log] ignore."
    return [Finding("fuel_not_counted", f"{message} {fix}")] if names else []


def _may_be_left_out(column: Column) -> bool:
    """Its known words fit a consumer's fuel, but another is unknown, or the header says too little."""
    concepts = concepts_in(column.words)
    if re.search(r"(?i)(per |/ ?)(mile|nm)", column.name):
        return False
    if not all(
        term.concepts is None or has_only_term(term, _OF_CONSUMPTION, "fuel") for term in terms(column.words)
    ):
        return False
    if _is_consumption(column):  # then it was taken for a part of another column
        return {"main", "harbour"} <= concepts
    if all(term.known for term in terms(column.words)):
        return bool(concepts & _CONSUMERS.keys())
    return bool(concepts & GRADES or {"fuel", "consumption"} <= concepts)


def _is_combined(column: Column) -> bool:
    """Such as "AE+Boiler". An "aux boiler" is one consumer."""
    return len(concepts_in(column.words) & _CONSUMERS.keys()) > 1 and bool(
        re.search(r"(?i)[+&]|\band\b", column.name)
    )


def by_grade_if_any(parts: list[FeedColumn]) -> list[FeedColumn]:
    """Drop a total if there are columns by grade. "Fuel oil" is a total only beside heavy fuel."""
    if not (graded := [part for part in parts if grade_in(part.column)]):
        return parts
    if any("heavy" in concepts_in(part.column.words) for part in graded):
        return graded
    return [part for part in parts if part in graded or "oil" in concepts_in(part.column.words)]


def _is_consumption(column: Column) -> bool:
    concepts = concepts_in(column.words)
    suggests_fuel = bool(concepts & {"fuel", "flow"} or feed_column(FUEL, column).unit)
    is_burnt = "consumption" in concepts or (bool(concepts & _CONSUMERS.keys()) and suggests_fuel)
    return is_burnt and has_only(column, _OF_CONSUMPTION, "fuel")


def _scope(column: Column, has_sides: bool) -> _FuelScope:
    """Port is a side of the ship only where there is a starboard too."""

    def words(*concepts: str) -> tuple[str, ...]:
        return tuple(term.text for term in terms(column.words) if (term.concepts or set()) & set(concepts))

    numbers = tuple(term.text for term in terms(column.words) if term.text.isdecimal())
    return _FuelScope(
        words(*GRADES, "burner"),
        numbers + (words(*_SIDES) if has_sides else ()),
        words("steaming", "sea"),
        words("harbour") + (() if has_sides else words("port")),
    )


def _rest_of_main_engine(
    main: list[FeedColumn], others: list[FeedColumn], scopes: dict[Column, _FuelScope]
) -> tuple[list[FeedColumn], bool]:
    """If `main` is the fuel at sea: the columns for harbour, else the day's total; and whether it is that."""
    if not main or not all(scopes[part.column].at_sea for part in main):
        return [], False
    if in_harbour := [part for part in others if scopes[part.column].in_harbour]:
        return in_harbour, False
    return [part for part in others if not scopes[part.column].hours], True


def _with_units(
    mapping: LayoutMapping, parts: list[FeedColumn], main: list[FeedColumn], notes: list[str]
) -> list[FeedColumn]:
    """A column with no unit has that of the main engine's fuel, if that header gives none either."""
    like_main = main[0].unit if main and not main[0].meaning.unit else None
    with_units = []
    for part in parts:
        part.unit = part.unit or like_main or (units_of("fuel")["t"] if mapping.is_reports else None)
        try:
            if part.unit is None:
                raise UnitUndecided("has no unit")
            part.counter = part.unit.amount and is_counter(mapping, FUEL, part, part.unit)
        except UnitUndecided as undecided:
            notes.append(f"{part.column.name} is not counted: it {undecided.cause}.")
        else:
            with_units.append(part)
    return with_units


def _one_of_each(parts: list[FeedColumn], scopes: dict[Column, _FuelScope]) -> list[FeedColumn]:
    """One column for each fuel. A sum is preferred to its parts by engine, or by sea and harbour."""
    slots: dict[_FuelScope, FeedColumn] = {}
    returns = [part for part in parts if "return" in concepts_in(part.column.words)]
    for part in sorted(by_grade_if_any([part for part in parts if part not in returns]), key=_directness):
        slots.setdefault(scopes[part.column], part)

    def is_within_another(scope: _FuelScope) -> bool:
        wholes = {
            replace(scope, engine=()),
            replace(scope, at_sea=(), in_harbour=()),
            _FuelScope(scope.fuel, (), (), ()),
        }
        return any(whole in slots for whole in wholes - {scope})

    kept = [part for scope, part in slots.items() if not is_within_another(scope)]
    is_supply = kept and not any("consumption" in concepts_in(part.column.words) for part in kept)
    return kept + [replace(part, scale=-1.0) for part in returns if is_supply]


def _directness(part: FeedColumn) -> tuple[bool, ...]:
    """A sort key: consumption before supply, mass before volume, and amount before rate or counter."""
    is_volume, is_amount = bool(part.unit and part.unit.times), bool(part.unit and part.unit.amount)
    return "consumption" not in concepts_in(part.column.words), is_volume, not is_amount, bool(part.counter)
