"""XDR sentences: temperatures and pressures, each known only by the name of its transducer."""

import re
from collections.abc import Iterator
from functools import lru_cache

from analysis.readers.logs.nmea.sentences import Values

# Type, value, unit and name. They are searched for, since some talkers put stray fields between them.
_READING = re.compile(r"(?:^|,)([CP]),([-+]?\d*\.?\d+),([A-Z]),([^,]*)")
_TEMPERATURE = "(?:T|TEMP|TEMPERATURE)?"
_AIR = re.compile(rf"(?:ENV)?{_TEMPERATURE}(?:(?:OUT|OUTSIDE|OUTDOOR)?AIR|OUTSIDE|OUTDOOR){_TEMPERATURE}")
_SEA = re.compile(rf"(?:ENV)?{_TEMPERATURE}SEA(?:WATER|SURFACE)?{_TEMPERATURE}|SST")
_WATER = re.compile(rf"(?:ENV)?{_TEMPERATURE}WATER{_TEMPERATURE}")
_BAROMETER = re.compile(r"(?:ENV)?(?:BARO(?:METER|METRIC)?|ATM(?:OS|OSPHERIC)?)(?:P|PRESS?|PRESSURE)?")
_AIR_PRESSURE = re.compile(r"(?:ENV)?(?:AIR|OUTSIDE)(?:P|PRESS?|PRESSURE)")
_MACHINERY_TALKER = re.compile(r"ER|RC|J[A-H]")  # their air and water are those of an engine


def transducers(talker: str, fields: str) -> Iterator[tuple[str, Values]]:
    """Each transducer's name and value. Those of unknown meaning are kept, for [columns] to name."""
    for kind, number, unit, name in _READING.findall(fields):
        value = (_celsius if kind == "C" else _hectopascals)(float(number), unit)
        if value is not None:
            yield name.strip(), {_quantity(talker, kind, name): value}


def _celsius(value: float, unit: str) -> float | None:
    return {"C": value, "K": value - 273.15, "F": (value - 32) / 1.8}.get(unit)


def _hectopascals(value: float, unit: str) -> float | None:
    """Some barometers write millibars under the B of bars."""
    return {"B": value if 800 < value < 1100 else value * 1000, "P": value / 100, "H": value}.get(unit)


@lru_cache(maxsize=1024)
def _quantity(talker: str, kind: str, name: str) -> str:
    letters, is_outdoors = re.sub("[^A-Z]", "", name.upper()), not _MACHINERY_TALKER.fullmatch(talker)
    if kind == "P":
        is_air = (is_outdoors and _AIR_PRESSURE.fullmatch(letters)) or (talker == "WI" and not letters)
        return "air_pressure_hpa" if is_air or _BAROMETER.fullmatch(letters) else "other_pressure_hpa"
    if _SEA.fullmatch(letters) or (is_outdoors and _WATER.fullmatch(letters)):
        return "sea_temp_c"
    return "air_temp_c" if is_outdoors and _AIR.fullmatch(letters) else "other_temp_c"
