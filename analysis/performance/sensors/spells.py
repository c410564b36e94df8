"""Cuts a history into spells of a few days, and says how the sensors compare in each.

Comparisons are natural logarithms of ratios, so 0.03 is 3 %. NaN means that it cannot be told.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.performance.hourly_means import Columns, HourlyMeans
from analysis.performance.rows.logged import Mask
from analysis.performance.sensors.hull_levels import SPEED_PER_POWER, hull_levels
from analysis.performance.sensors.instruments import FUEL_METER, GPS_SPEED, SHAFT_METER, SPEED_LOG, Instrument
from analysis.performance.sensors.readings import joined
from analysis.units import HOUR_S

# Logged, and reported at noon. Less than the least is mostly manoeuvres, tides and slips of the pen.
_LEAST_HOURS = {False: 24, True: 60}
_SHORTEST_SPELL_H = {False: 48, True: 120}
_MOST_SPELLS_A_VOYAGE = 4
_MOST_SPELLS = 240  # the search grows with the square of this; a longer history has one spell a voyage
_STEAMING_SHARE = 0.75  # of the voyage's usual rpm
_LEAST_SWEEP = 0.004
_FASTER_THAN_CLEAN = 0.01
_STRONGEST_CURRENT = 0.3  # of her speed, from the voyage's usual one
_READINGS = (
    "weight_h", "stw_kn", "sog_kn", "rpm", "meter_kw", "fuel_kw", "draught_m", "heading_cos", "heading_sin"
)  # fmt: skip


@dataclass(frozen=True)
class Spells:
    """`table` has a row for each spell, in order. Every voyage has at least one.

    `speed` and `power` are the instruments that the propeller and the hull are judged by.
    """

    voyage_means: Sequence[HourlyMeans]
    table: pl.DataFrame
    speed: Instrument
    power: Instrument
    leverage: float

    def __len__(self) -> int:
        return self.table.height

    def __getitem__(self, column: str) -> Array:
        return self.table[column].cast(pl.Float64).to_numpy()

    @property
    def voyage(self) -> NDArray[np.intp]:
        return self.table["voyage"].to_numpy()

    def by_voyage(self, values: Array) -> Array:
        return np.asarray(np.bincount(self.voyage, values) / np.bincount(self.voyage))

    @property
    def is_daily(self) -> bool:
        return self.voyage_means[0].facts.is_daily

    @property
    def has_both_powers(self) -> bool:
        return self.table["meter_over_fuel"].count() > 0

    @property
    def has_curve(self) -> Mask:
        return np.asarray(np.array([each.facts.curve is not None for each in self.voyage_means])[self.voyage])

    def faster_than_clean(self, chosen: Mask) -> bool:
        faster = self["hull"] - 2 * self["hull_error"] > _FASTER_THAN_CLEAN
        return bool((faster & chosen & self.has_curve).sum() >= 2)


def is_passage(hourly: HourlyMeans) -> bool:
    """Whether she was at speed long enough for the sensors to be compared."""
    return bool(joined([hourly.readings], "weight_h").sum() >= _LEAST_HOURS[hourly.facts.is_daily])


def spells_of(voyage_means: Sequence[HourlyMeans]) -> Spells:
    """Of passages that were logged alike. Without a speed log GPS stands in, and without a meter the fuel."""
    has_log, has_meter = (any(map(each.is_logged, voyage_means)) for each in (SPEED_LOG, SHAFT_METER))
    speed, power = SPEED_LOG if has_log else GPS_SPEED, SHAFT_METER if has_meter else FUEL_METER
    is_daily = voyage_means[0].facts.is_daily
    start_s, end_s = np.array([_at_sea_s(each) for each in voyage_means]).T
    length_s = end_s - start_s + 1
    most = np.clip(_MOST_SPELLS // len(voyage_means), 1, _MOST_SPELLS_A_VOYAGE)
    counts = np.clip(length_s // (_SHORTEST_SPELL_H[is_daily] * HOUR_S), 1, most).astype(np.intp)
    voyage = np.repeat(np.arange(len(voyage_means)), counts)
    spell_s = (length_s / counts)[voyage]
    from_s = start_s[voyage] + spell_s * (np.arange(len(voyage)) - (np.cumsum(counts) - counts)[voyage])

    def places(parts: Sequence[Columns]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The voyage and the spell of each hour."""
        owner = np.repeat(np.arange(len(parts)), [len(part["time_s"]) for part in parts])
        share = (np.concatenate([part["time_s"] for part in parts]) - start_s[owner]) / length_s[owner]
        return owner, np.searchsorted(voyage, owner) + (share * counts[owner]).astype(np.intp)

    readings = [each.readings for each in voyage_means]
    hours = dict(zip(("voyage", "spell"), places(readings), strict=True)) | {
        name: joined(readings, name) for name in _READINGS
    }
    compared = _compared(pl.DataFrame(hours, nan_to_null=True), speed, power)
    leverage = _leverage(compared)
    hull = hull_levels(voyage_means, places([each.hours for each in voyage_means])[1])
    table = (
        pl.DataFrame({"spell": np.arange(len(voyage)), "voyage": voyage, "time_s": from_s + spell_s / 2})
        .join(_sensors(compared, leverage, _LEAST_HOURS[is_daily]), "spell", "left", maintain_order="left")
        .join(hull, "spell", "left", maintain_order="left")
    )
    # The hull is judged by the log and the meter, whichever sources the result uses.
    by_gps = np.array([has_log and each.facts.speed_source == "sog" for each in voyage_means])[voyage]
    by_fuel = np.array([has_meter and each.facts.power_source == "fuel" for each in voyage_means])[voyage]
    to_log = pl.when(pl.Series(by_gps)).then("log_over_gps").otherwise(0)
    to_meter = pl.when(pl.Series(by_fuel)).then("meter_over_fuel").otherwise(0)
    by_both = pl.col("hull") + to_log - SPEED_PER_POWER * to_meter
    table = table.with_columns(hull=pl.when(pl.col("hours") >= _LEAST_HOURS[is_daily]).then(by_both))
    return Spells(voyage_means, table, speed, power, leverage)


