"""Finds sensors that stand still while the ship does not.

Standing still is no fault in itself: governors hold a value, and loggers round, smooth or repeat one. It is
a fault in a sensor that flickers at all other times, or when another sensor shows that it should have moved.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.channels import CHANNELS, UNDER_WAY_KN
from analysis.findings import Finding
from analysis.formatting import duration, moment
from analysis.performance.rows.logged import Logged, Mask, runs_of
from analysis.performance.sensors.jitter import jittering_rows
from analysis.performance.sensors.proxies import proxy_advice, with_advice
from analysis.performance.verdict import INSTRUMENTS
from analysis.physics.power import shaft_power_kw

_WINDOW_S = 1800
_LEAST_WINDOW_ROWS = 6
_LEAST_WINDOWS = 4
_MOST_WINDOWS_SAMPLED = 60
_BRIEFLY_STILL_SHARE = 0.1
_FLICKER_SHARE = 0.25  # of the rows turn back; noise gives two in three
_FLICKER_STEPS = 2.5  # of the last digit
_COARSE_STEP = 0.02  # of the largest value
_HOLDS_OUTLASTED = 3
_MANOEUVRE_SHARE = 0.4  # of her speed
_MINOR_SHARE = 0.02  # of the rows
_SHAFT_METER = ("torque_knm", "rpm", "shaft_power_kw")
_SAME_POWER = 0.02
_LOADS = ("shaft_power_kw", "torque_knm", "brake_power_kw", "fuel_kg_h", "stw_kn", "sog_kn")
_GOVERNED_LOAD_SHARE, _LOAD_PERCENTILE = 0.4, 5  # weather moves the power less than this at a steady rpm


@dataclass(frozen=True)
class _Watch:
    """Still means within `noise` plus `relative_noise`. It must move when a witness moves by that share."""

    noise: float
    relative_noise: float
    witnesses: dict[str, float]


_POWER = {"rpm": 0.1, "sog_kn": 0.25, "stw_kn": 0.25}
_WIND = {"sog_kn": 0.25, "stw_kn": 0.25}
_WATCHED = {
    "shaft_power_kw": _Watch(0.01, 3e-4, _POWER),
    "torque_knm": _Watch(0.001, 3e-4, _POWER),
    "brake_power_kw": _Watch(0.01, 3e-4, _POWER),
    "fuel_kg_h": _Watch(0.01, 1e-4, _POWER),
    "rpm": _Watch(0.011, 0, {}),
    "stw_kn": _Watch(0.011, 0, {"sog_kn": 0.25}),
    "sog_kn": _Watch(0.002, 0, {"stw_kn": 0.1}),
    "rel_wind_speed_ms": _Watch(0.011, 0, _WIND),
    "rel_wind_dir_deg": _Watch(0.011, 0, _WIND),
}


def frozen_findings(table: pl.DataFrame) -> list[Finding]:
    if table.is_empty():
        return []
    logged = Logged(table)
    frozen = frozen_rows(logged)
    return [
        with_advice(describe_frozen(logged, channel, rows), proxy_advice(logged, channel, frozen))
        for channel, rows in frozen.items()
    ]


def describe_frozen(logged: Logged, channel: str, rows: Mask) -> Finding:
    first = int((rows & np.isfinite(logged.values(channel))).argmax())
    value = f"{logged.values(channel)[first]:.5g} {CHANNELS[channel].unit}"
    message = (
        f"The {INSTRUMENTS[channel]} froze at {value} for {duration(float(logged.hours[rows].sum()))} "
        f"from {moment(logged.time_s[first])}."
    )
    return Finding("frozen", message, "warning" if rows.mean() > _MINOR_SHARE else "note", channel)


def frozen_rows(logged: Logged) -> dict[str, Mask]:
    """For each channel that froze, the rows where it did."""
    if logged.is_daily:
        return {}
    traces = {
        channel: _Trace(logged, values, watch)
        for channel, watch in _WATCHED.items()
        if (values := logged.get(channel)) is not None and not logged.is_coarse(channel)
    }
    found: dict[str, Mask] = {}
    for channel, trace in traces.items():
        stretches = [each for each in trace.long_stretches() if _is_frozen(logged, channel, each, traces)]
        if channel == "rpm":
            stretches = [each for each in stretches if not _is_governed(logged, trace, each, found)]
        if stretches:
            found[channel] = trace.rows_of(stretches)
        if (jittering := jittering_rows(logged, channel)) is not None:
            found[channel] = found.get(channel, False) | jittering
    return found


def one_an_instrument(frozen: dict[str, Mask]) -> dict[str, Mask]:
    """A shaft meter's power, torque and rpm mostly freeze together, which is one fault."""
    first: dict[str, Mask] = {}
    for channel, rows in frozen.items():
        same = (told for name, told in first.items() if INSTRUMENTS[name] == INSTRUMENTS[channel])
        if not any(told[rows].mean() > 0.5 for told in same):
            first[channel] = rows
    return first


def powers_made_from(logged: Logged, frozen: dict[str, Mask]) -> dict[str, Mask]:
    """A shaft meter works its power out from torque and rpm, so it goes on moving when only one is frozen."""
    if not (parts := [frozen[channel] for channel in ("torque_knm", "rpm") if channel in frozen]):
        return {}
    rows = np.logical_or.reduce(parts)
    torque_knm, rpm, power_kw = (logged.values(name)[rows] for name in _SHAFT_METER)
    same = np.abs(shaft_power_kw(torque_knm, rpm) - power_kw) < _SAME_POWER * power_kw
    return {"shaft_power_kw": rows} if same.mean() > 0.5 else {}


