"""Speed against power for a clean hull in calm water."""

from dataclasses import dataclass

import numpy as np

from analysis.ship.model import Condition
from analysis.units import Array, Values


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
    knots, heights = np.log(known).astype(log.dtype), np.log(wanted).astype(log.dtype)
    slopes = np.diff(heights) / np.diff(knots)
    piece = np.searchsorted(knots[1:-1], log)
    return np.asarray(np.exp((heights[:-1] - slopes * knots[:-1])[piece] + slopes[piece] * log))
