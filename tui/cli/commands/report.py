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
    from analysis.workspace.exports.text_report import text_report
    from analysis.workspace.record import ReviewRecord
    from analysis.workspace.review import review_ship, voyage_named

    review = review_ship(ship, method, templates=templates or (), progress=ProgressLine())
    result = review.voyages[-1] if voyage is None else voyage_named(review, voyage)
    record = ReviewRecord(ship).read()
    text = text_report(review, result, record)
    if html is not None:
        from analysis.workspace.exports.export_files import write_report
        from analysis.workspace.exports.html_report import html_report
        from analysis.workspace.folder import ShipFolder as OpenFolder
        from analysis.workspace.reviewer import Reviewer
        from analysis.workspace.voyage_detail import finished_hours

        digest = Reviewer(OpenFolder(ship, templates or ()), method).summary().digests[result.id]
        hours = finished_hours(digest, review.calibration)
        write_report(html, ship, html_report(review, result, record, hours, digest.facts.curve))
    if as_json:
        print_json({"voyage": result.id, "text": text, "html": html})
    else:
        for line in text.splitlines():
            say(line)
