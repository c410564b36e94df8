"""Each criterion on a case that is built to meet it, and the ordinary days that must raise no alarm."""

import numpy as np
import pytest
from pytest import approx

from analysis.errors import InputError
from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.propulsion.calm_water import propeller_diameter_m
from analysis.seakeeping.sea import Sea, Waves, beaufort_sea
from analysis.ship.particulars import Particulars
from tests.analysis.seakeeping.ships import (
    ORDINARY_SHIPS,
    diagram,
    ferry_model,
    ordinary_model,
    ordinary_ship,
    ship_of,
    tanker,
    tanker_model,
)


def levels(assessment):
    return {reason.kind: reason.level for reason in assessment.reasons}


def swell(height_m, period_s, angle_deg):
    return Sea(None, Waves(height_m, period_s, angle_deg), 0, 0)


@pytest.mark.parametrize("name", ORDINARY_SHIPS)
def test_ordinary_ships_are_safe_on_any_course_up_to_beaufort_5(name):
    for condition, (*_, speed_kn) in ORDINARY_SHIPS[name][-1].items():
        for force in (0, 3, 5):
            swept = ordinary_model(name, condition).sweep(
                beaufort_sea(force), np.arange(0, 181, 15), speed_kn
            )
            assert set(swept.verdict) == {"safe"}


def test_parametric_roll_is_found_where_ispi_sees_nothing():
    """A swell of her own length, met twice a roll. She rolls in 2 x 0.4 x 32.26 / sqrt(1.8) = 19.2 s."""
    model = ordinary_model("car carrier", "laden")
    assessment = [model.evaluate(swell(height_m, 11, 0), 0, 9) for height_m in (1.2, 2, 3.2)]
    assert [levels(each).get("parametric_roll") for each in assessment] == [None, "caution", "danger"]
    assert (assessment[1].ispi < 0.8, assessment[1].ispi_note) == (True, "ISPI cannot see parametric roll.")
    stiff = ordinary_model("car carrier", "laden", gm_m=7)
    assert "parametric_roll" not in levels(stiff.evaluate(swell(3.2, 11, 0), 0, 9))


def test_a_resonance_between_the_ordered_and_the_attained_speed_counts():
    fouled, clean = (
        ordinary_model("feeder", "laden", fouling_pct=each, roll_period_s=20) for each in (-50, 0)
    )
    sea = swell(0.5, 9.5, 0)  # its peak is met every 10 s at 5 kn
    by_speed = [clean.evaluate(sea, 0, speed_kn).parametric_index for speed_kn in np.arange(4, 8.1, 0.5)]
    assert fouled.evaluate(sea, 0, 8).parametric_index == approx(max(by_speed), rel=0.05)
    assert max(by_speed) > 1.2 * by_speed[-1]


def test_a_coincidence_of_periods_with_no_amplitude_is_only_a_note():
    assessment = tanker_model(gm_m=5).evaluate(swell(3, 9.5, 0), 0, 12)
    assert ([(each.kind, each.level) for each in assessment.warnings], assessment.verdict) == (
        [("parametric_roll", "note")],
        "safe",
    )
    assert (assessment.reasons, assessment.doubts, assessment.ispi_note) == ((), (), None)


def test_stability_on_a_crest_counts_only_from_froude_number_024():
    model, sea = ordinary_model("ro-pax", gm_m=1.5), Sea(Waves(4, 9, 170), None, 0, 0)
    assert levels(model.evaluate(sea, 0, 19.5))["stability_on_crest"] == "caution"  # 0.24 is 19.05 kn
    assert "stability_on_crest" not in levels(model.evaluate(sea, 0, 18.5))


@pytest.mark.parametrize(("height_m", "level"), [(2.5, "caution"), (3.8, "danger")])
def test_surf_riding_is_danger_in_high_waves(height_m, level):
    assert levels(ferry_model().evaluate(Sea(Waves(height_m, 8, 180)), 0, 17.5))["surf_riding"] == level


def test_a_stiff_ship_throws_her_bridge_about_and_a_low_bridge_is_easier():
    sea = Sea(Waves(5.5, 8.5, 60), None, 0, 0)
    assumed = ordinary_model("handysize", "ballast").evaluate(sea, 0, 6)
    low = SeakeepingModel(ordinary_ship("handysize", hull={"bridge_height_m": 16}), "ballast").evaluate(
        sea, 0, 6
    )
    assert (levels(assumed)["bridge_lateral_acceleration"], assumed.bridge_lateral_rms_g > 0.161) == (
        "danger",
        True,
    )
    assert low.bridge_lateral_rms_g < 0.8 * assumed.bridge_lateral_rms_g


@pytest.mark.parametrize(
    ("hull", "message"),
    [({"bridge_height_m": 12}, "from the keel"), ({"bridge_forward_m": 200}, "beyond the bow")],
)
def test_a_bridge_outside_the_ship_is_refused(hull, message):
    with pytest.raises(InputError, match=message):
        SeakeepingModel(ordinary_ship("handysize", hull=hull))


