"""For the published methods: a condition with no reference curve is compared with its own earliest period."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.dates import noon_s
from analysis.findings import Finding
from analysis.performance.curve_fit import fit_curve
from analysis.performance.hourly_means import HourlyMeans, performance_value_pct
from analysis.performance.periods import USUAL_EXPONENT
from analysis.ship.model import Ship
from analysis.ship.reference_curve import ReferenceCurve
from analysis.units import DAY_S

_BASELINE_S = 91 * DAY_S  # three months, the shortest period in ISO 19030-3 Table 5


def with_baselines(voyage_means: Sequence[HourlyMeans], ship: Ship) -> list[HourlyMeans]:
    """Gives each voyage with no curve one that is fitted to the earliest voyages in its loading condition."""
    by_id = {hourly.facts.id: hourly for hourly in voyage_means}
    without_curve = [
        hourly for hourly in voyage_means if hourly.facts.curve is None and hourly.facts.rows_used
    ]
    for condition in {hourly.facts.condition or "" for hourly in without_curve}:
        in_condition = [hourly for hourly in without_curve if hourly.facts.condition == condition]
        earliest = _baseline_voyages(in_condition, ship)
        if (fit := fit_curve(condition, [hourly.hours for hourly in earliest])) is None:
            continue
        if fit.exponent < USUAL_EXPONENT:  # weather that is left in the data flattens a fit
            fit = replace(fit, refusal="flatter than a cubic")
        curve = _shifted_to_fit(fit.curve(), earliest)
        shape = "a fitted curve" if fit.refusal is None else "a cubic curve"
        message = (
            f"No reference curve for {condition}: this is the change from the ship's own earliest period, "
            f"{fit.start} to {fit.end} ({shape}), not from a clean hull."
        )
        for hourly in in_condition:
            flagged = hourly.with_finding(Finding("own_baseline", message), 0)
            if len(earliest) == 1 and hourly is earliest[0]:
                alone = f"This voyage is itself the baseline for {condition}, so it says nothing of the hull."
                flagged = flagged.with_finding(Finding("is_baseline", alone), 0)
            by_id[hourly.facts.id] = replace(
                flagged, facts=replace(flagged.facts, curve=curve, own_baseline=True)
            )
    return list(by_id.values())


def _baseline_voyages(voyages: Sequence[HourlyMeans], ship: Ship) -> list[HourlyMeans]:
    """The voyages with no fault in the first three months, or up to an event. Never empty."""
    first, *later = [each for each in voyages if not each.facts.has_fault] or voyages
    start_s = first.facts.start.timestamp()
    events_s = (noon_s(event.date) for event in ship.events)
    event_s = min((each for each in events_s if each > _middle_s(first)), default=math.inf)
    # A third of a short history, so that something is left to compare with it.
    end_s = start_s + min(_BASELINE_S, (voyages[-1].facts.end.timestamp() - start_s) / 3)
    return [
        first,
        *(each for each in later if each.facts.end.timestamp() <= end_s and _middle_s(each) < event_s),
    ]


def _middle_s(hourly: HourlyMeans) -> float:
    return (hourly.facts.start.timestamp() + hourly.facts.end.timestamp()) / 2


def _shifted_to_fit(curve: ReferenceCurve, earliest: Sequence[HourlyMeans]) -> ReferenceCurve:
    """The curve with its speeds scaled, so that these voyages have a mean performance value of 0."""
    speed_kn, corrected_kw, weight_h = (
        np.concatenate([hourly.hours[name] for hourly in earliest])
        for name in ("speed_kn", "corrected_kw", "weight_h")
    )
    mean_pct = float(np.average(performance_value_pct(curve, speed_kn, corrected_kw), weights=weight_h))
    factor = 1 + mean_pct / 100
    return replace(curve, speeds_kn=tuple(factor * each_kn for each_kn in curve.speeds_kn))
