"""The known-answer ship has other physics than the simulator: its power goes exactly with rpm cubed."""

import polars as pl
import pytest

from analysis.workspace.review import review_ship
from tests.planted_faults import alarms, known_answer_logs, marks, of_ship, review_edited, scaled_from


@pytest.fixture(scope="module")
def logs(shared):
    return known_answer_logs(shared / "known-answer", every=10)


@pytest.fixture
def review(shared, logs, tmp_path):
    return lambda edit: review_edited(shared / "known-answer", logs, tmp_path, edit)


def test_the_known_answer_ship_raises_no_alarm(review):
    assert alarms(review([])) == []


def test_ten_measured_minutes_raise_no_alarm(shared):
    assert alarms(review_ship(shared / "field-data" / "capesize")) == []


@pytest.mark.parametrize(("percent", "voyage", "share"), [(3, 5, 0), (-3, 3, 0), (3, 4, 0.3)])
def test_a_speed_log_step(review, logs, percent, voyage, share):
    found = marks(review(scaled_from(logs, "stw_kn", percent, voyage, share)), "speed_log")
    assert found == "." * (voyage - 1) + "X" * (9 - voyage)


def test_a_step_that_the_currents_half_hide_still_widens_the_interval(review, logs):
    found = review(scaled_from(logs, "stw_kn", -3, 6))
    assert marks(found, "speed_log").replace("X", "?") == ".....???"
    assert found.voyages[-1].uncertainty_pct > 3


def test_a_speed_log_drift(review, logs):
    found = marks(review(scaled_from(logs, "stw_kn", -6, 3, drift=True)), "speed_log")
    assert (found[:2], found[-2:]) == ("..", "XX")


def test_sudden_fouling_is_not_blamed_on_a_sensor(review, logs):
    assert alarms(review([scaled_from(logs, speed, -3, 5) for speed in ("stw_kn", "sog_kn")])) == []


@pytest.mark.parametrize("voyage", [2, 8])
def test_a_low_shaft_meter_shows_against_rpm(review, logs, voyage):
    found = marks(review(scaled_from(logs, "shaft_power_kw", -10, voyage)), "shaft_meter")
    assert found == "." * (voyage - 1) + "X" * (9 - voyage)


@pytest.mark.parametrize("factor", [1.0, 0.9])
def test_a_meter_low_throughout_shows_against_fuel_without_an_sfoc_curve(review, factor):
    power_kw = pl.col("shaft_power_kw")
    found = review([power_kw * factor, (0.18 * power_kw).alias("fuel_kg_h")])
    assert marks(found, "shaft_meter") == "........"
    finding = of_ship(found, "shaft_meter")
    assert finding is None if factor == 1 else finding.message.startswith("The shaft meter reads")
