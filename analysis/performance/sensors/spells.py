"""Cuts a history into spells of a few days, and says how the sensors compare in each.

Comparisons are natural logarithms of ratios, so 0.03 is 3 %. NaN means that it cannot be told.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.performance.digest import HOUR_S, Columns, Digest
from analysis.performance.sensors.hull_levels import SPEED_PER_POWER, hull_levels
from analysis.units import Array

_SHORTEST_SPELL_H = 48
_MOST_SPELLS_A_VOYAGE = 4
_MOST_SPELLS = 240  # the search grows with the square of this; a longer history has one spell a voyage
_STEAMING_SHARE = 0.75  # of the voyage's usual rpm
_LEAST_SWEEP = 0.004
_SENSORS = ("time_s", "stw_kn", "sog_kn", "rpm", "meter_kw", "fuel_kw", "heading_cos", "heading_sin")


@dataclass(frozen=True)
class Spells:
    """`table` has a row for each spell, in order. Every voyage has at least one."""

    digests: Sequence[Digest]
    table: pl.DataFrame
    has_log: bool
    has_meter: bool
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


def spells_of(digests: Sequence[Digest]) -> Spells:
    """Without a speed log GPS stands in, and without a power meter the fuel does."""
    has_log, has_meter = (any(name in each.readings for each in digests) for name in ("stw_kn", "meter_kw"))
    start_s, end_s = np.array([_at_sea_s(each) for each in digests]).T
    length_s = end_s - start_s + 1
    most = np.clip(_MOST_SPELLS // len(digests), 1, _MOST_SPELLS_A_VOYAGE)
    counts = np.clip(length_s // (_SHORTEST_SPELL_H * HOUR_S), 1, most).astype(np.intp)
    voyage = np.repeat(np.arange(len(digests)), counts)
    spell_s = (length_s / counts)[voyage]
    from_s = start_s[voyage] + spell_s * (np.arange(len(voyage)) - (np.cumsum(counts) - counts)[voyage])

    def places(parts: Sequence[Columns]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The voyage and the spell of each hour."""
        owner = np.repeat(np.arange(len(parts)), [len(part["time_s"]) for part in parts])
        share = (np.concatenate([part["time_s"] for part in parts]) - start_s[owner]) / length_s[owner]
        return owner, np.searchsorted(voyage, owner) + (share * counts[owner]).astype(np.intp)

    readings = [each.readings for each in digests]
    hours = dict(zip(("voyage", "spell"), places(readings), strict=True)) | {
        name: np.concatenate([part.get(name, np.nan * part["time_s"]) for part in readings])
        for name in _SENSORS
    }
    compared = _compared(pl.DataFrame(hours, nan_to_null=True), has_log, has_meter)
    leverage = _leverage(compared)
    hull = hull_levels(digests, places([each.hours for each in digests])[1])
    table = (
        pl.DataFrame({"spell": np.arange(len(voyage)), "voyage": voyage, "time_s": from_s + spell_s / 2})
        .join(_sensors(compared, leverage), "spell", "left", maintain_order="left")
        .join(hull, "spell", "left", maintain_order="left")
    )
    # The hull is judged by the log and the meter, whichever sources the result uses.
    by_gps = np.array([has_log and each.facts.speed_source == "sog" for each in digests])[voyage]
    by_fuel = np.array([has_meter and each.facts.power_source == "fuel" for each in digests])[voyage]
    to_log = pl.when(pl.Series(by_gps)).then("log_over_gps").otherwise(0)
    to_meter = pl.when(pl.Series(by_fuel)).then("meter_over_fuel").otherwise(0)
    table = table.with_columns(pl.col("hull") + to_log - SPEED_PER_POWER * to_meter)
    return Spells(digests, table, has_log, has_meter, leverage)


def _at_sea_s(digest: Digest) -> tuple[float, float]:
    times_s = np.append(digest.readings["time_s"], digest.hours["time_s"])
    return (times_s.min(), times_s.max()) if len(times_s) else (digest.facts.start.timestamp(),) * 2


def _compared(hours: pl.DataFrame, has_log: bool, has_meter: bool) -> pl.DataFrame:
    def log(name: str) -> pl.Expr:
        return pl.when(pl.col(name) > 0).then(pl.col(name).log())

    rpm = pl.col("rpm")
    advance = log("stw_kn" if has_log else "sog_kn") - log("rpm")
    load = log("meter_kw" if has_meter else "fuel_kw") - 3 * log("rpm")
    steaming = pl.when((rpm > _STEAMING_SHARE * rpm.median().over("voyage")) & (advance + load).is_not_null())
    return hours.with_columns(
        log_over_gps=(log("stw_kn") - log("sog_kn")).clip(-0.7, 0.7),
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


def _sensors(hours: pl.DataFrame, leverage: float) -> pl.DataFrame:
    time_s = pl.col("time_s")
    load, advance = ((pl.col(name) - pl.col(name).median()).exp() for name in ("load", "advance"))
    propeller = load + leverage * (advance - 1)  # a propeller's torque falls in a straight line
    return (
        hours.with_columns(
            current_spread=pl.col("log_over_gps").std().over("voyage"), propeller=propeller.log()
        )
        .group_by("spell")
        .agg(
            pl.col("log_over_gps", "current_spread", "heading_cos", "heading_sin").mean(),
            pl.col("meter_over_fuel", "propeller", "advance", "turns").median(),
            hours=(time_s.max() - time_s.min()) / HOUR_S + 1,
        )
    )
