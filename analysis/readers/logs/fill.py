"""Resamples one source's channel at another source's times: held, interpolated or averaged.

A long gap is never filled.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.channels import CHANNELS
from analysis.medians import median
from analysis.physics.angles import compass, signed
from analysis.units import HOUR_MS

# All these limits are set by judgement.
LONGEST_DRAUGHT_HOLD_H = 60 * 24
LONGEST_INTERPOLATION_H = 36.0
_MOST_STEPS_IN_A_GAP = 2.5
_SHORT_GAP_H = 1 / 60
_SEA_STATE_LASTS_H = 6.5  # a satellite track has a row every six hours, and more near land
_LEAST_PORT_STAY_H = 6.0  # long enough to load or discharge
_LEAST_PORT_STAY_STEPS = 1.5  # for a source whose rows are far apart
_MOVING_KN = 3
_SAME_DISPLACEMENT_SHARE = 0.05
_SAME_DRAUGHT_M = 0.5


@dataclass(frozen=True)
class SourceTable:
    """One source's table, with its times as hours since 1970."""

    table: pl.DataFrame

    @cached_property
    def hours(self) -> Array:
        return np.asarray(self.table["time"].to_numpy().view(np.int64) / HOUR_MS)

    @cached_property
    def step_h(self) -> float:
        if self.is_reports:
            return max(float(np.nanmedian(self.period_h)), median_step_h(self.hours, 1.0))
        return median_step_h(self.hours, np.inf)

    @cached_property
    def is_reports(self) -> bool:
        return self.has("period_h")

    @cached_property
    def period_h(self) -> Array:
        return self.values("period_h") if self.is_reports else np.full(len(self.hours), np.nan)

    @cached_property
    def _filled(self) -> frozenset[str]:
        return frozenset(
            column.name for column in self.table.get_columns() if column.null_count() < len(column)
        )

    def has(self, name: str) -> bool:
        return name in self._filled

    def values(self, name: str) -> Array:
        return self.table.get_column(name).to_numpy().astype(float, copy=False)

    def readings(self, name: str) -> tuple[Array, Array]:
        values = self.values(name)
        present = np.isfinite(values)
        return self.hours[present], values[present]


def median_step_h(hours: Array, if_alone: float) -> float:
    """The median time between rows; `if_alone` if there are fewer than two."""
    return median(hours[1:] - hours[:-1]) if len(hours) > 1 else if_alone


def _longest_gap_h(name: str, step_h: float) -> float:
    least_h = _SEA_STATE_LASTS_H if name.startswith(("wave", "wind_wave", "swell")) else _SHORT_GAP_H
    return min(max(_MOST_STEPS_IN_A_GAP * step_h, least_h), LONGEST_INTERPOLATION_H)


def interpolated(source: SourceTable, name: str, hours: Array) -> Array:
    """Interpolate linearly between close readings. Within half a step outside them, take the nearest."""
    times, values = source.readings(name)
    step_h = median_step_h(times, 0.0)
    longest_h = _longest_gap_h(name, step_h)
    after = np.minimum(np.searchsorted(times, hours), len(times) - 1)
    before = np.maximum(after - 1, 0)
    span_h, rise = times[after] - times[before], values[after] - values[before]
    circular = CHANNELS[name].is_direction or name == "lon"
    between = (times[before] < hours) & (hours < times[after]) & (span_h <= longest_h)
    change = signed(rise) if circular else rise
    along = values[before] + change * (hours - times[before]) / np.where(between, span_h, 1)
    nearest = np.where(np.abs(hours - times[before]) < np.abs(hours - times[after]), before, after)
    reach_h = 0 if name in ("lat", "lon") else min(step_h, longest_h) / 2
    found = np.where(
        between, along, np.where(np.abs(hours - times[nearest]) <= reach_h, values[nearest], np.nan)
    )
    if name == "lon":
        return signed(found)
    return compass(found) if circular else found


def reported(source: SourceTable, name: str, hours: Array) -> Array:
    """The value of the report whose period holds each time."""
    row, covered = covering_report(source, hours)
    return np.where(covered, source.values(name)[row], np.nan)


def covering_report(source: SourceTable, hours: Array) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    """For each time, the row of the next report, and whether that report's period includes the time."""
    row = np.minimum(np.searchsorted(source.hours, hours), len(source.hours) - 1)
    ahead_h = source.hours[row] - hours
    return row, (ahead_h == 0) | ((ahead_h > 0) & (ahead_h < source.period_h[row]))


def averaged(source: SourceTable, name: str, ends_h: Array, period_h: Array) -> Array:
    """The mean over each report's period, where the readings cover at least half of it."""
    times, values = source.readings(name)
    first, last = np.searchsorted(times, ends_h - period_h, "right"), np.searchsorted(times, ends_h, "right")
    step_h = median_step_h(times, 0.0)
    gaps_h = np.diff(times, prepend=-np.inf)
    weights_h = np.where(gaps_h <= max(_longest_gap_h(name, step_h), _SEA_STATE_LASTS_H), gaps_h, step_h)

    def total(series: Array) -> Array:
        running = np.r_[0, np.cumsum(series)]
        return np.asarray(running[last] - running[first])

    covered_h = total(weights_h)
    covered_h[(covered_h < period_h / 2) | (covered_h <= 0)] = np.nan

    def mean(series: Array) -> Array:
        return total(series * weights_h) / covered_h

    if not CHANNELS[name].is_direction:
        return mean(values)
    return compass(np.degrees(np.arctan2(mean(np.sin(np.radians(values))), mean(np.cos(np.radians(values))))))


def held(source: SourceTable, name: str, target: SourceTable) -> Array:
    """Hold the last reading through the passage that follows it (ISO 19030-3, 4.3.3).

    After the next port stay, it is held only if the next reading agrees with it.
    """
    times, values = source.readings(name)
    hours = target.hours
    last = np.searchsorted(times, hours, "right") - 1
    valid = (last >= 0) & (hours - times[last] <= LONGEST_DRAUGHT_HOLD_H)
    tolerance = _SAME_DISPLACEMENT_SHARE * values if name == "displacement_t" else _SAME_DRAUGHT_M
    confirmed = np.abs(np.diff(values, append=np.nan)) <= tolerance
    speed = next((each for each in ("sog_kn", "stw_kn") if target.has(each)), None)
    moving_h = hours[target.values(speed) > _MOVING_KN] if speed else hours
    # A passage ends at the next long time with no row that shows her moving.
    pause_h = max(_LEAST_PORT_STAY_H, _LEAST_PORT_STAY_STEPS * target.step_h)
    arrivals_h = np.r_[moving_h[:-1][np.diff(moving_h) > pause_h], np.inf]
    arrival_h = arrivals_h[np.searchsorted(arrivals_h, times, "right")]
    return np.where(valid & (confirmed[last] | (hours <= arrival_h[last])), values[last], np.nan)
