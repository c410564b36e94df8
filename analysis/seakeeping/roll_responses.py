"""Roll and what comes of it, as transfer functions for the response table, and roll's own damping solved."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.hull.loading import Loading
from analysis.seakeeping.motions.gm_in_waves import crest_loss, gm_variation, parametric_growth
from analysis.seakeeping.motions.roll_damping import damping_ratio
from analysis.seakeeping.motions.strip_theory import StripTheory
from analysis.units import GRAVITY_MS2

AMPLITUDES_DEG = np.array([3.0, 9.0, 24.0])  # linear roll is tabulated at the damping of each
ROLL_DEG, ON_DECK, AT_BRIDGE = range(3)
_AMPLITUDE_OVER_RMS = 1.88  # the steady roll that loses as much energy to quadratic damping


@dataclass(frozen=True)
class Place:
    """Forward of the aft perpendicular, and above the keel."""

    x_m: float
    z_m: float


@dataclass(frozen=True)
class RollModel:
    """`flare` is as in Afloat. Parametric roll is tried at two amplitudes: its onset, and a large roll."""

    deck: Place
    bridges: tuple[Place, ...]
    flare: float
    parametric_amplitudes_deg: tuple[float, float]

    def motions(self, strip: StripTheory, loading: Loading) -> Array:
        """Squared amplitudes of roll (deg) and lateral acceleration (m/s2): [response, amplitude, ...]."""
        body = strip.sections.body
        damping = damping_ratio(body, loading, AMPLITUDES_DEG, strip.waves.speeds_ms)
        sway, roll, yaw = strip.sway_roll_and_yaw(loading, damping)

        def lateral(place: Place) -> Array:
            across = sway + (place.x_m - body.lcb_m) * yaw - (place.z_m - loading.kg_m) * roll
            return np.asarray(np.abs(GRAVITY_MS2 * roll - strip.encounter**2 * across) ** 2)

        at_bridge = np.max([lateral(place) for place in self.bridges], axis=0)
        return np.array([np.degrees(np.abs(roll)) ** 2, lateral(self.deck), at_bridge])

    def stability(self, strip: StripTheory, loading: Loading) -> Array:
        """Parametric growth at both amplitudes, then the loss on a crest."""
        body, waves = strip.sections.body, strip.waves
        variation = gm_variation(body, self.flare, waves)
        dampings = damping_ratio(body, loading, np.array(self.parametric_amplitudes_deg), waves.speeds_ms)
        growth = [parametric_growth(variation, loading, waves, damping) for damping in dampings]
        return np.array([*growth, crest_loss(variation, loading, waves)])


def at_own_damping(variances: Array) -> Array:
    """From [..., response, amplitude] to [..., response], at the amplitude that the roll itself has.

    Equivalent linearisation, solved by straight lines in the logarithms and held at the table's ends.
    """
    logs = np.log(np.maximum(variances, 1e-30))
    excess = logs[..., ROLL_DEG, :] / 2 + np.log(_AMPLITUDE_OVER_RMS / AMPLITUDES_DEG)
    shares = np.clip(excess[..., :-1] / np.maximum(-np.diff(excess), 1e-6), 0, 1)
    found = logs[..., 0] + (np.diff(logs) * shares[..., None, :]).sum(axis=-1)
    return np.where(variances[..., 0] > 0, np.exp(found), 0)
