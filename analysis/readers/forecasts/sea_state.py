"""Converts what wave models publish to significant height, mean period and direction."""

from typing import NamedTuple

import numpy as np

from analysis.array_types import Array
from analysis.missing_values import first_known
from analysis.physics.spectra import JONSWAP_MEAN_OVER_PEAK
from analysis.readers.forecasts.issues import Mask

# The ratio of the mean period T01 to each kind of period, best kind first.
# The first is for a Pierson-Moskowitz spectrum (seas), the second for JONSWAP (swell).
PERIOD_KINDS = {
    "period": (1.0, 1.0),
    "energy_period": (0.900, 0.924),
    "zero_period": (1.086, 1.073),
    "peak_period": (0.772, JONSWAP_MEAN_OVER_PEAK),
}
# By judgement:
MOST_OF_A_SEA = 0.8  # parts that make this share of a sea's height may give its period and direction
_LEAST_SHARE_OF_A_PART, _ROUNDING_M = 0.9, 0.1


class WaveArrays(NamedTuple):
    """One wave system at several positions: significant height, mean period, and direction from."""

    height_m: Array
    period_s: Array
    dir_deg: Array


def mean_period_s(period_s: Array, kind: str, system: str) -> Array:
    return period_s * PERIOD_KINDS[kind][system.startswith("swell")]


def _combined(*systems: WaveArrays, whole_m: Array) -> WaveArrays:
    """Add wave systems by energy: Hs² = Σ Hs², and T01 = m0 / m1. A system with no height counts as 0."""
    height, period, direction = (np.array(part) for part in zip(*systems, strict=True))
    energy = np.nan_to_num(height) ** 2
    with_period, with_direction = energy * (period > 0), energy * np.isfinite(direction)
    first_moment = (with_period / np.where(period > 0, period, 1)).sum(axis=0)
    angle = np.radians(np.nan_to_num(direction))
    mean_deg = np.degrees(
        np.arctan2((with_direction * np.sin(angle)).sum(axis=0), (with_direction * np.cos(angle)).sum(axis=0))
    )
    least_energy = MOST_OF_A_SEA**2 * np.fmax(energy.sum(axis=0), whole_m**2)
    return WaveArrays(
        _root_sum_square(*height),
        np.where(
            with_period.sum(axis=0) > least_energy,
            with_period.sum(axis=0) / np.maximum(first_moment, 1e-30),
            np.nan,
        ),
        np.where(with_direction.sum(axis=0) > least_energy, mean_deg % 360, np.nan),
    )


def is_below(whole_m: Array, *parts_m: Array) -> Mask:
    """Whether a height is clearly less than one of its parts. Their sum is not used: NOAA may repeat one."""
    return np.asarray(whole_m < _LEAST_SHARE_OF_A_PART * np.fmax.reduce(parts_m) - _ROUNDING_M)


def combined_height_m(wind_sea_m: Array, swell_m: Array, *swells_m: Array) -> Array:
    """The combined height of wind sea and swell. The swell is its total, or its parts if they are higher."""
    return _root_sum_square(wind_sea_m, np.fmax(swell_m, _root_sum_square(*swells_m)))


def _root_sum_square(*heights_m: Array) -> Array:
    return np.where(np.isnan(heights_m).all(axis=0), np.nan, np.hypot.reduce(np.nan_to_num(heights_m)))


def completed_from_parts(whole: WaveArrays, *parts: WaveArrays) -> WaveArrays:
    """The whole sea, raised to the height of its parts, with a missing period or direction taken from them.

    If its height is below one part, it describes another sea, so its period and direction are not used.
    """
    summed = _combined(*parts, whole_m=whole.height_m)
    own = np.where(is_below(whole.height_m, *(part.height_m for part in parts)), np.nan, whole[1:])
    return WaveArrays(np.fmax(whole.height_m, summed.height_m), *first_known(own, np.array(summed[1:])))
