"""Five motions at forward speed, by strip theory (Salvesen, Tuck and Faltinsen, without transom terms).

It is linear, and holds for a slender hull in deep water up to a Froude number of rao.MAX_FROUDE. Surge is
left out. Units are SI, and `omega` is the wave frequency in rad/s.

Axes: x forward from the centre of gravity, y to port, z up. The time factor is exp(i we t), where we is the
encounter frequency. Pitch is positive bow down, and roll port side up. Forces are divided by the water's
density, on which no motion depends.
"""

from dataclasses import dataclass
from functools import cached_property
from math import sqrt

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.hull.body import Body
from analysis.seakeeping.hull.contour import Complex
from analysis.seakeeping.hull.loading import Loading
from analysis.seakeeping.interpolation import locate
from analysis.seakeeping.motions.roll_damping import critical_damping
from analysis.seakeeping.motions.section_flow import (
    HEAVE,
    ROLL,
    SWAY,
    complex_added_mass,
    radiation_potentials,
)
from analysis.units import GRAVITY_MS2

# By judgement: a floor on the encounter frequency, times sqrt(g / L). At zero, sway and yaw are infinite.
MIN_ENCOUNTER = 0.05
_WAVE_NUMBER_DRAUGHTS = np.geomspace(0.002, 14, 40)  # by judgement: where the sections are solved, as k T

# The ship's motions are sway, roll, yaw, heave and pitch, in that order.
# Each moves a section at x in the mode _MODE, by _SIGN * x ** _POWER.
_MODE = np.array([SWAY, ROLL, SWAY, HEAVE, HEAVE])
_POWER = np.array([0, 0, 1, 0, 1])
_SIGN = np.array([1, 1, 1, 1, -1])
_LATERAL, _VERTICAL = slice(0, 3), slice(3, 5)


class SectionFlows:
    """The two-dimensional flow round each station, over a range of frequencies. It is slow to build."""

    def __init__(self, body: Body) -> None:
        self.body = body
        self.x_m = body.x_m - body.lcb_m
        self.wave_numbers = _WAVE_NUMBER_DRAUGHTS / body.draught_m
        self.added_mass = np.zeros((len(self.wave_numbers), len(self.x_m), 3, 3), complex)
        wet = [(index, contour) for index, contour in enumerate(body.contours) if len(contour.starts)]
        potentials = []
        for index, contour in wet:
            potentials.append(radiation_potentials(contour, self.wave_numbers))
            self.added_mass[:, index] = complex_added_mass(contour, potentials[-1])
        # From here on, the panels of all stations in one row.
        self.potentials = np.concatenate(potentials, axis=-1)
        self.station = np.concatenate([np.full(len(contour.starts), index) for index, contour in wet])
        self.middles = np.concatenate([contour.middles for _, contour in wet])
        self.normals = np.concatenate([contour.normals for _, contour in wet], axis=-1)
        lengths_m = np.concatenate([contour.lengths_m for _, contour in wet])
        self.areas_m2 = 2 * lengths_m * body.strips_m[self.station]

    def locate_frequency(self, encounter: Array) -> tuple[np.ndarray, Array]:
        """The index of the tabulated frequency below each one given, and the share of the way to the next."""
        return locate(np.log(encounter**2 / GRAVITY_MS2), np.log(self.wave_numbers))

    def interpolate(self, table: Complex, encounter: Array) -> Complex:
        """Interpolate a table over the tabulated frequencies at each encounter frequency."""
        below, share = self.locate_frequency(encounter)
        share = share.reshape(share.shape + (1,) * (table.ndim - 1))
        values = table[below] + np.diff(table, axis=0)[below] * share
        values.imag *= np.sign(encounter).reshape(share.shape)  # the conjugate, if she overtakes the waves
        return np.asarray(values)


