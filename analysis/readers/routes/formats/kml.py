"""KML (OGC 07-147r2). Longitude comes first, and a line runs along great circles."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from xml.etree.ElementTree import Element

import numpy as np

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.physics.angles import fold
from analysis.readers.routes.formats.xml_elements import (
    EXPORT_AGAIN,
    child_text,
    children,
    descendants,
    position,
    tag,
)
from analysis.readers.routes.route import MAX_WAYPOINTS, Route, Waypoint, checked_route, first_of_several

_SAME_PLACE_DEG = 1e-5
_LONG_LEG_DEG = 5  # of longitude; over less, a great circle stays near the rhumb line
_LONG_LEGS = Finding(
    "unsure_legs", "KML legs are great circles, as Google Earth draws them. For rhumb lines, give RTZ or GPX."
)


def read_kml(root: Element, file: str, default_name: str) -> Route:
    """Read the first line, with those that continue it. If there is no line, read the points in order."""
    lines: list[tuple[str, list[Waypoint]]] = []
    for name, points in _shapes(root, file, "LineString", "Track"):
        if lines and points and _is_same_place(lines[-1][1][-1], points[0]):
            lines[-1][1].extend(points[1:])
        elif len(points) > 1:
            lines.append((name or default_name, points))
    if not lines:
        marks = [replace(at, name=name) for name, points in _shapes(root, file, "Point") for at in points]
        lines = [(default_name, marks)]
    name, points = lines[0]
    findings = first_of_several([name for name, _ in lines])
    route = checked_route(name, points, file, *findings)
    if fold(np.diff([point.lon for point in route.waypoints])).max() > _LONG_LEG_DEG:
        return replace(route, findings=(*route.findings, _LONG_LEGS))
    return route


def _shapes(root: Element, file: str, *kinds: str) -> Iterator[tuple[str, list[Waypoint]]]:
    for placemark in _outer_placemarks(root):
        for shape in descendants(placemark, *kinds):
            yield child_text(placemark, "name"), list(islice(_waypoints(shape, file), MAX_WAYPOINTS + 1))


def _outer_placemarks(root: Element) -> Iterator[Element]:
    waiting = [root]
    while waiting:
        if tag(element := waiting.pop()) == "placemark":
            yield element
        else:
            waiting += reversed(element)


def _waypoints(shape: Element, file: str) -> Iterator[Waypoint]:
    listed = re.sub(" ?, ?", ",", " ".join(child_text(shape, "coordinates").split()))
    tuples = [each.split(",") for each in listed.split()]
    tuples += [(each.text or "").split() for each in children(shape, "coord")]
    for number, numbers in enumerate(tuples, 1):
        if len(numbers) not in (2, 3):
            cause = "is not written as longitude,latitude or longitude,latitude,height"
            raise InputError(cause, EXPORT_AGAIN, file=file, place=f"waypoint {number}")
        yield Waypoint(*position(numbers[1], numbers[0], file, number), great_circle=True)


def _is_same_place(one: Waypoint, other: Waypoint) -> bool:
    return abs(one.lat - other.lat) + float(fold(one.lon - other.lon)) < _SAME_PLACE_DEG
