"""Routes from an ECDIS: RTZ 1.0 to 1.2 (IEC 61174), Transas rt3 and eGlobe rte."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from xml.etree.ElementTree import Element

from analysis.findings import Finding
from analysis.readers.routes.formats.xml_elements import (
    attribute,
    child_text,
    children,
    is_great_circle,
    position,
)
from analysis.readers.routes.route import MAX_WAYPOINTS, Route, Waypoint, checked_route

_RT3_LEG_TYPES = {"0": "rhumb line", "1": "great circle"}


def read_rtz_or_rte(root: Element, file: str, default_name: str) -> Route:
    """Both have <route> as their root."""
    if any(attribute(each, "latitude") for each in children(root, "waypoints", "waypoint", "position")):
        return _with_unsure_legs(attribute(root, "name") or default_name, _rte_waypoints(root, file), file)
    name = next((attribute(info, "routeName") for info in children(root, "routeInfo")), "")
    return checked_route(name or default_name, _rtz_waypoints(root, file), file)


def read_rt3(root: Element, file: str, default_name: str) -> Route:
    return _with_unsure_legs(attribute(root, "RtName") or default_name, _rt3_waypoints(root, file), file)


def _rtz_waypoints(root: Element, file: str) -> Iterator[Waypoint]:
    default = _geometry(children(root, "waypoints", "defaultWaypoint", "leg"))
    for number, point in enumerate(children(root, "waypoints", "waypoint"), 1):
        place = next(children(point, "position"), point)
        lat, lon = position(attribute(place, "lat"), attribute(place, "lon"), file, number)
        geometry = _geometry(children(point, "leg")) or default
        yield Waypoint(lat, lon, attribute(point, "name"), is_great_circle(geometry, file, number))


def _geometry(legs: Iterator[Element]) -> str:
    return next((attribute(leg, "geometryType") for leg in legs), "")


def _rte_waypoints(root: Element, file: str) -> Iterator[Waypoint]:
    for number, point in enumerate(children(root, "waypoints", "waypoint"), 1):
        place = next(children(point, "position"), point)
        lat, lon = position(attribute(place, "latitude"), attribute(place, "longitude"), file, number)
        name = attribute(point, "name") or child_text(point, "name")
        yield Waypoint(lat, lon, name, is_great_circle(child_text(point, "legType"), file, number))


def _rt3_waypoints(root: Element, file: str) -> Iterator[Waypoint]:
    for number, point in enumerate(children(root, "WayPoints", "WayPoint"), 1):
        lat_min, lon_min = position(attribute(point, "Lat"), attribute(point, "Lon"), file, number)
        code = attribute(point, "LegType")
        great_circle = is_great_circle(_RT3_LEG_TYPES.get(code, code), file, number)
        yield Waypoint(lat_min / 60, lon_min / 60, attribute(point, "WPName"), great_circle)


def _with_unsure_legs(name: str, waypoints: Iterator[Waypoint], file: str) -> Route:
    """Build a route from a format that does not say whether a leg type is for the leg before or after.

    It is taken for the leg after, as in the Danish Maritime Authority's rt3 reader. But no leg follows the
    last waypoint. So if that is marked as a great circle, and the first is not, it is for the leg before.
    """
    points = list(islice(waypoints, MAX_WAYPOINTS + 1))
    marked = [point.great_circle for point in points]
    if len(set(marked)) < 2:
        return checked_route(name, points, file)
    ends_here = marked if marked[-1] and not marked[0] else [False, *marked[:-1]]
    legs = [f"{number}-{number + 1}" for number, is_arc in enumerate(ends_here) if is_arc]
    listed = ", ".join(legs[:6]) + (" and more" if len(legs) > 6 else "")
    message = f"Great circles are taken between waypoints {listed}. Check this on the ECDIS, or give RTZ."
    moved = (replace(point, great_circle=is_arc) for point, is_arc in zip(points, ends_here, strict=True))
    return checked_route(name, moved, file, Finding("unsure_legs", message))
