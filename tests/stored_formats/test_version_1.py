"""Files as the first release wrote them. They are never changed: a later format gets a folder of its own."""

import shutil
import tomllib
from datetime import UTC, date, datetime
from pathlib import Path

import pytest
from rich.style import Style

from analysis.errors import InputError
from analysis.performance.results import Exclusion, VoyageResult
from analysis.ship.ship_file import load_ship
from analysis.workspace.record.database import ReviewRecord
from analysis.workspace.setup.settings import ship_in_force
from analysis.workspace.setup.templates import read_template
from tests.analysis.workspace.made_ships import at, contents
from tui.theme import load_theme

STORED = Path(__file__).parent / "version_1"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(STORED, tmp_path / "ship")


def plain(value):
    if isinstance(value, dict):
        return {
            key: [item] if key == "from" and isinstance(item, str) else plain(item)
            for key, item in value.items()
        }
    return [plain(item) for item in value] if isinstance(value, list | tuple) else value


def test_every_key_of_the_ship_file_keeps_its_value(folder):
    ship, written = load_ship(folder), tomllib.loads((folder / "ship.toml").read_text(encoding="utf-8"))
    assert plain(ship.model_dump(by_alias=True, exclude_unset=True)) == plain(written)
    assert (ship.name, ship.condition().draught_m, ship.events[0].date) == (
        "Stored 한바다",
        12,
        date(2023, 6, 1),
    )


def test_the_three_templates_rebuild_the_ship(folder, tmp_path):
    (tmp_path / "ship.toml").write_text("")
    templates = sorted(map(str, folder.glob("template_*.toml")))
    rebuilt = ship_in_force(tmp_path, ReviewRecord(tmp_path).read(), templates)
    her_own = {"name": True, "simulated": True, "events": True, "analysis": {"voyage_condition"}}
    assert rebuilt.model_dump(exclude=her_own) == load_ship(folder).model_dump(exclude=her_own)


def test_every_kind_of_change_in_the_record_stands(folder):
    before, state = contents(folder), ReviewRecord(folder).read()
    voyages = [VoyageResult("renamed", at(hour), at(hour + 48), None, "spa", 1, 1) for hour in (0, 72, 144)]
    assert [state.status(each) for each in voyages] == ["reviewed", "flagged", "open"]
    notes = [[(note.user, note.details["text"]) for note in state.notes(each)] for each in voyages]
    assert notes == [[], [("mate", "선체 오손, divers booked")], []]
    mark = state.mark(voyages[0])
    assert (mark.user, mark.made_at.replace(minute=0, second=0, microsecond=0)) == (
        "master",
        datetime(2026, 12, 18, 23, tzinfo=UTC),
    )
    assert list(state.exclusions.values()) == [Exclusion(at(1), at(2), "towing", "master")]
    settings = ship_in_force(folder, state).analysis
    assert (settings.method, settings.max_rudder_deg, settings.filters_off) == ("spa", 3, ("steps",))
    assert settings.voyage_condition == {"V231201": "laden", "V1": "laden"}
    assert [each.rule for each in settings.filters] == ["depth_m > 50"]
    assert contents(folder) == before


def test_the_record_can_be_added_to(folder, monkeypatch):
    monkeypatch.setenv("WAKELINE_USER", "master")
    record = ReviewRecord(folder)
    assert [record.undo().kind, record.undo().kind] == ["settings", "inclusion"]
    assert [each.reason for each in record.read().exclusions.values()] == ["towing", "ice"]


def test_every_role_of_the_theme_keeps_its_style(folder):
    styles = load_theme(str(folder / "theme.toml")).styles
    expected = {
        "text": "#aabbcc",
        "heading": "bold #aabbcc",
        "accent": "cyan",
        "good": "color(34)",
        "caution": "reverse yellow",
        "danger": "bold red",
    }
    for role, style in expected.items():
        assert styles[role] == Style.parse(f"{style} on color(16)")


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("ship.toml", lambda name: load_ship(Path(name))),
        ("template_ship.toml", read_template),
        ("theme.toml", load_theme),
    ],
)
def test_a_newer_version_is_refused_untouched(folder, name, read):
    path = folder / name
    path.write_bytes(
        newer := path.read_bytes().replace(b"format_version = 1", b"format_version = 2\nnovelty = 1")
    )
    with pytest.raises(InputError, match="Upgrade Wakeline"):
        read(str(path))
    assert path.read_bytes() == newer
