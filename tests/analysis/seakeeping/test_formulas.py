import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.physics.propeller import OpenWater
from analysis.seakeeping.cases import build_cases
from analysis.seakeeping.propulsion.balance import Drive, balance, nakamura_naito
from analysis.seakeeping.propulsion.calm_water import CalmWater
from analysis.seakeeping.propulsion.speed_loss import speed_loss
from analysis.seakeeping.safety.imo import WARNINGS, ImoGuidance
from analysis.seakeeping.safety.ispi import ispi
from analysis.seakeeping.sea import Sea, Waves, beaufort_sea
from tests.analysis.seakeeping.ships import ferry_model

TABLE_1 = (0.02, 0.1, 0.01, 0.001, 0.001, 0.001)
DRIVE = Drive(
    OpenWater(np.array([-0.12, -0.3, 0.45]), np.array([-0.018, -0.038, 0.066])), 3.5, 0.25, 0.18, 1, 1025
)


# Eqs. 7 and 8 of Kim, Lee and Lee (after Nakamura and Naito), and the full balance of thrust and torque.
# Both were solved apart from this code, for DRIVE at 8 m/s with a calm resistance of 3000 V^2 N.
# The first row by hand: n = 2.6911 1/s, J = 6 / (3.5 n) = 0.6370, KT' = -0.3 - 0.24 J = -0.4529,
# dT/du = 1025 n 3.5^3 KT' = -53,560 N s/m, dV = 38,400 / (0.82 x 0.75 x -53,560 - 48,000) = -0.4744 m/s.
@pytest.mark.parametrize(
    ("mode", "added_n", "slope_n_s_m", "linear_ms", "linear_rpm", "exact_ms", "exact_rpm"),
    [
        ("rpm", 38_400, 0, -0.474427, 0, -0.485172, 0),
        ("rpm", 192_000, 0, -2.372133, 0, -2.706544, 0),
        ("rpm", 38_400, 2400, -0.460764, 0, -0.470582, 0),
        ("power", 192, 0, -0.003262, -0.017961, -0.003263, -0.017962),
        ("power", 192_000, 0, -3.262032, -17.96108, -4.220731, -19.619466),
        ("power", 38_400, 2400, -0.626846, -3.45148, -0.64842, -3.484015),
        ("torque", 192_000, 0, -3.706981, -26.94162, -5.600893, -34.424735),
        ("torque", 38_400, 2400, -0.708563, -5.149701, -0.74034, -5.282992),
    ],
)
def test_speed_loss_and_rpm_drop(mode, added_n, slope_n_s_m, linear_ms, linear_rpm, exact_ms, exact_rpm):
    speed_ms = np.array([8.0])
    advance = DRIVE.advance_for_resistance(speed_ms, 3000 * speed_ms**2)
    calm_hz = DRIVE.revolutions_hz(speed_ms, advance)
    assert 60 * calm_hz == pytest.approx(161.466, abs=0.001)

    whole_slope = 6000 * speed_ms + slope_n_s_m
    change_ms, change_hz = nakamura_naito(DRIVE, mode, speed_ms, advance, np.array([added_n]), whole_slope)
    assert change_ms == pytest.approx(linear_ms, abs=1e-5)
    assert 60 * change_hz == pytest.approx(linear_rpm, abs=1e-4)

    hz, found = balance(
        DRIVE, mode, speed_ms, advance, lambda v: 3000 * v**2 + added_n + slope_n_s_m * (v - 8)
    )
    assert DRIVE.speed_ms(hz, found) - 8 == pytest.approx(exact_ms, abs=2e-4)
    assert 60 * (hz - calm_hz) == pytest.approx(exact_rpm, abs=2e-3)


def test_speed_loss_is_reported_in_knots_and_as_positive():
    speeds_ms, drag = np.array([0.0, 8, 16]), np.full(3, 3000.0)
    calm, weather_n = CalmWater(DRIVE, speeds_ms, drag, drag, 15, 17, ()), 38_400 + 2400 * (speeds_ms - 8)
    loss = speed_loss(calm, "power", np.array([8.0]), speeds_ms, weather_n[None])
    # The sixth row above. 0.626846 and 0.64842 m/s are 1.2185 and 1.2604 kn.
    found = loss.linear_speed_loss_kn, loss.speed_loss_kn, loss.linear_rpm_drop, loss.rpm_drop, loss.rpm
    assert np.ravel(found) == pytest.approx((1.2185, 1.2604, 3.4515, 3.4840, 161.466 - 3.484), abs=0.003)


def test_the_engine_burns_fuel_for_the_shaft_s_loss_too():
    # The sample ferry's curve has 2350 kW at 16 kn, so 2350 / 0.99 at the engine. That is near its best load:
    # 170 g/kWh of a fuel of 42.7 MJ/kg. Of heavy fuel at 40.2 MJ/kg, 2373.7 x 0.170 x 42.7 / 40.2 = 428.6.
    assert ferry_model().evaluate(beaufort_sea(0), 0, 16).fuel_kg_h == pytest.approx(428.6, rel=0.003)


