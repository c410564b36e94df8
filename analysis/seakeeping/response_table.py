"""A ship's responses to irregular seas, integrated once so that any sea is a look-up."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.physics import spectra
from analysis.physics.irregular_seas import OMEGA, mean_resistance
from analysis.seakeeping.added_resistance import by_method, fujii_takahashi, gerritsma_beukelman, moving_waves
from analysis.seakeeping.hull.afloat import Afloat, Loading
from analysis.seakeeping.hull.contour import Complex
from analysis.seakeeping.interpolation import locate
from analysis.seakeeping.motions.strip_theory import Sections, StripTheory
from analysis.seakeeping.safety.factors import FORE_PLACE, PROPELLER_PLACE
from analysis.seakeeping.sea import plausible_periods_s
from analysis.ship.safety_limits import WaveResistance
from analysis.units import GRAVITY_MS2, Array

ANGLES_DEG = np.linspace(0, 180, 25)
PERIODS_S = np.geomspace(1, 40, 94)
SYSTEMS = (
    (spectra.pierson_moskowitz, spectra.WIND_SEA_SPREADING),
    (spectra.jonswap, spectra.SWELL_SPREADING),
)
# The variances: the six factors, the velocity of a slam, then roll and lateral acceleration at other GMs.
SLAM_VELOCITY, OTHER_GMS = 6, 7


@dataclass(frozen=True)
class Cells:
    """Where cases fall in the table: four corners a wave system, weighted with its height squared."""

    index: np.ndarray
    weight: Array


class ResponseTable:
    """Over [system, period known or not, period, angle or any angle] in one axis, then over speed.

    An unknown period or angle has the worst plausible motions, and a typical resistance.
    """

    def __init__(
        self, afloat: Afloat, loadings: list[Loading], deck_m: float, speeds_ms: Array, method: WaveResistance
    ) -> None:
        body, kyy_m = afloat.body, loadings[0].kyy_m
        self.speeds_ms = speeds_ms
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
        resistance = np.concatenate([resistance, resistance.mean(axis=2, keepdims=True)], axis=2)
        self._resistance = np.stack([resistance, resistance], axis=1).reshape(-1, len(speeds_ms))

        responses = _responses(strip, heave, pitch, loadings, deck_m)
        squares = np.zeros((len(responses), *motion.shape))
        squares[:3, ..., ~moving] = OMEGA[~moving] > OMEGA[moving][-1]  # short waves pass a still hull
        squares[..., moving] = np.abs(responses) ** 2
        variances = _in_irregular_seas(squares.swapaxes(0, 1) / 2).astype(np.float32)
        variances = np.concatenate([variances, variances.max(axis=2, keepdims=True)], axis=2)
        ranges = zip(*plausible_periods_s((PERIODS_S / spectra.developed_sea_period(1.0)) ** 2), strict=True)
        worst = [variances[:, (low <= PERIODS_S) & (high >= PERIODS_S)].max(axis=1) for low, high in ranges]
        self._variances = np.stack([variances, np.stack(worst, axis=1)], axis=1).reshape(-1, len(responses))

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

    def resistance_n(self, cells: Cells) -> Array:
        """[case, tabulated speed]."""
        return np.asarray((cells.weight[:, None] @ self._resistance[cells.index])[:, 0])

    def variances(self, cells: Cells, speed_ms: Array) -> Array:
        """[case, trial, response] at speeds [case, trial]."""
        below, share = locate(speed_ms, self.speeds_ms)
        rows = cells.index[:, None] * len(self.speeds_ms) + below[..., None]
        weight = cells.weight[:, None, None].astype(np.float32)
        slower, faster = ((weight @ self._variances.take(rows + step, axis=0))[:, :, 0] for step in (0, 1))
        return np.asarray(slower + (faster - slower) * share[..., None])


def _in_irregular_seas(transfer: Array) -> Array:
    """Twice the spectral integral per m2 of height: [..., angle, omega] to [system, period, angle, ...]."""
    means = [mean_resistance(transfer, ANGLES_DEG, PERIODS_S, *system) for system in SYSTEMS]
    return np.moveaxis(np.array(means), (-1, -2), (1, 2))


def _responses(
    strip: StripTheory, heave: Complex, pitch: Complex, loadings: list[Loading], deck_m: float
) -> list[Complex]:
    body, encounter = strip.sections.body, strip.encounter
    bow_m, stern_m, fore_m = np.array([1, PROPELLER_PLACE, FORE_PLACE]) * body.lpp_m - body.lcb_m
    bow, stern, fore = (
        heave - x_m * pitch - np.exp(1j * strip.waves.head_wave_number * x_m)
        for x_m in (bow_m, stern_m, fore_m)
    )
    lateral = []
    for loading, (sway, roll, yaw) in zip(loadings, strip.sway_roll_and_yaw(loadings), strict=True):
        on_deck = sway + fore_m * yaw - (deck_m - loading.kg_m) * roll
        lateral += [roll * (180 / np.pi), GRAVITY_MS2 * roll - encounter**2 * on_deck]
    vertical = encounter**2 * (heave - bow_m * pitch)
    return [bow, stern, fore, lateral[0], vertical, lateral[1], encounter * fore, *lateral[2:]]
