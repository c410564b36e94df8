"""Finds the columns that give each row its time."""

import re
from collections.abc import Sequence
from itertools import takewhile
from pathlib import PurePath

from analysis.errors import InputError
from analysis.readers.logs.cells.dates import clock_ms, date_in_name, date_readings, split_stamp
from analysis.readers.logs.cells.times import number_scale
from analysis.readers.logs.formats.table import RawTable
from analysis.readers.logs.headers.vocabulary import concepts_in
from analysis.readers.logs.mapping.clock import Clock
from analysis.readers.logs.mapping.columns import Column, candidates
from analysis.readers.logs.mapping.number_times import (
    clock_digits,
    epoch_of,
    holds_six_digit_dates,
    is_not_day_number,
)
from analysis.readers.logs.mapping.start_times import names_end, names_start
from analysis.units import DAY_MS, HOUR_MS

_FIELDS = ("year", "month", "day", "hour", "minute", "second")
_DATE_FORMAT_AS_NAME = re.compile(r"(?i)(ddmm|mmdd)(yy)+|(yy)+mmdd|data")  # data is Portuguese and Italian
_FORMAT_AS_NAME = re.compile(r"(?i)(ddmm|mmdd)(yy)+|(yy)+mmdd|hhmm(ss)?(\.s+)?")
# By judgement:
_MOST_SEARCHED = 40  # columns, for a time under an unknown name
CELLS_TO_JUDGE_BY = 5
_MOST_LEADING_COLUMNS = 3  # a date this early needs no other evidence
_NEARLY_A_DAY_MS = 22 * HOUR_MS


def find_clock(table: RawTable, columns: tuple[Column, ...], given: Sequence[Column]) -> Clock:
    """Find the time columns, or use the `given` ones. Raises InputError if there are none."""
    if clock := _given_clock(table, given) if given else _recognised_clock(table, columns):
        if clock.time_of_day:
            clock.clock_digits = clock_digits(table, clock.time_of_day)
        if len(clock.dates) == 1:
            clock.epoch = epoch_of(table, clock.dates[0])
            clock.has_six_digit_dates = holds_six_digit_dates(table, clock.dates[0], clock.clock_digits)
        return clock
    cells = [cell for column in columns[:20] for cell in re.split(r"[;|\s]", column.name)]
    if any(date_readings(split_stamp(cell).date) for cell in cells):
        raise InputError("has no header", "The columns need a row of names above them.", file=table.name)
    if not any(table.examples(column.place) for column in columns[:20]):
        raise no_rows_error(table)
    names = ", ".join(column.name for column in columns[:12]) + (", ..." if len(columns) > 12 else "")
    fix = 'Every row needs its date and time. If a column holds them, set [columns] time = { from = "..." }.'
    raise InputError(f"has no time column among {names}", fix, file=table.name)


def no_rows_error(table: RawTable) -> InputError:
    return InputError("has no rows under its header", "Check that it is complete.", file=table.name)


def _column_kind(table: RawTable, column: Column, numbers_count: bool = True) -> str:
    """What most of the first cells hold: "stamp" (date and time), "date", "clock" (time of day) or ""."""
    if epoch_of(table, column):
        return "stamp"
    if numbers_count and _names_only_date(column) and holds_six_digit_dates(table, column):
        return "date"
    kinds = [_cell_kind(cell, numbers_count) for cell in table.examples(column.place)[:CELLS_TO_JUDGE_BY]]
    if 2 * (kinds.count("stamp") + kinds.count("date")) >= len(kinds) > 0:
        return "stamp" if "stamp" in kinds else "date"
    return "clock" if 2 * kinds.count("clock") > len(kinds) else ""


def _names_only_date(column: Column) -> bool:
    concepts = concepts_in(column.words)
    return ("date" in concepts and "time" not in concepts) or bool(
        _DATE_FORMAT_AS_NAME.fullmatch(column.words)
    )


def _cell_kind(cell: str, numbers_count: bool) -> str:
    if cell.replace(".", "").replace(",", "").isdigit() and cell.count(".") < 2 and not numbers_count:
        return ""
    stamp = split_stamp(cell)
    if date_readings(stamp.date) and not stamp.date.startswith(("1899", "1900", "1904")):
        return "stamp" if stamp.clock_ms else "date"
    if scale := number_scale(cell):
        return "date" if scale == DAY_MS and cell.isdigit() else "stamp"
    return "clock" if clock_ms(cell) is not None else ""


def _given_clock(table: RawTable, given: Sequence[Column]) -> Clock:
    if len(given) >= 3 and not _column_kind(table, given[0]).startswith(("stamp", "date")):
        return Clock(list(given[:6]))
    date, *rest = given
    time_of_day = (
        rest.pop(0)
        if rest
        and (_column_kind(table, date) == "date" or holds_six_digit_dates(table, date))
        and "zone" not in concepts_in(rest[0].words)
        else None
    )
    return Clock([date], time_of_day, rest[0] if rest else None)


def _recognised_clock(table: RawTable, columns: tuple[Column, ...]) -> Clock | None:
    """Find the time columns by their headers. An end or a start time is used only if no other will do."""
    unknown = {column: len(meaning.unknown) for column, meaning in candidates(columns).get("time", [])}
    for column in columns:
        if _FORMAT_AS_NAME.fullmatch(column.words) or epoch_of(table, column):
            unknown.setdefault(column, 0)
    starts, ends = list(filter(names_start, columns)), list(filter(names_end, columns))
    ranked = sorted(unknown, key=lambda column: (_preference(column), unknown[column]))
    named = [column for column in ranked if column not in starts]
    clock = _best_clock(table, columns, named)
    for others in (ends, starts) if starts else ():
        if clock is None or _lacks_time_of_day(table, clock):
            clock = _best_clock(table, columns, sorted(others, key=_preference) + named) or clock
    if clock and clock.time_of_day in ends and _is_shared_date(table, clock):
        clock.start_of_row = next((each for each in starts if _column_kind(table, each) == "clock"), None)
    return clock


