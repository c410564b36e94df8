"""A voyage's results as sentences for an officer. The screens, the commands and the reports use them."""

from collections import Counter
from collections.abc import Sequence
from enum import StrEnum

from analysis.formatting import counted, duration, moment, signed, with_interval
from analysis.performance.results import DayResult, VoyageResult, VoyageVerdict
from analysis.performance.sensors.kinds import suspected_instrument
from analysis.reports import hull_sentences
from analysis.workspace.record.changes import Change, RecordState

# The data is too weak for a conclusion, and checking the voyage would not help.
_INCONCLUSIVE_VERDICTS = (VoyageVerdict.UNCLEAR, VoyageVerdict.BASELINE, VoyageVerdict.TOO_LITTLE_DATA)
_NO_ACTION_VERDICTS = (VoyageVerdict.OK, VoyageVerdict.WEATHER, *_INCONCLUSIVE_VERDICTS)
_FOULING_VERDICTS = (VoyageVerdict.FOULING, VoyageVerdict.MAYBE_FOULING)
_UNEXPLAINED_VERDICTS = (VoyageVerdict.NO_RESULT, VoyageVerdict.HULL_OR_WEATHER)
_MAX_PORT_LENGTH = 20


class LookReason(StrEnum):
    """Why a voyage needs a look, most urgent first."""

    FLAGGED = "flagged"
    SUSPECT_DATA = "suspect data"
    FOULING = "fouling"
    UNCLEAR = "unclear"


def needs_a_look(voyage: VoyageResult) -> bool:
    return voyage.verdict not in _NO_ACTION_VERDICTS or to_check(voyage) is not None


def to_check(voyage: VoyageResult) -> str | None:
    """What to check on a voyage whose result is sound: a sensor that was not used, or an unusual value."""
    if not voyage.is_sound:
        return None
    warnings = [each for each in voyage.findings if each.level == "warning"]
    for warning in warnings:
        if instrument := suspected_instrument(warning):
            return instrument
    return "unlike the rest" if any(each.kind == "unlike_history" for each in warnings) else None


def look_at(voyage: VoyageResult) -> str:
    """What there is to check, or else the verdict."""
    return to_check(voyage) or voyage.verdict


def triage(voyages: Sequence[VoyageResult], record: RecordState) -> str:
    """One sentence that counts the voyages that need a look, by reason."""
    reasons = Counter(filter(None, (reason_to_look(voyage, record) for voyage in voyages)))
    inconclusive = sum(
        each.verdict in _INCONCLUSIVE_VERDICTS and record.status(each) == "open" for each in voyages
    )
    ending = f"; {inconclusive} cannot be told." if inconclusive else "."
    all_voyages = counted(len(voyages), "voyage")
    if not reasons:
        return f"{all_voyages}; {'no fault is shown' if inconclusive else 'none needs a look'}{ending}"
    verb = "needs" if reasons.total() == 1 else "need"
    listed = ", ".join(f"{count} {reason}" for reason, count in reasons.most_common())
    return f"{reasons.total()} of {all_voyages} {verb} a look: {listed}{ending}"


def reason_to_look(voyage: VoyageResult, record: RecordState) -> LookReason | None:
    """None if the voyage needs no look. A flagged voyage always needs one, and a reviewed one never."""
    status = record.status(voyage)
    if status != "open":
        return LookReason.FLAGGED if status == "flagged" else None
    if not needs_a_look(voyage):
        return None
    if to_check(voyage):
        return LookReason.SUSPECT_DATA
    if voyage.verdict in _FOULING_VERDICTS:
        return LookReason.FOULING
    return LookReason.UNCLEAR if voyage.verdict in _UNEXPLAINED_VERDICTS else LookReason.SUSPECT_DATA


def hull_speed(voyage: VoyageResult | DayResult) -> str:
    return with_interval(voyage.performance_value_pct, voyage.uncertainty_pct)


