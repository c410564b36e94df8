import datetime

import numpy as np
import polars as pl
import pytest

from analysis.errors import InputError
from analysis.performance.miso.decompose import decompose
from analysis.ship.reference_curve import ReferenceCurve
from analysis.simulation.fleet import random_scenario
from analysis.simulation.signals import wander
from analysis.simulation.voyages import simulate

EXPECTED_KN = 14.0
HULL_PCT = -4.0
GAINS = {"current": 0.9, "waves": -0.8, "wind": -0.03}
DELAYS_S = {"current": 7, "waves": 40, "wind": 0}


def planted(rows=60_000, seed=1, gains=GAINS):
    """A linear ship in head wind and seas, made at 1 s so that a delay need not be a whole sample."""
    random, seconds = np.random.default_rng(seed), rows * 10 + 100

    def weather():
        return 0.8 * wander(random, seconds, 20_000) + 0.6 * wander(random, seconds, 150)

    common = weather()
    inputs = {
        "current": 2.5 * (weather() - common),
        "waves": np.maximum(6 + weather() + common, 0),
        "wind": 150 + 25 * (weather() + common),
    }
    now = np.arange(rows) * 10 + 100
    losses = {name: gains[name] * values[now - DELAYS_S[name]] for name, values in inputs.items()}
    ground_kn = EXPECTED_KN * (1 + (HULL_PCT + sum(losses.values()) + random.normal(0, 0.3, rows)) / 100)
    water_kn = ground_kn - EXPECTED_KN * inputs["current"][now] / 100
    own_wind_ms = np.convolve(np.pad(water_kn, 90, "edge"), np.ones(181) / 181, "valid") * 1852 / 3600
    start = datetime.datetime(2024, 1, 1, tzinfo=datetime.UTC).timestamp()
    table = pl.DataFrame(
        {
            "speed_kn": water_kn,
            "sog_kn": ground_kn,
            "wave_height_m": np.sqrt(inputs["waves"][now]),
            "rel_wind_speed_ms": np.sqrt(inputs["wind"][now] + own_wind_ms**2),
        }
    ).with_columns(
        power_kw=9000.0,
        expected_speed_kn=EXPECTED_KN,
        wave_dir_deg=90.0,
        heading_deg=90.0,
        rel_wind_dir_deg=0.0,
    )
    time = (1000 * (int(start) + 10 * pl.int_range(rows))).cast(pl.Datetime("ms", "UTC"))
    return table.cast(pl.Float32).with_columns(time=time, usable=True), losses


@pytest.fixture(scope="module")
def voyage():
    return planted()[0]


def by_name(result):
    return {each.name: each for each in result.inputs}


def unidentified(result):
    return " ".join(each.message for each in result.findings if each.kind == "miso_unidentified")


@pytest.mark.parametrize("seed", range(4))
def test_planted_gains_and_delays_come_back_from_correlated_inputs(seed):
    table, losses = planted(seed=seed)
    result = decompose(table)
    waves, wind = (result.correlation_names.index(name) for name in ("waves", "wind"))
    assert result.correlation[waves, wind] > 0.25
    for name, found in by_name(result).items():
        assert found.gain == pytest.approx(GAINS[name], rel=0.05)
        assert np.nanmedian(found.gain_by_frequency[:20]) == pytest.approx(abs(GAINS[name]), rel=0.05)
        assert found.delay_s == pytest.approx(DELAYS_S[name], abs=5)
    for name in ("waves", "wind"):
        history_pct = 100 * result.histories[f"{name}_kn"].to_numpy() / EXPECTED_KN
        assert np.std(history_pct - losses[name]) < 0.2 * np.std(losses[name])
        assert by_name(result)[name].loss_pct == pytest.approx(losses[name].mean(), rel=0.05)
    assert result.performance_value_pct == pytest.approx(HULL_PCT, abs=0.3)


def test_parts_add_up_to_the_loss_over_ground(voyage):
    result = decompose(voyage)
    parts = result.histories.select(pl.sum_horizontal("current_kn", "waves_kn", "wind_kn", "rest_kn"))
    assert parts.to_series().to_numpy() == pytest.approx(voyage["sog_kn"].to_numpy() - EXPECTED_KN, abs=1e-5)
    assert result.histories["total_kn"].to_numpy() == pytest.approx(parts.to_series().to_numpy())
    shares = sum(each.loss_pct for each in result.inputs)
    assert shares + result.performance_value_pct == pytest.approx(result.total_pct)


def test_inputs_are_ordered_by_coherence_and_the_first_is_not_conditioned(voyage):
    result = decompose(voyage)
    first, *_, last = result.inputs
    assert first.name == "current"  # it was planted with three times the effect of the others
    assert first.mean_coherence > last.mean_coherence
    assert first.partial_coherence == pytest.approx(first.coherence)
    assert result.multiple_coherence[:10].min() > 0.95


