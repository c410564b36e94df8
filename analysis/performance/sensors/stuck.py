"""Finds frozen sensors: those that keep one value while the ship is sailing.

A flat signal alone is no fault: governors hold a value, and loggers round, smooth or repeat one. It is a
fault if the sensor is noisy at all other times, or if another sensor shows that it should have changed.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.channels import CHANNELS, UNDER_WAY_KN
from analysis.findings import Finding
from analysis.formatting import duration, moment
from analysis.performance.rows.logged import Logged, Mask
from analysis.performance.sensors.bad_readings import BadReadings
from analysis.performance.sensors.jitter import jittering_rows
from analysis.performance.sensors.kinds import instrument_name
from analysis.performance.sensors.proxies import with_proxy_advice
from analysis.performance.sensors.windowed_signal import MIN_WINDOW_ROWS, WindowedSignal
from analysis.physics.power import shaft_power_kw
from analysis.ship.model import Ship

_SPEEDS = ("sog_kn", "stw_kn")
_SHAFT_METER = ("torque_knm", "rpm", "shaft_power_kw")
_LOAD_CHANNELS = ("shaft_power_kw", "torque_knm", "brake_power_kw", "fuel_kg_h", "stw_kn", "sog_kn")
# These, and the limits below, are by judgement.
_MANOEUVRE_SHARE = 0.4  # if her speed falls below this share of its highest, every sensor must change
_NEAR_ZERO = 100  # times a channel's tolerance
_WARNING_SHARE = 0.02  # of the rows; less is only a note
_SAME_POWER_SHARE = 0.02
_MAX_GOVERNED_LOAD_RANGE = 0.4  # of the usual load; at a steady rpm, weather changes it less
_LOAD_PERCENTILE, _RANGE_PERCENTILE = 5, 0.5  # cut from each end of a range
_MAX_SAMPLES = 2000  # for speed


@dataclass(frozen=True)
class _Limits:
    """The channel is flat within `tolerance`, in its own unit, plus `relative_tolerance` of its value.

    It must not be flat while one of `references` varies by the given share.
    """

    tolerance: float
    relative_tolerance: float
    references: dict[str, float]


_POWER_REFERENCES = {"rpm": 0.1, "sog_kn": 0.25, "stw_kn": 0.25}
_WIND_REFERENCES = {"sog_kn": 0.25, "stw_kn": 0.25}
_LIMITS = {
    "shaft_power_kw": _Limits(0.01, 3e-4, _POWER_REFERENCES),
    "torque_knm": _Limits(0.001, 3e-4, _POWER_REFERENCES),
    "brake_power_kw": _Limits(0.01, 3e-4, _POWER_REFERENCES),
    "fuel_kg_h": _Limits(0.01, 1e-4, _POWER_REFERENCES),
    "rpm": _Limits(0.011, 0, {}),
    "stw_kn": _Limits(0.011, 0, {"sog_kn": 0.25}),
    "sog_kn": _Limits(0.002, 0, {"stw_kn": 0.1}),
    "rel_wind_speed_ms": _Limits(0.011, 0, _WIND_REFERENCES),
    "rel_wind_dir_deg": _Limits(0.011, 0, _WIND_REFERENCES),
}


def check_frozen(logged: Logged, ship: Ship) -> Iterator[BadReadings]:
    """Yields each frozen channel. Channels of one instrument that froze together share one finding."""
    frozen = _frozen_rows(logged)
    reported: list[str] = []
    for channel, rows in frozen.items():
        same_instrument = (each for each in reported if instrument_name(each) == instrument_name(channel))
        if any(_mostly(frozen[each][rows]) for each in same_instrument):
            yield BadReadings(channel, rows)
        else:
            reported.append(channel)
            yield BadReadings(channel, rows, _finding(logged, channel, rows))
    yield from _power_from_frozen_inputs(logged, frozen)


def frozen_findings(table: pl.DataFrame) -> list[Finding]:
    """One finding for each frozen channel of a log file. It needs no ship."""
    if table.is_empty():
        return []
    logged = Logged(table)
    frozen = _frozen_rows(logged)
    return [with_proxy_advice(_finding(logged, name, rows), logged, frozen) for name, rows in frozen.items()]


def _finding(logged: Logged, channel: str, rows: Mask) -> Finding:
    first = int((rows & np.isfinite(logged.values(channel))).argmax())
    value = f"{logged.values(channel)[first]:.5g} {CHANNELS[channel].unit}"
    message = (
        f"The {instrument_name(channel)} froze at {value} for {duration(float(logged.hours[rows].sum()))} "
        f"from {moment(logged.time_s[first])}."
    )
    return Finding("frozen", message, "warning" if rows.mean() > _WARNING_SHARE else "note", channel)


def _frozen_rows(logged: Logged) -> dict[str, Mask]:
    """For each channel that froze, the rows where it did."""
    if logged.is_daily:
        return {}
    signals = {
        channel: WindowedSignal(logged, values, limits.tolerance, limits.relative_tolerance)
        for channel, limits in _LIMITS.items()
        if (values := logged.get(channel)) is not None and not logged.is_coarse(channel)
    }
    frozen: dict[str, Mask] = {}
    for channel, signal in signals.items():
        runs = [run for run in signal.long_flat_runs() if _is_frozen(logged, channel, run, signals)]
        if channel == "rpm":
            runs = [run for run in runs if not _is_governed(logged, signal, run, frozen)]
        if runs:
            frozen[channel] = signal.flat_rows(runs)
        if (jittering := jittering_rows(logged, channel)) is not None:
            frozen[channel] = frozen.get(channel, False) | jittering
    return frozen


def _is_frozen(logged: Logged, channel: str, run: slice, signals: dict[str, WindowedSignal]) -> bool:
    """Whether the channel should have changed during this flat run."""
    signal, limits = signals[channel], _LIMITS[channel]
    rows = signal.row_slice(run)
    speeds = [logged.values(name)[rows] for name in _SPEEDS if name != channel]
    if channel in _SPEEDS:
        speeds.append(signal.values[rows])
    slow_kn, usual_kn, fast_kn = _low_median_high(speeds)
    # A reading near zero may be true at a low speed: she may be drifting, or under tow.
    reads_zero = abs(signal.level[run.start]) <= _NEAR_ZERO * limits.tolerance
    is_sailing = usual_kn > (2 * UNDER_WAY_KN if reads_zero else UNDER_WAY_KN)
    if not is_sailing:
        return False
    if signal.is_noisy:
        return True
    if signal.is_coarsely_rounded:
        return False
    if slow_kn < _MANOEUVRE_SHARE * fast_kn:
        return True
    for name, share in limits.references.items():
        if name in signals:
            low, usual, high = _low_median_high([signals[name].values[rows]])
            return signals[name].is_noisy and high - low > share * usual
    return False


def _is_governed(logged: Logged, rpm: WindowedSignal, run: slice, frozen: dict[str, Mask]) -> bool:
    """Whether a governor explains this flat rpm. With a controllable pitch it does so at any load."""
    rows = rpm.row_slice(run)
    if any(_mostly(frozen[name][rows]) for name in _SHAFT_METER if name in frozen):
        return False
    loads = [logged.values(name)[rows] for name in _LOAD_CHANNELS]
    low, usual, high = _low_median_high(loads, _LOAD_PERCENTILE)
    return not (rpm.is_noisy and high - low > _MAX_GOVERNED_LOAD_RANGE * usual)


def _power_from_frozen_inputs(logged: Logged, frozen: dict[str, Mask]) -> Iterator[BadReadings]:
    """A power that is computed from torque and rpm still varies when one of them is frozen, but is wrong."""
    inputs = [frozen[channel] for channel in ("torque_knm", "rpm") if channel in frozen]
    if not inputs:
        return
    rows = np.logical_or.reduce(inputs)
    torque_knm, rpm, power_kw = (logged.values(name)[rows] for name in _SHAFT_METER)
    if _mostly(np.abs(shaft_power_kw(torque_knm, rpm) - power_kw) < _SAME_POWER_SHARE * power_kw):
        yield BadReadings("shaft_power_kw", rows)


def _mostly(flags: Mask) -> bool:
    return bool(flags.mean() > 0.5)


def _low_median_high(
    choices: list[Array], percentile: float = _RANGE_PERCENTILE
) -> tuple[float, float, float]:
    """Three percentiles of the first of `choices` that has enough values. NaN if none has."""
    for values in choices:
        known = values[np.isfinite(values)]
        if len(known) >= MIN_WINDOW_ROWS:
            sample = known[:: len(known) // _MAX_SAMPLES + 1]
            low, median, high = np.percentile(sample, [percentile, 50, 100 - percentile])
            return low, median, high
    return np.nan, np.nan, np.nan
