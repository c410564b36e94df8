"""The packages follow the schemas in DNV's vista-sdk, and the codes its Gmod. All values are invented."""

import contextlib
import gzip
import io
import json
import zipfile
from pathlib import Path

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from polars.testing import assert_frame_equal

from analysis.errors import InputError
from analysis.readers.logs.formats import limits
from analysis.readers.logs.iso19848.channel_lists import list_files
from analysis.readers.logs.sources import read_log
from analysis.workspace.folder import ShipFolder
from analysis.workspace.voyages.catalog import read_catalog

SAMPLES = Path(__file__).parents[4] / "sample_voyages"
SHIP, VERSION = "IMO9000001", "2024-01-01T00:00:00Z"
STW = "713.1/N62/meta/qty-speed.through.water"
POWER = "412.72/C221/meta/qty-power"
FUEL = "621.21/S90/sec/411.1/C101/meta/qty-mass.flow.rate"
OF_CONTAINER_SHIP = {
    "GPS_LAT": ("710.1/F211.11/meta/qty-latitude", "°"),
    "GPS_LON": ("710.1/F211.11/meta/qty-longitude", "°"),
    "SPEED_LW": (STW, "kn"),
    "SPEED_VG": ("710.1/F211.14/sec/711/N33/meta/qty-speed.over.ground", "kn"),
    "SHIP_HEADING": ("712.11/N52/meta/qty-heading.true", "°"),
    "RUDDER_ANGLE": ("421.2/H812/meta/qty-angle", "°"),
    "ME1_RPM": ("411.1/C101/meta/qty-rotational.frequency", "min⁻¹"),
    "ME1_POWER": ("411.1/C101/meta/qty-power", "kW"),
    "REL_WIND_SPEED": ("940.1/F221.1/meta/qty-wind.speed.vs.vessel", "m/s"),
    "REL_WIND_DIR": ("940.1/F221.1/meta/qty-wind.direction.vs.vessel", "°"),
    "DRAFT_FORE": ("107.3/I101/meta/qty-draught/pos-forward", "m"),
    "DRAFT_AFT": ("107.3/I101/meta/qty-draught/pos-aft", "m"),
    "WATER_DEPTH": ("714/N71/meta/qty-depth.below.surface", "m"),
    "SW_TEMP": ("940.1/F221.6/meta/qty-temperature", "°C"),
    "WX_HS": ("940.1/F221.2/meta/qty-wave.height/calc-significant", "m"),
    "WX_TM": ("940.1/F221.2/meta/qty-wave.period", "s"),
    "WX_MWD": ("940.1/F221.2/meta/qty-wave.direction.vs.earth", "°"),
}


def channel(code, unit, kind="Inst", **more):
    about = {"DataChannelType": {"Type": kind}, "Format": {"Type": "Decimal"}, "Unit": {"UnitSymbol": unit}}
    local_id = code if code.startswith("/") else f"/dnv-v2/vis-3-8a/{code}"
    return {"DataChannelID": {"LocalID": local_id}, "Property": about | more}


def channel_list(*channels, ship=SHIP, version=VERSION, name="list"):
    """The ShortIDs count from 0."""
    entries = [
        each | {"DataChannelID": each["DataChannelID"] | {"ShortID": str(number)}}
        for number, each in enumerate(channels)
    ]
    header = {"ShipID": ship, "DataChannelListID": {"ID": name, "TimeStamp": version}}
    return {"Package": {"Header": header, "DataChannelList": {"DataChannel": entries}}}


def stamp(minute):
    return f"2024-03-{14 + minute // 1440}T{minute // 60 % 24:02}:{minute % 60:02}:00Z"


def block(ids, rows, step=10, start=0, qualities=()):
    data_sets = [
        {"TimeStamp": stamp(start + step * number), "Value": list(map(str, row))}
        | ({"Quality": qualities[number]} if qualities else {})
        for number, row in enumerate(rows)
    ]
    return {"DataChannelID": list(map(str, ids)), "DataSet": data_sets}


def package(*blocks, ship=SHIP, version=VERSION, events=()):
    data = {"DataConfiguration": {"ID": "list", "TimeStamp": version}, "TabularData": list(blocks)}
    sets = [{"TimeStamp": stamp(at), "DataChannelID": name, "Value": value} for at, name, value in events]
    data["EventData"] = {"DataSet": sets}
    return {"Package": {"Header": {"ShipID": ship}, "TimeSeriesData": [data]}}


