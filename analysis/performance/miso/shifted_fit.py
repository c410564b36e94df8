"""The reference curve moved along the speed axis to fit a voyage: P = B (V - V0)^A, in kW and knots.

Cho and Lee (2024), equation 12.
"""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array, Values
from analysis.ship.reference_curve import ReferenceCurve

_MIN_POINTS = 3
_MAX_STEPS, _TOLERANCE_KN = 30, 1e-5
_POWER_RANGE = 1.3  # the exponent is measured this factor below and above the usual power; by judgement


@dataclass(frozen=True)
class ShiftedFit:
    """`shift_kn` is V0, negative for a slower ship. `r_squared` is None at one constant power."""

    factor: float
    exponent: float
    shift_kn: float
    r_squared: float | None
    mape_pct: float
    points: int

    def power_kw(self, speed_kn: Values) -> Array:
        return np.asarray(self.factor * np.maximum(speed_kn - self.shift_kn, 0) ** self.exponent)


def fit_shifted_curve(speed_kn: Array, power_kw: Array, reference: ReferenceCurve) -> ShiftedFit | None:
    """Fits V0 by least squares in power, with B and A from the reference. None with too few points.

    R² and MAPE are both taken against the measured power.
    """
    sound = np.isfinite(speed_kn) & np.isfinite(power_kw) & (speed_kn > 0) & (power_kw > 0)
    speed_kn, power_kw = speed_kn[sound].astype(float), power_kw[sound].astype(float)
    if len(speed_kn) < _MIN_POINTS:
        return None
    factor, exponent = _power_law(reference, float(np.median(power_kw)))
    shift_kn = float(np.median(speed_kn - (power_kw / factor) ** (1 / exponent)))
    for _ in range(_MAX_STEPS):  # Gauss-Newton
        along_kn = np.maximum(speed_kn - shift_kn, 1e-6)
        fitted_kw = factor * along_kn**exponent
        slope = exponent * fitted_kw / along_kn
        step_kn = float(slope @ (fitted_kw - power_kw) / (slope @ slope))
        if abs(step_kn) < _TOLERANCE_KN:
            break
        shift_kn += step_kn
    errors_kw, variance = fitted_kw - power_kw, float(np.var(power_kw))
    r_squared = 1 - float(np.mean(errors_kw**2)) / variance if variance > 1e-6 else None
    mape_pct = float(100 * np.mean(np.abs(errors_kw) / power_kw))
    return ShiftedFit(factor, exponent, shift_kn, r_squared, mape_pct, len(speed_kn))


def _power_law(reference: ReferenceCurve, usual_kw: float) -> tuple[float, float]:
    """B and A of a power law that meets the reference at the usual power, so that it adds no shift."""
    low_kn, usual_kn, high_kn = reference.speed_kn(usual_kw * np.array([1 / _POWER_RANGE, 1, _POWER_RANGE]))
    exponent = float(2 * np.log(_POWER_RANGE) / np.log(high_kn / low_kn))
    return usual_kw / float(usual_kn) ** exponent, exponent
