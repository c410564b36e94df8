"""Heaving to: waiting out heavy weather with the sea on the bow, and just enough speed to steer."""

from dataclasses import replace

import numpy as np

from analysis.physics.angles import compass, fold
from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.safety.alternatives import (
    MAX_SHARE_COST,
    Alternative,
    alternative_at,
    engine_settings_kn,
    has_steerage,
    lowest_cost_index,
)
from analysis.seakeeping.safety.criteria.rolling import PARAMETRIC_ROLL
from analysis.seakeeping.sea import Sea

# All of these are by judgement.
FINEST_DEG, BROADEST_DEG = 20, 40  # the usual range of the sea's angle off the bow
# To reduce parametric roll, the angle and the speed through the water may rise to these.
_MAX_ANGLE_DEG = 60
_MAX_SPEED = 0.5  # of the top speed
_ANGLES_DEG = np.array(
    [side * angle for angle in range(FINEST_DEG, _MAX_ANGLE_DEG + 1, 10) for side in (1, -1)]
)
# The weights of the cost that ranks the cases, the most important first.
_ROLL_LEVEL_COST, _ROLL_DANGER_COST, _LEVEL_COST = 100, 50, 20
_TOP_SPEED_COST = 0.3  # speed is added only if it reduces the share of danger by more than it costs
_TURN_COST_PER_DEG = 1e-5  # only decides between equal cases


def heave_to(model: SeakeepingModel, sea: Sea, course_deg: float) -> Alternative | None:
    """The best course and speed to heave to. None if the sea's direction is unknown or she cannot steer.

    If that would start parametric roll, a wider angle and a higher speed are tried. Speed adds damping.
    """
    if sea.from_deg is None:
        return None
    courses_deg = compass(np.round(sea.from_deg) + _ANGLES_DEG)
    tried = model.sweep(sea, courses_deg[:, None], engine_settings_kn(model))
    allowed = has_steerage(tried) & ~tried.bars_advice & np.isfinite(tried.ispi)
    slowest = allowed & (allowed.cumsum(axis=1) == 1)
    usual = slowest & (np.abs(_ANGLES_DEG) <= BROADEST_DEG)[:, None]
    if not usual.any():
        return None
    cost = (
        _ROLL_LEVEL_COST * tried.roll_level
        + _ROLL_DANGER_COST * (tried.heavy_rolling >= 1).any(axis=-1)
        + _LEVEL_COST * tried.avoidable_level
        + np.fmin(np.where(tried.roll_level > 0, tried.roll_share, tried.share), MAX_SHARE_COST)
        + _TOP_SPEED_COST * tried.speed_kn / model.top_speed_kn
        + _TURN_COST_PER_DEG * fold(courses_deg - course_deg)[:, None]
    )
    best_usual = lowest_cost_index(cost, usual)
    alternative = alternative_at(model, tried, best_usual, "heave_to")
    if all(reason.kind != PARAMETRIC_ROLL for reason in alternative.reasons):
        return alternative
    moderate_speed = allowed & (tried.speed_kn - tried.speed_loss_kn <= _MAX_SPEED * model.top_speed_kn)
    best = lowest_cost_index(cost, slowest | moderate_speed)
    return replace(alternative_at(model, tried, best, "heave_to"), is_opened=best != best_usual)
