"""Safe file writes: a crash leaves the old file or the new one, and other users keep their access."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from analysis.errors import InputError
from analysis.file_rights import copy_rights, share_if_folder_is_shared, take_rights_of_folder

LOCK_FILE = ".wakeline.lock"
LOCK_TIMEOUT_S = 15.0
_RETRY_PAUSES_S = (0.01, 0.05, 0.2, 0.5)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file that takes the place of `path` once the block ends without error."""
    target = path.resolve()
    if path.exists() and not (path.is_file() or path.is_dir()):
        yield path  # a pipe or a device is written to, never replaced
        return
    try:
        with _scratch_beside(target) as scratch:
            yield scratch
            with scratch.open("r+b") as file:  # Windows flushes only a file that is open for writing
                os.fsync(file.fileno())
            if target.is_file():
                copy_rights(target, scratch)
            move_into_place(scratch, target)
    except OSError as error:
        raise _not_written(path, error) from None


def write_atomically(path: Path, data: bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(data)


def move_into_place(scratch: Path, target: Path) -> None:
    """Windows refuses while another process has either file open, as a virus scanner does for a moment."""
    for pause_s in _RETRY_PAUSES_S:
        with suppress(PermissionError):
            scratch.replace(target)
            return
        time.sleep(pause_s)
    scratch.replace(target)


def stamp(path: Path | os.DirEntry[str]) -> tuple[int, int, int]:
    """Changes whenever the file does, even if its time is set back."""
    try:
        status = path.stat()
    except OSError:
        return 0, 0, 0
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


def files_under(folder: Path) -> Iterator[Path]:
    """Every file that is not hidden, in order of name. Links are followed, but no folder twice."""
    seen = set()
    for parent, folders, names in os.walk(folder, followlinks=True):
        real = os.path.realpath(parent)
        hidden = [name for name in folders if real in seen or name.startswith(".") or name == "__pycache__"]
        folders[:] = sorted(set(folders) - set(hidden))
        seen.add(real)
        yield from (Path(parent, name) for name in sorted(names) if not name.startswith("."))


def make_folder(folder: Path) -> None:
    """Makes the folder and any missing parents. It may exist already."""
    if not folder.parent.exists() and folder.parent != folder:
        make_folder(folder.parent)
    if not folder.is_dir():
        folder.mkdir(exist_ok=True)
        share_if_folder_is_shared(folder)


def create_for_all_users(path: Path, fill: Callable[[Path], None] = Path.touch) -> None:
    """Creates the file in one step, complete and with its folder's rights. An existing file is kept."""
    if not path.exists():
        with _scratch_beside(path) as scratch:
            fill(scratch)
            take_rights_of_folder(scratch)
            try:
                os.link(scratch, path)
            except FileExistsError:
                pass
            except OSError:  # a file system with no hard links, such as FAT
                fill(path)
                take_rights_of_folder(path)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """One writer at a time in a folder, so that two people's edits both survive."""
    import portalocker  # slow to load, and only needed to edit

    path = folder / LOCK_FILE
    with ExitStack() as held:
        try:
            create_for_all_users(path)
            held.enter_context(portalocker.Lock(path, "rb", timeout=LOCK_TIMEOUT_S, check_interval=0.02))
        except portalocker.AlreadyLocked:
            raise InputError("is being changed by someone else", "Try again.", file=folder) from None
        except portalocker.LockException:
            pass  # some network file systems have no locks
        except OSError as error:
            raise _not_written(path if os.path.lexists(path) else folder, error) from None
        yield


@contextmanager
def _scratch_beside(target: Path) -> Iterator[Path]:
    scratch = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.tmp")
    try:
        scratch.touch()
        share_if_folder_is_shared(scratch)
        yield scratch
    finally:
        with suppress(OSError):
            scratch.unlink()


def _not_written(path: Path, error: OSError) -> InputError:
    fix = "Check that the folder exists, may be written to, and has room."
    if isinstance(error, PermissionError):
        fix = "Check that you may write in the folder, and that no other program has the file open."
    return InputError(f"cannot be written ({error.strerror or error})", fix, file=path)
