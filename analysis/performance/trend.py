"""The measured performance over time, as points to plot. Voyages with a fault are left out.

It does not import numpy, so that the app can show cached results at once.
"""

import math
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import Literal

from analysis.dates import months_after, noon
from analysis.performance.periods import VoyagePart, period_mean, voyage_part
from analysis.performance.results import ShipReview

TrendInterval = Literal["voyage", "day", "six months"]
_MAX_DAY_UNCERTAINTY_PCT = 10.0  # a less certain day says nothing about the hull; by judgement


@dataclass(frozen=True)
class TrendPoint:
    """`voyage` and `condition` are None for a six-month mean."""

    time: datetime
    value_pct: float
    uncertainty_pct: float
    hours: float
    voyage: str | None = None
    condition: str | None = None


def trend_points(review: ShipReview, step: TrendInterval = "voyage") -> list[TrendPoint]:
    """One point for each `step`, oldest first. Six-month periods start again at each event."""
    parts = [part for voyage in review.voyages if (part := voyage_part(voyage))]
    if step == "voyage":
        return [
            TrendPoint(
                each.voyage.middle,
                each.value_pct,
                math.hypot(each.random_pct, each.systematic_pct),
                each.hours,
                each.voyage.id,
                each.voyage.condition,
            )
            for each in parts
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
            for each in parts
            for day in each.voyage.days
            if day.uncertainty_pct <= _MAX_DAY_UNCERTAINTY_PCT
        ]
    means = (period_mean(review, *period) for period in pairwise(_half_year_edges(review, parts)))
    return [
        TrendPoint(_middle(mean.first, mean.last), mean.value_pct, mean.uncertainty_pct, mean.hours)
        for mean in means
        if mean
    ]


def _half_year_edges(review: ShipReview, parts: list[VoyagePart]) -> list[date]:
    if not parts:
        return []
    edges, stop = [parts[0].first], max(part.last for part in parts) + timedelta(days=1)
    for event_day in sorted({stop, *(event.day for event in review.events if edges[0] < event.day < stop)}):
        while edges[-1] < event_day:
            edges.append(min(months_after(edges[-1], 6), event_day))
    return edges


def _middle(first: date, last: date) -> datetime:
    return noon(first) + (last - first) / 2
