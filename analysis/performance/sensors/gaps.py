"""Finds times at sea with no rows, or with rows that lack an important channel."""

from collections.abc import Iterator

import numpy as np

from analysis.channels import CHANNELS
from analysis.findings import Finding, Level
from analysis.formatting import duration, moment
from analysis.performance.rows.logged import Logged, runs_of
from analysis.performance.sensors.proxies import with_proxy_advice
from analysis.ship.model import Ship
from analysis.units import HOUR_S

_IMPORTANT_CHANNELS = ("stw_kn", "shaft_power_kw", "torque_knm", "rel_wind_speed_ms")
# All by judgement.
_MIN_ROWS = 3
_MIN_GAP_S = HOUR_S
_MIN_GAP_INTERVALS, _MIN_NOON_GAP_INTERVALS = 5, 0.8  # times the usual time between rows
_MIN_CHANNEL_GAP_H = 6
_WARNING_SHARE = 0.05  # of the voyage; a shorter gap is only a note
_MIN_MISSING_FILE_S = 12 * HOUR_S


def check_gaps(logged: Logged, ship: Ship) -> Iterator[Finding]:
    yield from _missing_rows(logged)
    for channel in _IMPORTANT_CHANNELS:
        yield from _missing_channel(logged, channel)


def _missing_rows(logged: Logged) -> Iterator[Finding]:
    if logged.count < _MIN_ROWS:
        return
    lost_s = np.diff(logged.time_s) - HOUR_S * logged.hours[1:]
    min_intervals = _MIN_NOON_GAP_INTERVALS if logged.is_daily else _MIN_GAP_INTERVALS
    is_long = lost_s > max(_MIN_GAP_S, logged.interval_s * min_intervals)
    gaps = np.flatnonzero(is_long & logged.under_way[1:] & logged.under_way[:-1])
    if not len(gaps):
        return
    if logged.is_daily:
        yield Finding("gap", "Some hours or days at sea have no report.", "note")
        return
    total_s, longest = float(lost_s[gaps].sum()), gaps[lost_s[gaps].argmax()]
    where = "from" if len(gaps) == 1 else f"in {len(gaps)} gaps, the longest from"
    lost, start = duration(total_s / HOUR_S), moment(logged.time_s[longest])
    message = f"Nothing was logged for {lost} at sea, {where} {start}."
    if total_s > max(_WARNING_SHARE * (logged.time_s[-1] - logged.time_s[0]), _MIN_MISSING_FILE_S):
        yield Finding("gap", f"{message} Look for a missing file.")
    else:
        yield Finding("gap", message, "note")


def _missing_channel(logged: Logged, channel: str) -> Iterator[Finding]:
    """Reports the longest time at sea in which rows were logged without this channel."""
    if logged.is_daily or logged.get(channel) is None or logged.is_coarse(channel):
        return
    column, min_rows = logged.table[channel], logged.rows_in(HOUR_S * _MIN_CHANNEL_GAP_H)
    if column.null_count() < min_rows:
        return
    gaps = runs_of(column.is_null().to_numpy() & logged.under_way)
    first, stop = max(gaps, key=lambda run: run[1] - run[0], default=(0, 0))
    if stop - first < min_rows:
        return
    message = (
        f"No {CHANNELS[channel].label} was logged for {duration(float(logged.hours[first:stop].sum()))} "
        f"at sea, from {moment(logged.time_s[first])}."
    )
    level: Level = "warning" if stop - first > _WARNING_SHARE * logged.count else "note"
    yield with_proxy_advice(Finding("gap", message, level, channel), logged)
