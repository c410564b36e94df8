"""Added resistance in shallow water: Raven (2016), in the form of ITTC's sea-trial procedure.

Valid for a depth of at least 2.5 times the draught and 2.4 V²/g. Units are SI. The formulas are taken from
public implementations of that procedure.
"""

import numpy as np

from analysis.array_types import Array, Values
from analysis.missing_values import first_known
from analysis.performance.rows.causes.cause import Correction, SpeedLossCause, VoyageInputs
from analysis.physics import hull_form, water
from analysis.units import GRAVITY_MS2, SEA_DENSITY_KG_M3

# From the procedure.
_ROUGHNESS_M = 150e-6
_MAX_SINKAGE_SHARE = 0.05  # of the displacement
_MIN_DEPTH_DRAUGHTS, _MIN_DEPTH_SPEED_FACTOR = 2.5, 2.4

_DEEP_DRAUGHTS = 40  # deeper than this, the formula adds under 0.1 %
_MAX_FROUDE_SQUARED = 0.9  # keeps the sinkage finite near the critical speed


def raven_viscous_n(
    speed_ms: Values,
    depth_m: Values,
    hull: tuple[float, float, float, float],
    wetted_m2: float,
    whole_n: Values,
) -> Array:
    """The added viscous resistance: 0.57 (T / h)^1.79 times the viscous resistance in deep water.

    `hull` is Lpp, breadth and draught in m, and the block coefficient.
    `whole_n` is her resistance without the sinkage, which the viscous part cannot exceed.
    """
    lpp_m, breadth_m, draught_m, block = hull
    viscosity = float(water.sea_water(water.REFERENCE_TEMPERATURE_C)[1])
    smooth = water.friction_coefficient(speed_ms, lpp_m, viscosity)
    allowance = water.friction_coefficient(speed_ms, lpp_m, viscosity, _ROUGHNESS_M) - smooth
    form_factor = 1.017 + 20 * block * (breadth_m / lpp_m) ** 2 * (draught_m / breadth_m) ** 0.5
    deep_n = 0.5 * SEA_DENSITY_KG_M3 * wetted_m2 * speed_ms**2 * (1.06 * smooth * form_factor + allowance)
    share = 0.57 * (draught_m / depth_m) ** 1.79
    return np.asarray(share * np.clip(whole_n - share * deep_n, 0, deep_n))


def raven_sinkage_m(speed_ms: Values, depth_m: Values, lpp_m: float, volume_m3: float) -> Array:
    """The extra sinkage over that in deep water at the same speed. Deep is a depth of 0.3 Lpp."""

    def term(depth_m: Values) -> Array:
        froude_squared = np.minimum(speed_ms**2 / (GRAVITY_MS2 * depth_m), _MAX_FROUDE_SQUARED)
        return np.asarray(froude_squared / np.sqrt(1 - froude_squared))

    return np.asarray(np.maximum(1.46 * volume_m3 / lpp_m**2 * (term(depth_m) - term(0.3 * lpp_m)), 0))


def sinkage_power_share(sinkage_m: Values, waterplane_m2: float, volume_m3: float) -> Array:
    """The share of the measured power that the sinkage takes, by the Admiralty formula."""
    return np.asarray(
        1 - (1 + np.minimum(sinkage_m * waterplane_m2 / volume_m3, _MAX_SINKAGE_SHARE)) ** (-2 / 3)
    )


def _correct(voyage: VoyageInputs) -> Correction:
    if not voyage.method.learns_gains:  # the published methods leave shallow water out instead
        return Correction("not corrected")
    logged_m = first_known(voyage.logged.get("depth_m"), voyage.logged.get("chart_depth_m"))
    if logged_m is None:
        return Correction("not corrected: no depth is logged")
    particulars, draught_m = voyage.particulars, voyage.loading.draught_m
    least_m = np.maximum(
        _MIN_DEPTH_DRAUGHTS * draught_m, _MIN_DEPTH_SPEED_FACTOR / GRAVITY_MS2 * voyage.speed_ms**2
    )
    # An echo sounder out of range logs nothing, so no depth counts as deep.
    rows, added_n = logged_m < _DEEP_DRAUGHTS * draught_m, np.zeros(len(logged_m), np.float32)
    depth_m, speed_ms = np.maximum(logged_m[rows], least_m[rows]), voyage.speed_ms[rows]
    lpp_m, breadth_m, block = particulars.lpp_m, particulars.breadth_m, particulars.block_coefficient
    volume_m3 = block * lpp_m * breadth_m * draught_m
    waterplane_m2 = hull_form.waterplane_coefficient(block) * lpp_m * breadth_m
    share = sinkage_power_share(
        raven_sinkage_m(speed_ms, depth_m, lpp_m, volume_m3), waterplane_m2, volume_m3
    )
    whole_n = 1000 * voyage.measured.power_kw[rows] * particulars.propulsive_efficiency / speed_ms
    hull = lpp_m, breadth_m, draught_m, block
    viscous_n = raven_viscous_n(speed_ms, depth_m, hull, voyage.wetted_m2, (1 - share) * whole_n)
    added_n[rows] = np.nan_to_num(viscous_n + share * whole_n)
    return Correction("Raven (2016)", {"shallow": added_n}, steps={"least_depth_m": least_m})


SHALLOW = SpeedLossCause("shallow", "_", _correct, random_error=0.5, systematic_error=0.4, gain_sd=0.4)
