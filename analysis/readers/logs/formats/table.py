"""`RawTable`, which every file format gives: headers, and cells that are not yet interpreted."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from analysis.findings import Finding
from analysis.units import HOUR_S

# By judgement: enough rows to recognise a column, and few enough to keep memory small.
SAMPLE_ROWS = 20
SURVEY_ROWS = 50_000
BATCH_ROWS = 250_000
_SURVEY_RUN_ROWS = 200

ColumnTypes = Mapping[int, type[pl.DataType]]


@dataclass(frozen=True)
class Header:
    """A column's name. `own` leaves out the group title, taken from a cell to the left that may be merged."""

    name: str
    own: str
    bare: str = ""  # the name without what a row of units adds


class RawTable(ABC):
    """A table as it is in the file. Its frames name their columns by position: "0", "1" and so on."""

    name: str
    headers: tuple[Header, ...]
    findings: list[Finding]
    separator = ""  # of a text file; it limits what the decimal mark can be
    encoding = "utf-8"

    @abstractmethod
    def sample(self, column: int) -> list[str]:
        """The filled cells in the first rows. This is fast."""

    @abstractmethod
    def survey(self, column: int) -> pl.Series:
        """Cells as text from all through the table, in the same rows for each column. This is slow."""

    @abstractmethod
    def chunks(self, wanted: ColumnTypes) -> Iterator[pl.DataFrame]:
        """All rows. A column wanted as numbers may come as text."""

    def examples(self, column: int) -> list[str]:
        """Some filled cells, even if the column starts blank."""
        return self.sample(column) or _filled(self.survey(column))


class FrameTable(RawTable):
    """A table that is held in memory, or that polars can slice."""

    def __init__(self, name: str, headers: tuple[Header, ...], frame: pl.LazyFrame, rows: int) -> None:
        self.name, self.headers, self.findings = name, headers, []
        self._frame = frame.select(pl.nth(place).alias(str(place)) for place in range(len(headers)))
        self._rows = rows

    @cached_property
    def _first_rows(self) -> pl.DataFrame:
        return self._frame.head(SAMPLE_ROWS).collect()

    def sample(self, column: int) -> list[str]:
        return _filled(_as_text(self._first_rows[str(column)]))

    def survey(self, column: int) -> pl.Series:
        # Runs of neighbouring rows, so that the step between rows can be seen.
        kept = (pl.int_range(pl.len()) // _SURVEY_RUN_ROWS) % (self._rows // SURVEY_ROWS + 1) == 0
        return _as_text(self._frame.select(str(column)).filter(kept).collect().to_series())

    def chunks(self, wanted: ColumnTypes) -> Iterator[pl.DataFrame]:
        for start in range(0, self._rows, BATCH_ROWS):
            frame = self._frame.select(map(str, wanted)).slice(start, BATCH_ROWS).collect()
            yield pl.DataFrame([_as_wanted(cells, wanted[int(cells.name)]) for cells in frame])


def _as_wanted(cells: pl.Series, wanted: type[pl.DataType]) -> pl.Series:
    return cells.cast(wanted) if cells.dtype.is_numeric() and wanted != pl.String else _as_text(cells)


def _as_text(cells: pl.Series) -> pl.Series:
    if isinstance(cells.dtype, pl.Datetime) and cells.dtype.time_zone:
        return cells.dt.convert_time_zone("UTC").dt.to_string("%Y-%m-%dT%H:%M:%S%.3fZ")
    if isinstance(cells.dtype, pl.Duration):
        return (cells.dt.total_seconds() / HOUR_S).cast(pl.String)
    if cells.dtype.is_nested() or cells.dtype == pl.Binary:
        return pl.repeat(None, len(cells), dtype=pl.String, eager=True).alias(cells.name)
    return cells.cast(pl.String)


def _filled(cells: pl.Series) -> list[str]:
    return [text for cell in cells.drop_nulls().head(SAMPLE_ROWS) if (text := cell.strip())]
