"""A ship's response to regular waves of chosen lengths."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import isnan, pi

import numpy as np

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.physics.angles import fold
from analysis.physics.waves import froude_number
from analysis.seakeeping.added_resistance import by_method, fujii_takahashi, gerritsma_beukelman
from analysis.seakeeping.hull.afloat import float_hull, hull_findings
from analysis.seakeeping.hull.loading import load, loading_findings
from analysis.seakeeping.motions.roll_damping import damping_ratio
from analysis.seakeeping.motions.strip_theory import Sections, StripTheory
from analysis.seakeeping.sea import check_range
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars
from analysis.units import GRAVITY_MS2, KNOT_MS, SEA_DENSITY_KG_M3

MOST_FROUDE = 0.45  # beyond it a hull begins to plane, and strip theory no longer holds
_SLOW_ENCOUNTER = 0.5  # times sqrt(g / L)
_DAMPED_AS_DEG = np.array([15.0])  # a linear response has no amplitude of its own to set its damping


@dataclass(frozen=True)
class RaoRow:
    """Amplitudes at the centre of gravity: heave and sway over the wave's amplitude a, rotations over its
    slope, and added resistance over rho g a^2 B^2 / L."""

    wavelength_ratio: float
    encounter_period_s: float
    heave: float
    pitch: float
    roll: float
    sway: float
    yaw: float
    added_resistance: float


@dataclass(frozen=True)
class Rao:
    condition: str
    speed_kn: float
    froude_number: float
    wave_angle_deg: float
    gm_m: float
    rows: tuple[RaoRow, ...]
    findings: tuple[Finding, ...]


def response_amplitudes(
    ship: Ship,
    speed_kn: float,
    wave_angle_deg: float,
    wavelength_ratios: Sequence[float],
    condition_name: str | None = None,
    gm_m: float | None = None,
) -> Rao:
    """The wave angle is 0 from dead ahead; wavelengths are over Lpp."""
    if not wavelength_ratios or any(map(isnan, (speed_kn, wave_angle_deg, *wavelength_ratios))):
        raise InputError("the speed, the wave angle or a wavelength is not a number", "Give numbers.")
    check_range("the speed", speed_kn, 0, 60, "kn")
    check_range("the wave angle", wave_angle_deg, -360, 360, "degrees")
    for ratio in wavelength_ratios:
        check_range("a wavelength ratio", ratio, 0.05, 1000, "")
    particulars, condition = Particulars(ship), ship.condition(condition_name).with_stability(gm_m)
    afloat = float_hull(particulars, condition.draught_fore_m, condition.draught_aft_m)
    body = afloat.body
    loading = load(particulars, condition, body)
    wave_number = 2 * pi / (np.array(wavelength_ratios) * body.lpp_m)
    grid = (
        np.array([speed_kn * KNOT_MS]),
        fold(np.array([wave_angle_deg])),
        np.sqrt(GRAVITY_MS2 * wave_number),
    )
    strip = StripTheory(Sections(body), *grid)
    heave, pitch = strip.heave_and_pitch(loading.kyy_m)
    (sway,), (roll,), (yaw,) = strip.sway_roll_and_yaw(
        loading, damping_ratio(body, loading, _DAMPED_AS_DEG, grid[0])
    )
    form = replace(afloat.form, pitch_gyradius_ratio=loading.kyy_m / body.lpp_m)
    parts = gerritsma_beukelman(strip, heave, pitch), fujii_takahashi(body, *grid)
    resistance = np.add(*by_method(ship.safety.wave_resistance, parts, form, grid))
    scale = SEA_DENSITY_KG_M3 * GRAVITY_MS2 * body.breadth_m**2 / body.lpp_m
    motions = (
        2 * pi / strip.encounter,
        heave,
        pitch / wave_number,
        roll / wave_number,
        sway,
        yaw / wave_number,
    )
    columns = [*np.abs(motions)[:, 0, 0].round(6).tolist(), (resistance[0, 0] / scale).round(6).tolist()]

    findings = [*loading_findings(loading), *hull_findings(afloat, condition)]
    froude = float(froude_number(speed_kn * KNOT_MS, body.lpp_m))
    if froude > MOST_FROUDE:
        findings.append(Finding("out_of_range", f"Froude number {froude:.2f} is too fast for strip theory."))
    riding = np.abs(strip.encounter) < np.minimum(
        _SLOW_ENCOUNTER * np.sqrt(GRAVITY_MS2 / body.lpp_m), grid[2] / 2
    )
    if riding.any():
        message = "The ship nearly keeps pace with some of these waves: sway, roll and yaw are unsure there."
        findings.append(Finding("slow_encounter", message))
    rows = tuple(RaoRow(*row) for row in zip(wavelength_ratios, *columns, strict=True))
    findings += particulars.findings()
    return Rao(condition.name, speed_kn, froude, wave_angle_deg, loading.gm_m, rows, tuple(findings))
