"""The units that forecast files declare, turned into those of the quantities."""

import re

from analysis.units import KNOT_MS, Array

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


def in_standard_unit(values: Array, quantity: str, unit: str) -> Array:
    """Raises KeyError for a unit that does not fit the quantity."""
    kind, word = quantity.rpartition("_")[2], re.sub(r"[\s*^._°]", "", unit.lower())
    if kind == "dir":
        return values * 57.29577951308232 if word.startswith("rad") else values
    if kind == "temp":
        word = re.sub("^deg(rees?)?", "", word)
        offset, scale = {"k": (273.15, 1.0), "c": (0.0, 1.0), "f": (32.0, 5 / 9)}[word[:1] or "c"]
        return (values - offset) * scale
    scales = _SCALES[kind]
    return values * (scales.get(word) or scales[word.removesuffix("s")])
