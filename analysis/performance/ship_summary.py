"""The ship-wide pass: measure every voyage, fit the hull's history through them, and judge by it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import pairwise

import numpy as np

from analysis.findings import Finding
from analysis.performance.baseline import with_baselines
from analysis.performance.calibrated.model import calibrated_values, previewed_values
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.hull.cleaning import PastCleaning, cleaning_advice
from analysis.performance.hull.results import CLEANINGS, CleaningReason, HullHistory
from analysis.performance.hull.states import HullStates, day_of
from analysis.performance.methods import METHODS
from analysis.performance.periods import Z_95
from analysis.performance.published import published_values
from analysis.performance.results import ShipEvent, ShipReview, VoyageResult, VoyageVerdict
from analysis.performance.ship_values import ShipValues
from analysis.performance.voyage_summary import (
    ENOUGH_HOURS,
    result_without_values,
    voyage_results,
    with_verdict,
)
from analysis.ship.model import Ship

# All of these are by judgement.
_LINE_POINTS = 120  # in the drawn history
_LONGEST_STAY, _STAY_AT_ENDS = timedelta(days=60), timedelta(days=7)
_MIN_LOSS_PCT = 1.0  # a cleaning after a smaller loss does not show how much cleanings win back
# A voyage is unlike the history if it is this many intervals (3.4 standard errors) and points away from it.
_UNLIKE_INTERVALS, _UNLIKE_PCT = 1.75, 2.0


@dataclass(frozen=True)
class ShipSummary:
    """The review, and each voyage's hourly means with the findings and curve that the review added."""

    review: ShipReview
    voyage_means: dict[str, HourlyMeans]


def summarise_ship(checked: Sequence[HourlyMeans], ship: Ship) -> ShipSummary:
    """Reviews all voyages together. `checked` are their hourly means, after `check_sensors`."""
    events = tuple(
        ShipEvent(each.date, each.kind) for each in sorted(ship.events, key=lambda each: each.date)
    )
    learns = METHODS[ship.analysis.method].learns_gains
    voyage_means = {each.facts.id: each for each in (checked if learns else with_baselines(checked, ship))}
    measurable = [
        each for each in voyage_means.values() if each.facts.rows_used and (learns or each.facts.curve)
    ]
    values, by_id = None, {}
    if measurable:
        with np.errstate(all="ignore"):
            values = (calibrated_values if learns else published_values)(measurable, events)
            by_id = {result.id: result for result in voyage_results(values, measurable, ship)}
        voyage_means |= {each.facts.id: each for each in values.voyage_means}
    results = [
        by_id.get(voyage_id) or result_without_values(hourly, ship)
        for voyage_id, hourly in voyage_means.items()
    ]
    hull = values.hull if values else None
    if values:
        results = _with_hull(results, values)
    results = [with_verdict(result, ship) for result in results]
    review = ShipReview(
        ship.name,
        ship.simulated,
        ship.analysis.method,
        tuple(_with_time_in_port(results)),
        values.findings if values else (),
        events=events,
        calibration=values.calibration if values else None,
        hull=_hull_history(hull, results, events, ship) if hull else None,
    )
    return ShipSummary(review, voyage_means)


def preview_voyage(
    hourly: HourlyMeans, ship: Ship, earlier: ShipReview
) -> tuple[VoyageResult, HourlyMeans] | None:
    """A quick result for one voyage, using what an earlier review learnt. None if that is not possible."""
    facts, calibration = hourly.facts, earlier.calibration
    before = next((each for each in earlier.voyages if each.id == facts.id), None)
    if before is None or facts.curve is None or before.variant != facts.variant:
        return None
    if not facts.rows_used:
        return with_verdict(result_without_values(hourly, ship), ship), hourly
    with np.errstate(all="ignore"):
        if not METHODS[ship.analysis.method].learns_gains:
            values = published_values([hourly], ())
        elif calibration is None:
            return None
        else:
            values = previewed_values(hourly, calibration, before)
        (result,) = voyage_results(values, [hourly], ship)
    result = replace(result, nearest_from=before.nearest_from, nearest_until=before.nearest_until)
    if before.method != result.method:
        return with_verdict(_with_hull([result], values)[0], ship), values.voyage_means[0]
    hull = {name: getattr(before, name) for name in ("hull_pct", "hull_uncertainty_pct", "fouling")}
    return with_verdict(replace(result, **hull), ship), values.voyage_means[0]


