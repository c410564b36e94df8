"""Fuel by consumer and grade, stocks, miles, cargo and ports in any log. Heats are from MEPC.364(79)."""

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.readers.logs.formats import table
from analysis.readers.logs.logbook.totals import logbook_totals
from analysis.readers.logs.sources import read_log
from analysis.ship.model import Ship


@pytest.fixture
def noon(timed):
    """Three days at sea with these figures in each."""

    def run(figures, **ship):
        columns = {"Steaming hours": 24, "Distance (nm)": 288} | figures
        return timed(
            {name: cell if isinstance(cell, list) else [cell] * 3 for name, cell in columns.items()},
            1440,
            **ship,
        )

    return run


def fuels(log):
    return {name: value for name, value in log.totals.items() if not name.startswith(("dist", "steam"))}


@pytest.mark.parametrize(
    ("name", "mj_kg"),
    [
        ("IFO 380", 40.2), ("VLSFO", 40.2), ("ULSFO", 41.2), ("LFO", 41.2), ("LSMGO", 42.7), ("DO", 42.7),
        ("D/O", 42.7),
        ("LNG", 48.0), ("LPG propane", 46.3), ("ethane", 46.4), ("methanol", 19.9), ("ethanol", 26.8),
        ("pilot MGO", 42.7),
    ],
)  # fmt: skip
def test_each_grade_has_its_own_heat_and_keeps_its_mass(noon, name, mj_kg):
    log = noon({"ME HSFO (t)": [24, 12, 0], f"ME {name} (t)": [0, 12, 24]})
    assert log["fuel_kg_h"] == [1000] * 3
    assert log["fuel_lcv_mj_kg"] == [40.2, (40.2 + mj_kg) / 2, mj_kg]


@pytest.mark.parametrize(
    ("ship", "mj_kg"),
    [
        ({"engine": {"fuel_lcv_mj_kg": 41.0}}, [41.0, 42.7, 48.0]),
        ({"engine": {"fuel_lcv_mj_kg": 49.2}}, [40.2, 42.7, 49.2]),
        ({"engine": {"fuel_lcv_mj_kg": 41.0}, "fuel": {"lsmgo": {"lcv_mj_kg": 43}}}, [41.0, 43.0, 48.0]),
    ],
)
def test_the_ships_own_values_come_first(noon, ship, mj_kg):
    log = noon({"ME VLSFO (t)": [24, 0, 0], "ME MGO (t)": [0, 24, 0], "ME LNG (t)": [0, 0, 24]}, **ship)
    assert log["fuel_lcv_mj_kg"] == mj_kg


def test_a_fuel_with_no_standard_heat_counts_with_a_warning_until_it_is_given(noon):
    columns = {"ME MGO (t)": 6, "ME ammonia (t)": 18}
    assert noon(columns).warnings == {"estimated"} and "[fuel.other]" in noon(columns).messages
    log = noon(columns, fuel={"other": {"lcv_mj_kg": 18.7}})
    assert log["fuel_lcv_mj_kg"][0] == (42.7 + 3 * 18.7) / 4 and not log.warnings


def test_an_unknown_grade_in_the_ship_file_is_refused():
    with pytest.raises(ValueError, match=r"no grade VLSF0.*VLSFO"):
        Ship.model_validate({"fuel": {"VLSF0": {"lcv_mj_kg": 41}}})


def test_a_column_may_name_the_grade_or_give_its_heat(noon):
    named = noon({"ME consumption (t)": 24, "Fuel type": ["VLSFO 0.5%", "ＬＳＭＧＯ", ""]})
    assert named["fuel_lcv_mj_kg"] == [40.2, 42.7, None]
    assert fuels(named) == {"main engine VLSFO": 24, "main engine MGO": 24, "main engine": 24}
    assert noon({"ME HFO (t)": 24, "Fuel LCV (kJ/kg)": 40_900})["fuel_lcv_mj_kg"] == [40.9] * 3


def test_counters_by_grade_say_what_a_flow_meter_passes(timed):
    power_kw = 5000 + 40 * np.arange(20)
    burnt, is_heavy = 0.18 * power_kw, np.arange(20) < 10
    heavy, light = (7e5 + np.cumsum(burnt * rows) for rows in (is_heavy, ~is_heavy))
    columns = {"Shaft power (kW)": power_kw, "ME flow (kg/h)": burnt}
    log = timed(columns | {"ME total HFO (kg)": heavy, "ME total MGO (kg)": light}, 60)
    assert log["fuel_lcv_mj_kg"][1:] == [40.2] * 9 + [42.7] * 10
    assert fuels(log) == {
        "main engine HFO": burnt[1:10].sum() / 1000,
        "main engine MGO": burnt[10:].sum() / 1000,
    }


