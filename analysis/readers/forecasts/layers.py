"""Frames sorted into layers. A layer has one set of places, and one value of a quantity at each time."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.array_types import Array
from analysis.channels import CHANNELS
from analysis.missing_values import first_known
from analysis.readers.forecasts import sea_state
from analysis.readers.forecasts.fields import SEA_SYSTEMS, Frame, QuantityField, SurroundingValues
from analysis.readers.forecasts.issues import IssueTimes
from analysis.readers.forecasts.levels import is_wind
from analysis.readers.forecasts.sea_state import PERIOD_KINDS, WaveArrays
from analysis.units import KNOT_MS

# By the end of the quantity's name. Values outside are fill values that the file does not declare.
_VALID_RANGES = {
    "height": (0, 30), "period": (0.1, 40), "dir": (-180, 360.5), "speed": (0, 120),
    "u": (-120, 120), "v": (-120, 120), "temp": (CHANNELS["sea_temp_c"].low, CHANNELS["sea_temp_c"].high),
}  # fmt: skip

_Spans = dict[tuple[str, float | None], list[tuple[float, float]]]  # by quantity and time of issue


@dataclass(frozen=True)
class LayerSample:
    """One layer's sea, wind, current or temperature. `values` has the shape (channels, positions)."""

    values: Array
    issues: IssueTimes
    paths: Array


def layers_of(frames: Sequence[Frame]) -> list["Layer"]:
    """Sort frames into layers, largest grid first. A forecast shares one with its continuation."""
    sea_quantities: dict[Hashable, set[str]] = {}
    for frame in frames:
        if _is_sea(frame.quantity) and frame.issued_s is not None:
            sea_quantities.setdefault((frame.places.key, frame.issued_s), set()).add(frame.quantity)
    alike: dict[Hashable, dict[str, list[Frame]]] = {}
    for frame in frames:
        # A new height must not be read with the period or the swell of an old issue.
        held = sea_quantities.get((frame.places.key, frame.issued_s), ()) if _is_sea(frame.quantity) else ()
        key = frame.places.key, frame.issued_s is None, frozenset(held)
        alike.setdefault(key, {}).setdefault(frame.source.path, []).append(frame)
    layers = [Layer(each) for files in alike.values() for each in _split_overlapping(files)]
    return sorted(layers, key=lambda layer: -np.prod(layer.places.shape))


def _is_sea(quantity: str) -> bool:
    return quantity.startswith(SEA_SYSTEMS)


def _split_overlapping(files: dict[str, list[Frame]]) -> list[list[Frame]]:
    """Group the files so that no group gives a quantity twice for the same hours and issue."""
    groups: list[tuple[list[Frame], _Spans]] = []
    for _, frames in sorted(files.items()):
        times_s: dict[tuple[str, float | None], list[float]] = {}
        for frame in frames:
            times_s.setdefault((frame.quantity, frame.issued_s), []).append(frame.time_s)
        spans = {key: (min(each), max(each)) for key, each in times_s.items()}
        for group in groups:
            if not any(
                first_s <= end_s and start_s <= last_s
                for key, (start_s, end_s) in spans.items()
                for first_s, last_s in group[1].get(key, ())
            ):
                break
        else:
            groups.append(group := ([], {}))
        group[0].extend(frames)
        for key, span in spans.items():
            group[1].setdefault(key, []).append(span)
    return [frames for frames, _ in groups]


class Layer:
    def __init__(self, frames: list[Frame]) -> None:
        self.places = frames[0].places
        by_quantity: dict[str, list[Frame]] = {}
        for frame in frames:
            by_quantity.setdefault(frame.quantity, []).append(frame)
        self.fields = {quantity: QuantityField(each) for quantity, each in by_quantity.items()}
        self._span_s = min(frame.time_s for frame in frames) - 1, max(frame.time_s for frame in frames) + 1

    def sample(self, time_s: Array, lat: Array, lon: Array) -> Iterator[tuple[str, LayerSample]]:
        """A sample for each of the groups `sea`, `wind`, `current` and `sea_temp` that this layer has."""
        if not ((time_s >= self._span_s[0]) & (time_s <= self._span_s[1])).any():
            return
        sampler = _LayerSampler(self, time_s, lat, lon)
        for group, belongs, read in (
            ("sea", _is_sea, sampler.seas),
            ("wind", is_wind, sampler.wind),
            ("current", lambda name: name.startswith("current"), sampler.current),
            ("sea_temp", lambda name: name == "sea_temp", sampler.sea_temperature),
        ):
            if names := list(filter(belongs, self.fields)):
                leading = max(names, key=lambda name: (name == "wave_height", name.endswith("height")))
                yield group, LayerSample(np.array(read()), *self.fields[leading].sources(time_s))


