"""Gives a voyage's rows from the cache, and reads again the files whose rows have left it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from threading import Lock

import numpy as np
import polars as pl

from analysis.errors import InputError
from analysis.performance.rows.logged import DAILY_INTERVAL_S
from analysis.readers.logs.join import join_sources
from analysis.readers.logs.mapping.layouts import Layouts
from analysis.readers.logs.sources import ship_log_files
from analysis.ship.model import Ship
from analysis.workspace.cache.store import Cache, CacheError, StaleCacheError, key_of
from analysis.workspace.cache.tables import unpack_table
from analysis.workspace.voyages.catalog import read_catalog
from analysis.workspace.voyages.log_file import LogFile, Part, read_file
from analysis.workspace.voyages.names import Voyage

_REPORT_REACH = timedelta(days=60)  # a draught read in port holds for the passage
_TABLE_REACH = timedelta(hours=6)
_REREADINGS = 3
_MOST_SHARED_ROWS = 20_000


@dataclass(frozen=True)
class _Source:
    """`reach` is how far beyond a voyage the part's rows can still bear on it."""

    file: LogFile
    part: Part
    reach: timedelta


class _Sources:
    def __init__(self, files: Sequence[LogFile]) -> None:
        self._all = [_Source(file, part, _reach(file, part)) for file in files for part in file.parts]
        self.rows = sum(each.part.rows for each in self._all)
        self._from_s = np.array([(each.part.start - each.reach).timestamp() for each in self._all])
        self._until_s = np.array([(each.part.end + each.reach).timestamp() for each in self._all])

    def of(self, voyage: Voyage) -> list[_Source]:
        near = []
        first_after: dict[tuple[str, ...], _Source] = {}
        within = (self._from_s <= voyage.end.timestamp()) & (voyage.start.timestamp() <= self._until_s)
        for source in (self._all[place] for place in np.flatnonzero(within)):
            if source.reach == _REPORT_REACH and source.part.start > voyage.end:
                kind = source.file.channels  # only the next report tells of this voyage
                first_after[kind] = min(first_after.get(kind, source), source, key=lambda one: one.part.start)
            else:
                near.append(source)
        return [*near, *first_after.values()]


class RowStore:
    """`has_shifted` is set once it holds other rows than it was opened with, as when a log has grown."""

    def __init__(self, files: Sequence[LogFile], folder: Path, ship: Ship, cache: Cache) -> None:
        self.has_shifted = False
        self._folder, self._ship, self._cache = folder, ship, cache
        self._sources = _Sources(files)
        self._rereading = Lock()
        self._shared: dict[str, pl.DataFrame] = {}
        self._books: dict[str, pl.DataFrame] = {}

    def rows(self, voyage: Voyage) -> pl.DataFrame:
        """All sources joined on time."""
        for _ in range(_REREADINGS + 1):
            try:
                table = self._joined(voyage)
            except StaleCacheError:
                self._read_again(voyage)
                continue
            if not table.height:
                cause = f"the logs of {voyage.id} are gone"
                raise InputError(cause, "Open the ship again.", file=self._folder)
            return table
        fix = "Try again. If it keeps happening, raise WAKELINE_CACHE_LIMIT_MB."
        raise CacheError("the cache was emptied while in use", fix, file=self._cache.folder)

    @property
    def count(self) -> int:
        """Of the rows in all logs."""
        return self._sources.rows

    def names_of_rows(self, voyage: Voyage) -> list[str]:
        """They differ whenever the voyage's rows do."""
        with suppress(StaleCacheError):
            if (reports := self._from_one_book(voyage)) is not None:
                return [_name_of(reports)]
        return [self._name_of_share(source, voyage) for source in self._sources.of(voyage)]

    def _name_of_share(self, source: _Source, voyage: Voyage) -> str:
        """A book of noon reports grows daily, so it is known by the rows that bear on the voyage."""
        part, reach = source.part, source.reach
        if reach == _REPORT_REACH and part.end - part.start > reach:
            with suppress(StaleCacheError):
                return _name_of(_between(self._table(part), voyage.start - reach, voyage.end + reach))
        return part.name

    def _table(self, part: Part) -> pl.DataFrame:
        """A book of reports or a year's track serves many voyages, so it stays in memory."""
        if (table := self._shared.get(part.name)) is None:
            table = unpack_table(self._cache.read(part.name))[0]
            if _is_shared(part):
                self._shared[part.name] = table
        return table

    def _from_one_book(self, voyage: Voyage) -> pl.DataFrame | None:
        """Where a book of reports is the only source, its draughts are filled in once for all voyages."""
        sources = self._sources.of(voyage)
        if len(sources) != 1 or sources[0].reach != _REPORT_REACH or not _is_shared(part := sources[0].part):
            return None
        if part.name not in self._books:
            self._books[part.name] = join_sources([self._table(part)])
        return _between(self._books[part.name], voyage.start, voyage.end)

    def _joined(self, voyage: Voyage) -> pl.DataFrame:
        if (reports := self._from_one_book(voyage)) is not None:
            return reports
        tables = [
            _between(self._table(each.part), voyage.start - each.reach, voyage.end + each.reach)
            for each in self._sources.of(voyage)
        ]
        joined = _between(join_sources(tables), voyage.start, voyage.end)
        # A lone report may fall between the rows of a logger that has no speed.
        own = (_between(table, voyage.start, voyage.end) for table in tables)
        return joined if joined.height else join_sources(list(own))

    def _read_again(self, voyage: Voyage) -> None:
        place = self._folder, self._ship, self._cache
        with self._rereading:
            layouts = Layouts(self._ship, ship_log_files(self._folder, self._ship))
            for source in self._sources.of(voyage):
                if self._cache.holds(source.part.name):
                    continue
                again = read_file(source.file.key, source.file.names, self._folder, layouts, self._cache)[0]
                if again.parts != source.file.parts:
                    self.has_shifted = True
                    self._sources = _Sources(read_catalog(*place, lambda *progress: None).files)
                    return


def _is_shared(part: Part) -> bool:
    return part.end - part.start > _REPORT_REACH and part.rows <= _MOST_SHARED_ROWS


def _name_of(rows: pl.DataFrame) -> str:
    return key_of(rows.columns, rows.hash_rows().to_numpy().tobytes())


def _reach(file: LogFile, part: Part) -> timedelta:
    if part.rows == 1 or (part.end - part.start).total_seconds() / (part.rows - 1) >= DAILY_INTERVAL_S:
        return _REPORT_REACH
    return timedelta(0) if file.has_speed else _TABLE_REACH


def _between(table: pl.DataFrame, start: datetime, end: datetime) -> pl.DataFrame:
    time_ms = table.get_column("time").to_numpy().view(np.int64)
    first = int(time_ms.searchsorted(round(1000 * start.timestamp())))
    stop = int(time_ms.searchsorted(round(1000 * end.timestamp()), "right"))
    return table.slice(first, max(stop - first, 0))
