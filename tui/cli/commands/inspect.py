"""wakeline inspect: how a log file is read."""

from pathlib import Path
from typing import Annotated

import typer

from analysis import api
from analysis.channels import CHANNELS
from tui.cli.options import AsJson
from tui.cli.output import print_json, print_table, say

_MOST_NAMES_SHOWN = 30
_ITEMS = {
    "distance_nm": "distance, nm",
    "steaming_h": "steaming, h",
    "fuel_t": "{}, t",
    "on_board_t": "last on board, t",
    "cargo_t": "most cargo, t",
    "cargo_teu": "most cargo, TEU",
    "slip_pct": "median slip, %",
}


def inspect(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A log, noon report or NMEA recording.")],
    ship: Annotated[
        Path | None,
        typer.Option("--ship", metavar="SHIP", help="Read it by this ship's [columns] and [log]."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show how a log file is read: columns, units and faults."""

    summary = api.inspect_log(file, ship=ship)
    if as_json:
        print_json(summary)
    else:
        _show(file, summary)


def _show(file: Path, summary: "api.LogSummary") -> None:

    span = f", {summary.start:%Y-%m-%d %H:%M} to {summary.end:%Y-%m-%d %H:%M} UTC" if summary.rows else ""
    say(f"{file.name}: {summary.rows} rows{span}")
    say(f"Time from: {summary.time_column}")
    if summary.channels:
        say()
        rows: list[tuple[str, ...]] = [
            (name, str(each.count), _figure(each.min), _figure(each.max), each.unit or "", each.column)
            for name, each in summary.channels.items()
            if name in CHANNELS
        ]
        print_table(("Channel", "Values", "Min", "Max", "Logged in", "From"), rows, "<>>>")
    if summary.logbook:
        say()
        rows = [
            (
                _ITEMS[each.item].format(each.consumer),
                each.grade or "",
                str(each.count),
                f"{each.value:,.1f}",
                each.column,
            )
            for each in summary.logbook
        ]
        print_table(("Logbook", "Grade", "Values", "Figure", "From"), rows, "<<>>")
    for title, names in (("Ports", summary.ports), ("Not used", summary.unused)):
        if names:
            more = f" and {len(names) - _MOST_NAMES_SHOWN} more" if len(names) > _MOST_NAMES_SHOWN else ""
            say()
            say(f"{title}: {', '.join(names[:_MOST_NAMES_SHOWN])}{more}")
    if summary.findings:
        say()
    for finding in summary.findings:
        say(f"{finding.level}: {finding.message}")


def _figure(value: float | None) -> str:
    return "-" if value is None else f"{value:.0f}" if abs(value) >= 1000 else f"{round(value, 2):g}"
