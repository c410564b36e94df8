"""IMO's carbon intensity indicator (CII), in g of CO2 per tonne of capacity and nautical mile.

Resolutions MEPC.352(78), 353(78) and 354(78), without the corrections of MEPC.355(78).
"""

from dataclasses import dataclass

from analysis.findings import Finding
from analysis.ship.cii_settings import USUAL_TYPES, CiiShipType
from analysis.ship.model import Ship

LETTERS = "ABCDE"
LEAST_GROSS_TONNAGE = 5000  # a smaller ship is not rated
# The reduction factor Z: MEPC.338(76), and from 2027 MEPC.400(83).
REDUCTION_PCT = {
    2023: 5.0,
    2024: 7.0,
    2025: 9.0,
    2026: 11.0,
    2027: 13.625,
    2028: 16.25,
    2029: 18.875,
    2030: 21.5,
}
_BY_GROSS_TONNAGE = (
    "vehicle_carrier",
    "roro_cargo",
    "roro_passenger",
    "high_speed_craft",
    "cruise_passenger",
)


@dataclass(frozen=True)
class _ReferenceLine:
    """a C^-c for ships of at least `least` capacity. C is kept within `limits`. `bounds` are exp(d1..d4)."""

    least: float
    a: float
    c: float
    bounds: tuple[float, float, float, float]
    limits: tuple[float, float] = (0, float("inf"))

    def limited(self, capacity: float) -> float:
        return min(max(capacity, self.limits[0]), self.limits[1])


_GENERAL_CARGO, _SMALL_LNG = (0.83, 0.94, 1.06, 1.19), (0.78, 0.92, 1.10, 1.37)
_VEHICLE, _RORO_PASSENGER = (0.86, 0.94, 1.06, 1.16), (0.76, 0.92, 1.14, 1.30)
# The largest ships first.
_LINES: dict[CiiShipType, list[_ReferenceLine]] = {
    "bulk_carrier": [_ReferenceLine(0, 4745, 0.622, (0.86, 0.94, 1.06, 1.18), (0, 279_000))],
    "gas_carrier": [
        _ReferenceLine(65_000, 1.4405e11, 2.071, (0.81, 0.91, 1.12, 1.44)),
        _ReferenceLine(0, 8104, 0.639, (0.85, 0.95, 1.06, 1.25)),
    ],
    "tanker": [_ReferenceLine(0, 5247, 0.610, (0.82, 0.93, 1.08, 1.28))],
    "container": [_ReferenceLine(0, 1984, 0.489, (0.83, 0.94, 1.07, 1.19))],
    "general_cargo": [
        _ReferenceLine(20_000, 31_948, 0.792, _GENERAL_CARGO),
        _ReferenceLine(0, 588, 0.3885, _GENERAL_CARGO),
    ],
    "refrigerated_cargo": [_ReferenceLine(0, 4600, 0.557, (0.78, 0.91, 1.07, 1.20))],
    "combination_carrier": [_ReferenceLine(0, 5119, 0.622, (0.87, 0.96, 1.06, 1.14))],
    "lng_carrier": [
        _ReferenceLine(100_000, 9.827, 0, (0.89, 0.98, 1.06, 1.13)),
        _ReferenceLine(65_000, 1.4479e14, 2.673, _SMALL_LNG),
        _ReferenceLine(0, 1.4779e14, 2.673, _SMALL_LNG, (65_000, 65_000)),
    ],
    "vehicle_carrier": [
        _ReferenceLine(30_000, 3627, 0.590, _VEHICLE, (0, 57_700)),
        _ReferenceLine(0, 330, 0.329, _VEHICLE),
    ],
    "roro_cargo": [_ReferenceLine(0, 1967, 0.485, (0.76, 0.89, 1.08, 1.27))],
    "roro_passenger": [_ReferenceLine(0, 2023, 0.460, _RORO_PASSENGER)],
    "high_speed_craft": [_ReferenceLine(0, 4196, 0.460, _RORO_PASSENGER)],
    "cruise_passenger": [_ReferenceLine(0, 930, 0.383, (0.87, 0.95, 1.06, 1.16))],
}


@dataclass(frozen=True)
class CiiScale:
    """The scale for one ship. `capacity` is her summer deadweight or, by her type, her gross tonnage."""

    ship_type: CiiShipType
    capacity: float
    cap_attained: bool = False  # some calculators limit the capacity in the attained value too

    def attained(self, co2_t: float, distance_nm: float) -> float:
        capacity = min(self.capacity, self._line.limits[1]) if self.cap_attained else self.capacity
        return 1e6 * co2_t / (capacity * distance_nm)

    def required(self, reduction_pct: float) -> float:
        line = self._line
        return float(line.a * line.limited(self.capacity) ** -line.c * (1 - reduction_pct / 100))

    def boundaries(self, reduction_pct: float) -> tuple[float, ...]:
        """The highest values that still rate A, B, C and D."""
        return tuple(self.required(reduction_pct) * bound for bound in self._line.bounds)

    @property
    def _line(self) -> _ReferenceLine:
        return next(line for line in _LINES[self.ship_type] if self.capacity >= line.least)


def cii_scale(ship: Ship) -> CiiScale | Finding:
    """Her scale, or what ship.toml lacks for it."""
    if (ship_type := ship.cii.ship_type or USUAL_TYPES.get(ship.type)) is None:
        fix = "Set [cii] ship_type in ship.toml, such as roro_passenger."
        return Finding("no_ship_type", f"Her type on IMO's scale is not given. {fix}", "note")
    key = "gross_tonnage" if ship_type in _BY_GROSS_TONNAGE else "deadweight_t"
    if (capacity := getattr(ship, key)) is None:
        name = key.removesuffix("_t").replace("_", " ")
        return Finding("no_capacity", f"Her {name} is not given. Set {key} in ship.toml.", "note")
    return CiiScale(ship_type, capacity, ship.cii.cap_attained)


def rating(attained: float, boundaries: tuple[float, ...]) -> str:
    """A value on a boundary gets the better letter."""
    return LETTERS[sum(attained > each for each in boundaries)]
