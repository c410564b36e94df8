"""Amounts and running counters, turned into rates."""

import numpy as np

from analysis.array_types import Array


def hours_since_last(hours: Array, longest_h: float) -> Array:
    """NaN for the first row and after a missing one, whose amount may or may not be included."""
    gaps_h = np.diff(hours, prepend=np.nan)
    return np.where(gaps_h <= longest_h, gaps_h, np.nan)


def per_hour(amounts: Array, period_h: Array) -> Array:
    return np.asarray(amounts / np.where(period_h > 0, period_h, np.nan))


def rises(readings: Array, since_last_h: Array) -> Array:
    """A counter's rise since the report before; NaN where it was reset or a report is missing."""
    change = np.diff(readings, prepend=np.nan)
    return np.where((change >= 0) & (since_last_h > 0), change, np.nan)


def logger_counter_rate(readings: Array, hours: Array, step_h: float) -> Array:
    """From each tick of the counter to the next, since a coarse one stands still for many rows."""
    rates = np.full(len(readings), np.nan)
    rows = np.flatnonzero(np.isfinite(readings))
    if len(rows) < 2:
        return rates
    changes, gaps_h = np.diff(readings[rows]), np.diff(hours[rows])
    broken = (changes < 0) | (gaps_h > max(10 * step_h, 1))
    ticks = np.flatnonzero((changes != 0) | broken) + 1
    waits_h = np.diff(hours[rows[np.r_[0, ticks]]])
    # Far longer than between its usual ticks, it stood still: the engine had stopped, or burnt another grade.
    standing_h = min(5 * float(np.median(waits_h)), 1.0) if len(ticks) > 2 else 1.0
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
