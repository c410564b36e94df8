"""Calm-water resistance and single-screw propulsion factors, after Holtrop and Mennen 1982.

Units are SI. The method holds within HOLTROP_RANGES. The numbered coefficients (c1, m1 and so on) keep the
paper's names. The small bounds in max() and min() that keep a base or a root positive are ours, set by
judgement.
"""

from dataclasses import dataclass
from math import exp, sqrt

import numpy as np

from analysis.array_types import Array, Values
from analysis.physics.hull_form import holtrop_wetted_surface
from analysis.physics.water import friction_coefficient
from analysis.physics.waves import Ranges, froude_number
from analysis.units import GRAVITY_MS2, SEA_DENSITY_KG_M3

# The ranges that are usually quoted for the method. The paper does not print them.
HOLTROP_RANGES: Ranges = {
    "Lpp/B": (3.9, 9.5),
    "B/T": (2.1, 4.0),
    "Cb": (0.5, 0.85),
    "Froude number": (0, 0.4),
}
_VISCOSITY_M2_S = 1.1883e-6  # sea water at 15 C
_PRISMATIC_RANGE = (0.4, 0.9)  # by judgement: away from 0.25 and 0.95, where the formulas divide by zero


@dataclass(frozen=True)
class Resistance:
    """The parts of calm-water resistance, in N. The form factor is in `total`, but not in `friction`."""

    friction: Array
    appendages: Array
    waves: Array
    bulb: Array
    transom: Array
    correlation: Array
    total: Array


