"""Totals from small logs, against sums worked by hand."""

from datetime import timedelta

import pytest

from analysis.api import account_ship, analyze_ship
from analysis.workspace.record.database import ReviewRecord
from tests.analysis.account.made_logs import (
    NEW_YEAR,
    at_sea,
    in_port,
    logger,
    messages,
    noon_reports,
    ship_folder,
)

AUXILIARY = {"AE MGO cons (t)": 2.0}


def account_of(tmp_path, toml="", voyage=None, **logs):
    return account_ship(ship_folder(tmp_path, toml, **logs), voyage=voyage)


def two_voyages():
    sea, port = (
        at_sea(**AUXILIARY, **{"Boiler MGO cons (t)": 0.0}),
        in_port(**AUXILIARY, **{"Boiler MGO cons (t)": 1.0}),
    )
    return noon_reports(port, *[sea] * 5, *[port] * 3, *[sea] * 4, port)


def test_each_report_counts_in_one_voyage_with_the_port_stay_after_it(tmp_path):
    account = account_of(tmp_path, noon=two_voyages())
    first, second = account.voyages
    assert (first.distance_nm, first.hours_at_sea, first.hours_in_port, first.mean_speed_kn) == (
        1440,
        120,
        96,
        12,
    )
    assert {(each.consumer, each.grade): each.fuel_t for each in first.fuels} == pytest.approx(
        {("main engine", None): 120, ("auxiliaries", "MGO"): 18, ("boilers", "MGO"): 4}
    )
    assert (first.fuel_t, first.fuel_in_port_t, first.co2_t) == pytest.approx(
        (142, 12, 120 * 3.114 + 22 * 3.206)
    )
    assert (second.distance_nm, second.fuel_t, account.total.fuel_t) == pytest.approx((1152, 107, 249))
    assert (first.logged_share, first.gap_h, first.estimated_fuel_t, first.findings) == (1, 0, 0, ())


def test_the_days_are_her_reports_and_add_up_to_the_voyage(tmp_path):
    (voyage,) = account_of(tmp_path, voyage="V260102", noon=two_voyages()).voyages
    assert [each.distance_nm for each in voyage.days] == [0, *[288] * 5, 0, 0, 0]
    assert sum(each.fuel_t for each in voyage.days) == pytest.approx(142)


def test_a_loggers_days_run_from_noon_to_noon(tmp_path):
    (voyage,) = account_of(tmp_path, voyage="log", log=logger(72, fuel_kg_h=1000.0)).voyages
    assert [(each.counted_until.hour, each.distance_nm, each.fuel_t) for each in voyage.days] == [
        (12, 144, 12), (12, 288, 24), (12, 288, 24), (0, 144, 12)
    ]  # fmt: skip
    assert voyage.days[0].lat == pytest.approx(2.4)


def test_filters_and_exclusions_change_no_total(tmp_path):
    folder = ship_folder(tmp_path, log=logger(72, fuel_kg_h=1000.0))
    ReviewRecord(folder).exclude(NEW_YEAR, NEW_YEAR + timedelta(days=2), "trial")
    assert analyze_ship(folder).voyages[0].rows_used <= 24 * 6
    assert (account_ship(folder).total.distance_nm, account_ship(folder).total.fuel_t) == (864, 72)


def test_a_missing_report_is_a_gap_and_is_not_filled(tmp_path):
    (voyage,) = account_of(tmp_path, noon=noon_reports(*[at_sea()] * 4, None, *[at_sea()] * 5)).voyages
    assert (voyage.distance_nm, voyage.mean_speed_kn, voyage.gap_h, voyage.hours_unknown) == (
        2592,
        12,
        24,
        24,
    )
    assert voyage.logged_share == pytest.approx(0.9) and "too low" in messages(voyage.findings, "gap")[0]


def test_an_empty_fuel_cell_is_a_gap_and_no_fuel_column_is_unknown(tmp_path):
    (voyage,) = account_of(
        tmp_path / "cell", noon=noon_reports(*[at_sea()] * 4, at_sea(main_t=None), at_sea())
    ).voyages
    assert (voyage.fuel_t, voyage.gap_h) == (120, 24)
    account = account_of(tmp_path / "column", log=logger(48))
    assert (account.total.distance_nm, account.total.fuel_t, account.total.co2_t) == (576, None, None)
    assert messages(account.findings, "no_fuel")


