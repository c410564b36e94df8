"""RTZ 1.0 to 1.2 (IEC 61174) and GPX. Namespaces are ignored: makers differ in them."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.routes.route import Route, Waypoint, checked_route

_EXPORT_AGAIN = "Export the route again as RTZ or GPX."


def read_xml_route(text: str, file: str, default_name: str) -> Route:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import fromstring

    try:
        root = fromstring(text.strip("\ufeff\0\x1a \t\r\n"))
    except DefusedXmlException:
        raise InputError("declares XML entities, which no route needs", _EXPORT_AGAIN, file=file) from None
    except ParseError as error:
        cause = f"is not whole XML ({str(error).partition(':')[0]})"
        raise InputError(cause, _EXPORT_AGAIN, file=file, place=f"line {error.position[0]}") from None
    if _tag(root) == "route":
        name = next((info.get("routeName", "") for info in _children(root, "routeInfo")), "")
        return checked_route(name.strip() or default_name, _rtz_waypoints(root, file), file)
    if _tag(root) == "gpx":
        return _gpx_route(root, file, default_name)
    raise InputError(f"is XML, but <{_tag(root)[:40]}> is neither RTZ nor GPX", _EXPORT_AGAIN, file=file)


def first_of_several(names: list[str]) -> list[Finding]:
    if len(names) < 2:
        return []
    return [
        Finding("several_routes", f"The file has {len(names)} routes. The first is used: {names[0][:60]}.")
    ]


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2].lower()


def _children(parent: Element, *path: str) -> Iterator[Element]:
    for child in parent:
        if _tag(child) == path[0].lower():
            yield from _children(child, *path[1:]) if path[1:] else (child,)


def _rtz_waypoints(root: Element, file: str) -> Iterator[Waypoint]:
    default = _geometry(_children(root, "waypoints", "defaultWaypoint", "leg"))
    for number, point in enumerate(_children(root, "waypoints", "waypoint"), 1):
        lat, lon = _position(next(_children(point, "position"), point), file, number)
        geometry = _geometry(_children(point, "leg")) or default
        yield Waypoint(lat, lon, point.get("name", ""), geometry == "orthodrome")


def _geometry(legs: Iterator[Element]) -> str:
    return next((leg.get("geometryType", "").strip().lower() for leg in legs), "")


def _gpx_route(root: Element, file: str, default_name: str) -> Route:
    """Its routes; failing those its tracks; failing those its loose waypoints. GPX legs are rhumb lines."""
    lines = [(route, list(_children(route, "rtept"))) for route in _children(root, "rte")]
    lines = [line for line in lines if len(line[1]) > 1] or [
        (track, list(_children(track, "trkseg", "trkpt"))) for track in _children(root, "trk")
    ]
    lines = [line for line in lines if len(line[1]) > 1] or [(root, list(_children(root, "wpt")))]
    names = [_name(line) or default_name for line, _ in lines]
    points = (
        Waypoint(*_position(point, file, number), _name(point)) for number, point in enumerate(lines[0][1], 1)
    )
    return checked_route(names[0], points, file, *first_of_several(names))


def _name(element: Element) -> str:
    return next(((name.text or "").strip() for name in _children(element, "name")), "")


def _position(element: Element, file: str, number: int) -> tuple[float, float]:
    try:
        lat, lon = (float(element.attrib[axis].replace(",", ".")) for axis in ("lat", "lon"))
    except (KeyError, ValueError):
        cause = "has no lat and lon in decimal degrees"
        raise InputError(cause, _EXPORT_AGAIN, file=file, place=f"waypoint {number}") from None
    return lat, lon
