"""The ship's GM, KG and gyradii, and the other values that they may have where they are estimated."""

from dataclasses import dataclass, replace
from math import pi, sqrt

import numpy as np

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.physics.hull_form import USUAL_PITCH_GYRADIUS
from analysis.seakeeping.hull.body import Body
from analysis.ship.model import Condition, ShipType
from analysis.ship.particulars import Particulars
from analysis.units import GRAVITY_MS2

ROLL_INERTIA_WITH_WATER = 1.2  # times the ship's own: a rule of thumb for the added inertia
# The rest are by judgement.
# C in: roll period (s) = 2 C B / sqrt(GM), with B and GM in m. The formula is from the 2008 Intact Stability
# Code, but the Code's own C is too low for long ships.
_USUAL_C = 0.40
_PLAUSIBLE_C = (0.35, 0.40, 0.45)  # all are tried when the roll period was not timed
_POSSIBLE_C = (0.27, 0.55)  # outside this range, the timed period and the GM contradict each other
_OTHER_GM_FACTORS = (0.5, 0.7, 1.4, 2.0)  # an estimated GM is also tried at these multiples
_BALLAST_AND_LADEN_DRAUGHTS = (0.55, 0.95)  # over the design draught
# GM over the breadth, laden and in ballast: round figures, good to a factor of two.
_TYPICAL_GM: dict[ShipType, tuple[float, float]] = {
    "tanker": (0.12, 0.25), "bulk_carrier": (0.11, 0.2), "container": (0.045, 0.14),
    "gas_carrier": (0.08, 0.16), "car_carrier": (0.05, 0.08), "passenger": (0.07, 0.08),
    "general_cargo": (0.055, 0.13), "other": (0.07, 0.14),
}  # fmt: skip


@dataclass(frozen=True)
class Loading:
    """How the mass is distributed. `kxx_m` is the gyradius in roll, and `kyy_m` that in pitch and in yaw.

    The centre of gravity is directly above the centre of buoyancy. If `roll_damping_ratio` is None, damping
    depends on amplitude and speed.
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
    """The loading of a condition. GM is as given, or else from KG, the roll period or the type of ship."""
    gm_m, kg_m, period_s = condition.gm_m, condition.kg_m, condition.roll_period_s
    if gm_m and gm_m > body.breadth_m:
        raise InputError(f"GM cannot be {gm_m:g} m", f"Give at most {body.breadth_m:g} m.")
    kxx_m = condition.kxx_m or _gyradius_m(_USUAL_C, body)
    # GM = KM - KG is only an estimate without offsets, because KM is then an estimate.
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
        particulars.given_or(condition.kyy_m, "kyy_m", USUAL_PITCH_GYRADIUS * body.lpp_m),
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
    factors = (1, *_OTHER_GM_FACTORS) if loading.gm_estimated else (1,)
    return [
        [replace(loading.with_gm(factor * loading.gm_m), kxx_m=kxx_m) for kxx_m in gyradii_m]
        for factor in factors
    ]


def period_contradicts_gm(loading: Loading, body: Body) -> bool:
    """Whether the timed roll period does not fit the GM. A slow roll often means that GM was overstated."""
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
    return body.breadth_m * float(np.interp(immersion, _BALLAST_AND_LADEN_DRAUGHTS, (ballast, laden)))
