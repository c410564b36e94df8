"""Files of derived data, named by a hash of all that went into them. Any may vanish at any time."""

import atexit
import hashlib
import os
import re
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

from analysis.errors import InputError
from analysis.user_folders import cache_folder
from analysis.workspace.storage.plain import from_json, to_json

Kept = TypeVar("Kept")
DEFAULT_LIMIT_MB = 2000
_OURS = re.compile(r"[0-9a-f]{32}\.")
_ABANDONED_AFTER_S = 3600


class StaleCacheError(Exception):
    """An entry that was there a moment ago is gone or damaged; work it out again."""


def stamp(path: Path) -> tuple[int, int, int]:
    """Changes whenever the file does, even if its time is set back."""
    try:
        status = path.stat()
    except OSError:
        return 0, 0, 0
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


def files_under(folder: Path) -> Iterator[Path]:
    seen = set()
    for parent, folders, names in os.walk(folder, followlinks=True):
        real = os.path.realpath(parent)
        hidden = [name for name in folders if real in seen or name.startswith((".", "__"))]
        folders[:] = sorted(set(folders) - set(hidden))
        seen.add(real)
        yield from (Path(parent, name) for name in sorted(names) if not name.startswith("."))


def key_of(*inputs: object) -> str:
    return _hashed((_code_version(), inputs))


@cache
def _code_version() -> str:
    return _hashed([stamp(path) for path in files_under(Path(__file__).parents[2])])


def _hashed(value: object) -> str:
    return hashlib.blake2b(ascii(value).encode(), digest_size=16).hexdigest()


class Cache:
    def __init__(self) -> None:
        self.folder = cache_folder() / "derived"
        self._in_use: set[str] = set()

    def path(self, name: str) -> Path:
        """Asking for an entry keeps it from being pruned."""
        path = self.folder / name
        if name not in self._in_use:
            self._in_use.add(name)
            with suppress(OSError):
                os.utime(path)
        return path

    def load(self, name: str, kind: type[Kept]) -> Kept | None:
        try:
            return from_json(kind, self.path(name).read_bytes())
        except (OSError, ValueError, TypeError):
            return None

    def store(self, name: str, value: object) -> None:
        """Only time is lost if this fails, so it fails quietly."""
        with suppress(InputError):
            self.write(name, lambda path: path.write_text(to_json(value), encoding="ascii"))

    def write(self, name: str, writer: Callable[[Path], object]) -> None:
        self._prepare()
        scratch = self.folder / f"{name}.{os.urandom(4).hex()}.tmp"
        try:
            writer(scratch)
            scratch.replace(self.path(name))
        except OSError as error:
            with suppress(OSError):
                scratch.unlink()
            fix = "Free some space, or set WAKELINE_CACHE_DIR to a folder that has room."
            raise InputError(f"the cache cannot be written ({error})", fix, file=self.folder) from None

    def prune(self) -> None:
        """Drops the entries longest unused until the limit holds, but none that this run needs."""
        entries = []
        with suppress(OSError), os.scandir(self.folder) as listing:
            for entry in listing:
                with suppress(OSError):
                    if _OURS.match(entry.name):
                        entries.append((entry.stat().st_mtime, entry.stat().st_size, entry.name))
        excess = sum(size for _, size, _ in entries) - _limit_mb() * 1e6
        for used_at, size, name in sorted(entries):
            abandoned = name.endswith(".tmp") and used_at < time.time() - _ABANDONED_AFTER_S
            if abandoned or (excess > 0 and name not in self._in_use and not name.endswith(".tmp")):
                with suppress(OSError):
                    (self.folder / name).unlink()
                excess -= size

    def _prepare(self) -> None:
        """An account with no home to write in gets a cache that lasts for this run."""
        with suppress(OSError):
            self.folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        if not (self.folder.is_dir() and os.access(self.folder, os.W_OK)):
            self.folder = _passing_folder()


@cache
def _passing_folder() -> Path:
    import shutil
    import tempfile

    try:
        folder = tempfile.mkdtemp(prefix="wakeline-")
    except OSError:
        fix = "Set WAKELINE_CACHE_DIR to a folder that may be written to."
        raise InputError("there is nowhere to keep the cache", fix, file=cache_folder()) from None
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def _limit_mb() -> int:
    text = os.environ.get("WAKELINE_CACHE_LIMIT_MB", "").strip() or str(DEFAULT_LIMIT_MB)
    if not text.isdecimal():
        raise InputError(f"WAKELINE_CACHE_LIMIT_MB is {text}", "Give a whole number of megabytes.")
    return int(text)
