"""Reads some of a table's columns as this ship's rows, each with its time."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import chain

import numpy as np
import polars as pl

from analysis.readers.logs.formats.table import BATCH_ROWS, ColumnTypes
from analysis.readers.logs.mapping.columns import Column, FeedColumn
from analysis.readers.logs.mapping.layout_mapping import REPORT_STEP_H, LayoutMapping
from analysis.readers.logs.mapping.sample import TimedTable
from analysis.readers.logs.mapping.ship_choice import rows_of_ship
from analysis.readers.logs.stack import merge_same_times
from analysis.readers.logs.values.cell_reader import CellReader
from analysis.readers.logs.values.same_date import PERIOD, spread_over_the_day
from analysis.units import HOUR_MS

_MOST_EXTRA_H = 26  # a report may also hold the day of a wrongly dated one; by judgement
_SUMMARY_ROW = r"(?i)total|^\s*(sum|average|avg|mean|gesamt|합계|평균|合計)"


class RowReader:
    def __init__(self, timed: TimedTable, mapping: LayoutMapping) -> None:
        self._table, self._clock, self._ships = timed.table, timed.clock, mapping.ships
        self.time_column = " + ".join(column.name for column in timed.clock.columns)
        self.cells = CellReader(timed.table, mapping.ship.log)
        # The rows of other ships, or a file of one row, say nothing of the time between rows.
        has_others = mapping.ships and len(mapping.ships.names) > 1
        self.step_h = mapping.step_h if has_others or timed.step_h == np.inf else timed.step_h
        self.is_reports = mapping.has_hours or REPORT_STEP_H <= self.step_h < np.inf

    def rows(
        self, parts: Mapping[str, FeedColumn], texts: Mapping[str, Column], key_columns: Sequence[str]
    ) -> Iterator[pl.DataFrame]:
        """Numbers in the columns' own units, sorted, one row for each time.

        `key_columns` are the keys of the parts that show whether two reports of one date are copies.
        """
        for chunk in self.chunks(self._wanted(parts.values()), texts.values()):
            rows = pl.DataFrame(
                [
                    chunk["time"],
                    *(self.cells.read(chunk[str(p.column.place)], p).alias(key) for key, p in parts.items()),
                    *(chunk[str(column.place)].alias(key) for key, column in texts.items()),
                ]
            )
            del chunk
            if self.is_reports:
                rows = self._without_subtotals(rows, parts.get(PERIOD))
                rows = spread_over_the_day(rows, key_columns)
            rows, clashes = merge_same_times(rows, longest=PERIOD)
            if len(clashes):
                self.cells.problems.add("same_time", "time", "", clashes.cast(pl.Datetime("ms")))
            yield rows

    def chunks(self, wanted: ColumnTypes, texts: Iterable[Column]) -> Iterator[pl.DataFrame]:
        """The cells of this ship's rows, in the file's order, with `time` in ms. No chunk is empty."""
        named = [*texts, *self._clock.columns, *([self._ships.column] if self._ships else [])]
        chunks = self._table.chunks({**wanted, **{column.place: pl.String for column in named}})
        return filter(len, map(self._with_times, _prefetched(chunks)))

    def _without_subtotals(self, rows: pl.DataFrame, period: FeedColumn | None) -> pl.DataFrame:
        """A row that sums a voyage has far more hours than have passed since the row before."""
        if period is None:
            return rows
        time_ms = rows["time"].to_numpy()
        times_ms = np.unique(time_ms)
        since_h = np.diff(times_ms, prepend=-np.inf)[times_ms.searchsorted(time_ms)] / HOUR_MS
        hours = rows[PERIOD].to_numpy() * (period.unit.factor if period.unit else 1) * period.scale
        is_sum = hours > np.maximum(since_h, 24) + _MOST_EXTRA_H
        self.cells.problems.add("subtotal", "period_h", period.column.name, pl.Series(hours[is_sum]))
        return rows.filter(~is_sum)

    def _wanted(self, parts: Iterable[FeedColumn]) -> ColumnTypes:
        wanted: dict[int, type[pl.DataType]] = {}
        for part in parts:
            target, place = part.meaning.target, part.column.place
            precise = target.startswith(("lat", "lon")) or bool(part.unit and part.unit.amount)
            as_text = target == "voyage" or target.endswith("_side") or part.in_mixed_cell
            cells = self._table.sample(place)[:3]
            as_text = as_text or not all(
                cell[-1].isdigit() and not cell[0].isalpha() and ":" not in cell for cell in cells
            )
            kind = pl.String if as_text else pl.Float64 if precise else pl.Float32
            wanted[place] = kind if wanted.get(place, kind) == kind else pl.String
        return wanted

    def _with_times(self, chunk: pl.DataFrame) -> pl.DataFrame:
        clock, problems = self._clock, self.cells.problems
        if ships := self._ships:
            names = chunk.get_column(str(ships.column.place))
            is_hers = rows_of_ship(ships, names)
            if len(ships.names) == 1:  # the sample showed no other
                problems.add("other_ship", "", ships.column.name, names.filter(~is_hers))
            chunk = chunk.filter(is_hers)
        times = clock.read(lambda place: chunk.get_column(str(place)))
        if times.has_nulls():
            filled = chunk.select(pl.any_horizontal(pl.all().is_not_null())).to_series()
            lost = chunk.get_column(str(clock.columns[0].place)).filter(times.is_null() & filled)
            summed = lost.str.contains(_SUMMARY_ROW).fill_null(False)
            problems.add("no_time", "time", self.time_column, lost.filter(~summed))
            chunk, times = chunk.filter(times.is_not_null()), times.drop_nulls()
        return chunk.hstack([times])


def _prefetched(chunks: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """In a long file, the next chunk is parsed while this one is converted."""
    chunk = next(chunks, None)
    if chunk is not None and chunk.height < BATCH_ROWS // 2:
        yield from chain([chunk], chunks)
        return
    with ThreadPoolExecutor(1) as reader:
        while chunk is not None:
            coming = reader.submit(next, chunks, None)
            yield chunk
            chunk = coming.result()
