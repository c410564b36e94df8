"""What waves, wind and fouling cost in speed, revolutions and power."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.interpolation import locate
from analysis.seakeeping.propulsion.balance import balance, nakamura_naito
from analysis.seakeeping.propulsion.calm_water import CalmWater
from analysis.ship.safety_limits import EngineMode
from analysis.units import KNOT_MS

_MIN_SPEED_MS = 1e-3  # avoids a division by zero
_SLOPE_STEPS = np.array([0.99, 1, 1.01])  # times the speed: a central difference for the slope of resistance


@dataclass(frozen=True)
class PropulsionResponse:
    """Speed loss, rpm and power, with one value for each case. NaN where the ship cannot keep headway.

    The `linear` fields are by Nakamura and Naito. The others are from the full balance of thrust and torque.
    """

    speed_loss_kn: Array
    rpm_drop: Array
    linear_speed_loss_kn: Array
    linear_rpm_drop: Array
    rpm: Array
    power_kw: Array


def speed_loss(
    calm: CalmWater, mode: EngineMode, ordered_ms: Array, grid_ms: Array, weather_n: Array
) -> PropulsionResponse:
    """Solve the speed loss of each case. The engine is set to give the ordered speed with a clean hull.

    `weather_n` is the resistance that waves and wind add, as [case, speed of `grid_ms`].
    """
    drive, speed_ms = calm.drive, np.maximum(ordered_ms, _MIN_SPEED_MS)
    row_start = np.arange(len(speed_ms))[:, None] * len(grid_ms)

    def resistance_n(trial_ms: Array) -> Array:
        below, share = locate(trial_ms, grid_ms)
        slower_n, faster_n = weather_n.take(row_start + below), weather_n.take(row_start + below + 1)
        return np.asarray(calm.resistance_n(trial_ms, fouled=True) + slower_n + (faster_n - slower_n) * share)

    clean_n = calm.resistance_n(speed_ms, fouled=False)
    advance = drive.advance_for_resistance(speed_ms, clean_n)
    slower_n, total_n, faster_n = resistance_n(speed_ms[:, None] * _SLOPE_STEPS).T
    slope = np.maximum(faster_n - slower_n, 0) / (speed_ms * (_SLOPE_STEPS[2] - _SLOPE_STEPS[0]))
    linear_ms, linear_hz = nakamura_naito(drive, mode, speed_ms, advance, total_n - clean_n, slope)
    revolutions_hz, balanced_advance = balance(drive, mode, speed_ms, advance, resistance_n)
    # A linear loss that is larger than the ordered speed has no meaning.
    linear = np.where(np.abs(linear_ms) < speed_ms, [-linear_ms / KNOT_MS, -60 * linear_hz], np.nan)
    results = [
        (speed_ms - drive.speed_ms(revolutions_hz, balanced_advance)) / KNOT_MS,
        60 * (drive.revolutions_hz(speed_ms, advance) - revolutions_hz),
        *linear,
        60 * revolutions_hz,
        drive.power_w(revolutions_hz, balanced_advance) / 1000,
    ]
    # The balance is good to about a thousandth of a knot; adding 0 turns -0 into 0.
    return PropulsionResponse(*np.where(ordered_ms > 0, np.round(results, 3) + 0, 0))
