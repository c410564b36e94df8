"""Runs a program in a pty and shows its output on an emulated terminal."""

import fcntl
import os
import select
import signal
import struct
import subprocess
import sys
import termios
import time
from contextlib import suppress
from pathlib import Path

import pyte

ROOT = Path(__file__).resolve().parents[1]
WAKELINE = [sys.executable, "-m", "tui"]
KEYS = {
    "enter": "\r",
    "escape": "\x1b",
    "tab": "\t",
    "space": " ",
    "up": "\x1b[A",
    "down": "\x1b[B",
    "right": "\x1b[C",
    "left": "\x1b[D",
    "home": "\x1b[H",
    "end": "\x1b[F",
    "pageup": "\x1b[5~",
    "pagedown": "\x1b[6~",
    "ctrl+c": "\x03",
    "ctrl+l": "\x0c",
    "ctrl+z": "\x1a",
}
_INHERITED_SETTINGS = ("COLUMNS", "LINES", "COLORTERM", "NO_COLOR", "LC_", "TMUX", "STY", "WAKELINE_DRIVER")


class Emulator(pyte.Screen):
    """pyte, with faint text kept (as blink, which the app never uses) and with answers collected."""

    def __init__(self, columns=80, rows=24):
        super().__init__(columns, rows)
        self.answers = ""
        self.feed = pyte.ByteStream(self).feed

    def write_process_input(self, data):
        self.answers += data

    def select_graphic_rendition(self, *parameters, **_):
        kept, rest = [], list(parameters)
        while rest:
            count = (3 if rest[1] == 5 else 5) if rest[0] in (38, 48) else 1
            kept += {2: [5], 22: [22, 25]}.get(rest[0], rest[:count])
            del rest[:count]
        super().select_graphic_rendition(*kept)

    @property
    def text(self):
        return "\n".join("".join(cell[0] for cell in row).rstrip() for row in self.cells())

    def cells(self):
        """What the eye sees: of a plain space, only its background."""
        return [[_seen(self.buffer[y][x]) for x in range(self.columns)] for y in range(self.lines)]


def _seen(cell):
    if cell.data == " " and not (cell.reverse or cell.underscore or cell.strikethrough):
        return (" ", cell.bg)
    return cell


def environment(**settings):
    """That of a fresh login on a colour terminal."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(_INHERITED_SETTINGS)}
    return kept | {"TERM": "xterm-256color", "LANG": "C.UTF-8", "PYTHONPATH": str(ROOT)} | settings


class Session:
    """A context manager. `wire` holds every byte received. Further keywords are environment variables."""

    def __init__(self, command, size=(80, 24), answers=True, **settings):
        self.screen = Emulator(*size)
        self.wire = b""
        self.answers = answers
        self.master, self.slave = os.openpty()
        self.resize(*size)
        self.first_modes = self.modes()
        self.process = subprocess.Popen(
            [str(part) for part in command],
            env=environment(**settings),
            preexec_fn=lambda: os.login_tty(self.slave),
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        self.hang_up()
        os.close(self.slave)

    def hang_up(self):
        if self.master is not None:
            os.close(self.master)
            self.master = None

    def modes(self):
        return termios.tcgetattr(self.slave)

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))

    def press(self, *keys):
        """All at once. A key is a name in KEYS, or text."""
        os.write(self.master, "".join(KEYS.get(key, key) for key in keys).encode())

    def read(self, timeout_s=0.02):
        """Shows what has arrived, and says whether anything had."""
        if not select.select([self.master], [], [], timeout_s)[0]:
            return False
        data = os.read(self.master, 1 << 16)
        self.wire += data
        self.screen.feed(data)
        if self.answers and self.screen.answers:
            os.write(self.master, self.screen.answers.encode())
            self.screen.answers = ""
        return True

    def listen(self, seconds):
        """The bytes that arrive in that time."""
        start, end = len(self.wire), time.monotonic() + seconds
        while (left_s := end - time.monotonic()) > 0:
            self.read(left_s)
        return self.wire[start:]

    def wait_until(self, condition, timeout_s=60):
        end = time.monotonic() + timeout_s
        while self.read(0) or not condition():
            assert time.monotonic() < end, f"Timed out on this screen:\n{self.screen.text}"
            self.read()

    def wait_for(self, text):
        self.wait_until(lambda: text in self.screen.text)

    def wait_for_exit(self):
        self.wait_until(lambda: self.process.poll() is not None)
        while self.read(0):
            pass
        return self.process.returncode

    def settle(self, quiet_s=0.06):
        """Waits until the program has neither written nor wanted the processor for a while.

        A busy machine delays a program but leaves it runnable, which Linux shows. Elsewhere a
        longer silence has to do.
        """
        threads = Path(f"/proc/{self.process.pid}/task")
        quiet_s = quiet_s if threads.is_dir() else 1.0
        began = active_at = time.monotonic()
        while time.monotonic() - active_at < quiet_s:
            assert time.monotonic() - began < 120, f"Never settled:\n{self.screen.text}"
            if self.read(0.004) or _is_busy(threads):
                active_at = time.monotonic()

    def cost(self, *keys):
        """The bytes that these keys bring."""
        start = len(self.wire)
        self.press(*keys)
        self.settle()
        if len(self.wire) == start:
            self.settle(0.3)  # keys in quick succession are drawn only after a pause
        return len(self.wire) - start


def _is_busy(threads):
    for status in threads.glob("*/stat"):
        with suppress(OSError):
            if status.read_text().rpartition(") ")[2][0] in "RD":
                return True
    return False
