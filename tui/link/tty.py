"""The terminal device: its modes, its size, and bytes in and out."""

import os
import select
import termios
import tty
from contextlib import suppress
from typing import Any

from tui.link.terminal import Terminal

INPUT, OUTPUT = 0, 1


class Tty:
    """A terminal that has gone away reads as empty and swallows what is written."""

    def __init__(self, terminal: Terminal) -> None:
        self._saved_modes: list[Any] | None = None
        self._screen_is_open = False
        self._opening, self._closing = b"", b"\x1b[m\x1b[?7h"  # plain text that wraps
        if terminal.beyond_vt100:  # no cursor, and marked pastes
            self._opening += b"\x1b[?25l\x1b[?2004h"
            self._closing += b"\x1b[?2004l\x1b[?25h"
        if terminal.has_second_screen:
            self._opening = b"\x1b[?1049h" + self._opening
            self._closing += b"\x1b[?1049l"
        else:
            self._closing += b"\x1b[H\x1b[J"

    @property
    def is_taken(self) -> bool:
        return self._screen_is_open

    def take(self) -> None:
        """Keys typed before now are kept. In the background, the process stops here until `fg`."""
        with suppress(termios.error):
            termios.tcdrain(INPUT)  # stops before the shell's own modes can be mistaken for the user's
            self._saved_modes = self._saved_modes or termios.tcgetattr(INPUT)
            tty.setraw(INPUT, termios.TCSANOW)
        self.write(self._opening)
        self._screen_is_open = True

    def close_screen(self) -> None:
        """Does not wait long for a stalled link."""
        was_open, self._screen_is_open = self._screen_is_open, False
        if was_open and self.can_write(timeout_s=0.5):
            self.write(self._closing)

    def give_back(self) -> None:
        self.close_screen()
        modes, self._saved_modes = self._saved_modes, None
        if modes is not None:
            with suppress(termios.error):
                termios.tcsetattr(INPUT, termios.TCSANOW, modes)

    def size(self) -> tuple[int, int]:
        """Columns and rows. A serial line reports none, and is taken for 80x24."""
        with suppress(OSError):
            columns, rows = os.get_terminal_size(OUTPUT)
            if columns and rows:
                return columns, rows
        return 80, 24

    def can_read(self, timeout_s: float) -> bool:
        return bool(select.select([INPUT], [], [], timeout_s)[0])

    def can_write(self, timeout_s: float = 0.0) -> bool:
        return bool(select.select([], [OUTPUT], [], timeout_s)[1])

    def read(self) -> bytes:
        try:
            return os.read(INPUT, 4096)
        except OSError:
            return b""

    def write(self, data: bytes) -> None:
        with suppress(OSError):
            while data:
                try:
                    data = data[os.write(OUTPUT, data) :]
                except BlockingIOError:  # another program left the terminal non-blocking
                    self.can_write(timeout_s=1.0)
