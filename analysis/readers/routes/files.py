"""Opens a route file, and detects its format from its content."""

import re
from dataclasses import replace
from pathlib import Path

from analysis.errors import InputError
from analysis.readers.logs.formats.decoding import decode_text
from analysis.readers.logs.formats.unpack import Member, members
from analysis.readers.routes.formats.waypoint_table import read_waypoint_table
from analysis.readers.routes.formats.xml_routes import read_xml_route
from analysis.readers.routes.route import FORMATS, Route, first_of_several

MAX_ROUTE_BYTES = 20_000_000
_ENDINGS = (".rtz", (".s421", ".gml"), ".rt3", ".rte", ".gpx", ".kml", ".csv")  # best first
_DECLARED = re.compile(rb"<\?xml[^>]*encoding=[\"']([\w.-]+)")


def read_route(path: Path) -> Route:
    """Read XML or a table of waypoints, plain or compressed. If there are several routes, take the first."""
    found = list(members(path))
    if len(found) > 1:  # an RTZP or a KMZ may carry attachments
        by_ending = ([each for each in found if each.name.lower().endswith(end)] for end in _ENDINGS)
        found = next(filter(None, by_ending), found)
        found.sort(key=lambda each: each.name.lower() != f"{path}/doc.kml".lower())  # the main file of a KMZ
    if not found:
        raise InputError("holds no route", FORMATS, file=path)
    route = _read(found[0])
    return replace(
        route, findings=(*first_of_several([Path(each.name).name for each in found]), *route.findings)
    )


def _read(member: Member) -> Route:
    data, name = member.whole(MAX_ROUTE_BYTES), Path(member.name).stem
    declared = _DECLARED.search(data[:200])
    code_page = declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else None
    try:
        text = decode_text(data, code_page)
    except (LookupError, UnicodeError):
        text = decode_text(data)
    if not text.strip():
        raise InputError("is empty", "Export the route again.", file=member.name)
    if text.lstrip("\ufeff \t\n").startswith("<"):
        return read_xml_route(text, member.name, name)
    return read_waypoint_table(text, member.name, name)
