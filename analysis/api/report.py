"""wakeline report: one voyage, for email or for the office."""

from dataclasses import dataclass
from pathlib import Path

from analysis.api.arguments import PathLike, Paths, as_list
from analysis.reports.export_files import export_html
from analysis.reports.report_content import report_content
from analysis.reports.text_report import text_report
from analysis.workspace.accounts import open_books
from analysis.workspace.folder import ShipFolder
from analysis.workspace.progress import Progress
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
    path, templates = Path(ship), as_list(template)
    review = review_ship(path, method, templates=templates, progress=progress)
    result = review.voyages[-1] if voyage is None else review.voyage(voyage)
    folder = ShipFolder(path, templates, progress)
    content = report_content(folder, open_books(folder), review, result.id)
    if html is not None:
        export_html(Path(html), folder, method, content)
    return VoyageReport(result.id, text_report(content), None if html is None else Path(html))
