"""Turns one source into series: the amounts in its logbook, and what its channels add to them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from analysis.account.series import Basis, Item, Series, SeriesKind, joined
from analysis.array_types import Array
from analysis.channels import CHANNELS
from analysis.performance.rows.logged import Logged, first_known
from analysis.physics.power import shaft_power_kw
from analysis.readers.logs.fill import median_step_h
from analysis.readers.logs.logbook.entries import MAIN_ENGINE, OTHERS, Logbook
from analysis.readers.logs.logbook.periods import block_of, logger_hours, report_hours
from analysis.readers.logs.mapping.layout_mapping import REPORT_STEP_H
from analysis.readers.routes.legs import rhumb_between
from analysis.ship.fuel import fuel_curve
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars
from analysis.units import HOUR_S

# By judgement:
_MOVING_KN = 1.5  # slower, she is moored or drifts
_LEAST_MANOEUVRING_H = 0.25  # less is the rounding of a report's speed
_LONGEST_POSITION_STEP_H = 6.5  # over a longer time the straight line is too short


def series_of_source(logbook: Logbook | None, tables: Iterable[pl.DataFrame], ship: Ship) -> list[Series]:
    """`tables` are the source's batches of channels."""
    written = list(_from_logbook(logbook)) if logbook else []
    found: dict[SeriesKind, list[Series]] = {}
    for table in filter(len, tables):
        for series in _ChannelSums(table, logbook, written, ship).series():
            found.setdefault(series.kind, []).append(series)
    every = [*written, *map(joined, found.values())]
    return [each if each.kind.is_reports else each.by_the_hour() for each in every if len(each.values)]


def _from_logbook(logbook: Logbook) -> Iterator[Series]:
    entries = logbook.entries.filter(pl.col("item").is_in(list(Item))).with_columns(
        is_rest=pl.col("is_rest") & pl.col("consumer").eq_missing(OTHERS)
    )
    basis = Basis.REPORTS if logbook.is_reports else Basis.LOGGER
    groups = entries.group_by("item", "consumer", "grade", "is_rest", maintain_order=True)
    for (item, consumer, grade, is_rest), group in groups:
        rows = group.group_by("time").agg(pl.sum("value"), pl.max("hours").fill_null(0)).sort("time")
        kind = SeriesKind(item, basis, logbook.is_reports, consumer, grade, is_rest)
        ends_s = rows["time"].to_physical().to_numpy() / 1000
        yield Series(kind, ends_s, rows["hours"].to_numpy(), rows["value"].to_numpy())


