"""How waves along the hull vary GM: the cause of parametric roll and of lost stability on a crest.

The method is Grim's effective wave, taken for each wavelength. It is linear, so it predicts the start of
these dangers better than their size. The last two functions return a transfer function per m2 of wave
amplitude, as [speed, angle, omega], to be integrated over a wave spectrum.
"""

from math import pi

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.hull.body import Body
from analysis.seakeeping.hull.loading import Loading
from analysis.seakeeping.motions.strip_theory import Encounters

# These two were fitted to the KCS, DTC and KVLCC2 hulls and one ro-pax.
_PEAK_VARIATION = 0.9
_PEAK_WAVES_PER_LPP = 1.2  # GM varies most when this many waves fit along the hull
# These two are by judgement.
_WORST_CREST_OVER_RMS = 3  # the worst of about 100 crests
_MIN_DAMPING_RATIO = 0.005  # keeps the resonance finite if ship.toml sets the damping to zero


def gm_variation(body: Body, flare: float, waves: Encounters) -> Array:
    """The amplitude of GM in m per m of wave amplitude, as [angle, omega].

    For waves of 0.75 to 2 Lpp, this curve gives 0.8 to 2.2 times the true value of the hulls that it was
    fitted to.
    """
    waves_per_lpp = body.lpp_m * np.abs(waves.head_wave_number) / (2 * pi)
    u = (waves_per_lpp / _PEAK_WAVES_PER_LPP) ** 2
    return np.asarray(
        _PEAK_VARIATION * flare * body.lpp_m * body.breadth_m**2 / body.volume_m3 * u * np.exp(1 - u)
    )


def parametric_growth(variation: Array, loading: Loading, waves: Encounters, damping: Array) -> Array:
    """The transfer function of P squared. P is the parametric roll index: roll grows if it is 1 or more.

    `damping` has one damping ratio for each speed. In a regular wave, P = 1 is the threshold of Mathieu's
    equation. In a broad spectrum it is the limit of mean-square stability.
    """
    detuning = np.abs(waves.frequency) * loading.roll_period_s / (4 * pi) - 1
    ratio = np.maximum(damping, _MIN_DAMPING_RATIO)[:, None, None]
    return np.asarray((variation / loading.gm_m) ** 2 / (8 * (ratio**2 + detuning**2)))


def crest_loss(variation: Array, loading: Loading, waves: Encounters) -> Array:
    """The transfer function of K squared. K is the share of GM that is lost on a crest.

    Only crests that stay longer than half a roll period are counted.
    """
    is_slow = np.abs(waves.frequency) < 2 * pi / loading.roll_period_s
    return np.asarray((_WORST_CREST_OVER_RMS * variation / loading.gm_m) ** 2 * is_slow)
