from datetime import UTC, date, datetime
from types import SimpleNamespace

import pytest
from pytest import approx

from analysis.performance.results import ShipReview, VoyageResult
from analysis.ship.model import Event
from analysis.workspace.present_state import latest_loading, present_hull
from tests.analysis.passage.voyages import SHIP
from tests.analysis.seakeeping.ships import tanker

WHEN = datetime(2025, 1, 10, tzinfo=UTC)


def review(*loadings, hull=None):
    voyages = [
        VoyageResult(f"V{number}", WHEN, WHEN, None, "calibrated", 1, 1, draught_m=draught_m, trim_m=trim_m)
        for number, (draught_m, trim_m) in enumerate(loadings)
    ]
    return ShipReview("", True, "calibrated", tuple(voyages), hull=hull)


def test_the_last_voyage_with_a_draught_chooses_the_condition():
    condition, finding = latest_loading(SHIP, review((18.2, 0), (8.1, 2), (None, None)))
    assert (condition, "as on V1" in finding.message) == (SHIP.condition("ballast"), True)


def test_a_draught_that_fits_no_condition_is_taken_as_logged_and_borrows_no_gm():
    condition, _ = latest_loading(SHIP, review((14, 1)))
    assert (condition.draught_fore_m, condition.draught_aft_m, condition.gm_m) == (13.5, 14.5, None)
    assert 0.8 < condition.power_kw[0] / SHIP.condition("laden").power_kw[0] < 0.86  # (14 / 18.25) ** 0.71


def test_a_light_ship_with_no_logged_trim_is_taken_by_the_stern():
    condition, finding = latest_loading(tanker(), review((6.8, None)))
    assert (condition.trim_m, "estimated trim" in finding.message) == (approx(0.01 * 239), True)


def test_with_no_draught_logged_she_is_in_the_first_condition_and_it_is_said():
    condition, finding = latest_loading(SHIP, review((None, None)))
    assert (condition.name, finding.level) == ("laden", "warning")


@pytest.mark.parametrize(
    ("value_pct", "event", "expected_pct"),
    [
        (-6, None, -6),
        (1.5, None, 0),
        (-6, "dry_dock", 0),
        (-6, "hull_cleaning", -2),
        (-6, "propeller_polish", -6),
    ],
)
def test_the_hull_is_as_last_seen_unless_she_was_cleaned_since(value_pct, event, expected_pct):
    hull = SimpleNamespace(
        day=WHEN.date(), value_pct=value_pct, uncertainty_pct=1, cleaning=SimpleNamespace(gain_pct=4)
    )
    events = [Event(date=date(2024, 1, 1), kind="dry_dock"), Event(date=date(2199, 1, 1), kind="dry_dock")]
    events += [Event(date=date(2025, 2, 1), kind=event)] if event else []
    assert present_hull(SHIP.model_copy(update={"events": events}), review(hull=hull))[0] == expected_pct
