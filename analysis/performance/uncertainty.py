"""The 95 % interval of a mean performance value, in points.

It leaves out what never changes, such as a constant sensor bias or an error in the reference curve.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analysis.performance.digest import HOUR_S, VoyageFacts
from analysis.performance.periods import Z_95, iso_uncertainty_pct
from analysis.units import Array

_ERROR_MEMORY_H = 15.0  # hindcast errors and slow sensor noise last about this long
_MEMORY = np.exp(-np.abs(np.arange(-90, 91)) / _ERROR_MEMORY_H)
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

    def of(self, chosen: slice) -> "HourlyErrors":
        return HourlyErrors(*(getattr(self, name)[chosen] for name in self.__annotations__))


class Interval(NamedTuple):
    """`lasting_pct` is the part of the whole that the ship's other voyages share."""

    whole_pct: float
    lasting_pct: float


def interval(errors: HourlyErrors, facts: VoyageFacts) -> Interval:
    share = errors.weight / errors.weight.sum()
    hour = ((errors.time_s - errors.time_s[0]) // HOUR_S).astype(np.intp)
    on_clock = np.bincount(hour, share * errors.passing_pct)
    reach = len(_MEMORY) // 2
    passing = on_clock @ np.convolve(on_clock, _MEMORY)[reach : reach + len(on_clock)]
    passing += _FLOOR_PCT**2 + (_CURVE_GAP_PCT * facts.curve_gap_share) ** 2
    lasting = np.sum((share @ errors.lasting_pct) ** 2)
    if facts.curve is not None:
        on_curve_kn = np.clip(errors.speed_kn, facts.curve.speeds_kn[0], facts.curve.speeds_kn[-1])
        lasting += (100 * _EXPONENT_SHARE * share @ np.abs(np.log(errors.speed_kn / on_curve_kn))) ** 2
    if facts.speed_source == "sog":
        passing += (100 * _CURRENT_KN / (share @ errors.speed_kn)) ** 2 / (1 + hour[-1] / _CURRENT_MEMORY_H)
    if facts.power_source == "fuel":
        passing += _FUEL_POWER_PCT**2
    # Daily figures cannot tell one voyage better than the standard says they tell three months.
    least_pct = iso_uncertainty_pct(facts.variant, 3) if facts.is_daily else 0.0
    whole_pct = max(Z_95 * np.sqrt(passing + lasting), least_pct)
    return Interval(
        float(np.hypot(whole_pct, facts.extra_uncertainty_pct)),
        float(np.hypot(Z_95 * np.sqrt(lasting), facts.extra_uncertainty_pct)),
    )
