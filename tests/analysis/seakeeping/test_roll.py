"""Roll damping and GM in waves. The C11 figures were worked out apart from this code."""

from dataclasses import replace
from math import pi, sqrt
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from analysis.errors import InputError
from analysis.physics.spectra import pierson_moskowitz
from analysis.seakeeping.hull.floating_hull import float_hull
from analysis.seakeeping.hull.loading import Loading, load, plausible_loadings
from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.motions.gm_in_waves import parametric_growth
from analysis.seakeeping.motions.roll_damping import damping_ratio
from analysis.seakeeping.motions.strip_theory import SectionFlows, StripTheory
from analysis.seakeeping.sea import Sea, Waves
from analysis.seakeeping.solver import CaseSolver
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars
from analysis.ship.ship_file import load_ship
from analysis.units import KNOT_MS
from tests.analysis.seakeeping.ships import ordinary_ship, tanker

C11 = Ship(
    type="container",
    lpp_m=262,
    breadth_m=40,
    design_draught_m=11.5,
    block_coefficient=67_400 / (262 * 40 * 11.5),
    condition=[
        {"name": "c", "draught_fore_m": 11.5, "draught_aft_m": 11.5, "gm_m": 1.965, "kg_m": 18.4,
         "roll_period_s": 2 * 0.43 * 40 / sqrt(1.965)}
    ],
)  # fmt: skip


def body_and_loading(ship, **stability):
    particulars, condition = Particulars(ship), ship.condition().with_stability(**stability)
    body = float_hull(particulars, condition.draught_fore_m, condition.draught_aft_m).body
    return body, load(particulars, condition, body)


def test_the_c11s_damping_grows_with_amplitude_and_speed():
    found = damping_ratio(*body_and_loading(C11), np.array([5.0, 15.0]), np.array([3, 20]) * KNOT_MS)
    assert found == approx(np.array([[0.0266, 0.0640], [0.0566, 0.0940]]), abs=2e-4)


def test_the_c11s_parametric_index_and_loss_on_a_crest(monkeypatch):
    monkeypatch.setattr(
        CaseSolver, "_attained_range_ms", lambda _, cases, *__: np.outer(cases.speed_kn, [KNOT_MS] * 2)
    )
    monkeypatch.setattr("analysis.seakeeping.safety.responses._CREST_FROUDE", 0)
    model = SeakeepingModel(C11)
    ahead, astern = (model.evaluate(Sea(Waves(6, 10, 0)), *case) for case in ((0, 3), (180, 20)))
    assert (ahead.parametric_index, astern.parametric_index) == approx((1.75, 0.353), rel=0.03)
    assert astern.crest_gm_share == approx(0.787, rel=0.03)


@pytest.mark.parametrize("detuning", [0, 0.04])
@pytest.mark.parametrize("index", [0.9, 1.1])
def test_roll_grows_in_a_regular_wave_where_the_index_is_over_one(index, detuning):
    """Mathieu's equation, integrated in time."""
    loading, damping = Loading(2, 18, 15, 60, None), 0.03
    natural = 2 * pi / loading.roll_period_s
    waves = SimpleNamespace(frequency=np.array([[[2 * natural * (1 + detuning)]]]))
    per_metre = sqrt(parametric_growth(np.ones(1), loading, waves, np.array([damping])).item() / 2)
    share = index / per_metre / loading.gm_m

    def rates(time_s, state):
        stiffness = natural**2 * (1 + share * np.cos(waves.frequency.item() * time_s))
        return state[1], -2 * damping * natural * state[1] - stiffness * state[0]

    times_s = np.linspace(0, 120 * loading.roll_period_s, 2401)
    roll = np.abs(solve_ivp(rates, times_s[[0, -1]], (1, 0.1), t_eval=times_s, rtol=1e-7, atol=1e-12).y[0])
    assert (roll[-100:].max() > roll[1100:1200].max()) == (index > 1)


