"""A hull of Lewis sections with a ship's volume, waterplane and their centres."""

import numpy as np

from analysis.array_types import Array
from analysis.physics.hull_form import HullForm, midship_coefficient, waterplane_coefficient
from analysis.seakeeping.hull.body import Body, strip_lengths
from analysis.seakeeping.hull.contour import contour_through, lewis_contour
from analysis.ship.particulars import Particulars

_LCF_AFT_OF_LCB = 0.02  # over Lpp: the KCS has 0.041, the S-175 0.023 and a full 180 m hull 0.002
# The rest are by judgement.
_STATIONS = 27
_LCB_BLOCKS, _TYPICAL_LCBS = (0.55, 0.85), (0.48, 0.53)  # LCB over Lpp: further forward in a fuller hull
_MIN_SECTION_FULLNESS = 0.6  # a finer section is made shallower, so that a Lewis form exists for it
_MIN_TRIMMED_AREA = 0.05  # trim leaves a section at least this share of its area on an even keel
_MAX_CURVE_FULLNESS = 0.96
_MIN_HALF_FULLNESS, _MAX_HALF_FULLNESS = 0.1, 0.98  # of the fore or the aft half of a curve


def body_from_particulars(particulars: Particulars, form: HullForm) -> Body:
    lpp_m, breadth_m, hull = form.lpp_m, form.breadth_m, particulars.ship.hull
    particulars.estimates["hull.offsets"] = "from the particulars"
    design_block, block = particulars.block_coefficient, form.block_coefficient
    typical_lcb = float(np.interp(design_block, _LCB_BLOCKS, _TYPICAL_LCBS))
    lcb = hull.lcb_m / lpp_m if hull.lcb_m else typical_lcb
    lcf = hull.lcf_m / lpp_m if hull.lcf_m else lcb - _LCF_AFT_OF_LCB
    waterplane = waterplane_coefficient(block)
    if hull.waterplane_coefficient:
        waterplane *= hull.waterplane_coefficient / waterplane_coefficient(design_block)

    even = np.linspace(-1, 1, _STATIONS)
    u = (even + np.sin(np.pi / 2 * even)) / 2  # closer at the ends, where the shape changes
    x_m = lpp_m * (u + 1) / 2
    midship = midship_coefficient(block)
    half_breadths_m = breadth_m / 2 * _lengthwise_curve(u, waterplane, lcf - 0.5)
    sinkage_m = (form.draught_fore_m - form.draught_aft_m) * u / 2
    even_keel_m2 = breadth_m * form.draught_m * midship * _lengthwise_curve(u, block / midship, lcb - 0.5)
    areas_m2 = np.maximum(even_keel_m2 + 2 * half_breadths_m * sinkage_m, _MIN_TRIMMED_AREA * even_keel_m2)
    areas_m2 *= block * lpp_m * breadth_m * form.draught_m / (areas_m2 @ strip_lengths(x_m))
    contours = tuple(
        lewis_contour(half_m, min(draught_m, area_m2 / (2 * half_m * _MIN_SECTION_FULLNESS)), area_m2)
        if half_m > 0
        else contour_through(np.zeros(1, complex))
        for half_m, draught_m, area_m2 in zip(
            half_breadths_m, form.draught_m + sinkage_m, areas_m2, strict=True
        )
    )
    return Body(lpp_m, breadth_m, form.draught_fore_m, form.draught_aft_m, x_m, contours)


def _lengthwise_curve(u: Array, fullness: float, centre: float) -> Array:
    """The curve 1 - |u|^p from stern (u = -1) to bow (u = 1), whose mean is `fullness`.

    One half is made fuller than the other, so that the centroid lies `centre` times Lpp forward of amidships.
    """
    fullness = min(fullness, _MAX_CURVE_FULLNESS)
    shifts = np.linspace(-1, 1, 41) * min(_MAX_HALF_FULLNESS - fullness, fullness - _MIN_HALF_FULLNESS)
    fore, aft = fullness + shifts, fullness - shifts
    shift = np.interp(centre, (fore / (2 - fore) - aft / (2 - aft)) / (8 * fullness), shifts)
    half = fullness + shift * np.sign(u)
    return np.asarray(1 - np.abs(u) ** (half / (1 - half)))
