"""The six seakeeping factors: where each is felt, its limit, and how near the ship is to it."""

from dataclasses import dataclass
from math import atan, degrees, log, sqrt

import numpy as np

from analysis.array_types import Array
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.seakeeping.hull.afloat import Afloat
from analysis.seakeeping.propulsion.calm_water import propeller_diameter_m
from analysis.ship.model import ShipType
from analysis.ship.particulars import Particulars
from analysis.units import GRAVITY_MS2

FACTORS = {
    "deck_wetness": ("deck wetness", "m"),
    "propeller_racing": ("propeller racing", "m"),
    "slamming": ("slamming", "m"),
    "roll": ("roll", "deg"),
    "vertical_acceleration": ("vertical acceleration", "m/s2"),
    "lateral_acceleration": ("lateral acceleration", "m/s2"),
}
DECK_WETNESS, PROPELLER_RACING, SLAMMING, ROLL, VERTICAL_ACCELERATION, LATERAL_ACCELERATION = range(6)
MOST_DANGEROUSNESS = 10.0  # also stands for a limit that is passed in calm water
# From the aft perpendicular, over Lpp. Slamming and lateral acceleration are at station 8 1/2.
PROPELLER_PLACE, FORE_PLACE = 0.02, 0.85
_DEPTH_OVER_DRAUGHT: dict[ShipType, float] = {
    "tanker": 1.42, "bulk_carrier": 1.38, "container": 1.65, "gas_carrier": 1.9,
    "car_carrier": 1.6, "passenger": 1.5, "general_cargo": 1.35, "other": 1.4,
}  # fmt: skip
_RACING_EMERGENCE = 1 / 3  # of the diameter: practice counts a quarter to a third, and the paper the tip
# Ferries and car carriers have a closed bow, a vehicle deck higher than the load line rules ask.
_CLOSED_BOWS, _VEHICLE_DECK_OVER_LPP, _VEHICLE_DECK_M = ("passenger", "car_carrier"), 0.025, 5.0


@dataclass(frozen=True)
class Limits:
    """`at_rest` is in the order and units of FACTORS; `deck_m` is the deck's height above the keel.

    `racing_m` is how far the water may fall at the propeller before the verdict counts racing.
    """

    at_rest: Array
    probabilities: tuple[float, ...]
    slamming_velocity_ms: float
    bow_wave_s2_m: float  # the rise of water at the stem, over speed squared
    deck_m: float
    racing_m: float
    findings: tuple[Finding, ...]

    def at_speed(self, speed_ms: Array) -> Array:
        limits = np.tile(self.at_rest, (*speed_ms.shape, 1))
        limits[..., DECK_WETNESS] -= self.bow_wave_s2_m * speed_ms**2
        return limits

    def dangerousness(self, variances: Array, slam_velocity_variance: Array, limits: Array) -> Array:
        """Eqs. 11 and 12, over the last axis. A slam needs the bottom out and a fast re-entry together."""
        margins = np.maximum(limits, 0) ** 2 / np.maximum(variances, 1e-200)
        margins[..., SLAMMING] += self.slamming_velocity_ms**2 / np.maximum(slam_velocity_variance, 1e-200)
        ratio = np.sqrt(-2 * np.log(self.probabilities) / np.maximum(margins, 1e-200))
        return np.where(ratio < 1e-50, 0.0, np.minimum(ratio, MOST_DANGEROUSNESS))

    def racing(self, variance_m2: Array) -> Array:
        """Like the paper's factor, but at the verdict's limit."""
        if self.racing_m <= 0:
            return np.full(len(variance_m2), MOST_DANGEROUSNESS)
        chance = self.probabilities[PROPELLER_RACING]
        return np.asarray(np.sqrt(-2 * log(chance) * variance_m2) / self.racing_m)


