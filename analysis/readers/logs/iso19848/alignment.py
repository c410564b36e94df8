"""Sorts channels into tables by their times. Tables of different rates are joined later, like any sources."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

STAMP, SHIP = "TimeStamp", "Ship IMO"
_FUEL = "fuel_kg_h"
# The parts of one value must be in the same row, even if their rates differ.
_PART_OF = {
    "fuel_return": _FUEL,
    "lon": "lat",
    "lat_side": "lat",
    "lon_side": "lat",
    "wind_dir": "wind_speed",
}


@dataclass(frozen=True)
class ChannelColumn:
    """`rows` has ms, TimeStamp, value and is_bad, sorted and with unique times. `target` may be empty."""

    header: str
    target: str
    rows: pl.DataFrame


def frames_by_rate(columns: Sequence[ChannelColumn]) -> list[pl.DataFrame]:
    """One table for each set of times, the one with the most columns first."""
    by_target: dict[str, list[ChannelColumn]] = {}
    for column in columns:
        by_target.setdefault(_PART_OF.get(column.target, column.target) or column.header, []).append(column)
    by_times: dict[bytes, list[pl.Series]] = {}
    for target, parts in by_target.items():
        times = max(parts, key=lambda part: part.rows.height).rows.select("ms", STAMP)
        aligned = [_at_times(part, times) for part in parts]
        values = [rows["value"].alias(part.header) for part, rows in zip(parts, aligned, strict=True)]
        if target == _FUEL:  # a blank grade would count as not burnt
            is_bad = pl.Series(np.any([rows["is_bad"].fill_null(False) for rows in aligned], axis=0))
            values = [each.set(is_bad, None) for each in values]
        by_times.setdefault(times["ms"].to_numpy().tobytes(), [times[STAMP]]).extend(values)
    return sorted(map(pl.DataFrame, by_times.values()), key=lambda frame: -frame.width)


def _at_times(part: ChannelColumn, times: pl.DataFrame) -> pl.DataFrame:
    """The nearest reading within half its usual step. A counter is not held, since it would then jump."""
    steps_ms = np.diff((times if "counter" in part.header.lower() else part.rows)["ms"].to_numpy())
    reach_ms = int(np.percentile(steps_ms, 50, method="lower")) // 2 if len(steps_ms) else 0
    return times.join_asof(part.rows.drop(STAMP), on="ms", strategy="nearest", tolerance=reach_ms)
