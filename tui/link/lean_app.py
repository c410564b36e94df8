"""The base of the app: Textual, made fit for a slow link."""

import os
import sys
from functools import partial
from typing import ClassVar, cast

from textual.binding import Binding, BindingType
from textual.driver import Driver

from tui.link.terminal import Glyphs, detect_terminal
from tui.link.textual_internals import FrameApp


class LeanApp(FrameApp):
    """`glyphs` says what charts may draw with. WAKELINE_DRIVER=stock selects Textual's own driver."""

    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+l", "repaint", show=False, priority=True),
        Binding("ctrl+z", "suspend_process", show=False, priority=True),
        Binding("ctrl+c", "quit", show=False, priority=True),
    ]

    def __init__(self, ascii_only: bool = False) -> None:
        self._terminal = detect_terminal(ascii_only)
        super().__init__(ansi_color=True)
        self.glyphs: Glyphs = self._terminal.glyphs
        self.ascii_only = self.glyphs == "ascii"
        self.animation_level = "none"
        self.theme = "ansi-dark"

    def get_driver_class(self) -> type[Driver]:
        if os.environ.get("WAKELINE_DRIVER") == "stock" or sys.platform == "win32":
            return super().get_driver_class()
        from tui.link.driver import LeanDriver  # Windows lacks what it needs

        return cast(type[Driver], partial(LeanDriver, terminal=self._terminal))

    def action_repaint(self) -> None:
        if self.frame_driver:
            self.frame_driver.repaint()
        else:
            self.refresh()

    def action_suspend_process(self) -> None:
        if self.frame_driver:
            self.frame_driver.suspend_process()
        else:
            super().action_suspend_process()

    async def action_quit(self) -> None:
        """Goes through the same message queue as keys, so that keys typed earlier are handled first."""
        self.screen.call_later(self.call_later, self.exit)
