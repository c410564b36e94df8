from datetime import timedelta

import numpy as np
import polars as pl
import pytest
from pytest import approx

from analysis.errors import InputError
from analysis.passage.replay import replay_rows
from analysis.seakeeping.sea import Sea, Waves
from tests.analysis.passage.voyages import SHIP, model
from tests.analysis.readers.forecasts.made_files import START


def log(slower_kn=0.0, fewer_rpm=0.0):
    """A day of rising head seas, sailed as predicted but for a planted difference."""
    height_m = np.repeat(np.linspace(0.2, 3, 24), 6)
    truth = model().sweep(
        [Sea(Waves(each, 8, 45), None, 3 * each, 45) for each in height_m], np.full(144, 45), 12
    )
    channels = {
        "stw_kn": 12 - truth.speed_loss_kn - slower_kn, "rpm": truth.rpm - fewer_rpm, "heading_deg": 45,
        "shaft_power_kw": 2.725 * 12**3.16, "draught_mean_m": 18.2, "wave_height_m": height_m,
        "wave_period_s": 8, "wave_dir_deg": 45, "true_wind_speed_ms": 3 * height_m, "true_wind_dir_deg": 45,
    }  # fmt: skip
    time = pl.Series(
        [START + timedelta(minutes=10 * row) for row in range(144)], dtype=pl.Datetime("ms", "UTC")
    )
    return pl.DataFrame({"time": time, **channels}).with_columns(pl.exclude("time").cast(pl.Float32))


def test_a_planted_difference_comes_back():
    replay = replay_rows(SHIP, log(slower_kn=0.5, fewer_rpm=2))
    assert (replay.condition, len(replay.hours)) == ("laden", 24)
    assert (replay.speed_loss_difference_kn, replay.rpm_drop_difference) == approx((-0.5, -2), abs=0.02)
    assert replay.hours[-1].predicted_speed_loss_kn > 1 > 0.2 > replay.hours[0].predicted_speed_loss_kn
    assert "calm_difference" in [finding.kind for finding in replay.findings]


def test_hours_of_manoeuvring_are_left_out():
    table = log().with_columns(heading_deg=pl.when(pl.int_range(144) < 9).then(200).otherwise("heading_deg"))
    assert START + timedelta(hours=1) not in [hour.time for hour in replay_rows(SHIP, table).hours]


@pytest.mark.parametrize("dropped", [("heading_deg",), ("wave_height_m", "true_wind_speed_ms"), ("stw_kn",)])
def test_a_log_that_lacks_what_is_needed(dropped):
    with pytest.raises(InputError, match="no steady hour"):
        replay_rows(SHIP, log().drop(dropped))
