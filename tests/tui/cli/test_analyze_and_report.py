import re
from dataclasses import replace
from html.parser import HTMLParser

import polars as pl
import pytest
from pytest import approx

from analysis.findings import Finding
from analysis.performance.rows.causes import CAUSES
from analysis.reports import voyage_sentences
from analysis.reports.report_content import report_content
from analysis.reports.text_report import text_report
from analysis.workspace.accounts import open_books
from analysis.workspace.folder import ShipFolder
from analysis.workspace.record.changes import RecordState
from analysis.workspace.record.database import ReviewRecord
from analysis.workspace.review import review_ship
from tests.analysis.workspace.made_ships import (
    SHIP_TOML,
    at,
    contents,
    log_of,
    sea,
    three_voyages,
    write_ship,
)
from tui.bundled import SAMPLE_VOYAGES

TABLE_3 = """UTC VG VS Heading_GPS Heading_Gyro Rudder_Angle h_M h_W RPM Qs Psm Pdm BHP Vwr_Rel_M psiwr_Rel_M
Air_Temp Rho_A Vwt_True psiwt_True Vwtref_True psiwtref_True Vwrref_Rel psiwrref_Rel Caa_0 Caa_psi RAA_Total
RAA_Ship RAA Wave_Height_M Wave_D_True_M Wave_D_Rel_M Wave_Period_M Swell_Height_W Swell_D_True_W
Swell_D_Rel_W Swell_Period_W Sea_Height_W Sea_D_True_W Sea_D_Rel_W Sea_Period_W Seawater_Temp Rho_S
RAW_Swell_Motion RAW_Swell_Reflection RAW_Swell RAW_Sea_Motion RAW_Sea_Reflection RAW_Sea RAW RAS Delta_R
eta_Did Xi_P Rid eta_Dms Delp P_Did Delp_Disp P_Did_Ref"""
VOYAGE_FIELDS = """id start end condition rows rows_used hours_used performance_value_pct uncertainty_pct
is_sound own_baseline variant verdict speed_kn extra_power_pct extra_power_kw extra_fuel_t_day speed_loss_kn
findings filters days exclusions status notes hull_pct hull_uncertainty_pct iso_uncertainty_pct fouling
draught_m from_port to_port"""
HTML_TAGS = """html head meta style title body section h1 h2 h3 p b span ul li dl dt dd div table thead tbody
tr th td figure figcaption svg text path"""
AWKWARD = "=1+1<script>[bold]\x1b[2J"


@pytest.fixture
def ship(tmp_path):
    return write_ship(tmp_path / "ship", three_voyages())


def tags_of(html):
    tags, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.feed(html)
    return tags


def test_the_json_has_its_promised_fields_and_null_for_the_unknown(ship, wakeline):
    document = wakeline("analyze", ship, "--json").json
    voyage = document["voyages"][1]
    assert list(document) == ["ship", "simulated", "method", "voyages", "hull", "gains", "findings"]
    assert set(voyage) == set(VOYAGE_FIELDS.split())
    assert (voyage["start"], voyage["condition"], voyage["rows"]) == ("2024-01-04T06:00:00Z", "ballast", 288)
    assert voyage["performance_value_pct"] == approx(-5, abs=0.01)
    assert voyage["extra_power_pct"] == approx(100 * (0.95**-3 - 1), abs=0.05)
    lost_kn = approx(12 / 0.95 - 12, abs=0.005)
    unknown = dict.fromkeys(
        ("wind", "waves", "water", "current", "shallow", "other", *(each.name for each in CAUSES))
    )
    assert voyage["speed_loss_kn"] == {"total": lost_kn, "hull": lost_kn, **unknown}
    assert voyage["hull_pct"] == approx(-5, abs=0.1)
    assert {"date", "value_pct", "uncertainty_pct", "steps", "cleaning"} < set(document["hull"])
    assert list(voyage["findings"][0]) == ["kind", "level", "message", "channel"]
    assert list(voyage["filters"][0]) == ["name", "rule", "rows", "enabled"]
    assert list(voyage["days"][0]) == ["day", "hours_used", "performance_value_pct", "uncertainty_pct"]


def test_what_many_voyages_share_is_said_once(wakeline):
    run = wakeline("analyze", SAMPLE_VOYAGES / "tramp")
    said = run.err.splitlines()
    assert len(said) == len(set(said)) < 25
    assert run.err.count("No reference curve") == 1
    assert "Was she cleaned about" in run.out


def test_voyage_method_and_template_choose_what_is_worked_out(ship, wakeline, tmp_path):
    template = tmp_path / "fast.toml"
    template.write_text('[analysis]\nmethod = "spa"\nmin_speed_kn = 13\n')
    flags = ("--voyage", "V240104", "--template", template)
    document = wakeline("analyze", ship, *flags, "--json").json
    (voyage,) = document["voyages"]
    assert (document["method"], voyage["id"], voyage["rows_used"]) == ("spa", "V240104", 0)
    assert voyage["performance_value_pct"] is voyage["uncertainty_pct"] is voyage["speed_loss_kn"] is None
    assert wakeline("analyze", ship, *flags, "--method", "miso", "--json").json["method"] == "miso"
    files = ("--html", tmp_path / "none.html")
    assert "V240104 has no result by spa" in wakeline("report", ship, *flags, *files).out
    assert wakeline("report", ship, "--json").json["voyage"] == "V240107"


