import numpy as np
import pytest

from analysis.physics.holtrop import Holtrop
from analysis.physics.propeller import fit_open_water, wageningen_b
from analysis.physics.waves import froude_number
from tests.check_values import check_values


@check_values("holtrop")
def test_holtrop(given, output, expected):
    size = given.l, given.b, given.t_f, given.t_a, given.vol, given.lcb, given.cm, given.cwp
    hull = Holtrop(*size, given.a_bt, given.h_b, given.a_t, given.s_app, given.k2, given.c_stern)
    parts = hull.resistance(given.v, rho=1025)
    results = {
        "c1": hull.c1, "c2": hull.c2, "c3": hull.c3, "c5": hull.c5, "m1": hull.m1, "lam": hull.wave_phase,
        "c_a": hull.correlation_allowance, "c_v": hull.viscous_coefficient(given.v), "cp": hull.prismatic,
        "cf": hull.friction_coefficient(given.v), "fn": froude_number(given.v, given.l), "l_r": hull.run_m,
        "form": hull.form_factor, "i_e": hull.entrance_angle_deg, "s": hull.wetted_surface_m2,
        "r_a": parts.correlation, "r_app": parts.appendages, "r_b": parts.bulb, "r_f": parts.friction,
        "r_t": parts.total, "r_tr": parts.transom, "r_w": parts.waves, "p_e": parts.total * given.v,
        "t": hull.thrust_deduction(given.d), "w": hull.wake_fraction(given.v, given.d),
        "eta_r": hull.rotative_efficiency(given.ae_a0),
    }  # fmt: skip
    assert results[output] == expected


def test_holtrop_stays_real_for_a_barge_like_hull():
    hull = Holtrop(200, 40, 4, 8, 0.95 * 200 * 40 * 6, 5, 0.999, 0.95)
    assert np.all(np.diff(hull.resistance(np.linspace(1, 8, 20)).total) > 0)


@check_values("bseries")
def test_wageningen_b(given, output, expected):
    assert getattr(wageningen_b(given.p_d, given.ae_a0, given.z), output)(given.j) == expected


def test_a_measured_table_runs_on_to_zero_thrust():
    propeller = fit_open_water([0.1, 0.3, 0.5], [0.36, 0.28, 0.2], [0.05, 0.042, 0.034])
    assert propeller.kt(0.4) == pytest.approx(0.24)
    assert propeller.max_advance == pytest.approx(1.0, abs=0.006)
