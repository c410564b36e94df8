"""Speed against power for a clean hull in calm water."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analysis.array_types import Array, Values
from analysis.ship.model import Condition

_FAR = 100.0  # how far the curve is extended beyond each end, on the log scale


@dataclass(frozen=True)
class ReferenceCurve:
    """A speed-power curve, interpolated and extrapolated linearly on log scales. A power law is exact."""

    speeds_kn: tuple[float, ...]
    powers_kw: tuple[float, ...]

    @classmethod
    def from_condition(cls, condition: Condition) -> "ReferenceCurve | None":
        return cls(condition.speed_kn, condition.power_kw) if condition.speed_kn else None

    def power_kw(self, speed_kn: Values) -> Array:
        """NaN at or below zero speed."""
        return _interpolate_log_log(speed_kn, self.speeds_kn, self.powers_kw)

    def speed_kn(self, power_kw: Values) -> Array:
        """NaN at or below zero power."""
        return _interpolate_log_log(power_kw, self.powers_kw, self.speeds_kn)


def _interpolate_log_log(value: Values, xs: tuple[float, ...], ys: tuple[float, ...]) -> Array:
    log = np.log(np.where(np.greater(value, 0), value, np.nan))
    return np.asarray(np.exp(np.interp(log, *_extended_log_points(xs, ys)).astype(log.dtype, copy=False)))


@lru_cache(maxsize=2048)
def _extended_log_points(xs: tuple[float, ...], ys: tuple[float, ...]) -> tuple[Array, Array]:
    """The logarithms of the points, with one added far beyond each end: np.interp does not extrapolate."""
    log_x, log_y = np.log([xs[0], *xs, xs[-1]]), np.log([ys[0], *ys, ys[-1]])
    for end, inner, last, side in ((0, 2, 1, -_FAR), (-1, -3, -2, _FAR)):
        log_y[end] += side * (log_y[last] - log_y[inner]) / (log_x[last] - log_x[inner])
        log_x[end] += side
    return log_x, log_y
