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

# All of these are by judgement.
ENOUGH_HOURS = 24.0
_ENOUGH_REPORTS = 2
_BEYOND_CURVE_SHARE = 0.25  # a warning is given if more of the time is outside the curve's speeds
# A day gets no figure if it is this many points, and this many of its intervals, from its voyage.
_OUTLIER_DAY_PCT, _OUTLIER_DAY_INTERVALS = 8.0, 1.5
_WIDENED_DAY_INTERVALS = 2  # a day this many intervals away gets a wider interval


def result_without_values(hourly: HourlyMeans, ship: Ship) -> VoyageResult:
    """The result for a voyage that could not be measured, with a finding that says why."""
    result = _result_from_facts(hourly, ship)
    if result.duration_days < 1 or result.rows <= _ENOUGH_REPORTS:
        short = Finding("little_data", "Too little data: the run is short, and no row of it is left.")
        result = replace(result, findings=(short, *result.findings))
    if not hourly.facts.has_fault:
        worst = max(result.filters, key=lambda count: count.rows)
        message = f"No row is left: {worst.rows:,} of {result.rows:,} fail the filter '{worst.rule}'."
        result = replace(result, findings=(Finding("no_result", message, "fault"), *result.findings))
    return result


def voyage_results(values: ShipValues, original: list[HourlyMeans], ship: Ship) -> Iterator[VoyageResult]:
    """Each voyage's result, with no verdict yet. `original` are the means before the method changed them."""
    particulars = Particulars(ship)
    fuel, fuel_estimates = fuel_curve(particulars), particulars.estimates
    voyages, stop = values.voyages, 0
    values_pct, intervals_pct = as_pct(voyages.groups.value, voyages.error)
    _, systematic_pct = as_pct(voyages.groups.value, voyages.systematic_error)
    days = _day_results(values.days, values_pct)
    for place, hourly in enumerate(values.voyage_means):
        facts, hours, value_pct = hourly.facts, hourly.hours, values_pct[place]
        rows = slice(stop, stop + len(hours["time_s"]))
        stop = rows.stop
        result, curve = _result_from_facts(hourly, ship), facts.curve
        assert curve is not None
        limits = tuple(_limitation_findings(result, original[place]))
        if not _is_credible(value_pct):
            yield replace(result, findings=(_not_credible(hourly, curve), *limits, *facts.findings))
            continue
        powers_kw = {cause: each[rows] for cause, each in values.powers_kw.items() if f"{cause}_kw" in hours}
        speed_kn, loss = speed_loss(hours, powers_kw, curve, value_pct, facts.speed_source == "sog")
        particulars.estimates = fuel_estimates | facts.estimates
        yield replace(
            _with_fuel(result, hourly, curve, fuel, value_pct, float(voyages.groups.level[place])),
            performance_value_pct=value_pct,
            uncertainty_pct=intervals_pct[place],
            lasting_uncertainty_pct=systematic_pct[place],
            iso_uncertainty_pct=iso_uncertainty_pct(facts.variant, max(result.duration_days, 1) / MONTH_DAYS),
            shift_pct=0.0 if values.shifts is None else float(values.shifts[place]),
            speed_kn=speed_kn,
            speed_loss_kn=loss,
            speed_exponent=_exponent_at(curve, speed_kn),
            days=tuple(days[place]),
            findings=(*limits, *facts.findings, *particulars.findings()),
        )


def with_verdict(result: VoyageResult, ship: Ship) -> VoyageResult:
    """The result with its verdict, and with its findings sorted and not repeated."""
    findings = sorted(dict.fromkeys(result.findings), key=lambda each: (each.rank, each.kind == "estimate"))
    result = replace(result, findings=tuple(findings))
    return replace(result, verdict=str(verdict_of(result, ship.indicators.trigger_pct)))


def _result_from_facts(hourly: HourlyMeans, ship: Ship) -> VoyageResult:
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


def _exponent_at(curve: ReferenceCurve, speed_kn: float) -> float:
    """The exponent b of P = a V^b, from this speed to 5 % above it."""
    return float(np.diff(np.log(curve.power_kw(speed_kn * np.array([1, 1.05]))))[0] / np.log(1.05))


def _with_fuel(
    result: VoyageResult,
    hourly: HourlyMeans,
    curve: ReferenceCurve,
    fuel: FuelCurve,
    value_pct: float,
    level: float,
) -> VoyageResult:
    """Adds the extra power and fuel over a clean hull, at the speed that her power gives in calm water."""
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


def _day_results(days: Estimates, voyages_pct: list[float]) -> list[list[DayResult]]:
    """The days of each voyage.

    A hull changes little within a voyage, so a day far from its voyage's value has an unknown error. Its
    interval is widened to reach that value. If it is very far, the day is left out.
    """
    found: list[list[DayResult]] = [[] for _ in voyages_pct]
    groups = days.groups
    columns = (each.tolist() for each in (groups.voyage, groups.last_s, groups.hours))
    for place, time_s, hours, value, interval in zip(
        *columns, *as_pct(groups.value, days.error), strict=True
    ):
        off_pct = abs(value - voyages_pct[place])
        if _is_credible(value) and off_pct < max(_OUTLIER_DAY_INTERVALS * interval, _OUTLIER_DAY_PCT):
            widened = off_pct if off_pct > _WIDENED_DAY_INTERVALS * interval else interval
            found[place].append(DayResult(day_of(time_s), hours, value, widened))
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


def _limitation_findings(result: VoyageResult, hourly: HourlyMeans) -> Iterator[Finding]:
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
