"""From a ship's motions to a verdict."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from analysis.seakeeping.cases import Cases
from analysis.seakeeping.response_table import OTHER_GMS, SLAM_VELOCITY
from analysis.seakeeping.safety.factors import LATERAL_ACCELERATION, ROLL, Limits
from analysis.seakeeping.safety.imo import PARAMETRIC_ROLL, WARNINGS, ImoGuidance
from analysis.seakeeping.safety.ispi import ispi
from analysis.seakeeping.safety.results import CAUTION
from analysis.units import KNOT_MS, Array


@dataclass(frozen=True)
class Judgement:
    """One row a case. `gm_matters` where it is safe at the estimated GM but not at every plausible one."""

    ispi: Array
    dangerousness: Array
    rms: Array
    limits: Array
    warnings: np.ndarray
    gm_matters: np.ndarray
    level: np.ndarray


@dataclass(frozen=True)
class Judge:
    """The first roll period is that of the GM in use; any others are of the plausible GMs."""

    limits: Limits
    imo: ImoGuidance
    warning_height_m: float
    caution_level: float
    roll_periods_s: tuple[float, ...]

    def level(self, index: Array, dangerousness: Array) -> np.ndarray:
        """ISPI can be under 1 with one factor over its limit, so the larger counts."""
        worst = np.maximum(index, dangerousness.max(axis=-1))
        return np.asarray((worst >= self.caution_level).astype(np.intp) + (worst >= 1))

    def judge(self, cases: Cases, speeds_ms: Array, variances: Array) -> Judgement:
        """The worse of each case's speeds [case, trial] counts."""
        limits = self.limits.at_speed(speeds_ms)
        by_gm = np.repeat(variances[None, ..., :SLAM_VELOCITY], len(self.roll_periods_s), axis=0)
        by_gm[1:, ..., ROLL] = variances[..., OTHER_GMS::2].transpose(2, 0, 1)
        by_gm[1:, ..., LATERAL_ACCELERATION] = variances[..., OTHER_GMS + 1 :: 2].transpose(2, 0, 1)
        dangerousness = self.limits.dangerousness(by_gm, variances[..., SLAM_VELOCITY], limits)
        # Over the other GMs, each factor's worst: a little more than any one of them gives.
        dangerousness = np.array([dangerousness[0], dangerousness.max(axis=0)])
        index = ispi(dangerousness, self.limits.probabilities)
        levels = self.level(index, dangerousness)
        worse = np.arange(len(speeds_ms)), (index[0] + 1e3 * levels[0]).argmax(axis=1)

        warnings = self._warnings(cases, speeds_ms, self.roll_periods_s[:1])
        level = np.maximum(levels[0][worse], CAUTION * warnings.any(axis=1))
        doubt = levels[1].any(axis=1)
        if len(self.roll_periods_s) > 1:
            # Synchronous roll at the other GMs is in their computed roll already; parametric roll is not.
            doubt |= self._warnings(cases, speeds_ms, self.roll_periods_s)[:, PARAMETRIC_ROLL]
        gm_matters = doubt & (level < CAUTION)
        return Judgement(
            index[0][worse],
            dangerousness[0][worse],
            np.sqrt(by_gm[0][worse]),
            limits[worse],
            warnings,
            gm_matters,
            np.where(gm_matters, CAUTION, level),
        )

    def _warnings(self, cases: Cases, speeds_ms: Array, roll_periods_s: tuple[float, ...]) -> np.ndarray:
        found = np.zeros((len(speeds_ms), len(WARNINGS)), bool)
        # Two systems that are each harmless may not be together, so a system counts from half the energy.
        total_m = np.hypot(*cases.height_m.T)[:, None]
        rough = (total_m >= self.warning_height_m) & (cases.height_m > sqrt(0.499) * self.warning_height_m)
        for system in np.flatnonzero(rough.any(axis=0)):
            rows = rough[:, system]
            waves = (each[rows, system, None] for each in (cases.height_m, cases.period_s, cases.angle_deg))
            height_m, period_s, angle_deg = waves
            speeds_kn, between_s = speeds_ms[rows] / KNOT_MS, (min(roll_periods_s), max(roll_periods_s))
            found[rows] |= self.imo.dangers(height_m, period_s, angle_deg, speeds_kn, between_s).any(axis=1)
        return found
