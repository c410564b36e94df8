"""The base of the app: Textual, made fit for a slow link."""

from textual.app import App

from tui.link.terminal import Glyphs, detect_terminal


class LeanApp(App[None]):
    ENABLE_COMMAND_PALETTE = False

    def __init__(self, ascii_only: bool = False) -> None:
        super().__init__(ansi_color=True)
        self.terminal = detect_terminal(ascii_only)
        self.glyphs: Glyphs = self.terminal.glyphs
        self.ascii_only = self.glyphs == "ascii"
        self.animation_level = "none"
        self.theme = "ansi-dark"
