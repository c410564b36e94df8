"""Finds sensors that stand still while the ship does not."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from analysis.channels import CHANNELS
from analysis.findings import Finding
from analysis.performance.rows.logged import UNDER_WAY_KN, Logged, Mask, runs_of
from analysis.performance.verdict import INSTRUMENTS
from analysis.units import Array
from analysis.wording import duration, moment

_WINDOW_S = 1800
_MIN_WINDOW_ROWS = 6
_MIN_WINDOWS = 2
_MIN_WINDOWS_UNWITNESSED = 4
_LIVELY_SHARE = 0.9


@dataclass(frozen=True)
class _Watch:
    """Still means within `noise` plus `relative_noise`. A speed change of `witness_kn` must show."""

    noise: float
    relative_noise: float = 0.0
    witness_kn: float = 1.5
    may_rest: bool = False  # a governor holds it, so only the witness can tell


_WATCHED = {
    "shaft_power_kw": _Watch(0.01, 3e-4),
    "torque_knm": _Watch(0.001, 3e-4),
    "rpm": _Watch(0.011, witness_kn=7, may_rest=True),
    "brake_power_kw": _Watch(0.01, 3e-4),
    "fuel_kg_h": _Watch(0.01, 1e-4, witness_kn=3),
    "stw_kn": _Watch(0.011),
    "sog_kn": _Watch(0.002),
    "rel_wind_speed_ms": _Watch(0.011),
    "rel_wind_dir_deg": _Watch(0.011, witness_kn=4),
}


def frozen_findings(table: pl.DataFrame) -> list[Finding]:
    if table.is_empty():
        return []
    logged = Logged(table)
    return [describe(logged, channel, rows) for channel, rows in frozen_rows(logged).items()]


def describe(logged: Logged, channel: str, rows: Mask) -> Finding:
    first = int(rows.argmax())
    about = CHANNELS[channel]
    message = (
        f"The {INSTRUMENTS[channel]} froze: {about.label} stood at {logged.values(channel)[first]:.5g} "
        f"{about.unit} for {duration(float(logged.hours[rows].sum()))} from {moment(logged.time_s[first])}."
    )
    return Finding("frozen", message, "warning", channel)


def frozen_rows(logged: Logged) -> dict[str, Mask]:
    """For each channel that froze, the rows where it did."""
    if logged.is_daily:
        return {}
    found = {}
    for channel, watch in _WATCHED.items():
        values = logged.get(channel)
        if values is not None and not logged.is_coarse(channel):
            rows = _frozen(logged, channel, values, watch)
            if rows.any():
                found[channel] = rows
    return found


def _frozen(logged: Logged, channel: str, values: Array, watch: _Watch) -> Mask:
    size = max(logged.rows_in(_WINDOW_S), _MIN_WINDOW_ROWS)
    windows = values[: logged.count // size * size].reshape(-1, size)
    high, low = np.fmax.reduce(windows, axis=1), np.fmin.reduce(windows, axis=1)
    tolerance = watch.noise + watch.relative_noise * np.abs(high)
    still = (high - low <= tolerance) & (np.isfinite(windows).sum(axis=1) > size // 2)
    rows = np.zeros(logged.count, bool)
    if not still.any():
        return rows
    witnesses = [logged.get(name) for name in ("sog_kn", "stw_kn") if name != channel]
    speed_kn = next(
        (each for each in witnesses if each is not None), values if channel.endswith("_kn") else None
    )
    sailing = logged.under_way[: len(still) * size : size] & np.isfinite(high)
    # A logger that repeats each reading, or a coarse sensor, is often still; a frozen one is still at a stretch.
    lively = (~still & sailing).sum() >= _MIN_WINDOWS_UNWITNESSED and not watch.may_rest
    stretches = _level_stretches(still, high, tolerance)
    brief = sum(sailing[a:b].sum() for a, b in stretches if b - a < _MIN_WINDOWS_UNWITNESSED)
    lively &= brief <= (1 - _LIVELY_SHARE) * (~still & sailing).sum()
    for first, stop in stretches:
        span = slice(first * size, stop * size)
        speeds = np.zeros(0) if speed_kn is None else speed_kn[span][np.isfinite(speed_kn[span])]
        if stop - first < _MIN_WINDOWS or len(speeds) < size:
            continue
        slow_kn, usual_kn, fast_kn = np.percentile(speeds, [2, 50, 98])
        at_rest = abs(high[first]) <= 100 * watch.noise
        if usual_kn <= (2 * UNDER_WAY_KN if at_rest else UNDER_WAY_KN):
            continue
        if fast_kn - slow_kn > watch.witness_kn or (lively and stop - first >= _MIN_WINDOWS_UNWITNESSED):
            near = slice(max(span.start - size, 0), span.stop + size)
            rows[near] |= np.abs(values[near] - high[first]) <= 2 * tolerance[first]
    return rows


def _level_stretches(still: Mask, level: Array, tolerance: Array) -> list[tuple[int, int]]:
    """Runs of still windows, split where the level moves."""
    stretches = []
    for first, stop in runs_of(still):
        start = first
        for index in range(first + 1, stop + 1):
            if index == stop or abs(level[index] - level[start]) > tolerance[start]:
                stretches.append((start, index))
                start = index
    return stretches
