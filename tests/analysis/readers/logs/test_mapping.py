import numpy as np
import pytest

from analysis.errors import InputError

DAY = 24 * 60


def test_twin_shafts_are_added_and_their_speeds_averaged(timed):
    log = timed(
        {
            "Shaft power PS": [4000, 4000],
            "Shaft power SB": [4200, -9999],
            "Shaft rpm port": [100, 100],
            "Shaft rpm stbd": [102, 102],
            "ME1 fuel (kg/h)": [700, 700],
            "ME2 fuel (kg/h)": [720, ""],
        }
    )
    assert (log["shaft_power_kw"], log["rpm"], log["fuel_kg_h"]) == ([8200, None], [101, 101], [1420, None])


@pytest.mark.parametrize(
    ("columns", "tonnes"),
    [
        ({"ME HFO (MT)": 20, "ME MGO (MT)": "", "AE HFO (MT)": 3, "HFO ROB (MT)": 900}, 20),
        ({"ME HFO (MT)": 20, "ME MGO (MT)": 4, "ME total (MT)": 24, "Total cons (MT)": 30}, 24),
        ({"M/E F.O. (MT)": 20, "M/E D.O. (MT)": 4}, 24),
        ({"ME FOC (MT)": 24, "ME VLSFO (MT)": 20, "ME LSMGO (MT)": 4}, 24),
        ({"ME HSFO": 14, "ME VLSFO": 10, "ME cyl oil": 200}, 24),
        ({"ME FO inlet (kg/h)": 3000, "ME FO outlet (kg/h)": 2000}, 24),
        ({"ME FO flow (l/h)": 1100, "ME FO mass flow (kg/h)": 1000}, 24),
        ({"ME FO flow (l/h)": 1250, "ME FO density (kg/l)": 0.8}, 24),
    ],
)
def test_only_the_main_engines_fuel_counts_and_only_once(timed, columns, tonnes):
    log = timed({"Hours": [24, 24]} | {name: [cell] * 2 for name, cell in columns.items()}, DAY)
    assert log["fuel_kg_h"] == [tonnes * 1000 / 24] * 2
    assert not log.warnings


@pytest.mark.parametrize(
    "columns",
    [
        {"Total consumption (MT)": [30, 31]},
        {"HFO (MT)": [900, 870]},
        {"ME fuel flow": [700, 710]},
        {"Shaft power": [8.1, 8.2]},
        {"SHP": [9000, 9100]},
        {"ME load (%)": [60, 61]},
        {"Shaft torque (daNm)": [9000, 9100]},
        {"Rel wind speed": [10, 11]},
        {"Shaft power (x10 kW)": [700, 710]},
        {"Current (kn)": [0.5, -0.7]},
        {"Wind speed (kn)": [10, 11]},
    ],
)
def test_what_cannot_be_inferred_is_not_used_and_names_its_setting(timed, columns):
    log = timed({"STW (kn)": [12, 12]} | columns)
    assert (log.channels, log.warnings) == ({"stw_kn"}, {"ambiguous_column"})
    assert "[columns]" in log.messages or "mcr_kw" in log.messages


def test_distance_and_hours_give_speed(timed):
    columns = {"Steaming time": ["23:30", "24:00", "0"], "Obs dist": [282, 312, 0], "Log dist": [235, 240, 0]}
    log = timed(columns | {"Distance to go": [900, 588, 588]}, DAY)
    assert (log["sog_kn"], log["stw_kn"], log["period_h"]) == ([12, 13, None], [10, 10, None], [23.5, 24, 0])


def test_hours_since_the_last_report_are_no_time_of_day(read):
    log = read("Date,Time since last report (h),Speed\n2023-03-14,23,12\n2023-03-15,24,12\n")
    assert (log.times[0], log["period_h"]) == ("2023-03-14 12:00", [23, 24])


def test_an_hour_meter_does_not_make_a_logger_a_noon_report(timed):
    assert timed({"ME running hours": [51000, 51001], "STW": [12, 12]}, 60).channels == {"stw_kn"}


