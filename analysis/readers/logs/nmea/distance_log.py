"""Speed through the water from the distance that the log counts (VLW)."""

from array import array
from collections.abc import Iterable

import numpy as np
import polars as pl

from analysis.channels import CHANNELS
from analysis.readers.logs.nmea.survey import StreamSeries
from analysis.units import HOUR_S

# By judgement:
_LEAST_SPAN_S = 50
_MOST_ERROR = 0.02  # of the speed
_LONGEST_PAUSE_S = 900
_MOST_ROUNDING_DIGITS = 1.5  # a step may be this many last digits more than her top speed gives


class CountedSpeed:
    """Mean speeds between steps of the counter, over spans long enough that its rounding matters little."""

    def __init__(self, series: StreamSeries, frames: Iterable[pl.DataFrame]) -> None:
        self._spans = array("d")  # start, end and speed
        self._start: tuple[int, float] | None = None
        self._step: tuple[int, float] | None = None
        self._last_reading_s = 0
        for readings in frames:
            own = readings.filter(pl.col("sender").is_in(series.senders))
            distances = own.filter(series.rows).select("second", "value")
            resolution_nm = own.filter(pl.col("quantity") == "resolution_nm")["value"].median()
            for second, distance_nm in distances.unique("second", keep="first", maintain_order=True).rows():
                self._count(second, distance_nm, resolution_nm if isinstance(resolution_nm, float) else 1)
        spans = np.array(self._spans).reshape(-1, 3)
        self._starts, self._ends, self._speeds_kn = spans[np.argsort(spans[:, 1])].T

    def _count(self, second: int, distance_nm: float, resolution_nm: float) -> None:
        interval_s, self._last_reading_s = second - self._last_reading_s, second
        if self._step and distance_nm == self._step[1]:
            return
        before, self._step = self._step, (second, distance_nm)
        if before is None:
            return
        pause_s, step_nm = second - before[0], distance_nm - before[1]
        most_nm = resolution_nm * _MOST_ROUNDING_DIGITS + CHANNELS["stw_kn"].high * (pause_s + 1) / HOUR_S
        if not (0 <= pause_s <= _LONGEST_PAUSE_S and 0 < step_nm <= most_nm):  # a stop, a gap or a reset
            self._start = None
            return
        self._start = self._start or self._step
        span_s, span_nm = second - self._start[0], distance_nm - self._start[1]
        # A step is seen late by at most one interval, and by at most one last digit of distance.
        if span_s >= _LEAST_SPAN_S and min(interval_s / span_s, resolution_nm / span_nm) <= _MOST_ERROR:
            self._spans.extend((self._start[0], second, span_nm / span_s * HOUR_S))
            self._start = self._step

    def at(self, seconds: pl.Series) -> pl.Series:
        times = seconds.to_numpy()
        places = np.searchsorted(self._ends, times)
        is_inside = np.append(self._starts, np.inf)[places] <= times
        return pl.Series(np.where(is_inside, np.append(self._speeds_kn, np.nan)[places], np.nan)).fill_nan(
            None
        )
