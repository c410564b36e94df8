"""Whole columns of dates and times, as milliseconds of Unix time."""

import re
from collections.abc import Callable
from functools import lru_cache

import polars as pl

from analysis.readers.logs.cells.dates import (
    AFTER_OFFSET,
    EARLIEST_MS,
    LATEST_MS,
    clock_ms,
    date_readings,
    split_stamp,
)
from analysis.readers.logs.cells.numbers import as_numbers
from analysis.ship.log_format import DateOrder, fixed_offset
from analysis.units import DAY_MS, DAY_S, HOUR_S

_EXCEL_DAYS_TO_1970 = 25_569
# The numbers that are taken as times; by judgement.
_DAY_NUMBERS = (32_874, 62_000)  # 1990 to 2069
_UNIX_MS = (6e11, 3e12)  # 1989 to 2065
_NUMBER = re.compile(r"\d{5,19}(?:[.,]\d+)?")
_NAMED_OFFSET = rf"(:\d\d(?:\.\d+)? ?(?:[+-]\d\d:?\d\d|Z)){AFTER_OFFSET}$"
_SHAPE = re.compile(
    r"(?P<a>\d+)(?P<mark>[-/. ])(?P<b>\d+|[A-Za-z]{3})(?P=mark)(?P<c>\d+)"
    r"(?:(?P<gap>[T ])\d\d?:\d\d(?P<seconds>:\d\d(?P<fraction>\.\d+)?)?(?P<half> ?[AP]M)?"
    r"(?:(?P<utc> ?Z| UTC|\+00:00)|(?P<offset> ?[+-]\d\d:?\d\d))?)?"
)


def number_scale(cell: str) -> float | None:
    """Milliseconds per unit, if the cell is a spreadsheet's day number or Unix time."""
    if not _NUMBER.fullmatch(cell):
        return None
    number = float(cell.replace(",", "."))
    if _DAY_NUMBERS[0] <= number <= _DAY_NUMBERS[1]:
        return DAY_MS
    return next(
        (scale for scale in (1e3, 1.0, 1e-3, 1e-6) if _UNIX_MS[0] <= number * scale <= _UNIX_MS[1]), None
    )


def stamp_ms(cell: str, order: DateOrder | None, swapped: bool = False) -> int | None:
    """One cell's time. `swapped` corrects dates in which a spreadsheet exchanged day and month."""
    stamp = split_stamp(cell)
    date = re.sub(r"^(\d{4})-(\d\d)-(\d\d)$", r"\1-\3-\2", stamp.date) if swapped else stamp.date
    readings = date_readings(date)
    midnight = readings.get(None, readings.get(order))
    if midnight is None and (scale := number_scale(cell.strip())):
        return int(_from_numbers(pl.Series([cell.strip()]), scale)[0])
    if midnight is None:
        return None
    time_ms = midnight + (stamp.clock_ms or 0) - (stamp.offset_ms or 0)
    return _in_zone_ms(time_ms, stamp.zone) if "/" in stamp.zone else time_ms


def from_local(times: pl.Series, zone: str, is_repeat: pl.Series | None = None) -> pl.Series:
    """Local times as UTC. When summer time ends, `is_repeat` marks the second pass through the hour.

    By default, a time that has occurred before is a repeat.
    """
    if (ahead := fixed_offset(zone)) is not None:
        return times - round(ahead.total_seconds() * 1000)
    is_repeat = ~times.is_first_distinct() if is_repeat is None else is_repeat
    which = pl.Series(["earliest", "latest"]).gather(is_repeat.cast(pl.UInt8))
    local = times.cast(pl.Datetime("ms")).dt.replace_time_zone(zone, ambiguous=which, non_existent="null")
    return local.to_physical()


def _in_zone_ms(local_ms: int, zone: str) -> int | None:
    try:
        time_ms: int | None = from_local(pl.Series([local_ms]), zone)[0]
    except pl.exceptions.PolarsError:  # no such zone
        return None
    return time_ms


def stamps_ms(cells: pl.Series, example: str, order: DateOrder | None, swapped: bool = False) -> pl.Series:
    """Cells written like `example` are read by polars, and only the others one by one."""
    if re.search(_NAMED_OFFSET, example):
        example, cells = re.sub(_NAMED_OFFSET, r"\1", example), cells.str.replace(_NAMED_OFFSET, "${1}")
    if scale := number_scale(example):
        times = _from_numbers(cells, scale)
    elif "/" in (zone := split_stamp(example).zone) and _in_zone_ms(0, zone) is not None:
        suffix = rf"\s*[(\[]?{re.escape(zone)}[)\]]?"
        local = cells.str.extract(rf"^(.*:\d\d(?:\.\d+)?){suffix}$")
        local = local.set(local.str.contains(r":\d\d.*[+-]").fill_null(False), None)  # it has an offset too
        times = from_local(stamps_ms(local, re.sub(suffix, "", example), order, swapped), zone)
    elif not swapped and (
        pattern := _strptime_format(re.sub(r"\d", "1", example).replace("+11:11", example[-6:]), order)
    ):
        times = cells.str.to_datetime(pattern, time_unit="ms", strict=False, cache=False).to_physical()
    else:
        times = pl.repeat(None, len(cells), dtype=pl.Int64, eager=True)
    times = plausible(times)
    if times.null_count() == cells.null_count():
        return times
    others = each_spelling(cells.set(times.is_not_null(), None), lambda cell: stamp_ms(cell, order, swapped))
    return times.zip_with(times.is_not_null(), plausible(others))


