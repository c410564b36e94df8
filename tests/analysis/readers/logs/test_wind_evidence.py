"""Wind under bare headers, on simulated ships whose true and relative winds are known."""

from functools import cache

import numpy as np
import polars as pl
import pytest

from analysis.physics.angles import fold
from analysis.readers.logs.sources import read_log
from analysis.simulation.fleet import random_scenario
from analysis.simulation.voyages import simulate
from analysis.units import KNOT_MS

WINDS = ("rel_wind_speed_ms", "rel_wind_dir_deg", "true_wind_speed_ms", "true_wind_dir_deg")


@cache
def sailed(seed):
    scenario = random_scenario(seed, 5, 1800, channels=("sog_kn", "heading_deg", "wave_height_m", *WINDS))
    return pl.concat([voyage.log() for voyage in simulate(scenario)])


def bare(truth, frame, factor=1.0, headings=0):
    return truth.select(
        "time",
        "sog_kn",
        "heading_deg",
        "wave_height_m",
        ws=pl.col(f"{frame}_wind_speed_ms") / factor,
        wd=(pl.col(f"{frame}_wind_dir_deg") + headings * pl.col("heading_deg")) % 360,
    )


def right_winds(table, truth):
    """The wind channels that were read; each must be the true one."""
    found = set(table.columns) & set(WINDS)
    for name in found:
        assert np.nanmedian(fold((table[name] - truth[name]).to_numpy())) < 0.01, name
    return found


@pytest.mark.parametrize("factor", [1, KNOT_MS], ids=["m/s", "kn"])
@pytest.mark.parametrize("headings", [0, 1, -1], ids=["from the bow", "from north", "less the heading"])
def test_a_relative_wind_shows_its_unit_and_frame(read, factor, headings):
    for seed in range(3):
        log = read(bare(sailed(seed), "rel", factor, headings).write_csv())
        assert right_winds(log.table, sailed(seed)) == set(WINDS[:2])
        assert "ws is read as relative wind" in log.messages
        assert not log.warnings


@pytest.mark.parametrize("factor", [1, KNOT_MS], ids=["m/s", "kn"])
def test_a_true_wind_is_read_rightly_or_its_speed_is_withheld(read, factor):
    used = 0
    for seed in range(6):
        log = read(bare(sailed(seed), "true", factor).write_csv())
        found = right_winds(log.table, sailed(seed))
        assert "true_wind_dir_deg" in found
        assert ("true_wind_speed_ms" in found) != ("ambiguous_column" in log.warnings)
        used += "true_wind_speed_ms" in found
    assert used >= 2


@pytest.mark.parametrize("frame", ["rel", "true"])
def test_one_day_is_too_short_to_tell(read, frame):
    for seed in range(6):
        log = read(bare(sailed(seed).slice(60, 48), frame, KNOT_MS).write_csv())
        assert not log.channels & set(WINDS)
        assert "may be relative or true" in log.messages


def test_a_vane_that_shows_where_the_wind_goes_is_not_used(read):
    log = read(bare(sailed(0), "rel").with_columns((pl.col("wd") + 180) % 360).write_csv())
    assert not log.channels & set(WINDS)


def test_a_named_relative_wind_shows_its_unit(read):
    log = read(
        bare(sailed(0), "rel", KNOT_MS).rename({"ws": "Rel wind speed", "wd": "Rel wind dir"}).write_csv()
    )
    assert right_winds(log.table, sailed(0)) == set(WINDS[:2])


def test_a_short_leg_is_read_like_the_rest_of_her_files(tmp_path):
    logged, paths = bare(sailed(1), "rel", KNOT_MS, -1), [tmp_path / "short.csv", tmp_path / "long.csv"]
    logged.head(20).with_columns(wd=pl.Series([999, *logged["wd"][1:20]], strict=False)).write_csv(paths[0])
    logged.slice(20).write_csv(paths[1])
    table = read_log(paths[0], None, paths).table
    assert right_winds(table, sailed(1).head(20)) == set(WINDS[:2])
    assert table["rel_wind_dir_deg"][0] is None
