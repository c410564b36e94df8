"""Converts values from the unit that a forecast file declares to the standard unit."""

import re

import numpy as np

from analysis.array_types import Array
from analysis.units import KNOT_MS

_LENGTHS = {"m": 1.0, "meter": 1.0, "metre": 1.0, "cm": 0.01, "ft": 0.3048, "feet": 0.3048}
_SPEEDS = {
    **dict.fromkeys(
        ("m/s", "ms-1", "m/sec", "meter/s", "meter/second", "metersecond-1", "meterssecond-1"), 1.0
    ),
    **dict.fromkeys(("meters/s", "meters/second", "meterspersecond", "meterpersecond", "ms"), 1.0),
    **dict.fromkeys(("km/h", "kmh", "kmh-1"), 1 / 3.6),
    **dict.fromkeys(("kn", "kt", "knot"), KNOT_MS),
    **dict.fromkeys(("mph", "mp/h"), 0.44704),
    **dict.fromkeys(("cm/s", "cms-1"), 0.01),
}
_SCALES = {
    "height": _LENGTHS,
    "period": dict.fromkeys(("s", "sec", "second"), 1.0),
    **dict.fromkeys(("u", "v", "speed"), _SPEEDS),
}
_TEMPERATURES = {  # the offset and the scale
    **dict.fromkeys(("k", "kelvin"), (273.15, 1.0)),
    **dict.fromkeys(("", "c", "celsius", "celcius", "centigrade"), (0.0, 1.0)),
    **dict.fromkeys(("f", "fahrenheit"), (32.0, 5 / 9)),
}
_OF_OTHER_THINGS = re.compile(r"(kg|wm|w/|jm|j/|mm|mof).*|h?pa|k|%|/s|1/s|s-1|hz|ms-2|m2.*")


def in_standard_unit(values: Array, quantity: str, unit: str) -> Array:
    """Raises KeyError for a unit that does not fit the quantity."""
    kind, word = quantity.rpartition("_")[2], _normalised(unit)
    if kind == "dir":
        if _is_known_non_angle(word):
            raise KeyError(unit)
        return values * 57.29577951308232 if word.startswith("rad") else values
    if kind == "temp":
        word = re.sub("^deg(rees?)?", "", word)
        offset, scale = _TEMPERATURES.get(word) or _TEMPERATURES[word.removesuffix("s")]
        return (values - offset) * scale
    scales = _SCALES[kind]
    return values * (scales.get(word) or scales[word.removesuffix("s")])


def fits(quantity: str, unit: str) -> bool:
    try:
        in_standard_unit(np.zeros(1), quantity, unit)
    except KeyError:
        return False
    return True


def is_of_another_kind(quantity: str, unit: str) -> bool:
    """Whether the unit is known but is for another kind of quantity, such as metres for a period."""
    return not fits(quantity, unit) and _is_known_non_angle(_normalised(unit))


def _normalised(unit: str) -> str:
    return re.sub(r"[\s*^._°]", "", unit.lower())


def _is_known_non_angle(word: str) -> bool:
    scaled = any(word in scales or word.removesuffix("s") in scales for scales in _SCALES.values())
    return scaled or _OF_OTHER_THINGS.fullmatch(word) is not None
