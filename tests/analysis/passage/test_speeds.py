"""The bulk carrier, laden: 2.725 V^3.16 kW and an MCR of 16,860 kW, so 10 % at 7.6 kn and all at 15.84."""

from datetime import timedelta

import numpy as np
import pytest
from pytest import approx

from analysis.api import plan_passage
from analysis.errors import InputError
from tests.analysis.passage.test_plan import sailed_by_hand
from tests.analysis.passage.voyages import DEGREE_NM, FOLDER, eastwards, head_seas
from tests.analysis.readers.forecasts.made_files import START, written

MILES = 10 * DEGREE_NM


def after(hours):
    return START + timedelta(hours=hours)


def calm(hour, lon):
    return 0


def late_storm(hour, lon):
    """Over the first half of the route, from the 36th hour: only a slow ship is still there."""
    return 8.0 * (lon <= 5) * (hour == 36)


def early_storm(hour, lon):
    """Over the route's end, and gone by the 48th hour: only a fast ship is there by then."""
    return 9.0 * (lon >= 8) * (hour <= 36)


@pytest.fixture
def plan(tmp_path):
    def planned(height_m=calm, forecast_h=96, toml=("", ""), **asked):
        text = (FOLDER / "ship.toml").read_text()
        assert toml[0] in text
        written(tmp_path / "ship.toml", text.replace(*toml))
        return plan_passage(
            tmp_path,
            weather=head_seas(tmp_path, height_m, range(0, forecast_h + 1, 12)),
            route=written(tmp_path / "route.csv", "lat,lon\n0,0\n0,10\n"),
            **{"speed_kn": 12} | asked,
        )

    return planned


def by_hand(folder, speed_kn):
    return sailed_by_hand([folder / "weather.grb"], eastwards(10), START, lambda _: speed_kn)


def calm_fuel_t(speed_kn, shaft_kw):
    """Her SFOC table, a shaft efficiency of 0.99, and 40.4 MJ/kg against the standard 42.7."""
    sfoc = np.interp(shaft_kw / 0.99, [4215, 8430, 12645], [180.5, 172, 168.5])
    return shaft_kw / 0.99 * sfoc * 42.7 / 40.4 * MILES / speed_kn / 1e6


def test_calm_water_gives_the_ships_own_curve(plan):
    found = plan()
    curve_kw = {9: 2823, 10: 3939, 11: 5323, 12: 7008, 13: 9025}
    assert [each.speed_kn for each in found.speeds] == list(curve_kw)
    for each in found.speeds:
        fuel_t = calm_fuel_t(each.speed_kn, curve_kw[each.speed_kn])
        assert each.hours == approx(MILES / each.speed_kn, abs=0.01)
        assert abs(each.eta - after(MILES / each.speed_kn)) < timedelta(minutes=1)
        assert (each.fuel_t, each.co2_t) == approx((fuel_t, 3.114 * fuel_t), rel=2e-3)
        extra_t = fuel_t - calm_fuel_t(12, 7008)
        assert (each.extra_fuel_t, each.extra_co2_t) == approx((extra_t, 3.114 * extra_t), rel=5e-3)
        assert (each.verdict, each.limit, each.danger_h, each.beyond_forecast_h) == ("safe", None, 0, 0)
    for each in (found, *found.departures):
        assert each.co2_t == approx(3.114 * calm_fuel_t(12, 7008), rel=2e-3)
    assert found.for_eta is None
    assert "(fuel x 3.114)" in found.text and "At kn" in found.text and found.text.count("generators") == 1


def test_a_gas_has_no_co2_until_its_factor_is_given(plan):
    found = plan(toml=("= 40.4", "= 49"), eta=after(60))
    everything = found, *found.departures, *found.speeds, found.for_eta.slowest
    assert all(each.co2_t is None and each.fuel_t > 0 for each in everything)
    assert "CO2: unknown" in found.text and "t of CO2" not in found.text
    assert "co2_unknown" in [each.kind for each in found.findings]
    found = plan(toml=("[costs]", "[costs]\nco2_t_per_fuel_t = 2.75"))
    assert found.co2_t == approx(2.75 * found.fuel_t) and "(fuel x 2.75)" in found.text


def test_a_speed_that_she_cannot_make_has_no_figures(plan):
    assert [each.speed_kn for each in plan(speed_kn=15.5).speeds] == [12.5, 13.5, 14.5, 15.5]
    found = plan(speeds=["2,5", 15.8, 16, 60], speed_kn=16)
    assert [each.limit for each in found.speeds] == ["steerage", "low_load", None, "top_speed", "top_speed"]
    assert {(each.eta, each.fuel_t, each.co2_t, each.verdict) for each in found.speeds[3:]} == {(None,) * 4}
    assert found.text.count("beyond top speed") == 2


def test_revolutions_that_overload_the_engine_in_waves_are_not_offered(plan):
    rpm = "[costs]", '[safety]\nengine_mode = "rpm"\n[costs]'
    found = plan(lambda *_: 3, toml=rpm, speeds=[12, 15.8], eta=after(10))
    assert [(each.limit, each.eta is None) for each in found.speeds] == [(None, False), ("overload", True)]
    assert 12 < found.for_eta.earliest.speed_kn < 15.8


