import numpy as np
import pytest

from analysis.errors import InputError
from analysis.physics.propeller import wageningen_b
from analysis.physics.spectra import pierson_moskowitz
from analysis.seakeeping.hull.floating_hull import float_hull
from analysis.seakeeping.hull.loading import load
from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.motions import strip_theory
from analysis.seakeeping.sea import Sea, Waves, beaufort_sea
from analysis.ship.particulars import Particulars
from analysis.ship.ship_file import load_ship
from analysis.units import KNOT_MS
from tests.analysis.seakeeping.ships import FERRY, diagram, ferry_model, tanker, tanker_model

CALM = beaufort_sea(0)
ANGLES = np.arange(0, 181, 15)


def kinds(result):
    return {finding.kind for finding in result.findings}


def rms(result):
    return np.array([factor.rms for factor in result.factors])


def test_calm_water_costs_nothing_and_takes_the_curves_power():
    result = ferry_model().evaluate(CALM, 0, 16)
    assert (result.verdict, result.ispi, result.speed_loss_kn, result.rpm_drop) == ("safe", 0, 0, 0)
    assert result.power_kw == pytest.approx(2350, rel=0.002)


def test_fouling_alone_costs_its_share_of_the_speed_at_constant_power():
    result = ferry_model(fouling_pct=-5).evaluate(CALM, 0, 16)
    assert (result.speed_loss_kn, result.power_kw) == pytest.approx((0.8, 2350), rel=0.005)


def test_the_loss_grows_from_constant_rpm_through_power_to_torque():
    rpm, power, torque = (
        model.evaluate(beaufort_sea(6), 0, 16)
        for model in (ferry_model(engine_mode="rpm"), ferry_model(), ferry_model(engine_mode="torque"))
    )
    assert 0 < rpm.speed_loss_kn < power.speed_loss_kn < torque.speed_loss_kn
    assert 0 == rpm.rpm_drop < power.rpm_drop < torque.rpm_drop
    assert torque.power_kw / torque.rpm == pytest.approx(2350 / rpm.rpm, rel=0.002)
    assert power.linear_speed_loss_kn < power.speed_loss_kn
    assert "overload" in kinds(ferry_model(engine_mode="rpm").evaluate(beaufort_sea(7), 0, 17))


def test_the_table_agrees_with_a_direct_integration():
    ferry = load_ship(FERRY)
    ship = ferry.with_condition(ferry.condition().with_stability(roll_period_s=11))
    body = float_hull(Particulars(ship), 5.2, 5.2).body
    loading = load(Particulars(ship), ship.condition(), body)
    omega, spread = np.linspace(0.2, 3.5, 400), np.linspace(-90, 90, 37)
    strip = strip_theory.StripTheory(
        strip_theory.SectionFlows(body), np.array([12 * KNOT_MS]), 50 + spread, omega
    )
    heave, pitch = strip.heave_and_pitch(loading.kyy_m)
    (sway,), (roll,), (yaw,) = strip.sway_roll_and_yaw(loading, np.array([[0.08]]))
    bow = heave - (93 - body.lcb_m) * pitch
    wave = np.exp(1j * omega**2 / 9.81 * (93 - body.lcb_m) * np.cos(np.radians(50 + spread))[:, None])
    on_deck = sway + (0.85 * 93 - body.lcb_m) * yaw - (8 - loading.kg_m) * roll
    responses = (
        bow - wave,
        roll * 57.296,
        strip.encounter**2 * bow,
        9.81 * roll - strip.encounter**2 * on_deck,
    )
    energy = (
        pierson_moskowitz(omega, 3, 8.3) * np.gradient(omega) * np.cos(np.radians(spread))[:, None] ** 2 / 18
    )
    expected = [np.sqrt((np.abs(response) ** 2 * energy).sum()) for response in responses]
    result = SeakeepingModel(ship).evaluate(Sea(Waves(3, 8.3, 100), None, 0, 0), 50, 12)
    assert rms(result)[[0, 3, 4, 5]] == pytest.approx(expected, rel=0.02)
    vertical = result.factors[4]
    assert vertical.dangerousness == pytest.approx(vertical.rms / (0.6 * 9.80665) / 0.2690, rel=1e-3)


def test_results_hardly_depend_on_the_floor_under_the_encounter_frequency(monkeypatch):
    usual = diagram(ferry_model(), beaufort_sea(6))
    monkeypatch.setattr(strip_theory, "MIN_ENCOUNTER", 0.1)
    other = diagram(SeakeepingModel(load_ship(FERRY)), beaufort_sea(6))
    assert other.dangerousness == pytest.approx(usual.dangerousness, abs=0.02)


def test_wind_sea_and_swell_add_as_energies():
    waves, swell = Waves(2, 6, 30), Waves(2.5, 12, 270)
    alone, other, both = (
        ferry_model().evaluate(sea, 0, 0) for sea in (Sea(waves), Sea(swell=swell), Sea(waves, swell))
    )
    assert rms(both) == pytest.approx(np.hypot(rms(alone), rms(other)), rel=1e-4)


def test_only_the_angle_off_the_bow_matters():
    cases = ((40, 0), (10, 330), (320, 0))
    results = [ferry_model().evaluate(beaufort_sea(6, from_deg), course, 14) for from_deg, course in cases]
    assert len({(round(each.ispi, 6), each.speed_loss_kn) for each in results}) == 1


