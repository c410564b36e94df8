"""The flow round a section that sways, heaves and rolls: Frank's close-fit panel method.

It is linear potential flow in deep water. Wave numbers are in rad/m.
"""

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.hull.contour import Complex, Contour
from analysis.seakeeping.motions.green_function import log_integrals, wave_integrals

SWAY, HEAVE, ROLL = range(3)
# Extra equations at these points of the waterplane inside the hull remove the irregular frequencies.
# They are shares of the half-breadth, by judgement.
_LID_POINTS = np.array([0.2, 0.7])


def radiation_potentials(contour: Contour, wave_numbers: Array) -> Complex:
    """The velocity potential for unit velocity in each mode, as [wave number, mode, panel]."""
    panels = len(contour.starts)
    lid = _LID_POINTS * contour.half_breadth_m if contour.half_breadth_m else np.empty(0)
    own = np.append(contour.middles, lid)
    points = np.append(own, -own.conj())  # mirrored points give the effect of the other side of the hull
    direct, image = log_integrals(points, contour), log_integrals(points.conj(), contour)
    waves = wave_integrals(points, contour, wave_numbers)
    source, dipole = (waves[part] + (direct[part] - image[part]) for part in range(2))
    potentials = np.empty((len(wave_numbers), 3, panels), complex)
    for modes, mirror in (([HEAVE], 1), ([SWAY, ROLL], -1)):
        left = dipole[:, : len(own)] + mirror * dipole[:, len(own) :] + np.eye(len(own), panels) / 2
        right = (source[:, : len(own)] + mirror * source[:, len(own) :]) @ contour.normals[modes].T
        adjoint = left.conj().mT  # least squares, by the normal equations
        potentials[:, modes] = np.linalg.solve(adjoint @ left, adjoint @ right).mT
    return potentials


def complex_added_mass(contour: Contour, potentials: Complex) -> Complex:
    """Added mass a and damping b per unit length, as (a - i b / omega) / density.

    The axes are [wave number, force, motion]. The section is symmetric, so heave is not coupled to sway or
    roll.
    """
    mass = -2 * (contour.normals * contour.lengths_m) @ potentials.mT
    return np.asarray(mass * np.array([[1, 0, 1], [0, 1, 0], [1, 0, 1]]))