@pytest.mark.parametrize(
    ("hours", "speed_kn"), [(60, 10.1), (50.1, 12), (50.05, 12.1), (38.1, 15.8), (78.5, 7.7)]
)
def test_in_calm_water_the_speed_is_miles_over_hours_rounded_up(plan, hours, speed_kn):
    found = plan(eta=after(hours))
    answer = found.for_eta
    assert (answer.outcome, answer.slowest.speed_kn, answer.earliest) == ("kept", speed_kn, None)
    assert answer.slowest == answer.slowest_without_danger and answer.slowest.eta <= after(hours)
    assert f"is {speed_kn:g} kn:" in answer.headline and answer.headline.endswith("Safe throughout.")
    assert answer.headline in found.text and found.text.count("generators") == 1


def test_an_eta_that_is_too_soon_too_late_or_before_she_sails(plan):
    soon, late, before = (plan(eta=after(hours)).for_eta for hours in (30, 100, -1))
    assert (soon.outcome, soon.slowest, soon.earliest.speed_kn) == ("too_soon", None, 15.8)
    assert soon.headline.startswith("No speed") and "02 Mar 14:02" in soon.headline  # 38.04 h
    assert (late.outcome, late.slowest.speed_kn) == ("at_lowest_speed", 7.6)
    assert "21 h early" in late.headline  # 79.1 h
    assert (before.outcome, before.slowest, before.earliest) == ("before_departure", None, None)
    assert "not after her departure" in before.headline


def test_without_an_mcr_the_load_is_that_of_the_curves_end(plan):
    answer = plan(toml=("mcr_kw = 16860", ""), eta=after(100)).for_eta
    assert (answer.lowest_speed_kn, answer.highest_speed_kn) == (7.7, 16)  # 9 (1739 / 2823)^(1/3) = 7.66


def test_where_the_slowest_meets_a_storm_the_slowest_that_escapes_is_given_too(plan, tmp_path):
    answer = plan(late_storm, eta=after(75)).for_eta
    slowest, other = answer.slowest, answer.slowest_without_danger
    hours, verdicts = by_hand(tmp_path, slowest.speed_kn)
    assert hours <= 75 < by_hand(tmp_path, slowest.speed_kn - 0.1)[0]
    assert "danger" in verdicts and slowest.verdict == "danger"
    assert "danger" not in by_hand(tmp_path, other.speed_kn)[1]
    (just_slower,) = plan(late_storm, speeds=[round(other.speed_kn - 0.1, 1)]).speeds
    assert just_slower.verdict == "danger" or just_slower.limit == "steerage"
    assert "not safe" in answer.headline and f"danger is {other.speed_kn:g} kn" in answer.headline


def test_where_only_fast_ships_meet_a_storm_an_early_eta_has_no_safe_speed(plan, tmp_path):
    found = plan(early_storm, speeds=[10, 15], eta=after(50))
    assert [each.verdict for each in found.speeds] == ["safe", "danger"]
    assert [each.hours for each in found.speeds] == approx(
        [by_hand(tmp_path, kn)[0] for kn in (10, 15)], abs=0.1
    )
    assert (found.for_eta.slowest.verdict, found.for_eta.slowest_without_danger) == ("danger", None)
    assert "No steady speed keeps the ETA" in found.for_eta.headline


def test_a_slow_speed_is_found_though_faster_ones_never_arrive(plan):
    """A faster ship is stopped in the storm where the forecast ends. A bisection would look higher."""
    found = plan(lambda hour, lon: 20.0 * (lon >= 7), forecast_h=36, speeds=[9, 12, 15], eta=after(67))
    assert [each.eta is None for each in found.speeds] == [False, True, True]
    slowest = found.for_eta.slowest
    assert (slowest.speed_kn, slowest.verdict) == (9, "unknown")  # 601.08 nm in 66.8 h
    assert slowest.beyond_forecast_h == approx(MILES / 9 - 36, abs=1.01)
    assert "assumes calm water and the verdict is unknown" in found.for_eta.headline
    assert "Safe" not in found.for_eta.headline


def test_a_speed_without_steerage_way_is_not_called_good(plan, tmp_path):
    answer = plan(lambda hour, lon: 4.5 * (lon == 3), forecast_h=144, eta=after(140)).for_eta
    assert (answer.slowest.limit, answer.slowest_without_danger.limit) == ("steerage", None)
    assert "loses steerage way" in answer.headline and "not safe" in answer.headline


def test_hours_beyond_the_forecast_are_counted_though_her_gm_makes_them_danger(plan):
    answer = plan(forecast_h=24, toml=("gm_m = 5.5", "gm_m = 0.1"), eta=after(60)).for_eta
    assert (answer.slowest.verdict, answer.slowest_without_danger) == ("danger", None)
    assert answer.slowest.beyond_forecast_h == approx(MILES / 10.1 - 24, abs=1.01)


def test_the_longest_answer_and_ten_speeds_leave_the_briefing_under_2_kb(plan):
    found = plan(late_storm, forecast_h=48, speed_kn=9, speeds=range(7, 17), eta=after(75))
    assert found.for_eta.headline.count("beyond the forecast") == 2
    assert found.for_eta.headline in found.text and len(found.text.replace("\n", "\r\n").encode()) < 2000


@pytest.mark.parametrize("speeds", ["fast", "10;11", "0", "-5", "nan", "61", "", ",", range(5, 16)])
def test_bad_speeds_are_refused_with_an_example(speeds):
    with pytest.raises(InputError, match=r"--speeds(.|\n)*10,11\.5,12"):
        plan_passage(FOLDER, speeds=speeds)
