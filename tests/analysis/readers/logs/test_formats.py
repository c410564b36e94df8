import bz2
import datetime
import gzip
import io
import lzma
import zipfile

import polars as pl
import pytest
import xlsxwriter
import xlwt

from analysis.errors import InputError
from analysis.readers.logs.formats import delimited, limits
from analysis.readers.logs.sources import log_files, open_log, ship_log_files

PLAIN = "Time,STW (kn),Shaft power (kW)\n2023-03-14 10:00,12.5,7000\n2023-03-14 10:01,12.25,7100\n"
HEAD, FIRST, SECOND = PLAIN.splitlines(keepends=True)


def zipped(**members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


SAME_LOG = {
    "utf-16": PLAIN.encode("utf-16"),
    "utf-16 unmarked": PLAIN.encode("utf-16-be"),
    "mark and CRLF": PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
    "CR": PLAIN.replace("\n", "\r"),
    "no last line feed": PLAIN.rstrip(),
    "German": PLAIN.replace(",", ";").replace(".", ",").replace(";7", ";7."),
    "declared separator": "sep=|\n" + PLAIN.replace(",", "|"),
    "padded": PLAIN.replace(",", " , "),
    "aligned by spaces": PLAIN.replace(",", "    "),
    "parted by one space": "Date Time STW Shaft_power\n" + (FIRST + SECOND).replace(",", " "),
    "thousands": PLAIN.replace("7000", '"7,000"').replace("7100", '"7,100"'),
    "lines in quotes": "".join(f'"{line}"\n' for line in PLAIN.splitlines()),
    "trailing separator": HEAD + (FIRST + SECOND).replace("\n", ",\n"),
    "titles": "MV Wind Star, export\nDate:,2023-03-15\nDraft,12.5\n\n" + PLAIN + "\nTotal,,14100\n",
    "long preamble": "# setting = 1\n" * 100 + "# " + PLAIN,
    "row of units": "Time,STW,Shaft power\nUTC,kn,kW\nAI01,AI02,AI03\n" + FIRST + SECOND,
    "header again": HEAD + FIRST + HEAD + SECOND,
    "header again, reordered": HEAD + FIRST + "Time,Shaft power (kW),STW (kn)\n2023-03-14 10:01,7100,12.25\n",
    "power cut": HEAD + FIRST + "\0" * 500 + SECOND + "\0" * 500,
    "unsorted and repeated": HEAD + SECOND + FIRST + SECOND,
    "one row a tag": "Time,Tag,Value,Unit\n2023-03-14 10:00,STW,12.5,kn\n2023-03-14 10:00,Shaft power,7,MW\n"
    "2023-03-14 10:01,STW,12.25,kn\n2023-03-14 10:01,Shaft power,7.1,MW\n",
    "gzip": gzip.compress(PLAIN.encode()),
    "bzip2": bz2.compress(PLAIN.encode()),
    "xz": lzma.compress(PLAIN.encode()),
    "zip": zipped(b=HEAD + FIRST, a=gzip.compress((HEAD + SECOND).encode()), **{"__MACOSX/._a": "\1"}),
}


@pytest.mark.parametrize("form", SAME_LOG)
def test_the_same_log_in_another_form(read, form):
    log = read(SAME_LOG[form])
    assert log.times == ["2023-03-14 10:00", "2023-03-14 10:01"]
    assert (log["stw_kn"], log["shaft_power_kw"], log.warnings) == ([12.5, 12.25], [7000, 7100], set())


@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        ("cp949", "일시,대수속력(kn),해수온도(℃)"),
        ("cp932", "日時,対水速力(kn),海水温度(℃)"),
        ("gbk", "时间,对水航速(节),海水温度(°C)"),
        ("cp1251", "Дата,Скорость по лагу (уз),Температура воды"),
        ("cp1252", "Zeit,Fahrt durchs Wasser,Seewassertemperatur [°C]"),
        ("cp850", "Time,STW,Sea temp [°C]"),
    ],
)
def test_code_pages(read, encoding, header):
    log = read(f"{header}\n2023-03-14 10:00,12.5,21\n".encode(encoding))
    assert (log["stw_kn"], log["sea_temp_c"]) == ([12.5], [21])


def test_a_number_that_reads_two_ways_waits_for_its_setting(read):
    text = "Time;Shaft power (kW)\n2023-03-14 10:00;7.000\n"
    assert (read(text)["shaft_power_kw"], read(text).warnings) == ([None], {"ambiguous_number"})
    assert read(text, log={"decimal_mark": ","})["shaft_power_kw"] == [7000]


