"""Translates LocalIDs of DNV's naming rule dnv-v2 into the words of a column header.

The codes are those of DNV's product model (Gmod) and codebooks, checked in VIS 3-4a to 3-11a.
"""

import re
from dataclasses import dataclass

from analysis.readers.logs.headers.vocabulary import concepts_in

_LOCAL_ID = re.compile(r"(?:^|/)dnv-v2/vis-[^/]+/(.+?)(?:/sec/(.+?))?/meta/(.*)")
_LOCATION = re.compile(r"-([^/]*)")
_VERBOSE = re.compile(r"/~[^/]*")

# 411.1 is the propulsion driver. A generator's driver has the same product code, C101, under 511.11.
_MAIN_ENGINE = re.compile(r"411\.1(/C101(\.41/C465)?|/CS1d)?")
_ENGINE_FUEL_SYSTEM = re.compile(r"411\.1/C101\.61(/S203)?")
_SHIP_FUEL_SYSTEM = re.compile(r"621(\.2[12]?)?(/S90)?")
_FUEL_CONSUMED = re.compile(r"620\.1/M201\.32?")
_SHAFT = re.compile(r"412\.(21|31i|72|721)(/C221)?|413\.1(/C30[123]|/CS7d)?")
_RUDDER = re.compile(r"421\.2(/H81[123]|/HS5d)?")
_HULL = re.compile(r"107\.3(/I101)?|111|710\.1/F211[.\d]*")
# Navigation data, position, heading, speed, depth, the conning and weather displays, the environment.
_BRIDGE = re.compile(r"(710\.1|71[1-4]|712\.1[13]?|713\.[12]|716\.[12]|940\.1|941)(/.*)?")

_SHAFT_QUANTITIES = {
    "power": "power",
    "mechanical.power": "power",
    "torque": "torque",
    "rotational.frequency": "rpm",
}
_ENGINE_QUANTITIES = _SHAFT_QUANTITIES | {"relative.power": "load"}
_BRIDGE_QUANTITIES = {
    "latitude": "Latitude",
    "longitude": "Longitude",
    "hemisphere.latitude": "Latitude hemisphere",
    "hemisphere.longitude": "Longitude hemisphere",
    "speed.through.water": "Speed through water",
    "longitudinal.speed.through.water": "Speed through water",
    "speed.over.ground": "Speed over ground",
    "longitudinal.speed.over.ground": "Longitudinal speed over ground",
    "course.over.ground": "Course over ground",
    "heading.true": "Heading",
    "depth.below.surface": "Water depth",
    "depth.under.keel": "Depth under keel",
    "water.depth.below.keel": "Depth under keel",
    "wind.speed.vs.vessel": "Relative wind speed",
    "wind.direction.vs.vessel": "Relative wind direction",
    "wind.speed.vs.earth": "True wind speed",
    "wind.direction.vs.earth": "True wind direction",
    "wave.height": "Wave height",
    "wave.period": "Wave period",
    "wave.direction.vs.earth": "Wave direction",
    "swell.period": "Swell period",
    "swell.direction.vs.earth": "Swell direction",
    "sea.current.speed.vs.earth": "Current speed",
    "sea.current.direction.vs.earth": "Current direction",
}
# Headers for a general quantity, by the start of the item that it belongs to.
_OF_AN_ITEM = {
    ("speed", "713.1"): "Speed through water",
    ("speed", "713.2"): "Speed over ground",
    ("temperature", "940.1/F221.5"): "Air temperature",
    ("pressure", "940.1/F221.5"): "Air pressure",
    ("temperature", "940.1/F221.6"): "Sea water temperature",
    ("wave.height", "940.1/F221.3"): "Swell height",  # F221.3 is the swell in VIS 3-4a
    ("wave.period", "940.1/F221.3"): "Swell period",
    ("wave.direction.vs.earth", "940.1/F221.3"): "Swell direction",
}
_GENERAL_QUANTITIES = ("", "speed", "velocity", "angle", "position", "depth", "temperature", "pressure")
_GRADES = {
    "fuel": "fuel",
    "fuel.oil": "fuel oil",
    "heavy.fuel.oil": "HFO",
    "low.sulphur.heavy.fuel.oil": "LSHFO",
    "low.sulphur.fuel.oil": "LSFO",
    "very.low.sulphur.fuel.oil": "VLSFO",
    "ultra.low.sulphur.fuel.oil": "ULSFO",
    "light.fuel.oil": "LFO",
    "diesel.oil": "diesel oil",
    "marine.diesel.oil": "MDO",
    "marine.gas.oil": "MGO",
    "low.sulphur.marine.gas.oil": "LSMGO",
    "lng": "LNG",
    "lpg": "LPG",
    "methanol": "methanol",
}
_SIDES = {"": "", "P": " port", "S": " starboard", "C": " centre"} | {str(n): f" {n}" for n in range(1, 7)}
_DRAUGHT_PLACES = {"forward": "fore", "aft": "aft", "middle": "mid", "centre": "mid"}
_DRAUGHT_PLACES |= {"F": "fore", "A": "aft", "M": "mid", "P": "port", "S": "starboard"}
_DRAUGHT_PLACES |= {"port": "port", "starboard": "starboard"}
# The tags that mark a measurement. Any other, such as state-high or type-set.point, is not one.
_MEASURED = {
    "calc": ("mean", "median", "mean.time.weighted", "calculated", "significant", "accumulated"),
    "type": ("process.value", "feedback", "manual.input"),
}


