"""Main engine fuel against brake power."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array, Values
from analysis.ship.fuel_grades import HEAVY_FUEL_MJ_KG
from analysis.ship.particulars import Particulars

STANDARD_LCV_MJ_KG = 42.7  # the lower calorific value that SFOC curves are given for
# The rest are by judgement, for a ship with no SFOC curve.
_TYPICAL_SFOC_G_KWH = 170.0  # a two-stroke engine at its best load, on standard fuel
_BEST_LOAD, _SFOC_CURVATURE = 0.75, 0.24  # SFOC is then about 6 % higher at a quarter of full load
_MEAN_OVER_BEST_SFOC = 1.03  # at any power, if the MCR is unknown too


@dataclass(frozen=True)
class FuelCurve:
    """Specific fuel oil consumption (SFOC) against brake power, for standard fuel.

    Beyond the ends of the curve, SFOC is constant. `lcv_mj_kg` is the calorific value of the fuel in use.
    """

    powers_kw: Array
    sfoc_g_kwh: Array
    lcv_mj_kg: float

    def fuel_kg_h(self, brake_power_kw: Values) -> Array:
        sfoc = np.interp(brake_power_kw, self.powers_kw, self.sfoc_g_kwh)
        return np.asarray(brake_power_kw * sfoc / 1000 * STANDARD_LCV_MJ_KG / self.lcv_mj_kg)

    def brake_power_kw(self, fuel_kg_h: Values) -> Array:
        """The brake power that burns this much fuel: ISO 19030-3, formula 2."""
        powers_kw = np.linspace(self.powers_kw[0], self.powers_kw[-1], 64)
        flows_kg_h = self.fuel_kg_h(powers_kw)
        return np.asarray(fuel_kg_h * np.interp(fuel_kg_h, flows_kg_h, powers_kw / flows_kg_h))


def fuel_curve(particulars: Particulars) -> FuelCurve:
    engine = particulars.ship.engine
    lcv_mj_kg = particulars.given_or(engine.fuel_lcv_mj_kg, "engine.fuel_lcv_mj_kg", HEAVY_FUEL_MJ_KG)
    if engine.sfoc_power_kw:
        return FuelCurve(np.array(engine.sfoc_power_kw), np.array(engine.sfoc_g_kwh), lcv_mj_kg)
    best_g_kwh = particulars.given_or(None, "engine.sfoc_g_kwh", _TYPICAL_SFOC_G_KWH)
    if engine.mcr_kw is None:
        return FuelCurve(np.array([1.0, 120_000.0]), np.full(2, _MEAN_OVER_BEST_SFOC * best_g_kwh), lcv_mj_kg)
    load = np.linspace(0.1, 1.1, 21)
    return FuelCurve(
        load * engine.mcr_kw, best_g_kwh * (1 + _SFOC_CURVATURE * (load - _BEST_LOAD) ** 2), lcv_mj_kg
    )
