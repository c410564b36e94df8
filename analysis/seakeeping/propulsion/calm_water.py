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
from analysis.physics.propeller import MAX_ADVANCE_RATIO, fit_open_water, wageningen_b
from analysis.physics.waves import outside_ranges
from analysis.seakeeping.hull.floating_hull import FloatingHull
from analysis.seakeeping.motions.rao import MAX_FROUDE
from analysis.seakeeping.propulsion.balance import Drive
from analysis.ship.model import Condition, ShipType
from analysis.ship.particulars import Particulars
from analysis.ship.reference_curve import ReferenceCurve
from analysis.units import GRAVITY_MS2, KNOT_MS

# Propeller diameter against draught, as (slope, intercept in m): Kristensen and Lützen's regressions.
_DIAMETER_LINES: dict[ShipType, tuple[float, float]] = {
    "tanker": (0.395, 1.3), "bulk_carrier": (0.395, 1.3), "container": (0.623, -0.16),
    "car_carrier": (0.713, -0.08), "passenger": (0.713, -0.08),
}  # fmt: skip
# The rest are by judgement. They fill in what ship.toml leaves out.
_FULL_BLOCK = 0.75  # other types use the tanker's line from this block coefficient, and else the container's
_MIN_DIAMETER, _MAX_DIAMETER = 0.4, 0.75  # over the design draught
_SERVICE_LOAD = 0.75  # of MCR
_TOP_OVER_SERVICE_SPEED = 1.1  # where the MCR is not known
_MIN_TYPICAL_FROUDE, _MAX_TYPICAL_FROUDE = 0.13, 0.3
_MAX_WATERPLANE = 0.95
_WAKE_RANGE, _THRUST_DEDUCTION_RANGE = (0.1, 0.5), (0.1, 0.25)  # bounds on Holtrop and Mennen's estimates
_BLADES, _AREA_RATIO = 4, 0.6
_FULL_HULL_PITCH, _FINE_HULL_PITCH, _PITCH_BLOCK = 0.75, 0.95, 0.72  # a hull is full above that block
_PITCH_RATIOS = np.linspace(1.4, 0.5, 10)  # the range of the B-series
_LIGHT_RUNNING = 1.04  # a clean propeller turns this much faster than the engine's rated curve
_MIN_RPM_MATCH, _MAX_RPM_MATCH = 0.8, 1.2  # an engine further from the rpm of every pitch must be geared
_MIN_ZERO_THRUST_ADVANCE = 0.2
_FROUDES = np.linspace(0.005, 1.25 * MAX_FROUDE, 400)  # the speeds of the tables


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
    slope, intercept_m = _DIAMETER_LINES[kind]
    draught_m = particulars.design_draught_m
    typical_m = float(
        np.clip(slope * draught_m + intercept_m, _MIN_DIAMETER * draught_m, _MAX_DIAMETER * draught_m)
    )
    return particulars.given_or(None, "propeller.diameter_m", typical_m)


def calm_water(
    particulars: Particulars, condition: Condition, floating: FloatingHull, fouling_pct: float
) -> CalmWater:
    """The ship's resistance and propeller in calm water, clean and fouled.

    `fouling_pct` is a performance value: at -5 the ship is 5 % slower than when clean, at any power.
    """
    hull, mcr_kw = _holtrop(floating), particulars.ship.engine.mcr_kw
    speeds_ms = _FROUDES * sqrt(GRAVITY_MS2 * hull.length_m)
    drive = _drive(particulars, condition, floating, speeds_ms)
    power_w, _ = _power_and_revolutions(condition, hull, drive, speeds_ms)

    def drag(power_w: Array) -> Array:
        advance = drive.advance_for_power(speeds_ms, power_w)
        return drive.net_thrust_n(drive.revolutions_hz(speeds_ms, advance), advance) / speeds_ms**2

    speed_ratio = 1 + fouling_pct / 100
    fouled_w = (
        np.interp(speeds_ms / speed_ratio, speeds_ms, power_w / speeds_ms**3) * (speeds_ms / speed_ratio) ** 3
    )
    if mcr_kw:
        service_ms, top_ms = np.interp([_SERVICE_LOAD * mcr_kw, mcr_kw], power_w / 1000, speeds_ms).tolist()
    else:
        if condition.speed_kn:
            top_ms = condition.speed_kn[-1] * KNOT_MS
        else:
            top_ms = _TOP_OVER_SERVICE_SPEED * _typical_speed_ms(hull)
        top_ms = min(top_ms, speeds_ms[-1])
        service_ms = top_ms / _TOP_OVER_SERVICE_SPEED
    findings = []
    if fouling_pct:
        change = f"{abs(fouling_pct):.1f} % {'slower' if fouling_pct < 0 else 'faster'}"
        findings.append(
            Finding("fouling", f"Speed loss includes a hull {change} than its reference.", "note")
        )
    if not condition.speed_kn:
        out_of_range = outside_ranges(HOLTROP_RANGES, floating.form, service_ms)
        message = f"No speed-power curve for {condition.name}: resistance is Holtrop and Mennen's estimate"
        findings.append(
            Finding(
                "no_curve", "; ".join([message, *out_of_range]) + ".", "warning" if out_of_range else "note"
            )
        )
    speeds_kn = float(service_ms / KNOT_MS), float(top_ms / KNOT_MS)
    return CalmWater(drive, speeds_ms, drag(power_w), drag(fouled_w), *speeds_kn, tuple(findings))


