import numpy as np
import pytest

from analysis.performance.miso.shifted_fit import fit_shifted_curve
from analysis.ship.reference_curve import ReferenceCurve

LADEN = ReferenceCurve((10.0, 16.0), (2.725 * 10**3.16, 2.725 * 16**3.16))  # Cho and Lee, eq. 11
SPEEDS_KN = np.linspace(11, 14, 200)


def test_an_exact_shift_comes_back():
    fit = fit_shifted_curve(SPEEDS_KN, 2.725 * (SPEEDS_KN + 0.7) ** 3.16, LADEN)
    assert (fit.factor, fit.exponent, fit.shift_kn) == pytest.approx((2.725, 3.16, -0.7), rel=1e-4)
    assert (fit.r_squared, fit.mape_pct) == pytest.approx((1, 0), abs=1e-3)


def test_scatter_is_fitted_as_scipy_fits_it():
    from scipy.optimize import curve_fit

    power_kw = 2.725 * (SPEEDS_KN + np.random.default_rng(0).normal(0.5, 0.4, 200)) ** 3.16
    (shift_kn,), _ = curve_fit(lambda speed, shift: 2.725 * (speed - shift) ** 3.16, SPEEDS_KN, power_kw)
    errors_kw = 2.725 * (SPEEDS_KN - shift_kn) ** 3.16 - power_kw
    fit = fit_shifted_curve(np.append(SPEEDS_KN, np.nan), np.append(power_kw, 1), LADEN)
    assert fit.shift_kn == pytest.approx(shift_kn, abs=1e-4)
    assert fit.r_squared == pytest.approx(1 - errors_kw @ errors_kw / (200 * power_kw.var()), abs=1e-4)
    assert fit.mape_pct == pytest.approx(100 * np.mean(np.abs(errors_kw / power_kw)), abs=1e-2)
    assert fit.power_kw(SPEEDS_KN) == pytest.approx(power_kw + errors_kw, rel=1e-4)


def test_too_little_gives_no_figure():
    assert fit_shifted_curve(np.array([12.0, np.nan, 0]), np.full(3, 8000.0), LADEN) is None
    assert fit_shifted_curve(SPEEDS_KN, np.full(200, 8000.0), LADEN).r_squared is None
