"""What to do in one sea: the nearest better speed, the nearest better course, both, or heaving to."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.physics.angles import compass, signed
from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.safety.alternatives import (
    CLEARLY_MORE,
    MAX_SHARE_COST,
    Alternative,
    Kind,
    alternative_at,
    engine_settings_kn,
    has_steerage,
    lowest_cost_index,
    rolls_no_more,
)
from analysis.seakeeping.safety.criteria import HEAVY_SEA_M
from analysis.seakeeping.safety.criteria.following_seas import HIGH_WAVES, SURF_RIDING
from analysis.seakeeping.safety.criteria.rolling import STABILITY_ON_CREST
from analysis.seakeeping.safety.heaving_to import heave_to
from analysis.seakeeping.safety.results import CAUTION, DANGER, SAFE, VERDICTS, Sweep
from analysis.seakeeping.sea import Sea, is_storm

_CURED_BY_SLOWING = {STABILITY_ON_CREST, SURF_RIDING.kind, HIGH_WAVES.kind}
# The rest are by judgement.
_TURNS_DEG = np.array([0, *(side * turn for turn in (5, *range(10, 180, 10)) for side in (1, -1)), 180.0])
_TURN_STEP_DEG = 5  # between the headings that are checked during a turn
_NEIGHBOUR_TURNS_DEG, _NEIGHBOUR_SPEEDS_KN = np.array([-10, 10, 0, 0]), np.array([0, 0, -1, 1])
# Cases are ranked by their level first, then by the size of the change, then by their share of danger.
_LEVEL_COST, _SHARE_COST = 10, 1e-4


@dataclass(frozen=True)
class SafetyAdvice:
    """The advised courses and speeds, the best first.

    `heave_to_anyway` is set if the ship should heave to, but no course and speed for that can be given.
    """

    alternatives: tuple[Alternative, ...] = ()
    nothing_is_safe: bool = False
    heave_to_anyway: bool = False


def advise(model: SeakeepingModel, sea: Sea, course_deg: float, speed_kn: float) -> SafetyAdvice:
    """Better courses and speeds for this case. The advice is empty if it is safe already, or unknown."""
    now = model.sweep(sea, [course_deg], speed_kn)
    if now.level[0] not in (CAUTION, DANGER):
        return SafetyAdvice()
    if np.isnan(now.ispi[0]):  # her loading is a danger, and her motions are unknown
        return SafetyAdvice(nothing_is_safe=True)
    changes = _best_changes(model, sea, now) if now.avoidable_level[0] > SAFE else []
    alternatives = [_with_turn_risks(model, sea, course_deg, speed_kn, each) for each in changes]

    height_m, is_danger = sea.height_m or 0, now.avoidable_level[0] == DANGER
    is_severe = is_danger or height_m >= HEAVY_SEA_M or is_storm(sea.wind_speed_ms or 0)
    may_heave_to = _none_is_safe(alternatives) and is_severe and height_m >= model.rough_sea_m
    if not may_heave_to:
        return SafetyAdvice(tuple(alternatives), _none_is_safe(alternatives))

    cannot_go_on = bool(is_danger or np.isnan(now.speed_loss_kn[0]))
    hove_to = heave_to(model, sea, course_deg)
    if hove_to is None:
        return SafetyAdvice(tuple(alternatives), nothing_is_safe=True, heave_to_anyway=cannot_go_on)
    hove_to = _with_turn_risks(model, sea, course_deg, speed_kn, hove_to)
    if cannot_go_on or _is_no_worse(model, sea, hove_to, now):
        alternatives = sorted([hove_to, *alternatives], key=lambda each: VERDICTS.index(each.verdict))
    return SafetyAdvice(tuple(alternatives), _none_is_safe(alternatives))


def unsafe_neighbours(
    model: SeakeepingModel, sea: Sea, course_deg: float, speed_kn: float
) -> list[Alternative]:
    """The cases ten degrees or one knot away that are not safe. A ship can easily drift into them."""
    speeds_kn = np.clip(speed_kn + _NEIGHBOUR_SPEEDS_KN, 0, max(model.top_speed_kn, speed_kn))
    tried = model.sweep(sea, compass(course_deg + _NEIGHBOUR_TURNS_DEG), speeds_kn)
    unsafe = np.flatnonzero((tried.level == CAUTION) | (tried.level == DANGER))
    return [
        alternative_at(model, tried, (int(at),), "course" if _NEIGHBOUR_TURNS_DEG[at] else "speed")
        for at in unsafe
    ]


def _none_is_safe(alternatives: list[Alternative]) -> bool:
    return all(each.verdict != "safe" for each in alternatives)


def _is_no_worse(model: SeakeepingModel, sea: Sea, alternative: Alternative, now: Sweep) -> bool:
    """Whether its verdict and roll are no worse than now. If the turn is dangerous, it must be better."""
    then = model.sweep(sea, [alternative.course_deg], alternative.speed_kn)
    worst_allowed = now.avoidable_level[0] - 1 if alternative.turns_through_worse else now.avoidable_level[0]
    return bool(then.avoidable_level[0] <= worst_allowed and _rolls_no_more(then, now)[0])


def _rolls_no_more(then: Sweep, now: Sweep) -> np.ndarray:
    return rolls_no_more(then.roll_level, then.heavy_rolling, now.roll_level[0], now.heavy_rolling[0])


def _best_changes(model: SeakeepingModel, sea: Sea, now: Sweep) -> list[Alternative]:
    """The smallest change of speed, of course, and of both, that reaches the best level for its kind.

    Each has a better level than the present case. A change of both is offered only if it is better than
    either alone.
    """
    speed_kn = float(now.speed_kn[0])
    speeds_kn = np.append(speed_kn, engine_settings_kn(model))
    tried = model.sweep(sea, compass(now.course_deg[0] + _TURNS_DEG)[:, None], speeds_kn)
    must_slow = any(each.kind in _CURED_BY_SLOWING for each in model.reasons(now, 0))
    allowed = (
        has_steerage(tried)
        & ~tried.bars_advice
        & (tried.avoidable_level < now.avoidable_level[0])
        & _rolls_no_more(tried, now)
    )
    if must_slow or (sea.height_m or 0) >= HEAVY_SEA_M:
        # Do not speed up, except as much as is needed to steer.
        steerage_kn = np.where(has_steerage(tried), speeds_kn, np.inf).min(axis=1, keepdims=True)
        allowed &= speeds_kn <= np.maximum(speed_kn, steerage_kn)
    turns, same_speed = (_TURNS_DEG != 0)[:, None], speeds_kn == speed_kn
    # A turn of 180 degrees counts as much as a change from top speed to stop.
    change = np.abs(_TURNS_DEG)[:, None] / 180 + np.abs(speeds_kn - speed_kn) / model.top_speed_kn
    cost = _LEVEL_COST * tried.avoidable_level + change + _SHARE_COST * np.fmin(tried.share, MAX_SHARE_COST)
    kinds: dict[Kind, np.ndarray] = {
        "speed": ~turns & ~same_speed,
        "course": turns & same_speed,
        "both": turns & ~same_speed,
    }
    best: dict[Kind, tuple[int, ...]] = {}
    for kind, among in kinds.items():
        if not (allowed & among).any():
            continue
        at = lowest_cost_index(cost, allowed & among)
        if kind != "both" or all(
            tried.avoidable_level[at] < tried.avoidable_level[each] for each in best.values()
        ):
            best[kind] = at

    def order(kind: Kind) -> tuple[int, bool, float]:
        return tried.avoidable_level[best[kind]], must_slow and kind != "speed", change[best[kind]]

    return [alternative_at(model, tried, best[kind], kind) for kind in sorted(best, key=order)]


def _with_turn_risks(
    model: SeakeepingModel, sea: Sea, course_deg: float, speed_kn: float, alternative: Alternative
) -> Alternative:
    """Add the risks of the shorter turn to the new course, checked at both the old and the new speed."""
    turn_deg = float(signed(alternative.course_deg - course_deg))
    if not turn_deg:
        return alternative
    headings_deg = course_deg + np.append(
        np.arange(0, turn_deg, np.sign(turn_deg) * _TURN_STEP_DEG), turn_deg
    )
    passed = model.sweep(sea, compass(headings_deg)[:, None], [speed_kn, alternative.speed_kn])
    in_danger = passed.avoidable_level[1:-1] == DANGER
    worse = passed.share[1:-1] > CLEARLY_MORE * max(passed.share[0, 0], passed.share[-1, 1])
    return replace(
        alternative,
        turn_danger_ispi=float(passed.ispi[1:-1][in_danger].max()) if in_danger.any() else None,
        turns_through_worse=bool((in_danger & worse).any()),
        turns_through_beam=bool(passed.is_beam_on[1:-1].any()),
    )