def lines(*packages):
    return "".join(json.dumps(each, ensure_ascii=False) + "\n" for each in packages)


LIST = channel_list(channel(STW, "kn"), channel(POWER, "MW"))
FIRST, SECOND = package(block([0, 1], [[12, 8], [13, 9]])), package(block([0, 1], [[14, 10]], start=20))


@pytest.fixture
def iso(read, tmp_path):
    """Reads data, with a list in a file beside it."""

    def run(data, listed=LIST, **ship):
        if listed:
            (tmp_path / "channels.json").write_text(lines(listed), encoding="utf-8")
        return read(lines(data) if isinstance(data, dict) else data, "data.json", **ship)

    return run


@pytest.fixture
def beside_speed(iso):
    """Reads three rows of a speed, and of the given channels with their values."""

    def run(*channels, **ship):
        rows = [[12, *(value for _, value in channels)]] * 3
        listed = channel_list(channel(STW, "kn"), *(each for each, _ in channels))
        return iso(package(block(range(len(channels) + 1), rows)), listed, **ship)

    return run


def test_a_simulated_ship_reads_as_from_her_csv(iso, read):
    source = SAMPLES / "container_ship/logs/log.csv.gz"
    cells = pl.read_csv(source, infer_schema=False).fill_null("")
    rows = cells.select("TIME_STAMP", *OF_CONTAINER_SHIP).rows()
    data_sets = [{"TimeStamp": row[0], "Value": row[1:]} for row in rows]
    data = package({"DataChannelID": list(map(str, range(len(OF_CONTAINER_SHIP)))), "DataSet": data_sets})
    listed = channel_list(*(channel(*each) for each in OF_CONTAINER_SHIP.values()))
    log, expected = iso(data, listed), read(source, columns={"wave_period_s": {"from": "WX_TM"}}).table
    assert_frame_equal(log.table, expected, check_column_order=False)
    assert not log.warnings


@pytest.mark.parametrize(
    "content",
    [
        lines(FIRST, SECOND),
        lines(SECOND, FIRST, FIRST),
        json.dumps([FIRST, SECOND], indent=2),
        json.dumps([FIRST, SECOND], indent=2).replace("\n", "\r\n").encode("utf-16"),
        lines(FIRST, SECOND).encode("utf-8-sig"),
        gzip.compress(lines(FIRST, SECOND).encode()),
        lines(FIRST, SECOND).replace('"12"', "12").replace('"8"', "8.0"),
        lines(FIRST, SECOND).replace("T00:20:00Z", "T09:20:00.0000000+09:00"),
        "// exported on board\n" + lines(FIRST, SECOND),
    ],
    ids=range(9),
)
def test_forms_of_a_file(iso, content):
    log = iso(content)
    assert (log["stw_kn"], log["shaft_power_kw"]) == ([12, 13, 14], [8000, 9000, 10000])
    assert (log.times[-1], log.warnings) == ("2024-03-14 00:20", set())


def test_blocks_at_different_rates_and_events_are_joined(iso):
    wind, draught = "940.1/F221.1/meta/qty-wind.speed.vs.earth", "111/meta/qty-draught/pos-aft"
    listed = channel_list(channel(STW, "kn"), channel(wind, "m/s"), channel(draught, "m"))
    blocks = block([0], [[12]] * 5, step=15), block([1], [[4], [8]], step=60)
    log = iso(package(*blocks, events=[(0, "2", "9.5")]), listed)
    assert (log["true_wind_speed_ms"], log["draught_aft_m"]) == ([4, 5, 6, 7, 8], [9.5] * 5)
    assert not log.warnings


def test_events_alone(iso):
    """Each rises by one in ten minutes, so its value is known at the other's times too."""
    events = [(at, str(at % 2), str(10 + at / 10)) for at in (0, 1, 10, 11, 20, 21)]
    log = iso(package(events=events))
    (row,) = log.table.filter(pl.col("time").dt.minute().is_between(10, 11)).rows(named=True)
    expected = 10 + row["time"].minute / 10
    assert (row["stw_kn"], row["shaft_power_kw"] / 1000) == pytest.approx((expected, expected))


