"""Inputs for the roll criteria that ISPI lacks: the lashing limit, the bridge's place and roll amplitudes."""

from analysis.errors import InputError
from analysis.seakeeping.hull.floating_hull import FloatingHull
from analysis.seakeeping.roll_responses import RollModel, ShipPoint
from analysis.seakeeping.safety.factors import FORE_PLACE
from analysis.ship.model import ShipType
from analysis.ship.particulars import Particulars

_WIDE_CONTAINER_LASHING_DEG = 19.0  # the limit of Maersk Essen, from DMAIB's report on her loss of cargo
# The rest are by judgement.
_USUAL_LASHING_DEG = 25.0
_PANAMAX_BREADTH_M = 32.5  # a container ship counts as wide above this
_BRIDGE_OVER_BREADTH = 1.2  # height above the keel; ships of the usual types have 0.9 to 1.3
# The bridge's place from aft, over Lpp. If a type of ship has two usual places, the worse counts.
_AFT, _FORWARD = 0.15, 0.85
_BRIDGE_PLACES: dict[ShipType, tuple[float, ...]] = {
    "tanker": (_AFT,), "bulk_carrier": (_AFT,), "gas_carrier": (_AFT,), "container": (_AFT, 0.65),
    "car_carrier": (_FORWARD,), "passenger": (_FORWARD,),
}  # fmt: skip
# Significant amplitudes. The largest parametric roll is two to three times as much.
_PARAMETRIC_ONSET_DEG, _PARAMETRIC_LARGE_DEG = 5.0, 15.0


def lashing_limit_deg(particulars: Particulars) -> float:
    ship = particulars.ship
    is_wide = ship.type == "container" and particulars.breadth_m > _PANAMAX_BREADTH_M
    return particulars.given_or(
        ship.safety.lashing_roll_deg,
        "safety.lashing_roll_deg",
        _WIDE_CONTAINER_LASHING_DEG if is_wide else _USUAL_LASHING_DEG,
    )


def roll_model(particulars: Particulars, floating: FloatingHull, deck_m: float) -> RollModel:
    ship, body = particulars.ship, floating.body
    height_m = particulars.given_or(
        ship.hull.bridge_height_m, "hull.bridge_height_m", max(_BRIDGE_OVER_BREADTH * body.breadth_m, deck_m)
    )
    if height_m < deck_m:
        cause = f"{height_m:g} m is below the deck, which is {deck_m:.3g} m above the keel"
        raise InputError(cause, "Measure it from the keel.", file=ship.file, place="hull.bridge_height_m")
    places_m = [share * body.lpp_m for share in _BRIDGE_PLACES.get(ship.type, (_AFT, _FORWARD))]
    if (forward_m := ship.hull.bridge_forward_m) is not None:
        if forward_m > body.lpp_m:
            cause, fix = f"{forward_m:g} m is beyond the bow", "Measure it from the aft perpendicular."
            raise InputError(cause, fix, file=ship.file, place="hull.bridge_forward_m")
        places_m = [forward_m]
    large_deg = _PARAMETRIC_LARGE_DEG * min(lashing_limit_deg(particulars) / _USUAL_LASHING_DEG, 1)
    return RollModel(
        ShipPoint(FORE_PLACE * body.lpp_m, deck_m),
        tuple(ShipPoint(x_m, height_m) for x_m in places_m),
        floating.flare,
        (min(_PARAMETRIC_ONSET_DEG, large_deg / 2), large_deg),
    )
