from dataclasses import replace
from typing import get_args

import numpy as np
import polars as pl
import pytest

from analysis.channels import CHANNELS
from analysis.errors import InputError
from analysis.physics.irregular_seas import OMEGA, mean_resistance
from analysis.physics.spectra import pierson_moskowitz
from analysis.physics.waves import snnm
from analysis.ship.particulars import Particulars
from analysis.ship.reference_curve import ReferenceCurve
from analysis.simulation import sailing
from analysis.simulation.fleet import random_scenario
from analysis.simulation.propulsion import Propulsion
from analysis.simulation.scenario import Fault, FoulingGrowth, Maintenance, WaveFamily
from analysis.simulation.signals import lagged, smooth_wander, wander
from analysis.simulation.voyages import simulate
from analysis.simulation.wave_force import WaveForce, WetHull


def short(seed=0, **changes):
    return random_scenario(seed, **{"voyages": 2, "interval_s": 120, "passage_days": 4} | changes)


def calm(scenario):
    trade = replace(scenario.trade, wind_ms=0.01, swell_m=0.01, storms_per_month=0, current_kn=0.01)
    return replace(scenario, trade=trade, maintenance=())


def logs(scenario):
    return pl.concat(voyage.log() for voyage in simulate(scenario))


def test_lag_is_the_step_response_of_a_first_order_system():
    response = lagged(np.append(0.0, np.ones(500)), 20)
    assert response == pytest.approx(1 - np.exp(-np.arange(501) / 20), abs=1e-8)


@pytest.mark.parametrize("noise", [wander, smooth_wander])
def test_wander_has_unit_variance(noise):
    assert noise(np.random.default_rng(0), 200_000, 20).std() == pytest.approx(1, abs=0.04)


@pytest.mark.parametrize("seed", range(6))
def test_in_calm_water_the_log_shows_the_true_performance_value(seed, monkeypatch):
    monkeypatch.setattr(sailing, "climate_c", lambda lat, day: np.full_like(lat, 15.0))
    for voyage in simulate(calm(short(seed, fouling=FoulingGrowth(30, 0, 2, 0)))):
        log, condition = voyage.log().filter(pl.col("depth_m") > 300), voyage.sailing.condition
        expected_kn = ReferenceCurve.from_condition(condition).speed_kn(log["shaft_power_kw"].to_numpy())
        truth = voyage.truth()["performance_value_pct"][0]
        assert -10 < truth < -5  # friction is about 3/4 of resistance, and power goes with speed cubed
        assert 100 * np.median(log["stw_kn"] / expected_kn - 1) == pytest.approx(truth, abs=0.45)


def test_a_clean_hull_lies_on_the_curve_in_ship_toml():
    scenario = short()
    for condition in scenario.ship.conditions:
        ship, speeds_ms = (
            Propulsion(scenario, condition.draught_m),
            np.array(condition.speed_kn) * 1852 / 3600,
        )
        rpm_ratio = ship.rpm_ratio_at_power(np.array(condition.power_kw), speeds_ms, 1)
        assert ship.thrust_n(rpm_ratio, speeds_ms) == pytest.approx(ship.calm_n(speeds_ms, 0), rel=1e-3)
        assert ship.performance_value_pct(condition.power_kw[3], 0, 1) == pytest.approx(0, abs=0.01)


def test_efficiency_falls_with_load():
    ship, rpm_ratio = Propulsion(short(), 14), np.array([0.8, 0.9])
    light, heavy = ship.thrust_n(rpm_ratio, 6.0) * 6 / ship.power_kw(rpm_ratio, 6.0, 1) / 1000
    assert 0.5 < heavy < light < 0.8


def test_the_engine_keeps_to_its_torque_limit():
    scenario = short(fouling=FoulingGrowth(90, 0, 8, 0))
    scenario = replace(scenario, trade=replace(scenario.trade, speed_kn=16))
    engine, true = scenario.ship.engine, next(simulate(scenario)).exact()
    load = true["shaft_power_kw"] / (engine.mcr_kw * (true["rpm"] / engine.mcr_rpm / 0.967) ** 2)
    assert load.median() == pytest.approx(1, abs=0.01)
    assert (true["torque_knm"] * true["rpm"] * np.pi / 30).to_numpy() == pytest.approx(true["shaft_power_kw"])


@pytest.mark.parametrize("family", get_args(WaveFamily))
def test_head_seas_are_of_the_size_that_snnm_gives(family):
    periods_s, angles = np.array([6.0, 8, 10]), np.arange(0.0, 181, 15)
    for seed in range(6):
        scenario = random_scenario(seed)
        draught_m, speed_ms = scenario.ship.design_draught_m, scenario.trade.speed_kn / 2
        hull = Particulars(scenario.ship).hull_form(draught_m, draught_m)
        transfer = sum(snnm(OMEGA, angles[:, None], speed_ms, hull))
        expected = 2.5**2 * mean_resistance(transfer, angles, periods_s, pierson_moskowitz, 2)[0]
        wet = WetHull(hull.lpp_m, hull.breadth_m, draught_m, hull.block_coefficient, 1)
        force = WaveForce(family, wet, speed_ms, 1)
        ahead, astern = (
            force.terms(np.full(3, 2.5), periods_s, np.full(3, angle)).T @ [1, speed_ms]
            for angle in (0, np.pi)
        )
        assert 0.6 < np.mean(ahead / expected) < 1.5
        assert np.all(astern < 0.3 * ahead)


