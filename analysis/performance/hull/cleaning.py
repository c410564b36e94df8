"""Whether to clean her: the one verdict that the list, the trend and the indicators all give."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from analysis.performance.hull.results import (
    CleaningAdvice,
    CleaningReason,
    CleaningVerdict,
    Fouling,
    HullStep,
    Payback,
)
from analysis.performance.periods import USUAL_EXPONENT, Z_95, weighted_mean
from analysis.performance.results import VoyageResult
from analysis.performance.verdict import fouling_verdict
from analysis.ship.model import Ship

# All of these are by judgement.
# The prior for the share of the loss that a cleaning in the water wins back. It may be anything from 0 to 1.
_USUAL_SHARE, _USUAL_SHARE_SD = 0.5, 0.25
_RECENT = timedelta(days=61)  # the voyages that give her present fuel consumption
_YEAR = timedelta(days=365)
_LONGEST_PAYBACK_DAYS = 365  # by then she has fouled again
_MIN_GAIN_PCT = 0.05  # a smaller gain gets no payback time
_MIN_SEA_SHARE = 0.05


@dataclass(frozen=True)
class PastCleaning:
    """A cleaning in the water, and the fouling just before it."""

    step: HullStep
    before: Fouling


def cleaning_advice(
    now: Fouling,
    past: Sequence[PastCleaning],
    voyages: Sequence[VoyageResult],
    ship: Ship,
    doubt: CleaningReason | None,
) -> CleaningAdvice:
    """The verdict, the daily cost of the loss, and the payback time of a cleaning in the water.

    `voyages` are the usable ones, oldest first. If `doubt` is given, the verdict is unknown for that reason.
    """
    costs, trigger_pct = ship.costs, ship.indicators.trigger_pct
    recent = [voyage for voyage in voyages if voyage.end >= voyages[-1].end - _RECENT]
    hours = [voyage.hours_used for voyage in recent]
    burnt_t_day = weighted_mean([voyage.fuel_t_day or 0 for voyage in recent], hours)
    exponent = weighted_mean([voyage.speed_exponent or USUAL_EXPONENT for voyage in recent], hours)

    def saved_t_day(gain_pct: float) -> float:
        return burnt_t_day * (1 - math.pow(1 + gain_pct / (100 + now.value_pct), -exponent))

    share, share_interval = _won_back_share(past)
    # Only the loss that was seen to build up counts: a cleaning does not mend a rough hull or a wrong curve.
    lost_pct = max(-now.seen_pct, 0)
    gain_pct = share * lost_pct
    gain_interval = math.hypot(share_interval * lost_pct, share * now.seen_uncertainty_pct)
    verdict, reason = fouling_verdict(now, trigger_pct)
    may_be_due = verdict in (CleaningVerdict.DUE, CleaningVerdict.MAYBE_DUE)
    payback = None
    if doubt is not None:
        verdict, reason = CleaningVerdict.UNKNOWN, doubt
    elif may_be_due and costs.fuel_price_per_t and costs.cleaning_cost and gain_pct > _MIN_GAIN_PCT:
        at_sea = _sea_share(voyages)
        days, soonest, latest = (
            costs.cleaning_cost / (costs.fuel_price_per_t * saved_t_day(each) * at_sea) if each > 0 else 0.0
            for each in (gain_pct, gain_pct + gain_interval, gain_pct - gain_interval)
        )
        payback = Payback(days, soonest, latest or None, at_sea)
    if verdict == CleaningVerdict.DUE and now.seen_pct > trigger_pct / 2:
        verdict, reason = CleaningVerdict.MAYBE_DUE, CleaningReason.SLOW_FROM_THE_START
    elif verdict == CleaningVerdict.DUE and costs.fuel_price_per_t and costs.cleaning_cost:
        if payback is None or payback.soonest_days > _LONGEST_PAYBACK_DAYS:
            verdict, reason = CleaningVerdict.NOT_DUE, CleaningReason.DOES_NOT_PAY
        elif payback.days > _LONGEST_PAYBACK_DAYS:
            verdict, reason = CleaningVerdict.MAYBE_DUE, CleaningReason.MAY_NOT_PAY
    elif verdict == CleaningVerdict.NOT_DUE and _has_no_clean_state(now, voyages):
        verdict, reason = CleaningVerdict.UNKNOWN, CleaningReason.NO_CLEAN_STATE
    extra_t_day = saved_t_day(-now.value_pct)
    return CleaningAdvice(
        verdict=verdict.value,
        reason=reason.value,
        trigger_pct=trigger_pct,
        extra_fuel_t_day=extra_t_day,
        extra_fuel_uncertainty_t_day=now.uncertainty_pct * burnt_t_day * exponent / (100 + now.value_pct),
        extra_co2_t_day=extra_t_day * costs.co2_t_per_fuel_t,
        extra_cost_day=costs.fuel_price_per_t and extra_t_day * costs.fuel_price_per_t,
        won_back_share=share,
        own_cleanings=len(past),
        gain_pct=gain_pct,
        saved_fuel_t_day=saved_t_day(gain_pct),
        payback=payback,
        fuel_price_per_t=costs.fuel_price_per_t,
        cleaning_cost=costs.cleaning_cost,
        currency=costs.currency,
    )


def _has_no_clean_state(now: Fouling, voyages: Sequence[VoyageResult]) -> bool:
    """With no curve and no cleaning, a few months without change do not show that she is clean."""
    is_short = voyages[-1].end - voyages[0].start < _YEAR
    return voyages[-1].own_baseline and now.since is not None and now.after is None and is_short


def _won_back_share(past: Sequence[PastCleaning]) -> tuple[float, float]:
    """The share of the loss that a cleaning wins back, and its 95 % interval.

    It is the precision-weighted mean of the prior and of her past cleanings.
    """
    shares, precisions = [_USUAL_SHARE], [_USUAL_SHARE_SD**-2]
    for each in past:
        lost_pct = -each.before.seen_pct
        error = math.hypot(each.step.uncertainty_pct, _USUAL_SHARE * each.before.seen_uncertainty_pct) / Z_95
        shares.append(each.step.size_pct / lost_pct)
        # No two cleanings are alike, however well one was measured.
        precisions.append(1 / ((error / lost_pct) ** 2 + (_USUAL_SHARE_SD / 2) ** 2))
    return min(max(weighted_mean(shares, precisions), 0), 1), Z_95 / math.sqrt(sum(precisions))


def _sea_share(voyages: Sequence[VoyageResult]) -> float:
    """The share of the last year that she spent at sea."""
    year = [voyage for voyage in voyages if voyage.end >= voyages[-1].end - _YEAR]
    calendar_days = max((year[-1].end - year[0].start) / timedelta(days=1), 1e-3)
    return min(max(sum(voyage.duration_days for voyage in year) / calendar_days, _MIN_SEA_SHARE), 1)
