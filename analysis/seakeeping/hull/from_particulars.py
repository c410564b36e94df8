"""A hull of Lewis sections with a ship's volume, waterplane and their centres."""

import numpy as np

from analysis.array_types import Array
from analysis.physics.hull_form import HullForm, midship_coefficient, waterplane_coefficient
from analysis.seakeeping.hull.body import Body, strip_lengths
from analysis.seakeeping.hull.contour import contour_through, lewis_contour
from analysis.ship.particulars import Particulars

_STATIONS = 27
_LCF_AFT_OF_LCB = 0.02  # of Lpp
_LEAST_SECTION_FULLNESS = 0.6  # finer sections are made shallower, to stay Lewis forms


def body_from_particulars(particulars: Particulars, form: HullForm) -> Body:
    lpp_m, breadth_m, hull = form.lpp_m, form.breadth_m, particulars.ship.hull
    particulars.estimates["hull.offsets"] = "from the particulars"
    design_block, block = particulars.block_coefficient, form.block_coefficient
    # Full ships carry their buoyancy forward of amidships and fine ones aft.
    typical_lcb = float(np.interp(design_block, (0.55, 0.85), (0.48, 0.53)))
    lcb = hull.lcb_m / lpp_m if hull.lcb_m else typical_lcb
    lcf = hull.lcf_m / lpp_m if hull.lcf_m else lcb - _LCF_AFT_OF_LCB
    waterplane = waterplane_coefficient(block)
    if hull.waterplane_coefficient:
        waterplane *= hull.waterplane_coefficient / waterplane_coefficient(design_block)

    even = np.linspace(-1, 1, _STATIONS)
    u = (even + np.sin(np.pi / 2 * even)) / 2  # closer at the ends, where the shape changes
    x_m = lpp_m * (u + 1) / 2
    midship = midship_coefficient(block)
    half_breadths_m = breadth_m / 2 * _curve(u, waterplane, lcf - 0.5)
    sinkage_m = (form.draught_fore_m - form.draught_aft_m) * u / 2
    level_m2 = breadth_m * form.draught_m * midship * _curve(u, block / midship, lcb - 0.5)
    areas_m2 = np.maximum(level_m2 + 2 * half_breadths_m * sinkage_m, 0.05 * level_m2)
    areas_m2 *= block * lpp_m * breadth_m * form.draught_m / (areas_m2 @ strip_lengths(x_m))
    contours = tuple(
        lewis_contour(half_m, min(draught_m, area_m2 / (2 * half_m * _LEAST_SECTION_FULLNESS)), area_m2)
        if half_m > 0
        else contour_through(np.zeros(1, complex))
        for half_m, draught_m, area_m2 in zip(
            half_breadths_m, form.draught_m + sinkage_m, areas_m2, strict=True
        )
    )
    return Body(lpp_m, breadth_m, form.draught_fore_m, form.draught_aft_m, x_m, contours)


def _curve(u: Array, fullness: float, centre: float) -> Array:
    """1 - |u|^p, fuller at one end so that its centroid lies `centre` lengths forward of amidships."""
    fullness = min(fullness, 0.96)
    shifts = np.linspace(-1, 1, 41) * min(0.98 - fullness, fullness - 0.1)
    fore, aft = fullness + shifts, fullness - shifts
    shift = np.interp(centre, (fore / (2 - fore) - aft / (2 - aft)) / (8 * fullness), shifts)
    half = fullness + shift * np.sign(u)
    return np.asarray(1 - np.abs(u) ** (half / (1 - half)))
