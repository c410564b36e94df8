"""Handles reports that have the same time: a copy counts once, and different reports all count."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.units import DAY_MS

PERIOD = "period_h 0"  # the column of the reports' hours
# By judgement:
_SAME_VALUE_SHARE = 1e-3
_LEAST_HOURS_RATIO = 1.5  # between two reports that are surely different


def spread_over_the_day(rows: pl.DataFrame, key_columns: Sequence[str]) -> pl.DataFrame:
    """Give different reports of one time their own times, spread back towards the report before.

    A date comes twice at the date line, or with an arrival and a departure. A report that agrees with
    another in half of its `key_columns` is a copy or a correction: the fuller, or else the later, is kept.
    """
    time_ms = rows["time"].to_numpy()
    if not key_columns or len(np.unique(time_ms)) == len(time_ms):
        return rows
    if np.median(np.diff(time_ms)) < 0:
        rows = rows.reverse()
    rows = rows.sort("time", maintain_order=True)
    time_ms = rows["time"].to_numpy().copy()
    values = rows.select(key_columns).to_numpy().astype(float)
    numbers = np.nan_to_num(rows.select(pl.selectors.float()).to_numpy().astype(float))
    fullness = np.count_nonzero(numbers, axis=1)
    times, starts, counts = np.unique(time_ms, return_index=True, return_counts=True)
    room_ms = np.minimum(np.diff(times, prepend=times[0] - DAY_MS), DAY_MS)
    hours = rows[PERIOD].to_numpy() if PERIOD in rows.columns else np.full(len(time_ms), np.nan)
    kept = np.ones(len(time_ms), bool)
    for place in np.flatnonzero(counts > 1):
        reports: list[int] = []
        for row in range(starts[place], starts[place] + counts[place]):
            alike = (other for other in reports if not _differ_in_hours(hours[row], hours[other]))
            copy = next((other for other in alike if _is_repeat(values[row], values[other])), None)
            if copy is None:
                reports.append(row)
            elif fullness[row] >= fullness[copy]:
                reports[reports.index(copy)], kept[copy] = row, False
            else:
                kept[row] = False
        time_ms[reports] -= room_ms[place] // len(reports) * np.arange(len(reports))[::-1]
    return rows.with_columns(time=time_ms).filter(kept)


def _differ_in_hours(one: float, other: float) -> bool:
    return max(one, other) > _LEAST_HOURS_RATIO * min(one, other) > 0 and not np.isnan(one + other)


def _is_repeat(one: Array, other: Array) -> bool:
    """Whether at least half of the values agree. Blanks and zeros are not compared."""
    given = [np.nan_to_num(each) != 0 for each in (one, other)]
    both = given[0] & given[1]
    differing = np.count_nonzero(~np.isclose(one[both], other[both], rtol=_SAME_VALUE_SHARE))
    return bool(differing <= np.count_nonzero(both) / 2)
