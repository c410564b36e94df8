"""One side of a cross-section below the waterline, as straight panels.

A point is the complex number y + iz: y outboard, z up from the waterline. Panels run from keel to waterline.
"""

from dataclasses import dataclass
from math import pi, sqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array

Complex = NDArray[np.inexact[Any]]
# These are by judgement.
PANELS = 16  # on one side of a section
_MIN_PANELS = 4  # on each separate part of it
_BEND_WEIGHT = 0.4  # how strongly bends attract nodes; length has weight 1
_KNUCKLE_RAD = pi / 6  # a sharper turn always gets a node


@dataclass(frozen=True)
class Contour:
    """The two ends of each panel. There may be gaps, as between a bulb and the overhang above it."""

    starts: Complex
    ends: Complex

    @property
    def middles(self) -> Complex:
        return (self.starts + self.ends) / 2

    @property
    def lengths_m(self) -> Array:
        return np.asarray(np.abs(self.ends - self.starts))

    @property
    def normals(self) -> Array:
        """Normals into the water, as [sway, heave or roll; panel]. Roll is about y = z = 0."""
        normal = -1j * (self.ends - self.starts) / self.lengths_m
        return np.array([normal.real, normal.imag, (self.middles.conj() * normal).imag])

    @property
    def half_breadth_m(self) -> float:
        """The half-breadth on the waterline; 0 for a section that is fully under water."""
        return float(self.ends[-1].real) if len(self.ends) and self.ends[-1].imag == 0 else 0.0

    @property
    def area_m2(self) -> float:
        """The area of both sides together."""
        return float(2 * self.middles.real @ (self.ends - self.starts).imag)

    @property
    def draught_m(self) -> float:
        return float(-self.starts.imag.min(initial=0))

    @property
    def area_moment_m3(self) -> float:
        """The first moment of the area about the waterline. It is negative."""
        step, middle = self.ends - self.starts, self.middles
        return float(2 * (middle.real * middle.imag + step.real * step.imag / 12) @ step.imag)


def contour_through(points: Complex, panels: int = PANELS) -> Contour:
    """Lay panels along a line of points. Parts of the line that lie on the centreline get none."""
    points = points[np.append(True, np.diff(points) != 0)]
    gaps = np.flatnonzero((points.real[:-1] == 0) & (points.real[1:] == 0))
    runs = [run for run in np.split(points, gaps + 1) if len(run) > 1]
    girths = [np.abs(np.diff(run)).sum() for run in runs]
    nodes = [
        _spread_nodes(run, max(round(panels * girth / sum(girths)), _MIN_PANELS))
        for run, girth in zip(runs, girths, strict=True)
    ]
    empty = np.empty(0, complex)
    return Contour(
        np.concatenate([empty, *(run[:-1] for run in nodes)]),
        np.concatenate([empty, *(run[1:] for run in nodes)]),
    )


def _spread_nodes(points: Complex, panels: int) -> Complex:
    """Place the panel ends: closer where the line bends, and on each knuckle, to keep the bilge."""
    steps = np.diff(points)
    turns = np.pad(np.abs(np.angle(steps[1:] / steps[:-1])), 1)
    bends = turns[:-1] + turns[1:]
    shares = np.abs(steps) / np.abs(steps).sum() + _BEND_WEIGHT * bends / max(bends.sum(), 1)
    along = np.append(0, np.cumsum(shares))
    wanted = np.linspace(0, along[-1], panels + 1)
    for knuckle in along[turns > _KNUCKLE_RAD]:
        wanted[1 + np.abs(wanted[1:-1] - knuckle).argmin()] = knuckle
    return np.asarray(np.interp(wanted, along, points))


def lewis_contour(half_breadth_m: float, draught_m: float, area_m2: float) -> Contour:
    """A Lewis form: the two-parameter conformal map with this half-breadth, draught and area.

    Lewis forms exist only for a range of area coefficients. An area outside it is moved to the nearest end.
    """
    ratio = half_breadth_m / draught_m
    least, most = 3 * pi / 32 * (2 - min(ratio, 1 / ratio)), pi / 32 * (10 + ratio + 1 / ratio)
    fullness = 4 / pi * min(max(area_m2 / (2 * half_breadth_m * draught_m), least), most)
    q = (ratio - 1) / (ratio + 1)
    c = 3 + fullness + (1 - fullness) * q**2
    a3 = (3 - c + sqrt(max(9 - 2 * c, 0))) / c
    a1 = q * (1 + a3)
    t = np.linspace(0, pi / 2, 65)
    y = (1 + a1) * np.sin(t) - a3 * np.sin(3 * t)
    z = -(1 - a1) * np.cos(t) - a3 * np.cos(3 * t)
    z[-1] = 0
    return contour_through(half_breadth_m / (1 + a1 + a3) * (y + 1j * z))