def limits_of(particulars: Particulars, afloat: Afloat) -> Limits:
    ship, body = particulars.ship, afloat.body
    settings = ship.safety
    depth_m, bow_m = _deck_heights_m(particulars, afloat)
    bulwark_m = particulars.given_or(ship.hull.bulwark_height_m, "hull.bulwark_height_m", 1.0)
    diameter_m = propeller_diameter_m(particulars)
    shaft_m = particulars.given_or(
        ship.propeller.shaft_height_m, "propeller.shaft_height_m", 0.52 * diameter_m
    )
    tip_depth_m = body.keel_draught_m(PROPELLER_PLACE * body.lpp_m) - shaft_m - diameter_m / 2
    racing_m = tip_depth_m + (settings.propeller_emergence_ratio or _RACING_EMERGENCE) * diameter_m
    at_rest = [
        bow_m - body.draught_fore_m,
        tip_depth_m + settings.propeller_emergence_ratio * diameter_m,
        body.keel_draught_m(FORE_PLACE * body.lpp_m),
        settings.roll_deg or degrees(atan((depth_m + bulwark_m - body.draught_m) / (body.breadth_m / 2))),
        settings.vertical_acceleration_g * GRAVITY_MS2,
        settings.lateral_acceleration_g * GRAVITY_MS2,
    ]
    return Limits(
        np.array(at_rest),
        tuple(getattr(settings, f"{name}_probability") for name in FACTORS),
        settings.slamming_velocity_ms or 0.09 * sqrt(GRAVITY_MS2 * body.lpp_m),
        # Tasaki's swell-up, held for a blunt bow to the head at which the water stops.
        min(0.75 * body.breadth_m / afloat.form.entrance_m, 0.5) / GRAVITY_MS2,
        depth_m,
        racing_m,
        _propeller_findings(tip_depth_m, diameter_m, ship.propeller.shaft_height_m is None),
    )


def _deck_heights_m(particulars: Particulars, afloat: Afloat) -> tuple[float, float]:
    """Above the keel, amidships and at the bow."""
    ship, body = particulars.ship, afloat.body
    loaded_m = max(
        particulars.design_draught_m, body.draught_m, *(each.draught_m for each in ship.conditions)
    )
    depth_m = particulars.given_or(
        ship.hull.depth_m, "hull.depth_m", _DEPTH_OVER_DRAUGHT[ship.type] * loaded_m
    )
    # The least bow height of the 1966 Load Line Convention.
    length_m = min(body.lpp_m, 250)
    rule_m = (
        0.056 * length_m * (1 - length_m / 500) * 1.36 / (max(afloat.form.block_coefficient, 0.68) + 0.68)
    )
    if ship.type in _CLOSED_BOWS:
        rule_m += min(_VEHICLE_DECK_OVER_LPP * body.lpp_m, _VEHICLE_DECK_M)
    # A forecastle or sheer raises nearly every bow above the deck amidships.
    typical_m = max(depth_m + min(0.02 * body.lpp_m, 2.5), loaded_m + rule_m)
    bow_m = particulars.given_or(ship.hull.bow_height_m, "hull.bow_height_m", typical_m)
    for key, height_m, draught_m in (
        ("depth_m", depth_m, body.draught_m),
        ("bow_height_m", bow_m, body.draught_fore_m),
    ):
        if height_m <= draught_m:
            cause = f"{height_m:g} m is not above the draught of {draught_m:g} m"
            raise InputError(cause, "Measure it from the keel.", file=ship.file, place=f"hull.{key}")
    return depth_m, bow_m


def _propeller_findings(tip_depth_m: float, diameter_m: float, estimated: bool) -> tuple[Finding, ...]:
    tip = "By an estimated propeller.shaft_height_m, the propeller tip" if estimated else "The propeller tip"
    if tip_depth_m <= 0:
        message = f"{tip} is {abs(tip_depth_m):.1f} m out of the water at rest. Deepen the stern."
        return (Finding("propeller_dry", message),)
    if tip_depth_m < 0.2 * diameter_m:
        message = f"{tip} is only {tip_depth_m:.1f} m under water, which raises ISPI. More draught aft helps."
        return (Finding("propeller_shallow", message, "note"),)
    return ()
