"""The instruments that the checks across voyages can find faulty, and the proxy for each."""

from dataclasses import dataclass

import numpy as np

from analysis.findings import Finding, Level
from analysis.performance.hourly_means import HourlyMeans

SPEED_PER_POWER = 1 / 3  # the cube law: 3 % more power gives about 1 % more speed


@dataclass(frozen=True)
class Instrument:
    name: str
    kind: str  # of its findings
    channels: tuple[str, ...]  # blanked when a proxy replaces it
    reading: str  # its column in HourlyMeans.readings
    setting: str  # the key of [analysis] that chooses it, which is also a field of VoyageFacts
    sources: tuple[str, ...]  # the values of that key which mean this instrument
    advice: str
    speed_per_error: float = 1.0  # the relative error in speed for each relative error in its reading
    worst_level: Level = "fault"

    @property
    def measures_speed(self) -> bool:
        return self.setting == "speed_source"

    @property
    def measures_power(self) -> bool:
        return self.setting == "power_source"

    def is_logged(self, voyage: HourlyMeans) -> bool:
        return self.reading in voyage.readings and bool(np.isfinite(voyage.readings[self.reading]).any())

    def is_used(self, voyage: HourlyMeans) -> bool:
        """Whether the voyage's result is computed from this instrument."""
        return getattr(voyage.facts, self.setting) in self.sources

    def finding(self, text: str, level: Level, setting: str | None = None) -> Finding:
        """A finding whose message is the instrument's name followed by `text`."""
        return Finding(self.kind, f"The {self.name} {text}", level, self.channels[0], setting=setting)


SPEED_LOG = Instrument(
    "speed log",
    kind="speed_log",
    channels=("stw_kn",),
    reading="stw_kn",
    setting="speed_source",
    sources=("stw",),
    advice="Calibrate it",
)
GPS_SPEED = Instrument(
    "GPS speed",
    kind="speed_log",
    channels=("sog_kn",),
    reading="sog_kn",
    setting="speed_source",
    sources=("sog",),
    advice="Check its unit",
)
SHAFT_METER = Instrument(
    "shaft meter",
    kind="shaft_meter",
    channels=("shaft_power_kw", "torque_knm", "brake_power_kw"),
    reading="meter_kw",
    setting="power_source",
    sources=("shaft", "torque", "brake"),
    advice="Check its zero",
    speed_per_error=SPEED_PER_POWER,
)
FUEL_METER = Instrument(
    "fuel meter",
    kind="shaft_meter",
    channels=("fuel_kg_h",),
    reading="fuel_kw",
    setting="power_source",
    sources=("fuel",),
    advice="Check it",
    speed_per_error=SPEED_PER_POWER,
)
ANEMOMETER = Instrument(
    "anemometer",
    kind="anemometer",
    channels=("rel_wind_speed_ms", "rel_wind_dir_deg"),
    reading="wind_ms",
    setting="wind_source",
    sources=("anemometer",),
    advice="Check it and its unit",
    speed_per_error=SPEED_PER_POWER,
    worst_level="warning",
)
WEATHER_DATA = Instrument(
    "weather data",
    kind="anemometer",
    channels=("true_wind_speed_ms",),
    reading="reported_wind_ms",
    setting="wind_source",
    sources=("weather",),
    advice="Check it",
)
PROXY_FOR = {
    SPEED_LOG: GPS_SPEED,
    GPS_SPEED: SPEED_LOG,
    SHAFT_METER: FUEL_METER,
    FUEL_METER: SHAFT_METER,
    ANEMOMETER: WEATHER_DATA,
}
