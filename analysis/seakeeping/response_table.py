"""A ship's responses to irregular seas, integrated once so that any sea is a look-up."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from analysis.array_types import Array
from analysis.physics import spectra
from analysis.physics.irregular_seas import OMEGA, mean_resistance
from analysis.seakeeping.added_resistance import by_method, fujii_takahashi, gerritsma_beukelman, moves_ship
from analysis.seakeeping.hull.contour import Complex
from analysis.seakeeping.hull.floating_hull import FloatingHull
from analysis.seakeeping.hull.loading import Loading
from analysis.seakeeping.interpolation import locate
from analysis.seakeeping.motions.strip_theory import SectionFlows, StripTheory
from analysis.seakeeping.roll_responses import AMPLITUDES_DEG, RollModel, at_equivalent_damping
from analysis.seakeeping.safety.factors import FORE_PLACE, PROPELLER_PLACE
from analysis.seakeeping.sea import plausible_periods_s
from analysis.ship.safety_limits import WaveResistance

# The grid of the table. Its steps are by judgement.
ANGLES_DEG = np.linspace(0, 180, 25)
PERIODS_S = np.geomspace(1, 40, 94)
# The spectrum and the spreading of wind sea, then of swell.
SYSTEMS = (
    (spectra.pierson_moskowitz, spectra.WIND_SEA_SPREADING),
    (spectra.jonswap, spectra.SWELL_SPREADING),
)
# The vertical responses: motion relative to the water at three places (m), acceleration at the bow (m/s2),
# and velocity relative to the water at the fore bottom (m/s).
_VERTICAL = AT_BOW, AT_PROPELLER, AT_FORE_BOTTOM, BOW_ACCELERATION, SLAM_VELOCITY = range(5)
_RELATIVE_MOTIONS = 3  # the first three of those


@dataclass(frozen=True)
class TableCells:
    """The cells of the table that each case is interpolated from: four for each wave system.

    `weight` is the bilinear weight times the square of the wave height.
    """

    index: np.ndarray
    weight: Array


class ResponseTable:
    """Added resistance and the variances of motions, per m2 of significant wave height.

    The first axis of each table is the cell: [system, period known or not, period, angle], flattened. The
    last angle stands for an unknown direction. The second axis is the speed.

    For an unknown period or angle, the table holds the worst plausible motions and a typical resistance.
    `loadings` has one list for each GM. Each cell holds the worst response of the roll periods in that list.
    """

    def __init__(
        self,
        floating: FloatingHull,
        loadings: list[list[Loading]],
        roll: RollModel,
        speeds_ms: Array,
        method: WaveResistance,
    ) -> None:
        body, kyy_m = floating.body, loadings[0][0].kyy_m
        self.speeds_ms, self._gm_count = speeds_ms, len(loadings)
        moving = moves_ship(OMEGA, body.lpp_m)
        strip = StripTheory(SectionFlows(body), speeds_ms, ANGLES_DEG, OMEGA[moving])
        heave, pitch = strip.heave_and_pitch(kyy_m)
        grid = speeds_ms, ANGLES_DEG, OMEGA

        motion = np.zeros((len(speeds_ms), len(ANGLES_DEG), len(OMEGA)))
        motion[..., moving] = gerritsma_beukelman(strip, heave, pitch)
        form = replace(floating.form, pitch_gyradius_ratio=kyy_m / body.lpp_m)
        transfer = np.add(*by_method(method, (motion, fujii_takahashi(body, *grid)), form, grid))
        # Waves are never taken to push the ship, because the formulas are too rough abaft the beam.
        resistance = np.maximum(_in_irregular_seas(transfer), 0)
        self._worst_resistance = _with_worst_cases(resistance)
        resistance = np.concatenate([resistance, resistance.mean(axis=2, keepdims=True)], axis=2)
        self._resistance = np.stack([resistance, resistance], axis=1).reshape(-1, len(speeds_ms))

        def integrate(squares: Array, relative_motions: int = 0) -> Array:
            """Variances from squared transfer functions [..., speed, angle, frequency that moves the ship].

            The first `relative_motions` responses are relative motions. They are 1 in waves too short to move
            the ship.
            """
            squares = squares.reshape(-1, *squares.shape[-3:])
            whole = np.zeros((len(squares), *motion.shape))
            whole[:relative_motions, ..., ~moving] = OMEGA[~moving] > OMEGA[moving][-1]
            whole[..., moving] = squares
            return _in_irregular_seas(whole.swapaxes(0, 1) / 2).astype(np.float32)

        def worst_for_each_gm(responses: Callable[[StripTheory, Loading], Array]) -> list[Array]:
            return [
                np.max([integrate(responses(strip, each)) for each in same_gm], axis=0)
                for same_gm in loadings
            ]

        vertical = integrate(
            np.abs(_vertical_responses(strip, heave, pitch)) ** 2, relative_motions=_RELATIVE_MOTIONS
        )
        variances = _with_worst_cases(np.concatenate([vertical, *worst_for_each_gm(roll.motions)], axis=-1))
        self._variances = variances.reshape(-1, variances.shape[-1])
        self._stability = _with_worst_cases(np.concatenate(worst_for_each_gm(roll.stability), axis=-1))

    def cells(self, height_m: Array, period_s: Array, angle_deg: Array) -> TableCells:
        """Find the cells for waves given as [case, system]. The period or the angle may be NaN."""
        no_period, no_angle = np.isnan(period_s), np.isnan(angle_deg)
        period_s = np.where(no_period, spectra.developed_sea_period(height_m), period_s)
        row, row_share = locate(period_s, PERIODS_S)
        column, column_share = locate(np.where(no_angle, 0, angle_deg), ANGLES_DEG)
        column, column_share = (
            np.where(no_angle, len(ANGLES_DEG) - 1, column),
            np.where(no_angle, 1, column_share),
        )
        width = len(ANGLES_DEG) + 1
        first = ((np.array([0, 2]) + no_period) * len(PERIODS_S) + row) * width + column
        upper, lower = height_m**2 * (1 - row_share), height_m**2 * row_share
        return TableCells(
            np.concatenate([first, first + 1, first + width, first + width + 1], axis=1),
            np.concatenate(
                [
                    upper * (1 - column_share),
                    upper * column_share,
                    lower * (1 - column_share),
                    lower * column_share,
                ],
                axis=1,
            ),
        )

    def resistance_n(self, cells: TableCells, *, at_most: bool = False) -> Array:
        """Added resistance in waves, as [case, tabulated speed].

        For an unknown period or angle it is the typical value, or the worst one if `at_most` is set.
        """
        table = self._worst_resistance if at_most else self._resistance
        return np.asarray((cells.weight[:, None] @ table[cells.index])[:, 0])

    def variances(self, cells: TableCells, speed_ms: Array) -> tuple[Array, Array]:
        """The variances at speeds [case, trial].

        Returns the vertical ones as [case, trial, response], and those of roll as [case, trial, GM,
        response].
        """
        below, share = locate(speed_ms, self.speeds_ms)
        rows = cells.index[:, None] * len(self.speeds_ms) + below[..., None]
        weight = cells.weight[:, None, None].astype(np.float32)
        slower, faster = ((weight @ self._variances.take(rows + step, axis=0))[:, :, 0] for step in (0, 1))
        values = slower + (faster - slower) * share[..., None]
        rolling = values[..., len(_VERTICAL) :].reshape(
            *speed_ms.shape, self._gm_count, 3, len(AMPLITUDES_DEG)
        )
        return values[..., : len(_VERTICAL)], at_equivalent_damping(rolling)

    def stability(self, cells: TableCells) -> Array:
        """The squares of RollModel.stability, as [case, tabulated speed, GM, response]."""
        rows = self._stability.reshape(len(self._stability), -1).take(cells.index, axis=0)
        values = cells.weight[:, None].astype(np.float32) @ rows
        return np.asarray(values.reshape(len(values), len(self.speeds_ms), self._gm_count, 3))


def _in_irregular_seas(transfer: Array) -> Array:
    """Twice the spectral integral per m2 of height: [..., angle, omega] to [system, period, angle, ...]."""
    means = [mean_resistance(transfer, ANGLES_DEG, PERIODS_S, *system) for system in SYSTEMS]
    return np.moveaxis(np.array(means), (-1, -2), (1, 2))


def _with_worst_cases(table: Array) -> Array:
    """From [system, period, angle, ...] to [cell, ...], adding the cells for an unknown angle or period."""
    table = np.ascontiguousarray(np.concatenate([table, table.max(axis=2, keepdims=True)], axis=2))
    shortest_s, longest_s = plausible_periods_s((PERIODS_S / spectra.developed_sea_period(1.0)) ** 2)
    # One period beyond each end, so that the worst is no less than any look-up between the ends.
    firsts, lasts = locate(shortest_s, PERIODS_S)[0], locate(longest_s, PERIODS_S)[0] + 1
    worst = [table[:, first : last + 1].max(axis=1) for first, last in zip(firsts, lasts, strict=True)]
    return np.stack([table, np.stack(worst, axis=1)], axis=1).reshape(-1, *table.shape[3:])


def _vertical_responses(strip: StripTheory, heave: Complex, pitch: Complex) -> Complex:
    """The transfer functions of the vertical responses, in the order of _VERTICAL."""
    body, encounter = strip.sections.body, strip.encounter
    bow_m, stern_m, fore_m = np.array([1, PROPELLER_PLACE, FORE_PLACE]) * body.lpp_m - body.lcb_m
    bow, stern, fore = (
        heave - x_m * pitch - np.exp(1j * strip.waves.head_wave_number * x_m)
        for x_m in (bow_m, stern_m, fore_m)
    )
    return np.array([bow, stern, fore, encounter**2 * (heave - bow_m * pitch), encounter * fore])