def test_a_loggers_gap_at_sea_is_estimated_from_her_positions_and_said_to_be(tmp_path):
    rows = logger(144, fuel_kg_h=1000.0)
    (voyage,) = account_of(tmp_path, log=rows[: 48 * 6] + rows[84 * 6 :]).voyages
    assert (voyage.distance_nm, voyage.fuel_t, voyage.hours_at_sea) == pytest.approx(
        (1728, 144, 144), rel=0.002
    )
    assert (voyage.estimated_distance_nm, voyage.estimated_fuel_t) == pytest.approx((432, 36), rel=0.01)
    assert voyage.logged_share == pytest.approx(0.75) and len(messages(voyage.findings, "estimate")) == 2


def test_a_gap_in_which_she_stayed_is_time_in_port_with_no_miles(tmp_path):
    first = logger(72, fuel_kg_h=1000.0)
    second = logger(72, start=NEW_YEAR + timedelta(days=7), lat=first[-1]["lat"], fuel_kg_h=1000.0)
    voyage = account_of(tmp_path, log=first + second).voyages[0]
    assert (voyage.distance_nm, voyage.hours_in_port, voyage.hours_unknown) == (864, 96, 0)
    assert voyage.fuel_in_port_t is None and voyage.logged_share == pytest.approx(3 / 7)


def test_a_silence_in_which_she_went_out_and_back_is_no_port_stay(tmp_path):
    def report(lat):
        return at_sea(**{"Latitude": lat, "Longitude": -30.0})

    outward, homeward = [report(4.8 * day) for day in range(4)], [report(4.8 * day) for day in (3, 2, 1)]
    voyage = account_of(tmp_path, noon=noon_reports(*outward, *[None] * 6, *homeward)).voyages[0]
    assert (voyage.hours_in_port, voyage.hours_unknown) == (None, 144)
    assert "run to port" in messages(voyage.findings, "gap")[0]


def test_a_port_report_at_the_time_of_sailing_belongs_to_the_stay(tmp_path):
    first = logger(72, fuel_kg_h=1000.0)
    second = logger(
        72, start=NEW_YEAR + timedelta(hours=179, minutes=50), lat=first[-1]["lat"], fuel_kg_h=1000.0
    )
    account = account_of(tmp_path, log=first + second, noon=noon_reports(*[{"AE fuel (t)": 2.0}] * 11))
    assert [each.fuel_of("auxiliaries") for each in account.voyages] == [16, 6]
    assert not [each for each in analyze_ship(tmp_path).findings if each.level != "note"]


def test_a_counter_counts_across_a_gap_and_is_spread_over_its_days(tmp_path):
    rows = [row | {"ME fuel counter (kg)": 5e5 + 150 * step} for step, row in enumerate(logger(144))]
    (voyage,) = account_of(tmp_path, voyage="log", log=rows[: 48 * 6] + rows[96 * 6 :]).voyages
    assert (voyage.fuel_t, voyage.estimated_fuel_t) == pytest.approx((0.15 * 863, 0))
    assert [each.fuel_t for each in voyage.days[1:-1]] == pytest.approx([21.6] * 5, rel=0.05)


def test_with_no_meter_the_fuel_is_estimated_from_power(tmp_path):
    engine = "[engine]\nsfoc_power_kw = [1000, 9000]\nsfoc_g_kwh = [170, 170]\nfuel_lcv_mj_kg = 42.7\n"
    (voyage,) = account_of(tmp_path, engine, log=logger(48, shaft_power_kw=0.99 * 5000)).voyages
    assert (voyage.fuel_t, voyage.estimated_fuel_t) == pytest.approx((40.8, 40.8))


def test_daily_files_and_a_repeated_file_lose_and_double_nothing(tmp_path):
    rows = logger(96, step_min=60, fuel_kg_h=1000.0)
    days = {f"day-2026-01-0{day + 1}": rows[24 * day : 24 * day + 24] for day in range(4)}
    total = account_of(tmp_path, **days, copy=rows[10:60]).total
    assert (total.distance_nm, total.fuel_t, total.estimated_fuel_t) == (1152, 96, 0)


