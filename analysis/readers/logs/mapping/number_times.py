"""Decides what a time written as a plain number is: hhmmss, hhmm, ddmmyy, a day number or a CF time."""

import re

import polars as pl

from analysis.readers.logs.cells.dates import date_readings, split_stamp
from analysis.readers.logs.cells.numbers import as_numbers
from analysis.readers.logs.cells.times import packed_clocks_ms, six_digit_dates, stamp_ms
from analysis.readers.logs.formats.table import RawTable
from analysis.readers.logs.mapping.columns import Column
from analysis.units import DAY_MS, HOUR_MS

_LIKELY_DAY_NUMBERS = (32_874, 50_000)  # 1990 to 2036
# By judgement:
_LEAST_FITTING_SHARE = 0.9  # of the cells, to take them as dates
_CELLS_PER_BAD_TIME = 5  # one cell in this many may fail as a time of day
_CELLS_PER_LONG_NUMBER = 20  # more numbers too large for hhmm show that the column is hhmmss
_SINCE = re.compile(r"(?i)\b(millisecond|second|minute|hour|day)s? since (\d[^)\]]*)")
_UNIT_MS = {"millisecond": 1, "second": 1000, "minute": 60_000, "hour": HOUR_MS, "day": DAY_MS}


def clock_digits(table: RawTable, column: Column) -> int | None:
    """6 for hhmmss, 4 for hhmm, else None. Decided for the whole column: beside 51000, 1530 is 00:15:30."""
    first = pl.Series(table.examples(column.place), dtype=pl.String)
    if 2 * first.str.contains(r"^[0-9]{1,6}([.,][0-9]+)?$").sum() <= len(first):
        return None
    header = column.name.lower()
    is_long = "hhmmss" in header or first.str.contains(r"^[0-9]{5}").any()
    cells = first if is_long else table.survey(column.place).drop_nulls().str.strip_chars()
    too_large_for_hhmm = r"^([0-9]{5,6}|2[5-9][0-9]{2}|[3-5][0-9]{3})([.,]|$)"
    if is_long or cells.str.contains(too_large_for_hhmm).sum() > len(cells) / _CELLS_PER_LONG_NUMBER:
        digits = 6
    elif "hhmm" in header or cells.str.contains(r"^[0-9]{3}").any():
        digits = 4
    else:
        return None
    return digits if _are_clocks(cells, digits) else None


def is_not_day_number(table: RawTable, column: Column, dates: list[str]) -> bool:
    """Whether numbers that look like a spreadsheet's day numbers are something else, such as hhmmss.

    `dates` has the first cell of each other date column.
    """
    if "hhmm" in column.name.lower():
        return True
    if dates:
        as_day_ms = stamp_ms(table.examples(column.place)[0], None) or 0
        others = (stamp_ms(date, order) for date in dates for order in ("day_first", "month_first"))
        return not any(abs(ms - as_day_ms) < 2 * DAY_MS for ms in others if ms) or (
            len(cells := table.survey(column.place).drop_nulls()) > 1
            and _are_clocks(cells, 6)
            and not (as_numbers(cells) % 1).max()
        )
    cells = table.survey(column.place).drop_nulls()
    return _are_clocks(cells, 6) and not _are_day_numbers(cells)


def holds_six_digit_dates(table: RawTable, column: Column, digits: int | None = None) -> bool:
    """Whether the column is ddmmyy or similar. `digits` is the `clock_digits` of the time of day beside it.

    Beside hhmmss, 40325 is 4 March 2025, not a spreadsheet's day number.
    """
    first = table.examples(column.place)
    if not first or not all(re.fullmatch(r"[0-9]{5,6}([.,]0+)?", cell) for cell in first[:5]):
        return False
    cells = table.survey(column.place).drop_nulls().unique()
    if sum(bool(date_readings(date)) for date in six_digit_dates(cells)) < _LEAST_FITTING_SHARE * len(cells):
        return False
    is_stated = re.search("(?i)ddmmyy|yymmdd|mmddyy", column.name) is not None
    return is_stated or not _are_day_numbers(cells) or (digits == 6 and len(cells) == 1)


def epoch_of(table: RawTable, column: Column) -> tuple[int, int] | None:
    """The origin and the unit, in ms, of a CF time such as "minutes since 1980-01-01"."""
    found = _SINCE.search(column.name)
    if not found or not any(re.fullmatch(r"[\d.,Ee+]+", cell) for cell in table.examples(column.place)):
        return None
    stamp = split_stamp(found[2])
    if len(days := set(date_readings(stamp.date).values())) != 1:
        return None
    return days.pop() + (stamp.clock_ms or 0) - (stamp.offset_ms or 0), _UNIT_MS[found[1].lower()]


def _are_clocks(cells: pl.Series, digits: int) -> bool:
    return packed_clocks_ms(cells, digits).null_count() <= len(cells) / _CELLS_PER_BAD_TIME


def _are_day_numbers(cells: pl.Series) -> bool:
    return as_numbers(cells).is_between(*_LIKELY_DAY_NUMBERS).sum() >= _LEAST_FITTING_SHARE * len(cells)
