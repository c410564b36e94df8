"""From ship.toml to a floating body and the way its mass is spread."""

from dataclasses import dataclass, replace
from math import pi, sqrt

import numpy as np

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.physics.hull_form import HullForm
from analysis.seakeeping.hull.body import Body
from analysis.seakeeping.hull.from_offsets import body_from_offsets
from analysis.seakeeping.hull.from_particulars import body_from_particulars
from analysis.seakeeping.hull.offsets_file import read_offsets
from analysis.ship.hull import Hull
from analysis.ship.model import Condition, ShipType
from analysis.ship.particulars import Particulars
from analysis.units import GRAVITY_MS2, SEA_DENSITY_KG_M3

ROLL_INERTIA_WITH_WATER = 1.2  # times the ship's own
_ROLL_DAMPING_RATIO = 0.05
# GM over the breadth, laden and in ballast: round figures, good to a factor of two.
_TYPICAL_GM: dict[ShipType, tuple[float, float]] = {
    "tanker": (0.12, 0.25), "bulk_carrier": (0.11, 0.2), "container": (0.045, 0.14),
    "gas_carrier": (0.08, 0.16), "car_carrier": (0.05, 0.08), "passenger": (0.07, 0.08),
    "general_cargo": (0.055, 0.13), "other": (0.07, 0.14),
}  # fmt: skip


@dataclass(frozen=True)
class Afloat:
    """The same hull for strip theory (`body`) and for the empirical formulas (`form`)."""

    body: Body
    form: HullForm
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class Loading:
    """The centre of gravity lies above the centre of buoyancy. The yaw gyradius equals that of pitch."""

    gm_m: float
    kg_m: float
    kxx_m: float
    kyy_m: float
    roll_damping_ratio: float
    gm_estimated: bool = False

    @property
    def roll_period_s(self) -> float:
        return 2 * pi * self.kxx_m * sqrt(ROLL_INERTIA_WITH_WATER / (GRAVITY_MS2 * self.gm_m))

    def with_gm(self, gm_m: float) -> "Loading":
        return replace(self, gm_m=gm_m, kg_m=self.kg_m + self.gm_m - gm_m)


def float_hull(particulars: Particulars, draught_fore_m: float, draught_aft_m: float) -> Afloat:
    ship = particulars.ship
    if ship.hull.offsets is None:
        form = particulars.hull_form(draught_fore_m, draught_aft_m)
        _check_proportions(particulars, form.draught_m)
        return Afloat(body_from_particulars(particulars, form), form)
    offsets = read_offsets(ship.file.parent / ship.hull.offsets)
    if ship.lpp_m is None:
        particulars.lpp_m = particulars.given_or(None, "lpp_m", offsets.length_m)
    if ship.breadth_m is None:
        particulars.breadth_m = offsets.breadth_m
    body = body_from_offsets(offsets, particulars.lpp_m, particulars.breadth_m, draught_fore_m, draught_aft_m)
    _check_proportions(particulars, body.draught_m)
    findings = []
    if max(draught_fore_m, draught_aft_m) > 1.01 * offsets.top_m:
        message = f"The offsets end {offsets.top_m:g} m above the keel; the sides are taken as upright above."
        findings.append(Finding("offsets_short", message))
    return Afloat(body, form_of(ship.hull, body), tuple(findings))


def _check_proportions(particulars: Particulars, draught_m: float) -> None:
    lpp_m, breadth_m = particulars.lpp_m, particulars.breadth_m
    if not (2 <= lpp_m / breadth_m <= 30 and 0.5 <= breadth_m / draught_m <= 30 and lpp_m <= 600):
        cause = f"length {lpp_m:g} m, breadth {breadth_m:g} m and draught {draught_m:g} m are not a ship's"
        raise InputError(cause, "Check lpp_m, breadth_m and the draughts.", file=particulars.ship.file)


def form_of(hull: Hull, body: Body) -> HullForm:
    """Measured on the body, where ship.toml does not say."""
    half_m = body.half_breadths_m
    widest_m = body.x_m[half_m >= 0.99 * half_m.max()]
    entrance_m = hull.entrance_length_m or max(body.lpp_m - float(widest_m[-1]), 0.05 * body.lpp_m)
    return HullForm(
        body.lpp_m,
        body.breadth_m,
        body.draught_fore_m,
        body.draught_aft_m,
        min(max(body.block_coefficient, 0.3), 0.95),
        entrance_m,
        hull.run_length_m or max(float(widest_m[0]), 0.05 * body.lpp_m),
        hull.bow_length_m or 0.8 * entrance_m,
    )


def load(particulars: Particulars, condition: Condition, body: Body, gm_m: float | None = None) -> Loading:
    """`gm_m` overrides the condition's GM and KG."""
    lpp_m, breadth_m = body.lpp_m, body.breadth_m
    if gm_m is not None and not 0 < gm_m <= breadth_m:
        fix = f"Give more than 0 and at most {breadth_m:g} m. Without positive GM the ship is not stable."
        raise InputError(f"GM cannot be {gm_m:g} m", fix)
    kg_m = None if gm_m else condition.kg_m
    gm_m = gm_m or condition.gm_m
    # KG gives GM only as well as KM is known, and that takes offsets.
    estimated = gm_m is None and (kg_m is None or particulars.ship.hull.offsets is None)
    if gm_m is None:
        gm_m = body.km_m - kg_m if kg_m else _typical_gm_m(particulars, body)
    if gm_m <= 0:
        cause = f"kg_m is not below the metacentre, which this hull has at {body.km_m:.3g} m"
        raise InputError(cause, "Check it, or give gm_m.", file=particulars.ship.file, place=condition.name)
    # The roll period of the 2008 Intact Stability Code, held to the range of real ships.
    period_factor = min(max(0.373 + 0.023 * breadth_m / body.draught_m - 0.043 * lpp_m / 100, 0.3), 0.5)
    return Loading(
        gm_m,
        kg_m or body.km_m - gm_m,
        particulars.given_or(
            condition.kxx_m, "kxx_m", period_factor * breadth_m / sqrt(ROLL_INERTIA_WITH_WATER)
        ),
        particulars.given_or(condition.kyy_m, "kyy_m", 0.25 * lpp_m),
        particulars.given_or(condition.roll_damping_ratio, "roll_damping_ratio", _ROLL_DAMPING_RATIO),
        estimated,
    )


def _typical_gm_m(particulars: Particulars, body: Body) -> float:
    laden, ballast = _TYPICAL_GM[particulars.ship.type]
    immersion = body.draught_m / particulars.design_draught_m
    return body.breadth_m * float(np.interp(immersion, (0.55, 0.95), (ballast, laden)))


def hull_findings(afloat: Afloat, condition: Condition, loading: Loading) -> list[Finding]:
    """What limits trust in the motions of this hull in this condition."""
    body, findings = afloat.body, list(afloat.findings)
    if loading.gm_estimated:
        message = f"GM {loading.gm_m:.3g} m is an estimate, and roll rests on it. Enter the real GM."
        findings.insert(0, Finding("gm_estimated", message))
    floating_t = body.volume_m3 * SEA_DENSITY_KG_M3 / 1000
    if condition.displacement_t and abs(floating_t / condition.displacement_t - 1) > 0.05:
        message = (
            f"The hull displaces {floating_t:.6g} t at these draughts, not {condition.displacement_t:g} t."
        )
        findings.append(Finding("displacement_mismatch", message))
    if body.lpp_m < 4 * body.breadth_m:
        findings.append(Finding("stubby_hull", "The hull is under 4 breadths long: its motions are rough."))
    return findings
