"""The widths of intervals, worked by hand."""

from datetime import date, timedelta

import numpy as np
import pytest

from analysis.performance.hull.regression import Regression
from analysis.performance.indicators import performance_indicators
from analysis.performance.periods import period_mean
from analysis.performance.results import DayResult, ShipEvent, ShipReview, VoyageResult
from tests.analysis.performance.made_logs import START


def voyage(first_day, value_pct, uncertainty_pct, lasting_pct):
    """Of eight whole days."""
    start = START + timedelta(first_day)
    return VoyageResult(
        *(f"V{first_day}", start, start + timedelta(8), "laden", "spa", 192, 192, 192, "2"),
        performance_value_pct=value_pct,
        uncertainty_pct=uncertainty_pct,
        lasting_uncertainty_pct=lasting_pct,
        days=tuple(DayResult(start.date() + timedelta(day), 24, value_pct, 1) for day in range(8)),
    )


def test_a_quarter_of_a_voyage_has_twice_its_passing_error():
    # Of the voyage's 2.5 points, 2 last and sqrt(2.5^2 - 2^2) = 1.5 pass. Two days have sqrt(3^2 + 2^2).
    review = ShipReview("Made", True, "spa", (voyage(0, -4, 2.5, 2),))
    mean = period_mean(review, date(2024, 1, 1), date(2024, 1, 3))
    assert (mean.hours, mean.uncertainty_pct) == pytest.approx((48, 3.606), abs=0.001)


def test_an_indicator_s_interval_in_speed_and_in_power():
    # The two errors give sqrt(0.3^2 + 0.4^2) = 0.5 points of speed. Power goes as (1 + value)^-3,
    # so at the slower -8 % a point of speed is 3 x 0.92^-4 = 4.188 points of power.
    voyages = voyage(0, -8, 0.3, 0), voyage(20, -2, 0.4, 0)
    review = ShipReview("Made", True, "spa", voyages, events=(ShipEvent(date(2024, 1, 15), "hull_cleaning"),))
    effect = performance_indicators(review)[-1]
    assert (effect.uncertainty_pct, effect.power_uncertainty_pct) == pytest.approx((0.5, 2.094), abs=0.001)


def test_the_regression_gives_the_textbook_posterior_of_a_mean():
    # Four points of variance 1 that add up to 8, and a prior of 1 with a standard deviation of 2.
    # The precision is 4 + 1/4, and the mean is (8 + 1/4) / 4.25.
    regression = Regression(np.array([1.0, 2, 2, 3]), np.zeros((4, 0)), np.ones(4), blocks=1)
    found = regression.solve(np.ones((4, 1)), np.array([1.0]), np.array([2.0]), np.array([0]), rounds=1)
    assert (found.mean.item(), found.covariance.item()) == pytest.approx((8.25 / 4.25, 1 / 4.25))
