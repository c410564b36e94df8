"""Sums the ledger over any periods: voyages, days, years or the whole."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from analysis.account.coverage import Coverage
from analysis.account.gaps import unlogged_stays
from analysis.account.ledger import Ledger
from analysis.account.results import FuelUse, Totals
from analysis.account.series import Basis, Item, Series
from analysis.array_types import Array
from analysis.dates import utc
from analysis.performance.rows.logged import Mask
from analysis.readers.logs.logbook.entries import CONSUMERS, MAIN_ENGINE
from analysis.ship.carbon import co2_t_per_t
from analysis.ship.model import Ship
from analysis.units import HOUR_S, KNOT_MS

# By judgement:
_CREDIBLE_SLIP_PCT = (-50.0, 80.0)
_CLOCK_CHANGES_H = 2.0  # fewer hours than this may come from changes of the ship's clocks


class PeriodSums:
    """What all periods need is worked out once."""

    def __init__(self, ledger: Ledger, ship: Ship) -> None:
        self.ledger, self._ship = ledger, ship
        self.distance, self.fuel = ledger.of(Item.DISTANCE), ledger.of(Item.FUEL)
        self._sea_hours, revolutions = ledger.of(Item.SEA_HOURS), ledger.of(Item.REVOLUTIONS)
        self.logged = ledger.where(lambda kind: kind.basis != Basis.ACROSS_GAP).coverage
        self._sea_or_port = self._sea_hours.coverage | unlogged_stays(ledger)
        self.stopped = self._sea_or_port - ledger.under_way
        self.fuel_at_sea = self.fuel.within(ledger.under_way)
        self._fuel_in_port = self.fuel.within(self.stopped)
        # A ratio takes both of its amounts from the hours that have both.
        timed = ledger.under_way & self.distance.coverage
        turning = ledger.under_way & revolutions.coverage
        self._speed = self.distance.within(timed), self._sea_hours.within(timed)
        self._rpm = revolutions.within(turning), self._sea_hours.within(turning)
        self._advance = self.distance.within(timed & turning), revolutions.within(timed & turning)
        self._reported_slip = self._slip_by_hours()

    @cached_property
    def metered_at_standstill(self) -> Ledger:
        """What the main engine's meter counted while she was stopped and her shaft stood still."""
        revolutions = self.ledger.of(Item.REVOLUTIONS).where(lambda kind: not kind.is_reports)
        below_1_rpm = Coverage.union(
            each.only(each.values < each.hours).coverage for each in revolutions.series
        )
        metered = self.fuel.of(Item.FUEL, MAIN_ENGINE).where(lambda kind: kind.basis == Basis.LOGGER)
        return metered.within(self.stopped & below_1_rpm)

    def between(self, edges_s: Array) -> list[Totals]:
        """The totals from each time to the next."""
        period = edges_s[:-1], edges_s[1:]
        hours = np.diff(edges_s) / HOUR_S
        known_h, sea_h = self._sea_or_port.hours(*period), self._sea_hours.sums(*period)
        port_h, unknown_h = (known_h - np.nan_to_num(sea_h)).clip(0), (hours - known_h).clip(0)
        has_no_port_log = (known_h == 0) | ((port_h < _CLOCK_CHANGES_H) & (unknown_h > _CLOCK_CHANGES_H))
        columns = {
            "logged_share": _ratio(self.logged.hours(*period), hours),
            "hours_at_sea": sea_h,
            "hours_in_port": np.where(has_no_port_log, np.nan, port_h),
            "hours_unknown": unknown_h,
            "distance_nm": self.distance.sums(*period),
            "estimated_distance_nm": np.nan_to_num(_estimates(self.distance).sums(*period)),
            "mean_speed_kn": _ratio(*(each.sums(*period) for each in self._speed)),
            "mean_rpm": _ratio(*(each.sums(*period) for each in self._rpm)),
            "slip_pct": self._slip_pct(*period),
            "fuel_t": self.fuel.sums(*period),
            "estimated_fuel_t": np.nan_to_num(_estimates(self.fuel).sums(*period)),
            "fuel_in_port_t": self._fuel_in_port.sums(*period),
        }
        times = list(map(utc, edges_s.tolist()))
        fuels = list(self._fuels(*period))
        found = []
        for place, row in enumerate(zip(*(each.tolist() for each in columns.values()), strict=True)):
            figures = dict(zip(columns, map(known, row), strict=True))
            figures["logged_share"] = figures["logged_share"] or 0.0
            used = tuple(use for each in fuels if (use := each[place]))
            has_factors = figures["fuel_t"] is not None and all(use.co2_t is not None for use in used)
            co2_t = sum(use.co2_t or 0.0 for use in used) if has_factors else None
            found.append(Totals(times[place], times[place + 1], co2_t=co2_t, fuels=used, **figures))  # type: ignore[arg-type]
        return found

    def _fuels(self, from_s: Array, until_s: Array) -> Iterator[list[FuelUse | None]]:
        """For each consumer and grade, its use in each period."""
        kinds = {(each.kind.consumer or "", each.kind.grade) for each in self.fuel.series}
        for consumer, grade in sorted(kinds, key=lambda pair: (CONSUMERS.index(pair[0]), pair[1] or "")):
            own = self.fuel.of(Item.FUEL, consumer).of_grade(grade)
            factor = co2_t_per_t(self._ship, grade)
            sums = own.sums(from_s, until_s), np.nan_to_num(_estimates(own).sums(from_s, until_s))
            yield [
                FuelUse(consumer, grade, tonnes, None if factor is None else factor * tonnes, estimated)
                if abs(tonnes) > 1e-6
                else None
                for tonnes, estimated in zip(*(each.tolist() for each in sums), strict=True)
            ]

    def _slip_pct(self, from_s: Array, until_s: Array) -> Array:
        """Apparent slip over the ground: by the propeller's pitch, or else as her reports give it."""
        propeller = self._ship.propeller
        pitch_m = propeller.pitch_m or (propeller.pitch_ratio or np.nan) * (propeller.diameter_m or np.nan)
        miles, rpm_h = (each.sums(from_s, until_s) for each in self._advance)
        by_pitch = 100 * (1 - _ratio(miles, rpm_h * pitch_m / (60 * KNOT_MS)))
        reported = _ratio(*(each.sums(from_s, until_s) for each in self._reported_slip))
        return np.where(_is_credible(by_pitch), by_pitch, reported)

    def _slip_by_hours(self) -> tuple[Ledger, Ledger]:
        """Each reported slip times its hours at sea, and those hours."""
        weighted, weights = [], []
        for each in self.ledger.of(Item.SLIP).series:
            each = each.only(_is_credible(each.values))
            sea_h = np.nan_to_num(self._sea_hours.sums(each.ends_s - 0.5, each.ends_s + 0.5))
            weighted.append(Series(each.kind, each.ends_s, each.hours, each.values * sea_h))
            weights.append(Series(each.kind, each.ends_s, each.hours, sea_h))
        return Ledger(weighted), Ledger(weights)


def known(value: float) -> float | None:
    """None for NaN. Differences of running sums are rounded, so that nothing stays exactly nothing."""
    return round(float(value), 6) + 0.0 if math.isfinite(value) else None


def _estimates(amounts: Ledger) -> Ledger:
    return amounts.where(lambda kind: Basis(kind.basis).is_estimate)


def _is_credible(slip_pct: Array) -> Mask:
    return np.asarray((slip_pct > _CREDIBLE_SLIP_PCT[0]) & (slip_pct < _CREDIBLE_SLIP_PCT[1]))


def _ratio(above: Array, below: Array) -> Array:
    return np.asarray(above / np.where(below > 1e-6, below, np.nan))
