"""The account against the miles and fuel that the simulator's physics gave, before any sensor error."""

import datetime
from dataclasses import fields

import polars as pl
import pytest

from analysis.api import account_ship, analyze_ship
from analysis.simulation.fleet import random_scenario
from analysis.simulation.folder import write_ship_folder
from analysis.simulation.scenario import (
    FULL_REPORT,
    USUAL_CHANNELS,
    CargoAndBunkers,
    Fault,
    NoonHabits,
    SensorFactors,
)
from analysis.simulation.voyages import simulate
from analysis.workspace.record.database import ReviewRecord
from tui.bundled import SAMPLE_VOYAGES

WITHIN = 0.005
GAP = Fault("gap", 2, start_day=3, days=2.5)
CAREFUL_REPORTS = NoonHabits(FULL_REPORT, **{each.name: 0 for each in fields(NoonHabits)[2:]})


def metered(seed, interval_s=600, voyages=2, **changes):
    """A ship whose fuel meter has no bias, so that what differs from the truth is the account's error."""
    usual = {"channels": (*USUAL_CHANNELS, "fuel_kg_h"), "true_fuel_meter": True}
    return random_scenario(seed, voyages, interval_s, **usual | changes)


def split_by_day(folder):
    (whole,) = (folder / "logs").iterdir()
    for (day,), rows in pl.read_parquet(whole).group_by(pl.col("time").dt.date()):
        rows.write_csv(whole.with_name(f"{day}.csv"))
    whole.unlink()


def miles(account):
    return [each.distance_nm for each in account.voyages]


def main_fuel(account):
    return [each.fuel_of("main engine") for each in account.voyages]


def assert_true(account, truth):
    assert miles(account) == pytest.approx(truth["distance_nm"].to_list(), rel=WITHIN)
    assert main_fuel(account) == pytest.approx(truth["main_engine_fuel_t"].to_list(), rel=WITHIN)
    assert account.total.distance_nm == pytest.approx(truth["distance_nm"].sum(), rel=WITHIN)


@pytest.mark.parametrize(("seed", "interval_s"), list(enumerate([10, 60, 300, 900, 1800, 3600])))
def test_a_file_a_voyage_for_each_type_of_ship_and_any_interval(tmp_path, seed, interval_s):
    scenario = metered(seed, interval_s, passage_days=2 if interval_s < 300 else None)
    truth = write_ship_folder(scenario, tmp_path)
    account = account_ship(tmp_path)
    assert_true(account, truth)
    assert (account.total.estimated_distance_nm, account.total.estimated_fuel_t) == (0, 0)


@pytest.mark.parametrize(("seed", "interval_s"), [(6, 300), (8, 3600)])
def test_one_file_with_port_stays(tmp_path, seed, interval_s):
    truth = write_ship_folder(metered(seed, interval_s, port_stays=True), tmp_path, "csv", one_file=True)
    assert_true(account_ship(tmp_path), truth)


def test_daily_files(tmp_path):
    truth = write_ship_folder(metered(7, port_stays=True), tmp_path, one_file=True)
    split_by_day(tmp_path)
    assert_true(account_ship(tmp_path), truth)


@pytest.mark.parametrize("seed", [9, 10])
def test_noon_reports_from_berth_to_berth(tmp_path, seed):
    truth = write_ship_folder(metered(seed, channels=(), noon_habits=CAREFUL_REPORTS), tmp_path)
    assert_true(account_ship(tmp_path), truth)


def test_daily_fuel_reports_add_the_other_consumers_to_a_logger(tmp_path):
    stores = CargoAndBunkers(("Santos", "Dakar"), 40_000, 3000, 200)
    truth = write_ship_folder(metered(1, cargo_and_bunkers=stores), tmp_path)
    account = account_ship(tmp_path)
    assert_true(account, truth)
    burnt_t = truth["main_engine_fuel_t"] + truth["other_fuel_t"]
    assert [each.fuel_t for each in account.voyages] == pytest.approx(burnt_t.to_list(), rel=WITHIN)


@pytest.mark.parametrize("sample", ["container_ship", "ferry"])
def test_fuel_from_a_true_shaft_meter_and_her_own_sfoc(sample):
    folder = SAMPLE_VOYAGES / sample
    assert_true(account_ship(folder), pl.read_csv(folder / "truth.csv"))


