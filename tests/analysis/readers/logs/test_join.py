from itertools import permutations

import numpy as np
import polars as pl
import pytest

from analysis.readers.logs.join import join_sources

START_MS = 1_678_752_000_000


def table(hours, **channels):
    hours = np.asarray(hours, float)
    time = pl.Series("time", START_MS + np.rint(hours * 3.6e6).astype(int)).cast(pl.Datetime("ms", "UTC"))
    columns = (
        pl.Series(name, np.broadcast_to(np.asarray(values, float), hours.shape))
        for name, values in channels.items()
    )
    return pl.DataFrame([time, *(column.fill_nan(None).cast(pl.Float32) for column in columns)])


def minutes(start_h, end_h):
    return np.arange(start_h * 60, end_h * 60) / 60


def at(joined, channel, *hours):
    by_hour = dict(zip(joined["time"].to_physical() - START_MS, joined[channel], strict=True))
    return pytest.approx([by_hour[round(hour * 3.6e6)] for hour in hours], abs=1e-3)


def test_overlapping_files_stack_the_same_in_any_order():
    pieces = [
        table(minutes(0, 2), stw_kn=12),
        table(minutes(1, 3), stw_kn=13),
        table(minutes(3, 4), stw_kn=11, rpm=70),
    ]
    first, *others = (join_sources(order) for order in permutations(pieces))
    assert first.height == 240
    assert all(first.equals(other) for other in others)


def test_noon_reports_give_a_logger_wind_and_draught_for_the_hours_they_cover():
    logger = table(minutes(0, 72), stw_kn=[np.nan, *[12] * 4319], shaft_power_kw=7000)
    noon = table([23, 47], period_h=24, stw_kn=10, true_wind_speed_ms=[5, 9], draught_aft_m=[12, 11.9])
    joined = join_sources([noon, logger])
    assert joined.height == logger.height
    assert at(joined, "true_wind_speed_ms", 1, 23, 24, 48) == [5, 5, 9, None]
    assert at(joined, "true_wind_speed_ms_coarse", 1, 48) == [True, False]
    assert at(joined, "draught_aft_m", 1, 24, 71) == [12, 11.9, 11.9]
    assert at(joined, "stw_kn", 0, 1) == [None, 12]
    assert "stw_kn_coarse" not in joined.columns


def test_noon_reports_stand_in_where_the_logger_is_absent():
    logger = table([*minutes(0, 30), *minutes(100, 120)], stw_kn=12)
    noon = table([24, 48, 72, 96, 120], period_h=24, stw_kn=10)
    reports = join_sources([logger, noon]).drop_nulls("period_h")
    assert reports.equals(noon.slice(2, 2).select(reports.columns))


def test_weather_is_interpolated_round_the_circle_and_not_across_a_gap():
    weather = table([0, 1, 2, 3, 20], wave_height_m=[1, 2, 2, 2, 5], wave_dir_deg=[350, 20, 20, 20, 20])
    joined = join_sources([weather, table(minutes(0, 21), stw_kn=12)])
    assert at(joined, "wave_height_m", 0.5, 10, 20) == [1.5, None, 5]
    assert at(joined, "wave_dir_deg", 0.25, 0.5) == [357.5, 5]


def test_weather_is_averaged_over_a_noon_report():
    weather = table(range(1, 31), wave_height_m=[1] * 12 + [3] * 18, wave_dir_deg=[340, 40] * 15)
    joined = join_sources([weather, table([24, 48], period_h=24, stw_kn=12)])
    assert (at(joined, "wave_height_m", 24, 48), at(joined, "wave_dir_deg", 24)) == ([2, None], [10])


def test_a_port_draught_holds_through_the_passage_but_not_the_next():
    hours = minutes(0, 200)
    logger = table(hours, sog_kn=np.where((hours > 100) & (hours < 130), 0, 12))
    assert at(join_sources([logger, table([-5], draught_aft_m=12)]), "draught_aft_m", 1, 99, 150) == [
        12,
        12,
        None,
    ]
    anchored = table([-5, 300], draught_aft_m=[12, 11.8])
    assert at(join_sources([logger, anchored]), "draught_aft_m", 150) == [12]


def test_a_slower_instrument_in_the_same_table_is_filled():
    slow = np.where(np.arange(60) % 10, np.nan, np.arange(60))
    assert at(join_sources([table(minutes(0, 1), stw_kn=12, depth_m=slow)]), "depth_m", 0.25) == [15]


def test_one_recording_for_each_instrument(shared, read):
    gyro, gps = (
        read(shared / f"field-data/nmea/NBP1406_{name}-2014-08-01").table for name in ("gyr1", "s330")
    )
    joined = join_sources([gyro, gps.drop("heading_deg")])
    assert joined.height == gps.height == 625
    assert (joined["heading_deg"] - gps["heading_deg"]).abs().median() < 0.5  # two independent compasses