@pytest.mark.parametrize(
    "row", ["2023-03-14 10:00:30,1\n", "2023-03-14 10:00:30,12,5,7000\n", '"\n', "Logger restarted\n"]
)
def test_a_broken_row_is_reported_and_the_rest_read(read, row):
    log = read(HEAD + FIRST + row + SECOND)
    assert log["stw_kn"] == [12.5, 12.25]
    assert "line 3" in log.messages or row == '"\n'


def test_decimal_commas_between_commas_are_refused(read):
    with pytest.raises(InputError, match="3 column names, and 4 cells"):
        read(PLAIN.replace(".", ","))


def test_cells_between_spaces_must_match_their_names(read):
    with pytest.raises(InputError, match="4 column names, and 3 cells"):
        read("Day UTC SOG STW\n2023-03-14 10:00 12 13\n")


def test_a_log_cut_at_any_byte_gives_no_wrong_value(read):
    for cut in range(len(HEAD + FIRST), len(PLAIN)):
        assert read(PLAIN[:cut]).table["shaft_power_kw"].drop_nulls().to_list() in ([7000], [7000, 7100]), cut


def long_log(rows):
    return HEAD + "".join(
        f"{1_678_788_000 + 10 * row},{10 + row % 97 / 20},{7000 + row % 89}\n" for row in range(rows)
    )


def test_a_cut_gzip_gives_what_is_sound(read):
    whole = read(long_log(20_000)).table
    log = read(gzip.compress(long_log(20_000).encode())[:30_000])
    assert log.table.height > 5000
    assert log.table.equals(whole.head(log.table.height))
    assert log.warnings == {"unfinished"}


def test_a_long_file_streams_and_a_bad_block_costs_only_its_row(read, tmp_path, monkeypatch):
    monkeypatch.setattr(delimited, "BLOCK_BYTES", 5000)
    monkeypatch.setattr(delimited, "BATCH_ROWS", 500)
    log = read(long_log(3000).replace("1678798000,", "1678798000,0,"))
    assert (log.table.height, "line 1002" in log.messages) == (2999, True)
    assert max(map(len, next(open_log(tmp_path / "log.csv")).batches())) < 800


