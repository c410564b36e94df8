import pytest
from pytest import approx

from analysis.errors import InputError
from tests.analysis.readers.forecasts.made_files import START, as_json, at, open_meteo, warnings_at, written

CSV = """location_id,latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
0,11.0,21.0,0.0,32400,Asia/Seoul,GMT+9
1,11.0,22.0,NaN,0,GMT,GMT

location_id,time,wave_height (m)
0,2025-03-01T09:15,9.9

location_id,time,wave_height (m),wind_speed_10m (km/h),wind_direction_10m (°)
0,2025-03-01T09:00,2.00,36.0,350
0,2025-03-01T10:00,4.00,36.0,30
1,2025-03-01T00:00,6.00,NaN,NaN
1,2025-03-01T01:00,6.00,NaN,NaN

location_id,time,wave_height_max (m)
0,2025-03-01,9.9
"""


def test_units_and_the_utc_offset(tmp_path):
    place = open_meteo(
        11,
        21,
        offset_s=-18000,
        wave_height=("ft", [10, 20, 30]),
        wave_period=("s", 10),
        wind_speed_10m=("mp/h", 22.3694),
        ocean_current_velocity=("km/h", 3.704),
        ocean_current_direction=("°", 90),
        sea_surface_temperature=("°F", 68),
    )
    assert at(as_json(tmp_path / "a.json", place), hour=1) == approx(
        {
            "wave_height_m": 6.096,
            "wave_period_s": 9,
            "true_wind_speed_ms": 10,
            "current_speed_kn": 2,
            "current_dir_deg": 90,
            "sea_temp_c": 20,
        },
        rel=1e-5,
    )


def test_unix_times_are_utc_whatever_the_zone(tmp_path):
    place = open_meteo(11, 21, offset_s=32400, wave_height_ecmwf_wam025=("m", [1, None, 3]))
    place["hourly"]["time"] = [int(START.timestamp()) + 3600 * hour for hour in range(3)]
    assert at(as_json(tmp_path / "a.json", place), hour=2) == {"wave_height_m": 3}


def test_a_last_time_with_no_value_is_accepted_only_in_steps_of_several_hours(tmp_path):
    def short(hours, count):
        place = open_meteo(11, 21, hours, wave_height=("m", [1, 2, 3]))
        del place["hourly"]["wave_height"][count:]
        return as_json(tmp_path / "a.json", place)

    assert [at(short((0, 3, 6), 2), hour=hour).get("wave_height_m") for hour in (0, 3, 4)] == [1, 2, None]
    for hours, count in (((0, 1, 2), 2), ((0, 3, 6), 1)):
        with pytest.raises(InputError, match=f"has {count} values for 3 times"):
            at(short(hours, count))


def test_of_two_models_in_a_file_the_higher_sea_stands_with_its_own_direction(tmp_path):
    series = {"wave_height_a": ("m", 1), "wave_height_b": ("m", 6), "wave_height_member01_b": ("m", 9)}
    series |= {"wave_direction_a": ("°", 10), "wave_direction_b": ("°", 200)}
    path = as_json(tmp_path / "x.json", open_meteo(11, 21, **series))
    assert at(path) == approx({"wave_height_m": 6, "wave_dir_deg": 200})
    assert "x.json (a) and x.json (b)" in warnings_at(path)["forecasts_disagree"]


def test_points_cover_only_the_water_near_them(tmp_path):
    path = as_json(
        tmp_path / "a.json",
        *(open_meteo(0, lon, wave_height=("m", height)) for lon, height in ((179.5, 2), (-179.5, 4))),
    )
    assert [at(path, 0, lon).get("wave_height_m") for lon in (179.5, 180, -179.5, -178)] == approx(
        [2, 3, 4, None]
    )
    assert at(path, 1.5, 180) == {}


@pytest.mark.parametrize(
    "text",
    [
        CSV,
        CSV.replace(",", ";").replace(".", ",").replace("\n", "\r\n"),
        CSV.replace("\n\n", "\n,,,,\n"),
        CSV.replace("2025-03-01T", "1 Mar 2025 "),
    ],
)
def test_csv_with_several_places_and_blocks(tmp_path, text):
    path = written(tmp_path / "a.csv", text)
    assert at(path, hour=0.5) == approx(
        {"wave_height_m": 3, "true_wind_speed_ms": 10, "true_wind_dir_deg": 10}
    )
    assert at(path, lon=22, hour=0.5)["wave_height_m"] == approx(6)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"error": true, "reason": "Latitude must be in range"}', "Latitude must be in range"),
        ('{"latitude": 1, "longitude": 2, "daily": {}}', "'hourly' is missing"),
        (
            '{"latitude": 1, "longitude": 2, "hourly": {"time": [0], "wave_height": [1]}}',
            "unit of wave_height",
        ),
        ('{"latitude": 1, "longitude": 2, "hourly": {"time": ["2025', "not whole JSON"),
        (CSV.replace("2025-03-01T", "01/03/2025 "), "unclear"),
        (CSV.replace("4.00,36.0,30", "4.00"), "line 10: has too few"),
    ],
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        at(written(tmp_path / "a", text))
