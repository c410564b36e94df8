"""ISPI's six factors (Kim, Lee and Lee, Table 1): their limits, and how near a ship is to them.

The peaks of each response are taken to have a Rayleigh distribution.
"""

from dataclasses import dataclass
from math import atan, degrees, log, sqrt

import numpy as np

from analysis.array_types import Array
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.seakeeping.hull.floating_hull import FloatingHull
from analysis.seakeeping.propulsion.calm_water import propeller_diameter_m
from analysis.ship.model import ShipType
from analysis.ship.particulars import Particulars
from analysis.units import GRAVITY_MS2

# Each name, with its label and the unit of its response.
FACTORS = {
    "deck_wetness": ("deck wetness", "m"),
    "propeller_racing": ("propeller racing", "m"),
    "slamming": ("slamming", "m"),
    "roll": ("roll", "deg"),
    "vertical_acceleration": ("vertical acceleration", "m/s2"),
    "lateral_acceleration": ("lateral acceleration", "m/s2"),
}
DECK_WETNESS, PROPELLER_RACING, SLAMMING, ROLL, VERTICAL_ACCELERATION, LATERAL_ACCELERATION = range(6)
FORE_PLACE = 0.85  # over Lpp from aft: the paper's station 8 1/2, for slamming and lateral acceleration
_SLAMMING_FROUDE = 0.09  # the paper's threshold of re-entry velocity, over sqrt(g Lpp)
# The rest are by judgement.
MAX_DANGEROUSNESS = 10.0  # also given to a limit that is already passed in calm water
PROPELLER_PLACE = 0.02  # over Lpp from aft
_RACING_EMERGENCE = 1 / 3  # the share of the diameter out of the water that the verdict counts as racing
_SHALLOW_TIP = 0.2  # over the diameter: a blade tip with less water above it gets a note
# Typical values for what ship.toml leaves out.
_DEPTH_OVER_DRAUGHT: dict[ShipType, float] = {
    "tanker": 1.42, "bulk_carrier": 1.38, "container": 1.65, "gas_carrier": 1.9,
    "car_carrier": 1.6, "passenger": 1.5, "general_cargo": 1.35, "other": 1.4,
}  # fmt: skip
_BULWARK_M = 1.0
_SHAFT_HEIGHT_OVER_DIAMETER = 0.52
_FORECASTLE_OVER_LPP, _MAX_FORECASTLE_M = 0.02, 2.5
# Ferries and car carriers have a closed bow, which is one vehicle deck higher than the load line rules ask.
_CLOSED_BOW_TYPES = ("passenger", "car_carrier")
_VEHICLE_DECK_OVER_LPP, _MAX_VEHICLE_DECK_M = 0.025, 5.0


@dataclass(frozen=True)
class FactorLimits:
    """The limits of the six factors for one ship at one draught.

    `at_rest` is in the order and units of FACTORS. `probabilities` says how often each limit may be passed,
    per wave. `deck_m` is the deck's height above the keel. `racing_m` is how far the water may fall at the
    propeller before the verdict counts it as racing.
    """

    at_rest: Array
    probabilities: tuple[float, ...]
    slamming_velocity_ms: float
    bow_wave_s2_m: float  # the rise of water at the stem, over speed squared
    deck_m: float
    racing_m: float
    findings: tuple[Finding, ...]

    def at_speed(self, speed_ms: Array) -> Array:
        """The limits, with a last axis for the factors. The bow wave reduces the freeboard."""
        limits = np.tile(self.at_rest, (*speed_ms.shape, 1))
        limits[..., DECK_WETNESS] -= self.bow_wave_s2_m * speed_ms**2
        return limits

    def dangerousness(self, variances: Array, slam_velocity_variance: Array, limits: Array) -> Array:
        """Each rms over the rms at which its limit is passed with the allowed probability: eqs. 11 and 12.

        The factors are on the last axis. A slam needs both that the bottom emerges and that it re-enters
        fast.
        """
        margins = np.maximum(limits, 0) ** 2 / np.maximum(variances, 1e-200)
        margins[..., SLAMMING] += self.slamming_velocity_ms**2 / np.maximum(slam_velocity_variance, 1e-200)
        ratio = np.sqrt(-2 * np.log(self.probabilities) / np.maximum(margins, 1e-200))
        return np.where(ratio < 1e-50, 0.0, np.minimum(ratio, MAX_DANGEROUSNESS))

    def racing(self, variance_m2: Array) -> Array:
        """The dangerousness of propeller racing at `racing_m`. The paper's limit is the blade tip."""
        if self.racing_m <= 0:
            return np.full(len(variance_m2), MAX_DANGEROUSNESS)
        probability = self.probabilities[PROPELLER_RACING]
        return np.asarray(np.sqrt(-2 * log(probability) * variance_m2) / self.racing_m)


