"""Published files, against what ecCodes and netCDF4 themselves give at the grid points."""

import bz2
import gzip
from datetime import UTC, datetime

import eccodes
import numpy as np
import pytest

from analysis.readers.forecasts.files import open_weather
from analysis.readers.forecasts.hindcast import forecast_span

KNOT_MS = 1852 / 3600


def decoded(path):
    """By ecCodes's name, time and level: the latitudes, longitudes and values of 300 points."""
    fields = {}
    with path.open("rb") as file:
        while handle := eccodes.codes_grib_new_from_file(file):
            name = eccodes.codes_get(handle, "shortName")
            name = eccodes.codes_get(handle, "indicatorOfParameter", int) if name == "unknown" else name
            stamp = (
                f"{eccodes.codes_get(handle, 'validityDate')}{eccodes.codes_get(handle, 'validityTime'):04}"
            )
            time_s = datetime.strptime(stamp, "%Y%m%d%H%M").replace(tzinfo=UTC).timestamp()
            if name not in ("h1012", "h1214", "wmb", "msl", "gh", "2t", "prate"):
                points = np.array(
                    [eccodes.codes_get_array(handle, key) for key in ("latitudes", "longitudes", "values")]
                )
                points = points[:, np.linspace(0, points.shape[1] - 1, 300).astype(int)]
                points[2, points[2] == 9999] = np.nan
                fields.setdefault((name, time_s), []).append(points)
            eccodes.codes_release(handle)
    return fields


def flow(sample, speed, direction, scale):
    angle = np.radians(sample[direction])
    return scale * sample[speed] * np.sin(angle), scale * sample[speed] * np.cos(angle)


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("grib1/GRIB_2009_02_25_Sample.grb", 15),
        ("grib1/GRIB_2017_10_16_07_31_47_PDT.grb", 3),
        ("grib1/GulfStream_2023_02_15_15_38_50_CET.grb", 14),
        ("grib1/NorthAtlantic_2023_03_12_15_58_13_CET.grb", 48),
        ("grib2/aifs-single-wave.grib2", 1),
        ("grib2/gfswave.t18z.atlocn.0p16.f001.grib2", 8),
    ],
)
def test_grib_values_are_the_decoders_own(shared, name, count):
    path = shared / "field-data" / name
    weather, fields, checked = open_weather([path]), decoded(path), 0
    for (field, time_s), levels in fields.items():
        lat, lon, expected = levels[0]
        sample = weather.sample(np.full(len(lat), time_s), lat, lon)
        wind = flow(sample, "true_wind_speed_ms", "true_wind_dir_deg", -1)
        current = flow(sample, "current_speed_kn", "current_dir_deg", KNOT_MS)
        ours = {
            "swh": sample["wave_height_m"],
            "shww": sample["wind_wave_height_m"],
            "shts": sample["swell_height_m"],
            "10u": wind[0],
            "10v": wind[1],
            "u": wind[0],
            "v": wind[1],
            49: current[0],
            50: current[1],
            "perpw": sample["wave_period_s"] * 1.296,
            "mpww": sample["wind_wave_period_s"] * 1.296,
            "wvdir": sample["wind_wave_dir_deg"],
        }
        if field == "shts":
            swells = np.array([level[2] for level in levels])
            expected = np.where(np.isnan(swells).all(axis=0), np.nan, np.sqrt(np.nansum(swells**2, axis=0)))
        if field == "swh":  # NOAA's parts add up to more than its whole in a few cells
            parts = [level[2] for part in ("shww", "shts") for level in fields.get((part, time_s), [])]
            expected = np.maximum(expected, np.sqrt(np.nansum(np.square(parts), axis=0)))
        if field in ours:
            np.testing.assert_allclose(ours[field], expected, atol=0.02, rtol=1e-3, err_msg=str(field))
            checked += 1
    assert checked == count


def test_netcdf_values_are_the_decoders_own(shared, netcdf4):
    path = shared / "field-data/netcdf/reduced_testdata_weather.nc"
    with netcdf4.Dataset(path) as file:
        given = {
            name: np.ma.filled(variable[...].astype(float), np.nan)
            for name, variable in file.variables.items()
        }
    start = datetime(2023, 7, 20, 10, tzinfo=UTC)
    axes = start.timestamp() + 3600 * given["time"], given["latitude"], given["longitude"]
    sample = open_weather([path]).sample(*(axis.ravel() for axis in np.meshgrid(*axes, indexing="ij")))
    wind = flow(sample, "true_wind_speed_ms", "true_wind_dir_deg", -1)
    current = flow(sample, "current_speed_kn", "current_dir_deg", KNOT_MS)
    for ours, expected in (
        (sample["wave_height_m"], given["VHM0"]),
        (sample["wave_period_s"], given["VTPK"] / 1.296),
        (sample["wave_dir_deg"], given["VMDR"]),
        (sample["sea_temp_c"], given["thetao"]),
        (wind[0], given["u-component_of_wind_height_above_ground"][:, 0]),
        (wind[1], given["v-component_of_wind_height_above_ground"][:, 0]),
        (current[0], given["utotal"]),
        (current[1], given["vtotal"]),
    ):
        np.testing.assert_allclose(ours, expected.ravel(), atol=1e-3, rtol=1e-3)
    assert np.isnan(given["VHM0"]).any()
    assert forecast_span(path) == (start, datetime(2023, 7, 21, 13, tzinfo=UTC))


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress])
@pytest.mark.parametrize(
    ("name", "lat", "lon"),
    [
        ("grib1/GRIB_2017_10_16_07_31_47_PDT.grb", 31, -179.3),
        ("netcdf/reduced_testdata_weather.nc", 54.8, 13.5),
    ],
)
def test_packed_files_read_the_same(shared, tmp_path, netcdf4, pack, name, lat, lon):
    path = shared / "field-data" / name
    (tmp_path / "packed").write_bytes(pack(path.read_bytes()))
    where = np.array([[forecast_span(path)[0].timestamp()], [lat], [lon]])
    plain, packed = (open_weather([each]).sample(*where) for each in (path, tmp_path / "packed"))
    np.testing.assert_equal(packed, plain)
    assert plain["wave_height_m"] > 0