def _with_time_in_port(results: Sequence[VoyageResult]) -> list[VoyageResult]:
    """Each voyage gets half of the stay before it and half of the one after."""
    between = [min(later.start - earlier.end, _LONGEST_STAY) for earlier, later in pairwise(results)]
    stays = pairwise([_STAY_AT_ENDS, *between, _STAY_AT_ENDS])
    return [
        replace(each, nearest_from=each.start - before / 2, nearest_until=each.end + after / 2)
        for each, (before, after) in zip(results, stays, strict=False)
    ]


def _with_hull(results: Sequence[VoyageResult], values: ShipValues) -> list[VoyageResult]:
    """Adds the hull's value at the middle of each voyage, and its fouling at the end."""
    if (hull := values.hull) is None:
        return list(results)
    ids = (each.facts.id for each in values.voyage_means)
    shift_by_id = (
        {} if values.hull_shifts is None else dict(zip(ids, values.hull_shifts.tolist(), strict=True))
    )
    shifts = np.array([shift_by_id.get(each.id, 0.0) for each in results])
    middles_s, ends_s = np.array([(each.middle.timestamp(), each.end.timestamp()) for each in results]).T
    ends_s = hull.measured_until(middles_s, ends_s)
    return [
        replace(
            result,
            hull_pct=value_pct,
            hull_uncertainty_pct=interval_pct,
            fouling=fouling,
            findings=(*result.findings, *_unlike_history(result, value_pct, interval_pct)),
        )
        for result, value_pct, interval_pct, fouling in zip(
            results, *hull.at(middles_s, shifts), hull.fouling(ends_s), strict=True
        )
    ]


def _unlike_history(result: VoyageResult, hull_pct: float, interval_pct: float) -> list[Finding]:
    """A finding if the voyage's own value is far from the hull's history."""
    if not result.is_sound or result.performance_value_pct is None:
        return []
    off_pct = result.performance_value_pct - hull_pct
    own_pct = math.sqrt(
        max((result.uncertainty_pct or 0) ** 2 - (result.lasting_uncertainty_pct or 0) ** 2, 0)
    )
    if abs(off_pct) < max(_UNLIKE_INTERVALS * math.hypot(own_pct, interval_pct), _UNLIKE_PCT):
        return []
    message = (
        f"This voyage is {abs(off_pct):.0f} points {'faster' if off_pct > 0 else 'slower'} than the hull's "
        "history, and counts little in it. Check its draught, speed and power."
    )
    return [Finding("unlike_history", message)]


def _hull_history(
    hull: HullStates, results: Sequence[VoyageResult], events: Sequence[ShipEvent], ship: Ship
) -> HullHistory | None:
    usable = [each for each in results if each.is_usable]
    if not usable:
        return None
    last, steps = usable[-1], hull.steps()
    assert last.fouling is not None
    before_steps_s = np.array([step.time_s - 1 for step in hull.history.steps[: len(steps)]])
    past = [
        PastCleaning(step, before)
        for step, before in zip(steps, hull.fouling(before_steps_s) if steps else (), strict=True)
        if step.event == "hull_cleaning" and before.seen_pct < -_MIN_LOSS_PCT
    ]
    (value_pct,), (interval_pct,) = hull.at(
        hull.measured_until(np.array([last.middle.timestamp()]), np.array([last.end.timestamp()]))
    )
    advice = cleaning_advice(last.fouling, past, usable, ship, _reason_not_to_advise(usable, events))
    day = day_of(last.end.timestamp())
    return HullHistory(
        day,
        value_pct,
        interval_pct,
        last.fouling,
        hull.rate(),
        steps,
        hull.line(_LINE_POINTS),
        advice,
        Z_95 * hull.history.wander,
    )


def _reason_not_to_advise(
    usable: Sequence[VoyageResult], events: Sequence[ShipEvent]
) -> CleaningReason | None:
    """Why the history cannot say whether to clean her, if it cannot."""
    last = usable[-1]
    if any(event.kind in CLEANINGS and event.day >= last.middle.date() for event in events):
        return CleaningReason.CLEANED_SINCE
    if sum(each.hours_used for each in usable) < ENOUGH_HOURS or last.verdict == VoyageVerdict.BASELINE:
        return CleaningReason.TOO_LITTLE_DATA
    if last.verdict == VoyageVerdict.HULL_OR_WEATHER:
        return CleaningReason.WEATHER_NOT_CORRECTED
    is_unlike_history = any(each.kind == "unlike_history" for each in last.findings)
    if last.verdict == VoyageVerdict.UNCLEAR and is_unlike_history:
        return CleaningReason.LAST_VOYAGE_DIFFERS
    return None
