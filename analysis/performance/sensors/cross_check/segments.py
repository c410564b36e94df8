"""Cuts voyages into segments of a few days, and averages the ratios between the instruments in each."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.performance.hourly_means import Columns, HourlyMeans
from analysis.performance.rows.logged import Mask
from analysis.performance.sensors.cross_check.hull_levels import hull_levels
from analysis.performance.sensors.instruments import (
    FUEL_METER,
    GPS_SPEED,
    SHAFT_METER,
    SPEED_LOG,
    SPEED_PER_POWER,
    Instrument,
)
from analysis.performance.sensors.readings import joined
from analysis.units import HOUR_S

_READINGS = (
    "weight_h", "stw_kn", "sog_kn", "rpm", "meter_kw", "fuel_kw", "draught_m", "heading_cos", "heading_sin"
)  # fmt: skip
# All by judgement.
_MIN_HOURS, _MIN_NOON_HOURS = 24, 60  # at speed; in less, manoeuvres, tides and typing errors dominate
_MIN_SEGMENT_H, _MIN_NOON_SEGMENT_H = 48, 120
_MAX_SEGMENTS_PER_VOYAGE = 4
_MAX_SEGMENTS = 240  # the search grows with the square of this; a longer history has one segment a voyage
_MIN_RPM_SHARE = 0.75  # of the voyage's median rpm; below it she is manoeuvring
_MIN_ADVANCE_SD = 0.004  # in a segment, to measure the load slope from it
_MAX_LOAD_SLOPE = 1.5
_MAX_CURRENT = 0.3  # of her speed, counted from the voyage's median current
# She is faster than clean if so many segments exceed the curve by this margin and so many standard errors.
_FASTER_SEGMENTS, _FASTER_MARGIN, _FASTER_SE = 2, 0.01, 2


@dataclass(frozen=True)
class Segments:
    """One row for each segment, oldest first. Every voyage has at least one. `segments[column]` is an array.

    time_s, hours     the middle of the segment, and its hours at speed
    log_over_gps      ln(speed through water / speed over ground); `current_sd` is its spread in the voyage
    meter_over_fuel   ln(shaft meter's power / power from fuel)
    advance           ln(speed / rpm), which follows the propeller's advance ratio J
    propeller         ln(power / rpm^3), which follows the torque coefficient KQ, at her median advance
    log_rpm, log_draught, heading_cos, heading_sin, and the columns of `hull_levels`
    """

    voyages: Sequence[HourlyMeans]
    table: pl.DataFrame
    speed: Instrument  # this and `power` are the sources of the columns `advance`, `propeller` and `hull`
    power: Instrument
    load_slope: float  # how far ln(power / rpm^3) falls for each rise in `advance`

    def __len__(self) -> int:
        return self.table.height

    def __getitem__(self, column: str) -> Array:
        return self.table[column].cast(pl.Float64).to_numpy()

    @property
    def voyage_index(self) -> NDArray[np.intp]:
        """For each segment, the index of its voyage in `voyages`."""
        return self.table["voyage"].to_numpy()

    def mean_by_voyage(self, values: Array) -> Array:
        return np.asarray(np.bincount(self.voyage_index, values) / np.bincount(self.voyage_index))

    @property
    def is_daily(self) -> bool:
        return self.voyages[0].facts.is_daily

    @property
    def has_meter_and_fuel(self) -> bool:
        return self.table["meter_over_fuel"].count() > 0

    @property
    def has_curve(self) -> Mask:
        by_voyage = np.array([each.facts.curve is not None for each in self.voyages])
        return np.asarray(by_voyage[self.voyage_index])

    def is_faster_than_clean(self, among: Mask) -> bool:
        """Whether she is clearly faster than her reference curve in some of these segments."""
        faster = self["hull"] - _FASTER_SE * self["hull_error"] > _FASTER_MARGIN
        return bool((faster & among & self.has_curve).sum() >= _FASTER_SEGMENTS)


def is_long_enough(voyage: HourlyMeans) -> bool:
    """Whether she was at speed long enough for the instruments to be compared."""
    return bool(joined([voyage.readings], "weight_h").sum() >= _min_hours(voyage))


def cut_into_segments(voyages: Sequence[HourlyMeans]) -> Segments:
    """The voyages must share their instruments. GPS replaces a missing speed log, and fuel a shaft meter."""
    has_log, has_meter = (any(map(each.is_logged, voyages)) for each in (SPEED_LOG, SHAFT_METER))
    speed = SPEED_LOG if has_log else GPS_SPEED
    power = SHAFT_METER if has_meter else FUEL_METER
    min_hours, timeline = _min_hours(voyages[0]), _Timeline(voyages)

    readings = [each.readings for each in voyages]
    columns = timeline.locate(readings) | {name: joined(readings, name) for name in _READINGS}
    hours = _with_ratios(pl.DataFrame(columns, nan_to_null=True), speed, power)
    load_slope = _load_slope(hours)
    hull = hull_levels(voyages, timeline.locate([each.hours for each in voyages])["segment"])
    table = timeline.table()
    for part in (_segment_averages(hours, load_slope, min_hours), hull):
        table = table.join(part, "segment", "left", maintain_order="left")

    # Convert each hull level to the speed log and the shaft meter, whichever sources the result uses.
    owner = timeline.voyage_index
    uses_gps = np.array([has_log and each.facts.speed_source == "sog" for each in voyages])[owner]
    uses_fuel = np.array([has_meter and each.facts.power_source == "fuel" for each in voyages])[owner]
    to_log = pl.when(pl.Series(uses_gps)).then("log_over_gps").otherwise(0)
    to_meter = pl.when(pl.Series(uses_fuel)).then("meter_over_fuel").otherwise(0)
    converted = pl.col("hull") + to_log - SPEED_PER_POWER * to_meter
    table = table.with_columns(hull=pl.when(pl.col("hours") >= min_hours).then(converted))
    return Segments(voyages, table, speed, power, load_slope)


def _min_hours(voyage: HourlyMeans) -> int:
    return _MIN_NOON_HOURS if voyage.facts.is_daily else _MIN_HOURS


class _Timeline:
    """Divides each voyage's time at sea into segments of equal length."""

    def __init__(self, voyages: Sequence[HourlyMeans]) -> None:
        times_s = [np.append(each.readings["time_s"], each.hours["time_s"]) for each in voyages]
        self._start_s, end_s = np.array([(each.min(), each.max()) for each in times_s]).T
        self._length_s = end_s - self._start_s + 1
        min_segment_s = HOUR_S * (_MIN_NOON_SEGMENT_H if voyages[0].facts.is_daily else _MIN_SEGMENT_H)
        max_count = np.clip(_MAX_SEGMENTS // len(voyages), 1, _MAX_SEGMENTS_PER_VOYAGE)
        self._counts = np.clip(self._length_s // min_segment_s, 1, max_count).astype(np.intp)
        self._first_segment = np.cumsum(self._counts) - self._counts
        self.voyage_index = np.repeat(np.arange(len(voyages)), self._counts)

    def table(self) -> pl.DataFrame:
        """Each segment's index, voyage and middle time."""
        voyage, segment = self.voyage_index, np.arange(len(self.voyage_index))
        segment_s = (self._length_s / self._counts)[voyage]
        from_s = self._start_s[voyage] + segment_s * (segment - self._first_segment[voyage])
        return pl.DataFrame({"segment": segment, "voyage": voyage, "time_s": from_s + segment_s / 2})

    def locate(self, hours_by_voyage: Sequence[Columns]) -> dict[str, NDArray[np.intp]]:
        """The index of each hour's voyage and of its segment."""
        times_s = [each["time_s"] for each in hours_by_voyage]
        voyage = np.repeat(np.arange(len(times_s)), [len(each) for each in times_s])
        share = (np.concatenate(times_s) - self._start_s[voyage]) / self._length_s[voyage]
        segment = self._first_segment[voyage] + (share * self._counts[voyage]).astype(np.intp)
        return {"voyage": voyage, "segment": segment}


def _with_ratios(hours: pl.DataFrame, speed: Instrument, power: Instrument) -> pl.DataFrame:
    def ln(name: str) -> pl.Expr:
        return pl.when(pl.col(name) > 0).then(pl.col(name).log())

    rpm = pl.col("rpm")
    advance = ln(speed.reading) - ln("rpm")
    load = ln(power.reading) - 3 * ln("rpm")
    is_steaming = (rpm > _MIN_RPM_SHARE * rpm.median().over("voyage")) & (advance + load).is_not_null()
    log_over_gps = ln("stw_kn") - ln("sog_kn")
    usual = log_over_gps.median().over("voyage")
    return hours.with_columns(
        log_over_gps=usual + (log_over_gps - usual).clip(-_MAX_CURRENT, _MAX_CURRENT),
        log_draught=ln("draught_m"),
        meter_over_fuel=ln("meter_kw") - ln("fuel_kw"),
        log_rpm=ln("rpm"),
        advance=pl.when(is_steaming).then(advance),
        load=pl.when(is_steaming).then(load),
    )


def _load_slope(hours: pl.DataFrame) -> float:
    """The median of the least-squares slopes within segments, where the weather varies the advance."""
    advance = pl.col("advance")
    fits = hours.group_by("segment").agg(sd=advance.std(), slope=pl.cov(advance, "load") / advance.var())
    slopes = fits.filter(pl.col("sd") > _MIN_ADVANCE_SD)["slope"].to_numpy()
    return float(np.clip(-np.median(slopes), 0, _MAX_LOAD_SLOPE)) if len(slopes) else 0.0


def _segment_averages(hours: pl.DataFrame, load_slope: float, min_hours: float) -> pl.DataFrame:
    def has_enough(name: str) -> pl.Expr:
        return pl.col("weight_h").filter(pl.col(name).is_not_null()).sum() >= min_hours

    load, advance = ((pl.col(name) - pl.col(name).median()).exp() for name in ("load", "advance"))
    propeller = load + load_slope * (advance - 1)  # KQ falls with J in a nearly straight line
    return (
        hours.with_columns(current_sd=pl.col("log_over_gps").std().over("voyage"), propeller=propeller.log())
        .group_by("segment")
        .agg(
            pl.when(has_enough("log_over_gps")).then(pl.col("log_over_gps").mean()),
            pl.when(has_enough("meter_over_fuel")).then(pl.col("meter_over_fuel").median()),
            pl.when(has_enough("propeller")).then(pl.col("propeller").median()),
            pl.col("current_sd", "heading_cos", "heading_sin").mean(),
            pl.col("advance", "log_rpm", "log_draught").median(),
            hours=pl.col("weight_h").sum(),
        )
    )
