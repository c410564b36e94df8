"""Response amplitude operators (RAOs): a ship's response to regular waves of chosen lengths."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import isnan, pi

import numpy as np

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.physics.angles import fold
from analysis.physics.waves import froude_number
from analysis.seakeeping.added_resistance import by_method, fujii_takahashi, gerritsma_beukelman
from analysis.seakeeping.hull.floating_hull import float_hull, hull_findings
from analysis.seakeeping.hull.loading import load, loading_findings
from analysis.seakeeping.motions.roll_damping import damping_ratio
from analysis.seakeeping.motions.strip_theory import SectionFlows, StripTheory
from analysis.seakeeping.sea import MAX_SPEED_KN, check_range
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars
from analysis.units import GRAVITY_MS2, KNOT_MS, SEA_DENSITY_KG_M3

# These are by judgement.
MAX_FROUDE = 0.45  # above it a hull begins to plane, and strip theory no longer holds
_SLOW_ENCOUNTER = 0.5  # times sqrt(g / L): below this encounter frequency the lateral motions are unsure
_ROLL_AMPLITUDE_DEG = np.array([15.0])  # roll damping depends on amplitude, so an RAO must assume one
_WAVELENGTH_RATIO_RANGE = (0.05, 1000)


@dataclass(frozen=True)
class RaoRow:
    """The amplitudes at the centre of gravity, for one wavelength over Lpp. They have no units.

    Heave and sway are divided by the wave's amplitude a. Pitch, roll and yaw are divided by the wave's slope.
    Added resistance is divided by rho g a^2 B^2 / Lpp.
    """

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
    """The responses at one speed and wave angle, with one row for each wavelength."""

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
    """The RAOs by strip theory. A wave angle of 0 is head sea. The ratios are wavelengths over Lpp."""
    if not wavelength_ratios or any(map(isnan, (speed_kn, wave_angle_deg, *wavelength_ratios))):
        raise InputError("the speed, the wave angle or a wavelength is not a number", "Give numbers.")
    check_range("the speed", speed_kn, 0, MAX_SPEED_KN, "kn")
    check_range("the wave angle", wave_angle_deg, -360, 360, "degrees")
    for ratio in wavelength_ratios:
        check_range("a wavelength ratio", ratio, *_WAVELENGTH_RATIO_RANGE, "")
    particulars, condition = Particulars(ship), ship.condition(condition_name).with_stability(gm_m)
    floating = float_hull(particulars, condition.draught_fore_m, condition.draught_aft_m)
    body = floating.body
    loading = load(particulars, condition, body)
    wave_number = 2 * pi / (np.array(wavelength_ratios) * body.lpp_m)
    grid = (
        np.array([speed_kn * KNOT_MS]),
        fold(np.array([wave_angle_deg])),
        np.sqrt(GRAVITY_MS2 * wave_number),
    )
    strip = StripTheory(SectionFlows(body), *grid)
    heave, pitch = strip.heave_and_pitch(loading.kyy_m)
    (sway,), (roll,), (yaw,) = strip.sway_roll_and_yaw(
        loading, damping_ratio(body, loading, _ROLL_AMPLITUDE_DEG, grid[0])
    )
    form = replace(floating.form, pitch_gyradius_ratio=loading.kyy_m / body.lpp_m)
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

    findings = [*loading_findings(loading), *hull_findings(floating, condition)]
    froude = float(froude_number(speed_kn * KNOT_MS, body.lpp_m))
    if froude > MAX_FROUDE:
        findings.append(Finding("out_of_range", f"Froude number {froude:.2f} is too fast for strip theory."))
    keeps_pace = np.abs(strip.encounter) < np.minimum(
        _SLOW_ENCOUNTER * np.sqrt(GRAVITY_MS2 / body.lpp_m), grid[2] / 2
    )
    if keeps_pace.any():
        message = "The ship nearly keeps pace with some of these waves: sway, roll and yaw are unsure there."
        findings.append(Finding("slow_encounter", message))
    rows = tuple(RaoRow(*row) for row in zip(wavelength_ratios, *columns, strict=True))
    findings += particulars.findings()
    return Rao(condition.name, speed_kn, froude, wave_angle_deg, loading.gm_m, rows, tuple(findings))
