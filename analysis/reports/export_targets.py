"""Where an export is written: never over the ship's own files, nor where it would be read as one."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

from analysis.errors import InputError
from analysis.files import files_under, make_folder
from analysis.ship import SHIP_FILE
from analysis.ship.layout import (
    FORECASTS_FOLDER,
    LOGS_FOLDER,
    RECORD_FILE,
    REPORTS_FOLDER,
    ROUTES_FOLDER,
)
from analysis.user_folders import state_folder
from analysis.workspace.cache.saved_reviews import offsets_files
from analysis.workspace.record.database import ReviewRecord

_INPUT_FOLDERS = (LOGS_FOLDER, FORECASTS_FOLDER, ROUTES_FOLDER)
_EXPORT_STARTS = (b"voyage,UTC,filter_reason,", b"<!doctype html>")


def new_report_files(ship_folder: Path, name: str, suffixes: Sequence[str]) -> list[Path]:
    """Unused names in the reports folder, so that a report that was sent or edited is never replaced.

    If the ship's folder is read-only, they are in the user's own.
    """
    is_read_only = ReviewRecord(ship_folder).is_private
    folder = (state_folder() / ship_folder.resolve().name if is_read_only else ship_folder) / REPORTS_FOLDER
    try:
        make_folder(folder)
    except OSError as error:
        raise InputError(f"cannot be made ({error.strerror})", "Use: wakeline report", file=folder) from None
    stem = re.sub(r"[^\w-]+", "_", name)[:40]
    stems = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    candidates = ([folder / f"{each}{suffix}" for suffix in suffixes] for each in stems)
    return next(paths for paths in candidates if not any(path.exists() for path in paths))


def prepare_target(path: Path, ship_folder: Path) -> None:
    """Refuses a place among the ship's own files, and makes her reports folder if the file goes there."""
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
    if any(map(target.is_relative_to, places)) or (target.parent == folder and LOGS_FOLDER not in inputs):
        return True
    if not target.is_file() or target.is_relative_to(folder / REPORTS_FOLDER):
        return False
    if target not in {each.resolve() for each in (*files_under(folder), *offsets_files(folder))}:
        return False
    with target.open("rb") as file:
        return not file.read(64).startswith(_EXPORT_STARTS)