def test_report_files_that_overlap_count_each_report_once(tmp_path):
    reports = noon_reports(*[at_sea(hours=25.0)] * 9)
    total = account_of(tmp_path, a=reports[:4], b=reports[4:7], c=reports[5:]).total
    assert (total.distance_nm, total.fuel_t, total.hours_at_sea) == (9 * 288, 9 * 24, 9 * 25)


def test_reports_lead_and_the_logger_adds_only_what_they_lack(tmp_path):
    rows = logger(
        168, start=NEW_YEAR - timedelta(hours=12), fuel_kg_h=1050.0, **{"AE fuel flow (kg/h)": 100.0}
    )
    account = account_of(tmp_path, log=rows, noon=noon_reports(*[at_sea()] * 3, None, *[at_sea()] * 3))
    assert account.total.distance_nm == pytest.approx(7 * 288)
    assert account.total.fuel_of("main engine") == pytest.approx(6 * 24 + 25.2)
    assert account.total.fuel_of("auxiliaries") == pytest.approx(16.8)
    assert "5% above" in messages(account.findings, "sources_differ")[0]


def test_a_loggers_row_across_the_start_of_a_report_stays_out_of_that_day(tmp_path):
    rows = logger(120, step_min=60, start=NEW_YEAR - timedelta(hours=35, minutes=30), fuel_kg_h=1000.0)
    (voyage,) = account_of(tmp_path, voyage="log", log=rows, noon=noon_reports(*[at_sea()] * 2)).voyages
    assert [each.distance_nm for each in voyage.days[:3]] == pytest.approx([23.5 * 12, 288, 288])
    assert voyage.distance_nm == pytest.approx(120 * 12)


def test_a_logger_that_is_far_from_the_reports_fills_no_gap(tmp_path):
    rows = logger(168, start=NEW_YEAR - timedelta(hours=12), fuel_kg_h=1700.0)
    account = account_of(tmp_path, log=rows, noon=noon_reports(*[at_sea()] * 3, None, *[at_sea()] * 3))
    assert (account.total.fuel_t, account.voyages[0].gap_h) == (144, 24)


def test_the_ships_total_holds_the_consumers_that_a_logger_meters(tmp_path):
    rows = logger(96, start=NEW_YEAR - timedelta(hours=12), **{"AE fuel flow (kg/h)": 100.0})
    reports = noon_reports(*[at_sea(**{"Total fuel consumption (t)": 27.0})] * 4)
    assert account_of(tmp_path, log=rows, noon=reports).total.fuel_t == pytest.approx(108)


def test_consumers_that_add_up_to_more_than_the_total_are_counted_with_a_warning(tmp_path):
    days = [at_sea(**{"Total fuel consumption (t)": total_t}) for total_t in (27.0, 27.0, 14.0, 27.0)]
    account = account_of(tmp_path, noon=noon_reports(*days))
    assert (
        account.total.fuel_t == pytest.approx(105)
        and "1, by 10 t" in messages(account.findings, "bad_total")[0]
    )


@pytest.mark.parametrize(
    ("main_t", "words"), [(0.0, "reads 0 while she steams"), (240.0, "240 t for the main engine")]
)
def test_a_reports_fuel_that_cannot_be_true_is_a_gap_with_its_date(tmp_path, main_t, words):
    account = account_of(tmp_path, noon=noon_reports(*[at_sea()] * 4, at_sea(main_t=main_t), *[at_sea()] * 4))
    (message,) = messages(account.findings_on(account.voyages[0]), "bad_fuel")
    assert (account.total.fuel_t, account.voyages[0].gap_h) == (192, 24)
    assert words in message and "2026-01-05 12:00" in message


def test_a_dead_meter_gives_way_to_her_power(tmp_path):
    rows = logger(96, fuel_kg_h=1000.0, shaft_power_kw=5400.0)
    rows[-24 * 6 :] = [row | {"fuel_kg_h": 0.0} for row in rows[-24 * 6 :]]
    total = account_of(tmp_path, log=rows).total
    assert total.fuel_t - total.estimated_fuel_t == pytest.approx(72)
    assert total.estimated_fuel_t == pytest.approx(24, rel=0.05)


