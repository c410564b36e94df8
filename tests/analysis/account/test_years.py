"""A year's CII from noon reports. 62,000 DWT, 60,000 nm, 5,000 t of HFO and 500 t of MGO give 4.6164, a C."""

from datetime import UTC, datetime

import pytest

from analysis.api import account_ship
from tests.analysis.account.made_logs import logger, noon_reports, ship_folder

DEADWEIGHT = "deadweight_t = 62000\n"


def day(at_sea, main=True, generators=True, grade="HFO"):
    report = {"Steaming hours": 24.0 * at_sea, "Observed miles": 300.0 * at_sea}
    report[f"ME {grade} cons (t)"] = 25.0 * at_sea if main else None
    return report | {"AE MGO cons (t)": 500 / 365 if generators else None}


def year_of(tmp_path, days, toml=DEADWEIGHT, year=2026):
    reports = noon_reports(*days, start=datetime(year, 1, 1, tzinfo=UTC))
    (found,) = account_ship(ship_folder(tmp_path, toml, noon=reports)).years
    return found


def whole_year(**options):
    return [day(number % 73 < 40, **options) for number in range(365)]


def test_a_whole_year_gets_its_letter_margins_and_cases(tmp_path):
    year = year_of(tmp_path, whole_year())
    assert (year.year, year.complete, year.rating, year.with_gaps) == (2026, True, "C", None)
    assert (year.distance_nm, year.co2_t) == pytest.approx((60_000, 17_173))
    assert (year.attained_cii, year.required_cii) == pytest.approx((4.6164, 4.4133), abs=5e-5)
    assert (year.to_better.rating, year.to_worse.rating) == ("B", "D")
    assert year.to_better.change_pct == pytest.approx(100 * (4.1485 / 4.6164 - 1), abs=0.01)
    assert year.to_worse.change_co2_t == pytest.approx(17_173 * (4.6781 / 4.6164 - 1), abs=1)
    # At 11.5 kn, the cube law saves 768 t in the main engine, and 17 more days add 24 t in the generators.
    assert year.knot_less.change_pct == pytest.approx(100 * (24 - 768) / 5500, abs=2)
    assert year.knot_less.rating == "B"


def test_the_main_engine_alone_gives_a_figure_that_is_too_low_and_no_letter(tmp_path):
    year = year_of(tmp_path, whole_year(generators=False))
    assert year.attained_cii == pytest.approx(1e6 * 15_570 / (62_000 * 60_000))
    assert (year.rating, year.complete, year.to_better, year.knot_less) == (None, False, None, None)
    assert "Only the main engine" in year.no_rating.message and "too low" in year.no_rating.message


@pytest.mark.parametrize("lacking", ["main", "generators"])
def test_fuel_for_half_of_the_miles_gives_no_letter(tmp_path, lacking):
    year = year_of(tmp_path, whole_year()[:180] + whole_year(**{lacking: False})[180:])
    assert (year.rating, year.no_rating.kind) == (None, "fuel_missing")


def test_with_no_reports_in_port_the_letter_may_be_worse(tmp_path):
    days = [each if each["Observed miles"] else None for each in whole_year()[:332]]
    year = year_of(tmp_path, days, "deadweight_t = 58000\n")
    logged_t, port_t = 5000 + 200 * 500 / 365, 132 * 500 / 365
    assert year.share_of_year == pytest.approx(199.5 / 365) and not year.complete
    assert year.with_gaps.change_pct == pytest.approx(100 * port_t / logged_t, rel=0.01)
    assert (year.rating, year.with_gaps.rating) == ("C", "D")


def test_fuel_that_left_the_tanks_unlogged_may_change_the_letter(tmp_path):
    days = [
        day(True) | {"HFO ROB (t)": 2000 - 30.0 * number, "MGO ROB (t)": 90 - number * 500 / 365}
        for number in range(21)
    ]
    year = year_of(tmp_path, days)
    # 4.42 as logged, and 18 % more is just past D's limit of 5.208.
    assert (year.rating, year.with_gaps.rating) == ("C", "E") and "100 t more" in year.findings[-1].message


def test_the_year_so_far_has_a_letter_and_is_not_complete(tmp_path):
    year = year_of(tmp_path, whole_year()[:146])
    assert (year.rating, year.complete) == ("C", False)
    assert year.attained_cii == pytest.approx(4.6164, abs=5e-5)


@pytest.mark.parametrize("number", [2022, 2031])
def test_a_year_with_no_reduction_factor_has_no_letter(tmp_path, number):
    year = year_of(tmp_path, whole_year()[:73], year=number)
    assert year.attained_cii == pytest.approx(4.6164, abs=5e-5)
    assert (year.required_cii, year.rating, year.no_rating.kind) == (None, None, "no_scale")


def test_no_deadweight_gives_no_cii_and_names_the_key(tmp_path):
    year = year_of(tmp_path, whole_year()[:73], toml="")
    assert (year.attained_cii, year.rating) == (None, None) and "deadweight_t" in year.no_rating.message


def test_a_fuel_with_no_factor_gives_no_co2_and_no_cii(tmp_path):
    year = year_of(tmp_path, whole_year(grade="biofuel")[:73])
    assert year.fuel_t == pytest.approx(1100)
    assert (year.co2_t, year.attained_cii, year.no_rating.kind) == (None, None, "co2_unknown")


def test_a_report_counts_in_the_year_of_its_own_date(tmp_path):
    reports = noon_reports(*[day(True)] * 10, start=datetime(2025, 12, 28, tzinfo=UTC))
    years = account_ship(ship_folder(tmp_path, DEADWEIGHT, noon=reports)).years
    assert [(each.year, each.distance_nm) for each in years] == [(2025, 1200), (2026, 1800)]


def test_a_meter_that_runs_while_the_shaft_stands_gives_no_letter(tmp_path):
    flows = {"fuel_kg_h": 1000.0, "AE fuel flow (kg/h)": 100.0}
    rows = logger(96, rpm=80.0, **flows)
    rows += logger(48, start=rows[-1]["time"], speed_kn=0.0, lat=rows[-1]["lat"], rpm=0.0, **flows)
    account = account_ship(ship_folder(tmp_path, DEADWEIGHT, log=rows))
    assert account.total.fuel_t == pytest.approx(144 * 1.1)
    assert account.years[0].rating is None and "48 t" in account.years[0].no_rating.message
