"""Headers that mislead, on an invented ship whose true figures are known."""

import numpy as np
import pytest

from analysis.errors import InputError

DAY = 24 * 60
SHIP = {"lpp_m": 200, "breadth_m": 32, "design_draught_m": 11, "engine": {"mcr_kw": 10_000}}
RANDOM = np.random.default_rng(5)
KNOTS = RANDOM.uniform(10.5, 14.5, 60).round(1)
RPM = (6.5 * KNOTS).round(1)
POWER_KW = (2.9 * KNOTS**3).round()
FUEL_KG_H = 0.18 * POWER_KW
HOURS = np.tile([7.5, 24, 24, 24, 24, 13.25], 10)
TONNES = (FUEL_KG_H * HOURS / 1000).round(3)
FORCES = np.resize([1, 3, 4, 5, 2, 8, 6, 4], 60)
UNRELATED = RANDOM.uniform(25, 85, 60).round()


@pytest.fixture
def noon(timed):
    return lambda columns, /, **ship: timed({"Log speed": KNOTS} | columns, DAY, **SHIP | ship)


@pytest.fixture
def logger(timed):
    return lambda columns, /, **ship: timed({"STW (kn)": KNOTS} | columns, 30, **SHIP | ship)


def reads(log, channel, truth, rows=slice(None)):
    return log.table[channel].to_numpy()[rows] == pytest.approx(np.asarray(truth)[rows], rel=0.01)


