"""Reads the columns that give each row its time, as UTC."""

from collections.abc import Callable
from dataclasses import dataclass, field

import polars as pl

from analysis.findings import Finding
from analysis.readers.logs.cells.dates import DAY_MS, HOUR_MS, zone_ms
from analysis.readers.logs.cells.times import clocks_ms, each_spelling, plausible, stamps_ms
from analysis.readers.logs.mapping.columns import Column
from analysis.ship.log_format import DateOrder, fixed_offset


@dataclass
class Clock:
    """`dates` is one column, or those of year, month and so on. With `undecided`, no row has a time."""

    dates: list[Column]
    time_of_day: Column | None = None
    zone_column: Column | None = None
    zone_sign: int = 1
    zone: str | None = None
    day_ms: int | None = None  # from the name of a file whose rows have only a time of day
    example: str = ""
    order: DateOrder | None = None
    shows_order: bool = False
    borrows_order: bool = False  # from the other files with its headers
    swapped: bool = False
    date_only: bool = False
    undecided: bool = False
    findings: list[Finding] = field(default_factory=list)

    @property
    def columns(self) -> list[Column]:
        return [*self.dates, *filter(None, (self.time_of_day, self.zone_column))]

    def read(self, cells: Callable[[int], pl.Series]) -> pl.Series:
        """Milliseconds of Unix time, or null."""
        if self.time_of_day:
            times = clocks_ms(cells(self.time_of_day.place)) + (
                self.day_ms or self._stamps(cells) // DAY_MS * DAY_MS
            )
        else:
            times = self._stamps(cells) + 12 * HOUR_MS if self.date_only else self._stamps(cells)
        if self.zone_column:
            ahead = each_spelling(cells(self.zone_column.place), zone_ms)
            times -= self.zone_sign * ahead.fill_null(strategy="forward").fill_null(strategy="backward")
        elif self.zone and (offset := fixed_offset(self.zone)) is not None:
            times -= round(offset.total_seconds() * 1000)
        elif self.zone:
            times = _from_local(times, self.zone)
        return plausible(times).alias("time")

    def _stamps(self, cells: Callable[[int], pl.Series]) -> pl.Series:
        return stamps_ms(self._date_cells(cells), self.example, self.order, self.swapped)

    def _date_cells(self, cells: Callable[[int], pl.Series]) -> pl.Series:
        if len(self.dates) == 1:
            return cells(self.dates[0].place)
        fields = [cells(column.place).str.strip_chars().str.zfill(2) for column in self.dates]
        text = fields[0].str.replace(r"^(\d\d)$", "20${1}")
        for mark, part in zip("-- ::", fields[1:], strict=False):
            text = text + mark + part
        return text + ":00" if len(fields) == 4 else text

    def note(self, message: str) -> None:
        self.findings.append(Finding("assumed", message, "note", "time"))


def _from_local(times: pl.Series, zone: str) -> pl.Series:
    """In the hour that comes twice, the second sight of a time is the later one."""
    which = pl.Series(["latest", "earliest"]).gather(times.is_first_distinct().cast(pl.UInt8))
    local = times.cast(pl.Datetime("ms")).dt.replace_time_zone(zone, ambiguous=which, non_existent="null")
    return local.to_physical()
