"""Tells what a time that is a plain number is: hhmmss, hhmm, ddmmyy, a day number or a CF time."""

import re

import polars as pl

from analysis.readers.logs.cells.dates import date_readings, split_stamp
from analysis.readers.logs.cells.numbers import as_numbers
from analysis.readers.logs.cells.times import packed_clocks_ms, six_digit_dates, stamp_ms
from analysis.readers.logs.formats.table import RawTable
from analysis.readers.logs.mapping.columns import Column
from analysis.units import DAY_MS, HOUR_MS

_LIKELY_DAY_NUMBERS = (32_874, 50_000)  # 1990 to 2036
_SINCE = re.compile(r"(?i)\b(millisecond|second|minute|hour|day)s? since (\d[^)\]]*)")
_UNIT_MS = {"millisecond": 1, "second": 1000, "minute": 60_000, "hour": HOUR_MS, "day": DAY_MS}


def clock_digits(table: RawTable, column: Column) -> int | None:
    """6 for hhmmss and 4 for hhmm. It is settled once for a table, since 1530 is 00:15:30 beside 51000."""
    first = pl.Series(table.examples(column.place), dtype=pl.String)
    if 2 * first.str.contains(r"^[0-9]{1,6}([.,][0-9]+)?$").sum() <= len(first):
        return None
    header = column.name.lower()
    is_long = "hhmmss" in header or first.str.contains(r"^[0-9]{5}").any()
    cells = first if is_long else table.survey(column.place).drop_nulls().str.strip_chars()
    if (
        is_long
        or cells.str.contains(r"^([0-9]{5,6}|2[5-9][0-9]{2}|[3-5][0-9]{3})([.,]|$)").sum() > len(cells) / 20
    ):
        digits = 6
    elif "hhmm" in header or cells.str.contains(r"^[0-9]{3}").any():
        digits = 4
    else:
        return None
    return digits if _are_clocks(cells, digits) else None


def is_no_day_number(table: RawTable, column: Column, dates: list[str]) -> bool:
    """Of a column that could be a spreadsheet's. `dates` has the first cell of each other column of dates."""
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
    """`digits` is that of the time of day beside it: 40325 beside hhmmss is 4 March, and no day number."""
    first = table.examples(column.place)
    if not first or not all(re.fullmatch(r"[0-9]{5,6}([.,]0+)?", cell) for cell in first[:5]):
        return False
    cells = table.survey(column.place).drop_nulls().unique()
    if sum(bool(date_readings(date)) for date in six_digit_dates(cells)) < 0.9 * len(cells):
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
    return packed_clocks_ms(cells, digits).null_count() <= len(cells) / 5


def _are_day_numbers(cells: pl.Series) -> bool:
    return as_numbers(cells).is_between(*_LIKELY_DAY_NUMBERS).sum() >= 0.9 * len(cells)
