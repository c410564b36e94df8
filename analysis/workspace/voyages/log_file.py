"""One log file, or a month of daily ones, read into the cache in parts."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from functools import cached_property
from pathlib import Path

import polars as pl

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.logs.cells.dates import date_in_name
from analysis.readers.logs.formats.table import BATCH_ROWS
from analysis.readers.logs.log_source import LogSource
from analysis.readers.logs.mapping.layouts import LayoutFingerprint, Layouts
from analysis.readers.logs.sources import open_joined, open_log
from analysis.readers.logs.standards.events import PortEvent
from analysis.workspace.cache.store import ROWS, Cache, CacheError
from analysis.workspace.cache.tables import pack_table
from analysis.workspace.voyages.outline import outline_of

_PART_ROWS = 50_000  # by judgement
_ABOUT_A_DAY = timedelta(days=2)
_KINDS_ABOUT_VALUES = ("out_of_range", "bad_value", "ambiguous_column", "duplicate_time", "estimated")


@dataclass(frozen=True)
class CachedPart:
    """Consecutive rows in the cache. The name is a hash of the rows, so it stays when the log grows."""

    name: str
    start: datetime
    end: datetime
    rows: int


@dataclass(frozen=True)
class FileFinding:
    """`names` are the files that it is about; its message does not repeat them."""

    names: tuple[str, ...]
    finding: Finding


@dataclass(frozen=True)
class LogFile:
    """`names` are paths within the ship folder."""

    key: str
    names: tuple[str, ...]
    parts: tuple[CachedPart, ...]
    channels: tuple[str, ...]
    findings: tuple[FileFinding, ...]
    fingerprints: tuple[LayoutFingerprint, ...]
    port_events: tuple[PortEvent, ...]
    is_joined: bool = False  # several files were read as one table

    @property
    def name(self) -> str:
        return self.names[0]

    @cached_property
    def span(self) -> tuple[datetime, datetime]:
        return min(part.start for part in self.parts), max(part.end for part in self.parts)

    @property
    def has_speed(self) -> bool:
        return "stw_kn" in self.channels or "sog_kn" in self.channels


_FileAndOutlines = tuple[LogFile, list[pl.DataFrame]]


def read_file(
    key: str, names: tuple[str, ...], folder: Path, layouts: Layouts, cache: Cache
) -> _FileAndOutlines:
    """Read into the cache; return the file's record and its outlines. An error becomes a finding."""
    if len(names) > 1:
        with suppress(InputError, OSError, pl.exceptions.PolarsError):  # then they are read one by one
            if source := open_joined([folder / name for name in names], layouts):
                read = _read_sources(key, names, [source], layouts, cache)
                if _joins_cleanly(read[0]):
                    return replace(read[0], is_joined=True), read[1]
    each = [_read_sources(key, (name,), open_log(folder / name, layouts), layouts, cache) for name in names]
    files = [file for file, _ in each]
    whole = LogFile(
        key,
        names,
        tuple(part for file in files for part in file.parts),
        tuple(sorted({channel for file in files for channel in file.channels})),
        tuple(found for file in files for found in file.findings),
        tuple(dict.fromkeys(fingerprint for file in files for fingerprint in file.fingerprints)),
        tuple(event for file in files for event in file.port_events),
    )
    return whole, [outline for _, outlines in each for outline in outlines]


def _joins_cleanly(days: LogFile) -> bool:
    """Whether daily files read well as one. If not, each is read alone, so that a finding names its file."""
    findings = [found.finding for found in days.findings]
    if not days.parts or any(
        each.level != "note" and each.kind not in _KINDS_ABOUT_VALUES for each in findings
    ):
        return False
    named = [utc_time(date_in_name(Path(name).name) or 0) for name in days.names]
    return min(named) - _ABOUT_A_DAY <= days.span[0] and days.span[1] <= max(named) + _ABOUT_A_DAY


def _read_sources(
    key: str, names: tuple[str, ...], sources: Iterable[LogSource], layouts: Layouts, cache: Cache
) -> _FileAndOutlines:
    parts: list[CachedPart] = []
    channels: set[str] = set()
    outlines, findings, fingerprints, events = [], [], [], []
    try:
        for source in sources:
            fingerprints += source.fingerprints
            events += source.port_events
            for batch in source.batches():
                if batch.height:
                    batch = batch.rechunk()
                    parts += _store(batch, cache)
                    outlines.append(outline_of(batch, key))
            channels |= source.columns.keys()
            within = source.name.removeprefix(Path(names[0]).name).strip(" /:")
            findings += [
                replace(each, message=f"{within}: {each.message}") if within else each
                for each in source.findings
            ]
    except CacheError:
        raise
    except InputError as error:
        ship_file = layouts.ship.file
        place = ", ".join(filter(None, [ship_file.name if error.file == ship_file else "", error.place]))
        prefix = f"{place}: " if place else ""
        message = f"{prefix}{error.cause.rstrip('.')}. {error.fix}"
        findings.append(Finding("unreadable", message))
    except (OSError, pl.exceptions.PolarsError) as error:  # such as a file that is rotated while it is read
        cause = str(error).partition("\n")[0]
        findings.append(Finding("unreadable", f"cannot be read ({cause}). Check the file."))
    found = tuple(FileFinding(names, finding) for finding in findings)
    file = LogFile(
        key,
        names,
        tuple(parts),
        tuple(sorted(channels)),
        found,
        tuple(dict.fromkeys(fingerprints)),
        tuple(events),
    )
    return file, outlines


def utc_time(epoch_ms: int) -> datetime:
    return datetime.fromtimestamp(int(epoch_ms) / 1000, UTC)


def _store(batch: pl.DataFrame, cache: Cache) -> Iterator[CachedPart]:
    """Write a batch to the cache in small parts, so that a voyage loads little more than its own rows."""
    pieces = batch.height // _PART_ROWS if batch.height >= BATCH_ROWS else 1
    for rows in batch.iter_slices(batch.height // pieces + 1):
        time_ms = rows.get_column("time").to_physical()
        yield CachedPart(
            cache.add(pack_table(rows), ROWS), utc_time(time_ms[0]), utc_time(time_ms[-1]), rows.height
        )
