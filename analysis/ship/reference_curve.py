"""Speed against power for a clean hull in calm water."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analysis.array_types import Array, Values
from analysis.ship.model import Condition

_FAR = 100.0  # on the log scale


@dataclass(frozen=True)
class ReferenceCurve:
    """Straight between its points on log scales, so a power law is exact. The end pieces run on."""

    speeds_kn: tuple[float, ...]
    powers_kw: tuple[float, ...]

    @classmethod
    def of(cls, condition: Condition) -> "ReferenceCurve | None":
        return cls(condition.speed_kn, condition.power_kw) if condition.speed_kn else None

    def power_kw(self, speed_kn: Values) -> Array:
        """NaN at or below zero speed."""
        return _along(speed_kn, self.speeds_kn, self.powers_kw)

    def speed_kn(self, power_kw: Values) -> Array:
        """NaN at or below zero power."""
        return _along(power_kw, self.powers_kw, self.speeds_kn)


def _along(value: Values, known: tuple[float, ...], wanted: tuple[float, ...]) -> Array:
    log = np.log(np.where(np.greater(value, 0), value, np.nan))
    return np.asarray(np.exp(np.interp(log, *_logarithms(known, wanted)).astype(log.dtype, copy=False)))


@lru_cache(maxsize=2048)
def _logarithms(known: tuple[float, ...], wanted: tuple[float, ...]) -> tuple[Array, Array]:
    """With a point far beyond each end, since np.interp does not extrapolate."""
    knots, heights = np.log([known[0], *known, known[-1]]), np.log([wanted[0], *wanted, wanted[-1]])
    for end, inner, last, side in ((0, 2, 1, -_FAR), (-1, -3, -2, _FAR)):
        heights[end] += side * (heights[last] - heights[inner]) / (knots[last] - knots[inner])
        knots[end] += side
    return knots, heights
