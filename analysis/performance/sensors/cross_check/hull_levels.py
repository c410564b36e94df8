"""The hull's performance in each segment, corrected with the ship's own response to weather.

That response is fitted with a free level for each voyage, so a sensor error does not bias it.
"""

from collections.abc import Sequence

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.performance.calibrated.fit import CORRECTIONS, FitInputs, fit_weights, solve_levels
from analysis.performance.calibrated.shape import usual_state
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.sensors.instruments import SPEED_PER_POWER
from analysis.performance.ship_hours import ShipHours

_HOURS_TO_FIT = 5000  # from a longer history only every n-th voyage is fitted, for speed. By judgement.
_COLUMNS = ("hull", "hull_error", "weather", "log_speed")


def hull_levels(voyages: Sequence[HourlyMeans], segment_of_hour: NDArray[np.intp]) -> pl.DataFrame:
    """One row for each segment that has hours in use.

    `hull` is ln(speed / the curve's speed), and `hull_error` its standard error. `weather` is the size of
    the weather correction on the same scale. `log_speed` is ln(speed in knots).
    """
    voyages = [each for each in voyages if len(each.hours["time_s"])]
    segments, groups = np.unique(segment_of_hour, return_inverse=True)
    if not voyages:
        return pl.DataFrame({"segment": segments} | dict.fromkeys(_COLUMNS, np.zeros(0)))
    ship_hours = ShipHours(voyages)
    hours = FitInputs.of(ship_hours, usual_state(ship_hours))
    stride = len(groups) // _HOURS_TO_FIT
    if stride % 2 == 0:  # an odd stride takes both laden and ballast voyages
        stride += 1
    chosen = ship_hours.voyage % stride == 0
    weights, _, scatter = fit_weights(hours[chosen], ship_hours.voyage[chosen] // stride)
    fit = solve_levels(hours, groups, weights, scatter)
    precision = np.bincount(groups, fit.weight)
    values = (
        -SPEED_PER_POWER * np.log(fit.level),
        SPEED_PER_POWER / (fit.level * np.sqrt(precision)),
        SPEED_PER_POWER * np.bincount(groups, fit.weight * (hours.terms @ weights[CORRECTIONS])) / precision,
        np.log(np.bincount(groups, fit.weight * ship_hours("speed_kn")) / precision),
    )
    return pl.DataFrame({"segment": segments, **dict(zip(_COLUMNS, values, strict=True))}, nan_to_null=True)
