"""The pulsating source under a free surface in two dimensions and deep water, integrated over panels."""

from functools import cache

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.hull.contour import Complex, Contour

_LOG_RADII = np.linspace(-16, 7, 461)
_ANGLES = np.linspace(np.pi / 2, np.pi, 49)
_GAUSS_POINTS = (1 + np.array([-1, 1]) / np.sqrt(3)) / 2


def log_integrals(points: Complex, contour: Contour) -> tuple[Array, Array]:
    """ln(r) / 2 pi and its normal derivative, exactly, as [point, panel]."""
    along = (contour.ends - contour.starts) / contour.lengths_m
    start, end = ((node - points[:, None]) / along for node in (contour.starts, contour.ends))
    source = (end * np.log(end) - start * np.log(start)).real - contour.lengths_m
    dipole = np.where(points[:, None] == contour.middles, 0, np.angle(end / start))
    return source / (2 * np.pi), dipole / (2 * np.pi)


def wave_integrals(points: Complex, contour: Contour, wave_numbers: Array) -> tuple[Complex, Complex]:
    """The wave-making part and its normal derivative, as [wave number, point, panel]."""
    sources = contour.starts + _GAUSS_POINTS[:, None, None] * (contour.ends - contour.starts)
    across = points.real[:, None] - sources.real
    offset = points.imag[:, None] + sources.imag + 1j * np.abs(across)
    k = wave_numbers[:, None, None, None]
    s = k * offset
    wave = np.exp(s)
    principal = _scaled_exp1(np.log(k) + np.log(np.abs(offset)), np.angle(offset)) / s + 1j * np.pi * wave
    normal_y, normal_z, _ = contour.normals
    step = k * (normal_z - 1j * np.sign(across) * normal_y)
    source = 1j * wave.real - principal.real / np.pi
    dipole = 1j * (wave * step).real - ((principal - 1 / s) * step).real / np.pi
    return source.mean(axis=1) * contour.lengths_m, dipole.mean(axis=1) * contour.lengths_m


def _scaled_exp1(log_radius: Array, angle: Array) -> Complex:
    """s exp(s) E1(s), which is smooth in polar form. A table is many times quicker than the function."""
    row, down = _place(log_radius, _LOG_RADII)
    column, along = _place(angle, _ANGLES)
    table, cell = _exp1_table(), row * len(_ANGLES) + column
    inner = table[cell] * (1 - along) + table[cell + 1] * along
    cell += len(_ANGLES)
    outer = table[cell] * (1 - along) + table[cell + 1] * along
    return np.asarray(inner + (outer - inner) * down)


def _place(value: Array, grid: Array) -> tuple[np.ndarray, Array]:
    position = np.clip((value - grid[0]) / (grid[1] - grid[0]), 0, len(grid) - 1.000001)
    below = position.astype(np.intp)
    return below, position - below


@cache
def _exp1_table() -> Complex:
    from scipy.special import exp1

    s = np.exp(_LOG_RADII[:, None] + 1j * _ANGLES).ravel()
    table = 1 - 1 / s + 2 / s**2 - 6 / s**3  # the asymptotic series, where E1 would overflow
    near = np.abs(s) < 200
    table[near] = s[near] * np.exp(s[near]) * exp1(s[near])
    return table
