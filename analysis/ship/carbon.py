"""The CO2 that a tonne of each fuel gives, and what had to be assumed for it."""

from collections.abc import Iterable, Iterator

from analysis.findings import Finding
from analysis.ship.fuel_grades import CO2_T_PER_T, USUAL_CLASSES
from analysis.ship.model import Ship

_OIL_LCV_MJ_KG = (36.0, 44.5)  # outside this the fuel is a gas or an alcohol; by judgement


def co2_t_per_t(ship: Ship, grade: str | None) -> float | None:
    """None if there is no safe default. Fuel of no known grade has the factor in [costs]."""
    if grade is None:
        is_oil = _OIL_LCV_MJ_KG[0] <= ship.usual_lcv_mj_kg <= _OIL_LCV_MJ_KG[1]
        return ship.costs.co2_t_per_fuel_t if is_oil or _is_given(ship, None) else None
    if _is_given(ship, grade):
        return ship.fuel[grade].co2_t_per_t
    return CO2_T_PER_T.get(USUAL_CLASSES.get(grade, grade))


def carbon_findings(ship: Ship, grades: Iterable[str | None]) -> Iterator[Finding]:
    for grade in dict.fromkeys(grades):
        key = f"[fuel.{grade}] co2_t_per_t" if grade else "[costs] co2_t_per_fuel_t"
        name, factor = grade or "fuel of no named grade", co2_t_per_t(ship, grade)
        if factor is None:
            message = f"The CO2 of {name} is unknown. Set {key} in ship.toml, from the delivery note."
            yield Finding("co2_unknown", message)
        elif grade not in CO2_T_PER_T and not _is_given(ship, grade):
            usual = USUAL_CLASSES.get(grade or "", "HFO")
            message = f"For CO2, {name} is taken as {usual}, {factor} t a tonne. If it is not, set {key}."
            yield Finding("assumed", message, "note")


def _is_given(ship: Ship, grade: str | None) -> bool:
    if grade is None:
        return "co2_t_per_fuel_t" in ship.costs.model_fields_set
    return grade in ship.fuel and ship.fuel[grade].co2_t_per_t is not None
