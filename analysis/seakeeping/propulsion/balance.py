"""The speed and revolutions at which thrust and torque balance again, once resistance is added."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import pi

import numpy as np

from analysis.array_types import Array
from analysis.physics.propeller import OpenWater
from analysis.ship.safety_limits import EngineMode
from analysis.units import SEA_DENSITY_KG_M3

# Revolutions n are proportional to KQ ** -exponent, to keep n, power (n^3 KQ) or torque (n^2 KQ) constant.
_LOAD_EXPONENT: dict[EngineMode, float] = {"rpm": 0, "power": 1 / 3, "torque": 1 / 2}
# The two grids of the search for the advance ratio J. Their sizes are by judgement.
# On the coarse grid, 0 stands for J = 0, 1 for the J of calm water, and 2 for the J of zero thrust.
_COARSE = np.append(np.linspace(0, 1, 15), np.linspace(1, 2, 7)[1:])
_FINE = np.linspace(0, 1, 13)  # divides one step of the coarse grid


@dataclass(frozen=True)
class Drive:
    """A propeller behind a hull. In its methods, `advance` is the advance ratio J."""

    propeller: OpenWater
    diameter_m: float
    wake_fraction: float
    thrust_deduction: float
    rotative_efficiency: float = 1.0
    density_kg_m3: float = SEA_DENSITY_KG_M3

    def revolutions_hz(self, speed_ms: Array, advance: Array) -> Array:
        return speed_ms * (1 - self.wake_fraction) / (advance * self.diameter_m)

    def speed_ms(self, revolutions_hz: Array, advance: Array) -> Array:
        return revolutions_hz * advance * (self.diameter_m / (1 - self.wake_fraction))

    def net_thrust_n(self, revolutions_hz: Array, advance: Array) -> Array:
        scale = (1 - self.thrust_deduction) * self.density_kg_m3 * self.diameter_m**4
        return scale * revolutions_hz**2 * self.propeller.kt(advance)

    def power_w(self, revolutions_hz: Array, advance: Array) -> Array:
        scale = 2 * pi * self.density_kg_m3 * self.diameter_m**5 / self.rotative_efficiency
        return scale * revolutions_hz**3 * self.propeller.kq(advance)

    def advance_for_resistance(self, speed_ms: Array, resistance_n: Array) -> Array:
        advance, thrusts_n, _ = self._at_unit_speed
        return np.asarray(np.interp(resistance_n / speed_ms**2, thrusts_n, advance))

    def advance_for_power(self, speed_ms: Array, power_w: Array) -> Array:
        advance, _, powers_w = self._at_unit_speed
        return np.asarray(np.interp(power_w / speed_ms**3, powers_w, advance))

    @cached_property
    def _at_unit_speed(self) -> tuple[Array, Array, Array]:
        """Advance ratios in falling order, with the net thrust (N) and power (W) of each at 1 m/s."""
        advance = np.linspace(1, 0.01, 800) * self.propeller.max_advance
        hz = self.revolutions_hz(np.ones(1), advance)
        return advance, self.net_thrust_n(hz, advance), self.power_w(hz, advance)


def nakamura_naito(
    drive: Drive, mode: EngineMode, speed_ms: Array, advance: Array, added_n: Array, slope_n_s_m: Array
) -> tuple[Array, Array]:
    """The change of speed (m/s) and of revolutions (1/s) by Nakamura and Naito; negative for a loss.

    These are eqs. 7 and 8 of Kim, Lee and Lee. They are linear, so they understate a large loss: by 2 to 5 %
    if the added resistance is a fifth of that in calm water, and by 12 to 34 % if the two are equal.
    `advance` is J in calm water. `slope_n_s_m` is the derivative of the total resistance over speed.
    """
    n, diameter_m, inflow = drive.revolutions_hz(speed_ms, advance), drive.diameter_m, 1 - drive.wake_fraction
    kt, kq = drive.propeller.kt(advance), drive.propeller.kq(advance)
    kt_slope, kq_slope = drive.propeller.slopes(advance)
    thrust_by_inflow = drive.density_kg_m3 * n * diameter_m**3 * kt_slope
    thrust_by_n = drive.density_kg_m3 * n * diameter_m**4 * (2 * kt - advance * kt_slope)
    # The paper's P_QU / (E - P_QN), where the engine's slope E is infinite, -Q/n or 0.
    exponent = _LOAD_EXPONENT[mode]
    n_by_inflow = -exponent * kq_slope / (diameter_m * (kq - exponent * advance * kq_slope))
    thrust_slope = (1 - drive.thrust_deduction) * inflow * (thrust_by_inflow + thrust_by_n * n_by_inflow)
    speed_change_ms = added_n / (thrust_slope - slope_n_s_m)
    return speed_change_ms, inflow * n_by_inflow * speed_change_ms


def balance(
    drive: Drive, mode: EngineMode, speed_ms: Array, advance: Array, resistance_n: Callable[[Array], Array]
) -> tuple[Array, Array]:
    """The revolutions (1/s) and advance ratio at which thrust equals resistance, by a grid search.

    If several speeds balance, the highest is taken. The result is NaN where the ship cannot keep headway.
    `speed_ms` and `advance` are those of calm water. `resistance_n` gives the total resistance at speeds
    [case, trial].
    """
    calm_hz, calm_kq = drive.revolutions_hz(speed_ms, advance)[:, None], drive.propeller.kq(advance)[:, None]
    cases = np.arange(len(speed_ms))

    def revolutions_hz(trial: Array) -> Array:
        return np.asarray(calm_hz * (calm_kq / drive.propeller.kq(trial)) ** _LOAD_EXPONENT[mode])

    def bracket(trials: Array) -> tuple[Array, ...]:
        """The two trials between which thrust falls below resistance, and the excess thrust at each."""
        n = revolutions_hz(trials)
        excess_n = drive.net_thrust_n(n, trials) - resistance_n(drive.speed_ms(n, trials))
        last = np.where(excess_n[:, :-1] > 0, np.arange(trials.shape[1] - 1), 0).max(axis=1)
        return trials[cases, last], trials[cases, last + 1], excess_n[cases, last], excess_n[cases, last + 1]

    beyond = np.maximum(_COARSE - 1, 0)
    low, high, *_ = bracket(advance[:, None] * (_COARSE - 2 * beyond) + drive.propeller.max_advance * beyond)
    low, high, excess_low_n, excess_high_n = bracket(low[:, None] + (high - low)[:, None] * _FINE)
    share = excess_low_n / np.maximum(excess_low_n - np.minimum(excess_high_n, 0), 1e-30)
    balanced = np.where(excess_low_n > 0, low + (high - low) * share, np.nan)
    return np.where(np.isnan(balanced), np.nan, revolutions_hz(balanced[:, None])[:, 0]), balanced
