"""CSV and its kin, in blocks: by polars where a block is well formed, and line by line where it is not."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import zip_longest

import numpy as np
import polars as pl

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.logs.formats import limits
from analysis.readers.logs.formats.header_rows import MOST_TITLE_ROWS, Layout, Row, find_layout
from analysis.readers.logs.formats.lines import TextFile
from analysis.readers.logs.formats.splitting import SPACES, likely_separators, records, split_line
from analysis.readers.logs.formats.table import BATCH_ROWS, SAMPLE_ROWS, ColumnTypes, Header, RawTable

BLOCK_BYTES = 8_000_000
_CAREFUL_BYTES = 1_000_000
_SURVEY_PIECES = 64
_SURVEY_PIECE_BYTES = 32_768
_SURE_HEADER = 3
_DECIMAL = re.compile(r"-?\d+([.,])\d+")


class DelimitedTable(RawTable):
    def __init__(self, text: TextFile, named: frozenset[str] = frozenset(), header_row: int | None = None):
        self.name, self.findings, self._text = text.name, [], text
        for count in (SAMPLE_ROWS + 4, MOST_TITLE_ROWS + SAMPLE_ROWS):
            lines = text.head_lines(count + (header_row or 0))
            self.separator, layout, starts, rows = _sniff(lines, text.name, named, header_row)
            if layout and layout.known >= _SURE_HEADER and layout.first_data_row <= 4:
                break
        if layout is None:
            fix = "The columns need a row of names above them."
            raise InputError("has no header" if any(lines) else "is empty", fix, file=self.name)
        self._names = rows[layout.anchor]
        self._skipped_lines = [*starts, len(lines)][layout.first_data_row]
        self._skipped_bytes = len("\n".join(lines[: self._skipped_lines]))  # at most; it only saves a copy
        body = [row for row in rows[layout.first_data_row :] if any(row[1:])][:SAMPLE_ROWS]
        self._width = _usual_width(body, len(layout.headers))
        self._uneven = sum(len(row) < self._width for row in body) > max(1, len(body) / 5)
        self.headers = self._fitted(layout.headers, body)
        self._sample = list(zip_longest(*filter(self._fits, body), fillvalue=""))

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
        as_text = dict.fromkeys(sorted(wanted), pl.String)
        typed, decimal_comma = self._safe_types(wanted)
        reader = _CarefulReader(self, list(as_text), self._skipped_lines)
        for block in self._body(BLOCK_BYTES):
            frame = None
            if block.endswith(b"\n") and not reader.reordered:
                frame = self._parse(block, typed, decimal_comma)
                if frame is None:
                    frame = self._parse(block, as_text, False)
            if frame is None or (frame.dtypes.count(pl.String) == frame.width and self._names_line in block):
                yield reader.read(block)
            else:
                reader.skip(block, frame.height)
                yield frame
        self.findings = reader.findings()

    def _fitted(self, headers: tuple[Header, ...], body: list[Row]) -> tuple[Header, ...]:
        """One header for each cell of a row. Unnamed cells with values could have shifted all the rest."""
        unnamed = self._width - len(headers)
        if unnamed > 0 and sum(any(row[len(headers) :]) for row in body) > len(body) / 2:
            cause = f"has {len(headers)} column names, and {self._width} cells in a row"
            fix = "Name every column, and do not use the comma both between cells and in numbers."
            raise InputError(cause, fix, file=self.name, place=f"line {self._skipped_lines + 1}")
        return (*headers, *[Header("", "")] * unnamed)[: self._width]

    def _fits(self, row: Row) -> bool:
        return len(row) == self._width or (
            not any(row[self._width :])
            and (self._uneven or not any(h.name for h in self.headers[len(row) :]))
        )

    @cached_property
    def _names_line(self) -> bytes:
        """Something that any repeat of the header holds."""
        return max(self._names, key=len).encode()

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

    def _parse(self, block: bytes, types: ColumnTypes, decimal_comma: bool) -> pl.DataFrame | None:
        """None unless every row has the right number of cells, and every number is plain."""
        if self.separator == SPACES:
            return None
        try:
            frame = pl.read_csv(
                block,
                has_header=False,
                separator=self.separator,
                schema={str(column): types.get(column, pl.String) for column in range(self._width)},
                columns=None if len(types) == self._width else list(types),
                decimal_comma=decimal_comma,
            )
        except pl.exceptions.PolarsError:
            return None
        quoted = b'"' in block
        if len(types) == self._width and not quoted and not frame.to_series(-1).has_nulls():
            return frame
        return frame if _is_rectangle(block, self.separator, quoted, frame.height, self._width) else None

    @cached_property
    def _survey(self) -> pl.DataFrame:
        pieces: list[bytes] = []
        stride = 1
        for number, block in enumerate(self._body(_SURVEY_PIECE_BYTES)):
            if number % stride == 0:
                pieces.append(block)
            if len(pieces) > 2 * _SURVEY_PIECES:
                pieces, stride = pieces[::2], 2 * stride
        block, columns = b"".join(pieces), list(range(self._width))
        if block.endswith(b"\n") and self._names_line not in block:
            frame = self._parse(block, dict.fromkeys(columns, pl.String), False)
            if frame is not None:
                return frame
        return _CarefulReader(self, columns, 0).read(block)


class _CarefulReader:
    """Leaves out the rows that are broken, and follows a header that comes again in another order."""

    def __init__(self, table: DelimitedTable, columns: list[int], lines_before: int) -> None:
        self._table, self._columns, self._lines_before = table, columns, lines_before
        self._places: Sequence[int | None] = columns
        self._new_width = 0
        self._broken: list[int] = []
        self._unfinished = False
        self._tail = b""

    @property
    def reordered(self) -> bool:
        return bool(self._new_width)

    def skip(self, block: bytes, rows: int) -> None:
        self._lines_before += rows
        self._tail = block[-20_000:]

    def read(self, block: bytes) -> pl.DataFrame:
        frames: list[pl.DataFrame] = []
        start = 0
        while start < len(block) or not frames:
            end = block.find(b"\n", start + _CAREFUL_BYTES) + 1 or len(block)
            frames.append(self._read_piece(block[start:end]))
            start = end
        return pl.concat(frames)

    def findings(self) -> list[Finding]:
        findings = []
        if self._broken:
            count, first = len(self._broken), self._broken[0]
            message = f"Rows left out for too few or too many cells: {count}, first at line {first}."
            findings.append(Finding("bad_row", message))
        if self._unfinished:
            findings.append(Finding("unfinished", "The last line is unfinished and was left out.", "note"))
        return findings

    def _read_piece(self, piece: bytes) -> pl.DataFrame:
        lines = piece.decode(errors="replace").replace("\0", "").replace("\r", "").split("\n")
        if lines[-1] and self._is_cut(lines):
            lines[-1], self._unfinished = "", True
        kept = []
        for number, row in records(lines, self._table.separator):
            if not any(row) or row[0].startswith("#") or self._is_header(row):
                continue
            if len(row) == self._new_width if self._new_width else self._table._fits(row):
                kept.append(
                    [row[at] or None if at is not None and at < len(row) else None for at in self._places]
                )
            else:
                self._broken.append(self._lines_before + number + 1)
        self.skip(piece, len(lines) - 1)
        return pl.DataFrame(kept, schema=dict.fromkeys(map(str, self._columns), pl.String), orient="row")

    def _is_cut(self, lines: list[str]) -> bool:
        """Many files lack the last line feed. One that is being written lacks cells or digits too."""
        earlier = [*self._tail.decode(errors="replace").splitlines()[1:], *lines[:-1]][-SAMPLE_ROWS:]
        last = split_line(lines[-1], self._table.separator)
        rows = [row for line in earlier if len(row := split_line(line, self._table.separator)) == len(last)]
        if len(last) < self._table._width and not self._table._uneven and not self.reordered:
            return True
        above = [row[-1] for row in rows] or self._table.sample(len(last) - 1)[:1]
        if not last[-1] or not above or not all(cell[-1:].isdigit() for cell in above):
            return False
        return len(last[-1].lstrip("-")) < min(len(cell.lstrip("-")) for cell in above)

    def _is_header(self, row: Row) -> bool:
        names = self._table._names
        if row[0][:1].isdigit() or len(set(row) & set(names) - {""}) < max(2, len(set(row)) / 2):
            return False
        wanted = [names[column] if column < len(names) else "" for column in self._columns]
        moved: list[int | None] = [row.index(name) if name and name in row else None for name in wanted]
        self._places, self._new_width = (list(self._columns), 0) if row == names else (moved, len(row))
        return True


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
    for start in range(0, len(data), _CAREFUL_BYTES):
        piece = data[start : start + _CAREFUL_BYTES]
        found = piece == ord(separator)
        if quoted:
            within = np.logical_xor.accumulate(piece == ord('"')) ^ inside
            if (within & (piece == ord("\n"))).any():
                return False
            found, inside = found & ~within, bool(within[-1])
        separators += int(np.count_nonzero(found))
    return separators == rows * (width - 1)
