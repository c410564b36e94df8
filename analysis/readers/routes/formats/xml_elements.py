"""What the XML route formats share. Namespaces and letter case are ignored: makers differ in them."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from analysis.errors import InputError
from analysis.readers.routes.route import GREAT_CIRCLE, RHUMB_LINE

EXPORT_AGAIN = "Export the route again, as RTZ if you can."


def tag(element: Element) -> str:
    return _local_name(element.tag)


def children(parent: Element, *path: str) -> Iterator[Element]:
    for child in parent:
        if tag(child) == _local_name(path[0]):
            yield from children(child, *path[1:]) if path[1:] else (child,)


def descendants(parent: Element, *names: str) -> Iterator[Element]:
    wanted = set(map(_local_name, names))
    return (each for each in parent.iter() if tag(each) in wanted)


def attribute(element: Element, name: str) -> str:
    return next(
        (value.strip() for key, value in element.items() if _local_name(key) == _local_name(name)), ""
    )


def child_text(parent: Element, name: str) -> str:
    return next(((child.text or "").strip() for child in children(parent, name)), "")


def position(lat: str, lon: str, file: str, number: int) -> tuple[float, float]:
    try:
        return _number(lat), _number(lon)
    except ValueError:
        cause = "has no latitude and longitude as plain numbers"
        raise InputError(cause, EXPORT_AGAIN, file=file, place=f"waypoint {number}") from None


def is_great_circle(leg_type: str, file: str, number: int) -> bool:
    """A leg with no type is a rhumb line. An unknown type is an error: the leg could lie far from both."""
    if leg_type and not (GREAT_CIRCLE.fullmatch(leg_type) or RHUMB_LINE.fullmatch(leg_type)):
        cause = f"the leg type {leg_type[:30]!r} is neither a rhumb line nor a great circle"
        raise InputError(cause, EXPORT_AGAIN, file=file, place=f"waypoint {number}")
    return GREAT_CIRCLE.fullmatch(leg_type) is not None


def _local_name(name: str) -> str:
    return name.rpartition("}")[2].lower()


def _number(text: str) -> float:
    return float(re.sub("^−", "-", text).replace(",", "."))
