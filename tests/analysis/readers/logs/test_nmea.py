"""What the sentences say, and which are left out. Expected values follow from gpsd's "NMEA Revealed"."""

import pytest

from analysis.errors import InputError
from analysis.readers.logs.formats import limits
from analysis.readers.logs.nmea import recording as reader
from analysis.readers.logs.nmea import source
from tests.analysis.readers.logs.nmea_lines import at, gga, line, lines, recording, rmc, tag, zda

GNS = "GNGNS,120000,3410.000,S,12930.000,W,{},10,0.9,20,20,,,V"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (GNS.format("NA"), {"lat": -34 - 1 / 6, "lon": -129.5}),
        ("HETHS,270.1,A", {"heading_deg": 270.1}),
        ("HCHDG,100.0,1.0,E,3.0,W", {"heading_deg": 98}),
        ("VDVBW,12.8,0.1,A,12.0,-5.0,A", {"stw_kn": 12.8, "sog_kn": 13}),
        ("VDVBW,12.8,0.1,A,12.0,-5.0,V", {"stw_kn": 12.8}),
        ("GPVTG,054.7,034.4,005.5,010.2", {"cog_deg": 54.7, "sog_kn": 5.5}),
        ("IIVWR,30.0,L,,,8.0,M,,", {"rel_wind_dir_deg": 330, "rel_wind_speed_ms": 8}),
        ("SDDPT,40.0,9.5", {"depth_m": 49.5}),
        ("WIXDR,C,10.5,C,AirTemp,P,1.010,B,Barometer", {"air_temp_c": 10.5, "air_pressure_hpa": 1010}),
        ("IIXDR,C,,C,ENV_OUTAIR_T,C,18,C,ENV_WATER_T", {"sea_temp_c": 18}),
        ("IIXDR,P,100700,P,ENV_ATMOS_P,C,50,F,TempAir", {"air_pressure_hpa": 1007, "air_temp_c": 10}),
        ("IIXDR,C,C,10.7,C,AIRTEMP,A,-1.-3,D,TRIM", {"air_temp_c": 10.7}),
        ("IIXDR,C,38,C,EngineRoomAirTemp,C,41,C,ENV_INSIDE_T,C,35,C,,P,1.05,B,ScavAirPress", {}),
        ("ERXDR,C,38,C,AirTemp,C,36,C,WaterTemp,P,1.05,B,AirPress", {}),
        ("ERXDR,C,21,C,SeaWaterTemp", {"sea_temp_c": 21}),
        ("PGRMC,120000,A,3000.000,N,14000.000,E,13.0,90.0,010325,,,A", {}),
    ],
)
def test_what_a_sentence_gives(read, body, expected):
    log = read(lines(zda(), body))
    assert {name: log[name][0] for name in log.channels} == expected


def test_a_transducer_of_unknown_meaning_can_be_named(read):
    text = lines(zda(), "WIXDR,C,14.5,C,0,C,30.0,C,2")
    assert read(text).log.sources[0].unused == ["WIXDR 0", "WIXDR 2", "XDR"]
    assert read(text, columns={"air_temp_c": {"from": "WIXDR 0"}})["air_temp_c"] == [14.5]


def test_the_true_wind_is_turned_by_the_heading(read):
    log = read(lines(zda(), "WIMWV,350,T,36,K,A", "HEHDT,20.0,T"))
    assert (log["true_wind_dir_deg"], log["true_wind_speed_ms"]) == ([10], [10])


def test_a_sounder_with_no_bottom_gives_no_depth(read):
    assert read(lines(zda(), "SDDPT,0.0,9.5"))["depth_m"] == [None]


@pytest.mark.parametrize(("body", "true_deg"), [("HCHDG,5.0,1.0,E,,", 358), ("HCHDM,271.0,M", 263)])
def test_a_magnetic_heading_takes_the_variation_of_rmc(read, body, true_deg):
    assert read(lines(rmc(variation="8.0,W"), body))["heading_deg"] == [true_deg]
    without = read(lines(rmc(), body))
    assert "heading_deg" not in without.channels and "variation" in without.messages


@pytest.mark.parametrize(("decimals", "step_s"), [(1, 1), (2, 1), (3, 1), (1, 60), (2, 10)])
def test_the_logs_counter_gives_the_speed(read, decimals, step_s):
    """12.3 kn; the counter is reset half way."""
    bodies = (
        (zda(at(second)), f"VDVLW,,N,{(second % 3600) * 12.3 / 3600 + 0.03:.{decimals}f},N")
        for second in range(0, 7200, step_s)
    )
    speeds = read("".join(lines(*pair) for pair in bodies)).table["stw_kn"]
    assert speeds.count() > 0.4 * len(speeds)
    assert [speeds.min(), speeds.max()] == pytest.approx([12.3, 12.3], rel=0.025)


