"""The Green function of a pulsating source under a free surface, integrated over panels.

It is two-dimensional and for deep water, as in Frank's close-fit method. With s = k (z + zeta + i |y - eta|),
G = (ln r - ln r_image) / 2 pi - Re[exp(s) (E1(s) + i pi)] / pi + i Re[exp(s)]. Lengths are in m.
"""

from functools import cache

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.hull.contour import Complex, Contour

# The grid of the table of E1, over ln |s| and the angle of s. Its size is by judgement.
_LOG_RADII = np.linspace(-16, 7, 461)
_ANGLES = np.linspace(np.pi / 2, np.pi, 49)
_GAUSS_POINTS = (1 + np.array([-1, 1]) / np.sqrt(3)) / 2  # two-point Gauss rule on 0..1
_ASYMPTOTIC_RADIUS = 200  # from this |s| a series is used, because E1 would soon overflow


def log_integrals(points: Complex, contour: Contour) -> tuple[Array, Array]:
    """The exact integrals of ln(r) / 2 pi and of its normal derivative, as [point, panel]."""
    along = (contour.ends - contour.starts) / contour.lengths_m
    start, end = ((node - points[:, None]) / along for node in (contour.starts, contour.ends))
    source = (end * np.log(end) - start * np.log(start)).real - contour.lengths_m
    dipole = np.where(points[:, None] == contour.middles, 0, np.angle(end / start))
    return source / (2 * np.pi), dipole / (2 * np.pi)


def wave_integrals(points: Complex, contour: Contour, wave_numbers: Array) -> tuple[Complex, Complex]:
    """The integrals of the wave terms and of their normal derivative, as [wave number, point, panel]."""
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
    """s exp(s) E1(s), interpolated in a table over polar coordinates. That is much faster than scipy."""
    row, row_share = _locate_in_even_grid(log_radius, _LOG_RADII)
    column, column_share = _locate_in_even_grid(angle, _ANGLES)
    table, cell = _exp1_table(), row * len(_ANGLES) + column
    inner = table[cell] * (1 - column_share) + table[cell + 1] * column_share
    cell += len(_ANGLES)
    outer = table[cell] * (1 - column_share) + table[cell + 1] * column_share
    return np.asarray(inner + (outer - inner) * row_share)


def _locate_in_even_grid(value: Array, grid: Array) -> tuple[np.ndarray, Array]:
    """As interpolation.locate, but faster because the steps of the grid are equal."""
    position = np.clip((value - grid[0]) / (grid[1] - grid[0]), 0, len(grid) - 1.000001)
    below = position.astype(np.intp)
    return below, position - below


@cache
def _exp1_table() -> Complex:
    from scipy.special import exp1  # slow to import

    s = np.exp(_LOG_RADII[:, None] + 1j * _ANGLES).ravel()
    table = 1 - 1 / s + 2 / s**2 - 6 / s**3  # the asymptotic series
    near = np.abs(s) < _ASYMPTOTIC_RADIUS
    table[near] = s[near] * np.exp(s[near]) * exp1(s[near])
    return table
