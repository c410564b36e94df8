"""The ship's model as a curve for each voyage, so that it can be drawn and used like a reference curve."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.performance.calibrated.fit import SHAPE, FitInputs
from analysis.performance.calibrated.shape import power_factors, voyage_departures
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.hull.states import HullStates, day_of
from analysis.performance.results import Calibration
from analysis.performance.ship_hours import ShipHours, prior_curve
from analysis.ship.reference_curve import ReferenceCurve

_OWN_CURVE_LOADS = np.geomspace(0.15, 2.5, 9)  # multiples of her usual power; wide enough for any voyage


def own_curves(
    hours: ShipHours, inputs: FitInputs, calibration: Calibration, shifts: Array
) -> list[ReferenceCurve]:
    """The model's curve at each voyage's draught and trim, made slower by its entry of `shifts` (points)."""
    usual, weights, curves = calibration.usual, np.array(calibration.weights)[SHAPE], []
    departures = voyage_departures(hours, inputs.shape)
    for hourly, others, shift in zip(hours.voyage_means, departures, shifts.tolist(), strict=True):
        facts = hourly.facts
        power_kw = np.array(facts.curve.powers_kw) if facts.curve else usual.power_kw * _OWN_CURVE_LOADS
        factors = power_factors(facts, power_kw, others, usual, weights)
        speed_kn = np.exp(-shift / 100) * prior_curve(facts).speed_kn(power_kw / factors)
        rising_kn = np.maximum.accumulate(speed_kn) * (1 + 1e-9 * np.arange(len(speed_kn)))
        curves.append(ReferenceCurve(tuple(rising_kn.tolist()), tuple(power_kw.tolist())))
    return curves


def with_own_baseline(voyage_means: Sequence[HourlyMeans], hull: HullStates | None) -> list[HourlyMeans]:
    """For a ship with no reference curve: marks each voyage as measured against a period in her own logs."""
    period = hull.baseline if hull else None
    when = f", {day_of(period.start_s)} to {day_of(period.end_s)}" if period else ""
    which = "her cleanest recent period" if period and period.after else "her own earliest period"
    message = f"No reference curve: this is the change from {which}{when}, not from a clean hull."
    changed = Finding("own_baseline", message)
    alone = Finding("is_baseline", "This voyage is itself the baseline, so it says nothing of the hull.")
    marked = []
    for place, hourly in enumerate(voyage_means):
        findings = (*hourly.facts.findings, changed)
        if period and not period.after and period.voyages == {place}:
            findings = (*findings, alone)
        marked.append(replace(hourly, facts=replace(hourly.facts, own_baseline=True, findings=findings)))
    return marked
