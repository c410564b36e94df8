"""One clock for a recording. The true time is 2025-03-01 12:00 UTC unless a test says otherwise."""

import datetime

import pytest

from analysis.readers.logs.nmea import stamps, timeline
from tests.analysis.readers.logs.nmea_lines import NOON, ROLLOVER, at, gga, line, lines, rmc, tag, zda

GYRO = "HEHDT,20.0,T"
HOUR_S = 3600


def times(*seconds):
    return [f"{at(second):%Y-%m-%d %H:%M:%S}".removesuffix(":00") for second in seconds]


def stamped(seconds, ahead_s, form="%Y-%m-%d %H:%M:%S.120 ", gps=rmc):
    """A gyro each second, and the GPS each fifth."""
    return "".join(
        line(body, at(second + ahead_s).strftime(form))
        for second in seconds
        for body in [*[gps(at(second))] * (second % 5 == 2), GYRO]
    )


@pytest.mark.parametrize(
    "prefix",
    [
        "2025-03-14 10:00:00.250,", "2025-03-14T19:00:00+09:00 COM3 ", "[2025/03/14 10:00:00] ",
        "1741946400250;N;", "1741946400.25 ", "20250314T100000Z ", "20250314100000 ",
        "03/14/2025,10:00:00.120,", "14.03.2025 10:00:00\t", "3/14/2025 10:00:00 AM ",
        "14 Mar 2025 10:00:00 ", "gyr1 2025-03-14T10:00:00Z ",
        tag("c:1741946400"), tag("s:GY1,c:1741946400250"), "\\c:1741946400*00\\",
    ],
)  # fmt: skip
def test_a_recorders_stamp_gives_the_time(read, prefix):
    assert read(line(GYRO, prefix)).times == ["2025-03-14 10:00"]


def test_a_recording_without_a_date_says_what_to_record(read):
    assert "RMC or ZDA" in read(line(GYRO)).messages
    assert "RMC or ZDA" in read(line(GYRO, "12:00:00 ")).messages


@pytest.mark.parametrize(("ahead_s", "expected"), [(9 * HOUR_S, "+9 h"), (-95, "-1 min 35 s")])
@pytest.mark.parametrize("gps", [rmc, gga])
def test_the_gps_sets_the_stamps_right_and_they_keep_their_steps(read, ahead_s, expected, gps):
    log = read(stamped(range(12), ahead_s, gps=gps))
    assert log.times == times(*range(12)) and f"by {expected};" in log.messages


def test_the_recorders_clock_may_be_changed(read):
    log = read(stamped(range(10), 9 * HOUR_S) + stamped(range(10, 20), 8 * HOUR_S))
    assert log.times == times(*range(20)) and "+8 h to +9 h" in log.messages


def test_a_frozen_gps_does_not_hold_the_stamps_back(read):
    assert read(stamped(range(30), 0, gps=lambda _: rmc(at(2)))).times == times(*range(30))


def test_the_gps_may_be_the_only_talker_without_a_stamp(read):
    text = "".join(line(rmc(at(n))) + line(GYRO, f"{at(n + HOUR_S):%F %T} ") for n in range(3))
    assert read(text).times == times(0, 1, 2)


@pytest.mark.parametrize("zone", ["+09:00", "Asia/Tokyo"])
def test_stamps_alone_are_in_the_zone_that_is_set(read, zone):
    text = line(GYRO, "2025-03-01 21:00:00 ")
    assert read(text, log={"time_zone": zone}).times == times(0)
    assert "taken as UTC" in read(text).messages


def test_the_order_of_a_stamps_date_is_never_guessed(read):
    text = line(GYRO, "03/01/2025 12:00:00 ")
    assert (read(text).times, read(text).warnings) == ([], {"ambiguous_date"})
    assert read(text, log={"date_order": "month_first"}).times == times(0)
    assert read(text, log={"date_order": "day_first"}).times == ["2025-01-03 12:00"]
    assert read(text, "gyro-20250301.log").times == times(0)
    by_gps = read(stamped(range(4), 0, "%m/%d/%Y %H:%M:%S "))
    assert (by_gps.times, by_gps.messages) == (times(0, 1, 2, 3), "")


def test_stamps_with_no_date_take_that_of_the_gps_or_the_name(read):
    seconds = range(12 * HOUR_S - 4, 12 * HOUR_S + 4)
    log = read(stamped(seconds, 2 * HOUR_S, "%H:%M:%S "))
    assert log.times == times(*seconds) and "by +2 h;" in log.messages
    text = "".join(line(GYRO, f"{at(second):%T} ") for second in seconds)
    assert read(text, "gyro-2025-03-01.log").times == times(*seconds)


def test_the_clock_is_followed_over_midnight(read):
    before, after = 12 * HOUR_S - 1, 12 * HOUR_S + 10
    assert read(lines(zda(at(before)), GYRO, gga(at(after)))).times == times(before, after)
    assert read(lines(gga(at(before)), rmc(at(after)))).times == times(before, after)
    assert read(lines(gga(at(before)), gga(at(after))), "gps_20250301.txt").times == times(before, after)