def test_a_return_meter_in_another_block_is_taken_off(iso):
    meters = [channel(f"{FUEL}/cnt-fuel.oil/pos-{place}", "kg/h") for place in ("inlet", "outlet")]
    data = package(block([0], [[3000]] * 4), block([1], [[2000]] * 2, step=20, start=5))
    assert iso(data, channel_list(*meters))["fuel_kg_h"] == [1000] * 4


@pytest.mark.parametrize(
    ("code", "unit", "name", "value"),
    [
        ("411.1/C101/meta/qty-power", "kW", "brake_power_kw", 50),
        ("411.1/C101/~propulsion.engine/meta/qty-rotational.frequency", "s⁻¹", "rpm", 60 * 2),
        ("412.721/C221/meta/qty-torque", "kN·m", "torque_knm", 50),
        ("412.31i-1/C221/meta/qty-power", "MW", "shaft_power_kw", 50_000),
        ("713.2/N62/meta/qty-speed", "km/h", "sog_kn", 50 / 1.852),
        ("710.1/F211/meta/qty-course.over.ground", "deg", "cog_deg", 50),
        ("940.1/F221.1/meta/qty-wind.speed.vs.vessel", "kn", "rel_wind_speed_ms", 50 * 1852 / 3600),
        ("940.1/F221.1/meta/qty-wind.direction.vs.earth", "°", "true_wind_dir_deg", 50),
        ("107.3-F/I101/meta/qty-draught", "ft", "draught_fore_m", 15.24),
        ("111/meta/qty-draught/pos~centre.port", "dm", "draught_mean_m", 5),
        (f"{FUEL}/cnt-heavy.fuel.oil", "t/d", "fuel_kg_h", 50_000 / 24),
        ("411.1/C101.61/S203/meta/qty-mass.flow.rate/pos-inlet", "kg/h", "fuel_kg_h", 50),
        ("/jsmea_mac/MainEngine/FuelOilLine/FuelOil/Inlet/Flow", "kg/h", "fuel_kg_h", 50),
        ("/jsmea_mac/MainEngine////Revolution/", "rpm", "rpm", 50),
        ("/jsmea_voy/ShipSpeed/SOG", "km/h", "sog_kn", 50 / 1.852),
    ],
)
def test_local_ids_and_their_units(beside_speed, code, unit, name, value):
    assert beside_speed((channel(code, unit), 2 if unit == "s⁻¹" else 50))[name] == [value] * 3


@pytest.mark.parametrize(
    "other",
    [
        channel("511.11-1/C101/meta/qty-power", "kW", Name="Main engine 1 power"),
        channel("521.1/C101/meta/qty-rotational.frequency", "rpm"),
        channel("511.14/C221/meta/qty-power", "kW", Name="Shaft power"),
        channel("443.1/C323/meta/qty-power", "kW"),
        channel("411.1/C101.663/meta/qty-rotational.frequency", "rpm"),
        channel("621.21/S90/sec/511.11-1/C101/meta/qty-mass.flow.rate/cnt-fuel.oil", "kg/h"),
        channel("621.21/S90/meta/qty-mass.flow.rate/cnt-fuel.oil", "kg/h"),
        channel("620.1/M201.42/sec/411.1/C101/meta/qty-mass/calc-accumulated", "kg"),
        channel("411.1/C101/meta/qty-mass.flow.rate/cnt-cooling.water", "kg/h"),
        channel("411.1/C101/meta/qty-mass.flow.rate", "kg/h"),
        channel("406i/H233/meta/qty-temperature/cnt-ambient.air", "°C", Name="Air temperature"),
        channel("716.1/I101/meta/qty-speed", "rpm", Name="Shaft speed"),
        channel("710.1/F211/meta/qty-absolute.latitude", "°", Name="Latitude"),
        channel("940.1/F221.2/meta/qty-wave.direction.vs.vessel", "°", Name="Wave direction"),
        channel("712.12/N53/meta/qty-heading.magnetic", "°", Name="Heading"),
        *(channel(f"{POWER}/{tag}", "kW") for tag in ("type-set.point", "state-high", "calc-maximum")),
        *(channel(f"{POWER}/{tag}", "kW") for tag in ("cmd-stop", "detail-limit", "type~wanted")),
        *(channel(POWER, "kW", kind) for kind in ("SetPoint", "Command", "ControlOutput", "Alert", "Max")),
        channel(
            POWER, "kW", DataChannelType={"Type": "Average", "UpdateCycle": 1, "CalculationPeriod": 86400}
        ),
        channel("/jsmea_mac/DieselGeneratorSet1/Power", "kW", Name="Main engine power"),
        channel("/jsmea_mac/MainEngine/Revolution/SetPoint", "rpm", Name="Main engine rpm"),
        channel("/jsmea_mac/MainEngine/TurboCharger/Revolution", "rpm"),
        channel("/dnvgl-vis/511.11/C101/P", "kW", Name="Main engine power"),
        channel("/maker/17", "kW", Name="Power"),
        channel("/maker/18", "h", Name="Running hours"),
    ],
    ids=lambda each: each["DataChannelID"]["LocalID"][-40:],
)
def test_other_things_are_listed_and_never_used(beside_speed, other):
    log = beside_speed((other, 50))
    assert (log.channels, log.warnings) == ({"stw_kn"}, set())
    assert sum(name.startswith("ID ") for name in log.log.sources[0].unused) == 1


