"""The reference curve slid along the speed axis to fit a voyage: P = B (V - V0)^A."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array, Values
from analysis.ship.reference_curve import ReferenceCurve

_FEWEST_POINTS = 3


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
    """B and A are the reference's own; V0 gives the least square error in power. None without points.

    R² and MAPE are both taken against the measured power.
    """
    sound = np.isfinite(speed_kn) & np.isfinite(power_kw) & (speed_kn > 0) & (power_kw > 0)
    speed_kn, power_kw = speed_kn[sound].astype(float), power_kw[sound].astype(float)
    if len(speed_kn) < _FEWEST_POINTS:
        return None
    factor, exponent = _power_law(reference, float(np.median(power_kw)))
    shift_kn = float(np.median(speed_kn - (power_kw / factor) ** (1 / exponent)))
    for _ in range(30):  # Gauss-Newton
        along_kn = np.maximum(speed_kn - shift_kn, 1e-6)
        fitted_kw = factor * along_kn**exponent
        slope = exponent * fitted_kw / along_kn
        step_kn = float(slope @ (fitted_kw - power_kw) / (slope @ slope))
        if abs(step_kn) < 1e-5:
            break
        shift_kn += step_kn
    errors_kw, spread = fitted_kw - power_kw, float(np.var(power_kw))
    r_squared = 1 - float(np.mean(errors_kw**2)) / spread if spread > 1e-6 else None
    mape_pct = float(100 * np.mean(np.abs(errors_kw) / power_kw))
    return ShiftedFit(factor, exponent, shift_kn, r_squared, mape_pct, len(speed_kn))


def _power_law(reference: ReferenceCurve, usual_kw: float) -> tuple[float, float]:
    """Exact at the usual power, so that a curve that is no power law does not read as a shift."""
    low_kn, usual_kn, high_kn = reference.speed_kn(usual_kw * np.array([1 / 1.3, 1, 1.3]))
    exponent = float(2 * np.log(1.3) / np.log(high_kn / low_kn))
    return usual_kw / float(usual_kn) ** exponent, exponent
