"""Four different models of mean added resistance in waves. The analysis uses none of them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.simulation.scenario import WaveFamily
from analysis.units import GRAVITY_MS2, SEA_DENSITY_KG_M3

_ANGLES_RAD = np.linspace(0, np.pi, 19)
_PERIODS_S = np.linspace(1, 20, 39)
_OMEGA = np.geomspace(0.15, 12, 90)
_WAVE_NUMBER = _OMEGA**2 / GRAVITY_MS2
_COS = np.cos(_ANGLES_RAD)[:, None]
_RHO_G = SEA_DENSITY_KG_M3 * GRAVITY_MS2
_PIVOT_HEIGHT_M = 2.5  # at this wave height, the exponent of height makes no difference


@dataclass(frozen=True)
class WetHull:
    """The hull's dimensions. `tuning` scales the wave period of the highest resistance; 1 is usual."""

    length_m: float
    breadth_m: float
    draught_m: float
    block: float
    tuning: float

    def froude(self, speed_ms: float) -> float:
        return float(speed_ms / np.sqrt(GRAVITY_MS2 * self.length_m))

    @property
    def scale_n_m2(self) -> float:
        return _RHO_G * self.breadth_m**2 / self.length_m

    def length_ratio(self, periods_s: Array) -> Array:
        """Wavelength over ship length."""
        return GRAVITY_MS2 * periods_s**2 / (2 * np.pi * self.length_m * self.tuning**2)


def _in_irregular_seas(transfer: Array) -> Array:
    """From [angle, omega] per amplitude squared to [angle, period] per significant height squared."""
    tail = (_OMEGA[:, None] * _PERIODS_S / 4.85) ** -4  # Bretschneider's shape
    energy = tail * np.exp(-1.25 * tail)
    circle = np.concatenate([_ANGLES_RAD, -_ANGLES_RAD[-2:0:-1]])
    spread = np.cos((_ANGLES_RAD[:, None] - circle) / 2) ** 16
    both_sides = np.concatenate([transfer, transfer[-2:0:-1]])
    return np.asarray(spread / spread.sum(1, keepdims=True) @ both_sides @ (energy / energy.sum(0)) / 8)


def _bow_reflection(hull: WetHull, speed_ms: float) -> Array:
    """Short waves reflected by the part of the waterline that faces them. The ends are rounded."""
    across = np.linspace(-0.98, 0.98, 50)
    end_m = hull.length_m * (1 - hull.block) * 1.15
    slope = np.arctan2(hull.breadth_m / 2, end_m * 0.55 * np.abs(across) ** 0.9) * np.sign(across)
    bow, stern = (
        np.mean(np.maximum(np.sin(np.abs(slope) + np.sign(across) * angle[:, None]), 0) ** 2, axis=1)[:, None]
        for angle in (_ANGLES_RAD, np.pi - _ANGLES_RAD)
    )
    speed_factor = 1 + 3.5 * np.sqrt(hull.froude(speed_ms)) * (1.25 - hull.block) * (1 + _COS)
    draught_factor = 1 - np.exp(-((1.3 * _WAVE_NUMBER * hull.draught_m) ** 2))
    return np.asarray(0.4 * _RHO_G * hull.breadth_m * (bow * speed_factor - 0.4 * stern) * draught_factor)


def _resonance(hull: WetHull, speed_ms: float) -> Array:
    """Energy radiated by a damped pitch oscillator, plus bow reflection."""
    natural = np.sqrt(GRAVITY_MS2 / (2.0 * hull.draught_m * hull.block + 0.3 * hull.breadth_m)) / hull.tuning
    ratio = np.abs(_OMEGA + _WAVE_NUMBER * speed_ms * _COS) / natural
    response = ratio**4 / ((1 - ratio**2) ** 2 + (0.55 * ratio) ** 2)
    along = _WAVE_NUMBER * hull.length_m * (0.3 + 0.7 * np.abs(_COS))
    forcing = np.exp(-((along / 7.0) ** 2) - 0.8 * _WAVE_NUMBER * hull.draught_m)
    motion = 4.2 * hull.scale_n_m2 * response * forcing * (0.6 + 0.4 * _COS) ** 2
    return _in_irregular_seas(motion + _bow_reflection(hull, speed_ms))


