"""Who sent a sentence, and what it can measure."""

from collections.abc import Iterable
from typing import NamedTuple

# The channels that must come from one instrument.
GROUPS = {
    "position": ("lat", "lon", "sog_kn", "cog_deg"),
    "heading": ("heading_deg",),
    "speed through water": ("stw_kn",),
    "relative wind": ("rel_wind_speed_ms", "rel_wind_dir_deg"),
    "true wind": ("true_wind_speed_ms", "true_wind_dir_deg"),
    "depth": ("depth_m",),
    "rudder angle": ("rudder_deg",),
    "shaft speed": ("rpm",),
    "sea temperature": ("sea_temp_c",),
    "air temperature": ("air_temp_c",),
    "air pressure": ("air_pressure_hpa",),
    "current": ("current_speed_kn", "current_dir_deg"),
}
# Quantities from which a channel is worked out.
INDIRECT = {
    "magnetic_deg": "heading_deg",
    "distance_nm": "stw_kn",
    "true_wind_angle_deg": "true_wind_dir_deg",
    "clearance_m": "depth_m",
}
QUANTITIES = (
    *(channel for group in GROUPS.values() for channel in group),
    *INDIRECT,
    *("other_temp_c", "other_pressure_hpa", "variation_deg", "resolution_nm", "pitch_pct", "status"),
)
# Autopilots, AIS, chart displays, integrated systems, multiplexers, radars and voyage recorders.
_REPEATERS = ("AG", "AP", "AI", "EC", "EI", "II", "IN", "MX", "RA", "VR")


class Stream(NamedTuple):
    """The sentences of one kind from one instrument.

    `source` is a tag block's s: field. `part` is a transducer's name, or a shaft or engine such as S1.
    `unit` is that of an anemometer.
    """

    talker: str
    kind: str
    source: str = ""
    part: str = ""
    unit: str = ""

    @property
    def address(self) -> str:
        return self.talker + self.kind

    @property
    def instrument(self) -> tuple[str, str]:
        return self.talker, self.source

    @property
    def name(self) -> str:
        return " ".join(filter(None, (self.address, self.source, self.part, self.unit)))

    @property
    def is_position_fix(self) -> bool:
        return self.kind in ("RMC", "GNS", "GGA", "GLL", "VTG")

    @property
    def is_repeater(self) -> bool:
        return self.talker in _REPEATERS

    @property
    def preference(self) -> tuple[bool, str, str]:
        """A sort key that is the same in every file: an instrument itself, then those that repeat it."""
        return self.is_repeater, self.talker, self.source

    def is_named(self, name: str) -> bool:
        """By its address, such as HEHDT, and any further words of its name."""
        words, own = name.upper().lstrip("$").split(), self.name.upper().split()
        return words[:1] == own[:1] and set(words) <= set(own)


def names_of(streams: Iterable[Stream], most: int = 6) -> str:
    names = list(dict.fromkeys(stream.name for stream in streams))
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
