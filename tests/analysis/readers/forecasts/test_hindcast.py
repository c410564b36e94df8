from datetime import timedelta

import numpy as np
import polars as pl
import pytest
from pytest import approx

from analysis.readers.forecasts.hindcast import forecast_span, join_hindcast
from tests.analysis.readers.forecasts.made_files import HEIGHT, START, WIND_U, WIND_V, grib, written


@pytest.fixture
def hindcast(tmp_path):
    """Waves of 1 m at 20 E, rising a metre a degree and a metre in 6 h; a swell; a west wind."""
    fields = [(HEIGHT, [1, 2, 3], 0), (HEIGHT, [2, 3, 4], 6)]
    fields += [
        (code, value, hour)
        for code, value in ((WIND_U, 10), (WIND_V, 0), ((10, 0, 8), 0.5))
        for hour in (0, 6)
    ]
    return written(tmp_path / "past.grb", *(grib(code, values, hour=hour) for code, values, hour in fields))


def voyage(hours=8, start=START, **channels):
    elapsed_h = np.arange(hours * 360) / 360
    times = pl.Series("time", [start + timedelta(hours=each) for each in elapsed_h], pl.Datetime("ms", "UTC"))
    columns = {
        name: pl.Series(np.resize(values, len(times)), dtype=pl.Float32, nan_to_null=True)
        for name, values in channels.items()
    }
    return pl.DataFrame({"time": times, "lat": 11.0, "lon": 20 + elapsed_h / 5, **columns}), elapsed_h


def test_weather_is_joined_by_time_and_position_and_is_null_beyond(hindcast):
    table, elapsed_h = voyage()
    joined, findings = join_hindcast(table, [hindcast])
    inside = elapsed_h <= 6
    assert joined["wave_height_m"].to_numpy()[inside] == approx(
        (1 + elapsed_h / 5 + elapsed_h / 6)[inside], abs=1e-4
    )
    assert joined["wave_height_m"].null_count() == (~inside).sum()
    assert joined["true_wind_dir_deg"].drop_nulls().to_numpy() == approx(270)
    assert joined["wave_height_m"].dtype == pl.Float32
    assert "sea_temp_c" not in joined.columns
    assert [finding.message for finding in findings] == [
        "From the forecast files: waves for 75%, wind for 75% of the rows."
    ]


def test_a_swell_alone_is_not_joined_as_the_whole_sea(tmp_path):
    swell = written(tmp_path / "swell.grb", *(grib((10, 0, 8), 2, hour=hour) for hour in (0, 12)))
    joined, _ = join_hindcast(voyage()[0], [swell])
    assert (joined["swell_height_m"][0], "wave_height_m" in joined.columns) == (2, False)


def test_logged_values_stand_and_no_other_sea_is_put_beside_them(hindcast):
    joined, _ = join_hindcast(voyage(2, wave_height_m=[7, np.nan])[0], [hindcast])
    assert joined["wave_height_m"][:2].to_list() == approx([7, 1], abs=0.01)
    assert joined["swell_height_m"][:2].to_list() == [None, 0.5]


def test_rows_without_a_position_are_filled_only_in_a_short_gap(hindcast):
    table, elapsed_h = voyage(6)
    lost = ((elapsed_h > 1) & (elapsed_h < 1.5)) | ((elapsed_h > 3) & (elapsed_h < 5))
    joined, _ = join_hindcast(table.with_columns(table["lat"].set(pl.Series(lost), None)), [hindcast])
    assert joined["wave_height_m"].is_null().to_list() == (lost & (elapsed_h > 2)).tolist()


def test_silence_where_nothing_overlaps(hindcast):
    table, _ = voyage(1, START + timedelta(days=9))
    for each in (table, table.drop("lat"), table.clear()):
        joined, findings = join_hindcast(each, [hindcast])
        assert joined.equals(each)
        assert findings == []
    assert forecast_span(hindcast) == (START, START + timedelta(hours=6))


def test_a_bad_file_is_reported_and_the_rest_used(hindcast, tmp_path):
    joined, findings = join_hindcast(
        voyage(1)[0], [written(tmp_path / "cut.grb", grib(HEIGHT)[:90]), hindcast]
    )
    assert joined["wave_height_m"].null_count() == 0
    assert [finding.kind for finding in findings] == ["hindcast_unread", "hindcast"]
