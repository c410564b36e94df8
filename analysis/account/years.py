"""Each calendar year's totals and CII."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from analysis.account.cargo import TransportWork
from analysis.account.cii import LETTERS, REDUCTION_PCT, CiiScale, cii_scale, rating
from analysis.account.ledger import Ledger
from analysis.account.meters import meter_findings
from analysis.account.results import RECENT, CiiCase, CiiMargin, Totals, YearAccount
from analysis.account.series import Item
from analysis.account.stocks import STOCK_TOLERANCE_SHARE, stock_checks
from analysis.account.totals import PeriodSums
from analysis.findings import Finding
from analysis.performance.hull.results import CleaningVerdict
from analysis.performance.periods import USUAL_EXPONENT
from analysis.performance.results import ShipReview
from analysis.readers.logs.logbook.entries import AUXILIARIES, BOILERS, MAIN_ENGINE
from analysis.ship.model import Ship
from analysis.units import HOUR_S

# By judgement:
_COMPLETE_SHARE = 0.97  # of the calendar year
_LEAST_MATCHED_SHARE = 0.9  # of the miles that have fuel, and of the fuel that has miles, for a letter
_LEAST_PORT_H = 24.0  # to give her usual fuel in port
_LEAST_CHANGE = 0.005  # a smaller one is not worth a word
_LEAST_SPEED_KN = 6.0  # to sail a knot slower


def year_accounts(
    sums: PeriodSums, whole: Totals, ship: Ship, review: ShipReview, work: TransportWork
) -> Iterator[YearAccount]:
    """A report counts in the year of its own time."""
    first, last = whole.counted_from, whole.counted_until
    new_years = [datetime(year, 1, 1, tzinfo=UTC) for year in range(first.year + 1, last.year + 1)]
    edges_s = np.unique([each.timestamp() for each in (first, *new_years, last)])
    years = [
        each for each in sums.between(edges_s) if each.distance_nm is not None or each.fuel_t is not None
    ]
    scale, times = cii_scale(ship), _FuelTimes(sums)
    for totals in years:
        year = _Year(sums, times, totals)
        account = YearAccount(
            **vars(totals),
            year=totals.counted_from.year,
            complete=year.lacking is None and year.share_of_calendar >= _COMPLETE_SHARE,
            share_of_year=year.logged_share,
            eeoi=work.eeoi(totals),
            attained_cii=None,
            required_cii=None,
        )
        if isinstance(scale, Finding):
            yield replace(account, no_rating=scale)
        else:
            yield _rated(account, year, scale, review, last - totals.counted_until < RECENT)


class _FuelTimes:
    """The ledger's amounts, by whether the rest is known at the same time."""

    def __init__(self, sums: PeriodSums) -> None:
        self.main = sums.fuel.of(Item.FUEL, MAIN_ENGINE)
        self.hotel = sums.fuel.where(lambda kind: kind.consumer != MAIN_ENGINE)
        self.generators = self.hotel.fuel_holding(AUXILIARIES)
        self.has_total = any(each.kind.is_total_rest for each in self.hotel.series)
        self.port_times = sums.stopped & self.generators.coverage
        self.hotel_in_port = self.hotel.within(self.port_times)
        self.miles_with_main = sums.distance.within(sums.ledger.main_fuel_coverage)
        self.miles_with_generators = sums.distance.within(self.generators.coverage)
        self.main_with_miles = self.main.within(sums.distance.coverage | sums.stopped)
        self.all_known = (
            sums.distance.coverage & sums.ledger.main_fuel_coverage | sums.stopped
        ) & self.generators.coverage


