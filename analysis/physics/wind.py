"""Wind resistance as in ISO 15016 and ISO 19030-2. Angles say where the wind comes from; 0 is ahead."""

import numpy as np

from analysis.array_types import Array, Values
from analysis.physics.angles import compass

REFERENCE_HEIGHT_M = 10.0
PROFILE_EXPONENT = 1 / 7  # ISO 15016:2015 and ISO 19030-2; newer ITTC procedures use 1/9


def components(speed_ms: Values, off_bow_deg: Values) -> tuple[Array, Array]:
    """The parts from ahead and from starboard."""
    angle = np.radians(off_bow_deg)
    return np.asarray(speed_ms * np.cos(angle)), np.asarray(speed_ms * np.sin(angle))


def speed_of(ahead_ms: Array, abeam_ms: Array) -> Array:
    return np.asarray(np.sqrt(ahead_ms * ahead_ms + abeam_ms * abeam_ms))  # several times quicker than hypot


def angle_of(ahead_ms: Array, abeam_ms: Array) -> Array:
    return compass(np.degrees(np.arctan2(abeam_ms, ahead_ms)))


def relative_wind(true_speed_ms: Values, off_bow_deg: Values, sog_ms: Values) -> tuple[Array, Array]:
    """Speed and angle of the wind felt on board."""
    ahead_ms, abeam_ms = components(true_speed_ms, off_bow_deg)
    ahead_ms = ahead_ms + sog_ms
    return speed_of(ahead_ms, abeam_ms), angle_of(ahead_ms, abeam_ms)


def true_wind(relative_speed_ms: Values, relative_deg: Values, sog_ms: Values) -> tuple[Array, Array]:
    """Speed of the true wind, and its angle off the bow; add the heading for a compass direction."""
    return relative_wind(relative_speed_ms, relative_deg, -sog_ms)


def wind_at_height(
    true_speed_ms: Values, from_height_m: Values, to_height_m: Values, exponent: float = PROFILE_EXPONENT
) -> Array:
    """The power-law profile. It holds for true wind only."""
    return np.asarray(true_speed_ms * (to_height_m / from_height_m) ** exponent)


def windage_at_draught(design_area_m2: float, breadth_m: float, rise_m: Values) -> tuple[Values, Values]:
    """Transverse area and reference height of a ship floating `rise_m` above its design draught."""
    area_m2 = design_area_m2 + breadth_m * rise_m
    moment_m3 = design_area_m2 * (REFERENCE_HEIGHT_M + rise_m) + 0.5 * breadth_m * rise_m**2
    return area_m2, moment_m3 / area_m2


def air_density(pressure_pa: Values, temperature_c: Values) -> Values:
    """Dry air, in kg/m3."""
    return pressure_pa / (287.05 * (temperature_c + 273.15))


def added_wind_resistance(
    air_kg_m3: Values,
    area_m2: Values,
    coefficient: Values,
    head_coefficient: Values,
    relative_speed_ms: Values,
    sog_ms: Values,
) -> Values:
    """In N, less the still-air drag that a reference curve already holds. Negative when the wind helps."""
    return 0.5 * air_kg_m3 * area_m2 * (coefficient * relative_speed_ms**2 - head_coefficient * sog_ms**2)
