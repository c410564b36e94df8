"""Reads and writes review.db.

It is an append-only log: even an undo adds a row. So two people never overwrite each other.
"""

import getpass
import hashlib
import json
import os
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal
from urllib.parse import quote

from analysis.dates import in_utc
from analysis.errors import InputError
from analysis.escaping import printable
from analysis.file_rights import copy_rights, user_number
from analysis.files import create_for_all_users
from analysis.performance.results import Exclusion, VoyageResult
from analysis.ship.layout import RECORD_FILE
from analysis.user_folders import state_folder
from analysis.workspace.record.changes import Change, RecordState

FORMAT_VERSION = 1
MAX_TEXT_LENGTH = 2000
Status = Literal["reviewed", "flagged", "open"]
_TABLE = """CREATE TABLE IF NOT EXISTS changes (
    id TEXT PRIMARY KEY, made_at TEXT NOT NULL, made_by TEXT NOT NULL,
    kind TEXT NOT NULL, details TEXT NOT NULL
)"""
_DETAILS = {
    "mark": ("during", "status"),
    "note": ("during", "text"),
    "exclusion": ("start", "end", "reason"),
    "inclusion": ("change",),
    "undo": ("change",),
}


def current_user() -> str:
    """WAKELINE_USER tells people apart who share an account."""
    try:
        return printable(os.environ.get("WAKELINE_USER") or getpass.getuser())
    except (ImportError, KeyError, OSError):  # an account with no name
        return "user" if (number := user_number()) is None else f"user {number}"


class ReviewRecord:
    """Each method has written its change to disk by the time it returns."""

    def __init__(self, ship_folder: Path) -> None:
        self.shared = ship_folder / RECORD_FILE
        name = hashlib.sha256(os.fsencode(ship_folder.resolve())).hexdigest()[:16]
        self.private = state_folder() / "reviews" / f"{name}.db"
        self.user = current_user()

    @property
    def is_private(self) -> bool:
        """Whether changes go to this user's own folder, because the ship's cannot be written to."""
        paths = [path for path in (self.shared.parent, self.shared) if path.exists()]
        return not all(os.access(path, os.W_OK) and path.stat().st_mode & 0o222 for path in paths)

    def read(self) -> RecordState:
        shared, private = _changes_in(self.shared), _changes_in(self.private)
        changes = sorted(shared + private, key=lambda change: change.made_at) if private else shared
        undone = {change.details["change"] for change in changes if change.kind == "undo"}
        state = RecordState(tuple(each for each in changes if each.kind != "undo" and each.id not in undone))
        for change in state.changes:
            details = change.details
            if change.kind == "settings":
                state.settings.update(details)
            elif change.kind == "exclusion":
                start, end = (datetime.fromisoformat(details[key]) for key in ("start", "end"))
                state.exclusions[change.id] = Exclusion(start, end, details["reason"], change.user)
            elif change.kind == "inclusion":
                state.exclusions.pop(details["change"], None)
        return state

    def mark(self, voyage: VoyageResult, status: Status) -> None:
        self._add("mark", {"voyage": voyage.id, "during": voyage.middle.isoformat(), "status": status})

    def note(self, voyage: VoyageResult, text: str) -> None:
        self._add(
            "note", {"voyage": voyage.id, "during": voyage.middle.isoformat(), "text": _checked(text, "note")}
        )

    def exclude(self, start: datetime, end: datetime, reason: str) -> None:
        """A time without a zone is UTC."""
        start, end = in_utc(start), in_utc(end)
        if end < start:
            raise InputError("the period ends before it starts", "Swap the two times.")
        self._add(
            "exclusion",
            {"start": start.isoformat(), "end": end.isoformat(), "reason": _checked(reason, "reason")},
        )

    def include_again(self, exclusion_id: str) -> None:
        self._add("inclusion", {"change": exclusion_id})

    def change_settings(self, settings: Mapping[str, object]) -> None:
        """The keys are those of settings.flatten; None removes one."""
        self._add("settings", dict(settings))

    def undo(self) -> Change | None:
        """Takes back this user's latest change, and returns it."""
        mine = [change for change in self.read().changes if change.user == self.user]
        if mine:
            self._add("undo", {"change": mine[-1].id})
        return mine[-1] if mine else None

    def _add(self, kind: str, details: dict[str, Any]) -> None:
        path = self.private if self.is_private else self.shared
        with _opened(path, create=True) as database:
            database.execute("BEGIN IMMEDIATE")
            is_new = _version(database, path) == 0
            _share_journal(path)
            if is_new:
                database.execute(_TABLE)
                database.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
            row = os.urandom(8).hex(), datetime.now(UTC).isoformat(), self.user, kind, json.dumps(details)
            database.execute("INSERT INTO changes VALUES (?, ?, ?, ?, ?)", row)
            database.execute("COMMIT")


