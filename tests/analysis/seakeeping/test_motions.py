import numpy as np
import pytest

from analysis.physics.irregular_seas import OMEGA
from analysis.physics.waves import snnm
from analysis.seakeeping.added_resistance import regular_wave_resistance
from analysis.seakeeping.hull.contour import contour_through
from analysis.seakeeping.hull.floating_hull import float_hull
from analysis.seakeeping.motions.rao import response_amplitudes
from analysis.seakeeping.motions.section_flow import HEAVE, SWAY, complex_added_mass, radiation_potentials
from analysis.seakeeping.motions.strip_theory import SectionFlows
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars
from analysis.units import GRAVITY_MS2, KNOT_MS, SEA_DENSITY_KG_M3
from tests.analysis.seakeeping import references
from tests.analysis.seakeeping.ships import tanker

DEPTHS = np.cos(np.linspace(0, np.pi / 2, 200)).round(12)
SHAPES = {"semicircle": np.sqrt(1 - DEPTHS**2) - 1j * DEPTHS, "parabola": 0.8 * (1 - DEPTHS**2) - 1j * DEPTHS}
# A close-fit solution with 160 panels a side, made apart from this code. PDSTRIP gives the parabola's within
# 2 %. By wave number times draught T: heave, then sway, each as (added mass - i damping / omega) / (rho T^2).
FINE_SOLUTION = {
    "semicircle": {
        0.1: (2.2141 - 2.7255j, 1.8171 - 0.1005j),
        1.0: (0.9503 - 0.6226j, 0.5997 - 1.1737j),
        1.9: (1.1233 - 0.2112j, 0.3015 - 0.6407j),
    },
    "parabola": {
        0.31: (0.8156 - 1.2627j, 1.6854 - 0.5086j),
        1.0: (0.5228 - 0.5384j, 0.6769 - 0.9967j),
        3.0: (0.6806 - 0.0921j, 0.3266 - 0.3349j),
    },
}


def added_mass(shape, wave_numbers, **panels):
    contour = contour_through(SHAPES[shape], **panels)
    return complex_added_mass(contour, radiation_potentials(contour, wave_numbers))


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("panels", "within"), [(16, 0.03), (64, 0.005)])
def test_sections_match_the_fine_solution(shape, panels, within):
    mass = added_mass(shape, np.array([*FINE_SOLUTION[shape]]), panels=panels)
    heave, sway = zip(*FINE_SOLUTION[shape].values(), strict=True)
    assert mass[:, HEAVE, HEAVE] == pytest.approx(heave, rel=within)
    assert mass[:, SWAY, SWAY] == pytest.approx(sway, rel=within)


def test_a_semicircle_has_no_irregular_frequency_and_tends_to_its_displaced_mass():
    heave = added_mass("semicircle", np.append(np.linspace(1.5, 2.2, 30), 14))[:, HEAVE, HEAVE]
    assert np.all(heave.imag < 0) and np.all(np.diff(heave.imag) > 0)
    assert heave[-1].real == pytest.approx(np.pi / 2 * (1 - 4 / (3 * np.pi * 14)), rel=0.02)  # Ursell


@pytest.mark.parametrize(
    ("name", "heave", "pitch"),
    [
        ("wigley3_capytaine", (0.05, 0.15), (0.05, 0.15)),
        ("full180_capytaine", (0.05, 0.15), (0.05, 0.15)),
        ("wigley3_pdstrip", (0.12, 0.30), (0.12, 0.30)),
        ("full180_pdstrip", (0.12, 0.30), (0.12, 0.30)),
        ("s175_veres", (0.07, 0.20), (0.07, 0.20)),
        ("kcs_experiment", (0.20, 0.40), (0.12, 0.20)),
    ],
)
def test_heave_and_pitch_agree_with_other_codes_and_the_tank(shared, name, heave, pitch):
    assert np.all(np.less(references.difference(shared, name, "heave"), heave))
    assert np.all(np.less(references.difference(shared, name, "pitch"), pitch))


