"""The Textual driver for a slow link: keys in, paced and encoded frames out, and signals."""

import asyncio
import os
import signal
import sys
import threading
from collections.abc import Iterable
from typing import Any

from textual.app import App
from textual.events import Event, Key, Resize
from textual.geometry import Size

from tui.link.encoder import Encoder
from tui.link.frames import Frame, build_frame, message_frame
from tui.link.keyboard import Keyboard, StatusReport
from tui.link.pacing import Pacer
from tui.link.terminal import Terminal, is_behind_multiplexer
from tui.link.textual_internals import FrameDriver
from tui.link.tty import INPUT, Tty

SMALLEST = Size(80, 23)  # tmux keeps one of 24 rows for itself

_KEYS_WHILE_TOO_SMALL = ("q", "ctrl+c", "ctrl+l", "ctrl+z")
_ENDING_SIGNALS = (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM)
_POLL_S = 0.004
_LONGEST_UNSETTLED_S = 1.0
_LONGEST_WAIT_FOR_ANSWERS_S = 5.0
_EXIT_GRACE_S = 2.0


class LeanDriver(FrameDriver):
    """Runs wholly on the event loop, and sets no timer while nothing changes."""

    def __init__(self, app: App[Any], *, terminal: Terminal, **options: Any) -> None:
        self._tty = Tty(terminal)
        self._window = Size(*self._tty.size())
        super().__init__(app, **options | {"size": self._app_size()})
        self._terminal = terminal
        self._encoder = Encoder(terminal)
        self._pacer = Pacer(ask_terminal=not is_behind_multiplexer())
        self._keyboard = Keyboard(sys.stdin.encoding)
        self._changed_at: float | None = None
        self._frame_timer: asyncio.TimerHandle | None = None
        self._sequence_timer: asyncio.TimerHandle | None = None
        self._is_ending = False

    def start_application_mode(self) -> None:
        for number in _ENDING_SIGNALS:
            signal.signal(number, lambda number, _: self._end(number))
        self._loop.add_signal_handler(signal.SIGWINCH, self._resized)
        self._loop.add_signal_handler(signal.SIGTSTP, self.suspend_process)
        self._loop.add_signal_handler(signal.SIGCONT, self._take_terminal)
        self._take_terminal()

    def disable_input(self) -> None:
        self._loop.remove_reader(INPUT)
        for timer in (self._frame_timer, self._sequence_timer):
            if timer:
                timer.cancel()

    def stop_application_mode(self) -> None:
        self.disable_input()
        for number in (signal.SIGWINCH, signal.SIGTSTP, signal.SIGCONT):
            self._loop.remove_signal_handler(number)
        self._tty.close_screen()
        self._collect_answers()
        self._tty.give_back()

    def close(self) -> None:
        self._tty.give_back()

    def write(self, data: str) -> None:
        """Textual's own codes (title, pointer shape, bell) are not worth their bytes."""

    def suspend_process(self) -> None:
        """Suspends the app. The kernel ignores this if no shell could resume it, as under `ssh -t`."""
        self.stop_application_mode()
        os.killpg(0, signal.SIGTSTP)
        if not self._is_ending:
            self.start_application_mode()

    def repaint(self) -> None:
        self._encoder = Encoder(self._terminal)
        self.screen_changed()

    def screen_changed(self) -> None:
        if self._changed_at is None:
            self._changed_at = self._loop.time()
        self._try_frame_in(0)

    def _take_terminal(self) -> None:
        self._tty.take()
        self._loop.add_reader(INPUT, self._read)
        self._fit_window()

    def _resized(self) -> None:
        self._pacer.key_pressed(self._loop.time())  # dragging a corner is like holding a key
        self._fit_window()

    def _fit_window(self) -> None:
        self._window = Size(*self._tty.size())
        self._app.post_message(Resize(self._app_size(), self._app_size()))
        self.repaint()

    def _app_size(self) -> Size:
        """The app is never laid out smaller than SMALLEST."""
        return Size(max(self._window.width, SMALLEST.width), max(self._window.height, SMALLEST.height))

    def _read(self) -> None:
        if data := self._tty.read():
            self._deliver(self._keyboard.feed(data))
        else:
            self.disable_input()
            self._end(signal.SIGHUP)

    def _deliver(self, events: Iterable[Event]) -> None:
        for event in events:
            if isinstance(event, StatusReport):
                self._pacer.answered(self._loop.time())
            elif self._window == self._app_size() or (
                isinstance(event, Key) and event.key in _KEYS_WHILE_TOO_SMALL
            ):
                self._pacer.key_pressed(self._loop.time())
                self._app.post_message(event.set_sender(self._app))
        if self._sequence_timer:
            self._sequence_timer.cancel()
        if patience_s := self._keyboard.patience_s:
            self._sequence_timer = self._loop.call_later(
                patience_s, lambda: self._deliver(self._keyboard.give_up())
            )
        self._try_frame_in(0)

    def _try_frame_in(self, seconds: float) -> None:
        if self._frame_timer:
            self._frame_timer.cancel()
        self._frame_timer = self._loop.call_later(seconds, self._try_frame)

    def _try_frame(self) -> None:
        if self._changed_at is None or not self._tty.is_taken or not self._app.screen_stack:
            return
        now = self._loop.time()
        due_at = self._pacer.next_frame_at()
        if now < due_at:
            self._try_frame_in(due_at - now)
        elif not self._tty.can_write():
            self._try_frame_in(10 * _POLL_S)
        elif not self.app_is_settled() and now < max(self._changed_at, due_at) + _LONGEST_UNSETTLED_S:
            self._try_frame_in(_POLL_S)
        else:
            self._changed_at = None
            if data := self._encoder.encode(self._frame()):
                self._tty.write(self._pacer.sending(data, now))

    def _frame(self) -> Frame:
        width, height = self._window
        if self._window == self._app_size():
            return build_frame(self.screen_lines(), width, height, self._terminal)
        message = f"The window is too small: {width}x{height}. Enlarge it to 80x24, or press q to quit."
        return message_frame(message, width, height, self._terminal)

    def _collect_answers(self) -> None:
        latest = self._loop.time() + _LONGEST_WAIT_FOR_ANSWERS_S
        while (left_s := min(self._pacer.answers_due_at(), latest) - self._loop.time()) > 0:
            if not (self._tty.can_read(left_s) and (data := self._tty.read())):
                return
            for event in self._keyboard.feed(data):
                if isinstance(event, StatusReport):
                    self._pacer.answered(self._loop.time())

    def _end(self, signal_number: int) -> None:
        """Asks the app to exit, and ends the process if a calculation or a stalled link holds it up."""
        if self._is_ending:
            return
        self._is_ending = True
        code = 128 + signal_number

        def force() -> None:
            self._tty.give_back()
            os._exit(code)

        deadline = threading.Timer(_EXIT_GRACE_S, force)
        deadline.daemon = True
        deadline.start()
        if not self._loop.is_closed():
            self._loop.call_soon_threadsafe(self._app.exit, None, code)
