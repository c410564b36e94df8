"""Turns one source into series: the amounts in its logbook, and what its channels add to them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from analysis.account.logged_miles import checked_miles
from analysis.account.rates import MOVING_KN, position_series, rates_of
from analysis.account.reports import ReportSums
from analysis.account.series import Basis, Item, Series, SeriesKind, joined
from analysis.array_types import Array
from analysis.channels import CHANNELS
from analysis.findings import Finding
from analysis.missing_values import first_known
from analysis.performance.rows.logged import Logged
from analysis.readers.logs.fill import SourceTable
from analysis.readers.logs.logbook.entries import OTHERS, Logbook
from analysis.readers.logs.logbook.periods import block_of, logger_hours
from analysis.readers.logs.mapping.layout_mapping import REPORT_STEP_H
from analysis.readers.logs.stack import stack
from analysis.readers.routes.legs import rhumb_between
from analysis.ship.model import Ship
from analysis.units import HOUR_S

_LONGEST_POSITION_STEP_H = 6.5  # over a longer time the straight line is too short; by judgement


def series_of_source(
    logbook: Logbook | None, tables: Iterable[pl.DataFrame], ship: Ship
) -> tuple[list[Series], list[Finding]]:
    """`tables` are the source's batches of channels."""
    written = list(_from_logbook(logbook)) if logbook else []
    reports: list[pl.DataFrame] = []
    logged: dict[SeriesKind, list[Series]] = {}
    for table in filter(len, tables):
        source = SourceTable(table)
        if logbook.is_reports if logbook else source.is_reports or REPORT_STEP_H <= source.step_h < np.inf:
            reports.append(table)
        else:
            for series in _logger_series(source, written, ship):
                logged.setdefault(series.kind, []).append(series)
    found = [*written, *map(joined, logged.values())]
    found, findings = checked_miles(found) if logged else (found, [])
    if reports:
        sums = ReportSums(stack(reports), found, ship)
        found, findings = list(sums.series()), [*findings, *sums.findings]
    return [
        each if each.kind.is_reports else each.by_the_hour() for each in found if len(each.values)
    ], findings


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


def _logger_series(source: SourceTable, written: list[Series], ship: Ship) -> Iterator[Series]:
    """Each rate times its hours, summed by ten minutes."""
    logged, time_ms = Logged(source.table), source.table["time"].to_physical().to_numpy()

    def summed(kind: SeriesKind, per_hour: Array) -> Series:
        is_known = np.isfinite(per_hour)
        hours, known_ms = logger_hours(source.hours, is_known, source.step_h)[is_known], time_ms[is_known]
        firsts = np.flatnonzero(np.diff(block_of(known_ms), prepend=-1))
        lasts = np.append(firsts, len(known_ms))[1:] - 1
        sums = (np.add.reduceat(each, firsts) for each in (hours, hours * per_hour[is_known]))
        return Series(kind, known_ms[lasts] / 1000, *sums)

    yield from (summed(*rate) for rate in rates_of(logged, written, ship, Basis.LOGGER))
    speed_kn = first_known(logged.values("sog_kn"), logged.values("stw_kn"))
    is_moving = np.where(np.isnan(speed_kn), np.nan, speed_kn >= MOVING_KN)
    yield summed(SeriesKind(Item.SEA_HOURS, Basis.LOGGER, False), is_moving)
    yield from (positions := position_series(logged, Basis.LOGGER))
    yield (miles := _miles_between(*positions))
    sea_h = miles.hours * (miles.values >= MOVING_KN * miles.hours)
    yield Series(replace(miles.kind, item=Item.SEA_HOURS), miles.ends_s, miles.hours, sea_h)


def _miles_between(lat: Series, lon: Series) -> Series:
    hours = np.diff(lat.ends_s) / HOUR_S
    miles = rhumb_between(lat.values[:-1], lon.values[:-1], lat.values[1:], lon.values[1:])[1]
    is_real = (hours <= _LONGEST_POSITION_STEP_H) & (miles <= CHANNELS["sog_kn"].high * hours)
    return Series(SeriesKind(Item.DISTANCE, Basis.POSITIONS, False), lat.ends_s[1:], hours, miles).only(
        is_real
    )
