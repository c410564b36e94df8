"""Reads each of a ship's log files once, and keeps a list of what is where."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import polars as pl

from analysis.errors import InputError
from analysis.files import stamp
from analysis.readers.logs.iso19848.channel_lists import list_files
from analysis.readers.logs.mapping.layouts import Layouts
from analysis.readers.logs.sources import ship_log_files
from analysis.ship.model import Ship
from analysis.workspace.cache.dataclass_json import from_json, to_json
from analysis.workspace.cache.store import Cache, CacheError, StaleCacheError, key_of
from analysis.workspace.cache.tables import pack_table, unpack_table
from analysis.workspace.progress import Progress
from analysis.workspace.voyages.daily_files import read_together
from analysis.workspace.voyages.log_file import LogFile, read_file
from analysis.workspace.voyages.outline import OUTLINE_SCHEMA

_WORKERS = 3  # polars already uses every core; more threads only fill its pauses
_SETTINGS_THAT_AFFECT_READING = {
    "columns", "log", "engine", "fuel", "name", "loa_m", "lpp_m", "breadth_m", "design_draught_m",
}  # fmt: skip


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
    channel_lists = [(str(path), stamp(path)) for path in list_files(paths)]
    index = key_of("index", str(folder.resolve()), reading_settings(ship), channel_lists)
    known = _cached_catalog(cache, index)
    depth = len(folder.parts)
    stamps = {"/".join(path.parts[depth:]): stamp(path) for path in paths}
    groups = read_together({name: size for name, (size, *_) in stamps.items()})
    names = {key_of([(name, stamps[name]) for name in group]): group for group in groups}
    # Retry a file that gave no rows: the cause may have been its permissions or a missing package.
    files = {
        file.key: file
        for file in known.files
        if file.key in names and file.parts and not _has_unreadable_day(file)
    }
    layouts = Layouts(ship, paths)
    outlines: dict[str, list[pl.DataFrame]] = {}

    def read(keys: list[str]) -> None:
        with ThreadPoolExecutor(_WORKERS) as pool:
            try:
                progress("Reading logs", 0, len(keys))
                each = pool.map(lambda key: read_file(key, names[key], folder, layouts, cache), keys)
                for done, (file, pieces) in enumerate(each, 1):
                    files[file.key], outlines[file.key] = file, pieces
                    progress("Reading logs", done, len(keys))
            finally:
                pool.shutdown(cancel_futures=True)

    read([key for key in names if key not in files])
    # A new or removed file may change its layout's mapping. Read one file of each such layout to see,
    # and then all the files whose mapping has changed.
    touched = {each.layout for file in known.files if file.key not in names for each in file.fingerprints}
    touched -= {each.layout for key in outlines for each in files[key].fingerprints}
    probes = {each.layout: key for key in files for each in files[key].fingerprints if each.layout in touched}
    if probes:
        read(sorted(set(probes.values())))
    latest = {each.layout: each for key in outlines for each in files[key].fingerprints}
    outdated = [
        key for key in files if any(latest.get(each.layout, each) != each for each in files[key].fingerprints)
    ]
    if outdated:
        read(outdated)
    kept = [key for key in files if key not in outlines]
    is_kept_whole = len(kept) == len(known.files)
    outline = known.outline if is_kept_whole else known.outline.filter(pl.col("file").is_in(kept))
    catalog = Catalog(
        tuple(files[key] for key in names), pl.concat([outline, *chain(*outlines.values())], rechunk=True)
    )
    has_changed = bool(outlines) or not is_kept_whole
    outlines.clear()
    del known, outline
    if has_changed:
        with suppress(CacheError):
            cache.write(f"{index}.index", pack_table(catalog.outline, to_json(catalog.files)))
    return catalog


def reading_settings(ship: Ship) -> object:
    """A part of a cache key: all in ship.toml that changes how a log is read."""
    return ship.model_dump_json(include=_SETTINGS_THAT_AFFECT_READING), any(
        each.power_kw for each in ship.conditions
    )


def _has_unreadable_day(file: LogFile) -> bool:
    return len(file.names) > 1 and any(found.finding.kind == "unreadable" for found in file.findings)


def _cached_catalog(cache: Cache, index: str) -> Catalog:
    try:
        outline, files = unpack_table(cache.read(f"{index}.index"))
    except StaleCacheError:
        return Catalog((), pl.DataFrame(schema=OUTLINE_SCHEMA))
    return Catalog(from_json(tuple[LogFile, ...], files), outline)
