"""Steps (change points) in the hull's history: those that ship.toml lists, and the search for others."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.dates import noon_s
from analysis.performance.group_values import GroupValues
from analysis.performance.hull.regression import Solution
from analysis.performance.results import ShipEvent
from analysis.units import DAY_S, YEAR_S

# All of these are by judgement.
# The prior mean and sd of each event's step, in points.
# Several events in one port stay make one step. It takes the kind that comes first in this list.
_RECORDED = {
    "dry_dock": (3.5, 4.0),
    "hull_cleaning": (1.5, 2.5),
    "retrofit": (0.5, 3.0),
    "propeller_polish": (0.4, 0.8),
}
_GAIN, _LOSS = (4.5, 3.0), (-4.0, 3.0)  # the same for a step that is not listed
# Unlisted steps expected in a year: at any time, and in long stays, when she may be docked or foul at anchor.
_AT_ANY_TIME = {_GAIN: 0.15, _LOSS: 0.05}
_IN_LONG_STAYS = {_GAIN: 0.3, _LOSS: 0.1}
LONG_STAY_S, _LONGEST_STAY_S = 7 * DAY_S, 40 * DAY_S
_NEAR_S = 45 * DAY_S  # dates this close are taken for one step
_MIN_POINTS = 2  # on each side of a step; a single odd voyage may be an outlier
# The chance of a step grows with the length of a gap or a long stay, but only up to this many years' worth.
_MAX_GAP_YEARS, _MAX_STAY_YEARS = 2, 3


@dataclass(frozen=True)
class HistoryStep:
    """A step in the model, with the normal prior of its size in points.

    `event` is None for a step that was detected. `probability` is the prior one of a step near this time.
    """

    time_s: float
    prior: float
    prior_sd: float
    event: ShipEvent | None = None
    probability: float = 1.0
    stay_s: float = 0.0

    def log_odds(self, size: float, error: float) -> float:
        """The log odds that a step of this fitted size is real, by the Savage-Dickey density ratio."""
        log_bayes_factor = (
            np.log(error / self.prior_sd) + ((size / error) ** 2 - (self.prior / self.prior_sd) ** 2) / 2
        )
        return float(np.log(self.probability) + log_bayes_factor)


def recorded_steps(events: Sequence[ShipEvent], points: GroupValues) -> list[HistoryStep]:
    """The steps for the listed events. Events with no voyage between them become one step."""
    together: dict[int, list[tuple[float, ShipEvent]]] = {}
    for event in sorted(events, key=lambda event: list(_RECORDED).index(event.kind)):
        time_s = noon_s(event.day)
        place = int(np.searchsorted(points.time_s, time_s))
        if place > 0:
            together.setdefault(place, []).append((time_s, event))
    steps = []
    for (time_s, event), *others in together.values():
        sds = [_RECORDED[kind][1] for kind in {event.kind, *(each.kind for _, each in others)}]
        steps.append(HistoryStep(time_s, _RECORDED[event.kind][0], float(np.linalg.norm(sds)), event))
    return steps


def likeliest_step(
    points: GroupValues, columns: Array, solution: Solution, steps: Sequence[HistoryStep]
) -> tuple[HistoryStep, float] | None:
    """The likeliest new step, and its log odds against the present history.

    Every gap between two points is tried, by the Bayes factor of adding one column to the regression.
    """

    def sum_after_each_gap(values: Array) -> Array:
        return np.asarray(np.cumsum(values[::-1], axis=0)[::-1][1:])

    time_s, weight = points.time_s, solution.weight
    is_candidate = np.zeros(max(len(time_s) - 1, 0), bool)
    is_candidate[_MIN_POINTS - 1 : len(time_s) - _MIN_POINTS] = True
    for step in steps:
        place = int(np.searchsorted(time_s, step.time_s)) - 1
        reach = 0 if step.event else _MIN_POINTS - 1
        # A polish may hide a cleaning that was done with it.
        if step.event is None or step.event.kind != "propeller_polish":
            is_candidate[max(place - reach, 0) : place + reach + 1] = False
    if not is_candidate.any():
        return None
    cross = sum_after_each_gap(columns * weight[:, None])
    information = np.maximum(
        sum_after_each_gap(weight) - np.sum(cross @ solution.covariance * cross, axis=1), 0
    )
    score = sum_after_each_gap(weight * solution.residual)
    stay_s, middle_s = points.first_s[1:] - points.last_s[:-1], (points.first_s[1:] + points.last_s[:-1]) / 2
    # The probability for all the years is divided among the long stays. Longer stays get more of it.
    length = (np.clip(stay_s - LONG_STAY_S, 0, _LONGEST_STAY_S - LONG_STAY_S) / _LONGEST_STAY_S) ** 2
    stay_years = length * min((time_s[-1] - time_s[0]) / YEAR_S / max(length.sum(), 1e-9), _MAX_STAY_YEARS)
    found = []
    for prior, prior_sd in (_GAIN, _LOSS):
        probability = (
            _AT_ANY_TIME[prior, prior_sd] * np.minimum(np.diff(time_s) / YEAR_S, _MAX_GAP_YEARS) + 1e-9
        )
        probability += _IN_LONG_STAYS[prior, prior_sd] * stay_years
        precision, posterior_score = information + prior_sd**-2, score + prior / prior_sd**2
        log_bayes_factor = (
            posterior_score**2 / precision - (prior / prior_sd) ** 2 - np.log(precision * prior_sd**2)
        ) / 2
        log_odds = np.where(
            is_candidate & (posterior_score * prior > 0), np.log(probability) + log_bayes_factor, -np.inf
        )
        best = int(log_odds.argmax())
        if np.isfinite(log_odds[best]):
            near = np.exp(log_odds[np.abs(middle_s - middle_s[best]) <= _NEAR_S] - log_odds[best]).sum()
            at_s = float(np.clip(middle_s[best], time_s[best] + 1, time_s[best + 1] - 1))
            step = HistoryStep(
                at_s, prior, prior_sd, None, float(probability[best] * near), float(stay_s[best])
            )
            found.append((step, float(log_odds[best] + np.log(near))))
    return max(found, key=lambda pair: pair[1], default=None)
