"""A course and speed that may be advised."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.safety.results import VERDICTS, Reason, Sweep, Verdict

Kind = Literal["speed", "course", "both", "heave_to"]
STEERAGE_KN = 3.0  # through the water, after the loss: nothing slower is advised
CLEARLY_MORE = 1.05
_LEAST_ORDERED = 0.3  # of the top speed: about dead slow


@dataclass(frozen=True)
class Alternative:
    """`speed_kn` is the engine setting. `turn_danger_ispi` is the highest ISPI in danger on the way round."""

    kind: Kind
    course_deg: float
    speed_kn: float
    attained_speed_kn: float
    ispi: float
    verdict: Verdict
    reasons: tuple[Reason, ...]
    turn_danger_ispi: float | None = None
    turns_through_worse: bool = False  # through more danger than at either end of the turn
    turns_through_beam: bool = False
    is_opened: bool = False  # hove to broader or faster than is usual, against parametric roll


def engine_settings_kn(model: SeakeepingModel) -> Array:
    top_kn = model.top_speed_kn
    step_kn = 0.5 if top_kn < 20 else 1.0
    return np.arange(np.ceil(_LEAST_ORDERED * top_kn / step_kn), top_kn / step_kn + 1e-9) * step_kn


def steers(tried: Sweep) -> np.ndarray:
    return np.asarray(tried.speed_kn - tried.speed_loss_kn >= STEERAGE_KN)


def rolls_no_more(level: np.ndarray, heavy: Array, was_level: int, was_heavy: Array) -> np.ndarray:
    """Advice never trades pitching for rolling. The figures are Grades' roll_level and heavy_rolling."""
    return np.asarray((level <= was_level) & (heavy <= CLEARLY_MORE * was_heavy).all(axis=-1))


def cheapest(cost: Array, among: np.ndarray) -> tuple[int, ...]:
    """The place of the least cost among some cases of a sweep. There must be one."""
    return tuple(map(int, np.unravel_index(np.where(among, cost, np.inf).argmin(), cost.shape)))


def picked(model: SeakeepingModel, tried: Sweep, at: tuple[int, ...], kind: Kind) -> Alternative:
    return Alternative(
        kind,
        float(tried.course_deg[at]),
        float(tried.speed_kn[at]),
        float(tried.speed_kn[at] - tried.speed_loss_kn[at]),
        float(tried.ispi[at]),
        VERDICTS[tried.level[at]],
        model.reasons(tried, at),
    )
