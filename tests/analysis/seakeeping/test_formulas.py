import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.physics.propeller import OpenWater
from analysis.seakeeping.cases import build_cases
from analysis.seakeeping.propulsion.balance import Drive, balance, nakamura_naito
from analysis.seakeeping.safety.imo import WARNINGS, ImoGuidance
from analysis.seakeeping.safety.ispi import ispi
from analysis.seakeeping.sea import Sea, Waves
from tests.analysis.seakeeping.references import table

TABLE_1 = (0.02, 0.1, 0.01, 0.001, 0.001, 0.001)
DRIVE = Drive(
    OpenWater(np.array([-0.12, -0.3, 0.45]), np.array([-0.018, -0.038, 0.066])), 3.5, 0.25, 0.18, 1, 1025
)


@pytest.mark.parametrize("mode", ["rpm", "power", "torque"])
def test_speed_loss_cases(shared, mode):
    cases = table(shared, "speed_loss_cases")
    cases = {name: values[cases["engine"] == f"constant_{mode}"] for name, values in cases.items()}
    added_n, slope = cases["added_resistance_n"], cases["d_added_dv_n_s_m"]
    speed_ms = np.full(len(added_n), 8.0)
    advance = DRIVE.advance_for_resistance(speed_ms, 3000 * speed_ms**2)
    calm_hz = DRIVE.revolutions_hz(speed_ms, advance)
    assert 60 * calm_hz == pytest.approx(161.466, abs=0.001)

    change_ms, change_hz = nakamura_naito(DRIVE, mode, speed_ms, advance, added_n, 6000 * speed_ms + slope)
    assert change_ms == pytest.approx(cases["dv_linear_m_s"], abs=1e-5)
    assert 60 * change_hz == pytest.approx(cases["drpm_linear"], abs=1e-4)

    hz, found = balance(
        DRIVE, mode, speed_ms, advance, lambda v: 3000 * v**2 + added_n[:, None] + slope[:, None] * (v - 8)
    )
    assert DRIVE.speed_ms(hz, found) - 8 == pytest.approx(cases["dv_exact_m_s"], abs=2e-4)
    assert 60 * (hz - calm_hz) == pytest.approx(cases["drpm_exact"], abs=2e-3)


def test_no_balance_beyond_the_bollard_pull():
    speed_ms, advance = np.full(2, 8.0), np.full(2, 0.6)
    bollard_n = 0.82 * 1025 * (8 * 0.75 / (0.6 * 3.5)) ** 2 * 3.5**4 * 0.45
    hz, _ = balance(DRIVE, "rpm", speed_ms, advance, lambda v: bollard_n * np.array([[0.99], [1.01]]) + 0 * v)
    assert np.isnan(hz).tolist() == [False, True]


def test_ispi_cases(shared):
    cases = table(shared, "ispi_cases")
    dangerousness = np.transpose([cases[f"mu_{number}"] for number in range(1, 7)])
    assert ispi(dangerousness, TABLE_1) == pytest.approx(cases["ispi_paper"], abs=1e-6)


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
