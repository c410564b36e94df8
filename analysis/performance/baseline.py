"""For the published methods: a condition with no reference curve is compared with its own earliest period."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.dates import noon_s
from analysis.findings import Finding
from analysis.performance.curve_fit import USUAL_EXPONENT, fit_curve
from analysis.performance.hourly_means import HourlyMeans, performance_value_pct
from analysis.ship.model import Ship
from analysis.ship.reference_curve import ReferenceCurve
from analysis.units import DAY_S

_BASELINE_S = 91 * DAY_S


def with_baselines(voyage_means: Sequence[HourlyMeans], ship: Ship) -> list[HourlyMeans]:
    """Means that have a curve are left as they are."""
    based = {hourly.facts.id: hourly for hourly in voyage_means}
    lacking = [hourly for hourly in voyage_means if hourly.facts.curve is None and hourly.facts.rows_used]
    for condition in {hourly.facts.condition or "" for hourly in lacking}:
        own = [hourly for hourly in lacking if hourly.facts.condition == condition]
        earliest = _earliest(own, ship)
        if (fit := fit_curve(condition, [hourly.hours for hourly in earliest])) is None:
            continue
        if fit.exponent < USUAL_EXPONENT:  # weather that is left in the data flattens a fit
            fit = replace(fit, refusal="flatter than a cubic")
        curve = _levelled(fit.curve(), earliest)
        shape = "a fitted curve" if fit.refusal is None else "a cubic curve"
        message = (
            f"No reference curve for {condition}: this is the change from the ship's own earliest period, "
            f"{fit.start} to {fit.end} ({shape}), not from a clean hull."
        )
        for hourly in own:
            flagged = hourly.with_finding(Finding("own_baseline", message), 0)
            if len(earliest) == 1 and hourly is earliest[0]:
                alone = f"This voyage is itself the baseline for {condition}, so it says nothing of the hull."
                flagged = flagged.with_finding(Finding("is_baseline", alone), 0)
            based[hourly.facts.id] = replace(
                flagged, facts=replace(flagged.facts, curve=curve, own_baseline=True)
            )
    return list(based.values())


def _earliest(own: Sequence[HourlyMeans], ship: Ship) -> list[HourlyMeans]:
    """Whole sound voyages of the first three months, or up to an event; always the first."""
    first, *later = [one for one in own if not one.facts.has_fault] or own
    start_s = first.facts.start.timestamp()
    events_s = (noon_s(event.date) for event in ship.events)
    event_s = min((each for each in events_s if each > _middle_s(first)), default=math.inf)
    # A third of a short history, so that something is left to compare with it.
    end_s = start_s + min(_BASELINE_S, (own[-1].facts.end.timestamp() - start_s) / 3)
    return [first, *(one for one in later if one.facts.end.timestamp() <= end_s and _middle_s(one) < event_s)]


def _middle_s(hourly: HourlyMeans) -> float:
    return (hourly.facts.start.timestamp() + hourly.facts.end.timestamp()) / 2


def _levelled(curve: ReferenceCurve, earliest: Sequence[HourlyMeans]) -> ReferenceCurve:
    """The curve, moved so that these voyages lie on it."""
    speed_kn, corrected_kw, weight_h = (
        np.concatenate([hourly.hours[name] for hourly in earliest])
        for name in ("speed_kn", "corrected_kw", "weight_h")
    )
    faster = (
        1 + float(np.average(performance_value_pct(curve, speed_kn, corrected_kw), weights=weight_h)) / 100
    )
    return replace(curve, speeds_kn=tuple(faster * each_kn for each_kn in curve.speeds_kn))
