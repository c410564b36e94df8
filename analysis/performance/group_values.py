"""The performance of groups of hours, such as voyages or days, and the errors to expect in it.

Values are in points: 100 x ln(speed / the curve's speed). Errors are standard deviations, in points.
"""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.performance.periods import Z_95
from analysis.performance.ship_hours import Groups, ShipHours, group_means, group_starts
from analysis.units import HOUR_S

# All of these are by judgement.
_CORRELATION_TIME_H = 15.0  # hindcast errors and slow sensor noise last about this long
_MAX_LAG_H = 90  # hours further apart than this are taken as independent
_PRIOR_HOURS = 24  # the ship's usual scatter counts as this much data in each voyage's scatter
_MAX_SAMPLE_H = 6  # one report counts as at most this much data in that scatter
# Prior sizes of the errors that stay the same for a whole voyage. The hull's history rescales them.
_SENSOR_DRIFT = 0.15
_CURRENT_KN, _CURRENT_CORRELATION_H = 0.5, 60.0  # along the track
_FUEL_ERROR = 0.7  # about 2 % in power, from one bunker and one engine state to the next
_SPEED_PER_DISPLACEMENT = 15.0  # points for a change by the factor e
_EXTRAPOLATION_ERROR = 0.12  # as a share of how far the speed is beyond the curve's ends


@dataclass(frozen=True)
class GroupValues:
    """Each array has one entry for each group. `level` is the power needed, divided by the curve's.

    `random_error` gets smaller with more hours, and `voyage_error` is the same for a whole voyage.
    `input_error` comes from the sensor checks and from an unknown draught.
    `effects` has a column for each error that all voyages share: how far one unit of it moves the value.
    """

    voyage: NDArray[np.intp]
    first_s: Array
    last_s: Array
    hours: Array
    is_daily: Array
    value: Array
    level: Array
    random_error: Array
    voyage_error: Array
    input_error: Array
    effects: Array

    @property
    def time_s(self) -> Array:
        return (self.first_s + self.last_s) / 2

    def __getitem__(self, chosen: NDArray[Any]) -> "GroupValues":
        return GroupValues(*(getattr(self, field.name)[chosen] for field in fields(self)))


@dataclass(frozen=True)
class HourlyErrors:
    """Each hour's weight in its group, and its errors. The names are those of GroupValues."""

    weight: Array
    random_error: Array
    voyage_error: Array
    effects: Array


def group_values(
    hours: ShipHours, groups: Groups, value: Array, level: Array, errors: HourlyErrors
) -> GroupValues:
    """Adds the times and the errors to each group's value and level."""
    starts, time_s = group_starts(groups), hours("time_s")
    is_daily = hours.fact(lambda facts: facts.is_daily)[starts]
    span_h = (np.maximum.reduceat(time_s, starts) - time_s[starts]) / HOUR_S
    total_h = np.add.reduceat(hours("weight_h"), starts)

    def mean(values: Array) -> Array:
        return group_means(values, errors.weight, groups)

    over_ground = hours.fact(lambda facts: facts.speed_source == "sog")[starts]
    current_error = (
        100
        * _CURRENT_KN
        / mean(hours("speed_kn"))
        / np.sqrt(1 + np.maximum(span_h, total_h) / _CURRENT_CORRELATION_H)
    )
    voyage_errors = (
        _SENSOR_DRIFT,
        mean(errors.voyage_error),
        over_ground * current_error,
        hours.fact(lambda facts: _FUEL_ERROR * (facts.power_source == "fuel"))[starts],
    )
    # A report covers the time before it.
    first_s = time_s[starts] - HOUR_S * np.maximum(hours("weight_h")[starts] - 1, 0)
    return GroupValues(
        voyage=hours.voyage[starts],
        first_s=first_s,
        last_s=time_s[starts] + HOUR_S * span_h,
        hours=total_h,
        is_daily=is_daily,
        value=value,
        level=level,
        random_error=_random_error(time_s, errors, groups),
        voyage_error=np.sqrt(sum(np.square(each) for each in voyage_errors)),
        input_error=np.hypot(
            hours.fact(lambda facts: facts.extra_uncertainty_pct)[starts] / Z_95,
            _SPEED_PER_DISPLACEMENT * log_displacement_sd(hours)[starts],
        ),
        effects=mean(errors.effects),
    )


def log_displacement_sd(hours: ShipHours) -> Array:
    """For each hour, the standard deviation of ln(displacement) if no draught is logged; otherwise 0."""
    known = [
        np.log(each.facts.displacement_t) for each in hours.voyage_means if not each.facts.log_displacement_sd
    ]
    known_sd = float(np.std(known)) if known else 0.0
    return hours.fact(
        lambda facts: max(facts.log_displacement_sd, known_sd) if facts.log_displacement_sd else 0
    )


def unlearnt_error_effects(hours: ShipHours, points_per_kw: Array) -> Array:
    """[hour, error], in points: the weather that was not corrected, and extrapolation of the curve."""
    ends_kn = [each.facts.curve.speeds_kn if each.facts.curve else (0, np.inf) for each in hours.voyage_means]
    low_kn, high_kn = np.array([(each[0], each[-1]) for each in ends_kn])[hours.voyage].T
    beyond = np.abs(np.log(hours.clean_kn / np.clip(hours.clean_kn, low_kn, high_kn)))
    return np.stack([hours("unmodelled_kw") * points_per_kw, 100 * _EXTRAPOLATION_ERROR * beyond], axis=1)


def voyage_scatter(hours: ShipHours, residuals: Array, usual: float) -> Array:
    """For each hour, the rms of its voyage's `residuals`, shrunk towards `usual`."""
    sample_h = np.minimum(hours("weight_h"), _MAX_SAMPLE_H)
    squares = np.bincount(hours.voyage, sample_h * residuals**2) + _PRIOR_HOURS * usual**2
    return np.asarray(np.sqrt(squares / (np.bincount(hours.voyage, sample_h) + _PRIOR_HOURS))[hours.voyage])


def _random_error(time_s: Array, errors: HourlyErrors, groups: Groups) -> Array:
    """The standard error of each group's weighted mean, for errors with an exponential autocorrelation."""
    starts = group_starts(groups)
    share = errors.weight / np.add.reduceat(errors.weight, starts)[groups]
    hour = ((time_s - time_s[starts][groups]) // HOUR_S).astype(np.intp)
    span_h = np.maximum.reduceat(hour, starts)
    # One convolution serves all groups: they go on one time axis, with gaps that no correlation crosses.
    lag_h = min(_MAX_LAG_H, int(span_h.max()))
    correlation = np.exp(-np.abs(np.arange(-lag_h, lag_h + 1)) / _CORRELATION_TIME_H)
    first_h = np.cumsum(span_h + lag_h + 1) - (span_h + lag_h + 1)
    by_hour = np.bincount(first_h[groups] + hour, share * errors.random_error)
    convolved = np.convolve(by_hour, correlation)[lag_h : lag_h + len(by_hour)]
    return np.asarray(np.sqrt(np.add.reduceat(by_hour * convolved, first_h)))