class _LayerSampler:
    """One layer at one set of times and positions."""

    def __init__(self, layer: Layer, time_s: Array, lat: Array, lon: Array) -> None:
        self._fields, self._time_s = layer.fields, time_s
        self._near = layer.places.around(time_s, lat, lon)
        self._all_nan = np.full(len(time_s), np.nan)
        self._heights = {name for name in self._fields if name.endswith("height")}

    def seas(self) -> list[Array]:
        """Height, period and direction of each of SEA_SYSTEMS."""
        whole, *parts = map(self._waves, SEA_SYSTEMS)
        if "wave_height" not in self._heights and self._heights > {"wind_wave_height"}:
            whole = whole._replace(height_m=sea_state.combined_height_m(*(part.height_m for part in parts)))
        return [values for waves in (whole, *parts) for values in waves]

    def wind(self) -> list[Array]:
        speed, direction = self._all_nan, self._all_nan
        if (u := self._corners("wind_u")) and (v := self._corners("wind_v")):
            direction = _bearing(-u.interpolate(), -v.interpolate())
            # Interpolate the speed itself: interpolated components would show a lull when a gale only veers.
            same_times = np.array_equal(u.in_time, v.in_time)
            speed = (
                u.interpolate(np.hypot(u.values, v.values))
                if same_times
                else np.hypot(u.interpolate(), v.interpolate())
            )
        return [self._fill_gaps(speed, "wind_speed"), self._fill_gaps(direction, "wind_dir")]

    def current(self) -> list[Array]:
        east, north = self._fill_gaps(self._all_nan, "current_u"), self._fill_gaps(self._all_nan, "current_v")
        speed, direction = self._corners("current_speed"), self._corners("current_dir")
        if speed and direction:
            angle = np.radians(direction.values)
            east = first_known(east, speed.interpolate(speed.values * np.sin(angle)))
            north = first_known(north, speed.interpolate(speed.values * np.cos(angle)))
        return [np.hypot(east, north) / KNOT_MS, _bearing(east, north)]

    def sea_temperature(self) -> list[Array]:
        return [self._fill_gaps(self._all_nan, "sea_temp")]

    def _waves(self, system: str) -> WaveArrays:
        period = self._all_nan
        for kind in PERIOD_KINDS:
            if f"{system}_{kind}" in self._fields and np.isnan(period).any():
                given = self._fill_gaps(self._all_nan, f"{system}_{kind}", both_times=False)
                period = first_known(period, sea_state.mean_period_s(given, kind, system))
        direction = self._fill_gaps(self._all_nan, f"{system}_dir", both_times=False)
        return WaveArrays(
            self._height_m(system), period, self._fill_gaps(direction, f"{system}_peak_dir", both_times=False)
        )

    @cached_property
    def _whole(self) -> SurroundingValues | None:
        return self._corners("wave_height")

    def _height_m(self, system: str) -> Array:
        """One system's height. The wind sea or a swell may start or end between two cells or two times."""
        own = self._whole if system == "wave" else self._corners(f"{system}_height")
        if own is None:
            return self._all_nan
        if self._whole is None:
            return own.interpolate(both_times=len(self._heights) == 1)
        # Where the system is absent, its height is 0. Otherwise wind sea that becomes swell counts twice.
        fades = (own.in_time == self._whole.in_time).all(axis=1) & np.isfinite(
            own.interpolate(both_times=False)
        )
        absent = np.isnan(own.values) & np.isfinite(self._whole.values) & fades[:, None, None]
        return own.interpolate(np.where(absent, 0, own.values))

    def _fill_gaps(self, known: Array, quantity: str, *, both_times: bool = True) -> Array:
        """`known`, with its gaps filled from a quantity, which is decoded only if there are gaps."""
        if quantity not in self._fields or not np.isnan(known).any():
            return known
        corners = self._corners(quantity)
        assert corners is not None
        interpolate = corners.interpolate_direction if quantity.endswith("dir") else corners.interpolate
        return first_known(known, interpolate(both_times=both_times))

    def _corners(self, quantity: str) -> SurroundingValues | None:
        if quantity not in self._fields:
            return None
        corners = self._fields[quantity].corners(self._time_s, self._near)
        low, high = _VALID_RANGES[quantity.rpartition("_")[2]]
        corners.values[(corners.values < low) | (corners.values > high)] = np.nan
        return corners


def _bearing(east: Array, north: Array) -> Array:
    return np.asarray(np.degrees(np.arctan2(east, north)) % 360)
