"""Parses an XML route, and detects its format from the root element."""

from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from analysis.errors import InputError
from analysis.readers.routes.formats.ecdis import read_rt3, read_rtz_or_rte
from analysis.readers.routes.formats.gpx import read_gpx
from analysis.readers.routes.formats.kml import read_kml
from analysis.readers.routes.formats.s421 import read_s421
from analysis.readers.routes.formats.xml_elements import EXPORT_AGAIN, tag
from analysis.readers.routes.route import FORMATS, Route

_READERS = {
    "route": read_rtz_or_rte,
    "tsh_route": read_rt3,
    "dataset": read_s421,
    "gpx": read_gpx,
    "kml": read_kml,
}


def read_xml_route(text: str, file: str, default_name: str) -> Route:

    try:
        root = fromstring(text.strip("\ufeff\0\x1a \t\r\n"))
    except DefusedXmlException:
        raise InputError("declares XML entities, which no route needs", EXPORT_AGAIN, file=file) from None
    except ParseError as error:
        cause = f"is not whole XML ({str(error).partition(':')[0]})"
        raise InputError(cause, EXPORT_AGAIN, file=file, place=f"line {error.position[0]}") from None
    if tag(root) not in _READERS:
        raise InputError(f"is XML, but <{tag(root)[:40]}> is not a known kind of route", FORMATS, file=file)
    return _READERS[tag(root)](root, file, default_name)
