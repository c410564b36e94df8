"""Resistance, propeller and power in calm water, from the ship's own data or else from the regressions."""

from dataclasses import dataclass
from functools import partial
from math import sqrt

import numpy as np

from analysis.array_types import Array
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.physics.holtrop import HOLTROP_RANGES, Holtrop
from analysis.physics.hull_form import midship_coefficient
from analysis.physics.propeller import fit_open_water, wageningen_b
from analysis.physics.waves import outside_ranges
from analysis.seakeeping.hull.afloat import Afloat
from analysis.seakeeping.motions.rao import MOST_FROUDE
from analysis.seakeeping.propulsion.balance import Drive
from analysis.ship.model import Condition, ShipType
from analysis.ship.particulars import Particulars
from analysis.ship.reference_curve import ReferenceCurve
from analysis.units import GRAVITY_MS2, KNOT_MS

_SERVICE_LOAD = 0.75  # of MCR
_LIGHT_RUNNING = 1.04  # a clean propeller turns this much faster than the engine's rated curve
_PITCH_RATIOS = np.linspace(1.4, 0.5, 10)
_BLADES, _AREA_RATIO = 4, 0.6
# Propeller diameter against draught, in metres: Kristensen and Lützen's regressions on the world fleet.
_DIAMETER_LINES: dict[ShipType, tuple[float, float]] = {
    "tanker": (0.395, 1.3), "bulk_carrier": (0.395, 1.3), "container": (0.623, -0.16),
    "car_carrier": (0.713, -0.08), "passenger": (0.713, -0.08),
}  # fmt: skip
_FULL_BLOCK = 0.75  # any other type counts as a tanker from here, and else as a container ship
_FROUDES = np.linspace(0.005, 1.25 * MOST_FROUDE, 400)


@dataclass(frozen=True)
class CalmWater:
    """Tables over `speeds_ms`. `drag` is resistance over speed squared, which interpolates well."""

    drive: Drive
    speeds_ms: Array
    clean_drag: Array
    fouled_drag: Array
    service_speed_kn: float
    top_speed_kn: float
    findings: tuple[Finding, ...]

    def resistance_n(self, speed_ms: Array, *, fouled: bool) -> Array:
        drag = self.fouled_drag if fouled else self.clean_drag
        return np.asarray(np.interp(speed_ms, self.speeds_ms, drag) * speed_ms**2)


def propeller_diameter_m(particulars: Particulars) -> float:
    if given_m := particulars.ship.propeller.diameter_m:
        return given_m
    kind = particulars.ship.type
    if kind not in _DIAMETER_LINES:
        is_full = particulars.block_coefficient >= _FULL_BLOCK and kind != "gas_carrier"
        kind = "tanker" if is_full else "container"
    slope, at_nil_m = _DIAMETER_LINES[kind]
    draught_m = particulars.design_draught_m
    typical_m = float(np.clip(slope * draught_m + at_nil_m, 0.4 * draught_m, 0.75 * draught_m))
    return particulars.given_or(None, "propeller.diameter_m", typical_m)


def calm_water(
    particulars: Particulars, condition: Condition, afloat: Afloat, fouling_pct: float
) -> CalmWater:
    """Fouling is a performance value: at any power the ship is that much slower than when clean."""
    hull, mcr_kw = _holtrop(afloat), particulars.ship.engine.mcr_kw
    speeds_ms = _FROUDES * sqrt(GRAVITY_MS2 * hull.length_m)
    drive = _drive(particulars, condition, afloat, speeds_ms)
    power_w, _ = _working_line(condition, hull, drive, speeds_ms)

    def drag(power_w: Array) -> Array:
        advance = drive.advance_for_power(speeds_ms, power_w)
        return drive.net_thrust_n(drive.revolutions_hz(speeds_ms, advance), advance) / speeds_ms**2

    keeps = 1 + fouling_pct / 100
    fouled_w = np.interp(speeds_ms / keeps, speeds_ms, power_w / speeds_ms**3) * (speeds_ms / keeps) ** 3
    if mcr_kw:
        service_ms, top_ms = np.interp([_SERVICE_LOAD * mcr_kw, mcr_kw], power_w / 1000, speeds_ms)
    else:
        top_ms = min(
            condition.speed_kn[-1] * KNOT_MS if condition.speed_kn else 1.1 * _typical_speed_ms(hull),
            speeds_ms[-1],
        )
        service_ms = top_ms / 1.1
    findings = []
    if fouling_pct:
        change = f"{abs(fouling_pct):.1f} % {'slower' if fouling_pct < 0 else 'faster'}"
        findings.append(
            Finding("fouling", f"Speed loss includes a hull {change} than its reference.", "note")
        )
    if not condition.speed_kn:
        beyond = outside_ranges(HOLTROP_RANGES, afloat.form, service_ms)
        message = f"No speed-power curve for {condition.name}: resistance is Holtrop and Mennen's estimate"
        findings.append(
            Finding("no_curve", "; ".join([message, *beyond]) + ".", "warning" if beyond else "note")
        )
    speeds_kn = float(service_ms / KNOT_MS), float(top_ms / KNOT_MS)
    return CalmWater(drive, speeds_ms, drag(power_w), drag(fouled_w), *speeds_kn, tuple(findings))


