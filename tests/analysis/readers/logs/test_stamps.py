import datetime
import random
from zoneinfo import ZoneInfo

import pytest

from analysis.errors import InputError


def lines(names, *rows):
    return f"{names},STW (kn)\n" + "".join(f"{row},12\n" for row in rows)


@pytest.mark.parametrize(
    "cell",
    [
        "2023-03-14 15:30:00.000000001 +0000 UTC", "2023-03-15 00:30:00 +0900 JST",
        "2023-03-14 12:30:00 -0300 -03",
        "2023-03-14T16:30:00+01:00[Europe/Oslo]", "2023-03-14T16:30:00[Europe/Oslo]",
        "2023-03-14T15:30:00Z[Europe/Oslo]", "2023-03-14 16:30 Europe/Oslo", "2023-03-15 00:30:00 JST",
        "Tue Mar 14 16:30:00 CET 2023", "Tue Mar 14 17:30:00 +0200 2023", "2023-03-14 23:30:00 (UTC+08:00)",
        "Wed Mar 15 2023 00:30:00 GMT+0900 (Japan Standard Time)", "2023-03-14 23:30:00 +0800 CST",
    ],
)  # fmt: skip
def test_offsets_and_named_zones(read, cell):
    log = read(lines("Timestamp", cell), log={"time_zone": "-05:00"})
    assert (log.times, log.warnings) == (["2023-03-14 15:30"], set())


def test_a_short_name_of_several_zones_is_reported(read):
    text = lines("Time", "2023-03-14 23:30 CST")
    assert read(text).warnings == {"ambiguous_zone"}
    assert read(text, log={"time_zone": "+08:00"}).times == ["2023-03-14 15:30"]


@pytest.mark.parametrize(
    ("names", "cells"),
    [
        ("Date,Time", "20250304,51000"),
        ("Date,UTC", "20250304.0,51000.00"),
        ("Date,Time", "40325,51000"),
        ("Date,Time", "040325,051000.000"),
        ("Date (yymmdd),Time", "250304,510"),
        ("Date (ddmmyyyy),Time", "4032025,510.0"),
        ("yyyymmdd,hhmmss", "20250304,51000"),
        ("Date,Time", "45720,51000"),
        ("Date,Time", "2025-03-04,45720.215278"),
        ("Year,Month,Day,Time", "2025,3,4,51000"),
        ("Logged,UTC TIME", "2025-03-04T05:10:00Z,51000"),
        ("GPS time,Timestamp", "51000,2025-03-04 05:10:00"),
        ("Date,Time", "2025-03-04,14:10:00+09:00"),
        ("Time (JST)", "2025-03-04 14:10"),
        ("time (minutes since 1-1-1980 00:00 UTC)", "23758870"),
        ("time (seconds since 1970-01-01T00:00:00Z)", "1.741065E9"),
        ("Start time,End time", "2025-03-04 04:10,2025-03-04 05:10"),
        ("Start time,Stop time", "2025-03-04 04:10,2025-03-04 05:10"),
        ("From (UTC),To (UTC)", "2025-03-04 04:10,2025-03-04 05:10"),
        ("Start date,Start time,End date,End time", "2025-03-03,23:00,2025-03-04,05:10"),
        ("Start Time (UTC)", "2025-03-04 05:10"),
    ],
)
def test_numbers_and_several_time_columns(read, names, cells):
    log = read(lines(names, cells))
    assert (log.times, log.warnings) == (["2025-03-04 05:10"], set())


def test_hhmmss_alone_is_no_day_number(read):
    text = lines("UTC TIME", 51000, 51001)
    assert read(text, "log_20250304.csv").times == ["2025-03-04 05:10", "2025-03-04 05:10:01"]
    with pytest.raises(InputError, match="no time column"):
        read(text)


def test_a_stamp_that_differs_from_the_utc_beside_it_is_reported(read):
    assert read(lines("Logged,UTC TIME", "2025-03-04 14:10:00,51000")).warnings == {"ambiguous_zone"}
    assert read(lines("Logged,UTC TIME", "2025-03-04 05:10:02,51000")).warnings == set()


def test_numbers_that_are_no_time_of_day_are_reported(read):
    assert read(lines("Date,Time", "20250304,51070", "20250304,51080")).warnings == {"bad_value"}


