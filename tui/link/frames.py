"""A frame: every cell of the screen, in a form where cells that look the same are equal."""

import textwrap
from collections.abc import Iterable, Sequence

from rich.segment import Segment

from tui.link.glyphs import split_cells
from tui.link.pens import PLAIN, Pen, pen_for
from tui.link.terminal import Terminal

Cell = tuple[str, Pen]
Row = list[Cell]
Frame = list[Row]

BLANK: Cell = (" ", PLAIN)


def is_blank(cell: Cell) -> bool:
    """Whether erasing can make this cell."""
    return cell[0] == " " and not cell[1].attributes


def build_frame(lines: Sequence[Iterable[Segment]], width: int, height: int, terminal: Terminal) -> Frame:
    """Cut or padded to the size."""
    return [_row(lines[y] if y < len(lines) else (), width, terminal) for y in range(height)]


def message_frame(message: str, width: int, height: int, terminal: Terminal) -> Frame:
    return build_frame([[Segment(line)] for line in textwrap.wrap(message, width)], width, height, terminal)


def _row(segments: Iterable[Segment], width: int, terminal: Terminal) -> Row:
    row: Row = []
    for text, style, control in segments:
        if not control:
            pen = pen_for(style, terminal)
            space = (" ", pen if pen.marks_blanks else Pen(background=pen.background))
            row += [space if cell == " " else (cell, pen) for cell in split_cells(text, terminal.glyphs)]
    if len(row) > width and not row[width][0]:
        row[width - 1] = BLANK  # half of a wide character
    return row[:width] + [BLANK] * (width - len(row))
