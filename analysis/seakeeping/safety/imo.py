"""The danger zones of IMO MSC.1/Circ.1228, section 4.2. As in the circular, speeds are in knots.

Its two resonance zones compare only periods, and say nothing of how large the roll is. So they are notes, and
do not affect the verdict.
"""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.seakeeping.cases import Cases
from analysis.seakeeping.sea import WAVELENGTH_M_PER_S2, plausible_periods_s

WARNINGS = (
    Finding("surf_riding", "Surf-riding and broaching: too fast for a sea from astern. Slow down."),
    Finding("high_waves", "Successive high waves from astern: the ship keeps pace with their groups."),
    Finding("synchronous_roll", "Waves are met at about her roll period. Watch her roll.", "note"),
    Finding(
        "parametric_roll", "Waves are met at about her roll period or half of it. Watch her roll.", "note"
    ),
)
SURF_RIDING, HIGH_WAVES = 0, 1  # indices into WARNINGS
# Surf-riding (4.2.1): within 45 degrees of astern, and faster with the waves than this times sqrt(Lpp in m).
_SURF_SECTOR_COS, _SURF_SPEED_KN = sqrt(0.5), 1.8
# Successive high waves (4.2.2): a sea that is higher and longer than these shares of Lpp.
HIGH_SEA, _LONG_WAVES = 0.04, 0.8
# The rest are by judgement.
_PARAMETRIC_SECTOR_COS = 0.5  # within 60 degrees of ahead or astern
_PARAMETRIC_MIN_WAVELENGTH = 0.5  # over Lpp; shorter waves hardly change the ship's stability


@dataclass(frozen=True)
class ImoGuidance:
    """The circular's zones for one ship. Seas lower than `min_height_m` give no warning.

    The circular does not say how close "nearly equal" periods are: here they are within the share `band`.
    `roll_periods_s` are the shortest and the longest roll period that the ship may have.
    """

    lpp_m: float
    band: float
    min_height_m: float
    roll_periods_s: tuple[float, float]

    def warnings(self, cases: Cases, speeds_kn: Array) -> np.ndarray:
        """Whether each of WARNINGS applies at any of the speeds [case, trial], as [case, warning]."""
        found, total_height_m = np.zeros((len(speeds_kn), len(WARNINGS)), bool), cases.total_height_m
        rough = cases.main_systems(self.min_height_m)
        for system in np.flatnonzero(rough.any(axis=0)):
            rows = rough[:, system]
            waves = [each[rows, system, None] for each in (cases.height_m, cases.period_s, cases.angle_deg)]
            found[rows] |= self._warnings_for_system(total_height_m[rows, None], speeds_kn[rows], *waves).any(
                axis=1
            )
        return found

    def _warnings_for_system(
        self, total_height_m: Array, speed_kn: Array, height_m: Array, period_s: Array, angle_deg: Array
    ) -> np.ndarray:
        """The warnings as [case, trial, warning]. For a NaN period or angle, any value is possible."""
        cos_angle = np.cos(np.radians(angle_deg))
        any_angle, any_period = np.isnan(cos_angle), np.isnan(period_s)
        # The possible range of the ship's speed towards the waves, of their period, and so of the encounter
        # frequency. The circular's encounter period is 3 T^2 / (3 T + V cos(angle)).
        slow_kn, fast_kn = (np.where(any_angle, side, cos_angle) * speed_kn for side in (-1, 1))
        short_s, long_s = np.where(any_period, plausible_periods_s(height_m), np.maximum(period_s, 0.1))
        encounter_hz = np.array(
            [(3 * t + v) / (3 * t**2) for t in (short_s, long_s) for v in (slow_kn, fast_kn)]
        )
        highest_hz = np.abs(encounter_hz).max(axis=0)
        lowest_hz = np.where(
            encounter_hz.min(axis=0) * encounter_hz.max(axis=0) < 0, 0, np.abs(encounter_hz).min(axis=0)
        )

        def resonates(share: float) -> np.ndarray:
            """Whether the encounter period can be nearly this share of the roll period."""
            shortest_s, longest_s = (share * period for period in self.roll_periods_s)
            not_too_slow = highest_hz * longest_s * (1 + self.band) >= 1
            return np.asarray(not_too_slow & (lowest_hz * shortest_s * (1 - self.band) <= 1))

        wavelengths = WAVELENGTH_M_PER_S2 * long_s**2 / self.lpp_m
        surf = (any_angle | (cos_angle < -_SURF_SECTOR_COS)) & (-slow_kn > _SURF_SPEED_KN * sqrt(self.lpp_m))
        # The encounter period is 1.8 to 3 wave periods T if she runs with the waves at 4/3 T to 2 T knots.
        stays_in_groups = (-slow_kn >= 4 / 3 * short_s) & (-fast_kn <= 2 * long_s)
        high = stays_in_groups & (wavelengths > _LONG_WAVES) & (total_height_m > HIGH_SEA * self.lpp_m)
        lengthwise = any_angle | (np.abs(cos_angle) >= _PARAMETRIC_SECTOR_COS - 1e-9)
        synchronous = resonates(1)
        parametric = lengthwise & (wavelengths >= _PARAMETRIC_MIN_WAVELENGTH) & (synchronous | resonates(0.5))
        return np.stack([surf, high, synchronous, parametric], axis=-1)
