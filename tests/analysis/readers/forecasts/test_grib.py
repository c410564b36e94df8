import gzip
from datetime import timedelta

import numpy as np
import pytest
from pytest import approx

from analysis.errors import InputError
from analysis.physics import spectra
from analysis.readers.forecasts.files import open_weather
from analysis.readers.forecasts.formats import content
from analysis.readers.forecasts.sea_state import mean_period_s
from tests.analysis.readers.forecasts.made_files import (
    HEIGHT,
    START,
    WIND_U,
    WIND_V,
    at,
    grib,
    warnings_at,
    written,
)


@pytest.fixture
def file(tmp_path):
    return lambda *parts, name="weather.grb": written(tmp_path / name, *parts)


def test_a_plane_is_interpolated_exactly_in_space_and_time(file):
    plane = np.array([[1, 2, 3], [2, 3, 4], [3, 4, 5]])
    path = file(grib(HEIGHT, plane), grib(HEIGHT, plane + 3, hour=6))
    assert at(path, 10.25, 21.5, hour=2) == approx({"wave_height_m": 1 + 0.25 + 1.5 + 1})


@pytest.mark.parametrize(
    "place",
    [
        (9.99, 21, 0),
        (12.01, 21, 0),
        (11, 19.99, 0),
        (11, 22.01, 0),
        (11, -159, 0),
        (11, 21, -0.01),
        (11, 21, 6.01),
    ],
)
def test_nothing_is_known_outside(file, place):
    assert at(file(grib(HEIGHT), grib(HEIGHT, hour=6)), *place) == {}


def test_weather_is_not_interpolated_across_days(file):
    path = file(grib(HEIGHT), grib(HEIGHT, hour=72))
    assert (at(path, hour=30), at(path, hour=72)) == ({}, {"wave_height_m": 1})


def test_land_is_left_out_and_is_itself_unknown(file):
    path = file(grib(HEIGHT, [[4, np.nan, np.nan]]))
    assert at(path, lon=20.8) == {"wave_height_m": 4}
    assert at(path, lon=21.5) == {}


@pytest.mark.parametrize(
    ("lons", "keys", "lon"),
    [
        ((179, 180, 181), {}, -179.5),
        ((359, 0, 1), {}, 0.5),
        ((22, 21, 20), {"iScansNegatively": 1}, 20.5),
    ],
)
def test_longitudes(file, lons, keys, lon):
    assert at(file(grib(HEIGHT, [1, 2, 3], lons=lons, **keys)), lon=lon) == {"wave_height_m": 2.5}


def test_a_global_grid_closes_at_its_seam(file):
    heights = np.ones((181, 360))
    heights[:, 0] = 3
    path = file(grib(HEIGHT, heights, lats=range(90, -91, -1), lons=range(360)))
    assert [at(path, lon=lon)["wave_height_m"] for lon in (-0.25, 179.5, 0.5, -0.5)] == [2.5, 1, 2, 2]


def test_scanning_by_column_and_to_and_fro(file):
    counted = np.arange(1, 10).reshape(3, 3)
    assert at(file(grib(HEIGHT, counted, jPointsAreConsecutive=1)), 10, 22) == {"wave_height_m": 7}
    assert at(file(grib(HEIGHT, counted, alternativeRowScanning=1), name="b"), 11, 20) == {"wave_height_m": 6}


def test_directions_are_interpolated_as_vectors(file):
    path = file(grib((10, 0, 14), [350, 20, 20]))
    assert at(path, lon=20.5)["wave_dir_deg"] == approx(5)


def test_a_veering_gale_keeps_its_strength(file):
    path = file(grib(WIND_U, 0), grib(WIND_V, 20), grib(WIND_U, 20, hour=6), grib(WIND_V, 0, hour=6))
    assert at(path, hour=3) == approx({"true_wind_speed_ms": 20, "true_wind_dir_deg": 225})


def test_wind_is_that_at_ten_metres(file):
    def wind(kind, level, speed):
        return [
            grib(code, speed * (code == WIND_U), typeOfLevel=kind, level=level) for code in (WIND_U, WIND_V)
        ]

    aloft, high = wind("isobaricInhPa", 500, 50), wind("heightAboveGround", 80, 20)
    assert at(file(*aloft, *high, *wind("heightAboveGround", 10, 12)))["true_wind_speed_ms"] == approx(12)
    assert at(file(*aloft, *high, name="b"))["true_wind_speed_ms"] == approx(20 / 8 ** (1 / 7))
    with pytest.raises(InputError, match="holds no waves, surface wind"):
        at(file(*aloft, name="c"))


