"""Whatever is in a file: a clear refusal or possible values, and the same answer however it is arranged."""

import json
import tempfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from analysis.errors import InputError
from analysis.readers.routes.files import read_route
from analysis.readers.routes.legs import RouteLine
from tests.analysis.readers.forecasts.made_files import HEIGHT, WIND_U, as_json, at, grib, open_meteo, written
from tests.analysis.readers.forecasts.test_bulletin import TRACK
from tests.analysis.readers.forecasts.test_open_meteo import CSV
from tests.analysis.readers.routes.test_routes import RTZ
from tests.analysis.readers.routes.test_xml_formats import SAMPLES

FORECASTS = {
    "grib1": grib((2, 100), [1, 2, np.nan], centre=7),
    "grib2": grib(HEIGHT, [1, 2, np.nan]) + grib(WIND_U, [4, 5, 6]),
    "json": json.dumps(open_meteo(11, 21, wave_height=("m", [1, 2, 3]))).encode(),
    "csv": CSV.encode(),
    "bulletin": TRACK.encode(),
}
ROUTES = {"rtz": RTZ.encode(), "csv": b"name,lat,lon,leg\nA,34 30 N,139 45 E,\nB,-20.25,-170.5,GC\n"}
ROUTES |= {name: text.encode() for name, text in SAMPLES.items()}
edits = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.integers(0, 3),
        st.binary(max_size=2) | st.sampled_from([b"9e99", b"nan", b",", b"\n", b'"']),
    ),
    min_size=1,
    max_size=3,
)


def damaged(data, changes):
    for share, removed, added in changes:
        start = int(share * len(data))
        data = data[:start] + added + data[start + (len(added) if data.startswith(b"GRIB") else removed) :]
    return data


@pytest.mark.parametrize("name", FORECASTS)
@given(changes=edits)
def test_a_damaged_forecast(name, changes):
    with tempfile.TemporaryDirectory() as folder, suppress(InputError):
        weather = at(written(Path(folder, "file"), damaged(FORECASTS[name], changes)))
        assert 0 <= weather.get("wave_height_m", 0) <= 30
        assert 0 <= weather.get("true_wind_speed_ms", 0) <= 120


@pytest.mark.parametrize("name", ROUTES)
@given(changes=edits)
def test_a_damaged_route(name, changes):
    with tempfile.TemporaryDirectory() as folder, suppress(InputError):
        line = RouteLine.from_route(read_route(written(Path(folder, "file"), damaged(ROUTES[name], changes))))
        assert np.isfinite(line.at(np.linspace(0, line.length_nm, 9))).all()


@given(
    st.permutations(range(4)),
    st.integers(1, 3),
    st.booleans(),
    st.floats(10, 12),
    st.floats(20, 22),
    st.floats(0, 18),
)
def test_the_order_split_and_scanning_of_a_grib_do_not_matter(order, split, north_first, lat, lon, hour):
    plane, step = np.array([[1, 2, 3], [2, 3, 4], [3, 4, 5]]), -1 if north_first else 1
    messages = [grib(HEIGHT, (plane + n)[::step], hour=6 * n, lats=(10, 11, 12)[::step]) for n in order]
    with tempfile.TemporaryDirectory() as folder:
        files = [written(Path(folder, "a"), *messages[:split]), written(Path(folder, "b"), *messages[split:])]
        assert at(files, lat, lon, hour) == approx({"wave_height_m": lat + lon - 29 + hour / 6})


@given(
    st.sampled_from([("m/s", 1), ("km/h", 3.6), ("kn", 3600 / 1852), ("mp/h", 2.236936)]),
    st.integers(-48, 56),
    st.permutations(range(3)),
)
def test_the_unit_zone_and_order_of_open_meteo_do_not_matter(unit, quarters, hours):
    speeds = [unit[1] * (10 + hour) for hour in hours]
    with tempfile.TemporaryDirectory() as folder:
        path = as_json(
            Path(folder, "a"), open_meteo(11, 21, hours, 900 * quarters, wind_speed_10m=(unit[0], speeds))
        )
        assert at(path, hour=1.5) == approx({"true_wind_speed_ms": 11.5})