def _at_sea_s(hourly: HourlyMeans) -> tuple[float, float]:
    times_s = np.append(hourly.readings["time_s"], hourly.hours["time_s"])
    return times_s.min(), times_s.max()


def _compared(hours: pl.DataFrame, speed: Instrument, power: Instrument) -> pl.DataFrame:
    def log(name: str) -> pl.Expr:
        return pl.when(pl.col(name) > 0).then(pl.col(name).log())

    rpm = pl.col("rpm")
    advance = log(speed.reading) - log("rpm")
    load = log(power.reading) - 3 * log("rpm")
    steaming = pl.when((rpm > _STEAMING_SHARE * rpm.median().over("voyage")) & (advance + load).is_not_null())
    log_over_gps = log("stw_kn") - log("sog_kn")
    usual = log_over_gps.median().over("voyage")
    return hours.with_columns(
        log_over_gps=usual + (log_over_gps - usual).clip(-_STRONGEST_CURRENT, _STRONGEST_CURRENT),
        draught=log("draught_m"),
        meter_over_fuel=log("meter_kw") - log("fuel_kw"),
        turns=log("rpm"),
        advance=steaming.then(advance),
        load=steaming.then(load),
    )


def _leverage(hours: pl.DataFrame) -> float:
    """How far power over rpm cubed falls as speed over rpm rises, as the weather makes it do."""
    advance = pl.col("advance")
    spells = hours.group_by("spell").agg(spread=advance.std(), slope=pl.cov(advance, "load") / advance.var())
    slopes = spells.filter(pl.col("spread") > _LEAST_SWEEP)["slope"].to_numpy()
    return float(np.clip(-np.median(slopes), 0, 1.5)) if len(slopes) else 0.0


def _sensors(hours: pl.DataFrame, leverage: float, least_h: float) -> pl.DataFrame:
    def enough(name: str) -> pl.Expr:
        return pl.col("weight_h").filter(pl.col(name).is_not_null()).sum() >= least_h

    load, advance = ((pl.col(name) - pl.col(name).median()).exp() for name in ("load", "advance"))
    propeller = load + leverage * (advance - 1)  # a propeller's torque falls in a straight line
    return (
        hours.with_columns(
            current_spread=pl.col("log_over_gps").std().over("voyage"), propeller=propeller.log()
        )
        .group_by("spell")
        .agg(
            pl.when(enough("log_over_gps")).then(pl.col("log_over_gps").mean()),
            *(pl.when(enough(name)).then(pl.col(name).median()) for name in ("meter_over_fuel", "propeller")),
            pl.col("current_spread", "heading_cos", "heading_sin").mean(),
            pl.col("advance", "turns", "draught").median(),
            hours=pl.col("weight_h").sum(),
        )
    )
