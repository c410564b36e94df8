"""What a standard's reader gives, and the steps that the standards share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.physics.angles import compass, signed
from analysis.readers.logs.headers.vocabulary import units_of
from analysis.readers.logs.logbook.entries import Item, entries_of
from analysis.readers.logs.mapping.columns import Column
from analysis.readers.logs.standards.bunker_notes import BunkerNotes
from analysis.readers.logs.standards.fields import ReportField, ReportFields
from analysis.readers.logs.values import rates
from analysis.units import HOUR_MS

# The limits below are set by judgement.
MOST_HOURS, MOST_NM, MOST_FUEL_T = 24 * 366, 30_000, 50_000
MOST_KN, MOST_CARGO_T, MOST_TEU = 50, 700_000, 50_000
LEAST_DISTINCTIVE_FIELDS = 3  # to recognise a standard
_LONGEST_STEP_H = 30.0
_CLOCK_CHANGE_H = 1.1
_LEAST_TRACK_NM = 5.0
_STOP_SHARE = 0.07  # of the hours: more than a change of clocks or a rounded speed explains


@dataclass
class Reports:
    """`channels` lacks the fuel, which is computed from `entries` and the steaming hours, `period_h`.

    In the `unsteady` reports she was manoeuvring, so their mean power does not measure the hull.
    """

    channels: dict[str, ReportField]
    entries: pl.DataFrame
    texts: dict[str, pl.Series]  # voyage, event, from_port and to_port
    unsteady: NDArray[np.bool_]
    elapsed_h: Array  # since the report before, where the report says so


@dataclass(frozen=True)
class Standard:
    """A report format. `owns` says whether a header belongs to it; other columns are read as in any log."""

    name: str
    key_of: Callable[[str], str]
    recognises: Callable[[Sequence[Column]], bool]
    owns: Callable[[str], bool]
    time_fields: tuple[str, ...]
    read: Callable[[ReportFields, BunkerNotes], Reports]


def entries_from(fields: ReportFields, amounts: dict[Item, ReportField]) -> list[pl.DataFrame]:
    return [entries_of(fields.time_ms, item, each.values, each.names) for item, each in amounts.items()]


def elapsed_hours(fields: ReportFields, reported: ReportField, has_amounts: NDArray[np.bool_]) -> ReportField:
    """The reported hours. If a report has miles or fuel but no hours, the time since the report before."""
    hours = fields.time_ms.to_numpy() / HOUR_MS
    counted = (reported.values > 0) | has_amounts
    since_h = np.full(len(hours), np.nan)
    since_h[counted] = np.diff(hours[counted], prepend=np.nan)
    if (too_long := reported.values > since_h + _CLOCK_CHANGE_H).any():
        fields.problems.add("overlap", "period_h", reported.names, pl.Series(reported.values[too_long]))
    lacks_hours = has_amounts & ~(reported.values > 0)
    by_clock = ReportField(since_h, (fields.time_column,), "h").where(
        lacks_hours & (since_h <= _LONGEST_STEP_H)
    )
    return reported.where(~lacks_hours).filled_from(by_clock)


def without_unreported_stops(
    hours: ReportField, distance_nm: ReportField, mean_kn: ReportField
) -> ReportField:
    """Shorten the hours where the mean speed is well above miles over hours: she stopped for a time."""
    run_h = distance_nm.values / np.where(mean_kn.values > 0, mean_kn.values, np.nan)
    shorter = (run_h > 0) & (run_h < (1 - _STOP_SHARE) * hours.values)
    return hours.where(~shorter).filled_from(distance_nm.with_values(run_h, mean_kn).where(shorter))


def per_hour(amount: ReportField, hours: ReportField) -> ReportField:
    return amount.with_values(rates.per_hour(amount.values, hours.values))


def speed_made_good(distance_nm: ReportField, hours: ReportField) -> ReportField:
    """Miles over hours. With no miles it is 0, even if the hours are 0."""
    speed = per_hour(distance_nm, hours)
    return distance_nm.with_values(np.where(distance_nm.values == 0, 0, speed.values))


def navigation(
    fields: ReportFields, lat: ReportField, lon: ReportField, gyro: ReportField, course: ReportField
) -> dict[str, ReportField]:
    """Position, heading and course. With neither heading nor course, the course comes from the positions."""
    course = course.filled_from(_track_deg(fields, lat, lon).where(np.isnan(gyro.values)))
    return {"lat": lat, "lon": lon, "heading_deg": gyro, "cog_deg": course}


def _track_deg(fields: ReportFields, lat: ReportField, lon: ReportField) -> ReportField:
    """The course made good since the last position, if that is at most two reports back."""
    known = np.flatnonzero(np.isfinite(lat.values + lon.values))
    north_deg = np.diff(lat.values[known])
    east_deg = signed(np.diff(lon.values[known])) * np.cos(np.radians(lat.values[known][1:] - north_deg / 2))
    is_leg = (60 * np.hypot(north_deg, east_deg) > _LEAST_TRACK_NM) & (
        np.diff(fields.time_ms.to_numpy()[known]) <= 2 * _LONGEST_STEP_H * HOUR_MS
    )
    track = fields.blank.values
    track[known[1:][is_leg]] = compass(np.degrees(np.arctan2(east_deg, north_deg)))[is_leg]
    return ReportField(track, ("the positions",), "deg")


def from_north(
    fields: ReportFields, off_bow: ReportField, steered: dict[str, ReportField], channel: str
) -> ReportField:
    """Turn a direction from the bow into one from north. `steered` is the result of `navigation`."""
    heading = steered["heading_deg"].filled_from(steered["cog_deg"])
    turned = off_bow.with_values(compass(off_bow.values + heading.values))
    if off_bow.is_given and not turned.is_given:
        message = f"{off_bow.names} is from the bow, and is not used: no heading, course or track is given."
        fields.add_finding("ambiguous_column", message, "warning", channel)
    return turned


def from_scale(grades: ReportField, quantity: str) -> ReportField:
    """A Beaufort force or a sea state, in the quantity's standard unit."""
    if not grades.is_given:
        return grades
    unit = units_of(quantity)[grades.unit]
    return grades.with_values(unit.factor * unit.from_scale_number(grades.values))
