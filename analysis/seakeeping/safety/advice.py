"""The diagram over course and speed, and the smallest change that makes a case safe."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis.physics.angles import compass, signed
from analysis.seakeeping.safety.results import CAUTION, DANGER, VERDICTS, Sweep, Verdict
from analysis.seakeeping.sea import Sea
from analysis.seakeeping.seakeeper import Seakeeper
from analysis.units import Array

STEERAGE_KN = 3.0  # through the water, after the loss: nothing slower is advised
_LEAST_ORDERED = 0.3  # of the top speed
_WARNING_AS_ISPI = 0.3  # how much more motion is worth bearing to be rid of an IMO danger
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


def least_bad(keeper: Seakeeper, sea: Sea) -> Alternative | None:
    """How she rides out a sea best, on any course. None if she has steerage way on none."""
    tried = diagram(keeper, sea, speeds_kn=_speeds_kn(keeper))
    if not (steers := _steers(tried) & np.isfinite(tried.ispi)).any():
        return None
    cost = 1e3 * tried.level + tried.ispi + _WARNING_AS_ISPI * tried.warnings.any(axis=-1)
    course, speed = np.unravel_index(np.where(steers, cost, np.inf).argmin(), cost.shape)
    return _alternative(tried, (int(course), int(speed)))


def ways_out(keeper: Seakeeper, sea: Sea, course_deg: float, speed_kn: float) -> list[Alternative]:
    """All the advice for one case, the best first. In danger with no way out, the least bad."""
    (advice,) = nearest_safe(keeper, [sea], [course_deg], [speed_kn])
    found = [advice.best, advice.speed, advice.course, advice.both]
    now = diagram(keeper, sea, [course_deg], [speed_kn])
    if not advice.best and now.level[0, 0] == DANGER:
        easiest = least_bad(keeper, sea)
        # She may lie between the courses tried, and be easier than on any of them.
        stay = (
            _steers(now).all()
            and not now.warnings.any()
            and (not easiest or (easiest.verdict == "danger" and now.ispi[0, 0] <= easiest.ispi))
        )
        found = [_alternative(now, (0, 0)) if stay else easiest]
    return [each for each in dict.fromkeys(found) if each]


def danger_in_turn(
    keeper: Seakeeper, sea: Sea, course_deg: float, speed_kn: float, way: Alternative
) -> float | None:
    """The highest ISPI of any heading in danger on the shorter turn, at the old speed or the new."""
    turn_deg = float(signed(way.course_deg - course_deg))
    if not len(between_deg := np.sign(turn_deg) * np.arange(5, abs(turn_deg) - 1e-6, 5)):
        return None
    passed = diagram(keeper, sea, compass(course_deg + between_deg), [speed_kn, way.speed_kn])
    in_danger = passed.ispi[passed.level == DANGER]
    return float(in_danger.max()) if len(in_danger) else None


def unsafe_neighbours(keeper: Seakeeper, sea: Sea, course_deg: float, speed_kn: float) -> list[Alternative]:
    """Of the cases ten degrees or a knot away, which she may stray into, those that are not safe."""
    speeds_kn = np.clip(speed_kn + np.array([0, 0, -1, 1]), 0, max(keeper.top_speed_kn, speed_kn))
    tried = keeper.sweep(sea, compass(course_deg + np.array([[-10, 10, 0, 0]])), speeds_kn)
    unsafe = np.flatnonzero((tried.level == CAUTION) | (tried.level == DANGER))
    return [_alternative(tried, (0, int(place))) for place in unsafe]


def _speeds_kn(keeper: Seakeeper) -> Array:
    top_kn = keeper.top_speed_kn
    step_kn = 0.5 if top_kn < 20 else 1.0
    return np.asarray(
        np.arange(np.ceil(_LEAST_ORDERED * top_kn / step_kn), top_kn / step_kn + 1e-9) * step_kn
    )


def _steers(tried: Sweep) -> np.ndarray:
    return np.asarray(tried.speed_kn - tried.speed_loss_kn >= STEERAGE_KN)


def _alternative(tried: Sweep, at: tuple[int, int]) -> Alternative:
    return Alternative(
        float(tried.course_deg[at]),
        float(tried.speed_kn[at]),
        float(tried.ispi[at]),
        VERDICTS[tried.level[at]],
    )


def _search(
    keeper: Seakeeper, seas: list[Sea], course_deg: Array, speed_kn: Array, level: np.ndarray
) -> list[Advice]:
    top_kn, speeds_kn = keeper.top_speed_kn, _speeds_kn(keeper)

    def nearest(rows: list[int], turns_deg: Array, trial_kn: Array) -> list[Alternative | None]:
        courses_deg = compass(course_deg[rows, None] + turns_deg)
        tried = keeper.sweep([seas[row] for row in rows], courses_deg, trial_kn)
        # Turning right round weighs as much as stopping; between equal changes the lower ISPI wins.
        change = np.abs(turns_deg) / 180 + np.abs(tried.speed_kn - speed_kn[rows, None]) / top_kn
        reached = np.where(_steers(tried), tried.level, DANGER)
        cost = 10 * reached + change + 1e-4 * np.fmin(tried.ispi, 10)
        picks = [(case, int(cost[case].argmin())) for case in range(len(rows)) if cost.size]
        return [_alternative(tried, at) if reached[at] < level[rows[at[0]]] else None for at in picks] or [
            None
        ] * len(rows)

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
