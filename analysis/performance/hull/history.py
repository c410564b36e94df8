"""Fits the hull's history through all voyages, by Bayesian linear regression.

    measured = hull(t) + wander(t) - effects x their errors + noise

The hull has a level, a fouling rate that may change at a step, a random walk, and steps. The wander is
autocorrelated noise: what seasons, trades and sensors add for some weeks. Values are in points.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.performance.group_values import GroupValues
from analysis.performance.hull.regression import Regression
from analysis.performance.hull.steps import likeliest_step, recorded_steps
from analysis.performance.results import ShipEvent
from analysis.units import DAY_S, YEAR_S

# All of these are by judgement. The priors are normal, in points.
_LEVEL_SD = 50.0  # so wide that the data alone sets the level
_RATE, _RATE_SD = -1.5, 3.0  # points a year
_RATE_CHANGE_SD, _DOCKING_STEP_SD = 1.5, 4  # at a docking; a step with a smaller sd changes the rate less
# The prior sd of one year's random walk and of the wander, as multiples of a usual voyage's error.
_WALK, _WANDER = 0.8, 0.3
_WANDER_CORRELATION_S = 45 * DAY_S
_WANDER_ERROR_SHARE = 0.5  # of its variance; the rest is taken as slime that comes and goes
_SHORT_RUN_POINT_HOURS = 15.0  # divided by a run's hours, this is its extra error
_KNOT_SPACING_S, _MAX_KNOTS = 20 * DAY_S, 70  # the walk and the wander are linear between knots in time
_FIRST_ROUNDS, _LATER_ROUNDS = 8, 3
# A step is added at the first odds, and kept only at the second. The first are low, because a step that is
# missed makes the random walk look large, which then hides other steps.
_TRIED_ODDS, _KEPT_ODDS = 0.15, 2.0
_MAX_STEPS_A_YEAR = 2

# The kinds of column. Each kind but the first has a prior variance that is learnt.
_FIXED, _RATES, _WALKS, _WANDERS = range(4)


@dataclass(frozen=True)
class _Block:
    """Columns of the design matrix, with the normal prior of their coefficients."""

    columns: Array
    prior: Array | float
    prior_sd: Array | float
    kind: int = _FIXED


class HistoryFit:
    """The fitted history.

    `points.effects` says how each shared error moves each point. `error_root` is a square root of those
    errors' prior covariance. Their fitted values are `errors`, with `error_covariance`.
    """

    def __init__(self, points: GroupValues, error_root: Array, events: Sequence[ShipEvent]) -> None:
        self.points = points = points[np.argsort(points.time_s, kind="stable")]
        self._error_root = error_root
        first_s, last_s = points.first_s.min(), points.last_s.max()
        count = min(int((last_s - first_s) / _KNOT_SPACING_S) + 2, _MAX_KNOTS)
        self._knots_s = np.linspace(first_s, max(last_s, first_s + DAY_S), count)
        self._usual_error = float(
            np.average(np.hypot(points.random_error, points.voyage_error), weights=points.hours)
        )
        self._regression = Regression(
            points.value, _noise_variances(points), points.input_error**2, _WANDERS + 1
        )
        self.steps = recorded_steps(events, points)
        self._solve(_FIRST_ROUNDS)
        self._find_steps(int(_MAX_STEPS_A_YEAR * (last_s - first_s) / YEAR_S) + 2)
        self.steps.sort(key=lambda step: step.time_s)
        self._solve(_LATER_ROUNDS)
        count = error_root.shape[1]
        error_columns = slice(len(self._solution.mean) - count, None)
        self.errors = error_root @ self._solution.mean[error_columns]
        self.error_covariance = (
            error_root @ self._solution.covariance[error_columns, error_columns] @ error_root.T
        )

    def design_rows(self, time_s: Array, with_steps: bool = True) -> Array:
        """The hull's row of the design matrix at each time. `estimate` also takes sums of such rows."""
        blocks = self._hull_blocks(time_s)
        return np.hstack([blocks[0].columns * with_steps, *(each.columns for each in blocks[1:])])

    def estimate(self, rows: Array) -> tuple[Array, Array]:
        """The hull's value for each design row, and its standard error."""
        hull_columns = slice(rows.shape[1])
        variance = np.sum(rows @ self._solution.covariance[hull_columns, hull_columns] * rows, axis=1)
        return rows @ self._solution.mean[hull_columns], np.sqrt(np.maximum(variance, 0))

    def step_sizes(self) -> tuple[Array, Array]:
        return self.estimate(np.eye(len(self.steps)))

    def residual(self, groups: GroupValues) -> Array:
        """How far these values, with the learnt errors taken off, lie from the hull."""
        return groups.value + groups.effects @ self.errors - self.estimate(self.design_rows(groups.time_s))[0]

    @property
    def wander(self) -> float:
        """The standard deviation of the wander, in points."""
        return float(np.sqrt(self._regression.block_scales[_WANDERS]) * _WANDER * self._usual_error)

    def noise(self, groups: GroupValues) -> Array:
        """The standard error of these values around the hull, scaled to the ship's own scatter."""
        wander = _WANDER_ERROR_SHARE * self.wander**2
        return np.asarray(
            np.sqrt(_noise_variances(groups) @ self._regression.noise_scales + groups.input_error**2 + wander)
        )

    def _find_steps(self, max_count: int) -> None:
        """Adds likely steps one by one, then removes the weakest until all that remain are likely."""
        for _ in range(max_count):
            found = likeliest_step(self.points, self._columns, self._solution, self.steps)
            if found is None or found[1] < np.log(_TRIED_ODDS):
                break
            self.steps.append(found[0])
            self._solve(_LATER_ROUNDS)
        while True:
            odds = {
                step: step.log_odds(size, error)
                for step, size, error in zip(self.steps, *self.step_sizes(), strict=True)
                if step.event is None
            }
            if not odds:
                break
            weakest = min(odds, key=odds.__getitem__)
            if odds[weakest] >= np.log(_KEPT_ODDS):
                break
            self.steps.remove(weakest)
            self._solve(_LATER_ROUNDS)

    def _hull_blocks(self, time_s: Array) -> list[_Block]:
        """The columns for the steps, the level, the rate, the rate's changes and the walk, in this order."""
        time_s, knots_s = time_s[:, None], self._knots_s
        steps_s = np.array([step.time_s for step in self.steps])
        prior, prior_sd = (
            np.array([getattr(step, name) for step in self.steps]) for name in ("prior", "prior_sd")
        )
        spacing_s = knots_s[1] - knots_s[0]
        walked = np.clip((time_s - knots_s[:-1]) / spacing_s, 0, 1)
        return [
            _Block((time_s > steps_s).astype(float), prior, prior_sd),
            _Block(np.ones_like(time_s), float(np.median(self.points.value)), _LEVEL_SD),
            _Block((time_s - knots_s[0]) / YEAR_S, _RATE, _RATE_SD, _RATES),
            _Block(
                np.maximum(time_s - steps_s, 0) / YEAR_S, 0.0, _RATE_CHANGE_SD * prior_sd / _DOCKING_STEP_SD
            ),
            _Block(walked, 0.0, _WALK * self._usual_error * np.sqrt(spacing_s / YEAR_S), _WALKS),
        ]

    def _solve(self, rounds: int) -> None:
        time_s, knots_s = self.points.time_s, self._knots_s
        interpolation = np.maximum(0, 1 - np.abs(time_s[:, None] - knots_s) / (knots_s[1] - knots_s[0]))
        correlation_root = np.linalg.cholesky(
            np.exp(-np.abs(knots_s[:, None] - knots_s) / _WANDER_CORRELATION_S)
        )
        blocks = [
            *self._hull_blocks(time_s),
            _Block(interpolation @ correlation_root, 0.0, _WANDER * self._usual_error, _WANDERS),
            _Block(-self.points.effects @ self._error_root, 0.0, 1.0),
        ]
        prior, prior_sd, kind = (
            np.concatenate([np.broadcast_to(getattr(each, name), each.columns.shape[1]) for each in blocks])
            for name in ("prior", "prior_sd", "kind")
        )
        self._columns = np.hstack([each.columns for each in blocks])
        self._solution = self._regression.solve(self._columns, prior, prior_sd, kind, rounds)


def _noise_variances(groups: GroupValues) -> Array:
    """[group, kind of noise]: random and per-voyage variances, for a logger and for daily reports.

    The last column is for short runs, which are mostly pilotage and acceleration.
    """
    kinds = groups.is_daily, 1 - groups.is_daily
    errors = [kind * error for kind in kinds for error in (groups.random_error, groups.voyage_error)]
    return np.stack([*errors, _SHORT_RUN_POINT_HOURS / np.maximum(groups.hours, 1)], axis=1) ** 2
