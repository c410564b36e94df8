"""The performance of groups of hours, such as voyages or days, and the errors to expect in it.

Values are in points: 100 times the logarithm of her speed over the curve's. Errors are standard deviations.
"""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.performance.periods import Z_95
from analysis.performance.ship_hours import Groups, ShipHours, group_means, starts_of
from analysis.units import HOUR_S

_ERROR_MEMORY_H = 15.0  # hindcast errors and slow sensor noise last about this long
_MEMORY_REACH_H = 90
_PRIOR_HOURS = 24  # a short voyage's own scatter says little, so the usual scatter counts as a day of data
# What stays wrong for a whole voyage, before her own scatter between voyages is known.
_SENSOR_DRIFT = 0.15
_CURRENT_KN, _CURRENT_MEMORY_H = 0.5, 60.0  # along the track
_FUEL_ERROR = 0.7  # about 2 % in power, from one bunker and one engine state to the next
_SPEED_PER_DISPLACEMENT = 15.0  # points for a change by the factor e
_EXPONENT_SHARE = 0.12  # of the way that a curve is followed beyond its ends


@dataclass(frozen=True)
class Measured:
    """One entry for each group. `level` is the power needed over the curve's.

    `passing` shrinks with more hours and `steady` stays for the voyage; `doubt` is from the sensor checks.
    `effects` has a column for each error that all voyages share: how far one unit of it moves the value.
    """

    voyage: NDArray[np.intp]
    first_s: Array
    last_s: Array
    hours: Array
    is_daily: Array
    value: Array
    level: Array
    passing: Array
    steady: Array
    doubt: Array
    effects: Array

    @property
    def time_s(self) -> Array:
        return (self.first_s + self.last_s) / 2

    def __getitem__(self, chosen: NDArray[Any]) -> "Measured":
        return Measured(*(getattr(self, field.name)[chosen] for field in fields(self)))


@dataclass(frozen=True)
class HourlyErrors:
    """How much each hour counts in its group, and its errors, named as in Measured."""

    weight: Array
    passing: Array
    steady: Array
    effects: Array


def measured(of: ShipHours, groups: Groups, value: Array, level: Array, errors: HourlyErrors) -> Measured:
    starts, time_s = starts_of(groups), of("time_s")
    is_daily = of.fact(lambda facts: facts.is_daily)[starts]
    span_h = (np.maximum.reduceat(time_s, starts) - time_s[starts]) / HOUR_S
    hours = np.add.reduceat(of("weight_h"), starts)

    def mean(values: Array) -> Array:
        return group_means(values, errors.weight, groups)

    over_ground = of.fact(lambda facts: facts.speed_source == "sog")[starts]
    current = (
        100 * _CURRENT_KN / mean(of("speed_kn")) / np.sqrt(1 + np.maximum(span_h, hours) / _CURRENT_MEMORY_H)
    )
    steady = (
        _SENSOR_DRIFT,
        mean(errors.steady),
        over_ground * current,
        of.fact(lambda facts: _FUEL_ERROR * (facts.power_source == "fuel"))[starts],
    )
    return Measured(
        of.voyage[starts],
        time_s[starts]
        - HOUR_S * np.maximum(of("weight_h")[starts] - 1, 0),  # a report covers the time before it
        time_s[starts] + HOUR_S * span_h,
        hours,
        is_daily,
        value,
        level,
        _passing(time_s, errors, groups),
        np.sqrt(sum(np.square(each) for each in steady)),
        np.hypot(
            of.fact(lambda facts: facts.extra_uncertainty_pct)[starts] / Z_95,
            _SPEED_PER_DISPLACEMENT * displacement_doubt(of)[starts],
        ),
        mean(errors.effects),
    )


def displacement_doubt(of: ShipHours) -> Array:
    """Where no draught is logged: how much her displacement varies, as a logarithm. Elsewhere 0."""
    known = [
        np.log(each.facts.displacement_t) for each in of.voyage_means if not each.facts.displacement_doubt
    ]
    seen = float(np.std(known)) if known else 0.0
    return of.fact(lambda facts: facts.displacement_doubt and max(facts.displacement_doubt, seen))


def unlearnt_effects(of: ShipHours, points_per_kw: Array) -> Array:
    """[hour, error]: the weather that was not corrected, and a reference curve beyond its ends."""
    ends_kn = [each.facts.curve.speeds_kn if each.facts.curve else (0, np.inf) for each in of.voyage_means]
    low_kn, high_kn = np.array([(each[0], each[-1]) for each in ends_kn])[of.voyage].T
    beyond = np.abs(np.log(of.clean_kn / np.clip(of.clean_kn, low_kn, high_kn)))
    return np.stack([of("unseen_kw") * points_per_kw, 100 * _EXPONENT_SHARE * beyond], axis=1)


def own_scatter(of: ShipHours, standardised: Array, usual: float) -> Array:
    """For each hour, the spread that its voyage shows, drawn towards the usual one."""
    seen_h = np.minimum(of("weight_h"), 6)
    squares = np.bincount(of.voyage, seen_h * standardised**2) + _PRIOR_HOURS * usual**2
    return np.asarray(np.sqrt(squares / (np.bincount(of.voyage, seen_h) + _PRIOR_HOURS))[of.voyage])


def _passing(time_s: Array, errors: HourlyErrors, groups: Groups) -> Array:
    """The error of a weighted mean of hours whose errors fade with time."""
    starts = starts_of(groups)
    share = errors.weight / np.add.reduceat(errors.weight, starts)[groups]
    hour = ((time_s - time_s[starts][groups]) // HOUR_S).astype(np.intp)
    span_h = np.maximum.reduceat(hour, starts)
    # The groups are laid end to end on one clock, too far apart to remember one another.
    reach_h = min(_MEMORY_REACH_H, int(span_h.max()))
    memory = np.exp(-np.abs(np.arange(-reach_h, reach_h + 1)) / _ERROR_MEMORY_H)
    first_h = np.cumsum(span_h + reach_h + 1) - (span_h + reach_h + 1)
    on_clock = np.bincount(first_h[groups] + hour, share * errors.passing)
    remembered = np.convolve(on_clock, memory)[reach_h : reach_h + len(on_clock)]
    return np.asarray(np.sqrt(np.add.reduceat(on_clock * remembered, first_h)))
