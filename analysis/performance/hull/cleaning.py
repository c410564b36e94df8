"""Whether to clean her: the one verdict that the list, the trend and the indicators all give."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from analysis.performance.hull.results import (
    DUE,
    MAYBE_DUE,
    NOT_DUE,
    UNKNOWN,
    CleaningAdvice,
    Fouling,
    HullStep,
    Payback,
)
from analysis.performance.periods import Z_95, weighted
from analysis.performance.results import VoyageResult
from analysis.performance.verdict import fouling_verdict
from analysis.ship.model import Ship

# Assumed until her own cleanings say more. In the water a cleaning may win back anything from none to all.
_USUAL_SHARE, _USUAL_SHARE_SPREAD = 0.5, 0.25
_RECENT, _YEAR = timedelta(days=61), timedelta(days=365)
_LONGEST_PAYBACK_DAYS = 365  # by then she has fouled again


@dataclass(frozen=True)
class PastCleaning:
    """A cleaning in the water, and the fouling just before it."""

    step: HullStep
    before: Fouling


def cleaning_advice(
    now: Fouling, past: Sequence[PastCleaning], voyages: Sequence[VoyageResult], ship: Ship, doubt: str | None
) -> CleaningAdvice:
    """`voyages` are the usable ones, oldest first. `doubt` names why the history may be out of date."""
    costs, trigger_pct = ship.costs, ship.indicators.trigger_pct
    recent = [voyage for voyage in voyages if voyage.end >= voyages[-1].end - _RECENT]
    hours = [voyage.hours_used for voyage in recent]
    burnt_t_day = weighted([voyage.fuel_t_day or 0 for voyage in recent], hours)
    exponent = weighted([voyage.speed_exponent or 3 for voyage in recent], hours)

    def saved_t_day(gain_pct: float) -> float:
        return burnt_t_day * (1 - math.pow(1 + gain_pct / (100 + now.value_pct), -exponent))

    share, share_interval = _won_back_share(past)
    # Only the loss that was seen to build up counts: a cleaning does not mend a rough hull or a wrong curve.
    lost_pct = max(-now.seen_pct, 0)
    gain_pct = share * lost_pct
    gain_interval = math.hypot(share_interval * lost_pct, share * now.seen_uncertainty_pct)
    verdict, reason = fouling_verdict(now, trigger_pct)
    payback = None
    if doubt is not None:
        verdict, reason = UNKNOWN, doubt
    elif verdict in (DUE, MAYBE_DUE) and costs.fuel_price_per_t and costs.cleaning_cost and gain_pct > 0.05:
        at_sea = _sea_share(voyages)
        days, soonest, latest = (
            costs.cleaning_cost / (costs.fuel_price_per_t * saved_t_day(each) * at_sea) if each > 0 else 0.0
            for each in (gain_pct, gain_pct + gain_interval, gain_pct - gain_interval)
        )
        payback = Payback(days, soonest, latest or None, at_sea)
    if verdict == DUE and now.seen_pct > trigger_pct / 2:
        verdict, reason = MAYBE_DUE, "slow from the start"
    elif verdict == DUE and costs.fuel_price_per_t and costs.cleaning_cost:
        if payback is None or payback.soonest_days > _LONGEST_PAYBACK_DAYS:
            verdict, reason = NOT_DUE, "does not pay"
        elif payback.days > _LONGEST_PAYBACK_DAYS:
            verdict, reason = MAYBE_DUE, "may not pay"
    elif verdict == NOT_DUE and _has_no_clean_state(now, voyages):
        verdict, reason = UNKNOWN, "no clean state"
    extra_t_day = saved_t_day(-now.value_pct)
    return CleaningAdvice(
        verdict,
        reason,
        trigger_pct,
        extra_t_day,
        now.uncertainty_pct * burnt_t_day * exponent / (100 + now.value_pct),
        extra_t_day * costs.co2_t_per_fuel_t,
        costs.fuel_price_per_t and extra_t_day * costs.fuel_price_per_t,
        share,
        len(past),
        gain_pct,
        saved_t_day(gain_pct),
        payback,
        costs.fuel_price_per_t,
        costs.cleaning_cost,
        costs.currency,
    )


def _has_no_clean_state(now: Fouling, voyages: Sequence[VoyageResult]) -> bool:
    """With no curve and no cleaning, a few months without change do not show that she is clean."""
    is_short = voyages[-1].end - voyages[0].start < _YEAR
    return voyages[-1].own_baseline and now.since is not None and now.after is None and is_short


def _won_back_share(past: Sequence[PastCleaning]) -> tuple[float, float]:
    """The assumed share and each of her own, weighted by their precision; and its 95 % interval."""
    shares, precisions = [_USUAL_SHARE], [_USUAL_SHARE_SPREAD**-2]
    for each in past:
        lost_pct = -each.before.seen_pct
        error = math.hypot(each.step.uncertainty_pct, _USUAL_SHARE * each.before.seen_uncertainty_pct) / Z_95
        shares.append(each.step.size_pct / lost_pct)
        # No two cleanings are alike, however well one was measured.
        precisions.append(1 / ((error / lost_pct) ** 2 + (_USUAL_SHARE_SPREAD / 2) ** 2))
    return min(max(weighted(shares, precisions), 0), 1), Z_95 / math.sqrt(sum(precisions))


def _sea_share(voyages: Sequence[VoyageResult]) -> float:
    year = [voyage for voyage in voyages if voyage.end >= voyages[-1].end - _YEAR]
    calendar_days = max((year[-1].end - year[0].start) / timedelta(days=1), 1e-3)
    return min(max(sum(voyage.duration_days for voyage in year) / calendar_days, 0.05), 1)
