"""Merges tables that continue or overlap one another into one table, sorted by time."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import polars as pl

TIME_TYPE = pl.Datetime("ms", "UTC")
ENGINE = ("shaft_power_kw", "brake_power_kw", "torque_knm", "fuel_kg_h", "rpm")
PROPULSION = ("stw_kn", "sog_kn", *ENGINE)


def stack(tables: Sequence[pl.DataFrame]) -> pl.DataFrame:
    """Merge tables by time. Each must be sorted, with unique times, and not empty."""
    if len(tables) == 1:
        return tables[0]
    ordered = sorted(tables, key=lambda table: table["time"].to_physical()[0])
    alike = all(table.columns == ordered[0].columns for table in ordered)
    rows = pl.concat(ordered, how="vertical" if alike else "diagonal")
    ends = [(table["time"].to_physical()[0], table["time"].to_physical()[-1]) for table in ordered]
    if all(before[1] < after[0] for before, after in pairwise(ends)):
        return rows
    return merge_same_times(rows)[0]


def merge_same_times(rows: pl.DataFrame, longest: str = "period_h") -> tuple[pl.DataFrame, pl.Series]:
    """Sort the rows and merge those with the same time. Also returns the times of dropped, differing rows.

    Where rows disagree, the report of the `longest` period wins, and then the fullest row.
    """
    times = rows.get_column("time")
    steps = np.diff(times.to_physical().to_numpy())
    if (steps > 0).all():
        return rows, times.clear()
    rows = rows.reverse() if (steps < 0).all() else rows.sort("time")
    repeated = rows["time"].is_duplicated()
    if not repeated.any():
        return rows, rows["time"].clear()
    names = sorted(set(rows.columns) - {"time"})
    duplicates = rows.filter(repeated).unique()
    clashes = duplicates.group_by("time").agg(
        extra=pl.max_horizontal(pl.lit(1), *(pl.col(name).drop_nulls().n_unique() for name in names)) - 1
    )
    fullness = pl.sum_horizontal(pl.all().is_not_null())
    order = [*([pl.col(longest)] if longest in names else []), fullness, *map(pl.col, names)]
    merged = duplicates.sort(order, descending=True, nulls_last=True).group_by("time")
    # A report is kept whole: its amounts belong to its own hours.
    kept = merged.first() if longest in names else merged.agg(pl.all().drop_nulls().first())
    lost = clashes.sort("time").select(pl.col("time").repeat_by("extra").explode().drop_nulls()).to_series()
    return pl.concat([rows.filter(~repeated), kept.select(rows.columns)]).sort("time"), lost
