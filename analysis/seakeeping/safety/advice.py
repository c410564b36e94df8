"""The diagram over course and speed, and the smallest change that makes a case safe."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis.physics.angles import compass
from analysis.seakeeping.safety.results import CAUTION, DANGER, VERDICTS, Sweep, Verdict
from analysis.seakeeping.sea import Sea
from analysis.seakeeping.seakeeper import Seakeeper
from analysis.units import Array

_STEERAGE = 0.3  # of the top speed: nothing slower is advised
_TURNS_DEG = np.array([side * turn for turn in (5, *range(10, 180, 10)) for side in (1, -1)] + [180.0])
_WIDE_TURNS_DEG = np.array([side * turn for turn in range(20, 180, 20) for side in (1, -1)] + [180.0])
_CASES_AT_ONCE = 40  # keeps the arrays small enough for the processor's cache


@dataclass(frozen=True)
class Alternative:
    course_deg: float
    speed_kn: float
    ispi: float
    verdict: Verdict


@dataclass(frozen=True)
class Advice:
    """Another course at the same speed, another speed on the same course, and both if neither is safe.

    Each is safe; or, for a case in danger where none of its kind is safe, merely out of danger.
    """

    course: Alternative | None = None
    speed: Alternative | None = None
    both: Alternative | None = None

    @property
    def best(self) -> Alternative | None:
        found = [each for each in (self.speed, self.course, self.both) if each]
        return min(found, key=lambda each: VERDICTS.index(each.verdict), default=None)


def diagram(
    keeper: Seakeeper, sea: Sea, courses_deg: ArrayLike | None = None, speeds_kn: ArrayLike | None = None
) -> Sweep:
    """As [course, speed]; by default every 10 degrees, and every knot that the ship can make."""
    courses = np.arange(0, 360, 10) if courses_deg is None else np.asarray(courses_deg)
    speeds = np.arange(int(keeper.top_speed_kn) + 1) if speeds_kn is None else speeds_kn
    return keeper.sweep(sea, courses[:, None], speeds)


def nearest_safe(
    keeper: Seakeeper, seas: Sequence[Sea], courses_deg: Sequence[float], speeds_kn: Sequence[float]
) -> list[Advice]:
    """One Advice a case; it is empty for a case that is safe already, or unknown."""
    now = keeper.sweep(seas, courses_deg, speeds_kn)
    advice = [Advice()] * len(seas)
    unsafe = np.flatnonzero((now.level == CAUTION) | (now.level == DANGER))
    for start in range(0, len(unsafe), _CASES_AT_ONCE):
        rows = unsafe[start : start + _CASES_AT_ONCE]
        found = _search(
            keeper, [seas[row] for row in rows], now.course_deg[rows], now.speed_kn[rows], now.level[rows]
        )
        for row, each in zip(rows, found, strict=True):
            advice[row] = each
    return advice


def _search(
    keeper: Seakeeper, seas: list[Sea], course_deg: Array, speed_kn: Array, level: np.ndarray
) -> list[Advice]:
    top_kn = keeper.top_speed_kn
    step_kn = 0.5 if top_kn < 20 else 1.0
    speeds_kn = np.arange(np.ceil(_STEERAGE * top_kn / step_kn), top_kn / step_kn + 1e-9) * step_kn

    def nearest(rows: list[int], turns_deg: Array, trial_kn: Array) -> list[Alternative | None]:
        courses_deg = compass(course_deg[rows, None] + turns_deg)
        tried = keeper.sweep([seas[row] for row in rows], courses_deg, trial_kn)
        # Turning right round weighs as much as stopping; between equal changes the lower ISPI wins.
        change = np.abs(turns_deg) / 180 + np.abs(tried.speed_kn - speed_kn[rows, None]) / top_kn
        cost = 10 * tried.level + change + 1e-4 * np.fmin(tried.ispi, 10)
        picks = [(case, cost[case].argmin()) for case in range(len(rows)) if cost.size]
        return [
            Alternative(
                float(tried.course_deg[at]),
                float(tried.speed_kn[at]),
                float(tried.ispi[at]),
                VERDICTS[tried.level[at]],
            )
            if tried.level[at] < level[rows[at[0]]]
            else None
            for at in picks
        ] or [None] * len(rows)

    every = list(range(len(seas)))
    by_course, by_speed = (
        nearest(every, _TURNS_DEG, speed_kn[:, None]),
        nearest(every, np.zeros(1), speeds_kn),
    )
    advice = [Advice(*pair) for pair in zip(by_course, by_speed, strict=True)]
    stuck = [row for row, each in enumerate(advice) if not each.best or each.best.verdict != "safe"]
    turns_deg, trial_kn = np.meshgrid(_WIDE_TURNS_DEG, speeds_kn[:: max(len(speeds_kn) // 4, 1)])
    for row, both in zip(stuck, nearest(stuck, turns_deg.ravel(), trial_kn.ravel()), strict=True):
        if both and (both.verdict == "safe" or not advice[row].best):
            advice[row] = Advice(by_course[row], by_speed[row], both)
    return advice
