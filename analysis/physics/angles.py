"""Arithmetic on compass angles, in degrees."""

import numpy as np

from analysis.array_types import Array, Values


def signed(angle_deg: Values) -> Array:
    """The same angle in -180..180."""
    angle = np.asarray(angle_deg)
    return np.asarray(angle - 360 * np.rint(angle / 360))  # several times quicker than a float modulo


def fold(angle_deg: Values) -> Array:
    """The angle off the bow on either side, 0..180."""
    return np.abs(signed(angle_deg))


def compass(angle_deg: Values) -> Array:
    """The same angle in 0..360."""
    angle = np.asarray(angle_deg)
    return np.asarray(angle - 360 * np.floor(angle / 360))
