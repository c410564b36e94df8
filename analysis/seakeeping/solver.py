"""Solves the speed loss and the motions of many cases at once."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.cases import Cases
from analysis.seakeeping.propulsion.calm_water import CalmWater
from analysis.seakeeping.propulsion.speed_loss import PropulsionResponse, speed_loss
from analysis.seakeeping.response_table import ResponseTable, TableCells
from analysis.seakeeping.safety.exposure import Exposure
from analysis.seakeeping.safety.responses import IspiResult, ResponseCalculator
from analysis.ship.fuel import FuelCurve
from analysis.ship.safety_limits import EngineMode
from analysis.ship.windage import WindProfile
from analysis.units import KNOT_MS


@dataclass(frozen=True)
class CaseSolution:
    """What the weather does to the ship, with one row for each case. No criterion is applied yet."""

    speeds_ms: Array  # the speeds at which the two resistances are tabulated
    waves_n: Array  # [case, speed]
    wind_n: Array  # [case, speed]
    propulsion: PropulsionResponse
    fuel_kg_h: Array
    ispi_result: IspiResult
    exposure: Exposure
    in_range: np.ndarray  # the ordered speed is within the range of strip theory

    @property
    def has_motions(self) -> np.ndarray:
        """Where the motions are valid: the waves are known, and the speed is in range."""
        return np.asarray(self.in_range & self.exposure.cases.waves_known)


@dataclass(frozen=True)
class CaseSolver:
    """Finds the added resistance, then the speed that it leaves, then the motions at that speed."""

    table: ResponseTable
    responses: ResponseCalculator
    calm: CalmWater
    wind: WindProfile
    fuel: FuelCurve
    engine_mode: EngineMode
    shaft_efficiency: float

    def solve(self, cases: Cases) -> CaseSolution:
        table, ordered_ms = self.table, cases.speed_kn * KNOT_MS
        # For an unknown wave direction, the motions use the worst one and the speed loss the likely one.
        cells = likely_cells = table.cells(cases.height_m, cases.period_s, cases.angle_deg)
        if np.isnan(cases.angle_deg[:, 0]).any():
            likely_cells = table.cells(cases.height_m, cases.period_s, cases.likely_angle_deg)
        waves_n, wind_n = table.resistance_n(likely_cells), self._wind_n(*cases.known_wind)
        propulsion = speed_loss(self.calm, self.engine_mode, ordered_ms, table.speeds_ms, waves_n + wind_n)
        attained_ms = self._attained_range_ms(cases, cells, propulsion)
        ispi_result, exposure = self.responses.compute(cases, cells, attained_ms)
        return CaseSolution(
            speeds_ms=table.speeds_ms,
            waves_n=waves_n,
            wind_n=wind_n,
            propulsion=propulsion,
            fuel_kg_h=self.fuel.fuel_kg_h(propulsion.power_kw / self.shaft_efficiency),
            ispi_result=ispi_result,
            exposure=exposure,
            in_range=ordered_ms <= table.speeds_ms[-1] + 1e-9,
        )

    def _wind_n(self, speed_ms: Array, angle_deg: Array) -> Array:
        """Added wind resistance, as [case, tabulated speed]. An unknown wind speed counts as calm."""
        return np.asarray(
            self.wind.resistance_n(np.fmax(speed_ms, 0)[:, None], angle_deg[:, None], self.table.speeds_ms)
        )

    def _attained_range_ms(self, cases: Cases, cells: TableCells, likely: PropulsionResponse) -> Array:
        """The lowest and highest attained speed, as [case, 2]. They differ where weather is missing."""
        loss_kn, table = np.repeat(likely.speed_loss_kn[:, None], 2, axis=1), self.table
        incomplete = cases.is_incomplete
        if incomplete.any():
            wind_ms, wind_deg = cases.plausible_wind_ms[incomplete], cases.wind_angle_deg[incomplete]
            # At worst: the worst waves, and an unknown wind from ahead. At best: no waves, and it is astern.
            waves_n = table.resistance_n(
                TableCells(cells.index[incomplete], cells.weight[incomplete]), at_most=True
            )
            worst_n = waves_n + self._wind_n(wind_ms, np.nan_to_num(wind_deg, nan=0))
            best_n = self._wind_n(wind_ms, np.nan_to_num(wind_deg, nan=180))
            ordered_ms, weather_n = (
                np.tile(cases.speed_kn[incomplete] * KNOT_MS, 2),
                np.vstack([worst_n, best_n]),
            )
            extremes = speed_loss(self.calm, self.engine_mode, ordered_ms, table.speeds_ms, weather_n)
            worst_kn, best_kn = np.split(extremes.speed_loss_kn, 2)
            loss_kn[incomplete, 0] = np.maximum(loss_kn[incomplete, 0], worst_kn)
            loss_kn[incomplete, 1] = np.fmin(loss_kn[incomplete, 1], best_kn)
        return np.asarray((cases.speed_kn[:, None] - loss_kn) * KNOT_MS)
