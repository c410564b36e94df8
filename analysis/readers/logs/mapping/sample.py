"""Sample rows from the tables of one layout, used to check its columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.readers.logs.cells.numbers import as_array
from analysis.readers.logs.cells.times import stamp_ms
from analysis.readers.logs.formats.table import RawTable
from analysis.readers.logs.mapping.clock import Clock
from analysis.readers.logs.mapping.columns import Column, FeedColumn
from analysis.readers.logs.values.cell_reader import CellReader
from analysis.ship.log_format import LogFormat
from analysis.units import HOUR_MS


@dataclass(frozen=True)
class TimedTable:
    """A table whose times can be read. `columns` leaves out those that ship.toml ignores."""

    table: RawTable
    columns: tuple[Column, ...]
    clock: Clock

    @cached_property
    def surveyed_h(self) -> Array:
        """The time of each surveyed row, or NaN."""
        return np.asarray(self.clock.read(self.table.survey).cast(pl.Float64).to_numpy() / HOUR_MS)

    @cached_property
    def step_h(self) -> float:
        """The usual time between rows; infinite if there is only one."""
        if len(self.clock.dates) == 1 and not self.clock.time_of_day:
            cells = self.table.sample(self.clock.dates[0].place)[:4]
            first = {ms for cell in cells if (ms := stamp_ms(cell, self.clock.order))}
            if len(first) == 4 and max(first) - min(first) < HOUR_MS:
                return float(sorted(np.diff(sorted(first)))[1]) / HOUR_MS
        return lower_median_step_h(np.unique(finite(self.surveyed_h)))


class Sample:
    """Rows of several tables, sorted by time. They are read on first use, so clear headers cost no read."""

    def __init__(self, tables: Sequence[TimedTable], settings: LogFormat) -> None:
        self.first, self._tables, self._settings = tables[0], tables, settings
        self._kept: NDArray[np.bool_] | None = None
        self._numbers: dict[tuple[object, ...], Array] = {}

    def examples(self, column: Column) -> list[str]:
        """Some filled cells."""
        found = (each.table.examples(column.place) for each in self._tables)
        return next(filter(None, found), [])

    def cells(self, column: Column) -> pl.Series:
        """As text, in the order of the files."""
        return pl.concat([each.table.survey(column.place) for each in self._tables])

    def texts(self, column: Column) -> pl.Series:
        """A column's cells at `hours`."""
        return self.cells(column).gather(self._sorted_rows[1])

    def keep_only(self, rows: NDArray[np.bool_]) -> None:
        """Keep only `rows`, a mask in the order of `cells`. Call it before asking for any values."""
        self._kept = rows

    @cached_property
    def cell_hours(self) -> Array:
        """The time of each of `cells`."""
        return np.concatenate([each.surveyed_h for each in self._tables])

    @property
    def hours(self) -> Array:
        """The times of the rows, rising."""
        return self._sorted_rows[0]

    @cached_property
    def step_h(self) -> float:
        if self._kept is None and self.first.step_h < 1:
            return self.first.step_h
        return lower_median_step_h(self.hours)

    def values(self, part: FeedColumn) -> Array:
        """A column's numbers at `hours`, as written; NaN where there is none."""
        key = (part.column, part.meaning.target, part.unit, part.packed, part.in_mixed_cell)
        if key not in self._numbers:
            numbers = CellReader(self.first.table, self._settings).read(self.cells(part.column), part)
            self._numbers[key] = as_array(numbers)[self._sorted_rows[1]]
        return self._numbers[key]

    @cached_property
    def _sorted_rows(self) -> tuple[Array, NDArray[np.intp]]:
        times = self.cell_hours if self._kept is None else np.where(self._kept, self.cell_hours, np.nan)
        hours, rows = np.unique(times, return_index=True)
        return hours[np.isfinite(hours)], rows[np.isfinite(hours)]


def lower_median_step_h(hours: Array) -> float:
    """The lower median of the times between rows, which is always a step that occurs in the data."""
    return float(np.percentile(np.diff(hours), 50, method="lower")) if len(hours) > 1 else np.inf


def finite(values: Array) -> Array:
    return values[np.isfinite(values)]


def finite_median(values: Array, least: int = 1) -> float:
    """The median of the finite values, or NaN if there are fewer than `least`."""
    present = finite(values)
    return float(np.median(present)) if len(present) >= least else np.nan