@pytest.mark.parametrize("height_m", [2.5, 7])
def test_roll_and_the_bridge_agree_with_a_direct_iteration(height_m):
    ship = ordinary_ship("MR tanker", hull={"bridge_height_m": 36, "bridge_forward_m": 20})
    body, loading = body_and_loading(ship, roll_period_s=14)
    omega, spread = np.linspace(0.2, 2.2, 600), np.linspace(-90, 90, 25)
    strip = StripTheory(SectionFlows(body), np.zeros(1), 90 + spread, omega)
    energy = (
        pierson_moskowitz(omega, height_m, 10)
        * np.gradient(omega)
        * np.cos(np.radians(spread))[:, None] ** 2
        / 12
    )

    def rms(amplitude_deg):
        sway, roll, yaw = strip.sway_roll_and_yaw(loading, np.array([[0.005 + 0.003 * amplitude_deg]]))
        across = sway + (20 - body.lcb_m) * yaw - (36 - loading.kg_m) * roll
        responses = 57.296 * roll, roll - strip.encounter**2 * across / 9.81
        return [sqrt((np.abs(each) ** 2 * energy).sum()) for each in responses]

    expected = rms(brentq(lambda amplitude_deg: 1.88 * rms(amplitude_deg)[0] - amplitude_deg, 0.1, 60))
    assessment = SeakeepingModel(ship, roll_period_s=14).evaluate(Sea(Waves(height_m, 10, 90)), 0, 0)
    assert (assessment.roll_rms_deg, assessment.bridge_lateral_rms_g) == approx(expected, rel=0.03)


def test_without_a_timed_period_she_rolls_as_at_the_worst_plausible_one():
    ship, courses_deg = ordinary_ship("car carrier"), np.arange(0, 181, 30)
    sea = Sea(Waves(4, 10, 0), None, 0, 0)
    untimed = SeakeepingModel(ship).sweep(sea, courses_deg, 10).roll_share
    timed = [
        SeakeepingModel(ship, roll_period_s=2 * c * 32.26 / sqrt(1.8)).sweep(sea, courses_deg, 10).roll_share
        for c in (0.35, 0.40, 0.45)
    ]
    assert untimed == approx(np.max(timed, axis=0), rel=0.02)
    assert (np.min(timed, axis=0) < 0.8 * untimed).any()


def test_a_timed_period_gives_the_gm_where_there_is_none():
    body, loading = body_and_loading(tanker(), roll_period_s=16)
    assert (loading.gm_m, loading.gm_estimated) == (approx((2 * 0.40 * 44 / 16) ** 2, rel=0.01), True)
    others = [each for (each,) in plausible_loadings(loading, body)]
    assert [each.roll_period_s for each in others] == approx([16] * 3)
    assert sorted(each.gm_m for each in others) == approx([3.71, 4.84, 6.13], rel=0.01)


def test_a_new_gm_scales_the_period_that_was_timed_at_the_old_one():
    timed = C11.condition()
    assert timed.with_stability(gm_m=4 * 1.965).roll_period_s == approx(timed.roll_period_s / 2)
    assert timed.with_stability(gm_m=3, roll_period_s=20).roll_period_s == 20


@pytest.mark.parametrize(
    ("period_s", "message"), [(0, "one whole roll"), (np.nan, "one whole roll"), (3, "too short")]
)
def test_impossible_roll_periods(period_s, message):
    with pytest.raises(InputError, match=message):
        body_and_loading(tanker(), roll_period_s=period_s)


@pytest.mark.parametrize(("top_m", "flare"), [(12, 2 * 10**2 * 0.25 / 20**2), (6.2, 0.12)])
def test_flare_is_measured_on_offsets_that_reach_the_crest(tmp_path, top_m, flare):
    """A prism whose sides slope 1 in 4 has dI/dT = 2 b^2 (db/dz) L. Lower offsets leave the type's figure."""
    rows = [f"{x_m},{z_m},{8.5 + z_m / 4}" for x_m in range(0, 101, 20) for z_m in (0, top_m)]
    (tmp_path / "offsets.csv").write_text("\n".join(["x_m,z_m,half_breadth_m", *rows]))
    particulars = 'type = "container"\nlpp_m = 100\nbreadth_m = 20.1\ndesign_draught_m = 6\n'
    (tmp_path / "ship.toml").write_text(particulars + '[hull]\noffsets = "offsets.csv"')
    assert float_hull(Particulars(load_ship(tmp_path)), 6, 6).flare == approx(flare, rel=0.015)


def test_a_ratio_in_ship_toml_holds_at_any_amplitude_and_speed():
    body, loading = body_and_loading(C11)
    assert (
        damping_ratio(body, replace(loading, roll_damping_ratio=0.07), np.arange(3), np.arange(2)) == 0.07
    ).all()
