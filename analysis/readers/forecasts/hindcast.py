"""Joins past weather to a logged voyage by time and position, as Park et al. do."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.channels import CHANNELS
from analysis.dates import utc
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.forecasts.fields import Frame
from analysis.readers.forecasts.files import read_frames
from analysis.readers.forecasts.series import at_times
from analysis.readers.forecasts.weather import SEA_CHANNELS, Weather, WeatherSample
from analysis.units import HOUR_S

# By judgement:
_SAMPLE_EVERY_S = 300
_LONGEST_WITHOUT_POSITION_S = HOUR_S
_REPORTED = {
    "wave_height_m": "waves", "true_wind_speed_ms": "wind", "current_speed_kn": "current",
    "sea_temp_c": "sea temperature",
}  # fmt: skip


def forecast_span(path: Path) -> tuple[datetime, datetime]:
    """The first and last time in a file, from its headers."""
    times_s = [frame.time_s for frame in read_frames(path)[0]]
    return utc(min(times_s)), utc(max(times_s))


def join_hindcast(table: pl.DataFrame, files: Sequence[Path]) -> tuple[pl.DataFrame, list[Finding]]:
    """The table with its missing weather filled in. Logged values are kept. The wind is at 10 m."""
    if not files or not {"lat", "lon"} <= set(table.columns):
        return table, []
    time_s, lat, lon = (
        _numbers(table["time"].dt.epoch("ms")) / 1000,
        _numbers(table["lat"]),
        _numbers(table["lon"]),
    )
    placed = np.flatnonzero(np.isfinite(time_s + lat + lon))
    if not len(placed):
        return table, []
    placed = placed[np.argsort(time_s[placed], kind="stable")]
    # Both ends of a gap are sampled, so that every row with a position lies between two near samples.
    firsts = np.flatnonzero(np.diff(time_s[placed] // _SAMPLE_EVERY_S, prepend=-np.inf))
    before_gaps = np.flatnonzero(np.diff(time_s[placed], append=np.inf) > _SAMPLE_EVERY_S)
    rows = placed[np.union1d(firsts, before_gaps)]
    sample, findings = _sample(files, time_s[rows], lat[rows], lon[rows])
    joined = {
        name: at_times(
            time_s,
            time_s[rows],
            values,
            _LONGEST_WITHOUT_POSITION_S,
            is_direction=CHANNELS[name].is_direction,
        )
        for name, values in sample.items()
        if np.isfinite(values).any()
    }
    return _filled(table, joined, findings)


def _numbers(column: pl.Series) -> Array:
    return column.cast(pl.Float64).to_numpy()


def _sample(
    files: Sequence[Path], time_s: Array, lat: Array, lon: Array
) -> tuple[WeatherSample, list[Finding]]:
    """Sample the files. One that cannot be read gives a finding, so that the review can go on."""
    frames: list[Frame] = []
    findings: list[Finding] = []
    for path in files:
        try:
            read, file_findings = read_frames(path)
        except InputError as error:
            findings.append(Finding("hindcast_unread", f"Not used as hindcast: {error}"))
            continue
        if not any(
            finding.kind == "no_position" for finding in file_findings
        ):  # it could be for any sea area
            frames += read
            overlaps = any(time_s[0] <= frame.time_s <= time_s[-1] for frame in read)
            findings += [finding for finding in file_findings if overlaps and finding.level != "note"]
    try:
        weather = Weather(frames)
        return weather.sample_as_given(time_s, lat, lon), [*findings, *weather.findings]
    except InputError as error:
        others = [path for path in files if not str(error.file).startswith(str(path))]
        sample, findings = _sample(others, time_s, lat, lon) if len(others) < len(files) else ({}, [])
        return sample, [Finding("hindcast_unread", f"Not used as hindcast: {error}"), *findings]


def _filled(
    table: pl.DataFrame, joined: WeatherSample, findings: list[Finding]
) -> tuple[pl.DataFrame, list[Finding]]:
    def logged(name: str) -> Array:
        return _numbers(table[name]) if name in table.columns else np.full(table.height, np.nan)

    # Where a row has a logged sea, fill in only that system's gaps. Another system could contradict it.
    observed = {names: np.isfinite(logged(names[0])) for names in SEA_CHANNELS.values()}
    any_observed = np.any(list(observed.values()), axis=0)
    barred = {name: any_observed & ~own for names, own in observed.items() for name in names}
    columns, shares = [], []
    for name, values in joined.items():
        own = logged(name)
        taken = np.isnan(own) & np.isfinite(values) & ~barred.get(name, np.False_)
        if taken.any():
            columns.append(pl.Series(name, np.where(taken, values, own).astype(np.float32), nan_to_null=True))
            if name in _REPORTED:
                shares.append(f"{_REPORTED[name]} for {max(taken.mean(), 0.01):.0%}")
    if shares:
        message = f"From the forecast files: {', '.join(shares)} of the rows."
        findings = [*findings, Finding("hindcast", message, "note")]
    return table.with_columns(columns), findings
