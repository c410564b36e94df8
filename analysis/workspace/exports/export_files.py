"""Writes exports, and never over the ship's own files."""

from collections.abc import Iterable
from itertools import count
from pathlib import Path

from analysis.errors import InputError
from analysis.files import replacing, write_atomically
from analysis.readers.logs.sources import ship_log_files
from analysis.ship import SHIP_FILE
from analysis.workspace.exports.row_table import row_table
from analysis.workspace.record import RECORD_FILE
from analysis.workspace.voyage_detail import VoyageDetail


def write_rows_csv(path: Path, ship_folder: Path, details: Iterable[VoyageDetail]) -> None:
    """A voyage at a time, so that five years need no more memory than one voyage."""
    _check_target(path, ship_folder)
    with replacing(path) as scratch, scratch.open("wb") as file:
        for number, detail in enumerate(details):
            row_table(detail).write_csv(
                file, include_header=number == 0, datetime_format="%Y-%m-%dT%H:%M:%SZ"
            )


def write_report(path: Path, ship_folder: Path, text: str) -> None:
    _check_target(path, ship_folder)
    write_atomically(path, text.encode())


def unused_name(folder: Path, stem: str, suffixes: Iterable[str]) -> str:
    """A report that was sent, or written in, is never replaced by a later one."""
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(
        name for name in names if not any((folder / f"{name}{suffix}").exists() for suffix in suffixes)
    )


def _check_target(path: Path, ship_folder: Path) -> None:
    target, folder = path.resolve(), ship_folder.resolve()
    own = {folder / SHIP_FILE, folder / RECORD_FILE, *(each.resolve() for each in ship_log_files(folder))}
    inputs = [(folder / name).resolve() for name in ("logs", "forecasts", "routes")]
    among_logs = target.parent == folder and not (folder / "logs").is_dir()
    if target in own or among_logs or any(target.is_relative_to(each) for each in inputs):
        raise InputError(
            "is among the ship's own files", "Write it somewhere else, such as reports/.", file=path
        )