@pytest.mark.parametrize(
    "columns",
    [
        {"Min prop": HOURS % 1 * 60, "Hrs prop": HOURS // 1},
        {"Steam": HOURS, "Miles run": (HOURS * KNOTS).round(1)},
        {"T1": HOURS, "Obs dist": (HOURS * KNOTS).round(1), "Total hours": [24] * 60},
        {"Hours": [24] * 60, "Hours FAOP": HOURS, "Shaft power (kW)": POWER_KW},
        {"Slow steaming hrs": [0] * 60, "hours_xy": HOURS},
        {"Log distance": (HOURS * KNOTS).round(1)},
    ],
    ids=["and minutes", "by distance", "nameless", "by fuel", "not slow steaming", "distance alone"],
)
def test_the_hours_are_those_that_the_figures_belong_to(noon, columns):
    log = noon(columns | {"ME fuel (t)": TONNES})
    assert reads(log, "period_h", HOURS)
    assert reads(log, "fuel_kg_h", FUEL_KG_H)


@pytest.mark.parametrize(
    "columns",
    [
        {"ME fuel (t/day)": TONNES},
        {"ME cons": FUEL_KG_H * 0.024},
        {"ME cons": TONNES * 1000},
        {"ME FOC": TONNES * (np.arange(60) % 3 == 0), "ME xq HFO": TONNES * 0.7, "ME xq MGO": TONNES * 0.3},
    ],
    ids=["not a rate", "a rate", "kilograms", "a total that is seldom filled"],
)
def test_a_reports_fuel_is_what_the_power_bears_out(noon, columns):
    assert reads(
        noon({"Steaming hours": HOURS, "Shaft power (kW)": POWER_KW} | columns), "fuel_kg_h", FUEL_KG_H
    )


@pytest.mark.parametrize("factor", [0.024, 0.001, 1])
def test_a_bare_fuel_flow_is_read_in_the_unit_that_fits_the_ship(logger, factor):
    log = logger({"foc": FUEL_KG_H * factor, "LSFO": np.arange(60) // 30})
    assert reads(log, "fuel_kg_h", FUEL_KG_H)
    assert '"LSFO"' not in log.messages


def test_a_fuel_unit_that_cannot_drive_the_ship_is_doubted_even_if_it_is_set(logger):
    log = logger({"foc": FUEL_KG_H / 1000}, columns={"fuel_kg_h": {"from": "foc", "unit": "kg/h"}})
    assert log.warnings == {"ambiguous_column"}
    assert "t/h would fit" in log.messages


def test_fuel_under_a_doubtful_name_is_offered_if_it_follows_the_speed(noon):
    log = noon({"Hours": HOURS, "Boiler (mt/day)": UNRELATED / 20, "Cons by ROB (mt/day)": FUEL_KG_H * 0.024})
    assert 'fuel_kg_h = { from = "Cons by ROB (mt/day)", unit = "t/day" }' in log.messages
    assert "Boiler" not in log.messages


@pytest.mark.parametrize("change", [0, 20, 58, 60])
def test_fuel_survives_a_change_of_grade(logger, change):
    burnt, is_heavy = FUEL_KG_H / 2, np.arange(60) < change
    heavy, light = (start + np.cumsum(burnt * rows) for start, rows in ((7e5, is_heavy), (4e4, ~is_heavy)))
    assert reads(
        logger({"ME HFO total (kg)": heavy, "ME MDO total (kg)": light}), "fuel_kg_h", FUEL_KG_H, np.s_[1:]
    )


@pytest.mark.parametrize("per_kw", [1, 1.3596])
def test_the_fuel_shows_whether_horse_power_is_in_kw(noon, per_kw):
    log = noon({"Hours": HOURS, "SHP": POWER_KW * per_kw, "ME fuel (t)": TONNES})
    assert reads(log, "shaft_power_kw", POWER_KW)


@pytest.mark.parametrize("reference", [{"Shaft power (kW)": POWER_KW}, {"RPM": RPM}])
def test_a_load_that_the_others_contradict_is_not_used(noon, reference):
    log = noon({"Hours": HOURS, "ME load (%)": UNRELATED, "ME fuel (t)": TONNES} | reference)
    assert "brake_power_kw" not in log.channels
    assert "ME load (%) is not used: it disagrees" in log.messages


def test_a_load_that_the_others_bear_out_is_used(noon):
    log = noon({"Hours": HOURS, "ME load (%)": POWER_KW / 100, "ME fuel (t)": TONNES, "RPM": RPM})
    assert reads(log, "brake_power_kw", POWER_KW)


def test_a_shaft_meter_is_known_by_its_product(logger):
    torque_knm = POWER_KW / RPM * 30 / np.pi
    others = {"DG1 (kW)": UNRELATED * 8, "TC rpm": RPM * 120}
    log = logger(
        others | {"Kyx n (rpm)": RPM, "Kyx M (kNm)": torque_knm, "Kyx ref out (MW)": POWER_KW / 1000}
    )
    assert reads(log, "rpm", RPM)
    assert reads(log, "torque_knm", torque_knm)
    assert reads(log, "shaft_power_kw", POWER_KW)


@pytest.mark.parametrize("days", [2, 60])
def test_a_propeller_speed_in_knots_is_no_shaft_speed(timed, days):
    log = timed({"Speed": KNOTS[:days], "Prop speed": KNOTS[:days] * 1.1, "M/E revs": RPM[:days]}, DAY)
    assert reads(log, "rpm", RPM[:days])


def test_of_two_speeds_the_positions_choose(timed):
    lat = np.cumsum(KNOTS) / 120
    log = timed({"Lat": lat, "Lon": [5] * 60, "Speed": UNRELATED / 4, "Speed xq": KNOTS}, 30)
    assert reads(log, "sog_kn", KNOTS)
    assert "not Speed: it agrees with the positions" in log.messages


def test_a_column_of_zeros_yields_to_a_filled_one(noon):
    assert reads(noon({"Shaft rpm": [0] * 60, "Engine rpm": RPM}), "rpm", RPM)


def test_nothing_like_power_or_fuel_is_dropped_without_a_word(noon):
    log = noon({"Shaft power (kW)": POWER_KW, "Power xa xb xc": UNRELATED, "Fuel xa xb xc": UNRELATED / 2})
    assert "Not used for the hull, though like power, fuel, speed or hours: Power xa xb xc" in log.messages
    assert 'fuel_kg_h = { from = "Fuel xa xb xc", unit = "t" }' in log.messages


@pytest.mark.parametrize("header", ["Wind", "Wind scale", "Wind speed"])
def test_small_whole_numbers_are_a_beaufort_force(noon, header):
    assert reads(noon({header: FORCES}), "true_wind_speed_ms", 0.836 * FORCES**1.5)


@pytest.mark.parametrize("per_ms", [1, 1.9438])
def test_months_of_wind_show_its_unit(noon, per_ms):
    wind_ms = 0.836 * FORCES**1.5
    assert reads(noon({"Wind speed": wind_ms * per_ms}), "true_wind_speed_ms", wind_ms)


def test_sectors_are_withheld_until_they_are_confirmed(noon):
    columns = {"Swell dir": ["n/a", *np.arange(59) % 16]}
    assert 'unit = "16 sectors"' in noon(columns).messages
    assert "swell_dir_deg" not in noon(columns).channels
    confirmed = noon(columns, columns={"swell_dir_deg": {"from": "Swell dir", "unit": "16 sectors"}})
    assert confirmed["swell_dir_deg"][13] == 270


def test_a_wind_that_swings_further_than_the_ship_is_withheld(timed):
    heading = np.repeat([0, 35, 0, 40, 5], 30)
    log = timed({"STW": [12] * 150, "Heading": heading, "Wind dir": (30 - 1.5 * heading) % 360}, 1)
    assert log.channels == {"stw_kn", "heading_deg"}


def test_the_speed_on_the_current_voyage_is_no_current(noon):
    assert noon({"Current leg speed": KNOTS, "Current (kn)": [0.6] * 60})["current_speed_kn"] == [0.6] * 60


def test_draught_for_is_forward(noon):
    log = noon({"Draft For": [4.0] * 60, "Draft Aft": [7.0] * 60})
    assert (log["draught_fore_m"][0], "draught_mean_m" in log.channels) == (4, False)


@pytest.mark.parametrize("sign", [1, -1])
def test_light_draughts_show_the_sign_of_the_trim(noon, sign):
    log = noon({"Draft": np.repeat([6, 11, 0], 20), "Trim": np.repeat([2 * sign, -0.4 * sign, 0], 20)})
    assert (log["draught_fore_m"][::20], log["draught_aft_m"][::20]) == ([5, 11.2, None], [7, 10.8, None])


def test_zeros_of_a_form_are_not_values(noon):
    blank = np.arange(60) == 7
    columns = {"RPM": RPM, "Shaft power": POWER_KW, "Wind force": FORCES, "Wind dir": 90, "Sea temp": 21}
    log = noon({name: values * ~blank for name, values in columns.items()} | {"Swell height": [0] * 60})
    assert {log[name][7] for name in log.channels - {"stw_kn", "period_h"}} == {None}
    assert (log.table["rpm"].count(), log.table["swell_height_m"].count()) == (59, 0)


@pytest.mark.parametrize("start_lon", [-20.0, 60.0])
def test_positions_that_are_swapped_and_unsigned_are_put_right(noon, start_lon):
    course = np.repeat([190, 100, 10, 260, 170, 80], 10)
    lat = 25 + np.cumsum(0.4 * KNOTS * np.cos(np.radians(course)))
    lon = start_lon + np.cumsum(0.4 * KNOTS * np.sin(np.radians(course)) / np.cos(np.radians(lat)))
    written = {"LAT_DEG": abs(lon) // 1, "LAT_SEC": abs(lon) % 1 * 60, "LON_DEG": abs(lat) // 1}
    log = noon(written | {"LON_SEC": abs(lat) % 1 * 60, "Course": course, "Hours": [24] * 60})
    assert log.table["lat"].to_numpy() == pytest.approx(lat, abs=1)
    assert log.table["lon"].to_numpy() == pytest.approx(lon, abs=1)


def test_the_column_before_east_or_west_is_the_longitude(read):
    log = read("Time,Latitude,NS,Latitude,EW\n2023-03-14 10:00,1230.0,S,04515.0,W\n")
    assert (log["lat"], log["lon"], log.warnings) == ([-12.5], [-45.25], set())


@pytest.mark.parametrize("start", [10, 310])
def test_degrees_and_minutes_near_the_equator(timed, start):
    east = start + 2.0 * np.arange(12)
    log = timed({"Lat": [30.0] * 12, "N/S": "S" * 12, "Lon": east, "E/W": "E" * 12, "SOG": [12] * 12})
    assert (log["lat"][0], log["lon"][0]) == (-0.5, start // 100 + 1 / 6)


@pytest.mark.parametrize("order", [1, -1])
def test_a_repeated_report_counts_once_and_another_of_that_date_counts_too(read, order):
    rows = [
        "2023-03-13,24,12.0,24.0,9", "2023-03-14,24,12.1,24.2,0", "2023-03-14,24,12.1,24.2,9",
        "2023-03-15,23,12.5,25.0,9", "2023-03-15,24,13.0,27.0,9", "2023-03-16,24,12.0,24.0,9",
        "2023-03-17,24,12.0,24.0,9",
    ]  # fmt: skip
    log = read("\n".join(["Date,Hours,Speed,ME fuel (t),Draft", *rows[::order], ""]))
    assert (log["sog_kn"], log["draught_mean_m"]) == ([12, 12.1, 12.5, 13, 12, 12], [9] * 6)
    assert not log.warnings


@pytest.mark.parametrize("mark", [";", ","])
def test_rows_without_a_header_are_refused_for_that(read, mark):
    rows = (
        mark.join(["AB", f"{day}.03.23", "12:00", "11,5" if mark == ";" else "11", "N"]) for day in (14, 15)
    )
    with pytest.raises(InputError, match="no header"):
        read("\n".join(rows) + "\n")


@pytest.mark.parametrize("is_reliable", [True, False])
def test_laden_or_ballast_gives_the_draught_of_a_passage_that_has_none(timed, is_reliable):
    is_laden = np.arange(120) // 10 % 2 == 0
    given_m = np.where(is_laden, 11.0, 6.5)
    given_m[40:60] = given_m[71:80] = 0
    given_m[70] = 7.0
    says_laden = is_laden if is_reliable else is_laden ^ (np.arange(120) % 10 > 6)
    log = timed({"Speed": [12] * 120, "Draft": given_m, "Cond": np.where(says_laden, "L", "B")}, DAY)
    assert log["draught_mean_m"][40:60] == ([11] * 10 + [6.5] * 10 if is_reliable else [None] * 20)
    assert log["draught_mean_m"][70:80] == [7] + [None] * 9
    assert ("estimated from Cond" in log.messages) == is_reliable


@pytest.mark.parametrize("step", [1, -1], ids=["hemisphere after", "hemisphere before"])
def test_hemispheres_tell_two_columns_called_latitude_apart(read, step):
    rows = [
        ["Time (UTC)", "Latitude", "Latitude dir", "Latitude", "Longitude dir", "STW (kn)"],
        ["2023-03-14 00:00", "3030.000", "S", "2015.000", "E", "12"],
        ["2023-03-14 00:05", "3030.600", "S", "2015.600", "E", "12"],
    ]
    log = read("".join(",".join(row[::step]) + "\n" for row in rows))
    assert (log["lat"], log["lon"], log.warnings) == ([-30.5, -30.51], [20.25, 20.26], set())