def test_day_numbers_under_the_name_time_stay_dates(read):
    assert read(lines("Time", 45720, 45721)).times == ["2025-03-04 12:00", "2025-03-05 12:00"]


def test_six_digits_that_may_have_the_year_first_are_reported(read):
    assert read(lines("Date,Time", "240325,120000")).warnings == {"ambiguous_date"}
    assert read(lines("Date,Time", "250304,120000")).times == []


def test_a_report_that_gives_its_start_is_timed_at_its_end(read):
    rows = ("2025-03-01 12:00,24", "2025-03-02 12:00,7.5", "2025-03-06 18:00,18")
    log = read(lines("Start time (UTC),Steaming hours", *rows))
    assert log.times == ["2025-03-02 12:00", "2025-03-02 19:30", "2025-03-07 12:00"]
    assert log["period_h"] == [24, 7.5, 18]
    assert "timed at its end" in log.messages


def test_with_no_hours_a_report_ends_at_the_next_start(read):
    starts = ("01 12:00", "02 11:00", "03 11:00", "04 11:00", "09 11:00")
    log = read(lines("Period start", *(f"2025-03-{start}" for start in starts)))
    assert log.times == [f"2025-03-{day:02} 11:00" for day in (2, 3, 4, 5, 10)]


def test_a_loggers_start_times_are_kept(read):
    log = read(lines("Date,Start time", "2025-03-01,12:00", "2025-03-01,12:10"))
    assert log.times == ["2025-03-01 12:00", "2025-03-01 12:10"]


def test_an_end_past_midnight_is_on_the_next_day(read):
    log = read(lines("Date,Start time,End time", "2025-03-01,22:00,23:00", "2025-03-01,23:00,00:00"))
    assert log.times == ["2025-03-01 23:00", "2025-03-02 00:00"]


def test_the_start_and_stop_of_something_else_time_no_report(read):
    log = read(lines("Date,Start time,Stop time", "2025-03-01,03:00,04:00", "2025-03-02,07:00,09:00"))
    assert log.times == ["2025-03-01 12:00", "2025-03-02 12:00"]


def test_a_named_zone_in_the_hour_that_comes_twice(read):
    log = read(lines("Time", *["2024-10-27T02:30:00[Europe/Oslo]"] * 2))
    assert log.times == ["2024-10-27 00:30", "2024-10-27 01:30"]


def in_zone(time, zone):
    return time.astimezone(ZoneInfo(zone))


SPELLINGS = [
    ("Date,Time", lambda time: f"{time:%Y%m%d},{int(f'{time:%H%M%S}')}"),
    ("UTC time,Date", lambda time: f"{int(f'{time:%H%M%S}')}.00,{time:%Y-%m-%d}"),
    ("Date (ddmmyy),Time", lambda time: f"{int(f'{time:%d%m%y}')},{int(f'{time:%H%M%S}')}"),
    ("UTC,Logged", lambda time: f"{int(f'{time:%H%M%S}')},{time:%Y-%m-%dT%H:%M:%SZ}"),
    ("Time", lambda time: f"{in_zone(time, 'America/St_Johns'):%Y-%m-%d %H:%M:%S.000000000 %z %Z}"),
    ("Time", lambda time: f"{in_zone(time, 'Europe/Oslo').isoformat()}[Europe/Oslo]"),
    ("Time", lambda time: f"{in_zone(time, 'Asia/Tokyo'):%Y-%m-%d %H:%M:%S}[Asia/Tokyo]"),
]


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize(("names", "spell"), SPELLINGS)
def test_any_times_are_read_back_as_they_were_written(read, names, spell, seed):
    chance = random.Random(seed)
    start = datetime.datetime(2005, 1, 1, tzinfo=datetime.UTC) + datetime.timedelta(
        days=chance.randrange(9000), hours=chance.choice([1, 3, 4, 5, 12, 23]), seconds=chance.randrange(3600)
    )
    step = datetime.timedelta(seconds=chance.choice([1, 7, 60, 601, 3600]))
    times = [start + number * step for number in range(chance.randrange(2, 80))]
    assert read(lines(names, *map(spell, times))).table["time"].to_list() == times
