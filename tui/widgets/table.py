"""A table with a cursor. Only the rows in view are ever formatted, so its length does not matter."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from tui.widgets.keys import Key
from tui.widgets.lines import Line, Span, fitted, line, to_height

Cells = Sequence[str | Span]


@dataclass(frozen=True)
class Column:
    """A width of 0 takes what is left."""

    title: str
    width: int
    align: str = "<"


def table_line(columns: Sequence[Column], cells: Cells, width: int, marker: str = " ") -> Line:
    rest = width - 2 - sum(column.width + 1 for column in columns)
    spans = line(" ", (marker, "accent"))
    for column, (text, role) in zip(columns, line(*cells), strict=True):
        spans += line(" ", (fitted(text, column.width or rest, column.align), role))
    return spans


def header_line(columns: Sequence[Column], width: int) -> Line:
    return table_line(columns, [(column.title, "heading") for column in columns], width)


def plain_table(columns: Sequence[Column], rows: Sequence[Cells], width: int) -> list[Line]:
    return [header_line(columns, width), *(table_line(columns, cells, width) for cells in rows)]


class Table:
    """Its owner keeps the cursor; the table keeps the window on it."""

    def __init__(self) -> None:
        self.top = 0
        self.page = 10

    def draw(
        self,
        columns: Sequence[Column],
        count: int,
        cells: Callable[[int], Cells],
        cursor: int,
        width: int,
        height: int,
    ) -> list[Line]:
        self.page = height - 1
        self.top = max(min(self.top, cursor, count - self.page), cursor - self.page + 1, 0)
        shown = range(self.top, min(self.top + self.page, count))
        rows = [table_line(columns, cells(row), width, ">" if row == cursor else " ") for row in shown]
        return to_height([header_line(columns, width), *rows], height)

    def keys(self, move: Callable[[int], None], what: str) -> list[Key]:
        """`move` takes a number of rows and stops at the ends."""
        return [
            Key("j down", f"next, previous {what}", lambda: move(1)),
            Key("k up", f"next, previous {what}", lambda: move(-1)),
            Key("pagedown", "by a page", lambda: move(self.page)),
            Key("pageup", "by a page", lambda: move(-self.page)),
            Key("home", "first, last", lambda: move(-(10**9))),
            Key("end", "first, last", lambda: move(10**9)),
        ]


def within(index: int, count: int) -> int:
    return max(min(index, count - 1), 0)
