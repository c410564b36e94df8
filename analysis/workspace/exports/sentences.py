"""Results in an officer's words. The screens, the commands and the reports all use these."""

from collections import Counter
from collections.abc import Sequence

from analysis.performance.hull.results import CLEANINGS
from analysis.performance.results import DayResult, ShipReview, VoyageResult
from analysis.performance.verdict import FINE
from analysis.wording import counted, duration, moment, signed, with_interval
from analysis.workspace.record import Change, RecordState

_UNTOLD_VERDICTS = ("unclear", "baseline")  # the data is sound but too weak, and a look would add nothing
_CALM_VERDICTS = (FINE, "weather", *_UNTOLD_VERDICTS)
_UNCLEAR_VERDICTS = ("too little data", "no result", "hull or weather", "faster than before")
_MIN_STREAK = 3


def needs_a_look(voyage: VoyageResult) -> bool:
    return voyage.verdict not in _CALM_VERDICTS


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
    causes = {"waves": loss.waves, "wind": loss.wind, "water": loss.water, "current": loss.current}
    hidden = [cause for cause in ("waves", "wind") if causes[cause] is None] + ["sensor"] * (
        not voyage.is_sound
    )
    parts = {" + ".join(["hull", *hidden]): loss.hull} | {
        cause: kn for cause, kn in causes.items() if kn is not None
    }
    return "   ".join(f"{cause} {signed(-kn)}" for cause, kn in parts.items()) + " kn"


def cost(voyage: VoyageResult) -> str:
    if voyage.extra_power_pct is None:
        return ""
    if not voyage.is_sound:
        return f"Hull speed reads {hull_speed(voyage)}, but a sensor is in doubt."
    return (
        f"Hull speed {hull_speed(voyage)}: {signed(voyage.extra_power_pct, 0)} % power "
        f"({signed(voyage.extra_power_kw, 0)} kW), {signed(voyage.extra_fuel_t_day)} t fuel a day."
    )


def basis(voyage: VoyageResult) -> str:
    variant = f", measured as ISO 19030-{voyage.variant}" if voyage.variant and voyage.rows_used else ""
    used = f"{voyage.rows_used:,} of {counted(voyage.rows, 'row')}"
    return f"By {voyage.method}{variant}, from {used} ({duration(voyage.hours_used)})."


def history(review: ShipReview, voyage: VoyageResult) -> str:
    cleanings = [
        event.day for event in review.events if event.kind in CLEANINGS and event.day <= voyage.start.date()
    ]
    values = [
        each.performance_value_pct or 0.0
        for each in review.voyages
        if each.is_sound and each.start <= voyage.start and each.condition == voyage.condition
    ]
    streak = 0
    while voyage.is_sound and streak + 1 < len(values) and values[-1 - streak] < values[-2 - streak]:
        streak += 1
    said = [f"Slower on each of the last {streak} voyages ({voyage.condition})."] * (streak >= _MIN_STREAK)
    if cleanings:
        days = (voyage.start.date() - cleanings[-1]).days
        said.append(f"Cleaned {duration(24 * days) if days > 1 else 'just'} before.")
    return " ".join(said)


def remark(change: Change) -> str:
    """A mark or a note, with who and when."""
    what = change.details.get("text") or change.details["status"]
    return f"{change.user}, {moment(change.made_at)}: {what}"


def remarks(voyage: VoyageResult, record: RecordState) -> list[str]:
    """The mark, then the notes, newest first."""
    return [remark(change) for change in (record.mark(voyage), *reversed(record.notes(voyage))) if change]