class _Year:
    """How whole one year's figures are, and its fuel with one thing changed."""

    def __init__(self, sums: PeriodSums, times: _FuelTimes, totals: Totals) -> None:
        self._sums, self._times, self._totals = sums, times, totals
        self._period = totals.period_s
        year = totals.counted_from.year
        calendar_h = (datetime(year + 1, 1, 1) - datetime(year, 1, 1)).total_seconds() / HOUR_S
        self.share_of_calendar = float(times.all_known.hours(*self._period)) / calendar_h
        self.logged_share = float(sums.logged.hours(*self._period)) / calendar_h
        self.lacking = self._lacking()
        (checks,) = stock_checks(sums.ledger, np.array(self._period))
        lost_t = sum(each.difference_t for each in checks)
        self._unlogged_t = lost_t if lost_t > STOCK_TOLERANCE_SHARE * (totals.fuel_t or 0) else 0.0

    def _sum(self, amounts: Ledger) -> float:
        return float(np.nan_to_num(amounts.sums(*self._period)))

    def _lacking(self) -> Finding | None:
        """Why the year's figures can give no letter."""
        totals, times = self._totals, self._times
        if not totals.distance_nm:
            return Finding("no_distance", "The logs show no miles.")
        if not totals.fuel_t:
            return Finding("no_fuel", "The logs give neither fuel nor power.")
        if totals.co2_t is None:
            unknown = " and ".join(
                dict.fromkeys(each.grade or "her fuel" for each in totals.fuels if each.co2_t is None)
            )
            return Finding("co2_unknown", f"The CO2 of {unknown} is unknown.")
        if fault := next(meter_findings(self._sums, totals), None):
            return fault
        if not self._sum(times.generators):
            what = (
                "The generators' fuel is not logged"
                if self._sum(times.hotel)
                else "Only the main engine's fuel is known"
            )
            return Finding("main_engine_only", f"{what}, so the figure is too low.")
        for what, miles in (
            ("main engine's", times.miles_with_main),
            ("generators'", times.miles_with_generators),
        ):
            if (share := self._sum(miles) / totals.distance_nm) < _LEAST_MATCHED_SHARE:
                return Finding(
                    "fuel_missing",
                    f"The {what} fuel is known for only {share:.0%} of the miles, so the figure is too low.",
                )
        if self._sum(times.main_with_miles) < _LEAST_MATCHED_SHARE * self._sum(times.main):
            return Finding(
                "miles_missing", "Miles are missing where fuel was burnt, so the figure is too high."
            )
        return None

    def findings(self) -> Iterator[Finding]:
        totals = self._totals
        if totals.fuel_of(BOILERS) is None and not self._times.has_total:
            yield Finding(
                "no_boiler", "No boiler fuel is logged. If she burns any, the CII is higher.", "note"
            )
        if self._unlogged_t:
            yield Finding(
                "stock", f"The fuel on board fell by {self._unlogged_t:,.0f} t more than is logged as burnt."
            )
        if totals.fuel_t and (share := totals.estimated_fuel_t / totals.fuel_t) > 0.05:
            yield Finding("estimate", f"{share:.0%} of the fuel is estimated.")

    def fuel_in_gaps_t(self) -> float:
        """Her usual fuel for the hours and the miles that have none, and what the tanks lost."""
        times, period = self._times, self._period
        hours = (period[1] - period[0]) / HOUR_S
        logged_h, port_h = (
            float(times.generators.coverage.hours(*period)),
            float(times.port_times.hours(*period)),
        )
        rate_t_h = (
            self._sum(times.hotel_in_port) / port_h
            if port_h >= _LEAST_PORT_H
            else self._sum(times.hotel) / logged_h
        )
        main_t = self._sum(times.main) * (
            (self._totals.distance_nm or 0) / self._sum(times.miles_with_main) - 1
        )
        return rate_t_h * (hours - logged_h) + main_t + self._unlogged_t

    def main_at_sea_t(self) -> float:
        return self._sum(self._sums.fuel_at_sea.of(Item.FUEL, MAIN_ENGINE))

    def fuel_at_a_knot_less_t(self, exponent: float) -> float | None:
        """The change in fuel over the same miles. The extra time at sea adds to the generators' fuel."""
        speed_kn, main_t = self._totals.mean_speed_kn, self.main_at_sea_t()
        if not (main_t and speed_kn and speed_kn >= _LEAST_SPEED_KN):
            return None
        ratio, hotel_t = 1 - 1 / speed_kn, self._sum(self._sums.fuel_at_sea) - main_t
        return float(main_t * (ratio ** (exponent - 1) - 1) + hotel_t * (1 / ratio - 1))


def _rated(
    account: YearAccount, year: _Year, scale: CiiScale, review: ShipReview, is_recent: bool
) -> YearAccount:
    co2_t, miles, fuel_t = account.co2_t, account.distance_nm, account.fuel_t
    attained = scale.attained(co2_t, miles) if co2_t and miles else None
    account = replace(account, attained_cii=attained, no_rating=year.lacking)
    if (reduction_pct := REDUCTION_PCT.get(account.year)) is None:
        message = f"IMO has set the required CII only for {min(REDUCTION_PCT)} to {max(REDUCTION_PCT)}."
        return replace(account, no_rating=year.lacking or Finding("no_scale", message, "note"))
    bounds = scale.boundaries(reduction_pct)
    account = replace(account, required_cii=scale.required(reduction_pct), boundaries=bounds)
    if year.lacking or not (attained and co2_t and fuel_t):
        return account

    def case(change_t: float | None) -> CiiCase | None:
        """The extra fuel is taken to give as much CO2 as the year's mean."""
        if change_t is None or abs(change := change_t / fuel_t) < _LEAST_CHANGE:
            return None
        return CiiCase(attained * (1 + change), rating(attained * (1 + change), bounds), 100 * change)

    def margin(boundary: int, letter: int) -> CiiMargin | None:
        if not 0 <= boundary < len(bounds):
            return None
        change = bounds[boundary] / attained - 1
        return CiiMargin(LETTERS[letter], bounds[boundary], 100 * change, change * co2_t)

    place = LETTERS.index(letter := rating(attained, bounds))
    exponent = _speed_exponent(review, account.year)
    return replace(
        account,
        rating=letter,
        to_better=margin(place - 1, place - 1),
        to_worse=margin(place, place + 1),
        with_gaps=case(year.fuel_in_gaps_t()),
        knot_less=case(year.fuel_at_a_knot_less_t(exponent)),
        cleaned=case(-year.main_at_sea_t() * _saved_by_cleaning(review, exponent)) if is_recent else None,
        findings=tuple(year.findings()),
    )


def _speed_exponent(review: ShipReview, year: int) -> float:
    own: Sequence[float] = [
        each.speed_exponent for each in review.voyages if each.speed_exponent and each.end.year == year
    ]
    return float(np.median(own)) if own else USUAL_EXPONENT


def _saved_by_cleaning(review: ShipReview, exponent: float) -> float:
    """The share of the main engine's fuel that a cleaning would save now; 0 if her hull is unknown."""
    if (hull := review.hull) is None or hull.cleaning.verdict == CleaningVerdict.UNKNOWN:
        return 0.0
    return float(1 - (1 + hull.cleaning.gain_pct / (100 + hull.fouling.value_pct)) ** -exponent)
