"""Several files for the same place and hour."""

import os
from datetime import timedelta

import numpy as np
import pytest
from pytest import approx

from analysis.readers.forecasts.files import open_weather
from tests.analysis.readers.forecasts.made_files import (
    HEIGHT,
    START,
    as_json,
    at,
    grib,
    open_meteo,
    warnings_at,
    written,
)

WIND_SEA, SWELL, DIRECTION = (10, 0, 5), (10, 0, 8), (10, 0, 14)
EARLIER = START - timedelta(hours=6)


def saved(path, hour):
    os.utime(path, (START.timestamp() + 3600 * hour,) * 2)
    return path


@pytest.fixture(params=["json", "table"])
def forecast(request, tmp_path):
    """A file with no time of issue in it."""

    def write(name, height_m, saved_h=0, hours=(0, 12, 24)):
        if request.param == "json":
            path = as_json(tmp_path / name, open_meteo(11, 21, hours, wave_height=("m", height_m)))
        else:
            rows = [f"{START + timedelta(hours=hour):%Y-%m-%d %H:%M},11,21,{height_m}" for hour in hours]
            path = written(tmp_path / name, "\n".join(["Time (UTC),lat,lon,wave_height_m", *rows]))
        return saved(path, saved_h)

    return write


@pytest.mark.parametrize("name", ["z-{}{}T{}0000Z", "{}-{}T{}Z", "a_{}{}_{}00 UTC"])
@pytest.mark.parametrize(("old_m", "new_m"), [(1, 9), (9, 1)])
def test_a_time_in_the_name_outranks_the_files_time(forecast, name, old_m, new_m):
    old = forecast("open-meteo-20250227T060000Z", old_m, saved_h=5)
    new = forecast(name.format(2025, "0228", 18), new_m, saved_h=-5)
    for files in ([old, new], [new, old]):
        assert (at(files, hour=12), warnings_at(files, hour=12)) == ({"wave_height_m": new_m}, {})


@pytest.mark.parametrize("saved_h", [(0, 0), (-20, -5), (-5, -20), (-5, 9000), (-400_000, -5)])
@pytest.mark.parametrize("names", [("a", "b"), ("b", "a"), ("for-2025-03-02", "for-2025-03-01")])
def test_where_neither_is_known_to_be_newer_the_higher_stands_with_a_warning(forecast, saved_h, names):
    files = [forecast(*each) for each in zip(names, (9, 1), saved_h, strict=True)]
    assert at(files, hour=12) == {"wave_height_m": 9}
    assert " and ".join(sorted(names)) in warnings_at(files, hour=12)["forecasts_disagree"]


@pytest.mark.parametrize(
    ("saved_h", "height_m"),
    [((-1, 12), 1), ((900, 901), 9), ((900, 950), 9), ((-3, -2.9), 9), ((13, 12), 9), ((-400_000, 12), 9)],
)
def test_a_later_start_counts_only_if_the_files_times_agree(forecast, saved_h, height_m):
    files = [forecast("a", 9, saved_h[0]), forecast("b", 1, saved_h[1], hours=(12, 24))]
    assert at(files, hour=18) == {"wave_height_m": height_m}
    assert ("forecasts_disagree" in warnings_at(files, hour=18)) == (height_m == 9)


@pytest.mark.parametrize(("saved_h", "height_m"), [(-10, 1), (500, 9)])
def test_a_file_saved_before_an_issue_is_older(forecast, tmp_path, saved_h, height_m):
    assert at([forecast("a", 9, saved_h), written(tmp_path / "b", grib(HEIGHT, 1))]) == {
        "wave_height_m": height_m
    }


def test_an_undated_file_does_not_replace_a_dated_storm(forecast, tmp_path):
    storm = saved(written(tmp_path / "b", grib(HEIGHT, 9, hour=6, issued=EARLIER)), -5)
    assert at([forecast("a", 1, saved_h=0), storm]) == {"wave_height_m": 9}


def test_files_that_agree_or_only_follow_each_other_draw_no_warning(forecast):
    assert warnings_at([forecast("a", 4), forecast("b", 4.2)]) == {}
    assert warnings_at([forecast("a", 9), forecast("b", 1, hours=(36, 48))]) == {}


def test_a_warning_is_not_carried_to_the_next_use_of_the_files(forecast):
    files = [forecast("a", 9, hours=(0, 12)), forecast("b", 1)]
    assert [list(warnings_at(files, hour=hour)) for hour in (0, 24)] == [["forecasts_disagree"], []]


