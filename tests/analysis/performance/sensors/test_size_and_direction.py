"""A finding gives the size and the direction of an error that is known by construction."""

from datetime import timedelta

import numpy as np
import pytest

from tests.analysis.performance.made_logs import (
    START,
    made_rows,
    made_ship,
    made_table,
    messages,
    review_of,
    wavering,
)


@pytest.mark.parametrize(
    ("scale", "turn_deg", "words"),
    [
        (1, 30, "points 30 deg to starboard"),
        (1, 330, "points 30 deg to port"),
        (1.4, 0.5, "reads 40 % high"),
        (0.7, 0.5, "reads 30 % low"),
    ],
)
def test_an_anemometer_that_is_turned_or_out_of_scale(scale, turn_deg, words):
    # At 12 kn into 10 m/s of wind, she should feel 16.17 m/s from dead ahead.
    weather = {"heading_deg": 90, "true_wind_speed_ms": 10, "true_wind_dir_deg": 90}
    felt = {"rel_wind_speed_ms": wavering(16.17 * scale), "rel_wind_dir_deg": wavering(turn_deg)}
    review = review_of(made_ship(), made_table(interval_s=900, **weather, **felt))
    assert words in messages(review) + messages(review.voyages[0])


@pytest.mark.parametrize(
    ("scale", "reads", "seems"), [(1.1, "10 % high", "3 % slower"), (0.88, "12 % low", "4 % faster")]
)
def test_a_shaft_meter_that_reads_high_makes_her_seem_slower(scale, reads, seems):
    # Speed goes with the cube root of power: 1.1^(-1/3) = 0.969, and 0.88^(-1/3) = 1.044.
    power_kw = wavering(4 * (12 / 0.95) ** 3)
    channels = {"shaft_power_kw": scale * power_kw, "fuel_kg_h": 0.170 * power_kw}
    tables = [made_table(start=START + timedelta(10 * number), **channels) for number in range(3)]
    said = messages(review_of(made_ship(), *tables))
    assert f"reads {reads} against fuel" in said
    assert f"seems {seems} than she is" in said


def test_a_jump_of_one_degree_east_at_60_north_is_30_miles():
    rows = np.arange(360)
    lat = 60 + (rows - 100) / 300  # 12 kn due north, at a row a minute
    table = made_table(interval_s=60, lat=lat, lon=np.where(rows == 100, 6, 5))
    assert "by up to 30 nm" in messages(made_rows(made_ship(), table))
