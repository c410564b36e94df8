"""The cleaning verdict, and its payback worked by hand."""

import pytest

from analysis.performance.indicators import performance_indicators
from analysis.reports import hull_sentences
from tests.analysis.performance.made_reports import FUEL_KG_KWH, history_of, reporting_ship

COSTS = {"fuel_price_per_t": 500, "cleaning_cost": 40_000}
DOCKED = [(-5, "dry_dock")]
BURNT_T_DAY = 3 * (14**4 - 11**4) / 12 * FUEL_KG_KWH * 24 / 1000  # at 3 V^3, for V from 11 to 14 kn


def fouls(day):
    return -day / 100


def advice_for(hull_at=fouls, events=DOCKED, days=720, curve=False, costs=COSTS):
    review = history_of(hull_at, days, reporting_ship(curve, events, costs=costs), noise=0.005)
    return review.hull.cleaning, review


def test_half_of_the_loss_is_assumed_won_back_until_her_own_cleanings_say_more():
    advice, review = advice_for()
    lost = 1 - 0.929 / 0.9955  # from the first three months to the end of the logs
    saved_t_day = BURNT_T_DAY * (1 - (1 + lost / 2 / (1 - lost)) ** -3)
    assert (advice.verdict, advice.won_back_share, advice.own_cleanings) == ("due", 0.5, 0)
    assert advice.gain_pct == pytest.approx(50 * lost, abs=0.2)
    assert advice.extra_fuel_t_day == pytest.approx(BURNT_T_DAY * (1 - (1 - lost) ** 3), rel=0.12)
    assert advice.payback.days == pytest.approx(80 / (saved_t_day * 9 / 20), rel=0.12)
    assert advice.payback.soonest_days < advice.payback.days < (advice.payback.latest_days or 1e9)
    said = " ".join(hull_sentences.summary(review))
    assert "after the docking of Dec 2023" in said and "500 USD a tonne, cleaning 40,000 USD" in said


@pytest.mark.parametrize(("share", "low", "high"), [(0.9, 0.7, 0.95), (0.1, 0.05, 0.25)])
def test_the_gain_follows_what_her_own_cleanings_won_back(share, low, high):
    def hull_at(day):
        return fouls(day) + share * (4.5 * (day > 495) + (10 - 0.45 - share * 4.5) * (day > 995))

    advice, _ = advice_for(hull_at, [*DOCKED, (495, "hull_cleaning"), (995, "hull_cleaning")], 1500)
    assert advice.own_cleanings == 2 and low < advice.won_back_share < high


def test_the_list_and_the_maintenance_trigger_agree_with_it():
    for days, verdict, of_voyage in ((720, "due", "fouling"), (240, "not due", "ok")):
        advice, review = advice_for(days=days)
        trigger = next(each for each in performance_indicators(review) if each.kind == "maintenance_trigger")
        assert (advice.verdict, trigger.verdict, review.voyages[-1].verdict) == (verdict, verdict, of_voyage)


@pytest.mark.parametrize(
    ("given", "verdict", "reason"),
    [
        ({"costs": COSTS | {"cleaning_cost": 2_000_000}}, "not due", "does not pay"),
        ({"costs": {}}, "due", "past trigger"),
        ({"events": [*DOCKED, (730, "hull_cleaning")]}, "unknown", "cleaned since"),
        ({"hull_at": lambda day: -9, "curve": True, "days": 200}, "maybe due", "slow from the start"),
        ({"hull_at": lambda day: -9, "events": (), "days": 200}, "unknown", "no clean state"),
        ({"days": 20, "events": ()}, "unknown", "too little data"),
        ({"days": 20}, "not due", "within trigger"),
    ],
)
def test_what_sets_the_verdict(given, verdict, reason):
    advice, review = advice_for(**given)
    assert (advice.verdict, advice.reason) == (verdict, reason)
    assert "pays back" not in " ".join(hull_sentences.summary(review))
