import contextlib
import re
from unittest.mock import patch

import pynmea2
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from polars.testing import assert_frame_equal

from analysis.channels import CHANNELS
from analysis.errors import InputError
from analysis.readers.logs.nmea import recording as reader
from analysis.readers.logs.nmea.sentences import KINDS
from analysis.readers.logs.sources import read_log
from tests.analysis.readers.logs.nmea_lines import at, line, rmc

RANGES = {
    "lat": (-80, 80), "lon": (-179, 179), "sog_kn": (1, 25), "heading_deg": (0, 359), "stw_kn": (1, 25),
    "rel_wind_speed_ms": (0, 40), "rel_wind_dir_deg": (0, 359), "rpm": (1, 200), "air_temp_c": (1, 40),
}  # fmt: skip
STATE = st.fixed_dictionaries(
    {
        name: st.integers(low * 10, high * 10).map(lambda tenths: tenths / 10)
        for name, (low, high) in RANGES.items()
    }
)
# They start shortly before midnight, and are further apart than a value is held.
VOYAGE = st.lists(STATE, min_size=1, max_size=8).map(
    lambda states: {at(43_170 + 10 * place): state for place, state in enumerate(states)}
)
PREFIX = st.sampled_from(["", "%Y-%m-%dT%H:%M:%S.25Z ", "%m/%d/%Y,%H:%M:%S,", "%H:%M:%S "])


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("nmea") / "log"

    def run(content):
        path.write_bytes(content)
        return read_log(path).table

    return run


def packed(degrees, sides):
    return f"{abs(degrees) // 1 * 100 + abs(degrees) % 1 * 60:09.4f}", sides[degrees < 0]


def written(voyage, prefix=""):
    """By pynmea2."""
    text = ""
    for time, state in voyage.items():
        position = *packed(state["lat"], "NS"), *packed(state["lon"], "EW")
        texts = {name: str(value) for name, value in state.items()}
        fix = f"{time:%H%M%S}", "A", *position, texts["sog_kn"], "", f"{time:%d%m%y}", "", ""
        for sentence in (
            pynmea2.RMC("GP", "RMC", fix),
            pynmea2.HDT("HE", "HDT", (texts["heading_deg"], "T")),
            pynmea2.VBW("VD", "VBW", (texts["stw_kn"], "0", "A", "", "", "V")),
            pynmea2.MWV("WI", "MWV", (texts["rel_wind_dir_deg"], "R", texts["rel_wind_speed_ms"], "M", "A")),
            pynmea2.RPM("ER", "RPM", ("S", "0", texts["rpm"], "", "A")),
            pynmea2.XDR("WI", "XDR", ("C", texts["air_temp_c"], "C", "AirTemp")),
        ):
            text += f"{time.strftime(prefix)}{sentence}\r\n"
    return text.encode()


@given(VOYAGE, PREFIX)
def test_what_is_sent_is_read(read, voyage, prefix):
    assume(all(state["lat"] or state["lon"] for state in voyage.values()))  # 0, 0 means no fix
    table = read(written(voyage, prefix))
    assert table["time"].to_list() == list(voyage)
    for name in RANGES:
        assert table[name].to_list() == pytest.approx([state[name] for state in voyage.values()], abs=1e-4)


@given(VOYAGE, PREFIX, st.integers(200, 900))
def test_the_size_of_a_block_does_not_matter(read, voyage, prefix, size):
    content = written({at(place): state for place, state in enumerate(voyage.values())}, prefix)
    content = b"".join(each for place, each in enumerate(content.splitlines(True)) if place % 7 != 3)
    assume(len(voyage) <= 4)  # more could by chance look like two instruments
    with patch.object(reader, "BLOCK_BYTES", size):
        in_blocks = read(content)
    assert_frame_equal(in_blocks, read(content))


@settings(max_examples=150)
@given(
    VOYAGE,
    PREFIX,
    st.lists(st.tuples(st.integers(0, 4000), st.integers(0, 30), st.binary(max_size=4)), max_size=8),
)
def test_damage_gives_no_value_that_was_not_sent(read, voyage, prefix, edits):
    whole = written(voyage, prefix)
    content = bytearray(whole)
    for place, length, replacement in edits:
        start = place % (len(content) + 1)
        content[start : start + length] = replacement
    # A checksum of 8 bits misses one damage in 256, which no reader can see.
    for body, checksum in re.findall(rb"\$([^$*\n]*)\*([0-9A-Fa-f]{2})", content.replace(b"\0", b"")):
        assume(
            b"$%b*" % body in whole
            or pynmea2.NMEASentence.checksum(body.decode("latin-1")) != int(checksum, 16)
        )
    with contextlib.suppress(InputError):
        table = read(bytes(content))
        for name in set(table.columns) - {"time"}:
            for value in table[name].drop_nulls():
                assert any(abs(value - state[name]) < 1e-4 for state in voyage.values()), name


FIELDS = st.sampled_from(
    ["", "A", "V", "S", "E", "N", "T", "R", "C", "M", "0", "1", "-7", "12.5", "400", "120001", "010325",
     "2025", "3000.0", "nan", "inf", "1e308", "9" * 30, "AirTemp"]
)  # fmt: skip


@settings(max_examples=150)
@given(st.lists(st.tuples(st.sampled_from(list(KINDS)), st.lists(FIELDS, max_size=13)), max_size=12), PREFIX)
def test_any_fields_give_a_sound_table(read, sentences, prefix):
    bodies = [rmc(variation="3,E"), *(f"GP{kind},{','.join(fields)}" for kind, fields in sentences)]
    table = read(
        "".join(line(body, at(place).strftime(prefix)) for place, body in enumerate(bodies)).encode()
    )
    assert table["time"].is_sorted() and table["time"].is_unique().all()
    for name in set(table.columns) - {"time"}:
        assert table[name].drop_nulls().is_between(CHANNELS[name].low, CHANNELS[name].high).all()
