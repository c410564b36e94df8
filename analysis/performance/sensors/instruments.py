"""The instruments that the checks across voyages can blame, and what can stand in for each."""

from dataclasses import dataclass

import numpy as np

from analysis.findings import Finding, Level
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.sensors.hull_levels import SPEED_PER_POWER


@dataclass(frozen=True)
class Instrument:
    """`setting` is the key of ship.toml, and the field of a voyage's facts, that takes one of `sources`."""

    name: str
    kind: str
    channels: tuple[str, ...]
    reading: str
    setting: str
    sources: tuple[str, ...]
    advice: str
    speed_per_error: float = 1.0
    worst: Level = "fault"

    def is_logged(self, hourly: HourlyMeans) -> bool:
        return self.reading in hourly.readings and bool(np.isfinite(hourly.readings[self.reading]).any())

    def is_used(self, hourly: HourlyMeans) -> bool:
        return getattr(hourly.facts, self.setting) in self.sources

    def finding(self, words: str, level: Level) -> Finding:
        """`words` follow the instrument's name."""
        return Finding(self.kind, f"The {self.name} {words}", level, self.channels[0])


SPEED_LOG = Instrument(
    "speed log", "speed_log", ("stw_kn",), "stw_kn", "speed_source", ("stw",), "Calibrate it"
)
GPS_SPEED = Instrument(
    "GPS speed", "speed_log", ("sog_kn",), "sog_kn", "speed_source", ("sog",), "Check its unit"
)
SHAFT_METER = Instrument(
    "shaft meter",
    "shaft_meter",
    ("shaft_power_kw", "torque_knm", "brake_power_kw"),
    "meter_kw",
    "power_source",
    ("shaft", "torque", "brake"),
    "Check its zero",
    SPEED_PER_POWER,
)
FUEL_METER = Instrument(
    "fuel meter",
    "shaft_meter",
    ("fuel_kg_h",),
    "fuel_kw",
    "power_source",
    ("fuel",),
    "Check it",
    SPEED_PER_POWER,
)
ANEMOMETER = Instrument(
    "anemometer",
    "anemometer",
    ("rel_wind_speed_ms", "rel_wind_dir_deg"),
    "wind_ms",
    "wind_source",
    ("anemometer",),
    "Check it and its unit",
    SPEED_PER_POWER,
    "warning",
)
WEATHER_DATA = Instrument(
    "weather data", "anemometer", ("true_wind_speed_ms",), "reported_wind_ms", "wind_source", ("weather",), ""
)
STAND_INS = {
    SPEED_LOG: GPS_SPEED,
    GPS_SPEED: SPEED_LOG,
    SHAFT_METER: FUEL_METER,
    FUEL_METER: SHAFT_METER,
    ANEMOMETER: WEATHER_DATA,
}
