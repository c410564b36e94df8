"""Whole ships from OVD log abstracts: voyages, ports, and a hull that is known to be 5 % slow."""

import pytest

from analysis.api import review_ship
from analysis.workspace.record.database import ReviewRecord
from tests.analysis.readers.logs.made_abstracts import as_csv, report, voyage
from tests.analysis.workspace.made_ships import SHIP_TOML

ENGINE = "[engine]\nsfoc_power_kw = [1000, 20000]\nsfoc_g_kwh = [170, 170]\n"
ROUTE = [("BRSSZ", "ESALG"), ("ESALG", "NLRTM"), ("NLRTM", "USNYC")]


@pytest.fixture
def review(tmp_path):
    def run(**files):
        (tmp_path / "logs").mkdir(exist_ok=True)
        (tmp_path / "ship.toml").write_text(SHIP_TOML + ENGINE)
        for name, reports in files.items():
            (tmp_path / "logs" / f"{name}.csv").write_text(as_csv(reports))
        return review_ship(tmp_path)

    return run


def sailed(*grades, **usual):
    """Each voyage takes 152 hours, and each stay 30."""
    fuels = grades or [{}] * 3
    return [row for n, ports in enumerate(ROUTE) for row in voyage(182 * n, ports, **fuels[n], **usual)]


def ports(review):
    return [(each.from_port, each.to_port) for each in review.voyages]


def test_a_voyage_runs_from_berth_to_berth_across_files_and_under_one_number(review):
    reports = sailed(Voyage_Number="12")
    found = review(march=reports[:13], april=reports[13:])
    assert ports(found) == ROUTE and [each.id for each in found.voyages] == ["12", "12-2", "12-3"]
    assert [each.duration_days * 24 for each in found.voyages] == pytest.approx([152] * 3)


def test_the_hull_is_the_same_on_any_fuel_and_nothing_is_warned_of(review):
    grades = (
        {"grade": code, "lcv_mj_kg": heat} for code, heat in (("HFO", 40.2), ("MGO", 42.7), ("M", 19.9))
    )
    found = review(abstract=sailed(*grades))
    assert [each.performance_value_pct for each in found.voyages] == pytest.approx([-5] * 3, abs=0.15)
    findings = [*found.findings, *(finding for each in found.voyages for finding in each.findings)]
    assert not [
        each.message for each in findings if each.level != "note" and "not corrected" not in each.message
    ]


@pytest.mark.parametrize("missing", [0, 8, 9, 26])
def test_an_event_that_was_not_reported_loses_no_voyage(review, missing):
    reports = sailed()
    assert reports.pop(missing)["Event"] in ("Departure", "Arrival")
    assert ports(review(abstract=reports)) == ROUTE


def test_a_shift_of_berth_is_no_voyage_but_a_short_crossing_is(review):
    def hop(start_h, *ends):
        names = dict(zip(("Voyage_From", "Voyage_To"), ends, strict=True))
        return [
            report(start_h, "Departure", 2, Distance=0, **names),
            report(start_h + 2, "Arrival", 2, Distance=16, **names),
        ]

    reports = [*voyage(0, ROUTE[0]), *hop(154, "ESALG", "ESALG"), *hop(158, "ESALG", "GIGIB")]
    assert ports(review(abstract=reports)) == [ROUTE[0], ("ESALG", "GIGIB")]


def test_a_days_passage_between_two_pilotages_is_judged_by_that_day(review):
    reports = [*voyage(0, ROUTE[0], days=1), *voyage(62, ROUTE[1])]
    reports[1:2] = [report(2, "Other event", 2, Distance=8), report(4, "BOSP", 2, Distance=8)]
    reports[4:5] = [report(30, "Other event", 2, Distance=8), report(32, "Arrival", 2, Distance=8)]
    short, long = review(abstract=reports).voyages
    assert short.variant == long.variant == "3-4"
    assert short.performance_value_pct == pytest.approx(-5, abs=0.15)


def test_a_bunker_report_that_comes_later_is_taken_in(review):
    reports = voyage(0, ROUTE[0], grade="M", lcv_mj_kg=19.9, ME_Fuel_BDN="7")
    for each in reports:
        each["ME_Consumption"] = each.pop("ME_Consumption_M")
    assert any(
        "bunker report" in each.message and each.level == "warning" for each in review(la=reports).findings
    )
    found = review(br=[{"IMO": 9000001, "BDN_Number": "7", "Fuel_Type": "Methanol"}])
    assert found.voyages[0].performance_value_pct == pytest.approx(-5, abs=0.15)
    assert all(each.level == "note" for each in found.findings)


def test_a_note_stays_with_its_voyage_once_events_bound_it(review, tmp_path):
    at_sea = [each for each in sailed() if each["Event"] != "Departure"]
    at_sea = [each | {"Event": "Noon", "Voyage_Number": each["Voyage_To"]} for each in at_sea]
    ReviewRecord(tmp_path).note(review(abstract=at_sea).voyages[1], "Fishing nets")
    voyages, record = review(abstract=sailed()).voyages, ReviewRecord(tmp_path).read()
    assert [len(record.notes(each)) for each in voyages] == [0, 1, 0]