@pytest.mark.parametrize("name", ["wigley3_capytaine", "full180_capytaine"])
def test_roll_peak_and_phases_agree_with_capytaine(shared, name):
    assert references.roll_peak_ratio(shared, name) == pytest.approx(1, abs=0.15)
    given, ours = references.compared(shared, name)
    for motion in ("heave", "pitch", "sway", "yaw", "roll"):
        theirs = given[f"{motion}_amp"] * np.exp(1j * np.radians(given[f"{motion}_phase_deg"]))
        assert np.nanmax(np.abs(ours[motion] - theirs)) < 0.25 * given[f"{motion}_amp"].max()


def test_lateral_motions_at_speed_agree_with_pdstrip(shared):
    for motion, within in (("sway", 0.1), ("yaw", 0.12), ("roll", 0.6)):
        assert references.difference(shared, "full180_pdstrip", motion)[1] < within


@pytest.mark.parametrize("name", ["wigley3_strip_formulas", "full180_strip_formulas"])
def test_added_resistance_follows_the_published_formulas(shared, name):
    given, ours = references.compared(shared, name)
    assert ours["gb"] == pytest.approx(given["sigma_gb"], abs=0.15)
    assert ours["ft"] == pytest.approx(np.maximum(given["sigma_ft"], 0), abs=0.002)


def test_added_resistance_rises_as_in_the_tank(shared):
    rises = references.kcs_resistance_rises(shared)
    assert rises["blend"][:3] == pytest.approx(rises["tank"][:3], rel=0.25)


def test_particulars_alone_come_close_to_the_true_hull(shared):
    hull = {"lcb_m": 111.6, "lcf_m": 102.2, "waterplane_coefficient": 0.82}
    ship = Ship(lpp_m=230, breadth_m=32.2, design_draught_m=10.8, block_coefficient=0.65, hull=hull)
    afloat, true_hull = float_hull(Particulars(ship), 10.8, 10.8), references.solved_hull(shared, "kcs")
    waves = {
        "fn": np.full(26, 0.2),
        "heading_deg": np.full(26, 180),
        "lambda_over_l": np.linspace(0.5, 3, 26),
    }
    ours = references.computed((afloat, true_hull[1], SectionFlows(afloat.body)), waves)
    true = references.computed(true_hull, waves)
    for motion in ("heave", "pitch"):
        assert np.abs(ours[motion]) == pytest.approx(np.abs(true[motion]), abs=0.12)


def test_a_ship_in_ballast_follows_a_very_long_wave():
    [row] = response_amplitudes(tanker(6, 9), 0, 45, [200]).rows
    assert (row.heave, row.pitch, row.roll, row.sway) == pytest.approx((1, *[0.5**0.5] * 3), rel=0.05)


def test_resistance_for_voyage_analysis_is_on_the_callers_grid():
    speeds_ms, angles_deg = np.array([0, 14 * KNOT_MS]), np.linspace(0, 180, 73)
    particulars = Particulars(tanker())
    total = sum(regular_wave_resistance(particulars, 13.6, 13.6, speeds_ms, angles_deg, OMEGA))
    assert total.shape == (2, 73, len(OMEGA))
    peak = total[1, 10].argmax()
    ratio = 2 * np.pi * GRAVITY_MS2 / OMEGA[peak] ** 2 / 239
    [direct] = response_amplitudes(tanker(), 14, 25, [ratio]).rows
    scale = SEA_DENSITY_KG_M3 * GRAVITY_MS2 * 44**2 / 239
    assert 0.7 < ratio < 1.3
    assert total[1, 10, peak] / scale == pytest.approx(direct.added_resistance, rel=0.03)
    assert total[1, 48] == pytest.approx(
        sum(snnm(OMEGA, 120, speeds_ms[1], particulars.hull_form(13.6, 13.6)))
    )
