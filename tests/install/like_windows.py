"""Runs the wakeline command on Linux, without the calls that Windows lacks and with some of its rules.

Usage: python -m tests.install.like_windows COMMAND ...
"""

import errno
import fcntl
import os
import shutil  # noqa: F401 - these choose their way by the system's name, so they load first
import signal
import subprocess  # noqa: F401
import sys
from contextlib import suppress
from pathlib import Path

import platformdirs  # noqa: F401
import plotext  # noqa: F401
import portalocker  # noqa: F401

# Python's manual marks these "Availability: Unix".
UNIX_MODULES = "fcntl termios tty pty pwd grp resource curses readline syslog"
UNIX_NAMES = {
    os: "getuid geteuid getgid getegid getgroups chown fchown lchown fchmod fork forkpty killpg setsid "
    "nice mkfifo statvfs sysconf pread pwrite sync fdatasync lockf getloadavg sched_getaffinity ttyname "
    "O_NONBLOCK O_NOFOLLOW O_DIRECTORY O_CLOEXEC getpgid",
    signal: "SIGHUP SIGQUIT SIGKILL SIGPIPE SIGALRM SIGTSTP SIGCONT SIGWINCH SIGUSR1 SIGCHLD alarm setitimer "
    "pause pthread_sigmask",
}


def files_in_use():
    names = {line.split(maxsplit=5)[-1] for line in Path("/proc/self/maps").read_text("utf-8").splitlines()}
    for handle in Path("/proc/self/fd").iterdir():
        with suppress(OSError):
            names.add(str(handle.readlink()))
    return names


def windows_rules(event, arguments):
    """A folder cannot be opened, and a file that is open or mapped cannot be renamed, replaced or removed."""
    paths = arguments[: {"open": 1, "os.remove": 1, "os.rename": 2}.get(event, 0)]
    for path in (Path(os.fsdecode(each)) for each in paths if not isinstance(each, int)):
        if path.is_dir() if event == "open" else str(path.resolve()) in files_in_use():
            raise PermissionError(errno.EACCES, "Access is denied", str(path))
    if event == "os.rename" and set(Path(os.fsdecode(arguments[1])).name) & set('<>:"|?*'):
        raise OSError(errno.EINVAL, "The file name is not allowed")


def fsync_if_open_for_writing(handle):
    if fcntl.fcntl(handle, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY:
        raise OSError(errno.EBADF, "Bad file descriptor")


class SystemNamedWindows:
    """The libraries would look for their Windows parts, so only Wakeline's own modules are told."""

    platform = "win32"

    def __getattr__(self, name):
        return getattr(sys, name)


def main():
    sys.modules.update(dict.fromkeys(UNIX_MODULES.split()))
    for module, names in UNIX_NAMES.items():
        for name in names.split():
            delattr(module, name)
    os.fsync = fsync_if_open_for_writing
    sys.addaudithook(windows_rules)
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="cp1252")

    import tui.cli.main
    import tui.link.terminal

    tui.cli.main.sys = tui.link.terminal.sys = SystemNamedWindows()
    tui.cli.main.main()


if __name__ == "__main__":
    main()
