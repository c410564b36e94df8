"""One log file, read into the cache in parts."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path

import polars as pl

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.logs.formats.table import BATCH_ROWS
from analysis.readers.logs.mapping.layouts import Layouts, Reading
from analysis.readers.logs.sources import open_log
from analysis.workspace.outline import outline_of
from analysis.workspace.storage.cache import ROWS, Cache, CacheError
from analysis.workspace.storage.tables import pack_table

_PART_ROWS = 50_000


@dataclass(frozen=True)
class Part:
    """A run of rows in the cache. Its name follows from the rows alone, so it outlasts a log's growth."""

    name: str
    start: datetime
    end: datetime
    rows: int


@dataclass(frozen=True)
class LogFile:
    """`name` is its path within the ship folder; the findings do not repeat it."""

    key: str
    name: str
    parts: tuple[Part, ...]
    channels: tuple[str, ...]
    findings: tuple[Finding, ...]
    readings: tuple[Reading, ...]

    @cached_property
    def span(self) -> tuple[datetime, datetime]:
        return min(part.start for part in self.parts), max(part.end for part in self.parts)

    @property
    def has_speed(self) -> bool:
        return "stw_kn" in self.channels or "sog_kn" in self.channels


def read_file(
    key: str, name: str, folder: Path, layouts: Layouts, cache: Cache
) -> tuple[LogFile, list[pl.DataFrame]]:
    """With its outlines. What is wrong with the file becomes a finding."""
    path, ship = folder / name, layouts.ship
    readings: dict[Reading | None, None] = {}
    parts: list[Part] = []
    channels: set[str] = set()
    outlines, findings = [], []
    try:
        for source in open_log(path, layouts):
            readings[source.reading] = None
            for batch in source.batches():
                if batch.height:
                    batch = batch.rechunk()
                    parts += _stored(batch, cache)
                    outlines.append(outline_of(batch, key))
            channels |= source.columns.keys()
            within = source.name.removeprefix(path.name).strip(" /:")
            findings += [
                replace(each, message=f"{within}: {each.message}") if within else each
                for each in source.findings
            ]
    except CacheError:
        raise
    except InputError as error:
        where = [ship.file.name if error.file == ship.file else "", error.place]
        place = ", ".join(filter(None, where))
        message = f"{f'{place}: ' if place else ''}{error.cause.rstrip('.')}. {error.fix}"
        findings.append(Finding("unreadable", message))
    except (OSError, pl.exceptions.PolarsError) as error:  # such as a file that is rotated while it is read
        cause = str(error).partition("\n")[0]
        findings.append(Finding("unreadable", f"cannot be read ({cause}). Check the file."))
    return LogFile(
        key, name, tuple(parts), tuple(sorted(channels)), tuple(findings), tuple(filter(None, readings))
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
