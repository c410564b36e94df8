"""[cii]: how the carbon intensity indicator applies to this ship."""

from typing import Literal

from analysis.ship.section import Section

CiiShipType = Literal[
    "bulk_carrier", "gas_carrier", "tanker", "container", "general_cargo", "refrigerated_cargo",
    "combination_carrier", "lng_carrier", "vehicle_carrier", "roro_cargo", "roro_passenger",
    "high_speed_craft", "cruise_passenger",
]  # fmt: skip
# Words for `type` that say more to IMO's scale than the type that they stand for.
EXACT_TYPES: dict[str, CiiShipType] = {
    **dict.fromkeys(("lng", "lng_carrier"), "lng_carrier"),
    **dict.fromkeys(("roro", "ro_ro"), "roro_cargo"),
    **dict.fromkeys(("cruise", "cruise_ship"), "cruise_passenger"),
    "ropax": "roro_passenger",
}
USUAL_TYPES: dict[str, CiiShipType] = {
    "tanker": "tanker",
    "bulk_carrier": "bulk_carrier",
    "container": "container",
    "gas_carrier": "gas_carrier",
    "car_carrier": "vehicle_carrier",
    "general_cargo": "general_cargo",
}


class CiiSettings(Section):
    ship_type: CiiShipType | None = None
    cap_attained: bool = False
