"""wakeline report: one voyage, for email or for the office."""

from pathlib import Path
from typing import Annotated

import typer

from analysis import api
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

    result = api.report_voyage(
        ship, voyage=voyage, method=method, html=html, template=templates, progress=ProgressLine()
    )
    if as_json:
        print_json(result)
    else:
        for line in result.text.splitlines():
            say(line)
