"""Wave spectra and directional spreading, for deep water.

A spectrum is in m2 s. `omega` is the wave frequency in rad/s, `height_m` the significant height, and the mean
period is T01.
"""

import numpy as np

from analysis.array_types import Array, Values
from analysis.physics.angles import fold
from analysis.units import GRAVITY_MS2

# The exponent s of the cos^2s spread of directions, as public codes of ITTC's method have it.
WIND_SEA_SPREADING = 1
SWELL_SPREADING = 75
_GAMMA = 3.3  # the peak enhancement of the standard JONSWAP spectrum
JONSWAP_MEAN_OVER_PEAK = 0.834  # mean period over peak period, from the spectrum's moments at that gamma


def pierson_moskowitz(omega: Values, height_m: Values, mean_period_s: Values) -> Array:
    """The modified Pierson-Moskowitz spectrum (the ITTC two-parameter spectrum), for wind sea."""
    scale = 1 / np.power(mean_period_s * omega, 4)
    return np.asarray(173 * height_m**2 * scale / omega * np.exp(-691 * scale))


def jonswap(omega: Values, height_m: Values, mean_period_s: Values) -> Array:
    """The JONSWAP spectrum with gamma 3.3, for swell. Its peak is placed to give this mean period."""
    peak = 2 * np.pi * JONSWAP_MEAN_OVER_PEAK / mean_period_s
    level = 5 / 16 * (1 - 0.287 * np.log(_GAMMA)) * height_m**2 * peak**4
    return _jonswap_shape(omega, level, 1.25 * peak**4, peak)


def jonswap_iso(omega: Values, height_m: Values, period_s: Values) -> Array:
    """The JONSWAP spectrum as ISO 15016 writes it. Its true mean period is 8 % above `period_s`."""
    mean = 2 * np.pi / period_s
    return _jonswap_shape(omega, 0.072 * height_m**2 * mean**4, 0.44 * mean**4, mean / 1.3)


def _jonswap_shape(omega: Values, level: Values, decay: Values, peak: Values) -> Array:
    width = np.where(np.less_equal(omega, peak), 0.07, 0.09)
    enhancement = _GAMMA ** np.exp(-0.5 * ((omega / peak - 1) / width) ** 2)
    return np.asarray(level / omega**5 * np.exp(-decay / omega**4) * enhancement)


def spreading_weights(mean_deg: Array, angles_deg: Array, exponent: float) -> Array:
    """The share of a sea's energy at each angle, as [mean angle, angle], for a cos^2s spread.

    `angles_deg` must run evenly from 0 to 180. Port and starboard are added together.
    """
    weights = np.zeros((len(mean_deg), len(angles_deg)))
    for side in (1, -1):
        away = np.radians(np.minimum(fold(side * angles_deg - mean_deg[:, None]), 90))
        weights += np.cos(away) ** (2 * exponent)
    weights[:, [0, -1]] /= 2  # ahead and astern were counted once for each side
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def developed_sea_height(wind_ms: Values) -> Values:
    """The significant height in m of a fully developed Pierson-Moskowitz sea. The wind is at 10 m."""
    return 0.21 * wind_ms**2 / GRAVITY_MS2


def developed_sea_period(height_m: Values) -> Array:
    """The mean period in s of a fully developed Pierson-Moskowitz sea of this significant height."""
    return np.asarray(3.86 * np.sqrt(height_m))
