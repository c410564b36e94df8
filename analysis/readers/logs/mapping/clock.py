"""Reads the columns that give each row its time, as UTC."""

from collections.abc import Callable
from dataclasses import dataclass, field

import polars as pl

from analysis.findings import Finding
from analysis.readers.logs.cells.dates import split_stamp, zone_ms
from analysis.readers.logs.cells.numbers import as_numbers
from analysis.readers.logs.cells.times import (
    clocks_ms,
    each_spelling,
    from_local,
    packed_clocks_ms,
    plausible,
    six_digit_dates,
    stamps_ms,
)
from analysis.readers.logs.mapping.columns import Column
from analysis.ship.log_format import DateOrder
from analysis.units import DAY_MS, HOUR_MS


@dataclass
class Clock:
    """A table's time columns, and how to read them.

    `dates` is one column, or the columns of year, month and so on. If `undecided`, no row has a time.
    """

    dates: list[Column]
    time_of_day: Column | None = None
    zone_column: Column | None = None
    start_of_row: Column | None = None  # the row's start time; an earlier end time is on the next day
    zone_sign: int = 1
    zone: str | None = None
    day_ms: int | None = None  # from the name of a file whose rows have only a time of day
    clock_digits: int | None = None  # of a time of day that is a number: 4 for hhmm, 6 for hhmmss
    has_clock_offsets: bool = False  # as in a time of day of 12:00+09:00
    has_six_digit_dates: bool = False
    epoch: tuple[int, int] | None = None  # the origin and the unit, in ms, of "minutes since 1980-01-01"
    spans_ms: dict[int, int] = field(default_factory=dict)  # each report's length, by its start time
    usual_span_ms: int = 0
    example: str = ""  # a typical cell, which shows the format
    order: DateOrder | None = None
    shows_order: bool = False  # this table's own dates show the order
    borrows_order: bool = False  # the order comes from other files with the same headers
    swapped: bool = False  # a spreadsheet has exchanged day and month in some dates
    date_only: bool = False
    undecided: bool = False
    findings: list[Finding] = field(default_factory=list)

    @property
    def columns(self) -> list[Column]:
        return [*self.dates, *filter(None, (self.time_of_day, self.zone_column, self.start_of_row))]

    def read(self, cells: Callable[[int], pl.Series]) -> pl.Series:
        """Milliseconds of Unix time, or null."""
        times = self.as_written(cells)
        if self.usual_span_ms:
            times += times.replace_strict(self.spans_ms, default=self.usual_span_ms, return_dtype=pl.Int64)
        if self.time_of_day and self.has_clock_offsets:
            times -= each_spelling(cells(self.time_of_day.place), lambda cell: split_stamp(cell).offset_ms)
        elif self.zone_column:
            ahead = each_spelling(cells(self.zone_column.place), zone_ms)
            times -= self.zone_sign * ahead.fill_null(strategy="forward").fill_null(strategy="backward")
        elif self.zone:
            times = from_local(times, self.zone)
        return plausible(times).alias("time")

    def as_written(self, cells: Callable[[int], pl.Series]) -> pl.Series:
        """The times in ms, before the table's time zone is applied."""
        if self.time_of_day:
            times = self.times_of_day(cells(self.time_of_day.place))
            if self.start_of_row:
                next_day = times < self.times_of_day(cells(self.start_of_row.place))
                times += next_day.fill_null(False).cast(pl.Int64) * DAY_MS
            return times + (self.day_ms or self._stamps(cells) // DAY_MS * DAY_MS)
        return self._stamps(cells) + 12 * HOUR_MS if self.date_only else self._stamps(cells)

    def times_of_day(self, cells: pl.Series) -> pl.Series:
        return packed_clocks_ms(cells, self.clock_digits) if self.clock_digits else clocks_ms(cells)

    def _stamps(self, cells: Callable[[int], pl.Series]) -> pl.Series:
        if self.epoch:
            origin_ms, unit_ms = self.epoch
            times = (as_numbers(cells(self.dates[0].place)) * unit_ms + origin_ms).round()
            return plausible(times.cast(pl.Int64, strict=False))
        return stamps_ms(self.date_cells(cells), self.example, self.order, self.swapped)

    def date_cells(self, cells: Callable[[int], pl.Series]) -> pl.Series:
        if len(self.dates) == 1:
            dates = cells(self.dates[0].place)
            return six_digit_dates(dates) if self.has_six_digit_dates else dates
        fields = [cells(column.place).str.strip_chars().str.zfill(2) for column in self.dates]
        text = fields[0].str.replace(r"^(\d\d)$", "20${1}")
        for mark, part in zip("-- ::", fields[1:], strict=False):
            text = text + mark + part
        return text + ":00" if len(fields) == 4 else text

    def note(self, message: str) -> None:
        self.findings.append(Finding("assumed", message, "note", "time"))
