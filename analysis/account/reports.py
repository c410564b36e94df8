"""The series of a table of reports. Each report's miles are checked against its speed and rpm."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from analysis.account.rates import MOVING_KN, position_series, rates_of
from analysis.account.series import Basis, Item, Series, SeriesKind
from analysis.array_types import Array
from analysis.channels import SEA_SPEED_KN
from analysis.findings import Finding
from analysis.formatting import moment
from analysis.missing_values import first_known
from analysis.performance.rows.logged import Logged, Mask
from analysis.readers.logs.fill import SourceTable, median_step_h
from analysis.readers.logs.logbook.periods import LONGEST_REPORT_H, report_hours
from analysis.ship.model import Ship

# All by judgement.
_LEAST_MANOEUVRING_H = 0.25  # less is the rounding of a report's speed
_MOST_OVER_TOP_SPEED, _LEAST_RUN_SHARE = 1.25, 0.5
_LEAST_STEAMING_RPM_SHARE, _LEAST_STEAMING_H = 0.7, 3.0  # of her usual rpm; she cannot stand still at that


class ReportSums:
    """`written` are the series of the table's logbook."""

    def __init__(self, table: pl.DataFrame, written: list[Series], ship: Ship) -> None:
        self._logged, self._written, self._ship = Logged(table), written, ship
        time_h = SourceTable(table).hours
        self._ends_s = table["time"].to_physical().to_numpy() / 1000
        self._steaming_h = self._logged.values("period_h").astype(float)
        self._since_h = np.diff(time_h, prepend=-np.inf)
        self._hours = report_hours(time_h, self._steaming_h, median_step_h(time_h, np.inf))
        self._miles = np.full(table.height, np.nan)
        for each in written:
            if each.kind.item == Item.DISTANCE:
                self._miles = self._by_row(each.ends_s, each.values)
                self._hours = np.fmax(self._hours, self._by_row(each.ends_s, each.hours))
        self._speed_kn = first_known(self._logged.values("sog_kn"), self._logged.values("stw_kn"))
        self._left_blank, self._mistyped = self._zeros_that_mean_unknown(), self._miles_unlike_her_speed()
        self._miles[self._left_blank | self._mistyped] = np.nan
        self._speed_kn[self._left_blank] = np.nan

    @property
    def findings(self) -> list[Finding]:
        cases = (
            (self._left_blank, "no miles although her shaft turned, counted as gaps"),
            (self._mistyped, "miles far from their speed times their hours, which is counted instead"),
        )
        return [
            Finding(
                "bad_miles", f"Reports with {what}: {rows.sum()}, first at {moment(self._ends_s[rows][0])}."
            )
            for rows, what in cases
            if rows.any()
        ]

    def series(self) -> Iterator[Series]:
        wrong_s = self._ends_s[self._left_blank | self._mistyped]
        for each in self._written:
            yield each.only(~np.isin(each.ends_s, wrong_s)) if each.kind.item == Item.DISTANCE else each
        sea_h = self._sea_hours()
        hours = np.fmax(self._hours, np.minimum(sea_h, self._since_h))
        has_miles = np.isfinite(self._miles) | np.isfinite(self._speed_kn)
        for basis, rows in ((Basis.REPORTS, has_miles), (Basis.HOURS_ALONE, ~has_miles)):
            found = Series(SeriesKind(Item.SEA_HOURS, basis, True), self._ends_s, hours, sea_h)
            yield found.only(rows & np.isfinite(sea_h))
        running_h = first_known(self._steaming_h, self._hours)
        for kind, per_hour in rates_of(self._logged, self._written, self._ship, Basis.REPORTS):
            amounts = per_hour * (sea_h if kind.item == Item.REVOLUTIONS else running_h)
            if kind.item == Item.DISTANCE:
                amounts[self._left_blank & (amounts == 0)] = np.nan
            yield Series(kind, self._ends_s, self._hours, amounts).only(np.isfinite(amounts))
        yield from position_series(self._logged, Basis.REPORTS)

    def _sea_hours(self) -> Array:
        """The steaming hours, or the time that her miles take at her speed if that is longer.

        So manoeuvring counts where a report gives only the hours at full speed, or none.
        """
        steaming_h, speed_kn = self._steaming_h, self._speed_kn
        run_h = self._miles / np.where(speed_kn >= MOVING_KN, speed_kn, np.nan)
        most_h = np.fmax(self._hours, np.minimum(self._since_h, LONGEST_REPORT_H))
        is_longer = (run_h > np.nan_to_num(steaming_h) + _LEAST_MANOEUVRING_H) & (
            run_h < most_h + _LEAST_MANOEUVRING_H
        )
        all_the_time_h = np.where(np.isfinite(speed_kn) | (self._miles > 0), self._hours, np.nan)
        stated_h = first_known(steaming_h, all_the_time_h)
        is_stopped = (self._miles == 0) | (speed_kn < MOVING_KN)
        return np.where(is_stopped, 0, np.where(is_longer, np.minimum(run_h, most_h), stated_h))

    def _zeros_that_mean_unknown(self) -> Mask:
        rpm = self._logged.values("rpm")
        if not len(usual := rpm[(self._speed_kn >= MOVING_KN) & (rpm > 0)]):
            return np.zeros(len(rpm), bool)
        is_steaming = (rpm > _LEAST_STEAMING_RPM_SHARE * np.median(usual)) & (
            self._steaming_h >= _LEAST_STEAMING_H
        )
        return np.asarray(is_steaming & (self._speed_kn == 0) & ~(self._miles > 0))

    def _miles_unlike_her_speed(self) -> Mask:
        """As where a day's cell holds the miles of the voyage so far, or lacks a digit."""
        speed_kn = self._speed_kn
        if not len(moving_kn := speed_kn[speed_kn >= MOVING_KN]):
            return np.zeros(len(speed_kn), bool)
        top_kn = np.maximum(np.quantile(moving_kn, 0.95), speed_kn)
        most_h = np.maximum(np.where(np.isnan(self._steaming_h), self._since_h, self._hours), 25)
        is_short = (self._miles < _LEAST_RUN_SHARE * speed_kn * self._steaming_h) & (speed_kn >= SEA_SPEED_KN)
        is_short &= self._steaming_h >= _LEAST_STEAMING_H
        return np.asarray(is_short | (self._miles > _MOST_OVER_TOP_SPEED * top_kn * most_h))

    def _by_row(self, times_s: Array, values: Array) -> Array:
        place = times_s.searchsorted(self._ends_s)
        return np.where(
            np.append(times_s, np.nan)[place] == self._ends_s, np.append(values, np.nan)[place], np.nan
        )
