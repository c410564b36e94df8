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

_PART_ROWS = 50_000
_ABOUT_A_DAY = timedelta(days=2)
_OF_VALUES = ("out_of_range", "bad_value", "ambiguous_column", "duplicate_time", "estimated")


@dataclass(frozen=True)
class Part:
    """A run of rows in the cache. Its name follows from the rows alone, so it outlasts a log's growth."""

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
    parts: tuple[Part, ...]
    channels: tuple[str, ...]
    findings: tuple[FileFinding, ...]
    readings: tuple[LayoutFingerprint, ...]
    port_events: tuple[PortEvent, ...]

    @property
    def name(self) -> str:
        return self.names[0]

    @cached_property
    def span(self) -> tuple[datetime, datetime]:
        return min(part.start for part in self.parts), max(part.end for part in self.parts)

    @property
    def has_speed(self) -> bool:
        return "stw_kn" in self.channels or "sog_kn" in self.channels


_Read = tuple[LogFile, list[pl.DataFrame]]


def read_file(key: str, names: tuple[str, ...], folder: Path, layouts: Layouts, cache: Cache) -> _Read:
    """With its outlines. What is wrong with a file becomes a finding."""
    if len(names) > 1:
        with suppress(InputError, OSError, pl.exceptions.PolarsError):  # each file then says its own
            if source := open_joined([folder / name for name in names], layouts):
                read = _read(key, names, [source], layouts, cache)
                if _is_plain(read[0]):
                    return read
    each = [_read(key, (name,), open_log(folder / name, layouts), layouts, cache) for name in names]
    files = [file for file, _ in each]
    whole = LogFile(
        key,
        names,
        tuple(part for file in files for part in file.parts),
        tuple(sorted({channel for file in files for channel in file.channels})),
        tuple(found for file in files for found in file.findings),
        tuple(dict.fromkeys(reading for file in files for reading in file.readings)),
        tuple(event for file in files for event in file.port_events),
    )
    return whole, [outline for _, outlines in each for outline in outlines]


def _is_plain(days: LogFile) -> bool:
    """Otherwise they are read one by one, so that a broken line or a strange date is put down to its file."""
    findings = [found.finding for found in days.findings]
    if not days.parts or any(each.level != "note" and each.kind not in _OF_VALUES for each in findings):
        return False
    named = [utc_time(date_in_name(Path(name).name) or 0) for name in days.names]
    return min(named) - _ABOUT_A_DAY <= days.span[0] and days.span[1] <= max(named) + _ABOUT_A_DAY


def _read(
    key: str, names: tuple[str, ...], sources: Iterable[LogSource], layouts: Layouts, cache: Cache
) -> _Read:
    parts: list[Part] = []
    channels: set[str] = set()
    outlines, findings, readings, events = [], [], [], []
    try:
        for source in sources:
            readings += source.readings
            events += source.port_events
            for batch in source.batches():
                if batch.height:
                    batch = batch.rechunk()
                    parts += _stored(batch, cache)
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
        message = f"{f'{place}: ' if place else ''}{error.cause.rstrip('.')}. {error.fix}"
        findings.append(Finding("unreadable", message))
    except (OSError, pl.exceptions.PolarsError) as error:  # such as a file that is rotated while it is read
        cause = str(error).partition("\n")[0]
        findings.append(Finding("unreadable", f"cannot be read ({cause}). Check the file."))
    found = tuple(FileFinding(names, finding) for finding in findings)
    layouts_read = tuple(dict.fromkeys(readings))
    return LogFile(
        key, names, tuple(parts), tuple(sorted(channels)), found, layouts_read, tuple(events)
    ), outlines


def utc_time(epoch_ms: int) -> datetime:
    return datetime.fromtimestamp(int(epoch_ms) / 1000, UTC)


def _stored(batch: pl.DataFrame, cache: Cache) -> Iterator[Part]:
    """In small pieces, so that a voyage does not load much more than its own rows."""
    pieces = batch.height // _PART_ROWS if batch.height >= BATCH_ROWS else 1
    for rows in batch.iter_slices(batch.height // pieces + 1):
        time_ms = rows.get_column("time").to_physical()
        yield Part(
            cache.add(pack_table(rows), ROWS), utc_time(time_ms[0]), utc_time(time_ms[-1]), rows.height
        )
