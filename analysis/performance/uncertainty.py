"""The 95 % interval of a mean performance value, in points.

It leaves out what never changes, such as a constant sensor bias or an error in the reference curve.
"""

from dataclasses import dataclass

import numpy as np

from analysis.performance.digest import HOUR_S, VoyageFacts
from analysis.units import Array

Z_95 = 1.96
_ERROR_MEMORY_H = 15.0  # hindcast errors and slow sensor noise last about this long
_MEMORY = np.exp(-np.abs(np.arange(-90, 91)) / _ERROR_MEMORY_H)
_FLOOR_PCT = 0.22
_CURRENT_KN = 0.5  # the along-track current at any one time
_CURRENT_MEMORY_H = 60.0
_FUEL_POWER_PCT = 0.7  # about 2 % in power, from one bunker and one engine state to the next
_CURVE_GAP_PCT = 8.0  # per unit of relative displacement that a curve is carried over
_EXPONENT_SHARE = 0.12  # of the way that a curve is followed beyond its ends
# ISO 19030-3 Table 5: 95 % uncertainty of a mean over 3, 6 and 12 months.
ISO_TABLE_5_PCT = {
    "2": (0.38, 0.27, 0.19),
    "3-1": (0.50, 0.36, 0.25),
    "3-2": (0.57, 0.40, 0.29),
    "3-3": (3.40, 2.46, 1.76),
    "3-4": (6.30, 4.57, 3.25),
}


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


def iso_uncertainty_pct(variant: str, months: float) -> float:
    """Table 5, continued by the square root of time. A mix takes 3-4 if it is daily, else its parts."""
    parts = variant.split("+")
    if len(parts) > 1 and "3-3" in parts:
        parts = ["3-4"]
    listed = np.sqrt(np.sum([np.square(ISO_TABLE_5_PCT[part]) for part in parts], axis=0))
    if months < 3:
        return float(listed[0] * np.sqrt(3 / months))
    return float(np.interp(-(months**-0.5), -(np.array([3, 6, 12]) ** -0.5), listed))


def interval_pct(errors: HourlyErrors, facts: VoyageFacts) -> float:
    share = errors.weight / errors.weight.sum()
    hour = ((errors.time_s - errors.time_s[0]) // HOUR_S).astype(np.intp)
    on_clock = np.bincount(hour, share * errors.passing_pct)
    reach = len(_MEMORY) // 2
    variance = on_clock @ np.convolve(on_clock, _MEMORY)[reach : reach + len(on_clock)]
    variance += np.sum((share @ errors.lasting_pct) ** 2) + _FLOOR_PCT**2
    variance += (_CURVE_GAP_PCT * facts.curve_gap_share) ** 2
    if facts.curve is not None:
        on_curve_kn = np.clip(errors.speed_kn, facts.curve.speeds_kn[0], facts.curve.speeds_kn[-1])
        variance += (100 * _EXPONENT_SHARE * share @ np.abs(np.log(errors.speed_kn / on_curve_kn))) ** 2
    if facts.speed_source == "sog":
        variance += (100 * _CURRENT_KN / (share @ errors.speed_kn)) ** 2 / (1 + hour[-1] / _CURRENT_MEMORY_H)
    if facts.power_source == "fuel":
        variance += _FUEL_POWER_PCT**2
    # Daily figures cannot tell one voyage better than the standard says they tell three months.
    least_pct = iso_uncertainty_pct(facts.variant, 3) if facts.is_daily else 0.0
    return float(np.hypot(max(Z_95 * np.sqrt(variance), least_pct), facts.extra_uncertainty_pct))
