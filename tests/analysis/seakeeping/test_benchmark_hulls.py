"""Motions and added resistance against tank tests and other programs, on hulls that need no file.

Heave and sway are over the wave's amplitude a, rotations over its slope, and added resistance over
rho g a^2 B^2 / L. Wavelengths are over Lpp, and an angle of 0 is head sea. The tolerances allow for
how far a correct strip method lies from each source.
"""

from math import sqrt

import numpy as np
import pytest

from analysis.seakeeping.motions.rao import response_amplitudes
from analysis.ship.model import Ship
from analysis.ship.ship_file import load_ship
from analysis.units import GRAVITY_MS2, KNOT_MS
from tests.analysis.seakeeping.ships import wigley_offsets, write_wigley

# The KRISO container ship, from her main particulars alone.
KCS = Ship(
    type="container",
    lpp_m=230,
    breadth_m=32.2,
    design_draught_m=10.8,
    block_coefficient=0.65,
    hull={"lcb_m": 111.6, "lcf_m": 102.2, "waterplane_coefficient": 0.82},
    condition=[{"name": "design", "draught_fore_m": 10.8, "draught_aft_m": 10.8, "gm_m": 0.6}],
)


@pytest.fixture(scope="module")
def wigley_3(tmp_path_factory):
    return load_ship(write_wigley(tmp_path_factory.mktemp("wigley"), wigley_offsets(41)))


def responses(ship, froude, angle_deg, wavelengths):
    speed_kn = froude * sqrt(GRAVITY_MS2 * ship.lpp_m) / KNOT_MS
    rows = response_amplitudes(ship, speed_kn, angle_deg, wavelengths).rows
    return {name: np.array([getattr(row, name) for row in rows]) for name in vars(rows[0])}


# Capytaine 3.0.0, a 3D panel method, with 3,528 panels. Wavelengths of 0.7, 1.2 and 2.
@pytest.mark.parametrize(
    ("angle_deg", "motion", "expected", "within"),
    [
        (0, "heave", (0.092, 0.441, 0.773), 0.04),
        (0, "pitch", (0.188, 0.658, 0.878), 0.03),
        (60, "heave", (0.644, 0.857, 0.948), 0.04),
        (60, "pitch", (0.443, 0.493, 0.502), 0.03),
        (60, "yaw", (0.199, 0.306, 0.357), 0.03),
        (90, "heave", (1.139, 1.037, 1.011), 0.04),
        (90, "sway", (0.643, 0.914, 0.921), 0.08),
        (150, "pitch", (0.299, 0.656, 0.796), 0.03),
    ],
)
def test_wigley_3_at_rest_moves_as_in_capytaine(wigley_3, angle_deg, motion, expected, within):
    assert responses(wigley_3, 0, angle_deg, (0.7, 1.2, 2))[motion] == pytest.approx(expected, abs=within)


def test_wigley_3_rolls_through_resonance_as_in_capytaine(wigley_3):
    """In beam seas, with 5 % of critical damping added in both."""
    roll = responses(wigley_3, 0, 90, (0.7, 1, 1.5, 3))["roll"]
    assert roll == pytest.approx((2.083, 7.771, 2.534, 1.427), rel=0.15)


# PDSTRIP (Söding and Bertram), another strip method, with 41 stations. Wavelengths of 1, 1.5 and 2.
@pytest.mark.parametrize(
    ("froude", "angle_deg", "heave", "pitch"),
    [
        (0.2, 0, (0.845, 0.810, 0.877), (1.114, 1.044, 1.041)),
        (0.3, 0, (1.370, 1.083, 0.984), (1.254, 1.283, 1.155)),
        (0.2, 60, (1.054, 0.998, 0.995), (0.633, 0.560, 0.543)),
        (0.2, 150, (0.377, 0.666, 0.799), (0.432, 0.650, 0.750)),
    ],
)
def test_wigley_3_at_speed_heaves_and_pitches_as_in_pdstrip(wigley_3, froude, angle_deg, heave, pitch):
    found = responses(wigley_3, froude, angle_deg, (1, 1.5, 2))
    assert found["heave"] == pytest.approx(heave, abs=0.14)
    assert found["pitch"] == pytest.approx(pitch, abs=0.13)


def test_wigley_3_at_speed_rolls_as_in_pdstrip(wigley_3):
    """In bow seas her speed moves the resonance from a wavelength of 1 to about 1.5."""
    roll = responses(wigley_3, 0.2, 60, (0.7, 1, 1.5, 2))["roll"]
    assert roll == pytest.approx((0.968, 2.149, 6.326, 2.908), rel=0.26)


def test_added_resistance_of_wigley_3_follows_the_published_formulas(wigley_3):
    """Gerritsma and Beukelman plus Fujii and Takahashi, coded apart. This checks the code, not the theory."""
    by_motion, by_reflection = (3.282, 12.74, 4.707, 1.48), (0.113, 0.028, 0.013, 0.005)
    found = responses(wigley_3, 0.2, 0, (0.7, 1, 1.2, 1.5))["added_resistance"]
    assert found == pytest.approx(np.add(by_motion, by_reflection), abs=0.15)


def test_wigley_1_heaves_as_in_the_tank(tmp_path):
    """Journée 1992 (TU Delft report 909), as read from a figure in J. Mar. Sci. Eng. 2021, 9, 87."""
    header, *lines = wigley_offsets(41).splitlines()
    x_m, z_m, half_breadth_m = np.loadtxt(lines, delimiter=",").T
    along, down = x_m / 1.5 - 1, 1 - z_m / 0.1875
    half_breadth_m += 0.15 * down**2 * (1 - down**8) * (1 - along**2) ** 4  # what Wigley I adds to III
    lines = [f"{x},{z},{y:.6f}" for x, z, y in zip(x_m, z_m, half_breadth_m, strict=True)]
    ship = load_ship(write_wigley(tmp_path, "\n".join([header, *lines])))
    heave = responses(ship, 0.2, 0, (1.25, 1.5, 2))["heave"]
    assert heave == pytest.approx((0.858, 0.958, 0.988), abs=0.11)


# Tokyo 2015 CFD workshop (NMRI), case 2.10: a model of 6.0702 m at 2.017 m/s in head seas.
TANK_FROUDE, TANK_WAVELENGTHS = 0.261, (0.651, 0.851, 1.15, 1.371)


def test_the_kcs_heaves_and_pitches_as_in_the_tank():
    found = responses(KCS, TANK_FROUDE, 0, TANK_WAVELENGTHS)
    assert found["heave"] == pytest.approx((0.129, 0.241, 0.899, 0.874), abs=0.4)
    assert found["pitch"] == pytest.approx((0.016, 0.146, 0.748, 0.965), abs=0.2)


def test_the_kcs_gains_resistance_as_in_the_tank():
    """The tank gives total resistance, so the rise over that in the shortest wave is compared."""
    heights_m = np.array([0.062, 0.078, 0.123, 0.149])
    total_coefficients = np.array([0.004127, 0.004622, 0.007078, 0.006978])
    tank_n = total_coefficients * 0.5 * 1000 * 6.6177 * 2.017**2  # the wetted surface is 6.6177 m2
    scale_n = 1000 * 9.81 * (heights_m / 2) ** 2 * 0.8498**2 / 6.0702  # the breadth is 0.8498 m
    found_n = responses(KCS, TANK_FROUDE, 0, TANK_WAVELENGTHS)["added_resistance"] * scale_n
    assert found_n[1:] - found_n[0] == pytest.approx(tank_n[1:] - tank_n[0], rel=0.25)
