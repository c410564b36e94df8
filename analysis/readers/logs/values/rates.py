"""Amounts and running counters, turned into rates."""

import numpy as np

from analysis.array_types import Array

# By judgement:
_MOST_STEPS_WITHOUT_GAP = 10
_STANDSTILL_WAITS, _LONGEST_WAIT_H = (
    5,
    1.0,
)  # no tick for this many usual waits, or this long, is a standstill


def hours_since_last(hours: Array, longest_h: float) -> Array:
    """The time since the previous row. NaN after a missing row, whose amount may or may not be included."""
    gaps_h = np.diff(hours, prepend=np.nan)
    return np.where(gaps_h <= longest_h, gaps_h, np.nan)


def per_hour(amounts: Array, period_h: Array) -> Array:
    return np.asarray(amounts / np.where(period_h > 0, period_h, np.nan))


def rises(readings: Array, since_last_h: Array) -> Array:
    """A counter's rise since the report before; NaN where it was reset or a report is missing."""
    change = np.diff(readings, prepend=np.nan)
    return np.where((change >= 0) & (since_last_h > 0), change, np.nan)


def logger_counter_rate(readings: Array, hours: Array, step_h: float) -> Array:
    """The rate between one tick (change) of a counter and the next. A coarse one holds for many rows."""
    rates = np.full(len(readings), np.nan)
    rows = np.flatnonzero(np.isfinite(readings))
    if len(rows) < 2:
        return rates
    changes, gaps_h = np.diff(readings[rows]), np.diff(hours[rows])
    broken = (changes < 0) | (gaps_h > max(_MOST_STEPS_WITHOUT_GAP * step_h, 1))
    ticks = np.flatnonzero((changes != 0) | broken) + 1
    waits_h = np.diff(hours[rows[np.r_[0, ticks]]])
    # A long wait for a tick is a standstill: the engine had stopped, or burnt another grade.
    standing_h = _LONGEST_WAIT_H
    if len(ticks) > 2:
        standing_h = min(_STANDSTILL_WAITS * float(np.median(waits_h)), _LONGEST_WAIT_H)
    if len(ticks) > len(rows) / 2:  # it ticks in every row while it runs
        standing_h = min(standing_h, step_h / 2)
    stood = (waits_h > standing_h) & (np.diff(ticks, prepend=0) > 1)
    ends = rows[np.unique(np.r_[0, ticks, ticks[stood] - 1])]
    spans = np.diff(readings[ends]) / np.diff(hours[ends])
    spans[np.isin(ends[1:], rows[1:][broken])] = np.nan
    if len(spans) and ends[1] > rows[1] and not stood[0]:
        spans[0] = np.nan  # the log began somewhere between two ticks
    rates[ends[0] + 1 : ends[-1] + 1] = np.repeat(spans, np.diff(ends))
    if hours[rows[-1]] - hours[ends[-1]] > standing_h:
        rates[ends[-1] + 1 : rows[-1] + 1] = 0
    return rates
