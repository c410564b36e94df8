"""A table of standard reports: its rows in order of time, and its fields by the standard's names."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.errors import InputError
from analysis.findings import Finding, Level
from analysis.readers.logs.cells.numbers import as_array
from analysis.readers.logs.headers.rules import Meaning
from analysis.readers.logs.mapping.columns import Column, FeedColumn
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping
from analysis.readers.logs.mapping.sample import TimedTable
from analysis.readers.logs.mapping.time_columns import no_rows_error
from analysis.readers.logs.values.cell_reader import plain_text
from analysis.readers.logs.values.rows import RowReader

MAX_REPORTS = 200_000  # of one ship in one file, which is read whole


@dataclass(frozen=True)
class ReportField:
    """A value for each report, NaN where there is none, and the columns that it comes from."""

    values: Array
    columns: tuple[str, ...] = ()
    unit: str = ""

    @property
    def is_given(self) -> bool:
        return bool(np.isfinite(self.values).any())

    @property
    def names(self) -> str:
        return ", ".join(self.columns)

    def with_values(self, values: Array, *others: "ReportField") -> "ReportField":
        """New values computed from this field and `others`, with the columns of those that have values."""
        columns = (name for each in (self, *others) if each.is_given for name in each.columns)
        return ReportField(values, tuple(dict.fromkeys(columns)), self.unit)

    def where(self, rows: NDArray[np.bool_]) -> "ReportField":
        return self.with_values(np.where(rows, self.values, np.nan))

    def filled_from(self, other: "ReportField") -> "ReportField":
        """This field, with its gaps filled from the other."""
        if not self.is_given:
            return other
        blank = np.isnan(self.values)
        return self.with_values(np.where(blank, other.values, self.values), other.where(blank))


class ReportFields:
    """A table's fields by the standard's names. `key_of` gives the same key for a header and its name."""

    def __init__(self, timed: TimedTable, mapping: LayoutMapping, key_of: Callable[[str], str]) -> None:
        self.ship = mapping.ship
        self.findings: list[Finding] = []
        self.read: set[str] = set()
        self._reader = RowReader(timed, mapping)
        self.problems = self._reader.cells.problems
        self._key_of = key_of
        self._columns = {key_of(column.name): column for column in reversed(timed.columns)}
        chunks: list[pl.DataFrame] = []
        for chunk in self._reader.chunks({}, timed.columns):
            chunks.append(chunk)
            if sum(map(len, chunks)) > MAX_REPORTS:
                cause = f"has more than {MAX_REPORTS:,} reports"
                raise InputError(cause, "Export a few years at a time.", file=timed.table.name)
        if not chunks and not any(timed.table.examples(column.place) for column in timed.clock.columns):
            raise no_rows_error(timed.table)
        self.rows = pl.concat(chunks).sort("time", maintain_order=True) if chunks else pl.DataFrame()

    @property
    def time_ms(self) -> pl.Series:
        return self.rows["time"]

    @property
    def time_column(self) -> str:
        return self._reader.time_column

    @property
    def blank(self) -> ReportField:
        return ReportField(np.full(self.rows.height, np.nan))

    def matching(self, pattern: str) -> list[re.Match[str]]:
        """The matches of the pattern among the columns' keys, in the file's order."""
        keys = sorted(self._columns, key=lambda key: self._columns[key].place)
        return [found for key in keys if (found := re.fullmatch(pattern, key))]

    def texts(self, name: str) -> pl.Series:
        column = self._take(name)
        if column is None:
            return pl.repeat(None, self.rows.height, dtype=pl.String, eager=True)
        return plain_text(self.rows[str(column.place)])

    def numbers(self, name: str, unit: str = "", like: str = "amount") -> ReportField:
        """A field's numbers. The cells are read like those of the channel `like`."""
        if (column := self._take(name)) is None:
            return self.blank
        numbers = self._reader.cells.read(self.rows[str(column.place)], FeedColumn(column, Meaning(like)))
        return ReportField(as_array(numbers), (column.name,), unit)

    def in_range(self, name: str, highest: float, unit: str = "", like: str = "amount") -> ReportField:
        """A field's numbers from 0 to `highest`. Any other is left out and reported."""
        field = self.numbers(name, unit, like)
        wrong = (field.values < 0) | (field.values > highest)
        self.problems.add("impossible", "", field.names, pl.Series(field.values[wrong]))
        return field.where(~wrong)

    def total(self, parts: list[ReportField]) -> ReportField:
        """The sum of fields. A blank counts as 0 where another part has a value."""
        if not (given := [part for part in parts if part.is_given]):
            return self.blank
        each = np.array([part.values for part in given])
        return given[0].with_values(
            np.where(np.isnan(each).all(axis=0), np.nan, np.nansum(each, axis=0)), *given
        )

    def add_finding(self, kind: str, message: str, level: Level = "note", channel: str | None = None) -> None:
        self.findings.append(Finding(kind, message, level, channel))

    def _take(self, name: str) -> Column | None:
        if column := self._columns.get(self._key_of(name)):
            self.read.add(column.name)
        return column
