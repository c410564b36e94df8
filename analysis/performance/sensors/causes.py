"""What can move the witnesses: a bad instrument, and the innocent changes that resemble one."""

import math
from dataclasses import dataclass, field

from analysis.performance.sensors.hull_levels import SPEED_PER_POWER
from analysis.performance.sensors.instruments import FUEL_METER, GPS_SPEED, SHAFT_METER, SPEED_LOG, Instrument
from analysis.performance.sensors.spells import Spells

# The witnesses, as a finding names them.
GPS, FUEL, PROPELLER, HULL = "GPS", "fuel", "rpm", "performance"
WRONG_LOADING = "wrong draught"


@dataclass(frozen=True)
class Cause:
    """`effects` is how far it moves each witness, for its size. `odds` are for a whole history.

    Over more than `lasts_voyages` it tends to average out.
    """

    name: str
    effects: dict[str, float]
    usual_size: float
    odds: float
    may_drift: bool = False
    instrument: Instrument | None = None
    witness_names: dict[str, str] = field(default_factory=dict)
    lasts_voyages: float = math.inf


def causes_for(spells: Spells) -> list[Cause]:
    more_power: dict[str, float] = {PROPELLER: 1, HULL: -SPEED_PER_POWER}
    more_speed = {PROPELLER: spells.leverage, HULL: 1}
    causes = [
        # Only the fuel can tell a drifting meter from a propeller that is slowly fouling.
        Cause("power in use", {FUEL: 1, **more_power}, 0.12, 0.2, spells.has_both_powers, spells.power),
        Cause("currents of a new route or season", {GPS: 1}, 0.03, 0.1, lasts_voyages=6),
        Cause("fouling in port, unlisted cleaning, or weather misjudged", {HULL: 1}, 0.04, 0.25),
        Cause("propeller fouled or polished", more_power, 0.025, 0.3, may_drift=True),
        # On six container ships a docking took about as much off the power for the rpm as it gave in speed.
        Cause("unlisted docking, or a long stay in port", {HULL: 1, PROPELLER: -1}, 0.05, 0.2),
        Cause("another pitch or wake", {PROPELLER: 1}, 0.04, 0.03),
    ]
    if spells.power is SHAFT_METER:
        causes.append(Cause("fuel meter", {FUEL: -1}, 0.08, 0.3, True, FUEL_METER, {FUEL: "the shaft meter"}))
    if spells.speed is SPEED_LOG:
        causes += [
            Cause("speed log", {GPS: 1, **more_speed}, 0.04, 0.2, True, SPEED_LOG),
            Cause("GPS speed", {GPS: -1}, 0.5, 0.005, False, GPS_SPEED, {GPS: "the speed log"}),
            Cause(WRONG_LOADING, more_speed, 0.04, 0.025),
        ]
    return causes
