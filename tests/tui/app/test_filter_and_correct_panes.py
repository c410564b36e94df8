import re
import threading
import time
import tomllib

import polars as pl
import pytest

from analysis.api import review_ship
from analysis.workspace import voyage_detail


def kept(officer):
    return int(re.search(r"keeps ([\d,]+) of", officer.screen)[1].replace(",", ""))


def cursor_time(officer):
    return re.search(r"\d{4}-\d\d-\d\d \d\d:\d\d", officer.lines[-2])[0]


@pytest.fixture
def log(ship):
    return pl.read_parquet(ship / "logs/V004.parquet")


async def test_rows_removed_and_kept_add_up(opened, ship, log):
    async with opened(ship) as officer:
        await officer.press("2")
        removed = re.findall(r"(?m) ([\d,]+) +\d+% #* *$", officer.screen)
        assert kept(officer) + sum(int(each.replace(",", "")) for each in removed) == log.height
        assert "x removed  o kept" in officer.screen


async def test_a_new_filter_is_in_view_however_many_there_are(opened, ship):
    async with opened(ship) as officer:
        await officer.press("2", *(key for limit in range(1, 7) for key in (f"arpm > {limit}", "<enter>")))
        assert officer.line_with("rpm > 6").startswith(" > ") and "more: j, k" in officer.lines[2]


async def test_the_power_at_the_cursor_is_the_logged_one(opened, ship, log):
    async with opened(ship) as officer:
        await officer.press("3lllll")
        row = log.filter(pl.col("time").dt.to_string("%Y-%m-%d %H:%M") == cursor_time(officer))
        shown_kw = float(re.search(r"of (\d+) kW", officer.lines[-2])[1])
        assert shown_kw == pytest.approx(row["shaft_power_kw"].item(), abs=0.51)
        await officer.press("@x", "<enter>")
        assert "is not a time" in officer.screen and "--depart" not in officer.screen


async def test_a_filter_is_added_edited_switched_and_removed(opened, ship, log):
    limit_kn = round(log["sog_kn"].median(), 1)
    async with opened(ship) as officer:
        await officer.press("2")
        before = kept(officer)
        await officer.press("a", f"sog > {limit_kn}", "<enter>")
        faster = (log["sog_kn"] > limit_kn).sum()
        assert 0.8 * faster < kept(officer) <= faster < before
        assert review_ship(ship).voyages[-1].rows_used == kept(officer)
        await officer.press("j" * 12, " ")
        assert "off sog_kn >" in officer.line_with(" > off") and kept(officer) == before
        await officer.press("<enter>", "<ctrl+u>", "sog_kn > 99", "<enter>")
        assert kept(officer) == 0 and "no result" in officer.lines[1]
        await officer.press("j" * 12, "d")
        assert kept(officer) == before and "sog_kn" not in officer.screen


async def test_a_refused_filter_keeps_what_was_typed(opened, ship):
    async with opened(ship) as officer:
        await officer.press("2a", "dpeth_m > 100", "<enter>")
        assert "Did you mean depth_m?" in officer.words
        assert "dpeth_m > 100" in officer.lines[-1]
    assert not (ship / "review.db").exists()


async def test_a_built_in_limit_is_changed(opened, ship):
    async with opened(ship) as officer:
        await officer.press("2")
        before = kept(officer)
        while "rudder" not in officer.line_with(" > "):
            await officer.press("j")
        await officer.press("<enter>", "0,5", "<enter>")
        assert "rudder under 0.5 deg" in officer.screen and kept(officer) < before


async def test_an_excluded_period_leaves_every_result_until_undone(opened, ship, log):
    start, end = log["time"][1000], log["time"][1600]
    async with opened(ship) as officer:
        await officer.press("2")
        before = kept(officer)
        for edge in (start, end):
            await officer.press("@", "<ctrl+u>", f"{edge:%Y-%m-%d %H:%M}", "<enter>", "x")
        await officer.press("towing", "<enter>", "h")
        assert re.search(r"not excluded by hand +601 ", officer.screen)
        assert "out: excluded: towing" in officer.screen
        await officer.press("4")
        assert "towing" in officer.words
        await officer.press("e")
        assert all("towing" in (ship / "reports" / f"V004.{kind}").read_text() for kind in ("txt", "html"))
        await officer.press("u2")
        assert kept(officer) == before


