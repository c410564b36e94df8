"""Finds which grades the main engine burns, so that each counts with its own calorific value."""

from collections.abc import Iterable

import polars as pl

from analysis.findings import Finding
from analysis.readers.logs.headers.vocabulary import concepts_in, terms
from analysis.readers.logs.mapping.columns import GRADES, Column, has_only
from analysis.readers.logs.mapping.fuel_choice import FUEL, fuel_by_grade
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping
from analysis.ship import fuel_grades
from analysis.ship.fuel_grades import OTHER_FUEL, grade_named
from analysis.ship.model import Ship

LCV = "fuel_lcv_mj_kg"
FUEL_MIX = "fuel_mix"  # columns by grade beside a flow meter: they say only what is being burnt
_NAMES_A_GRADE = frozenset({"fuel", "oil", "engine", "grade", "consumption"})


def resolve_grades(mapping: LayoutMapping) -> None:
    """Find the grades in the fuel's headers, else in other columns by grade, else in a column of names."""
    mapping.grade_column = grade_column(mapping, "main")
    feed = mapping.feeds.get(FUEL)
    if feed is None or LCV in mapping.feeds or not mapping.can_infer(LCV):
        return
    if not any(map(grade_in, feed.columns)):
        if (mix := fuel_by_grade(mapping)) is None:
            if column := mapping.grade_column:
                named = grades_in_cells(mapping.sample.cells(column)).drop_nulls().unique()
                mapping.findings += grade_findings(named, mapping.ship.calorific_values(), mapping.ship)
            return
        feed = mapping.feeds[FUEL_MIX] = mix
    grades = [grade_in(column) for column in feed.columns]
    values = mapping.ship.calorific_values(filter(None, grades))
    for part, grade in zip(feed.parts, grades, strict=True):
        part.lcv_mj_kg = values.get(grade or "", mapping.ship.usual_lcv_mj_kg)
    mapping.findings += grade_findings(filter(None, grades), values, mapping.ship)


def grade_in(column: Column) -> str | None:
    return grade_named(*(term.text for term in terms(column.words) if GRADES & (term.concepts or set())))


def grades_in_cells(cells: pl.Series) -> pl.Series:
    """The grade that each cell names. A cell may hold more, as in VLSFO 0.5 %."""
    named = {
        cell: grade_named(cell) or grade_named(*cell.replace("-", " ").split()) or OTHER_FUEL
        for cell in cells.drop_nulls().unique()
        if any(map(str.isalpha, cell))
    }
    return cells.replace_strict(named, default=None, return_dtype=pl.String)


def grade_findings(burnt: Iterable[str], values: dict[str, float], ship: Ship) -> list[Finding]:
    """Notes on the calorific value used for each grade. None if she burns only her usual fuel."""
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


def grade_column(mapping: LayoutMapping, consumer: str) -> Column | None:
    """The column that names this consumer's fuel. One that names no consumer is the main engine's."""
    for column in mapping.unused:
        concepts = concepts_in(column.words)
        is_its_own = consumer in {*concepts, "main"} and has_only(column, _NAMES_A_GRADE | {consumer})
        if concepts & {"fuel", "grade"} and is_its_own:
            grades = grades_in_cells(pl.Series(mapping.first_cells(column), dtype=pl.String))
            if 2 * (grades != OTHER_FUEL).sum() > len(grades):
                return column
    return None
