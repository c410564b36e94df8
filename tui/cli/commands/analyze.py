"""wakeline analyze: every voyage's speed loss."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from analysis.formatting import signed
from analysis.performance.hull.results import HullHistory
from analysis.performance.results import ShipReview, VoyageResult
from tui.cli.options import AsJson, MethodName, ShipFolder, TemplateNames
from tui.cli.output import ProgressLine, print_json, print_table, say, warn, warn_of

if TYPE_CHECKING:
    from analysis.workspace.record.changes import RecordState

# The JSON is a promise, so its fields are named here and do not follow the classes.
_VOYAGE_FIELDS = (
    "id start end condition rows rows_used hours_used performance_value_pct uncertainty_pct is_sound "
    "own_baseline variant verdict speed_kn extra_power_pct extra_power_kw extra_fuel_t_day "
    "draught_m hull_pct hull_uncertainty_pct iso_uncertainty_pct"
)
_LOSS_FIELDS = "total hull wind waves water current"
_FOULING_FIELDS = "value_pct uncertainty_pct since after"
_RATE_FIELDS = "pct_per_month uncertainty_pct_per_month since after"
_PAYBACK_FIELDS = "days soonest_days latest_days sea_share"
_CLEANING_FIELDS = (
    "verdict reason trigger_pct extra_fuel_t_day extra_co2_t_day extra_cost_day gain_pct won_back_share "
    "own_cleanings saved_fuel_t_day fuel_price_per_t cleaning_cost currency"
)
_FINDING_FIELDS = "kind level message channel"
_FILTER_FIELDS = "name rule rows enabled"
_DAY_FIELDS = "day hours_used performance_value_pct uncertainty_pct"
_EXCLUSION_FIELDS = "start end reason user"
_GAIN_FIELDS = "cause value uncertainty"


def analyze(
    ship: ShipFolder,
    method: MethodName = None,
    voyage: Annotated[str | None, typer.Option(metavar="ID", help="Only this voyage.")] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write each row's calculation.")] = None,
    templates: TemplateNames = None,
    as_json: AsJson = False,
) -> None:
    """Tell hull from weather, voyage by voyage."""
    from analysis.workspace.record.database import ReviewRecord
    from analysis.workspace.review import review_ship

    review = review_ship(ship, method, templates=templates or (), progress=ProgressLine())
    voyages = review.voyages if voyage is None else (review.voyage(voyage),)
    if csv is not None:
        _write_csv(csv, ship, method, templates or (), voyages)
    if as_json:
        print_json(_document(review, voyages, ReviewRecord(ship).read()))
    else:
        _print(review, voyages)
        warn_of(finding for finding in review.findings if finding.level != "note")
        _warn_of_voyages(voyages)


def _document(
    review: ShipReview, voyages: Sequence[VoyageResult], record: "RecordState"
) -> dict[str, object]:
    return {
        **_fields(review, "ship simulated method"),
        "voyages": [_voyage_document(voyage, record) for voyage in voyages],
        "hull": review.hull and _hull_document(review.hull),
        "gains": _each(review.calibration.gains, _GAIN_FIELDS) if review.calibration else None,
        "findings": _each(review.findings, _FINDING_FIELDS),
    }


def _hull_document(hull: HullHistory) -> dict[str, object]:
    payback = hull.cleaning.payback
    return {
        "date": hull.day,
        **_fields(hull, "value_pct uncertainty_pct"),
        "steps": [
            {"date": each.day, **_fields(each, "size_pct uncertainty_pct event")} for each in hull.steps
        ],
        "fouling": _fields(hull.fouling, _FOULING_FIELDS),
        "rate": hull.rate and _fields(hull.rate, _RATE_FIELDS),
        "cleaning": _fields(hull.cleaning, _CLEANING_FIELDS)
        | {"payback": payback and _fields(payback, _PAYBACK_FIELDS)},
    }


def _voyage_document(voyage: VoyageResult, record: "RecordState") -> dict[str, object]:
    notes, loss = record.notes(voyage), voyage.speed_loss_kn
    return {
        **_fields(voyage, _VOYAGE_FIELDS),
        "speed_loss_kn": loss and _fields(loss, _LOSS_FIELDS) | loss.by_cause,
        "fouling": voyage.fouling and _fields(voyage.fouling, _FOULING_FIELDS),
        "findings": _each(voyage.findings, _FINDING_FIELDS),
        "filters": _each(voyage.filters, _FILTER_FIELDS),
        "days": _each(voyage.days, _DAY_FIELDS),
        "exclusions": _each(record.exclusions_between(voyage.start, voyage.end), _EXCLUSION_FIELDS),
        "status": record.status(voyage),
        "notes": [{"user": note.user, "time": note.made_at, "text": note.details["text"]} for note in notes],
    }


def _fields(item: object, names: str) -> dict[str, object]:
    return {name: getattr(item, name) for name in names.split()}


def _each(items: Sequence[object], names: str) -> list[dict[str, object]]:
    return [_fields(item, names) for item in items]


def _write_csv(
    path: Path, ship: Path, method: str | None, templates: Sequence[str], voyages: Sequence[VoyageResult]
) -> None:
    from analysis.reports.export_files import write_rows_csv
    from analysis.workspace.folder import ShipFolder as OpenFolder
    from analysis.workspace.reviewer import Reviewer

    reviewer = Reviewer(OpenFolder(ship, templates), method)
    summary = reviewer.summary()
    write_rows_csv(path, ship, (reviewer.detail(each.id, summary) for each in voyages))


def _print(review: ShipReview, voyages: Sequence[VoyageResult]) -> None:
    from analysis.reports import hull_sentences, voyage_sentences

    say(f"{review.ship}{' (simulated data)' * review.simulated}, by {review.method}")
    all_changes = review.is_all_change
    reference = "Change" if all_changes else "Hull speed"
    rows = (
        [
            each.id,
            f"{each.start:%Y-%m-%d}",
            each.condition or "?",
            f"{each.duration_days:.1f}",
            f"{each.rows_used / each.rows:.0%}",
            voyage_sentences.outcome(each)
            if each.own_baseline and not all_changes
            else voyage_sentences.hull_speed(each),
            signed(each.extra_fuel_t_day if each.is_sound else None),
            voyage_sentences.look_at(each),
        ]
        for each in voyages
    )
    print_table(
        ["Voyage", "Sailed", "Load", "Days", "Used", reference, "Fuel t/d", "Look at"], rows, "<<<>>>>"
    )
    if len(voyages) == 1:
        for sentence in (
            voyage_sentences.speed_made,
            voyage_sentences.speed_lost,
            voyage_sentences.cost,
            voyage_sentences.basis,
        ):
            if text := sentence(voyages[0]):
                say(text)
    steps = review.hull.steps if review.hull and len(voyages) == len(review.voyages) else ()
    for text in (*hull_sentences.summary(review), *map(hull_sentences.step, steps)):
        say(text)
    for voyage in voyages:
        for finding in voyage.findings:
            if finding.kind == "excluded":
                say(f"{voyage.id}: {finding.message}")


def _warn_of_voyages(voyages: Sequence[VoyageResult]) -> None:
    """Each finding once, with the voyages that it is about."""
    from analysis.reports.grouped_findings import grouped_findings

    for group in grouped_findings(voyages):
        if (finding := group.example).kind != "excluded":
            warn(f"{finding.level}: {group.named(len(voyages))}: {finding.message}")
