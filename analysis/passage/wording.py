"""The sentences of a passage, in plain ASCII. Times are UTC."""

from collections.abc import Sequence
from datetime import datetime

from analysis.passage.advice import LEAST_SPEED_KN, MOST_TURN_DEG, Outcome
from analysis.passage.results import Advice, Passage, Step
from analysis.seakeeping.sea import is_storm, is_too_low

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def when(time: datetime) -> str:
    return f"{time.day:02} {_MONTHS[time.month - 1]} {time:%H:%M}"


def dated(time: datetime) -> str:
    return f"{time.day:02} {_MONTHS[time.month - 1]} {time:%Y %H:%M}"


def where(lat: float, lon: float) -> str:
    """To the minute, as 34-10N 129-30E."""
    north, east = divmod(round(abs(lat) * 60), 60), divmod(round(abs(lon) * 60), 60)
    return f"{north[0]:02}-{north[1]:02}{'NS'[lat < 0]} {east[0]:03}-{east[1]:02}{'EW'[lon < 0]}"


def duration(hours: float) -> str:
    return f"{hours:.1f} h" if hours < 9.95 and round(hours, 1) % 1 else f"{hours:.0f} h"


def spoken(name: str) -> str:
    return name.replace("_", " ")


def worst_of(steps: Sequence[Step]) -> Step:
    rank = ("safe", "unknown", "caution", "danger")
    return max(steps, key=lambda step: (rank.index(step.verdict), step.ispi or 0))


def doubts(step: Step) -> list[str]:
    """The kinds of what keeps a step from being safe, other than her motions."""
    height_m, wind_ms = step.wave_height_m, step.wind_speed_ms or 0
    too_low = height_m is not None and bool(is_too_low(height_m, wind_ms))
    return [*step.warnings, *["storm_wind"] * bool(is_storm(wind_ms)), *["sea_too_low"] * too_low]


def cause(steps: Sequence[Step]) -> str:
    """Why these steps are not safe."""
    worst = worst_of(steps)
    causes = ["no headway"] if any(step.sog_kn == 0 for step in steps) else []
    if worst.verdict == "caution":
        causes += dict.fromkeys(spoken(kind) for step in steps for kind in doubts(step))
    if worst.governing and worst.ispi and (worst.ispi >= 0.7 or not causes):
        alone = worst.verdict == "danger" and worst.ispi < 1 and worst.sog_kn > 0
        causes.append(f"{spoken(worst.governing)}{' over its limit' * alone}, ISPI {worst.ispi:.2f}")
    return ", ".join(causes)


def headline(passage: Passage) -> str:
    steps, unknown = passage.steps, duration(passage.unknown_h)
    gap = f"; {unknown} more cannot be judged" if passage.unknown_h else ""
    if stretches := passage.stretches:
        hours = sum(step.verdict == "danger" for step in steps)
        parts = f" in {len(stretches)} stretches" if len(stretches) > 1 else ""
        worst = max(stretches, key=lambda stretch: stretch.worst_ispi or 0)
        why = "at worst " * (len(stretches) > 1) + worst.cause
        first = f"Danger for {hours} h{parts} from {when(stretches[0].start)} UTC ({why})"
        return f"{first}; {_way_out(passage)}{gap}."
    if careful := [step for step in steps if step.verdict == "caution"]:
        low_gm = any(finding.kind == "low_gm" for finding in passage.findings)
        why = "GM below IMO's minimum" if low_gm else cause(careful)
        return f"Caution for {len(careful)} h from {when(careful[0].time)} UTC ({why}){gap}."
    heights_m = [step.wave_height_m for step in steps if step.wave_height_m is not None]
    if not heights_m:
        return "Safety unknown: the forecast gives no waves anywhere on this passage."
    seas = f"in seas to {max(heights_m):.1f} m"
    if passage.verdict == "unknown":
        return f"Safety unknown for {unknown} with no wave forecast; no danger elsewhere, {seas}."
    delay_h = passage.delay_h or 0
    arrival = f"{duration(abs(delay_h))} {'later' if delay_h > 0 else 'sooner'} than in calm water"
    return f"Safe throughout, {seas}, arriving {arrival if abs(delay_h) >= 0.05 else 'on time'}."


def _way_out(passage: Passage) -> str:
    if not all(stretch.cleared for stretch in passage.stretches):
        return "no change of speed or course is known to clear " + (
            "it" if len(passage.stretches) == 1 else "them all"
        )
    advice = [stretch.advice for stretch in passage.stretches if stretch.advice]
    eased = _eased(any(stretch.caution_remains for stretch in passage.stretches))
    verb = "puts it beyond the forecast" if any(each.past_forecast for each in advice) else eased
    costs_h = [each.cost_h for each in advice if each.cost_h is not None]
    what = _in_short(advice[0], passage.speed_kn) if len(advice) == 1 else "the advice"
    return f"{what} {verb}{_cost(sum(costs_h) if len(costs_h) == len(advice) else None)}"


def _eased(caution_remains: bool) -> str:
    return "reduces it to caution" if caution_remains else "clears it"


def _in_short(advice: Advice, planned_kn: float) -> str:
    changes = [_turn(advice)] if advice.course_change_deg else []
    if advice.speed_kn != planned_kn:
        changes.append(f"{advice.speed_kn:g} kn")
    return " at ".join(changes)


def _turn(advice: Advice) -> str:
    return (
        f"{abs(advice.course_change_deg):g} deg to {'starboard' if advice.course_change_deg > 0 else 'port'}"
    )


def _cost(cost_h: float | None) -> str:
    if cost_h is None:
        return ""
    return (
        " at no cost"
        if abs(cost_h) < 0.05
        else f" and {'costs' if cost_h > 0 else 'saves'} {duration(abs(cost_h))}"
    )


def remedy(outcome: Outcome, planned_kn: float) -> str:
    if outcome.put_off and not outcome.cleared:
        return "After the advice before this she gets here beyond the forecast: not known to be cleared."
    if not outcome.cleared:
        text = f"Nothing clears it, from {LEAST_SPEED_KN} kn to full speed or within {MOST_TURN_DEG} deg"
        text += " of the course: sail later or by another route."
        if way := outcome.easiest:
            text += f" At its worst she is easiest on {way.course_deg:03.0f} at {way.speed_kn:g} kn"
            text += f" (ISPI {way.ispi:.2f})."
        return text
    eased = _eased(outcome.caution_remains)
    if (advice := outcome.advice) is None:
        return f"The advice before this {eased} too."
    slower = "slow" if advice.speed_kn < planned_kn else "speed up"
    speed = f"{slower} to {advice.speed_kn:g} kn" if advice.speed_kn != planned_kn else ""
    if advice.turn and advice.rejoin:
        steer = f"steer {advice.course_deg:03.0f} ({_turn(advice)}) to {where(*advice.turn)}"
        action = f"{speed}{' and ' * bool(speed)}{steer}, then rejoin at {where(*advice.rejoin)}"
    else:
        action = f"{speed} until {when(advice.end)}"
    if advice.past_forecast:
        result = f"That avoids the danger that is forecast{_cost(advice.cost_h)}"
        return f"At {when(advice.start)} {action}. {result}, but she then gets there beyond the forecast."
    peak = f"; ISPI then peaks at {advice.worst_ispi:.2f}" if advice.worst_ispi else ""
    return f"At {when(advice.start)} {action}. That {eased}{_cost(advice.cost_h)}{peak}."
