"""What can change the comparisons: a faulty instrument, or a real change that looks like one."""

import math
from dataclasses import dataclass, field

from analysis.performance.sensors.cross_check.comparisons import FUEL, GPS, HULL, PROPELLER
from analysis.performance.sensors.cross_check.segments import Segments
from analysis.performance.sensors.instruments import (
    FUEL_METER,
    GPS_SPEED,
    SHAFT_METER,
    SPEED_LOG,
    SPEED_PER_POWER,
    Instrument,
)

WRONG_DRAUGHT = "wrong draught"


@dataclass(frozen=True)
class Hypothesis:
    name: str
    effects: dict[str, float]  # by comparison: how far it moves, for a change of size 1
    size_sd: float  # the prior standard deviation of its size
    prior_odds: float  # that it happens at all in a ship's history
    may_drift: bool = False
    instrument: Instrument | None = None  # the one that is faulty, if any
    comparison_names: dict[str, str] = field(default_factory=dict)  # where its message needs another name
    lasts_voyages: float = math.inf  # over more voyages than this it tends to average out


def hypotheses_for(segments: Segments) -> list[Hypothesis]:
    """The hypotheses that are possible with this ship's instruments. Sizes and odds are by judgement."""
    more_power: dict[str, float] = {PROPELLER: 1, HULL: -SPEED_PER_POWER}
    more_speed = {PROPELLER: segments.load_slope, HULL: 1}
    hypotheses = [
        Hypothesis(
            "error in the power",
            {FUEL: 1, **more_power},
            size_sd=0.12,
            prior_odds=0.2,
            # Only the fuel can tell a drifting meter from a propeller that is slowly fouling.
            may_drift=segments.has_meter_and_fuel,
            instrument=segments.power,
        ),
        Hypothesis(
            "currents of a new route or season", {GPS: 1}, size_sd=0.03, prior_odds=0.1, lasts_voyages=6
        ),
        Hypothesis(
            "fouling in port, unlisted cleaning, or weather", {HULL: 1}, size_sd=0.04, prior_odds=0.25
        ),
        Hypothesis("propeller fouled or polished", more_power, size_sd=0.025, prior_odds=0.3, may_drift=True),
        # On six container ships, a docking cut the power for the rpm by about as much as it raised the speed.
        Hypothesis(
            "unlisted docking, or a long stay", {HULL: 1, PROPELLER: -1}, size_sd=0.05, prior_odds=0.2
        ),
        Hypothesis("another pitch or wake", {PROPELLER: 1}, size_sd=0.04, prior_odds=0.03),
    ]
    if segments.power is SHAFT_METER:
        hypotheses.append(
            Hypothesis(
                "error in the fuel meter",
                {FUEL: -1},
                size_sd=0.08,
                prior_odds=0.3,
                may_drift=True,
                instrument=FUEL_METER,
                comparison_names={FUEL: "the shaft meter"},
            )
        )
    if segments.speed is SPEED_LOG:
        hypotheses += [
            Hypothesis(
                "error in the speed log",
                {GPS: 1, **more_speed},
                size_sd=0.04,
                prior_odds=0.2,
                may_drift=True,
                instrument=SPEED_LOG,
            ),
            Hypothesis(
                "error in the GPS speed",
                {GPS: -1},
                size_sd=0.5,
                prior_odds=0.005,
                instrument=GPS_SPEED,
                comparison_names={GPS: "the speed log"},
            ),
            Hypothesis(WRONG_DRAUGHT, more_speed, size_sd=0.04, prior_odds=0.025),
        ]
    return hypotheses
