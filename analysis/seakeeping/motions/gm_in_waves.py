"""How waves along the hull vary GM: the cause of parametric roll and of lost stability on a crest.

Each function gives a transfer function over [speed, angle, omega], per m2 of wave amplitude, to be summed
over a sea. The waves count by Grim's effective wave, taken for each wavelength.
"""

from math import pi

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.hull.body import Body
from analysis.seakeeping.hull.loading import Loading
from analysis.seakeeping.motions.strip_theory import Encounters

_WORST_LENGTHS = 1.2  # Lpp over the wavelength along the hull that varies GM most
_CREST_RMS = 3  # the worst of about 100 crests, in rms
_LEAST_DAMPING = 0.005  # keeps the resonance finite where ship.toml gives no damping at all


def gm_variation(body: Body, flare: float, waves: Encounters) -> Array:
    """The amplitude of GM over that of the wave, as [angle, omega]. A curve fitted on four real hulls."""
    lengths = body.lpp_m * np.abs(waves.head_wave_number) / (2 * pi)
    u = (lengths / _WORST_LENGTHS) ** 2
    return np.asarray(0.9 * flare * body.lpp_m * body.breadth_m**2 / body.volume_m3 * u * np.exp(1 - u))


def parametric_growth(variation: Array, loading: Loading, waves: Encounters, damping: Array) -> Array:
    """Sums to P squared. At P of 1 or more, roll grows against this damping ratio, which is by speed.

    It is Mathieu's threshold in a regular wave, and the limit of mean-square stability in a broad sea.
    """
    detuning = np.abs(waves.frequency) * loading.roll_period_s / (4 * pi) - 1
    held = np.maximum(damping, _LEAST_DAMPING)[:, None, None]
    return np.asarray((variation / loading.gm_m) ** 2 / (8 * (held**2 + detuning**2)))


def crest_loss(variation: Array, loading: Loading, waves: Encounters) -> Array:
    """Sums to K squared, K being the share of GM lost. Only crests that outlast half a roll count."""
    lasting = np.abs(waves.frequency) < 2 * pi / loading.roll_period_s
    return np.asarray((_CREST_RMS * variation / loading.gm_m) ** 2 * lasting)
