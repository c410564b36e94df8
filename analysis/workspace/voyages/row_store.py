"""Loads a voyage's rows from the cache. A file whose rows are no longer there is read again."""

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
from analysis.workspace.voyages.log_file import CachedPart, LogFile, read_file
from analysis.workspace.voyages.names import Voyage

# By judgement:
_REPORT_REACH = timedelta(days=60)  # a draught read in port holds for the passage
_TABLE_REACH = timedelta(hours=6)
_REREADINGS = 3
_MOST_SHARED_ROWS = 20_000


@dataclass(frozen=True)
class _PartWithReach:
    """A part whose rows may affect a voyage up to `reach` before or after them."""

    file: LogFile
    part: CachedPart
    reach: timedelta


class _PartIndex:
    def __init__(self, files: Sequence[LogFile]) -> None:
        self._all = [_PartWithReach(file, part, _reach(file, part)) for file in files for part in file.parts]
        self.rows = sum(each.part.rows for each in self._all)
        self._from_s = np.array([(each.part.start - each.reach).timestamp() for each in self._all])
        self._until_s = np.array([(each.part.end + each.reach).timestamp() for each in self._all])

    def near_voyage(self, voyage: Voyage) -> list[_PartWithReach]:
        near = []
        first_after: dict[tuple[str, ...], _PartWithReach] = {}
        within = (self._from_s <= voyage.end.timestamp()) & (voyage.start.timestamp() <= self._until_s)
        for source in (self._all[place] for place in np.flatnonzero(within)):
            if source.reach == _REPORT_REACH and source.part.start > voyage.end:
                kind = source.file.channels  # of later reports, only the next is about this voyage
                first_after[kind] = min(first_after.get(kind, source), source, key=lambda one: one.part.start)
            else:
                near.append(source)
        return [*near, *first_after.values()]


class RowStore:
    """`logs_changed` becomes true when the logs have changed since it was opened, as when a log has grown."""

    def __init__(self, files: Sequence[LogFile], folder: Path, ship: Ship, cache: Cache) -> None:
        self.logs_changed = False
        self._folder, self._ship, self._cache = folder, ship, cache
        self._sources = _PartIndex(files)
        self._rereading = Lock()
        self._shared: dict[str, pl.DataFrame] = {}
        self._joined_reports: dict[str, pl.DataFrame] = {}

    def rows(self, voyage: Voyage) -> pl.DataFrame:
        """All sources joined on time."""
        if not (table := self.any_rows(voyage)).height:
            raise InputError(f"the logs of {voyage.id} are gone", "Open the ship again.", file=self._folder)
        return table

    def any_rows(self, voyage: Voyage) -> pl.DataFrame:
        """As `rows`, but an empty table is no error."""
        for _ in range(_REREADINGS + 1):
            try:
                return self._joined(voyage)
            except StaleCacheError:
                self._read_again(voyage)
        fix = "Try again. If it keeps happening, raise WAKELINE_CACHE_LIMIT_MB."
        raise CacheError("the cache was emptied while in use", fix, file=self._cache.folder)

    @property
    def count(self) -> int:
        """The number of rows in all logs."""
        return self._sources.rows

    def cache_keys(self, voyage: Voyage) -> list[str]:
        """Cache keys that change whenever the voyage's rows do."""
        with suppress(StaleCacheError):
            if (reports := self._from_one_report_file(voyage)) is not None:
                return [_key_of_rows(reports)]
        return [self._key_of_part(source, voyage) for source in self._sources.near_voyage(voyage)]

    def _key_of_part(self, source: _PartWithReach, voyage: Voyage) -> str:
        """A file of noon reports grows daily, so its key is a hash of only the rows near the voyage."""
        part, reach = source.part, source.reach
        if reach == _REPORT_REACH and part.end - part.start > reach:
            with suppress(StaleCacheError):
                return _key_of_rows(_between(self._table(part), voyage.start - reach, voyage.end + reach))
        return part.name

    def _table(self, part: CachedPart) -> pl.DataFrame:
        """A part's rows. One that serves many voyages, such as a year's reports, stays in memory."""
        if (table := self._shared.get(part.name)) is None:
            table = unpack_table(self._cache.read(part.name))[0]
            if _is_shared(part):
                self._shared[part.name] = table
        return table

    def _from_one_report_file(self, voyage: Voyage) -> pl.DataFrame | None:
        """The voyage's rows if one file of reports is its only source. That file is joined once for all."""
        sources = self._sources.near_voyage(voyage)
        if len(sources) != 1 or sources[0].reach != _REPORT_REACH or not _is_shared(part := sources[0].part):
            return None
        if part.name not in self._joined_reports:
            self._joined_reports[part.name] = join_sources([self._table(part)])
        return _between(self._joined_reports[part.name], voyage.start, voyage.end)

    def _joined(self, voyage: Voyage) -> pl.DataFrame:
        if (reports := self._from_one_report_file(voyage)) is not None:
            return reports
        tables = [
            _between(self._table(each.part), voyage.start - each.reach, voyage.end + each.reach)
            for each in self._sources.near_voyage(voyage)
        ]
        joined = _between(join_sources(tables), voyage.start, voyage.end)
        # A lone report may fall between the rows of a logger that has no speed.
        own = (_between(table, voyage.start, voyage.end) for table in tables)
        return joined if joined.height else join_sources(list(own))

    def _read_again(self, voyage: Voyage) -> None:
        place = self._folder, self._ship, self._cache
        with self._rereading:
            layouts = Layouts(self._ship, ship_log_files(self._folder, self._ship))
            for source in self._sources.near_voyage(voyage):
                if self._cache.holds(source.part.name):
                    continue
                again = read_file(source.file.key, source.file.names, self._folder, layouts, self._cache)[0]
                if again.parts != source.file.parts:
                    self.logs_changed = True
                    self._sources = _PartIndex(read_catalog(*place, lambda *progress: None).files)
                    return


def _is_shared(part: CachedPart) -> bool:
    return part.end - part.start > _REPORT_REACH and part.rows <= _MOST_SHARED_ROWS


def _key_of_rows(rows: pl.DataFrame) -> str:
    return key_of(rows.columns, rows.hash_rows().to_numpy().tobytes())


def _reach(file: LogFile, part: CachedPart) -> timedelta:
    if part.rows == 1 or (part.end - part.start).total_seconds() / (part.rows - 1) >= DAILY_INTERVAL_S:
        return _REPORT_REACH
    return timedelta(0) if file.has_speed else _TABLE_REACH


def _between(table: pl.DataFrame, start: datetime, end: datetime) -> pl.DataFrame:
    time_ms = table.get_column("time").to_numpy().view(np.int64)
    first = int(time_ms.searchsorted(round(1000 * start.timestamp())))
    stop = int(time_ms.searchsorted(round(1000 * end.timestamp()), "right"))
    return table.slice(first, max(stop - first, 0))
