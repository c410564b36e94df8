"""Expected values are from DNV's OVD interface description 3.5 and MEPC.364(79). The reports are invented."""

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.channels import CHANNELS
from analysis.errors import InputError
from analysis.readers.logs.sources import read_log
from analysis.readers.logs.standards import fields
from tests.analysis.readers.logs.made_abstracts import as_csv, noons, report, voyage

KN = 1852 / 3600


def test_dnvs_sample_voyage_adds_up(read):
    def row(hours, event, period_h, nm, heavy_t, gas_oil_t, **more):
        fuel = {"ME_Consumption_HFO": heavy_t, "AE_Consumption_MGO": gas_oil_t}
        return report(hours, event, period_h, Distance=nm, **fuel, **more)

    ports = {"Voyage_From": "DEHAM", "Voyage_To": "NLRTM"}
    log = read(
        as_csv(
            [
                row(0, "Departure", "", 0, "", "", HFO_ROB=1017.1, MGO_ROB=128.0, Cargo_Mt=30000, **ports),
                row(3, "BOSP", 3, 30, 3.6, 0.1),
                row(3.5, "Noon", 0.5, 5, 0.6, 0),
                row(19, "EOSP", 15.5, 155, 18.6, 0.5),
                row(20.5, "Arrival", 1.5, 18, 2.2, 0, **ports),
                row(40, "Departure", 19.5, 0, 0, 0.7, HFO_ROB=992.1, MGO_ROB=126.7),
            ]
        )
    )
    assert log.totals == {
        "distance_nm": 208,
        "steaming_h": 20.5,
        "main engine HFO": 25.0,
        "auxiliaries MGO": 0.6 + 0.7,
        "on_board_t HFO": 992.1,
        "on_board_t MGO": 126.7,
        "cargo_t": 30000,
    }
    assert log.ports == ["DEHAM", "NLRTM"]
    assert log["sog_kn"] == [0, 10, 10, 10, 12, 0]
    assert log["fuel_kg_h"] == [None, None, 1200, 1200, None, None]
    assert not log.warnings and not log.log.sources[0].unused


@pytest.mark.parametrize(
    ("name", "channel"),
    [
        ("Wind_Dir", "true_wind_dir_deg"),
        ("Sea_state_Dir", "wind_wave_dir_deg"),
        ("Swell_Dir", "swell_dir_deg"),
        ("Current_Dir", "current_dir_deg"),
    ],
)
def test_directions_are_from_the_bow_in_degrees_or_sectors(read, name, channel):
    days = [{f"{name}_Degree": 90, name: 1}, {name: 1}, {name: 3}, {name: 8}, {name: 0}]
    assert read(noons(*days, True_Heading=300))[channel] == [30, 300, 30, 255, None]


def test_the_bow_is_the_heading_or_the_course_or_the_track(read):
    def at(lon, **more):
        place = {"Latitude_Degree": 0, "Latitude_Minutes": 30, "Latitude_North_South": "South"}
        return place | {"Longitude_Degree": lon, "Longitude_Minutes": 0, "Longitude_East_West": "W"} | more

    log = read(noons(at(5, True_Heading=260, Course=265), at(10, Course=265), at(15), Wind_Dir_Degree=10))
    assert log["true_wind_dir_deg"] == [270, 275, 280]
    assert (log["lat"][0], log["lon"][0], log["cog_deg"][2]) == (-0.5, -5, 270)


def test_a_direction_with_no_bow_is_withheld(read):
    log = read(noons({}, {}, Wind_Dir_Degree=10))
    assert "true_wind_dir_deg" not in log.channels and "Wind_Dir_Degree is from the bow" in log.messages
    assert log.warnings


def test_degrees_in_a_column_of_sectors_are_offered(read):
    text = noons({"Wind_Dir": 5}, {"Wind_Dir": 120}, {"Wind_Dir": 200}, True_Heading=90)
    assert "true_wind_dir_deg" not in read(text).channels and read(text).warnings
    named = {"true_wind_dir_deg": {"from": "Wind_Dir", "unit": "deg"}}
    assert read(text, columns=named)["true_wind_dir_deg"] == [5, 120, 200]


def test_settings_for_ships_that_report_otherwise(read):
    text = noons({}, True_Heading=90, Wind_Dir_Degree=10, Current_Dir=1)
    assert read(text, log={"ovd_directions": "north"})["true_wind_dir_deg"] == [10]
    assert read(text, log={"ovd_current_sectors": "from"})["current_dir_deg"] == [270]


