"""One instrument for each quantity, and shaft speeds."""

import numpy as np
import pytest

from analysis.readers.logs.nmea import recording as reader
from tests.analysis.readers.logs.nmea_lines import at, gga, line, lines, recording, rmc, tag, zda

PAIRS = {
    "heading_deg": ("HEHDT,20.0,T", "INHDT,31.0,T", 20, 31),
    "stw_kn": ("VDVBW,12.0,0,A,,,V", "VWVHW,,T,,M,14.0,N,,K", 12, 14),
    "rel_wind_dir_deg": ("WIMWV,30,R,10.0,M,A", "IIMWV,80,R,4.0,M,A", 30, 80),
    "depth_m": ("SDDPT,40.0,5.0", "IIDPT,50.0,5.0", 45, 55),
}


def swapping(one, other):
    return lambda second: (one, other) if second % 2 else (other, one)


@pytest.mark.parametrize("channel", PAIRS)
def test_one_of_two_instruments_is_kept_to_and_the_other_can_be_named(read, channel):
    one, other, first, second = PAIRS[channel]
    text = recording(6, swapping(one, other))
    log = read(text)
    assert (log[channel], log.columns[channel], log.warnings) == ([first] * 6, one[:5], set())
    assert f"from {one[:5]}, not from {other[:5]}" in log.messages
    assert read(text, columns={channel: {"from": other[:5]}})[channel] == [second] * 6


def test_the_second_instrument_fills_no_gap_in_any_block(read, monkeypatch):
    monkeypatch.setattr(reader, "BLOCK_BYTES", 500)
    log = read(recording(40, lambda second: ["INHDT,31.0,T", *["HEHDT,20.0,T"] * (second >= 20)]))
    assert log["heading_deg"] == [None] * 20 + [20] * 20


@pytest.mark.parametrize(("seconds", "stands_in"), [(30, True), (300, False)])
def test_a_repeater_stands_in_for_a_silent_anemometer_only_briefly(read, seconds, stands_in):
    def wind(second):
        return ["WIMWV,30,R,10.0,M,A"] if second < 600 else ["IIVWR,40.0,R,,,8.0,M,,"] * (second > 610)

    log = read(recording(610 + seconds, wind))
    assert log["rel_wind_speed_ms"][-1] == (8 if stands_in else None) and "IIVWR" in log.messages


def test_the_choice_does_not_follow_the_rate_or_the_order(read):
    log = read(recording(5, lambda _: [*["INHDT,31.0,T"] * 10, "HEHDT,20.0,T"]))
    assert log.columns["heading_deg"] == "HEHDT"


@pytest.mark.parametrize(
    "usual", [lambda second: ["VDVBW,12.0,0,A"] * (second < 30), lambda _: ["VDVBW,0,0,A"]]
)
def test_an_instrument_that_is_mostly_silent_or_always_zero_gives_way(read, usual):
    assert (
        read(recording(200, lambda second: [*usual(second), "IIVBW,14.0,0,A"])).columns["stw_kn"] == "IIVBW"
    )


def test_position_speed_and_course_are_from_one_receiver(read):
    text = "".join(
        lines(gga(at(second)), rmc(at(second), "IN", "3100.000", 9.0), "GPVTG,45.0,T,,M,13.0,N,,K,A")
        for second in range(3)
    )
    log = read(text)
    assert (log["lat"], log["sog_kn"], log["cog_deg"]) == ([30] * 3, [13] * 3, [45] * 3)
    log = read(text, columns={"lat": {"from": "INRMC"}})
    assert (log["lat"], log["sog_kn"], log["cog_deg"]) == ([31] * 3, [9] * 3, [90] * 3)


def test_a_receiver_comes_before_the_logs_ground_speed(read):
    text = lines(rmc(), "VDVBW,12.8,0,A,11.0,0,A")
    assert (read(text)["sog_kn"], read(text).messages) == ([13], "")
    log = read(text, columns={"sog_kn": {"from": "VDVBW"}})
    assert (log["sog_kn"], log["lat"]) == ([11], [30])


def test_the_wind_speed_follows_the_angle_that_is_named(read):
    text = recording(2, swapping(*PAIRS["rel_wind_dir_deg"][:2]))
    assert read(text, columns={"rel_wind_dir_deg": {"from": "IIMWV"}})["rel_wind_speed_ms"] == [4, 4]


def test_a_name_that_is_not_there_is_warned_of_unless_it_is_a_tables(read):
    text = lines(rmc(), "HEHDT,20.0,T")
    assert read(text, columns={"heading_deg": {"from": "HNHDT"}}).warnings == {"missing_column"}
    log = read(text, columns={"heading_deg": {"from": "Gyro", "scale": 0.1}})
    assert (log["heading_deg"], log.warnings) == ([20], set())


def test_a_channel_can_be_turned_off_and_a_talker_ignored(read):
    text = lines(rmc(), "HEHDT,20.0,T", "INHDT,31.0,T")
    assert "heading_deg" not in read(text, columns={"heading_deg": {"from": []}}).channels
    assert read(text, log={"ignore": ["HEHDT"]})["heading_deg"] == [31]


