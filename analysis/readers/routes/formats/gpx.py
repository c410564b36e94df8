"""GPX, from a chart plotter. Its legs are taken as rhumb lines."""

from xml.etree.ElementTree import Element

from analysis.readers.routes.formats.xml_elements import attribute, child_text, children, position
from analysis.readers.routes.route import Route, Waypoint, checked_route, first_of_several


def read_gpx(root: Element, file: str, default_name: str) -> Route:
    """Read the first route; if there is none, the first track; if there is none, the waypoints."""
    lines = [(route, list(children(route, "rtept"))) for route in children(root, "rte")]
    lines = [line for line in lines if len(line[1]) > 1] or [
        (track, list(children(track, "trkseg", "trkpt"))) for track in children(root, "trk")
    ]
    lines = [line for line in lines if len(line[1]) > 1] or [(root, list(children(root, "wpt")))]
    names = [child_text(line, "name") or default_name for line, _ in lines]
    points = (
        Waypoint(*position(attribute(at, "lat"), attribute(at, "lon"), file, number), child_text(at, "name"))
        for number, at in enumerate(lines[0][1], 1)
    )
    return checked_route(names[0], points, file, *first_of_several(names))
