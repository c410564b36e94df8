"""The sentences of a safety evaluation and its advice, in plain ASCII."""

from collections.abc import Callable

from analysis.formatting import figure
from analysis.physics.angles import signed
from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.safety.advice import SafetyAdvice
from analysis.seakeeping.safety.alternatives import Alternative
from analysis.seakeeping.safety.heaving_to import BROADEST_DEG, FINEST_DEG
from analysis.seakeeping.safety.results import Assessment, reason_labels
from analysis.seakeeping.sea import Sea
from analysis.units import KNOT_MS

NOTHING_IS_SAFE = "No course or speed can be advised as safe."
HEAVE_TO_ANYWAY = (
    f"Heave to with the sea {FINEST_DEG} to {BROADEST_DEG} deg on the bow. She may not keep steerage way."
)
_DETUNE = "A change of GM would take her out of time with the waves."


def true_course(course_deg: float) -> str:
    return f"{round(course_deg) % 360:03}"


def turn_from_north(course_deg: float) -> str:
    """For a ship that is taken to head north, because her seas were given off the bow."""
    turn_deg = round(float(signed(course_deg)))
    return f"{abs(turn_deg)} deg to {'starboard' if turn_deg > 0 else 'port'}" if turn_deg else "this course"


def sea_in_words(sea: Sea) -> str:
    parts = []
    for name, waves in (("sea", sea.wind_sea), ("swell", sea.swell)):
        if waves:
            bearing = "?" if waves.from_deg is None else true_course(waves.from_deg)
            period = figure(waves.period_s, 0).replace("-", "?")
            parts.append(f"{name} {figure(waves.height_m, 1)} m {period} s from {bearing}")
    wind_ms = sea.wind_speed_ms
    return ", ".join([*parts, "no wind given" if wind_ms is None else f"wind {wind_ms / KNOT_MS:.0f} kn"])


def stability_in_words(model: SeakeepingModel) -> str:
    timed = f", roll {model.roll_period_s:.1f} s" * model.is_roll_timed
    return f"GM {model.gm_m:.2f} m{' (estimated)' * model.gm_estimated}{timed}"


def rolling_in_words(judged: Assessment) -> str:
    return (
        f"Worst roll {judged.roll_rms_deg:.1f} deg rms, {judged.bridge_lateral_rms_g:.2f} g on the bridge. "
        f"Parametric index {judged.parametric_index:.2f} (limit 1)."
    )


def outcome(alternative: Alternative) -> str:
    return (
        f"{alternative.verdict} ({reason_labels(alternative.reasons)})"
        if alternative.reasons
        else alternative.verdict
    )


def cautions(alternative: Alternative) -> list[str]:
    """Warnings to read before following this advice."""
    lines = []
    if alternative.is_opened:
        lines += ["The sea is opened, or way kept on, against parametric roll.", _DETUNE]
    elif alternative.kind == "heave_to" and any(
        reason.kind == "parametric_roll" for reason in alternative.reasons
    ):
        lines += ["Hove to, she can roll parametrically.", _DETUNE]
    if alternative.turns_through_beam:
        danger = " and passes through more danger" * alternative.turns_through_worse
        lines.append(f"The turn has the sea abeam{danger}: time it for a lull.")
    elif alternative.turns_through_worse:
        lines.append("The turn passes through more danger: time it for a lull.")
    return lines


def advice_sentences(advice: SafetyAdvice, course: Callable[[float], str] = true_course) -> list[str]:
    """As plain lines, with each caution indented."""
    lines = advice_with_cautions(advice, course)
    return [
        each for sentence, warnings in lines for each in (sentence, *(f"  {warning}" for warning in warnings))
    ]


def advice_with_cautions(
    advice: SafetyAdvice, course: Callable[[float], str] = true_course
) -> list[tuple[str, list[str]]]:
    lines: list[tuple[str, list[str]]] = [(NOTHING_IS_SAFE, [])] if advice.nothing_is_safe else []
    for number, alternative in enumerate(advice.alternatives):
        where = course(alternative.course_deg)
        if alternative.kind == "heave_to":
            action = (
                f"{'Or heave' if number else 'Heave'} to: {where}, engine set for {alternative.speed_kn:g} kn"
            )
            action += f" to make {alternative.attained_speed_kn:.0f}"
        else:
            action = f"{'Or' if number else 'Try'} {where} at {alternative.speed_kn:g} kn"
        lines.append((f"{action}: {outcome(alternative)}.", cautions(alternative)))
    if advice.heave_to_anyway:
        lines.append((HEAVE_TO_ANYWAY, []))
    return lines


def assessment_lines(model: SeakeepingModel, judged: Assessment) -> list[str]:
    """The verdict, its reasons, the speed loss and the six factors."""
    lines = [f"{judged.verdict.upper()}: {judged.summary}."]
    lines += [judged.ispi_note] if judged.ispi_note else []
    lines += [f"{each.level.capitalize()}: {each.message}" for each in judged.reasons]
    lines += [f"Note: {each.message}" for each in judged.warnings if each.level == "note"]
    lines.append(f"{model.condition.name}, {stability_in_words(model)}.")
    if judged.speed_loss_kn is not None:
        speed = f"{judged.attained_speed_kn:.1f} kn (loss {judged.speed_loss_kn:z.1f})"
        engine = f"{judged.rpm:.0f} rpm (drop {judged.rpm_drop:z.1f}), {judged.power_kw:.0f} kW"
        lines.append(f"At constant {model.engine_mode}: {speed}, {engine}, {judged.fuel_kg_h:.0f} kg/h.")
    if (linear_kn := judged.linear_speed_loss_kn) is not None:
        lines.append(
            f"Nakamura-Naito, linear: loss {linear_kn:z.1f} kn, drop {judged.linear_rpm_drop:z.1f} rpm."
        )
    lines += [rolling_in_words(judged)] if judged.factors else []
    lines += [f"{'Factor':21}  Of limit  Relative    Rms  Peak limit"] * bool(judged.factors)
    lines += [
        f"{each.label:21}{each.dangerousness:10.2f}{each.relative_dangerousness:10.2f}"
        f"{each.rms:7.2f}{each.limit:12.1f}  {each.unit}"
        for each in judged.factors
    ]
    return lines