def test_generators_at_0_are_a_shaft_generator_at_sea_and_a_dead_meter_if_in_port_too(tmp_path):
    def findings(name, port_t):
        sea, port = at_sea(**{"AE fuel (t)": 0.0}), in_port(**{"AE fuel (t)": port_t})
        reports = noon_reports(in_port(**{"AE fuel (t)": 3.0}), *[sea] * 4, port, port, *[sea] * 4)
        return messages(account_of(tmp_path / name, noon=reports).findings, "bad_fuel")

    assert not findings("shaft", 3.0) and findings("dead", 0.0)


def test_a_row_that_sums_the_voyage_is_not_counted(tmp_path):
    reports = noon_reports(*[at_sea()] * 5, in_port(), in_port(), *[at_sea()] * 4)
    reports.insert(5, reports[4] | at_sea(1440.0, 120.0, 120.0))
    account = account_of(tmp_path, noon=reports)
    assert (account.total.distance_nm, account.total.fuel_t) == (9 * 288, 9 * 24)
    assert "sums of others" in messages(account.findings, "bad_row")[0]


def test_reports_of_one_date_and_different_hours_all_count(tmp_path):
    same = {"Observed speed (kn)": 12.0, "ME rpm": 80.0, "Wind force (Bft)": 3}
    reports = noon_reports(*[at_sea(**same)] * 5)
    total = account_of(tmp_path, noon=[*reports, reports[-1] | at_sea(60.0, 5.0, 5.0)]).total
    assert (total.distance_nm, total.hours_at_sea, total.mean_speed_kn) == (1500, 125, 12)


@pytest.mark.parametrize(
    ("at_sea_t", "in_port_t", "main_t"),
    [
        ({"VLSFO cons": 25.0, "LSMGO cons": 2.0}, {"VLSFO cons": 1.0, "LSMGO cons": 2.0}, None),
        ({"ME+AE cons": 26.0, "Boiler cons": 1.0}, {"ME+AE cons": 2.0, "Boiler cons": 1.0}, None),
        ({"ME cons": 24.0, "AE+Boiler cons": 3.0}, {"ME cons": 0.0, "AE+Boiler cons": 3.0}, 120),
        (
            {"ME HFO": 24.0, "AE HFO": 2.0, "Donkey boiler HFO": 1.0},
            {"ME HFO": 0.0, "AE HFO": 2.0, "Donkey boiler HFO": 1.0},
            120,
        ),
    ],
)
def test_fuel_that_is_not_by_consumer_counts_once_and_gives_a_letter(tmp_path, at_sea_t, in_port_t, main_t):
    sea, port = ({"Steaming hours": hours, "Observed miles": 12 * hours} for hours in (24.0, 0.0))
    account = account_of(
        tmp_path, "deadweight_t = 62000\n", noon=noon_reports(*[sea | at_sea_t] * 5, *[port | in_port_t] * 2)
    )
    assert (account.total.fuel_t, account.total.fuel_of("main engine")) == (141, main_t)
    assert account.years[0].rating


def test_a_column_that_may_be_fuel_and_is_not_counted_is_named(tmp_path):
    more = {"Quirk heaterette HFO": 1.0, "ME cons per mile": 0.08, "HFO ROB": 900.0, "ME rpm": 80.0}
    account = account_of(tmp_path, noon=noon_reports(*[at_sea(**more)] * 5))
    assert "fuel: Quirk heaterette HFO. If" in messages(account.findings, "fuel_not_counted")[0]


def test_a_cargo_that_is_left_empty_at_sea_is_not_the_last_one(tmp_path):
    cargo = {"Cargo (t)": 50_000.0}
    reports = noon_reports(*[at_sea(**cargo)] * 5, *[in_port(**cargo)] * 3, *[at_sea()] * 4, in_port(**cargo))
    assert [each.cargo_t for each in account_of(tmp_path, noon=reports).voyages] == [50_000, None]


def test_a_gps_speed_that_positions_and_speed_log_refute_is_not_counted(tmp_path):
    account = account_of(tmp_path, log=[row | {"sog_kn": 6.0} for row in logger(96, fuel_kg_h=1000.0)])
    assert account.total.distance_nm == pytest.approx(1152, rel=0.01)
    assert "0.5 times" in messages(account.findings, "bad_miles")[0]


