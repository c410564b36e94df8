"""The weather that a ship meets. Directions say where it comes from; None or NaN is unknown."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis.array_types import Array
from analysis.errors import InputError
from analysis.physics.spectra import developed_sea_period

# WMO code 1100: the wind at which each force begins (and 12 nominally ends), and its probable wave height.
_BEAUFORT_WIND_MS = (0.0, 0.3, 1.6, 3.4, 5.5, 8.0, 10.8, 13.9, 17.2, 20.8, 24.5, 28.5, 32.7, 37.0)
_BEAUFORT_HEIGHT_M = (0.0, 0.1, 0.2, 0.6, 1.0, 2.0, 3.0, 4.0, 5.5, 7.0, 9.0, 11.5, 14.0)
_STRONG_WIND_MS, _STORM_WIND_MS = _BEAUFORT_WIND_MS[6], _BEAUFORT_WIND_MS[10]
_MIDDLE_WIND_MS = np.convolve(_BEAUFORT_WIND_MS, (0.5, 0.5), "valid")  # the middle of each force
WAVELENGTH_M_PER_S2 = 1.56  # g / 2 pi: in deep water, a wavelength is this times the period squared
# The rest are by judgement.
MAX_SPEED_KN = 60
_MIN_SHARE_OF_OPEN_SEA = 1 / 3  # a lower sea does not fit a strong wind
# An unknown period may lie between these multiples of the period of a fully developed sea.
_STEEP_SEA_PERIOD, _OLD_SEA_PERIOD = 0.85, 1.3
_SWELL_PERIOD_S = 14  # it may always be as long as this


def check_range(name: str, value: float | None, low: float, high: float, unit: str) -> None:
    """Raise InputError if the value is outside the range. None and NaN are accepted."""
    if value is not None and (value < low or value > high):
        raise InputError(f"{name} cannot be {value:g} {unit}".strip(), f"Give {low:g} to {high:g}.")


@dataclass(frozen=True)
class Waves:
    """One wave system: its significant height, its mean period (T01), and where it comes from."""

    height_m: float
    period_s: float | None = None
    from_deg: float | None = None

    def __post_init__(self) -> None:
        check_range("the wave height", self.height_m, 0, 30, "m")
        check_range("the wave period", self.period_s, 0, 40, "s")
        check_range("the wave direction", self.from_deg, -720, 720, "degrees")


@dataclass(frozen=True)
class Sea:
    """The waves and the wind at one place and time. The wind is true wind at 10 m.

    If the waves are not split into wind sea and swell, give them as `wind_sea`.
    """

    wind_sea: Waves | None = None
    swell: Waves | None = None
    wind_speed_ms: float | None = None
    wind_from_deg: float | None = None

    def __post_init__(self) -> None:
        check_range("the wind speed", self.wind_speed_ms, 0, 120, "m/s")
        check_range("the wind direction", self.wind_from_deg, -720, 720, "degrees")

    @property
    def height_m(self) -> float | None:
        """The significant height of both systems together."""
        systems = (self.wind_sea, self.swell)
        heights_m = [waves.height_m for waves in systems if waves and not math.isnan(waves.height_m)]
        return math.hypot(*heights_m) if heights_m else None

    @property
    def from_deg(self) -> float | None:
        """Where the higher system comes from."""
        systems = [waves for waves in (self.wind_sea, self.swell) if waves and waves.height_m > 0]
        from_deg = max(systems, key=lambda waves: waves.height_m).from_deg if systems else None
        return None if from_deg is None or math.isnan(from_deg) else from_deg


def plausible_periods_s(height_m: Array) -> tuple[Array, Array]:
    """The range of mean period that a sea of this height may have, from steep wind sea to swell."""
    developed_s = np.maximum(developed_sea_period(height_m), 1)
    return _STEEP_SEA_PERIOD * developed_s, np.maximum(_OLD_SEA_PERIOD * developed_s, _SWELL_PERIOD_S)


def is_storm(wind_ms: ArrayLike) -> np.ndarray:
    return np.asarray(np.asarray(wind_ms, float) >= _STORM_WIND_MS)


def is_too_low(height_m: ArrayLike, wind_ms: ArrayLike) -> np.ndarray:
    """Whether the waves are far lower than a strong wind raises in the open sea."""
    wind = np.asarray(wind_ms, float)
    open_sea_m = np.interp(wind, _MIDDLE_WIND_MS, _BEAUFORT_HEIGHT_M)
    low = np.asarray(height_m, float) < _MIN_SHARE_OF_OPEN_SEA * open_sea_m
    return np.asarray(low & (wind >= _STRONG_WIND_MS))


def open_sea_wind_ms(height_m: Array) -> Array:
    """The wind speed that raises this wave height in the open sea, by the Beaufort scale."""
    return np.asarray(np.interp(height_m, _BEAUFORT_HEIGHT_M, _MIDDLE_WIND_MS))


def beaufort_sea(force: float, from_deg: float = 0.0) -> Sea:
    """The fully developed open sea of a Beaufort force, under the middle of its range of wind."""
    if force % 1:
        raise InputError(f"{force:g} is no Beaufort number", "Type a whole number from 0 to 12.")
    force = int(force)
    check_range("the Beaufort force", force, 0, 12, "")
    height_m = _BEAUFORT_HEIGHT_M[force]
    wind_ms = (_BEAUFORT_WIND_MS[force] + _BEAUFORT_WIND_MS[force + 1]) / 2 if force else 0.0
    return Sea(Waves(height_m, float(developed_sea_period(height_m)), from_deg), None, wind_ms, from_deg)
