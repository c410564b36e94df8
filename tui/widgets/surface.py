"""The Textual widget that shows lines."""

from rich.segment import Segment
from textual.strip import Strip
from textual.widget import Widget

from tui.theme import Theme
from tui.widgets.lines import Line, padded


class Surface(Widget):
    DEFAULT_CSS = "Surface { width: 100%; height: 100%; }"

    def __init__(self, theme: Theme, ascii_only: bool) -> None:
        super().__init__()
        self._interval = "+-" if ascii_only else " ±"  # as wide, so that columns stay in line
        self.lines: list[Line] = []
        self._theme = theme

    def show(self, lines: list[Line], theme: Theme) -> None:
        if (lines, theme) != (self.lines, self._theme):
            self.lines, self._theme = lines, theme
            self.refresh()

    def render_line(self, y: int) -> Strip:
        spans = padded(self.lines[y] if y < len(self.lines) else [], self.size.width)
        return Strip(
            [
                Segment(text.replace(" ±", self._interval), self._theme.styles[role])
                for text, role in spans
                if text
            ]
        )
