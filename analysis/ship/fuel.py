"""Main engine fuel against brake power."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array, Values
from analysis.ship.fuel_grades import HEAVY_FUEL_MJ_KG
from analysis.ship.particulars import Particulars

STANDARD_LCV_MJ_KG = 42.7
_TYPICAL_SFOC_G_KWH = 170.0  # a two-stroke engine at its best load, on standard fuel


@dataclass(frozen=True)
class FuelCurve:
    """The SFOC curve is for standard fuel and is held level beyond its ends."""

    powers_kw: Array
    sfoc_g_kwh: Array
    lcv_mj_kg: float

    def fuel_kg_h(self, brake_power_kw: Values) -> Array:
        sfoc = np.interp(brake_power_kw, self.powers_kw, self.sfoc_g_kwh)
        return np.asarray(brake_power_kw * sfoc / 1000 * STANDARD_LCV_MJ_KG / self.lcv_mj_kg)

    def brake_power_kw(self, fuel_kg_h: Values) -> Array:
        """ISO 19030-3 formula 2: the curve read backwards."""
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
        return FuelCurve(np.array([1.0, 120_000.0]), np.full(2, 1.03 * best_g_kwh), lcv_mj_kg)
    load = np.linspace(0.1, 1.1, 21)
    # Consumption is least near three quarters of full load, and about 6 % higher at one quarter.
    return FuelCurve(load * engine.mcr_kw, best_g_kwh * (1 + 0.24 * (load - 0.75) ** 2), lcv_mj_kg)
