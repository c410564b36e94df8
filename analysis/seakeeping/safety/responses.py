"""Reads ISPI and the inputs of the criteria from the response table, over a ship's possible speeds."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.cases import Cases
from analysis.seakeeping.interpolation import locate
from analysis.seakeeping.response_table import (
    AT_BOW,
    AT_FORE_BOTTOM,
    AT_PROPELLER,
    BOW_ACCELERATION,
    SLAM_VELOCITY,
    ResponseTable,
    TableCells,
)
from analysis.seakeeping.roll_responses import AT_BRIDGE, ON_DECK, ROLL_DEG
from analysis.seakeeping.safety.exposure import Exposure, RollMeasures
from analysis.seakeeping.safety.factors import FactorLimits
from analysis.seakeeping.safety.imo import ImoGuidance
from analysis.seakeeping.safety.ispi import ispi, ispi_without_racing, without_racing
from analysis.units import GRAVITY_MS2, KNOT_MS

_CREST_FROUDE = 0.24  # MSC.1/Circ.1627 looks for a loss of stability from this speed
_TRIALS = np.array([0, 0.5, 1])  # by judgement: the highest speed, the middle one and the lowest
_LEVEL_WEIGHT = 1e3  # the worst speed is chosen by its level first, and by its ISPI second


@dataclass(frozen=True)
class IspiResult:
    """ISPI and its six factors as in the paper. One row for each case, at its worst speed."""

    ispi: Array
    dangerousness: Array
    rms: Array
    limits: Array


@dataclass(frozen=True)
class ResponseCalculator:
    """Computes one ship's responses from her table and her limits."""

    table: ResponseTable
    limits: FactorLimits
    imo: ImoGuidance
    caution_level: float

    def compute(self, cases: Cases, cells: TableCells, attained_ms: Array) -> tuple[IspiResult, Exposure]:
        """The worst responses from the ordered speed to the attained one, as a predicted loss may not happen.

        `attained_ms` is [case, 2]: the lowest and the highest, or NaN where she cannot keep headway.
        """
        ends_ms = np.column_stack([cases.speed_kn * KNOT_MS, np.fmax(attained_ms, 0)])
        speeds_ms = ends_ms.max(axis=1, keepdims=True) - _TRIALS * np.ptp(ends_ms, axis=1, keepdims=True)
        vertical, rolling = self.table.variances(cells, speeds_ms)
        variances = _factor_variances(vertical, rolling)
        limits, probabilities = self.limits.at_speed(speeds_ms), self.limits.probabilities
        dangerousness = self.limits.dangerousness(variances, vertical[..., SLAM_VELOCITY], limits)
        index = ispi(dangerousness, probabilities)
        combined = ispi_without_racing(dangerousness, probabilities)

        largest = np.maximum(combined, without_racing(dangerousness).max(axis=-1))
        level = np.digitize(largest, (self.caution_level, 1))
        worst = np.arange(len(speeds_ms)), (index + _LEVEL_WEIGHT * level).argmax(axis=1)
        ispi_result = IspiResult(index[worst], dangerousness[worst], np.sqrt(variances[worst]), limits[worst])

        rms = np.sqrt(rolling.max(axis=1))
        # [field of RollMeasures, case, GM], with the GM in use first.
        by_gm = np.array(
            [rms[..., ROLL_DEG], rms[..., AT_BRIDGE] / GRAVITY_MS2, *self._stability(cells, speeds_ms)]
        )
        exposure = Exposure(
            cases=cases,
            factors=dangerousness.max(axis=1),
            combined=combined.max(axis=1),
            racing=self.limits.racing(vertical[..., AT_PROPELLER].max(axis=1)),
            rolling=RollMeasures(*by_gm[..., 0]),
            at_other_gms=RollMeasures(*by_gm[..., 1:].max(axis=-1)) if by_gm.shape[-1] > 1 else None,
            imo=self.imo.warnings(cases, speeds_ms / KNOT_MS),
            no_headway=np.isnan(attained_ms[:, 0]),
        )
        return ispi_result, exposure

    def _stability(self, cells: TableCells, speeds_ms: Array) -> list[Array]:
        """The parametric roll index at both amplitudes, and the GM lost on a crest, each as [case, GM].

        A resonance may lie between two trial speeds, so the whole range of speeds is searched.
        """
        squares, slowest_ms, fastest_ms = self.table.stability(cells), speeds_ms.min(1), speeds_ms.max(1)
        growth = _max_between(squares[..., :2], self.table.speeds_ms, slowest_ms, fastest_ms)
        crest_ms = _CREST_FROUDE * sqrt(GRAVITY_MS2 * self.imo.lpp_m)
        lost = np.zeros(growth.shape[:2])
        if (fast := fastest_ms >= crest_ms).any():
            between_ms = np.maximum(slowest_ms[fast], crest_ms), fastest_ms[fast]
            lost[fast] = _max_between(squares[fast, :, :, 2:], self.table.speeds_ms, *between_ms)[..., 0]
        return [np.sqrt(each) for each in (growth[..., 0], growth[..., 1], lost)]


def _factor_variances(vertical: Array, rolling: Array) -> Array:
    """The variance of each of FACTORS at the GM in use, as [case, trial, factor]."""
    variances = [
        vertical[..., AT_BOW],
        vertical[..., AT_PROPELLER],
        vertical[..., AT_FORE_BOTTOM],
        rolling[:, :, 0, ROLL_DEG],
        vertical[..., BOW_ACCELERATION],
        rolling[:, :, 0, ON_DECK],
    ]
    return np.stack(variances, axis=-1)


def _max_between(values: Array, grid_ms: Array, low_ms: Array, high_ms: Array) -> Array:
    """The maximum between two speeds of linearly interpolated values [case, grid speed, GM, response]."""
    case, (below, share) = np.arange(len(values)), locate(np.array([low_ms, high_ms]), grid_ms)
    ends = values[case, below] + (values[case, below + 1] - values[case, below]) * share[..., None, None]
    inside = (grid_ms > low_ms[:, None]) & (grid_ms < high_ms[:, None])
    return np.asarray(np.maximum(ends.max(axis=0), (values * inside[..., None, None]).max(axis=1)))