def test_miles_that_she_cannot_have_run_or_not_run_are_found(tmp_path):
    def report(miles, speed_kn):
        return at_sea(miles, **{"Observed speed (kn)": speed_kn, "ME rpm": 80.0})

    days = [*[report(288.0, 12.0)] * 4, report(864.0, 12.0), report(0.0, 0.0), *[report(288.0, 12.0)] * 4]
    account = account_of(tmp_path, noon=noon_reports(*days))
    assert (account.total.distance_nm, account.total.estimated_distance_nm) == (9 * 288, 288)
    assert len(messages(account.findings, "bad_miles")) == 2 and account.total.hours_at_sea == 240


def test_manoeuvring_miles_do_not_raise_the_mean_speed(tmp_path):
    days = [
        at_sea(hours=hours, miles=miles, **{"Observed speed (kn)": 12.0})
        for hours, miles in [(24.0, 288.0)] * 4 + [(6.0, 120.0)]
    ]
    total = account_of(tmp_path, noon=noon_reports(*days)).total
    assert (total.hours_at_sea, total.mean_speed_kn) == (106, 12)


def test_slip_comes_from_the_pitch_or_else_from_her_reports(tmp_path):
    reports = noon_reports(*[at_sea(**{"ME rpm": 80.0, "Slip %": slip}) for slip in (-2.0, 6.0, 8.0, 8.0)])
    assert account_of(tmp_path / "reported", noon=reports).total.slip_pct == pytest.approx(5)
    by_pitch = account_of(tmp_path / "pitch", "[propeller]\npitch_m = 5\n", noon=reports).total.slip_pct
    assert by_pitch == pytest.approx(100 * (1 - 12 * 1852 / (80 * 60 * 5)))


def test_eeoi_is_a_ratio_of_sums_to_which_ballast_adds_only_co2(tmp_path):
    laden, ballast = at_sea(**{"Cargo (t)": 50_000.0}), at_sea(main_t=20.0, **{"Cargo (t)": 0.0})
    account = account_of(tmp_path, noon=noon_reports(*[laden] * 5, *[in_port()] * 3, *[ballast] * 4))
    work = 50_000 * 1440
    assert [each.eeoi for each in account.voyages] == [pytest.approx(1e6 * 120 * 3.114 / work), None]
    assert account.years[0].eeoi == pytest.approx(1e6 * 200 * 3.114 / work)


def test_the_fuel_on_board_shows_a_loss_and_bunkering_does_not(tmp_path):
    stocks_t = [976, 952, 928, 889, 865, 1500, 1476, 1452]
    days = [
        {"Steaming hours": 24.0, "Observed miles": 288.0, "ME HFO cons (t)": 24.0, "HFO ROB (t)": each}
        for each in stocks_t
    ]
    (voyage,) = account_of(tmp_path, noon=noon_reports(*days)).voyages
    (check,) = voyage.stocks
    assert (check.grade, check.burnt_t, check.stock_fall_t, check.difference_t, check.on_board_t) == (
        "HFO",
        144,
        159,
        15,
        1452,
    )
    assert messages(voyage.findings, "stock")


def test_from_and_to_are_her_ports_or_else_her_positions(tmp_path):
    reports = noon_reports(*[at_sea(**{"From port": "Santos", "To port": "Qingdao"})] * 4)
    (voyage,) = account_of(tmp_path / "ports", noon=reports).voyages
    assert (voyage.from_port, voyage.to_port, voyage.from_position) == ("Santos", "Qingdao", None)
    (voyage,) = account_of(tmp_path / "positions", log=logger(50)).voyages
    assert (*voyage.from_position, *voyage.to_position) == pytest.approx((0, -30, 10, -30), abs=0.05)


def test_a_log_that_grows_gives_a_new_account(tmp_path):
    folder = ship_folder(tmp_path / "ship", noon=noon_reports(*[at_sea()] * 4))
    assert account_ship(folder) == account_ship(folder)
    with (folder / "logs/noon.csv").open("a") as log:
        log.write("2026-01-05 12:00,24,300,12.5,25\n")
    assert account_ship(folder).total.distance_nm == 4 * 288 + 300