def test_entries_of_an_older_ship_file_do_not_undo_the_standard(read):
    text = noons({}, True_Heading=90, Wind_Dir_Degree=10, Time_Elapsed_Anchoring=4, ME_1_Load=900)
    columns = {"true_wind_dir_deg": "Wind_Dir_Degree", "period_h": "Time_Since_Previous_Report"}
    columns |= {"shaft_power_kw": "ME_1_Load", "sog_kn": []}
    log = read(text, columns={channel: {"from": name} for channel, name in columns.items()})
    assert (log["true_wind_dir_deg"], log["period_h"], log["shaft_power_kw"]) == ([100], [20], [900])
    assert "sog_kn" not in log.channels


@pytest.mark.parametrize(
    "parts",
    [
        {"Time_Elapsed_Anchoring": 6},
        {"Time_Elapsed_Drifting": 4, "Time_Elapsed_DP": 2, "Time_Elapsed_Ice": 24},
        {"Time_Elapsed_Sailing": 17, "Time_Elapsed_Maneuvering": 1},
        {"Time_Elapsed_Sailing": 24, "Time_Elapsed_Waiting": 6},
        {"Time_Elapsed_Sailing": 0, "Time_Elapsed_Loading_Unloading": 6},
        {"Time_Elapsed_Sailing": 0.75, "Time_Elapsed_Anchoring": 0.25},
        {"Average_Speed_GPS": 12},
        {"Time_Elapsed_Anchoring": 6, "Average_Speed_GPS": 9},
    ],
)
def test_only_the_hours_under_way_count(read, parts):
    log = read(noons({}, {}, {}, Distance=216, ME_Consumption_HFO=18, ME_1_Work=90_000, **parts))
    names = ("period_h", "sog_kn", "fuel_kg_h", "brake_power_kw")
    assert [log[name][1] for name in names] == [18, 12, 1000, 5000]


def test_missing_hours_come_from_the_clock_and_too_many_are_reported(read):
    reports = [report(0, Distance=240), report(20, period_h="", Distance=200), report(30, Distance=100)]
    log = read(as_csv(reports))
    assert log["period_h"] == [24, 20, 24] and "more than the time since" in log.messages


@pytest.mark.parametrize(
    ("events", "has_fuel"),
    [
        ("Departure,Noon port,Begin of sea passage,Noon,End of sea passage,Noon,Arrival", "0001100"),
        ("Departure,Noon,Noon,EOSP,Arrival", "11110"),
        ("Departure,FAOP,Noon,Noon,Arrival", "00111"),
        ("BOSP,Begin canal passage,Noon,End canal passage,Noon (Position) - River,Noon", "010001"),
    ],
)
def test_manoeuvring_does_not_measure_the_hull_but_stays_in_the_logbook(read, events, has_fuel):
    days = [{"event": event} for event in events.split(",")]
    log = read(noons(*days, ME_Consumption_HFO=24))
    # The first report has no event before it.
    assert log["fuel_kg_h"][1:] == [1000 if each == "1" else None for each in has_fuel[1:]]
    assert log.totals["main engine HFO"] == 24 * len(days)


@pytest.mark.parametrize(
    ("code", "grade", "mj_kg"),
    [
        ("LFO", "LFO", 41.2), ("MDO", "MDO", 42.7), ("LNG", "LNG", 48.0), ("LPGP", "propane", 46.3),
        ("LPGB", "butane", 45.7), ("M", "methanol", 19.9), ("E", "ethanol", 26.8),
    ],
)  # fmt: skip
def test_each_fuel_has_its_own_heat(read, code, grade, mj_kg):
    log = read(noons({}, ME_Consumption_HFO=6, **{f"ME_Consumption_{code}": 18}))
    assert (log["fuel_kg_h"], log["fuel_lcv_mj_kg"]) == ([1000], [(40.2 + 3 * mj_kg) / 4])
    assert log.totals[f"main engine {grade}"] == 18


def test_other_fuels_go_by_their_type(read):
    names = ("Ethane", "VLSLFO2020", "B30LFO", "LNGN2", "Ammonia")
    log = read(noons(*({"ME_Consumption_O_type": name} for name in names), ME_Consumption_O=24))
    assert log["fuel_lcv_mj_kg"] == [46.4, 41.2, None, None, None]
    assert log["fuel_kg_h"] == [1000, 1000, 1000, None, 1000]
    assert "[fuel.other]" in log.messages and "[fuel.biofuel]" in log.messages and log.warnings