@pytest.mark.parametrize(
    ("system", "spectrum"), [("wave", spectra.pierson_moskowitz), ("swell", spectra.jonswap)]
)
def test_period_ratios_are_those_of_the_spectrum(system, spectrum):
    omega = np.geomspace(0.1, 60, 20_000)
    density = spectrum(omega, 3.0, 9.0)
    moment = {order: np.trapezoid(density * (omega / 2 / np.pi) ** order, omega) for order in (-1, 0, 1, 2)}
    periods = {
        "energy_period": moment[-1] / moment[0],
        "zero_period": np.sqrt(moment[0] / moment[2]),
        "peak_period": 2 * np.pi / omega[density.argmax()],
    }
    for kind, period_s in periods.items():
        assert mean_period_s(period_s, kind, system) == approx(moment[0] / moment[1], rel=0.003)


@pytest.mark.parametrize(
    ("code", "centre", "channel", "expected"),
    [
        ((10, 0, 15), 98, "wave_period_s", 9.0),
        ((10, 0, 25), 98, "wave_period_s", 10),
        ((10, 0, 25), 7, "wave_period_s", 10.86),
        ((10, 0, 40), 98, "true_wind_speed_ms", 10),
        ((10, 0, 28), 98, "wave_period_s", 10.86),
        ((10, 0, 34), 98, "wave_period_s", 7.72),
        ((10, 0, 6), 7, "wind_wave_period_s", 7.72),
        ((10, 0, 6), 78, "wind_wave_period_s", 9.0),
        ((140, 232), 98, "wave_period_s", 9.0),
        ((140, 229), 98, "wave_height_m", 10),
        ((2, 108), 7, "wave_period_s", 7.72),
        ((2, 105), 7, "swell_height_m", 10),
    ],
)
def test_parameters(file, code, centre, channel, expected):
    assert at(file(grib(code, 10, centre=centre)))[channel] == approx(expected)


@pytest.mark.parametrize(("centre", "period_s"), [(7, 8.34), (98, 9.24)])
def test_the_period_of_a_single_swell_is_the_peak_from_ncep(file, centre, period_s):
    path = file(grib((10, 0, 47), 2, centre=centre), grib((10, 0, 50), 10, centre=centre))
    assert at(path)["swell_period_s"] == approx(period_s, abs=0.01)


def test_wind_over_waves_and_the_eastward_current(file):
    fields = (((10, 0, 40), 15), ((10, 0, 41), 70), ((10, 1, 5), 1852 / 3600), ((10, 1, 6), 0))
    assert at(file(*(grib(*field) for field in fields))) == approx(
        {"true_wind_speed_ms": 15, "true_wind_dir_deg": 70, "current_speed_kn": 1, "current_dir_deg": 90}
    )


def test_a_sea_with_only_the_wind_seas_period_and_direction_takes_them_and_says_so(file):
    fields = [grib((2, code), value, centre=7) for code, value in ((100, 4), (103, 10), (101, 90))]
    path = file(*fields)
    assert (at(path)["wave_period_s"], at(path)["wave_dir_deg"]) == approx((7.72, 90))
    assert list(warnings_at(path)) == ["wind_sea_period"]
    assert "wave_dir_deg" not in at(file(*fields, grib((2, 102), 1, centre=7), name="mostly swell"))


def test_sea_temperature_and_the_top_current(file):
    def current(depth, speed):
        return [grib((10, 1, number), speed, typeOfLevel="depthBelowSea", level=depth) for number in (2, 3)]

    path = file(grib((10, 3, 0), 293.15), *current(200, 3), *current(1, 0.5))
    assert at(path) == approx({"sea_temp_c": 20, "current_speed_kn": 1.3745, "current_dir_deg": 45}, abs=1e-3)


def test_parts_add_up_to_a_sea(file):
    wind_sea, swell = grib((10, 0, 5), 3), grib((10, 0, 8), 4)
    assert at(file(wind_sea, swell))["wave_height_m"] == approx(5)


def test_files_combine_by_time_by_quantity_and_by_issue(file):
    files = [
        file(grib(HEIGHT, 2), name="f000"),
        file(grib(HEIGHT, 4, hour=6), grib(HEIGHT, 9, hour=15), name="f006"),
        file(
            *(grib(code, 3, hour=hour, lons=(0, 15, 30)) for code in (WIND_U, WIND_V) for hour in (0, 6)),
            name="wind",
        ),
        file(
            *(grib(HEIGHT, 1, hour=hour, issued=START + timedelta(hours=12)) for hour in (0, 6)), name="newer"
        ),
    ]
    for ordered in (files, files[::-1]):
        assert at(ordered, hour=3) == approx(
            {"wave_height_m": 3, "true_wind_speed_ms": 18**0.5, "true_wind_dir_deg": 225}
        )
        assert at(ordered, hour=15) == {"wave_height_m": 1}


