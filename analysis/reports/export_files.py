"""Writes exports, and never over the ship's own files."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path

from analysis.errors import InputError
from analysis.files import make_folder, replacing, write_atomically
from analysis.reports.row_table import row_table
from analysis.ship import SHIP_FILE
from analysis.workspace.cache.saved_reviews import REPORTS_FOLDER, offsets_files
from analysis.workspace.cache.store import files_under
from analysis.workspace.record.database import RECORD_FILE
from analysis.workspace.voyage_detail import VoyageDetail

_INPUT_FOLDERS = ("logs", "forecasts", "routes")
_EXPORT_STARTS = (b"voyage,UTC,filter_reason,", b"<!doctype html>")


def write_rows_csv(path: Path, ship_folder: Path, details: Iterable[VoyageDetail]) -> None:
    """A voyage at a time, so that five years need no more memory than one voyage."""
    _check_target(path, ship_folder)
    with replacing(path) as scratch, scratch.open("wb") as file:
        for number, detail in enumerate(details):
            row_table(detail).write_csv(
                file, include_header=number == 0, datetime_format="%Y-%m-%dT%H:%M:%S%.fZ"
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
    try:
        target, folder = path.resolve(), ship_folder.resolve()
        is_own = _is_an_input(target, folder)
    except (OSError, RuntimeError) as error:  # RuntimeError is a loop of links
        raise InputError(f"cannot be written ({error})", "Check its name and rights.", file=path) from None
    if is_own:
        fix = f"Write it somewhere else, such as {ship_folder / REPORTS_FOLDER}."
        raise InputError("is among the ship's own files", fix, file=path)
    if target.parent == folder / REPORTS_FOLDER:
        with suppress(OSError):
            make_folder(target.parent)


def _is_an_input(target: Path, folder: Path) -> bool:
    """Whether it is one of the ship's files, or would be read as one. An earlier export is neither."""
    if target.name.startswith(RECORD_FILE) or target.name == SHIP_FILE:
        return True
    inputs = {each.name.lower(): each.resolve() for each in folder.iterdir() if each.is_dir()}
    places = [inputs.get(name, folder / name) for name in _INPUT_FOLDERS]
    if any(map(target.is_relative_to, places)) or (target.parent == folder and "logs" not in inputs):
        return True
    if not target.is_file() or target.is_relative_to(folder / REPORTS_FOLDER):
        return False
    if target not in {each.resolve() for each in (*files_under(folder), *offsets_files(folder))}:
        return False
    with target.open("rb") as file:
        return not file.read(64).startswith(_EXPORT_STARTS)