def test_every_consumer_counts_once(read):
    burnt = {"AE_Consumption_MGO": 2, "Boiler_Consumption_HFO": 3, "Inert_gas_Consumption_MGO": 0.5}
    within = {"Cargo_heating_Consumption_HFO": 1, "DP_Consumption_MGO": 1, "ME_Projected_Consumption": 30}
    log = read(noons({}, Methanol_ROB=70, Fresh_Water_ROB=90, **burnt, **within))
    assert {name: value for name, value in log.totals.items() if " " in name} == {
        "auxiliaries MGO": 2,
        "boilers HFO": 3,
        "others MGO": 0.5,
        "on_board_t methanol": 70,
    }
    assert "fuel_kg_h" not in log.channels and not log.warnings


def test_delivery_notes_are_explained_by_the_bunker_report(tmp_path):
    fuels = {"ME_Consumption": 6, "ME_Fuel_BDN": "A", "ME_Consumption_BDN_2": 18, "ME_Fuel_BDN_2": "B"}
    abstract, bunkers = tmp_path / "abstract.csv", tmp_path / "bunkers.csv"
    abstract.write_text(noons({}, **fuels))
    alone = read_log(abstract)
    assert alone.table["fuel_kg_h"][0] == 1000 and "fuel_lcv_mj_kg" not in alone.columns
    assert any(each.level == "warning" and "bunker report" in each.message for each in alone.findings)
    bunkers.write_text(
        "IMO,BDN_Number,Fuel_Type,Lower_Heating_Value\n9000001,A,MGO,43.1\n9000001,B,Methanol,\n"
    )
    both = read_log(abstract, others=[abstract, bunkers])
    assert both.table["fuel_lcv_mj_kg"][0] == pytest.approx((43.1 + 3 * 19.9) / 4)
    assert {each.level for each in [*both.findings, *read_log(bunkers).findings]} == {"note"}


@pytest.mark.parametrize("second", ["ME_Consumption_HFO", "ME_1_Consumption"])
def test_fuel_in_two_schemes_is_added_with_a_warning(read, second):
    text = noons({}, ME_Consumption=24, **{second: 24})
    assert read(text)["fuel_kg_h"] == [2000] and "added, as DNV does" in read(text).messages
    mended = read(text, log={"ignore": [second]})
    assert mended["fuel_kg_h"] == [1000] and not mended.warnings


@pytest.mark.parametrize(
    "engines",
    [
        {"ME_1_Work": 72_000, "ME_2_Work": 48_000, "ME_1_Load": 9000},
        {"ME_1_Average_load": 5000, "ME_2_Average_load": ""},
        {"ME_1_Average_load_percentage": 60, "ME_2_Average_load_percentage": 40},
        {"ME_1_Work": 144_000, "ME_1_Shaft_Gen_Work": 21_600},
    ],
)
def test_power_is_that_of_all_engines_for_propulsion(read, engines):
    assert read(noons({}, **engines), engine={"mcr_kw": 10_000})["brake_power_kw"] == [5000]


def test_snapshots_are_read_only_where_there_are_no_means(read):
    moment = {"Speed_Through_Water": 13, "ME_1_Load": 6000, "ME_1_Speed_RPM": 80, "ME_2_Speed_RPM": 0}
    assert not read(noons({}, **moment)).channels & {"stw_kn", "brake_power_kw", "rpm"}
    log = read(noons({}, Distance="", period_h="", ME_1_Current_Consumption=1.1, **moment))
    assert [log[name][0] for name in ("stw_kn", "brake_power_kw", "rpm", "fuel_kg_h")] == [13, 6000, 80, 1100]


def test_weather_and_loading_come_in_their_own_units(read):
    given = {"Sea_state_Force_Douglas": 4, "Swell_Force": 2.5, "Draft_Displacement_Actual": 61_000}
    misleading = {"Draft_Ballast_Actual": 9, "Draft_Recommended_Fore": 9, "ME_Air_Intake_Temp": 40}
    log = read(noons({"Wind_Force_Kn": 20}, {}, Wind_Force_Bft=4, **given, **misleading))
    assert log["true_wind_speed_ms"] == [20 * KN, 0.836 * 4**1.5]
    assert [log[name][0] for name in ("wind_wave_height_m", "swell_height_m")] == [(1.25 + 2.5) / 2, 2.5]
    assert log["displacement_t"][0] == 61_000 and not log.channels & {"draught_fore_m", "air_temp_c"}


def test_a_later_row_corrects_an_earlier_unless_they_are_two_events(read):
    assert read(as_csv([report(0, Distance=480), report(0, Distance=240)]))["sog_kn"] == [10]
    two = [report(0, "Departure", 0, Distance=0, Event_Id=8, Sort_Number=2)]
    two += [report(0, "Arrival", 2, Distance=20, Event_Id=7, Sort_Number=1)]
    assert read(as_csv(two))["sog_kn"] == [10, 0]


