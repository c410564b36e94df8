"""Transfer functions of roll, lateral acceleration and stability in waves, for the response table."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.hull.loading import Loading
from analysis.seakeeping.motions.gm_in_waves import crest_loss, gm_variation, parametric_growth
from analysis.seakeeping.motions.roll_damping import damping_ratio
from analysis.seakeeping.motions.strip_theory import StripTheory
from analysis.units import GRAVITY_MS2

# Roll damping depends on the amplitude, so roll is tabulated at these three, chosen by judgement.
AMPLITUDES_DEG = np.array([3.0, 9.0, 24.0])
ROLL_DEG, ON_DECK, AT_BRIDGE = range(3)  # the responses of RollModel.motions
# Derived: a steady roll of this many times the rms has the same equivalent damping as the irregular roll.
_AMPLITUDE_OVER_RMS = 1.88


@dataclass(frozen=True)
class ShipPoint:
    """A point on the centreline: x forward of the aft perpendicular, and z above the keel."""

    x_m: float
    z_m: float


@dataclass(frozen=True)
class RollModel:
    """Where lateral acceleration is computed, and the inputs for parametric roll.

    If the bridge's position is unknown, `bridges` has several and the worst counts. `flare` is as in
    FloatingHull. Parametric roll is tested at two amplitudes: where it starts, and where it is large.
    """

    deck: ShipPoint
    bridges: tuple[ShipPoint, ...]
    flare: float
    parametric_amplitudes_deg: tuple[float, float]

    def motions(self, strip: StripTheory, loading: Loading) -> Array:
        """The squares of roll (deg) and of lateral acceleration (m/s2), per m2 of wave amplitude.

        The axes are [response, roll amplitude, speed, angle, omega]. The acceleration includes gravity's
        part.
        """
        body = strip.sections.body
        damping = damping_ratio(body, loading, AMPLITUDES_DEG, strip.waves.speeds_ms)
        sway, roll, yaw = strip.sway_roll_and_yaw(loading, damping)

        def lateral(point: ShipPoint) -> Array:
            across = sway + (point.x_m - body.lcb_m) * yaw - (point.z_m - loading.kg_m) * roll
            return np.asarray(np.abs(GRAVITY_MS2 * roll - strip.encounter**2 * across) ** 2)

        at_bridge = np.max([lateral(point) for point in self.bridges], axis=0)
        return np.array([np.degrees(np.abs(roll)) ** 2, lateral(self.deck), at_bridge])

    def stability(self, strip: StripTheory, loading: Loading) -> Array:
        """The transfer functions of parametric roll at both amplitudes, and of GM lost on a crest."""
        body, waves = strip.sections.body, strip.waves
        variation = gm_variation(body, self.flare, waves)
        dampings = damping_ratio(body, loading, np.array(self.parametric_amplitudes_deg), waves.speeds_ms)
        growth = [parametric_growth(variation, loading, waves, damping) for damping in dampings]
        return np.array([*growth, crest_loss(variation, loading, waves)])


def at_equivalent_damping(variances: Array) -> Array:
    """The variances at the damping that matches the roll's own amplitude (equivalent linearisation).

    From [..., response, amplitude] to [..., response]. The logarithms are interpolated linearly between
    AMPLITUDES_DEG, and not extrapolated.
    """
    logs = np.log(np.maximum(variances, 1e-30))
    excess = logs[..., ROLL_DEG, :] / 2 + np.log(_AMPLITUDE_OVER_RMS / AMPLITUDES_DEG)
    shares = np.clip(excess[..., :-1] / np.maximum(-np.diff(excess), 1e-6), 0, 1)
    interpolated = logs[..., 0] + (np.diff(logs) * shares[..., None, :]).sum(axis=-1)
    return np.where(variances[..., 0] > 0, np.exp(interpolated), 0)