class _ChannelSums:
    """The rates in a table of channels, times their hours."""

    def __init__(
        self, table: pl.DataFrame, logbook: Logbook | None, written: list[Series], ship: Ship
    ) -> None:
        self._logged, self._ship = Logged(table), ship
        self._time_ms = table["time"].to_physical().to_numpy()
        self._time_h = self._time_ms / (1000 * HOUR_S)
        self._step_h = median_step_h(self._time_h, np.inf)
        self._steaming_h = self._logged.values("period_h").astype(float)
        is_daily = self._logged.get("period_h") is not None or REPORT_STEP_H <= self._step_h < np.inf
        self._is_reports = logbook.is_reports if logbook else is_daily
        self._basis = Basis.REPORTS if self._is_reports else Basis.LOGGER
        self._distance = next((each for each in written if each.kind.item == Item.DISTANCE), None)
        self._has_main_fuel = any(each.kind.consumer == MAIN_ENGINE for each in written)

    def series(self) -> Iterator[Series]:
        get = self._logged.get
        by_positions = list(self._positions())
        yield from by_positions
        if (sog_kn := get("sog_kn")) is not None:
            yield self._summed(Item.DISTANCE, Basis.SPEED if self._distance else self._basis, sog_kn)
        if (stw_kn := get("stw_kn")) is not None:
            yield self._summed(Item.DISTANCE, Basis.SPEED_LOG, stw_kn.clip(0))
        yield self._sea_hours(first_known(sog_kn, stw_kn, self._logged.blank()))
        if (rpm := get("rpm")) is not None:
            yield self._summed(Item.REVOLUTIONS, self._basis, np.abs(rpm))
        if (fuel_kg_h := get("fuel_kg_h")) is not None and not self._has_main_fuel:
            yield self._summed(Item.FUEL, self._basis, fuel_kg_h / 1000)
        if (power_kw := self._brake_power_kw()) is not None:
            curve = fuel_curve(Particulars(self._ship))
            yield self._summed(Item.FUEL, Basis.POWER, curve.fuel_kg_h(np.abs(power_kw)) / 1000)

    def _brake_power_kw(self) -> Array | None:
        get = self._logged.get
        torque_knm, rpm = get("torque_knm"), get("rpm")
        by_torque = None if torque_knm is None or rpm is None else np.asarray(shaft_power_kw(torque_knm, rpm))
        # As in the review, shaft power stands for brake power: a direct drive loses almost nothing.
        return first_known(get("brake_power_kw"), get("shaft_power_kw"), by_torque)

    def _summed(self, item: Item, basis: Basis, per_hour: Array) -> Series:
        kind = SeriesKind(item, basis, self._is_reports, MAIN_ENGINE if item == Item.FUEL else None)
        is_known = np.isfinite(per_hour)
        if self._is_reports:
            hours = report_hours(self._time_h, self._steaming_h, self._step_h)
            amounts = per_hour * np.where(np.isfinite(self._steaming_h), self._steaming_h, hours)
            return Series(kind, self._time_ms / 1000, hours, amounts).only(is_known)
        hours = logger_hours(self._time_h, is_known, self._step_h)[is_known]
        time_ms = self._time_ms[is_known]
        firsts = np.flatnonzero(np.diff(block_of(time_ms), prepend=-1))
        lasts = np.append(firsts, len(time_ms))[1:] - 1
        sums = (np.add.reduceat(each, firsts) for each in (hours, hours * per_hour[is_known]))
        return Series(kind, time_ms[lasts] / 1000, *sums)

    def _sea_hours(self, speed_kn: Array | None) -> Series:
        assert speed_kn is not None
        is_moving = np.where(np.isfinite(speed_kn), speed_kn >= _MOVING_KN, np.nan)
        if not self._is_reports:
            return self._summed(Item.SEA_HOURS, self._basis, is_moving)
        # A report with hours and no speed was steaming; one that has neither tells nothing.
        is_moving = np.where(np.isnan(is_moving) & (self._steaming_h >= 0), 1.0, is_moving)
        found = self._summed(Item.SEA_HOURS, self._basis, is_moving)
        if (distance := self._distance) is None:
            return found
        # The day's miles may include manoeuvring, which its hours at full speed do not.
        miles = distance.sums(found.ends_s - 0.5, found.ends_s + 0.5)
        run_h = miles / np.where(speed_kn >= _MOVING_KN, speed_kn, np.nan)[np.isfinite(is_moving)]
        by_miles_h = np.where(np.isfinite(self._steaming_h[np.isfinite(is_moving)]), found.values, 0)
        is_better = (run_h > by_miles_h + _LEAST_MANOEUVRING_H) & (run_h < found.hours + _LEAST_MANOEUVRING_H)
        sea_h = np.where(is_better, np.minimum(run_h, found.hours), found.values)
        return replace(found, values=np.where(miles == 0, 0, sea_h))

    def _positions(self) -> Iterator[Series]:
        """A position for each report or ten minutes, and a logger's miles from one to the next."""
        lat, lon = self._logged.values("lat"), self._logged.values("lon")
        rows = np.flatnonzero(np.isfinite(lat + lon))
        rows = rows[np.flatnonzero(np.diff(block_of(self._time_ms[rows]), append=-1))]
        ends_s, lat, lon = self._time_ms[rows] / 1000, lat[rows].astype(float), lon[rows].astype(float)
        for item, values in ((Item.LAT, lat), (Item.LON, lon)):
            yield Series(SeriesKind(item, self._basis, self._is_reports), ends_s, 0 * ends_s, values)
        if not self._is_reports and len(rows) > 1:
            hours, miles = np.diff(ends_s) / HOUR_S, rhumb_between(lat[:-1], lon[:-1], lat[1:], lon[1:])[1]
            is_real = (hours <= _LONGEST_POSITION_STEP_H) & (miles <= CHANNELS["sog_kn"].high * hours)
            kind = SeriesKind(Item.DISTANCE, Basis.POSITIONS, False)
            yield Series(kind, ends_s[1:], hours, miles).only(is_real)
