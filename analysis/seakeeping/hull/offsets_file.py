"""Reads a table of offsets: one point a row, in columns x_m, z_m and half_breadth_m."""

import csv
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from analysis.array_types import Array
from analysis.errors import InputError

COLUMNS = ("x_m", "z_m", "half_breadth_m")
_MAX_BYTES = 10_000_000
_MIN_STATIONS = 5  # by judgement
_DELIMITERS = (",", ";", "\t", "|", " ")
# An empty row, a row of units, or a comment. A spreadsheet's error, such as #N/A, is not a comment.
_SKIPPED_LINE = re.compile(r'[\s,;|"\x1a\x00m()\[\]]*|\s*#(?![A-Z/0]+[!?]|N/A).*')
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


@dataclass(frozen=True)
class Station:
    """The offsets of one station, from the keel up. A half-breadth of 0 means no hull at that height."""

    x_m: float
    z_m: Array
    half_breadth_m: Array


@dataclass(frozen=True)
class Offsets:
    """x is forward of the aft perpendicular and z above the keel."""

    file: Path
    stations: tuple[Station, ...]

    @property
    def length_m(self) -> float:
        return self.stations[-1].x_m - self.stations[0].x_m

    @property
    def breadth_m(self) -> float:
        return 2 * max(float(station.half_breadth_m.max()) for station in self.stations)

    @property
    def top_m(self) -> float:
        return max(float(station.z_m[-1]) for station in self.stations)


def read_offsets(path: Path) -> Offsets:
    """Read the file. Rows and columns may be in any order. Of two points at one height, the wider is kept."""
    widths: dict[float, dict[float, float]] = {}
    for x_m, z_m, half_breadth_m in _points(path):
        station = widths.setdefault(x_m, {})
        station[z_m] = max(station.get(z_m, 0), half_breadth_m)
    shaped = [station for station in widths.values() if len(station) > 1 and any(station.values())]
    if len(shaped) < _MIN_STATIONS:
        fix = f"Give at least {_MIN_STATIONS} stations, each with one x_m and several heights."
        raise InputError(f"has {len(shaped)} stations with a shape", fix, file=path)
    for x_m, station in widths.items():
        if len(station) == 1 and any(station.values()) and min(widths) < x_m < max(widths):
            fix = "Give every point of a station exactly the same x_m."
            raise InputError(f"the station at x_m {x_m:g} has only one point", fix, file=path)
    stations = (Station(x_m, *np.transpose(sorted(widths[x_m].items()))) for x_m in sorted(widths))
    return Offsets(path, tuple(stations))


def _points(path: Path) -> Iterator[list[float]]:
    delimiter, positions, width = "", list[int](), 0
    for number, line in enumerate(_text(path).splitlines(), 1):
        if _SKIPPED_LINE.fullmatch(line):
            continue
        if header := _header(line):
            delimiter, positions, width = header
        elif delimiter:
            cells, place = _cells(line, delimiter), f"line {number}"
            if len(cells) <= max(positions) or any(cells[width:]):
                fix = "Give one value a column. With decimal commas, separate the columns with semicolons."
                raise InputError(f"has {len(cells)} values for {width} columns", fix, file=path, place=place)
            yield [_number(cells[at], name, path, place) for at, name in zip(positions, COLUMNS, strict=True)]
    if not delimiter:
        raise InputError("has no row of column names", f"Begin it with: {','.join(COLUMNS)}", file=path)


def _text(path: Path) -> str:
    try:
        if path.exists() and not path.is_file():
            raise InputError("is not a file", "Check hull.offsets in ship.toml.", file=path)
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = f"cannot be read ({getattr(error, 'strerror', error)})"
        raise InputError(cause, "Check hull.offsets in ship.toml.", file=path) from None
    if len(data) > _MAX_BYTES:
        raise InputError("is larger than 10 MB", "About 40 stations of 30 points are enough.", file=path)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("is a workbook or an archive", "Save the offsets as CSV.", file=path)
    # Names and numbers are ASCII, so a wrong code page can only damage a title, which is not used.
    return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "replace")


def _header(line: str) -> tuple[str, list[int], int] | None:
    """The delimiter, the place of each column and the number of columns, if this line names them."""
    if "half" in line.lower():
        for delimiter in _DELIMITERS:
            names = [re.sub("[^a-z]+", "_", cell.lower()).strip("_") for cell in _cells(line, delimiter)]
            if all(names.count(column) == 1 for column in COLUMNS):
                return delimiter, [names.index(column) for column in COLUMNS], len(names)
    return None


def _cells(line: str, delimiter: str) -> list[str]:
    row = next(csv.reader([line[: csv.field_size_limit()]], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in row]


def _number(cell: str, column: str, path: Path, place: str) -> float:
    text = cell.replace(",", ".").replace("\u2212", "-")
    if not _NUMBER.fullmatch(text) or not math.isfinite(value := float(text)):
        fix = "Give metres as a plain number; a half-breadth is 0 where there is no hull."
        raise InputError(f"{column} is {cell[:30]!r}, not a number", fix, file=path, place=place)
    if column == "half_breadth_m" and value < 0:
        fix = "Give one side only, as positive distances from the centreline."
        raise InputError(f"half_breadth_m is {value:g}", fix, file=path, place=place)
    return value