def test_a_name_counts_where_the_id_is_of_another_rule(beside_speed):
    log = beside_speed((channel("/maker/17", "MW", Name="Shaft power [MW]"), 8))
    assert log["shaft_power_kw"] == [8000] * 3


@pytest.mark.parametrize("code_page", ["cp1252", "gbk", "cp932"])
def test_a_list_in_a_code_page(iso, code_page):
    listed = channel_list(channel("940.1/F221.6/meta/qty-temperature", "°F", "inst."))
    assert iso(lines(listed, package(block([0], [[50]]))).encode(code_page), None)["sea_temp_c"] == [10]


def test_twin_shafts_and_grades_are_added(beside_speed):
    shafts = [(channel(f"412.72-{side}/C221/meta/qty-power", "kW"), 3000) for side in "PS"]
    grades = [(channel(f"{FUEL}/cnt-{grade}", "kg/h"), 600) for grade in ("heavy.fuel.oil", "marine.gas.oil")]
    log = beside_speed(*shafts, *grades)
    assert (log["shaft_power_kw"][0], log["fuel_kg_h"][0], log.warnings) == (6000, 1200, set())


def test_shafts_that_may_lie_in_one_line_are_not_added(beside_speed):
    log = beside_speed(*((channel(f"412.31i-{n}/C221/meta/qty-power", "kW"), 3000 + n) for n in (1, 2)))
    assert (log["shaft_power_kw"][0], log.warnings) == (3001, {"ambiguous_column"})
    assert "#2 is ID 412.31i-2" in log.messages


def test_a_return_is_not_taken_off_a_net_flow(beside_speed):
    flows = {"": 1000, "/pos-inlet": 3000, "/pos-outlet": 2000}
    log = beside_speed(*((channel(f"{FUEL}/cnt-fuel.oil{at}", "kg/h"), flow) for at, flow in flows.items()))
    assert log["fuel_kg_h"] == [1000] * 3


def test_a_fuel_counter(iso):
    listed = channel_list(channel(STW, "kn"), channel(f"{FUEL}/cnt-fuel.oil/calc-accumulated", "kg"))
    log = iso(package(block([0, 1], [[12, 50_000 + 200 * n] for n in range(20)])), listed)
    assert log["fuel_kg_h"][10] == 1200


def test_an_average_gives_way_to_the_value(beside_speed):
    log = beside_speed((channel(f"{POWER}/calc-mean", "kW", "Average"), 7000), (channel(POWER, "kW"), 8000))
    assert (log["shaft_power_kw"][0], log.warnings) == (8000, set())


def test_an_unused_channel_can_be_named_and_keeps_its_unit(beside_speed):
    motor = channel("411.1/E202/meta/qty-power", "MW", Name="Motor")
    (header,) = (name for name in beside_speed((motor, 8)).log.sources[0].unused if name.startswith("ID"))
    assert beside_speed((motor, 8), columns={"shaft_power_kw": {"from": header}})["shaft_power_kw"][0] == 8000


