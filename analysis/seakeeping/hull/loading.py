"""How the ship's mass is spread, and the other ways that it may be where ship.toml does not say."""

from dataclasses import dataclass, replace
from math import pi, sqrt

import numpy as np

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.seakeeping.hull.body import Body
from analysis.ship.model import Condition, ShipType
from analysis.ship.particulars import Particulars
from analysis.units import GRAVITY_MS2

ROLL_INERTIA_WITH_WATER = 1.2  # times the ship's own
# C in: roll period = 2 C B / sqrt(GM). The Intact Stability Code's own C is too low for long ships.
_USUAL_C, _PLAUSIBLE_C, _POSSIBLE_C = 0.40, (0.35, 0.40, 0.45), (0.27, 0.55)
_OTHER_GMS = (0.5, 0.7, 1.4, 2.0)  # times an estimated GM
# GM over the breadth, laden and in ballast: round figures, good to a factor of two.
_TYPICAL_GM: dict[ShipType, tuple[float, float]] = {
    "tanker": (0.12, 0.25), "bulk_carrier": (0.11, 0.2), "container": (0.045, 0.14),
    "gas_carrier": (0.08, 0.16), "car_carrier": (0.05, 0.08), "passenger": (0.07, 0.08),
    "general_cargo": (0.055, 0.13), "other": (0.07, 0.14),
}  # fmt: skip


@dataclass(frozen=True)
class Loading:
    """The centre of gravity lies above the centre of buoyancy. The yaw gyradius equals that of pitch.

    Without a `roll_damping_ratio`, damping depends on amplitude and speed.
    """

    gm_m: float
    kg_m: float
    kxx_m: float
    kyy_m: float
    roll_damping_ratio: float | None
    gm_estimated: bool = False
    kxx_estimated: bool = False
    is_timed: bool = False  # the roll period was measured

    @property
    def roll_period_s(self) -> float:
        return 2 * pi * self.kxx_m * sqrt(ROLL_INERTIA_WITH_WATER / (GRAVITY_MS2 * self.gm_m))

    def with_gm(self, gm_m: float) -> "Loading":
        return replace(self, gm_m=gm_m, kg_m=self.kg_m + self.gm_m - gm_m)


def load(particulars: Particulars, condition: Condition, body: Body) -> Loading:
    gm_m, kg_m, period_s = condition.gm_m, condition.kg_m, condition.roll_period_s
    if gm_m and gm_m > body.breadth_m:
        raise InputError(f"GM cannot be {gm_m:g} m", f"Give at most {body.breadth_m:g} m.")
    kxx_m = condition.kxx_m or _gyradius_m(_USUAL_C, body)
    # KG gives GM only as well as KM is known, and that takes offsets.
    estimated = gm_m is None and (kg_m is None or particulars.ship.hull.offsets is None)
    if estimated and period_s:
        gm_m, kg_m = ROLL_INERTIA_WITH_WATER / GRAVITY_MS2 * (2 * pi * kxx_m / period_s) ** 2, None
        if gm_m > body.breadth_m:
            cause = f"a roll period of {period_s:g} s is too short for a breadth of {body.breadth_m:g} m"
            raise InputError(cause, "Time a whole roll: from port to starboard and back.")
    elif gm_m is None:
        gm_m = body.km_m - kg_m if kg_m else _typical_gm_m(particulars, body)
    if gm_m <= 0:
        cause = f"kg_m is not below the metacentre, which this hull has at {body.km_m:.3g} m"
        raise InputError(cause, "Check it, or give gm_m.", file=particulars.ship.file, place=condition.name)
    if period_s:
        kxx_m = period_s / (2 * pi) * sqrt(GRAVITY_MS2 * gm_m / ROLL_INERTIA_WITH_WATER)
    loading = Loading(
        gm_m,
        kg_m or body.km_m - gm_m,
        kxx_m,
        particulars.given_or(condition.kyy_m, "kyy_m", 0.25 * body.lpp_m),
        condition.roll_damping_ratio,
        gm_estimated=estimated,
        kxx_estimated=not condition.kxx_m and (estimated or not period_s),
        is_timed=bool(period_s),
    )
    if loading.kxx_estimated and not period_s:
        particulars.given_or(None, "roll_period_s", loading.roll_period_s)
    return loading


def plausible_loadings(loading: Loading, body: Body) -> list[list[Loading]]:
    """One list for each plausible GM, the one in use first. Within a list only the roll period differs."""
    gyradii_m = [_gyradius_m(c, body) for c in _PLAUSIBLE_C] if loading.kxx_estimated else [loading.kxx_m]
    if loading.is_timed:  # each gyradius then has its own GM
        return [
            [replace(loading.with_gm(loading.gm_m * (kxx_m / loading.kxx_m) ** 2), kxx_m=kxx_m)]
            for kxx_m in sorted(gyradii_m, key=lambda kxx_m: abs(kxx_m - loading.kxx_m))
        ]
    return [
        [replace(loading.with_gm(share * loading.gm_m), kxx_m=kxx_m) for kxx_m in gyradii_m]
        for share in (1, *_OTHER_GMS * loading.gm_estimated)
    ]


def period_contradicts_gm(loading: Loading, body: Body) -> bool:
    """A timed roll that is far too slow for the GM is the usual sign that the GM is less than thought."""
    least_m, most_m = (_gyradius_m(c, body) for c in _POSSIBLE_C)
    return loading.is_timed and not least_m <= loading.kxx_m <= most_m


def loading_findings(loading: Loading) -> list[Finding]:
    source = "estimated from the roll period" if loading.is_timed else "an estimate"
    message = f"GM {loading.gm_m:.3g} m is {source}, and roll rests on it. Enter the real GM."
    return [Finding("gm_estimated", message)] if loading.gm_estimated else []


def _gyradius_m(c: float, body: Body) -> float:
    return c * body.breadth_m / sqrt(ROLL_INERTIA_WITH_WATER)


def _typical_gm_m(particulars: Particulars, body: Body) -> float:
    laden, ballast = _TYPICAL_GM[particulars.ship.type]
    immersion = body.draught_m / particulars.design_draught_m
    return body.breadth_m * float(np.interp(immersion, (0.55, 0.95), (ballast, laden)))
