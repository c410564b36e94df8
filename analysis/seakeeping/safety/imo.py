"""The zones of IMO MSC.1/Circ.1228. Its two coincidences of period have no amplitude, so they are notes."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.seakeeping.cases import Cases
from analysis.seakeeping.sea import plausible_periods_s

WARNINGS = (
    Finding("surf_riding", "Surf-riding and broaching: too fast for a sea from astern. Slow down."),
    Finding("high_waves", "Successive high waves from astern: the ship keeps pace with their groups."),
    Finding("synchronous_roll", "Waves are met at about her roll period. Watch her roll.", "note"),
    Finding(
        "parametric_roll", "Waves are met at about her roll period or half of it. Watch her roll.", "note"
    ),
)
SURF_RIDING, HIGH_WAVES = 0, 1
HIGH_SEA = 0.04  # over Lpp: the height from which the circular calls waves high
_PARAMETRIC_SECTOR_COS = 0.5  # within 60 degrees of ahead or astern
_PARAMETRIC_LEAST_WAVELENGTH = 0.5  # over Lpp; shorter waves hardly change the ship's stability


@dataclass(frozen=True)
class ImoGuidance:
    """The circular puts no number on "nearly equal"; `band` does. A lower sea than `least_height_m` passes.

    `roll_periods_s` are the shortest and the longest that she may have.
    """

    lpp_m: float
    band: float
    least_height_m: float
    roll_periods_s: tuple[float, float]

    def warnings(self, cases: Cases, speeds_kn: Array) -> np.ndarray:
        """[case, WARNINGS], at any of the speeds [case, trial]."""
        found, whole_m = np.zeros((len(speeds_kn), len(WARNINGS)), bool), cases.whole_height_m
        rough = cases.main_systems(self.least_height_m)
        for system in np.flatnonzero(rough.any(axis=0)):
            rows = rough[:, system]
            waves = [each[rows, system, None] for each in (cases.height_m, cases.period_s, cases.angle_deg)]
            found[rows] |= self._of_system(whole_m[rows, None], speeds_kn[rows], *waves).any(axis=1)
        return found

    def _of_system(
        self, whole_m: Array, speed_kn: Array, height_m: Array, period_s: Array, angle_deg: Array
    ) -> np.ndarray:
        """A NaN period or angle may be any."""
        ahead = np.cos(np.radians(angle_deg))
        anywhere, any_period = np.isnan(ahead), np.isnan(period_s)
        # The ranges that the closing speed, the period and so the encounter frequency can have.
        slow_kn, fast_kn = (np.where(anywhere, side, ahead) * speed_kn for side in (-1, 1))
        short_s, long_s = np.where(any_period, plausible_periods_s(height_m), np.maximum(period_s, 0.1))
        corners = np.array([(3 * t + v) / (3 * t**2) for t in (short_s, long_s) for v in (slow_kn, fast_kn)])
        most_hz = np.abs(corners).max(axis=0)
        least_hz = np.where(corners.min(axis=0) * corners.max(axis=0) < 0, 0, np.abs(corners).min(axis=0))

        def resonates(share: float) -> np.ndarray:
            shortest_s, longest_s = (share * period for period in self.roll_periods_s)
            not_too_slow = most_hz * longest_s * (1 + self.band) >= 1
            return np.asarray(not_too_slow & (least_hz * shortest_s * (1 - self.band) <= 1))

        wavelengths = 1.56 * long_s**2 / self.lpp_m
        surf = (anywhere | (ahead < -sqrt(0.5))) & (-slow_kn > 1.8 * sqrt(self.lpp_m))
        # An encounter period of 1.8 to 3 wave periods, as a speed of running before the sea.
        groups = (-slow_kn >= 4 / 3 * short_s) & (-fast_kn <= 2 * long_s)
        high = groups & (wavelengths > 0.8) & (whole_m > HIGH_SEA * self.lpp_m)
        lengthwise = anywhere | (np.abs(ahead) >= _PARAMETRIC_SECTOR_COS - 1e-9)
        synchronous = resonates(1)
        parametric = (
            lengthwise & (wavelengths >= _PARAMETRIC_LEAST_WAVELENGTH) & (synchronous | resonates(0.5))
        )
        return np.stack([surf, high, synchronous, parametric], axis=-1)
