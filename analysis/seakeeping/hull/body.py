"""The underwater body at one draught and trim, and its hydrostatics."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.hull.contour import Contour


@dataclass(frozen=True, eq=False)
class Body:
    """One contour for each station, from aft to forward. x is measured from the aft perpendicular."""

    lpp_m: float
    breadth_m: float
    draught_fore_m: float
    draught_aft_m: float
    x_m: Array
    contours: tuple[Contour, ...]

    @property
    def draught_m(self) -> float:
        return (self.draught_fore_m + self.draught_aft_m) / 2

    def keel_draught_m(self, x_m: float) -> float:
        return self.draught_aft_m + (self.draught_fore_m - self.draught_aft_m) * x_m / self.lpp_m

    @cached_property
    def strips_m(self) -> Array:
        return strip_lengths(self.x_m)

    @cached_property
    def half_breadths_m(self) -> Array:
        return np.array([contour.half_breadth_m for contour in self.contours])

    @cached_property
    def areas_m2(self) -> Array:
        return np.array([contour.area_m2 for contour in self.contours])

    @cached_property
    def draughts_m(self) -> Array:
        return np.array([contour.draught_m for contour in self.contours])

    @cached_property
    def volume_m3(self) -> float:
        return float(self.areas_m2 @ self.strips_m)

    @cached_property
    def lcb_m(self) -> float:
        return float(self.areas_m2 * self.x_m @ self.strips_m / self.volume_m3)

    @cached_property
    def km_m(self) -> float:
        """Keel to the transverse metacentre."""
        moments_m3 = np.array([contour.area_moment_m3 for contour in self.contours])
        above_water_m = (moments_m3 + 2 / 3 * self.half_breadths_m**3) @ self.strips_m / self.volume_m3
        return self.keel_draught_m(self.lcb_m) + float(above_water_m)

    @property
    def block_coefficient(self) -> float:
        return self.volume_m3 / (self.lpp_m * self.breadth_m * self.draught_m)


def strip_lengths(x_m: Array) -> Array:
    """The length that each station stands for, by the trapezoidal rule."""
    gaps_m = np.pad(np.diff(x_m), 1)
    return np.asarray((gaps_m[:-1] + gaps_m[1:]) / 2)
