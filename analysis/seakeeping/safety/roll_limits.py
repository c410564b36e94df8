"""The limits of roll that ISPI lacks: those of the lashings, the bridge and parametric roll."""

from analysis.errors import InputError
from analysis.seakeeping.hull.afloat import Afloat
from analysis.seakeeping.roll_responses import Place, RollModel
from analysis.seakeeping.safety.factors import FORE_PLACE
from analysis.ship.model import ShipType
from analysis.ship.particulars import Particulars

_USUAL_LASHING_DEG = 25.0
_LEAST_LASHING_DEG = 19.0  # Maersk Essen's, by DMAIB's report: wide container ships are lashed for less
_PANAMAX_BREADTH_M = 32.5
_BRIDGE_OVER_BREADTH = 1.2  # above the keel; ships of the usual types have 0.9 to 1.3
# Forward of the aft perpendicular, over Lpp. Where a type has its bridge at either end, the worse counts.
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
        _LEAST_LASHING_DEG if is_wide else _USUAL_LASHING_DEG,
    )


def roll_model(particulars: Particulars, afloat: Afloat, deck_m: float) -> RollModel:
    ship, body = particulars.ship, afloat.body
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
        Place(FORE_PLACE * body.lpp_m, deck_m),
        tuple(Place(x_m, height_m) for x_m in places_m),
        afloat.flare,
        (min(_PARAMETRIC_ONSET_DEG, large_deg / 2), large_deg),
    )
