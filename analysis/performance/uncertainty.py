"""The 95 % interval of a mean performance value, in points.

It leaves out what never changes, such as a constant sensor bias or an error in the reference curve.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.performance.digest import HOUR_S, VoyageFacts
from analysis.performance.periods import Z_95, iso_uncertainty_pct
from analysis.units import Array

_ERROR_MEMORY_H = 15.0  # hindcast errors and slow sensor noise last about this long
_MEMORY_REACH_H = 90
_FLOOR_PCT = 0.22
_CURRENT_KN = 0.5  # the along-track current at any one time
_CURRENT_MEMORY_H = 60.0
_FUEL_POWER_PCT = 0.7  # about 2 % in power, from one bunker and one engine state to the next
_CURVE_GAP_PCT = 8.0  # per unit of relative displacement that a curve is carried over
_EXPONENT_SHARE = 0.12  # of the way that a curve is followed beyond its ends


@dataclass(frozen=True)
class HourlyErrors:
    """One standard deviation each. `passing` fades within a day; each column of `lasting` stays."""

    time_s: Array
    weight: Array
    speed_kn: Array
    passing_pct: Array
    lasting_pct: Array


class Interval(NamedTuple):
    """`lasting_pct` is the part of the whole that the ship's other voyages share."""

    whole_pct: float
    lasting_pct: float


def intervals(errors: HourlyErrors, groups: NDArray[np.intp], facts: VoyageFacts) -> list[Interval]:
    """One for each group of hours. The groups count up from 0, in order."""
    starts = np.searchsorted(groups, np.arange(groups[-1] + 1))
    share = errors.weight / np.add.reduceat(errors.weight, starts)[groups]

    def mean(values: Array) -> Array:
        return np.asarray(np.add.reduceat(share * values, starts, axis=-1))

    hour = ((errors.time_s - errors.time_s[starts][groups]) // HOUR_S).astype(np.intp)
    span_h = np.maximum.reduceat(hour, starts)
    # The groups are laid end to end on one clock, too far apart to remember one another.
    reach_h = min(_MEMORY_REACH_H, int(span_h.max()))
    memory = np.exp(-np.abs(np.arange(-reach_h, reach_h + 1)) / _ERROR_MEMORY_H)
    first_h = np.cumsum(span_h + reach_h + 1) - (span_h + reach_h + 1)
    on_clock = np.bincount(first_h[groups] + hour, share * errors.passing_pct)
    remembered = np.convolve(on_clock, memory)[reach_h : reach_h + len(on_clock)]
    passing = np.add.reduceat(on_clock * remembered, first_h)
    passing += _FLOOR_PCT**2 + (_CURVE_GAP_PCT * facts.curve_gap_share) ** 2
    lasting = np.sum(mean(errors.lasting_pct.T) ** 2, axis=0)
    if facts.curve is not None:
        on_curve_kn = np.clip(errors.speed_kn, facts.curve.speeds_kn[0], facts.curve.speeds_kn[-1])
        lasting += (100 * _EXPONENT_SHARE * mean(np.abs(np.log(errors.speed_kn / on_curve_kn)))) ** 2
    if facts.speed_source == "sog":
        passing += (100 * _CURRENT_KN / mean(errors.speed_kn)) ** 2 / (1 + span_h / _CURRENT_MEMORY_H)
    if facts.power_source == "fuel":
        passing += _FUEL_POWER_PCT**2
    # Daily figures cannot tell one voyage better than the standard says they tell three months.
    least_pct = iso_uncertainty_pct(facts.variant, 3) if facts.is_daily else 0.0
    parts_pct = np.maximum(Z_95 * np.sqrt(passing + lasting), least_pct), Z_95 * np.sqrt(lasting)
    return list(map(Interval, *np.hypot(parts_pct, facts.extra_uncertainty_pct).tolist()))
