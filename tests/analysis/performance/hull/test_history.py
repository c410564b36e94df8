"""The hull's history through noon reports that have no wave data and no direction."""

from datetime import timedelta

import numpy as np
import pytest

from tests.analysis.performance.made_logs import START, made_ship, made_table, review_of, wavering
from tests.analysis.performance.made_reports import (
    days_of,
    history_of,
    hull_pct,
    measured_pct,
    passage,
    reporting_ship,
)


def docked(day):
    """She loses 0.4 points a month, and is clean again on day 455."""
    return -0.4 * (day % 455) / 30.44


def test_the_history_is_nearer_the_truth_than_the_voyages_are_and_its_interval_holds():
    own, fitted, covered = [], [], []
    for seed in range(8):
        review = history_of(docked, ship=reporting_ship(events=[(455, "dry_dock")]), noise=0.03, seed=seed)
        truth = docked(days_of(review))
        truth -= docked(505)  # the three months after her docking
        own += list(measured_pct(review) - truth)
        fitted += list(hull_pct(review) - truth)
        covered += list(np.abs(hull_pct(review) - truth) <= [v.hull_uncertainty_pct for v in review.voyages])
    assert np.std(fitted) < 0.6 * np.std(own)
    assert np.mean(covered) >= 0.9


def test_a_recorded_docking_is_measured_and_starts_the_count_afresh():
    hull = history_of(docked, ship=reporting_ship(events=[(455, "dry_dock")])).hull
    (step,) = hull.steps
    assert (step.day, step.event) == ((START + timedelta(455)).date(), "dry_dock")
    assert step.size_pct == pytest.approx(6.4, abs=step.uncertainty_pct) and step.uncertainty_pct < 1.5
    assert (hull.fouling.since, hull.fouling.after) == (step.day, "dry_dock")
    assert hull.fouling.value_pct == pytest.approx(docked(710) - docked(500), abs=0.8)
    assert hull.rate.pct_per_month == pytest.approx(-0.4, abs=hull.rate.uncertainty_pct_per_month)
    assert hull.rate.is_slowing


@pytest.mark.parametrize("seed", range(4))
def test_a_cleaning_that_nobody_recorded_is_found(seed):
    (step,) = history_of(docked, seed=seed).hull.steps
    assert step.event is None and abs(step.day - (START + timedelta(455)).date()) < timedelta(3)
    assert step.size_pct == pytest.approx(6.4, abs=1.5)


def test_a_docking_after_her_last_usable_report_does_not_clean_that_voyage():
    def slow_at_the_end(row):
        return np.where(np.arange(10) < 7, row["stw_kn"], 2.0)

    tables = [passage(day, docked(day + 5)) for day in range(0, 720, 20)]
    tables[22] = passage(440, docked(445), stw_kn=slow_at_the_end)
    review = review_of(reporting_ship(events=[(448, "dry_dock")]), *tables)
    assert [each.verdict for each in review.voyages[21:24]] == ["fouling", "fouling", "ok"]


def test_steady_fouling_has_no_steps():
    reviews = [history_of(lambda day: -day / 150, noise=0.03, seed=seed) for seed in range(20)]
    assert sum(len(review.hull.steps) for review in reviews) <= 1


def test_a_recorded_cleaning_that_won_nothing_shows_nothing():
    (step,) = history_of(
        lambda day: -day / 150, ship=reporting_ship(events=[(455, "hull_cleaning")])
    ).hull.steps
    assert abs(step.size_pct) < step.uncertainty_pct < 1.5


def test_events_in_one_stay_are_one_step_and_those_outside_the_logs_are_none():
    events = [(-400, "dry_dock"), (453, "propeller_polish"), (455, "dry_dock"), (900, "hull_cleaning")]
    assert [step.event for step in history_of(docked, ship=reporting_ship(events=events)).hull.steps] == [
        "dry_dock"
    ]


def test_noon_reports_without_directions_reach_ok_and_fouling():
    review = history_of(docked)
    verdicts = dict(
        zip(docked(days_of(review)) - docked(45), (v.verdict for v in review.voyages), strict=True)
    )
    assert {verdict for lost, verdict in verdicts.items() if lost > -1.5} == {"ok"}
    assert {verdict for lost, verdict in verdicts.items() if lost < -4} == {"fouling"}


def test_fouling_counts_from_her_cleanest_state_though_she_began_foul():
    review = history_of(lambda day: -9 if day < 215 else -(day - 215) / 90)
    assert review.hull.value_pct == review.hull.fouling.value_pct == pytest.approx(-5, abs=1)
    assert measured_pct(review)[:10].mean() == pytest.approx(-8.5, abs=1)
    assert [review.voyages[place].verdict for place in (0, 12, -1)] == ["fouling", "ok", "fouling"]


def test_one_odd_voyage_moves_the_history_little_and_is_not_called_ok():
    review = history_of(lambda day: -8.0 * (day > 700))
    assert abs(review.hull.value_pct) < 1.5
    assert review.voyages[-1].verdict == "unclear"
    assert (review.hull.cleaning.verdict, review.hull.cleaning.reason) == ("unknown", "last voyage differs")


def test_no_cleaning_is_called_for_when_the_last_voyage_may_have_followed_one():
    review = history_of(lambda day: -day / 90 * (day < 700))
    assert (review.voyages[-2].verdict, review.voyages[-1].verdict) == ("fouling", "unclear")
    assert review.hull.cleaning.reason == "last voyage differs"


def test_a_sudden_loss_is_a_reason_to_check_the_sensors_first():
    tables = [passage(day, -7.0 * (day > 300), days=10) for day in range(0, 420, 12)]
    review = review_of(reporting_ship(), *tables)
    assert review.hull.steps[0].size_pct == pytest.approx(-7, abs=1.2)
    assert (review.voyages[-1].verdict, review.hull.cleaning.reason) == ("fouling, maybe", "sudden loss")


def test_short_runs_are_not_sound_but_together_tell_the_hull():
    def run(day):
        speed_kn = wavering(12, 72)
        made_kn = speed_kn * (1 - day / 3000) * np.random.default_rng(day).normal(1, 0.02)
        return made_table(72, 300, START + timedelta(day), stw_kn=made_kn, shaft_power_kw=4 * speed_kn**3)

    review = review_of(made_ship("calibrated"), *map(run, range(0, 200, 2)))
    assert {(voyage.is_sound, voyage.verdict) for voyage in review.voyages} == {(False, "too little data")}
    assert review.hull.rate.pct_per_month == pytest.approx(-1.05, abs=0.25)


@pytest.mark.parametrize("method", ["spa", "iso19030"])
def test_the_published_methods_get_a_history_that_changes_none_of_their_values(method):
    ship, tables = (
        reporting_ship(True, method=method),
        [passage(day, docked(day)) for day in range(0, 720, 20)],
    )
    review = review_of(ship, *tables)
    assert measured_pct(review)[7] == pytest.approx(measured_pct(review_of(ship, tables[7]))[0])
    assert review.hull.steps[0].size_pct == pytest.approx(6.4, abs=1.5)
