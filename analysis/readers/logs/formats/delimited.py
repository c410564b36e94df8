"""Reads CSV and similar text in blocks: with polars if a block is well formed, else line by line."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import zip_longest

import numpy as np
import polars as pl

from analysis.errors import InputError
from analysis.readers.logs.formats import limits
from analysis.readers.logs.formats.header_rows import (
    MOST_TITLE_ROWS,
    SURE_HEADER_CHANNELS,
    HeaderLayout,
    Row,
    find_header,
)
from analysis.readers.logs.formats.line_reader import LineByLineReader, RowShape
from analysis.readers.logs.formats.lines import TextFile
from analysis.readers.logs.formats.splitting import SPACES, likely_separators, records
from analysis.readers.logs.formats.table import BATCH_ROWS, SAMPLE_ROWS, ColumnTypes, Header, RawTable

# These sizes trade speed against memory.
BLOCK_BYTES = 18_000_000
_SMALLEST_PIECE_BYTES = 50_000
_BYTES_COUNTED_AT_ONCE = 1_000_000
_USUAL_BLANKS = ["NA", "N/A", "n/a", "#N/A", "NAN", "NULL", "null", "None", "-", "--", "---", " "]
_SURVEY_PIECES = 64
_SURVEY_PIECE_BYTES = 32_768
_UNEVEN_ONE_ROW_IN = 5  # more short rows than this show that the writer omits blank cells; by judgement
_FIRST_TRY_HEADER_ROWS = 4  # most headers end by this row, so a short read is tried first
# A number whose mark must be a decimal mark: 1.000 and 1,000 could also mean a thousand.
_DECIMAL = re.compile(r"(?!-?[1-9]\d{0,2}[.,]\d{3}$)-?\d+([.,])\d+")


class DelimitedTable(RawTable):
    def __init__(self, text: TextFile, named: frozenset[str] = frozenset(), header_row: int | None = None):
        self.name, self.findings, self._text, self.encoding = text.name, [], text, text.encoding
        for count in (SAMPLE_ROWS + _FIRST_TRY_HEADER_ROWS, MOST_TITLE_ROWS + SAMPLE_ROWS):
            lines = text.head_lines(count + (header_row or 0))
            self.separator, layout, starts, rows = _sniff(lines, text.name, named, header_row)
            if (
                layout
                and layout.known >= SURE_HEADER_CHANNELS
                and layout.first_data_row <= _FIRST_TRY_HEADER_ROWS
            ):
                break
        if layout is None:
            fix = "The columns need a row of names above them."
            raise InputError("has no header" if any(lines) else "is empty", fix, file=self.name)
        self._skipped_lines = [*starts, len(lines)][layout.first_data_row]
        self.header_lines = slice(starts[layout.first_header_row], self._skipped_lines)
        # An estimate. It sizes the first block, which saves copying the data to cut off the header.
        self._skipped_bytes = len("\n".join(lines[: self._skipped_lines]))
        body = [row for row in rows[layout.first_data_row :] if any(row[1:])][:SAMPLE_ROWS]
        width = _usual_width(body, len(layout.headers))
        self.headers = self._pad_headers(layout.headers, body, width)
        # Some programs omit blank cells at the end of a row. With spaces as the separator,
        # we cannot tell which cell is missing, so short rows are not accepted.
        short_rows = sum(len(row) < width for row in body)
        uneven = short_rows > max(1, len(body) / _UNEVEN_ONE_ROW_IN) and self.separator != SPACES
        named_width = max((place + 1 for place, header in enumerate(self.headers) if header.name), default=0)
        self._shape = RowShape(self.separator, rows[layout.names_row], width, 0 if uneven else named_width)
        self._sample = list(zip_longest(*filter(self._shape.fits, body), fillvalue=""))

    def sample(self, column: int) -> list[str]:
        return list(filter(None, self._sample[column])) if column < len(self._sample) else []

    def survey(self, column: int) -> pl.Series:
        return self._survey[str(column)]

    def chunks(self, wanted: ColumnTypes) -> Iterator[pl.DataFrame]:
        gathered: list[pl.DataFrame] = []
        for frame in self._frames(wanted):
            if gathered and (frame.dtypes != gathered[0].dtypes or sum(map(len, gathered)) >= BATCH_ROWS):
                yield pl.concat(gathered)
                gathered.clear()
            gathered.append(frame)
        if gathered:
            yield pl.concat(gathered)

    def _frames(self, wanted: ColumnTypes) -> Iterator[pl.DataFrame]:
        typed, decimal_comma = self._safe_types(wanted)
        line_reader = LineByLineReader(self._shape, list(typed), self._skipped_lines)
        blanks: list[str] | None = None
        for block in self._data_blocks(BLOCK_BYTES):
            frame = None
            if not line_reader.reordered and set(typed.values()) != {pl.String}:
                frame = self._parse(block, typed, decimal_comma, blanks)
                if frame is None and not blanks:
                    blanks = _USUAL_BLANKS
                    frame = self._parse(block, typed, decimal_comma, blanks)
            if frame is None:
                yield self._as_text(block, list(typed), line_reader)
            else:
                line_reader.skip(block, frame.height)
                yield frame
        self.findings = line_reader.findings()

    def _as_text(self, block: bytes, columns: list[int], line_reader: LineByLineReader) -> pl.DataFrame:
        """Read a block as text. A faulty block is split, so that only lines near the fault are slow."""
        if not line_reader.reordered and self._longest_name not in block:
            frame = self._parse(block, dict.fromkeys(columns, pl.String))
            if frame is not None:
                line_reader.skip(block, frame.height)
                return frame
        if len(pieces := _split_block(block, max(len(block) // 8, _SMALLEST_PIECE_BYTES))) > 1:
            return pl.concat([self._as_text(piece, columns, line_reader) for piece in pieces])
        return line_reader.read(block)

    def _pad_headers(self, headers: tuple[Header, ...], body: list[Row], width: int) -> tuple[Header, ...]:
        """One header for each cell. Raises if names and cells differ so that columns may be shifted."""
        unnamed = width - len(headers)
        too_many = unnamed > 0 and sum(any(row[len(headers) :]) for row in body) > len(body) / 2
        if too_many or (body and self.separator == SPACES and all(len(row) < len(headers) for row in body)):
            cause = f"has {len(headers)} column names, and {len(body[0])} cells in a row"
            fix = "Name every column, and do not use the comma both between cells and in numbers."
            raise InputError(cause, fix, file=self.name, place=f"line {self._skipped_lines + 1}")
        return (*headers, *[Header("", "")] * unnamed)

    @cached_property
    def _longest_name(self) -> bytes:
        """The longest column name. A block that repeats the header must contain it."""
        return max(self._shape.names, key=len).encode()

    def _safe_types(self, wanted: ColumnTypes) -> tuple[ColumnTypes, bool]:
        """The types that polars may parse, and whether the decimal mark is a comma.

        Polars reads 7.000 as seven, so a column with an unclear decimal mark is read as text.
        """
        if self.separator == ",":
            return dict(sorted(wanted.items())), False
        marks = {
            column: {found[1] for cell in self.sample(column) if (found := _DECIMAL.fullmatch(cell))}
            for column, kind in wanted.items()
            if kind != pl.String
        }
        mark = "," if any("," in found for found in marks.values()) else "."
        unambiguous = {
            column
            for column, found in marks.items()
            if found == {mark} or (mark == "." and {mark} in marks.values())
        }
        return {
            column: wanted[column] if column in unambiguous else pl.String for column in sorted(wanted)
        }, mark == ","

    def _data_blocks(self, size: int) -> Iterator[bytes]:
        to_skip = self._skipped_lines
        for block in self._text.blocks(size, first_size=self._skipped_bytes):
            start = 0
            while to_skip and start < len(block):
                start, to_skip = block.find(b"\n", start) + 1 or len(block), to_skip - 1
            if block := block[start:]:
                yield block

    def _parse(
        self, block: bytes, types: ColumnTypes, decimal_comma: bool = False, blanks: list[str] | None = None
    ) -> pl.DataFrame | None:
        """Parse with polars. None if a row has the wrong number of cells, or a number does not parse."""
        if self.separator == SPACES or not block.endswith(b"\n"):
            return None
        try:
            frame = pl.read_csv(
                block,
                has_header=False,
                separator=self.separator,
                schema={str(column): types.get(column, pl.String) for column in range(self._shape.width)},
                columns=None if len(types) == self._shape.width else list(types),
                decimal_comma=decimal_comma,
                null_values=blanks,
            )
        except pl.exceptions.PolarsError:
            return None
        quoted = b'"' in block
        if len(types) == self._shape.width and not quoted and not frame.to_series(-1).has_nulls():
            return frame
        return (
            frame if _is_rectangle(block, self.separator, quoted, frame.height, self._shape.width) else None
        )

    @cached_property
    def _survey(self) -> pl.DataFrame:
        """Rows spread evenly through the file, as text."""
        pieces: list[bytes] = []
        stride = 1
        with suppress(InputError):  # chunks() meets the same error, and reports it
            for number, block in enumerate(self._data_blocks(_SURVEY_PIECE_BYTES)):
                if number % stride == 0:
                    pieces.append(block)
                if len(pieces) > 2 * _SURVEY_PIECES:
                    pieces, stride = pieces[::2], 2 * stride
        columns = list(range(self._shape.width))
        return self._as_text(b"".join(pieces), columns, LineByLineReader(self._shape, columns, 0))


def _sniff(
    lines: list[str], file: str, named: frozenset[str], header_row: int | None
) -> tuple[str, HeaderLayout | None, list[int], list[Row]]:
    """The separator that gives the best header, that header, each row's first line, and the rows."""
    tried: list[tuple[str, HeaderLayout | None, list[int], list[Row]]] = []
    for separator in likely_separators(lines):
        numbered = list(records(lines, separator))
        starts, rows = [start for start, _ in numbered], [row for _, row in numbered]
        if separator == SPACES and tried:
            break
        limits.check_columns(max(map(len, rows), default=0), file)
        layout = find_header(rows, named, header_row)
        tried.append((separator, layout, starts, rows))
        if layout and layout.known >= SURE_HEADER_CHANNELS:
            break
    return max(tried, key=lambda attempt: attempt[1].known if attempt[1] else -1)


