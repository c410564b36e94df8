"""Mean added resistance in an irregular sea, from a regular-wave transfer function."""

from collections.abc import Callable

import numpy as np

from analysis.array_types import Array
from analysis.physics.spectra import spreading_weights

Spectrum = Callable[[Array, float, Array], Array]

# Wave frequencies in rad/s, by judgement. They run very high, because short waves are still reflected.
OMEGA = np.geomspace(0.1, 14.0, 200)


def mean_resistance(
    transfer: Array,
    angles_deg: Array,
    periods_s: Array,
    spectrum: Spectrum,
    spreading: float | None,
    omega: Array = OMEGA,
) -> Array:
    """Mean added resistance in N per m2 of significant height, as [..., angle, period].

    Linear superposition, as in ISO 15016: twice the integral of the transfer function times the spectrum.
    `transfer` is in N per m2 of wave amplitude, as [..., angle, omega]. `spreading` is the exponent s of a
    cos^2s spread, and then the angles must run evenly from 0 to 180. None means long-crested waves.
    """
    energy = spectrum(omega[:, None], 1.0, periods_s[None, :]) * np.gradient(omega)[:, None]
    long_crested = 2 * transfer @ energy
    if spreading is None:
        return np.asarray(long_crested)
    return np.asarray(spreading_weights(angles_deg, angles_deg, spreading) @ long_crested)
