"""Results in an officer's words. The screens, the commands and the reports all use these."""

from collections import Counter
from collections.abc import Sequence

from analysis.formatting import counted, duration, moment, signed, with_interval
from analysis.performance.results import DayResult, VoyageResult
from analysis.performance.verdict import FINE, suspect_of
from analysis.reports import hull_sentences
from analysis.workspace.record.changes import Change, RecordState

# The data is too weak, and a look would add nothing.
_UNTOLD_VERDICTS = ("unclear", "baseline", "too little data")
_CALM_VERDICTS = (FINE, "weather", *_UNTOLD_VERDICTS)
_UNCLEAR_VERDICTS = ("no result", "hull or weather")
_LONGEST_PORT = 20


def needs_a_look(voyage: VoyageResult) -> bool:
    return voyage.verdict not in _CALM_VERDICTS or to_check(voyage) is not None


def to_check(voyage: VoyageResult) -> str | None:
    """What is in doubt on a voyage whose result stands: a sensor that was set aside, or the voyage itself."""
    if not voyage.is_sound:
        return None
    warnings = [each for each in voyage.findings if each.level == "warning"]
    unlike = "unlike the rest" if any(each.kind == "unlike_history" for each in warnings) else None
    return next(filter(None, map(suspect_of, warnings)), unlike)


def look_at(voyage: VoyageResult) -> str:
    """What there is to check, or else the verdict."""
    return to_check(voyage) or voyage.verdict


def triage(voyages: Sequence[VoyageResult], record: RecordState) -> str:
    """A voyage that is marked reviewed needs no look; a flagged one does."""
    reasons = Counter(filter(None, (reason_to_look(voyage, record) for voyage in voyages)))
    untold = sum(each.verdict in _UNTOLD_VERDICTS and record.status(each) == "open" for each in voyages)
    rest = f"; {untold} cannot be told." if untold else "."
    if not reasons:
        return (
            f"{counted(len(voyages), 'voyage')}; "
            f"{'no fault is shown' if untold else 'none needs a look'}{rest}"
        )
    total, listed = reasons.total(), ", ".join(f"{count} {reason}" for reason, count in reasons.most_common())
    return f"{total} of {counted(len(voyages), 'voyage')} need{'s' * (total == 1)} a look: {listed}{rest}"


def reason_to_look(voyage: VoyageResult, record: RecordState) -> str | None:
    status = record.status(voyage)
    if status != "open":
        return status if status == "flagged" else None
    if not needs_a_look(voyage):
        return None
    if to_check(voyage):
        return "suspect data"
    if voyage.verdict.startswith("fouling"):
        return "fouling"
    return "unclear" if voyage.verdict in _UNCLEAR_VERDICTS else "suspect data"


def hull_speed(voyage: VoyageResult | DayResult) -> str:
    return with_interval(voyage.performance_value_pct, voyage.uncertainty_pct)


def outcome(voyage: VoyageResult) -> str:
    if voyage.performance_value_pct is None:
        return "no result"
    what = "change" if voyage.own_baseline else "hull"
    return f"{what} {hull_speed(voyage)}{'' if voyage.is_sound else ', in doubt'}"


def ports(voyage: VoyageResult) -> str:
    """Empty where the logs name neither."""
    names = [(port or "?")[:_LONGEST_PORT] for port in (voyage.from_port, voyage.to_port)]
    return " to ".join(names) if voyage.from_port or voyage.to_port else ""


def speed_made(voyage: VoyageResult) -> str:
    if voyage.speed_kn is None or voyage.speed_loss_kn is None:
        return f"{voyage.id} has no result by {voyage.method}."
    calm_kn = voyage.speed_kn + voyage.speed_loss_kn.total
    against = "her baseline" if voyage.own_baseline else "a clean hull"
    return f"{voyage.id} made {voyage.speed_kn:.1f} kn where {against} in calm water makes {calm_kn:.1f}:"


def speed_lost(voyage: VoyageResult) -> str:
    """Whatever was not corrected, and any sensor in doubt, is named with the hull that it hides in."""
    loss = voyage.speed_loss_kn
    if loss is None:
        return ""
    causes = loss.by_cause
    hidden = [cause for cause in ("waves", "wind") if causes[cause] is None] + ["sensor"] * (
        not voyage.is_usable
    )
    slight = [each.cause for each in loss.further if not round(each.kn or 0, 1)]
    parts = {" + ".join(["hull", *hidden]): loss.hull} | {
        cause: kn for cause, kn in causes.items() if kn is not None and (cause not in slight)
    }
    return "   ".join(f"{cause} {signed(-kn)}" for cause, kn in parts.items()) + " kn"


def cost(voyage: VoyageResult) -> str:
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
    variant = f", measured as ISO 19030-{voyage.variant}" if voyage.variant and voyage.rows_used else ""
    used = f"{voyage.rows_used:,} of {counted(voyage.rows, 'row')}"
    return f"By {voyage.method}{variant}, from {used} ({duration(voyage.hours_used)})."


def history(voyage: VoyageResult) -> str:
    """What the verdict rests on."""
    if voyage.fouling is None or voyage.verdict == "baseline":
        return ""
    return f"Hull then: {hull_sentences.fouling(voyage.fouling, voyage.own_baseline)}."


def remark(change: Change) -> str:
    """A mark or a note, with who and when."""
    what = change.details.get("text") or change.details["status"]
    return f"{change.user}, {moment(change.made_at)}: {what}"


def remarks(voyage: VoyageResult, record: RecordState) -> list[str]:
    """The mark, then the notes, newest first."""
    return [remark(change) for change in (record.mark(voyage), *reversed(record.notes(voyage))) if change]