def test_a_daily_file_may_start_just_before_its_day(read):
    seconds = range(-12 * HOUR_S - 2, 12 * HOUR_S - 2, 60)
    assert read(lines(*(gga(at(second)) for second in seconds)), "2025-03-01.txt").times == times(*seconds)


def test_after_a_gap_a_time_of_day_waits_for_the_date(read):
    later = 77 * HOUR_S
    log = read(lines(*(body(at(second)) for second in (0, 1, later) for body in (gga, rmc))))
    assert log.times == times(0, 1, later)


@pytest.mark.parametrize(
    "bodies",
    [
        lambda time: [rmc(time), zda(time - ROLLOVER, "II")],
        lambda time: [rmc(time - ROLLOVER), zda(time, "II")],
        lambda time: [zda(time - ROLLOVER), rmc(time)],
        lambda time: [rmc(time - ROLLOVER), zda(time)],
        lambda time: [rmc(time if time == NOON else time - ROLLOVER)],
    ],
)
def test_a_rollover_is_seen_against_another_clock(read, bodies):
    log = read("".join(lines(*bodies(at(second)), GYRO) for second in range(3)))
    assert (log.times, log["heading_deg"]) == (times(0, 1, 2), [20] * 3) and "1024 weeks" in log.messages


def test_a_rollover_of_the_only_clock(read):
    old = rmc(NOON - ROLLOVER)
    assert read(line(old, "2025-03-01 21:00:00 ")).times == times(0)
    assert read(line(old, "03/01/2025 21:00:00 ")).times == times(0)
    assert read(line(old), "bridge-2025-03-01.nmea").times == times(0)
    alone = read(line(old))
    assert (alone.times, alone.warnings) == (["2005-07-16 12:00"], {"ambiguous_date"})
    assert "2025-03-01" in alone.messages and read(line(old), "2005-07-16.nmea").warnings == set()


@pytest.mark.parametrize("default", [datetime.datetime(1980, 1, 6, 11, 59), datetime.datetime(2019, 4, 7)])
def test_the_date_of_a_receiver_with_no_fix_times_no_row(read, default):
    lost = lines(rmc(default, status="V", mode="N"), gga(default, quality=0), zda(default), "HEHDT,99.0,T")
    log = read(lost + lines(rmc(), zda()) + lost + lines(rmc(at(9)), GYRO))
    assert (log.times, log["heading_deg"]) == (times(0, 9), [None, 20]) and "no time" in log.messages


def test_a_receiver_that_loses_its_fix_still_keeps_the_time(read):
    log = read(lines(rmc(), GYRO, rmc(at(1), status="V", mode="N"), GYRO))
    assert (log.times, log["lat"]) == (times(0, 1), [30, None])


def test_a_receiver_that_never_has_a_fix_does_not_overrule_the_stamps(read):
    lost = rmc(at(-9e7), status="V", mode="N")
    assert read(line(lost, "2025-03-01T12:00:00Z ") + line(GYRO)).times == times(0)
    assert read(lines(lost, GYRO)).warnings == {"assumed"}


def test_local_time_in_a_receivers_zda_is_not_followed(read):
    text = "".join(lines(gga(at(n)), zda(at(n + 9 * HOUR_S)), GYRO, rmc(at(n))) for n in range(3))
    assert read(text).times == times(0, 1, 2)


def test_a_network_address_is_no_stamp(read):
    assert read("".join(line(rmc(at(n)), "192.168.1.10:10110 ") for n in range(9))).messages == ""


def test_a_second_clock_only_carries_the_first_one_on(read):
    text = "".join(
        lines(*[rmc(at(second))] * (second < 5), zda(at(second + 9 * HOUR_S), "ZQ"), GYRO)
        for second in range(12)
    )
    log = read(text)
    assert log.times == times(*range(5), *range(7, 12)) and "from GPRMC, not ZQZDA" in log.messages
    assert read(text, columns={"time": {"from": "ZQZDA"}}).times[0] == "2025-03-01 21:00"


@pytest.mark.parametrize("talkers", [("GP", "GN"), ("GN", "GP")])
def test_one_receiver_may_take_over_from_another(read, talkers):
    text = "".join(lines(rmc(at(10 * place), talkers[place // 20]), GYRO) for place in range(40))
    log = read(text)
    assert (log.times, log.table["lat"].count(), log.warnings) == (times(*range(0, 400, 10)), 20, set())
    assert read(text, columns={"lat": {"from": ["GNRMC", "GPRMC"]}})["lat"] == [30] * 40


def test_sentences_long_after_the_clock_has_stopped_are_counted(read, monkeypatch):
    monkeypatch.setattr(timeline, "MAX_SENTENCES_A_TIME", 10)
    log = read(lines(rmc(), *[GYRO] * 110))
    assert log.warnings == {"bad_row"} and ": 100." in log.messages


def test_the_number_of_dates_is_limited(read, monkeypatch):
    monkeypatch.setattr(stamps, "MAX_DATES", 2)
    log = read("".join(line(f"HEHDT,{day},T", f"2025-03-0{day} 12:00:00 ") for day in range(1, 5)))
    assert log["heading_deg"] == [1, 2] and "The limit is 2 dates" in log.messages
