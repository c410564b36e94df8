"""Names voyages so that a name stays the same as more logs arrive."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import PurePath

from analysis.escaping import printable
from analysis.readers.logs.cells.dates import series_of
from analysis.workspace.voyages.log_file import LogFile

_MAX_NAME_LENGTH = 60
_LONGEST_DAY = timedelta(hours=25)
_DATES_IN_NAMES = ("%y%m%d", "%d%m%Y", "%m%d%Y", "%d%m%y")
_LOG_SUFFIXES = {
    ".csv", ".tsv", ".txt", ".dat", ".gz", ".bz2", ".xz", ".zip", ".parquet", ".xlsx", ".xlsm", ".xlsb",
    ".xls", ".ods", ".nmea", ".log",
}  # fmt: skip


@dataclass(frozen=True)
class Voyage:
    """Both ends are included."""

    id: str
    start: datetime
    end: datetime
    from_port: str | None = None
    to_port: str | None = None


def named(voyages: Sequence[Voyage], files: Sequence[LogFile]) -> list[Voyage]:
    """By the logged number, else the file, else the day of sailing. A name that recurs is numbered."""
    taken: Counter[str] = Counter()
    renamed = []
    for voyage in _after_files(list(voyages), files):
        name = base = printable(voyage.id).strip()[:_MAX_NAME_LENGTH] or f"V{voyage.start:%y%m%d}"
        while taken[name]:
            taken[base] += 1
            name = f"{base}-{taken[base]}"
        taken[name] = 1
        renamed.append(replace(voyage, id=name))
    return renamed


def voyages_within(file: LogFile, voyages: Sequence[Voyage]) -> range:
    """The places of those that the file has rows of. The voyages are in order."""
    if not file.parts:
        return range(0)
    start, end = file.span
    first = bisect_left(voyages, start, key=lambda voyage: voyage.end)
    return range(first, bisect_right(voyages, end, key=lambda voyage: voyage.start))


def _after_files(voyages: list[Voyage], files: Sequence[LogFile]) -> list[Voyage]:
    """A file that holds one voyage, whole, lends it its name and the rows in port at either end.

    Files that the calendar cuts do not, or a voyage would bear the name of its first day for a day.
    """
    holders = []
    cut_less_whole: Counter[str] = Counter()
    for file in files:
        if file.has_speed and (places := voyages_within(file, voyages)):
            start, end = file.span
            is_whole = start <= voyages[places[0]].start and voyages[places[-1]].end <= end
            is_whole &= len(file.names) == 1  # not a month of daily files
            cut_less_whole[series_of(file.name)] += -1 if is_whole else 1
            if is_whole and len(places) == 1 and not _is_a_days(file):
                holders.append((file, places[0]))
    # Of a file and its copy, the original has the shorter name.
    for file, place in sorted(holders, key=lambda pair: (-len(pair[0].channels), len(pair[0].name))):
        voyage, (start, end) = voyages[place], file.span
        if cut_less_whole[series_of(file.name)] <= 0 and start <= voyage.start and voyage.end <= end:
            follows = place > 0 and voyages[place - 1].end >= start
            leads = place + 1 < len(voyages) and voyages[place + 1].start <= end
            voyages[place] = replace(
                voyage,
                id=voyage.id or _stem(file),
                start=voyage.start if follows else start,
                end=voyage.end if leads else end,
            )
    return voyages


def _is_a_days(file: LogFile) -> bool:
    start, end = file.span
    if end - start > _LONGEST_DAY:
        return False
    digits = re.sub(r"\D", "", _stem(file))
    return digits.endswith(tuple(day.strftime(form) for day in file.span for form in _DATES_IN_NAMES))


def _stem(file: LogFile) -> str:
    path = PurePath(file.name)
    while path.suffix.lower() in _LOG_SUFFIXES:
        path = path.with_suffix("")
    return path.name
