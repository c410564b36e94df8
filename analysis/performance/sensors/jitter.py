"""Finds a sensor that is stuck but still jitters, as one whose dead signal goes on being sampled."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.performance.rows.logged import Logged, Mask, runs_of
from analysis.units import HOUR_S

_WINDOW_S = HOUR_S
_LEAST_WINDOW_ROWS = 2
_LEAST_HOURS = 12
_LEAST_ROWS = 24
_LEAST_CHANGES = 12  # fewer may be a value that is rounded or held


@dataclass(frozen=True)
class _Band:
    """A sensor cannot keep within `width` while the first witness that is logged moves by `move`."""

    width: float
    witnesses: tuple[str, ...]
    move: float


# Set so that simulated ships that hold their power in a gale pass. A governor may hold the fuel closer still.
_BY_SPEED = _Band(0.003, ("stw_kn", "sog_kn"), 0.03)
_BY_RPM = _Band(0.02, ("rpm",), 0.2)  # at a fixed pitch that halves the power
_BANDS = {
    "shaft_power_kw": (_BY_SPEED, _BY_RPM),
    "torque_knm": (_BY_SPEED, _BY_RPM),
    "brake_power_kw": (_BY_RPM,),
    "fuel_kg_h": (_BY_RPM,),
    "stw_kn": (_Band(0.01, ("rpm",), 0.08), _Band(0.005, ("sog_kn",), 0.15)),
}


def jittering_rows(logged: Logged, channel: str) -> Mask | None:
    """None if the channel never sticks."""
    values, size = logged.values(channel), max(logged.rows_in(_WINDOW_S), _LEAST_WINDOW_ROWS)
    least_rows = max(logged.rows_in(HOUR_S * _LEAST_HOURS), _LEAST_ROWS)
    if channel not in _BANDS or logged.count < least_rows:
        return None
    starts = np.arange(0, logged.count, size)
    lows, highs = np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)
    lows[~logged.under_way[starts]] = np.nan
    stuck = np.zeros(logged.count, bool)
    for band in _BANDS[channel]:
        witness = next((each for name in band.witnesses if (each := logged.get(name)) is not None), None)
        for first, stop in _stretches(lows, highs, band.width, least_rows // size):
            rows = slice(first * size, stop * size)
            jitters = np.count_nonzero(np.abs(np.diff(values[rows])) > 0) >= _LEAST_CHANGES
            if jitters and witness is not None and _moves(witness[rows], band.move):
                stuck[rows] = True
    return stuck if stuck.any() else None


def _stretches(lows: Array, highs: Array, width: float, least: int) -> Iterator[tuple[int, int]]:
    """Runs of at least so many windows that together span no more than `width` of their level."""
    for first, stop in runs_of((lows > 0) & (highs <= (1 + width) * lows)):
        while stop - first >= least:
            spans = np.maximum.accumulate(highs[first:stop]) / np.minimum.accumulate(lows[first:stop])
            length = max(int(np.count_nonzero(spans <= 1 + width)), 1)
            if length >= least:
                yield first, first + length
            first += length


def _moves(values: Array, share: float) -> bool:
    known = values[np.isfinite(values)]
    if len(known) < _LEAST_ROWS:
        return False
    low, high = np.percentile(known[:: len(known) // 500 + 1], [10, 90])
    return bool(high - low > share * high)