def test_one_bad_member_does_not_stop_the_rest(read):
    log = read(zipped(good=PLAIN, bad=bytes(range(256)) * 9))
    assert (log.table.height, log.warnings) == (2, {"unreadable"})


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (HEAD, "has no rows"),
        (b"x" * 1_100_000, "longer than 1 MB"),
        ("a," * 6000 + "\n", "limit is 5000"),
        (b"%PDF-1.4\n", "is not a table"),
        (zipped(a=PLAIN)[:60], "damaged or unfinished"),
        (b"\xd0\xcf\x11\xe0" + b"\1" * 900, "damaged"),
        (b"PAR1" + b"\1" * 900, "damaged"),
        (zipped(a="\n" * 3_000_000), "500 times its size"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(read, monkeypatch, content, cause):
    monkeypatch.setattr(limits, "FREE_UNPACKED_BYTES", 100_000)
    with pytest.raises(InputError, match=cause):
        read(content)


def test_a_gzip_that_unpacks_without_end_is_cut_off(read, monkeypatch):
    monkeypatch.setattr(limits, "FREE_UNPACKED_BYTES", 100_000)
    assert "500 times its size" in read(gzip.compress(PLAIN.encode() + b"\n" * 3_000_000)).messages


def test_parquet(read, tmp_path):
    times = pl.Series([datetime.datetime(2023, 3, 14, 19)]).dt.replace_time_zone("Asia/Seoul")
    pl.DataFrame({"time": times, "SOG (m/s)": [5], "tags": [[1]]}).write_parquet(tmp_path / "a[1].parquet")
    log = read(tmp_path / "a[1].parquet")
    assert (log.times, log["sog_kn"]) == (["2023-03-14 10:00"], [9.7192])


def test_a_noon_workbook_with_titles_merged_headers_and_several_sheets(read, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "noon.xlsx") as book:
        day, clock, span = (book.add_format({"num_format": each}) for each in ("dd/mm/yy", "hh:mm", "[h]:mm"))
        book.add_worksheet("Cover").write_column(0, 0, ["MV Example", "Master: A. N. Other"])
        for month in (4, 3):
            sheet = book.add_worksheet(f"Month {month}")
            sheet.merge_range("A1:H1", "NOON REPORT ABSTRACT")
            sheet.write_row("A2", ["Vessel", "MV Wind Star", "", "Voyage", "12L"])
            sheet.write_row("A3", ["Date", "UTC", "Steaming\ntime"])
            groups = {
                "D3:E3": "Main engine",
                "F3:G3": "Generators",
                "H3:I3": "R.O.B.",
                "J3:K3": "Draft",
                "M3:N3": "Wind",
            }
            for cells, name in groups.items():
                sheet.merge_range(cells, name)
            sheet.write_row("D4", ["HFO", "MGO"] * 3 + ["F", "A", "RPM", "Dir", "Force"])
            sheet.write_row("D5", ["MT"] * 6 + ["m", "m", "", "", "Bft"])
            for row in (5, 6):
                sheet.write(row, 0, datetime.date(2023, month, row), day)
                sheet.write(row, 1, datetime.time(4), clock)
                sheet.write(row, 2, 25 / 24, span)
                sheet.write_row(row, 3, [24, 1, 2.5, 0.5, 900, 80, 11.125, "12,5", 70, "NE", 4])
            sheet.write_row(7, 0, ["Total", "", "", 48, 2])
    log = read(tmp_path / "noon.xlsx")
    assert log.times == ["2023-03-05 04:00", "2023-03-06 04:00", "2023-04-05 04:00", "2023-04-06 04:00"]
    expected = {
        "period_h": 25, "fuel_kg_h": 1000, "draught_fore_m": 11.125, "draught_aft_m": 12.5, "rpm": 70,
        "true_wind_dir_deg": 45, "true_wind_speed_ms": 6.688, "fuel_lcv_mj_kg": (24 * 40.2 + 42.7) / 25,
    }  # fmt: skip
    assert log.table.drop("time").row(0, named=True) == pytest.approx(expected)
    assert not log.warnings


def test_a_group_above_rules_a_column_out(read):
    text = (
        ",Navigation,,Generators,Galley\nTime,STW,Heading,Power (kW),Stores\n2023-03-14 10:00,12,90,600,1\n"
    )
    assert read(text).channels == {"stw_kn", "heading_deg"}


def test_a_form_for_one_day(read, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "form.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(
            "A1", ["NOON REPORT", "Vessel:", "Date:", "Steaming hours:", "Distance:", "ME HFO:"]
        )
        sheet.write_column("B2", ["Star", "14.03.2023", 24, 288, 24])
    log = read(tmp_path / "form.xlsx")
    assert (log["sog_kn"], log["fuel_kg_h"]) == ([12], [1000])


def test_an_old_workbook_with_a_column_for_each_day(read, tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Noon")
    rows = [("Date", "14.03.2023", "15.03.2023"), ("Hours", 24, 23), ("Distance", 288, 299), ("RPM", 70, 71)]
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(tmp_path / "noon.xls")
    assert read(tmp_path / "noon.xls")["sog_kn"] == [12, 13]


def test_dates_that_a_spreadsheet_half_converted_are_turned_back(read, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "noon.xlsx", {"default_date_format": "mm/dd/yyyy"}) as book:
        sheet = book.add_worksheet()
        sheet.write_column(
            0, 0, ["Date", datetime.date(2023, 11, 3), datetime.date(2023, 12, 3), "13/03/2023"]
        )
        sheet.write_column(0, 1, ["Speed", 11, 12, 13])
    assert read(tmp_path / "noon.xlsx").times == [f"2023-03-{day} 12:00" for day in (11, 12, 13)]


def test_a_stray_far_cell_is_refused_before_it_takes_the_memory(read, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "far.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "Date")
        sheet.write("XFD1048576", 1)
    with pytest.raises(InputError, match="30 million cells"):
        read(tmp_path / "far.xlsx")


def test_log_files_leave_out_what_is_no_log(tmp_path):
    for name in ("a.csv", "ship.toml", "truth.csv", "offsets.csv", "review.db", "routes/r.csv", "~$a.xlsx"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    assert ship_log_files(tmp_path) == [tmp_path / "a.csv"]
    (tmp_path / "logs/2023").mkdir(parents=True)
    (tmp_path / "logs/loop").symlink_to(tmp_path / "logs")
    for name in ("2023/b", ".hidden", "c.csv.part"):
        (tmp_path / "logs" / name).touch()
    assert ship_log_files(tmp_path) == log_files(tmp_path / "logs") == [tmp_path / "logs/2023/b"]