def _is_governed(logged: Logged, rpm: "_Trace", stretch: slice, frozen: dict[str, Mask]) -> bool:
    """A governor holds the rpm while the power flickers, and with a controllable pitch whatever the power."""
    span = rpm.span(stretch)
    if any(frozen[name][span].mean() > 0.5 for name in _SHAFT_METER if name in frozen):
        return False
    low, usual, high = _low_usual_high([logged.values(name)[span] for name in _LOADS], _LOAD_PERCENTILE)
    return not (rpm.flickers and high - low > _GOVERNED_LOAD_SHARE * usual)


class _Trace:
    """One channel in windows of half an hour. A stretch is a slice of windows, still at one level."""

    def __init__(self, logged: Logged, values: Array, watch: _Watch) -> None:
        self.values, self.watch = values, watch
        self._size = size = max(logged.rows_in(_WINDOW_S), _LEAST_WINDOW_ROWS)
        self._windows = values[: logged.count // size * size].reshape(-1, size)
        self.level = np.fmax.reduce(self._windows, axis=1)
        self._range = self.level - np.fmin.reduce(self._windows, axis=1)
        self._tolerance = watch.noise + watch.relative_noise * np.abs(self.level)
        self._sailing = logged.under_way[: len(self.level) * size : size]
        self._moving = self._sailing & (self._range > self._tolerance)

    def span(self, stretch: slice) -> slice:
        return slice(stretch.start * self._size, stretch.stop * self._size)

    def long_stretches(self) -> list[slice]:
        """Those that outlast the holds of a logger that repeats each reading."""
        lengths = np.array([each.stop - each.start for each in self._stretches if self._sailing[each].any()])
        repeats = len(lengths) >= 2 * _LEAST_WINDOWS and lengths.sum() > self._moving.sum()
        least = max(_LEAST_WINDOWS, _HOLDS_OUTLASTED * (np.median(lengths) + 1) if repeats else 0)
        return [each for each in self._stretches if each.stop - each.start >= least]

    def rows_of(self, stretches: list[slice]) -> Mask:
        rows = np.zeros(len(self.values), bool)
        for stretch in stretches:
            # It froze and thawed somewhere in the windows either side.
            near = self.span(slice(max(stretch.start - 1, 0), stretch.stop + 1))
            off = np.abs(self.values[near] - self.level[stretch.start])
            rows[near] |= off <= 2 * self._tolerance[stretch.start]
        return rows

    @cached_property
    def flickers(self) -> bool:
        """Whether it shows noise, well above its last digit, and is seldom briefly still."""
        moving = self._moving.sum()
        if moving < _LEAST_WINDOWS:
            return False
        brief = sum(
            self._sailing[each].sum() for each in self._stretches if each.stop - each.start < _LEAST_WINDOWS
        )
        return bool(
            brief <= _BRIEFLY_STILL_SHARE * moving
            and np.mean(self._steps[:, 1:] * self._steps[:, :-1] < 0) > _FLICKER_SHARE
            and np.median(self._range[self._moving]) > _FLICKER_STEPS * self._last_digit
        )

    @property
    def is_coarse(self) -> bool:
        """One leap to or from a frozen value says nothing of the last digit."""
        largest = np.fmax.reduce(np.abs(self.level))
        return bool(self._moving.sum() >= _LEAST_WINDOWS and self._last_digit > _COARSE_STEP * largest)

    @cached_property
    def _steps(self) -> Array:
        chosen = np.flatnonzero(self._moving)
        return np.diff(self._windows[chosen[:: len(chosen) // _MOST_WINDOWS_SAMPLED + 1]], axis=1)

    @cached_property
    def _last_digit(self) -> float:
        steps = np.abs(self._steps)
        return float(steps[steps > 0].min(initial=np.inf))

    @cached_property
    def _stretches(self) -> list[slice]:
        still = self._range <= self._tolerance
        still[still] = np.isfinite(self._windows[still]).sum(axis=1) > 1
        stretches = []
        for start, stop in runs_of(still):
            first = start
            for index in range(start + 1, stop + 1):
                if index == stop or abs(self.level[index] - self.level[first]) > self._tolerance[first]:
                    stretches.append(slice(first, index))
                    first = index
        return stretches


def _is_frozen(logged: Logged, channel: str, stretch: slice, traces: dict[str, _Trace]) -> bool:
    trace = traces[channel]
    span = trace.span(stretch)
    speeds = [logged.values(name)[span] for name in ("sog_kn", "stw_kn") if name != channel]
    slow_kn, usual_kn, fast_kn = _low_usual_high(
        [*speeds, trace.values[span]] if channel.endswith("_kn") else speeds
    )
    at_rest = abs(trace.level[stretch.start]) <= 100 * trace.watch.noise  # she may be drifting, or towed
    if not usual_kn > (2 * UNDER_WAY_KN if at_rest else UNDER_WAY_KN):
        return False
    if trace.flickers:
        return True
    if trace.is_coarse:
        return False
    if slow_kn < _MANOEUVRE_SHARE * fast_kn:
        return True
    for name, share in trace.watch.witnesses.items():
        if name in traces:
            low, usual, high = _low_usual_high([traces[name].values[span]])
            return traces[name].flickers and high - low > share * usual
    return False


def _low_usual_high(choices: list[Array], percentile: float = 0.5) -> tuple[float, float, float]:
    """Of the first of these that has values."""
    for values in choices:
        if len(known := values[np.isfinite(values)]) >= _LEAST_WINDOW_ROWS:
            low, usual, high = np.percentile(
                known[:: len(known) // 2000 + 1], [percentile, 50, 100 - percentile]
            )
            return low, usual, high
    return np.nan, np.nan, np.nan