@pytest.mark.parametrize("method", ["calibrated", "spa", "iso19030", "iso19030-waves", "miso"])
def test_every_method_writes_every_export(shared, wakeline, tmp_path, method):
    given = (shared / "field-data/capesize", "--method", method)
    assert wakeline("analyze", *given, "--csv", tmp_path / "rows.csv").code == 0
    assert wakeline("report", *given, "--html", tmp_path / "report.html").code == 0
    assert not re.search(r"\b(nan|inf|None)\b", "".join(path.read_text() for path in tmp_path.iterdir()))


@pytest.mark.parametrize("command", ["analyze", "report"])
@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["ship", "--voyage", "V24014"], "Did you mean V240104?"),
        (["ship", "--method", "iso"], "there is no method iso"),
        (["ship", "--template", "x" * 300], "there is no template"),
        (["ship", "--template", "ship/logs/log.csv"], "not valid TOML"),
        (["ship/logs"], "wakeline init"),
        (["ship/ship.toml"], "is not a folder"),
        (["x" * 300], "xxx"),
        ([".", "--voyage", "V240104"], "is a fleet"),
    ],
)
def test_bad_input_exits_2(ship, wakeline, monkeypatch, command, arguments, said):
    monkeypatch.chdir(ship.parent)
    run = wakeline(command, *arguments)
    assert (run.code, run.out) == (2, "")
    assert said in run.err


def test_the_csv_has_table_3_and_agrees_with_a_hand_calculation(tmp_path, wakeline):
    """A 10 m/s wind and a 2 m sea from ahead, by STAWAVE-1, at 2 % over the curve's displacement."""
    knot_ms, log = 1852 / 3600, log_of(sea(6))
    log = log.with_columns(
        heading_deg=90.0,
        rel_wind_speed_ms=10 + knot_ms * pl.col("sog_kn"),
        rel_wind_dir_deg=0.0,
        wind_wave_height_m=2.0,
        wind_wave_period_s=6.0,
        wind_wave_dir_deg=90.0,
        displacement_t=61_200.0,
    )
    given = SHIP_TOML.replace('"laden"', '"laden"\ndisplacement_t = 60000') + (
        "[wind]\nanemometer_height_m = 10\ntransverse_area_m2 = 600\nangle_deg = [0, 180]\n"
        "coefficient = [0.9, -0.9]\n[hull]\nbow_length_m = 32\n[propeller]\npropulsive_efficiency = 0.7\n"
        '[analysis]\nmethod = "spa"\nwave_model = "stawave1"\n'
    )
    wakeline("analyze", write_ship(tmp_path / "ship", log, given), "--csv", tmp_path / "rows.csv")
    table = pl.read_csv(tmp_path / "rows.csv")
    names = {re.sub(r"_(kn|deg|m|ms|kNm|kW|kN|C|kg_m3|s)$", "", name) for name in table.columns}
    assert names >= {*TABLE_3.split(), "filter_reason"}
    speed_ms, shaft_kw = 12 * knot_ms, 4 * (12 / 0.95) ** 3
    pressure_kn = 0.5 * 1.225 * 0.9 * 600 / 1000
    wind_kn, waves_kn = pressure_kn * ((10 + speed_ms) ** 2 - speed_ms**2), 1026 * 9.80665 * 4 * 32 / 16_000
    ideal_kw = 0.99 * shaft_kw - (wind_kn + waves_kn) * speed_ms / 0.7
    reference_kw = ideal_kw / 1.02 ** (2 / 3)
    expected = {
        "Psm_kW": shaft_kw,
        "Pdm_kW": 0.99 * shaft_kw,
        "Vwt_True_ms": 10,
        "psiwt_True_deg": 90,
        "RAA_Ship_kN": pressure_kn * speed_ms**2,
        "RAA_kN": wind_kn,
        "RAW_kN": waves_kn,
        "Delta_R_kN": wind_kn + waves_kn,
        "Rid_kN": 0.7 * ideal_kw / speed_ms,
        "Delp_kW": 0.99 * shaft_kw - ideal_kw,
        "P_Did_kW": ideal_kw,
        "Delp_Disp_kW": ideal_kw - reference_kw,
        "P_Did_Ref_kW": reference_kw,
        "performance_value_pct": 100 * (12 / (reference_kw / 0.99 / 4) ** (1 / 3) - 1),
    }
    assert table.select(list(expected)).row(0, named=True) == approx(expected, rel=1e-3)
    assert table.select("UTC", "RAS_kN").row(0) == ("2024-01-01T06:00:00Z", None)


