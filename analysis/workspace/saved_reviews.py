"""Finished reviews in the cache. Finding one loads nothing heavy, so the app can show it at once."""

from collections.abc import Sequence
from pathlib import Path

from analysis.performance.results import ShipReview
from analysis.workspace.record import RECORD_FILE, RecordState
from analysis.workspace.storage.cache import Cache, files_under, key_of, stamp
from analysis.workspace.templates import template_path

REPORTS_FOLDER = "reports"


def files_key(folder: Path, templates: Sequence[str]) -> str:
    """Changes with any file that could change a result. Take it before reading, so a late write shows."""
    ours = (str(folder / RECORD_FILE), f"{folder / REPORTS_FOLDER}/")
    paths = [path for path in files_under(folder) if not str(path).startswith(ours)]
    paths += map(template_path, templates)
    return key_of(str(folder.resolve()), [(path.name, stamp(path)) for path in paths])


def review_key(of_files: str, record: RecordState) -> str:
    return key_of(of_files, record.settings, record.exclusions)


def saved_review(key: str, method: str | None) -> ShipReview | None:
    """`method` None is the ship's own choice."""
    return Cache().load(_name(key, method), ShipReview)


def save_review(cache: Cache, key: str, method: str | None, review: ShipReview) -> None:
    cache.store(_name(key, method), review)


def _name(key: str, method: str | None) -> str:
    return f"{key_of('review', key, method)}.json"
