"""Wind on the hull, with a logarithmic profile and a coefficient curve of Blendermann's form."""

import math

import numpy as np

from analysis.array_types import Array
from analysis.ship.model import ShipType
from analysis.simulation.scenario import Scenario

_ROUGHNESS_M = 4e-4
# Drag in head wind, drag in stern wind, and how much the curve bulges on the bow and the quarter.
_SHAPES: dict[ShipType, tuple[float, float, float]] = {
    "tanker": (0.90, 0.70, 0.35), "bulk_carrier": (0.85, 0.70, 0.35), "container": (0.68, 0.65, 0.45),
    "gas_carrier": (0.85, 0.70, 0.45), "car_carrier": (0.58, 0.65, 0.60), "passenger": (0.65, 0.65, 0.55),
    "general_cargo": (0.70, 0.70, 0.50), "other": (0.75, 0.70, 0.45),
}  # fmt: skip


def _profile(height_m: float) -> float:
    """The wind speed at this height over that at 10 m."""
    return math.log(height_m / _ROUGHNESS_M) / math.log(10 / _ROUGHNESS_M)


class WindForce:
    """Wind resistance. `at_hull` and `at_mast` are the wind speed there over that at 10 m."""

    def __init__(self, scenario: Scenario, breadth_m: float, rise_m: float) -> None:
        ship, random = scenario.ship, scenario.random("windage")
        self._ahead, self._astern, self._bulge = _SHAPES[ship.type] * np.exp(random.normal(0, 0.1, 3))
        self._area_m2 = (ship.wind.transverse_area_m2 or 0.7 * breadth_m**2) + breadth_m * rise_m
        self.at_hull = _profile(0.65 * self._area_m2 / breadth_m)
        self.at_mast = _profile((ship.wind.anemometer_height_m or 1.1 * breadth_m) + rise_m)

    def added_n(self, ahead_ms: Array, abeam_ms: Array, speed_ms: Array, air_kg_m3: Array) -> Array:
        """Added resistance from the apparent wind, less the still-air drag that the calm-water curve has."""
        square = ahead_ms**2 + abeam_ms**2 + 1e-9
        oblique = 4 * (ahead_ms * abeam_ms / square) ** 2
        drag = np.where(ahead_ms > 0, self._ahead, self._astern) / (1 - self._bulge / 2 * oblique)
        pressure_term = air_kg_m3 * drag * ahead_ms * np.sqrt(square)
        return np.asarray(0.5 * self._area_m2 * (pressure_term - 1.225 * self._ahead * speed_ms**2))
