import contextlib
import gzip
from pathlib import Path

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from polars.testing import assert_frame_equal

from analysis.channels import CHANNELS
from analysis.errors import InputError
from analysis.readers.logs.join import join_sources
from analysis.readers.logs.sources import read_log

SAMPLES = [path.read_bytes()[:900] for path in sorted((Path(__file__).parent / "awkward").glob("[!.e]*"))]
HEADERS = (
    "Date,Time,Zone,Lat,Lon,Position,Hours,Speed,Log dist,Power,Torque,RPM,ME HFO,ME FO counter (l),Wind,"
    "Wind dir,Wind force,Rel wind speed,True wind speed,Rel wind dir,"
    "Heading,UKC,Draft,u10,v10,Sea state,Voy,SST"
)
CELLS = st.sampled_from(
    ["", "0", "-1", "12", "24", "7.000", "1,5", "1e308", "-inf", "nan", "-9999", "NE 5", "4130N", "12:00",
     "٣",
     "45000", "9" * 30, "01/02/2023", "+8", "1 2", "N", '"', "²"]
)  # fmt: skip
ROWS = st.lists(
    st.tuples(st.integers(0, 40), st.integers(50, 150), st.integers(1000, 9000)), min_size=2, max_size=30
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("logs")


def read(folder, content):
    (folder / "log").write_bytes(content)
    return read_log(folder / "log").table


def assert_sound_or_refused(folder, content):
    with contextlib.suppress(InputError):
        table = read(folder, content)
        assert table["time"].is_sorted() and table["time"].is_unique().all() and not table["time"].has_nulls()
        for name in set(table.columns) & set(CHANNELS):
            assert table[name].drop_nulls().is_between(CHANNELS[name].low, CHANNELS[name].high).all()


def as_csv(rows, header="time,STW (kn),Shaft power (kW)", speed=1, power=1):
    lines = (f"2023-03-14 10:{minute:02},{stw / 10 * speed},{kw * power}\n" for minute, stw, kw in rows)
    return f"{header}\n{''.join(lines)}".encode()


@settings(max_examples=150)
@given(
    st.sampled_from(SAMPLES),
    st.lists(st.tuples(st.integers(0, 900), st.integers(0, 9), st.binary(max_size=4)), max_size=6),
    st.booleans(),
)
def test_damage_gives_a_sound_table_or_a_message(folder, sample, edits, packed):
    content = bytearray(gzip.compress(sample, mtime=0) if packed else sample)
    for place, length, replacement in edits:
        start = place % (len(content) + 1)
        content[start : start + length] = replacement
    assert_sound_or_refused(folder, bytes(content))


@settings(max_examples=150)
@given(
    st.lists(st.sampled_from(HEADERS.split(",")), min_size=1, max_size=9),
    st.sampled_from(["2023-03-1{}", "2023-03-14 10:0{}"]),
    st.data(),
)
def test_any_cells_under_any_headers_give_a_sound_table_or_a_message(folder, headers, stamp, data):
    rows = data.draw(st.lists(st.lists(CELLS, min_size=len(headers), max_size=len(headers)), max_size=6))
    lines = [["Date", *headers], *([stamp.format(number), *row] for number, row in enumerate(rows))]
    assert_sound_or_refused(folder, "\n".join(map("\t".join, lines)).encode())


@given(ROWS, st.randoms(use_true_random=False))
def test_the_order_of_rows_does_not_matter(folder, rows, random):
    assert_frame_equal(read(folder, as_csv(rows)), read(folder, as_csv(random.sample(rows, len(rows)))))


@given(ROWS, st.data())
def test_the_split_into_files_does_not_matter(folder, rows, data):
    cut = data.draw(st.integers(1, len(rows) - 1))
    pieces = [read(folder, as_csv(rows[cut - 1 :])), read(folder, as_csv(rows[:cut]))]
    assert_frame_equal(join_sources(pieces), read(folder, as_csv(rows)))


@given(ROWS)
def test_the_units_do_not_matter(folder, rows):
    other = as_csv(rows, "time,STW (m/s),Shaft power (MW)", 1852 / 3600, 0.001)
    assert_frame_equal(read(folder, other), read(folder, as_csv(rows)))
    assert read(folder, other).schema["stw_kn"] == pl.Float32
