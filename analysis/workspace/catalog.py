"""Reads each log file once into the cache, and keeps a list of what is where."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import chain
from pathlib import Path

import polars as pl

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.logs.formats.table import BATCH_ROWS
from analysis.readers.logs.sources import open_log
from analysis.ship.model import Ship
from analysis.workspace.outline import OUTLINE_SCHEMA, outline_of
from analysis.workspace.storage.cache import Cache, CacheError, StaleCacheError, key_of, stamp
from analysis.workspace.storage.tables import read_table, write_table

WORKERS = 2  # polars uses every core by itself; a second thread fills the pauses
_PART_ROWS = 50_000
Progress = Callable[[str, int, int], None]


@dataclass(frozen=True)
class Part:
    """A run of rows in the cache. `source` numbers the tables within its file."""

    name: str
    source: int
    start: datetime
    end: datetime
    rows: int


@dataclass(frozen=True)
class LogFile:
    """`name` is its path within the ship folder; the findings do not repeat it."""

    key: str
    name: str
    parts: tuple[Part, ...]
    columns: dict[str, str]
    findings: tuple[Finding, ...]

    @property
    def span(self) -> tuple[datetime, datetime]:
        return min(part.start for part in self.parts), max(part.end for part in self.parts)

    @property
    def has_speed(self) -> bool:
        return "stw_kn" in self.columns or "sog_kn" in self.columns

    def overlaps(self, start: datetime, end: datetime) -> bool:
        return bool(self.parts) and self.span[0] <= end and start <= self.span[1]


@dataclass(frozen=True)
class _Index:
    files: tuple[LogFile, ...]
    outline: str


@dataclass(frozen=True)
class Catalog:
    """`outline` has ten-minute rows of every file, with the file's key."""

    files: tuple[LogFile, ...]
    outline: pl.DataFrame


def read_catalog(
    folder: Path, paths: Sequence[Path], ship: Ship, cache: Cache, progress: Progress
) -> Catalog:
    reading = ship.model_dump_json(include={"columns", "log", "engine", "design_draught_m"})
    index_name = f"{key_of('index', str(folder.resolve()), reading)}.json"
    known, outline = _known(cache, index_name)
    keys = [key_of(str(path.resolve()), path.name, stamp(path), reading) for path in paths]
    files = {key: known[key] for key in keys if key in known and _is_whole(known[key], cache)}
    fresh = {key: path for key, path in zip(keys, paths, strict=True) if key not in files}
    outlines = [outline.filter(pl.col("file").is_in(list(files)))]
    with ThreadPoolExecutor(WORKERS) as pool:
        try:
            progress("Reading logs", 0, len(fresh))
            read = pool.map(lambda key: _read_file(key, fresh[key], folder, ship, cache), fresh)
            for done, (file, pieces) in enumerate(read, 1):
                files[file.key] = file
                outlines += pieces
                progress("Reading logs", done, len(fresh))
        finally:
            pool.shutdown(cancel_futures=True)
    catalog = Catalog(tuple(files[key] for key in dict.fromkeys(keys)), pl.concat(outlines, rechunk=True))
    if fresh or len(files) != len(known):
        outline_name = f"{key_of('outline', keys)}.parquet"
        write_table(cache, outline_name, catalog.outline)
        cache.store(index_name, _Index(catalog.files, outline_name))
    return catalog


def _known(cache: Cache, index_name: str) -> tuple[dict[str, LogFile], pl.DataFrame]:
    index = cache.load(index_name, _Index)
    try:
        if index is not None:
            return {file.key: file for file in index.files}, read_table(cache, index.outline)
    except StaleCacheError:
        pass
    return {}, pl.DataFrame(schema=OUTLINE_SCHEMA)


def _is_whole(file: LogFile, cache: Cache) -> bool:
    """A file that gave nothing is tried again: the cause may have been its rights or a missing package."""
    return bool(file.parts) and all(cache.path(part.name).exists() for part in file.parts)


def _one_ahead(batches: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """In a long file, the next batch is parsed while this one is stored."""
    batch = next(batches, None)
    if batch is not None and batch.height < BATCH_ROWS // 2:
        yield from chain([batch], batches)
        return
    with ThreadPoolExecutor(1) as reader:
        while batch is not None:
            coming = reader.submit(next, batches, None)
            yield batch
            batch = coming.result()


def _read_file(
    key: str, path: Path, folder: Path, ship: Ship, cache: Cache
) -> tuple[LogFile, list[pl.DataFrame]]:
    name = str(path.relative_to(folder))
    parts: list[Part] = []
    columns: dict[str, str] = {}
    outlines, findings = [], []
    try:
        for number, source in enumerate(open_log(path, ship)):
            for batch in _one_ahead(source.batches()):
                # In small pieces, so that a voyage does not load much more than its own rows.
                pieces = batch.height // _PART_ROWS if batch.height >= BATCH_ROWS else 1
                for rows in batch.iter_slices(batch.height // pieces + 1):
                    part = Part(
                        f"{key}.{len(parts)}.parquet", number, rows["time"][0], rows["time"][-1], rows.height
                    )
                    write_table(cache, part.name, rows)
                    parts.append(part)
                if batch.height:
                    outlines.append(outline_of(batch, key))
            columns |= source.columns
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
    return LogFile(key, name, tuple(parts), columns, tuple(findings)), outlines
