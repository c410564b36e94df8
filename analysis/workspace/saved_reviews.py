"""Finished reviews in the cache. Finding one loads nothing heavy, so the app can show it at once."""

from collections.abc import Sequence
from pathlib import Path

from analysis.performance.results import ShipReview
from analysis.workspace.record import RECORD_FILE, RecordState
from analysis.workspace.storage.cache import Cache, files_under, key_of, stamp
from analysis.workspace.templates import template_path

REPORTS_FOLDER = "reports"


def inputs_key(folder: Path, record: RecordState, templates: Sequence[str]) -> str:
    """Changes with anything that could change a result. Take it before reading, so a late write is noticed."""
    ours = (str(folder / RECORD_FILE), str(folder / REPORTS_FOLDER / " ")[:-1])
    files = [(path.name, stamp(path)) for path in files_under(folder) if not str(path).startswith(ours)]
    given = [(name, stamp(template_path(name))) for name in templates]
    return key_of(str(folder.resolve()), files, given, record.settings, record.exclusions)


def saved_review(key: str, method: str | None) -> ShipReview | None:
    """`method` None is the ship's own choice."""
    return Cache().load(_name(key, method), ShipReview)


def save_review(cache: Cache, key: str, method: str | None, review: ShipReview) -> None:
    cache.store(_name(key, method), review)


def _name(key: str, method: str | None) -> str:
    return f"{key_of('review', key, method)}.json"
