"""Seas, courses and speeds laid out as one row a case."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isnan, nan, sqrt

import numpy as np
from numpy.typing import ArrayLike

from analysis.array_types import Array
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.physics.angles import fold
from analysis.seakeeping.sea import Sea, Waves, check_range, is_storm, is_too_low, open_sea_wind_ms

NO_WAVES = Finding("no_waves", "The wave height is not known: no verdict, and no loss to waves is counted.")
_NO_PERIOD = Finding("no_wave_period", "No wave period: safety is for the worst likely one.")
_NO_DIRECTION = Finding("no_wave_direction", "No wave direction: safety is for the worst one.")
_NO_WIND = Finding("no_wind", "No wind speed and direction: no loss to wind is counted.", "note")
TOO_STEEP = Finding("too_steep", "No sea can be this high at this period. Check both.")
NO_WIND_SEA = Finding("no_wind_sea", "Only the swell is known, and the wind may raise a sea too.")
STORM_WIND = Finding("storm_wind", "Storm-force wind: heel and handling in it are not judged.")
SEA_TOO_LOW = Finding("sea_too_low", "The sea given is far too low for this wind. Check both.")
_NEAR_BEAM_DEG = 25
_UNKNOWN = Waves(nan)
_FRESH_WIND_MS = 8.0  # Beaufort 5
_MOST_STEEPNESS = 1 / 7  # height over wavelength at which a wave breaks


@dataclass(frozen=True)
class Cases:
    """Waves are [case, system]. Angles are off the bow, 0 to 180; NaN is unknown."""

    shape: tuple[int, ...]
    course_deg: Array
    speed_kn: Array
    height_m: Array
    period_s: Array
    angle_deg: Array
    wind_ms: Array
    wind_angle_deg: Array
    waves_known: np.ndarray
    wind_sea_lacking: np.ndarray

    @cached_property
    def whole_height_m(self) -> Array:
        return np.asarray(np.hypot(*self.height_m.T))

    def main_systems(self, least_m: float) -> np.ndarray:
        """[case, system]: where the whole sea reaches a height, those with half that height's energy."""
        return np.asarray((self.whole_height_m >= least_m)[:, None] & (self.height_m > sqrt(0.499) * least_m))

    def is_abeam(self, least_m: float) -> np.ndarray:
        """Whether a sea of this height is on the beam, or may be."""
        clear = np.abs(self.angle_deg - 90) > _NEAR_BEAM_DEG + 1e-6
        return np.asarray((self.main_systems(least_m) & ~clear).any(axis=1))

    @property
    def too_steep(self) -> np.ndarray:
        return np.asarray(
            (self.height_m > np.maximum(_MOST_STEEPNESS * 1.56 * self.period_s**2, 1)).any(axis=1)
        )

    @property
    def too_low(self) -> np.ndarray:
        low = is_too_low(self.whole_height_m, self.wind_ms)
        return np.asarray(low & self.waves_known & ~self.wind_sea_lacking)

    @property
    def is_vague(self) -> np.ndarray:
        """Where a period, a direction or the wind is lacking, so that her speed is unsure."""
        lacking = (self.height_m > 0) & np.isnan(self.period_s + self.angle_deg)
        return np.asarray(self.waves_known & (lacking.any(axis=1) | np.isnan(self.felt_wind[0])))

    @property
    def plausible_wind_ms(self) -> Array:
        """An unknown wind is that which raises the wind sea."""
        return np.where(np.isnan(self.wind_ms), open_sea_wind_ms(self.height_m[:, 0]), self.wind_ms)

    @property
    def likely_angle_deg(self) -> Array:
        """A wind sea of unknown direction most likely runs with the wind."""
        angle_deg = self.angle_deg.copy()
        np.copyto(angle_deg[:, 0], self.wind_angle_deg, where=np.isnan(angle_deg[:, 0]))
        return angle_deg

    @property
    def felt_wind(self) -> tuple[Array, Array]:
        """Speed and angle; the speed of a wind with no direction is as good as unknown."""
        lost = np.isnan(self.wind_angle_deg) & (self.wind_ms > 0)
        return np.where(lost, np.nan, self.wind_ms), np.fmax(self.wind_angle_deg, 0)

    def findings(self) -> list[Finding]:
        """What the seas leave open."""
        present = self.height_m > 0
        gaps = (
            (NO_WAVES, ~self.waves_known),
            (STORM_WIND, is_storm(self.wind_ms)),
            (SEA_TOO_LOW, self.too_low),
            (_NO_PERIOD, present & np.isnan(self.period_s)),
            (_NO_DIRECTION, present & np.isnan(self.angle_deg)),
            (_NO_WIND, np.isnan(self.felt_wind[0])),
            (NO_WIND_SEA, self.wind_sea_lacking),
            (TOO_STEEP, self.too_steep),
        )
        return [finding for finding, where in gaps if where.any()]


def lay_out(seas: Sea | Sequence[Sea], courses_deg: ArrayLike, speeds_kn: ArrayLike) -> Cases:
    """Courses and speeds broadcast together. A sequence of seas runs along their first axis."""
    courses, speeds = np.asarray(courses_deg, dtype=float), np.asarray(speeds_kn, dtype=float)
    if not (np.isfinite(courses).all() and np.isfinite(speeds).all()):
        raise InputError("the course or the speed is not a number", "Give both as numbers.")
    for extreme_kn in (speeds.min(initial=0), speeds.max(initial=0)):
        check_range("the speed", extreme_kn, 0, 60, "kn")
    if isinstance(seas, Sea):
        rows, which = np.array([_row(seas)], float), np.zeros((), np.intp)
    else:
        rows = np.array([_row(sea) for sea in seas], float).reshape(len(seas), 8)
        which = np.arange(len(seas)).reshape(-1, *(1,) * (max(courses.ndim, speeds.ndim) - 1))
    which, courses, speeds = np.broadcast_arrays(which, courses, speeds)
    table, course_deg = rows[which.ravel()], courses.ravel()
    heights_m, angles_deg = table[:, 0:2], fold(table[:, 5:] - course_deg[:, None])
    return Cases(
        courses.shape,
        course_deg,
        speeds.ravel(),
        np.fmax(heights_m, 0),
        table[:, 3:5],
        angles_deg[:, :2],
        table[:, 2],
        angles_deg[:, 2],
        ~np.isnan(heights_m).all(axis=1),
        np.isnan(heights_m[:, 0]) & (heights_m[:, 1] >= 0) & ~(table[:, 2] < _FRESH_WIND_MS),
    )


def _row(sea: Sea) -> list[float | None]:
    """Two heights and the wind speed, two periods, then the three directions."""
    wind_sea, swell = sea.wind_sea or _UNKNOWN, sea.swell or _UNKNOWN
    wind_deg = sea.wind_from_deg
    return [
        wind_sea.height_m,
        swell.height_m,
        sea.wind_speed_ms,
        wind_sea.period_s or None,
        swell.period_s or None,
        wind_sea.from_deg,
        swell.from_deg,
        wind_sea.from_deg if wind_deg is None or isnan(wind_deg) else wind_deg,
    ]
