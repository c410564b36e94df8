"""wakeline analyze: every voyage's speed loss, and the hull's history."""

from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from analysis.api.arguments import PathLike, Paths, as_list
from analysis.findings import Finding
from analysis.performance.hull.results import HullHistory
from analysis.performance.results import Exclusion, Gain, ShipReview, VoyageResult
from analysis.workspace.progress import Progress
from analysis.workspace.record.changes import RecordState
from analysis.workspace.record.database import ReviewRecord
from analysis.workspace.review import review_ship


@dataclass(frozen=True)
class Note:
    user: str
    time: datetime
    text: str


@dataclass(frozen=True, kw_only=True)
class ReviewedVoyage(VoyageResult):
    """A voyage's result, with what her reviewers saved about it."""

    exclusions: tuple[Exclusion, ...]
    status: str
    notes: tuple[Note, ...]


@dataclass(frozen=True)
class ShipAnalysis:
    """`voyages` are those asked for; `review` always has them all."""

    ship: str
    simulated: bool
    method: str
    voyages: tuple[ReviewedVoyage, ...]
    hull: HullHistory | None
    gains: tuple[Gain, ...] | None
    findings: tuple[Finding, ...]
    review: ShipReview = field(repr=False)


def analyze_ship(
    ship: PathLike,
    *,
    method: str | None = None,
    voyage: str | None = None,
    csv: PathLike | None = None,
    template: Paths | None = None,
    progress: Progress | None = None,
) -> ShipAnalysis:
    """Tell hull from weather, voyage by voyage. `csv` is a file to write each row's calculation to."""
    folder, templates = Path(ship), as_list(template)
    review = review_ship(folder, method, templates=templates, progress=progress)
    voyages = review.voyages if voyage is None else (review.voyage(voyage),)
    if csv is not None:
        from analysis.reports.export_files import export_rows_of  # loads numpy and polars

        export_rows_of(Path(csv), folder, method, templates, [each.id for each in voyages])
    record = ReviewRecord(folder).read()
    return ShipAnalysis(
        ship=review.ship,
        simulated=review.simulated,
        method=review.method,
        voyages=tuple(_with_record(each, record) for each in voyages),
        hull=review.hull,
        gains=review.calibration.gains if review.calibration else None,
        findings=review.findings,
        review=review,
    )


def _with_record(voyage: VoyageResult, record: RecordState) -> ReviewedVoyage:
    return ReviewedVoyage(
        **vars(voyage),
        exclusions=tuple(record.exclusions_between(voyage.start, voyage.end)),
        status=record.status(voyage),
        notes=tuple(Note(each.user, each.made_at, each.details["text"]) for each in record.notes(voyage)),
    )
