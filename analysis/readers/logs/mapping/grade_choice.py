"""Finds which grades the main engine burns, so that each counts with its own calorific value."""

from collections.abc import Iterable

import polars as pl

from analysis.findings import Finding
from analysis.readers.logs.headers.vocabulary import concepts_in, terms
from analysis.readers.logs.mapping.columns import GRADES, Column, has_only
from analysis.readers.logs.mapping.draft import Draft
from analysis.readers.logs.mapping.fuel_choice import FUEL, graded_family
from analysis.ship import fuel_grades
from analysis.ship.fuel_grades import OTHER_FUEL, grade_named
from analysis.ship.model import Ship

LCV = "fuel_lcv_mj_kg"
FUEL_MIX = "fuel_mix"  # columns by grade beside a flow meter: they say only what is being burnt
_NAMES_A_GRADE = frozenset({"fuel", "oil", "engine", "grade", "consumption"})


def settle_grades(draft: Draft) -> None:
    """From the fuel's own headers; else from columns by grade beside it; else from a column of names."""
    draft.grade_column = grade_column(draft, "main")
    feed = draft.feeds.get(FUEL)
    if feed is None or LCV in draft.feeds or not draft.is_open(LCV):
        return
    if not any(map(grade_in, feed.columns)):
        if (mix := graded_family(draft)) is None:
            if column := draft.grade_column:
                named = grades_in_cells(draft.sample.cells(column)).drop_nulls().unique()
                draft.findings += grade_findings(named, draft.ship.calorific_values(), draft.ship)
            return
        feed = draft.feeds[FUEL_MIX] = mix
    grades = [grade_in(column) for column in feed.columns]
    values = draft.ship.calorific_values(filter(None, grades))
    for part, grade in zip(feed.parts, grades, strict=True):
        part.lcv_mj_kg = values.get(grade or "", draft.ship.usual_lcv_mj_kg)
    draft.findings += grade_findings(filter(None, grades), values, draft.ship)


def grade_in(column: Column) -> str | None:
    return grade_named(*(term.text for term in terms(column.words) if GRADES & (term.concepts or set())))


def grades_in_cells(cells: pl.Series) -> pl.Series:
    """A name may have more to it, as in VLSFO 0.5 %."""
    named = {
        cell: grade_named(cell) or grade_named(*cell.replace("-", " ").split()) or OTHER_FUEL
        for cell in cells.drop_nulls().unique()
        if any(map(str.isalpha, cell))
    }
    return cells.replace_strict(named, default=None, return_dtype=pl.String)


def grade_findings(burnt: Iterable[str], values: dict[str, float], ship: Ship) -> list[Finding]:
    """What each grade counts as. A ship that burns only her usual fuel needs no word."""
    usual_mj_kg, findings = ship.usual_lcv_mj_kg, []
    present = set(burnt)
    grades = [grade for grade in fuel_grades.GRADES if grade in present]
    if any(values.get(grade, usual_mj_kg) != usual_mj_kg for grade in grades):
        listed = ", ".join(f"{grade} {values[grade]:g}" for grade in grades if grade in values)
        message = f"Each fuel counts by its heat, in MJ/kg: {listed}. [fuel.GRADE] lcv_mj_kg changes one."
        findings.append(Finding("assumed", message, "note", LCV))
    for grade in (grade for grade in grades if grade not in values):
        name = "A fuel of unknown grade" if grade == OTHER_FUEL else grade.capitalize()
        message = f"{name} is counted at {usual_mj_kg:g} MJ/kg. Set its own in [fuel.{grade}] lcv_mj_kg."
        findings.append(Finding("estimated", message, "warning" if grade == OTHER_FUEL else "note", LCV))
    return findings


def grade_column(draft: Draft, consumer: str) -> Column | None:
    """The column that names this consumer's fuel. One that names no consumer is the main engine's."""
    for column in draft.unused:
        concepts = concepts_in(column.words)
        is_its_own = consumer in {*concepts, "main"} and has_only(column, _NAMES_A_GRADE | {consumer})
        if concepts & {"fuel", "grade"} and is_its_own:
            grades = grades_in_cells(pl.Series(draft.first_cells(column), dtype=pl.String))
            if 2 * (grades != OTHER_FUEL).sum() > len(grades):
                return column
    return None