def factor_limits(particulars: Particulars, floating: FloatingHull) -> FactorLimits:
    ship, body = particulars.ship, floating.body
    settings = ship.safety
    depth_m, bow_m = _deck_heights_m(particulars, floating)
    bulwark_m = particulars.given_or(ship.hull.bulwark_height_m, "hull.bulwark_height_m", _BULWARK_M)
    diameter_m = propeller_diameter_m(particulars)
    shaft_m = particulars.given_or(
        ship.propeller.shaft_height_m, "propeller.shaft_height_m", _SHAFT_HEIGHT_OVER_DIAMETER * diameter_m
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
    # Tasaki's bow wave is 0.75 (B / entrance) V^2 / g. For a blunt bow it is limited to V^2 / 2 g.
    bow_wave_s2_m = min(0.75 * body.breadth_m / floating.form.entrance_m, 0.5) / GRAVITY_MS2
    usual_slamming_ms = _SLAMMING_FROUDE * sqrt(GRAVITY_MS2 * body.lpp_m)
    return FactorLimits(
        at_rest=np.array(at_rest),
        probabilities=tuple(getattr(settings, f"{name}_probability") for name in FACTORS),
        slamming_velocity_ms=settings.slamming_velocity_ms or usual_slamming_ms,
        bow_wave_s2_m=bow_wave_s2_m,
        deck_m=depth_m,
        racing_m=racing_m,
        findings=_propeller_findings(tip_depth_m, diameter_m, ship.propeller.shaft_height_m is None),
    )


def _deck_heights_m(particulars: Particulars, floating: FloatingHull) -> tuple[float, float]:
    """The height of the deck above the keel, amidships and at the bow."""
    ship, body = particulars.ship, floating.body
    loaded_m = max(
        particulars.design_draught_m, body.draught_m, *(each.draught_m for each in ship.conditions)
    )
    depth_m = particulars.given_or(
        ship.hull.depth_m, "hull.depth_m", _DEPTH_OVER_DRAUGHT[ship.type] * loaded_m
    )
    # The minimum bow height of the 1966 Load Line Convention.
    length_m = min(body.lpp_m, 250)
    rule_m = (
        0.056 * length_m * (1 - length_m / 500) * 1.36 / (max(floating.form.block_coefficient, 0.68) + 0.68)
    )
    if ship.type in _CLOSED_BOW_TYPES:
        rule_m += min(_VEHICLE_DECK_OVER_LPP * body.lpp_m, _MAX_VEHICLE_DECK_M)
    # A forecastle or sheer raises nearly every bow above the deck amidships.
    typical_m = max(depth_m + min(_FORECASTLE_OVER_LPP * body.lpp_m, _MAX_FORECASTLE_M), loaded_m + rule_m)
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
    if tip_depth_m < _SHALLOW_TIP * diameter_m:
        message = f"{tip} is only {tip_depth_m:.1f} m under water, which raises ISPI. More draught aft helps."
        return (Finding("propeller_shallow", message, "note"),)
    return ()
