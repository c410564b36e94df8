import gzip
import sys
import zipfile

import numpy as np
import pytest
from pytest import approx

from analysis.errors import InputError
from analysis.readers.forecasts.formats import netcdf_trial
from tests.analysis.readers.forecasts.made_files import START, at

AXES = {
    "valid_time": ([START.timestamp(), START.timestamp() + 21600], "seconds since 1970-01-01"),
    "latitude": ([12, 11, 10], "degrees_north"),
    "longitude": ([20, 21, 22], "degrees_east"),
}


@pytest.fixture
def file(tmp_path, netcdf4):
    def write(axes=AXES, name="weather.nc", kind="NETCDF4", **variables):
        """Each variable is its values and its attributes, over all the axes."""
        with netcdf4.Dataset(tmp_path / name, "w", format=kind) as dataset:
            for axis, (values, unit) in axes.items():
                dataset.createDimension(axis, len(values))
                dataset.createVariable(axis, "f8", axis).units = unit
                dataset[axis][:] = values
            for key, (values, attributes) in variables.items():
                packed = "scale_factor" in attributes
                variable = dataset.createVariable(
                    key, "i2" if packed else "f4", tuple(axes), fill_value=-32767
                )
                variable.setncatts(attributes)
                values = np.broadcast_to(np.array(values, float), variable.shape)
                variable[:] = np.ma.array(np.nan_to_num(values), mask=np.isnan(values))
        return tmp_path / name

    return write


def test_era5_as_a_zip_of_two_files(file, tmp_path):
    waves = file(
        swh=([[3], [2], [1]], {"units": "m"}), mwp=(10, {"units": "s"}), mwd=(45, {"units": "Degree true"})
    )
    air = file(
        name="air.nc",
        u10=(-6, {"units": "m s**-1"}),
        v10=(0, {"units": "m s**-1"}),
        sst=(300.15, {"units": "K"}),
    )
    with zipfile.ZipFile(tmp_path / "era5.zip", "w") as archive:
        for path in (waves, air):
            archive.write(path, path.name)
    assert at(tmp_path / "era5.zip", lat=11.5, hour=3) == approx(
        {
            "wave_height_m": 2.5,
            "wave_period_s": 9,
            "wave_dir_deg": 45,
            "true_wind_speed_ms": 6,
            "true_wind_dir_deg": 90,
            "sea_temp_c": 27,
        },
        abs=1e-4,
    )


def test_older_era5_packed_with_two_releases(file):
    hours = (START.timestamp() + 2208988800) / 3600
    axes = {"time": ([hours, hours + 6], "hours since 1900-01-01 00:00:00.0"), "expver": ([1, 5], "")} | dict(
        list(AXES.items())[1:]
    )
    heights = np.array([[2, np.nan], [np.nan, 4]])[:, :, None, None]
    path = file(
        axes,
        kind="NETCDF3_64BIT_OFFSET",
        swh=(heights, {"units": "m", "scale_factor": 0.001, "add_offset": 3.0}),
    )
    assert at(path, hour=3) == approx({"wave_height_m": 3})


def test_cf_names_other_units_and_other_order(file):
    axes = {
        "lon": ([339, 340, 341], "degrees_east"),
        "depth": ([30, 0.5], "m"),
        "lat": ([10, 12], "degrees_north"),
        "t": ([0], "days since 2025-03-01"),
    }
    path = file(
        axes,
        a=(
            np.array([1, 2, 3])[:, None, None, None] / 0.3048,
            {"standard_name": "sea_surface_wave_significant_height", "units": "ft"},
        ),
        b=(90, {"standard_name": "sea_surface_wave_to_direction", "units": "degree"}),
        c=(
            np.array([0, 100])[:, None, None],
            {"standard_name": "eastward_sea_water_velocity", "units": "cm/s"},
        ),
        d=(0, {"standard_name": "northward_sea_water_velocity", "units": "cm s-1"}),
    )
    assert at(path, lon=-19.5) == approx(
        {"wave_height_m": 2.5, "wave_dir_deg": 270, "current_speed_kn": 3600 / 1852, "current_dir_deg": 90}
    )


def test_the_total_current_is_preferred_to_its_parts(file):
    def east(value):
        return value, {"standard_name": "eastward_sea_water_velocity", "units": "m s-1"}

    path = file(utide=east(0.1), uo=east(0.2), utotal=east(1852 / 3600), vtotal=(0, {"units": "m/s"}))
    assert at(path)["current_speed_kn"] == approx(1)


@pytest.mark.parametrize(("old_m", "new_m"), [(1, 9), (9, 1)])
def test_the_later_reference_time_stands(file, netcdf4, old_m, new_m):
    files = [
        file(name=name, swh=(height_m, {"units": "m"})) for name, height_m in (("a", old_m), ("b", new_m))
    ]
    for path, hour in zip(files, (-12, -6), strict=True):
        with netcdf4.Dataset(path, "a") as dataset:
            issue = dataset.createVariable("time", "f8")
            issue.setncatts({"standard_name": "forecast_reference_time", "units": "hours since 2025-03-01"})
            issue[...] = hour
    assert at(files) == at(files[::-1]) == {"wave_height_m": new_m}