def test_noon_counters_are_differenced(timed):
    log = timed(
        {
            "Hours": [24, 24, 25],
            "ME FO counter (kg)": [5e6, 5.024e6, 5.074e6],
            "ME revs": [9e7, 90_100_800, 90_220_800],
        },
        DAY,
    )
    assert (log["fuel_kg_h"], log["rpm"]) == ([None, 1000, 2000], [None, 70, 80])


def test_a_coarse_counter_with_a_reset_gives_a_steady_rate(timed):
    miles = [5000 + minute // 5 for minute in range(100)] + [minute // 5 for minute in range(100)]
    speeds = timed({"Log distance (nm)": miles}, 1).table["stw_kn"]
    assert speeds.count() > 180
    assert speeds.drop_nulls().to_numpy() == pytest.approx(12, rel=1e-4)


def test_fuel_that_keeps_falling_is_what_remains(timed):
    log = timed({"Speed": [12] * 12, "ME HFO (MT)": range(900, 540, -30)}, DAY)
    assert "fuel_kg_h" not in log.channels


def test_units_are_inferred_from_the_other_channels(timed):
    rows = range(20)
    log = timed(
        {
            "Lat": [10 + row / 30 for row in rows],  # 2 miles in 10 minutes
            "Lon": [50] * 20,
            "SOG": [6.1733] * 20,
            "RPM": [60] * 20,
            "Shaft power (kW)": [6283] * 20,
            "Torque": [101.97] * 20,
            "ME FOC": [27] * 20,
        }
    )
    assert (log["sog_kn"], log["torque_knm"], log["fuel_kg_h"]) == ([12] * 20, [1000] * 20, [1125] * 20)


@pytest.mark.parametrize("reference", ["rel", "true"])
def test_turns_show_whether_a_wind_is_true_or_relative(timed, reference):
    heading = np.repeat([0, 70, 150, 60, 330], 30)
    ahead, abeam = 12 * np.cos(np.radians(200 - heading)) + 6, 12 * np.sin(np.radians(200 - heading))
    direction = np.degrees(np.arctan2(abeam, ahead)) % 360 if reference == "rel" else 200 + 0 * heading
    log = timed({"Heading": heading, "Wind dir": direction, "Wind speed (m/s)": [12] * 150}, 1)
    assert log.channels == {"heading_deg", f"{reference}_wind_dir_deg", f"{reference}_wind_speed_ms"}


def test_the_wind_triangle_shows_the_unit(timed):
    true_kn = np.arange(10, 30)
    columns = {"SOG (kn)": [12] * 20, "Rel wind dir": [0] * 20, "Rel wind speed": true_kn + 12}
    log = timed(columns | {"True wind speed": true_kn})
    assert log["true_wind_speed_ms"] == list(true_kn * 1852 / 3600)


def test_wind_in_one_cell(timed):
    log = timed({"Speed": [12] * 5, "Wind": ["NE 5", "SSW/4", "W4", "Calm", "N'ly 4"]}, DAY)
    assert log["true_wind_dir_deg"] == [45, 202.5, 270, None, 0]
    assert log["true_wind_speed_ms"] == [9.347, 6.688, 6.688, 0, 6.688]


def test_components_give_where_wind_is_from_and_current_goes(timed):
    log = timed({"u10": [3, 0], "v10": [4, -5], "uo": [0.5144, -1], "vo": [0, 0]})
    assert (log["true_wind_speed_ms"], log["true_wind_dir_deg"]) == ([5, 5], [216.87, 0])
    assert (log["current_speed_kn"], log["current_dir_deg"]) == ([1, 1.9438], [90, 270])


@pytest.mark.parametrize(
    "columns",
    [
        {"Lat": "-0.5", "Lon": "359.25"},
        {"Lat": "-0,5", "Lon": "-0,75"},
        {"Lat": "00°30.0'S", "Lon": "000°45.0'W"},
        {"Lat": "S 00 30 00", "Lon": "W 000 45 00"},
        {"Lat": "00-30.0S", "Lon": "000-45,0 W"},
        {"Lat": "0030S", "Lon": "00045W"},
        {"Lat": "0,030.0", "N/S": "S", "Lon": "0 045,0", "E/W": "W"},
        {"Lat": "0.5", "N/S": "S", "Lon": "0.75", "E/W": "W"},
        {"Lat (N/S)": "0.5 S", "Lon (E/W)": "0.75 W"},
        {"Lat deg": 0, "Lat min": 30, "Lat NS": "S", "Lon deg": 0, "Lon min": 45, "Lon EW": "W"},
        {"Noon position": "00°30'S 000°45'W"},
        {"Lat/Lon": "-0.5, -0.75"},
    ],
)
def test_positions(timed, columns):
    log = timed({name: [cell] for name, cell in columns.items()})
    assert (log["lat"], log["lon"]) == ([-0.5], [-0.75])


def test_marks_for_missing_and_impossible_values(timed):
    log = timed(
        {
            "Shaft power (kW)": [7000, -9999, 65535, "n/a", 7100],
            "Rel wind speed (kn)": [20, 99.9, -1, "NaN", 20],
            "STW (kn)": [12, 0, 120, "fault", 7],
            "SOG (kn)": [12] * 5,
        },
        log={"missing": [7]},
    )
    assert [log.table[name].count() for name in ("shaft_power_kw", "rel_wind_speed_ms", "stw_kn")] == [
        2,
        2,
        1,
    ]
    assert log.warnings == {"out_of_range", "bad_value"}


def test_a_column_in_the_wrong_unit_is_left_out_whole(timed):
    log = timed({"Shaft power (kW)": [90_000, *range(7_000_000, 7_000_020)]})
    assert (log.table["shaft_power_kw"].count(), log.warnings) == (0, {"out_of_range"})


def test_repeated_names_are_told_apart(read):
    text = "time,Shaft power (kW),Shaft power (kW)\n2023-03-14 10:00,7000,7500\n"
    assert (read(text)["shaft_power_kw"], read(text).warnings) == ([7000], {"ambiguous_column"})
    assert read(text, columns={"shaft_power_kw": {"from": "Shaft power (kW) #2"}})["shaft_power_kw"] == [7500]


def test_a_prefix_on_every_tag_is_ignored(timed):
    names = ("Speed", "RPM", "Depth", "Heading")
    log = timed({f"IMO9312345/Kx7/{name}": [12, 13] for name in names})
    assert log.channels == {"sog_kn", "rpm", "depth_m", "heading_deg"}


def test_the_users_mapping_wins(read):
    text = "C0,C1,C2,C3,C4,Depth,RPM\n14/03/2023,10:00,4,4.2,-10.5,50,70\n"
    columns = {
        "time": {"from": ["C0", "C1"]},
        "shaft_power_kw": {"from": ["C2", "C3"], "unit": "MW"},
        "draught_aft_m": {"from": "c4", "scale": -1},
        "depth_m": {"from": []},
        "stw_kn": {"from": "Of another file"},
    }
    log = read(text, columns=columns, log={"ignore": ["rpm"]})
    assert (log.times, log["shaft_power_kw"], log["draught_aft_m"]) == (["2023-03-14 10:00"], [8200], [10.5])
    assert (log.channels, log.warnings) == ({"shaft_power_kw", "draught_aft_m"}, set())


def test_mistakes_in_the_mapping_are_named(timed):
    assert (
        "Did you mean SPEED_X1"
        in timed({"SPEED_X1": [1]}, columns={"stw_kn": {"from": "SPEED_XX1"}}).messages
    )
    with pytest.raises(InputError, match=r"columns\.stw_kn: kW is no unit"):
        timed({"V": [1]}, columns={"stw_kn": {"from": "V", "unit": "kW"}})
