import datetime

import pytest

from analysis.errors import InputError


@pytest.mark.parametrize(
    "cell",
    [
        "2023-03-14T15:30:00Z", "2023-03-14 15:30", "2023-03-15T00:30:00+09:00", "2023-03-14 10:30:00 -0500",
        "2023/3/14 15:30:00.000", "14.03.2023 15:30", "14/03/23 15:30", "3/14/2023 3:30:00 PM",
        "14-Mar-23 15:30", "14MAR2023 15:30", "March 14th, 2023 3:30 pm", "Tue, 14 Mar 2023 15:30:00 GMT",
        "14. März 2023 15:30", "mardi 14 mars 2023 15h30", "2023-03-14 오후 3:30:00",
        "2023년 3월 14일 15시 30분",
        "20230314T153000Z", "20230314153000", "202303141530", "14/03/2023 1530", "14.03.2023 15.30.00",
        "2023-03-14_15-30-00", "141530Z MAR 23", "15:30 14/03/2023", "2023-03-14 23:30 UTC+8",
        "Tue Mar 14 15:30:00 2023", "2023-03-14 15:30:00 UTC", "2023-03-14 15:30:00+00",
        "44999.6458333", "44999,6458333", "1678807800", "1678807800000", "1678807800000000000",
    ],
)  # fmt: skip
def test_every_usual_spelling_gives_the_same_time(read, cell):
    assert read(f"Timestamp\tSTW (kn)\n{cell}\t12\n").times == ["2023-03-14 15:30"]


@pytest.mark.parametrize(
    ("names", "cells"),
    [
        ("Date,Time", "14/03/2023,15:30"),
        ("Time,Date", "1530,20230314"),
        ("Date,UTC", "2023-03-14,153000"),
        ("Datum,Uhrzeit", "14.03.2023,15.30"),
        ("Date,Time", "44999,0.6458333"),
        ("Date,", "2023-03-14,15:30"),
        ("Year,Month,Day,Hour,Min", "2023,3,14,15,30"),
        ("ETA,Local time,UTC time", "2023-03-20 10:00,2023-03-14 23:30,2023-03-14 15:30"),
        ("Date,Time (LT),UTC offset", "2023-03-14,21:00,+05:30"),
        ("Date,Time (LT),ZD", "2023-03-14,10:30,+5"),
        ("Date,Time (LT),Zone,Longitude", "2023-03-14,10:30,+5,075 00W"),
        ("Date (UTC),Time,Zone", "2023-03-14,15:30,+5"),
        ("Time (UTC+8)", "2023-03-14 23:30"),
        ("Time,Hs,Tz", "2023-03-14 15:30,2,6"),
        ("", "2023-03-14 15:30"),
    ],
)
def test_time_from_several_columns(read, names, cells):
    assert read(f"{names},STW (kn)\n{cells},12\n").times == ["2023-03-14 15:30"]


def test_a_daily_file_may_have_its_date_in_its_name_only(read):
    assert read("Time,STW\n15:30:00,12\n", "log_2023-03-14.csv").times == ["2023-03-14 15:30"]


def test_clock_times_that_lost_their_leading_zeros(read):
    log = read("Date,Time,STW\n2023-03-14,15,12\n2023-03-14,115,12\n")
    assert log.times == ["2023-03-14 00:15", "2023-03-14 01:15"]


def test_a_named_zone_follows_summer_time(read):
    text = "Time,STW\n2023-01-14 13:00,12\n2023-07-14 14:00,12\n"
    assert read(text, log={"time_zone": "Europe/Oslo"}).times == ["2023-01-14 12:00", "2023-07-14 12:00"]


def test_ships_time_without_a_zone_is_reported(read):
    assert read("Local time,STW\n2023-01-14 13:00,12\n").warnings == {"ambiguous_zone"}


@pytest.mark.parametrize(
    ("text", "name", "first"),
    [
        ("Time,STW\n01/02/2023 23:50,12\n02/02/2023 00:00,12\n", "a.csv", "2023-02-01 23:50"),
        ("Time,STW\n01/02/2023 23:50,12\n01/03/2023 00:00,12\n", "a.csv", "2023-01-02 23:50"),
        ("Time,STW\n01/02/2023 10:00,12\n", "log_20230102.csv", "2023-01-02 10:00"),
        ("Time (dd/mm/yyyy),STW\n01/02/2023 10:00,12\n", "a.csv", "2023-02-01 10:00"),
        ("Time,STW\n01.02.2023 10:00,12\n", "a.csv", "2023-02-01 10:00"),
        ("Date,Steaming hrs,STW\n01/02/2023,24,12\n02/02/2023,24,12\n", "a.csv", "2023-02-01 12:00"),
        ("Time,STW\n23-02-01 10:00,12\n23-02-02 10:00,12\n", "a.csv", "2023-02-01 10:00"),
    ],
)
def test_the_data_shows_the_order_of_day_and_month(read, text, name, first):
    log = read(text, name)
    assert log.times[0] == first
    assert "Dates are read" in log.messages


@pytest.mark.parametrize("dates", [("01/02/2023", "01/03/2023"), ("13/02/2023", "02/14/2023")])
def test_dates_that_read_two_ways_give_no_rows_until_the_setting_is_made(read, dates):
    text = "Date,STW\n" + "".join(f"{date},12\n" for date in dates)
    log = read(text)
    assert (log.times, log.warnings) == ([], {"ambiguous_date"})
    assert "date_order" in log.messages
    assert read(text, log={"date_order": "day_first"}).times[0] == f"2023-02-{dates[0][:2]} 12:00"


def test_the_order_is_found_far_into_a_file(read):
    start = datetime.datetime(2023, 2, 1)
    rows = (f"{start + datetime.timedelta(minutes=n):%m/%d/%Y %H:%M},12\n" for n in range(20_000))
    log = read("Time,STW\n" + "".join(rows))
    assert (log.times[0], len(log.times)) == ("2023-02-01 00:00", 20_000)


def test_rows_with_impossible_times_are_left_out(read):
    log = read("time,STW\n2023-03-14 10:00,12\n2023-03-14 10:01,12\n1970-01-01 00:00,1\n2023-02-30 10:00,2\n")
    assert (log["stw_kn"], log.warnings) == ([12, 12], {"bad_row"})


def test_a_table_without_times_is_refused_with_its_columns(read):
    with pytest.raises(InputError, match="no time column among Power, Speed"):
        read("Power,Speed\n45000,12\n45001,12\n")
