"""Replays a logged voyage through the prediction, as Kim, Lee and Lee do in their section 4.2.

Each hour's engine setting is the one logged. The actual loss is what that setting gives a clean hull in
calm water, less what she made; the predicted loss is for the same setting in the weather of that hour.
"""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.dates import utc
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.passage.logged_hours import LoggedHours, logged_hours
from analysis.passage.seas import CALM, known, seas_of
from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.model_cache import cached_model
from analysis.ship.model import Ship

# By judgement: when the prediction misses in fair weather, the weather is not the cause.
_FAIR_WAVES_M = 1.5
_FAIR_WIND_MS = 7.9  # the top of Beaufort 4
_CALM_LOSS_KN = 0.3
_FEWEST_CALM_HOURS = 6


@dataclass(frozen=True)
class ReplayHour:
    time: datetime
    wave_height_m: float | None
    wind_speed_ms: float | None
    predicted_speed_loss_kn: float
    actual_speed_loss_kn: float
    predicted_rpm_drop: float | None
    actual_rpm_drop: float | None


@dataclass(frozen=True)
class Replay:
    """The differences are means of predicted less actual."""

    condition: str
    is_daily: bool  # the hours are then noon reports
    speed_loss_difference_kn: float
    rpm_drop_difference: float | None
    hours: tuple[ReplayHour, ...]
    findings: tuple[Finding, ...]


class _Columns(NamedTuple):
    """A value for each replayed hour. The last four are losses of speed and drops of rpm."""

    time_s: Array
    height_m: Array
    wind_ms: Array
    predicted_kn: Array
    actual_kn: Array
    predicted_rpm: Array
    actual_rpm: Array


def replay_rows(
    ship: Ship, table: pl.DataFrame, condition: str | None = None, fouling_pct: float = 0.0
) -> Replay:
    """By default in the condition nearest to the logged draught."""
    logged = logged_hours(ship, table, condition)
    by_power = bool(np.isfinite(logged.power_kw).any())
    model = cached_model(ship, logged.condition.name, fouling_pct, "power" if by_power else "rpm")
    ordered_kn, calm_rpm = _settings(ship, model, logged, by_power)
    height_m, wind_ms = logged.weather["wave_height_m"], logged.weather["true_wind_speed_ms"]
    has_weather = np.isfinite(height_m if np.isfinite(height_m).any() else wind_ms)
    used = np.isfinite(ordered_kn + logged.heading_deg + logged.speed_kn) & has_weather
    seas = seas_of({name: values[used] for name, values in logged.weather.items()})
    predicted = model.sweep(seas, logged.heading_deg[used], ordered_kn[used])
    columns = _Columns(
        time_s=logged.time_s[used],
        height_m=height_m[used],
        wind_ms=wind_ms[used],
        predicted_kn=predicted.speed_loss_kn,
        actual_kn=(ordered_kn - logged.speed_kn)[used],
        predicted_rpm=np.where(by_power, predicted.rpm_drop, np.nan),
        actual_rpm=(calm_rpm - logged.rpm)[used],
    )
    columns = _Columns(*np.array(columns)[:, np.isfinite(columns.predicted_kn)])
    if not len(columns.time_s):
        cause = "the voyage has no steady hour with speed, heading, power or rpm, and weather"
        raise InputError(cause, "Check the log with wakeline inspect, or put a hindcast in forecasts/.")
    return Replay(
        logged.condition.name,
        logged.is_daily,
        float(np.mean(columns.predicted_kn - columns.actual_kn)),
        _mean(columns.predicted_rpm - columns.actual_rpm),
        tuple(
            ReplayHour(utc(time), known(height), known(wind), predicted_kn, actual_kn, *map(known, rpms))
            for time, height, wind, predicted_kn, actual_kn, *rpms in np.transpose(columns).tolist()
        ),
        (*_findings(columns, by_power, ship), *logged.findings, *model.findings),
    )


def _settings(ship: Ship, model: SeakeepingModel, logged: LoggedHours, by_power: bool) -> tuple[Array, Array]:
    """The speed and revolutions that each hour's setting gives a clean hull in calm water."""
    clean = cached_model(ship, model.condition.name, 0.0, model.engine_mode)
    speeds_kn = np.linspace(0.3, 1.2, 200) * model.top_speed_kn
    calm = clean.sweep(CALM, 0, speeds_kn)
    setting, curve = (logged.power_kw, calm.power_kw) if by_power else (logged.rpm, calm.rpm)
    valid = np.isfinite(curve)
    ordered_kn = np.interp(setting, curve[valid], speeds_kn[valid], left=np.nan, right=np.nan)
    return ordered_kn, np.interp(ordered_kn, speeds_kn, calm.rpm) if by_power else ordered_kn * np.nan


def _mean(values: Array) -> float | None:
    return float(np.nanmean(values)) if np.isfinite(values).any() else None


def _findings(columns: _Columns, by_power: bool, ship: Ship) -> list[Finding]:
    _, height_m, wind_ms, predicted_kn, actual_kn, _, actual_rpm = columns
    findings = []
    calm = (np.nan_to_num(height_m) < _FAIR_WAVES_M) & (np.nan_to_num(wind_ms) < _FAIR_WIND_MS)
    if (
        calm.sum() >= _FEWEST_CALM_HOURS
        and abs(gap_kn := np.mean((predicted_kn - actual_kn)[calm])) > _CALM_LOSS_KN
    ):
        message = (
            f"In fair weather she loses {abs(gap_kn):.2f} kn "
            f"{'less' if gap_kn > 0 else 'more'} than predicted"
        )
        findings.append(Finding("calm_difference", f"{message}: look to the hull, the curve or a sensor."))
    if np.isnan(height_m).all():
        findings.append(
            Finding("no_waves", "No waves are logged or in a hindcast: the prediction is for wind alone.")
        )
    if np.isnan(wind_ms).any():
        findings.append(Finding("no_wind", f"No wind for {np.isnan(wind_ms).mean():.0%} of the hours."))
    if not by_power:
        findings.append(
            Finding("by_rpm", "No power is logged: revolutions give the setting, so there is no rpm drop.")
        )
    if not ship.propeller.kt and (np.isfinite(actual_rpm).any() or not by_power):
        message = (
            "Calm-water revolutions are from an estimated propeller: an error in it shifts every hour alike."
        )
        findings.append(Finding("estimated_rpm", message))
    return findings
