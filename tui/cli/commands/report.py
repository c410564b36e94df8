"""wakeline report: one voyage, for email or for the office."""

from pathlib import Path
from typing import Annotated

import typer

from tui.cli.options import AsJson, MethodName, ShipFolder, TemplateNames
from tui.cli.output import ProgressLine, print_json, say


def report(
    ship: ShipFolder,
    voyage: Annotated[str | None, typer.Option(metavar="ID", help="Default: the latest.")] = None,
    method: MethodName = None,
    html: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write it as HTML, with charts.")
    ] = None,
    templates: TemplateNames = None,
    as_json: AsJson = False,
) -> None:
    """Print a voyage report of under 4 kB."""
    from analysis.reports.text_report import text_report
    from analysis.workspace.record.database import ReviewRecord
    from analysis.workspace.review import review_ship

    review = review_ship(ship, method, templates=templates or (), progress=ProgressLine())
    result = review.voyages[-1] if voyage is None else review.voyage(voyage)
    record = ReviewRecord(ship).read()
    text = text_report(review, result, record)
    if html is not None:
        from analysis.reports.export_files import write_report
        from analysis.reports.html_report import html_report
        from analysis.workspace.folder import ShipFolder as OpenFolder
        from analysis.workspace.reviewer import Reviewer
        from analysis.workspace.voyage_detail import finished_hours

        hourly = Reviewer(OpenFolder(ship, templates or ()), method).summary().voyage_means[result.id]
        hours = finished_hours(hourly, review.calibration)
        write_report(html, ship, html_report(review, result, record, hours, hourly.facts.curve))
    if as_json:
        print_json({"voyage": result.id, "text": text, "html": html})
    else:
        for line in text.splitlines():
            say(line)
