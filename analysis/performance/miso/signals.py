"""The output and the inputs of the system, from a voyage's table."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.channels import CHANNELS
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.performance.miso.result import InputName
from analysis.units import KNOT_MS

UNITS: dict[InputName, str] = {"current": "% of speed", "waves": "m2", "wind": "m2/s2"}

# By judgement.
_MIN_COVERAGE = 0.7  # of the usable rows, for an input to count as logged
_MANOEUVRING_SHARE = 0.6  # of the voyage's usual expected speed
_SMOOTHING_S = 1800
_MEAN_WAVE_WEIGHT, _WAVE_WEIGHT_SWING = 0.55, 0.45  # a weight of 1 from ahead and 0.1 from astern


@dataclass(frozen=True)
class Signals:
    """The rows that can be used, in time order. `rows` says where each is in the table.

    `follows_unusable` marks a row after unusable rows. Such gaps are never interpolated.
    `water_pct` is the speed through water against the expected speed.
    """

    rows: np.typing.NDArray[np.intp]
    follows_unusable: np.typing.NDArray[np.bool_]
    times_s: Array
    expected_kn: Array
    power_kw: Array
    water_pct: Array
    inputs: dict[InputName, Array]
    findings: list[Finding]

    @property
    def ground_pct(self) -> Array:
        return self.water_pct + self.inputs["current"] if "current" in self.inputs else self.water_pct


def read_signals(table: pl.DataFrame) -> Signals:
    order = table["time"].arg_sort(nulls_last=True).to_numpy().astype(np.intp)
    table = table if table["time"].is_sorted() and not table["time"].has_nulls() else table[order]
    allowed = (table["usable"].fill_null(False) & table["time"].is_not_null()).to_numpy()
    speed_kn, expected_kn, power_kw = (
        _column(table, name) for name in ("speed_kn", "expected_speed_kn", "power_kw")
    )
    good = allowed & np.isfinite(speed_kn + expected_kn + power_kw) & (expected_kn > 0) & (power_kw > 0)
    if good.sum() < 2:
        raise InputError("MISO finds no rows with speed, power and a reference curve", "Use another method.")
    usual_kn = float(np.median(expected_kn[good]))
    allowed &= ~(expected_kn < _MANOEUVRING_SHARE * usual_kn)
    good &= allowed

    findings: list[Finding] = []
    logged: dict[InputName, Array] = {
        "current": _column(table, "sog_kn") - speed_kn,
        "waves": _wave_load(table, good, findings),
        "wind": _wind_load(table, speed_kn, good),
    }
    logged = {name: values for name, values in logged.items() if _covers(values, good)}
    if not logged:
        raise InputError("MISO needs SOG, wind or waves, and this log has none", "Use another method.")
    good &= np.isfinite(sum(logged.values(), speed_kn))
    rows = np.flatnonzero(good)
    times_s = table["time"].dt.epoch("ms").fill_null(0).to_numpy()[rows] / 1000
    speed_kn, expected_kn = speed_kn[rows], expected_kn[rows]
    inputs = {name: values[rows] for name, values in logged.items()}
    if "current" in inputs:
        inputs["current"] *= 100 / expected_kn
    # The inputs use smoothed speed and power. Otherwise they would share noise with the output.
    if "wind" in inputs:
        inputs["wind"] -= (KNOT_MS * _smoothed(speed_kn, times_s)) ** 2  # the curve includes still air
    low_power_factor = (usual_kn / _smoothed(expected_kn, times_s)) ** 2  # a force costs more at low power
    for name in inputs.keys() - {"current"}:
        inputs[name] *= low_power_factor
    follows_unusable = np.diff(np.cumsum(~allowed)[rows], prepend=0) > 0
    water_pct = 100 * (speed_kn / expected_kn - 1)
    return Signals(
        order[rows], follows_unusable, times_s, expected_kn, power_kw[rows], water_pct, inputs, findings
    )


def _column(table: pl.DataFrame, name: str) -> Array:
    """NaN where missing or impossible."""
    if name not in table:
        return np.full(table.height, np.nan)
    channel = CHANNELS.get("stw_kn" if name.endswith("speed_kn") else name)
    values = table[name].cast(pl.Float64).to_numpy()
    sound = np.isfinite(values)
    if channel and not channel.is_direction:
        sound &= (values >= channel.low) & (values <= channel.high)
    return np.where(sound, values, np.nan)


def _covers(values: Array, good: np.typing.NDArray[np.bool_]) -> bool:
    return bool(np.isfinite(values[good]).mean() >= _MIN_COVERAGE)


def _cos(angle_deg: Array) -> Array:
    return np.cos(np.radians(angle_deg, dtype=np.float32))


def _heading_deg(table: pl.DataFrame) -> Array:
    heading_deg = _column(table, "heading_deg")
    return np.where(np.isnan(heading_deg), _column(table, "cog_deg"), heading_deg)


def _wave_load(table: pl.DataFrame, good: np.typing.NDArray[np.bool_], findings: list[Finding]) -> Array:
    """The wave input, in m²: height squared, counted in full from ahead and a tenth from astern."""
    heights = {sea: _column(table, f"{sea}_height_m") for sea in ("wind_wave", "swell", "wave")}
    heights = {sea: height for sea, height in heights.items() if _covers(height, good)}
    if len(heights) == 3:
        del heights["wave"]
    elif "wave" in heights:
        heights = {"wave": heights["wave"]}
    load, heading_deg = np.full(table.height, 0.0 if heights else np.nan), _heading_deg(table)
    undirected = False
    for sea, height_m in heights.items():
        ahead = _cos(_column(table, f"{sea}_dir_deg") - heading_deg)
        directed = _covers(ahead, good)
        load += height_m**2 * (
            _MEAN_WAVE_WEIGHT + _WAVE_WEIGHT_SWING * ahead if directed else _MEAN_WAVE_WEIGHT
        )
        undirected |= not directed
    if undirected:
        findings.append(Finding("miso_input", "No wave direction: head and following seas count alike."))
    return load


def _wind_load(table: pl.DataFrame, speed_kn: Array, good: np.typing.NDArray[np.bool_]) -> Array:
    """The wind input, in m²/s²: relative wind speed times its component from ahead.

    Without an anemometer, it is worked out from the true wind.
    """
    load = _column(table, "rel_wind_speed_ms") ** 2 * _cos(_column(table, "rel_wind_dir_deg"))
    if _covers(load, good):
        return load
    true_ms, off_bow = _column(table, "true_wind_speed_ms"), _column(table, "true_wind_dir_deg")
    along_ms = true_ms * _cos(off_bow - _heading_deg(table))
    own_ms = np.full(table.height, np.nan)
    own_ms[good] = KNOT_MS * _smoothed(speed_kn[good], table["time"].dt.epoch("s").to_numpy()[good])
    ahead_ms = along_ms + own_ms
    return np.asarray(ahead_ms * np.sqrt(ahead_ms**2 + np.abs(true_ms**2 - along_ms**2)))


def _smoothed(values: Array, times_s: Array) -> Array:
    since_s = times_s - times_s[0]
    starts = np.flatnonzero(np.diff(since_s // _SMOOTHING_S, prepend=-1))
    counts = np.diff(starts, append=len(values))
    middles_s, means = (np.add.reduceat(each, starts) / counts for each in (since_s, values))
    return np.asarray(np.interp(since_s, middles_s, means))
