"""The top and bottom lines of the screen."""

from collections.abc import Sequence

from tui.panes.base import PANE_NAMES, Panes
from tui.widgets.lines import Line, fitted, line

_LONGEST_TITLE = 40
_ROOMY_WIDTH = 92


def top_bar(panes: Panes | None, title: str, width: int) -> Line:
    if panes is None:
        return line((f" {title}", "heading"))
    gap = " " * (width >= _ROOMY_WIDTH)  # in a narrow window the ship's name needs the room
    tabs = [f"{number}{gap}{name.title()}" for number, name in enumerate(PANE_NAMES, 1)]
    spans = line(
        (" " + fitted(title, min(width - 2 - sum(len(tab) + 1 for tab in tabs), _LONGEST_TITLE)), "heading")
    )
    for number, tab in enumerate(tabs):
        spans += line(" ", (tab, "selected" if number == panes.number else "text"))
    return spans


def bottom_bar(hints: Sequence[str], status: str, width: int) -> Line:
    """As many hints as fit, and always the one for help."""
    room = width - len(status) - 2
    for count in reversed(range(len(hints) + 1)):
        if len(text := " " + "  ".join([*hints[:count], "? help"])) <= room:
            break
    return line(text.ljust(room + 1), status)
