"""Fits the hull's history through all voyages.

    measured = hull(t) + wander(t) - effects x their errors + noise

The hull has a level, a fouling rate that may change at a step, a random walk, and steps. The wander is what
seasons, trades and sensors add for some weeks and then take away. All is in points, as in Measured.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.performance.hull.regression import Regression
from analysis.performance.hull.steps import likeliest_step, recorded_steps
from analysis.performance.measured import Measured
from analysis.performance.results import ShipEvent
from analysis.units import DAY_S, YEAR_S

_LEVEL_SPREAD = 50.0
_RATE, _RATE_SPREAD, _RATE_CHANGE_SPREAD = -1.5, 3.0, 1.5  # points a year
# Before her own logs say more: the walk in a year and the wander, both over a usual voyage's error.
_WALK, _WANDER = 0.8, 0.3
_WANDER_MEMORY_S = 45 * DAY_S
_WANDER_IS_ERROR = 0.5  # of its variance; the rest is taken for slime that comes and goes
_SHORT_RUN = 15.0  # points, over the hours of the run
_KNOT_S, _MOST_KNOTS = 20 * DAY_S, 70
_GIVEN, _RATES, _WALKS, _WANDERS = range(4)  # the blocks of columns whose variance is learnt
_FIRST_ROUNDS, _LATER_ROUNDS = 8, 3
# A step is tried at these odds, since one that is missed makes the walk look large; it stays at the second.
_TRIED_ODDS, _KEPT_ODDS = 0.15, 2.0
_MOST_STEPS_A_YEAR = 2


@dataclass(frozen=True)
class _Block:
    columns: Array
    prior: Array | float
    spread: Array | float
    kind: int = _GIVEN


class History:
    """`error_root` times its transpose is the covariance of the errors
    that the points' `effects` are for; their values, as learnt here, are `errors`.
    """

    def __init__(self, points: Measured, error_root: Array, events: Sequence[ShipEvent]) -> None:
        self.points = points = points[np.argsort(points.time_s, kind="stable")]
        self._error_root = error_root
        first_s, last_s = points.first_s.min(), points.last_s.max()
        count = min(int((last_s - first_s) / _KNOT_S) + 2, _MOST_KNOTS)
        self._knots_s = np.linspace(first_s, max(last_s, first_s + DAY_S), count)
        self._usual_error = float(np.average(np.hypot(points.passing, points.steady), weights=points.hours))
        self._regression = Regression(points.value, _noises(points), points.doubt**2, _WANDERS + 1)
        self.steps = recorded_steps(events, points)
        self._solve(_FIRST_ROUNDS)
        self._find_steps(int(_MOST_STEPS_A_YEAR * (last_s - first_s) / YEAR_S) + 2)
        self.steps.sort(key=lambda step: step.time_s)
        self._solve(_LATER_ROUNDS)
        count = error_root.shape[1]
        own = slice(len(self._solution.mean) - count, None)
        self.errors = error_root @ self._solution.mean[own]
        self.error_covariance = error_root @ self._solution.covariance[own, own] @ error_root.T

    def hull(self, time_s: Array, with_steps: bool = True) -> Array:
        """A row for each time, for `estimate`. Sums and differences of rows are estimated as well."""
        blocks = self._hull_blocks(time_s)
        return np.hstack([blocks[0].columns * with_steps, *(each.columns for each in blocks[1:])])

    def estimate(self, rows: Array) -> tuple[Array, Array]:
        """The values and their standard errors."""
        own = slice(rows.shape[1])
        variance = np.sum(rows @ self._solution.covariance[own, own] * rows, axis=1)
        return rows @ self._solution.mean[own], np.sqrt(np.maximum(variance, 0))

    def step_sizes(self) -> tuple[Array, Array]:
        return self.estimate(np.eye(len(self.steps)))

    def residual(self, measured: Measured) -> Array:
        """How far these values, with the learnt errors taken off, lie from the hull."""
        return measured.value + measured.effects @ self.errors - self.estimate(self.hull(measured.time_s))[0]

    @property
    def wander(self) -> float:
        """Its standard deviation."""
        return float(np.sqrt(self._regression.block_scales[_WANDERS]) * _WANDER * self._usual_error)

    def noise(self, measured: Measured) -> Array:
        """The standard error of these values against the hull, as her own scatter has it."""
        wander = _WANDER_IS_ERROR * self.wander**2
        return np.asarray(
            np.sqrt(_noises(measured) @ self._regression.noise_scales + measured.doubt**2 + wander)
        )

    def _find_steps(self, most: int) -> None:
        for _ in range(most):
            found = likeliest_step(self.points, self._columns, self._solution, self.steps)
            if found is None or found[1] < np.log(_TRIED_ODDS):
                break
            self.steps.append(found[0])
            self._solve(_LATER_ROUNDS)
        while odds := {
            step: step.log_odds(size, error)
            for step, size, error in zip(self.steps, *self.step_sizes(), strict=True)
            if step.event is None
        }:
            weakest = min(odds, key=odds.__getitem__)
            if odds[weakest] >= np.log(_KEPT_ODDS):
                break
            self.steps.remove(weakest)
            self._solve(_LATER_ROUNDS)

    def _hull_blocks(self, time_s: Array) -> list[_Block]:
        """The steps come first."""
        time_s, knots_s = time_s[:, None], self._knots_s
        steps_s = np.array([step.time_s for step in self.steps])
        prior, spread = (
            np.array([getattr(step, name) for step in self.steps]) for name in ("prior", "spread")
        )
        spacing_s = knots_s[1] - knots_s[0]
        walked = np.clip((time_s - knots_s[:-1]) / spacing_s, 0, 1)
        return [
            _Block((time_s > steps_s).astype(float), prior, spread),
            _Block(np.ones_like(time_s), float(np.median(self.points.value)), _LEVEL_SPREAD),
            _Block((time_s - knots_s[0]) / YEAR_S, _RATE, _RATE_SPREAD, _RATES),
            _Block(np.maximum(time_s - steps_s, 0) / YEAR_S, 0.0, _RATE_CHANGE_SPREAD * spread / 4),
            _Block(walked, 0.0, _WALK * self._usual_error * np.sqrt(spacing_s / YEAR_S), _WALKS),
        ]

    def _solve(self, rounds: int) -> None:
        time_s, knots_s = self.points.time_s, self._knots_s
        between = np.maximum(0, 1 - np.abs(time_s[:, None] - knots_s) / (knots_s[1] - knots_s[0]))
        memory = np.linalg.cholesky(np.exp(-np.abs(knots_s[:, None] - knots_s) / _WANDER_MEMORY_S))
        blocks = [
            *self._hull_blocks(time_s),
            _Block(between @ memory, 0.0, _WANDER * self._usual_error, _WANDERS),
            _Block(-self.points.effects @ self._error_root, 0.0, 1.0),
        ]
        prior, spread, kind = (
            np.concatenate([np.broadcast_to(getattr(each, name), each.columns.shape[1]) for each in blocks])
            for name in ("prior", "spread", "kind")
        )
        self._columns = np.hstack([each.columns for each in blocks])
        self._solution = self._regression.solve(self._columns, prior, spread, kind, rounds)


def _noises(measured: Measured) -> Array:
    """Variances, apart for a logger and for daily reports. A short run is mostly pilotage and speeding up."""
    kinds = measured.is_daily, 1 - measured.is_daily
    errors = [kind * error for kind in kinds for error in (measured.passing, measured.steady)]
    return np.stack([*errors, _SHORT_RUN / np.maximum(measured.hours, 1)], axis=1) ** 2
