"""CSV and its kin, in blocks: by polars where a block is well formed, and line by line where it is not."""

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
from analysis.readers.logs.formats.careful import CarefulReader, RowShape
from analysis.readers.logs.formats.header_rows import MOST_TITLE_ROWS, Layout, Row, find_layout
from analysis.readers.logs.formats.lines import TextFile
from analysis.readers.logs.formats.splitting import SPACES, likely_separators, records
from analysis.readers.logs.formats.table import BATCH_ROWS, SAMPLE_ROWS, ColumnTypes, Header, RawTable

BLOCK_BYTES = 18_000_000
_SMALLEST_PIECE_BYTES = 50_000
_COUNTED_AT_ONCE = 1_000_000
_USUAL_BLANKS = ["NA", "N/A", "n/a", "#N/A", "NAN", "NULL", "null", "None", "-", "--", "---", " "]
_SURVEY_PIECES = 64
_SURVEY_PIECE_BYTES = 32_768
_SURE_HEADER = 3
_DECIMAL = re.compile(r"(?!-?[1-9]\d{0,2}[.,]\d{3}$)-?\d+([.,])\d+")


class DelimitedTable(RawTable):
    def __init__(self, text: TextFile, named: frozenset[str] = frozenset(), header_row: int | None = None):
        self.name, self.findings, self._text, self.encoding = text.name, [], text, text.encoding
        for count in (SAMPLE_ROWS + 4, MOST_TITLE_ROWS + SAMPLE_ROWS):
            lines = text.head_lines(count + (header_row or 0))
            self.separator, layout, starts, rows = _sniff(lines, text.name, named, header_row)
            if layout and layout.known >= _SURE_HEADER and layout.first_data_row <= 4:
                break
        if layout is None:
            fix = "The columns need a row of names above them."
            raise InputError("has no header" if any(lines) else "is empty", fix, file=self.name)
        self._skipped_lines = [*starts, len(lines)][layout.first_data_row]
        self.header_lines = slice(starts[layout.first_header_row], self._skipped_lines)
        self._skipped_bytes = len("\n".join(lines[: self._skipped_lines]))  # at most; it only saves a copy
        body = [row for row in rows[layout.first_data_row :] if any(row[1:])][:SAMPLE_ROWS]
        width = _usual_width(body, len(layout.headers))
        self.headers = self._fitted(layout.headers, body, width)
        # Some programs leave out blank cells at the end of a row. Between spaces, any may be the blank one.
        uneven = sum(len(row) < width for row in body) > max(1, len(body) / 5) and self.separator != SPACES
        named_width = max((place + 1 for place, header in enumerate(self.headers) if header.name), default=0)
        self._shape = RowShape(self.separator, rows[layout.anchor], width, 0 if uneven else named_width)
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
        careful = CarefulReader(self._shape, list(typed), self._skipped_lines)
        blanks: list[str] | None = None
        for block in self._body(BLOCK_BYTES):
            frame = None
            if not careful.reordered and set(typed.values()) != {pl.String}:
                frame = self._parse(block, typed, decimal_comma, blanks)
                if frame is None and not blanks:
                    frame = self._parse(block, typed, decimal_comma, blanks := _USUAL_BLANKS)
            if frame is None:
                yield self._as_text(block, list(typed), careful)
            else:
                careful.skip(block, frame.height)
                yield frame
        self.findings = careful.findings()

    def _as_text(self, block: bytes, columns: list[int], careful: CarefulReader) -> pl.DataFrame:
        """A block that is not well formed is cut up, so that only lines near the fault are read slowly."""
        if not careful.reordered and self._names_line not in block:
            frame = self._parse(block, dict.fromkeys(columns, pl.String))
            if frame is not None:
                careful.skip(block, frame.height)
                return frame
        if len(pieces := _cut(block, max(len(block) // 8, _SMALLEST_PIECE_BYTES))) > 1:
            return pl.concat([self._as_text(piece, columns, careful) for piece in pieces])
        return careful.read(block)

    def _fitted(self, headers: tuple[Header, ...], body: list[Row], width: int) -> tuple[Header, ...]:
        """One header for each cell of a row. Unnamed cells with values could have shifted all the rest."""
        unnamed = width - len(headers)
        too_many = unnamed > 0 and sum(any(row[len(headers) :]) for row in body) > len(body) / 2
        if too_many or (body and self.separator == SPACES and all(len(row) < len(headers) for row in body)):
            cause = f"has {len(headers)} column names, and {len(body[0])} cells in a row"
            fix = "Name every column, and do not use the comma both between cells and in numbers."
            raise InputError(cause, fix, file=self.name, place=f"line {self._skipped_lines + 1}")
        return (*headers, *[Header("", "")] * unnamed)

    @cached_property
    def _names_line(self) -> bytes:
        """Something that any repeat of the header holds."""
        return max(self._shape.names, key=len).encode()

    def _safe_types(self, wanted: ColumnTypes) -> tuple[ColumnTypes, bool]:
        """Polars reads 7.000 as seven, so it gets only those columns whose decimal mark is plain to see."""
        if self.separator == ",":
            return dict(sorted(wanted.items())), False
        marks = {
            column: {found[1] for cell in self.sample(column) if (found := _DECIMAL.fullmatch(cell))}
            for column, kind in wanted.items()
            if kind != pl.String
        }
        mark = "," if any("," in found for found in marks.values()) else "."
        plain = {
            column
            for column, found in marks.items()
            if found == {mark} or (mark == "." and {mark} in marks.values())
        }
        return {
            column: wanted[column] if column in plain else pl.String for column in sorted(wanted)
        }, mark == ","

    def _body(self, size: int) -> Iterator[bytes]:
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
        """None unless every row has the right number of cells, and every number is plain."""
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
        pieces: list[bytes] = []
        stride = 1
        with suppress(InputError):  # the reading of the rows stops there too, and says why
            for number, block in enumerate(self._body(_SURVEY_PIECE_BYTES)):
                if number % stride == 0:
                    pieces.append(block)
                if len(pieces) > 2 * _SURVEY_PIECES:
                    pieces, stride = pieces[::2], 2 * stride
        columns = list(range(self._shape.width))
        return self._as_text(b"".join(pieces), columns, CarefulReader(self._shape, columns, 0))


def _sniff(
    lines: list[str], file: str, named: frozenset[str], header_row: int | None
) -> tuple[str, Layout | None, list[int], list[Row]]:
    """The separator under which the header makes most sense, with the rows and the lines they start on."""
    tried: list[tuple[str, Layout | None, list[int], list[Row]]] = []
    for separator in likely_separators(lines):
        numbered = list(records(lines, separator))
        starts, rows = [start for start, _ in numbered], [row for _, row in numbered]
        if separator == SPACES and tried:
            break
        limits.check_columns(max(map(len, rows), default=0), file)
        layout = find_layout(rows, named, header_row)
        tried.append((separator, layout, starts, rows))
        if layout and layout.known >= _SURE_HEADER:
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
    """Whether the separators outside quotes come to just as many as whole rows need."""
    data = np.frombuffer(block, np.uint8)
    separators, inside = 0, False
    for start in range(0, len(data), _COUNTED_AT_ONCE):
        piece = data[start : start + _COUNTED_AT_ONCE]
        found = piece == ord(separator)
        if quoted:
            within = np.logical_xor.accumulate(piece == ord('"')) ^ inside
            if (within & (piece == ord("\n"))).any():
                return False
            found, inside = found & ~within, bool(within[-1])
        separators += int(np.count_nonzero(found))
    return separators == rows * (width - 1)


def _cut(block: bytes, size: int) -> list[bytes]:
    """At line ends, and outside quoted cells where that can be told."""
    pieces, start = [], 0
    while start < len(block):
        end = block.find(b"\n", start + size) + 1 or len(block)
        if block.count(b'"', start, end) % 2 and (quote := block.find(b'"', end, end + 2000)) > 0:
            end = block.find(b"\n", quote) + 1 or len(block)
        pieces.append(block[start:end])
        start = end
    return pieces
