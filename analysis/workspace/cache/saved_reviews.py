"""Finished reviews in the cache. Finding one loads nothing heavy, so the app can show it at once."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from analysis.files import files_under, stamp
from analysis.performance.results import ShipReview
from analysis.ship import SHIP_FILE
from analysis.ship.layout import RECORD_FILE, REPORTS_FOLDER
from analysis.workspace.cache.store import Cache, key_of
from analysis.workspace.record.changes import RecordState
from analysis.workspace.setup.template_files import template_path


def files_key(folder: Path, templates: Sequence[str]) -> str:
    """Changes with any file that could change a result. Take it before reading them, to miss no write."""
    ours = (str(folder / RECORD_FILE), f"{folder / REPORTS_FOLDER}{os.sep}")
    paths = [path for path in files_under(folder) if not str(path).startswith(ours)]
    given = [template_path(name) for name in templates]
    paths += [*given, *offsets_files(folder, given)]
    return key_of(str(folder.resolve()), [(path.name, stamp(path)) for path in paths])


def offsets_files(folder: Path, templates: Sequence[Path] = ()) -> list[Path]:
    """Tables of offsets, which may lie outside the folder. A regex finds them: the parser loads slowly."""
    names = []
    for path in (folder / SHIP_FILE, *templates):
        with suppress(OSError), path.open("rb") as file:
            text = file.read(1_000_000).replace(b"\0", b"").decode(errors="replace")
            names += re.findall(r"""offsets\s*=\s*["']([^"'\n]+)""", text)
    return [folder / name for name in names]


def review_key(of_files: str, record: RecordState) -> str:
    return key_of(of_files, record.settings, record.exclusions)


def saved_review(key: str, method: str | None) -> ShipReview | None:
    """`method` None is the ship's own choice."""
    return Cache().load(_name(key, method), ShipReview)


def save_review(cache: Cache, key: str, method: str | None, review: ShipReview) -> None:
    cache.store(_name(key, method), review)


def _name(key: str, method: str | None) -> str:
    return f"{key_of('review', key, method)}.json"
