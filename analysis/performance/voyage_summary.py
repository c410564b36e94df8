"""From a voyage's digest to its result."""

from dataclasses import replace

import numpy as np

from analysis.findings import Finding
from analysis.performance.digest import Columns, Digest
from analysis.performance.estimates import estimate
from analysis.performance.results import Calibration, SpeedLoss, VoyageResult
from analysis.performance.verdict import verdict_of
from analysis.ship.fuel import fuel_curve
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars
from analysis.ship.reference_curve import ReferenceCurve
from analysis.units import Array
from analysis.wording import duration

ENOUGH_HOURS = 24.0
_ENOUGH_REPORTS = 3
_BEYOND_CURVE_SHARE = 0.25
_CREDIBLE_PCT = (-45.0, 25.0)  # six times the clean hull's power, and half of it


def summarise_voyage(digest: Digest, ship: Ship, calibration: Calibration | None) -> VoyageResult:
    facts = digest.facts
    result = VoyageResult(
        facts.id,
        facts.start,
        facts.end,
        facts.condition,
        ship.analysis.method,
        facts.rows,
        facts.rows_used,
        float(digest.hours["weight_h"].sum()),
        facts.variant,
        facts.own_baseline,
        findings=facts.findings,
        filters=facts.filters,
    )
    if facts.curve is not None and facts.rows_used:
        result = _with_values(result, digest, facts.curve, ship, calibration)
    elif all(finding.level != "fault" for finding in facts.findings):
        worst = max(facts.filters, key=lambda count: count.rows)
        message = f"No row is left: {worst.rows:,} of {facts.rows:,} fail the filter '{worst.rule}'."
        result = replace(result, findings=(Finding("no_result", message, "fault"), *facts.findings))
    findings = sorted(
        dict.fromkeys(result.findings),
        key=lambda finding: (finding.rank, finding.kind == "estimate"),
    )
    result = replace(result, findings=tuple(findings))
    return replace(result, verdict=verdict_of(result, ship.indicators.trigger_pct))


def _with_values(
    result: VoyageResult, digest: Digest, curve: ReferenceCurve, ship: Ship, calibration: Calibration | None
) -> VoyageResult:
    facts, hours = digest.facts, digest.hours
    found = estimate(facts, hours, curve, calibration)
    if not _is_credible(found.value_pct):
        ratio = np.median(hours["power_kw"] / curve.power_kw(hours["speed_kn"]))
        message = (
            f"The power is {ratio:.2g} times the reference for this speed, which no hull explains. "
            "Check the units, the reference curve and the weather."
        )
        return replace(result, findings=(Finding("no_result", message, "fault"), *facts.findings))
    speed_kn, loss = _speed_loss(found.hours, curve, found.value_pct)
    # What she would burn in calm water at the speed that her usual power gives, against a clean hull.
    calm_kn = curve.speed_kn(hours["power_kw"]) * (1 + found.value_pct / 100)
    clean_kw = float(np.average(curve.power_kw(calm_kn), weights=hours["weight_h"]))
    particulars = Particulars(ship)
    clean_kg_h, now_kg_h = fuel_curve(particulars).fuel_kg_h(
        clean_kw * np.array([1, 1 + found.extra_power_share])
    )
    particulars.estimates |= facts.estimates
    return replace(
        result,
        performance_value_pct=found.value_pct,
        uncertainty_pct=found.interval.whole_pct,
        lasting_uncertainty_pct=found.interval.lasting_pct,
        speed_kn=speed_kn,
        speed_loss_kn=loss,
        extra_power_pct=100 * found.extra_power_share,
        extra_power_kw=clean_kw * found.extra_power_share,
        extra_fuel_t_day=float(now_kg_h - clean_kg_h) * 24 / 1000,
        fuel_t_day=float(now_kg_h) * 24 / 1000,
        speed_exponent=float(
            np.log(curve.power_kw(1.05 * speed_kn) / curve.power_kw(speed_kn)) / np.log(1.05)
        ),
        days=tuple(day for day in found.days if _is_credible(day.performance_value_pct)),
        findings=(*_limits(result, digest, curve), *facts.findings, *particulars.findings()),
    )


def _is_credible(value_pct: float) -> bool:
    return _CREDIBLE_PCT[0] < value_pct < _CREDIBLE_PCT[1]


def _limits(result: VoyageResult, digest: Digest, curve: ReferenceCurve) -> list[Finding]:
    findings = []
    if result.hours_used < ENOUGH_HOURS or result.rows_used < _ENOUGH_REPORTS:
        message = f"Too little data: {duration(result.hours_used)} cannot tell the hull from the weather."
        findings.append(Finding("little_data", message))
    speed_kn, (low_kn, *_, high_kn) = digest.hours["speed_kn"], curve.speeds_kn
    beyond = np.average((speed_kn < low_kn) | (speed_kn > high_kn), weights=digest.hours["weight_h"])
    if beyond > _BEYOND_CURVE_SHARE:
        message = (
            f"{beyond:.0%} of the time is beyond the reference curve's {low_kn:.1f} to {high_kn:.1f} kn."
        )
        findings.append(Finding("method_range", message))
    return findings


def _speed_loss(hours: Columns, curve: ReferenceCurve, value_pct: float) -> tuple[float, SpeedLoss]:
    """The speed made, and the loss by cause. Each correction takes its share of the knots."""

    share = hours["weight_h"] / hours["weight_h"].sum()

    def mean(values: Array) -> float:
        return float(share @ values)

    power_kw = hours["power_kw"]
    clean_kn = curve.speed_kn(power_kw)
    corrected_kw = np.maximum(hours["corrected_kw"], 0.1 * power_kw)
    corrected_kw = np.where(np.abs(corrected_kw / power_kw - 1) < 1e-4, 0.9999 * power_kw, corrected_kw)
    kn_per_kw = (clean_kn - curve.speed_kn(corrected_kw)) / (power_kw - corrected_kw)
    parts = {
        cause: mean(hours[f"{cause}_kw"] * kn_per_kw)
        for cause in ("wind", "waves", "water")
        if f"{cause}_kw" in hours
    }
    speed_kn = mean(hours["speed_kn"])
    total_kn = mean(clean_kn) - speed_kn
    hull_kn = speed_kn / (1 + value_pct / 100) - speed_kn
    # Where calm hours counted most, the rough ones do not quite balance; the larger corrections take that up.
    size_kn = sum(map(abs, parts.values()))
    if size_kn > 0.01:
        rest_kn = total_kn - hull_kn - sum(parts.values())
        parts = {cause: kn + rest_kn * abs(kn) / size_kn for cause, kn in parts.items()}
    hull_kn = total_kn - sum(parts.values())
    current_kn = mean(hours["current_loss_kn"]) if "current_loss_kn" in hours else None
    loss = SpeedLoss(
        total_kn + (current_kn or 0),
        hull_kn,
        parts.get("wind"),
        parts.get("waves"),
        parts.get("water"),
        current_kn,
    )
    return speed_kn - (current_kn or 0), loss
