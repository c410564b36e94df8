"""A log's outline: one row for each ten minutes, with only what is needed to find the voyages."""

from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.missing_values import first_known
from analysis.performance.rows.block_filters import TimeBlocks
from analysis.performance.rows.logged import DAILY_INTERVAL_S
from analysis.units import DAY_S, HOUR_S

BUCKET_S = 600
OUTLINE_SCHEMA = pl.Schema(
    {
        "file": pl.Categorical(),
        "first_ms": pl.Int64(),
        "last_ms": pl.Int64(),
        "period_s": pl.Float32(),
        "is_report": pl.Boolean(),
        "speed_kn": pl.Float32(),
        "sog_kn": pl.Float32(),
        "effort": pl.Float32(),
        "draught_m": pl.Float32(),
        "lat": pl.Float32(),
        "lon": pl.Float32(),
        "voyage": pl.Categorical(),
    }
)


def outline_of(table: pl.DataFrame, file_key: str) -> pl.DataFrame:
    """The first reading of each ten minutes. `period_s` is the time before it that it stands for."""
    columns = {column.name: column for column in table}
    time_ms = columns["time"].to_numpy().view(np.int64)
    buckets = TimeBlocks(time_ms, 1000 * BUCKET_S)
    starts = buckets.starts
    interval_s = float(np.median(np.diff(time_ms[:1000]))) / 1000 if len(time_ms) > 1 else 0.0

    def first_rows(column: pl.Series) -> NDArray[np.intp]:
        """Each bucket's first filled row. Sensors that are logged in turn leave most cells empty."""
        if not column.has_nulls() or interval_s >= BUCKET_S / 2:
            return starts
        filled = np.append(np.flatnonzero(column.is_not_null().to_numpy()), -1)
        ahead = filled[np.searchsorted(filled[:-1], starts)] - starts
        return starts + np.where(
            (ahead >= 0) & (ahead <= round(BUCKET_S / 2 / max(interval_s, 0.1))), ahead, 0
        )

    def first(name: str) -> Array:
        if name not in columns:
            return np.full(len(starts), np.nan, np.float32)
        return np.asarray(columns[name].to_numpy()[first_rows(columns[name])], np.float32)

    efforts = ("shaft_power_kw", "brake_power_kw", "torque_knm", "fuel_kg_h")
    period_s = np.nan_to_num(HOUR_S * first("period_h"), nan=min(interval_s, DAY_S))
    numbers: dict[str, Any] = {
        "first_ms": time_ms[starts],
        "last_ms": time_ms[starts + buckets.sizes - 1],
        "period_s": period_s,
        "is_report": np.maximum(period_s, interval_s) >= DAILY_INTERVAL_S,  # even if it covers one hour
        "speed_kn": np.fmax(first("sog_kn"), first("stw_kn")),
        "sog_kn": first("sog_kn"),
        "effort": first_known(*map(first, efforts)),
        "draught_m": first_known(
            (first("draught_fore_m") + first("draught_aft_m")) / 2, first("draught_mean_m")
        ),
        "lat": first("lat"),
        "lon": first("lon"),
    }
    voyage = columns.get("voyage")
    return pl.DataFrame(
        [
            pl.Series("file", [file_key], pl.Categorical).new_from_index(0, len(starts)),
            *(pl.Series(name, values, nan_to_null=True) for name, values in numbers.items()),
            pl.Series("voyage", [], pl.Categorical).clear(len(starts))
            if voyage is None
            else voyage.gather(first_rows(voyage)).cast(pl.Categorical),
        ]
    )
