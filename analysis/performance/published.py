"""Performance values as the published methods give them: every hour in use counts alike."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.hull.history import History
from analysis.performance.hull.states import HullStates
from analysis.performance.measured import (
    HourlyErrors,
    Measured,
    measured,
    own_scatter,
    unlearnt_effects,
)
from analysis.performance.results import ShipEvent
from analysis.performance.rows.causes import CAUSES
from analysis.performance.ship_hours import Groups, ShipHours, group_means
from analysis.performance.ship_values import Estimates, ShipValues, tells_of_hull

_SENSOR_NOISE_PCT = 0.4
_UNSEEN_PASSING_ERROR = 0.6
_VARYING = 0.5  # the share of a lasting error that changes with the season and the trade
_CURVE_GAP_ERROR = 8.0  # per unit of relative displacement that a curve is carried over


def published_values(voyage_means: Sequence[HourlyMeans], events: Sequence[ShipEvent]) -> ShipValues:
    """The history is fitted through the values and changes none of them."""
    of = ShipHours(voyage_means)
    stretches, voyages, days = plain_means(of, of.stretch, of.voyage, of.day)
    points, history, hull = stretches[tells_of_hull(of, stretches)], None, None
    if len(points.value):
        # Nothing is learnt of the corrections, so their errors widen each point, and the level as a whole.
        shared = np.hypot(np.linalg.norm(points.effects, axis=1), points.doubt)
        points = replace(
            points, effects=points.effects[:, :0], doubt=np.hypot(points.doubt, _VARYING * shared)
        )
        history = History(points, np.zeros((0, 0)), events)
        hull = HullStates(history, events, True, float(np.average(shared, weights=points.hours)))
    of_voyages, of_days = (
        Estimates.of(each, history, np.linalg.norm(each.effects, axis=1)) for each in (voyages, days)
    )
    powers_kw = {cause.name: of(f"{cause.name}_kw") for cause in CAUSES}
    return ShipValues(list(voyage_means), of_voyages, of_days, powers_kw, hull)


def plain_means(of: ShipHours, *groupings: Groups) -> Iterator[Measured]:
    weight_h, corrected_kw = of("weight_h"), of("corrected_kw")
    ratio = of("speed_kn") / of.curve_kn(corrected_kw)
    points_per_kw = 100 / (of.exponent * np.maximum(corrected_kw, 0.5 * of.reference_kw))
    errors_kw = [cause.passing_error * of(f"{cause.name}_kw") for cause in CAUSES]
    error_kw = np.linalg.norm([*errors_kw, _UNSEEN_PASSING_ERROR * of("unseen_kw")], axis=0)
    passing = np.hypot(_SENSOR_NOISE_PCT, error_kw * points_per_kw)
    from_voyage = 100 * (ratio - group_means(ratio, weight_h, of.voyage)[of.voyage])
    lasting_kw = [cause.lasting_error * np.abs(of(f"{cause.name}_kw")) for cause in CAUSES]
    errors = HourlyErrors(
        weight_h,
        passing * own_scatter(of, from_voyage / passing, 1.0),
        _CURVE_GAP_ERROR * of.fact(lambda facts: facts.curve_gap_share),
        np.column_stack(
            [*(each_kw * points_per_kw for each_kw in lasting_kw), unlearnt_effects(of, points_per_kw)]
        ),
    )
    for groups in groupings:
        value = 100 * np.log(group_means(ratio, weight_h, groups))
        yield measured(
            of, groups, value, group_means(corrected_kw / of.reference_kw, weight_h, groups), errors
        )
