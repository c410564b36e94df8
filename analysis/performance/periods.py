"""The mean performance value over a period of days, with its 95 % uncertainty.

It does not import numpy, so that the app can show cached results at once.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from analysis.performance.results import ShipReview, VoyageResult
from analysis.units import MONTH_DAYS

Z_95 = 1.96  # standard deviations in the half-width of a 95 % interval
# ISO 19030-3 Table 5: 95 % uncertainty of a mean over 3, 6 and 12 months.
_TABLE_5_MONTHS = (3, 6, 12)
_TABLE_5_PCT = {
    "2": (0.38, 0.27, 0.19),
    "3-1": (0.50, 0.36, 0.25),
    "3-2": (0.57, 0.40, 0.29),
    "3-3": (3.40, 2.46, 1.76),
    "3-4": (6.30, 4.57, 3.25),
}
USUAL_EXPONENT = 3.0  # of P = a V^b: the propeller law
_WANDER_MONTHS = 3.0  # twice the correlation time of the wander in hull/history.py


@dataclass(frozen=True)
class VoyagePart:
    """The part of one voyage that lies in a period. Both uncertainties are for 95 %."""

    voyage: VoyageResult
    first: date
    last: date
    hours: float
    value_pct: float
    random_pct: float
    systematic_pct: float

    @property
    def exponent(self) -> float:
        return self.voyage.speed_exponent or USUAL_EXPONENT

    @property
    def power_pct(self) -> float:
        """The extra power at the same speed, for a curve P = a V^b: 100 ((1 + value / 100)^-b - 1)."""
        return 100 * (math.pow(1 + self.value_pct / 100, -self.exponent) - 1)


@dataclass(frozen=True)
class PeriodMean:
    """`first` and `last` are days with data. More voyages reduce `random_pct`, but not `systematic_pct`.

    `power_per_point` is the change in `power_pct` for one point of speed.
    """

    first: date
    last: date
    voyages: tuple[str, ...]
    hours: float
    value_pct: float
    random_pct: float
    systematic_pct: float
    iso_uncertainty_pct: float
    power_pct: float
    power_per_point: float

    @property
    def uncertainty_pct(self) -> float:
        return math.hypot(self.random_pct, self.systematic_pct)


def iso_uncertainty_pct(variant: str, months: float) -> float:
    """The 95 % uncertainty of a mean over `months`, by ISO 19030-3 Table 5 (3 to 12 months).

    Below three months it grows with 1 / sqrt(time); above twelve it stays constant. A mixed variant counts
    as 3-4 if it is daily. Otherwise its parts are added in quadrature.
    """
    parts = variant.split("+")
    if len(parts) > 1 and "3-3" in parts:
        parts = ["3-4"]
    listed = [math.hypot(*column) for column in zip(*(_TABLE_5_PCT[part] for part in parts), strict=True)]
    if months <= _TABLE_5_MONTHS[0]:
        return listed[0] * math.sqrt(_TABLE_5_MONTHS[0] / months)
    for (short, wide), (long, narrow) in pairwise(zip(_TABLE_5_MONTHS, listed, strict=True)):
        if months <= long:
            return wide * math.pow(narrow / wide, math.log(months / short, long / short))
    return listed[-1]


def voyage_part(voyage: VoyageResult, start: date = date.min, stop: date = date.max) -> VoyagePart | None:
    """The voyage's days from `start` to before `stop`. None if it is not usable, or has no data then."""
    value_pct, whole_pct = voyage.performance_value_pct, voyage.uncertainty_pct
    days = [day for day in voyage.days if start <= day.day < stop]
    hours = sum(day.hours_used for day in days)
    if not voyage.is_usable or value_pct is None or whole_pct is None or not hours:
        return None
    systematic_pct = min(voyage.lasting_uncertainty_pct or 0.0, whole_pct)
    random_pct = math.sqrt((whole_pct**2 - systematic_pct**2) * max(voyage.hours_used / hours, 1))
    if len(days) < len(voyage.days):
        weights = [day.hours_used / day.uncertainty_pct**2 for day in days]
        value_pct = weighted_mean([day.performance_value_pct for day in days], weights)
    return VoyagePart(voyage, days[0].day, days[-1].day, hours, value_pct, random_pct, systematic_pct)


def period_mean(review: ShipReview, start: date, stop: date) -> PeriodMean | None:
    """The mean from `start` to before `stop`. Every hour in use has the same weight, as in ISO 19030."""
    parts = [part for voyage in review.voyages if (part := voyage_part(voyage, start, stop))]
    if not parts:
        return None
    hours = [part.hours for part in parts]
    first, last = min(part.first for part in parts), max(part.last for part in parts)
    months = ((last - first).days + 1) / MONTH_DAYS
    random_pct = math.hypot(*(part.hours * part.random_pct for part in parts)) / sum(hours)
    wander_pct = review.hull.wander_pct / math.sqrt(1 + months / _WANDER_MONTHS) if review.hull else 0.0
    return PeriodMean(
        first,
        last,
        tuple(part.voyage.id for part in parts),
        sum(hours),
        weighted_mean([part.value_pct for part in parts], hours),
        math.hypot(random_pct * _overdispersion(parts), wander_pct),
        weighted_mean([part.systematic_pct for part in parts], hours),
        weighted_mean([iso_uncertainty_pct(part.voyage.variant or "2", months) for part in parts], hours),
        weighted_mean([part.power_pct for part in parts], hours),
        weighted_mean(
            [each.exponent * (100 + each.power_pct) / (100 + each.value_pct) for each in parts], hours
        ),
    )


def weighted_mean(values: Sequence[float], weights: Sequence[float]) -> float:
    return sum(value * weight for value, weight in zip(values, weights, strict=True)) / sum(weights)


def _overdispersion(parts: Sequence[VoyagePart]) -> float:
    """How much more consecutive voyages in one condition differ than their intervals allow. At least 1."""
    squares = [
        (Z_95 * (after.value_pct - before.value_pct)) ** 2 / (after.random_pct**2 + before.random_pct**2)
        for condition in {part.voyage.condition for part in parts}
        for before, after in pairwise(part for part in parts if part.voyage.condition == condition)
        if after.random_pct or before.random_pct
    ]
    return math.sqrt(max((1 + sum(squares)) / (1 + len(squares)), 1))
