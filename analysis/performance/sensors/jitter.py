"""Finds a sensor that is stuck but still shows a little noise, as when a dead signal is still sampled."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.performance.rows.logged import Logged, Mask, runs_of
from analysis.units import HOUR_S

# All by judgement.
_WINDOW_S = HOUR_S
_MIN_WINDOW_ROWS = 2
_MIN_HOURS, _MIN_ROWS = 12, 24
_MIN_CHANGES = 12  # with fewer, the value may only be rounded or repeated
_RANGE_PERCENTILES = (10, 90)
_MAX_SAMPLES = 500  # for speed


@dataclass(frozen=True)
class _Band:
    """A sound sensor cannot stay within `width` while a reference channel varies by `reference_range`.

    Both are fractions of the value. The first of `references` that is logged is used.
    """

    width: float
    references: tuple[str, ...]
    reference_range: float


# Tuned so that simulated ships that hold their power in a gale pass. A governor may hold the fuel even
# steadier, so fuel is not compared with the speed.
_AGAINST_SPEED = _Band(0.003, ("stw_kn", "sog_kn"), 0.03)
_AGAINST_RPM = _Band(0.02, ("rpm",), 0.2)  # at a fixed pitch, 20 % less rpm halves the power
_BANDS = {
    "shaft_power_kw": (_AGAINST_SPEED, _AGAINST_RPM),
    "torque_knm": (_AGAINST_SPEED, _AGAINST_RPM),
    "brake_power_kw": (_AGAINST_RPM,),
    "fuel_kg_h": (_AGAINST_RPM,),
    "stw_kn": (_Band(0.01, ("rpm",), 0.08), _Band(0.005, ("sog_kn",), 0.15)),
}


def jittering_rows(logged: Logged, channel: str) -> Mask | None:
    """The rows in which the channel is stuck with jitter, or None if there are none."""
    values, window_rows = logged.values(channel), max(logged.rows_in(_WINDOW_S), _MIN_WINDOW_ROWS)
    min_rows = max(logged.rows_in(HOUR_S * _MIN_HOURS), _MIN_ROWS)
    if channel not in _BANDS or logged.count < min_rows:
        return None
    starts = np.arange(0, logged.count, window_rows)
    lows, highs = np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)
    lows[~logged.under_way[starts]] = np.nan
    stuck = np.zeros(logged.count, bool)
    for band in _BANDS[channel]:
        reference = next((each for each in map(logged.get, band.references) if each is not None), None)
        if reference is None:
            continue
        for first, stop in _narrow_runs(lows, highs, band.width, min_rows // window_rows):
            rows = slice(first * window_rows, stop * window_rows)
            jitters = np.count_nonzero(np.abs(np.diff(values[rows])) > 0) >= _MIN_CHANGES
            if jitters and _varies_by(reference[rows], band.reference_range):
                stuck[rows] = True
    return stuck if stuck.any() else None


def _narrow_runs(lows: Array, highs: Array, width: float, min_windows: int) -> Iterator[tuple[int, int]]:
    """The start and stop of each long run of windows whose values stay within `width` of their level."""
    for first, stop in runs_of((lows > 0) & (highs <= (1 + width) * lows)):
        while stop - first >= min_windows:
            spans = np.maximum.accumulate(highs[first:stop]) / np.minimum.accumulate(lows[first:stop])
            length = max(int(np.count_nonzero(spans <= 1 + width)), 1)
            if length >= min_windows:
                yield first, first + length
            first += length


def _varies_by(values: Array, share: float) -> bool:
    known = values[np.isfinite(values)]
    if len(known) < _MIN_ROWS:
        return False
    low, high = np.percentile(known[:: len(known) // _MAX_SAMPLES + 1], _RANGE_PERCENTILES)
    return bool(high - low > share * high)
