"""Invented rows, under the names and units that research vessels use."""

import pytest

from analysis.readers.logs.headers.rules import meanings

MS = "meter second-1"
TOWARDS, FROM = "degrees (clockwise towards true north)", "degrees (clockwise from true north)"
# The channel, ERDDAP's name, the short name, the unit, the cell, and its value in the channel's unit.
SAMOS = [
    ("lat", "latitude", "lat", "degrees_north", 30, 30),
    ("lon", "longitude", "lon", "degrees_east", 290, -70),
    ("heading_deg", "platformHeading", "PL_HD", TOWARDS, 88, 88),
    ("cog_deg", "platformCourse", "PL_CRS", TOWARDS, 90, 90),
    ("true_wind_dir_deg", "windDirection", "DIR", FROM, 180, 180),
    ("true_wind_speed_ms", "windSpeed", "SPD", MS, 6.1, 6.1),
    ("sog_kn", "platformSpeed", "PL_SPD", MS, 6, 11.663),
    ("stw_kn", "platformSpeedOverWater", "PL_SOW", MS, 5, 9.719),
    ("rel_wind_dir_deg", "platformWindDirection", "PL_WDIR", "degrees (clockwise from bow)", 45, 45),
    ("rel_wind_speed_ms", "platformWindSpeed", "PL_WSPD", MS, 8.5, 8.5),
    ("air_pressure_hpa", "airPressure", "P", "millibar", 1013, 1013),
    ("air_temp_c", "airTemperature", "T", "celsius", 18.5, 18.5),
    ("sea_temp_c", "seaTemperature", "TS", "degree_C", 21.5, 21.5),
]
CHANNELS, LONG, SHORT, UNITS, CELLS, VALUES = zip(*SAMOS, strict=True)


def table(header_rows, cells, separator=","):
    rows = [*header_rows, *([f"2025-03-01T12:0{minute}:00Z", *cells] for minute in range(3))]
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def first_row(log):
    return {channel: log[channel][0] for channel in log.channels}


@pytest.mark.parametrize("names", [LONG, SHORT])
@pytest.mark.parametrize("form", ["csv", "tsv", "csvp"])
def test_samos_as_erddap_serves_it(read, names, form):
    header = [["time", *names], ["UTC", *UNITS]]
    if form == "csvp":
        header = [[f"{name} ({unit})" for name, unit in zip(*header, strict=True)]]
    log = read(table(header, CELLS, "\t" if form == "tsv" else ","), f"met.{form}")
    assert (first_row(log), log.warnings) == (dict(zip(CHANNELS, VALUES, strict=True)), set())


def test_a_ship_file_may_name_a_column_without_its_row_of_units(read):
    text = (
        "time,platformSpeed,P1,platformCourse\nUTC,meter second-1,kW,degrees (clockwise towards true north)\n"
    )
    text += "2025-03-01T12:00:00Z,6,5000,90\n2025-03-01T12:01:00Z,6,5000,90\n"
    columns = {"stw_kn": {"from": "platformSpeed"}, "shaft_power_kw": {"from": "P1"}}
    log = read(text, columns=columns, log={"ignore": ["platformCourse"]})
    assert log.channels == {"stw_kn", "shaft_power_kw"} and log["stw_kn"] == [6 * 3600 / 1852] * 2


def test_samos_short_names_with_no_units_are_in_si(read):
    assert first_row(read(table([["time", *SHORT]], CELLS))) == dict(zip(CHANNELS, VALUES, strict=True))


def test_the_true_wind_of_samos_is_neither_her_speed_nor_relative(read):
    log = read(table([["time", "SPD", "PL_WDIR"]], [6.1, 45]))
    assert first_row(log) == {"true_wind_speed_ms": 6.1, "rel_wind_dir_deg": 45}
    log = read(table([["time", "windSpeed (m/s)", "platformWindDirection"]], [6.1, 45]))
    assert first_row(log) == {"true_wind_speed_ms": 6.1, "rel_wind_dir_deg": 45}