def test_one_ship_of_a_fleets_file_in_the_older_form(read):
    reports = [
        report(24 * day, Distance=nm, Date_Local="2020-01-01") | {"IMO": imo}
        for day in range(4)
        for imo, nm in ((9000001, "240,0"), (9000002, "360,0"))
    ]
    text = as_csv(reports, ";").replace("IMO", "IMO_Vessel_Number")
    assert read(text).warnings == {"several_ships"} and not read(text).times
    log = read(text, log={"ship": 9000002})
    assert log["sog_kn"] == [15] * 4 and log.times[0] == "2025-03-01 12:00"


def test_a_ships_own_columns_are_read_by_their_headers(read):
    log = read(noons({}, {}, **{"Shaft power (MW)": 5.5}))
    assert log["shaft_power_kw"] == [5500, 5500]


def test_another_report_with_some_of_the_names_is_no_abstract(read):
    text = "IMO,Date_UTC,Time_UTC,Hours,Distance,ME_Consumption_HFO,Wind_Dir\n"
    text += "9000001,2025-03-01,12:00,24,288,24,NE\n"
    assert read(text)["true_wind_dir_deg"] == [45] and "OVD" not in read(text).messages


def test_a_noon_report_that_names_its_delivery_note_is_no_bunker_report(timed):
    assert timed({"SOG (kn)": [12], "BDN number": ["7"], "Fuel type": ["MGO"]})["sog_kn"] == [12]


def test_an_abstract_with_no_rows_is_refused(read):
    with pytest.raises(InputError, match="no rows"):
        read(noons({}).splitlines()[0] + "\n")


def test_the_limit(read, monkeypatch):
    monkeypatch.setattr(fields, "MAX_REPORTS", 2)
    with pytest.raises(InputError, match="more than 2 reports"):
        read(noons({}, {}, {}))


DAYS = st.lists(
    st.tuples(st.integers(0, 20), st.integers(60, 200), st.integers(0, 359), st.integers(0, 359)),
    min_size=1,
    max_size=12,
)
NAMES = (
    "Event,Event_Id,Distance,Time_Since_Previous_Report,Time_Elapsed_Sailing,Time_Elapsed_Anchoring,Course,"
    "Latitude_Degree,Latitude_North_South,Longitude_Degree,Wind_Dir,Wind_Force_Bft,ME_Consumption,ME_Fuel_BDN,"
    "ME_Consumption_O,ME_Consumption_O_type,ME_1_Work,Average_Speed_GPS,HFO_ROB,Voyage_From,Date_UTC,IMO"
)
CELLS = st.sampled_from(
    ["", "0", "-1", "7", "1e308", "nan", "inf", "7.000", "1,5", "S", "Arrival", "\x1b[2J"]
)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("ovd") / "abstract.csv"


@given(DAYS, st.randoms())
def test_what_was_sailed_comes_back_in_any_order_of_rows_and_columns(path, days, random):
    reports = []
    for day, (anchored_h, tenths_kn, heading, wind) in enumerate(days):
        run = {"Time_Elapsed_Anchoring": anchored_h, "Distance": tenths_kn * (24 - anchored_h) / 10}
        items = list(report(24 * day, Course=heading, Wind_Dir_Degree=(wind - heading) % 360, **run).items())
        reports.append(dict(random.sample(items, len(items))))
    path.write_text(as_csv(random.sample(reports, len(reports))))
    table = read_log(path).table
    assert table["sog_kn"].to_list() == pytest.approx([day[1] / 10 for day in days], rel=1e-5)
    assert table["true_wind_dir_deg"].to_list() == [day[3] for day in days]


@given(st.lists(st.tuples(st.integers(0, 5), st.sampled_from(NAMES.split(",")), CELLS), max_size=25))
def test_any_cells_give_a_sound_table_or_a_message(path, edits):
    reports = voyage(0, ("A", "B"), days=3)
    for row, name, cell in edits:
        reports[row][name] = cell
    path.write_text(as_csv(reports))
    with contextlib.suppress(InputError):
        log = read_log(path)
        assert log.table["time"].is_sorted() and log.table["time"].is_unique().all()
        for name in set(log.table.columns) & set(CHANNELS):
            assert log.table[name].drop_nulls().is_between(CHANNELS[name].low, CHANNELS[name].high).all()
        assert all((each.entries["value"] >= 0).all() for each in log.logbooks)