def _usual_width(body: list[Row], named: int) -> int:
    widths = Counter(map(len, body))
    return (
        max(widths, key=widths.__getitem__)
        if widths and named not in widths and min(widths) > named
        else named
    )


def _is_rectangle(block: bytes, separator: str, quoted: bool, rows: int, width: int) -> bool:
    """Whether the count of separators outside quotes is right for `rows` rows of `width` cells."""
    data = np.frombuffer(block, np.uint8)
    separators, inside = 0, False
    for start in range(0, len(data), _BYTES_COUNTED_AT_ONCE):
        piece = data[start : start + _BYTES_COUNTED_AT_ONCE]
        found = piece == ord(separator)
        if quoted:
            within = np.logical_xor.accumulate(piece == ord('"')) ^ inside
            if (within & (piece == ord("\n"))).any():
                return False
            found, inside = found & ~within, bool(within[-1])
        separators += int(np.count_nonzero(found))
    return separators == rows * (width - 1)


def _split_block(block: bytes, size: int) -> list[bytes]:
    """Split into pieces of about `size` bytes, at line ends and if possible outside quoted cells."""
    pieces, start = [], 0
    while start < len(block):
        end = block.find(b"\n", start + size) + 1 or len(block)
        if block.count(b'"', start, end) % 2 and (quote := block.find(b'"', end, end + 2000)) > 0:
            end = block.find(b"\n", quote) + 1 or len(block)
        pieces.append(block[start:end])
        start = end
    return pieces
