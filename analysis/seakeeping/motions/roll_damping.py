"""Roll damping as a share of critical damping, without the wave-making part that strip theory gives."""

from math import pi, sqrt

import numpy as np

from analysis.array_types import Array
from analysis.physics.hull_form import BLOCK_RANGE, midship_coefficient
from analysis.seakeeping.hull.body import Body
from analysis.seakeeping.hull.loading import ROLL_INERTIA_WITH_WATER, Loading
from analysis.units import GRAVITY_MS2

# Damping by bilge keels and eddies: a straight line in the roll amplitude. It was fitted to the low side of
# Kawahara, Maekawa and Ikeda's formulas, for nine hulls at 5 and 20 degrees.
_AT_NO_AMPLITUDE, _PER_DEGREE = 0.005, 0.003


def critical_damping(body: Body, loading: Loading) -> float:
    """Critical roll damping divided by the water's density, in m5/s."""
    return 2 * body.volume_m3 * loading.kxx_m * sqrt(ROLL_INERTIA_WITH_WATER * GRAVITY_MS2 * loading.gm_m)


def damping_ratio(body: Body, loading: Loading, amplitudes_deg: Array, speeds_ms: Array) -> Array:
    """The damping ratio, as [amplitude, speed]. It assumes bilge keels and no fins.

    A ratio that is given in ship.toml is used for every amplitude and speed.
    """
    if loading.roll_damping_ratio is not None:
        return np.full((len(amplitudes_deg), len(speeds_ms)), loading.roll_damping_ratio)
    lift = _lift_per_speed(body, loading.kg_m) * speeds_ms / critical_damping(body, loading)
    return np.asarray(_AT_NO_AMPLITUDE + _PER_DEGREE * amplitudes_deg[:, None] + lift)


def _lift_per_speed(body: Body, kg_m: float) -> float:
    """Ikeda's damping by hull lift, divided by the water's density and the speed, in m4."""
    lpp_m, draught_m = body.lpp_m, body.draught_m
    midship = midship_coefficient(min(body.block_coefficient, BLOCK_RANGE[1]))
    if midship <= 0.92:
        kappa = 0.0
    elif midship <= 0.97:
        kappa = 0.1
    else:
        kappa = 0.3
    lift_slope = 2 * pi * draught_m / lpp_m + kappa * (4.1 * body.breadth_m / lpp_m - 0.045)
    g_depth = (draught_m - kg_m) / draught_m  # of the centre of gravity below the waterline
    return 0.075 * lpp_m * draught_m**3 * lift_slope * (1 - 2.8 * g_depth + 4.67 * g_depth**2)
