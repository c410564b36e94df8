"""Gives files and folders the rights that let several accounts work in one ship folder.

Windows has no such rights: there a new file inherits the access list of its folder.
"""

import os
import shutil
import stat
from contextlib import suppress
from pathlib import Path

_OPEN_TO_ALL = stat.S_ISVTX | stat.S_IWOTH  # as /tmp is


def user_number() -> int | None:
    """None on Windows."""
    return os.getuid() if hasattr(os, "getuid") else None


def share_if_folder_is_shared(path: Path) -> None:
    """In a folder that others may write in, gives them the same access to the file, whatever the umask."""
    with suppress(OSError):
        mode = path.parent.stat().st_mode
        if mode & (stat.S_IWGRP | stat.S_IWOTH) and mode & _OPEN_TO_ALL != _OPEN_TO_ALL:
            take_rights_of_folder(path)


def take_rights_of_folder(path: Path) -> None:
    """Gives the file its folder's group and permissions."""
    if not hasattr(os, "chown"):
        return
    with suppress(OSError):  # some file systems, such as FAT, keep no rights
        folder = path.parent.stat()
        mode = folder.st_mode & (stat.S_ISGID | 0o777 if path.is_dir() else 0o666)
        if not _take_owners(path, folder):  # the group's rights were not meant for the user's own group
            mode = mode & ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3
        path.chmod(mode | stat.S_IRUSR | stat.S_IWUSR)


def copy_rights(source: Path, path: Path) -> None:
    """Copies the group, mode and access list; the owner too, if root runs this."""
    if not hasattr(os, "chown"):
        return
    with suppress(OSError):
        _take_owners(path, source.stat())
        shutil.copystat(source, path)
        os.utime(path)  # copystat brings the old times along


def _take_owners(path: Path, source: os.stat_result) -> bool:
    """Whether the group could be set. Only root may set the owner, and only a member the group."""
    if hasattr(os, "chown"):
        for owner in (source.st_uid, -1):
            with suppress(OSError):
                os.chown(path, owner, source.st_gid, follow_symlinks=False)
                return True
    return False