def test_of_two_runs_in_one_file_the_later_stands(file, netcdf4):
    axes = {"forecast_reference_time": ([-12, -6], "hours since 2025-03-01"), "step": ([6, 12], "hours")}
    heights = np.array([1, 9])[:, None, None, None]
    path = file(axes | dict(list(AXES.items())[1:]), swh=(heights, {"units": "m"}))
    with netcdf4.Dataset(path, "a") as dataset:
        dataset.createVariable("valid_time", "f8", tuple(axes)).units = "hours since 2025-03-01"
        dataset["valid_time"][:] = [[-6, 0], [0, 6]]
    assert at(path) == {"wave_height_m": 9}


def test_undated_files_combine_by_time_and_by_variable(file):
    later = AXES | {"valid_time": ([12, 18], "hours since 2025-03-01")}
    files = [
        file(axes, f"{name}{value}", **{name: (value, {"units": "m/s"})})
        for axes, values in ((AXES, (3, 4)), (later, (9, 12)))
        for name, value in zip(("u10", "v10"), values, strict=True)
    ]
    assert at(files, hour=9)["true_wind_speed_ms"] == approx(10)


@pytest.mark.parametrize(
    ("name", "attributes", "added"),
    [
        ("tp", {"units": "m", "standard_name": "unknown"}, {}),
        ("tp", {"units": "kg m**-2"}, {}),
        ("tp", {"long_name": "Total precipitation"}, {}),
        ("tp", {"units": "s", "standard_name": "sea_surface_wave_peak_period"}, {"wave_period_s": 1.544}),
        ("vo", {"units": "s**-1"}, {}),
        ("t02", {"units": "K"}, {}),
        ("sst", {"units": "kg m-2"}, {}),
        ("mwd", {"units": "m"}, {}),
        ("tos", {"units": "degC", "standard_name": "air_temperature"}, {}),
        ("VHM0", {"units": "m", "standard_name": "surface_snow_thickness"}, {}),
        ("VHM0", {"units": "m", "standard_name": "sea_surface_height_above_geoid"}, {}),
        ("VHM0", {"units": "W m-2"}, {}),
        (
            "swh",
            {"units": "m", "standard_name": "sea_surface_swell_wave_significant_height"},
            {"swell_height_m": 2},
        ),
        ("t01", {"units": "s", "standard_name": "sea_surface_wind_wave_mean_period"}, {"wave_period_s": 2}),
    ],
)
def test_a_short_name_counts_only_if_its_unit_and_other_names_agree(file, name, attributes, added):
    path = file(**{name: (2, attributes)}, hs=(4, {"units": "m"}))
    assert at(path) == approx({"wave_height_m": 4, **added})


def test_an_unknown_unit_is_refused(file):
    with pytest.raises(InputError, match="variable VHM0: has the unit fathom"):
        at(file(VHM0=(1, {"units": "fathom"})))


@pytest.mark.parametrize("kind", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_a_cut_file_is_not_a_calm(file, kind):
    path = file(AXES | {"longitude": (range(200), "degrees_east")}, kind=kind, VHM0=(5, {"units": "m"}))
    path.write_bytes(path.read_bytes()[:-2000])
    with pytest.raises(InputError, match="Download it again"):
        at(path, hour=6)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_damage_that_would_keep_hdf5_in_a_loop_is_refused(file, monkeypatch, pack):
    monkeypatch.setattr(netcdf_trial, "MOST_OPENING_S", 0.5)
    path = file(VHM0=(5, {"units": "m"}))
    data = bytearray(path.read_bytes())
    first_object = data.index(b"GCOL") + 16
    data[first_object : first_object + 16] = bytes(16)  # of no size, so the next one is itself
    path.write_bytes(pack(data))
    with pytest.raises(InputError, match="Download it again"):
        at(path)


def test_a_huge_grid_is_refused_unread(file):
    path = file(
        AXES | {"latitude": (np.linspace(-80, 80, 8000), ""), "longitude": (np.linspace(0, 359, 8000), "")}
    )
    with sys.modules["netCDF4"].Dataset(path, "a") as dataset:
        dataset.createVariable("swh", "f4", tuple(AXES), chunksizes=(1, 10, 10)).units = "m"
    with pytest.raises(InputError, match="64,000,000 points"):
        at(path)


def test_the_extra_is_named_when_it_is_absent(file, monkeypatch):
    path = file(VHM0=(1, {"units": "m"}))
    monkeypatch.setitem(sys.modules, "netCDF4", None)
    with pytest.raises(InputError, match=r"wakeline\[netcdf\]"):
        at(path)
