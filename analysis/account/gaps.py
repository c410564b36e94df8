"""Estimates for the time that a logger was off, where what she did meanwhile is plain.

A missing report is never filled in: the totals stay those of the ship's own books.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.account.coverage import Coverage
from analysis.account.ledger import Ledger
from analysis.account.series import Basis, Item, Series, SeriesKind
from analysis.array_types import Array
from analysis.readers.logs.logbook.entries import CONSUMERS, MAIN_ENGINE
from analysis.readers.logs.logbook.periods import LONGEST_REPORT_H
from analysis.units import DAY_S, HOUR_S

# All by judgement.
_LONGEST_GAP_S, _LONGEST_UNCHECKED_GAP_S = 5 * DAY_S, 3 * HOUR_S  # with positions, and without
_RUN_SHARES = (0.8, 1.2)  # she sailed on if her positions show this share of her run before and after
_BESIDE_S = DAY_S  # the time on each side that gives her rates
_FIX_REACH_S, _REPORT_REACH_S = 2 * HOUR_S, LONGEST_REPORT_H * HOUR_S  # from a gap to the nearest position
_LEAST_STRAIGHT_SHARE = 0.7  # of a day's miles, that her positions show
_SAME_PORT_NM, _LONGEST_STAY_S = 30.0, 45 * DAY_S


def with_gaps_filled(ledger: Ledger, passages: Coverage) -> Ledger:
    """Adds miles, hours and fuel for a logger's gaps in the middle of a passage."""
    ledger = Ledger([*ledger.series, *_miles_and_hours(ledger, passages)])
    return Ledger([*ledger.series, *_fuel(ledger, passages)])


def unlogged_stays(ledger: Ledger) -> Coverage:
    """Times with no log, after which she was still at the same place."""
    gaps = ledger.coverage.gaps
    most_nm = np.minimum(_SAME_PORT_NM, gaps.lengths_s / HOUR_S)  # so that a short gap at sea is no stay
    # The miles logged next to the gap explain her change of position. Too little is a run out and back.
    line_nm, logged_nm = ledger.moved_nm(gaps, _REPORT_REACH_S)
    stayed = (line_nm - logged_nm < most_nm) & (_LEAST_STRAIGHT_SHARE * logged_nm - line_nm < _SAME_PORT_NM)
    stayed &= gaps.lengths_s <= _LONGEST_STAY_S
    return gaps.only(stayed)


def _miles_and_hours(ledger: Ledger, passages: Coverage) -> Iterator[Series]:
    distance = ledger.of(Item.DISTANCE)
    gaps = _logger_gaps(distance, distance.coverage, passages)
    run_nm = _amounts_as_beside(distance, distance.coverage, gaps)
    moved_nm = np.subtract(*ledger.moved_nm(gaps, _FIX_REACH_S))
    is_short = gaps.lengths_s <= _LONGEST_UNCHECKED_GAP_S
    agrees = (moved_nm > _RUN_SHARES[0] * run_nm) & (moved_nm < _RUN_SHARES[1] * run_nm)
    was_moving = ledger.under_way.holds(gaps.starts_s) & ledger.under_way.holds(gaps.ends_s + 1)
    is_filled = was_moving & (is_short | agrees)
    hours = gaps.lengths_s / HOUR_S
    miles = Series(
        SeriesKind(Item.DISTANCE, Basis.ACROSS_GAP, False),
        gaps.ends_s,
        hours,
        np.where(is_short, run_nm, moved_nm),
    )
    if is_filled.any():
        yield (miles := miles.only(is_filled).by_the_hour())
        sea_hours = Series(replace(miles.kind, item=Item.SEA_HOURS), miles.ends_s, miles.hours, miles.hours)
        yield sea_hours.within(miles.coverage - ledger.of(Item.SEA_HOURS).coverage)


def _fuel(ledger: Ledger, passages: Coverage) -> Iterator[Series]:
    """Each consumer goes on as it did beside the gap, while she is known to be under way."""
    for consumer in CONSUMERS:
        fuel = ledger.of(Item.FUEL, consumer)
        gaps = _logger_gaps(fuel, ledger.fuel_holding(consumer).coverage, passages)
        hours = gaps.lengths_s / HOUR_S
        if not (is_filled := ledger.under_way.hours(gaps.starts_s, gaps.ends_s) > 0.99 * hours).any():
            continue
        at_sea = fuel.within(ledger.under_way) if consumer == MAIN_ENGINE else fuel
        for series in at_sea.series:
            tonnes = _amounts_as_beside(Ledger([series]), at_sea.coverage, gaps)
            kind = replace(series.kind, basis=Basis.ACROSS_GAP, is_reports=False)
            yield Series(kind, gaps.ends_s, hours, tonnes).only(is_filled & (tonnes > 0)).by_the_hour()


def _logger_gaps(amounts: Ledger, known: Coverage, passages: Coverage) -> Coverage:
    """The gaps in `known` that lie within one passage, with a logger's amounts on both sides."""
    gaps, logged = known.gaps, amounts.where(lambda kind: not kind.is_reports).coverage
    is_inside = HOUR_S * passages.hours(gaps.starts_s, gaps.ends_s) > gaps.lengths_s - 1
    kept = (
        is_inside
        & (gaps.lengths_s <= _LONGEST_GAP_S)
        & logged.holds(gaps.starts_s)
        & logged.holds(gaps.ends_s + 1)
    )
    return gaps.only(kept)


def _amounts_as_beside(amounts: Ledger, known: Coverage, gaps: Coverage) -> Array:
    """The amount in each gap at the mean rate of as long a time before and after it, up to a day."""
    beside_s = np.clip(gaps.lengths_s, HOUR_S, _BESIDE_S)
    around = gaps.starts_s - beside_s, gaps.ends_s + beside_s
    known_h = known.hours(*around)
    return np.asarray(
        amounts.sums(*around) / np.where(known_h > 0, known_h, np.nan) * gaps.lengths_s / HOUR_S
    )