@dataclass(frozen=True)
class Encounters:
    """A grid of regular waves over [speed, angle, omega]. An angle of 0 is head sea, and 90 is starboard."""

    speeds_ms: Array
    angles_deg: Array
    omega: Array
    lpp_m: float

    @property
    def speed_ms(self) -> Array:
        return self.speeds_ms[:, None, None]

    @property
    def wave_number(self) -> Array:
        return self.omega**2 / GRAVITY_MS2

    @property
    def head_wave_number(self) -> Array:
        """The wave number along the hull, as [angle, omega]. The wave at x is exp(i x times this)."""
        return np.asarray(np.cos(np.radians(self.angles_deg))[:, None] * self.wave_number)

    @cached_property
    def frequency(self) -> Array:
        """The encounter frequency in rad/s. It is negative when the ship overtakes the waves."""
        exact = self.omega + self.head_wave_number * self.speed_ms
        least = MIN_ENCOUNTER * sqrt(GRAVITY_MS2 / self.lpp_m)
        return np.asarray(np.copysign(np.maximum(np.abs(exact), least), exact))


class StripTheory:
    """The water's forces on one hull in a grid of waves; the motions then follow for any loading.

    Motions are complex, at the centre of gravity, per metre of wave amplitude there.
    """

    def __init__(self, sections: SectionFlows, speeds_ms: Array, angles_deg: Array, omega: Array) -> None:
        self.sections = sections
        self.waves = Encounters(speeds_ms, angles_deg, omega, sections.body.lpp_m)
        self.encounter = self.waves.frequency
        self._force = np.stack([self._excitation(index) for index in range(len(angles_deg))], axis=1)

    def heave_and_pitch(self, kyy_m: float) -> tuple[Complex, Complex]:
        """Heave (m) and pitch (rad), as [speed, angle, omega]."""
        body, x_m = self.sections.body, self.sections.x_m
        levers = np.array([np.ones_like(x_m), -x_m])
        stiffness = GRAVITY_MS2 * (levers * 2 * body.half_breadths_m * body.strips_m) @ levers.T
        inertia = body.volume_m3 * np.diag([1, kyy_m**2])
        matrix = self._radiation(_VERTICAL) + stiffness - self.encounter[..., None, None] ** 2 * inertia
        motions = np.linalg.solve(matrix, self._force[..., _VERTICAL, None])
        return motions[..., 0, 0], motions[..., 1, 0]

    def sway_roll_and_yaw(self, loading: Loading, damping_ratios: Array) -> tuple[Complex, Complex, Complex]:
        """Sway (m), roll and yaw (rad), as [damping, speed, angle, omega].

        `damping_ratios` is [damping, speed], so that several roll dampings are solved at once.
        """
        body, squared = self.sections.body, self.encounter**2
        # Solved on the waterline, where the water's forces are the same for every loading.
        height_m = loading.kg_m - body.keel_draught_m(body.lcb_m)
        to_centre = np.array([[1, -height_m, 0], [0, 1, 0], [0, 0, 1]])
        gyradii_m = np.array([1, loading.kxx_m, loading.kyy_m])
        inertia = body.volume_m3 * to_centre.T @ np.diag(gyradii_m**2) @ to_centre
        # The matrix of the equations of motion: s is sway, r is roll and y is yaw; the force comes first.
        (ss, sr, sy), (rs, rr, ry), (ys, yr, yy) = (
            self._lateral_radiation - inertia[..., None, None, None] * squared
        )
        on_sway, on_roll, on_yaw = np.moveaxis(self._force[..., _LATERAL], -1, 0)
        # Sway and yaw are eliminated first, so that each further damping costs one division.
        inverse = 1 / (ss * yy - sy * ys)
        free_sway, free_yaw = (yy * on_sway - sy * on_yaw) * inverse, (ss * on_yaw - ys * on_sway) * inverse
        sway_by_roll, yaw_by_roll = (sy * yr - yy * sr) * inverse, (ys * sr - ss * yr) * inverse
        undamped = rr + rs * sway_by_roll + ry * yaw_by_roll + GRAVITY_MS2 * body.volume_m3 * loading.gm_m
        damping = 1j * critical_damping(body, loading) * damping_ratios[..., None, None] * self.encounter
        roll = (on_roll - rs * free_sway - ry * free_yaw) / (undamped + damping)
        return free_sway + (sway_by_roll - height_m) * roll, roll, free_yaw + yaw_by_roll * roll

    @cached_property
    def _lateral_radiation(self) -> Complex:
        return np.ascontiguousarray(np.moveaxis(self._radiation(_LATERAL), (-2, -1), (0, 1)))

    def _radiation(self, group: slice) -> Complex:
        """The matrix of forces from added mass and damping, for the lateral or the vertical motions.

        It is the integral of (i we v + U v')^T m (i we v - U v') along the hull. Here m is the complex added
        mass, U the speed, v how far each motion moves the section, and v' its derivative along x.
        """
        sections, mode, power, sign = self.sections, _MODE[group], _POWER[group], _SIGN[group]
        weights = sections.body.strips_m * sections.x_m ** np.arange(3)[:, None]
        moments = np.einsum("ps,ksij->kpij", weights, sections.added_mass)
        rate, speed = 1j * self.encounter, self.waves.speed_ms
        matrix = np.empty((*self.encounter.shape, len(mode), len(mode)), complex)
        for i, j in np.ndindex(len(mode), len(mode)):
            order = power[i] + power[j]
            moment = sections.interpolate(
                sign[i] * sign[j] * moments[:, : order + 1, mode[i], mode[j]], self.encounter
            )
            matrix[..., i, j] = rate**2 * moment[..., order]
            if order:
                along = (power[i] - power[j]) * rate * speed - power[i] * power[j] * speed**2
                matrix[..., i, j] += along * moment[..., 0]
        return matrix

    def _excitation(self, angle_index: int) -> Complex:
        """Froude-Krylov and diffraction forces from one direction, as [speed, omega, motion]."""
        sections, waves = self.sections, self.waves
        abeam = np.sin(np.radians(waves.angles_deg[angle_index]))
        across = sections.middles.real[:, None] * waves.wave_number * abeam
        cos, sin = np.cos(across), np.sin(across)
        along = np.exp(1j * sections.x_m[:, None] * waves.head_wave_number[angle_index])[sections.station]
        wave = along * (
            np.exp(sections.middles.imag[:, None] * waves.wave_number) * sections.areas_m2[:, None]
        )
        normal_y, normal_z = abeam * sections.normals[SWAY, :, None], sections.normals[HEAVE, :, None]
        # The two sides of the hull add up for heave, and oppose each other for sway and roll.
        even = wave * cos, wave * (normal_z * cos - normal_y * sin)
        odd = wave * sin, wave * (normal_z * sin + normal_y * cos)

        encounter = self.encounter[:, angle_index]
        below, share = sections.locate_frequency(encounter)
        column = np.arange(len(waves.omega))
        force = np.empty((*encounter.shape, 5), complex)
        scattered = {}
        for motion, (mode, power, sign) in enumerate(zip(_MODE, _POWER, _SIGN, strict=True)):
            (pressure, flow), phase = (even, 1) if mode == HEAVE else (odd, -1j)
            lever = sections.x_m[sections.station] ** power
            potentials = sections.potentials[:, mode] * lever
            # Real and imaginary parts apart, since overtaking the waves conjugates the potential alone.
            parts = (np.stack([potentials.real, potentials.imag]) @ flow.view(float)).view(complex)
            real, imaginary = parts[:, below, column] * (1 - share) + parts[:, below + 1, column] * share
            scattered[mode, power] = -1j * waves.omega * (real + 1j * np.sign(encounter) * imaginary)
            incident = -GRAVITY_MS2 * (sections.normals[mode] * lever) @ pressure
            lift = power * waves.speeds_ms[:, None] * scattered[mode, 0]
            force[..., motion] = sign * phase * (incident + 1j * encounter * scattered[mode, power] + lift)
        return force
