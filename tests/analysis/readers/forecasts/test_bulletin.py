import pytest
from pytest import approx

from analysis.errors import InputError
from analysis.readers.forecasts.files import open_weather
from tests.analysis.readers.forecasts.made_files import at, warnings_at, written

TRACK = """Time (UTC),Lat,Lon,Wind dir,Wind (kn),Wave height (m),Wave period (s),Wave dir
2025-03-01 00:00,10 00 N,179 00 E,NNW,20,2.0,10,350
2025-03-01 12:00,12 00 N,179 00 W,NNE,40,12.5,10,10
2025-03-02 00:00,14 00 N,177 00 W,N,30,3,10,0"""


@pytest.fixture
def table(tmp_path):
    return lambda text: written(tmp_path / "bulletin.csv", text)


@pytest.mark.parametrize("text", [TRACK, TRACK.replace(",", ";").replace(".", ","), TRACK.replace(",", "\t")])
def test_a_table_along_a_track_holds_near_the_track(table, text):
    path = table(text)
    middle = at(path, 11, 180, hour=6)
    assert [middle[name] for name in ("wave_height_m", "wave_period_s", "true_wind_speed_ms")] == approx(
        [7.25, 10, 15.43], abs=0.01
    )
    assert (middle["true_wind_dir_deg"] + 1) % 360 == approx(1)
    assert at(path, 14, -177, hour=24)["wave_height_m"] == 3
    assert at(path, 14, -177, hour=0) == {}


def test_sea_and_swell_in_beaufort_with_no_position(table):
    path = table(
        "Date,Time,Wind (Bft),Sea (m),Swell (m),Swell dir\n"
        "1 Mar 2025,0000,SW 8,3,4,W\n1 Mar 2025,1200,SW 8,3,4,W\n"
    )
    weather = at(path, -50, 3, hour=5)
    assert (weather["wave_height_m"], weather["swell_dir_deg"], weather["true_wind_dir_deg"]) == approx(
        (5, 270, 225)
    )
    assert 17.2 < weather["true_wind_speed_ms"] < 20.8
    assert "no_position" in [finding.kind for finding in open_weather([path]).findings]


def steady(columns, cells):
    return f"Time (UTC),Lat,Lon,{columns}\n" + "".join(
        f"2025-03-01 {h}:00,11,21,{cells}\n" for h in ("00", "12")
    )


@pytest.mark.parametrize(
    ("columns", "cells", "unread"),
    [
        ("Wave height (m),Swell 1 height (m),Swell 2 height (m)", "1.5,1,8", "Swell 2"),
        ("wave_height_m,swell1_height_m,swell2_height_m", "1.5,1,8", "swell2"),
        ("Sea (m),Swell (m),Secondary swell (m)", "3,1,2", "Secondary"),
        ("Wave height (m),Swell", "1.5,NW 8", "Swell"),
        ("Swell (m),Sea", "1,8", "Sea"),
    ],
)
def test_a_height_that_would_be_left_out_of_the_sea_is_refused(table, columns, cells, unread):
    with pytest.raises(InputError, match=f"the column {unread}"):
        at(table(steady(columns, cells)))


def test_columns_that_add_nothing_to_the_sea_are_passed_over(table):
    columns = "Wave height (m),Swell (m),Swell 2 (m),Swell 2 period (s),Swell2 dir,Max wave (m),Sea area"
    assert at(table(steady(columns, "4,3,1,14,270,7,12")))["wave_height_m"] == 4


def test_a_blank_wave_height_is_told(table):
    assert "at 2025-03-01 12:00" in warnings_at(table(TRACK.replace("12.5", "")))["blank_wave_height"]


def test_several_places_at_the_same_times(table):
    rows = [
        f"2025-03-01T{hour}:00Z,11,{lon},{height}"
        for hour in ("00", "12")
        for lon, height in ((21, 2), (23, 6))
    ]
    path = table("\n".join(["time,lat,lon,wave_height_m", *rows]))
    assert [at(path, lon=lon, hour=6).get("wave_height_m") for lon in (21, 22, 23, 27)] == approx(
        [2, 4, 6, None]
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TRACK.replace("12.5", "l2.5"), "l2.5"),
        (TRACK.replace("12.5", "125"), "impossible"),
        (TRACK.replace("2025-03-01 12:00", "2025-03-41 12:00"), "no readable time"),
        (TRACK.replace(",NNE", ""), "line 3"),
        (TRACK.replace("12 00 N", ""), "no whole position at 2025-03-01 12:00"),
        ("time,wave height (m)\n01/03/2025 00:00,2\n01/03/2025 12:00,3\n", "day or the month first"),
        ("time,wind speed\n2025-03-01 00:00,20\n2025-03-01 12:00,30\n", "wind speed"),
        ("Dear Captain,\nyour request could not be served.\n", "is not a forecast"),
        ("<html><body>Log in</body></html>", "is not a forecast"),
        ("time,wave_height_m\n", "is not a forecast|no rows"),
        (" \n", "is empty"),
    ],
)
def test_what_a_log_would_skip_is_refused(table, text, message):
    with pytest.raises(InputError, match=message) as refusal:
        at(table(text))
    assert "ship.toml" not in str(refusal.value)
