"""The standard channels: the columns that every reader produces and every method uses.

Wind and waves come FROM, currents go TOWARDS, a relative angle of 0 is dead ahead, and missing is null.
Beside these a table has `time` (UTC) and may have `voyage` (the logged voyage number, as text).
"""

from dataclasses import dataclass

GEARED_RPM = 350  # an engine that turns faster drives her shaft through a gearbox
UNDER_WAY_KN = 3.0  # about steerage way: slower, she drifts or manoeuvres
STRONG_CURRENT_KN = 4.0  # a tidal stream at a berth or in a fairway is seldom faster
SEA_SPEED_KN = 5.0  # clearly on passage: slower may be a shift of berth


@dataclass(frozen=True)
class Channel:
    """A measured quantity. Values outside low..high are impossible on any ship."""

    label: str
    unit: str
    low: float
    high: float
    is_direction: bool = False


def _direction(label: str) -> Channel:
    return Channel(label, "deg", 0, 360, is_direction=True)


def _sea(name: str, label: str) -> dict[str, Channel]:
    return {
        f"{name}_height_m": Channel(f"{label} height", "m", 0, 25),
        f"{name}_period_s": Channel(f"{label} period", "s", 0.5, 30),  # the mean period, T01
        f"{name}_dir_deg": _direction(f"{label} direction"),
    }


CHANNELS: dict[str, Channel] = {
    "lat": Channel("latitude", "deg", -90, 90),
    "lon": Channel("longitude", "deg", -180, 180),
    "stw_kn": Channel("speed through water", "kn", -10, 50),
    "sog_kn": Channel("speed over ground", "kn", 0, 50),
    "heading_deg": _direction("heading"),
    "cog_deg": _direction("course over ground"),
    "rudder_deg": Channel("rudder angle", "deg", -75, 75),
    "rpm": Channel("shaft speed", "rpm", -1500, 3000),
    "torque_knm": Channel("shaft torque", "kNm", -15_000, 15_000),
    "shaft_power_kw": Channel("shaft power", "kW", -50_000, 120_000),
    "brake_power_kw": Channel("brake power", "kW", -50_000, 120_000),
    "fuel_kg_h": Channel("main engine fuel", "kg/h", 0, 25_000),
    "fuel_lcv_mj_kg": Channel("fuel's calorific value", "MJ/kg", 15, 55),  # of the mix being burnt
    "rel_wind_speed_ms": Channel("relative wind speed", "m/s", 0, 75),
    "rel_wind_dir_deg": _direction("relative wind direction"),
    "true_wind_speed_ms": Channel("true wind speed", "m/s", 0, 75),
    "true_wind_dir_deg": _direction("true wind direction"),
    "draught_fore_m": Channel("draught fore", "m", 0.1, 30),
    "draught_aft_m": Channel("draught aft", "m", 0.1, 30),
    "draught_mean_m": Channel("mean draught", "m", 0.1, 30),
    "displacement_t": Channel("displacement", "t", 1, 700_000),
    "depth_m": Channel("water depth", "m", 0.1, 11_000),
    "chart_depth_m": Channel("charted depth", "m", 0.1, 11_000),
    "sea_temp_c": Channel("sea temperature", "C", -3, 40),
    "sea_density_kg_m3": Channel("sea density", "kg/m3", 990, 1045),
    "air_temp_c": Channel("air temperature", "C", -50, 55),
    "air_pressure_hpa": Channel("air pressure", "hPa", 870, 1090),
    "current_speed_kn": Channel("current speed", "kn", 0, 15),
    "current_dir_deg": _direction("current direction"),
    **_sea("wave", "wave"),
    **_sea("wind_wave", "wind sea"),
    **_sea("swell", "swell"),
    "period_h": Channel("report period", "h", 0, 240),  # a noon report averages the hours before its time
}
