"""Files of derived data, named by a hash of all that went into them. Any may vanish at any time."""

import os
import re
import stat
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

from xxhash import xxh3_128_digest, xxh3_128_hexdigest

from analysis.errors import InputError
from analysis.file_rights import user_number
from analysis.files import move_into_place, stamp
from analysis.units import HOUR_S
from analysis.user_folders import cache_folder
from analysis.workspace.cache.dataclass_json import from_json, to_json

Kept = TypeVar("Kept")
DEFAULT_LIMIT_MB = 2000
ROWS = ".rows"
_CHECKSUM_BYTES = 16
_OURS = re.compile(r"[0-9a-f]{32}\.")
_ABANDONED_AFTER_S = HOUR_S


class StaleCacheError(Exception):
    """An entry that was there a moment ago is gone or damaged; work it out again."""


class CacheError(InputError):
    """The cache cannot be used. The ship's files are not the cause."""


def key_of(*inputs: object) -> str:
    return _hashed((_code_version(), inputs))


@cache
def _code_version() -> str:
    return _hashed(sorted(_stamps_under(str(Path(__file__).parents[2]))))


def _stamps_under(folder: str) -> Iterator[tuple[int, int, int]]:
    """Every start waits for this, and scandir takes less than half as long as `files_under`."""
    with os.scandir(folder) as entries:
        for entry in entries:
            if not entry.name.startswith((".", "__pycache__")):
                yield from _stamps_under(entry.path) if entry.is_dir() else [stamp(entry)]


def _hashed(value: object) -> str:
    return xxh3_128_hexdigest(ascii(value).encode())


class Cache:
    def __init__(self) -> None:
        self.folder = _usable_folder()
        self._in_use: set[str] = set()

    def path(self, name: str) -> Path:
        """The entry's path. It also marks the entry as recently used."""
        path = self.folder / name
        if name not in self._in_use:
            self._in_use.add(name)
            with suppress(OSError):
                os.utime(path)
        return path

    def load(self, name: str, kind: type[Kept]) -> Kept | None:
        try:
            return from_json(kind, bytes(self.read(name)))
        except StaleCacheError:
            return None

    def store(self, name: str, value: object) -> None:
        """A failure is ignored, since it only costs time later."""
        with suppress(CacheError):
            self.write(name, to_json(value).encode())

    def read(self, name: str) -> memoryview:
        """Deletes an entry whose checksum fails, since wrong bytes would still look like numbers."""
        path = self.path(name)
        with suppress(OSError):
            whole = memoryview(path.read_bytes())
            if xxh3_128_digest(data := whole[:-_CHECKSUM_BYTES]) == whole[-_CHECKSUM_BYTES:]:
                return data
            path.unlink()
        raise StaleCacheError(name)

    def holds(self, name: str) -> bool:
        try:
            self.read(name)
        except StaleCacheError:
            return False
        return True

    def add(self, data: bytes, ending: str) -> str:
        """Stores the data under a hash of itself, and returns that name."""
        checksum = xxh3_128_digest(data)
        if not self.holds(name := key_of(checksum) + ending):
            self._write(name, data, checksum)
        return name

    def write(self, name: str, data: bytes) -> None:
        self._write(name, data, xxh3_128_digest(data))

    def _write(self, name: str, data: bytes, checksum: bytes) -> None:
        scratch = self.folder / f"{name}.{os.urandom(4).hex()}.tmp"
        for attempts_left in (2, 1, 0):
            try:
                with scratch.open("wb") as file:
                    file.writelines((data, checksum))
                move_into_place(scratch, self.path(name))
                return
            except OSError as error:
                with suppress(OSError):
                    scratch.unlink()
                # Someone may have just cleared the cache.
                if not (isinstance(error, FileNotFoundError) and attempts_left and _made(self.folder)):
                    cause = f"the cache cannot be written ({error.strerror})"
                    fix = "Free some space, or set WAKELINE_CACHE_DIR to a folder that has room."
                    raise CacheError(cause, fix, file=self.folder) from None

    def prune(self) -> None:
        """Deletes the least recently used entries down to the limit. Of this run's, only rows may go."""
        entries = []
        with suppress(OSError), os.scandir(self.folder) as listing:
            for entry in listing:
                with suppress(OSError):
                    if _OURS.match(entry.name):
                        entries.append((entry.stat().st_mtime, entry.stat().st_size, entry.name))
        excess = sum(size for _, size, _ in entries) - _limit_mb() * 1e6
        # Rows in use can be read again; finished reviews are tiny and save the most work, so they go last.
        entries.sort(key=lambda entry: (entry[2].endswith(".json"), entry[2] in self._in_use, entry))
        for used_at, size, name in entries:
            if name.endswith(".tmp"):
                is_spare = used_at < time.time() - _ABANDONED_AFTER_S
            else:
                is_spare = excess > 0 and (name.endswith(ROWS) or name not in self._in_use)
            if is_spare:
                with suppress(OSError):
                    (self.folder / name).unlink()
                excess -= size


def _made(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        return os.access(folder, os.W_OK | os.X_OK)
    return False


def _usable_folder() -> Path:
    """The user's cache folder. If that cannot be written, one among the temporary files."""
    if not _made(usual := cache_folder() / "derived") and (user := user_number()) is not None:
        with suppress(OSError):
            spare = Path(tempfile.gettempdir(), f"wakeline-cache-{user}")
            if (
                _made(spare)
                and (status := spare.lstat()).st_uid == user
                and not status.st_mode & stat.S_IRWXO
            ):
                return spare
    return usual


def _limit_mb() -> int:
    text = os.environ.get("WAKELINE_CACHE_LIMIT_MB", "").strip() or str(DEFAULT_LIMIT_MB)
    if not text.isdecimal():
        raise InputError(f"WAKELINE_CACHE_LIMIT_MB is {text}", "Give a whole number of megabytes.")
    return int(text)