def test_a_batch_of_seas_gives_what_each_gives_alone():
    seas = [beaufort_sea(7, 100), Sea(), Sea(Waves(3), Waves(2, 11, 200), 12, 40), beaufort_sea(11)]
    courses, speeds = [0, 10, 20, 0], [15, 12, 9, 4]
    batch = ferry_model().sweep(seas, courses, speeds)
    alone = [ferry_model().evaluate(*case) for case in zip(seas, courses, speeds, strict=True)]
    assert batch.verdict.tolist() == [each.verdict for each in alone]
    for name in ("ispi", "speed_loss_kn", "rpm_drop", "linear_rpm_drop", "rpm", "power_kw", "fuel_kg_h"):
        expected = np.array([getattr(each, name) for each in alone], float)
        assert getattr(batch, name) == pytest.approx(expected, rel=1e-4, nan_ok=True)


def test_one_factor_at_its_limit_is_danger_though_ispi_is_under_one():
    model = tanker_model(gm_m=5)
    wetness = model.evaluate(Sea(Waves(5, 7, 0)), 0, 0).factors[0].dangerousness
    result = model.evaluate(Sea(Waves(5 * 1.01 / wetness, 7, 0)), 0, 0)
    assert (result.verdict, result.ispi < 1, result.reasons[0].kind) == ("danger", True, "deck_wetness")
    assert "only 0.94" in result.ispi_note


@pytest.mark.parametrize(("sea", "speed_kn"), [(Sea(), 12), (Sea(Waves(np.nan), None, 5, 0), 12), (CALM, 30)])
def test_what_cannot_be_computed_is_unknown(sea, speed_kn):
    result = ferry_model().evaluate(sea, 0, speed_kn)
    assert (result.verdict, result.ispi, result.factors, result.governing) == ("unknown", None, (), None)
    assert kinds(result) & {"no_waves", "out_of_range"}


@pytest.mark.parametrize(
    ("sea", "kind"),
    [
        (Sea(None, Waves(0.5, 10, 0), 15, 0), "no_wind_sea"),
        (Sea(None, Waves(0.5, 10, 0)), "no_wind_sea"),
        (Sea(Waves(1.2, 2, 0)), "too_steep"),
    ],
)
def test_a_doubtful_sea_is_not_safe(sea, kind):
    result = ferry_model().evaluate(sea, 0, 14)
    assert (result.verdict, kind in kinds(result)) == ("caution", True)


def test_an_unknown_period_or_direction_counts_as_the_worst():
    vague = ferry_model().evaluate(Sea(Waves(2), None, 10, 180), 0, 12)
    assert {"no_wave_period", "no_wave_direction"} <= kinds(vague)
    for period_s in (5, 7, 9, 12):
        known = ferry_model().sweep(Sea(Waves(2, period_s, 0)), ANGLES, 12)
        assert vague.ispi >= known.ispi.max()


def test_losing_headway_is_reported_and_not_counted_as_no_loss():
    result = tanker_model().evaluate(Sea(Waves(0.5, 4, 0), None, 30, 0), 0, 3)
    assert (result.speed_loss_kn, result.rpm_drop, result.verdict) == (None, None, "caution")
    assert "no_headway" in kinds(result)


def test_own_limits_and_propeller_table_are_used():
    series, advance = wageningen_b(0.7, 0.6, 4), np.linspace(0, 0.7, 8)
    table = {
        "advance_ratio": advance.tolist(),
        "kt": series.kt(advance).tolist(),
        "kq": series.kq(advance).tolist(),
    }
    own = SeakeepingModel(tanker(propeller=table, safety={"roll_deg": 5, "roll_probability": 0.1}), gm_m=5)
    named = SeakeepingModel(tanker(propeller={"pitch_ratio": 0.7}), gm_m=5)
    ours, theirs = (model.evaluate(beaufort_sea(7), 60, 14) for model in (own, named))
    assert (ours.rpm, ours.speed_loss_kn) == pytest.approx((theirs.rpm, theirs.speed_loss_kn), rel=0.02)
    assert ours.factors[3].dangerousness == pytest.approx(ours.factors[3].rms / 5 / 0.4660, rel=1e-3)
    assert "no_curve" in kinds(own)


def test_a_measured_factor_stands_for_a_sea_that_much_higher():
    model, sea = ferry_model(), Sea(Waves(1.5, 8, 60))
    computed, doubled = model.evaluate(sea, 0, 0), model.evaluate(Sea(Waves(3, 8, 60)), 0, 0)
    assert model.evaluate(sea, 0, 0, ("roll", 2 * rms(computed)[3])).ispi == pytest.approx(doubled.ispi)
    quiet = [model.evaluate(beaufort_sea(force, 60), 0, 14, ("roll", 0.1)) for force in (7, 9)]
    assert model.evaluate(beaufort_sea(7, 60), 0, 14).verdict == "danger"
    assert [(each.verdict, each.reasons[0].kind) for each in quiet] == [
        ("caution", "quiet_reading"),
        ("danger", "parametric_roll"),
    ]
    with pytest.raises(InputError, match="almost no roll"):
        model.evaluate(CALM, 0, 14, ("roll", 3))


def test_the_findings_of_kim_lee_and_lee_that_reproduce():
    for force in (7, 8):
        slow, fast = (ferry_model().sweep(beaufort_sea(force), ANGLES, speed_kn) for speed_kn in (11.98, 16))
        assert (fast.ispi[:5] > slow.ispi[:5]).all()
        for sweep in (slow, fast):
            assert sweep.ispi[0] > max(sweep.ispi[6], sweep.ispi[-1])
        assert fast.speed_loss_kn.argmax() == 0
