"""Steps in the hull's history: those that ship.toml lists, and the search for others."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.dates import noon_s
from analysis.performance.hull.regression import Solution
from analysis.performance.measured import Measured
from analysis.performance.results import ShipEvent
from analysis.units import DAY_S, YEAR_S

# The mean and the spread of a step, in points. Listed together, the first names them all.
_RECORDED = {
    "dry_dock": (3.5, 4.0),
    "hull_cleaning": (1.5, 2.5),
    "retrofit": (0.5, 3.0),
    "propeller_polish": (0.4, 0.8),
}
_GAIN, _LOSS = (4.5, 3.0), (-4.0, 3.0)
# Steps a year that nobody listed: at any time, and in her long stays, where she is docked or lies fouling.
_AT_ANY_TIME = {_GAIN: 0.15, _LOSS: 0.05}
_IN_LONG_STAYS = {_GAIN: 0.3, _LOSS: 0.1}
LONG_STAY_S, _LONGEST_STAY_S = 7 * DAY_S, 40 * DAY_S
_NEAR_S = 45 * DAY_S  # dates this close are taken for one step
_LEAST_POINTS = 2  # on either side; a single voyage that is off may be just that


@dataclass(frozen=True)
class Step:
    """`event` is None for a step that was found. `chance` is that of a step near that time, beforehand."""

    time_s: float
    prior: float
    spread: float
    event: ShipEvent | None = None
    chance: float = 1.0
    stay_s: float = 0.0

    def log_odds(self, size: float, error: float) -> float:
        """That a step of this fitted size is real: the Savage-Dickey ratio."""
        evidence = np.log(error / self.spread) + ((size / error) ** 2 - (self.prior / self.spread) ** 2) / 2
        return float(np.log(self.chance) + evidence)


def recorded_steps(events: Sequence[ShipEvent], points: Measured) -> list[Step]:
    """Events with no voyage between them cannot be told apart, so they are one step."""
    together: dict[int, list[tuple[float, ShipEvent]]] = {}
    for event in sorted(events, key=lambda event: list(_RECORDED).index(event.kind)):
        time_s = noon_s(event.day)
        place = int(np.searchsorted(points.time_s, time_s))
        if place > 0:
            together.setdefault(place, []).append((time_s, event))
    steps = []
    for (time_s, event), *others in together.values():
        spreads = [_RECORDED[kind][1] for kind in {event.kind, *(each.kind for _, each in others)}]
        steps.append(Step(time_s, _RECORDED[event.kind][0], float(np.linalg.norm(spreads)), event))
    return steps


def likeliest_step(
    points: Measured, columns: Array, solution: Solution, steps: Sequence[Step]
) -> tuple[Step, float] | None:
    """One more step, and the logarithm of its odds against the history as it stands."""

    def from_each_on(values: Array) -> Array:
        return np.asarray(np.cumsum(values[::-1], axis=0)[::-1][1:])

    time_s, weight = points.time_s, solution.weight
    is_free = np.zeros(max(len(time_s) - 1, 0), bool)
    is_free[_LEAST_POINTS - 1 : len(time_s) - _LEAST_POINTS] = True
    for step in steps:
        place = int(np.searchsorted(time_s, step.time_s)) - 1
        reach = 0 if step.event else _LEAST_POINTS - 1
        # A polish may hide a cleaning that was done with it.
        if step.event is None or step.event.kind != "propeller_polish":
            is_free[max(place - reach, 0) : place + reach + 1] = False
    if not is_free.any():
        return None
    shared = from_each_on(columns * weight[:, None])
    information = np.maximum(from_each_on(weight) - np.sum(shared @ solution.covariance * shared, axis=1), 0)
    pull = from_each_on(weight * solution.residual)
    stay_s, middle_s = points.first_s[1:] - points.last_s[:-1], (points.first_s[1:] + points.last_s[:-1]) / 2
    # The longer stays share out the years between them. None stands for more than three.
    length = (np.clip(stay_s - LONG_STAY_S, 0, _LONGEST_STAY_S - LONG_STAY_S) / _LONGEST_STAY_S) ** 2
    stay_years = length * min((time_s[-1] - time_s[0]) / YEAR_S / max(length.sum(), 1e-9), 3)
    found = []
    for prior, spread in (_GAIN, _LOSS):
        chance = _AT_ANY_TIME[prior, spread] * np.minimum(np.diff(time_s) / YEAR_S, 2) + 1e-9
        chance += _IN_LONG_STAYS[prior, spread] * stay_years
        precision, drawn = information + spread**-2, pull + prior / spread**2
        evidence = (drawn**2 / precision - (prior / spread) ** 2 - np.log(precision * spread**2)) / 2
        odds = np.where(is_free & (drawn * prior > 0), np.log(chance) + evidence, -np.inf)
        best = int(odds.argmax())
        if np.isfinite(odds[best]):
            near = np.exp(odds[np.abs(middle_s - middle_s[best]) <= _NEAR_S] - odds[best]).sum()
            at_s = float(np.clip(middle_s[best], time_s[best] + 1, time_s[best + 1] - 1))
            step = Step(at_s, prior, spread, None, float(chance[best] * near), float(stay_s[best]))
            found.append((step, float(odds[best] + np.log(near))))
    return max(found, key=lambda pair: pair[1], default=None)
