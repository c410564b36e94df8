"""The wind that a voyage met, and its added resistance."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.array_types import Array, Values
from analysis.performance.rows.logged import Logged
from analysis.performance.rows.measurements import Measurements
from analysis.physics import wind
from analysis.ship.particulars import Particulars
from analysis.ship.windage import WindProfile
from analysis.units import AIR_DENSITY_KG_M3, KNOT_MS

# By judgement.
MIN_COVERAGE = 0.3  # if a smaller share of the rows has its input, a correction is skipped
# The anemometer's height above the water, where ship.toml does not give it.
_HEIGHT_PER_BREADTH, _MIN_ESTIMATED_HEIGHT_M = 0.8, 10
_MIN_HEIGHT_M = 2.0


@dataclass(frozen=True)
class TrueWind:
    """True wind at the height where it was measured. Its components are NaN where it has no direction."""

    source: str
    speed_ms: Array
    ahead_ms: Array
    abeam_ms: Array
    height_m: Values

    @cached_property
    def off_bow_deg(self) -> Array:
        return wind.angle_of(self.ahead_ms, self.abeam_ms)

    def at(self, height_m: float) -> Array:
        """The wind speed in m/s at this height."""
        return wind.wind_at_height(self.speed_ms, self.height_m, height_m)


def choose_wind(
    logged: Logged, measured: Measurements, particulars: Particulars, profile: WindProfile, source: str
) -> TrueWind | None:
    """The anemometer, with weather data in its gaps."""
    on_board = None if source == "weather" else anemometer_wind(logged, measured.sog_kn, particulars, profile)
    reported = None if source == "anemometer" else weather_wind(logged, measured)
    if on_board is None or reported is None:
        return on_board or reported
    known = np.isfinite(on_board.speed_ms)
    return TrueWind(
        on_board.source if logged.coverage(on_board.speed_ms) >= 0.5 else reported.source,
        np.where(known, on_board.speed_ms, reported.speed_ms),
        np.where(known, on_board.ahead_ms, reported.ahead_ms),
        np.where(known, on_board.abeam_ms, reported.abeam_ms),
        np.where(known, on_board.height_m, reported.height_m).astype(np.float32),
    )


def anemometer_wind(
    logged: Logged, sog_kn: Array, particulars: Particulars, profile: WindProfile
) -> TrueWind | None:
    relative_ms, relative_deg = logged.get("rel_wind_speed_ms"), logged.get("rel_wind_dir_deg")
    if relative_ms is None or relative_deg is None:
        return None
    given_m = particulars.ship.wind.anemometer_height_m
    estimated_m = max(_HEIGHT_PER_BREADTH * particulars.breadth_m, _MIN_ESTIMATED_HEIGHT_M)
    design_m = particulars.given_or(given_m, "wind.anemometer_height_m", estimated_m)
    ahead_ms, abeam_ms = wind.components(relative_ms, relative_deg)
    ahead_ms -= sog_kn * KNOT_MS
    return TrueWind(
        "anemometer",
        wind.speed_of(ahead_ms, abeam_ms),
        ahead_ms,
        abeam_ms,
        max(design_m + profile.rise_m, _MIN_HEIGHT_M),
    )


def weather_wind(logged: Logged, measured: Measurements) -> TrueWind | None:
    speed_ms = logged.get("true_wind_speed_ms")
    if speed_ms is None:
        return None
    heading_deg = logged.blank() if measured.heading_deg is None else measured.heading_deg
    off_bow_deg = np.where(speed_ms == 0, 0, logged.values("true_wind_dir_deg") - heading_deg)
    return TrueWind(
        "weather data", speed_ms, *wind.components(speed_ms, off_bow_deg), wind.REFERENCE_HEIGHT_M
    )


def wind_steps(
    logged: Logged, measured: Measurements, true_wind: TrueWind, profile: WindProfile
) -> dict[str, Values]:
    """Each intermediate value from the true wind to `wind_n`, the added resistance."""
    sog_ms = measured.sog_kn * KNOT_MS
    ahead_ms, abeam_ms = (
        wind.wind_at_height(part_ms, true_wind.height_m, profile.reference_height_m)
        for part_ms in (true_wind.ahead_ms, true_wind.abeam_ms)
    )
    ahead_ms += sog_ms
    relative_ms, relative_deg = wind.speed_of(ahead_ms, abeam_ms), wind.angle_of(ahead_ms, abeam_ms)
    coefficient, head = profile.coefficient(relative_deg), float(profile.coefficients[0])
    air = _air_density(logged)
    return {
        "air_kg_m3": air,
        "relative_wind_ms": relative_ms,
        "relative_wind_deg": relative_deg,
        "wind_coefficient": coefficient,
        "head_coefficient": head,
        "wind_n": wind.added_wind_resistance(air, profile.area_m2, coefficient, head, relative_ms, sog_ms),
    }


def _air_density(logged: Logged) -> Values:
    """In kg/m³. A missing pressure or temperature is that of the standard atmosphere."""
    temperature_c, pressure_hpa = logged.get("air_temp_c"), logged.get("air_pressure_hpa")
    if temperature_c is None and pressure_hpa is None:
        return AIR_DENSITY_KG_M3
    return wind.air_density(
        100 * np.nan_to_num(logged.values("air_pressure_hpa"), nan=1013.25),
        np.nan_to_num(logged.values("air_temp_c"), nan=15.0),
    )
