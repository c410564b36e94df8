"""The rules of seamanship that all advice obeys."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from analysis.physics.angles import fold
from analysis.reports.safety_sentences import advice_sentences
from analysis.seakeeping.safety.advice import SafetyAdvice, advise
from analysis.seakeeping.sea import Sea, Waves, beaufort_sea
from tests.analysis.seakeeping.ships import ferry_model, ordinary_model

SHIPS = {  # with her breadth and GM
    ("handysize", "ballast"): (30, 6.5),
    ("car carrier", "laden"): (32.26, 1.8),
    ("ro-pax", "laden"): (27, 2.2),
    ("14000 TEU", "laden"): (51, 2),
}
RANK = ("safe", "caution", "danger").index
FROM_ASTERN = {"stability_on_crest", "surf_riding", "high_waves"}


def roll_rank(assessment):
    roll_reasons = [
        each for each in assessment.reasons if any(word in each.kind for word in ("roll", "lateral", "crest"))
    ]
    return max((RANK(each.level) for each in roll_reasons), default=0)


@settings(max_examples=250, derandomize=True, deadline=None)
@given(
    st.sampled_from(list(SHIPS)),
    st.floats(3, 12),
    st.floats(0.9, 1.4),
    st.integers(0, 359),
    st.floats(0.3, 1),
)
@example(("ro-pax", "laden"), 11.0, 1.0, 0, 0.75)  # she already rolls well past the working limit
def test_all_advice_obeys_the_rules(ship, height_m, stretch, from_deg, throttle):
    model, (breadth_m, gm_m) = ordinary_model(*ship), SHIPS[ship]
    sea = Sea(Waves(height_m, stretch * 3.86 * height_m**0.5, from_deg), None, 6.5 * height_m**0.5, from_deg)
    speed_kn = round(throttle * model.top_speed_kn, 1)
    now, advice = model.evaluate(sea, 0, speed_kn), advise(model, sea, 0, speed_kn)
    for option in advice.alternatives:
        then, off_bow_deg = (
            model.evaluate(sea, option.course_deg, option.speed_kn),
            fold(from_deg - option.course_deg),
        )
        assert (then.verdict, then.attained_speed_kn >= 3) == (option.verdict, True)
        assert height_m < (4 if gm_m > 0.08 * breadth_m else 6) or abs(off_bow_deg - 90) > 25
        assert not FROM_ASTERN & {each.kind for each in then.reasons}
        if option.kind == "heave_to":
            assert 20 <= off_bow_deg <= 60
            continue
        assert (
            roll_rank(then) <= roll_rank(now)
            and RANK(then.verdict) <= RANK(now.verdict)
            and option.verdict != "danger"
        )
        assert then.roll_rms_deg < max(4.8, 1.1 * now.roll_rms_deg)
        assert then.bridge_lateral_rms_g < max(0.096, 1.1 * now.bridge_lateral_rms_g)
        if height_m >= 6 and option.speed_kn > speed_kn:
            assert (model.evaluate(sea, option.course_deg, option.speed_kn - 1).attained_speed_kn or 0) < 3
    assert advice.nothing_is_safe == (
        now.verdict != "safe" and all(each.verdict != "safe" for each in advice.alternatives)
    )
    assert now.verdict != "danger" or advice.alternatives or advice.heave_to_anyway


def test_the_nearest_speed_and_the_nearest_course_are_both_offered():
    model, sea = ferry_model(), Sea(Waves(2.2, 7, 10), None, 9, 10)
    alternatives = {each.kind: each for each in advise(model, sea, 0, 16).alternatives}
    course, speed = alternatives["course"], alternatives["speed"]
    assert (course.speed_kn, course.verdict, speed.course_deg) == (16, "safe", 0)
    turn_deg = fold(course.course_deg)
    assert (model.sweep(sea, np.arange(10 - turn_deg, turn_deg, 10), 16).level > 0).all()
    assert RANK(model.evaluate(sea, 0, speed.speed_kn + 0.5).verdict) > RANK(speed.verdict)


@pytest.mark.parametrize("sea", [beaufort_sea(0), Sea()])
def test_no_advice_where_she_is_safe_or_nothing_is_known(sea):
    assert advise(ferry_model(), sea, 0, 16) == SafetyAdvice()


def test_where_nothing_is_safe_she_heaves_to_at_the_least_speed_that_steers():
    model, sea = ordinary_model("14000 TEU", "light"), Sea(Waves(8, 12, 90), None, 25, 90)
    advice = advise(model, sea, 0, 17)
    (option,) = [each for each in advice.alternatives if each.kind == "heave_to"]
    assert 20 <= fold(90 - option.course_deg) <= 40
    assert (model.evaluate(sea, option.course_deg, option.speed_kn - 1).attained_speed_kn or 0) < 3
    assert advice_sentences(advice)[0] == "No course or speed can be advised as safe."


def test_she_is_told_to_heave_to_even_where_she_may_not_steer():
    sentences = advice_sentences(advise(ordinary_model("LNG carrier", "ballast"), beaufort_sea(11), 0, 13))
    assert "20 to 40 deg on the bow" in sentences[-1] and "steerage" in sentences[-1]


def test_where_heaving_to_starts_parametric_roll_she_keeps_way_on_and_is_told_of_gm():
    advice = advise(ordinary_model("car carrier", "laden"), Sea(Waves(9, 11, 0), None, 15, 0), 0, 12)
    (option,) = [each for each in advice.alternatives if each.kind == "heave_to"]
    assert option.is_opened and (fold(option.course_deg) > 40 or option.attained_speed_kn > 5)
    assert "A change of GM" in " ".join(advice_sentences(advice))


def test_parametric_roll_in_a_head_sea_is_not_traded_for_heavy_rolling_on_the_quarter():
    model, sea = ferry_model(), beaufort_sea(9)
    quartering = model.evaluate(sea, 140, 14)
    assert (quartering.verdict, quartering.roll_rms_deg > 6) == ("caution", True)
    alternatives = advise(model, sea, 0, 16).alternatives
    rolls_deg = [
        model.evaluate(sea, option.course_deg, option.speed_kn).roll_rms_deg
        for option in alternatives
        if option.kind != "heave_to"
    ]
    (hove_to,) = [option for option in alternatives if option.kind == "heave_to"]
    assert model.evaluate(sea, hove_to.course_deg, hove_to.speed_kn).bridge_lateral_rms_g < 0.161
    assert max(rolls_deg, default=0) < 4.8


def test_a_ship_out_of_danger_is_not_turned_through_it_to_heave_to():
    model, sea = ordinary_model("capesize", "ballast"), Sea(Waves(7.5, 9.5, 0), None, 14, 0)
    assert [model.evaluate(sea, course_deg, 15).verdict for course_deg in (150, 90)] == ["caution", "danger"]
    advice = advise(model, sea, 150, 15)
    assert advice.nothing_is_safe and "heave_to" not in [option.kind for option in advice.alternatives]


def test_on_a_crest_the_cure_is_to_slow_down():
    alternatives = advise(
        ordinary_model("ro-pax", gm_m=1.5), Sea(Waves(3, 8, 180), None, 0, 0), 0, 21
    ).alternatives
    assert (
        alternatives[0].kind == "speed"
        and all(option.speed_kn <= 21 for option in alternatives)
        and alternatives[0].speed_kn < 21
    )


def test_a_turn_through_a_heavy_beam_sea_is_to_be_timed():
    advice = advise(ordinary_model("feeder", "laden"), Sea(Waves(6, 9, 0), None, 15, 0), 0, 14)
    running = [option for option in advice.alternatives if fold(option.course_deg) > 115]
    assert running and all(option.turns_through_beam for option in running)
    assert "time it for a lull" in " ".join(advice_sentences(advice))


def test_too_little_gm_has_no_cure_by_course_or_speed():
    assert advise(ferry_model(gm_m=0.05), beaufort_sea(0), 0, 12) == SafetyAdvice(nothing_is_safe=True)
