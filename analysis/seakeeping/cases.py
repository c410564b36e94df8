"""Turns seas, courses and speeds into arrays with one row for each case."""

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
from analysis.seakeeping.sea import (
    MAX_SPEED_KN,
    WAVELENGTH_M_PER_S2,
    Sea,
    Waves,
    check_range,
    is_storm,
    is_too_low,
    open_sea_wind_ms,
)

NO_WAVES = Finding("no_waves", "The wave height is not known: no verdict, and no loss to waves is counted.")
_NO_PERIOD = Finding("no_wave_period", "No wave period: safety is for the worst likely one.")
_NO_DIRECTION = Finding("no_wave_direction", "No wave direction: safety is for the worst one.")
_NO_WIND = Finding("no_wind", "No wind speed and direction: no loss to wind is counted.", "note")
TOO_STEEP = Finding("too_steep", "No sea can be this high at this period. Check both.")
NO_WIND_SEA = Finding("no_wind_sea", "Only the swell is known, and the wind may raise a sea too.")
STORM_WIND = Finding("storm_wind", "Storm-force wind: heel and handling in it are not judged.")
SEA_TOO_LOW = Finding("sea_too_low", "The sea given is far too low for this wind. Check both.")
_UNKNOWN = Waves(nan)
_BREAKING_STEEPNESS = 1 / 7  # height over wavelength at which a wave breaks
# The rest are by judgement.
_NEAR_BEAM_DEG = 25  # a sea within this angle of the beam is a beam sea
_FRESH_WIND_MS = 8.0  # Beaufort 5: from here, an unknown wind sea may matter
_NEVER_TOO_STEEP_M = 1  # lower waves are accepted with any period
_MAIN_ENERGY_SHARE = 0.499  # just under half, so that two equal wave systems both count


@dataclass(frozen=True)
class Cases:
    """One row for each case: a sea, a course and an ordered speed. NaN is unknown.

    Wave fields are [case, system], where system 0 is the wind sea and 1 the swell. Angles are off the bow, 0
    to 180. `shape` is the shape that the caller's courses and speeds had.
    """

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
    def total_height_m(self) -> Array:
        """The significant height of wind sea and swell together."""
        return np.asarray(np.hypot(*self.height_m.T))

    def main_systems(self, min_height_m: float) -> np.ndarray:
        """A mask [case, system] of the wave systems that matter in a sea of at least this height.

        A system matters if it has at least half the energy of a sea of this height.
        """
        return np.asarray(
            (self.total_height_m >= min_height_m)[:, None]
            & (self.height_m > sqrt(_MAIN_ENERGY_SHARE) * min_height_m)
        )

    def is_abeam(self, min_height_m: float) -> np.ndarray:
        """Whether a sea of at least this height is on the beam. An unknown direction counts as abeam."""
        off_beam = np.abs(self.angle_deg - 90) > _NEAR_BEAM_DEG + 1e-6
        return np.asarray((self.main_systems(min_height_m) & ~off_beam).any(axis=1))

    @property
    def too_steep(self) -> np.ndarray:
        breaking_m = _BREAKING_STEEPNESS * WAVELENGTH_M_PER_S2 * self.period_s**2
        return np.asarray((self.height_m > np.maximum(breaking_m, _NEVER_TOO_STEEP_M)).any(axis=1))

    @property
    def too_low(self) -> np.ndarray:
        low = is_too_low(self.total_height_m, self.wind_ms)
        return np.asarray(low & self.waves_known & ~self.wind_sea_lacking)

    @property
    def lacks_period_or_angle(self) -> np.ndarray:
        """Where either is unknown for the wind sea or the swell, so that the worst is taken."""
        return np.asarray(((self.height_m > 0) & np.isnan(self.period_s + self.angle_deg)).any(axis=1))

    @property
    def is_incomplete(self) -> np.ndarray:
        """Where a period, a direction or the wind is unknown, so that the speed loss is unsure."""
        return np.asarray(self.waves_known & (self.lacks_period_or_angle | np.isnan(self.known_wind[0])))

    @property
    def plausible_wind_ms(self) -> Array:
        """The wind speed. Where it is unknown, the speed that would raise the wind sea."""
        return np.where(np.isnan(self.wind_ms), open_sea_wind_ms(self.height_m[:, 0]), self.wind_ms)

    @property
    def likely_angle_deg(self) -> Array:
        """The wave angles. A wind sea of unknown direction gets the wind's direction."""
        angle_deg = self.angle_deg.copy()
        np.copyto(angle_deg[:, 0], self.wind_angle_deg, where=np.isnan(angle_deg[:, 0]))
        return angle_deg

    @property
    def known_wind(self) -> tuple[Array, Array]:
        """The true wind's speed and angle. The speed is NaN if the direction is unknown."""
        no_direction = np.isnan(self.wind_angle_deg) & (self.wind_ms > 0)
        return np.where(no_direction, np.nan, self.wind_ms), np.fmax(self.wind_angle_deg, 0)

    def findings(self) -> list[Finding]:
        """Findings about weather that is missing or doubtful in any of the cases."""
        present = self.height_m > 0
        gaps = (
            (NO_WAVES, ~self.waves_known),
            (STORM_WIND, is_storm(self.wind_ms)),
            (SEA_TOO_LOW, self.too_low),
            (_NO_PERIOD, present & np.isnan(self.period_s)),
            (_NO_DIRECTION, present & np.isnan(self.angle_deg)),
            (_NO_WIND, np.isnan(self.known_wind[0])),
            (NO_WIND_SEA, self.wind_sea_lacking),
            (TOO_STEEP, self.too_steep),
        )
        return [finding for finding, where in gaps if where.any()]