def test_the_time_of_fetching_outranks_the_name_and_a_later_start(tmp_path):
    def fetched(name, time, height_m, hours):
        return as_json(tmp_path / name, open_meteo(11, 21, hours, wave_height=("m", height_m)) | time)

    files = [
        fetched("20250228T2300Z", {"fetched_at": "2025-02-27T00:00:00Z"}, 9, (12, 24)),
        fetched("b", {"fetched_at": "2025-02-28T00:00:00Z"}, 2, (0, 12, 24)),
    ]
    assert (at(files, hour=18), open_weather(files).latest_start()) == ({"wave_height_m": 2}, START)


@pytest.mark.parametrize("lons", [(20, 21, 22), (19, 20, 21, 22)])
def test_two_models_of_one_issue(tmp_path, lons):
    files = [written(tmp_path / "a", grib(HEIGHT, 1, lons=lons)), written(tmp_path / "b", grib(HEIGHT, 9))]
    assert (at(files), list(warnings_at(files))) == ({"wave_height_m": 9}, ["forecasts_disagree"])


def test_the_stronger_of_two_undated_winds_stands_with_its_own_direction(tmp_path):
    files = [
        as_json(
            tmp_path / name, open_meteo(11, 21, wind_speed_10m=("m/s", ms), wind_direction_10m=("°", deg))
        )
        for name, ms, deg in (("a", 5, 90), ("b", 25, 200))
    ]
    assert at(files) == approx({"true_wind_speed_ms": 25, "true_wind_dir_deg": 200})


def test_equal_heights_from_other_directions_disagree(tmp_path):
    files = [written(tmp_path / str(deg), grib(HEIGHT, 4), grib(DIRECTION, deg)) for deg in (10, 100)]
    assert list(warnings_at(files)) == ["forecasts_disagree"]


@pytest.mark.parametrize(("old_m", "new_m"), [(1, 9), (9, 1)])
def test_a_new_height_takes_no_direction_or_swell_from_the_sea_that_it_replaces(tmp_path, old_m, new_m):
    old = [
        grib(*field, hour=6, issued=EARLIER) for field in ((HEIGHT, old_m), (SWELL, old_m), (DIRECTION, 90))
    ]
    files = [written(tmp_path / "old", *old), written(tmp_path / "new", grib(HEIGHT, new_m))]
    assert at(files) == {"wave_height_m": new_m}


@pytest.mark.parametrize("lons", [(20, 21, 22), (19, 21, 23)])
@pytest.mark.parametrize("swell_issue", [{}, {"hour": 6, "issued": EARLIER}])
@pytest.mark.parametrize(
    ("code", "height_m", "warned"), [(HEIGHT, 8, ["sea_below_parts"]), (WIND_SEA, 10, [])]
)
def test_a_swell_from_another_file_is_part_of_the_sea(tmp_path, lons, swell_issue, code, height_m, warned):
    files = [
        written(tmp_path / "a", grib(code, 6)),
        written(tmp_path / "b", grib(SWELL, 8, lons=lons, **swell_issue)),
    ]
    assert (at(files)["wave_height_m"], list(warnings_at(files))) == (approx(height_m), warned)


def test_a_typed_sea_adds_to_a_swell_from_another_file(tmp_path):
    table = written(tmp_path / "a", "Time (UTC),Sea (m)\n2025-03-01 00:00,3\n2025-03-01 12:00,3\n")
    assert at([table, written(tmp_path / "b", grib(SWELL, 4))])["wave_height_m"] == approx(5)


def test_the_swell_is_never_less_than_the_single_swells(tmp_path):
    fields = ((HEIGHT, 1), (SWELL, 2), ((10, 0, 47), 4), ((10, 0, 48), 3))
    path = written(tmp_path / "a", *(grib(*field) for field in fields))
    assert at(path) == approx({"wave_height_m": 5, "swell_height_m": 5})


def test_a_wind_sea_that_turns_into_swell_is_not_counted_twice(tmp_path):
    fields = ((HEIGHT, 3), (WIND_SEA, [3, np.nan, np.nan]), (SWELL, [np.nan, 3, 3]))
    assert at(written(tmp_path / "a", *(grib(*field) for field in fields)), lon=20.5)["wave_height_m"] == 3


def test_one_part_alone_is_told_with_its_height(tmp_path):
    swell, wind_sea = (written(tmp_path / str(code), grib(code, 7)) for code in (SWELL, WIND_SEA))
    assert (at(swell)["wave_height_m"], at(wind_sea)) == (7, {"wind_wave_height_m": 7})
    assert "only a swell, up to 7.0 m" in warnings_at(swell)["swell_only"]
    assert "only a wind sea, up to 7.0 m" in warnings_at(wind_sea)["wind_sea_only"]
