"""Made reviews: a voyage of ten days every twenty, with a value that is a known function of time."""

import subprocess
import sys
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import numpy as np
import pytest

from analysis.dates import months_after
from analysis.findings import Finding
from analysis.performance.indicators import performance_indicators
from analysis.performance.periods import iso_uncertainty_pct
from analysis.performance.results import DayResult, ShipEvent, ShipReview, VoyageResult
from analysis.performance.trend import trend_points

START = datetime(2020, 1, 1, tzinfo=UTC)


def made_review(value_at, days=360, events=(), uncertainty_pct=0.5, lasting_pct=0.3, variant="2"):
    voyages = []
    for day in range(0, days, 20):
        start, value = START + timedelta(day), value_at(day + 5)
        daily = tuple(DayResult((start + timedelta(n)).date(), 24, value, 1.0) for n in range(10))
        voyages.append(
            VoyageResult(
                *(f"V{day}", start, start + timedelta(10), "laden", "spa", 240, 240, 240, variant),
                performance_value_pct=value,
                uncertainty_pct=uncertainty_pct,
                lasting_uncertainty_pct=lasting_pct,
                days=daily,
            )
        )
    dated = tuple(ShipEvent((START + timedelta(day)).date(), kind) for day, kind in events)
    return ShipReview("Made", True, "spa", tuple(voyages), events=dated)


def by_kind(review, **periods):
    return {each.kind: each for each in performance_indicators(review, **periods)}


def test_nothing_heavy_is_imported():
    light = ("results", "hull.results", "methods", "verdict", "trend", "indicators", "periods")
    names = [f"analysis.performance.{name}" for name in light]
    modules = ", ".join([*names, "analysis.reports.voyage_sentences", "analysis.reports.hull_sentences"])
    code = f"import sys, {modules}; sys.exit(bool({{'numpy', 'polars', 'pydantic'}} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    ("variant", "table_6"),
    [
        ("2", (0.53, 0.38, 0.27)),
        ("3-1", (0.71, 0.5, 0.35)),
        ("3-2", (0.8, 0.57, 0.4)),
        ("3-4", (8.89, 6.44, 4.58)),
    ],
)
def test_formula_8_gives_table_6(variant, table_6):
    assert [2**0.5 * iso_uncertainty_pct(variant, months) for months in (3, 6, 12)] == pytest.approx(
        table_6, abs=0.025
    )


def test_months_end_where_they_can():
    assert months_after(date(2023, 11, 30), 3) == date(2024, 2, 29)
    assert months_after(date(2024, 1, 31), -1) == date(2023, 12, 31)


def test_lasting_errors_do_not_average_away_and_faults_are_left_out():
    review = made_review(lambda day: -4, 180, uncertainty_pct=2.5, lasting_pct=2)
    faulty = replace(
        review.voyages[3], performance_value_pct=9, findings=(Finding("shaft_meter", "Low.", "fault"),)
    )
    review = replace(review, voyages=(*review.voyages[:3], faulty, *review.voyages[4:]))
    (point,) = trend_points(review, "six months")
    assert (point.value_pct, point.uncertainty_pct) == pytest.approx((-4, np.hypot(2, 1.5 / 8**0.5)))
    assert (len(trend_points(review)), len(trend_points(review, "day"))) == (8, 80)


def test_six_months_never_straddle_an_event():
    review = made_review(lambda day: -8 if day < 95 else -1, 260, [(95, "dry_dock")])
    assert [point.value_pct for point in trend_points(review, "six months")] == pytest.approx([-8, -1])


def test_the_four_indicators():
    def value_at(day):
        return -1 if day < 375 else -8 if day < 735 else -2 if day < 1101 else -6

    found = by_kind(made_review(value_at, 1480, [(-1, "dry_dock"), (735, "dry_dock")]))
    expected = {"dry_docking": -1, "in_service": -4, "maintenance_trigger": -4, "maintenance_effect": 6}
    assert {kind: each.value_pct for kind, each in found.items()} == pytest.approx(expected, abs=0.03)
    assert found["maintenance_effect"].power_pct == pytest.approx(100 * (0.98**-3 - 0.92**-3))
    assert found["dry_docking"].iso_uncertainty_pct == pytest.approx(0.27, abs=0.01)
    assert not any(each.findings for each in found.values())


def test_what_the_data_does_not_cover_is_unknown():
    assert all(
        each.value_pct is None and "[[event]]" in each.reason for each in by_kind(made_review(abs)).values()
    )
    found = by_kind(made_review(lambda day: -3, 200, [(175, "dry_dock")]))
    assert [each.verdict for each in found.values()] == ["unknown"] * 3 + ["no clear change"]
    assert found["maintenance_effect"].evaluation.short
    assert not found["maintenance_effect"].reference[0].short


def test_table_5_stands_beside_her_own_interval_and_is_no_floor():
    review = made_review(lambda day: -4 * (day < 175), events=[(175, "hull_cleaning")], variant="3-4")
    effect = by_kind(review)["maintenance_effect"]
    assert (effect.value_pct, effect.verdict) == (pytest.approx(4), "faster")
    assert effect.uncertainty_pct < 1
    assert effect.iso_uncertainty_pct >= 8.89