def test_a_spread_or_a_maximum_is_not_taken_for_the_waves(file):
    spread = grib(HEIGHT, 0.3, productDefinitionTemplateNumber=2, derivedForecast=4)
    assert at(file(spread, grib(HEIGHT, 5))) == {"wave_height_m": 5}


def test_two_fields_in_one_message(file):
    u, v = grib(WIND_U, [3, 3, 4]), grib(WIND_V, [4, 4, 5])
    start = 16
    while v[start + 4] != 4:
        start += int.from_bytes(v[start : start + 4])
    body = u[16:-4] + v[start:]
    assert at(file(u[:8], (16 + len(body)).to_bytes(8), body))["true_wind_speed_ms"] == approx(5)


def test_a_thinned_grid(file):
    path = file(grib(HEIGHT, lambda lat, lon: 5 + lat / 20, sample="reduced_gg_pl_96_grib2"))
    assert at(path, 40.3, -0.2)["wave_height_m"] == approx(5 + 40.3 / 20, abs=0.02)


def test_wind_along_a_projected_grid_is_turned_to_north(file):
    """On a polar stereographic grid the rows point east only on its own meridian."""
    polar = {
        "sample": "polar_stereographic_sfc_grib2", "Nx": 40, "Ny": 40, "numberOfDataPoints": 1600,
        "latitudeOfFirstGridPointInDegrees": 55.0, "longitudeOfFirstGridPointInDegrees": 0.0,
        "orientationOfTheGridInDegrees": 0.0, "DxInMetres": 50_000.0, "DyInMetres": 50_000.0,
        "LaDInDegrees": 60.0, "jScansPositively": 1, "resolutionAndComponentFlags": 8,
    }  # fmt: skip
    path = file(
        grib(WIND_U, lambda lat, _: lat * 0 + 10, **polar), grib(WIND_V, lambda lat, _: lat * 0, **polar)
    )
    assert at(path, 62, 20) == approx({"true_wind_speed_ms": 10, "true_wind_dir_deg": 270 + 20}, abs=0.5)
    assert at(path, 40, 20) == {}
    east = (grib((10, 1, code), lambda lat, _, code=code: lat * 0 + (code == 5), **polar) for code in (5, 6))
    assert at(file(*east, name="b"), 62, 20)["current_dir_deg"] == approx(90)


def test_mail_headers_are_passed_over_and_a_cut_is_reported(file):
    path = file("Subject: your GRIB file\r\n\r\n", grib(HEIGHT, 2), grib(HEIGHT, 3, hour=6)[:-9])
    assert (at(path), at(path, hour=6)) == ({"wave_height_m": 2}, {})
    assert [finding.kind for finding in open_weather([path]).findings] == ["damaged_file"]
    with pytest.raises(InputError, match="cut short"):
        at(file(grib(HEIGHT)[:100], name="b"))


@pytest.mark.parametrize(("section", "octet", "value"), [(1, 14, 13), (4, 17, 255), (5, 8, 2)])
def test_a_damaged_date_time_unit_or_count_is_refused(file, section, octet, value):
    message, start = bytearray(grib(HEIGHT, [1, 2, 3])), 16
    while message[start + 4] != section:
        start += int.from_bytes(message[start : start + 4])
    message[start + octet] = value
    with pytest.raises(InputError, match="cannot be decoded"):
        at(file(bytes(message)))


def test_a_changed_file_is_read_again(file):
    assert [at(file(grib(HEIGHT, height)))["wave_height_m"] for height in (1, 2)] == [1, 2]


def test_limits_on_grid_and_unpacked_size(file, monkeypatch):
    message = bytearray(grib(HEIGHT))
    section = 16 + int.from_bytes(message[16:20])
    message[section + 6 : section + 10] = (2_000_000_000).to_bytes(4)
    with pytest.raises(InputError, match="the limit is 40,000,000"):
        at(file(bytes(message)))
    monkeypatch.setattr(content, "MAX_UNPACKED_BYTES", 1_000_000)
    with pytest.raises(InputError, match="larger than 1 MB"):
        at(file(gzip.compress(grib(HEIGHT) + bytes(5_000_000)), name="b"))