@pytest.mark.parametrize(
    ("columns", "day_t"),
    [
        ({"A/E HFO cons": 2, "D/G MGO (kg)": 500, "Blr FO cons (mt)": 1},
         {"auxiliaries HFO": 2, "auxiliaries MGO": 0.5, "boilers": 1}),
        ({"AE1 cons": 1, "AE2 cons": 1.5}, {"auxiliaries": 2.5}),
        ({"AE1 cons": 1, "AE2 cons": 1.5, "AE total cons": 2.5}, {"auxiliaries": 2.5}),
        ({"AE cons at sea": 2, "AE cons in port": 1}, {"auxiliaries": 3}),
        ({"AE HFO sea": 2, "AE HFO port": 1, "AE MGO": 1}, {"auxiliaries HFO": 3, "auxiliaries MGO": 1}),
        ({"AE port cons": 2, "AE stbd cons": 1, "AE cons": 3}, {"auxiliaries": 3}),
        ({"AE FOC": 2, "AE fuel type": "MGO", "Boiler FOC": 1}, {"auxiliaries MGO": 2, "boilers": 1}),
        ({"AE cons": 3, "AE HFO cons": 2, "AE MGO cons": 1}, {"auxiliaries HFO": 2, "auxiliaries MGO": 1}),
        ({"Aux boiler cons (t/day)": 1, "Incinerator MGO": 0.1, "IGG MGO": 0.4},
         {"boilers": 1, "others MGO": 0.5}),
        ({"AE fuel inlet (kg/h)": 300, "AE fuel return (kg/h)": 200}, {"auxiliaries": 2.4}),
        ({"AE cons": 2, "Total consumption": 27}, {"auxiliaries": 2, "others": 1}),
        ({"AE LO cons": 20, "FW cons": 9, "AE cons CP": 3, "AE fuel temp": 130, "AE hours": 24}, {}),
        ({"HFO ROB": 900, "ROB MGO (t)": 80, "FW ROB": 200, "Cyl oil ROB": 5},
         {"on_board_t HFO": 300, "on_board_t MGO": 80 / 3}),
    ],
)  # fmt: skip
def test_every_consumer_counts_once(noon, columns, day_t):
    log = noon({"ME cons (t)": 24} | columns)
    assert fuels(log) == {"main engine": 72} | {name: 3 * tonnes for name, tonnes in day_t.items()}
    assert log["fuel_kg_h"] == [1000] * 3


@pytest.mark.parametrize(
    "rest", [{"ME cons manoeuvring (t)": 2}, {"ME cons port (t)": 2}, {"ME cons (t)": 26}]
)
def test_the_main_engines_fuel_outside_the_sea_passage_counts(noon, rest):
    log = noon({"ME cons at sea (t)": 24} | rest, columns={"fuel_kg_h": {"from": "ME cons at sea (t)"}})
    assert fuels(log) == {"main engine": 78}


def test_reports_in_port_keep_their_fuel_cargo_and_ports(noon):
    columns = {"Steaming hours": [24, 0, 0], "Distance (nm)": [288, 0, 0], "ME cons (t)": [24, 0.5, 0]}
    columns |= {"AE cons (t)": [2, 4, 5], "Cargo on board (MT)": [50_000, 20_000, 0], "Cargo temp": 30}
    log = noon(columns | {"Last port": "Santos", "Details Next port": ["Qingdao", "Qingdao", "Busan"]})
    assert log.totals == {
        "distance_nm": 288, "steaming_h": 24, "main engine": 24.5, "auxiliaries": 11, "cargo_t": 50_000,
    }  # fmt: skip
    assert log.ports == ["Santos", "Qingdao", "Busan"] and log.log.sources[0].unused == ["Cargo temp"]


def test_a_code_page_that_was_guessed_from_the_ports_is_named(read):
    text = "Time (UTC),SOG (kn),Next port\n2025-03-13 12:00,12,青岛\n".encode("gbk")
    assert "set [log] encoding" in read(text).messages
    with_encoding = read(text, log={"encoding": "gbk"})
    assert with_encoding.ports == ["青岛"] and "encoding" not in with_encoding.messages


def test_over_a_gap_a_counter_counts_and_a_rate_does_not(read):
    hours = [*range(12), *range(100, 112)]
    lines = [f"{1_700_000_000 + 3600 * hour},10,900,{5e5 + 100 * hour}" for hour in hours]
    log = read("\n".join(["Time,SOG (kn),ME fuel (kg/h),AE fuel counter (kg)", *lines, ""]))
    assert log.totals == {
        "distance_nm": 240,
        "main engine": 24 * 0.9,
        "auxiliaries": 11.1,
    }  # 24 rows of an hour


def test_a_column_with_no_unit_is_not_guessed(timed):
    log = timed({"SOG (kn)": [10] * 3, "ME fuel (kg/h)": [900] * 3, "AE fuel": [3] * 3})
    assert "auxiliaries" not in log.totals and "AE fuel is not counted: it has no unit" in log.messages


@given(st.lists(st.integers(0, 400), min_size=12, max_size=60), st.integers(3, 70))
def test_a_counters_total_is_its_rise_however_the_file_is_cut(tmp_path_factory, burnt_kg, batch_rows):
    path = tmp_path_factory.getbasetemp() / "counter.parquet"
    times = 1_700_000_000 + 600 * np.arange(len(burnt_kg))
    columns = {"Time": times, "SOG (kn)": 10.0, "Boiler fuel counter (kg)": 1e6 + np.cumsum(burnt_kg)}
    pl.DataFrame(columns).write_parquet(path)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(table, "BATCH_ROWS", batch_rows)
        totals = logbook_totals(read_log(path).logbooks)
    assert sum(each.value for each in totals if each.consumer) == pytest.approx(sum(burnt_kg[1:]) / 1000)