def clocks_ms(cells: pl.Series) -> pl.Series:
    """A column of times of day."""
    times = cells.str.to_time("%H:%M:%S", strict=False, cache=False).to_physical() // 1_000_000
    if times.null_count() == cells.null_count():
        return times
    digits = cells.filter(cells.str.contains(r"^[0-9]{3,6}$")).str.len_bytes().max()
    if isinstance(digits, int):  # beside 1200, 15 is a quarter past midnight
        cells = cells.str.zfill(digits + digits % 2).zip_with(
            cells.str.contains(r"^[0-9]+$").fill_null(False), cells
        )
    return times.fill_null(each_spelling(cells.set(times.is_not_null(), None), clock_ms))


def packed_clocks_ms(cells: pl.Series, digits: int) -> pl.Series:
    """Numbers that are hhmm or hhmmss, by `digits`, with or without leading zeros and decimals."""
    numbers = as_numbers(cells) if digits == 6 else _without_hh_mm(cells)
    hours, rest = numbers // 10 ** (digits - 2), numbers % 10 ** (digits - 2)
    minutes, seconds = (rest // 100, rest % 100) if digits == 6 else (rest // 1, rest % 1 * 60)
    total_s = hours * HOUR_S + minutes * 60 + seconds
    is_valid = (total_s.is_between(0, DAY_S) & (minutes < 60) & (seconds < 60)).fill_null(False)
    times: pl.Series = (total_s * 1000).round().set(~is_valid, None).cast(pl.Int64)
    if numbers.null_count() == cells.null_count():
        return times
    return times.fill_null(each_spelling(cells.set(numbers.is_not_null(), None), clock_ms))


def _without_hh_mm(cells: pl.Series) -> pl.Series:
    """Parse hhmm numbers, with null for a cell such as 12.30 (hh.mm), unless hhmm cells have decimals too."""
    if not cells.str.contains(r"^\s*\d{3,4}[.,]\d\d").any():
        cells = cells.set(cells.str.contains(r"^\s*\d\d?[.,]\d\d").fill_null(False), None)
    return as_numbers(cells)


def six_digit_dates(cells: pl.Series) -> pl.Series:
    """Rewrite 10325 and 010325 as 01-03-25, without deciding the order."""
    digits = cells.str.extract(r"^\s*([0-9]{5,6})(?:[.,]0+)?\s*$").str.zfill(6)
    return digits.str.replace("(..)(..)(..)", "${1}-${2}-${3}").fill_null(cells)


def each_spelling(cells: pl.Series, read: Callable[[str], int | None]) -> pl.Series:
    """Apply `read` to a column, calling it once for each different cell."""
    spellings = cells.drop_nulls().unique()
    values = pl.Series([read(cell) for cell in spellings], dtype=pl.Int64)
    return cells.replace_strict(spellings, values, default=None, return_dtype=pl.Int64)


def plausible(times: pl.Series) -> pl.Series:
    """Null for times outside 1980 to 2100, as from a clock with a flat battery or a typing error."""
    first, last = times.min(), times.max()
    if not isinstance(first, int) or not isinstance(last, int) or EARLIEST_MS <= first <= last <= LATEST_MS:
        return times
    return times.set(~times.is_between(EARLIEST_MS, LATEST_MS).fill_null(True), None)


def _from_numbers(cells: pl.Series, scale: float) -> pl.Series:
    numbers = as_numbers(cells)
    if scale == DAY_MS:  # to the second, since day numbers are seldom saved with all their digits
        return ((numbers - _EXCEL_DAYS_TO_1970) * DAY_S).round().clip(0, LATEST_MS).cast(
            pl.Int64, strict=False
        ) * 1000
    return (numbers * scale).round().cast(pl.Int64, strict=False)


@lru_cache(maxsize=64)
def _strptime_format(example: str, order: DateOrder | None) -> str | None:
    found = _SHAPE.fullmatch(example)
    if not found:
        return None
    month = "%m" if found["b"].isdigit() else "%b"
    year = "%Y" if len(found["c"]) == 4 else "%y"
    if len(found["a"]) == 4:
        fields = ["%Y", month, "%d"]
    elif month == "%b" or order == "day_first":
        fields = ["%d", month, year]
    elif order is not None:
        fields = [month, "%d", year] if order == "month_first" else ["%y", month, "%d"]
    else:
        return None
    pattern = found["mark"].join(fields)
    if found["gap"]:
        pattern += found["gap"] + ("%I:%M" if found["half"] else "%H:%M")
        pattern += (":%S" if found["seconds"] else "") + ("%.f" if found["fraction"] else "")
        pattern += re.sub("[AP]M", "%p", found["half"] or "") + (found["utc"] or "")
        pattern += re.sub(r"\S+", "%z", found["offset"] or "")
    return pattern
