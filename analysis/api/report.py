"""wakeline report: one voyage, for email or for the office."""

from dataclasses import dataclass
from pathlib import Path

from analysis.api.arguments import PathLike, Paths, as_list
from analysis.reports.text_report import text_report
from analysis.workspace.progress import Progress
from analysis.workspace.record.database import ReviewRecord
from analysis.workspace.review import review_ship


@dataclass(frozen=True)
class VoyageReport:
    """`text` is under 4 kB. `html` is the file that was written, if one was asked for."""

    voyage: str
    text: str
    html: Path | None


def report_voyage(
    ship: PathLike,
    *,
    voyage: str | None = None,
    method: str | None = None,
    html: PathLike | None = None,
    template: Paths | None = None,
    progress: Progress | None = None,
) -> VoyageReport:
    """A report on one voyage, by default the latest. `html` is a file to write it to, with charts."""
    folder, templates = Path(ship), as_list(template)
    review = review_ship(folder, method, templates=templates, progress=progress)
    result = review.voyages[-1] if voyage is None else review.voyage(voyage)
    if html is not None:
        from analysis.reports.export_files import export_html_of  # loads numpy and polars

        export_html_of(Path(html), folder, method, templates, result.id)
    text = text_report(review, result, ReviewRecord(folder).read())
    return VoyageReport(result.id, text, None if html is None else Path(html))