def test_a_tag_blocks_source_tells_two_instruments_apart(read):
    gyros = swapping(line("HEHDT,20.0,T", tag("s:HE0001")), line("HEHDT,21.0,T", tag("s:HE0002")))
    text = "".join(line(rmc(at(second))) + "".join(gyros(second)) for second in range(4))
    log = read(text)
    assert (log["heading_deg"], log.columns["heading_deg"]) == ([20] * 4, "HEHDT HE0001")
    assert read(text, columns={"heading_deg": {"from": "HEHDT HE0002"}})["heading_deg"] == [21] * 4


def test_a_unit_tells_two_anemometers_apart_only_if_they_disagree(read):
    log = read(recording(10, swapping("WIMWV,30,R,10.0,M,A", "WIMWV,80,R,8.0,N,A")))
    assert (log["rel_wind_speed_ms"], log.columns["rel_wind_speed_ms"]) == ([10] * 10, "WIMWV M")
    log = read(recording(20, lambda second: ["WIMWV,30,R,10.0,M,A" if second < 9 else "WIMWV,30,R,36,K,A"]))
    assert log["rel_wind_speed_ms"] == [10] * 20


@pytest.mark.parametrize(
    ("channel", "bodies"),
    [
        ("heading_deg", lambda _: ["HEHDT,359.5,T", "HEHDT,0.7,T"]),
        ("heading_deg", lambda _: [*["HEHDT,20.0,T"] * 10, "HEHDT,31.0,T"]),
        ("rel_wind_speed_ms", swapping("WIMWV,30,R,10.0,M,A", "WIMWV,80,R,9.9,M,A")),
        ("stw_kn", lambda second: [f"VDVBW,{12 + second % 2 * 2},0,A"]),
        ("stw_kn", swapping("VDVBW,12.0,0,A", "VDVBW,12.8,0,A")),
        ("lat", lambda second: [rmc(at(second), lat="3000.200")]),
    ],
)
def test_two_instruments_with_one_name_are_withheld(read, channel, bodies):
    log = read(recording(30, bodies))
    assert (channel in log.channels, log.warnings) == (False, {"mixed_instruments"})


@pytest.mark.parametrize("rate_hz", [1, 4])
def test_one_noisy_instrument_is_not_taken_for_two(read, rate_hz):
    random = np.random.default_rng(1)

    def bodies(second):
        for _ in range(rate_hz):
            yield f"WIMWV,{random.normal(0, 20) % 360:.0f},R,{abs(random.normal(12, 2.5)):.1f},M,A"
            yield f"HEHDT,{(3 * np.sin(second) + random.normal(0, 0.3)) % 360:.1f},T"
            yield f"SDDPT,{0 if random.random() < 0.3 else random.normal(80, 1):.1f},5.0"
            yield f"IIMWV,30,R,{random.normal(10.5, 0.3):.0f},M,A"
            yield f"VDVBW,{random.normal(12, 0.3):.1f},0,A"

    text = recording(1800, bodies)
    assert read(text).warnings == read(text, log={"ignore": ["WIMWV"]}).warnings == set()


def shafts(read, *speeds, seconds=1, **gps):
    def bodies(second):
        pairs = enumerate(speeds[second * len(speeds) // seconds], 1)
        return [f"ERRPM,S,{number},{rpm},,A" for number, rpm in pairs]

    return read(recording(seconds, bodies, **gps))["rpm"]


def test_twin_shafts_are_averaged_by_size_and_astern_stays_negative(read):
    assert shafts(read, (120, 60)) == [90]
    assert shafts(read, (-60, -70), sog=2) == [-65]
    assert shafts(read, (100, -120), (100, -120), (-50, 60), seconds=3) == [110, 110, -55]


def test_a_single_shaft_is_turned_only_if_she_keeps_her_speed(read):
    assert shafts(read, (-80,), seconds=60)[0] == -80
    assert shafts(read, (-80,), seconds=1500, sog=2)[0] == -80
    assert shafts(read, (-80,), seconds=1500)[0] == 80


def test_a_pitch_astern_makes_the_speed_negative(read):
    assert read(lines(rmc(), "ERRPM,S,0,120,-40,A"))["rpm"] == [-120]


def test_each_shaft_may_have_its_own_talker(read):
    assert read(lines(rmc(), "ERRPM,S,1,120,,A", "RCRPM,S,2,60,,A", "IIRPM,S,1,10,,A"))["rpm"] == [90]


@pytest.mark.parametrize("shaft_rpm", [120, 0])
def test_the_shaft_comes_before_the_engine(read, shaft_rpm):
    log = read(lines(rmc(), "ERRPM,E,1,500,,A", f"IIRPM,S,1,{shaft_rpm},,A"))
    assert (log["rpm"], log.warnings) == ([shaft_rpm], set())


def test_a_fast_engine_alone_may_have_a_gearbox(read):
    text = lines(zda(), "ERRPM,E,1,500,,A")
    assert read(text).warnings == {"ambiguous_column"} and "gearbox" in read(text).messages
    assert read(lines(zda(), "ERRPM,E,1,90,,A")).warnings == set()
    log = read(text, columns={"rpm": {"from": "ERRPM E1", "scale": 0.25}})
    assert (log["rpm"], log.warnings) == ([125], set())