@pytest.mark.parametrize(
    ("code", "unit"), [(f"{FUEL}/cnt-fuel.oil", "l/s"), (POWER, "1"), (POWER, "m/s"), (POWER, "BTU/h")]
)
def test_a_stated_unit_is_never_replaced_by_a_guess(beside_speed, code, unit):
    log = beside_speed((channel(code, unit), 900))
    assert (log.channels, log.warnings) == ({"stw_kn"}, {"ambiguous_column"})
    assert f"({unit}) is not used" in log.messages


@pytest.mark.parametrize(
    ("coding", "good", "bad", "warnings"),
    [
        ("OPC_QUALITY", "192", "0", set()),
        ("OPC_QUALITY", "216", "64", set()),
        ("OPC_QUALITY", "0", "0x80000000", set()),
        ("OPC_QUALITY", "0", "24", set()),
        ("OPC_QUALITY", "Good", "BadSensorFailure", set()),
        ("", "", "Uncertain", set()),
        ("IEC 61162-STATUS", "A", "V", set()),
        ("maker", "0", "7", {"bad_value"}),
    ],
)
def test_bad_values_are_left_out_and_counted(iso, coding, good, bad, warnings):
    listed = channel_list(channel(STW, "kn", QualityCoding=coding))
    log = iso(package(block([0], [[12], [3], [14]], qualities=[[good], [bad], [good]])), listed)
    assert (log["stw_kn"], log.warnings) == ([12, None, 14], warnings)
    assert f': 1, such as "{bad}"' in log.messages


def test_one_unknown_quality_throughout_says_nothing(iso):
    log = iso(package(block([0], [[12], [13]], qualities=[["1"], ["1"]])))
    assert (log["stw_kn"], log.warnings) == ([12, 13], set())


def test_zero_is_not_taken_for_good_among_mostly_unknown_codes(iso):
    log = iso(package(block([0], [[12], [3], [14]], qualities=[["1"], ["0"], ["1"]])))
    assert "stw_kn" not in log.channels or log["stw_kn"] == [None] * 3
    assert "bad_value" in log.warnings


def test_a_bad_grade_leaves_the_fuel_unknown(iso):
    listed = channel_list(
        *(channel(f"{FUEL}/cnt-{each}", "kg/h") for each in ("heavy.fuel.oil", "diesel.oil"))
    )
    qualities = [["Good", "Good"], ["Bad", "Good"], ["Good", "Good"]]
    assert iso(package(block([0, 1], [[900, 50]] * 3, qualities=qualities)), listed)["fuel_kg_h"] == [
        950,
        None,
        950,
    ]


def test_the_list_may_be_in_the_file_the_zip_or_a_folder_above(read, tmp_path):
    assert read(lines(FIRST, LIST), "both.json")["shaft_power_kw"] == [8000, 9000]
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("data/day.json", lines(FIRST))
        archive.writestr("list.json", lines(LIST))
    log = read(packed.getvalue(), "logs.zip")
    assert (log["shaft_power_kw"], log.warnings) == ([8000, 9000], set())
    (tmp_path / "logs/2024/03").mkdir(parents=True)
    (tmp_path / "logs/list.json").write_text(lines(LIST))
    assert read(lines(FIRST), "logs/2024/03/day.json")["shaft_power_kw"] == [8000, 9000]
    assert list_files([tmp_path / "logs/2024/03/day.json"]) == [tmp_path / "logs/list.json"]


def test_each_version_of_the_list_serves_its_own_data(iso):
    later = "2024-03-14T00:15:00Z"
    turned = channel_list(channel(POWER, "kW"), channel(STW, "kn"), version=later)
    log = iso(lines(FIRST, turned, package(block([0, 1], [[10_000, 14]] * 2, start=20), version=later)))
    assert (log["stw_kn"], log["shaft_power_kw"]) == ([12, 13, 14, 14], [8000, 9000, 10_000, 10_000])


@pytest.mark.parametrize(
    "other", [{"ship": "IMO9000002"}, {"version": "2023-01-01T00:00:00Z"}, {"name": "old"}]
)
def test_another_list_is_not_taken(iso, other):
    with pytest.raises(InputError, match=r"list of 2024-01-01.* is not found \(there is .*Put that list"):
        iso(FIRST, channel_list(channel(STW, "kn"), channel(POWER, "MW"), **other))


