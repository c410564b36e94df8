"""A log file's amounts (miles, hours, fuel), read on first use and then kept in the cache."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from analysis.account.series import Series, SeriesKind
from analysis.account.sources import series_of_source
from analysis.account.voyages import PortNames
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.logs.log_source import LogSource
from analysis.readers.logs.mapping.layouts import Layouts
from analysis.readers.logs.sources import open_joined, open_log
from analysis.workspace.cache.arrays import pack, unpack
from analysis.workspace.cache.dataclass_json import from_json, to_json
from analysis.workspace.cache.store import Cache, CacheError, StaleCacheError, key_of
from analysis.workspace.voyages.catalog import reading_settings
from analysis.workspace.voyages.log_file import LogFile

_ARRAYS = ("ends_s", "hours", "values")


@dataclass(frozen=True)
class FileAmounts:
    """`sources` has the series of each sheet, zip member or daily file."""

    sources: list[list[Series]]
    ports: tuple[PortNames, ...]
    findings: tuple[Finding, ...]


@dataclass(frozen=True)
class _Header:
    kinds: tuple[tuple[SeriesKind, ...], ...]
    ports: tuple[PortNames, ...]
    findings: tuple[Finding, ...]


def file_amounts(file: LogFile, folder: Path, layouts: Layouts, cache: Cache) -> FileAmounts:
    name = key_of(file.key, file.parts, file.fingerprints, reading_settings(layouts.ship)) + ".amounts"
    with suppress(StaleCacheError):
        return _unpacked(cache.read(name))
    amounts = _read(file, folder, layouts)
    if all(each.kind != "unreadable" for each in amounts.findings):
        with suppress(CacheError):
            cache.write(name, _packed(amounts))
    return amounts


def _read(file: LogFile, folder: Path, layouts: Layouts) -> FileAmounts:
    sources: list[list[Series]] = []
    ports: list[PortNames] = []
    findings: list[Finding] = []
    for opened in _sources(file, folder, layouts):
        try:
            for source in opened:
                logbook = source.logbook()
                series, found = series_of_source(logbook, source.batches(), layouts.ship)
                sources.append(series)
                findings += found
                if logbook:
                    calls = logbook.calls.drop("event").filter(
                        pl.any_horizontal(pl.exclude("time").is_not_null())
                    )
                    ports += [PortNames(*row) for row in calls.iter_rows()]
                    findings += logbook.findings
        except (InputError, OSError, pl.exceptions.PolarsError):
            message = "A log could not be read for the account, so the totals lack it. Open the ship again."
            findings.append(Finding("unreadable", message))
    return FileAmounts(sources, tuple(ports), tuple(dict.fromkeys(findings)))


def _sources(file: LogFile, folder: Path, layouts: Layouts) -> list[Iterator[LogSource]]:
    """The file's sources, opened as the catalog opened them. One that fails does not stop the others."""
    paths = [folder / name for name in file.names]

    def as_one() -> Iterator[LogSource]:
        if (source := open_joined(paths, layouts)) is None:
            raise InputError("has changed", "Open the ship again.", file=paths[0])
        yield source

    return [as_one()] if file.is_joined else [open_log(path, layouts) for path in paths]


def _packed(amounts: FileAmounts) -> bytes:
    kinds = tuple(tuple(each.kind for each in source) for source in amounts.sources)
    arrays = {
        f"{number} {place} {name}": getattr(series, name)
        for number, source in enumerate(amounts.sources)
        for place, series in enumerate(source)
        for name in _ARRAYS
    }
    return pack(to_json(_Header(kinds, amounts.ports, amounts.findings)), arrays)


def _unpacked(data: memoryview) -> FileAmounts:
    text, arrays = unpack(data)
    header = from_json(_Header, text)
    sources = [
        [
            Series(kind, *(arrays[f"{number} {place} {name}"] for name in _ARRAYS))
            for place, kind in enumerate(kinds)
        ]
        for number, kinds in enumerate(header.kinds)
    ]
    return FileAmounts(sources, header.ports, header.findings)
