"""A route from a position and a steady course."""

import numpy as np

from analysis.errors import InputError
from analysis.readers.logs.cells.positions import parse_coordinate, split_position
from analysis.readers.routes.legs import rhumb_end
from analysis.readers.routes.route import Route, Waypoint, checked_route

_LEG_NM = 120  # short enough never to be taken the other way round the world
_FURTHEST_LAT = 85


def parse_position(text: str) -> tuple[float, float] | None:
    """Latitude and longitude from 34 10N 129 30E, or from 34.2,129.5."""
    halves = split_position(text) or text.replace(",", " ").split()
    if len(halves) != 2:
        return None
    lat, lon = parse_coordinate(halves[0], "lat"), parse_coordinate(halves[1], "lon")
    return None if lat is None or lon is None else (lat, lon)


def typed_route(position: str, course_deg: float, hours: float, speed_kn: float) -> Route:
    if not (start := parse_position(position)):
        raise InputError(f"{position!r} is not a position", "Write it as 34 10N 129 30E, or as 34.17,129.5.")
    if not 0 <= course_deg <= 360:
        raise InputError(f"the course cannot be {course_deg:g}", "Give 0 to 360 degrees true.")
    if not 0 < hours <= 2400:
        raise InputError(f"the track cannot last {hours:g} hours", "Give more than 0, and up to 2400.")
    length_nm = hours * speed_kn
    lats, lons = rhumb_end(*start, course_deg, np.linspace(0, length_nm, int(length_nm / _LEG_NM) + 2))
    if np.abs(lats).max() > _FURTHEST_LAT:
        raise InputError(f"that track runs beyond {_FURTHEST_LAT} degrees of latitude", "Give fewer hours.")
    points = [Waypoint(*start), *map(Waypoint, lats[1:].tolist(), lons[1:].tolist())]
    return checked_route(f"Course {course_deg:03.0f}", points, "the typed track")
