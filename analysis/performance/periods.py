"""The mean performance value over a stretch of the calendar, with an interval that stays honest.

Pure Python, like the results that it works on.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from analysis.performance.results import ShipReview, VoyageResult
from analysis.units import MONTH_DAYS

Z_95 = 1.96
# ISO 19030-3 Table 5: 95 % uncertainty of a mean over 3, 6 and 12 months.
_TABLE_5_MONTHS = (3, 6, 12)
_TABLE_5_PCT = {
    "2": (0.38, 0.27, 0.19),
    "3-1": (0.50, 0.36, 0.25),
    "3-2": (0.57, 0.40, 0.29),
    "3-3": (3.40, 2.46, 1.76),
    "3-4": (6.30, 4.57, 3.25),
}
_USUAL_EXPONENT = 3.0
_WANDER_MONTHS = 3.0  # twice its memory


@dataclass(frozen=True)
class Share:
    """The part of one voyage that lies in a period. Both uncertainties are for 95 %."""

    voyage: VoyageResult
    first: date
    last: date
    hours: float
    value_pct: float
    passing_pct: float
    lasting_pct: float

    @property
    def exponent(self) -> float:
        return self.voyage.speed_exponent or _USUAL_EXPONENT

    @property
    def power_pct(self) -> float:
        """The extra power at the same speed: ISO 19030-2 Annex K for a power law."""
        return 100 * (math.pow(1 + self.value_pct / 100, -self.exponent) - 1)


@dataclass(frozen=True)
class PeriodMean:
    """`first` and `last` are days with data. More voyages shrink `passing_pct`, not `lasting_pct`."""

    first: date
    last: date
    voyages: tuple[str, ...]
    hours: float
    value_pct: float
    passing_pct: float
    lasting_pct: float
    iso_uncertainty_pct: float
    power_pct: float
    power_per_point: float

    @property
    def uncertainty_pct(self) -> float:
        return math.hypot(self.passing_pct, self.lasting_pct)


def iso_uncertainty_pct(variant: str, months: float) -> float:
    """Table 5, continued below three months by the root of time. A mix is 3-4 if daily, else its parts."""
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


def share_of(voyage: VoyageResult, start: date = date.min, stop: date = date.max) -> Share | None:
    """From `start` to before `stop`. None for a voyage that is not usable, or has no data then."""
    value_pct, whole_pct = voyage.performance_value_pct, voyage.uncertainty_pct
    days = [day for day in voyage.days if start <= day.day < stop]
    hours = sum(day.hours_used for day in days)
    if not voyage.is_usable or value_pct is None or whole_pct is None or not hours:
        return None
    lasting_pct = min(voyage.lasting_uncertainty_pct or 0.0, whole_pct)
    passing_pct = math.sqrt((whole_pct**2 - lasting_pct**2) * max(voyage.hours_used / hours, 1))
    if len(days) < len(voyage.days):
        trust = [day.hours_used / day.uncertainty_pct**2 for day in days]
        value_pct = weighted([day.performance_value_pct for day in days], trust)
    return Share(voyage, days[0].day, days[-1].day, hours, value_pct, passing_pct, lasting_pct)


def period_mean(review: ShipReview, start: date, stop: date) -> PeriodMean | None:
    """Every hour in use counts alike, as in ISO 19030."""
    shares = [share for voyage in review.voyages if (share := share_of(voyage, start, stop))]
    if not shares:
        return None
    hours = [share.hours for share in shares]
    first, last = min(share.first for share in shares), max(share.last for share in shares)
    months = ((last - first).days + 1) / MONTH_DAYS
    passing_pct = math.hypot(*(share.hours * share.passing_pct for share in shares)) / sum(hours)
    wander_pct = review.hull.wander_pct / math.sqrt(1 + months / _WANDER_MONTHS) if review.hull else 0.0
    return PeriodMean(
        first,
        last,
        tuple(share.voyage.id for share in shares),
        sum(hours),
        weighted([share.value_pct for share in shares], hours),
        math.hypot(passing_pct * _excess(shares), wander_pct),
        weighted([share.lasting_pct for share in shares], hours),
        weighted([iso_uncertainty_pct(share.voyage.variant or "2", months) for share in shares], hours),
        weighted([share.power_pct for share in shares], hours),
        weighted([each.exponent * (100 + each.power_pct) / (100 + each.value_pct) for each in shares], hours),
    )


def weighted(values: Sequence[float], weights: Sequence[float]) -> float:
    return sum(value * weight for value, weight in zip(values, weights, strict=True)) / sum(weights)


def _excess(shares: Sequence[Share]) -> float:
    """How far neighbours in one condition differ beyond their intervals; never under 1."""
    squares = [
        (Z_95 * (after.value_pct - before.value_pct)) ** 2 / (after.passing_pct**2 + before.passing_pct**2)
        for condition in {share.voyage.condition for share in shares}
        for before, after in pairwise(share for share in shares if share.voyage.condition == condition)
        if after.passing_pct or before.passing_pct
    ]
    return math.sqrt(max((1 + sum(squares)) / (1 + len(squares)), 1))
