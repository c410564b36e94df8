"""A ship folder: its ship, its voyages and their rows."""

from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property
from pathlib import Path
from threading import Lock

import polars as pl

from analysis.errors import InputError, suggest
from analysis.findings import Finding
from analysis.performance.rows.logged import DAILY_INTERVAL_S
from analysis.readers.logs.join import join_sources
from analysis.readers.logs.sources import ship_log_files
from analysis.ship.model import Ship
from analysis.workspace.catalog import Catalog, Part, Progress, read_catalog
from analysis.workspace.record import RecordState, ReviewRecord
from analysis.workspace.settings import ship_in_force
from analysis.workspace.storage.cache import Cache, CacheError, StaleCacheError, files_under, key_of, stamp
from analysis.workspace.storage.tables import read_table
from analysis.workspace.voyage_finder import find_voyages
from analysis.workspace.voyage_names import Voyage

_REPORT_REACH = timedelta(days=60)  # a draught read in port holds for the passage
_FINDINGS_OF_A_KIND = 8
_FILES_NAMED = 5
_REREADINGS = 3
_TABLE_REACH = timedelta(hours=6)


@dataclass(frozen=True)
class _Span:
    start: datetime
    end: datetime


class ShipFolder:
    """The folder as it was when first read. `ship` has the record's settings and the templates in it."""

    def __init__(
        self,
        path: Path,
        templates: Sequence[str] = (),
        progress: Progress | None = None,
    ) -> None:
        self.path = path
        self.progress = progress or (lambda stage, done, total: None)
        self.record = ReviewRecord(path).read()
        self.ship = ship_in_force(path, self.record, templates)
        self.cache = Cache()
        self._rereading = Lock()
        self._reports: dict[str, pl.DataFrame] = {}

    def under(self, record: RecordState, ship: Ship, progress: Progress) -> "ShipFolder":
        """The same logs under other settings, without reading them again."""
        other = copy(self)
        other.record, other.ship, other.progress = record, ship, progress
        return other

    @cached_property
    def catalog(self) -> Catalog:
        paths = ship_log_files(self.path, self.ship)
        if not paths:
            raise InputError("has no logs", "Put the log files in a folder named logs.", file=self.path)
        return read_catalog(self.path, paths, self.ship, self.cache, self.progress)

    def voyages(self) -> list[Voyage]:
        return list(self._voyages.values())

    def voyage(self, voyage_id: str) -> Voyage:
        if voyage_id not in self._voyages:
            raise InputError(f"has no voyage {voyage_id}", suggest(voyage_id, self._voyages), file=self.path)
        return self._voyages[voyage_id]

    def rows(self, voyage_id: str) -> pl.DataFrame:
        """All sources joined on time, with the weather of any forecast file that covers them."""
        return self.rows_and_findings(self.voyage(voyage_id))[0]

    def rows_and_findings(self, voyage: Voyage) -> tuple[pl.DataFrame, list[Finding]]:
        try:
            table = self._joined(voyage)
        except StaleCacheError:
            table = self._joined_afresh(voyage)
        findings = list(self._file_findings.get(voyage.id, ()))
        if weather := self._hindcasts(voyage):
            from analysis.readers.forecasts.hindcast import join_hindcast

            table, of_weather = join_hindcast(table, weather)
            findings += of_weather
        return table, findings

    def inputs_of(self, voyage: Voyage) -> object:
        """Differs whenever the voyage's rows or their findings do."""
        weather = [(str(path), stamp(path)) for path in self._hindcasts(voyage)]
        return (
            voyage,
            [self._share_of(part, reach, voyage) for part, reach in self._parts(voyage)],
            weather,
            self._file_findings.get(voyage.id),
        )

    def findings(self) -> list[Finding]:
        """What was found in the files and belongs to no one voyage."""
        return self._file_findings.get("", [])

    @cached_property
    def _voyages(self) -> dict[str, Voyage]:
        if voyages := find_voyages(self.catalog):
            return {voyage.id: voyage for voyage in voyages}
        file = min(self.catalog.files, key=lambda file: all(each.level == "note" for each in file.findings))
        fix = f"See how it is read: wakeline inspect {self.path / file.name} --ship {self.path}"
        if troubles := [each.message for each in file.findings if each.level != "note"]:
            raise InputError(f"no voyage was found. {file.name}: {troubles[0]}", fix, file=self.path)
        has_speed = self.catalog.outline["speed_kn"].is_not_null().any()
        cause = "the ship never moves" if has_speed else "no speed is logged"
        raise InputError(f"no voyage was found: {cause}", fix, file=self.path)

    @cached_property
    def _file_findings(self) -> dict[str, list[Finding]]:
        """A warning goes to the one or two voyages in its file. Under "" are the rest."""
        found: dict[str, dict[Finding, list[str]]] = {}
        for file in self.catalog.files:
            ids = [
                each.id for each in self.voyages() if file.findings and file.overlaps(each.start, each.end)
            ]
            for finding in dict.fromkeys(file.findings):
                for voyage_id in ids if 0 < len(ids) <= 2 and finding.level != "note" else [""]:
                    found.setdefault(voyage_id, {}).setdefault(finding, []).append(file.name)
        return {voyage_id: _in_brief(findings) for voyage_id, findings in found.items()}

    def _parts(self, voyage: Voyage) -> list[tuple[Part, timedelta]]:
        """Each with how far beyond the voyage its rows can still bear on it."""
        near = []
        first_after: dict[frozenset[str], Part] = {}
        for file in self.catalog.files:
            for part in file.parts:
                sparse = (
                    part.rows == 1
                    or (part.end - part.start).total_seconds() / (part.rows - 1) >= DAILY_INTERVAL_S
                )
                reach = _REPORT_REACH if sparse else timedelta(0) if file.has_speed else _TABLE_REACH
                if not (part.start <= voyage.end + reach and voyage.start - reach <= part.end):
                    continue
                if sparse and part.start > voyage.end:  # only the next report tells of this voyage
                    kind = frozenset(file.columns)
                    first_after[kind] = min(first_after.get(kind, part), part, key=lambda each: each.start)
                else:
                    near.append((part, reach))
        return near + [(part, _REPORT_REACH) for part in first_after.values()]

    def _share_of(self, part: Part, reach: timedelta, voyage: Voyage) -> str:
        """A book of noon reports grows daily, so it is known by the rows that bear on the voyage."""
        if reach == _REPORT_REACH and part.end - part.start > reach:
            with suppress(StaleCacheError):
                if part.name not in self._reports:
                    self._reports[part.name] = read_table(self.cache, part.name)
                rows = _between(self._reports[part.name], voyage.start - reach, voyage.end + reach)
                return key_of(rows.columns, rows.hash_rows().to_list())
        return part.name

    def _joined(self, voyage: Voyage) -> pl.DataFrame:
        tables = [
            _between(read_table(self.cache, part.name), voyage.start - reach, voyage.end + reach)
            for part, reach in self._parts(voyage)
        ]
        joined = _between(join_sources(tables), voyage.start, voyage.end)
        # A lone report may fall between the rows of a logger that has no speed.
        own = (_between(table, voyage.start, voyage.end) for table in tables)
        return joined if joined.height else join_sources(list(own))

    def _joined_afresh(self, voyage: Voyage) -> pl.DataFrame:
        """Reading a damaged entry deletes it, and the catalog then reads that file again."""
        with self._rereading:
            for _ in range(_REREADINGS):
                for part, _reach in self._parts(voyage):
                    with suppress(StaleCacheError):
                        self.cache.read(part.name)
                paths = ship_log_files(self.path, self.ship)
                self.catalog = read_catalog(self.path, paths, self.ship, self.cache, self.progress)
                with suppress(StaleCacheError):
                    if (table := self._joined(voyage)).height:
                        return table
                    raise InputError(
                        f"the logs of {voyage.id} are gone", "Open the ship again.", file=self.path
                    )
        fix = "Try again. If it keeps happening, raise WAKELINE_CACHE_LIMIT_MB."
        raise CacheError("the cache was emptied while in use", fix, file=self.cache.folder)

    def _hindcasts(self, voyage: Voyage) -> list[Path]:
        return [
            path
            for path, span in self._forecast_spans
            if span.start <= voyage.end and voyage.start <= span.end
        ]

    @cached_property
    def _forecast_spans(self) -> list[tuple[Path, _Span]]:
        spans = []
        for path in files_under(self.path / "forecasts"):
            name = f"{key_of('span', str(path.resolve()), stamp(path))}.json"
            if (span := self.cache.load(name, _Span)) is None:
                from analysis.readers.forecasts.hindcast import forecast_span

                try:
                    span = _Span(*forecast_span(path))
                except InputError:
                    continue  # the forecast command says what is wrong with it
                self.cache.store(name, span)
            spans.append((path, span))
        return spans


def _in_brief(files_of: dict[Finding, list[str]]) -> list[Finding]:
    """Each with the files that it is about. A thousand daily files may all say the same."""
    alike: dict[tuple[str, str, str | None], list[Finding]] = {}
    for finding, files in files_of.items():
        more = len(files) - _FILES_NAMED
        names = ", ".join(files[:_FILES_NAMED]) + f" and {more:,} more" * (more > 0)
        named = replace(finding, message=f"{names}: {finding.message}")
        alike.setdefault((finding.kind, finding.level, finding.channel), []).append(named)
    brief = []
    for group in alike.values():
        brief += group[:_FINDINGS_OF_A_KIND]
        if (more := len(group) - _FINDINGS_OF_A_KIND) > 0:
            brief[-1] = replace(brief[-1], message=f"{brief[-1].message} And {more} more like it.")
    return brief


def _between(table: pl.DataFrame, start: datetime, end: datetime) -> pl.DataFrame:
    time_ms = table["time"].dt.epoch("ms").to_numpy()
    first = int(time_ms.searchsorted(round(1000 * start.timestamp())))
    return table[first : int(time_ms.searchsorted(round(1000 * end.timestamp()), "right"))]
