"""From the response table to ISPI and to what the criteria look at, over the speeds that she may make."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping import response_table as vertical
from analysis.seakeeping.cases import Cases
from analysis.seakeeping.interpolation import locate
from analysis.seakeeping.response_table import Cells, ResponseTable
from analysis.seakeeping.roll_responses import AT_BRIDGE, ON_DECK, ROLL_DEG
from analysis.seakeeping.safety.exposure import Exposure, Rolling
from analysis.seakeeping.safety.factors import Limits
from analysis.seakeeping.safety.imo import ImoGuidance
from analysis.seakeeping.safety.ispi import ispi, ispi_without_racing, without_racing
from analysis.units import GRAVITY_MS2, KNOT_MS

_CREST_FROUDE = 0.24  # MSC.1/Circ.1627 looks for a loss of stability from this speed
_TRIALS = np.array([0, 0.5, 1])  # of the way from the highest speed to the lowest


@dataclass(frozen=True)
class Published:
    """ISPI and its six factors, one row a case, at the one speed that is worst for them."""

    ispi: Array
    dangerousness: Array
    rms: Array
    limits: Array


@dataclass(frozen=True)
class Responses:
    table: ResponseTable
    limits: Limits
    imo: ImoGuidance
    caution_level: float

    def of(self, cases: Cases, cells: Cells, attained_ms: Array) -> tuple[Published, Exposure]:
        """A predicted loss may not come true, so she is judged from the ordered speed to the attained ones.

        Those are the least and the most, as [case, 2], and NaN where she cannot keep headway.
        """
        ends_ms = np.column_stack([cases.speed_kn * KNOT_MS, np.fmax(attained_ms, 0)])
        speeds_ms = ends_ms.max(axis=1, keepdims=True) - _TRIALS * np.ptp(ends_ms, axis=1, keepdims=True)
        heaving, rolling = self.table.variances(cells, speeds_ms)
        variances = np.stack(
            [
                *(
                    heaving[..., each]
                    for each in (vertical.AT_BOW, vertical.AT_PROPELLER, vertical.AT_FORE_BOTTOM)
                ),
                rolling[:, :, 0, ROLL_DEG],
                heaving[..., vertical.BOW_ACCELERATION],
                rolling[:, :, 0, ON_DECK],
            ],
            axis=-1,
        )
        limits, probabilities = self.limits.at_speed(speeds_ms), self.limits.probabilities
        dangerousness = self.limits.dangerousness(variances, heaving[..., vertical.SLAM_VELOCITY], limits)
        index, combined = (
            ispi(dangerousness, probabilities),
            ispi_without_racing(dangerousness, probabilities),
        )
        judged = np.maximum(combined, without_racing(dangerousness).max(axis=-1))
        graver = 1e3 * np.digitize(judged, (self.caution_level, 1))
        worst = np.arange(len(speeds_ms)), (index + graver).argmax(axis=1)

        rms = np.sqrt(rolling.max(axis=1))
        by_gm = np.array(
            [rms[..., ROLL_DEG], rms[..., AT_BRIDGE] / GRAVITY_MS2, *self._stability(cells, speeds_ms)]
        )
        return Published(
            index[worst], dangerousness[worst], np.sqrt(variances[worst]), limits[worst]
        ), Exposure(
            cases,
            dangerousness.max(axis=1),
            combined.max(axis=1),
            self.limits.racing(heaving[..., vertical.AT_PROPELLER].max(axis=1)),
            Rolling(*by_gm[..., 0]),
            Rolling(*by_gm[..., 1:].max(axis=-1)) if by_gm.shape[-1] > 1 else None,
            self.imo.warnings(cases, speeds_ms / KNOT_MS),
            np.isnan(attained_ms[:, 0]),
        )

    def _stability(self, cells: Cells, speeds_ms: Array) -> list[Array]:
        """P at its two amplitudes and K, each [case, GM]. A resonance may lie at any speed in the range."""
        squares, slowest_ms, fastest_ms = self.table.stability(cells), speeds_ms.min(1), speeds_ms.max(1)
        growth = _most_between(squares[..., :2], self.table.speeds_ms, slowest_ms, fastest_ms)
        crest_ms = _CREST_FROUDE * sqrt(GRAVITY_MS2 * self.imo.lpp_m)
        lost = np.zeros(growth.shape[:2])
        if (fast := fastest_ms >= crest_ms).any():
            between_ms = np.maximum(slowest_ms[fast], crest_ms), fastest_ms[fast]
            lost[fast] = _most_between(squares[fast, :, :, 2:], self.table.speeds_ms, *between_ms)[..., 0]
        return [np.sqrt(each) for each in (growth[..., 0], growth[..., 1], lost)]


def _most_between(values: Array, grid_ms: Array, low_ms: Array, high_ms: Array) -> Array:
    """The peak of straight lines through values [case, speed of the grid, :, :], between two speeds."""
    case, (below, share) = np.arange(len(values)), locate(np.array([low_ms, high_ms]), grid_ms)
    ends = values[case, below] + (values[case, below + 1] - values[case, below]) * share[..., None, None]
    inside = (grid_ms > low_ms[:, None]) & (grid_ms < high_ms[:, None])
    return np.asarray(np.maximum(ends.max(axis=0), (values * inside[..., None, None]).max(axis=1)))