def _create_if_absent(path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    if (journal := _journal_of(path)).exists() and not path.exists():
        journal.unlink(missing_ok=True)  # left by a record that was moved away; it would corrupt the new one
    create_for_all_users(path.resolve(), _write_first_page)


def _write_first_page(path: Path) -> None:
    """For an empty file, SQLite would open the journal before `_share_journal` could."""
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.executescript("BEGIN IMMEDIATE; COMMIT")


def _journal_of(path: Path) -> Path:
    return Path(f"{path.resolve()}-journal")


def _share_journal(path: Path) -> None:
    """SQLite gives its journal the writer's own group, so after a crash nobody else could roll it back.

    Call it with the write lock held, before the first change: SQLite then uses the file that is made here.
    """
    journal = _journal_of(path)
    with suppress(OSError):
        if journal.exists() and journal.stat().st_size == 0:  # left by another user's crash at this point
            journal.unlink()
        journal.touch()
        copy_rights(path, journal)


def _checked(text: str, what: str) -> str:
    if not text.strip():
        raise InputError(f"the {what} is empty", "Type a few words.")
    if len(text) > MAX_TEXT_LENGTH:
        raise InputError(f"the {what} is longer than {MAX_TEXT_LENGTH} characters", "Shorten it.")
    return text.strip()


@contextmanager
def _opened(path: Path, create: bool = False) -> Iterator[sqlite3.Connection]:
    """Opened for writing even to read, so that SQLite can roll back what a killed process left."""
    try:
        if create:
            _create_if_absent(path)
        address = f"file:{quote(os.fsencode(path.resolve()))}?mode=rw"
        with closing(sqlite3.connect(address, uri=True, timeout=15, isolation_level=None)) as database:
            yield database
    except (sqlite3.OperationalError, OSError) as error:
        fix = "Nothing was changed. Check that the disk has room and the file may be written to."
        journal = _journal_of(path)
        if os.path.lexists(journal) and not os.access(journal, os.R_OK | os.W_OK):
            fix = f"A save was cut short. Do not delete {journal.name}: ask its owner to open the ship once."
        raise InputError(f"cannot be used ({error})", fix, file=path) from None
    except (sqlite3.DatabaseError, ValueError, TypeError) as error:
        fix = "It was not changed. Restore it from a copy, or move it aside to start a new one."
        raise InputError(f"is damaged ({error})", fix, file=path) from None


def _version(database: sqlite3.Connection, path: Path) -> int:
    version: int = database.execute("PRAGMA user_version").fetchone()[0]
    if version > FORMAT_VERSION:
        cause = f"has format version {version}, and this Wakeline reads up to {FORMAT_VERSION}"
        raise InputError(cause, "Upgrade Wakeline. The file was not changed.", file=path)
    return version


def _changes_in(path: Path) -> list[Change]:
    if not os.path.exists(path):  # noqa: PTH110 - Path.exists raises where a parent may not be entered
        return []
    with _opened(path) as database:
        if _version(database, path) == 0:
            return []
        rows = database.execute("SELECT id, made_at, made_by, kind, details FROM changes ORDER BY rowid")
        return [
            _validated(Change(id, datetime.fromisoformat(at), str(user), kind, dict(json.loads(details))))
            for id, at, user, kind, details in rows
        ]


def _validated(change: Change) -> Change:
    for key in _DETAILS.get(change.kind, ()):
        value = change.details.get(key)
        is_time = key in ("during", "start", "end")
        if not isinstance(value, str) or (is_time and datetime.fromisoformat(value).tzinfo is None):
            raise ValueError(f"the {change.kind} {change.id} lacks its {key}")
    return change