def test_a_list_that_comes_or_changes_is_seen(iso):
    with pytest.raises(InputError, match=r"such as 0: the DataChannelList .* is not found\. Put that list"):
        iso(FIRST, None)
    assert iso(FIRST)["shaft_power_kw"] == [8000, 9000]
    assert iso(FIRST, channel_list(channel(STW, "kn"), channel(POWER, "% MCR")), engine={"mcr_kw": 1000})[
        "shaft_power_kw"
    ] == [80, 90]


def test_a_short_id_that_the_list_lacks_or_repeats_is_not_used(iso):
    twice = json.loads(lines(channel_list(channel(STW, "kn"), channel(POWER, "MW"), channel("x", ""))))
    twice["Package"]["DataChannelList"]["DataChannel"][2]["DataChannelID"]["ShortID"] = "1"
    for listed in (channel_list(channel(STW, "kn")), twice):
        log = iso(FIRST, listed)
        assert (log.channels, log.warnings) == ({"stw_kn"}, {"missing_column"})


def test_local_ids_need_no_list_but_take_its_units(iso):
    data = package(block([f"/dnv-v2/vis-3-8a/{STW}"], [[5], [6]]), version="2024-03-01T00:00:00Z")
    log = iso(data, None)
    assert log["stw_kn"] == [5, 6] and "No unit is given" in log.messages
    assert iso(data, channel_list(channel(STW, "m/s")))["stw_kn"] == [9.7192, 11.663]


def test_several_ships(iso):
    other = "IMO9000002"
    hers = channel_list(channel(POWER, "kW"), ship=other), package(block([0], [[500]] * 3), ship=other)
    content = lines(FIRST, SECOND, *hers)
    log = iso(content)
    assert (log.table.height, log.warnings) == (0, {"several_ships"})
    assert iso(content, log={"ship": "9000002"})["shaft_power_kw"] == [500] * 3
    assert iso(FIRST, log={"ship": "9000002"}).warnings == {"several_ships"}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (lines(FIRST, SECOND)[:-30], "Packages left out: 1"),
        (lines(SECOND, FIRST)[30:], "Packages left out: 1"),
        (lines(SECOND)[:90] + "\0" * 50 + lines(FIRST), "breaks at line 1"),
        (json.dumps([FIRST, SECOND], indent=1)[:-60], "cut short"),
        (json.dumps([FIRST])[:-1], "still being written"),
        (lines(FIRST, {"a": 1}), "not ISO 19848"),
        (lines(FIRST, package(block([0, 1], [[14]], start=20))), "another number of values"),
        (lines(FIRST, package(block([0, 1], [[1, 1]], qualities=[["0"]]))), "another number of qualities"),
        (lines(FIRST, SECOND).replace(stamp(20), "soon"), "no ISO 8601 TimeStamp: 1"),
        (lines(FIRST, package(block([0], [[3]]))), "having another's time: 1"),
    ],
    ids=range(10),
)
def test_what_is_whole_is_read_and_the_rest_reported(iso, content, expected):
    log = iso(content)
    assert log["stw_kn"] == [12, 13] and log.warnings and expected in log.messages


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"time": "2024-03-14", "stw": 12}', "not ISO 19848.*Export the log as CSV"),
        ('[\n {"time": 1}, {"time": 2}]', "not ISO 19848"),
        ("[]", "not ISO 19848"),
        ("[1, 2]", "not ISO 19848"),
        (lines(FIRST)[:150], "cut short or damaged.*line 1, column"),
        (lines(LIST), "is a DataChannelList"),
        (lines(package()), "has no values"),
        (lines(FIRST).replace("DataChannelID", "DataId"), "no DataChannelID"),
        ('{"a":' * 40 + "1" + "}" * 40, "nested more than 32"),
        ('{"a":' * 100_000, "nested more than 32"),
        ('{"Package": x\n' * 1002, "more than 1000 broken"),
        (lines(package(block(range(5001), [range(5001)]))), "more than 5000 channels"),
        ("{" + " " * 1_000_000, "larger than 1 MB"),
    ],
    ids=range(13),
)
def test_refusals_name_the_cause(iso, monkeypatch, content, cause):
    monkeypatch.setattr(limits, "MAX_JSON_BYTES", 1_000_000)
    with pytest.raises(InputError, match=cause):
        iso(content)


