"""Added resistance in regular waves, in N per m2 of amplitude, as [speed, angle, omega]; 0 is head sea."""

from dataclasses import replace
from math import pi

import numpy as np

from analysis.array_types import Array
from analysis.physics.hull_form import USUAL_PITCH_GYRADIUS, HullForm
from analysis.physics.waves import froude_number, reflected_share, snnm, snnm_applies
from analysis.seakeeping.hull.body import Body
from analysis.seakeeping.hull.contour import Complex
from analysis.seakeeping.hull.floating_hull import float_hull
from analysis.seakeeping.motions.section_flow import HEAVE
from analysis.seakeeping.motions.strip_theory import SectionFlows, StripTheory
from analysis.ship.particulars import Particulars
from analysis.ship.safety_limits import WaveResistance
from analysis.units import GRAVITY_MS2, SEA_DENSITY_KG_M3

# Strip theory up to the first angle, SNNM from the second, and a linear blend between them. Chosen after the
# comparison with other codes and the KCS tank tests in docs/seakeeping.md.
_BLEND_ANGLES_DEG = (45.0, 90.0)
# By judgement, over Lpp. Shorter waves do not move the ship, and she simply follows longer ones.
_STRIP_WAVELENGTHS = (0.04, 200.0)
_COARSE_ANGLES_DEG = np.linspace(0, 90, 10)  # by judgement: solved at these angles, and interpolated between


def moves_ship(omega: Array, lpp_m: float) -> np.ndarray:
    """A mask of the wave frequencies (rad/s) that move the ship, and so need strip theory."""
    wavelengths = 2 * pi * GRAVITY_MS2 / omega**2 / lpp_m
    return (wavelengths >= _STRIP_WAVELENGTHS[0]) & (wavelengths <= _STRIP_WAVELENGTHS[1])


def gerritsma_beukelman(strip: StripTheory, heave: Complex, pitch: Complex) -> Array:
    """The part from the ship's motion, by Gerritsma and Beukelman (eq. 4 of Kim, Lee and Lee).

    It counts the energy of the waves that relative vertical motion radiates. Valid for seas forward of the
    beam, and too high near zero speed. From the beam aft the formula diverges, so the result there is zero.
    """
    sections, waves, body = strip.sections, strip.waves, strip.sections.body
    is_bow_sea = waves.head_wave_number[:, 0] > 1e-9 * waves.wave_number[0]
    encounter, head_k, speed = (
        strip.encounter[:, is_bow_sea],
        waves.head_wave_number[is_bow_sea],
        waves.speed_ms,
    )
    mass = sections.added_mass[:, :, HEAVE, HEAVE]
    slopes_and_damping = np.gradient(mass.real, sections.x_m, axis=1) + 1j * np.minimum(mass.imag, 0)
    mean_depths_m = np.minimum(body.draughts_m, body.areas_m2 / np.maximum(2 * body.half_breadths_m, 1e-9))
    at_centre, per_metre = (
        1j * encounter * heave[:, is_bow_sea] + speed * pitch[:, is_bow_sea],
        1j * encounter * pitch[:, is_bow_sea],
    )
    below, share = sections.locate_frequency(encounter)
    energy = np.zeros(encounter.shape)
    for x_m, strip_m, depth_m, table in zip(
        sections.x_m, body.strips_m, mean_depths_m, slopes_and_damping.T, strict=True
    ):
        local = table[below] + np.diff(table)[below] * share
        water = 1j * waves.omega * np.exp(1j * head_k * x_m - waves.wave_number * depth_m)
        relative = at_centre - x_m * per_metre - water
        energy -= strip_m * (encounter * local.imag + speed * local.real) * np.abs(relative) ** 2
    resistance = np.zeros(heave.shape)
    resistance[:, is_bow_sea] = SEA_DENSITY_KG_M3 * head_k / (2 * encounter) * np.maximum(energy, 0)
    return resistance


def fujii_takahashi(body: Body, speeds_ms: Array, angles_deg: Array, omega: Array) -> Array:
    """The part from waves that the hull reflects, by Fujii and Takahashi (eq. 5 of Kim, Lee and Lee).

    It matters in short waves. The speed factor is 1 + 5 sqrt(Fn). A negative result (a thrust) is set to
    zero.
    """
    widening_m = -np.diff(np.pad(body.half_breadths_m, 1))
    slope = np.arctan2(widening_m, np.pad(np.diff(body.x_m), 1))
    angle = np.radians(angles_deg)[:, None]
    incidence = np.maximum(np.sin(slope + angle), 0) ** 2 + np.maximum(np.sin(slope - angle), 0) ** 2
    blunt_breadth_m = np.maximum(incidence @ widening_m, 0)[:, None]
    speed_factor = 1 + 5 * np.sqrt(froude_number(speeds_ms, body.lpp_m))[:, None, None]
    share = reflected_share(omega**2 / GRAVITY_MS2 * body.draught_m)
    return np.asarray(SEA_DENSITY_KG_M3 * GRAVITY_MS2 / 2 * speed_factor * blunt_breadth_m * share)


def by_method(
    method: WaveResistance,
    strip_parts: tuple[Array, Array],
    form: HullForm,
    grid: tuple[Array, Array, Array],
) -> tuple[Array, Array]:
    """The motion and reflection parts by the chosen method. `grid` is (speeds, angles, omega).

    `blend` changes from strip theory to SNNM towards the beam, where strip theory fails.
    """
    if method == "strip" or not snnm_applies(form):
        return strip_parts
    speeds_ms, angles_deg, omega = grid
    motion, reflection = snnm(omega, angles_deg[:, None], speeds_ms[:, None, None], form)
    if method == "snnm":
        return motion, reflection
    weight = np.interp(angles_deg, _BLEND_ANGLES_DEG, (1, 0))[:, None]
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
    floating = float_hull(particulars, draught_fore_m, draught_aft_m)
    body = floating.body
    nearest = min(
        particulars.ship.conditions, key=lambda each: abs(each.draught_m - body.draught_m), default=None
    )
    kyy_m = particulars.given_or(
        nearest.kyy_m if nearest else None, "kyy_m", USUAL_PITCH_GYRADIUS * body.lpp_m
    )
    motion = np.zeros((len(speeds_ms), len(angles_deg), len(omega)))
    if (moving := moves_ship(omega, body.lpp_m)).any():
        strip = StripTheory(SectionFlows(body), speeds_ms, _COARSE_ANGLES_DEG, omega[moving])
        weights = [np.interp(angles_deg, _COARSE_ANGLES_DEG, row) for row in np.eye(len(_COARSE_ANGLES_DEG))]
        motion[..., moving] = np.transpose(weights) @ gerritsma_beukelman(
            strip, *strip.heave_and_pitch(kyy_m)
        )
    grid = speeds_ms, angles_deg, omega
    form = replace(floating.form, pitch_gyradius_ratio=kyy_m / body.lpp_m)
    return by_method("blend", (motion, fujii_takahashi(body, *grid)), form, grid)
