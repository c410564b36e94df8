"""wakeline inspect: how a log file is read."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tui.cli.options import AsJson
from tui.cli.output import print_json, print_table, say

if TYPE_CHECKING:
    from analysis.readers.logs.summary import LogSummary

_MOST_UNUSED_SHOWN = 30


def inspect(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A log, noon report or NMEA recording.")],
    ship: Annotated[
        Path | None,
        typer.Option("--ship", metavar="SHIP", help="Read it by this ship's [columns] and [log]."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show how a log file is read: columns, units and faults."""
    from analysis.performance.sensors.stuck import frozen_findings
    from analysis.readers.logs.sources import read_log, ship_log_files
    from analysis.readers.logs.summary import summarise
    from analysis.ship.ship_file import load_ship

    settings = load_ship(ship) if ship else None
    log = read_log(file, settings, ship_log_files(ship, settings) if ship else ())
    summary = summarise(log, frozen_findings(log.table))
    if as_json:
        print_json(summary)
    else:
        _show(file, summary)


def _show(file: Path, summary: "LogSummary") -> None:
    from analysis.channels import CHANNELS

    span = f", {summary.start:%Y-%m-%d %H:%M} to {summary.end:%Y-%m-%d %H:%M} UTC" if summary.rows else ""
    say(f"{file.name}: {summary.rows} rows{span}")
    say(f"Time from: {summary.time_column}")
    if summary.channels:
        say()
        rows = [
            (name, str(each.count), _figure(each.min), _figure(each.max), each.unit or "", each.column)
            for name, each in summary.channels.items()
            if name in CHANNELS
        ]
        print_table(("Channel", "Values", "Min", "Max", "Logged in", "From"), rows, "<>>>")
    if unused := summary.unused:
        more = f" and {len(unused) - _MOST_UNUSED_SHOWN} more" if len(unused) > _MOST_UNUSED_SHOWN else ""
        say()
        say(f"Not used: {', '.join(unused[:_MOST_UNUSED_SHOWN])}{more}")
    if summary.findings:
        say()
    for finding in summary.findings:
        say(f"{finding.level}: {finding.message}")


def _figure(value: float | None) -> str:
    return "-" if value is None else f"{value:.0f}" if abs(value) >= 1000 else f"{round(value, 2):g}"
