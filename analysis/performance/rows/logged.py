"""A voyage's table as numpy arrays, with NaN for the missing."""

from functools import cached_property

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.channels import CHANNELS, UNDER_WAY_KN
from analysis.medians import median
from analysis.units import HOUR_S

Mask = NDArray[np.bool_]
BLOCK_FILTER_INTERVAL_S = 600  # ISO 19030-3 5.4.1: coarser data has no steady blocks
DAILY_INTERVAL_S = 3 * HOUR_S  # rows this far apart count as daily reports; by judgement
_MEDIAN_SAMPLE_ROWS = 2000  # enough for a median


class Logged:
    """The logged channels of one voyage. Each is converted to an array on first use."""

    def __init__(self, table: pl.DataFrame) -> None:
        self.table = table
        self.count = table.height
        self.time_s: NDArray[np.int64] = (
            table.get_column("time").to_numpy().astype("datetime64[s]").view(np.int64)
        )
        self._columns = {column.name: column for column in table.get_columns()}
        self._arrays: dict[str, Array | None] = {}

    def get(self, channel: str) -> Array | None:
        """The channel's values, or None if it has no value at all."""
        if channel not in self._arrays:
            column = self._columns.get(channel)
            self._arrays[channel] = (
                None if column is None or column.null_count() == self.count else column.to_numpy()
            )
        return self._arrays[channel]

    def values(self, channel: str) -> Array:
        """The channel's values, all NaN if it is not logged."""
        values = self.get(channel)
        return self.blank() if values is None else values

    def blank(self) -> Array:
        return np.full(self.count, np.nan, np.float32)

    def forget(self, channel: str, rows: Mask) -> None:
        """Treat these readings as missing."""
        self._arrays[channel] = np.where(rows, np.nan, self.values(channel))

    def sample(self, rows: NDArray[np.intp]) -> "Logged":
        """A copy with only these rows and no `table`. Readings removed by `forget` stay missing."""
        sampled = Logged.__new__(Logged)  # skips __init__, because building a table is slow
        sampled.count, sampled.time_s, sampled._columns = len(rows), self.time_s.take(rows), {}
        present = ((name, self.get(name)) for name in self._columns if name in CHANNELS)
        sampled._arrays = {name: values.take(rows) for name, values in present if values is not None}
        return sampled

    def is_coarse(self, channel: str) -> bool:
        """Whether the channel mostly comes from reports far sparser than the rows."""
        flag = f"{channel}_coarse"
        return flag in self._columns and 2 * self._columns[flag].sum() > self.count

    def coverage(self, values: Array | None) -> float:
        """The share of the rows under way that have a value."""
        if values is None:
            return 0.0
        known = int(np.count_nonzero(np.isfinite(values) & self.under_way))
        return known / max(int(np.count_nonzero(self.under_way)), 1)

    def typical(self, values: Array | None) -> float | None:
        """The median under way."""
        if values is None:
            return None
        for step in (
            max(self.count // _MEDIAN_SAMPLE_ROWS, 1),
            1,
        ):  # a sample will do, unless it misses every value
            if len(known := values[::step][np.isfinite(values[::step]) & self.under_way[::step]]):
                return median(known)
        return None

    def typical_by_hours(self, values: Array) -> float | None:
        """The median under way, weighted by the hours that each report covers."""
        if self._reported_h is None:
            return self.typical(values)
        weights_h = self._reported_h * (np.isfinite(values) & self.under_way)
        if not (rows := np.flatnonzero(weights_h)).size:
            return None
        return float(np.quantile(values[rows], 0.5, weights=weights_h[rows], method="inverted_cdf"))

    def rows_in(self, seconds: float) -> int:
        return max(round(seconds / self.interval_s), 1)

    @cached_property
    def _reported_h(self) -> Array | None:
        """The hours that each report covers, 0 if not given. None unless most rows are reports."""
        period_h = self.get("period_h")
        return None if period_h is None or np.isnan(period_h).mean() >= 0.5 else np.nan_to_num(period_h)

    @cached_property
    def under_way(self) -> Mask:
        moving = np.fmax(self.values("sog_kn"), self.values("stw_kn")) > UNDER_WAY_KN
        return moving if moving.any() else np.ones(self.count, bool)

    @cached_property
    def interval_s(self) -> float:
        """The usual time between rows."""
        if self.count < 2:
            return HOUR_S * (self.typical(self.get("period_h")) or 1 / 60)
        step_s = max(median(np.diff(self.time_s)), 1.0)
        if step_s < DAILY_INTERVAL_S and self._reported_h is not None:
            # Reports of a short voyage: most are made near a port, and one covers the passage.
            return max(step_s, HOUR_S * float(self._reported_h.max()))
        return step_s

    @property
    def is_daily(self) -> bool:
        return self.interval_s >= DAILY_INTERVAL_S

    @cached_property
    def hours(self) -> Array:
        """The time that each row stands for."""
        reported_h = self.values("period_h")
        return np.where(reported_h > 0, reported_h, min(self.interval_s / HOUR_S, 24))


def runs_of(flags: Mask) -> list[tuple[int, int]]:
    """Start and stop of each stretch of True."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return list(zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True))