@pytest.mark.parametrize("unit", ["microsiemens centimeter-1", "1", "1e-3"])
def test_a_row_of_mostly_unknown_units_still_gives_the_known(read, unit):
    log = read(table([["time", "SOG", "x1", "x2", "x3", "x4"], ["", "m s-1", *[unit] * 4]], [6, 1, 2, 3, 4]))
    assert (log["sog_kn"], log.warnings) == ([11.663] * 3, set())


@pytest.mark.parametrize(
    ("header", "targets"),
    [
        ("platform_speed_wrt_ground (knot)", ["sog_kn"]),
        ("platform_speed_wrt_sea_water (m s-1)", ["stw_kn"]),
        ("platform_speed_wrt_air", []),
        ("platform_orientation (degree)", ["heading_deg"]),
        ("sea_water_speed", ["current_speed_kn"]),
        ("eastward_sea_water_velocity", ["current_east"]),
        ("sea_water_temperature (degree_Celsius)", ["sea_temp_c"]),
        ("air_pressure_at_mean_sea_level (Pa)", ["air_pressure_hpa"]),
        ("sea_surface_wave_significant_height", ["wave_height_m"]),
        ("sea_floor_depth_below_sea_surface", ["depth_m"]),
        ("Earth relative wind speed", ["true_wind_speed_ms"]),
        ("Earth-Relative Wind Direction", ["true_wind_dir_deg"]),
        ("Wind speed relative to ground", ["true_wind_speed_ms"]),
        ("Wind direction (relative to true north)", ["true_wind_dir_deg"]),
        ("Platform relative wind speed", ["rel_wind_speed_ms"]),
        ("wind_speed_wrt_platform", ["rel_wind_speed_ms"]),
        ("wind_from_direction (degrees (clockwise from bow))", ["rel_wind_dir_deg"]),
        ("PL_WDIR (degrees (clockwise from true north))", []),
        ("True wind direction (degrees (clockwise from bow))", []),
    ],
)
def test_standard_names(header, targets):
    assert [meaning.target for meaning in meanings(header)] == targets


def test_the_wind_of_the_cf_names_is_true(read):
    names = ["time", "platform_speed_wrt_ground", "wind_speed", "wind_from_direction"]
    log = read(table([names, ["UTC", "knot", "m s-1", "degree"]], [12, 7, 200]))
    assert first_row(log) == {"sog_kn": 12, "true_wind_speed_ms": 7, "true_wind_dir_deg": 200}


def test_a_cf_direction_beside_a_relative_speed_is_withheld(read):
    log = read(table([["time", "relative_wind_speed (m s-1)", "wind_from_direction"]], [7, 200]))
    assert (log.channels, log.warnings) == ({"rel_wind_speed_ms"}, {"ambiguous_column"})


@pytest.mark.parametrize("serial", ["1031", "E1031"])
def test_campbell_toa5(read, serial):
    rows = [
        f"TOA5,Mast,CR1000,{serial},CR1000.Std.32,CPU:met.CR1,4062,Minute",
        "TIMESTAMP,RECORD,RelWS,RelWS_S_WVT,RelWD_SD1_WVT,RelWD_D1_WVT,AirTC_Avg,BP_mbar_Avg,SOG,BattV_Min",
        "TS,RN,knots,knots,Deg,Deg,Deg C,mbar,meters/second,Volts",
        ",,Max,WVc,WVc,WVc,Avg,Avg,Smp,Min",
        "2025-03-01 12:00:00,0,30,20,4,45,18.5,1013,6,12.9",
        "2025-03-01 12:01:00,1,30,NAN,4,45,18.5,1013,6,12.9",
    ]
    log = read("".join('"' + row.replace(",", '","') + '"\r\n' for row in rows), "met.dat")
    wind = {"rel_wind_speed_ms": 10.289, "rel_wind_dir_deg": 45}
    assert first_row(log) == wind | {"air_temp_c": 18.5, "air_pressure_hpa": 1013, "sog_kn": 11.663}
    assert (len(log.times), log.warnings) == (2, set())
