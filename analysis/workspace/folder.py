"""A ship folder: its ship, its voyages and their rows."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path

import polars as pl

from analysis.errors import InputError, suggest
from analysis.files import files_under, stamp
from analysis.findings import Finding
from analysis.ship.layout import FORECASTS_FOLDER
from analysis.ship.model import Ship
from analysis.workspace.cache.store import Cache, key_of
from analysis.workspace.progress import Progress
from analysis.workspace.record.changes import RecordState
from analysis.workspace.record.database import ReviewRecord
from analysis.workspace.setup.settings import ship_in_force
from analysis.workspace.voyages.catalog import Catalog, read_catalog
from analysis.workspace.voyages.file_findings import ship_findings
from analysis.workspace.voyages.finder import find_voyages
from analysis.workspace.voyages.log_file import LogFile
from analysis.workspace.voyages.names import Voyage
from analysis.workspace.voyages.row_store import RowStore


@dataclass(frozen=True)
class _Logs:
    voyages: dict[str, Voyage]
    findings: list[Finding]
    store: RowStore
    files: tuple[LogFile, ...]


@dataclass(frozen=True)
class _Span:
    start: datetime
    end: datetime


class ShipFolder:
    """The folder as it was when first read. `ship` includes the record's settings and the templates."""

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

    def with_settings(self, record: RecordState, ship: Ship, progress: Progress) -> "ShipFolder":
        """The same logs with other settings, without reading them again."""
        other = copy(self)
        other.record, other.ship, other.progress = record, ship, progress
        return other

    def voyages(self) -> list[Voyage]:
        return list(self._logs.voyages.values())

    def voyage(self, voyage_id: str) -> Voyage:
        if voyage_id not in (voyages := self._logs.voyages):
            raise InputError(f"has no voyage {voyage_id}", suggest(voyage_id, voyages), file=self.path)
        return voyages[voyage_id]

    def rows(self, voyage_id: str) -> pl.DataFrame:
        """All sources joined on time, with the weather of any forecast file that covers them."""
        return self.rows_and_findings(self.voyage(voyage_id))[0]

    def rows_and_findings(self, voyage: Voyage) -> tuple[pl.DataFrame, list[Finding]]:
        table = self._logs.store.rows(voyage)
        if weather := self.hindcast_files(voyage):
            from analysis.readers.forecasts.hindcast import join_hindcast  # loads the forecast readers

            return join_hindcast(table, weather)
        return table, []

    def rows_of_files(self, voyage: Voyage, is_wanted: Callable[[LogFile], bool]) -> pl.DataFrame:
        """The rows of some files alone, joined on time. There may be none."""
        files = [file for file in self.log_files() if is_wanted(file)]
        return RowStore(files, self.path, self.ship, self.cache).any_rows(voyage)

    def inputs_of(self, voyage: Voyage) -> object:
        """A part of a cache key: it changes whenever the voyage's rows or their findings do."""
        weather = [(str(path), stamp(path)) for path in self.hindcast_files(voyage)]
        return voyage, self._logs.store.cache_keys(voyage), weather

    @property
    def row_count(self) -> int:
        return self._logs.store.count

    @property
    def logs_changed(self) -> bool:
        """Whether a log had to be read again and had changed, so that rows may not match `inputs_of`."""
        return self._logs.store.logs_changed

    def log_files(self) -> tuple[LogFile, ...]:
        return self._logs.files

    def findings(self) -> list[Finding]:
        """What was found in the files."""
        return self._logs.findings

    @cached_property
    def _logs(self) -> _Logs:
        catalog = read_catalog(self.path, self.ship, self.cache, self.progress)
        if not (voyages := find_voyages(catalog)):
            raise _no_voyage(catalog, self.path)
        return _Logs(
            {voyage.id: voyage for voyage in voyages},
            ship_findings(catalog.files),
            RowStore(catalog.files, self.path, self.ship, self.cache),
            catalog.files,
        )

    def hindcast_files(self, voyage: Voyage) -> list[Path]:
        return [
            path
            for path, span in self._forecast_spans
            if span.start <= voyage.end and voyage.start <= span.end
        ]

    @cached_property
    def _forecast_spans(self) -> list[tuple[Path, _Span]]:
        spans = []
        for path in files_under(self.path / FORECASTS_FOLDER):
            name = f"{key_of('span', str(path.resolve()), stamp(path))}.json"
            if (span := self.cache.load(name, _Span)) is None:
                from analysis.readers.forecasts.hindcast import forecast_span  # loads the readers

                try:
                    span = _Span(*forecast_span(path))
                except InputError:
                    continue  # the forecast command says what is wrong with it
                self.cache.store(name, span)
            spans.append((path, span))
        return spans


def _no_voyage(catalog: Catalog, folder: Path) -> InputError:
    found = [each for file in catalog.files for each in file.findings]
    worst = min(
        (each for each in found if each.finding.level != "note"),
        key=lambda each: each.finding.rank,
        default=None,
    )
    name = worst.names[0] if worst else catalog.files[0].name
    fix = f"See how it is read: wakeline inspect {folder / name} --ship {folder}"
    if worst:
        return InputError(f"no voyage was found. {name}: {worst.finding.message}", fix, file=folder)
    cause = (
        "the ship never moves" if catalog.outline["speed_kn"].is_not_null().any() else "no speed is logged"
    )
    return InputError(f"no voyage was found: {cause}", fix, file=folder)
