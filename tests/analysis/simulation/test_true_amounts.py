import numpy as np
import polars as pl
import pytest

from analysis.simulation.fleet import random_scenario
from analysis.simulation.fuel_reports import fuel_reports
from analysis.simulation.scenario import CargoAndBunkers, FoulingGrowth
from analysis.simulation.voyages import simulate


def first_voyage(seed=1, **changes):
    return next(simulate(random_scenario(seed, 1, 600, **changes)))


def test_the_true_distance_is_the_length_of_the_route():
    """The time of arrival comes from a coarser run, so the two differ a little."""
    voyages = map(first_voyage, range(6))
    errors = np.abs([each.truth()["distance_nm"][0] / each.sailing.route.length_nm - 1 for each in voyages])
    assert np.median(errors) < 0.001 and errors.max() < 0.01


def test_the_true_fuel_does_not_depend_on_the_meter():
    usual, true = (first_voyage(channels=("fuel_kg_h",), true_fuel_meter=each) for each in (False, True))
    assert usual.truth().equals(true.truth())
    burnt_t = true.truth()["main_engine_fuel_t"][0]
    assert true.log()["fuel_kg_h"].sum() / 6000 == pytest.approx(burnt_t, rel=0.001)
    assert usual.log()["fuel_kg_h"].sum() / 6000 > 1.005 * burnt_t


def test_the_true_split_adds_up_and_a_clean_hull_takes_nothing():
    clean, fouled = (first_voyage(fouling=FoulingGrowth(pct, 0, 0, 0)) for pct in (0, 30))
    assert clean.true_fuel_split()["hull_kg_h"].abs().max() < 0.001 * clean.exact()["fuel_kg_h"].mean()
    split = fouled.true_fuel_split().drop("time")
    assert np.allclose(split.sum_horizontal(), fouled.exact()["fuel_kg_h"])
    # Power goes with about the cube of speed, so the hull's part follows from the speed that it costs.
    speed_ratio = 1 + fouled.truth()["performance_value_pct"][0] / 100
    assert split["hull_kg_h"].sum() / split["calm_water_kg_h"].sum() == pytest.approx(
        speed_ratio**-3.2 - 1, rel=0.15
    )


def test_the_tanks_lose_what_is_burnt_and_the_planted_loss():
    stores = CargoAndBunkers(("Santos", "Dakar"), 40_000, 3000, 200, fuel_losses_t=((1, 25),))
    voyage = first_voyage(cargo_and_bunkers=stores)
    left_t = fuel_reports(voyage, stores).select(pl.col("^.* ROB .*$")).sum_horizontal()[-1]
    burnt_t = voyage.truth()["main_engine_fuel_t", "other_fuel_t"].sum_horizontal()[0]
    assert 3200 - left_t == pytest.approx(burnt_t + 25, abs=0.2)


def test_a_providers_hindcast_follows_the_true_weather_with_errors_of_its_own():
    voyage = first_voyage(channels=("swell_height_m",))
    hours = voyage.provider_hindcast().select("time", "swell_height_m")
    for other in (voyage.exact(), voyage.log()):
        both = hours.join(other, "time")
        assert 0.05 < np.log(both["swell_height_m"] / both["swell_height_m_right"]).std() < 0.3