@dataclass(frozen=True)
class DnvId:
    """`item` and `secondary` are paths of codes; `locations` are what followed a hyphen in them."""

    text: str
    item: str
    secondary: str
    locations: tuple[str, ...]
    tags: dict[str, str]


def parse(local_id: str) -> DnvId | None:
    """`text` leaves out the rule, the version and the verbose words."""
    if not (found := _LOCAL_ID.search(_VERBOSE.sub("", local_id))):
        return None
    item, secondary = found[1], found[2] or ""
    tags = (re.split("[-~]", tag, maxsplit=1) for tag in found[3].split("/") if tag)
    return DnvId(
        found.string[found.start(1) :],
        _LOCATION.sub("", item),
        _LOCATION.sub("", secondary),
        tuple(_LOCATION.findall(f"{item}/{secondary}")),
        {tag[0]: tag[-1] for tag in tags},
    )


def header_words(channel: DnvId, name: str) -> str | None:
    """The header for a measurement whose codes are known here, else None. `name` is its name in the list."""
    tags = channel.tags
    if any(
        value not in _MEASURED.get(key, ())
        for key, value in tags.items()
        if key not in ("qty", "cnt", "pos", "detail")
    ):
        return None
    quantity = tags.get("qty", "")
    if quantity.split(".")[0] in ("mass", "volume"):
        return _fuel(channel, quantity)
    if tags.get("calc") == "accumulated":
        return None
    if quantity == "draught":
        return _draught(channel)
    if _BRIDGE.fullmatch(channel.item):
        return _bridge(channel, quantity, name)
    return _propulsion(channel, quantity)


def _side(locations: tuple[str, ...]) -> str | None:
    return _SIDES.get("".join(locations)) if len(locations) < 2 else None


def _propulsion(channel: DnvId, quantity: str) -> str | None:
    side = _side(channel.locations)
    if side is None or channel.secondary or channel.tags.keys() & {"cnt", "pos", "detail"}:
        return None
    if _MAIN_ENGINE.fullmatch(channel.item) and quantity in _ENGINE_QUANTITIES:
        return f"Main engine{side} {_ENGINE_QUANTITIES[quantity]}"
    if _SHAFT.fullmatch(channel.item) and quantity in _SHAFT_QUANTITIES:
        if channel.item.startswith("412.31i") and side[-1:].isdigit():
            side = ""  # numbered intermediate shafts may lie in one line, so they are not added
        return f"Shaft{side} {_SHAFT_QUANTITIES[quantity]}"
    return f"Rudder{side} angle" if _RUDDER.fullmatch(channel.item) and quantity == "angle" else None


def _fuel(channel: DnvId, quantity: str) -> str | None:
    item, tags = channel.item, channel.tags
    if channel.secondary:
        is_fuel = _SHIP_FUEL_SYSTEM.fullmatch(item) or _FUEL_CONSUMED.fullmatch(item)
        is_main = bool(is_fuel and _MAIN_ENGINE.fullmatch(channel.secondary))
        is_main = is_main and "-" not in channel.text.partition("/sec/")[0]  # the side must be the engine's
    else:
        is_main = bool(_MAIN_ENGINE.fullmatch(item) or _ENGINE_FUEL_SYSTEM.fullmatch(item))
    grade = _GRADES.get(tags.get("cnt", "" if _MAIN_ENGINE.fullmatch(item) else "fuel"))
    side = _side(channel.locations)
    place = {"": "", "inlet": " inlet", "outlet": " return"}.get(tags.get("pos", ""))
    detail = tags.get("detail", "")
    is_counter = tags.get("calc") == "accumulated"
    measures = ("flow.rate", "") if is_counter else ("flow.rate",)
    if (
        not (is_main and grade)
        or side is None
        or place is None
        or detail not in ("", "flowmeter", "mass.flow.meter", "total", "consumption")
        or quantity.partition(".")[2] not in measures
    ):
        return None
    if detail == "consumption" and place != " return":
        place = " consumption"
    return f"Main engine{side} {grade}{place} {'counter' if is_counter else 'flow'}"


def _draught(channel: DnvId) -> str | None:
    if not _HULL.fullmatch(channel.item) or "detail" in channel.tags:
        return None
    if channel.secondary and not _HULL.fullmatch(channel.secondary):
        return None
    places = [*"".join(channel.locations), *re.findall(r"[^-.]+", channel.tags.get("pos", ""))]
    if not _DRAUGHT_PLACES.keys() >= set(places):
        return None
    return " ".join(["Draught", *dict.fromkeys(_DRAUGHT_PLACES[place] for place in places)])


def _bridge(channel: DnvId, quantity: str, name: str) -> str | None:
    """The header for navigation or weather data. If the codes are too general, the list's name is used."""
    if channel.secondary and not _BRIDGE.fullmatch(channel.secondary):
        return None
    detail = channel.tags.get("detail", "")
    if "other" in concepts_in(detail) or concepts_in(name) & {"main", "shaft"}:
        return None
    if quantity.startswith("wave") and "F221.4" in channel.item:  # the current's data
        return None
    if not detail and "cnt" not in channel.tags:
        for (of_quantity, item), words in _OF_AN_ITEM.items():
            if quantity == of_quantity and f"{channel.item}/".startswith(f"{item}/"):
                return words
        if quantity in _BRIDGE_QUANTITIES:
            return _BRIDGE_QUANTITIES[quantity]
    return name if quantity in (*_GENERAL_QUANTITIES, *_BRIDGE_QUANTITIES) else None
