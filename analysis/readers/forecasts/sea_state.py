"""From what wave models publish to the standard height, mean period and direction."""

from typing import NamedTuple

import numpy as np

from analysis.array_types import Array
from analysis.physics.spectra import JONSWAP_MEAN_OVER_PEAK
from analysis.readers.forecasts.issues import Flags

# The mean period T01 over each kind of period, best kind first: in a Pierson-Moskowitz sea, a JONSWAP swell.
PERIOD_KINDS = {
    "period": (1.0, 1.0),
    "energy_period": (0.900, 0.924),
    "zero_period": (1.086, 1.073),
    "peak_period": (0.772, JONSWAP_MEAN_OVER_PEAK),
}
MOST_OF_A_SEA = 0.8  # of its height: parts this high may speak for all of it
_LEAST_SHARE_OF_A_PART, _ROUNDING_M = 0.9, 0.1


class Waves(NamedTuple):
    height_m: Array
    period_s: Array
    dir_deg: Array


def mean_period_s(period_s: Array, kind: str, system: str) -> Array:
    return period_s * PERIOD_KINDS[kind][system.startswith("swell")]


def first_known(*choices: Array) -> Array:
    chosen = choices[0]
    for choice in choices[1:]:
        chosen = np.where(np.isnan(chosen), choice, chosen)
    return chosen


def _combined(*systems: Waves, whole_m: Array) -> Waves:
    """Energies add. A model leaves out a system that is not there, so one without a height counts as none."""
    height, period, direction = (np.array(part) for part in zip(*systems, strict=True))
    energy = np.nan_to_num(height) ** 2
    timed, aimed = energy * (period > 0), energy * np.isfinite(direction)
    first_moment = (timed / np.where(period > 0, period, 1)).sum(axis=0)
    angle = np.radians(np.nan_to_num(direction))
    mean_deg = np.degrees(
        np.arctan2((aimed * np.sin(angle)).sum(axis=0), (aimed * np.cos(angle)).sum(axis=0))
    )
    most = MOST_OF_A_SEA**2 * np.fmax(energy.sum(axis=0), whole_m**2)
    return Waves(
        _root_sum_square(*height),
        np.where(timed.sum(axis=0) > most, timed.sum(axis=0) / np.maximum(first_moment, 1e-30), np.nan),
        np.where(aimed.sum(axis=0) > most, mean_deg % 360, np.nan),
    )


def is_below(whole_m: Array, *parts_m: Array) -> Flags:
    """Whether a height is clearly less than one of its parts. Not their sum: NOAA may list a part twice."""
    return np.asarray(whole_m < _LEAST_SHARE_OF_A_PART * np.fmax.reduce(parts_m) - _ROUNDING_M)


def of_parts_m(wind_sea_m: Array, swell_m: Array, *swells_m: Array) -> Array:
    """The height of the wind sea with the whole swell, or with the single swells if they are more."""
    return _root_sum_square(wind_sea_m, np.fmax(swell_m, _root_sum_square(*swells_m)))


def _root_sum_square(*heights_m: Array) -> Array:
    return np.where(np.isnan(heights_m).all(axis=0), np.nan, np.hypot.reduce(np.nan_to_num(heights_m)))


def completed(whole: Waves, *parts: Waves) -> Waves:
    """A sea no lower than its parts, with whatever it lacks taken from them.

    A height below one of its parts is of some other sea, and so are its period and direction.
    """
    summed = _combined(*parts, whole_m=whole.height_m)
    own = np.where(is_below(whole.height_m, *(part.height_m for part in parts)), np.nan, whole[1:])
    return Waves(np.fmax(whole.height_m, summed.height_m), *first_known(own, np.array(summed[1:])))
