"""The sentences of a passage. Times are UTC."""

from statistics import fmean

from analysis.formatting import in_hours, when, where
from analysis.passage.changes import LEAST_SPEED_KN, MOST_TURN_DEG
from analysis.passage.replay import Replay
from analysis.passage.results import (
    CROSSES_LAND,
    DangerousStretch,
    Passage,
    PassageAdvice,
    PassageStep,
    worst_of,
)
from analysis.reports import safety_sentences
from analysis.seakeeping.safety.criteria import LOW_GM
from analysis.seakeeping.safety.results import reason_labels

_IN_HEADLINE = {  # warnings that must be read with the verdict
    CROSSES_LAND: "The route crosses land.",
    "unread_file": "A weather file could not be read.",
    "blank_wave_height": "The forecast lacks some wave heights.",
}
_RESTORE_GM = "No course or speed is safe: restore her GM."


def cause(step: PassageStep) -> str:
    """Why this step is not safe."""
    return reason_labels(step.reasons) + ("" if step.ispi is None else f"; ISPI {step.ispi:.2f}")


def caveats(passage: Passage) -> list[str]:
    """What must be read with any verdict on this route and forecast."""
    kinds = {finding.kind for finding in passage.findings}
    return [text for kind, text in _IN_HEADLINE.items() if kind in kinds]


def headline(passage: Passage) -> str:
    """The verdict, and what to do first."""
    kinds, added = {finding.kind for finding in passage.findings}, caveats(passage)
    if passage.verdict in ("caution", "danger") and kinds & {"no_wave_direction", "wave_direction_from_wind"}:
        added.append("Where no wave direction is given, the worst is taken.")
    return " ".join([_verdict_in_words(passage), *added])


def _verdict_in_words(passage: Passage) -> str:
    steps, unknown = passage.steps, in_hours(passage.unknown_h)
    gap = f"; {unknown} more cannot be judged" if passage.unknown_h else ""
    if stretches := passage.stretches:
        hours = sum(step.verdict == "danger" for step in steps)
        parts = f" in {len(stretches)} stretches" if len(stretches) > 1 else ""
        worst = max(stretches, key=lambda stretch: stretch.share_of_limit or 0)
        why = "at worst " * (len(stretches) > 1) + cause(worst.worst_step)
        first = f"Danger for {hours} h{parts} from {when(stretches[0].start)} UTC ({why})"
        return f"{first}{gap}. {_first_action(passage)}"
    if cautions := [step for step in steps if step.verdict == "caution"]:
        why = cause(worst_of(cautions))
        return f"Caution for {len(cautions)} h from {when(cautions[0].time)} UTC ({why}){gap}."
    heights_m = [step.wave_height_m for step in steps if step.wave_height_m is not None]
    if not heights_m:
        return "Safety unknown: the forecast gives no waves anywhere on this passage."
    seas = f"in seas to {max(heights_m):.1f} m"
    if passage.verdict == "unknown":
        return f"Safety unknown for {unknown} with no wave forecast; no danger elsewhere, {seas}."
    delay_h = passage.delay_h or 0
    arrival = f"{in_hours(abs(delay_h))} {'later' if delay_h > 0 else 'sooner'} than in calm water"
    return f"Safe throughout, {seas}, arriving {arrival if abs(delay_h) >= 0.05 else 'on time'}."


def _first_action(passage: Passage) -> str:
    """The first thing to do and its time, and what all the advice comes to."""
    stretches, planned_kn = passage.stretches, passage.speed_kn
    advice = [stretch.advice for stretch in stretches if stretch.advice]
    if any(finding.kind == LOW_GM for finding in passage.findings):
        return _RESTORE_GM
    if not advice:
        return "No change of speed or course clears it: sail later or by another route."
    action = _capital(_action(advice[0], planned_kn))
    if not all(stretch.cleared for stretch in stretches):
        return f"{action}, but no change is known to clear every stretch."
    costs_h = [each.cost_h for each in advice if each.cost_h is not None]
    result = _result(
        any(each.past_forecast for each in advice),
        any(stretch.caution_remains for stretch in stretches),
        sum(costs_h) if len(costs_h) == len(advice) else None,
    )
    if len(advice) > 1:
        return f"{action}, and follow the later advice: that {result}."
    others = _other_options(stretches[0]) if len(stretches) == 1 else []
    return f"{action}: that {result}." + "".join(
        f" Or {_action(each, planned_kn)}: that {_result_of(each)}."
        for each in others
        if not each.past_forecast
    )


