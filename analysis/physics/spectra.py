"""Wave spectra (m2 s, over wave frequency in rad/s) and directional spreading."""

import numpy as np

from analysis.array_types import Array, Values
from analysis.physics.angles import fold
from analysis.units import GRAVITY_MS2

WIND_SEA_SPREADING = 1
SWELL_SPREADING = 75
JONSWAP_MEAN_OVER_PEAK = 0.834
_GAMMA = 3.3


def pierson_moskowitz(omega: Values, height_m: Values, mean_period_s: Values) -> Array:
    """The ITTC two-parameter spectrum, for wind sea."""
    scale = 1 / np.power(mean_period_s * omega, 4)
    return np.asarray(173 * height_m**2 * scale / omega * np.exp(-691 * scale))


def jonswap(omega: Values, height_m: Values, mean_period_s: Values) -> Array:
    """JONSWAP with gamma 3.3 whose own mean period is the one given, for swell."""
    peak = 2 * np.pi * JONSWAP_MEAN_OVER_PEAK / mean_period_s
    level = 5 / 16 * (1 - 0.287 * np.log(_GAMMA)) * height_m**2 * peak**4
    return _jonswap_shape(omega, level, 1.25 * peak**4, peak)


def jonswap_iso(omega: Values, height_m: Values, period_s: Values) -> Array:
    """The ISO 15016 form. Its real mean period is 8 % above the period given."""
    mean = 2 * np.pi / period_s
    return _jonswap_shape(omega, 0.072 * height_m**2 * mean**4, 0.44 * mean**4, mean / 1.3)


def _jonswap_shape(omega: Values, level: Values, decay: Values, peak: Values) -> Array:
    width = np.where(np.less_equal(omega, peak), 0.07, 0.09)
    enhancement = _GAMMA ** np.exp(-0.5 * ((omega / peak - 1) / width) ** 2)
    return np.asarray(level / omega**5 * np.exp(-decay / omega**4) * enhancement)


def spreading_weights(mean_deg: Array, angles_deg: Array, exponent: float) -> Array:
    """Share of a cos^2s sea about each mean angle that falls on each of an even grid from 0 to 180."""
    weights = np.zeros((len(mean_deg), len(angles_deg)))
    for side in (1, -1):
        away = np.radians(np.minimum(fold(side * angles_deg - mean_deg[:, None]), 90))
        weights += np.cos(away) ** (2 * exponent)
    weights[:, [0, -1]] /= 2  # ahead and astern belong to both sides
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def developed_sea_height(wind_ms: Values) -> Values:
    """Significant height of a fully developed sea under a wind at 10 m, after Pierson and Moskowitz."""
    return 0.21 * wind_ms**2 / GRAVITY_MS2


def developed_sea_period(height_m: Values) -> Array:
    """Mean period of a fully developed sea."""
    return np.asarray(3.86 * np.sqrt(height_m))
