"""Settles whether 01/02/2023 is in January or February, where the file allows it."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from analysis.readers.logs.cells.dates import Stamp, date_in_name, date_readings
from analysis.ship.log_format import DateOrder
from analysis.units import DAY_MS, HOUR_MS

BY_THE_OTHERS = "the other files have them so"
_BY_NAME = "the file's name has that date"
_HINTS: dict[DateOrder, str] = {
    "day_first": r"(dd|tt|jj)\W?mm\W?(yy|jj|aa)",
    "month_first": r"mm\W?dd\W?yy",
    "year_first": r"yy\W?mm\W?dd",
}


@dataclass(frozen=True)
class Settled:
    """`order` is None where nothing shows it. It has no `reason` if any order would do."""

    order: DateOrder | None
    reason: str = ""


def needs_order(stamps: Sequence[Stamp]) -> bool:
    return any(None not in readings for stamp in stamps if (readings := date_readings(stamp.date)))


def settle_order(
    first: Sequence[Stamp],
    surveyed: Callable[[], Sequence[Stamp]],
    header: str,
    file_name: str,
    daily: bool,
    usual: DateOrder | None = None,
) -> Settled:
    """`daily` says that the rows are reports of about a day each; `usual` is the order in files like this."""
    possible, named_ms = _possible(first), date_in_name(file_name)
    if usual in possible and named_ms and date_readings(first[0].date).get(usual) == named_ms:
        return Settled(usual, _BY_NAME)
    if len(possible) != 1:
        first = surveyed()
        possible = _possible(first)
    if len(possible) == 1:
        return Settled(possible[0], "no other order fits the dates")
    dates = {stamp.date for stamp in first}
    if possible and all(len({date_readings(date).get(order) for order in possible}) == 1 for date in dates):
        return Settled(possible[0])
    tests: dict[str, Callable[[DateOrder], bool]] = {
        "the header says so": lambda order: re.search(_HINTS[order], header.lower()) is not None,
        "the rows then run on across midnight": lambda order: _runs_on(first, order, 6 * HOUR_MS),
        "the reports then follow day by day": lambda order: daily and _runs_on(first, order, 26 * HOUR_MS),
        _BY_NAME: lambda order: (
            named_ms is not None
            and any(abs(date_readings(date).get(order, 0) - named_ms) <= DAY_MS for date in dates)
        ),
        BY_THE_OTHERS: lambda order: order == usual,
        "dates with dots are written so": lambda order: (
            order == "day_first"
            and all(re.match(r"\d+\. ?\d+\.", date) for date in dates if date_readings(date))
        ),
    }
    for reason, test in tests.items():
        if len(passed := [order for order in possible if test(order)]) == 1:
            return Settled(passed[0], reason)
    return Settled(None)


def years_after_year_first(stamps: Sequence[Stamp]) -> float | None:
    """How much later six digits are as ddmmyy than as yymmdd; None if they cannot be ddmmyy."""
    possible = _possible(stamps)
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
    """A spreadsheet set to the other order makes wrong dates of days 1 to 12, and text of the rest."""
    readings = {stamp.date: date_readings(stamp.date) for stamp in stamps}
    typed = [found[order] for found in readings.values() if order in found]
    turned = [date for date in readings if re.fullmatch(r"\d{4}-\d\d-\d\d", date) and readings[date]]
    back = [date_readings(f"{date[:4]}-{date[8:]}-{date[5:7]}").get(None) for date in turned]
    if not typed or not turned or None in back:
        return False
    as_read = typed + [readings[date][None] for date in turned]
    undone = typed + [ms for ms in back if ms]
    return max(undone) - min(undone) < max(as_read) - min(as_read) - 20 * DAY_MS


def _possible(stamps: Sequence[Stamp]) -> list[DateOrder]:
    """The orders that fit the dates, but for a slip in twenty. None does in a file that mixes them."""
    dates = {stamp.date for stamp in stamps}
    readings = {date: found for date in dates if (found := date_readings(date)) and None not in found}
    votes = Counter(order for found in readings.values() for order in found if order)
    possible = [
        order for order in _HINTS if votes[order] == max(votes.values(), default=0) >= 0.95 * len(readings)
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


def _runs_on(stamps: Sequence[Stamp], order: DateOrder, gap_ms: int) -> bool:
    times = sorted(
        (midnight + (stamp.clock_ms or 0), midnight)
        for stamp in stamps
        if (midnight := date_readings(stamp.date).get(order))
    )
    return any(
        day != next_day and later - time <= gap_ms for (time, day), (later, next_day) in pairwise(times)
    )
