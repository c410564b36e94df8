"""From a ship's values to each voyage's result."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.findings import Finding
from analysis.formatting import duration
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.hull.states import as_pct, day_of
from analysis.performance.periods import iso_uncertainty_pct
from analysis.performance.results import DayResult, VoyageResult
from analysis.performance.ship_values import CREDIBLE_PCT, Estimates, ShipValues
from analysis.performance.speed_loss import speed_loss
from analysis.performance.verdict import verdict_of
from analysis.ship.fuel import FuelCurve, fuel_curve
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars
from analysis.ship.reference_curve import ReferenceCurve
from analysis.units import MONTH_DAYS

ENOUGH_HOURS = 24.0
_ENOUGH_REPORTS = 2
_BEYOND_CURVE_SHARE = 0.25
_WILD_DAY_PCT = 8.0  # no hull changes so much within a voyage


def without_values(hourly: HourlyMeans, ship: Ship) -> VoyageResult:
    result = _bare(hourly, ship)
    if result.duration_days < 1 or result.rows <= _ENOUGH_REPORTS:
        short = Finding("little_data", "Too little data: the run is short, and no row of it is left.")
        result = replace(result, findings=(short, *result.findings))
    if not hourly.facts.has_fault:
        worst = max(result.filters, key=lambda count: count.rows)
        message = f"No row is left: {worst.rows:,} of {result.rows:,} fail the filter '{worst.rule}'."
        result = replace(result, findings=(Finding("no_result", message, "fault"), *result.findings))
    return result


def measured_voyages(values: ShipValues, given: list[HourlyMeans], ship: Ship) -> Iterator[VoyageResult]:
    """With no verdict yet. `given` are the hourly means as they were before the method added to them."""
    particulars = Particulars(ship)
    fuel, fuel_estimates = fuel_curve(particulars), particulars.estimates
    voyages, first = values.voyages, 0
    values_pct, intervals_pct = as_pct(voyages.measured.value, voyages.error)
    _, lasting_pct = as_pct(voyages.measured.value, voyages.lasting)
    days = _days(values.days, values_pct)
    for place, hourly in enumerate(values.voyage_means):
        facts, hours, value_pct = hourly.facts, hourly.hours, values_pct[place]
        own = slice(first, first := first + len(hours["time_s"]))
        result, curve = _bare(hourly, ship), facts.curve
        assert curve is not None
        limits = tuple(_limits(result, given[place]))
        if not _is_credible(value_pct):
            yield replace(result, findings=(_not_credible(hourly, curve), *limits, *facts.findings))
            continue
        powers_kw = {cause: each[own] for cause, each in values.powers_kw.items() if f"{cause}_kw" in hours}
        speed_kn, loss = speed_loss(hours, powers_kw, curve, value_pct, facts.speed_source == "sog")
        particulars.estimates = fuel_estimates | facts.estimates
        yield replace(
            _with_fuel(result, hourly, curve, fuel, value_pct, float(voyages.measured.level[place])),
            performance_value_pct=value_pct,
            uncertainty_pct=intervals_pct[place],
            lasting_uncertainty_pct=lasting_pct[place],
            iso_uncertainty_pct=iso_uncertainty_pct(facts.variant, max(result.duration_days, 1) / MONTH_DAYS),
            shift_pct=0.0 if values.shifts is None else float(values.shifts[place]),
            speed_kn=speed_kn,
            speed_loss_kn=loss,
            speed_exponent=float(
                np.diff(np.log(curve.power_kw(speed_kn * np.array([1, 1.05]))))[0] / np.log(1.05)
            ),
            days=tuple(days[place]),
            findings=(*limits, *facts.findings, *particulars.findings()),
        )


def judged(result: VoyageResult, ship: Ship) -> VoyageResult:
    """With its findings in order, and its verdict."""
    findings = sorted(dict.fromkeys(result.findings), key=lambda each: (each.rank, each.kind == "estimate"))
    result = replace(result, findings=tuple(findings))
    return replace(result, verdict=verdict_of(result, ship.indicators.trigger_pct))


def _bare(hourly: HourlyMeans, ship: Ship) -> VoyageResult:
    facts = hourly.facts
    return VoyageResult(
        facts.id,
        facts.start,
        facts.end,
        facts.condition,
        ship.analysis.method,
        facts.rows,
        facts.rows_used,
        float(hourly.hours["weight_h"].sum()),
        facts.variant,
        facts.own_baseline,
        findings=facts.findings,
        filters=facts.filters,
        draught_m=facts.draught_m,
        trim_m=facts.trim_m,
        from_port=facts.from_port,
        to_port=facts.to_port,
    )


def _with_fuel(
    result: VoyageResult,
    hourly: HourlyMeans,
    curve: ReferenceCurve,
    fuel: FuelCurve,
    value_pct: float,
    level: float,
) -> VoyageResult:
    """What she would burn in calm water at the speed that her usual power gives, against a clean hull."""
    calm_kn = curve.speed_kn(hourly.hours["power_kw"]) * (1 + value_pct / 100)
    clean_kw = float(hourly.hours["weight_h"] @ curve.power_kw(calm_kn)) / result.hours_used
    clean_kg_h, now_kg_h = fuel.fuel_kg_h(clean_kw * np.array([1, level])).tolist()
    return replace(
        result,
        extra_power_pct=100 * (level - 1),
        extra_power_kw=clean_kw * (level - 1),
        extra_fuel_t_day=(now_kg_h - clean_kg_h) * 24 / 1000,
        fuel_t_day=now_kg_h * 24 / 1000,
    )


def _days(days: Estimates, voyages_pct: list[float]) -> list[list[DayResult]]:
    """By voyage. A hull changes little in one, so a day far from the rest holds an error that no input shows.

    Its interval then reaches the voyage's value. If no hull could change so much, it gets no figure.
    """
    found: list[list[DayResult]] = [[] for _ in voyages_pct]
    measured = days.measured
    about = (each.tolist() for each in (measured.voyage, measured.last_s, measured.hours))
    for place, time_s, hours, value, interval in zip(
        *about, *as_pct(measured.value, days.error), strict=True
    ):
        off_pct = abs(value - voyages_pct[place])
        if _is_credible(value) and off_pct < max(1.5 * interval, _WILD_DAY_PCT):
            found[place].append(
                DayResult(day_of(time_s), hours, value, off_pct if off_pct > 2 * interval else interval)
            )
    return found


def _is_credible(value_pct: float) -> bool:
    return CREDIBLE_PCT[0] < value_pct < CREDIBLE_PCT[1]


def _not_credible(hourly: HourlyMeans, curve: ReferenceCurve) -> Finding:
    ratio = np.median(hourly.hours["power_kw"] / curve.power_kw(hourly.hours["speed_kn"]))
    message = (
        f"The power is {ratio:.2g} times the reference for this speed, which no hull explains. "
        "Check the units, the reference curve and the weather."
    )
    return Finding("no_result", message, "fault")


def _limits(result: VoyageResult, hourly: HourlyMeans) -> Iterator[Finding]:
    if result.hours_used < ENOUGH_HOURS or result.rows_used < _ENOUGH_REPORTS:
        what = duration(result.hours_used) if result.hours_used < ENOUGH_HOURS else "one report"
        yield Finding("little_data", f"Too little data: {what} cannot tell the hull from the weather.")
    if hourly.facts.curve is not None:
        speed_kn, (low_kn, *_, high_kn) = hourly.hours["speed_kn"], hourly.facts.curve.speeds_kn
        beyond = hourly.hours["weight_h"] @ ((speed_kn < low_kn) | (speed_kn > high_kn)) / result.hours_used
        if beyond > _BEYOND_CURVE_SHARE:
            message = (
                f"{beyond:.0%} of the time is beyond the reference curve's {low_kn:.1f} to {high_kn:.1f} kn."
            )
            yield Finding("method_range", message)
