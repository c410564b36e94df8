"""Sea water, friction, and the ISO 15016 correction for temperature and density."""

import math
from functools import cache

import numpy as np

from analysis.array_types import Array, Values
from analysis.physics.table_files import read_table
from analysis.units import GRAVITY_MS2

REFERENCE_TEMPERATURE_C = 15.0  # of the reference water in ISO 15016


@cache
def _table() -> Array:
    columns = ("temperature_c", "density_kg_m3", "dynamic_viscosity_pa_s")
    return np.array([[float(row[column]) for row in read_table("seawater")] for column in columns])


def sea_water(temperature_c: Values) -> tuple[Array, Array]:
    """Density (kg/m3) and kinematic viscosity (m2/s) of standard sea water: ITTC 7.5-02-01-03 (2011).

    The table covers 1 to 35 C. Outside that range its nearest end is used.
    """
    temperature, density, viscosity = _table()
    return (
        np.asarray(np.interp(temperature_c, temperature, density)),
        np.asarray(np.interp(temperature_c, temperature, viscosity / density)),
    )


def viscosity_at_density(temperature_c: Values, density_kg_m3: Values) -> Values:
    """Kinematic viscosity (m2/s) of water with a measured density.

    The fit is that of the sea-trial program sta.js. From 1 to 30 C it is within 0.5 % of ITTC's table.
    """
    relative = density_kg_m3 / 1000
    return 1e-6 * (
        (43.4233 - 31.38 * relative) * (temperature_c + 20) ** (1.72 * relative - 2.202)
        + 4.7478
        - 5.779 * relative
    )


def friction_coefficient(
    speed_ms: Values, length_m: float, viscosity_m2_s: Values, roughness_m: float | None = None
) -> Array:
    """The friction coefficient C_F in turbulent flow, by the ITTC 1957 line. The speed must be above zero.

    If a roughness is given, ITTC's roughness allowance is added.
    """
    reynolds = speed_ms * length_m / viscosity_m2_s
    smooth = 0.075 / (np.log(reynolds) / math.log(10) - 2) ** 2  # log10 is not vectorised
    if roughness_m is None:
        return np.asarray(smooth)
    return np.asarray(
        smooth + 0.044 * ((roughness_m / length_m) ** (1 / 3) - 10 / np.cbrt(reynolds)) + 0.000125
    )


def added_water_resistance(
    speed_ms: Values,
    length_m: float,
    wetted_m2: Values,
    calm_resistance_n: Values,
    water: tuple[Values, Values],
    reference_water: tuple[Values, Values],
    roughness_m: float | None = None,
) -> Array:
    """The resistance in N that this water adds, compared with the reference water: ISO 15016 Annex E.

    It is negative in warm water. Each water is (density in kg/m3, kinematic viscosity in m2/s). The 2015
    edition has no roughness term; ITTC and the 2025 edition use 150e-6 m.
    """
    (density, viscosity), (reference_density, reference_viscosity) = water, reference_water
    friction = friction_coefficient(speed_ms, length_m, viscosity, roughness_m)
    reference_friction = friction_coefficient(speed_ms, length_m, reference_viscosity, roughness_m)
    friction_change_n = 0.5 * density * wetted_m2 * speed_ms**2 * (friction - reference_friction)
    return np.asarray(calm_resistance_n * (density / reference_density - 1) + friction_change_n)


def least_deep_water(breadth_m: float, draught_m: Values, speed_ms: Values) -> Array:
    """The depth in m below which ISO 19030 calls the water shallow (part 3, formulas 6 and 7)."""
    return np.asarray(np.maximum(3 * np.sqrt(breadth_m * draught_m), 2.75 * speed_ms**2 / GRAVITY_MS2))
