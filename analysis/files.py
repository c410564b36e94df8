"""Writes that leave the old file or the new one, never half of either."""

import fcntl
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from analysis.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file that takes the place of `path` once the block ends without error."""
    target = path.resolve()
    if path.exists() and not (path.is_file() or path.is_dir()):
        yield path  # a pipe or a device is written to, never replaced
        return
    scratch = target.with_name(f".{target.name[:100]}.{uuid.uuid4().hex[:8]}.tmp")
    try:
        scratch.touch()
        yield scratch
        with scratch.open("rb") as file:
            os.fsync(file.fileno())
        if target.is_file():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        fix = "Check that the folder exists, may be written to, and has room."
        raise InputError(f"cannot be written ({error.strerror or error})", fix, file=path) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_atomically(path: Path, data: bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(data)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """One writer at a time in a folder, so that two people's edits both survive."""
    handle = os.open(folder, os.O_RDONLY)
    try:
        with suppress(OSError):  # some network file systems have no locks
            fcntl.flock(handle, fcntl.LOCK_EX)
        yield
    finally:
        os.close(handle)
