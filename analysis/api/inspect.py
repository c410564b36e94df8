"""wakeline inspect: how a log file is read."""

from pathlib import Path

from analysis.api.arguments import PathLike
from analysis.performance.sensors.stuck import frozen_findings
from analysis.readers.logs.sources import read_log, ship_log_files
from analysis.readers.logs.summary import LogSummary, summarise
from analysis.ship.ship_file import load_ship


def inspect_log(file: PathLike, *, ship: PathLike | None = None) -> LogSummary:
    """A log's columns, units and faults. With `ship`, it is read by that ship's [columns] and [log]."""
    if ship is None:
        log = read_log(Path(file))
    else:
        settings = load_ship(Path(ship))
        log = read_log(Path(file), settings, ship_log_files(Path(ship), settings))
    return summarise(log, frozen_findings(log.table))
