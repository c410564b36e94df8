"""The channels that are put together from several columns."""

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.readers.logs.mapping.columns import HEADINGS
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping
from analysis.readers.logs.values.depth import depth_from_clearance
from analysis.readers.logs.values.hemispheres import with_signs
from analysis.units import HOUR_MS

# For each pair of components: its speed and direction channels, and 180 if the direction is "from".
_VECTORS = {
    ("wind_east", "wind_north"): ("true_wind_speed_ms", "true_wind_dir_deg", 180),
    ("current_east", "current_north"): ("current_speed_kn", "current_dir_deg", 0),
}
_ENDS = {"draught_fore_m": -0.5, "draught_aft_m": 0.5}  # of the trim by the stern
_CHANNELS_OF_HELPER_TARGETS = {"fuel_density": (), "fuel_mix": (), "trim": tuple(_ENDS), "run": ("period_h",)}
# By judgement:
_MOST_TRIM = 0.8  # of the mean draught
_LONGEST_RUN_H = 30  # between reports, for dead reckoning
_HIGHEST_LAT_DEG = 80


def channels_of(target: str) -> tuple[str, ...]:
    """The channels that a target's columns contribute to."""
    for components, (speed, direction, _) in _VECTORS.items():
        if target in components:
            return speed, direction
    if target in _CHANNELS_OF_HELPER_TARGETS:
        return _CHANNELS_OF_HELPER_TARGETS[target]
    return (target[:3] if target.startswith(("lat_", "lon_")) else target,)


def add_derived(found: dict[str, pl.Series], time_ms: pl.Series, mapping: LayoutMapping) -> list[Finding]:
    for axis in ("lat", "lon"):
        if (minutes := found.get(f"{axis}_minutes")) is not None:
            degrees = found[axis].to_numpy()
            found[axis] = pl.Series(degrees + np.copysign(minutes.to_numpy() / 60, degrees))
        if (side := found.get(f"{axis}_side")) is not None:
            found[axis] = pl.Series(np.abs(found[axis].to_numpy()) * side.to_numpy())
    if mapping.unsigned_position:
        _add_hemispheres(found, time_ms.to_numpy() / HOUR_MS)
    for target, feed in mapping.feeds.items():
        if headings := feed.parts[0].headings:
            heading_deg = next(found[name] for name in HEADINGS if name in found)
            found[target] = _add_heading(found[target], heading_deg, headings)
    for (east, north), (speed, direction, turn_deg) in _VECTORS.items():
        if east in found:
            u, v = found[east].to_numpy(), found[north].to_numpy()
            found[speed] = pl.Series(np.hypot(u, v))
            found[direction] = pl.Series((np.degrees(np.arctan2(u, v)) + turn_deg) % 360)
    if (trim_m := found.get("trim")) is not None:
        mean_m = found["draught_mean_m"]
        mean_m = mean_m.set(~(trim_m.abs() < _MOST_TRIM * mean_m).fill_null(False), None)
        found |= {end: mean_m + share * trim_m for end, share in _ENDS.items()}
    depth = mapping.feeds.get("depth_m")
    if depth and depth.parts[0].unit and "keel" in depth.parts[0].unit.name:
        found["depth_m"], note = depth_from_clearance(found["depth_m"], found, mapping.ship)
        return [note]
    return []


def _add_heading(direction_deg: pl.Series, heading_deg: pl.Series, times: int) -> pl.Series:
    """Add the heading `times` times. A sentinel such as 999 gives null, not a direction."""
    is_valid = direction_deg.is_between(-360, 360) & heading_deg.is_between(-360, 360)
    return ((direction_deg + times * heading_deg) % 360).set(~is_valid.fill_null(False), None)


def _add_hemispheres(found: dict[str, pl.Series], hours: Array) -> None:
    def first(*names: str) -> Array:
        present = (found[name].cast(pl.Float64).to_numpy() for name in names if name in found)
        return next(present, np.full(len(hours), np.nan))

    lat, lon = (
        np.where((first("lat") == 0) & (first("lon") == 0), np.nan, first(axis)) for axis in ("lat", "lon")
    )
    course = np.radians(first("cog_deg", "heading_deg"))
    run_deg = np.where(
        np.diff(hours, prepend=np.nan) <= _LONGEST_RUN_H,
        first("sog_kn", "stw_kn") * first("period_h") / 60,
        np.nan,
    )
    found["lat"] = pl.Series(with_signs(hours, lat, run_deg * np.cos(course)))
    found["lon"] = pl.Series(
        with_signs(hours, lon, run_deg * np.sin(course) / np.cos(np.radians(lat.clip(0, _HIGHEST_LAT_DEG))))
    )
