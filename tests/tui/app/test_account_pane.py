"""Pane 8 and the fleet's list, by keys."""

import shutil

import pytest

from analysis.ship.ship_file import load_ship
from tests.analysis.account.made_logs import ship_folder
from tests.analysis.account.test_charter import passage
from tests.analysis.workspace.made_ships import SHIP_TOML, three_voyages, write_ship
from tui.bundled import SAMPLE_VOYAGES


@pytest.fixture
def chartered(tmp_path):
    return ship_folder(tmp_path / "ship", "deadweight_t = 62000\n", noon=passage(**{"AE MGO cons (t)": 2.0}))


async def test_the_voyage_its_days_and_the_years_cii(opened, chartered):
    async with opened(chartered) as officer:
        await officer.press("8")
        assert "sailed 4,800 nm at 10.0 kn and burnt 596.0 t of fuel (1,860 t of CO2)" in officer.words
        assert officer.line_with("Auxiliaries").split() == ["Auxiliaries", "MGO", "40.0", "128"]
        await officer.press("v", "<end>")
        assert officer.line_with(" > 20 Jan").split()[4:] == ["24.0", "228", "9.5", "28.0", "2.0", "100%"]
        await officer.press("y")
        assert "CII 2026 to 20 Jan: E, indicative. Attained 6.25, against 4.41 required." in officer.words
        assert "A knot less" in officer.words and "uncorrected" in officer.words


async def test_a_claim_is_answered_with_no_file_edited_by_hand(opened, chartered):
    async with opened(chartered) as officer:
        await officer.press("8p")
        assert "has no laden warranty. Press w" in officer.words
        await officer.press("w130 25", "<enter>")
        assert "is not allowed" in officer.words
        await officer.press("<ctrl+u>", "13 25", "<enter>")
        assert "16.0 h lost, 30.0 t of fuel over" in officer.words
        await officer.press("vjx", "slow on orders", "<enter>")
        assert "no: slow on orders" in officer.line_with(" > ") and "15.2 h lost" in officer.words
        await officer.press("x")
        assert "16.0 h lost" in officer.words
        await officer.press("v", "j" * 9, "<enter>")
        assert "allows 0 kn" in officer.line_with(" > ") and "30.8 h lost" in officer.lines[1]
    charter = load_ship(chartered).charter
    assert (
        charter.laden.speed_kn,
        charter.ballast.speed_kn,
        charter.speed_allowance_kn,
        charter.excluded,
    ) == (13, None, 0, ())


@pytest.mark.parametrize("size", [(80, 24), (160, 48)])
async def test_no_view_cuts_a_figure_on_the_sample(opened, tmp_path, size):
    async with opened(shutil.copytree(SAMPLE_VOYAGES / "bulk_carrier", tmp_path / "ship"), size) as officer:
        await officer.press("8")
        for expected in (
            "V028 sailed",
            "Until, UTC",
            "In 28 voyages",
            "CII 2024",
            "By the hindcast",
            "Counts",
            "Other reading",
        ):
            assert expected in officer.words
            assert not any(word.endswith("~") for word in officer.words.split()[:-1] if word != "~"), (
                officer.screen
            )
            await officer.press("v")


async def test_the_fleet_is_sorted_searched_and_exported(opened, tmp_path):
    for folder, price in (("alpha", 300), ("beta", 900)):
        write_ship(tmp_path / folder, three_voyages(), f"{SHIP_TOML}[costs]\nfuel_price_per_t = {price}\n")
    async with opened(tmp_path) as officer:
        assert "beta: Made" in officer.line_with(" > ")
        await officer.press("S")
        assert "alpha: Made" in officer.line_with(" > ")
        await officer.press("/beta", "<enter>", "e")
        assert "alpha" not in officer.screen and "fleet.csv" in officer.words.replace(" ", "")
        await officer.press("8")
        assert "sailed" in officer.lines[1]
    assert [line.split(",")[1] for line in (tmp_path / "reports/fleet.csv").read_text().splitlines()] == [
        "folder",
        "beta",
    ]
