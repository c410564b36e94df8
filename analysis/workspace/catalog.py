"""Reads each of a ship's log files once, and keeps a list of what is where."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from analysis.errors import InputError
from analysis.readers.logs.sources import ship_log_files
from analysis.ship.model import Ship
from analysis.workspace.log_file import LogFile, read_file
from analysis.workspace.outline import OUTLINE_SCHEMA
from analysis.workspace.storage.cache import Cache, CacheError, StaleCacheError, key_of, stamp
from analysis.workspace.storage.plain import from_json, to_json
from analysis.workspace.storage.tables import pack_table, unpack_table

_WORKERS = 3  # polars uses every core by itself; the other threads fill its pauses
Progress = Callable[[str, int, int], None]


@dataclass(frozen=True)
class Catalog:
    """`outline` has ten-minute rows of every file, with the file's key."""

    files: tuple[LogFile, ...]
    outline: pl.DataFrame


def read_catalog(folder: Path, ship: Ship, cache: Cache, progress: Progress) -> Catalog:
    """A file that is known is not read again, even if its rows have since left the cache."""
    paths = ship_log_files(folder, ship)
    if not paths:
        raise InputError("has no logs", "Put the log files in a folder named logs.", file=folder)
    reading = ship.model_dump_json(include={"columns", "log", "engine", "design_draught_m"})
    index = key_of("index", str(folder.resolve()), reading)
    known = _known(cache, index)
    depth = len(folder.parts)
    names = {key_of(name := "/".join(path.parts[depth:]), stamp(path)): name for path in paths}
    # A file that gave nothing is tried again: the cause may have been its rights or a missing package.
    files = {file.key: file for file in known.files if file.key in names and file.parts}
    fresh = [key for key in names if key not in files]
    is_kept_whole = len(files) == len(known.files)
    outlines = [known.outline if is_kept_whole else known.outline.filter(pl.col("file").is_in(list(files)))]
    with ThreadPoolExecutor(_WORKERS) as pool:
        try:
            progress("Reading logs", 0, len(fresh))
            read = pool.map(lambda key: read_file(key, names[key], folder, ship, cache), fresh)
            for done, (file, pieces) in enumerate(read, 1):
                files[file.key] = file
                outlines += pieces
                progress("Reading logs", done, len(fresh))
        finally:
            pool.shutdown(cancel_futures=True)
    catalog = Catalog(tuple(files[key] for key in names), pl.concat(outlines, rechunk=True))
    del known, outlines
    if fresh or not is_kept_whole:
        with suppress(CacheError):
            cache.write(f"{index}.index", pack_table(catalog.outline, to_json(catalog.files)))
    return catalog


def _known(cache: Cache, index: str) -> Catalog:
    try:
        outline, files = unpack_table(cache.read(f"{index}.index"))
    except StaleCacheError:
        return Catalog((), pl.DataFrame(schema=OUTLINE_SCHEMA))
    return Catalog(from_json(tuple[LogFile, ...], files), outline)
