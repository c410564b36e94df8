"""A ship's responses to irregular seas, integrated once so that any sea is a look-up."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from analysis.array_types import Array
from analysis.physics import spectra
from analysis.physics.irregular_seas import OMEGA, mean_resistance
from analysis.seakeeping.added_resistance import by_method, fujii_takahashi, gerritsma_beukelman, moving_waves
from analysis.seakeeping.hull.afloat import Afloat
from analysis.seakeeping.hull.contour import Complex
from analysis.seakeeping.hull.loading import Loading
from analysis.seakeeping.interpolation import locate
from analysis.seakeeping.motions.strip_theory import Sections, StripTheory
from analysis.seakeeping.roll_responses import AMPLITUDES_DEG, RollModel, at_own_damping
from analysis.seakeeping.safety.factors import FORE_PLACE, PROPELLER_PLACE
from analysis.seakeeping.sea import plausible_periods_s
from analysis.ship.safety_limits import WaveResistance

ANGLES_DEG = np.linspace(0, 180, 25)
PERIODS_S = np.geomspace(1, 40, 94)
SYSTEMS = (
    (spectra.pierson_moskowitz, spectra.WIND_SEA_SPREADING),
    (spectra.jonswap, spectra.SWELL_SPREADING),
)
# The water against the hull at three places, the bow's acceleration, and the velocity of a slam.
_VERTICAL = AT_BOW, AT_PROPELLER, AT_FORE_BOTTOM, BOW_ACCELERATION, SLAM_VELOCITY = range(5)


@dataclass(frozen=True)
class Cells:
    """Where cases fall in the table: four corners a wave system, weighted with its height squared."""

    index: np.ndarray
    weight: Array


class ResponseTable:
    """Over [system, period known or not, period, angle or any angle] in one axis, then over speed.

    An unknown period or angle has the worst plausible motions, and a typical resistance. `loadings` has a
    list for each GM, and each wave system meets the worst roll period in that list.
    """

    def __init__(
        self,
        afloat: Afloat,
        loadings: list[list[Loading]],
        roll: RollModel,
        speeds_ms: Array,
        method: WaveResistance,
    ) -> None:
        body, kyy_m = afloat.body, loadings[0][0].kyy_m
        self.speeds_ms, self._gms = speeds_ms, len(loadings)
        moving = moving_waves(OMEGA, body.lpp_m)
        strip = StripTheory(Sections(body), speeds_ms, ANGLES_DEG, OMEGA[moving])
        heave, pitch = strip.heave_and_pitch(kyy_m)
        grid = speeds_ms, ANGLES_DEG, OMEGA

        motion = np.zeros((len(speeds_ms), len(ANGLES_DEG), len(OMEGA)))
        motion[..., moving] = gerritsma_beukelman(strip, heave, pitch)
        form = replace(afloat.form, pitch_gyradius_ratio=kyy_m / body.lpp_m)
        transfer = np.add(*by_method(method, (motion, fujii_takahashi(body, *grid)), form, grid))
        # No thrust is counted on from the waves: the formulas are too rough abaft the beam.
        resistance = np.maximum(_in_irregular_seas(transfer), 0)
        self._most_resistance = _with_worst_cases(resistance)
        resistance = np.concatenate([resistance, resistance.mean(axis=2, keepdims=True)], axis=2)
        self._resistance = np.stack([resistance, resistance], axis=1).reshape(-1, len(speeds_ms))

        def summed(squares: Array, at_still_hull: int = 0) -> Array:
            """From [..., speed, angle, moving wave]. Short waves pass a still hull in the first responses."""
            squares = squares.reshape(-1, *squares.shape[-3:])
            whole = np.zeros((len(squares), *motion.shape))
            whole[:at_still_hull, ..., ~moving] = OMEGA[~moving] > OMEGA[moving][-1]
            whole[..., moving] = squares
            return _in_irregular_seas(whole.swapaxes(0, 1) / 2).astype(np.float32)

        def by_gm(responses: Callable[[StripTheory, Loading], Array]) -> list[Array]:
            return [np.max([summed(responses(strip, each)) for each in same], axis=0) for same in loadings]

        vertical = summed(np.abs(_vertical_responses(strip, heave, pitch)) ** 2, at_still_hull=3)
        variances = _with_worst_cases(np.concatenate([vertical, *by_gm(roll.motions)], axis=-1))
        self._variances = variances.reshape(-1, variances.shape[-1])
        self._stability = _with_worst_cases(np.concatenate(by_gm(roll.stability), axis=-1))

    def cells(self, height_m: Array, period_s: Array, angle_deg: Array) -> Cells:
        """From [case, system]; the angle is 0 to 180, and it or the period may be NaN."""
        no_period, no_angle = np.isnan(period_s), np.isnan(angle_deg)
        period_s = np.where(no_period, spectra.developed_sea_period(height_m), period_s)
        row, down = locate(period_s, PERIODS_S)
        column, along = locate(np.where(no_angle, 0, angle_deg), ANGLES_DEG)
        column, along = np.where(no_angle, len(ANGLES_DEG) - 1, column), np.where(no_angle, 1, along)
        width = len(ANGLES_DEG) + 1
        first = ((np.array([0, 2]) + no_period) * len(PERIODS_S) + row) * width + column
        upper, lower = height_m**2 * (1 - down), height_m**2 * down
        return Cells(
            np.concatenate([first, first + 1, first + width, first + width + 1], axis=1),
            np.concatenate([upper * (1 - along), upper * along, lower * (1 - along), lower * along], axis=1),
        )

    def resistance_n(self, cells: Cells, *, at_most: bool = False) -> Array:
        """[case, tabulated speed]. `at_most` takes the worst of an unknown period or angle."""
        table = self._most_resistance if at_most else self._resistance
        return np.asarray((cells.weight[:, None] @ table[cells.index])[:, 0])

    def variances(self, cells: Cells, speed_ms: Array) -> tuple[Array, Array]:
        """At speeds [case, trial]: the vertical ones by response, and those of roll by GM and response."""
        below, share = locate(speed_ms, self.speeds_ms)
        rows = cells.index[:, None] * len(self.speeds_ms) + below[..., None]
        weight = cells.weight[:, None, None].astype(np.float32)
        slower, faster = ((weight @ self._variances.take(rows + step, axis=0))[:, :, 0] for step in (0, 1))
        found = slower + (faster - slower) * share[..., None]
        rolling = found[..., len(_VERTICAL) :].reshape(*speed_ms.shape, self._gms, 3, len(AMPLITUDES_DEG))
        return found[..., : len(_VERTICAL)], at_own_damping(rolling)

    def stability(self, cells: Cells) -> Array:
        """The squares of RollModel.stability, as [case, tabulated speed, GM, response]."""
        rows = self._stability.reshape(len(self._stability), -1).take(cells.index, axis=0)
        found = cells.weight[:, None].astype(np.float32) @ rows
        return np.asarray(found.reshape(len(found), len(self.speeds_ms), self._gms, 3))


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
    body, encounter = strip.sections.body, strip.encounter
    bow_m, stern_m, fore_m = np.array([1, PROPELLER_PLACE, FORE_PLACE]) * body.lpp_m - body.lcb_m
    bow, stern, fore = (
        heave - x_m * pitch - np.exp(1j * strip.waves.head_wave_number * x_m)
        for x_m in (bow_m, stern_m, fore_m)
    )
    return np.array([bow, stern, fore, encounter**2 * (heave - bow_m * pitch), encounter * fore])
