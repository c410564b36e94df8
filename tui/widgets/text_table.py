"""Draws a TextTable, with as many of its columns as fit."""

from rich.cells import cell_len

from analysis.api.frontend import TextTable
from tui.widgets.lines import Line
from tui.widgets.table import Column, Table, plain_table

_LEAST_TEXT_WIDTH = 6


def fitted_table(table: TextTable, width: int, gap: int = 1) -> TextTable:
    """Without as many of its optional columns as it takes."""
    while table.optional and sum(each + gap for each in _widths(table)) - gap > width:
        table = table.without(table.optional[:1])
    return table


def table_lines(table: TextTable, width: int) -> list[Line]:
    table = fitted_table(table, width - 3)
    return plain_table(_columns(table, width), table.rows, width) if table.rows else []


def scrolling_lines(window: Table, table: TextTable, cursor: int, width: int, height: int) -> list[Line]:
    table = fitted_table(table, width - 3)
    return window.draw(_columns(table, width), len(table.rows), table.rows.__getitem__, cursor, width, height)


def _columns(table: TextTable, width: int) -> list[Column]:
    """Spare room goes between the columns. If there is too little, the widest text is cut, never a figure."""
    widths = _widths(table)
    spare = width - 2 - sum(widths) - len(widths)
    texts = [place for place, side in enumerate(table.align) if side == "<"]
    while spare < 0 and widths[widest := max(texts, key=widths.__getitem__)] > _LEAST_TEXT_WIDTH:
        widths[widest], spare = widths[widest] - 1, spare + 1
    extra = min(max(spare, 0) // len(widths), 2)
    return [
        Column(title, cells + extra, side)
        for title, cells, side in zip(table.header, widths, table.align, strict=True)
    ]


def _widths(table: TextTable) -> list[int]:
    return [max(1, *map(cell_len, column)) for column in zip(table.header, *table.rows, strict=True)]