def test_a_speed_comes_before_the_counter(read):
    log = read(recording(120, lambda second: [f"VDVLW,{second / 100},N,,N", "VWVHW,,T,,M,12.0,N,,K"]))
    assert log.columns["stw_kn"] == "VWVHW"


@pytest.mark.parametrize("cut", ["$HEHDT,27", "$HEHDT,27,T", "$HEHDT,27,T*2", "$HEHDT,27\xff0.1,T*2B"])
def test_a_cut_sentence_is_left_out_even_before_the_first_whole_one(read, cut):
    log = read(line(rmc()) + cut + "\n" + lines("HEHDT,270.1,T"))
    assert (log["heading_deg"], log.warnings) == ([270.1], {"bad_row"})
    assert "cut short: 1 (HDT)" in log.messages


def test_a_talker_that_never_has_a_checksum_is_read(read):
    log = read(line(rmc()) + "$HEHDT,27\n$HEHDT,270.1,T\n")
    assert log["heading_deg"] == [270.1] and "cut short: 1" in log.messages


def test_a_last_line_that_is_still_being_written_is_no_warning(read):
    log = read(line(rmc()) + "$SDDPT,40.0,1")
    assert (log.channels & {"depth_m"}, log.warnings) == (set(), set())


@pytest.mark.parametrize(
    "body",
    [
        *(rmc(at(1), mode=mode) for mode in "EMS"),
        *(gga(at(1), quality=quality) for quality in (6, 7, 8)),
        "GPGLL,3000.000,N,14000.000,E,120001,A,E",
        "GPGNS,120001,3000.000,N,14000.000,E,NE,10,0.9,20,20,,",
        "GPVTG,90.0,T,,M,13.0,N,,K,S",
    ],
)
def test_a_fix_that_is_not_measured_is_left_out_with_that_receivers_speed(read, body):
    log = read(lines(rmc(), zda(at(1)), body, "GPVTG,90.0,T,,M,13.0,N,,K", "HEHDT,20.0,T"))
    assert (log["lat"], log["sog_kn"], log.warnings) == ([30, None], [13, None], {"not_measured"})
    assert "simulated: 1 " in log.messages


@pytest.mark.parametrize("mode", "EMS")
def test_a_heading_that_is_not_measured_is_left_out(read, mode):
    log = read(lines(rmc(), "HETHS,20.0,A", rmc(at(1)), f"HETHS,21.0,{mode}"))
    assert (log["heading_deg"], log.warnings) == ([20, None], {"not_measured"})


def test_a_recording_with_no_valid_measurement_says_so(read):
    assert "no_channels" in read(line(rmc(status="V", mode="N"))).warnings


def test_a_damaged_tag_block_is_left_out(read):
    good = tag("s:GY1,c:1740830400")
    log = read(line("HEHDT,20.0,T", good) + line("HEHDT,21.0,T", good.replace("1740", "1750")))
    assert (log.times, log.warnings) == (["2025-03-01 12:00"], {"bad_row"})


def test_the_number_of_streams_is_limited(read, monkeypatch):
    monkeypatch.setattr(reader, "MAX_STREAMS", 3)
    log = read(lines(rmc(), *(f"IIXDR,C,20,C,T{number}" for number in range(5))))
    assert log["lat"] == [30] and "Sentences left out: 3. The limit is" in log.messages


def test_the_length_of_a_sentence_is_limited(read):
    log = read(lines(rmc(), "HEHDT,20.0,T" + "," * reader.MAX_SENTENCE_CHARS))
    assert "heading_deg" not in log.channels and "cut short: 1" in log.messages


def test_what_comes_before_an_overlong_line_is_kept(read):
    log = read(recording(2000, lambda _: []) + "x" * 3 * limits.MAX_LINE_BYTES)
    assert log.table.height == 2000 and "longer than 1 MB" in log.messages


def test_no_room_for_the_temporary_file_is_a_message(read, monkeypatch, tmp_path):
    monkeypatch.setattr(source, "MEMORY_BYTES", 1)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "none"))
    with pytest.raises(InputError, match="temporary file"):
        read(line(rmc()))


@pytest.mark.parametrize(
    "name", ["NBP1406_gyr1-2014-08-01", "NBP1406_s330-2014-08-01", "gofree-merrimac.log"]
)
def test_real_recordings_give_no_warning(read, shared, name):
    log = read(shared / "field-data/nmea" / name)
    assert (log.warnings, log.table["heading_deg"].null_count()) == (set(), 0)
