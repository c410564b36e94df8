"""A route: waypoints joined by rhumb lines and great circles."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from analysis.errors import InputError
from analysis.findings import Finding

MAX_WAYPOINTS = 20_000  # an ECDIS holds a few hundred; a recorded track has more
FORMATS = "Give an RTZ, S-421, rt3, rte, GPX, KML or CSV file."
GREAT_CIRCLE = re.compile(r"g\.?c\.?|great.?circle|orthodrom\w*", re.IGNORECASE)
RHUMB_LINE = re.compile(r"r\.?l\.?|rhumb.?(line)?|loxodrom\w*|mercator", re.IGNORECASE)
_FURTHEST_LAT = 89.0


@dataclass(frozen=True)
class Waypoint:
    """A position in degrees. `great_circle` is true if the leg that ends here is one."""

    lat: float
    lon: float
    name: str = ""
    great_circle: bool = False


@dataclass(frozen=True)
class Route:
    name: str
    waypoints: tuple[Waypoint, ...]
    findings: tuple[Finding, ...] = ()


def first_of_several(names: list[str]) -> list[Finding]:
    if len(names) < 2:
        return []
    return [
        Finding("several_routes", f"The file has {len(names)} routes. The first is used: {names[0][:60]}.")
    ]


def checked_route(name: str, waypoints: Iterable[Waypoint], file: Path | str, *findings: Finding) -> Route:
    """Check the waypoints and build a route. Longitudes become -180..180, and repeated points are dropped."""
    given = list(islice(waypoints, MAX_WAYPOINTS + 1))
    if len(given) > MAX_WAYPOINTS:
        raise InputError(f"has more than {MAX_WAYPOINTS:,} waypoints", "Thin the route.", file=file)
    kept: list[Waypoint] = []
    for number, point in enumerate(given, 1):
        if not (abs(point.lat) <= _FURTHEST_LAT and -180 <= point.lon <= 360):
            cause = f"latitude {point.lat:g}, longitude {point.lon:g} is not a position at sea"
            fix = "Check that latitude comes first, and that both are in degrees."
            raise InputError(cause, fix, file=file, place=f"waypoint {number}")
        lon = point.lon - 360 if point.lon > 180 else point.lon
        if not kept or abs(point.lat - kept[-1].lat) + abs(lon - kept[-1].lon) % 360 > 1e-7:
            kept.append(Waypoint(point.lat, lon, point.name, point.great_circle))
    if len(kept) < 2:
        raise InputError("has fewer than two different waypoints", "Export the whole route.", file=file)
    return Route(name, tuple(kept), findings)
