"""A logged voyage as hourly means of steady sailing, for the replay."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.channels import CHANNELS, UNDER_WAY_KN
from analysis.findings import Finding
from analysis.passage.simulator import WEATHER_CHANNELS
from analysis.performance.rows.logged import Logged
from analysis.performance.rows.measurements import choose_measurements
from analysis.performance.rows.wind import choose_wind
from analysis.physics.angles import compass
from analysis.physics.wind import REFERENCE_HEIGHT_M
from analysis.readers.forecasts.sea_state import WaveArrays, completed_from_parts
from analysis.readers.forecasts.weather import SEA_CHANNELS
from analysis.ship.model import Condition, Ship
from analysis.ship.particulars import Particulars
from analysis.ship.windage import wind_profile
from analysis.units import HOUR_S

# By judgement.
_STEADY_SPEED_KN = 0.75  # the most that speed may scatter within an hour
_STEADY_HEADING_DEG = 15  # and heading
_DRAUGHT_TOLERANCE = 0.1  # further off the condition's draught, there is a warning


@dataclass(frozen=True)
class LoggedHours:
    """`speed_kn` is NaN for an hour that is not steady."""

    condition: Condition
    is_daily: bool
    time_s: Array
    speed_kn: Array
    heading_deg: Array
    power_kw: Array
    rpm: Array
    weather: dict[str, Array]
    findings: tuple[Finding, ...]


def logged_hours(ship: Ship, table: pl.DataFrame, condition_name: str | None) -> LoggedHours:
    logged, particulars = Logged(table), Particulars(ship)
    measured = choose_measurements(logged, particulars, ship.analysis)
    condition, findings = _condition(ship, logged, condition_name)
    heading_deg = logged.blank() if measured.heading_deg is None else measured.heading_deg
    weather = {name: logged.values(name) for name in WEATHER_CHANNELS}
    profile = wind_profile(particulars, condition.draught_m)
    if wind := choose_wind(logged, measured, particulars, profile, ship.analysis.wind_source):
        weather["true_wind_speed_ms"] = wind.at(REFERENCE_HEIGHT_M)
        weather["true_wind_dir_deg"] = compass(wind.off_bow_deg + heading_deg)
    hours = _Hours(logged.time_s // HOUR_S)
    weather = {
        name: hours.direction(values)[0] if CHANNELS[name].is_direction else hours.mean(values)
        for name, values in weather.items()
    }
    seas = (WaveArrays(*(weather[name] for name in names)) for names in SEA_CHANNELS.values())
    weather |= zip(SEA_CHANNELS["wave"], completed_from_parts(*seas), strict=True)
    speed_kn, (heading_deg, steadiness) = hours.mean(measured.speed_kn), hours.direction(heading_deg)
    steady = (
        (hours.mean(measured.speed_kn.astype(float) ** 2) - speed_kn**2 <= _STEADY_SPEED_KN**2)
        & (steadiness >= np.cos(np.radians(_STEADY_HEADING_DEG)))
        & (speed_kn > UNDER_WAY_KN)
    )
    return LoggedHours(
        condition,
        logged.is_daily,
        hours.numbers * HOUR_S,
        np.where(steady, speed_kn, np.nan),
        heading_deg,
        hours.mean(measured.power_kw),
        hours.mean(logged.values("rpm")),
        weather,
        (*findings, *(finding for finding in measured.findings if finding.kind == "proxy")),
    )


def _condition(ship: Ship, logged: Logged, name: str | None) -> tuple[Condition, list[Finding]]:
    ends_m = (logged.values("draught_fore_m") + logged.values("draught_aft_m")) / 2
    draught_m = logged.typical(ends_m) or logged.typical(logged.get("draught_mean_m"))
    condition = ship.condition(name)
    if draught_m is None:
        message = f"No draught is logged: the condition is taken as {condition.name}."
        is_a_guess = name is None and len(ship.conditions) > 1
        return condition, [Finding("no_draught", message)] if is_a_guess else []
    if name is None:
        condition = min(ship.conditions, key=lambda each: abs(each.draught_m - draught_m), default=condition)
    if abs(draught_m / condition.draught_m - 1) <= _DRAUGHT_TOLERANCE:
        return condition, []
    message = (
        f"She drew {draught_m:.1f} m, but the curve for {condition.name} is for {condition.draught_m:.1f} m."
    )
    return condition, [Finding("other_draught", message)]


class _Hours:
    def __init__(self, hour_of_row: np.ndarray) -> None:
        self.numbers, self._hour = np.unique(hour_of_row, return_inverse=True)

    def mean(self, values: Array) -> Array:
        known = np.isfinite(values)
        counts = np.bincount(self._hour, known)
        return np.bincount(self._hour, np.where(known, values, 0)) / np.where(counts > 0, counts, np.nan)

    def direction(self, values_deg: Array) -> tuple[Array, Array]:
        """The mean, and the length of the mean unit vector: 1 when steady."""
        east, north = (self.mean(part(np.radians(values_deg))) for part in (np.sin, np.cos))
        return compass(np.degrees(np.arctan2(east, north))), np.hypot(east, north)
