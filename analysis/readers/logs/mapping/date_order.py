"""Decides whether 01/02/2023 is in January or February, if the file shows it."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from analysis.readers.logs.cells.dates import Stamp, date_in_name, date_readings
from analysis.ship.log_format import DateOrder
from analysis.units import DAY_MS, HOUR_MS

_BY_THE_OTHERS = "the other files have them so"
_BY_NAME = "the file's name has that date"
_HINTS: dict[DateOrder, str] = {
    "day_first": r"(dd|tt|jj)\W?mm\W?(yy|jj|aa)",
    "month_first": r"mm\W?dd\W?yy",
    "year_first": r"yy\W?mm\W?dd",
}
# By judgement:
_LONGEST_LOGGER_GAP_MS = 6 * HOUR_MS
_LONGEST_REPORT_GAP_MS = 26 * HOUR_MS
_LEAST_FITTING_SHARE = 0.95  # of the dates; the rest may be typing errors
_LEAST_SWAP_SPREAD_MS = 20 * DAY_MS  # how much swapped dates must widen the log's span


@dataclass(frozen=True)
class DateOrderChoice:
    """`order` is None if nothing shows it. `reason` is empty if every order gives the same dates."""

    order: DateOrder | None
    reason: str = ""
    is_from_other_files: bool = False


def needs_order(stamps: Sequence[Stamp]) -> bool:
    return any(None not in readings for stamp in stamps if (readings := date_readings(stamp.date)))


def resolve_order(
    first: Sequence[Stamp],
    surveyed: Callable[[], Sequence[Stamp]],
    header: str,
    file_name: str,
    daily: bool,
    usual: DateOrder | None = None,
) -> DateOrderChoice:
    """Try each kind of evidence in turn, until just one order fits.

    `daily` says that each row is a report of about a day. `usual` is the order in similar files.
    """
    possible, named_ms = _possible_orders(first), date_in_name(file_name)
    if usual in possible and named_ms and date_readings(first[0].date).get(usual) == named_ms:
        return DateOrderChoice(usual, _BY_NAME)
    if len(possible) != 1:
        first = surveyed()
        possible = _possible_orders(first)
    if len(possible) == 1:
        return DateOrderChoice(possible[0], "no other order fits the dates")
    dates = {stamp.date for stamp in first}
    if possible and all(len({date_readings(date).get(order) for order in possible}) == 1 for date in dates):
        return DateOrderChoice(possible[0])
    header_text = header.lower()
    has_dots = all(re.match(r"\d+\. ?\d+\.", date) for date in dates if date_readings(date))

    def fits_name(order: DateOrder) -> bool:
        return named_ms is not None and any(
            abs(date_readings(date).get(order, 0) - named_ms) <= DAY_MS for date in dates
        )

    tests: list[tuple[str, Callable[[DateOrder], bool]]] = [
        ("the header says so", lambda order: re.search(_HINTS[order], header_text) is not None),
        (
            "the rows then run on across midnight",
            lambda order: _continues_past_midnight(first, order, _LONGEST_LOGGER_GAP_MS),
        ),
        (
            "the reports then follow day by day",
            lambda order: daily and _continues_past_midnight(first, order, _LONGEST_REPORT_GAP_MS),
        ),
        (_BY_NAME, fits_name),
    ]
    for reason, test in tests:
        if len(passed := [order for order in possible if test(order)]) == 1:
            return DateOrderChoice(passed[0], reason)
    if usual in possible:
        return DateOrderChoice(usual, _BY_THE_OTHERS, is_from_other_files=True)
    if has_dots and "day_first" in possible:
        return DateOrderChoice("day_first", "dates with dots are written so")
    return DateOrderChoice(None)


def years_after_year_first(stamps: Sequence[Stamp]) -> float | None:
    """How many years later a six-digit date is as ddmmyy than as yymmdd. None if it cannot be ddmmyy."""
    possible = _possible_orders(stamps)
    if "day_first" not in possible:
        return None
    both = (
        found
        for stamp in stamps
        if {"day_first", "year_first"} <= (found := date_readings(stamp.date)).keys()
    )
    first = next(both, None) if "year_first" in possible else None
    return (first["day_first"] - first["year_first"]) / DAY_MS / 365 if first else math.inf


def was_swapped(stamps: Sequence[Stamp], order: DateOrder) -> bool:
    """Whether a spreadsheet exchanged day and month.

    Set to the other order, it makes wrong dates of days 1 to 12, and leaves later days as text.
    """
    readings = {stamp.date: date_readings(stamp.date) for stamp in stamps}
    text_dates_ms = [found[order] for found in readings.values() if order in found]
    converted = [date for date in readings if re.fullmatch(r"\d{4}-\d\d-\d\d", date) and readings[date]]
    restored = [date_readings(f"{date[:4]}-{date[8:]}-{date[5:7]}").get(None) for date in converted]
    if not text_dates_ms or not converted or None in restored:
        return False
    as_read = text_dates_ms + [readings[date][None] for date in converted]
    corrected = text_dates_ms + [ms for ms in restored if ms]
    return max(corrected) - min(corrected) < max(as_read) - min(as_read) - _LEAST_SWAP_SPREAD_MS


def _possible_orders(stamps: Sequence[Stamp]) -> list[DateOrder]:
    """The orders that fit nearly all the dates. None fits a file that mixes orders."""
    dates = {stamp.date for stamp in stamps}
    readings = {date: found for date in dates if (found := date_readings(date)) and None not in found}
    votes = Counter(order for found in readings.values() for order in found if order)
    possible = [
        order
        for order in _HINTS
        if votes[order] == max(votes.values(), default=0) >= _LEAST_FITTING_SHARE * len(readings)
    ]
    if "year_first" in possible and len(possible) > 1:
        starts, _, ends = (
            set(field)
            for field in zip(*(re.findall(r"\d+", date, re.ASCII) for date in readings), strict=True)
        )
        if len(ends) > len(starts):
            return ["year_first"]
        if len(ends) < len(starts) or not any("-" in date for date in readings):
            possible.remove("year_first")
    return possible


def _continues_past_midnight(stamps: Sequence[Stamp], order: DateOrder, gap_ms: int) -> bool:
    """Whether, in this order, some row follows another across midnight within `gap_ms`."""
    times = sorted(
        (midnight + (stamp.clock_ms or 0), midnight)
        for stamp in stamps
        if (midnight := date_readings(stamp.date).get(order))
    )
    return any(
        day != next_day and later - time <= gap_ms for (time, day), (later, next_day) in pairwise(times)
    )
