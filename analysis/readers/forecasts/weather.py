"""Several forecast files as one weather, sampled by time and position."""

import threading
from collections.abc import Hashable, Iterable, Sequence
from datetime import UTC, datetime

import numpy as np

from analysis.channels import CHANNELS
from analysis.findings import Finding
from analysis.readers.forecasts import sea_state
from analysis.readers.forecasts.fields import LONGEST_GAP_S, SEA_SYSTEMS, Corners, Field, Frame
from analysis.readers.forecasts.levels import is_wind
from analysis.readers.forecasts.sea_state import PERIOD_KINDS, Waves, first_known
from analysis.units import KNOT_MS, Array

SEA_CHANNELS = {
    system: (f"{system}_height_m", f"{system}_period_s", f"{system}_dir_deg")
    for system in ("wave", "wind_wave", "swell")
}
WIND_CHANNELS = ("true_wind_speed_ms", "true_wind_dir_deg")
CURRENT_CHANNELS = ("current_speed_kn", "current_dir_deg")
CHANNEL_GROUPS = (*SEA_CHANNELS.values(), WIND_CHANNELS, CURRENT_CHANNELS, ("sea_temp_c",))

Sample = dict[str, Array]
"""Every channel of CHANNEL_GROUPS, NaN where the forecast says nothing."""

_POSSIBLE = {  # by the end of the quantity's name; beyond lie the fill values that files forget to declare
    "height": (0, 30), "period": (0.1, 40), "dir": (-180, 360.5), "speed": (0, 120),
    "u": (-120, 120), "v": (-120, 120), "temp": (CHANNELS["sea_temp_c"].low, CHANNELS["sea_temp_c"].high),
}  # fmt: skip


class Weather:
    """Each channel comes from the latest issue that has it there; of equal issues, from the larger grid."""

    def __init__(self, frames: Sequence[Frame], findings: Sequence[Finding] = ()) -> None:
        self.findings = list(findings)
        self._lock = threading.Lock()  # sampling moves the windows that the fields keep
        grouped: dict[Hashable, list[Frame]] = {}
        for frame in frames:
            grouped.setdefault(frame.places.key, []).append(frame)
        self._layers = sorted(map(_Layer, grouped.values()), key=lambda layer: -np.prod(layer.places.shape))
        waves = [frame for frame in frames if frame.quantity.endswith("height")]
        self._leading = waves or [frame for frame in frames if is_wind(frame.quantity)] or frames

    def span(self) -> tuple[datetime, datetime]:
        """The times that the waves cover; without waves, the wind; without either, whatever there is."""
        times_s = [frame.time_s for frame in self._leading]
        return utc(min(times_s)), utc(max(times_s))

    def latest_start(self) -> datetime:
        """Where the newest forecast begins. One that only continues another is part of it."""
        issues: dict[float, list[float]] = {}
        for frame in self._leading:
            issues.setdefault(frame.issued_s, []).append(frame.time_s)
        start_s = end_s = -np.inf
        for first_s, last_s in sorted((min(times_s), max(times_s)) for times_s in issues.values()):
            if not end_s <= first_s <= end_s + LONGEST_GAP_S:
                start_s = first_s
            end_s = max(end_s, last_s)
        return utc(start_s)

    def sample(self, time_s: Array, lat: Array, lon: Array) -> Sample:
        """Times are seconds since 1970. Positions must be finite."""
        sample = {name: np.full(len(time_s), np.nan) for group in CHANNEL_GROUPS for name in group}
        issues = {name: np.full(len(time_s), -np.inf) for name in sample}
        with self._lock:
            groups = [group for layer in self._layers for group in layer.sample(time_s, lat, lon)]
        for channels, issued_s in groups:
            for name, values in channels.items():
                newer = np.isfinite(values) & (issued_s > issues[name])
                sample[name][newer], issues[name][newer] = values[newer], issued_s[newer]
        return sample


def utc(time_s: float) -> datetime:
    return datetime.fromtimestamp(round(time_s), UTC)


