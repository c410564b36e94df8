"""What to do in one sea: the nearest better speed, the nearest better course, both, or heaving to."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from analysis.physics.angles import compass, signed
from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.safety.alternatives import (
    CLEARLY_MORE,
    Alternative,
    Kind,
    cheapest,
    engine_settings_kn,
    picked,
    rolls_no_more,
    steers,
)
from analysis.seakeeping.safety.criteria import HEAVY_SEA_M
from analysis.seakeeping.safety.heaving_to import heave_to
from analysis.seakeeping.safety.results import CAUTION, DANGER, SAFE, VERDICTS, Sweep
from analysis.seakeeping.sea import Sea, is_storm

_TURNS_DEG = np.array([0, *(side * turn for turn in (5, *range(10, 180, 10)) for side in (1, -1)), 180.0])
_CURED_BY_SLOWING = {"stability_on_crest", "surf_riding", "high_waves"}


@dataclass(frozen=True)
class SafetyAdvice:
    """The best first. `heave_to_anyway` where she should, but no heading and speed can be given for it."""

    alternatives: tuple[Alternative, ...] = ()
    nothing_is_safe: bool = False
    heave_to_anyway: bool = False


def advise(model: SeakeepingModel, sea: Sea, course_deg: float, speed_kn: float) -> SafetyAdvice:
    """Empty for a case that is safe already, or unknown."""
    now = model.sweep(sea, [course_deg], speed_kn)
    if now.level[0] not in (CAUTION, DANGER):
        return SafetyAdvice()
    if np.isnan(now.ispi[0]):
        return SafetyAdvice(nothing_is_safe=True)
    with_its_turn = partial(_with_its_turn, model, sea, course_deg, speed_kn)
    found = list(map(with_its_turn, _changes(model, sea, now))) if now.riding_level[0] > SAFE else []
    height_m, is_danger = sea.height_m or 0, now.riding_level[0] == DANGER
    is_grave = is_danger or height_m >= HEAVY_SEA_M or is_storm(sea.wind_speed_ms or 0)
    if not (_none_is_safe(found) and is_grave and height_m >= model.rough_sea_m):
        return SafetyAdvice(tuple(found), _none_is_safe(found))
    cannot_go_on = bool(is_danger or np.isnan(now.speed_loss_kn[0]))
    if (hove_to := heave_to(model, sea, course_deg)) is None:
        return SafetyAdvice(tuple(found), nothing_is_safe=True, heave_to_anyway=cannot_go_on)
    hove_to = with_its_turn(hove_to)
    if cannot_go_on or _loses_nothing(hove_to, model.sweep(sea, [hove_to.course_deg], hove_to.speed_kn), now):
        found = sorted([hove_to, *found], key=lambda each: VERDICTS.index(each.verdict))
    return SafetyAdvice(tuple(found), _none_is_safe(found))


def unsafe_neighbours(
    model: SeakeepingModel, sea: Sea, course_deg: float, speed_kn: float
) -> list[Alternative]:
    """Of the cases ten degrees or a knot away, which she may stray into, those that are not safe."""
    speeds_kn = np.clip(speed_kn + np.array([0, 0, -1, 1]), 0, max(model.top_speed_kn, speed_kn))
    tried = model.sweep(sea, compass(course_deg + np.array([-10, 10, 0, 0])), speeds_kn)
    unsafe = np.flatnonzero((tried.level == CAUTION) | (tried.level == DANGER))
    return [picked(model, tried, (int(at),), "course" if at < 2 else "speed") for at in unsafe]


def _none_is_safe(ways: list[Alternative]) -> bool:
    return all(way.verdict != "safe" for way in ways)


def _loses_nothing(way: Alternative, then: Sweep, now: Sweep) -> bool:
    """A turn through danger is worth it only for a better level."""
    return bool(
        then.riding_level[0] + way.turns_through_worse <= now.riding_level[0] and _rolls_no_more(then, now)[0]
    )


def _rolls_no_more(then: Sweep, now: Sweep) -> np.ndarray:
    return rolls_no_more(then.roll_level, then.heavy_rolling, now.roll_level[0], now.heavy_rolling[0])


def _changes(model: SeakeepingModel, sea: Sea, now: Sweep) -> list[Alternative]:
    """Each rides better than she does now. A change of both is offered where it beats either alone."""
    speed_kn = float(now.speed_kn[0])
    speeds_kn = np.append(speed_kn, engine_settings_kn(model))
    tried = model.sweep(sea, compass(now.course_deg[0] + _TURNS_DEG)[:, None], speeds_kn)
    must_slow = any(each.kind in _CURED_BY_SLOWING for each in model.reasons(now, 0))
    allowed = (
        steers(tried)
        & ~tried.bars_advice
        & (tried.riding_level < now.riding_level[0])
        & _rolls_no_more(tried, now)
    )
    if must_slow or (sea.height_m or 0) >= HEAVY_SEA_M:
        steerage_kn = np.where(steers(tried), speeds_kn, np.inf).min(axis=1, keepdims=True)
        allowed &= speeds_kn <= np.maximum(speed_kn, steerage_kn)
    turns, same_speed = (_TURNS_DEG != 0)[:, None], speeds_kn == speed_kn
    # Turning right round weighs as much as stopping; between equal changes the easier one wins.
    change = np.abs(_TURNS_DEG)[:, None] / 180 + np.abs(speeds_kn - speed_kn) / model.top_speed_kn
    cost = 10 * tried.riding_level + change + 1e-4 * np.fmin(tried.share, 10)
    kinds: dict[Kind, np.ndarray] = {
        "speed": ~turns & ~same_speed,
        "course": turns & same_speed,
        "both": turns & ~same_speed,
    }
    best: dict[Kind, tuple[int, ...]] = {}
    for kind, among in kinds.items():
        if not (allowed & among).any():
            continue
        at = cheapest(cost, allowed & among)
        if kind != "both" or all(tried.riding_level[at] < tried.riding_level[each] for each in best.values()):
            best[kind] = at

    def order(kind: Kind) -> tuple[int, bool, float]:
        return tried.riding_level[best[kind]], must_slow and kind != "speed", change[best[kind]]

    return [picked(model, tried, best[kind], kind) for kind in sorted(best, key=order)]


def _with_its_turn(
    model: SeakeepingModel, sea: Sea, course_deg: float, speed_kn: float, way: Alternative
) -> Alternative:
    """The shorter turn is judged every 5 degrees, at the old speed and the new."""
    turn_deg = float(signed(way.course_deg - course_deg))
    if not turn_deg:
        return way
    headings_deg = course_deg + np.append(np.arange(0, turn_deg, np.sign(turn_deg) * 5), turn_deg)
    passed = model.sweep(sea, compass(headings_deg)[:, None], [speed_kn, way.speed_kn])
    in_danger = passed.riding_level[1:-1] == DANGER
    worse = passed.share[1:-1] > CLEARLY_MORE * max(passed.share[0, 0], passed.share[-1, 1])
    return replace(
        way,
        turn_danger_ispi=float(passed.ispi[1:-1][in_danger].max()) if in_danger.any() else None,
        turns_through_worse=bool((in_danger & worse).any()),
        turns_through_beam=bool(passed.is_beam_on[1:-1].any()),
    )
