"""What can move the witnesses: three bad sensors, and the innocent changes that resemble them."""

from dataclasses import dataclass

from analysis.performance.sensors.hull_levels import SPEED_PER_POWER
from analysis.performance.sensors.spells import Spells

# The witnesses, as a finding names them.
GPS, FUEL, PROPELLER, HULL = "GPS", "fuel", "rpm", "performance"


@dataclass(frozen=True)
class Cause:
    """`effects` is how far it moves each witness, for its size. `odds` are for a whole history."""

    name: str
    effects: dict[str, float]
    usual_size: float
    odds: float
    may_drift: bool = False

    @property
    def is_sensor(self) -> bool:
        return self.name in (SPEED_LOG, POWER_METER, FUEL_METER)


SPEED_LOG, POWER_METER, FUEL_METER = "speed log", "power meter", "fuel meter"
WRONG_LOADING = "taken for the wrong loading condition"


def causes_for(spells: Spells) -> list[Cause]:
    more_power: dict[str, float] = {PROPELLER: 1, HULL: -SPEED_PER_POWER}
    # Only the fuel can tell a drifting meter from a propeller that is slowly fouling.
    has_both = spells.table["meter_over_fuel"].count() > 0
    causes = [
        Cause(POWER_METER, {FUEL: 1, **more_power}, 0.12, 0.2, may_drift=has_both),
        Cause(FUEL_METER, {FUEL: -1}, 0.08, 0.3, may_drift=True),
        Cause("currents of a new route or season", {GPS: 1}, 0.03, 0.1),
        Cause("fouling in port, unlisted cleaning, or weather misjudged", {HULL: 1}, 0.04, 0.25),
        Cause("propeller fouled or polished", more_power, 0.025, 0.3, may_drift=True),
        Cause("another pitch or wake", {PROPELLER: 1}, 0.04, 0.03),
    ]
    if spells.has_log:
        more_speed = {PROPELLER: spells.leverage, HULL: 1}
        causes += [
            Cause(SPEED_LOG, {GPS: 1, **more_speed}, 0.04, 0.2, may_drift=True),
            Cause(WRONG_LOADING, more_speed, 0.04, 0.025),
        ]
    return causes
