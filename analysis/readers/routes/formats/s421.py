"""S-421 route plans (IEC 63173-1). Waypoints and legs are separate features that link to each other."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from analysis.errors import InputError
from analysis.readers.routes.formats.xml_elements import (
    EXPORT_AGAIN,
    attribute,
    child_text,
    children,
    descendants,
    is_great_circle,
    position,
)
from analysis.readers.routes.route import Route, Waypoint, checked_route, first_of_several

_LEG_TYPES = {"1": "loxodrome", "2": "orthodrome"}


def read_s421(root: Element, file: str, default_name: str) -> Route:
    points = _features(root, "RouteWaypoint")
    if not points:
        raise InputError("is a data set with no S-421 waypoints", EXPORT_AGAIN, file=file)
    orders = [_links(each, "routeWaypoint") for each in _features(root, "RouteWaypoints")]
    orders = [order for order in orders if order]
    names = [child_text(info, "routeInfoName") for info in _features(root, "RouteInfo")]
    name = (names[0] if len(names) == 1 else "") or default_name
    waypoints = _waypoints(root, _in_order(points, orders[0], file) if orders else points, file)
    return checked_route(name, waypoints, file, *first_of_several([name] * len(orders)))


def _features(root: Element, name: str) -> list[Element]:
    """The features with this tag, without the links to them, which have the same tag."""
    return [each for each in descendants(root, name) if not attribute(each, "href")]


def _links(parent: Element, name: str) -> list[str]:
    return [link for child in children(parent, name) if (link := attribute(child, "href").lstrip("#"))]


def _in_order(points: list[Element], order: list[str], file: str) -> list[Element]:
    by_id = {attribute(point, "id"): point for point in points}
    if by_id.keys().isdisjoint(order) and len(order) == len(points):
        return points  # published test files list them under other ids
    if lost := [link for link in order if link not in by_id]:
        raise InputError(f"lists the waypoint {lost[0][:40]}, but does not hold it", EXPORT_AGAIN, file=file)
    return [by_id[link] for link in order]


def _waypoints(root: Element, points: list[Element], file: str) -> Iterator[Waypoint]:
    """A leg belongs to the waypoint at its end."""
    leg_types = {}  # by the id of the leg, and by that of its waypoint
    for leg in _features(root, "RouteWaypointLeg"):
        code = child_text(leg, "routeWaypointLegGeometryType")
        for key in (attribute(leg, "id"), *_links(leg, "routeWaypointLegCollection")):
            leg_types[key] = _LEG_TYPES.get(code, code)
    for number, point in enumerate(points, 1):
        keys = (*_links(point, "routeWaypointLeg"), attribute(point, "id"))
        leg_type = next((leg_types[key] for key in keys if key and key in leg_types), "")
        name = child_text(point, "routeWaypointName")
        yield Waypoint(*_position(point, file, number), name, is_great_circle(leg_type, file, number))


def _position(point: Element, file: str, number: int) -> tuple[float, float]:
    """EPSG:4326 has latitude first, and CRS84 longitude."""
    geometry = next(children(point, "geometry"), point)
    system = next(filter(None, (attribute(each, "srsName") for each in geometry.iter())), "EPSG:4326")
    if not re.search(r"(?i)(\b4326|CRS:?84)$", system):
        cause = f"has positions in {system[:60]}, not in WGS 84 degrees"
        raise InputError(cause, EXPORT_AGAIN, file=file, place=f"waypoint {number}")
    numbers = next(((each.text or "").split() for each in descendants(geometry, "pos")), [])
    first, second = numbers[:2] if len(numbers) in (2, 3) else ("", "")
    lat, lon = (first, second) if system.endswith("4326") else (second, first)
    return position(lat, lon, file, number)
