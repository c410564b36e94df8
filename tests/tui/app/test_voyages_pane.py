import re
import shutil

import pytest

from analysis.workspace.record.database import ReviewRecord


def listed(officer):
    return [found[1] for line in officer.lines if (found := re.search(r"(V\d{3}) +\d{4}-\d\d-\d\d", line))]


def chosen(officer):
    return re.search(r"V\d{3}", officer.line_with(" > "))[0]


async def test_the_list_is_newest_first_and_near_the_truth(opened, simulated):
    folder, truth = simulated
    async with opened(folder) as officer:
        assert listed(officer) == ["V004", "V003", "V002", "V001"]
        assert "simulated" in officer.lines[-1]
        for voyage, condition, true_pct in truth.select(
            "voyage", "condition", "performance_value_pct"
        ).rows():
            row = officer.line_with(f"{voyage}   20")
            value, spread = map(float, re.search(r"([+-]?\d+\.\d) ±(\d+\.\d) %", row).groups())
            assert condition in row
            assert value == pytest.approx(true_pct, abs=spread + 0.1)


async def test_a_frozen_meter_is_named_with_its_evidence(opened, simulated):
    async with opened(simulated[0]) as officer:
        assert "shaft meter frozen" in officer.line_with("V002   20")
        await officer.press("j", "<down>")
        assert chosen(officer) == "V002"
        assert re.search(r"V002 made \d+\.\d kn where a clean hull", officer.screen)
        assert "shaft meter froze" in officer.screen


async def test_sort_and_search(opened, simulated):
    async with opened(simulated[0]) as officer:
        await officer.press("s")
        assert listed(officer)[0] == "V002"
        await officer.press("s")
        values = [float(each) for each in re.findall(r"([+-]?\d+\.\d) ±", "\n".join(officer.lines[4:9]))]
        assert len(values) == 4 and values == sorted(values)
        await officer.press("/BALLAST", "<enter>")
        assert sorted(listed(officer)) == ["V002", "V004"]
        await officer.press("/nothing such", "<enter>", "4")
        assert "No voyage matches nothing such" in officer.screen
        await officer.press("1/", "<enter>")
        assert len(listed(officer)) == 4


async def test_keys_typed_before_the_first_result_all_count(opened, ship):
    async with opened(ship, settle=False) as officer:
        await officer.press("jf", "nfirst look", "<enter>", "j2lx", "lllx", "tow", "<enter>", "1")
        assert chosen(officer) == "V002"
    changes = ReviewRecord(ship).read().changes
    assert [(each.kind, each.details.get("voyage")) for each in changes] == [
        ("mark", "V003"),
        ("note", "V003"),
        ("exclusion", None),
    ]


async def test_marks_and_notes_are_saved_with_the_user_and_undone(opened, ship, monkeypatch):
    monkeypatch.setenv("WAKELINE_USER", "chief")
    async with opened(ship) as officer:
        await officer.press("fn", "[bold]선체 =SUM(A1)", "<enter>", "k")
        assert " Fn V004" in officer.screen
        assert re.search(r"chief, 20\d\d-.*: \[bold\]선체 =SUM\(A1\)", officer.screen)
        await officer.press("uk")
        assert " F  V004" in officer.screen and "선체" not in officer.screen
        await officer.press("r")
        assert " r  V004" in officer.screen
        assert chosen(officer) != "V004"


async def test_what_another_user_saves_shows_at_the_next_key(opened, ship, monkeypatch):
    async with opened(ship) as first, opened(ship) as second:
        await first.press("f")
        await second.press("jf")
        await first.press("k")
        assert " F  V004" in first.screen and " F  V003" in first.screen


async def test_the_next_start_resumes_at_the_voyage_pane_and_method(opened, ship):
    async with opened(ship) as officer:
        await officer.press("]]3m")
    async with opened(ship) as officer:
        assert "V002: weather and water took" in officer.screen
        assert officer.lines[-1].rstrip().endswith("spa")


async def test_a_fleet_lists_its_ships_and_a_broken_one_says_why(opened, ship):
    broken = shutil.copytree(ship, ship.parent / "wreck")
    (broken / "ship.toml").write_text("lenght_m = 3")
    async with opened(ship.parent) as officer:
        assert "1 ship " in officer.screen and "1 more cannot be read" in officer.words
        await officer.press("j")
        assert "cannot be read" in officer.line_with(" > ")
        assert "lenght_m: unknown key" in officer.words
        await officer.press("k4")
        assert "V004 made" in officer.screen
        await officer.press("b")
        assert "1 more cannot be read" in officer.words


async def test_help_lists_the_pane_s_keys_and_q_closes_it_before_quitting(opened, simulated):
    async with opened(simulated[0]) as officer:
        await officer.press("?")
        assert "sort by the next column" in officer.screen
        await officer.press("q")
        assert listed(officer) and not officer.app.controller.wants_to_quit


async def test_a_long_korean_name_leaves_the_tabs_in_place(opened, ship):
    toml = ship / "ship.toml"
    toml.write_text(
        re.sub(r'(?m)^name = "Sim.*', 'name = "한바다 글로벌 스타\\\\u001b[2J"', toml.read_text(), count=1)
    )
    async with opened(ship) as officer:
        assert "한바다 글로벌" in officer.lines[-1] and "? help" in officer.lines[-1]
        assert officer.lines[0].rstrip().endswith("8 Account")
        assert "\x1b" not in officer.screen
    async with opened(ship, (100, 24)) as officer:
        assert officer.lines[0].startswith(" 한바다")
        assert officer.lines[0].rstrip().endswith("8 Account")
        assert "\x1b" not in officer.screen