def _holtrop(afloat: Afloat) -> Holtrop:
    body = afloat.body
    box_m2 = body.lpp_m * body.breadth_m
    return Holtrop(
        body.lpp_m,
        body.breadth_m,
        body.draught_fore_m,
        body.draught_aft_m,
        body.volume_m3,
        100 * (body.lcb_m / body.lpp_m - 0.5),
        midship_coefficient(afloat.form.block_coefficient),
        min(float(2 * body.half_breadths_m @ body.strips_m) / box_m2, 0.95),
    )


def _drive(particulars: Particulars, condition: Condition, afloat: Afloat, speeds_ms: Array) -> Drive:
    given, hull = particulars.ship.propeller, _holtrop(afloat)
    diameter_m, area_ratio = propeller_diameter_m(particulars), given.area_ratio or _AREA_RATIO
    wake = min(max(hull.wake_fraction(_typical_speed_ms(hull), diameter_m), 0.1), 0.5)
    deduction = min(max(hull.thrust_deduction(diameter_m), 0.1), 0.25)
    behind_hull = partial(
        Drive,
        diameter_m=diameter_m,
        wake_fraction=particulars.given_or(given.wake_fraction, "propeller.wake_fraction", wake),
        thrust_deduction=particulars.given_or(
            given.thrust_deduction, "propeller.thrust_deduction", deduction
        ),
        rotative_efficiency=hull.rotative_efficiency(area_ratio),
    )
    if given.kt:
        propeller = fit_open_water(given.advance_ratio, given.kt, given.kq)
        if not 0.2 < propeller.most_advance < 2.5:
            cause, fix = "kt and kq do not run down to zero thrust", "Give a wider range of advance_ratio."
            raise InputError(cause, fix, file=particulars.ship.file, place="propeller")
        return behind_hull(propeller)
    blades, engine = given.blades or _BLADES, particulars.ship.engine
    particulars.estimates["propeller.kt"] = f"series B{blades}-{100 * area_ratio:.0f}"
    pitch = 0.75 if hull.block > 0.72 else 0.95
    if engine.mcr_kw and engine.mcr_rpm and not given.pitch_ratio:
        # The pitch that takes the engine's power at its revolutions. A geared engine matches none.
        rated_rpm = []
        for ratio in _PITCH_RATIOS:
            power_w, hz = _working_line(
                condition, hull, behind_hull(wageningen_b(ratio, area_ratio, blades)), speeds_ms
            )
            rated_rpm.append(60 * np.interp(1000 * engine.mcr_kw, power_w, hz) / _LIGHT_RUNNING)
        if 0.8 * rated_rpm[0] < engine.mcr_rpm < 1.2 * rated_rpm[-1]:
            pitch = float(np.interp(engine.mcr_rpm, rated_rpm, _PITCH_RATIOS))
    pitch = particulars.given_or(given.pitch_ratio, "propeller.pitch_ratio", pitch)
    return behind_hull(wageningen_b(pitch, area_ratio, blades))


def _typical_speed_ms(hull: Holtrop) -> float:
    """Alexander's rule for the speed that a hull of this fullness is built for."""
    return min(max((1.08 - hull.block) / 1.68, 0.13), 0.3) * sqrt(GRAVITY_MS2 * hull.length_m)


def _working_line(condition: Condition, hull: Holtrop, drive: Drive, speeds_ms: Array) -> tuple[Array, Array]:
    """Shaft power (W) and revolutions (1/s) of the clean hull."""
    if curve := ReferenceCurve.of(condition):
        # Below the curve there is little wave-making, so power goes as the cube of speed.
        held_ms = np.maximum(speeds_ms, curve.speeds_kn[0] * KNOT_MS)
        power_w = 1000 * curve.power_kw(held_ms / KNOT_MS) * (speeds_ms / held_ms) ** 3
        return power_w, drive.revolutions_hz(speeds_ms, drive.advance_for_power(speeds_ms, power_w))
    advance = drive.advance_for_resistance(speeds_ms, hull.resistance(speeds_ms).total)
    revolutions_hz = drive.revolutions_hz(speeds_ms, advance)
    return drive.power_w(revolutions_hz, advance), revolutions_hz
