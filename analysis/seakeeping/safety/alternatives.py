"""A course and speed that may be advised."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.safety.results import VERDICTS, Reason, Sweep, Verdict

Kind = Literal["speed", "course", "both", "heave_to"]
# These are by judgement.
STEERAGE_KN = 3.0  # through the water, after the loss: nothing slower is advised
CLEARLY_MORE = 1.05  # one risk counts as greater than another only above this ratio
MAX_SHARE_COST = 10  # a share of danger adds at most this to the cost that ranks the cases
_MIN_SETTING = 0.3  # of the top speed: about dead slow
_FAST_SHIP_KN = 20  # from this top speed, engine settings are tried every knot and not every half knot


@dataclass(frozen=True)
class Alternative:
    """An advised course and speed, with its verdict. `speed_kn` is the engine setting.

    `turn_danger_ispi` is the highest ISPI of the headings in danger that the turn passes. It is None if there
    are none.
    """

    kind: Kind
    course_deg: float
    speed_kn: float
    attained_speed_kn: float
    ispi: float
    verdict: Verdict
    reasons: tuple[Reason, ...]
    turn_danger_ispi: float | None = None
    turns_through_worse: bool = False  # the turn passes more danger than there is at either end
    turns_through_beam: bool = False
    is_opened: bool = False  # hove to at a wider angle or higher speed than usual, to reduce parametric roll


def engine_settings_kn(model: SeakeepingModel) -> Array:
    """The ordered speeds that advice may choose from."""
    top_kn = model.top_speed_kn
    step_kn = 0.5 if top_kn < _FAST_SHIP_KN else 1.0
    return np.arange(np.ceil(_MIN_SETTING * top_kn / step_kn), top_kn / step_kn + 1e-9) * step_kn


def has_steerage(tried: Sweep) -> np.ndarray:
    """Whether the ship is fast enough to steer, in each case."""
    return np.asarray(tried.speed_kn - tried.speed_loss_kn >= STEERAGE_KN)


def rolls_no_more(level: np.ndarray, heavy: Array, old_level: int, old_heavy: Array) -> np.ndarray:
    """Whether the ship rolls no worse than before. Advice must not reduce pitching by adding roll.

    The arguments are `roll_level` and `heavy_rolling` of the new cases, then of the old one.
    """
    return np.asarray((level <= old_level) & (heavy <= CLEARLY_MORE * old_heavy).all(axis=-1))


def lowest_cost_index(cost: Array, among: np.ndarray) -> tuple[int, ...]:
    """The index of the lowest cost where `among` is true. It must be true somewhere."""
    return tuple(map(int, np.unravel_index(np.where(among, cost, np.inf).argmin(), cost.shape)))


def alternative_at(model: SeakeepingModel, tried: Sweep, at: tuple[int, ...], kind: Kind) -> Alternative:
    """One case of a sweep, as an Alternative."""
    return Alternative(
        kind,
        float(tried.course_deg[at]),
        float(tried.speed_kn[at]),
        float(tried.speed_kn[at] - tried.speed_loss_kn[at]),
        float(tried.ispi[at]),
        VERDICTS[tried.level[at]],
        model.reasons(tried, at),
    )
