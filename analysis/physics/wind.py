"""Wind resistance as in ISO 15016 and ISO 19030-2. Angles say where the wind comes from; 0 is ahead."""

import numpy as np

from analysis.array_types import Array, Values
from analysis.physics.angles import compass

REFERENCE_HEIGHT_M = 10.0  # above the water: the height that wind coefficients and forecasts refer to
PROFILE_EXPONENT = 1 / 7  # ISO 15016:2015 and ISO 19030-2; newer ITTC procedures use 1/9
_DRY_AIR_J_KG_K = 287.05  # the specific gas constant


def components(speed_ms: Values, off_bow_deg: Values) -> tuple[Array, Array]:
    """The wind's components from ahead and from starboard, in m/s."""
    angle = np.radians(off_bow_deg)
    return np.asarray(speed_ms * np.cos(angle)), np.asarray(speed_ms * np.sin(angle))


def speed_of(ahead_ms: Array, abeam_ms: Array) -> Array:
    return np.asarray(np.sqrt(ahead_ms * ahead_ms + abeam_ms * abeam_ms))  # several times quicker than hypot


def angle_of(ahead_ms: Array, abeam_ms: Array) -> Array:
    return compass(np.degrees(np.arctan2(abeam_ms, ahead_ms)))


def relative_wind(true_speed_ms: Values, off_bow_deg: Values, sog_ms: Values) -> tuple[Array, Array]:
    """The speed (m/s) and angle off the bow (degrees) of the wind on board, from the true wind."""
    ahead_ms, abeam_ms = components(true_speed_ms, off_bow_deg)
    ahead_ms = ahead_ms + sog_ms
    return speed_of(ahead_ms, abeam_ms), angle_of(ahead_ms, abeam_ms)


def true_wind(relative_speed_ms: Values, relative_deg: Values, sog_ms: Values) -> tuple[Array, Array]:
    """Speed of the true wind, and its angle off the bow; add the heading for a compass direction."""
    return relative_wind(relative_speed_ms, relative_deg, -sog_ms)


def wind_at_height(
    true_speed_ms: Values, from_height_m: Values, to_height_m: Values, exponent: float = PROFILE_EXPONENT
) -> Array:
    """The wind speed in m/s at another height, by the power law of ISO 15016. For true wind only."""
    return np.asarray(true_speed_ms * (to_height_m / from_height_m) ** exponent)


def windage_at_draught(design_area_m2: float, breadth_m: float, rise_m: Values) -> tuple[Values, Values]:
    """The transverse area (m2) and the wind's reference height (m) at another draught: ISO 19030-2.

    `rise_m` is the design draught less the present one, so it is positive when the ship is lighter.
    """
    area_m2 = design_area_m2 + breadth_m * rise_m
    moment_m3 = design_area_m2 * (REFERENCE_HEIGHT_M + rise_m) + 0.5 * breadth_m * rise_m**2
    return area_m2, moment_m3 / area_m2


def air_density(pressure_pa: Values, temperature_c: Values) -> Values:
    """The density of dry air in kg/m3, by the ideal gas law."""
    return pressure_pa / (_DRY_AIR_J_KG_K * (temperature_c + 273.15))


def added_wind_resistance(
    air_kg_m3: Values,
    area_m2: Values,
    coefficient: Values,
    head_coefficient: Values,
    relative_speed_ms: Values,
    sog_ms: Values,
) -> Values:
    """Added wind resistance in N, as in ISO 15016. It is negative when the wind pushes the ship.

    The drag in still air is subtracted, because a reference curve already includes it. `coefficient` is for
    the relative wind's angle, and `head_coefficient` for wind from ahead.
    """
    return 0.5 * air_kg_m3 * area_m2 * (coefficient * relative_speed_ms**2 - head_coefficient * sog_ms**2)
