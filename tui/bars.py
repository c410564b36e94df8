"""The top and bottom lines of the screen."""

from collections.abc import Sequence

from rich.cells import cell_len

from tui.panes.base import PANE_NAMES, Panes
from tui.widgets.lines import Line, fitted, line

_LEAST_TITLE, _LONGEST_TITLE = 16, 40
_TABS = [f"{number} {name.title()}" for number, name in enumerate(PANE_NAMES, 1)]


def has_room_for_title(width: int) -> bool:
    """Whether the ship's name fits beside the tabs. If not, it is on the bottom line."""
    return _title_width(width) >= _LEAST_TITLE


def _title_width(width: int) -> int:
    return min(width - 2 - sum(len(tab) + 1 for tab in _TABS), _LONGEST_TITLE)


def top_bar(panes: Panes | None, title: str, width: int) -> Line:
    if panes is None:
        return line((f" {title}", "heading"))
    spans = line((f" {fitted(title, _title_width(width))}", "heading")) if has_room_for_title(width) else []
    for number, tab in enumerate(_TABS):
        spans += line(" ", (tab, "selected" if number == panes.number else "text"))
    return spans


def short_title(title: str) -> str:
    return fitted(title, _LEAST_TITLE).rstrip()


def bottom_bar(hints: Sequence[str], status: str, width: int) -> Line:
    """As many hints as fit, and always the one for help."""
    room = width - cell_len(status) - 2
    for count in reversed(range(len(hints) + 1)):
        if len(text := " " + "  ".join([*hints[:count], "? help"])) <= room:
            break
    return line(text.ljust(room + 1), status)
