import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from analysis.workspace.cache.arrays import pack, unpack
from analysis.workspace.cache.tables import pack_table, unpack_table


def held(random, values, count):
    """Each value for a while, as a logger repeats a slow reading."""
    return np.asarray(values)[np.sort(random.integers(len(values), size=count))]


@pytest.mark.parametrize("count", [0, 1, 7, 2001, 30_000])
def test_arrays_come_back_bit_for_bit(count):
    random = np.random.default_rng(count)
    arrays = {
        "noise": random.normal(size=count).astype(np.float32),
        "held": held(random, [0.0, -0.0, np.nan, 1.5, np.inf, 1.5], count),
        "steps": 1_700_000_000_000 + np.cumsum(held(random, [10_000, 1, -3, 86_400_000], count)),
        "wrapping": held(random, np.array([2**31 - 1, -(2**31)], np.int32), count),
        "flags": held(random, [True, False, True], count),
        "every other": random.normal(size=2 * count)[::2],
    }
    header, found = unpack(memoryview(pack('선박 "1"', arrays)))
    assert header == '선박 "1"'
    assert [(name, each.dtype, each.tobytes()) for name, each in found.items()] == [
        (name, each.dtype, each.tobytes()) for name, each in arrays.items()
    ]


def test_held_values_and_even_steps_take_next_to_no_room():
    arrays = {"time": np.arange(100_000) * 10_000, "draught": np.repeat([14.2, 7.1], 50_000)}
    assert len(pack("", arrays)) < 300


@pytest.mark.parametrize("count", [0, 3, 5000])
def test_a_table_keeps_its_types_gaps_and_text(count):
    random = np.random.default_rng(count)
    text = pl.Series(held(random, ["12L", "", "null", None, '=1+1 "항차"'], count).tolist(), dtype=pl.String)
    table = pl.DataFrame(
        {
            "time": pl.Series(np.arange(count) * 250).cast(pl.Datetime("ms", "UTC")),
            "lat": pl.Series(held(random, [34.123456789, np.nan], count), nan_to_null=True),
            "rpm": pl.Series([None] * count, dtype=pl.Float32),
            "voyage": text,
            "file": text.cast(pl.Categorical),
        }
    )
    found, note = unpack_table(memoryview(pack_table(table, "a note")))
    assert_frame_equal(found, table, check_exact=True)
    assert note == "a note"