def test_a_meter_that_reads_high_is_summed_as_it_reads(tmp_path):
    truth = write_ship_folder(metered(2, logger_factors=SensorFactors(fuel=1.03)), tmp_path)
    assert_true(account_ship(tmp_path), truth.with_columns(pl.col("main_engine_fuel_t") * 1.03))


def test_a_gap_of_days_is_estimated_and_the_rest_is_true(tmp_path):
    scenario = metered(1, voyages=3, faults=(GAP,))
    truth = write_ship_folder(scenario, tmp_path)
    exact = list(simulate(scenario))[1].exact()
    logged = exact.join(pl.read_parquet(tmp_path / "logs" / "V002.parquet"), "time", "semi")
    first, gapped, last = account_ship(tmp_path).voyages
    assert gapped.distance_nm - gapped.estimated_distance_nm == pytest.approx(
        logged["sog_kn"].sum() / 6, rel=WITHIN
    )
    assert gapped.fuel_t - gapped.estimated_fuel_t == pytest.approx(
        logged["fuel_kg_h"].sum() / 6000, rel=WITHIN
    )
    # No log tells what she did in the gap, so the estimate may err by a tenth of itself.
    assert gapped.distance_nm == pytest.approx(
        truth["distance_nm"][1], abs=0.1 * gapped.estimated_distance_nm
    )
    assert gapped.fuel_t == pytest.approx(truth["main_engine_fuel_t"][1], abs=0.1 * gapped.estimated_fuel_t)
    assert [any(each.kind == "estimate" for each in v.findings) for v in (first, gapped, last)] == [
        False,
        True,
        False,
    ]


def test_a_gap_in_which_she_turned_is_stated_and_not_estimated(tmp_path):
    write_ship_folder(metered(3, faults=(GAP,)), tmp_path)
    gapped = account_ship(tmp_path).voyages[1]
    assert (gapped.gap_h, gapped.estimated_distance_nm) == (pytest.approx(24 * GAP.days, abs=1), 0)
    assert [each.kind for each in gapped.findings] == ["gap"]


def test_exclusions_and_filters_leave_the_totals_alone(tmp_path):
    truth = write_ship_folder(metered(4), tmp_path)
    before, used_h = account_ship(tmp_path), [each.hours_used for each in analyze_ship(tmp_path).voyages]
    record, sailed = ReviewRecord(tmp_path), before.voyages[0].start
    record.exclude(sailed, sailed + datetime.timedelta(days=5), "fog")
    record.change_settings({"max_rudder_deg": 0.5})
    after = account_ship(tmp_path)
    assert all(
        each.hours_used < 0.9 * h for each, h in zip(analyze_ship(tmp_path).voyages, used_h, strict=True)
    )
    assert (miles(after), main_fuel(after), after.total) == (miles(before), main_fuel(before), before.total)
    assert_true(after, truth)


def test_the_split_has_the_true_shares_of_hull_and_weather(tmp_path):
    scenario = metered(0, voyages=6)
    write_ship_folder(scenario, tmp_path)
    true = pl.concat(each.true_fuel_split() for each in simulate(scenario)).drop("time").sum().row(0)
    splits = [each.fuel_split for each in account_ship(tmp_path).voyages]
    found = [sum(getattr(each, part) for each in splits) for part in ("calm_water_t", "hull_t", "weather_t")]
    assert [each / sum(found) for each in found] == pytest.approx(
        [each / sum(true) for each in true], abs=0.03
    )


def test_the_sample_bulk_carrier_has_her_true_miles_and_a_letter_for_each_whole_year():
    folder = SAMPLE_VOYAGES / "bulk_carrier"
    account, truth = account_ship(folder), pl.read_csv(folder / "truth.csv")
    assert miles(account) == pytest.approx(truth["distance_nm"].to_list(), rel=WITHIN)
    others_t = account.total.fuel_t - account.total.fuel_of("main engine")
    assert others_t == pytest.approx(truth["other_fuel_t"].sum(), rel=WITHIN)
    assert [each.year for each in account.years if each.complete and each.rating] == [2023, 2024]
    assert not any(each.kind == "stock" for voyage in account.voyages for each in voyage.findings)


def test_the_sample_tanker_shows_her_planted_loss_of_fuel_and_no_other():
    voyages = account_ship(SAMPLE_VOYAGES / "noon_reports").voyages
    (short,) = (voyage for voyage in voyages if any(each.kind == "stock" for each in voyage.findings))
    assert (short.id, short.stocks[0].difference_t) == ("V029", pytest.approx(20, abs=4))
