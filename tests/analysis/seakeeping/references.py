"""The reference hulls and results in ../shared/seakeeping/data, and this code's differences from them."""

import csv
from functools import cache

import numpy as np

from analysis.seakeeping.added_resistance import by_method, fujii_takahashi, gerritsma_beukelman
from analysis.seakeeping.hull.body import Body
from analysis.seakeeping.hull.contour import lewis_contour
from analysis.seakeeping.hull.floating_hull import FloatingHull, float_hull, form_of
from analysis.seakeeping.hull.loading import Loading, load
from analysis.seakeeping.motions.strip_theory import SectionFlows, StripTheory
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars
from analysis.units import GRAVITY_MS2, SEA_DENSITY_KG_M3

ROLL_DAMPING = 0.05  # that of the reference runs
HULLS = {  # Lpp, breadth, draught, loading
    "wigley1": (3, 0.3, 0.1875, {"kg_m": 0.13, "kxx_m": 0.105, "kyy_m": 0.75}),
    "wigley3": (3, 0.3, 0.1875, {"kg_m": 0.13, "kxx_m": 0.105, "kyy_m": 0.75}),
    "full180": (180, 30, 11, {"kg_m": 9.5, "kxx_m": 10.5, "kyy_m": 45}),
    "kcs": (230, 32.2, 10.8, {"kg_m": 14.32, "gm_m": 0.6}),
}
METHODS = ("strip", "snnm", "blend")


def table(shared, name):
    """Columns of a reference file; blank is NaN and text stays text."""
    with (shared / "seakeeping/data" / f"{name}.csv").open() as file:
        rows = list(csv.DictReader(file))

    def column(key):
        try:
            return np.array([float(row[key] or "nan") for row in rows])
        except ValueError:
            return np.array([row[key] for row in rows])

    return {key: column(key) for key in rows[0]}


def reference_ship(shared, name):
    lpp_m, breadth_m, draught_m, loading = HULLS[name]
    condition = {"name": "test", "draught_fore_m": draught_m, "draught_aft_m": draught_m, **loading}
    hull = {"offsets": str(shared / "seakeeping/data" / f"{name}_offsets.csv")}
    return Ship(lpp_m=lpp_m, breadth_m=breadth_m, hull=hull, condition=[condition])


@cache
def solved_hull(shared, name):
    if name == "s175":
        given = table(shared, "s175_sections")
        shapes = zip(given["breadth_wl_m"] / 2, given["draught_m"], given["area_m2"], strict=True)
        body = Body(175, 25.4, 9.5, 9.5, given["x_m"], tuple(lewis_contour(*shape) for shape in shapes))
        return (
            FloatingHull(body, form_of(Ship().hull, body), 0.12),
            Loading(0.996, 9.55, 8.331, 42, 0.05),
            SectionFlows(body),
        )
    ship = reference_ship(shared, name)
    particulars, condition = Particulars(ship), ship.condition()
    afloat = float_hull(particulars, condition.draught_fore_m, condition.draught_aft_m)
    return afloat, load(particulars, condition, afloat.body), SectionFlows(afloat.body)


def computed(hull, given):
    """Complex motions and added resistance for each row of a reference file, in its units."""
    afloat, loading, sections = hull
    body = afloat.body
    columns = given["fn"], 180 - given["heading_deg"], given["lambda_over_l"]
    (froudes, angles, ratios), at = zip(
        *(np.unique(each, return_inverse=True) for each in columns), strict=True
    )
    k = 2 * np.pi / (ratios * body.lpp_m)
    grid = froudes * np.sqrt(GRAVITY_MS2 * body.lpp_m), angles, np.sqrt(GRAVITY_MS2 * k)
    strip = StripTheory(sections, *grid)
    heave, pitch = strip.heave_and_pitch(loading.kyy_m)
    (sway,), (roll,), (yaw,) = strip.sway_roll_and_yaw(loading, np.full((1, len(froudes)), ROLL_DAMPING))
    parts = gerritsma_beukelman(strip, heave, pitch), fujii_takahashi(body, *grid)
    scale = SEA_DENSITY_KG_M3 * GRAVITY_MS2 * body.breadth_m**2 / body.lpp_m
    results = {"heave": heave, "pitch": pitch / k, "sway": sway, "roll": roll / k, "yaw": yaw / k}
    results |= {"gb": parts[0] / scale, "ft": parts[1] / scale}
    results |= {method: sum(by_method(method, parts, afloat.form, grid)) / scale for method in METHODS}
    return {name: values[at] for name, values in results.items()}


@cache
def compared(shared, name):
    """A reference file's rows for wavelengths of 0.5 to 3 Lpp, and this code's results for them."""
    given = table(shared, name)
    kept = (given["lambda_over_l"] >= 0.5) & (given["lambda_over_l"] <= 3)
    given = {key: values[kept] for key, values in given.items()}
    return given, computed(solved_hull(shared, name.split("_")[0]), given)


def difference(shared, name, motion):
    """The rms and the largest difference in amplitude, at the speed where each is worst."""
    given, ours = compared(shared, name)
    errors = np.abs(ours[motion]) - given[f"{motion}_amp"]
    by_speed = [errors[given["fn"].round(2) == froude] for froude in np.unique(given["fn"].round(2))]
    return max(np.sqrt(np.mean(each**2)) for each in by_speed), np.abs(errors).max()


def roll_peak_ratio(shared, name):
    given, ours = compared(shared, name)
    return np.abs(ours["roll"]).max() / given["roll_amp"].max()


def kcs_resistance_rises(shared):
    """The tank's rise in added resistance over its shortest wave, and each method's, for four head seas."""
    given, ours = compared(shared, "kcs_experiment")
    head = ~np.isnan(given["ct_mean"])
    per_sigma = 9.81 * (given["wave_height_m"] / 2) ** 2 * 0.8498**2 / 6.0702 / (0.5 * 6.6177 * 2.017**2)
    cts = {"tank": given["ct_mean"]} | {method: ours[method] * per_sigma for method in METHODS}
    return {name: ct[head][1:] - ct[head][0] for name, ct in cts.items()}
