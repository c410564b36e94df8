"""Her own measurements over time, as points to plot.

Pure Python on a finished review, so that the app can show it at once. Voyages with a fault do not count.
"""

import math
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import Literal

from analysis.dates import months_after, noon
from analysis.performance.periods import Share, period_mean, share_of
from analysis.performance.results import ShipReview

Step = Literal["voyage", "day", "six months"]
_TELLING_PCT = 10.0  # a day known no better says nothing of the hull


@dataclass(frozen=True)
class TrendPoint:
    """`voyage` and `condition` are None for six months."""

    time: datetime
    value_pct: float
    uncertainty_pct: float
    hours: float
    voyage: str | None = None
    condition: str | None = None


def trend_points(review: ShipReview, step: Step = "voyage") -> list[TrendPoint]:
    """Oldest first. Six-month periods start afresh at each event, so that none straddles one."""
    shares = [share for voyage in review.voyages if (share := share_of(voyage))]
    if step == "voyage":
        return [
            TrendPoint(
                each.voyage.middle,
                each.value_pct,
                math.hypot(each.passing_pct, each.lasting_pct),
                each.hours,
                each.voyage.id,
                each.voyage.condition,
            )
            for each in shares
            if each.voyage.is_sound
        ]
    if step == "day":
        return [
            TrendPoint(
                noon(day.day),
                day.performance_value_pct,
                day.uncertainty_pct,
                day.hours_used,
                each.voyage.id,
                each.voyage.condition,
            )
            for each in shares
            for day in each.voyage.days
            if day.uncertainty_pct <= _TELLING_PCT
        ]
    means = (period_mean(review, *period) for period in pairwise(_half_years(review, shares)))
    return [
        TrendPoint(_middle(mean.first, mean.last), mean.value_pct, mean.uncertainty_pct, mean.hours)
        for mean in means
        if mean
    ]


def _half_years(review: ShipReview, shares: list[Share]) -> list[date]:
    if not shares:
        return []
    edges, stop = [shares[0].first], max(share.last for share in shares) + timedelta(days=1)
    for event_day in sorted({stop, *(event.day for event in review.events if edges[0] < event.day < stop)}):
        while edges[-1] < event_day:
            edges.append(min(months_after(edges[-1], 6), event_day))
    return edges


def _middle(first: date, last: date) -> datetime:
    return noon(first) + (last - first) / 2