class _Layer:
    """The fields that share one set of places."""

    def __init__(self, frames: list[Frame]) -> None:
        self.places = frames[0].places
        by_quantity: dict[str, list[Frame]] = {}
        for frame in frames:
            by_quantity.setdefault(frame.quantity, []).append(frame)
        self.fields = {quantity: Field(each) for quantity, each in by_quantity.items()}
        self._span_s = min(frame.time_s for frame in frames) - 1, max(frame.time_s for frame in frames) + 1

    def sample(self, time_s: Array, lat: Array, lon: Array) -> Iterable[tuple[Sample, Array]]:
        """Groups of channels, each with the time at which it was issued."""
        if not ((time_s >= self._span_s[0]) & (time_s <= self._span_s[1])).any():
            return
        reading = _Reading(self, time_s, lat, lon)
        for belongs, read in (
            (lambda name: name.startswith(SEA_SYSTEMS), reading.seas),
            (is_wind, reading.wind),
            (lambda name: name.startswith("current"), reading.current),
            (lambda name: name == "sea_temp", reading.sea_temperature),
        ):
            if field := next((field for name, field in self.fields.items() if belongs(name)), None):
                yield read(), field.issued_s(time_s)


class _Reading:
    """One layer at one set of times and positions."""

    def __init__(self, layer: _Layer, time_s: Array, lat: Array, lon: Array) -> None:
        self._fields, self._time_s = layer.fields, time_s
        self._near = layer.places.around(time_s, lat, lon)
        self._nothing = np.full(len(time_s), np.nan)

    def seas(self) -> Sample:
        whole, wind_sea, swell, *swells = map(self._waves, SEA_SYSTEMS)
        swell = sea_state.completed(swell, *swells)
        sea = sea_state.completed(whole, wind_sea, swell)
        heights = {name for name in self._fields if name.endswith("height")}
        if "wave_height" in heights or not heights > {"wind_wave_height"}:  # one part is not the whole sea
            sea = sea._replace(height_m=whole.height_m)
        seas = {"wave": sea, "wind_wave": wind_sea, "swell": swell}
        return {
            name: values
            for system, names in SEA_CHANNELS.items()
            for name, values in zip(names, seas[system], strict=True)
        }

    def wind(self) -> Sample:
        speed, direction = self._nothing, self._nothing
        if (u := self._corners("wind_u")) and (v := self._corners("wind_v")):
            direction = _bearing(-u.blend(), -v.blend())
            # Blending the components would show a lull where a gale only veers.
            same_times = np.array_equal(u.in_time, v.in_time)
            speed = u.blend(np.hypot(u.values, v.values)) if same_times else np.hypot(u.blend(), v.blend())
        speed, direction = self._or(speed, "wind_speed"), self._or(direction, "wind_dir")
        return dict(zip(WIND_CHANNELS, (speed, direction), strict=True))

    def current(self) -> Sample:
        east, north = self._or(self._nothing, "current_u"), self._or(self._nothing, "current_v")
        speed, direction = self._corners("current_speed"), self._corners("current_dir")
        if speed and direction:
            angle = np.radians(direction.values)
            east = first_known(east, speed.blend(speed.values * np.sin(angle)))
            north = first_known(north, speed.blend(speed.values * np.cos(angle)))
        return dict(
            zip(CURRENT_CHANNELS, (np.hypot(east, north) / KNOT_MS, _bearing(east, north)), strict=True)
        )

    def sea_temperature(self) -> Sample:
        return {"sea_temp_c": self._or(self._nothing, "sea_temp")}

    def _waves(self, system: str) -> Waves:
        whole = system == "wave"  # a part of the sea may appear or die away between two times
        period = self._nothing
        for kind in PERIOD_KINDS:
            if f"{system}_{kind}" in self._fields and np.isnan(period).any():
                given = self._or(self._nothing, f"{system}_{kind}", both_times=False)
                period = first_known(period, sea_state.mean_period_s(given, kind, system))
        direction = self._or(self._nothing, f"{system}_dir", both_times=False)
        return Waves(
            self._or(self._nothing, f"{system}_height", both_times=whole),
            period,
            self._or(direction, f"{system}_peak_dir", both_times=False),
        )

    def _or(self, known: Array, quantity: str, *, both_times: bool = True) -> Array:
        """`known`, with its gaps filled from a quantity, which is decoded only if there are gaps."""
        if quantity not in self._fields or not np.isnan(known).any():
            return known
        corners = self._corners(quantity)
        assert corners is not None
        blend = corners.blend_direction if quantity.endswith("dir") else corners.blend
        return first_known(known, blend(both_times=both_times))

    def _corners(self, quantity: str) -> Corners | None:
        if quantity not in self._fields:
            return None
        corners = self._fields[quantity].corners(self._time_s, self._near)
        low, high = _POSSIBLE[quantity.rpartition("_")[2]]
        corners.values[(corners.values < low) | (corners.values > high)] = np.nan
        return corners


def _bearing(east: Array, north: Array) -> Array:
    return np.asarray(np.degrees(np.arctan2(east, north)) % 360)
