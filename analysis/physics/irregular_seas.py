"""Mean added resistance in an irregular sea, from a regular-wave transfer function."""

from collections.abc import Callable

import numpy as np

from analysis.array_types import Array
from analysis.physics.spectra import spreading_weights

Spectrum = Callable[[Array, float, Array], Array]

# Reflection does not fade in short waves, so the grid runs far into the tail.
OMEGA = np.geomspace(0.1, 14.0, 200)


def mean_resistance(
    transfer: Array,
    angles_deg: Array,
    periods_s: Array,
    spectrum: Spectrum,
    spreading: float | None,
    omega: Array = OMEGA,
) -> Array:
    """N per m2 of significant height, as [..., angle, period], from a transfer function [..., angle, omega].

    With `spreading` (None is long-crested) the angles must run evenly from 0 to 180.
    """
    energy = spectrum(omega[:, None], 1.0, periods_s[None, :]) * np.gradient(omega)[:, None]
    long_crested = 2 * transfer @ energy
    if spreading is None:
        return np.asarray(long_crested)
    return np.asarray(spreading_weights(angles_deg, angles_deg, spreading) @ long_crested)
