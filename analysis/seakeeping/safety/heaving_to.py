"""Riding out a sea with it on the bow, and just enough way to steer."""

from dataclasses import replace

import numpy as np

from analysis.physics.angles import compass, fold
from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.safety.alternatives import Alternative, cheapest, engine_settings_kn, picked, steers
from analysis.seakeeping.sea import Sea

FINEST_DEG, BROADEST_DEG = 20, 40  # the sea's angle on the bow
_OPENED_DEG = 60  # at most, against parametric roll
_ANGLES_DEG = np.array([side * angle for angle in range(FINEST_DEG, _OPENED_DEG + 1, 10) for side in (1, -1)])
_MOST_WAY = 0.5  # of the top speed, through the water
_TOP_SPEED_AS_SHARE = 0.3  # speed is put on only where it takes more than this off her roll


def heave_to(model: SeakeepingModel, sea: Sea, course_deg: float) -> Alternative | None:
    """None if the sea's direction is unknown, or if she has steerage way on no such heading.

    Where heaving to can start parametric roll, she may open the sea and keep speed on for its damping.
    """
    if sea.from_deg is None:
        return None
    courses_deg = compass(np.round(sea.from_deg) + _ANGLES_DEG)
    tried = model.sweep(sea, courses_deg[:, None], engine_settings_kn(model))
    able = steers(tried) & ~tried.bars_advice & np.isfinite(tried.ispi)
    slowest = able & (able.cumsum(axis=1) == 1)
    usual = slowest & (np.abs(_ANGLES_DEG) <= BROADEST_DEG)[:, None]
    if not usual.any():
        return None
    cost = (
        100 * tried.roll_level
        + 50 * (tried.heavy_rolling >= 1).any(axis=-1)
        + 20 * tried.riding_level
        + np.fmin(np.where(tried.roll_level > 0, tried.roll_share, tried.share), 10)
        + _TOP_SPEED_AS_SHARE * tried.speed_kn / model.top_speed_kn
        + 1e-5 * fold(courses_deg - course_deg)[:, None]
    )
    at = cheapest(cost, usual)
    found = picked(model, tried, at, "heave_to")
    if all(reason.kind != "parametric_roll" for reason in found.reasons):
        return found
    has_way_on = able & (tried.speed_kn - tried.speed_loss_kn <= _MOST_WAY * model.top_speed_kn)
    opened = cheapest(cost, slowest | has_way_on)
    return replace(picked(model, tried, opened, "heave_to"), is_opened=opened != at)