def test_exclusions_show_in_every_output(ship, wakeline, tmp_path, monkeypatch):
    monkeypatch.setenv("WAKELINE_USER", "kim")
    ReviewRecord(ship).exclude(at(0), at(1), "towing")
    ReviewRecord(ship).exclude(at(5), at(5.5), "ice")
    said = "2024-01-01 06:00 to 2024-01-01 07:00 excluded by kim: towing"
    assert said in wakeline("analyze", ship, "--csv", tmp_path / "rows.csv").out
    first, second, _ = wakeline("analyze", ship, "--json").json["voyages"]
    period = {"start": "2024-01-01T06:00:00Z", "end": "2024-01-01T07:00:00Z"}
    assert first["exclusions"][0] == {**period, "reason": "towing", "user": "kim"}
    assert (first["rows_used"], second["exclusions"]) == (288 - 11, [])
    counts = dict(pl.read_csv(tmp_path / "rows.csv")["filter_reason"].value_counts().rows())
    assert counts == {"excluded: towing (kim)": 7, "excluded: ice (kim)": 4, None: 3 * 288 - 11}
    assert said in wakeline("report", ship, "--voyage", "V240101", "--html", tmp_path / "r.html").out
    assert said in (tmp_path / "r.html").read_text()


def test_users_text_stays_text_and_the_html_stands_alone(tmp_path, wakeline, monkeypatch):
    monkeypatch.setenv("WAKELINE_USER", AWKWARD)
    quoted = AWKWARD.replace("\x1b", "\\u001b")
    given = SHIP_TOML.replace("Made", quoted).replace("laden", quoted)
    ship = write_ship(tmp_path / "ship", log_of(sea(48, voyage=AWKWARD)), given)
    (ship / "logs" / f"{AWKWARD}\udcff.csv").write_text("no log")
    record = ReviewRecord(ship)
    record.note(review_ship(ship).voyages[0], AWKWARD)
    record.exclude(at(0), at(1), AWKWARD)
    runs = [
        wakeline("analyze", ship, "--csv", tmp_path / "rows.csv"),
        wakeline("analyze", ship, "--json"),
        wakeline("report", ship, "--html", tmp_path / "report.html"),
    ]
    html, rows = ((tmp_path / name).read_text() for name in ("report.html", "rows.csv"))
    for text in (*(run.out + run.err for run in runs), html, rows):
        assert "[bold]" in text
        assert "\x1b" not in text
    assert "logs/=1+1&lt;script&gt;" in html
    assert rows.splitlines()[1].startswith("'=1+1")
    tags = tags_of(html)
    assert {tag for tag, _ in tags} == set(HTML_TAGS.split())
    assert not any({"src", "href"} & set(attributes) for _, attributes in tags)


@pytest.mark.parametrize("word", ["fouling ", "선체 오손", "\U0001f6a2"])
def test_the_text_report_stays_under_4_kb_and_keeps_the_answer(ship, word):
    review, record, long = review_ship(ship), ReviewRecord(ship), (word * 2000)[:2000]
    for _ in range(3):
        record.note(review.voyages[0], long)
    findings = tuple(
        Finding(kind, f"{number} {long}", level)
        for number in range(100)
        for kind, level in (("gap", "warning"), ("excluded", "note"), ("estimate", "note"))
    )
    voyage = replace(review.voyages[0], id=long[:60], condition=long, findings=findings)
    folder = ShipFolder(ship)
    content = report_content(folder, open_books(folder), review, review.voyages[0].id)
    account = replace(content.account, id=voyage.id, from_port=long, to_port=long)
    text = text_report(
        replace(content, review=replace(review, ship=long, findings=findings), voyage=voyage, account=account)
    )
    assert len(text.replace("\n", "\r\n").encode()) < 4000
    assert all(part in " ".join(text.split()) for part in ("-5.0 +/-", "Excluded periods - 0", "and 99 more"))


@pytest.mark.parametrize(("command", "flag"), [("analyze", "--csv"), ("report", "--html")])
def test_an_export_never_replaces_the_ships_own_files(ship, wakeline, tmp_path, command, flag):
    (ship / "ship.toml").write_text(SHIP_TOML + '[hull]\noffsets = "../lines.csv"\n')
    for path in (ship / "truth.csv", tmp_path / "lines.csv"):
        path.write_text("theirs")
    (tmp_path / "link").symlink_to(ship / "logs/log.csv")
    before = contents(tmp_path)
    own = ("ship.toml", "review.db", "logs/log.csv", "logs/new.csv", "routes/a", "truth.csv")
    for name in (*own, "../lines.csv", "../link", "../no/folder", "."):
        assert wakeline(command, ship, flag, ship / name).code == 2, name
    assert contents(tmp_path) == before
    for name in ("out", "out", "reports/out"):
        assert wakeline(command, ship, flag, ship / name).code == 0


def test_a_verdict_that_blames_no_sensor_is_not_called_suspect_data(ship):
    voyages = [
        replace(review_ship(ship).voyages[0], verdict=verdict)
        for verdict in ("ok", "hull or weather", "baseline", "speed log")
    ]
    assert (
        voyage_sentences.triage(voyages, RecordState())
        == "2 of 4 voyages need a look: 1 unclear, 1 suspect data; 1 cannot be told."
    )