async def test_the_cursor_zooms_pans_finds_removed_rows_and_opens_them(opened, ship, log):
    async with opened(ship) as officer:
        await officer.press("2")
        first = cursor_time(officer)
        await officer.press("llll")
        assert cursor_time(officer) > first
        await officer.press("+++")
        assert re.search(r"\|\d\d:00", officer.screen)
        at = cursor_time(officer)
        await officer.press("L")
        assert cursor_time(officer) > at
        await officer.press("0g")
        assert "out: " in officer.lines[-2]
        at = cursor_time(officer)
        await officer.press("v")
        assert at[5:] in officer.line_with(" > ")
        await officer.press("<end>")
        assert (
            f"{log['time'][-1]:%m-%d %H:%M:%S} {log['stw_kn'].cast(pl.Float32)[-1]:5.1f}"
            in officer.line_with(" > ")
        )


async def test_the_calculation_is_that_of_the_chosen_row(opened, ship, log):
    row = log.row(2000, named=True)
    async with opened(ship) as officer:
        await officer.press("3")
        assert all(
            re.search(rf"{cause} +[+-]?\d+ +[+-]?\d+\.\d %", officer.screen)
            for cause in ("waves", "wind", "water")
        )
        await officer.press("@", "<ctrl+u>", f"{row['time']:%Y-%m-%d %H:%M}", "<enter>", "v")
        assert f"speed {row['stw_kn']:.2f} kn (stw)" in officer.screen
        assert f"swell {row['swell_height_m']:.1f} m" in officer.screen
        measured, taken, left = map(float, re.search(r"(\d+) - (-?\d+) = (\d+) kW", officer.screen).groups())
        assert measured == pytest.approx(0.99 * row["shaft_power_kw"], abs=1)
        assert measured - taken == pytest.approx(left, abs=1.5)


async def test_options_change_the_model_and_the_source(opened, ship):
    async with opened(ship) as officer:
        await officer.press("3ogd")
        assert "STAWAVE-2" in officer.screen
        await officer.press("oac4")
        assert "ISO 19030-3-2" in officer.screen
        await officer.press("ofc")
        assert "wind.lateral_area_m2 is missing" in officer.words
        await officer.press("u")
        assert "V004 made" in officer.screen


async def test_a_template_carries_filters_to_another_ship(opened, ship, simulated, wakeline):
    async with opened(ship) as officer:
        await officer.press("2a", "speed > 99", "<enter>", "ta", "strict", "<enter>")
    assert (
        wakeline("analyze", simulated[0], "--template", "strict", "--json").json["voyages"][0]["rows_used"]
        == 0
    )
    async with opened(ship) as officer:
        await officer.press("u")
        assert kept(officer) > 0
        await officer.press("td")
        assert kept(officer) == 0


async def test_a_column_is_corrected_in_the_app(opened, ship):
    for path in (ship / "logs").iterdir():
        pl.read_parquet(path).rename({"shaft_power_kw": "AI_07"}).write_parquet(path)
    async with opened(ship) as officer:
        assert "No power is logged" in officer.words
        await officer.press("C")
        await officer.press(re.search(r"(\w) shaft_power_kw", officer.screen)[1])
        await officer.press(re.search(r"(\w) AI_07", officer.screen)[1])
        await officer.press(re.search(r"(?i)(\w) kw\b", officer.screen)[1], "q")
        assert "V004 made" in officer.screen
    assert tomllib.loads((ship / "ship.toml").read_text())["columns"]["shaft_power_kw"]["from"] == "AI_07"


async def test_the_measured_capesize_log_opens_in_every_pane(opened, shared):
    async with opened(shared / "field-data/capesize") as officer:
        assert "too little data" in officer.screen
        for keys, expected in (
            ("2", "60 of 60 rows"),
            ("3", "waves"),
            ("4", "Too little data"),
            ("5", "too little data to tell"),
            ("6", "UNKNOWN"),
            ("7", "UNKNOWN"),
        ):
            await officer.press(keys)
            assert expected in officer.screen


async def test_the_rows_corrections_are_worked_out_off_the_screens_thread(opened, ship, monkeypatch):
    threads, columns, deadline = [], voyage_detail.row_columns, time.monotonic() + 90
    monkeypatch.setattr(
        voyage_detail, "row_columns", lambda rows: threads.append(threading.current_thread()) or columns(rows)
    )
    async with opened(ship) as officer:
        while not threads:
            assert time.monotonic() < deadline
            await officer.settle()
        await officer.press("3")
        assert "added power" in officer.screen
    assert len(threads) == 1 and threads[0] is not threading.main_thread()
