"""One model of the ship: any draught, any source, any weather. The hull's true state is planted."""

from datetime import timedelta

import numpy as np
import polars as pl
import pytest

from tests.analysis.performance.made_logs import START, condition, made_ship, made_table, review_of, wavering
from tests.analysis.performance.made_reports import (
    from_fuel,
    history_of,
    measured_pct,
    passage,
    reporting_ship,
)


def clean(day):
    return 0.0


def logged(day, hull_pct=0.0, factor=1.0):
    """Three days of a logger, whose shaft meter reads `factor` times true."""
    speed_kn = wavering(12, 72) * np.linspace(0.95, 1.05, 72)
    channels = {"stw_kn": speed_kn * (1 + hull_pct / 100), "shaft_power_kw": factor * 3 * speed_kn**3}
    return made_table(72, 3600, START + timedelta(day), true_wind_speed_ms=wavering(3, 72), **channels)


@pytest.mark.parametrize("curve", [False, True])
def test_a_part_cargo_is_ordinary(curve):
    draughts_m = [12, 7, 9.5, 12, 8.2, 10.8, 6.5, 11.3]
    review = history_of(clean, 480, reporting_ship(curve), lambda day: draughts_m[day // 20 % 8], noise=0.01)
    assert np.ptp(measured_pct(review)) < 2.5  # the Admiralty formula would spread them over 7 points
    assert {voyage.verdict for voyage in review.voyages} == {"ok"}
    assert [voyage.condition for voyage in review.voyages[:3]] == ["laden", "7.0 m", "9.5 m"]
    assert all(finding.kind != "draught" for voyage in review.voyages for finding in voyage.findings)


def test_one_light_voyage_casts_no_doubt_on_the_meter():
    both_speeds = {"noise": 0.002, "by_draught": 0.8, "sog_kn": lambda row: row["stw_kn"]}
    review = history_of(clean, 160, draught_at=lambda day: 7 if day == 100 else 12, **both_speeds)
    assert all(voyage.is_sound for voyage in review.voyages)
    assert np.ptp(measured_pct(review)) < 1.5


def test_a_draught_that_begins_late_gets_no_zero_of_its_own():
    def draught_at(day):
        return 12 if day >= 160 and day % 40 == 0 else 8

    review = history_of(lambda day: -day / 30, 300, draught_at=draught_at, noise=0.005)
    assert np.ptp(measured_pct(review) + np.arange(5, 300, 20) / 30) < 1.5


def test_between_two_curves_the_power_is_interpolated():
    conditions = [condition(), condition("ballast", 8, 38_000, factor=3)]
    ship = made_ship("calibrated", condition=conditions)
    ripple = wavering(1)
    halfway = {"draught_fore_m": None, "draught_aft_m": None, "displacement_t": 49_000}
    table = made_table(stw_kn=12 * ripple, shaft_power_kw=3.5 * (12 * ripple / 0.95) ** 3, **halfway)
    assert review_of(ship, table).voyages[0].performance_value_pct == pytest.approx(-5, abs=0.1)


def test_slow_steaming_is_no_change_of_hull_on_a_ship_that_is_not_cubic():
    def slowed(name, factor):
        return {name: lambda row: row[name] * factor}

    exponent = 2.6
    slow = slowed("stw_kn", 0.75) | slowed("shaft_power_kw", 0.75**exponent)
    tables = [
        passage(day, noise=0.01, exponent=exponent, **(slow if day > 300 else {}))
        for day in range(0, 600, 20)
    ]
    values = measured_pct(review_of(reporting_ship(), *tables))
    assert abs(values[16:].mean() - values[:16].mean()) < 1.2  # a cubic would give -3.8


@pytest.mark.parametrize("factor", [0.8, 1.3])
def test_a_change_of_source_is_no_change_of_hull(factor):
    reports = [passage(day, noise=0.01, **from_fuel()) for day in range(0, 120, 20)]
    review = review_of(reporting_ship(), *reports, *(logged(day, 0, factor) for day in range(120, 240, 20)))
    assert np.abs(measured_pct(review)).max() < 1.5
    assert review.hull.steps == ()
    assert max(voyage.uncertainty_pct for voyage in review.voyages) < 4
    assert "where the source changes" in " ".join(finding.message for finding in review.findings)


def test_a_change_of_weather_data_is_no_change_of_hull():
    def waves(day):
        return (
            {"wave_height_m": lambda row: 1.5 + 0.1 * row["true_wind_speed_ms"]} if 240 <= day < 480 else {}
        )

    review = review_of(reporting_ship(), *(passage(day, **waves(day)) for day in range(0, 720, 20)))
    values = measured_pct(review)
    assert abs(values[12:24].mean() - np.r_[values[:12], values[24:]].mean()) < 1
    assert review.hull.steps == ()


@pytest.mark.parametrize(
    "wrong", [from_fuel(), from_fuel(1.4), {"stw_kn": lambda row: 1.06 * row["stw_kn"]}], ids=range(3)
)
def test_a_constant_factor_cancels_and_hides_no_fouling(wrong):
    review = history_of(lambda day: -day / 60, 480, noise=0.01, **wrong)
    values = measured_pct(review)
    assert values[-4:].mean() - values[:4].mean() == pytest.approx(-400 / 60, abs=0.8)
    assert max(voyage.uncertainty_pct for voyage in review.voyages) < 2.5
    assert {voyage.verdict for voyage in review.voyages[-6:]} == {"fouling"}


def test_a_log_that_always_reads_high_hides_no_fouling_against_a_curve():
    fast = {"stw_kn": lambda row: 1.06 * row["stw_kn"]}
    last = history_of(lambda day: -day / 80, 480, reporting_ship(curve=True), noise=0.01, **fast).voyages[-1]
    assert last.performance_value_pct > -3 and last.verdict == "fouling"


def test_a_gale_without_a_direction_is_not_put_down_to_the_hull():
    gale = np.arange(10) % 3 > 0
    rough = {
        "true_wind_speed_ms": lambda row: np.where(gale, 19, row["true_wind_speed_ms"]),
        "stw_kn": lambda row: row["stw_kn"] * np.where(gale, np.linspace(0.7, 0.95, 10), 1),
    }
    tables = [passage(day, noise=0.005, **(rough if day == 100 else {})) for day in range(0, 200, 20)]
    voyage = review_of(reporting_ship(), *tables).voyages[5]
    assert abs(voyage.performance_value_pct) < 1.5
    assert voyage.speed_loss_kn.wind + voyage.speed_loss_kn.waves > 1


@pytest.mark.parametrize("noise", [0.01, 0.04])
def test_intervals_follow_her_own_scatter_and_table_5_is_no_floor(noise):
    reviews = [history_of(clean, noise=noise, seed=seed) for seed in range(5)]
    errors = np.concatenate([measured_pct(each) - measured_pct(each).mean() for each in reviews])
    widths = np.array([voyage.uncertainty_pct for each in reviews for voyage in each.voyages])
    assert np.mean(np.abs(errors) <= widths) >= 0.92
    assert np.median(widths) < 3.2 * errors.std()
    assert all(voyage.iso_uncertainty_pct > 3.4 > np.median(widths) for voyage in reviews[0].voyages)


def test_a_voyage_without_a_draught_has_a_wider_interval():
    blank = {"draught_fore_m": None, "draught_aft_m": None}
    tables = [
        passage(day, 0, 12 - day % 40 / 4, 0.01, **(blank if day == 100 else {})) for day in range(0, 300, 20)
    ]
    voyages = review_of(reporting_ship(), *tables).voyages
    assert abs(voyages[5].performance_value_pct) < voyages[5].uncertainty_pct
    assert voyages[5].uncertainty_pct > 3 * voyages[4].uncertainty_pct


def with_currents(hull_at, rpm, days=1200):
    """Over the ground, with a current of its own on each passage. Fouling costs 0.55 as much at equal rpm."""
    tables = []
    for day in range(0, days, 20):
        random, table = np.random.default_rng(day), passage(day, hull_at(day), noise=0)
        turns = 5 * pl.col("shaft_power_kw").cbrt() * (1 + 0.45 * hull_at(day) / 100)
        tables.append(
            table.with_columns(
                sog_kn=pl.col("stw_kn") * random.normal(1, 0.03),
                **({"rpm": turns * random.normal(1, 0.007, 10).astype(np.float32)} if rpm else {}),
            ).drop("stw_kn")
        )
    return measured_pct(review_of(reporting_ship(), *tables))


def test_the_rpm_takes_currents_off_a_voyage_and_leaves_fouling_in():
    assert with_currents(clean, rpm=True).std() < 0.5 * with_currents(clean, rpm=False).std()
    fouled = with_currents(lambda day: -5.0 * (day >= 1140), rpm=True) - with_currents(clean, rpm=True)
    assert fouled[-3:] == pytest.approx(-5, abs=1)