def _other_options(found: DangerousStretch) -> list[PassageAdvice]:
    return [each for each in (found.by_course, found.by_speed) if each and each != found.advice]


def _action(advice: PassageAdvice, planned_kn: float) -> str:
    changes = []
    if advice.speed_kn != planned_kn:
        changes.append(f"{'slow' if advice.speed_kn < planned_kn else 'speed up'} to {advice.speed_kn:g} kn")
    if advice.course_deg is not None:
        changes.append(f"alter to {safety_sentences.true_course(advice.course_deg)}°")
    return f"{' and '.join(changes)} by {when(advice.start)} UTC"


def _result_of(advice: PassageAdvice) -> str:
    return _result(advice.past_forecast, advice.caution_remains, advice.cost_h)


def _result(past_forecast: bool, caution_remains: bool, cost_h: float | None) -> str:
    effect = "reduces it to caution" if caution_remains else "clears it"
    effect = "only puts it beyond the forecast" if past_forecast else effect
    if cost_h is None:
        return effect
    if abs(cost_h) < 0.05:
        return f"{effect} at no cost"
    return f"{effect} and {'costs' if cost_h > 0 else 'saves'} {in_hours(abs(cost_h))}"


def option_lines(advice: PassageAdvice, planned_kn: float) -> list[str]:
    """The order, how it ends, and what it does."""
    action, turn_deg = _action(advice, planned_kn), advice.course_change_deg
    until = f"Resume {planned_kn:g} kn at {when(advice.end)}."
    if advice.turn and advice.rejoin:
        action += f" ({abs(turn_deg):g}° to {'starboard' if turn_deg > 0 else 'port'})"
        resume = f" at {planned_kn:g} kn" * (advice.speed_kn != planned_kn)
        until = (
            f"Hold it to {where(*advice.turn)}, then steer{resume} for the route at {where(*advice.rejoin)}."
        )
    return [f"{_capital(action)}.", until, f"That {_result_of(advice)}."]


def no_change_of(what: str) -> str:
    return f"No change of {what} alone will do."


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]


def remedy(stretch: DangerousStretch, planned_kn: float) -> str:
    """What to do about one dangerous stretch."""
    if stretch.is_unstable:
        return _RESTORE_GM
    if stretch.avoided_by_earlier_advice and not stretch.cleared:
        return "After the advice before this she gets here beyond the forecast: not known to be cleared."
    if not stretch.cleared:
        return _nothing_clears(stretch)
    if stretch.advice is None:
        return f"The advice before this {_result(False, stretch.caution_remains, None)} too."
    options = [
        " ".join(option_lines(each, planned_kn)) for each in (stretch.advice, *_other_options(stretch))
    ]
    lacking = [
        f" {no_change_of(what)}"
        for what, found in (("speed", stretch.by_speed), ("course", stretch.by_course))
        if not found
    ]
    return " Or: ".join(options) + "".join(lacking)


def _nothing_clears(stretch: DangerousStretch) -> str:
    tried = f"from {LEAST_SPEED_KN} kn to full speed or within {MOST_TURN_DEG}° of the course"
    text = f"Nothing clears it, {tried}: sail later or by another route."
    if way := stretch.heave_to:
        hove_to = (
            f"on {safety_sentences.true_course(way.course_deg)}° with the engine set for {way.speed_kn:g} kn"
        )
        result = safety_sentences.outcome(way)
        text = f"{text} If she is caught in the worst of it, heave to {hove_to}: {result}."
        return " ".join([text, *safety_sentences.cautions(way)])
    return text + f" If she is caught in it: {safety_sentences.HEAVE_TO_ANYWAY}" * stretch.is_rough


def replay_headline(replay: Replay) -> str:
    predicted_kn = fmean(hour.predicted_speed_loss_kn for hour in replay.hours)
    actual_kn = fmean(hour.actual_speed_loss_kn for hour in replay.hours)
    rpm = "" if replay.rpm_drop_difference is None else f", and {replay.rpm_drop_difference:+.1f} rpm"
    return (
        f"Over {len(replay.hours)} {'reports' if replay.is_daily else 'h'} the predicted speed loss averages "
        f"{predicted_kn:.2f} kn and the actual {actual_kn:.2f}: "
        f"a difference of {replay.speed_loss_difference_kn:+.2f} kn{rpm}."
    )
