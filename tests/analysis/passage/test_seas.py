"""The sea that is judged, from a row of channels and from forecast files."""

import math
import tempfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from analysis.passage.seas import seas_of
from analysis.readers.forecasts.files import open_weather
from analysis.seakeeping.sea import Sea, Waves
from tests.analysis.passage.voyages import SHIP, eastwards, planned
from tests.analysis.readers.forecasts.made_files import as_json, open_meteo, sampled, written

SYSTEMS = ("wave", "wind_wave", "swell")
NAMES = [f"{system}_{kind}" for system in SYSTEMS for kind in ("height_m", "period_s", "dir_deg")]
DESCRIPTIONS = [name for name in NAMES if "height" not in name]
WIND = {"true_wind_speed_ms": 20.0, "true_wind_dir_deg": 1.0}  # from where no sea in these tests comes

_VALUES = {
    "m": st.integers(0, 150).map(lambda dm: dm / 10),
    "s": st.integers(3, 20),
    "deg": st.integers(2, 359),
}
rows = st.fixed_dictionaries({name: st.none() | _VALUES[name.rpartition("_")[2]] for name in NAMES})


def judged(**row):
    (sea,) = seas_of({name: np.array([(WIND | row).get(name)], float) for name in (*NAMES, *WIND)})
    return sea


def judged_from_files(row):
    """Each system comes in a file of its own, on its own places."""
    words = {"height_m": ("height", "m"), "period_s": ("period", "s"), "dir_deg": ("direction", "°")}
    with tempfile.TemporaryDirectory() as folder:
        for number, (system, name) in enumerate(
            zip(SYSTEMS, ("wave", "wind_wave", "swell_wave"), strict=True)
        ):
            series = {
                f"{name}_{word}": (unit, row[f"{system}_{kind}"]) for kind, (word, unit) in words.items()
            }
            place = open_meteo(11, 21 + number / 10, sea_surface_temperature=("°C", 20), **series)
            as_json(Path(folder, system), place)
        sample = sampled(open_weather([Path(folder)]))
    return sample, seas_of(sample)[0]


def least_m(row):
    parts_m = math.hypot(row["wind_wave_height_m"] or 0, row["swell_height_m"] or 0)
    return max(row["wave_height_m"] or 0, parts_m)


def has_no_height(row):
    """A wind sea alone says nothing of the swell, so the sea is unknown."""
    return row["wave_height_m"] is None and row["swell_height_m"] is None


@settings(max_examples=400)
@given(rows)
def test_the_judged_sea_is_never_less_than_a_part_of_it(row):
    assert judged(**row).height_m == (None if has_no_height(row) else approx(least_m(row)))


@settings(max_examples=150)
@given(rows)
def test_the_sampled_sea_is_never_less_than_a_part_from_another_file(row):
    sample, sea = judged_from_files(row)
    expected_m = math.nan if has_no_height(row) else least_m(row)
    assert sample["wave_height_m"][0] == approx(expected_m, nan_ok=True)
    assert sea.height_m == (None if has_no_height(row) else approx(expected_m))


@settings(max_examples=400)
@given(rows, st.sets(st.sampled_from(DESCRIPTIONS), min_size=1))
def test_dropping_a_period_or_direction_lowers_nothing_and_makes_nothing_up(row, dropped):
    less = row | dict.fromkeys(dropped)
    sea = judged(**less)
    assert sea.height_m == approx(judged(**row).height_m)
    undivided = ("wave", "wind_wave") if sea.swell is None else ("wind_wave",)
    for waves, systems in ((sea.wind_sea, undivided), (sea.swell, ("swell",))):
        if waves:
            assert waves.period_s in {None, *(less[f"{system}_period_s"] for system in systems)}
            assert waves.from_deg in {None, *(less[f"{system}_dir_deg"] for system in systems)}


@settings(max_examples=100)
@given(rows, st.sets(st.sampled_from(DESCRIPTIONS), min_size=1))
def test_dropping_a_period_or_direction_from_the_files_lowers_nothing(row, dropped):
    assert judged_from_files(row | dict.fromkeys(dropped))[1].height_m == approx(judged(**row).height_m)


def test_a_sea_with_no_direction_does_not_take_the_winds():
    assert judged(wave_height_m=4).wind_sea == Waves(4)


def test_a_swell_with_no_direction_does_not_take_the_wind_seas():
    row = dict.fromkeys(NAMES) | {"wind_wave_height_m": 4, "wind_wave_period_s": 8, "wind_wave_dir_deg": 90}
    _, sea = judged_from_files(row | {"swell_height_m": 2})
    assert (sea.wind_sea.from_deg, sea.swell) == (approx(90), Waves(2))


def test_the_rest_of_a_sea_does_not_take_the_direction_of_a_small_wind_sea():
    sea = judged(wave_height_m=5, wind_wave_height_m=1, wind_wave_dir_deg=180, swell_height_m=3)
    assert (sea.wind_sea, sea.swell) == (Waves(4), Waves(3))


def test_a_height_below_the_swell_lends_it_no_period():
    sea = judged(wave_height_m=1.5, wave_period_s=5, wave_dir_deg=90, swell_height_m=8)
    assert sea == Sea(None, Waves(8), *WIND.values())


@pytest.mark.parametrize(
    ("columns", "cells", "height_m", "told"),
    [
        ("Swell height (m),Swell period (s),Swell dir", "7,14,90", 7, "only a swell, up to 7.0 m"),
        ("Swell height (m),Wind (kn),Wind dir", "0.5,22,90", 0.5, "only a swell, up to 0.5 m"),
        ("Wave height (m),Wave period (s),Wave dir,Swell height (m)", "6,8,90,8", 10, "lower than the swell"),
    ],
)
def test_a_passage_in_swell_is_not_called_safe(tmp_path, columns, cells, height_m, told):
    lines = [f"Time (UTC),{columns}", *(f"2025-03-01 {hour}:00,{cells}" for hour in ("00", "23"))]
    passage = planned(SHIP, [written(tmp_path / "a.csv", "\n".join(lines))], eastwards(1))
    assert passage.verdict in ("caution", "danger")
    assert passage.steps[0].wave_height_m == approx(height_m)
    assert any(told in finding.message and finding.level == "warning" for finding in passage.findings)