def test_coherence_agrees_with_scipy(voyage):
    from scipy.signal import coherence

    sog, stw = (voyage[name].to_numpy().astype(float) for name in ("sog_kn", "speed_kn"))
    frequencies, expected = coherence(sog - stw, sog, fs=0.1, nperseg=1024)
    result = decompose(voyage)
    assert by_name(result)["current"].coherence[:8] == pytest.approx(
        np.interp(result.frequencies_hz[:8], frequencies, expected), abs=0.03
    )


def test_an_input_without_effect_gets_no_share():
    result = decompose(planted(gains=GAINS | {"waves": 0})[0])
    waves = by_name(result)["waves"]
    assert (waves.gain, waves.loss_pct, waves.delay_s) == (None, None, None)
    assert result.histories["waves_kn"].is_null().all()
    assert "Waves could not be told" in unidentified(result)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda table: table.with_columns(wave_height_m=2.5),
        lambda table: table.with_columns(wave_height_m=pl.lit(None, pl.Float32)),
        lambda table: table.drop("wave_height_m", "rel_wind_speed_ms"),
    ],
)
def test_without_usable_waves_the_interval_widens_to_hold_the_truth(voyage, spoil):
    result = decompose(spoil(voyage))
    assert "Waves" in unidentified(result)
    assert 1 < abs(result.performance_value_pct - HULL_PCT) < result.uncertainty_pct


def test_wind_that_varies_only_within_blocks_is_identified_there(voyage):
    table = voyage.head(5400).drop("sog_kn", "wave_height_m")
    random = np.random.default_rng(0)
    load = 100 + 30 * wander(random, 5400, 30)
    drift_pct = 3 * np.sin(np.arange(5400) / 500)  # swamps the wind in the hourly means
    table = table.with_columns(
        speed_kn=EXPECTED_KN * (1 + (drift_pct - 0.03 * load) / 100), rel_wind_speed_ms=np.sqrt(load + 50)
    )
    assert by_name(decompose(table))["wind"].gain == pytest.approx(-0.03, rel=0.15)


def test_an_input_that_repeats_another_is_not_counted_twice(voyage):
    result = decompose(voyage.with_columns(wave_height_m=pl.col("rel_wind_speed_ms") / 6))
    assert sum(by_name(result)[name].loss_pct is None for name in ("waves", "wind")) >= 1


def test_gaps_are_not_bridged_but_dropped_samples_are_filled(voyage):
    table, row = voyage.head(10_240), pl.int_range(pl.len())
    assert decompose(table).blocks == 19
    assert decompose(table.filter(row % 50 != 7)).blocks == 19
    assert decompose(table.filter(~row.is_between(5120, 5122))).blocks == 9 + 8
    barred = decompose(table.with_columns(usable=row != 5120))
    assert barred.blocks == 9 + 8
    assert barred.histories["rest_kn"].is_null().arg_true().to_list() == [5120]


def test_row_order_and_wild_values_change_nothing(voyage):
    spiked = pl.when(pl.int_range(pl.len()) % 999 == 5).then(500.0).otherwise("rel_wind_speed_ms")
    table = voyage.with_columns(rel_wind_speed_ms=spiked)
    result, backwards = decompose(table), decompose(table.reverse())
    assert result.performance_value_pct == pytest.approx(decompose(voyage).performance_value_pct, abs=0.02)
    assert backwards.histories.reverse().equals(result.histories)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda table: table.gather_every(30), "one every 300 s"),
        (lambda table: table.head(4000), "this voyage has 6"),
        (lambda table: table.with_columns(usable=pl.int_range(pl.len()) % 900 > 0), "this voyage has 0"),
        (lambda table: table.with_columns(expected_speed_kn=pl.lit(None, pl.Float32)), "no rows"),
        (lambda table: table.drop("sog_kn", "wave_height_m", "rel_wind_speed_ms"), "has none"),
        (lambda table: table.head(0), "no rows"),
    ],
)
def test_unsuitable_data_is_refused(voyage, spoil, cause):
    with pytest.raises(InputError, match=cause):
        decompose(spoil(voyage))


def miso_table(log, condition):
    return log.with_columns(
        usable=pl.col("depth_m") > 100,
        speed_kn="stw_kn",
        power_kw="shaft_power_kw",
        expected_speed_kn=ReferenceCurve.from_condition(condition).speed_kn(log["shaft_power_kw"].to_numpy()),
    )


def test_hull_value_on_simulated_voyages_logged_each_minute():
    errors, raw_errors = [], []
    for seed in range(6):
        voyage = next(simulate(random_scenario(seed)))
        result = decompose(miso_table(voyage.log(), voyage.sailing.condition))
        truth = voyage.truth()["performance_value_pct"][0]
        errors.append(result.performance_value_pct - truth)
        raw_errors.append(result.total_pct - by_name(result)["current"].loss_pct - truth)
        assert any(each.kind == "miso_coarse" for each in result.findings)
    assert np.linalg.norm(errors) < 0.5 * np.linalg.norm(raw_errors)
