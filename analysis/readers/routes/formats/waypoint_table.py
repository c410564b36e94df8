"""Waypoints from a text table, as an ECDIS exports them or an officer types them.

A waypoint that cannot be read is an error: without it, the route would be a different one.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.logs.cells.positions import Axis, parse_coordinate, split_position
from analysis.readers.logs.formats.header_rows import Row
from analysis.readers.logs.formats.splitting import SPACES, likely_separators, records
from analysis.readers.logs.headers.rules import meanings
from analysis.readers.routes.route import (
    FORMATS,
    GREAT_CIRCLE,
    MAX_WAYPOINTS,
    RHUMB_LINE,
    Route,
    Waypoint,
    checked_route,
)

_MOST_TITLE_LINES = 60
_MOST_CELLS = 200
_NAME = re.compile(r"(?i)(wpt?|waypoint)?[ _]?name|waypoint|wpt?")
_NO_WAYPOINT = re.compile(r"(?i)//|#(?!\d+$|[A-Z/0]+[!?]$|N/A$)|(total|sum)\b")  # #1 and #REF! are cells
_EXPONENT = re.compile(r"[-+]?\d(\.\d+)?[eE][-+]0?\d")
_PARTS = ("", "MIN", "SEC", "HEMISPHERE")
_FIX = "Give columns named lat and lon, with values such as 34.17 or 34 10.2 N."
_NO_HEADER = Finding("no_header", "The route has no column names: latitude is taken to come first.", "note")


@dataclass(frozen=True)
class _Columns:
    """A coordinate may run over several cells: degrees, minutes, side. One cell may hold both."""

    lat: list[int]
    lon: list[int]
    name: int | None = None

    def texts(self, row: Row) -> tuple[str, str]:
        lat, lon = (
            " ".join(row[at] for at in cells if at < len(row)).strip() for cells in (self.lat, self.lon)
        )
        return (split_position(lat) or (lat, "")) if self.lat == self.lon else (lat, lon)


def read_waypoint_table(text: str, file: str, name: str) -> Route:
    lines = text.rstrip("\x1a\0").split("\n")
    if "\0" in text[:2000].rstrip("\0") or text.startswith("PK"):
        raise InputError("is not a route: it holds bytes that are not text", FORMATS, file=file)
    if sum(map(bool, lines)) > MAX_WAYPOINTS + _MOST_TITLE_LINES:
        raise InputError(f"has more than {MAX_WAYPOINTS:,} waypoints", "Thin the route.", file=file)
    head = [line[:4000] for line in lines[:_MOST_TITLE_LINES]]
    for separator in likely_separators(head):
        for number, header in records(head, separator):
            if columns := _named_columns(header[:_MOST_CELLS]):
                rows = _rows(lines, separator, number + 1)
                return checked_route(name, _waypoints(rows, columns, header, file), file)
    rows = [(number, row) for number, row in _rows(lines, likely_separators(head)[0], 0) if _has_digits(row)]
    if likely_separators(head)[0] == SPACES:
        rows = [(number, (" ".join(row),)) for number, row in rows]
    if not rows or not (columns := _bare_columns(rows[0][1])):
        raise InputError("has no latitude and longitude columns", _FIX, file=file)
    return checked_route(name, _waypoints(rows, columns, ("",) * len(rows[0][1]), file), file, _NO_HEADER)


def _named_columns(header: Row) -> _Columns | None:
    targets = [next((each.target for each in meanings(cell.lstrip("/# "))), "") for cell in header]
    name = next((at for at, cell in enumerate(header) if _NAME.fullmatch(cell)), None)
    if "lat" not in targets or "lon" not in targets:
        both = [at for at, target in enumerate(targets) if target == "position"][:1]
        return _Columns(both, both, name) if both else None

    def cells(axis: str, sides: str) -> list[int]:
        found = [targets.index(axis)]
        for at in range(found[0] + 1, min(found[0] + 4, len(header))):
            letters = re.sub(r"\W", "", header[at].upper())
            own = letters.startswith(axis.upper()) and letters.endswith(("SEC", sides))
            if not (own or targets[at].startswith(f"{axis}_") or letters in (*_PARTS, sides)):
                break
            found.append(at)
        return found + [
            at for at, target in enumerate(targets) if target == f"{axis}_side" and at not in found
        ]

    lat, lon = cells("lat", "NS"), cells("lon", "EW")
    if lon[-1] == len(header) - 1:  # the header may end before the longitude's minutes and side
        lon += range(len(header), lon[0] + len(lat))
    return _Columns(lat, lon, name)


def _bare_columns(row: Row) -> _Columns | None:
    """Find the position in a table with no header. None if there is any doubt."""
    numeric = [at for at, cell in enumerate(row) if re.match(r"[NSEW]? ?[-+−]?\d", cell)]
    if len(numeric) == 1 and split_position(row[numeric[0]]):
        return _Columns(numeric, numeric)
    sided = [at for at in numeric if re.search("[NSEW]", row[at])]
    pair = sided if len(sided) == 2 else numeric
    return _Columns(pair[:1], pair[1:]) if len(pair) == 2 else None


def _has_digits(cells: Sequence[str]) -> bool:
    return any(letter.isdigit() for cell in cells for letter in cell)


def _rows(lines: list[str], separator: str, first: int) -> list[tuple[int, Row]]:
    """The rows with their line numbers, without blank rows, comments and totals."""
    numbered = ((first + at + 1, row) for at, row in records(lines[first:], separator))
    return [(number, row) for number, row in numbered if any(row) and not _NO_WAYPOINT.match(row[0])]


def _coordinate(text: str, axis: Axis) -> float | None:
    return parse_coordinate(f"{float(text):f}" if _EXPONENT.fullmatch(text) else text, axis)


def _waypoints(
    rows: Sequence[tuple[int, Row]], columns: _Columns, header: Row, file: str
) -> Iterator[Waypoint]:
    points: list[tuple[float, float, str]] = []
    legs: list[bool | None] = []
    unplaced = None
    for number, row in rows:
        texts = columns.texts(row)
        if sum(map(bool, row)) == 1 and len(row) < len(header) and not row[0][:1].isdigit():
            continue  # a remark
        if not _has_digits(texts) and not texts[0].startswith("#"):
            is_heading = row == header or (any(texts) and not points and not _has_digits(row))
            unplaced = unplaced or (None if is_heading else number)
            continue
        if unplaced:  # after the last waypoint, such a row is a footer
            raise InputError("this waypoint has no position", _FIX, file=file, place=f"line {unplaced}")
        if any(row[max(len(header), columns.lon[-1] + 1) :]):
            fix = "Do not use the comma both between cells and in numbers."
            raise InputError("has more cells than column names", fix, file=file, place=f"line {number}")
        lat, lon = _coordinate(texts[0], "lat"), _coordinate(texts[1], "lon")
        if lat is None or lon is None:
            cause = f"{' and '.join(repr(text[:30]) for text in texts)} are not a latitude and a longitude"
            raise InputError(cause, _FIX, file=file, place=f"line {number}")
        named = columns.name is not None and columns.name < len(row)
        points.append((lat, lon, row[columns.name or 0] if named else ""))
        legs.append(_leg_kind([cell for at, cell in enumerate(row) if at != columns.name]))
    if legs and legs[0] is not None and legs[-1] is None:  # each row describes the leg that starts there
        legs = [None, *legs[:-1]]
    return (Waypoint(*point, bool(leg)) for point, leg in zip(points, legs, strict=True))


def _leg_kind(cells: Sequence[str]) -> bool | None:
    """True for a great circle, False for a rhumb line, None if the row does not say."""
    if any(map(GREAT_CIRCLE.fullmatch, cells)):
        return True
    return False if any(map(RHUMB_LINE.fullmatch, cells)) else None
