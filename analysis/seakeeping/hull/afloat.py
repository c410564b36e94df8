"""From ship.toml to a floating body."""

from dataclasses import dataclass

import numpy as np

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.physics.hull_form import HullForm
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


@dataclass(frozen=True)
class Afloat:
    """The same hull for strip theory (`body`) and for the empirical formulas (`form`).

    `flare` is how fast the waterplane's transverse inertia grows with draught, over L B^2.
    """

    body: Body
    form: HullForm
    flare: float
    findings: tuple[Finding, ...] = ()


def float_hull(particulars: Particulars, draught_fore_m: float, draught_aft_m: float) -> Afloat:
    ship = particulars.ship
    if ship.hull.offsets is None:
        form = particulars.hull_form(draught_fore_m, draught_aft_m)
        _check_proportions(particulars, form.draught_m)
        return Afloat(body_from_particulars(particulars, form), form, _TYPICAL_FLARE[ship.type])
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
    flare = _measured_flare(offsets, body)
    return Afloat(
        body, form_of(ship.hull, body), _TYPICAL_FLARE[ship.type] if flare is None else flare, tuple(findings)
    )


def _measured_flare(offsets: Offsets, body: Body) -> float | None:
    """Between a wave's crest and its trough. None if the offsets do not reach the crest."""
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


def hull_findings(afloat: Afloat, condition: Condition) -> list[Finding]:
    """What limits trust in the motions of this hull in this condition."""
    body, findings = afloat.body, list(afloat.findings)
    floating_t = body.volume_m3 * SEA_DENSITY_KG_M3 / 1000
    if condition.displacement_t and abs(floating_t / condition.displacement_t - 1) > 0.05:
        message = (
            f"The hull displaces {floating_t:.6g} t at these draughts, not {condition.displacement_t:g} t."
        )
        findings.append(Finding("displacement_mismatch", message))
    if body.lpp_m < 4 * body.breadth_m:
        findings.append(Finding("stubby_hull", "The hull is under 4 breadths long: its motions are rough."))
    return findings
