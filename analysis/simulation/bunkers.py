"""The fuel that each consumer truly burns, and what remains on board."""

import numpy as np

from analysis.array_types import Array
from analysis.simulation.scenario import CargoAndBunkers
from analysis.units import HOUR_S

GENERATORS_AT_SEA_T_H = 0.11
_GENERATORS_IN_PORT_T_H, _BOILER_IN_PORT_T_H = 0.13, 0.05  # at sea the exhaust gas makes the steam
_LOSS_AT_PASSAGE_SHARE = 0.5


class FuelBurnt:
    """Tonnes from departure until each time, through the passage and the port stay after it.

    She burns heavy fuel at sea and gas oil in port.
    """

    def __init__(self, sea_times_s: Array, main_kg_h: Array) -> None:
        self.arrival_s, self._sea_times_s = float(sea_times_s[-1]), sea_times_s
        self._main_t = np.cumsum(main_kg_h * np.diff(sea_times_s, prepend=0)) / (1000 * HOUR_S)

    def main_engine_t(self, times_s: Array) -> Array:
        return np.asarray(np.interp(times_s, self._sea_times_s, self._main_t))

    def others_t(self, times_s: Array) -> dict[tuple[str, str], Array]:
        """By consumer and grade."""
        sea_h = np.minimum(times_s, self.arrival_s) / HOUR_S
        port_h = times_s / HOUR_S - sea_h
        return {
            ("A/E", "HFO"): GENERATORS_AT_SEA_T_H * sea_h,
            ("A/E", "MGO"): _GENERATORS_IN_PORT_T_H * port_h,
            ("Boiler", "MGO"): _BOILER_IN_PORT_T_H * port_h,
        }

    def on_board_t(self, stores: CargoAndBunkers, voyage: int, times_s: Array) -> dict[str, Array]:
        """By grade. She sails with full tanks."""
        lost_t = sum(tonnes for number, tonnes in stores.fuel_losses_t if number == voyage)
        gone_t = self.main_engine_t(times_s) + lost_t * (times_s > _LOSS_AT_PASSAGE_SHARE * self.arrival_s)
        left_t = {"HFO": stores.heavy_fuel_t - gone_t, "MGO": np.full(len(times_s), stores.gas_oil_t)}
        for (_, grade), burnt_t in self.others_t(times_s).items():
            left_t[grade] = left_t[grade] - burnt_t
        return left_t
