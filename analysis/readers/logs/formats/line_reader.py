"""A slow line-by-line reader for delimited text that polars cannot read correctly."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from analysis.findings import Finding
from analysis.readers.logs.formats.header_rows import Row
from analysis.readers.logs.formats.splitting import records, split_line

_NUMBER = re.compile(r"-?(\d*)(?:[.,](\d*))?")
_TAIL_BYTES = 20_000  # kept from the previous block, to compare the last line with
# By judgement: how many earlier lines the last one is compared with, and how many show a fixed format.
_LINES_COMPARED = 20
_LEAST_FIXED_FORMAT_LINES = 5


@dataclass(frozen=True)
class RowShape:
    """A row should have `width` cells. It may end after `least_width`, or have extra blank cells."""

    separator: str
    names: Row
    width: int
    least_width: int

    def fits(self, row: Row) -> bool:
        return len(row) >= self.least_width and not any(row[self.width :])


class LineByLineReader:
    """Leaves out broken rows. If the header is repeated in another order, it uses the new order."""

    def __init__(self, shape: RowShape, columns: list[int], lines_before: int) -> None:
        self._first_shape = self._shape = shape
        self._columns, self._lines_before = columns, lines_before
        self._places: Sequence[int | None] = columns
        self._broken_lines: list[int] = []
        self._unfinished = False
        self._tail = b""

    @property
    def reordered(self) -> bool:
        return self._shape is not self._first_shape

    def skip(self, block: bytes, rows: int) -> None:
        """Count the lines of a block that polars has read, and keep its end."""
        self._lines_before += rows
        self._tail = block[-_TAIL_BYTES:]

    def read(self, block: bytes) -> pl.DataFrame:
        lines = block.decode(errors="replace").replace("\r", "").split("\n")
        kept = []
        for number, row in records(lines, self._shape.separator):
            if not any(row) or row[0].startswith(("#", "```")) or self._follow_header(row):
                continue
            if number == len(lines) - 1 and (not self._shape.fits(row) or self._is_cut_short(row, lines)):
                self._unfinished = True
                if self._shape.fits(row):
                    kept.append(self._wanted_cells(row[:-1]))
            elif self._shape.fits(row):
                kept.append(self._wanted_cells(row))
            else:
                self._broken_lines.append(self._lines_before + number + 1)
        self.skip(block, len(lines) - 1)
        return pl.DataFrame(kept, schema=dict.fromkeys(map(str, self._columns), pl.String), orient="row")

    def findings(self) -> list[Finding]:
        findings = []
        if self._broken_lines:
            count, first = len(self._broken_lines), self._broken_lines[0]
            message = f"Rows left out for too few or too many cells: {count}, first at line {first}."
            findings.append(Finding("bad_row", message))
        if self._unfinished:
            findings.append(
                Finding("unfinished", "The last line is unfinished; its end is not used.", "note")
            )
        return findings

    def _wanted_cells(self, row: Row) -> list[str | None]:
        return [
            row[place] or None if place is not None and place < len(row) else None for place in self._places
        ]

    def _is_cut_short(self, last: Row, lines: list[str]) -> bool:
        """Whether a last line with no line feed is unfinished: its last number has too few digits."""
        earlier = [*self._tail.decode(errors="replace").splitlines(), *lines[:-1]][-_LINES_COMPARED:]
        rows = (split_line(line, self._shape.separator) for line in earlier)
        cells = (row[len(last) - 1] for row in rows if len(row) >= len(last))
        above = [found for cell in cells if cell and (found := _NUMBER.fullmatch(cell))]
        number = _NUMBER.fullmatch(last[-1]) if last[-1] else None
        if not above or not number:
            return False
        if number[2] is None and len(number[1]) < min(len(found[1]) for found in above):
            return True
        decimals = {len(found[2] or "") for found in above}
        has_fixed_format = len(above) >= _LEAST_FIXED_FORMAT_LINES and len(decimals) == 1
        return has_fixed_format and len(number[2] or "") < min(decimals)

    def _follow_header(self, row: Row) -> bool:
        """Whether the row repeats the header. If so, later rows are read in its column order."""
        first = self._first_shape
        if row[0][:1].isdigit() or len(set(row) & set(first.names) - {""}) < max(2, len(set(row)) / 2):
            return False
        if row == first.names:
            self._shape, self._places = first, self._columns
        else:
            names = (first.names[column] if column < len(first.names) else "" for column in self._columns)
            self._shape = RowShape(first.separator, row, len(row), len(row))
            self._places = [row.index(name) if name and name in row else None for name in names]
        return True