@pytest.mark.parametrize("seed", range(12))
def test_logs_are_possible_and_the_track_fits_the_speed(seed):
    scenario = short(seed, port_stays=seed % 2 == 0)
    log = logs(scenario)
    assert log["time"].is_sorted() and log["time"].is_unique().all()
    for name in scenario.channels:
        assert log[name].is_between(CHANNELS[name].low, CHANNELS[name].high).all(), name
    log = next(simulate(scenario)).exact()
    east = ((pl.col("lon").diff() + 180) % 360 - 180) * pl.col("lat").radians().cos()
    run_nm = log.select((60 * (pl.col("lat").diff() ** 2 + east**2).sqrt()).sum()).item()
    assert run_nm == pytest.approx(log["sog_kn"].sum() * 120 / 3600, rel=0.01)


def test_the_hindcast_errs_for_hours_at_a_time():
    voyage = next(simulate(random_scenario(3)))
    error = np.log(voyage.log()["swell_height_m"] / voyage.exact()["swell_height_m"]).to_numpy()
    assert 0.05 < error.std() < 0.25
    assert np.corrcoef(error[:-120], error[120:])[0, 1] > 0.8


def test_fouling_grows_by_the_day_and_a_docking_takes_it_off():
    scenario = short(fouling=FoulingGrowth(30, 40, 2, 2), maintenance=(Maintenance(2, "dry_dock"),))
    before, after = (voyage.daily_truth()["performance_value_pct"] for voyage in simulate(scenario))
    assert (before.diff().drop_nulls() < 0).all()
    assert before[-1] < -5 and -1.5 < after[0] < 0


def second_voyage(*faults):
    return list(simulate(short(faults=faults)))[1].log()


@pytest.mark.parametrize(
    ("fault", "channel", "wrong"),
    [
        (Fault("speed_log_step", 1, 3, start_day=2), "stw_kn", lambda x: x * 1.03),
        (Fault("speed_log_drift", 2, 15), "stw_kn", lambda x: x * (1 + 0.005 * np.arange(len(x)) / 720)),
        (Fault("shaft_meter", 2, -10), "shaft_power_kw", lambda x: x * 0.9),
        (Fault("anemometer_scale", 2, 20), "rel_wind_speed_ms", lambda x: x * 1.2),
        (Fault("frozen", 2, channel="rpm"), "rpm", lambda x: np.full(len(x), x[0])),
        (Fault("anemometer_stuck", 2), "rel_wind_dir_deg", lambda x: np.full(len(x), x[0])),
        (Fault("wrong_draught", 2, 2), "draught_aft_m", lambda x: x + 2),
        (Fault("shaft_meter", 1, -10, days=1), "shaft_power_kw", lambda x: x),
    ],
)
def test_a_fault_changes_its_channel_and_not_the_ship(fault, channel, wrong):
    clean, faulty = second_voyage(), second_voyage(fault)
    assert faulty[channel].to_numpy() == pytest.approx(wrong(clean[channel].to_numpy()), abs=0.12)
    assert faulty["sog_kn"].equals(clean["sog_kn"])


def test_gaps_jumps_spikes_and_offsets():
    clean = second_voyage()
    assert second_voyage(Fault("gap", 2, start_day=1, days=0.5)).height == clean.height - 360
    faulty = second_voyage(
        Fault("gap", 2, days=0.5, channel="rpm"),
        Fault("position_jumps", 2, 120),
        Fault("spikes", 2, 2, channel="stw_kn"),
        Fault("anemometer_offset", 2, 30),
    )
    assert faulty["rpm"].null_count() == 360
    assert (faulty["lat"] - clean["lat"]).abs().max() == pytest.approx(2, abs=0.3)
    assert (faulty["stw_kn"] > 50).mean() == pytest.approx(0.02, abs=0.01)
    turned = (faulty["rel_wind_dir_deg"] - clean["rel_wind_dir_deg"]) % 360
    assert turned.to_numpy() == pytest.approx(30, abs=0.11)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"channels": ("stw",)}, "Did you mean stw_kn"),
        ({"faults": (Fault("frozen", 1),)}, "needs a channel"),
        ({"faults": (Fault("gap", 0),)}, "Use 1 to 2"),
        ({"interval_s": 0}, "1 to 3600 s"),
    ],
)
def test_an_impossible_scenario_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        logs(short(**changes))
