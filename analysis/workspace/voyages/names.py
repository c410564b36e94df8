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
    """A voyage's name, times and ports. Both `start` and `end` belong to it."""

    id: str
    start: datetime
    end: datetime
    from_port: str | None = None
    to_port: str | None = None


def name_voyages(voyages: Sequence[Voyage], files: Sequence[LogFile]) -> list[Voyage]:
    """Name each by its logged number, else its file, else its day of sailing. A repeated name gets -2, -3."""
    taken: Counter[str] = Counter()
    renamed = []
    for voyage in _named_after_files(list(voyages), files):
        name = base = printable(voyage.id).strip()[:_MAX_NAME_LENGTH] or f"V{voyage.start:%y%m%d}"
        while taken[name]:
            taken[base] += 1
            name = f"{base}-{taken[base]}"
        taken[name] = 1
        renamed.append(replace(voyage, id=name))
    return renamed


def voyages_within(file: LogFile, voyages: Sequence[Voyage]) -> range:
    """The indices of the voyages that overlap the file. The voyages must be in order."""
    if not file.parts:
        return range(0)
    start, end = file.span
    first = bisect_left(voyages, start, key=lambda voyage: voyage.end)
    return range(first, bisect_right(voyages, end, key=lambda voyage: voyage.start))


def _named_after_files(voyages: list[Voyage], files: Sequence[LogFile]) -> list[Voyage]:
    """Where a file holds just one whole voyage, give the voyage the file's name, start and end.

    This is skipped for a series of files that mostly cut voyages, such as daily or monthly ones.
    Otherwise a voyage would change its name when the next file came.
    """
    single_voyage_files = []
    cut_minus_whole: Counter[str] = Counter()
    for file in files:
        if file.has_speed and (places := voyages_within(file, voyages)):
            start, end = file.span
            is_whole = start <= voyages[places[0]].start and voyages[places[-1]].end <= end
            is_whole &= len(file.names) == 1  # not a month of daily files
            cut_minus_whole[series_of(file.name)] += -1 if is_whole else 1
            if is_whole and len(places) == 1 and not _is_daily_file(file):
                single_voyage_files.append((file, places[0]))
    # Of a file and its copy, the original has the shorter name.
    for file, place in sorted(
        single_voyage_files, key=lambda pair: (-len(pair[0].channels), len(pair[0].name))
    ):
        voyage, (start, end) = voyages[place], file.span
        if cut_minus_whole[series_of(file.name)] <= 0 and start <= voyage.start and voyage.end <= end:
            overlaps_previous = place > 0 and voyages[place - 1].end >= start
            overlaps_next = place + 1 < len(voyages) and voyages[place + 1].start <= end
            voyages[place] = replace(
                voyage,
                id=voyage.id or _stem(file),
                start=voyage.start if overlaps_previous else start,
                end=voyage.end if overlaps_next else end,
            )
    return voyages


def _is_daily_file(file: LogFile) -> bool:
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
