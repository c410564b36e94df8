"""Roll damping over critical, on top of wave-making. It grows with amplitude and with speed."""

from math import pi, sqrt

import numpy as np

from analysis.array_types import Array
from analysis.physics.hull_form import midship_coefficient
from analysis.seakeeping.hull.body import Body
from analysis.seakeeping.hull.loading import ROLL_INERTIA_WITH_WATER, Loading
from analysis.units import GRAVITY_MS2

# Bilge keels and eddies: a low-side line through Kawahara, Maekawa and Ikeda's formulas on nine hulls.
_AT_NO_AMPLITUDE, _PER_DEGREE = 0.005, 0.003


def critical_damping(body: Body, loading: Loading) -> float:
    """Over the water's density, in m5/s."""
    return 2 * body.volume_m3 * loading.kxx_m * sqrt(ROLL_INERTIA_WITH_WATER * GRAVITY_MS2 * loading.gm_m)


def damping_ratio(body: Body, loading: Loading, amplitudes_deg: Array, speeds_ms: Array) -> Array:
    """As [amplitude, speed]. A ratio in ship.toml holds for all of them. Fins count as nothing."""
    if loading.roll_damping_ratio is not None:
        return np.full((len(amplitudes_deg), len(speeds_ms)), loading.roll_damping_ratio)
    lift = _lift_per_speed(body, loading.kg_m) * speeds_ms / critical_damping(body, loading)
    return np.asarray(_AT_NO_AMPLITUDE + _PER_DEGREE * amplitudes_deg[:, None] + lift)


def _lift_per_speed(body: Body, kg_m: float) -> float:
    """Ikeda's hull lift, over the water's density and the speed, in m4."""
    lpp_m, draught_m = body.lpp_m, body.draught_m
    midship = midship_coefficient(min(body.block_coefficient, 0.95))
    kappa = 0.0 if midship <= 0.92 else 0.1 if midship <= 0.97 else 0.3
    slope = 2 * pi * draught_m / lpp_m + kappa * (4.1 * body.breadth_m / lpp_m - 0.045)
    below = (draught_m - kg_m) / draught_m
    return 0.075 * lpp_m * draught_m**3 * slope * (1 - 2.8 * below + 4.67 * below**2)
