"""The hull over time: points to plot, the fouling rate, and what a cleaning would be worth.

Pure Python on a finished review, so that the app can show it at once. Only sound voyages count.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from itertools import pairwise
from typing import Literal

from analysis.performance.periods import (
    MONTH_DAYS,
    Z_95,
    Share,
    months_after,
    period_mean,
    share_of,
    weighted,
)
from analysis.performance.hull.results import CLEANINGS
from analysis.performance.results import ShipEvent, ShipReview
from analysis.wording import counted

Step = Literal["voyage", "day", "six months"]
_MIN_RATE_VOYAGES = 3
_MIN_RATE_DAYS = 45
_MAX_RATE_UNCERTAINTY_PCT = 1.5  # a month; hulls seldom foul as fast as that
_TELLING_PCT = 10.0  # a day known no better says nothing of the hull
_RECENT = timedelta(days=61)
_YEAR = timedelta(days=365)


@dataclass(frozen=True)
class TrendPoint:
    """`voyage` and `condition` are None for six months."""

    time: datetime
    value_pct: float
    uncertainty_pct: float
    hours: float
    voyage: str | None = None
    condition: str | None = None


@dataclass(frozen=True)
class FoulingRate:
    """Negative is getting slower. `cleaning` is None where ship.toml lists none before the last voyage."""

    pct_per_month: float
    uncertainty_pct_per_month: float
    first: date
    last: date
    voyages: int
    cleaning: ShipEvent | None

    @property
    def is_slowing(self) -> bool:
        return self.pct_per_month + self.uncertainty_pct_per_month < 0


@dataclass(frozen=True)
class Payback:
    """Calendar days, with their 95 % range. The saving is for a day at sea."""

    days: float
    soonest_days: float
    latest_days: float
    regained_pct: float
    saved_fuel_t_day: float
    sea_share: float


@dataclass(frozen=True)
class Economics:
    """For a day at sea at the same speed. `notes` say what is assumed, or why there is no payback."""

    voyages: tuple[str, ...]
    own_baseline: bool
    extra_fuel_t_day: float
    extra_fuel_uncertainty_t_day: float
    extra_co2_t_day: float
    extra_cost_day: float | None
    payback: Payback | None
    notes: tuple[str, ...]


def trend_points(review: ShipReview, step: Step = "voyage") -> list[TrendPoint]:
    """Oldest first. Six-month periods start afresh at each event, so that none straddles one."""
    shares = _shares(review)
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
        ]
    if step == "day":
        return [
            TrendPoint(
                _noon(day.day),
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
    means = (period_mean(review.voyages, *period) for period in pairwise(_half_years(review, shares)))
    return [
        TrendPoint(_middle(mean.first, mean.last), mean.value_pct, mean.uncertainty_pct, mean.hours)
        for mean in means
        if mean
    ]


def last_cleaning(review: ShipReview) -> ShipEvent | None:
    """The latest docking or hull cleaning before the end of the logs."""
    end = max((voyage.end.date() for voyage in review.voyages), default=date.min)
    past = [event for event in review.events if event.kind in CLEANINGS and event.day < end]
    return max(past, key=lambda event: event.day, default=None)


def fouling_rate(review: ShipReview) -> FoulingRate | None:
    """A weighted line since the last cleaning. Each condition and side of an event has its own level."""
    cleaning = last_cleaning(review)
    shares = _shares(review, cleaning)
    if len(shares) < _MIN_RATE_VOYAGES or (shares[-1].last - shares[0].first).days < _MIN_RATE_DAYS:
        return None
    groups = defaultdict(list)
    for share in shares:
        middle = _middle(share.first, share.last)
        events = sum(event.day <= middle.date() for event in review.events)
        # Half of a lasting error changes with the season and the trade.
        weight = Z_95**2 / max(share.passing_pct**2 + (share.lasting_pct / 2) ** 2, 1e-4)
        months = middle.timestamp() / 86_400 / MONTH_DAYS
        groups[share.voyage.condition, events].append((months, share.value_pct, weight))
    centred = []
    for group in groups.values():
        times, values, weights = zip(*group, strict=True)
        mean_time, mean_value = weighted(times, weights), weighted(values, weights)
        centred += [(months - mean_time, value - mean_value, weight) for months, value, weight in group]
    leverage = sum(weight * months**2 for months, _, weight in centred)
    if leverage < (Z_95 / _MAX_RATE_UNCERTAINTY_PCT) ** 2:
        return None
    slope = sum(weight * months * value for months, value, weight in centred) / leverage
    misfit = sum(weight * (value - slope * months) ** 2 for months, value, weight in centred)
    excess = max(misfit / max(len(shares) - len(groups) - 1, 1), 1)
    uncertainty = Z_95 * math.sqrt(excess / leverage)
    if uncertainty > _MAX_RATE_UNCERTAINTY_PCT:
        return None
    return FoulingRate(slope, uncertainty, shares[0].first, shares[-1].last, len(shares), cleaning)


def economics(
    review: ShipReview, fuel_price_per_t: float | None, cleaning_cost: float | None, co2_t_per_fuel_t: float
) -> Economics | None:
    """From the last two months of sound voyages. None if there is none since the last cleaning."""
    shares = _shares(review, last_cleaning(review))
    recent = [share for share in shares if share.last >= shares[-1].last - _RECENT]
    now = period_mean([share.voyage for share in recent], recent[0].first, date.max) if recent else None
    if now is None:
        return None
    hours = [share.hours for share in recent]
    burnt_t_day = weighted([share.voyage.fuel_t_day or 0 for share in recent], hours)
    extra_t_day = weighted([share.voyage.extra_fuel_t_day or 0 for share in recent], hours)
    exponent = weighted([share.exponent for share in recent], hours)

    def saved_t_day(regained_pct: float) -> float:
        return burnt_t_day * (1 - math.pow(1 + regained_pct / (100 + now.value_pct), -exponent))

    own_baseline = any(share.voyage.own_baseline for share in recent)
    notes = [
        f"From {counted(len(recent), 'voyage')} up to {now.last}, at the same speed, against "
        f"{'her own earlier period' if own_baseline else 'a clean hull'}."
    ]
    payback, rate = None, fouling_rate(review)
    if any(event.kind in CLEANINGS and event.day >= now.last for event in review.events):
        notes.append("No payback: ship.toml lists a later cleaning.")
    elif fuel_price_per_t is None or cleaning_cost is None:
        notes.append("For the payback, set fuel_price_per_t and cleaning_cost under [costs].")
    elif rate is None:
        notes.append("No payback yet: the voyages are too few or too scattered to tell a fouling rate.")
    elif not rate.is_slowing or (now.value_pct >= 0 and not own_baseline):
        notes.append("No payback: no clear loss that a cleaning would win back.")
    else:
        most_pct = math.inf if own_baseline else -now.value_pct + now.uncertainty_pct
        payback = _payback(review, rate, most_pct, saved_t_day, cleaning_cost / fuel_price_per_t)
        notes.append(
            f"Payback assumes that a cleaning wins back the {payback.regained_pct:.1f} % lost since "
            f"{rate.first}, that she then fouls no faster, "
            f"and {payback.sea_share:.0%} of days at sea, as logged."
        )
    return Economics(
        now.voyages,
        own_baseline,
        extra_t_day,
        now.uncertainty_pct * burnt_t_day * exponent / (100 + now.value_pct),
        extra_t_day * co2_t_per_fuel_t,
        None if fuel_price_per_t is None else extra_t_day * fuel_price_per_t,
        payback,
        tuple(notes),
    )


def _payback(
    review: ShipReview,
    rate: FoulingRate,
    most_pct: float,
    saved_t_day: Callable[[float], float],
    cost_t: float,
) -> Payback:
    """Only the loss that was seen to build up counts: a cleaning does not mend a rough hull."""
    year = [voyage for voyage in review.voyages if voyage.end >= review.voyages[-1].end - _YEAR]
    calendar_days = (year[-1].end - year[0].start) / timedelta(days=1)
    sea_share = min(sum(voyage.duration_days for voyage in year) / calendar_days, 1)
    months = (rate.last - rate.first).days / MONTH_DAYS
    regained_pct = [
        min((side * rate.uncertainty_pct_per_month - rate.pct_per_month) * months, most_pct)
        for side in (0, 1, -1)
    ]
    days, soonest, latest = (cost_t / (saved_t_day(each) * sea_share) for each in regained_pct)
    return Payback(days, soonest, latest, regained_pct[0], saved_t_day(regained_pct[0]), sea_share)


def _shares(review: ShipReview, since: ShipEvent | None = None) -> list[Share]:
    start = since.day + timedelta(days=1) if since else date.min
    return [share for voyage in review.voyages if (share := share_of(voyage, start))]


def _half_years(review: ShipReview, shares: list[Share]) -> list[date]:
    if not shares:
        return []
    edges, stop = [shares[0].first], max(share.last for share in shares) + timedelta(days=1)
    for event_day in sorted({stop, *(event.day for event in review.events if edges[0] < event.day < stop)}):
        while edges[-1] < event_day:
            edges.append(min(months_after(edges[-1], 6), event_day))
    return edges


def _noon(day: date) -> datetime:
    return datetime.combine(day, time(12), UTC)


def _middle(first: date, last: date) -> datetime:
    return _noon(first) + (last - first) / 2
