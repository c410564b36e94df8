"""Every use of Textual's private names. Check this file when the pin on Textual moves."""

import traceback
from abc import abstractmethod

from rich.console import RenderableType
from rich.text import Text
from textual._ansi_sequences import ANSI_SEQUENCES_KEYS
from textual._xterm_parser import XTermParser
from textual.app import App
from textual.driver import Driver
from textual.events import Key
from textual.keys import Keys
from textual.screen import Screen
from textual.strip import Strip
from textual.widget import Widget

KEY_SEQUENCES = frozenset(ANSI_SEQUENCES_KEYS)
_PARSER = XTermParser()


def keys_for(sequence: str) -> list[Key]:
    """Textual's names for one character or one whole escape sequence."""
    return [key for key in _PARSER._sequence_to_key_events(sequence) if key.key != Keys.Ignore]


class FrameDriver(Driver):
    """A driver that fetches whole frames when it wants them, in place of being sent escape codes."""

    @abstractmethod
    def screen_changed(self) -> None: ...

    @abstractmethod
    def repaint(self) -> None: ...

    @abstractmethod
    def suspend_process(self) -> None: ...

    def screen_lines(self) -> list[Strip]:
        return self._app.screen._compositor.render_strips()

    def app_is_settled(self) -> bool:
        """Whether every key so far has been handled and laid out."""
        app = self._app
        if app._batch_count or app.message_queue_size or app._resize_event:
            return False
        return not app.screen._dirty_widgets and not any(
            node.message_queue_size or node._layout_required or node._recompose_required
            for node in app.screen.walk_children(Widget, with_self=True)
        )


class FrameApp(App[None]):
    """An app that can run on a FrameDriver."""

    @property
    def frame_driver(self) -> FrameDriver | None:
        return self._driver if isinstance(self._driver, FrameDriver) else None

    def _display(self, screen: Screen[object], renderable: RenderableType | None) -> None:
        if self.frame_driver is None:
            super()._display(screen, renderable)
        elif renderable is not None:
            self.frame_driver.screen_changed()

    def _fatal_error(self) -> None:
        """Textual's own report, in colour and with every local variable, would hold the link for minutes."""
        self.panic(Text("".join(traceback.format_exception(self._exception, limit=-8))))
