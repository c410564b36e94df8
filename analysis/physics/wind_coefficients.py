"""Wind resistance coefficients on the transverse area, positive for resistance."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np

from analysis.array_types import Array, Values
from analysis.physics.angles import fold
from analysis.physics.table_files import read_table, table_row


@cache
def ittc_tables() -> dict[str, tuple[Array, Array]]:
    """The angles (degrees) and coefficients of each ITTC table, by a name such as tanker_280k.laden."""
    points: dict[str, list[tuple[float, float]]] = {}
    for row in read_table("wind_coefficients"):
        name = f"{row['ship_type']}.{row['condition']}"
        points.setdefault(name, []).append((float(row["angle_deg"]), float(row["c_aa"])))
    tables = {name: np.array(sorted(pairs)) for name, pairs in points.items()}
    return {name: (table[:, 0], table[:, 1]) for name, table in tables.items()}


@dataclass(frozen=True)
class AboveWater:
    """The profile that Fujiwara's regression needs. Heights are above the waterline."""

    loa_m: float
    breadth_m: float
    transverse_area_m2: float
    lateral_area_m2: float
    above_deck_area_m2: float
    lateral_centre_forward_m: float
    lateral_centre_height_m: float
    superstructure_height_m: float


def fujiwara(angle_deg: Values, shape: AboveWater, blend: Literal["linear", "point"] = "linear") -> Array:
    """The wind resistance coefficient at any angle, by the regression of Fujiwara, Ueno and Ikeda 2005.

    It has one formula forward of the beam and one abaft, and they do not meet. `linear` joins them with a
    straight line from 80 to 100 degrees. `point` uses that line only at exactly 90 degrees.
    """
    angle = fold(angle_deg)
    at_80, at_100 = _fujiwara_branches(np.array([80.0, 100.0]), shape)
    near_beam = np.abs(angle - 90) < 10 if blend == "linear" else angle == 90
    return np.where(near_beam, at_80 + (at_100 - at_80) * (angle - 80) / 20, _fujiwara_branches(angle, shape))


def _fujiwara_branches(angle_deg: Array, shape: AboveWater) -> Array:
    """The regression itself. `longitudinal`, `lift` and `extra` are the paper's C_LF, C_XLI and C_ALF."""
    loa, breadth, top = shape.loa_m, shape.breadth_m, shape.superstructure_height_m
    front, side, deck = shape.transverse_area_m2, shape.lateral_area_m2, shape.above_deck_area_m2
    bow = angle_deg < 90
    longitudinal = np.where(
        bow,
        0.922 - 0.507 * side / (loa * breadth) - 1.162 * shape.lateral_centre_forward_m / loa,
        -0.018
        + 5.091 * breadth / loa
        - 10.367 * shape.lateral_centre_height_m / loa
        + 3.011 * deck / loa**2
        + 0.341 * front / breadth**2,
    )
    lift = np.where(
        bow,
        -0.458 - 3.245 * side / (loa * top) + 2.313 * front / (breadth * top),
        1.901
        - 12.727 * side / (loa * top)
        - 24.407 * front / side
        + 40.310 * breadth / loa
        + 5.481 * front / (breadth * top),
    )
    extra = np.where(bow, 0.585 + 0.906 * deck / side - 3.239 * breadth / loa, 0.314 + 1.117 * deck / side)
    sin, cos = np.sin(np.radians(angle_deg)), np.cos(np.radians(angle_deg))
    return np.asarray(
        longitudinal * cos + lift * (sin - 0.5 * sin * cos**2) * sin * cos + extra * sin * cos**3
    )


def kitamura_transverse_area(ship_type: str, loa_m: float, breadth_m: float) -> float:
    """The transverse area above water in m2, by the regression of Kitamura, Ueno, Fujiwara and Sogihara 2017.

    The types are those of kitamura_axv.csv. Its range of sizes is not known, so check that the result is
    plausible.
    """
    row = table_row("kitamura_axv", ship_type)
    scale = {"1": 1.0, "B": breadth_m, "B^2": breadth_m**2, "LOA^2": loa_m**2}[row["multiplier"]]
    return (
        float(row["coef_b"]) * breadth_m + float(row["coef_loa"]) * loa_m + float(row["constant"])
    ) * scale
