"""The hull's performance in each spell, with the ship's own response to weather taken out.

Each voyage has a level of its own while that response is learnt, so a sensor error does not enter it.
"""

from collections.abc import Sequence

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.performance.calibrated.fit import Hours, Voyages, calibrate, solve_levels
from analysis.performance.digest import Digest
from analysis.ship.reference_curve import ReferenceCurve

SPEED_PER_POWER = 1 / 3  # of relative changes, near enough for any speed-power curve
_VOYAGES_TO_LEARN_FROM = 16
_ANY_CUBIC = ReferenceCurve((10.0, 20.0), (1000.0, 8000.0))
_COLUMNS = ("hull", "hull_error", "weather", "speed")


def hull_levels(digests: Sequence[Digest], spell_of_hour: NDArray[np.intp]) -> pl.DataFrame:
    """By spell: speed over the curve's, its error, how much of it the weather made, and the speed itself."""
    voyages: Voyages = [
        (each.hours, each.facts.curve or _ANY_CUBIC) for each in digests if len(each.hours["time_s"])
    ]
    spells, groups = np.unique(spell_of_hour, return_inverse=True)
    if not voyages:
        return pl.DataFrame({"spell": spells} | dict.fromkeys(_COLUMNS, np.zeros(0)))
    step = len(voyages) // _VOYAGES_TO_LEARN_FROM | 1  # odd, to take laden and ballast legs alike
    weights = np.array(calibrate(voyages[::step]).weights)
    hours = Hours.of_all(voyages)
    speed_kn = np.concatenate([columns["speed_kn"] for columns, _ in voyages])
    fit = solve_levels(hours, groups, weights)
    precision = np.bincount(groups, fit.weight)
    values = (
        -SPEED_PER_POWER * np.log(fit.level),
        SPEED_PER_POWER / (fit.level * np.sqrt(precision)),
        SPEED_PER_POWER * np.bincount(groups, fit.weight * (hours.terms @ weights)) / precision,
        np.log(np.bincount(groups, fit.weight * speed_kn) / precision),
    )
    return pl.DataFrame({"spell": spells, **dict(zip(_COLUMNS, values, strict=True))}, nan_to_null=True)