def test_no_balance_beyond_the_bollard_pull():
    speed_ms, advance = np.full(2, 8.0), np.full(2, 0.6)
    bollard_n = 0.82 * 1025 * (8 * 0.75 / (0.6 * 3.5)) ** 2 * 3.5**4 * 0.45
    hz, _ = balance(DRIVE, "rpm", speed_ms, advance, lambda v: bollard_n * np.array([[0.99], [1.01]]) + 0 * v)
    assert np.isnan(hz).tolist() == [False, True]


# Eqs. 14 to 18 of Kim, Lee and Lee with their Table 1, worked apart from this code in 60-digit arithmetic.
# By hand: the limits give 1 - 0.98 x 0.9 x 0.99 x 0.999^3 = 0.129437. One factor at its limit has a
# chance of 0.1, so ISPI is sqrt(ln 0.129437 / ln 0.1) = 0.9423. Six have 1 - 0.9^6, which gives 1.6422.
@pytest.mark.parametrize(
    ("dangerousness", "expected"),
    [
        ((0, 0, 0, 0, 0, 0), 0),
        ((1, 0, 0, 0, 0, 0), 0.942307),
        ((1, 1, 1, 1, 1, 1), 1.642248),
        ((0.3, 0.5, 0.2, 0.6, 0.4, 0.9), 0.852311),
        ((0.02, 0.01, 0, 0, 0, 0), 0.018846),  # the chances are too small for a float
        ((3, 2, 1, 1, 1, 1), 5.523458),
    ],
)
def test_ispi(dangerousness, expected):
    assert ispi(np.array(dangerousness, float), TABLE_1) == pytest.approx(expected, abs=1e-6)


@given(st.lists(st.floats(0, 5), min_size=6, max_size=6), st.floats(0, 1))
def test_ispi_is_symmetric_rising_and_near_the_largest_factor(values, rise):
    dangerousness = np.array(values)
    index = ispi(dangerousness, TABLE_1)
    assert ispi(dangerousness[::-1], TABLE_1) == pytest.approx(index)
    assert ispi(dangerousness + rise * np.eye(6)[2], TABLE_1) >= index * (1 - 1e-9)
    assert index >= 0.9423 * dangerousness.max()


@pytest.mark.parametrize(
    ("height_m", "period_s", "angle_deg", "speed_kn", "roll_s", "expected"),
    [
        (3, 8, 180, 18.1, 80, {"surf_riding"}),  # 1.8 sqrt(100) is 18 kn
        (3, 8, 180, 17.9, 80 * 2, set()),
        (3, 8, 150, 20, 160, set()),
        (3, 8, 150, 21, 160, {"surf_riding"}),
        (3, 8, 130, 30, 160, set()),
        (4.1, 8, 180, 12, 80, {"high_waves"}),  # met every 16 s
        (3.9, 8, 180, 12, 80, set()),
        (4.1, 7, 180, 12, 80, set()),  # 76 m long
        (4.1, 8, 180, 10, 80, set()),  # met every 1.71 periods
        (3, 10, 90, 15, 11, {"synchronous_roll"}),
        (3, 10, 90, 15, 13, set()),
        (3, 10, 90, 15, 20, set()),
        (3, 10, 0, 15, 13.3, {"parametric_roll"}),  # met every 6.67 s
        (3, 8, 180, 12, 16, {"parametric_roll", "synchronous_roll"}),
        (3, 4, 180, 12, 20, set()),  # at the waves' own speed
        (3, 10, np.nan, 15, 19, {"parametric_roll", "synchronous_roll"}),
        (3, np.nan, 90, 15, 11, {"synchronous_roll"}),
    ],
)
def test_imo_dangers(height_m, period_s, angle_deg, speed_kn, roll_s, expected):
    assert imo_zones(Sea(Waves(height_m, period_s, angle_deg)), speed_kn, roll_s) == expected


def test_high_waves_take_the_height_of_the_whole_sea():
    astern = Waves(3, 8, 180)
    assert imo_zones(Sea(astern), 12, 80) == set()
    assert imo_zones(Sea(astern, Waves(3, 14, 90)), 12, 80) == {"high_waves"}  # 4.24 m on a ship of 100 m


def imo_zones(sea, speed_kn, roll_s):
    guidance = ImoGuidance(100, 0.15, 2, (roll_s, roll_s))
    [found] = guidance.warnings(build_cases(sea, 0, speed_kn), np.array([[speed_kn]], float))
    return {warning.kind for warning, stands in zip(WARNINGS, found, strict=True) if stands}
