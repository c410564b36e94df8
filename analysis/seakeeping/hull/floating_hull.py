"""Builds the hull at given draughts, from offsets or from the particulars in ship.toml."""

from dataclasses import dataclass

import numpy as np

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.physics.hull_form import BLOCK_RANGE, BOW_OVER_ENTRANCE, MIN_END_LENGTH, HullForm
from analysis.seakeeping.hull.body import Body, strip_lengths
from analysis.seakeeping.hull.from_offsets import body_from_offsets
from analysis.seakeeping.hull.from_particulars import body_from_particulars
from analysis.seakeeping.hull.offsets_file import Offsets, read_offsets
from analysis.ship.hull import Hull
from analysis.ship.model import Condition, ShipType
from analysis.ship.particulars import Particulars
from analysis.units import SEA_DENSITY_KG_M3

# Measured on the KCS, DTC and KVLCC2 hulls and on one ro-pax. The 0.08 is a guess between them.
_TYPICAL_FLARE: dict[ShipType, float] = {
    "tanker": 0.04, "bulk_carrier": 0.04, "container": 0.12, "gas_carrier": 0.08,
    "car_carrier": 0.19, "passenger": 0.19, "general_cargo": 0.08, "other": 0.08,
}  # fmt: skip
_WAVE_STEEPNESS = 0.0167  # of MSC.1/Circ.1627's first check for parametric roll
# These limits are by judgement.
_MAX_DRAUGHT_OVER_TOP = 1.01  # warn if the draught is this far above the highest offset
_MAX_DISPLACEMENT_MISMATCH = 0.05  # warn if the hull and the condition differ by more than this share
_MIN_SLENDER_LPP_OVER_BREADTH = 4  # warn below this: strip theory assumes a slender hull
_MIN_LPP_OVER_BREADTH, _MIN_BREADTH_OVER_DRAUGHT, _MAX_RATIO, _MAX_LPP_M = 2, 0.5, 30, 600  # of any ship


@dataclass(frozen=True)
class FloatingHull:
    """The same hull for strip theory (`body`) and for the empirical formulas (`form`).

    `flare` is how fast the waterplane's transverse inertia grows with draught, over L B^2.
    """

    body: Body
    form: HullForm
    flare: float
    findings: tuple[Finding, ...] = ()


def float_hull(particulars: Particulars, draught_fore_m: float, draught_aft_m: float) -> FloatingHull:
    """The hull at these draughts. Offsets are used if ship.toml names them."""
    ship = particulars.ship
    if ship.hull.offsets is None:
        form = particulars.hull_form(draught_fore_m, draught_aft_m)
        _check_proportions(particulars, form.draught_m)
        return FloatingHull(body_from_particulars(particulars, form), form, _TYPICAL_FLARE[ship.type])
    offsets = read_offsets(ship.file.parent / ship.hull.offsets)
    if ship.lpp_m is None:
        particulars.lpp_m = particulars.given_or(None, "lpp_m", offsets.length_m)
    if ship.breadth_m is None:
        particulars.breadth_m = offsets.breadth_m
    body = body_from_offsets(offsets, particulars.lpp_m, particulars.breadth_m, draught_fore_m, draught_aft_m)
    _check_proportions(particulars, body.draught_m)
    findings = []
    if max(draught_fore_m, draught_aft_m) > _MAX_DRAUGHT_OVER_TOP * offsets.top_m:
        message = f"The offsets end {offsets.top_m:g} m above the keel; the sides are taken as upright above."
        findings.append(Finding("offsets_short", message))
    flare = _measured_flare(offsets, body)
    return FloatingHull(
        body, form_of(ship.hull, body), _TYPICAL_FLARE[ship.type] if flare is None else flare, tuple(findings)
    )


def _measured_flare(offsets: Offsets, body: Body) -> float | None:
    """The flare between a wave's trough and its crest. None if the offsets do not reach the crest."""
    rise_m = min(_WAVE_STEEPNESS * body.lpp_m / 2, body.draught_m / 2)
    if body.draught_m + rise_m > offsets.top_m:
        return None
    x_m = np.array([station.x_m for station in offsets.stations])
    low_m, high_m = np.transpose(
        [
            np.interp(
                body.keel_draught_m(each.x_m) + np.array([-rise_m, rise_m]),
                each.z_m,
                each.half_breadth_m,
                left=0,
            )
            for each in offsets.stations
        ]
    )
    gained_m4 = 2 / 3 * (high_m**3 - low_m**3) @ strip_lengths(x_m)
    return abs(float(gained_m4)) / (2 * rise_m * body.lpp_m * body.breadth_m**2)


def _check_proportions(particulars: Particulars, draught_m: float) -> None:
    lpp_m, breadth_m = particulars.lpp_m, particulars.breadth_m
    if not (
        _MIN_LPP_OVER_BREADTH <= lpp_m / breadth_m <= _MAX_RATIO
        and _MIN_BREADTH_OVER_DRAUGHT <= breadth_m / draught_m <= _MAX_RATIO
        and lpp_m <= _MAX_LPP_M
    ):
        cause = f"length {lpp_m:g} m, breadth {breadth_m:g} m and draught {draught_m:g} m are not a ship's"
        raise InputError(cause, "Check lpp_m, breadth_m and the draughts.", file=particulars.ship.file)


def form_of(hull: Hull, body: Body) -> HullForm:
    """The dimensions for the empirical formulas. Those not in ship.toml are measured on the body."""
    half_m = body.half_breadths_m
    widest_m = body.x_m[half_m >= 0.99 * half_m.max()]
    entrance_m = hull.entrance_length_m or max(body.lpp_m - float(widest_m[-1]), MIN_END_LENGTH * body.lpp_m)
    return HullForm(
        body.lpp_m,
        body.breadth_m,
        body.draught_fore_m,
        body.draught_aft_m,
        float(np.clip(body.block_coefficient, *BLOCK_RANGE)),
        entrance_m,
        hull.run_length_m or max(float(widest_m[0]), MIN_END_LENGTH * body.lpp_m),
        hull.bow_length_m or BOW_OVER_ENTRANCE * entrance_m,
    )


def hull_findings(floating: FloatingHull, condition: Condition) -> list[Finding]:
    """Warnings that the motions of this hull in this condition may be unreliable."""
    body, findings = floating.body, list(floating.findings)
    floating_t = body.volume_m3 * SEA_DENSITY_KG_M3 / 1000
    if (
        condition.displacement_t
        and abs(floating_t / condition.displacement_t - 1) > _MAX_DISPLACEMENT_MISMATCH
    ):
        message = (
            f"The hull displaces {floating_t:.6g} t at these draughts, not {condition.displacement_t:g} t."
        )
        findings.append(Finding("displacement_mismatch", message))
    if body.lpp_m < _MIN_SLENDER_LPP_OVER_BREADTH * body.breadth_m:
        findings.append(Finding("stubby_hull", "The hull is under 4 breadths long: its motions are rough."))
    return findings
