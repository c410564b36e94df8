"""Cuts a voyage into periods, and finds those that make up its sea passage."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analysis.account.charter.results import PeriodKind
from analysis.account.coverage import Coverage
from analysis.account.days import period_edges_s
from analysis.account.ledger import Ledger
from analysis.account.results import VoyageAccount
from analysis.account.series import Basis, Item
from analysis.array_types import Array
from analysis.channels import UNDER_WAY_KN
from analysis.performance.rows.logged import Mask, runs_of
from analysis.readers.logs.logbook.entries import AUXILIARIES, MAIN_ENGINE
from analysis.ship.charter_terms import ExcludedPeriod
from analysis.units import HOUR_S

# All by judgement.
_WHOLE_SHARE = 0.95  # of a period, for an amount to be known in it
# Next to a stop she is manoeuvring while below both of these shares of her usual speed and fuel rate.
# Weather slows her too, but then her fuel rate stays up. With no fuel logged, the second is for the speed.
_SLOW_SHARE, _EASED_SHARE = 0.85, 0.7
_LONGEST_MANOEUVRING_H = 12.0


@dataclass(frozen=True)
class Passage:
    """A value for each report, or each hour of a logger. NaN is unknown.

    `outside` is a period's PeriodKind if it is no part of the sea passage, and else empty.
    """

    starts_s: Array
    ends_s: Array
    is_report: Mask
    hours: Array  # under way
    distance_nm: Array
    is_measured: Mask  # over the ground
    main_fuel_t: Array
    auxiliary_fuel_t: Array
    all_fuel_t: Array
    is_fuel_estimated: Mask
    outside: NDArray[np.object_]
    notes: Sequence[str | None]

    @property
    def has_only_total(self) -> bool:
        """Whether the log gives the ship's fuel, and not the main engine's by itself."""
        return bool(np.isnan(self.main_fuel_t).all() and np.isfinite(self.all_fuel_t).any())

    @property
    def at_sea(self) -> Mask:
        return np.asarray(self.outside == "")


def passage_of(ledger: Ledger, voyage: VoyageAccount, excluded: Sequence[ExcludedPeriod]) -> Passage:
    # The miles and the main engine set the periods. Other fuel may come in reports of their own.
    is_hotel = [each.kind.item == Item.FUEL and each.kind.consumer != MAIN_ENGINE for each in ledger.series]
    propulsion = Ledger([each for each, hotel in zip(ledger.series, is_hotel, strict=True) if not hotel])
    edges_s = period_edges_s(propulsion, *voyage.period_s, HOUR_S)
    ledger = Ledger(
        [each.by_the_hour() if hotel else each for each, hotel in zip(ledger.series, is_hotel, strict=True)]
    )
    edges_s = edges_s[: max(int(edges_s.searchsorted(voyage.end.timestamp())), 1) + 1]
    period = starts_s, ends_s = edges_s[:-1], edges_s[1:]
    distance, sea_hours, fuel = ledger.of(Item.DISTANCE), ledger.of(Item.SEA_HOURS), ledger.of(Item.FUEL)
    logged_h = sea_hours.coverage.hours(*period)

    def whole(amounts: Ledger, known: Coverage | None = None) -> Array:
        """The sums, where they cover the same time as the hours do."""
        known_h = ((known or amounts.coverage) & sea_hours.coverage).hours(*period)
        return np.where(known_h >= _WHOLE_SHARE * logged_h, amounts.sums(*period), np.nan)

    hours, miles = sea_hours.sums(*period), distance.sums(*period)
    main_t = whole(fuel.of(Item.FUEL, MAIN_ENGINE))
    generators = fuel.fuel_holding(AUXILIARIES)
    all_t = whole(fuel, generators.coverage & ledger.main_fuel_coverage)
    is_report = distance.where(lambda kind: kind.is_reports).coverage.holds(ends_s)
    outside = np.full(len(ends_s), "", object)
    with np.errstate(divide="ignore", invalid="ignore"):
        speed_kn = miles / hours
        is_stopped = (hours == 0) | ((speed_kn < UNDER_WAY_KN) & ~_is_working(main_t / hours, speed_kn))
        outside[_manoeuvring(speed_kn, main_t / hours, hours, is_stopped)] = PeriodKind.MANOEUVRING
    outside[is_stopped] = PeriodKind.STOPPED
    notes: list[str | None] = [None] * len(ends_s)
    for each in excluded:  # a period that an exclusion touches cannot be divided
        for place in np.flatnonzero((ends_s > each.start.timestamp()) & (starts_s < each.end.timestamp())):
            outside[place], notes[place] = PeriodKind.EXCLUDED, each.reason or None
    return Passage(
        starts_s=starts_s,
        ends_s=ends_s,
        is_report=is_report,
        hours=np.nan_to_num(hours),
        distance_nm=miles,
        is_measured=whole(distance.where(lambda kind: kind.basis <= Basis.POSITIONS)) * hours > 0,
        main_fuel_t=main_t,
        auxiliary_fuel_t=whole(fuel.where(lambda kind: kind.consumer != MAIN_ENGINE), generators.coverage),
        all_fuel_t=np.where(np.isnan(generators.sums(*period)), np.nan, all_t),
        is_fuel_estimated=fuel.where(lambda kind: Basis(kind.basis).is_estimate).sums(*period) > 0.5 * main_t,
        outside=outside,
        notes=notes,
    )


def _usual(values: Array, speed_kn: Array) -> float:
    known = values[(speed_kn >= UNDER_WAY_KN) & np.isfinite(values)]
    return float(np.median(known)) if len(known) else np.nan


def _is_working(fuel_t_h: Array, speed_kn: Array) -> Mask:
    """Hove to in a storm, she makes little way with her engine at work. That is part of the passage."""
    return np.asarray(fuel_t_h > (1 - _EASED_SHARE) * _usual(fuel_t_h, speed_kn))


def _manoeuvring(speed_kn: Array, fuel_t_h: Array, hours: Array, is_stopped: Mask) -> Mask:
    """The slow periods at each end of each run."""
    speed_share, fuel_share = speed_kn / _usual(speed_kn, speed_kn), fuel_t_h / _usual(fuel_t_h, speed_kn)
    is_slow = (speed_share < _SLOW_SHARE) & (
        np.where(np.isfinite(fuel_share), fuel_share, speed_share) < _EASED_SHARE
    )
    found = np.zeros(len(hours), bool)
    for first, stop in runs_of(~is_stopped):
        for rows in (np.arange(first, stop), np.arange(first, stop)[::-1]):
            is_near = np.nancumsum(hours[rows]) <= _LONGEST_MANOEUVRING_H
            found[rows] |= np.logical_and.accumulate(is_slow[rows] & is_near)
    return found