@dataclass(frozen=True)
class Holtrop:
    """A hull as the method describes it. The length and all coefficients are those of the waterline.

    `lcb_pct` is the centre of buoyancy forward of mid-length, in % of the length. `midship` and `waterplane`
    are area coefficients. `stern` is -10 for V-shaped sections, 0 for normal ones and 10 for U-shaped ones.
    """

    length_m: float
    breadth_m: float
    draught_fore_m: float
    draught_aft_m: float
    volume_m3: float
    lcb_pct: float
    midship: float
    waterplane: float
    bulb_area_m2: float = 0.0
    bulb_height_m: float = 0.0
    transom_area_m2: float = 0.0
    appendage_area_m2: float = 0.0
    appendage_form_factor: float = 1.5
    stern: float = 0.0

    @property
    def draught_m(self) -> float:
        return (self.draught_fore_m + self.draught_aft_m) / 2

    @property
    def block(self) -> float:
        return self.volume_m3 / (self.length_m * self.breadth_m * self.draught_m)

    @property
    def prismatic(self) -> float:
        lowest, highest = _PRISMATIC_RANGE
        return min(max(self.block / self.midship, lowest), highest)

    @property
    def wetted_surface_m2(self) -> float:
        size = self.length_m, self.breadth_m, self.draught_m
        return holtrop_wetted_surface(*size, self.block, self.midship, self.waterplane, self.bulb_area_m2)

    @property
    def run_m(self) -> float:
        """The length of the run: the paper's L_R."""
        cp = self.prismatic
        return self.length_m * max(1 - cp + 0.06 * cp * self.lcb_pct / (4 * cp - 1), 0.05)

    @property
    def form_factor(self) -> float:
        """1 + k1."""
        draught_ratio, cp = self.draught_m / self.length_m, self.prismatic
        c12 = (
            draught_ratio**0.2228446
            if draught_ratio > 0.05
            else 48.20 * max(draught_ratio - 0.02, 0) ** 2.078 + 0.479948
        )
        shape = (0.95 - cp) ** -0.521448 * max(1 - cp + 0.0225 * self.lcb_pct, 0.01) ** 0.6906
        return float(
            (1 + 0.003 * self.stern) * (0.93 + c12 * (self.breadth_m / self.run_m) ** 0.92497 * shape)
        )

    @property
    def entrance_angle_deg(self) -> float:
        """The half angle of entrance: the paper's i_E."""
        return 1 + 89 * exp(
            -((self.length_m / self.breadth_m) ** 0.80856)
            * (1 - self.waterplane) ** 0.30484
            * max(1 - self.prismatic - 0.0225 * self.lcb_pct, 0.01) ** 0.6367
            * (self.run_m / self.breadth_m) ** 0.34574
            * (100 * self.volume_m3 / self.length_m**3) ** 0.16302
        )

    @property
    def c1(self) -> float:
        breadth_ratio = self.breadth_m / self.length_m
        if breadth_ratio < 0.11:
            c7 = 0.229577 * breadth_ratio**0.33333
        elif breadth_ratio <= 0.25:
            c7 = breadth_ratio
        else:
            c7 = 0.5 - 0.0625 / breadth_ratio
        draught_ratio = self.draught_m / self.breadth_m
        return float(
            2223105 * c7**3.78613 * draught_ratio**1.07961 * (90 - self.entrance_angle_deg) ** -1.37565
        )

    @property
    def c2(self) -> float:
        """The factor by which the bulb reduces wave resistance."""
        return exp(-1.89 * sqrt(self.c3))

    @property
    def c3(self) -> float:
        cover_m = 0.31 * sqrt(self.bulb_area_m2) + self.draught_fore_m - self.bulb_height_m
        return float(0.56 * self.bulb_area_m2**1.5 / (self.breadth_m * self.draught_m * cover_m))

    @property
    def c5(self) -> float:
        """The factor by which the transom reduces wave resistance."""
        return 1 - 0.8 * self.transom_area_m2 / (self.breadth_m * self.draught_m * self.midship)

    @property
    def m1(self) -> float:
        cp, length_m = self.prismatic, self.length_m
        c16 = 8.07981 * cp - 13.8673 * cp**2 + 6.984388 * cp**3 if cp < 0.8 else 1.73014 - 0.7067 * cp
        bulk_m = 1.75254 * self.volume_m3 ** (1 / 3) + 4.79323 * self.breadth_m
        return float(0.0140407 * length_m / self.draught_m - bulk_m / length_m - c16)

    @property
    def wave_phase(self) -> float:
        """The paper's lambda."""
        return 1.446 * self.prismatic - 0.03 * min(self.length_m / self.breadth_m, 12)

    @property
    def correlation_allowance(self) -> float:
        """The model-ship correlation coefficient: the paper's C_A."""
        shallow_bow = 0.04 - min(self.draught_fore_m / self.length_m, 0.04)
        ballast = 0.003 * sqrt(self.length_m / 7.5) * self.block**4 * self.c2 * shallow_bow
        return float(0.006 * (self.length_m + 100) ** -0.16 - 0.00205 + ballast)

    def friction_coefficient(self, speed_ms: Values) -> Array:
        return friction_coefficient(speed_ms, self.length_m, _VISCOSITY_M2_S)

    def viscous_coefficient(self, speed_ms: Values) -> Array:
        """Friction with form factor and correlation allowance: the paper's C_V."""
        share = self.appendage_area_m2 / (self.wetted_surface_m2 + self.appendage_area_m2)
        form = self.form_factor + (self.appendage_form_factor - self.form_factor) * share
        return form * self.friction_coefficient(speed_ms) + self.correlation_allowance

    def resistance(self, speed_ms: Values, rho: float = SEA_DENSITY_KG_M3) -> Resistance:
        """The resistance at speeds above zero, in water of density `rho` (kg/m3)."""
        speed = np.asarray(speed_ms, dtype=float)
        pressure, friction_coeff = 0.5 * rho * speed**2, self.friction_coefficient(speed)
        friction = pressure * self.wetted_surface_m2 * friction_coeff
        other_parts = (
            pressure * self.appendage_area_m2 * friction_coeff * self.appendage_form_factor,
            rho * GRAVITY_MS2 * self._wave_volume_m3(speed),
            rho * GRAVITY_MS2 * self._bulb_volume_m3(speed),
            pressure * self._transom_drag_m2(speed),
            pressure * self.wetted_surface_m2 * self.correlation_allowance,
        )
        return Resistance(friction, *other_parts, friction * self.form_factor + sum(other_parts))

    def _wave_volume_m3(self, speed_ms: Array) -> Array:
        """Wave resistance divided by rho g."""
        froude = froude_number(speed_ms, self.length_m)
        c15 = min(-1.69385 + max(self.length_m / self.volume_m3 ** (1 / 3) - 8, 0) / 2.36, 0)
        m2 = c15 * self.prismatic**2 * np.exp(-0.1 / froude**2)
        humps = np.exp(self.m1 * froude**-0.9 + m2 * np.cos(self.wave_phase / froude**2))
        return np.asarray(self.c1 * self.c2 * self.c5 * self.volume_m3 * humps)

    def _bulb_volume_m3(self, speed_ms: Array) -> Array:
        """The resistance of a bulb near the surface, divided by rho g."""
        if not self.bulb_area_m2:
            return np.zeros_like(speed_ms)
        size_m = sqrt(self.bulb_area_m2)
        immersion = (self.draught_fore_m - 1.5 * self.bulb_height_m) / (0.56 * size_m)
        cover_m = max(self.draught_fore_m - self.bulb_height_m - 0.25 * size_m, 0)
        froude = speed_ms / np.sqrt(GRAVITY_MS2 * cover_m + 0.15 * speed_ms**2)
        return np.asarray(0.11 * exp(-3 * immersion**2) * froude**3 * size_m**3 / (1 + froude**2))

    def _transom_drag_m2(self, speed_ms: Array) -> Array:
        """The resistance of an immersed transom, divided by the dynamic pressure."""
        if not self.transom_area_m2:
            return np.zeros_like(speed_ms)
        froude = froude_number(speed_ms, 2 * self.transom_area_m2 / (self.breadth_m * (1 + self.waterplane)))
        return np.asarray(self.transom_area_m2 * 0.2 * np.maximum(1 - 0.2 * froude, 0))

    @property
    def _stern_fineness(self) -> float:
        """1 - Cp1."""
        return max(1.315 - 1.45 * self.prismatic + 0.0225 * self.lcb_pct, 0.05)

    def wake_fraction(self, speed_ms: float, diameter_m: float) -> float:
        length_m, aft_m = self.length_m, self.draught_aft_m
        viscous = float(self.viscous_coefficient(speed_ms))
        breadth_ratio = self.breadth_m / aft_m
        c8 = (
            self.wetted_surface_m2
            / (length_m * diameter_m)
            * (breadth_ratio if breadth_ratio < 5 else (7 * breadth_ratio - 25) / (breadth_ratio - 3))
        )
        c9 = c8 if c8 < 28 else 32 - 16 / (c8 - 24)
        c11 = (
            aft_m / diameter_m if aft_m < 2 * diameter_m else 0.0833333 * (aft_m / diameter_m) ** 3 + 1.33333
        )
        return (
            c9 * viscous * length_m / aft_m * (0.0661875 + 1.21756 * c11 * viscous / self._stern_fineness)
            + 0.24558 * sqrt(self.breadth_m / (length_m * self._stern_fineness))
            - 0.09726 / (0.95 - self.prismatic)
            + 0.11434 / (0.95 - min(self.block, 0.9))
            + self.stern * (0.75 * viscous + 0.002)
        )

    def thrust_deduction(self, diameter_m: float) -> float:
        breadth_ratio = self.breadth_m / self.length_m
        c10 = breadth_ratio if breadth_ratio < 1 / 5.2 else 0.25 - 0.003328402 / (breadth_ratio - 0.134615385)
        disc = diameter_m**2 / (self.breadth_m * self.draught_m)
        stern = 0.001979 / (breadth_ratio * self._stern_fineness) + 0.0015 * self.stern
        return stern + 1.0585 * c10 - 0.00524 - 0.1418 * disc

    def rotative_efficiency(self, area_ratio: float) -> float:
        return 0.9922 - 0.05908 * area_ratio + 0.07424 * (self.prismatic - 0.0225 * self.lcb_pct)
