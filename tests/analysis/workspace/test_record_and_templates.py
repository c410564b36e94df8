import shutil
import sqlite3
from contextlib import closing

import pytest

from analysis.errors import InputError
from analysis.ship.ship_file import load_ship
from analysis.workspace.record.database import ReviewRecord
from analysis.workspace.review import review_ship
from analysis.workspace.setup.settings import ship_in_force
from analysis.workspace.setup.template_use import apply_template
from analysis.workspace.setup.templates import save_template
from analysis.workspace.sisters import sister_reviews
from tests.analysis.workspace.made_ships import SHIP_TOML, at, log_of, port, sea, three_voyages, write_ship


def person(name, folder, monkeypatch):
    monkeypatch.setenv("WAKELINE_USER", name)
    return ReviewRecord(folder)


def test_two_people_keep_their_changes_and_undo_only_their_own(ship, monkeypatch):
    kim, lee = (person(name, ship, monkeypatch) for name in ("kim", "lee"))
    voyage = review_ship(ship).voyages[0]
    kim.mark(voyage, "flagged")
    kim.change_settings({"min_speed_kn": 9})
    lee.change_settings({"off:rudder": True})
    lee.note(voyage, "divers booked")
    settings = ship_in_force(ship, lee.read()).analysis
    assert (settings.min_speed_kn, settings.filters_off) == (9, ("rudder",))
    assert [kim.undo().kind, kim.undo().kind, kim.undo()] == ["settings", "mark", None]
    state = kim.read()
    assert (state.status(voyage), state.settings) == ("open", {"off:rudder": True})
    assert [(note.user, note.details["text"]) for note in state.notes(voyage)] == [("lee", "divers booked")]


def test_a_mark_follows_its_voyage_when_the_logs_are_filed_anew(ship):
    ReviewRecord(ship).mark(review_ship(ship).voyages[0], "reviewed")
    shutil.rmtree(ship / "logs")
    write_ship(ship, {"out.csv": three_voyages()[:300], "rest.csv": three_voyages()[300:]})
    state = ReviewRecord(ship).read()
    found = [(each.id, state.status(each)) for each in review_ship(ship).voyages]
    assert found == [("out", "reviewed"), ("V240104", "open"), ("V240107", "open")]


@pytest.mark.parametrize(
    ("first_h", "status", "expected"),
    [
        (48, "reviewed", [("reviewed", 1), ("open", 0)]),
        (40, "flagged", [("open", 0), ("flagged", 1)]),
        (40, "reviewed", [("open", 0), ("open", 1)]),
    ],
)
def test_a_mark_in_what_is_now_a_port_stay_goes_to_the_nearer_voyage(tmp_path, first_h, status, expected):
    record = ReviewRecord(write_ship(tmp_path, log_of(sea(108, voyage="7"))))
    (whole,) = review_ship(tmp_path).voyages
    record.mark(whole, status)
    record.note(whole, "divers booked")
    write_ship(tmp_path, log_of(sea(first_h, voyage="7"), port(18), sea(90 - first_h, voyage="8")))
    state = record.read()
    halves = review_ship(tmp_path).voyages
    assert [(state.status(each), len(state.notes(each))) for each in halves] == expected


def test_a_condition_for_a_voyage_that_is_not_there_is_pointed_out(ship):
    ReviewRecord(ship).change_settings({"condition:V1": "laden"})
    assert "set for V1, but no voyage" in review_ship(ship).findings[-1].message


@pytest.mark.parametrize(
    ("statement", "said"),
    [
        ("PRAGMA user_version = 2", "format version 2.*Upgrade"),
        ("UPDATE changes SET details = '{}'", "damaged"),
        ("UPDATE changes SET details = '7'", "damaged"),
        ("UPDATE changes SET made_at = 'noon'", "damaged"),
        (None, "damaged"),
    ],
)
def test_a_newer_or_damaged_record_is_refused_untouched(tmp_path, statement, said):
    record = ReviewRecord(tmp_path)
    record.exclude(at(0), at(1), "fog")
    if statement:
        with closing(sqlite3.connect(record.shared, isolation_level=None)) as database:
            database.execute(statement)
    else:
        record.shared.write_bytes(b"no database" * 99)
    before = record.shared.read_bytes()
    for action in (record.read, record.undo, lambda: record.read() and record.include_again("x")):
        with pytest.raises(InputError, match=said):
            action()
    if "version" in said:
        with pytest.raises(InputError, match=said):
            record.exclude(at(0), at(1), "fog")
    assert record.shared.read_bytes() == before


def test_templates_carry_their_own_part_to_another_ship(ship, tmp_path):
    record = ReviewRecord(ship)
    rule = {"channel": "rpm", "comparison": ">", "value": 40}
    record.change_settings({"max_rudder_deg": 5, "filter:rpm > 40": rule, "condition:V240101": "laden"})
    first = ship_in_force(ship, record.read())
    save_template("strict", "filters", first)
    save_template("class", "ship", first)
    save_template("logger", "columns", first, {"rpm": {"from": "N1"}})
    other = write_ship(tmp_path / "other", {}, '# ours\nname = "Other"\n[analysis]\nmax_rudder_deg = 9\n')
    for_a_run = ship_in_force(other, ReviewRecord(other).read(), ["strict", "class", "logger"])
    for name in ("strict", "class", "logger"):
        apply_template(name, other, ReviewRecord(other))
    for second in (for_a_run, ship_in_force(other, ReviewRecord(other).read())):
        assert (second.name, second.lpp_m, second.conditions) == ("Other", 190, first.conditions)
        assert (second.analysis.max_rudder_deg, second.analysis.voyage_condition) == (5, {})
        assert (second.analysis.filters[0].rule, second.columns["rpm"].columns) == ("rpm > 40", ("N1",))
    assert (other / "ship.toml").read_text().startswith("# ours")


@pytest.mark.parametrize("name", ["../up", "", "taken"])
def test_a_template_never_replaces_a_file(ship, name):
    save_template("taken", "ship", load_ship(ship))
    with pytest.raises(InputError, match=r"cannot name|already"):
        save_template(name, "ship", load_ship(ship))


def test_sisters_are_of_the_same_type_and_size(ship, tmp_path):
    files = {"twin": SHIP_TOML.replace("190", "191"), "long": SHIP_TOML.replace("190", "220"), "bad": "?"}
    folders = [
        write_ship(tmp_path / key, log_of(sea(3)), text.replace("Made", key)) for key, text in files.items()
    ]
    assert [each.ship for each in sister_reviews(load_ship(ship), folders, "spa", lambda *_: None)] == [
        "twin"
    ]
