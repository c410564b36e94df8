"""wakeline analyze: every voyage's speed loss."""

import dataclasses
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from analysis.findings import Finding
from analysis.performance.results import ShipReview, VoyageResult
from analysis.wording import signed
from tui.cli.options import AsJson, MethodName, ShipFolder, TemplateNames
from tui.cli.output import ProgressLine, print_json, print_table, say, warn, warn_of

_LISTED_IDS = 3


def analyze(
    ship: ShipFolder,
    method: MethodName = None,
    voyage: Annotated[str | None, typer.Option(metavar="ID", help="Only this voyage.")] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write each row's calculation.")] = None,
    templates: TemplateNames = None,
    as_json: AsJson = False,
) -> None:
    """Tell hull from weather, voyage by voyage."""
    from analysis.workspace.record import ReviewRecord
    from analysis.workspace.review import review_ship, voyage_named

    review = review_ship(ship, method, templates=templates or (), progress=ProgressLine())
    voyages = review.voyages if voyage is None else (voyage_named(review, voyage),)
    if csv is not None:
        _write_csv(csv, ship, method, templates or (), voyages)
    if as_json:
        record = ReviewRecord(ship).read()
        listed = [
            {
                **{field.name: getattr(each, field.name) for field in dataclasses.fields(each)},
                "status": record.status(each),
                "notes": [
                    {"user": note.user, "time": note.made_at, "text": note.details["text"]}
                    for note in record.notes(each)
                ],
            }
            for each in voyages
        ]
        gains = review.calibration.gains if review.calibration else None
        about = {"ship": review.ship, "simulated": review.simulated, "method": review.method}
        print_json({**about, "voyages": listed, "gains": gains, "findings": review.findings})
    else:
        _print(review, voyages)
        warn_of(finding for finding in review.findings if finding.level != "note")
        _warn_of_voyages(voyages)


def _write_csv(
    path: Path, ship: Path, method: str | None, templates: Sequence[str], voyages: Sequence[VoyageResult]
) -> None:
    from analysis.workspace.exports.export_files import write_rows_csv
    from analysis.workspace.folder import ShipFolder as OpenFolder
    from analysis.workspace.reviewer import Reviewer

    reviewer = Reviewer(OpenFolder(ship, templates), method)
    summary = reviewer.summary()
    write_rows_csv(path, ship, (reviewer.detail(each.id, summary) for each in voyages))


def _print(review: ShipReview, voyages: Sequence[VoyageResult]) -> None:
    from analysis.workspace.exports import sentences

    say(f"{review.ship}{' (simulated data)' * review.simulated}, by {review.method}")
    reference = "Change" if all(each.own_baseline for each in voyages) else "Hull speed"
    rows = (
        [
            each.id,
            f"{each.start:%Y-%m-%d}",
            each.condition or "?",
            f"{each.duration_days:.1f}",
            f"{each.rows_used / each.rows:.0%}",
            sentences.hull_speed(each),
            signed(each.extra_fuel_t_day if each.is_sound else None),
            each.verdict,
        ]
        for each in voyages
    )
    print_table(
        ["Voyage", "Sailed", "Load", "Days", "Used", reference, "Fuel t/d", "Look at"], rows, "<<<>>>>"
    )
    if len(voyages) == 1:
        for sentence in (sentences.speed_made, sentences.speed_lost, sentences.cost, sentences.basis):
            if text := sentence(voyages[0]):
                say(text)


def _warn_of_voyages(voyages: Sequence[VoyageResult]) -> None:
    """Each finding once, with the voyages that it is about."""
    about: dict[Finding, list[str]] = {}
    for voyage in voyages:
        for finding in voyage.findings:
            about.setdefault(finding, []).append(voyage.id)
    for finding, ids in sorted(
        about.items(), key=lambda pair: ("fault", "warning", "note").index(pair[0].level)
    ):
        named = ", ".join(ids[:_LISTED_IDS]) + (
            f" and {len(ids) - _LISTED_IDS} more" * (len(ids) > _LISTED_IDS)
        )
        warn(
            f"{finding.level}: {'all voyages' if len(ids) == len(voyages) > 1 else named}: {finding.message}"
        )
