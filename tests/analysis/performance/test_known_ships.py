"""Whole ship folders against their truth, an independent calculation, or a measured log."""

from datetime import date, timedelta
from pathlib import Path

import numpy as np
import polars as pl
import pytest

from analysis.performance.indicators import performance_indicators
from analysis.simulation.fleet import random_scenario
from analysis.simulation.folder import write_ship_folder
from analysis.simulation.scenario import DRAUGHT_CHANNELS, USUAL_CHANNELS, WAVE_CHANNELS, WIND_CHANNELS
from analysis.workspace.review import review_ship
from tests.analysis.performance.made_logs import messages

SAMPLES = Path(__file__).resolve().parents[3] / "sample_voyages"
INDEPENDENT_ISO_PCT = [-3.49, -7.90, -6.76, -8.05, -6.11, -13.25, -15.28, -9.38]


def values(review):
    return np.array([voyage.performance_value_pct for voyage in review.voyages])


def truth_of(folder):
    return dict(pl.read_csv(folder / "truth.csv").select("voyage", "performance_value_pct").iter_rows())


def rms(errors):
    return np.sqrt(np.mean(np.square(errors)))


def test_iso19030_agrees_with_an_independent_calculation(shared):
    assert rms(values(review_ship(shared / "known-answer", "iso19030")) - INDEPENDENT_ISO_PCT) < 0.5


def test_calibrated_finds_the_known_answer(shared):
    folder = shared / "known-answer"
    assert rms(values(review_ship(folder, "calibrated")) - list(truth_of(folder).values())) < 1.2


def test_a_measured_capesize_log(shared):
    (result,) = review_ship(shared / "field-data" / "capesize", "spa").voyages
    assert -7 < result.performance_value_pct < -5  # an independent calculation gives about -6.2
    assert result.verdict == "too little data"
    assert "Waves were not corrected" in messages(result)


def test_the_indicators_recover_the_planted_docking_effect():
    folder = SAMPLES / "bulk_carrier"
    review, truth = review_ship(folder), truth_of(folder)
    (effect,) = (
        each
        for each in performance_indicators(review)
        if each.kind == "maintenance_effect" and each.event.kind == "dry_dock"
    )
    before, after = (
        np.mean(
            [
                truth[voyage.id]
                for voyage in review.voyages
                for day in voyage.days
                if period.start <= day.day <= period.end and voyage.id in period.voyages
            ]
        )
        for period in (*effect.reference, effect.evaluation)
    )
    assert after - before > 7
    assert abs(effect.value_pct - (after - before)) <= effect.uncertainty_pct < 1


def test_noon_reports_without_a_curve_start_from_zero():
    review = review_ship(SAMPLES / "noon_reports")
    assert all(voyage.own_baseline for voyage in review.voyages)
    truth = np.array(list(truth_of(SAMPLES / "noon_reports").values()))
    first = [voyage.end - review.voyages[0].start < timedelta(91) for voyage in review.voyages]
    change = 100 * ((100 + truth) / (100 + truth[first].mean()) - 1)
    assert values(review)[first].mean() == pytest.approx(0, abs=0.5)
    assert rms(values(review) - change) < 1.5
    assert rms([voyage.hull_pct for voyage in review.voyages] - change) < 0.7
    assert change[-1] < -5 and review.voyages[-1].verdict == "fouling"


def test_a_lone_voyage_without_a_curve_is_not_called_ok(tmp_path):
    write_ship_folder(random_scenario(3, 1, 600, passage_days=3, reference_curves=False), tmp_path)
    assert review_ship(tmp_path).voyages[0].verdict == "baseline"


def test_a_logger_takes_wind_and_draught_from_noon_reports(tmp_path):
    logged = tuple(
        name for name in USUAL_CHANNELS if name not in WIND_CHANNELS + DRAUGHT_CHANNELS + WAVE_CHANNELS
    )
    truth = write_ship_folder(random_scenario(1, 4, 600, noon_reports=True, channels=logged), tmp_path)
    true_rows = truth["condition", "performance_value_pct"].rows()
    for voyage, (name, true_pct) in zip(review_ship(tmp_path).voyages, true_rows, strict=True):
        assert (voyage.condition, voyage.variant) == (name, "2")
        assert voyage.hours_used <= 24 * voyage.duration_days
        assert voyage.speed_loss_kn.wind is not None
        assert abs(voyage.performance_value_pct - true_pct) <= voyage.uncertainty_pct < 4


def test_miso_on_the_ferry():
    truth = truth_of(SAMPLES / "ferry")
    for voyage in review_ship(SAMPLES / "ferry", "miso").voyages:
        loss = voyage.speed_loss_kn
        assert abs(voyage.performance_value_pct - truth[voyage.id]) <= voyage.uncertainty_pct
        assert loss.total == pytest.approx(loss.hull + loss.current + (loss.wind or 0) + (loss.waves or 0))
        assert loss.waves is not None or "fouling" not in voyage.verdict


def test_miso_refuses_coarse_data(tmp_path):
    write_ship_folder(random_scenario(3, 1, 600, passage_days=3), tmp_path)
    (result,) = review_ship(tmp_path, "miso").voyages
    assert (result.performance_value_pct, result.findings[0].kind) == (None, "no_result")


def test_the_hull_s_history_on_simulated_loggers(tmp_path):
    errors, covered = [], []
    for seed in range(6):
        truth = write_ship_folder(random_scenario(seed, interval_s=600), tmp_path / str(seed))
        for voyage, true_pct in zip(
            review_ship(tmp_path / str(seed)).voyages, truth["performance_value_pct"], strict=True
        ):
            errors.append(voyage.hull_pct - true_pct)
            covered.append(abs(errors[-1]) <= voyage.hull_uncertainty_pct)
    assert rms(errors) < 0.35
    assert np.mean(covered) >= 0.85


def test_the_tramp_s_docking_and_her_unrecorded_cleaning():
    review, truth = review_ship(SAMPLES / "tramp"), np.array(list(truth_of(SAMPLES / "tramp").values()))
    assert [step.event for step in review.hull.steps] == ["dry_dock", None, "hull_cleaning"]
    assert abs(review.hull.steps[1].day - date(2023, 7, 17)) < timedelta(7)
    for step, planted_pct in zip(review.hull.steps, (7.1, 5.9, 0.4), strict=True):
        assert step.size_pct == pytest.approx(planted_pct, abs=step.uncertainty_pct)
    assert np.std([voyage.hull_pct for voyage in review.voyages] - truth) < 0.5 * np.std(
        values(review) - truth
    )
    assert np.mean([voyage.is_sound for voyage in review.voyages]) > 0.9
    assert review.hull.cleaning.verdict == "due"