def build_cases(seas: Sea | Sequence[Sea], courses_deg: ArrayLike, speeds_kn: ArrayLike) -> Cases:
    """Broadcast the courses and speeds into cases. A sequence of seas runs along their first axis."""
    courses, speeds = np.asarray(courses_deg, dtype=float), np.asarray(speeds_kn, dtype=float)
    if not (np.isfinite(courses).all() and np.isfinite(speeds).all()):
        raise InputError("the course or the speed is not a number", "Give both as numbers.")
    for extreme_kn in (speeds.min(initial=0), speeds.max(initial=0)):
        check_range("the speed", extreme_kn, 0, MAX_SPEED_KN, "kn")
    if isinstance(seas, Sea):
        rows, sea_index = np.array([_row(seas)], float), np.zeros((), np.intp)
    else:
        rows = np.array([_row(sea) for sea in seas], float).reshape(len(seas), 8)
        sea_index = np.arange(len(seas)).reshape(-1, *(1,) * (max(courses.ndim, speeds.ndim) - 1))
    sea_index, courses, speeds = np.broadcast_arrays(sea_index, courses, speeds)
    table, course_deg = rows[sea_index.ravel()], courses.ravel()
    heights_m, wind_ms, periods_s = table[:, 0:2], table[:, 2], table[:, 3:5]
    angles_deg = fold(table[:, 5:] - course_deg[:, None])
    has_only_swell = np.isnan(heights_m[:, 0]) & (heights_m[:, 1] >= 0)
    is_light_wind = wind_ms < _FRESH_WIND_MS  # false if the wind is unknown
    return Cases(
        shape=courses.shape,
        course_deg=course_deg,
        speed_kn=speeds.ravel(),
        height_m=np.fmax(heights_m, 0),
        period_s=periods_s,
        angle_deg=angles_deg[:, :2],
        wind_ms=wind_ms,
        wind_angle_deg=angles_deg[:, 2],
        waves_known=~np.isnan(heights_m).all(axis=1),
        wind_sea_lacking=has_only_swell & ~is_light_wind,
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
