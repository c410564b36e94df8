"""The hull's performance in each spell, with the ship's own response to weather taken out.

Each voyage has a level of its own while that response is learnt, so a sensor error does not enter it.
"""

from collections.abc import Sequence

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.performance.calibrated.fit import CORRECTIONS, Hours, fit_weights, solve_levels
from analysis.performance.calibrated.shape import usual_state
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.ship_hours import ShipHours

SPEED_PER_POWER = 1 / 3  # of relative changes, near enough for any speed-power curve
_HOURS_TO_LEARN_FROM = 5000
_COLUMNS = ("hull", "hull_error", "weather", "speed")


def hull_levels(voyage_means: Sequence[HourlyMeans], spell_of_hour: NDArray[np.intp]) -> pl.DataFrame:
    """By spell: speed over the curve's, its error, how much of it the weather made, and the speed itself."""
    voyages = [each for each in voyage_means if len(each.hours["time_s"])]
    spells, groups = np.unique(spell_of_hour, return_inverse=True)
    if not voyages:
        return pl.DataFrame({"spell": spells} | dict.fromkeys(_COLUMNS, np.zeros(0)))
    of = ShipHours(voyages)
    hours = Hours.of(of, usual_state(of))
    step = len(groups) // _HOURS_TO_LEARN_FROM | 1  # odd, to take laden and ballast legs alike
    chosen = of.voyage % step == 0
    weights, _, scatter = fit_weights(hours[chosen], of.voyage[chosen] // step)
    fit = solve_levels(hours, groups, weights, scatter)
    precision = np.bincount(groups, fit.weight)
    values = (
        -SPEED_PER_POWER * np.log(fit.level),
        SPEED_PER_POWER / (fit.level * np.sqrt(precision)),
        SPEED_PER_POWER * np.bincount(groups, fit.weight * (hours.terms @ weights[CORRECTIONS])) / precision,
        np.log(np.bincount(groups, fit.weight * of("speed_kn")) / precision),
    )
    return pl.DataFrame({"spell": spells, **dict(zip(_COLUMNS, values, strict=True))}, nan_to_null=True)
