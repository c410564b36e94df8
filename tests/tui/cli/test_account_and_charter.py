"""What `account`, `charter`, `report` and `analyze FLEET` print."""

import csv
import re
import shutil
from html.parser import HTMLParser

import pytest

from analysis.reports.office_wording import office_wording
from tests.analysis.account.made_logs import at_sea, logger, noon_reports, ship_folder
from tests.analysis.account.test_charter import CALM_CHANNELS, ROUGH, passage
from tests.analysis.workspace.made_ships import SHIP_TOML, three_voyages, write_ship
from tui.bundled import SAMPLE_VOYAGES

WARRANTY = ("--speed-kn", 13, "--fuel-t-day", 25)


def words(text):
    return " ".join(text.split())


def text_of(html):
    texts, parser = [], HTMLParser()
    parser.handle_data = texts.append
    parser.feed(html.partition("</style>")[2])
    return words(" ".join(texts))


def test_the_account_has_its_promised_fields(tmp_path, wakeline):
    document = wakeline(
        "account", ship_folder(tmp_path, "deadweight_t = 62000\n", noon=passage()), "--json"
    ).json
    (voyage,), (year,) = document["voyages"], document["years"]
    expected = {
        "distance_nm": 4800,
        "hours_at_sea": 480,
        "mean_speed_kn": 10,
        "fuel_t": 556,
        "co2_t": 1731.384,
    }
    assert {key: voyage[key] for key in expected} == expected
    assert (voyage["start"], voyage["end"], voyage["fuels"][0]["consumer"]) == (
        "2026-01-01T12:00:00Z",
        "2026-01-20T12:00:00Z",
        "main engine",
    )
    assert (year["year"], year["distance_nm"], year["rating"], year["complete"]) == (2026, 4800, None, False)
    assert (year["attained_cii"], year["required_cii"]) == pytest.approx((5.8178, 4.4133), abs=1e-4)


def test_a_gap_an_estimate_and_the_main_engine_alone_are_said_in_words(tmp_path, wakeline):
    reports = noon_reports(*[at_sea()] * 4, None, *[at_sea()] * 5)
    said = words(
        wakeline("account", ship_folder(tmp_path / "gap", "deadweight_t = 62000\n", noon=reports)).out
    )
    assert "at least 2,592 nm" in said and ">216.0" in said and "cover 90 % of the time" in said
    assert "No CII letter" in said and "too low" in said and "indicative and uncorrected" in said
    run = wakeline(
        "account", ship_folder(tmp_path / "power", log=logger(48, shaft_power_kw=6000.0)), "--voyage", "log"
    )
    assert "burnt about" in run.out and "estimated from power" in run.err


def test_the_charter_gives_the_result_the_periods_and_the_terms(tmp_path, wakeline):
    ship = ship_folder(tmp_path, noon=passage())
    said = words(wakeline("charter", ship, *WARRANTY).out)
    assert (
        "16.0 h lost, 30.0 t of fuel over" in said
        and said.count(" yes") == 4
        and said.count("no: wind") == 16
    )
    assert "speed_allowance_kn=0.5" in said and "not legal advice" in said


def test_with_no_good_weather_every_figure_is_null(tmp_path, wakeline):
    ship = ship_folder(tmp_path, noon=passage(ROUGH))
    document = wakeline("charter", ship, *WARRANTY, "--json").json
    figures = "good_weather_hours good_weather_speed_kn time_lost_h time_gained_h fuel_over_t fuel_saved_t"
    assert {document[key] for key in figures.split()} == {None} and document["terms"]
    assert "not assessable" in wakeline("charter", ship, *WARRANTY).out


def test_the_office_report_leads_with_the_figures_and_escapes_users_text(tmp_path, wakeline):
    toml = """[charter]\nspeed_kn = 13\nfuel_t_day = 25\n[costs]\ncurrency = "<i>"\n[[charter.excluded]]
start = 2026-01-02T00:00:00\nend = 2026-01-02T06:00:00\nreason = "<script>{{ 7 * 7 }}"\n"""
    ship = ship_folder(tmp_path / "ship", toml, noon=passage(**{"From port": "<b>Santos", "To port": "A&B"}))
    text = wakeline("report", ship, "--html", tmp_path / "report.html").out
    html = (tmp_path / "report.html").read_text(encoding="utf-8")
    headings = re.findall("<h2>(.*?)</h2>", html)
    assert headings[:4] == ["Recommendation", "Account of the voyage", "The hull's history", "Charter party"]
    assert html.index("<b>4,800</b>") < html.index("Recommendation") and "size: A4" in html
    assert (
        all(each in text_of(html) for each in ("<b>Santos to A&B", "<script>{{ 7 * 7 }}"))
        and "<script" not in html
    )
    assert "15.2 h lost" in text_of(html) and "15.2 h lost" in words(text)