def _is_shared_date(table: RawTable, clock: Clock) -> bool:
    """Whether a logger's rows have one date for both their start and their end."""
    dates = clock.dates
    return len(dates) == 1 and not names_end(dates[0]) and _lacks_time_of_day(table, Clock(dates))


def _lacks_time_of_day(table: RawTable, clock: Clock) -> bool:
    """Whether the time is only a date, and many rows have the same one."""
    if clock.time_of_day or len(clock.dates) != 1 or _column_kind(table, clock.dates[0]) != "date":
        return False
    dates = table.sample(clock.dates[0].place)
    return len(dates) > 1 and len(set(dates)) <= len(dates) / 2


def _column_kinds(table: RawTable, columns: tuple[Column, ...], named: list[Column]) -> dict[Column, str]:
    """The kind of each named time column. A number such as 51000 may be a day number, or 05:10:00."""
    kinds = {column: _column_kind(table, column) for column in named}
    numbers = [
        column
        for column in named
        if not _names_only_date(column) and re.fullmatch(r"\d{1,6}([.,]\d{1,3})?", _first_cell(table, column))
    ]
    if numbers:
        others = [column for column in named if column not in numbers and kinds[column] in ("stamp", "date")]
        dates = [_first_cell(table, column) for column in others or _unnamed_dates(table, columns)]
        for column in numbers:
            if kinds[column] in ("", "clock") or is_not_day_number(table, column, dates):
                kinds[column] = "clock" if clock_digits(table, column) or kinds[column] == "clock" else ""
    return kinds


def _first_cell(table: RawTable, column: Column) -> str:
    return next(iter(table.examples(column.place)), "")


def _unnamed_dates(table: RawTable, columns: tuple[Column, ...]) -> dict[Column, str]:
    """Date columns with any name. After the first columns they must vary, unlike the date of a docking."""
    kinds = {
        column: _column_kind(table, column, numbers_count=_names_only_date(column))
        for place, column in enumerate(columns[:_MOST_SEARCHED])
        if "other" not in concepts_in(column.words)
        and not names_start(column)
        and (
            place < _MOST_LEADING_COLUMNS
            or _names_only_date(column)
            or len(set(table.sample(column.place))) > 1
        )
    }
    return {column: kind for column, kind in kinds.items() if kind in ("stamp", "date")}


def _best_clock(table: RawTable, columns: tuple[Column, ...], named: list[Column]) -> Clock | None:
    """The best time columns: a timestamp, a date with a time of day, or year, month, day and so on."""
    found, kinds = candidates(columns), _column_kinds(table, columns, named)
    fields = {name: found[name][0][0] for name in _FIELDS if name in found}
    clocks = [column for column, kind in kinds.items() if kind == "clock" and not _is_duration(table, column)]
    if not {"stamp", "date"} & set(kinds.values()):
        if fields.keys() >= set(_FIELDS[:3]):
            dates = [fields[name] for name in takewhile(fields.__contains__, _FIELDS)]
            return Clock(dates, clocks[0] if clocks and len(dates) == 3 else None)
        kinds |= _unnamed_dates(table, columns)
    dated = [column for column, kind in kinds.items() if kind in ("stamp", "date")]
    if not dated:
        day_ms = date_in_name(PurePath(table.name).name)
        sure = [
            column
            for column in clocks
            if ":" in _first_cell(table, column) or clock_digits(table, column) == 6
        ]
        return Clock([], sure[0], day_ms=day_ms) if sure and day_ms else None
    stamps = [column for column in dated if kinds[column] == "stamp"]
    if stamps and _preference(stamps[0]) == _preference(dated[0]):
        return Clock(stamps[:1])
    date = dated[0]
    clocks += [
        column for column in columns if column.place == date.place + 1 and _is_unnamed_clock(table, column)
    ]
    if "hour" in fields and fields["hour"].words.lower() in ("hour", "hr", "stunde"):
        clocks.append(fields["hour"])
    if not clocks:
        if not stamps and _lacks_time_of_day(table, Clock([date])):
            stamps = [column for column, kind in _unnamed_dates(table, columns).items() if kind == "stamp"]
        return Clock(stamps[:1] or [date])
    # A date and a time belong together only if both are UTC or both are the ship's.
    return Clock(
        [date],
        min(
            clocks,
            key=lambda column: (
                _preference(column)[0] != _preference(date)[0],
                abs(column.place - date.place - 1),
            ),
        ),
    )


def _is_unnamed_clock(table: RawTable, column: Column) -> bool:
    with_colon = ":" in "".join(table.sample(column.place))
    named = concepts_in(column.words) & {"steaming", "hours", "zone", "other"}
    return with_colon and not named and _column_kind(table, column) == "clock"


def _is_duration(table: RawTable, column: Column) -> bool:
    """Whether a column such as Time (h) holds durations of about a day."""
    if not re.search(r"(?i)\b(h|hrs?|hours?)\b", column.words):
        return False
    times = [clock_ms(cell) for cell in table.sample(column.place)]
    return 2 * sum(not ms or ms > _NEARLY_A_DAY_MS for ms in times) > len(times)


def _preference(column: Column) -> tuple[int, bool]:
    """A sort key: UTC first and ship's time last; within each, an end time first."""
    concepts = concepts_in(column.words)
    return (0 if "utc" in concepts else 2 if "local" in concepts else 1), "end" not in concepts