def _holtrop(floating: FloatingHull) -> Holtrop:
    body = floating.body
    box_m2 = body.lpp_m * body.breadth_m
    return Holtrop(
        body.lpp_m,
        body.breadth_m,
        body.draught_fore_m,
        body.draught_aft_m,
        body.volume_m3,
        100 * (body.lcb_m / body.lpp_m - 0.5),
        midship_coefficient(floating.form.block_coefficient),
        min(float(2 * body.half_breadths_m @ body.strips_m) / box_m2, _MAX_WATERPLANE),
    )


def _drive(particulars: Particulars, condition: Condition, floating: FloatingHull, speeds_ms: Array) -> Drive:
    """The propeller: from the ship's own open-water table, or else a Wageningen B that suits the engine."""
    given, hull = particulars.ship.propeller, _holtrop(floating)
    diameter_m, area_ratio = propeller_diameter_m(particulars), given.area_ratio or _AREA_RATIO
    wake = float(np.clip(hull.wake_fraction(_typical_speed_ms(hull), diameter_m), *_WAKE_RANGE))
    deduction = float(np.clip(hull.thrust_deduction(diameter_m), *_THRUST_DEDUCTION_RANGE))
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
        if not _MIN_ZERO_THRUST_ADVANCE < propeller.max_advance < MAX_ADVANCE_RATIO:
            cause, fix = "kt and kq do not run down to zero thrust", "Give a wider range of advance_ratio."
            raise InputError(cause, fix, file=particulars.ship.file, place="propeller")
        return behind_hull(propeller)
    blades, engine = given.blades or _BLADES, particulars.ship.engine
    particulars.estimates["propeller.kt"] = f"series B{blades}-{100 * area_ratio:.0f}"
    pitch = _FULL_HULL_PITCH if hull.block > _PITCH_BLOCK else _FINE_HULL_PITCH
    if engine.mcr_kw and engine.mcr_rpm and not given.pitch_ratio:
        # Find the pitch that absorbs the MCR at the rated rpm. For a geared engine there is none.
        rated_rpm = []
        for ratio in _PITCH_RATIOS:
            power_w, hz = _power_and_revolutions(
                condition, hull, behind_hull(wageningen_b(ratio, area_ratio, blades)), speeds_ms
            )
            rated_rpm.append(60 * np.interp(1000 * engine.mcr_kw, power_w, hz) / _LIGHT_RUNNING)
        if _MIN_RPM_MATCH * rated_rpm[0] < engine.mcr_rpm < _MAX_RPM_MATCH * rated_rpm[-1]:
            pitch = float(np.interp(engine.mcr_rpm, rated_rpm, _PITCH_RATIOS))
    pitch = particulars.given_or(given.pitch_ratio, "propeller.pitch_ratio", pitch)
    return behind_hull(wageningen_b(pitch, area_ratio, blades))


def _typical_speed_ms(hull: Holtrop) -> float:
    """The design speed for this block coefficient, by Alexander's rule of thumb: Cb = 1.08 - 1.68 Fn."""
    froude = (1.08 - hull.block) / 1.68
    return min(max(froude, _MIN_TYPICAL_FROUDE), _MAX_TYPICAL_FROUDE) * sqrt(GRAVITY_MS2 * hull.length_m)


def _power_and_revolutions(
    condition: Condition, hull: Holtrop, drive: Drive, speeds_ms: Array
) -> tuple[Array, Array]:
    """Shaft power (W) and revolutions (1/s) of the clean hull."""
    if curve := ReferenceCurve.from_condition(condition):
        # Below the curve there is little wave-making, so power goes as the cube of speed.
        on_curve_ms = np.maximum(speeds_ms, curve.speeds_kn[0] * KNOT_MS)
        power_w = 1000 * curve.power_kw(on_curve_ms / KNOT_MS) * (speeds_ms / on_curve_ms) ** 3
        return power_w, drive.revolutions_hz(speeds_ms, drive.advance_for_power(speeds_ms, power_w))
    advance = drive.advance_for_resistance(speeds_ms, hull.resistance(speeds_ms).total)
    revolutions_hz = drive.revolutions_hz(speeds_ms, advance)
    return drive.power_w(revolutions_hz, advance), revolutions_hz
