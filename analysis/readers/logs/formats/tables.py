"""Detects a file's format from its content, and opens the tables in it."""

import io
from collections.abc import Iterator
from pathlib import Path

import polars as pl

from analysis.errors import InputError
from analysis.readers.logs.formats import limits
from analysis.readers.logs.formats.delimited import DelimitedTable
from analysis.readers.logs.formats.lines import TextFile
from analysis.readers.logs.formats.table import FrameTable, Header, RawTable
from analysis.readers.logs.formats.tag_list import pivoted
from analysis.readers.logs.formats.unpack import ZIP_MARK, Member, members
from analysis.readers.logs.formats.workbook import OLD_EXCEL_MARK, sheets
from analysis.readers.logs.iso19848.packages import is_json
from analysis.readers.logs.iso19848.tables import time_series_tables
from analysis.readers.logs.nmea.recording import NmeaTable, is_nmea
from analysis.ship.log_format import LogFormat

Opened = tuple[Member, RawTable | NmeaTable | InputError]

_FORMATS = "Logs are read from CSV, Excel, Parquet, NMEA 0183 and ISO 19848 JSON files."


def raw_tables(
    path: Path, settings: LogFormat | None = None, named: frozenset[str] = frozenset()
) -> Iterator[Opened]:
    """Each table, or what is wrong with it. `named` holds the user's own column names, in lower case."""
    for member in members(path):
        yield from member_tables(member, path, settings or LogFormat(), named)


def member_tables(member: Member, path: Path, settings: LogFormat, named: frozenset[str]) -> Iterator[Opened]:
    try:
        for table in _tables(member, path, settings, named):
            yield member, pivoted(table) if isinstance(table, RawTable) else table
    except InputError as error:
        yield member, error


def _tables(
    member: Member, path: Path, settings: LogFormat, named: frozenset[str]
) -> Iterator[RawTable | NmeaTable | InputError]:
    if member.head.startswith((ZIP_MARK, OLD_EXCEL_MARK)):
        yield from sheets(member, named, settings.header_row)
    elif member.head.startswith(b"PAR1"):
        yield _parquet(member, path)
    elif is_json(member):
        yield from time_series_tables(member, path, settings, named)
    else:
        text = TextFile(member, settings.encoding)
        start = member.head[:200].decode(text.encoding, "replace").lstrip()
        if text.is_binary or start.startswith(("%PDF", "<")):
            raise InputError("is not a table", _FORMATS, file=member.name)
        yield NmeaTable(text) if is_nmea(text) else DelimitedTable(text, named, settings.header_row)


def _parquet(member: Member, path: Path) -> FrameTable:
    on_disk = member.name == str(path) and path.suffix.lower() not in (".gz", ".bz2", ".xz")
    try:
        frame = pl.scan_parquet(
            path if on_disk else io.BytesIO(member.whole(limits.MAX_WORKBOOK_BYTES)), glob=False
        )
        names, rows = frame.collect_schema().names(), frame.select(pl.len()).collect().item()
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
        raise InputError(
            "is a damaged or unfinished Parquet file", "Copy it again.", file=member.name
        ) from None
    limits.check_columns(len(names), member.name)
    return FrameTable(member.name, tuple(Header(name, name) for name in names), frame, rows)
