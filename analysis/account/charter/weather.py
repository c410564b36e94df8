"""The mean weather in each period of a passage, from the ship's log or from a hindcast."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from analysis.account.charter.passage import Passage
from analysis.array_types import Array
from analysis.channels import CHANNELS
from analysis.findings import Finding
from analysis.missing_values import first_known
from analysis.performance.rows.logged import Logged
from analysis.performance.rows.wind import anemometer_wind
from analysis.physics.angles import signed
from analysis.physics.wind import REFERENCE_HEIGHT_M
from analysis.readers.forecasts.series import at_times
from analysis.readers.logs.fill import SourceTable, interpolated
from analysis.readers.logs.logbook.periods import LONGEST_REPORT_H
from analysis.readers.routes.legs import rhumb_between
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars
from analysis.ship.windage import wind_profile
from analysis.units import HOUR_S, KNOT_MS

_SAMPLES = 12  # in each period
_LONGEST_TRACK_STEP_H = 6.5  # by judgement
_LEAST_KNOWN_SHARE = 0.7  # of a period's samples; by judgement
Sampler = Callable[[str], Array]  # a channel's values at the sample times


@dataclass(frozen=True)
class PeriodWeather:
    """NaN is unknown. The wind is true, at 10 m. `swell_ahead` is the cosine of its angle off the bow."""

    wind_kn: Array
    wave_m: Array  # sea and swell combined
    sea_m: Array
    swell_m: Array
    swell_ahead: Array
    current_kn: Array  # along her track
    is_current_by_log: bool = False  # ground speed less water speed, which holds the speed log's error
    findings: tuple[Finding, ...] = ()

    @property
    def has_wind(self) -> bool:
        return bool(np.isfinite(self.wind_kn).any())

    @property
    def has_waves(self) -> bool:
        return bool(np.isfinite(self.wave_m).any())

    def completed_from(self, other: "PeriodWeather", name: str) -> "PeriodWeather":
        """If it has no wind at all, or no waves, it takes those of the other source."""
        if other.has_wind and not self.has_wind:
            note = Finding("weather_borrowed", f"It has no wind, so that of the {name} is used.")
            return replace(self, wind_kn=other.wind_kn, findings=(*self.findings, note))
        if other.has_waves and not self.has_waves:
            note = Finding("weather_borrowed", f"It has no waves, so those of the {name} are used.")
            seas = {key: getattr(other, key) for key in ("wave_m", "sea_m", "swell_m", "swell_ahead")}
            return replace(self, **seas, findings=(*self.findings, note))
        return self


def sample_times_h(passage: Passage) -> Array:
    """Evenly through each period, in hours since 1970."""
    shares = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    times_s = passage.starts_s[:, None] + np.outer(passage.ends_s - passage.starts_s, shares)
    return np.asarray(times_s.ravel() / HOUR_S)


def sampler(table: pl.DataFrame, times_h: Array, is_reports: bool = False) -> Sampler:
    """A report's value holds for the time before it. Other rows are interpolated."""
    is_report = pl.col("period_h").is_not_null() if "period_h" in table.columns else pl.lit(False)
    is_report = is_report | is_reports
    reports, others = SourceTable(table.filter(is_report)), SourceTable(table.filter(~is_report))

    def sample(name: str) -> Array:
        values = interpolated(others, name, times_h) if others.has(name) else np.nan * times_h
        if reports.has(name):
            row = reports.hours.searchsorted(times_h)
            is_held = np.append(reports.hours, np.inf)[row] - times_h <= LONGEST_REPORT_H
            values = np.where(
                np.isnan(values) & is_held, np.append(reports.values(name), np.nan)[row], values
            )
        return values

    return sample


def provider_sampler(table: pl.DataFrame, times_h: Array) -> Sampler:
    """A provider's track is dense near land and sparse at sea, so its usual step says nothing of a gap."""
    source = SourceTable(table)

    def sample(name: str) -> Array:
        if not source.has(name):
            return np.nan * times_h
        is_direction = CHANNELS[name].is_direction or name == "lon"
        sparse = at_times(times_h, *source.readings(name), _LONGEST_TRACK_STEP_H, is_direction=is_direction)
        usual = interpolated(source, name, times_h)
        return first_known(usual, signed(sparse) if name == "lon" else sparse)

    return sample


