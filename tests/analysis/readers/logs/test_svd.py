"""Names and units are from the IMO Compendium and the open SVD library. The reports are invented."""

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.errors import InputError
from analysis.readers.logs.sources import read_log
from tests.analysis.readers.logs.made_abstracts import as_csv

FIELDS = [
    ("IMO0140", "Ship IMO number", "Imo", 9000001),
    ("IMO0603", "Ship reporting date time", "ShipReportingDate", "2025-03-01T12:00:00.0000000Z"),
    ("IMO0600", "Elapsed time", "ElapsedTime", "1.01:00:00"),
    ("IMO0601", "Ship position when reporting, latitude", "ShipLatitude", -12.5),
    ("IMO0602", "Ship position when reporting, longitude", "ShipLongitude", 88.25),
    ("IMO0613", "Distance over ground", "DistanceOverGround", 300),
    ("IMO0615", "Distance to next port", "DistanceToNextPort", 2000),
    ("IMO0333", "Speed over ground", "SpeedOverGround", 9),
    ("IMO0616", "Speed through water", "SpeedThroughWater", 12.4),
    ("IMO0617", "Speed propeller", "SpeedPropeller", 14),
    ("IMO0618", "Speed projected", "SpeedProjected", 13),
    ("IMO0620", "Ship true heading", "ShipTrueHeading", 100),
    ("IMO0357", "Ship draught", "ShipDraught", 9),
    ("IMO0621", "Draught forward", "DraughtForward", 7),
    ("IMO0622", "Draught aft", "DraughtAft", 9),
    ("IMO0625", "Wind force", "WindForce", 4),
    ("IMO0626", "Wind direction, estimated, relative", "WindDirectionEstimatedRelative", 30),
    ("IMO0627", "Wind direction, estimated, true", "WindDirectionEstimated", 0),
    ("IMO0629", "Atmospheric pressure", "AtmosphericPressure", 1.013),
    ("IMO0363", "State of the sea, coded", "StateOfSea", 4),
    ("IMO0634", "Swell direction, true", "SwellDirection", 200),
    ("IMO0654", "Fuel type, coded", "FuelType", "MGO"),
    ("IMO0669", "Total fuel quantity consumed", "TotalFuelConsumed", 30),
    ("IMO0670", "Fuel consumed, by Main Engine", "FuelConsumedByMainEngine", 25),
    ("IMO0672", "Fuel consumed, by Diesel Generator", "FuelConsumedByDieselGenerator", 3),
    ("IMO0674", "Fuel quantity remaining onboard", "FuelRemainingOnBoard", 400),
    ("IMO0024", "Cargo item gross weight", "GrossWeight", 5e7),
    ("IMO0108", "Port of arrival, coded", "ArrivalPortCode", "SGSIN"),
]
NOON = {library: value for _, _, library, value in FIELDS}


@pytest.mark.parametrize("form", ["{0}", "{1}", "{2}", "{0}: {1}"])
def test_a_report_by_any_of_its_names(read, form):
    log = read(as_csv([{form.format(*field): field[3] for field in FIELDS}]))
    assert log.times == ["2025-03-01 12:00"]
    assert {name: log[name][0] for name in log.channels} == {
        "lat": -12.5, "lon": 88.25, "period_h": 25, "sog_kn": 12, "stw_kn": 12.4, "rpm": 14,
        "heading_deg": 100, "draught_fore_m": 7, "draught_aft_m": 9, "true_wind_speed_ms": 0.836 * 4**1.5,
        "true_wind_dir_deg": 130, "air_pressure_hpa": 1013, "wind_wave_height_m": 1.875, "swell_dir_deg": 200,
        "fuel_kg_h": 1000, "fuel_lcv_mj_kg": 42.7,
    }  # fmt: skip
    assert log.totals == {
        "distance_nm": 300, "steaming_h": 25, "main engine MGO": 25, "auxiliaries MGO": 3, "others MGO": 2,
        "on_board_t MGO": 400, "cargo_t": 50_000,
    }  # fmt: skip
    assert log.ports == ["SGSIN"] and not log.warnings


@pytest.mark.parametrize("cell", ["20", "20:00:00", "PT20H", "PT19H60M"])
def test_elapsed_time(read, cell):
    assert read(as_csv([NOON | {"ElapsedTime": cell}]))["period_h"] == [20]


def test_the_coded_wind_direction_is_in_tens_of_degrees(read):
    assert read(as_csv([NOON | {"WindDirection": 27}]))["true_wind_dir_deg"] == [270]


def test_a_row_for_each_fuel_makes_one_report(read):
    second = dict.fromkeys(NOON, 0) | {name: NOON[name] for name in ("Imo", "ShipReportingDate")}
    second |= {"FuelType": "LNG", "FuelConsumedByMainEngine": 25, "FuelLowerCalorificValue": 49.3}
    log = read(as_csv([NOON, second]))
    assert (log["sog_kn"], log["fuel_kg_h"], log["fuel_lcv_mj_kg"]) == ([12], [2000], [46])


def test_the_first_editions_names_are_read_as_any_headers(read):
    fuels = {"HfoConsumedByMe": 20, "LpgButaneConsumedByMe": 4, "LsgoConsumedByDg": 2, "HfoConsumedTotal": 21}
    day = {"ObservedDistanceNm": 288, "SpeedOverWaterKn": 12.3, "CpOrderSpeed": 14, "EngineDistanceNm": 310}
    day |= fuels | {"HfoConsumedByBoiler": 1, "Hforob": 500, "DistanceToDestinationPortNm": 900}
    log = read(as_csv([{"Time": f"2025-03-0{date}T12:00Z"} | day for date in (1, 2, 3)]))
    assert [log[name][1] for name in ("sog_kn", "stw_kn", "fuel_kg_h")] == [12, 12.3, 1000]
    assert log.totals == {
        "distance_nm": 864, "main engine HFO": 60, "main engine butane": 12, "auxiliaries MGO": 6,
        "boilers HFO": 3, "on_board_t HFO": 500,
    }  # fmt: skip


CELLS = st.sampled_from(["", "0", "-1", "7", "1e308", "nan", "1,5", "P1D", "99", "HFO"])


@given(st.lists(st.tuples(st.integers(0, 2), st.sampled_from(list(NOON)), CELLS), max_size=25))
def test_any_cells_give_a_sound_table_or_a_message(tmp_path_factory, edits):
    reports = [NOON | {"ShipReportingDate": f"2025-03-0{date}T12:00Z"} for date in (1, 3, 3)]
    for row, name, cell in edits:
        reports[row][name] = cell
    path = tmp_path_factory.getbasetemp() / "svd.csv"
    path.write_text(as_csv(reports))
    with contextlib.suppress(InputError):
        log = read_log(path)
        assert log.table["time"].is_sorted() and log.table["time"].is_unique().all()
        assert all((each.entries["value"] >= 0).all() for each in log.logbooks)