def test_brackets_in_text_are_no_nesting(iso):
    assert iso(lines(FIRST).replace('"ShipID"', '"Author": "\\\\\\"' + "[" * 50 + '", "ShipID"'))[
        "stw_kn"
    ] == [12, 13]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("iso") / "data.json"


@given(st.dictionaries(st.integers(0, 200), st.integers(50, 200), min_size=1, max_size=20), st.data())
def test_values_come_back_however_they_are_packed(path, tenths_by_minute, data):
    packages = [LIST]
    for minute, tenths in tenths_by_minute.items():
        kn, mw = str(tenths / 10), str(tenths / 20)
        forms = [
            package(block([0, 1], [[kn, mw]], start=minute)),
            package(block([1], [[mw]], start=minute), block([0], [[kn]], start=minute)),
            package(events=[(minute, "1", mw), (minute, "0", kn)]),
        ]
        packages.append(data.draw(st.sampled_from(forms)))
    packages = data.draw(st.permutations(packages))
    path.write_text(data.draw(st.sampled_from([lines(*packages), json.dumps(packages, indent=1)])))
    table, expected = read_log(path).table, [tenths for _, tenths in sorted(tenths_by_minute.items())]
    assert list(table["stw_kn"] * 10) == pytest.approx(expected, rel=1e-5)
    assert list(table["shaft_power_kw"] / 50) == pytest.approx(expected, rel=1e-5)


def nodes(node):
    for key in range(len(node)) if isinstance(node, list) else node if isinstance(node, dict) else ():
        yield node, key
        yield from nodes(node[key])


@settings(max_examples=200)
@given(
    st.lists(
        st.tuples(
            st.integers(0, 200),
            st.sampled_from(
                [None, True, -1, 1e308, "", "\ud800", "^.*$", "0001-01-01T00:00+14:00", [], {}, [[]]]
            ),
        ),
        max_size=4,
    ),
    st.lists(st.tuples(st.integers(0, 2000), st.integers(0, 9), st.binary(max_size=4)), max_size=2),
)
def test_damage_gives_a_sound_table_or_a_message(path, changes, edits):
    last = package(block([1], [[9]], qualities=[["0"]], start=30), events=[(40, "0", "15")])
    packages = json.loads(json.dumps([LIST, FIRST, last]))
    for place, value in changes:
        places = list(nodes(packages))
        node, key = places[place % len(places)]
        node[key] = json.loads(json.dumps(value))
    content = bytearray(json.dumps(packages).encode())
    for place, length, replacement in edits:
        start = place % len(content)
        content[start : start + length] = replacement
    path.write_bytes(content)
    with contextlib.suppress(InputError):
        times = read_log(path).table["time"]
        assert times.is_sorted() and times.is_unique().all() and not times.has_nulls()


def test_a_named_channel_of_unknown_unit_needs_one(beside_speed):
    meter, entry = (channel("/meter/1", "l/s"), 0.5), {"from": "ID /meter/1 (l/s)"}
    with pytest.raises(InputError, match="l/s is no unit"):
        beside_speed(meter, columns={"fuel_kg_h": entry})
    entry |= {"unit": "l/min", "scale": 60}
    log = beside_speed(meter, columns={"fuel_kg_h": entry}, log={"fuel_density_kg_m3": 900})
    assert log["fuel_kg_h"][0] == 0.5 * 3600 * 0.9


@pytest.mark.parametrize("logs", ["logs", "."])
def test_the_cache_follows_the_list_which_is_no_log(tmp_path, logs):
    ship = tmp_path / "ship"
    (ship / logs).mkdir(parents=True)
    (ship / "ship.toml").write_text('name = "Simulated"')
    (ship / "result.json").write_text('{"voyages": []}')
    (ship / logs / "data.json").write_text(lines(FIRST))

    def files():
        folder = ShipFolder(ship)
        return read_catalog(ship, folder.ship, folder.cache, folder.progress).files

    assert not files()[0].parts
    for channels in (["stw_kn"], ["shaft_power_kw", "stw_kn"]):
        listed = channel_list(*[channel(STW, "kn"), channel(POWER, "MW")][: len(channels)])
        (ship / logs / "list.json").write_text(lines(listed))
        (file,) = files()
        assert sorted(set(file.channels) - {"time"}) == channels
    assert not file.findings
