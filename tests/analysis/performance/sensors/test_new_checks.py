"""A new check is one function and one entry in a list."""

import numpy as np
import pytest

from analysis.findings import Finding
from analysis.performance.sensors import across_voyages, within_voyage
from analysis.performance.sensors.bad_readings import BadReadings
from analysis.performance.sensors.instruments import SHAFT_METER
from analysis.performance.sensors.kinds import SENSOR, suspected_instrument
from analysis.performance.sensors.suspected_faults import SuspectedFault
from analysis.reports.voyage_sentences import look_at
from analysis.simulation.fleet import random_scenario
from analysis.simulation.folder import write_ship_folder
from analysis.workspace.review import review_ship
from tests.planted_faults import findings_of, marks


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A sound ship with three voyages. Each test has its own cache, since the cache keeps findings."""
    monkeypatch.setenv("WAKELINE_CACHE_DIR", str(tmp_path / "cache"))
    write_ship_folder(random_scenario(1, 3, 1800, passage_days=8), tmp_path / "ship")
    return tmp_path / "ship"


@pytest.fixture
def register(monkeypatch):
    return lambda module, check: monkeypatch.setattr(module, "CHECKS", (*module.CHECKS, check))


def test_a_new_check_within_a_voyage_reaches_the_review(folder, register, wakeline):
    def check_first_rows(logged, ship):
        finding = Finding(SENSOR, "The speed log was still warming up.", "warning", "stw_kn")
        yield BadReadings("stw_kn", np.arange(logged.count) < 20, finding)

    register(within_voyage, check_first_rows)
    voyage = review_ship(folder).voyages[-1]
    (finding,) = findings_of(voyage, SENSOR)
    assert finding.message == "The speed log was still warming up. Check it, or set speed_source to sog."
    assert [each.rows for each in voyage.filters if each.name == "sensor"] == [20]
    assert look_at(voyage) == "speed log"
    as_json = wakeline("analyze", folder, "--json").json["voyages"][-1]
    assert finding.message in [each["message"] for each in as_json["findings"]]


def test_a_new_check_across_voyages_reaches_the_review(folder, register, wakeline):
    def check_last_voyage(voyages, ship):
        yield SuspectedFault(SHAFT_METER, "has lost its zero", {voyages[-1].facts.id: 0.1})
        yield Finding(SENSOR, "No meter was ever calibrated.")

    register(across_voyages, check_last_voyage)
    review = review_ship(folder)
    assert marks(review, "shaft_meter") == "..X"
    assert look_at(review.voyages[-1]) == "shaft meter"
    assert [each.message for each in findings_of(review, SENSOR)] == ["No meter was ever calibrated."]
    as_json = wakeline("analyze", folder, "--json").json["voyages"][-1]
    assert as_json["findings"][0]["message"].startswith("The shaft meter has lost its zero.")


@pytest.mark.parametrize(("channel", "name"), [("fuel_kg_h", "fuel meter"), ("heading_deg", "heading")])
def test_a_new_check_names_the_instrument_of_any_channel(channel, name):
    assert suspected_instrument(Finding(SENSOR, "It is wrong.", channel=channel)) == name