def _bell(hull: WetHull, speed_ms: float) -> Array:
    """A peak that moves to shorter waves off the bow, plus reflection: loosely the shape of SNNM."""
    froude = hull.froude(speed_ms)
    peak = (0.5 + 0.42 * np.abs(_COS)) * (1 + 1.1 * froude * _COS)
    bell = np.exp(-((np.log(hull.length_ratio(2 * np.pi / _OMEGA) / peak) / 0.42) ** 2))
    motion = (
        (2.0 + 19 * froude) * hull.scale_n_m2 * bell * np.interp(_COS, (-1, 0, 0.6, 1), (0.05, 0.4, 1, 1))
    )
    return _in_irregular_seas(motion + 1.1 * _bow_reflection(hull, speed_ms))


def _directional(hull: WetHull, speed_ms: float) -> Array:
    """A head-sea value cut down by sector, in the manner of Townsin and Kwon."""
    sector = np.interp(np.degrees(_ANGLES_RAD), (0, 25, 50, 100, 160), (1, 1, 0.8, 0.42, 0.1))[:, None]
    ratio = hull.length_ratio(_PERIODS_S)
    period = 0.55 / (1 + (ratio / 1.5) ** 2) + 0.5 * np.exp(-((np.log(ratio / 0.6) / 1.0) ** 2))
    return np.asarray((0.31 + 0.7 * hull.froude(speed_ms)) * hull.scale_n_m2 * sector * period)


def _kreitner(hull: WetHull, speed_ms: float) -> Array:
    """Kreitner's form, B² Cb / L. It does not depend on speed, and on the period only in long waves."""
    long_wave_factor = 1 / (1 + (hull.length_ratio(_PERIODS_S) / 1.7) ** 3)
    return np.asarray(0.46 * hull.scale_n_m2 * hull.block**0.5 * (0.58 + 0.42 * _COS) * long_wave_factor)


# Each family's table, and the power of wave height that its force follows.
_FAMILIES: dict[WaveFamily, tuple[Callable[[WetHull, float], Array], float]] = {
    "resonance": (_resonance, 2.0),
    "bell": (_bell, 2.0),
    "directional": (_directional, 2.15),
    "kreitner": (_kreitner, 1.85),
}


class WaveForce:
    """Added resistance in waves: linear in speed, through its values at half and full service speed."""

    def __init__(self, family: WaveFamily, hull: WetHull, service_ms: float, strength: float) -> None:
        table, self._exponent = _FAMILIES[family]
        half, full = (strength * table(hull, share * service_ms) for share in (0.5, 1.0))
        self._tables = 2 * half - full, 2 * (full - half) / service_ms

    def terms(self, height_m: Array, period_s: Array, off_bow_rad: Array) -> Array:
        """Two rows: the resistance at rest (N), and its rise with speed (N s/m)."""
        folded = np.abs((off_bow_rad + np.pi) % (2 * np.pi) - np.pi)
        (row, down), (column, right) = _locate(folded, _ANGLES_RAD), _locate(period_s, _PERIODS_S)
        size = _PIVOT_HEIGHT_M**2 * (height_m / _PIVOT_HEIGHT_M) ** self._exponent
        per_size = np.array(
            [
                (table[row, column] * (1 - right) + table[row, column + 1] * right) * (1 - down)
                + (table[row + 1, column] * (1 - right) + table[row + 1, column + 1] * right) * down
                for table in self._tables
            ]
        )
        return np.asarray(size * per_size)


def _locate(values: Array, grid: Array) -> tuple[np.typing.NDArray[np.intp], Array]:
    position = np.clip((values - grid[0]) / (grid[1] - grid[0]), 0, len(grid) - 1.001)
    index = position.astype(np.intp)
    return index, position - index
