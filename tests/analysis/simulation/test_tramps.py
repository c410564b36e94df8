import numpy as np
import polars as pl
import pytest

from analysis.errors import InputError
from analysis.ship.ship_file import load_ship
from analysis.simulation.folder import write_ship_folder
from analysis.simulation.propulsion import Propulsion
from analysis.simulation.route import timetable
from analysis.simulation.scenario import FoulingGrowth, Leg, Maintenance, SensorFactors
from analysis.simulation.tramps import tramp_scenario
from analysis.simulation.voyages import simulate, true_steps


def few_voyages(**changes):
    return tramp_scenario(0, **{"voyages": 3, "maintenance": ()} | changes)


def test_a_leg_sets_the_ports_the_speed_and_the_draughts():
    scenario = few_voyages(legs=(Leg(2, 5, 13, 9, 2), Leg(5, 4, 9, 14)), fouling=FoulingGrowth(0, 0, 0, 0))
    for voyage, leg in zip(simulate(scenario), scenario.legs, strict=False):
        true = voyage.exact()
        assert true["lat"][0] == pytest.approx(scenario.trade.waypoints[leg.from_waypoint][0])
        assert true["lat"][-1] == pytest.approx(scenario.trade.waypoints[leg.to_waypoint][0])
        assert true["stw_kn"].median() == pytest.approx(leg.speed_kn, rel=0.12)
        assert true["draught_mean_m"].mean() == pytest.approx(leg.draught_m, rel=0.015)
        assert (true["draught_aft_m"] - true["draught_fore_m"]).mean() == pytest.approx(leg.trim_m, abs=0.25)
        assert (true["depth_m"] > true["draught_aft_m"]).all()


@pytest.mark.parametrize("seed", range(6))
def test_a_tramp_fills_her_years_with_part_cargoes_at_many_speeds(seed):
    scenario = tramp_scenario(seed, years=4, maintenance=())
    *sailings, following = timetable(scenario)
    assert (sailings[-1].start - scenario.start).days < 4 * 365.25 <= (following.start - scenario.start).days
    light_m, deep_m = sorted(each.draught_m for each in scenario.ship.conditions)
    cargo = (np.array([each.draught_m for each in sailings]) - light_m) / (deep_m - light_m)
    assert np.mean((cargo > 0.2) & (cargo < 0.9)) > 0.35
    speeds_kn = [each.speed_kn for each in sailings]
    assert max(speeds_kn) / min(speeds_kn) > 1.25


@pytest.mark.parametrize("seed", range(6))
def test_draught_matters_less_than_the_admiralty_formula_says(seed):
    scenario, speeds_ms = tramp_scenario(seed), np.linspace(1, 14, 500)
    deep_m, power_kw = scenario.ship.design_draught_m, scenario.ship.engine.mcr_kw / 2
    deep_ms, light_ms = (
        np.interp(power_kw, Propulsion(scenario, share * deep_m).clean_power_kw(speeds_ms), speeds_ms)
        for share in (1, 0.87)
    )
    assert -0.165 < np.log(light_ms / deep_ms) / np.log(0.87) < -0.045  # the formula has -0.27


def test_unexplained_resistance_moves_the_speed_and_not_the_truth():
    steady, moved = (
        list(simulate(few_voyages(voyages=12, unexplained_resistance_pct=size, governor="power")))
        for size in (0, 9)
    )
    changes = [
        np.log(b.exact()["stw_kn"][:200] / a.exact()["stw_kn"][:200]).median()
        for a, b in zip(steady, moved, strict=True)
    ]
    assert 0.015 < np.std(changes) < 0.045  # speed goes with the cube root of resistance
    for a, b in zip(steady, moved, strict=True):
        assert b.truth()["performance_value_pct"][0] == pytest.approx(
            a.truth()["performance_value_pct"][0], abs=0.1
        )


def test_a_cleaning_wins_back_its_share_whether_recorded_or_not(tmp_path):
    work = (
        Maintenance(2, "hull_cleaning", removes=0.1),
        Maintenance(3, "hull_cleaning", recorded=False, removes=1),
    )
    scenario = few_voyages(legs=(Leg(0, 2, 12, 12),), fouling=FoulingGrowth(20, 0, 0, 0), maintenance=work)
    foul, cleaner, clean = write_ship_folder(scenario, tmp_path)["performance_value_pct"]
    assert foul < -3 and cleaner == pytest.approx(0.9 * foul, abs=0.1) and clean == pytest.approx(0, abs=0.01)
    steps = true_steps(scenario)
    assert steps["size_pct"].to_list() == pytest.approx([cleaner - foul, clean - cleaner], abs=0.05)
    assert steps["recorded"].to_list() == [True, False]
    assert [event.date for event in load_ship(tmp_path).events] == [steps["date"][0]]


def test_ship_toml_gives_only_the_main_figures(tmp_path):
    scenario = few_voyages(voyages=1)
    write_ship_folder(scenario, tmp_path)
    ship = load_ship(tmp_path)
    assert (ship.conditions, ship.engine.sfoc_g_kwh, ship.block_coefficient) == ((), (), None)
    assert (ship.loa_m, ship.engine.mcr_kw) == (scenario.ship.loa_m, scenario.ship.engine.mcr_kw)
    assert [path.name for path in tmp_path.glob("logs/*")] == ["noon_reports.csv"]


def test_the_logger_covers_only_its_months(tmp_path):
    write_ship_folder(tramp_scenario(1, years=1, logger_months=4), tmp_path)
    logged = pl.read_parquet(tmp_path / "logs" / "*.parquet")["time"]
    reported = pl.read_csv(tmp_path / "logs" / "noon_reports.csv", try_parse_dates=True)["Report date UTC"]
    assert (logged.max() - logged.min()).days == pytest.approx(122, abs=35)
    assert (reported.max() - reported.min()).days == pytest.approx(365, abs=35)


def test_the_loggers_factors_scale_its_readings():
    true, scaled = (
        next(simulate(few_voyages(logger_factors=factors))).log()
        for factors in (SensorFactors(), SensorFactors(1.03, 0.9, 2.2))
    )
    for name, factor in {"stw_kn": 1.03, "shaft_power_kw": 0.9, "fuel_kg_h": 2.2, "sog_kn": 1}.items():
        assert scaled[name].sum() / true[name].sum() == pytest.approx(factor, rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"years": 0}, "more than 0 years"),
        ({"legs": (Leg(3, 3, 12, 10),)}, "two of 0 to 9"),
        ({"legs": (Leg(0, 10, 12, 10),)}, "two of 0 to 9"),
        ({"maintenance": (Maintenance(2, "hull_cleaning", removes=30),)}, "from 0 to 1"),
    ],
)
def test_an_impossible_tramp_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        simulate(few_voyages(**changes))