def test_roll_is_held_to_the_working_limit_and_to_her_lashings():
    model, sea = ordinary_model("feeder", "laden"), swell(3.5, 15, 90)
    computed = model.evaluate(sea, 0, 5)
    found = [levels(model.evaluate(sea, 0, 5, ("roll", rms_deg))) for rms_deg in (4.9, 5.5, 6.8)]
    assert [(each["roll_working_limit"], each.get("roll_lashing_limit")) for each in found] == [
        ("caution", None),
        ("caution", "caution"),
        ("caution", "danger"),  # 3.72 x 6.8 is over 25
    ]
    limit_deg = round(3.72 * computed.roll_rms_deg - 0.6)
    lashed = SeakeepingModel(ordinary_ship("feeder", safety={"lashing_roll_deg": limit_deg})).evaluate(
        sea, 0, 5
    )
    (reason,) = [each for each in lashed.reasons if each.kind == "roll_lashing_limit"]
    assert (reason.level, f"over her lashing limit of {limit_deg} deg" in reason.message) == ("danger", True)


def test_a_wide_container_ship_is_taken_to_have_the_weakest_lashings():
    assessment = ordinary_model("14000 TEU", "light").evaluate(swell(3, 13, 90), 0, 10, ("roll", 5.2))
    assert "over an assumed lashing limit of 19 deg" in " ".join(each.message for each in assessment.reasons)


@pytest.mark.parametrize(
    ("sea", "abeam"),
    [
        (Sea(Waves(6, 9, 65)), True),
        (Sea(Waves(6, 9, 64)), False),
        (Sea(Waves(5.9, 9, 90)), False),
        (Sea(Waves(6, 9)), True),
        (Sea(Waves(4, 8, 0), Waves(4.6, 9, 250)), True),
    ],
)
def test_six_metres_on_the_beam_is_never_safe(sea, abeam):
    assert ("beam_sea" in levels(ordinary_model("14000 TEU", "laden").evaluate(sea, 0, 16))) == abeam


def test_propeller_racing_is_a_caution_at_most_and_ispi_stays_as_published():
    model = SeakeepingModel(tanker(5, 7, propeller={"diameter_m": 7.6}), gm_m=10)  # the tip is 0.8 m dry
    slight, rough = (model.evaluate(beaufort_sea(force, 140), 0, 12) for force in (2, 7))
    assert (slight.verdict, slight.governing, slight.ispi > 1) == ("safe", "propeller_racing", True)
    assert "propeller" in slight.ispi_note and "propeller_dry" in {each.kind for each in model.findings}
    assert (levels(rough), rough.factors[1].dangerousness) == ({"propeller_racing": "caution"}, 10)
    third_dry = SeakeepingModel(tanker(4, 5, propeller={"diameter_m": 7.6}), gm_m=10)
    assert levels(third_dry.evaluate(beaufort_sea(0), 0, 12)) == {"propeller_racing": "caution"}


@pytest.mark.parametrize(
    ("kind", "draught_m", "block", "diameter_m"),
    [("tanker", 20.8, 0.81, 9.86), ("bulk_carrier", 16.5, 0.858, 8.12), ("container", 14.5, 0.661, 8.91)],
)
def test_the_estimated_propeller_is_that_of_the_kvlcc2_the_jbc_and_the_dtc(
    kind, draught_m, block, diameter_m
):
    ship = ship_of(kind, 300, 50, None, draught_m, block, None, {})
    assert propeller_diameter_m(Particulars(ship)) == approx(diameter_m, rel=0.05)


def test_a_ro_pax_whose_depth_is_to_her_main_deck_keeps_a_dry_bow_in_a_moderate_sea():
    model = SeakeepingModel(ship_of("passenger", 170, 27, 9.3, 6.5, 0.6, 24000, {"laden": (6.5, 6.5, 2.2)}))
    assert model.evaluate(Sea(Waves(2.5, 7, 0), None, 11, 0), 0, 21).verdict == "safe"


def test_a_roll_too_slow_for_her_gm_is_not_safe():
    assessment = ferry_model(roll_period_s=22).evaluate(beaufort_sea(1), 0, 12)
    assert (levels(assessment), "less GM" in assessment.reasons[0].message) == (
        {"roll_period_mismatch": "caution"},
        True,
    )


@pytest.mark.parametrize("force", [4, 7, 9])
def test_every_verdict_is_that_of_its_gravest_reason_and_differs_from_ispi_only_with_a_note(force):
    model, sea = ordinary_model("feeder", "light"), beaufort_sea(force)
    swept = diagram(model, sea)
    for at in list(np.ndindex(swept.level.shape))[::7]:
        assessment = model.evaluate(sea, swept.course_deg[at], swept.speed_kn[at])
        assert (
            swept.verdict[at]
            == assessment.verdict
            == next((each.level for each in assessment.reasons), "safe")
        )
        by_ispi = "danger" if assessment.ispi >= 1 else "caution" if assessment.ispi >= 0.8 else "safe"
        assert bool(assessment.ispi_note) == (by_ispi != assessment.verdict)
        assert len(assessment.ispi_note or "") < 80