def outcome(voyage: VoyageResult) -> str:
    if voyage.performance_value_pct is None:
        return "no result"
    what = "change" if voyage.own_baseline else "hull"
    return f"{what} {hull_speed(voyage)}{'' if voyage.is_sound else ', in doubt'}"


def ports(voyage: VoyageResult) -> str:
    """The ports of departure and arrival. Empty if the logs name neither."""
    names = [(port or "?")[:_MAX_PORT_LENGTH] for port in (voyage.from_port, voyage.to_port)]
    return " to ".join(names) if voyage.from_port or voyage.to_port else ""


def speed_made(voyage: VoyageResult) -> str:
    if voyage.speed_kn is None or voyage.speed_loss_kn is None:
        return f"{voyage.id} has no result by {voyage.method}."
    calm_kn = voyage.speed_kn + voyage.speed_loss_kn.total
    against = "her baseline" if voyage.own_baseline else "a clean hull"
    return f"{voyage.id} made {voyage.speed_kn:.1f} kn where {against} in calm water makes {calm_kn:.1f}:"


def verdict(voyage: VoyageResult) -> str:
    return f"Verdict: {voyage.verdict}." + (f" To check: {doubt}." if (doubt := to_check(voyage)) else "")


def speed_lost(voyage: VoyageResult) -> str:
    losses = "   ".join(f"{cause} {signed(-kn)}" for cause, kn in losses_kn(voyage).items())
    return losses and f"{losses} kn"


def losses_kn(voyage: VoyageResult) -> dict[str, float]:
    """The knots lost to each cause. A cause that was not corrected is named with the hull: "hull + waves"."""
    loss = voyage.speed_loss_kn
    if loss is None:
        return {}
    causes = loss.by_cause
    in_hull_figure = ["hull", *(cause for cause in ("waves", "wind") if causes[cause] is None)]
    if not voyage.is_usable:
        in_hull_figure.append("sensor")
    too_small = [each.cause for each in loss.further if not round(each.kn or 0, 1)]
    parts = {" + ".join(in_hull_figure): loss.hull}
    return parts | {cause: kn for cause, kn in causes.items() if kn is not None and cause not in too_small}


def cost(voyage: VoyageResult) -> str:
    """The extra power and fuel that the hull takes, or why its value is in doubt."""
    if voyage.extra_power_pct is None:
        return ""
    if not voyage.is_sound:
        why = "from too little data" if voyage.is_usable else "but a sensor is in doubt"
        return f"Hull speed reads {hull_speed(voyage)}, {why}."
    return (
        f"Hull speed {hull_speed(voyage)}: {signed(voyage.extra_power_pct, 0)} % power "
        f"({signed(voyage.extra_power_kw, 0)} kW), {signed(voyage.extra_fuel_t_day)} t fuel a day."
    )


def basis(voyage: VoyageResult) -> str:
    """The method and the amount of data behind the result."""
    variant = f", measured as ISO 19030-{voyage.variant}" if voyage.variant and voyage.rows_used else ""
    used = f"{voyage.rows_used:,} of {counted(voyage.rows, 'row')}"
    return f"By {voyage.method}{variant}, from {used} ({duration(voyage.hours_used)})."


def history(voyage: VoyageResult) -> str:
    """The hull's fouling at the time of the voyage, which is what sets the verdict."""
    if voyage.fouling is None or voyage.verdict == VoyageVerdict.BASELINE:
        return ""
    return f"Hull then: {hull_sentences.fouling(voyage.fouling, voyage.own_baseline)}."


def remark(change: Change) -> str:
    """A mark or a note, with who and when."""
    what = change.details.get("text") or change.details["status"]
    return f"{change.user}, {moment(change.made_at)}: {what}"


def remarks(voyage: VoyageResult, record: RecordState) -> list[str]:
    """The mark, then the notes, newest first."""
    return [remark(change) for change in (record.mark(voyage), *reversed(record.notes(voyage))) if change]
