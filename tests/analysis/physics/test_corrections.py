import numpy as np
import pytest
from hypothesis import given as for_any
from hypothesis import strategies as st

from analysis.physics import power, spectra, water, waves, wind
from analysis.physics.hull_form import HullForm
from analysis.physics.irregular_seas import OMEGA, mean_resistance
from analysis.physics.wind_coefficients import AboveWater, fujiwara, kitamura_transverse_area
from tests.check_values import check_values

SPECTRA = {"pm": spectra.pierson_moskowitz, "jonswap_iso": spectra.jonswap_iso}


def hull_of(given):
    values = vars(given)
    fore, aft = (values.get(end, values.get("t_m")) for end in ("t_f", "t_a"))
    return HullForm(
        given.lpp, given.b, fore, aft, given.cb, values.get("l_e", 1), values.get("l_r", 1), 1, given.kyy
    )


@check_values("wind_chain")
def test_wind_chain(given, output, expected):
    speed, off_bow = wind.true_wind(given.v_wr, given.psi_wr, given.v_g)
    lower = wind.wind_at_height(speed, given.z_a, given.z_ref, given.exponent)
    felt, angle = wind.relative_wind(lower, off_bow, given.v_g)
    direction = (off_bow + given.heading) % 360
    results = {"v_wt": speed, "psi_wt": direction, "v_wt_ref": lower, "v_wr_ref": felt, "psi_wr_ref": angle}
    assert results[output] == expected


@check_values("fujiwara")
def test_fujiwara(given, output, expected):
    shape = AboveWater(
        given.loa, given.b, given.a_xv, given.a_lv, given.a_od, given.c_mc, given.h_c, given.h_br
    )
    assert fujiwara(given.psi, shape, vars(given).get("blend", "linear")) == expected


@check_values("wind_resistance")
def test_wind_resistance(given, output, expected):
    assert (
        wind.added_wind_resistance(given.rho_a, given.a_xv, given.c_psi, given.c_0, given.v_wr_ref, given.v_g)
        == expected
    )


@check_values("air_density")
def test_air_density(given, output, expected):
    assert wind.air_density(given.p_pa, given.t_c) == expected


@check_values("stawave1")
def test_stawave1(given, output, expected):
    assert waves.stawave1(given.hs, 0, given.b, given.l_bwl, given.rho) == expected


@check_values("stawave2_regular", "snnm_regular")
def test_regular_waves(given, output, expected):
    model = waves.snnm if "l_e" in vars(given) else waves.stawave2
    motion, reflection = model(given.omega, given.alpha, given.v, hull_of(given), given.rho)
    assert {"motion": motion, "reflection": reflection, "total": motion + reflection}[output] == expected


@check_values("stawave2_irregular", "snnm_irregular")
def test_irregular_seas(given, output, expected):
    model = waves.snnm if "l_e" in vars(given) else waves.stawave2
    angles = np.arange(181.0)
    transfer = sum(model(OMEGA, angles[:, None], given.v, hull_of(given), given.rho))
    table = mean_resistance(
        transfer, angles, np.array([given.period]), SPECTRA[given.kind], vars(given).get("s")
    )
    assert table[given.alpha, 0] * given.hs**2 == expected


@check_values("direct_power")
def test_direct_power(given, output, expected):
    assert power.direct_power(given.p_dms, given.delta_r, given.v, given.eta_did, given.xi_p) == expected


@check_values("annex_g")
def test_annex_g(given, output, expected):
    assert power.direct_power(given.p_d, given.r_aa, given.v_g, 0.7) == expected


@check_values("admiralty")
def test_admiralty(given, output, expected):
    assert power.admiralty_power(given.p, given.disp, given.disp_ref) == expected


@check_values("water_correction")
def test_water(given, output, expected):
    waters = (given.rho, given.nu), (given.rho_0, given.nu_0)
    assert (
        water.added_water_resistance(given.v, given.lpp, given.s, given.r_t0, *waters, given.k_s) == expected
    )


@pytest.mark.parametrize("spectrum", [spectra.pierson_moskowitz, spectra.jonswap])
@pytest.mark.parametrize("period_s", [4, 8, 16])
def test_a_spectrum_holds_its_height_and_mean_period(spectrum, period_s):
    energy = spectrum(OMEGA, 3.0, period_s) * np.gradient(OMEGA)
    assert energy.sum() == pytest.approx(9 / 16, rel=0.005)
    assert 2 * np.pi * energy.sum() / (energy @ OMEGA) == pytest.approx(period_s, rel=0.005)


def test_kitamura_tanker_example():
    assert kitamura_transverse_area("tanker_laden", 330, 60) == pytest.approx(1093, abs=1)
    assert kitamura_transverse_area("tanker_ballast", 330, 60) == pytest.approx(1646, abs=1)


def test_viscosity_from_density_agrees_with_the_ittc_table():
    density, viscosity = water.sea_water(np.array([2.0, 15, 28]))
    assert water.viscosity_at_density(np.array([2.0, 15, 28]), density) == pytest.approx(viscosity, rel=0.005)


def test_a_correction_larger_than_the_power_has_no_solution():
    assert np.isnan(power.direct_power(1e6, 200e3, 7.0, 0.7))
    assert np.isnan(power.direct_power(1e6, 90e3, 7.0, 0.7, -0.3))


@for_any(st.floats(0.5, 40), st.floats(0, 359), st.floats(0, 13))
def test_true_and_relative_wind_undo_each_other(speed_ms, angle_deg, sog_ms):
    back_ms, back_deg = wind.true_wind(*wind.relative_wind(speed_ms, angle_deg, sog_ms), sog_ms)
    assert back_ms == pytest.approx(speed_ms)
    assert np.cos(np.radians(back_deg - angle_deg)) == pytest.approx(1)


@for_any(st.floats(30, 400), st.floats(4, 9), st.floats(2, 8), st.floats(0.45, 0.92), st.floats(0.01, 0.35))
def test_wave_resistance_is_finite_for_any_usual_hull(lpp_m, slenderness, beam_ratio, block, froude):
    breadth_m = lpp_m / slenderness
    draught_m = breadth_m / beam_ratio
    hull = HullForm(lpp_m, breadth_m, draught_m, draught_m, block, 0.2 * lpp_m, 0.2 * lpp_m, 0.15 * lpp_m)
    for model in (waves.snnm, waves.stawave2):
        parts = model(OMEGA, np.arange(0, 181.0, 15)[:, None], froude * (9.81 * lpp_m) ** 0.5, hull)
        assert np.isfinite(parts).all()
