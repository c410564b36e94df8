"""Opens a log file of any kind as tables of standard channels."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import polars as pl

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.logs.formats.table import RawTable
from analysis.readers.logs.formats.tables import raw_tables
from analysis.readers.logs.formats.unpack import Member, is_junk
from analysis.readers.logs.iso19848.channel_lists import is_iso19848, without_lists
from analysis.readers.logs.join import join_sources
from analysis.readers.logs.log_source import LogSource, unread_table_level
from analysis.readers.logs.logbook.entries import Logbook
from analysis.readers.logs.mapping.columns import name_columns
from analysis.readers.logs.mapping.layouts import Layouts
from analysis.readers.logs.nmea.recording import NmeaTable
from analysis.readers.logs.nmea.source import NmeaSource
from analysis.readers.logs.stack import stack
from analysis.readers.logs.standards.bunker_notes import BunkerNotes, is_bunker_report, notes_table
from analysis.readers.logs.standards.known import standard_of
from analysis.readers.logs.standards.source import BunkerReportSource, StandardSource
from analysis.readers.logs.table_source import TableSource
from analysis.ship.layout import LOGS_FOLDER
from analysis.ship.model import Ship

_TABLE_ENDINGS = (
    ".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet", ".nmea", ".log", ".dat",
    ".csvp", ".json", ".jsonl", ".ndjson", ".gz", ".bz2", ".xz", ".zip",
)  # fmt: skip


@dataclass(frozen=True)
class LogTable:
    table: pl.DataFrame
    columns: dict[str, str]
    findings: list[Finding]
    sources: list[LogSource] = field(default_factory=list)
    logbooks: list[Logbook] = field(default_factory=list)


def open_log(path: Path, layouts: Layouts | None = None) -> Iterator[LogSource]:
    """One source for each sheet or zip member. Raises InputError only if none of them can be read."""
    layouts = layouts or Layouts(_default_ship())
    ship = layouts.ship
    failures: list[InputError] = []
    any_good = False
    for member, table in layouts.tables(path):
        try:
            if isinstance(table, InputError):
                raise table
            source = _open_source(member, table, path, layouts)
        except InputError as error:
            if error.file == ship.file:
                raise
            failures.append(error)
        else:
            any_good = True
            yield source
    if not any_good:
        raise max(
            failures,
            key=lambda error: len(error.cause),
            default=InputError("holds no table", "Check that it is a log.", file=path),
        )
    for failure in failures:
        failed = LogSource(_short_name(str(failure.file), path))
        failed.findings = [replace(_unread_finding(failure), level=unread_table_level(failed.name))]
        yield failed


def open_joined(paths: Sequence[Path], layouts: Layouts) -> LogSource | None:
    """Several files as one source; None if they are not alike, or if a row's date is in its file's name."""
    if joined := layouts.joined(paths):
        source = _open_source(*joined, paths[0], layouts)
        return source if source.has_dates else None
    return None


def read_log(path: Path, ship: Ship | None = None, others: Sequence[Path] = ()) -> LogTable:
    """Read the whole file as one table. If it is among `others`, similar files help to choose its columns."""
    other_files = [other for other in others if other.resolve() != path.resolve()]
    layouts = Layouts(ship or _default_ship(), [path, *other_files] if len(other_files) < len(others) else ())
    sources, tables, logbooks = [], [], []
    for source in open_log(path, layouts):
        sources.append(source)
        if batches := list(source.batches()):
            tables.append(stack(batches))
        if logbook := source.logbook():
            logbooks.append(logbook)
            source.findings += logbook.findings
            source.unused = [name for name in source.unused if name not in logbook.columns]
    columns: dict[str, str] = {}
    findings: dict[Finding, Finding] = {}
    for source in sources:
        columns = source.columns | columns
        for finding in source.findings:
            named = replace(finding, message=f"{source.name}: {finding.message}")
            findings[finding] = named if len(sources) > 1 and finding not in findings else finding
    table = tables[0] if len(tables) == 1 else join_sources(tables)
    return LogTable(table, columns, list(findings.values()), sources, logbooks)


def log_headers(path: Path, ship: Ship | None = None) -> list[str]:
    """The names of a file's columns, even if it cannot be read as a log yet."""
    tables = (
        table for _, table in raw_tables(path, (ship or _default_ship()).log) if isinstance(table, RawTable)
    )
    return list(dict.fromkeys(column.name for table in tables for column in name_columns(table.headers)))


def log_files(folder: Path) -> list[Path]:
    """The files under a folder, except hidden, lock and temporary ones."""
    found, seen = [], set()
    for parent, folders, names in os.walk(folder, followlinks=True):
        first_visit = (real := os.path.realpath(parent)) not in seen
        seen.add(real)
        folders[:] = sorted(name for name in folders if first_visit and not is_junk(name))
        found += [Path(parent, name) for name in names if first_visit and not is_junk(name)]
    return sorted(path for path in found if path.is_file())


def ship_log_files(folder: Path, ship: Ship | None = None) -> list[Path]:
    """The files under logs/. If there is no such folder, the tables in the ship's folder itself."""
    try:
        entries = sorted(folder.iterdir())
    except OSError:
        return []
    if logs := [path for path in entries if path.name.lower() == LOGS_FOLDER and path.is_dir()]:
        return without_lists(log_files(logs[0]))
    offsets = Path(ship.hull.offsets).name if ship and ship.hull.offsets else None
    tables = [
        path
        for path in entries
        if path.suffix.lower() in (*_TABLE_ENDINGS, "")
        and path.is_file()
        and not is_junk(path.name)
        and not path.name.lower().startswith(("offsets", "truth."))
        and path.name != offsets
        and (path.suffix.lower() != ".json" or is_iso19848(path))
    ]
    return without_lists(tables)


@cache
def _default_ship() -> Ship:
    return Ship()


def _short_name(name: str, path: Path) -> str:
    return path.name + name.removeprefix(str(path))


def _unread_finding(error: InputError) -> Finding:
    return Finding("unreadable", f"Not read, since it {error.cause}. {error.fix}")


def _open_source(member: Member, table: RawTable | NmeaTable, path: Path, layouts: Layouts) -> LogSource:
    name = _short_name(table.name, path)
    if isinstance(table, NmeaTable):
        return NmeaSource(name, member, table, layouts.ship)
    notes = BunkerNotes(lambda: layouts.read_once(is_bunker_report, notes_table, path))
    if is_bunker_report(table):
        return BunkerReportSource(name, notes)
    timed, mapping, fingerprint = layouts.plan(table, path)
    source: LogSource = (
        StandardSource(name, member, timed, mapping, standard, notes)
        if (standard := standard_of(timed.columns))
        else TableSource(name, member, timed, mapping)
    )
    source.fingerprints += [fingerprint] if fingerprint else []
    return source
