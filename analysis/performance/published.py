"""Performance values as the published methods give them: every hour in use counts alike."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from analysis.performance.group_values import (
    GroupValues,
    HourlyErrors,
    group_values,
    unlearnt_error_effects,
    voyage_scatter,
)
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.hull.history import HistoryFit
from analysis.performance.hull.states import HullStates
from analysis.performance.results import ShipEvent
from analysis.performance.rows.causes import CAUSES
from analysis.performance.ship_hours import Groups, ShipHours, group_means
from analysis.performance.ship_values import Estimates, ShipValues, usable_for_history

# Standard deviations, by judgement.
_SENSOR_NOISE_PCT = 0.4
_UNMODELLED_RANDOM_ERROR = 0.6  # as a share of the weather that was not corrected
_VARYING_SHARE = 0.5  # of a systematic error: the part that changes with the season and the trade
_CURVE_GAP_ERROR = 8.0  # points, for each unit of relative displacement between the voyage and its curve

_MIN_POWER_SHARE = 0.5  # of the curve's power; a lower corrected power would exaggerate the errors


def published_values(voyage_means: Sequence[HourlyMeans], events: Sequence[ShipEvent]) -> ShipValues:
    """Measures each voyage and day, then fits the hull's history. The history changes no value."""
    hours = ShipHours(voyage_means)
    stretches, voyages, days = plain_means(hours, hours.stretch, hours.voyage, hours.day)
    points, history, hull = stretches[usable_for_history(hours, stretches)], None, None
    if len(points.value):
        # The corrections' errors are not learnt here. They widen each point's error, and the whole history's.
        shared = np.hypot(np.linalg.norm(points.effects, axis=1), points.input_error)
        points = replace(
            points,
            effects=points.effects[:, :0],
            input_error=np.hypot(points.input_error, _VARYING_SHARE * shared),
        )
        history = HistoryFit(points, np.zeros((0, 0)), events)
        hull = HullStates(history, events, True, float(np.average(shared, weights=points.hours)))
    by_voyage, by_day = (
        Estimates.of(each, history, np.linalg.norm(each.effects, axis=1)) for each in (voyages, days)
    )
    powers_kw = {cause.name: hours(f"{cause.name}_kw") for cause in CAUSES}
    return ShipValues(list(voyage_means), by_voyage, by_day, powers_kw, hull)


def plain_means(hours: ShipHours, *groupings: Groups) -> Iterator[GroupValues]:
    """For each grouping, the time-weighted means of the hours' performance, with their errors."""
    weight_h, corrected_kw = hours("weight_h"), hours("corrected_kw")
    ratio = hours("speed_kn") / hours.curve_kn(corrected_kw)
    points_per_kw = 100 / (hours.exponent * np.maximum(corrected_kw, _MIN_POWER_SHARE * hours.reference_kw))
    errors_kw = [cause.random_error * hours(f"{cause.name}_kw") for cause in CAUSES]
    error_kw = np.linalg.norm([*errors_kw, _UNMODELLED_RANDOM_ERROR * hours("unmodelled_kw")], axis=0)
    random_error = np.hypot(_SENSOR_NOISE_PCT, error_kw * points_per_kw)
    from_voyage = 100 * (ratio - group_means(ratio, weight_h, hours.voyage)[hours.voyage])
    systematic_kw = [cause.systematic_error * np.abs(hours(f"{cause.name}_kw")) for cause in CAUSES]
    errors = HourlyErrors(
        weight_h,
        random_error * voyage_scatter(hours, from_voyage / random_error, 1.0),
        _CURVE_GAP_ERROR * hours.fact(lambda facts: facts.curve_gap_share),
        np.column_stack(
            [
                *(each_kw * points_per_kw for each_kw in systematic_kw),
                unlearnt_error_effects(hours, points_per_kw),
            ]
        ),
    )
    for groups in groupings:
        value = 100 * np.log(group_means(ratio, weight_h, groups))
        yield group_values(
            hours, groups, value, group_means(corrected_kw / hours.reference_kw, weight_h, groups), errors
        )
