"""Several forecast files as one forecast, sampled by time and position."""

import threading
from collections.abc import Hashable, Mapping, Sequence
from copy import copy
from datetime import datetime

import numpy as np

from analysis.array_types import Array
from analysis.dates import utc
from analysis.findings import Finding
from analysis.missing_values import first_known
from analysis.readers.forecasts import sea_state
from analysis.readers.forecasts.fields import LONGEST_GAP_S, Frame
from analysis.readers.forecasts.issues import Mask
from analysis.readers.forecasts.layers import LayerSample, layers_of
from analysis.readers.forecasts.levels import is_wind
from analysis.readers.forecasts.overlap import Overlap
from analysis.readers.forecasts.sea_state import WaveArrays

SEA_CHANNELS = {
    system: (f"{system}_height_m", f"{system}_period_s", f"{system}_dir_deg")
    for system in ("wave", "wind_wave", "swell")
}
WIND_CHANNELS = ("true_wind_speed_ms", "true_wind_dir_deg")
CURRENT_CHANNELS = ("current_speed_kn", "current_dir_deg")
_TEMPERATURE_CHANNELS = ("sea_temp_c",)
CHANNEL_GROUPS = (*SEA_CHANNELS.values(), WIND_CHANNELS, CURRENT_CHANNELS, _TEMPERATURE_CHANNELS)

WeatherSample = dict[str, Array]
"""Every channel of CHANNEL_GROUPS, with NaN where the forecast has no value."""

_SEA_WARNINGS = {  # each takes the greatest height that was met
    "sea_below_parts": "The forecast's wave height is less than its swell or wind sea. "
    "They are used in its place, up to {:.1f} m.",
    "swell_only": "The forecast gives only a swell, up to {:.1f} m. The wind sea is not counted.",
    "wind_sea_only": "The forecast gives only a wind sea, up to {:.1f} m. The whole sea is not known.",
    "wind_sea_period": "The forecast gives seas up to {:.1f} m the period or direction of the wind sea. "
    "A swell may differ.",
}


class Weather:
    """At each place, the newest forecast that covers it is used. The whole sea is never below its parts."""

    def __init__(self, frames: Sequence[Frame], findings: Sequence[Finding] = ()) -> None:
        self._findings = dict.fromkeys(findings)
        self._warning_heights_m: dict[str, float] = {}
        self._lock = threading.Lock()  # sampling moves the windows that the fields keep
        self._layers = layers_of(frames)
        waves = [frame for frame in frames if frame.quantity.endswith("height")]
        self._main_frames = waves or [frame for frame in frames if is_wind(frame.quantity)] or frames

    @property
    def findings(self) -> list[Finding]:
        """About the files, and about the places that have been sampled so far."""
        warned = (
            Finding(kind, _SEA_WARNINGS[kind].format(most)) for kind, most in self._warning_heights_m.items()
        )
        return [*warned, *self._findings]

    def copy(self) -> "Weather":
        """A copy that shares the decoded values, but has its own findings."""
        other = copy(self)
        other._findings, other._warning_heights_m = dict(self._findings), dict(self._warning_heights_m)
        return other

    def span(self) -> tuple[datetime, datetime]:
        """The times that the waves cover; without waves, the wind; without either, whatever there is."""
        times_s = [frame.time_s for frame in self._main_frames]
        return utc(min(times_s)), utc(max(times_s))

    def latest_start(self) -> datetime:
        """The start of the newest forecast. A file that only continues another is part of that forecast."""
        issues: dict[tuple[float, Hashable], list[float]] = {}
        for frame in self._main_frames:
            key = (frame.source.start_s, frame.source) if frame.issued_s is None else (frame.issued_s, None)
            issues.setdefault(key, []).append(frame.time_s)
        start_s = end_s = -np.inf
        for _, first_s, last_s in sorted((key[0], min(each), max(each)) for key, each in issues.items()):
            if not end_s <= first_s <= end_s + LONGEST_GAP_S:
                start_s = first_s
            end_s = max(end_s, last_s)
        return utc(start_s)

    def sample(self, time_s: Array, lat: Array, lon: Array) -> WeatherSample:
        """Sample at seconds since 1970 and finite positions. A lone swell is taken as the whole sea."""
        sample = self.sample_as_given(time_s, lat, lon)
        whole, wind_sea, swell = sea_systems(sample)
        swell_only = np.isnan(whole.height_m) & np.isfinite(swell.height_m)
        sample |= zip(SEA_CHANNELS["wave"], np.where(swell_only, swell, whole), strict=True)
        self._warn("swell_only", swell.height_m, swell_only)
        self._warn("wind_sea_only", wind_sea.height_m, np.isnan(whole.height_m))
        return sample

    def sample_as_given(self, time_s: Array, lat: Array, lon: Array) -> WeatherSample:
        """Like `sample`, but the whole sea has no height where only one of its parts is given."""
        sample = {name: np.full(len(time_s), np.nan) for group in CHANNEL_GROUPS for name in group}
        samples: dict[str, list[LayerSample]] = {}
        with self._lock:
            for layer in self._layers:
                for group, layer_sample in layer.sample(time_s, lat, lon):
                    if np.isfinite(layer_sample.values).any():
                        samples.setdefault(group, []).append(layer_sample)
        for group, each in samples.items():
            overlap = Overlap(each)
            if group == "sea":
                for names, waves in zip(SEA_CHANNELS.values(), self._seas(*overlap.seas()), strict=True):
                    sample |= zip(names, waves, strict=True)
            elif group == "wind":
                sample |= zip(WIND_CHANNELS, overlap.wind(), strict=True)
            else:
                channels = CURRENT_CHANNELS if group == "current" else _TEMPERATURE_CHANNELS
                sample |= zip(channels, overlap.newest(), strict=True)
            self._findings |= dict.fromkeys(overlap.findings)
        return sample

    def _seas(
        self, whole: WaveArrays, wind_sea: WaveArrays, swell: WaveArrays, *swells: WaveArrays
    ) -> tuple[WaveArrays, ...]:
        """The whole sea, the wind sea and all swell together."""
        swell = sea_state.completed_from_parts(swell, *swells)
        sea = sea_state.completed_from_parts(whole, wind_sea, swell)
        too_low = sea_state.is_below(whole.height_m, wind_sea.height_m, swell.height_m)
        self._warn("sea_below_parts", sea.height_m, too_low)
        is_whole = np.isfinite(whole.height_m) | np.isfinite(wind_sea.height_m + swell.height_m)
        height_m = np.where(is_whole, sea.height_m, np.nan)
        # Mail services send the whole sea's height with only the wind sea's period and direction.
        undivided = is_whole & np.isnan(wind_sea.height_m) & np.isnan(swell.height_m)
        others = first_known(np.array(sea[1:]), np.where(undivided, wind_sea[1:], np.nan))
        borrowed = np.isnan(sea[1:]) & np.isfinite(others)
        self._warn("wind_sea_period", height_m, borrowed[0] | borrowed[1])
        return WaveArrays(height_m, *others), wind_sea, swell

    def _warn(self, kind: str, height_m: Array, where: Mask) -> None:
        if (met := where & np.isfinite(height_m)).any():
            self._warning_heights_m[kind] = max(
                self._warning_heights_m.get(kind, 0), float(height_m[met].max())
            )


def sea_systems(channels: Mapping[str, Array]) -> list[WaveArrays]:
    """The whole sea, the wind sea and the swell."""
    return [WaveArrays(*(channels[name] for name in names)) for names in SEA_CHANNELS.values()]
