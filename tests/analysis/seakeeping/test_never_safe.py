import pytest

from analysis.seakeeping.safety.advice import STEERAGE_KN, Alternative, danger_in_turn, ways_out
from analysis.seakeeping.sea import Sea, Waves, beaufort_sea
from tests.analysis.seakeeping.ships import ferry_keeper, tanker_keeper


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
    judged = tanker_keeper(gm_m=6).evaluate(Sea(Waves(height_m, 7, 0), None, wind_ms, 0), 0, 13)
    assert {each.kind for each in judged.findings} & {"storm_wind", "sea_too_low"} == doubts
    assert judged.verdict == ("caution" if doubts else "safe")


@pytest.mark.parametrize(("gm_m", "verdict"), [(0.05, "caution"), (0.15, "safe")])
def test_she_is_not_safe_below_imos_least_gm(gm_m, verdict):
    keeper = ferry_keeper(gm_m=gm_m)
    assert keeper.evaluate(beaufort_sea(0), 0, 12).verdict == verdict
    assert ("low_gm" in {each.kind for each in keeper.findings}) == (verdict != "safe")


@pytest.mark.parametrize("force", [8, 9, 10])
def test_all_advice_keeps_steerage_way(force):
    sea = beaufort_sea(force)
    for keeper in (ferry_keeper(), tanker_keeper(gm_m=6)):
        for way in ways_out(keeper, sea, 0, 14):
            assert keeper.evaluate(sea, way.course_deg, way.speed_kn).attained_speed_kn >= STEERAGE_KN


def test_a_turn_through_a_head_sea_passes_through_its_danger():
    keeper, sea, way = ferry_keeper(), beaufort_sea(7), Alternative(90, 14, 0, "safe")
    assert danger_in_turn(keeper, sea, 280, 14, way) >= keeper.evaluate(sea, 0, 14).ispi - 1e-6 > 1
    assert danger_in_turn(keeper, beaufort_sea(2), 280, 14, way) is None