def track_of(table: pl.DataFrame, sample: Sampler, times_h: Array) -> tuple[Array, Array, Array]:
    """Her latitude, longitude and course at each time. The course is as logged, or else by her positions."""
    lat, lon = map(provider_sampler(table, times_h), ("lat", "lon"))
    course_deg = np.nan * times_h
    if len(moves := np.flatnonzero(np.isfinite(np.diff(lat + lon)))):
        course_deg[moves] = rhumb_between(lat[moves], lon[moves], lat[moves + 1], lon[moves + 1])[0]
    return lat, lon, first_known(sample("cog_deg"), sample("heading_deg"), course_deg)


def with_true_wind(table: pl.DataFrame, ship: Ship, draught_m: float | None) -> pl.DataFrame:
    """Where the log gives no true wind, the anemometer's is used, taken down to 10 m."""
    logged, particulars = Logged(table), Particulars(ship)
    if logged.get("rel_wind_speed_ms") is None:
        return table
    sog_kn = first_known(logged.values("sog_kn"), logged.values("stw_kn"))
    profile = wind_profile(particulars, draught_m or particulars.design_draught_m)
    if (wind := anemometer_wind(logged, sog_kn, particulars, profile)) is None:
        return table
    wind_ms = first_known(logged.values("true_wind_speed_ms"), wind.at(REFERENCE_HEIGHT_M))
    return table.with_columns(pl.Series("true_wind_speed_ms", wind_ms, nan_to_null=True))


def period_weather(sample: Sampler, course_deg: Array, is_ships_log: bool) -> PeriodWeather | None:
    """None if the source has neither wind nor waves."""
    sea_m, swell_m, total_m = map(sample, ("wind_wave_height_m", "swell_height_m", "wave_height_m"))
    findings = []
    if np.isfinite(sea_m).any() and np.isnan(swell_m).all() and np.isnan(total_m).all():
        total_m = sea_m
        findings.append(Finding("no_swell", "No swell was read, so the sea's height is taken as the whole."))
    # A height that is lower than the swell beside it cannot be the whole: it is the sea.
    is_sea = total_m < swell_m
    sea_m, total_m = np.where(is_sea, np.fmax(sea_m, total_m), sea_m), np.where(is_sea, np.nan, total_m)
    # In a log that has both, an empty swell beside a sea means that none was seen.
    combined_m = first_known(total_m, np.hypot(sea_m, np.nan_to_num(swell_m)))
    swell_from_deg = first_known(sample("swell_dir_deg"), sample("wave_dir_deg"))
    speed_kn = sample("current_speed_kn")
    along_kn = np.where(
        speed_kn == 0, 0, speed_kn * np.cos(np.radians(sample("current_dir_deg") - course_deg))
    )
    by_log = is_ships_log and bool(np.isnan(along_kn).all())
    weather = PeriodWeather(
        wind_kn=_means(sample("true_wind_speed_ms")) / KNOT_MS,
        wave_m=_means(combined_m),
        sea_m=_means(sea_m),
        swell_m=_means(swell_m),
        swell_ahead=_means(np.cos(np.radians(swell_from_deg - course_deg))),
        current_kn=_means(sample("sog_kn") - sample("stw_kn") if by_log else along_kn),
        is_current_by_log=by_log,
        findings=tuple(findings),
    )
    return weather if weather.has_wind or weather.has_waves else None


def _means(samples: Array) -> Array:
    by_period = samples.reshape(-1, _SAMPLES)
    counts = np.isfinite(by_period).sum(axis=1)
    return np.where(
        counts >= _LEAST_KNOWN_SHARE * _SAMPLES, np.nansum(by_period, axis=1) / counts.clip(1), np.nan
    )
