"""The Textual app: passes keys to the controller in order, and puts its frames on the screen."""

import time
from collections import deque
from collections.abc import Callable, Sequence
from pathlib import Path

from textual import events
from textual.app import ComposeResult
from textual.message import Message

from tui.controller import Controller
from tui.link.lean_app import LeanApp
from tui.state.background import NotReady
from tui.theme import Theme
from tui.widgets.surface import Surface

PATIENCE_S = 0.8  # a wait shorter than this is not worth the bytes of saying so
_WORK_AHEAD_AFTER_S = 0.1  # lets the frame out first, and a run of keys end


class WorkDone(Message):
    pass


class WakelineApp(LeanApp):
    def __init__(
        self,
        folder: Path,
        theme: Theme,
        ascii_only: bool = False,
        templates: Sequence[str] = (),
        first_ship: str = "",
    ) -> None:
        super().__init__(ascii_only)
        self.controller = Controller(
            folder, theme, lambda: self.post_message(WorkDone()), templates, first_ship
        )
        self.surface = Surface(theme, self.ascii_only)
        self._keys: deque[str] = deque()
        self._waiting_since_s: float | None = None
        self._due: set[Callable[[], None]] = set()

    @property
    def is_waiting(self) -> bool:
        return bool(self._keys) or self._waiting_since_s is not None

    def compose(self) -> ComposeResult:
        yield self.surface

    def on_mount(self) -> None:
        self._advance()

    def on_resize(self) -> None:
        self.call_later(self._advance)

    def on_work_done(self) -> None:
        self._advance()

    def on_key(self, event: events.Key) -> None:
        event.prevent_default()
        typed = event.character if event.is_printable and event.key != "space" else None
        self._take([typed or event.key])

    def on_paste(self, event: events.Paste) -> None:
        """Pasting works only in a prompt. Anywhere else the letters would run as commands."""
        if self.controller.dialogs.is_asking:
            self._take(
                [
                    "space" if letter.isspace() else letter
                    for letter in event.text
                    if letter.isprintable() or letter.isspace()
                ]
            )

    def _take(self, names: Sequence[str]) -> None:
        # If keys are waiting, _advance is already scheduled, or runs when the background work ends.
        if not self._keys:
            self.call_later(self._advance)
        self._keys.extend(names)

    def _advance(self) -> None:
        """Presses the waiting keys in order, and draws. One that needs unfinished work stops the queue."""
        try:
            while self._keys and not self.controller.wants_to_quit:
                self.controller.press(self._keys[0])
                self._keys.popleft()
        except NotReady:
            pass
        if self.controller.wants_to_quit:
            self.exit()
        else:
            self._draw()
            self._once(self.controller.work_ahead, _WORK_AHEAD_AFTER_S)

    def _draw(self) -> None:
        size = max(self.size.width, 80), max(self.size.height, 23)
        try:
            lines = self.controller.frame(*size)
            self._waiting_since_s = None
        except NotReady:
            self._waiting_since_s = self._waiting_since_s or time.monotonic()
            waited_s = time.monotonic() - self._waiting_since_s
            self._once(self._advance, PATIENCE_S if waited_s < PATIENCE_S else 1.0)
            if self.surface.lines and waited_s < PATIENCE_S:
                return
            lines = self.controller.frame(*size, waited_s)
        self.surface.show(lines, self.controller.theme)

    def _once(self, action: Callable[[], None], delay_s: float) -> None:
        """Schedules the action, unless it is scheduled already."""

        def run() -> None:
            self._due.remove(action)
            action()

        if action not in self._due:
            self._due.add(action)
            self.set_timer(delay_s, run)