@pytest.mark.parametrize("sample", ["bulk_carrier", "container_ship", "noon_reports", "tramp", "ferry"])
def test_no_office_report_shows_a_raw_key(tmp_path, wakeline, sample):
    text = wakeline("report", SAMPLE_VOYAGES / sample, "--html", tmp_path / "report.html").out
    shown = text_of((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert not re.findall(r"(?<!/)\b\w+_\w+|\[\w+\]|ship\.toml|\bNone\b|\bnan\b", shown)
    assert len(text.replace("\n", "\r\n").encode()) < 4000


@pytest.mark.parametrize(
    ("message", "plain"),
    [
        ("It froze. Check it, or set power_source to fuel.", "It froze. Check it."),
        ("No power is logged. Map its column in [columns].", "No power is logged."),
        (
            "Estimated, not in ship.toml: lpp_m 182, engine.sfoc_g_kwh 170.",
            "Estimated: Lpp 182 m, engine SFOC 170 g/kWh.",
        ),
        (
            "logs/my_log[2].csv: Values of HOURS_SLC left out.",
            "logs/my_log[2].csv: Values of HOURS_SLC left out.",
        ),
    ],
)
def test_a_finding_for_the_office_keeps_the_fact_and_drops_the_setting(message, plain):
    assert office_wording(message) == plain


def test_the_samples_show_a_letter_a_stock_difference_and_both_weathers(wakeline):
    bulk, tanker = (
        wakeline("account", SAMPLE_VOYAGES / name, "--json").json for name in ("bulk_carrier", "noon_reports")
    )
    assert any(
        year["complete"] and year["rating"] and year["knot_less"] and year["cleaned"]
        for year in bulk["years"]
    )
    assert all(
        voyage["slip_pct"] is not None and voyage["from_port"]
        for voyage in bulk["voyages"] + tanker["voyages"]
    )
    assert any(each["kind"] == "stock" for voyage in tanker["voyages"] for each in voyage["findings"])
    charter = wakeline("charter", SAMPLE_VOYAGES / "bulk_carrier", "--json").json
    assert charter["by_log"]["is_assessable"] and charter["by_hindcast"]["is_assessable"]


@pytest.fixture
def fleet(tmp_path):
    """Two ships of one name with the same logs, of which "dear" pays more for her fuel; and a wreck."""
    for folder, price in (("cheap", 300), ("dear", 900)):
        toml = SHIP_TOML.replace("Made", "=Twin") + f"[costs]\nfuel_price_per_t = {price}\n"
        event = '[[event]]\ndate = 2023-05-01\nkind = "dry_dock"\n' * (folder == "cheap")
        write_ship(tmp_path / "fleet" / folder, three_voyages(), toml + event)
    shutil.copytree(tmp_path / "fleet/dear", tmp_path / "fleet/wreck")
    (tmp_path / "fleet/wreck/ship.toml").write_text("lenght_m = 3")
    return tmp_path / "fleet"


def test_a_fleet_lists_the_costliest_first_and_keeps_namesakes_apart(fleet, wakeline):
    document = wakeline("analyze", fleet, "--json").json
    dear, cheap = (ship.pop("standing") for ship in document["ships"])
    assert document["ships"][0] == wakeline("analyze", fleet / "dear", "--json").json
    assert (dear["name"], cheap["name"], cheap["last_cleaning"]) == (
        "dear: =Twin",
        "cheap: =Twin",
        "2023-05-01",
    )
    assert (
        dear["extra_cost_day"] == pytest.approx(900 * dear["extra_fuel_t_day"]) and dear["extra_cost_day"] > 0
    )
    assert document["unread"][0]["folder"] == "wreck"
    run = wakeline("analyze", fleet)
    assert run.out.index("dear:") < run.out.index("cheap:") and "lenght_m" in run.err


def test_a_fleet_is_sorted_searched_and_exported(fleet, wakeline, tmp_path):
    def folders(*flags):
        return [
            ship["standing"]["folder"] for ship in wakeline("analyze", fleet, *flags, "--json").json["ships"]
        ]

    assert folders("--sort", "name") == folders("--sort", "cleaned") == ["cheap", "dear"]
    (fleet / "cheap/ship.toml").write_text((fleet / "cheap/ship.toml").read_text().replace("=Twin", "Other"))
    assert folders("--search", "TWIN", "--csv", tmp_path / "fleet.csv") == ["dear"]
    (row,) = csv.DictReader((tmp_path / "fleet.csv").read_text().splitlines())
    assert (row["ship"], float(row["hull_pct"])) == ("'=Twin", pytest.approx(-5, abs=0.2))
    assert "Did you mean cost" in wakeline("analyze", fleet, "--sort", "costs").err
    assert wakeline("analyze", fleet, "--csv", fleet / "cheap/logs/fleet.csv").code == 2
    assert "is not a fleet" in wakeline("analyze", fleet / "dear", "--sort", "name").err


def test_a_fleets_cii_is_that_of_the_ships_own_account(tmp_path, wakeline):
    rows = logger(72, step_min=60, fuel_kg_h=1000.0, **CALM_CHANNELS, **{"AE fuel flow (kg/h)": 100.0})
    ship_folder(tmp_path / "one", "deadweight_t = 62000\n", log=rows)
    standing = wakeline("analyze", tmp_path, "--json").json["ships"][0]["standing"]
    assert (standing["cii_year"], standing["rating"]) == (2026, "C")
    assert standing["attained_cii"] == pytest.approx(1e6 * 1.1 * 3.114 / (62_000 * 12))
