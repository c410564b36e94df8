"""Added resistance in regular waves, in N per m2 of amplitude, as [speed, angle, omega]; 0 is head sea."""

from dataclasses import replace
from math import pi

import numpy as np

from analysis.array_types import Array
from analysis.physics.hull_form import HullForm
from analysis.physics.waves import froude_number, reflected_share, snnm, snnm_applies
from analysis.seakeeping.hull.afloat import float_hull
from analysis.seakeeping.hull.body import Body
from analysis.seakeeping.hull.contour import Complex
from analysis.seakeeping.motions.section_flow import HEAVE
from analysis.seakeeping.motions.strip_theory import Sections, StripTheory
from analysis.ship.particulars import Particulars
from analysis.ship.safety_limits import WaveResistance
from analysis.units import GRAVITY_MS2, SEA_DENSITY_KG_M3

_BLEND_ANGLES_DEG = (45.0, 90.0)
_MOVING_WAVELENGTHS = (0.04, 200.0)  # over Lpp: shorter waves do not move the ship, and longer ones carry it
_COARSE_ANGLES_DEG = np.linspace(0, 90, 10)


def moving_waves(omega: Array, lpp_m: float) -> np.ndarray:
    """Which frequencies need strip theory."""
    wavelengths = 2 * pi * GRAVITY_MS2 / omega**2 / lpp_m
    return (wavelengths >= _MOVING_WAVELENGTHS[0]) & (wavelengths <= _MOVING_WAVELENGTHS[1])


def gerritsma_beukelman(strip: StripTheory, heave: Complex, pitch: Complex) -> Array:
    """From the energy that relative vertical motion radiates. Zero abaft the beam, where it diverges."""
    sections, waves, body = strip.sections, strip.waves, strip.sections.body
    bow = waves.head_wave_number[:, 0] > 1e-9 * waves.wave_number[0]
    encounter, head_k, speed = strip.encounter[:, bow], waves.head_wave_number[bow], waves.speed_ms
    mass = sections.added_mass[:, :, HEAVE, HEAVE]
    slopes_and_damping = np.gradient(mass.real, sections.x_m, axis=1) + 1j * np.minimum(mass.imag, 0)
    mean_depths_m = np.minimum(body.draughts_m, body.areas_m2 / np.maximum(2 * body.half_breadths_m, 1e-9))
    at_centre, per_metre = (
        1j * encounter * heave[:, bow] + speed * pitch[:, bow],
        1j * encounter * pitch[:, bow],
    )
    below, share = sections.place(encounter)
    energy = np.zeros(encounter.shape)
    for x_m, strip_m, depth_m, table in zip(
        sections.x_m, body.strips_m, mean_depths_m, slopes_and_damping.T, strict=True
    ):
        local = table[below] + np.diff(table)[below] * share
        water = 1j * waves.omega * np.exp(1j * head_k * x_m - waves.wave_number * depth_m)
        relative = at_centre - x_m * per_metre - water
        energy -= strip_m * (encounter * local.imag + speed * local.real) * np.abs(relative) ** 2
    resistance = np.zeros(heave.shape)
    resistance[:, bow] = SEA_DENSITY_KG_M3 * head_k / (2 * encounter) * np.maximum(energy, 0)
    return resistance


def fujii_takahashi(body: Body, speeds_ms: Array, angles_deg: Array, omega: Array) -> Array:
    """From the waves that the waterline throws back. It never counts as thrust."""
    widening_m = -np.diff(np.pad(body.half_breadths_m, 1))
    slope = np.arctan2(widening_m, np.pad(np.diff(body.x_m), 1))
    angle = np.radians(angles_deg)[:, None]
    lit = np.maximum(np.sin(slope + angle), 0) ** 2 + np.maximum(np.sin(slope - angle), 0) ** 2
    blunt_breadth_m = np.maximum(lit @ widening_m, 0)[:, None]
    advance = 1 + 5 * np.sqrt(froude_number(speeds_ms, body.lpp_m))[:, None, None]
    share = reflected_share(omega**2 / GRAVITY_MS2 * body.draught_m)
    return np.asarray(SEA_DENSITY_KG_M3 * GRAVITY_MS2 / 2 * advance * blunt_breadth_m * share)


def by_method(
    method: WaveResistance,
    strip_parts: tuple[Array, Array],
    form: HullForm,
    grid: tuple[Array, Array, Array],
) -> tuple[Array, Array]:
    """The motion and reflection parts. `blend` hands over to SNNM towards the beam, where strip fails."""
    if method == "strip" or not snnm_applies(form):
        return strip_parts
    speeds_ms, angles_deg, omega = grid
    motion, reflection = snnm(omega, angles_deg[:, None], speeds_ms[:, None, None], form)
    weight = np.interp(angles_deg, _BLEND_ANGLES_DEG, (1, 0))[:, None] * (method == "blend")
    return motion + weight * (strip_parts[0] - motion), reflection + weight * (strip_parts[1] - reflection)


def regular_wave_resistance(
    particulars: Particulars,
    draught_fore_m: float,
    draught_aft_m: float,
    speeds_ms: Array,
    angles_deg: Array,
    omega: Array,
) -> tuple[Array, Array]:
    """The motion and reflection parts of the blend, for angles from 0 to 180."""
    afloat = float_hull(particulars, draught_fore_m, draught_aft_m)
    body = afloat.body
    nearest = min(
        particulars.ship.conditions, key=lambda each: abs(each.draught_m - body.draught_m), default=None
    )
    kyy_m = particulars.given_or(nearest.kyy_m if nearest else None, "kyy_m", 0.25 * body.lpp_m)
    motion = np.zeros((len(speeds_ms), len(angles_deg), len(omega)))
    if (moving := moving_waves(omega, body.lpp_m)).any():
        strip = StripTheory(Sections(body), speeds_ms, _COARSE_ANGLES_DEG, omega[moving])
        spread = [np.interp(angles_deg, _COARSE_ANGLES_DEG, row) for row in np.eye(len(_COARSE_ANGLES_DEG))]
        motion[..., moving] = np.transpose(spread) @ gerritsma_beukelman(strip, *strip.heave_and_pitch(kyy_m))
    grid = speeds_ms, angles_deg, omega
    form = replace(afloat.form, pitch_gyradius_ratio=kyy_m / body.lpp_m)
    return by_method("blend", (motion, fujii_takahashi(body, *grid)), form, grid)
