from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from analysis.seakeeping.sea import Sea, Waves, beaufort_sea, plausible_periods_s
from tests.analysis.seakeeping.ships import diagram, ferry_model, ordinary_model, tanker_model


@pytest.mark.parametrize(
    ("height_m", "wind_ms", "doubts"),
    [
        (0, 36, {"storm_wind", "sea_too_low"}),
        (0.5, 18, {"sea_too_low"}),
        (3.5, 25, {"storm_wind"}),
        (0, 9, set()),
    ],
)
def test_small_motions_in_a_strong_wind_are_not_safe(height_m, wind_ms, doubts):
    assessment = tanker_model(gm_m=6).evaluate(Sea(Waves(height_m, 7, 0), None, wind_ms, 0), 0, 13)
    assert {each.kind for each in assessment.findings} & {"storm_wind", "sea_too_low"} == doubts
    assert assessment.verdict == ("caution" if doubts else "safe")


@pytest.mark.parametrize(("gm_m", "verdict"), [(0.05, "danger"), (0.15, "safe")])
def test_she_is_not_safe_below_imos_least_gm(gm_m, verdict):
    model = ferry_model(gm_m=gm_m)
    assert model.evaluate(beaufort_sea(0), 0, 12).verdict == verdict
    assert ("low_gm" in {each.kind for each in model.findings}) == (verdict != "safe")


def test_too_little_gm_is_danger_even_where_the_sea_is_unknown():
    model = ferry_model(gm_m=0.05)
    assessment = model.evaluate(Sea(), 0, 12)
    assert [(each.kind, each.level) for each in assessment.reasons] == [
        ("low_gm", "danger"),
        ("no_waves", "unknown"),
    ]
    assert (assessment.verdict, model.sweep(Sea(), 0, 12).verdict, assessment.ispi) == (
        "danger",
        "danger",
        None,
    )


@pytest.mark.parametrize("share", [0.5, 0.7, 1.4, 2])
def test_safe_at_an_estimated_gm_is_safe_at_the_other_plausible_ones(share):
    model, sea = tanker_model(), Sea(Waves(1, 5, 0), Waves(4, 12, 0), 5, 0)
    estimated, other = (diagram(each, sea) for each in (model, tanker_model(gm_m=share * model.gm_m)))
    assert (estimated.level[other.level > 0] > 0).all() and (estimated.level == 0).any()
    only_for_gm = np.argwhere(
        (estimated.level > 0) & (diagram(tanker_model(gm_m=model.gm_m), sea).level == 0)
    )
    assert {model.reasons(estimated, tuple(at))[0].kind for at in only_for_gm} == {"gm_matters"}


SHIPS = st.sampled_from([("car carrier", "laden"), ("feeder", "light"), ("capesize", "ballast")])
SEEDED = settings(max_examples=60, derandomize=True, deadline=None)


@st.composite
def systems(draw):
    height_m = draw(st.floats(0.5, 8))
    shortest_s, longest_s = map(float, plausible_periods_s(np.array(height_m)))
    return Waves(height_m, draw(st.floats(shortest_s, longest_s)), draw(st.floats(0, 360)))


@SEEDED
@given(
    SHIPS,
    systems(),
    systems(),
    st.sampled_from(["wind_sea", "swell"]),
    st.sampled_from(["period_s", "from_deg"]),
)
@example(("capesize", "ballast"), Waves(2, 8, 0), Waves(2, 8, 0), "wind_sea", "period_s")  # the bridge
def test_a_sea_is_never_safer_for_lack_of_a_period_or_a_direction(ship, wind_sea, swell, part, lacking):
    model, sea = ordinary_model(*ship), Sea(wind_sea, swell, 9, 30)
    vague = replace(sea, **{part: replace(getattr(sea, part), **{lacking: None})})
    assert (diagram(model, vague).level >= diagram(model, sea).level).all()


@SEEDED
@given(SHIPS, st.integers(3, 9), st.floats(0, 360))
def test_a_sea_is_never_safer_for_lack_of_its_wind(ship, force, from_deg):
    model, sea = ordinary_model(*ship), beaufort_sea(force, from_deg)
    assert (diagram(model, Sea(sea.wind_sea)).level >= diagram(model, sea).level).all()


@SEEDED
@given(SHIPS, systems(), systems())
def test_the_whole_sea_is_never_safer_than_a_part_of_it(ship, wind_sea, swell):
    model = ordinary_model(*ship)
    both = diagram(model, Sea(wind_sea, swell, 5, 0))
    for alone in (Sea(wind_sea, None, 5, 0), Sea(None, swell, 5, 0)):
        assert (both.level >= diagram(model, alone).level).all()
