"""Finds the columns that give each row its time."""

import re
from collections.abc import Sequence
from itertools import takewhile
from pathlib import PurePath

from analysis.errors import InputError
from analysis.readers.logs.cells.dates import (
    DAY_MS,
    HOUR_MS,
    clock_ms,
    date_in_name,
    date_readings,
    split_stamp,
)
from analysis.readers.logs.cells.times import number_scale
from analysis.readers.logs.formats.table import RawTable
from analysis.readers.logs.headers.vocabulary import concepts_in
from analysis.readers.logs.mapping.clock import Clock
from analysis.readers.logs.mapping.columns import Column, candidates

_FIELDS = ("year", "month", "day", "hour", "minute", "second")
CELLS_TO_JUDGE_BY = 5


def find_clock(table: RawTable, columns: tuple[Column, ...], given: Sequence[Column]) -> Clock:
    if clock := _given_clock(table, given) if given else _recognised_clock(table, columns):
        return clock
    cells = [cell for column in columns[:20] for cell in re.split(r"[;|\s]", column.name)]
    if any(date_readings(split_stamp(cell).date) for cell in cells):
        raise InputError("has no header", "The columns need a row of names above them.", file=table.name)
    if not any(table.examples(column.place) for column in columns[:20]):
        raise InputError("has no rows under its header", "Check that it is complete.", file=table.name)
    names = ", ".join(column.name for column in columns[:12]) + (", ..." if len(columns) > 12 else "")
    fix = 'Every row needs its date and time. If a column holds them, set [columns] time = { from = "..." }.'
    raise InputError(f"has no time column among {names}", fix, file=table.name)


def _kind(table: RawTable, column: Column, numbers_count: bool = True) -> str:
    """What most of the first cells are: a stamp, a date, a clock time, or none of these."""
    kinds = [_cell_kind(cell, numbers_count) for cell in table.examples(column.place)[:CELLS_TO_JUDGE_BY]]
    if 2 * (kinds.count("stamp") + kinds.count("date")) >= len(kinds) > 0:
        return "stamp" if "stamp" in kinds else "date"
    return "clock" if 2 * kinds.count("clock") > len(kinds) else ""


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
    if len(given) >= 3 and not _kind(table, given[0]).startswith(("stamp", "date")):
        return Clock(list(given[:6]))
    date, *rest = given
    time_of_day = (
        rest.pop(0)
        if rest and _kind(table, date) == "date" and "zone" not in concepts_in(rest[0].words)
        else None
    )
    return Clock([date], time_of_day, rest[0] if rest else None)


def _recognised_clock(table: RawTable, columns: tuple[Column, ...]) -> Clock | None:
    found = candidates(columns)
    ranked = sorted(found.get("time", []), key=lambda pair: (_preference(pair[0]), len(pair[1].unknown)))
    kinds = {column: _kind(table, column) for column, _ in ranked}
    fields = {name: found[name][0][0] for name in _FIELDS if name in found}
    clocks = [column for column, kind in kinds.items() if kind == "clock" and not _is_duration(table, column)]
    if not {"stamp", "date"} & set(kinds.values()):
        if fields.keys() >= set(_FIELDS[:3]):
            dates = [fields[name] for name in takewhile(fields.__contains__, _FIELDS)]
            return Clock(dates, clocks[0] if clocks and len(dates) == 3 else None)
        unnamed = (column for column in columns[:3] if "other" not in concepts_in(column.words))
        kinds |= {column: _kind(table, column, numbers_count=False) for column in unnamed}
    dated = [column for column, kind in kinds.items() if kind in ("stamp", "date")]
    if not dated:
        day_ms = date_in_name(PurePath(table.name).name)
        with_colon = [column for column in clocks if ":" in table.examples(column.place)[0]]
        return Clock([], with_colon[0], day_ms=day_ms) if with_colon and day_ms else None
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
    return with_colon and not named and _kind(table, column) == "clock"


def _is_duration(table: RawTable, column: Column) -> bool:
    """A column such as Time (h), with figures of about a day."""
    if not re.search(r"(?i)\b(h|hrs?|hours?)\b", column.words):
        return False
    times = [clock_ms(cell) for cell in table.sample(column.place)]
    return 2 * sum(not ms or ms > 22 * HOUR_MS for ms in times) > len(times)


def _preference(column: Column) -> tuple[int, bool]:
    concepts = concepts_in(column.words)
    return (0 if "utc" in concepts else 2 if "local" in concepts else 1), "end" not in concepts
