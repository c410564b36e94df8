import random
import re
import shutil

import pytest

from analysis.ship.ship_file import load_ship
from tui.bundled import SAMPLE_VOYAGES

BULK_CARRIER = SAMPLE_VOYAGES / "bulk_carrier"


async def test_the_result_is_that_of_the_command_and_its_parts_add_up(opened, ship, wakeline):
    voyage = wakeline("analyze", ship, "--json").json["voyages"][-1]
    async with opened(ship) as officer:
        await officer.press("<enter>")
        made, clean = map(float, re.search(r"made (\S+) kn where .* makes (\S+):", officer.screen).groups())
        parts = [float(each) for each in re.findall(r"[+-]?\d+\.\d", officer.lines[2])]
        assert len(parts) == 4 and made - clean == pytest.approx(sum(parts), abs=0.25)
        assert f"{voyage['performance_value_pct']:+.1f} ±{voyage['uncertainty_pct']:.1f} %" in officer.screen
        assert "kW" in officer.screen and "speed, %" in officer.screen
        await officer.press("v")
        assert ". measured  o corrected  - reference  = shifted fit" in officer.screen
        assert all(mark * 2 in "".join(officer.lines[5:18]) for mark in ".o-=")


async def test_methods_stand_side_by_side_and_m_switches(opened, ship, wakeline):
    iso = wakeline("analyze", ship, "--method", "iso19030", "--json").json["voyages"][-1]
    figure = f"{iso['performance_value_pct']:+.1f} ±"
    async with opened(ship) as officer:
        await officer.press("4vvv")
        assert figure in next(line for line in officer.lines if "iso19030 " in line)
        assert "no result" in next(line for line in officer.lines if "miso" in line)
        await officer.press("v")
        assert re.search(r"head seas +\d\.\d\d ±", officer.screen)
        await officer.press("mm")
        assert figure in officer.screen and "hull + waves" in officer.screen


async def test_two_voyages_share_one_chart(opened, ship):
    async with opened(ship) as officer:
        await officer.press("cjj4")
        assert "x V004  o V002" in officer.screen


async def test_miso_shows_its_tables_and_charts(opened):
    async with opened(SAMPLE_VOYAGES / "ferry") as officer:
        await officer.press("4MVV")
        assert all(
            title in officer.screen
            for title in ("Coherence", "Delay", "Correlation", "MAPE", "ISO 19030", "raw")
        )
        await officer.press("v")
        assert "c current" in officer.screen and "o rest" in officer.screen and "coherence" in officer.screen


async def test_the_trend_shows_events_costs_and_the_planted_docking(opened):
    async with opened(BULK_CARRIER) as officer:
        await officer.press("5")
        assert "slower than a clean hull" in officer.lines[1]
        assert re.search(r"Slowing by .* since 4 Sep 2024", officer.words)
        assert re.search(r"fuel \d+ USD a tonne, cleaning [\d,]+ USD", officer.words)
        assert "D dry dock" in officer.screen and "pays back in" in officer.screen
        await officer.press("pp")
        assert "o by six months" in officer.screen
        await officer.press("v")
        assert "ISO's" in officer.screen
        await officer.press("h" * 13, "v")
        before, after = map(
            float, re.search(r"2023-12-25.*: (\S+) ±.* before, (\S+) ±.* after", officer.screen).groups()
        )
        assert (before, after) == pytest.approx((-10.1, -1.1), abs=1)  # V013 and V015 in truth.csv


async def test_a_step_that_no_event_explains_is_offered_and_recorded(opened, tmp_path):
    ship = shutil.copytree(SAMPLE_VOYAGES / "tramp", tmp_path / "tramp")
    before = (ship / "ship.toml").read_text()
    async with opened(ship) as officer:
        await officer.press("5")
        assert re.search(r"Was she cleaned about \d+ Jul 2023\?", officer.words)  # planted on the 17th
        assert "? step found" in officer.screen
        await officer.press("y", "b")
        assert "Was she cleaned" not in officer.screen
        await officer.press("vvv")
        assert re.search(r"The cleaning of \d+ Jul 2023: \+", officer.screen)
        await officer.press("y")
        assert "No gain is left" in officer.screen
    assert [event.kind for event in load_ship(ship).events].count("hull_cleaning") == 2
    assert set(before.splitlines()) < set((ship / "ship.toml").read_text().splitlines())


async def test_the_list_the_trend_and_the_indicators_give_one_cleaning_verdict(opened):
    async with opened(SAMPLE_VOYAGES / "tramp") as officer:
        assert "Clean her." in officer.words and "fouling" in officer.line_with("V063   2")
        await officer.press("5")
        assert "Clean her: it pays back in" in officer.words
        await officer.press("v")
        assert "By her whole history: Clean her: it pays back in" in officer.words


async def test_costs_are_typed_in_and_sisters_are_found(opened, ship):
    shutil.copytree(ship, ship.parent / "sister")
    async with opened(ship) as officer:
        await officer.press("5$", "600 20000", "<enter>")
        assert "USD" in officer.screen
        await officer.press("V")
        assert "2 sister ships" in officer.screen


@pytest.mark.parametrize(
    ("name", "size"), [("noon_reports", (80, 24)), ("container_ship", (132, 43)), ("ferry", (80, 23))]
)
async def test_no_run_of_keys_breaks_the_app(opened, tmp_path, name, size):
    keys = [
        *"12345678" * 2,
        *"vvvVV[]jkhlHL+-0gGxXmsSpcriuyaFB3 ",
        "<enter>",
        "<escape>",
        "<end>",
        "<pageup>",
        "<tab>",
    ]
    chance = random.Random(name)
    async with opened(shutil.copytree(SAMPLE_VOYAGES / name, tmp_path / name), size) as officer:
        for _ in range(30):
            await officer.press(*chance.choices(keys, k=4))
            assert "8 Account" in officer.lines[0]
            assert not re.search(r"\b(nan|inf|None)\b", officer.screen), officer.screen
            await officer.press("<escape>")
