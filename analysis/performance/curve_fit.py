"""A reference curve from the ship's own logs: ISO 19030-3 5.4.2.3."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime

import numpy as np

from analysis.array_types import Array
from analysis.performance.hourly_means import Columns
from analysis.performance.periods import USUAL_EXPONENT
from analysis.ship.reference_curve import ReferenceCurve

# The limits of ISO 19030-3 5.4.2.3.
MAX_FIT_DAYS = 183
MIN_R_SQUARED = 0.8
# By judgement.
_PLAUSIBLE_EXPONENTS = (2.0, 4.8)
_MAX_EXPONENT = 20  # keeps a useless fit from overflowing
_MIN_POINTS = 6
_MIN_SPEED_RATIO = 1.1  # the highest speed over the lowest
_SPEED_RANGE_PERCENTILES = (1, 99)
_CURVE_POINTS = 6


@dataclass(frozen=True)
class CurveFit:
    """P = factor V^exponent, in kW and knots. `refusal` says why the standard would not accept it."""

    condition: str
    start: date
    end: date
    hours: float
    factor: float
    exponent: float
    r_squared: float | None
    refusal: str | None
    speeds_kn: Array
    powers_kw: Array
    weights_h: Array

    def curve(self) -> ReferenceCurve:
        """The fit over the speeds that were seen; if it was refused, a cubic through the same points."""
        low_kn, high_kn = np.percentile(self.speeds_kn, _SPEED_RANGE_PERCENTILES)
        factor, exponent = self.factor, self.exponent
        if self.refusal is not None:
            low_kn, high_kn, exponent = 0.95 * low_kn, 1.05 * high_kn, USUAL_EXPONENT
            factor = float(np.exp(np.mean(np.log(self.powers_kw / self.speeds_kn**exponent))))
        speeds_kn = np.linspace(low_kn, high_kn, _CURVE_POINTS).round(2)
        return ReferenceCurve(tuple(speeds_kn.tolist()), tuple((factor * speeds_kn**exponent).tolist()))


def fit_curve(condition: str, voyages: Sequence[Columns]) -> CurveFit | None:
    """Weighted least squares on logarithms (ISO 19030-3, formulas 3 to 5). None if there are no points."""
    points = [
        [
            means[name][means["corrected_kw"] > 0]
            for name in ("time_s", "weight_h", "speed_kn", "corrected_kw")
        ]
        for means in voyages
    ]
    if not any(len(columns[0]) for columns in points):
        return None
    time_s, weight_h, speed_kn, power_kw = (np.concatenate(column) for column in zip(*points, strict=True))
    log_speed, log_power = np.log(speed_kn), np.log(power_kw)
    centred = log_speed - np.average(log_speed, weights=weight_h)
    speed_squares = float(weight_h @ centred**2)
    exponent = (
        float(weight_h @ (centred * log_power)) / speed_squares if speed_squares > 1e-9 else USUAL_EXPONENT
    )
    exponent = float(np.clip(exponent, -_MAX_EXPONENT, _MAX_EXPONENT))
    factor = float(np.exp(np.average(log_power - exponent * log_speed, weights=weight_h)))
    power_squares = float(weight_h @ (power_kw - np.average(power_kw, weights=weight_h)) ** 2)
    residual_squares = float(weight_h @ (power_kw - factor * speed_kn**exponent) ** 2)
    r_squared = 1 - residual_squares / power_squares if power_squares > 0 else None
    first, last = (datetime.fromtimestamp(each, UTC).date() for each in (time_s.min(), time_s.max()))
    refusal = _refusal(speed_kn, exponent, r_squared)
    return CurveFit(
        condition,
        first,
        last,
        float(weight_h.sum()),
        factor,
        exponent,
        r_squared,
        refusal,
        speed_kn,
        power_kw,
        weight_h,
    )


def _refusal(speed_kn: Array, exponent: float, r_squared: float | None) -> str | None:
    low_kn, high_kn = np.percentile(speed_kn, _SPEED_RANGE_PERCENTILES)
    if len(speed_kn) < _MIN_POINTS:
        return f"{len(speed_kn)} points are too few"
    if high_kn < _MIN_SPEED_RATIO * low_kn:
        return f"the speeds cover only {low_kn:.1f} to {high_kn:.1f} kn"
    if r_squared is None or r_squared <= MIN_R_SQUARED:
        return f"R2 is {r_squared or 0:.2f}, and ISO 19030-3 asks for more than {MIN_R_SQUARED}"
    if not _PLAUSIBLE_EXPONENTS[0] <= exponent <= _PLAUSIBLE_EXPONENTS[1]:
        return f"no ship's power goes with speed to the power of {exponent:.1f}"
    return None
