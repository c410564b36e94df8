import json
import re
import shutil
import threading
import time

from tests.analysis.passage.voyages import head_seas
from tui.bundled import SAMPLE_VOYAGES
from tui.panes import forecast
from tui.state.resume import ResumeState

BULK_CARRIER = SAMPLE_VOYAGES / "bulk_carrier"


def ispi(text):
    return re.search(r"ISPI (\d+\.\d\d)", text)[1]


async def test_the_storm_is_judged_first_and_its_worst_hour_opens_in_safety(opened):
    async with opened(BULK_CARRIER) as officer:
        await officer.press("6")
        assert officer.lines[1].startswith(" Danger") and "clears it" in officer.words
        assert all(
            title in officer.screen for title in ("wave height, m", "speed loss, kn", "# danger", "(ship ")
        )
        worst = ispi(officer.lines[1])
        await officer.press("v")
        assert f"{worst} danger" in officer.line_with(" > ")
        await officer.press("v")
        assert re.search("By speed +By course", officer.screen) and "Slow to" in officer.line_with(
            "   Alter to"
        )
        assert "steer" in officer.words and "traffic are not checked" in officer.words
        await officer.press("v")
        assert "Danger h" in officer.screen
        await officer.press("vv")
        assert officer.screen.count("o predicted") == 2
        await officer.press("v", "<enter>")
        assert officer.lines[1].startswith(" DANGER") and ispi(officer.lines[1]) == worst


async def test_the_passage_is_worked_out_before_it_is_asked_for(opened, monkeypatch):
    planned, plan, deadline = threading.Event(), forecast.explained_passage, time.monotonic() + 90
    monkeypatch.setattr(forecast, "explained_passage", lambda *asked: planned.set() or plan(*asked))
    async with opened(BULK_CARRIER) as officer:
        while not planned.is_set():
            assert time.monotonic() < deadline
            await officer.settle()
        await officer.settle()
        planned.clear()
        await officer.press("6")
        assert officer.lines[1].startswith(" Danger") and not planned.is_set()


async def test_advice_that_is_taken_keeps_its_warnings(opened):
    async with opened(BULK_CARRIER) as officer:
        await officer.press("6", "<enter>")
        option = re.search(r"(\d+ at [\d.]+ kn)", officer.line_with("(key a)"))[1]
        assert "turning through a beam sea" in officer.screen and re.search(r" or \d{3} at", officer.screen)
        await officer.press("a")
        assert f"CAUTION on {option}" in officer.lines[1] and "time it for a lull" in officer.lines[-1]
        assert "forecast is in the past" in officer.screen
        await officer.press("B2", "<enter>")
        assert officer.lines[1].startswith(" SAFE") and "forecast is in the past" not in officer.screen


async def test_a_safe_verdict_says_when_it_has_little_margin(opened):
    async with opened(SAMPLE_VOYAGES / "ferry") as officer:
        await officer.press("7B6 0", "<enter>", "s0 16", "<enter>", "a")
        assert officer.lines[1].startswith(" SAFE") and "Little margin" in officer.screen
        near = re.search(
            r"(\d{3})(,| *$)", officer.lines[officer.lines.index(officer.line_with("Little")) + 1]
        )[1]
        await officer.press("s", near, "<enter>")
        assert not officer.lines[1].startswith(" SAFE")
        await officer.press("B2", "<enter>")
        assert officer.lines[1].startswith(" SAFE") and "Little margin" not in officer.screen


async def test_a_caution_in_a_slight_sea_names_its_cause(opened):
    async with opened(SAMPLE_VOYAGES / "ferry") as officer:
        await officer.press("7B2", "<enter>", "K70 0", "<enter>")
        assert re.match(r" CAUTION .*: ISPI \S+; storm wind, sea too low", officer.lines[1])
        await officer.press("B2", "<enter>", "g0.1", "<enter>")
        assert re.match(" DANGER .*; GM below IMO's minimum", officer.lines[1])


async def test_a_replay_has_that_voyages_own_hull_and_findings(opened):
    async with opened(BULK_CARRIER) as officer:
        await officer.press("/V004", "<enter>")
        hull_pct = re.search(r"(-\d+\.\d) ±", officer.line_with(" > "))[1]
        await officer.press("6V")
        assert officer.lines[1].startswith(f" V004, hull then {hull_pct} %")
        await officer.press("i")
        assert "estimated propeller" in officer.words and "forecast" not in officer.words


async def test_outside_the_forecast_nothing_is_called_safe(opened):
    async with opened(BULK_CARRIER) as officer:
        await officer.press("6pb", "40 00S 20 00W", "<enter>", "90 48", "<enter>", "v")
        assert "unknown" in officer.lines[1].lower()
        assert " safe " not in "".join(officer.lines[4:-1])
        await officer.press("<enter>")
        assert "says nothing of this hour" in officer.screen
        await officer.press("waq")
        assert "nothing to judge yet" in officer.screen


async def test_safety_judges_nothing_until_a_sea_is_given_then_agrees_with_the_command(opened, wakeline):
    ferry = SAMPLE_VOYAGES / "ferry"
    told = wakeline(
        "safety", ferry, "--speed-kn", 12, "--wave-angle", 30, "--beaufort", 7, "--latest", "--json"
    ).json
    async with opened(ferry) as officer:
        await officer.press("7")
        assert "UNKNOWN" in officer.lines[1]
        await officer.press("B", "7 90", "<enter>", "s", "60 12", "<enter>")
        assert f"{told['verdict'].upper()} on 060 at 12 kn: ISPI {told['ispi']:.2f}" in officer.lines[1]
        assert f"loss {told['speed_loss_kn']:.1f} kn" in officer.screen
        assert officer.screen.count("|") == 6
        await officer.press("<left>", "<left>", "<down>")
        assert "on 040 at 11 kn" in officer.lines[1]
        await officer.press("a")
        assert "DANGER" not in officer.lines[1]
        await officer.press("v")
        assert "on the bridge" in officer.words
        await officer.press("v")
        assert "Nakamura-Naito, linear" in officer.screen


async def test_the_diagram_is_north_up_with_the_ship_on_her_course(opened, ship):
    async with opened(ship) as officer:
        await officer.press("7B", "3 0", "<enter>", "s", "90 12", "<enter>")
        assert re.search(r"W .*\+.*@.* E", officer.line_with(" W ")[:35])
        await officer.press("s", "180", "<enter>")
        rows = [next(y for y, line in enumerate(officer.lines[5:21]) if mark in line[:34]) for mark in "~+@S"]
        assert rows == sorted(rows)


async def test_an_estimated_gm_is_said_until_one_is_typed(opened, shared):
    async with opened(shared / "known-answer") as officer:
        await officer.press("7w", "4 9 20", "<enter>")
        assert "(estimated)" in officer.line_with(", GM ")
        await officer.press("g", "-1", "<enter>")
        assert "cannot be judged" in officer.screen
        await officer.press("<ctrl+u>", "4.5", "<enter>")
        assert "GM 4.50 m, hull -" in officer.line_with(", GM ")


async def test_where_nothing_is_safe_heaving_to_is_offered(opened, wakeline):
    ferry = SAMPLE_VOYAGES / "ferry"
    told = wakeline("safety", ferry, "--speed-kn", 16, "--wave-angle", 0, "--beaufort", 9).out
    assert "can be advised as safe" in told and "eave to:" in told
    async with opened(ferry) as officer:
        await officer.press("7B", "9 0", "<enter>")
        assert all(words in officer.screen for words in ("can be advised as safe", "eave to,", "XXX"))


async def test_the_forecast_names_its_sources_and_refuses_what_cannot_be_sailed(opened):
    async with opened(BULK_CARRIER) as officer:
        await officer.press("6")
        assert re.search(r"sails \d\d \w+ 20\d\d .*simulated-storm", officer.screen)
        assert "is in the past" in officer.screen and "traffic are not checked" in officer.screen
        for keys, refusal in (
            (("s", "40"), "cannot make"),
            (("s", "0"), "cannot make"),
            (("pb", "north"), "is not a position"),
            (("7s", "999"), "no course"),
        ):
            await officer.press(*keys, "<enter>")
            assert refusal in officer.screen
            await officer.press("<escape>")


async def test_inputs_outlive_a_restart_but_an_old_gm_or_sea_does_not(opened):
    async with opened(BULK_CARRIER) as officer:
        await officer.press("6Lbs", "11", "<enter>", "pb", "14 00N 130 00E", "<enter>", "0 6", "<enter>")
        await officer.press("d", "2025-03-01 06:00", "<enter>")
        forecast = officer.lines[1:5]
        await officer.press("7g", "6", "<enter>", "B", "5 90", "<enter>", "s", "60 9", "<enter>")
        safety = officer.lines[1:5]
        assert "ballast, GM 6.00 m" in "".join(safety)
    async with opened(BULK_CARRIER) as officer:
        assert officer.lines[1:5] == safety
        await officer.press("6")
        assert officer.lines[1:5] == forecast
    place = ResumeState(BULK_CARRIER)
    aged = {key: json.dumps([time.time() - 90_000, json.loads(place.get(key))[1]]) for key in ("gm_m", "sea")}
    place.keep(pane="safety", course_deg="[0, {}]", speed_kn="{", **aged)
    async with opened(BULK_CARRIER) as officer:
        assert "sea given over a day ago" in officer.words and "GM typed over a day ago" in officer.words
        await officer.press("B", "3", "<enter>")
        assert "on 000" in officer.lines[1] and "ballast, GM 11.00 m" in officer.screen
    place.keep(condition='[0, "sold"]')
    async with opened(BULK_CARRIER) as officer:
        assert "sold is no longer in ship.toml" in officer.words


async def test_advice_that_does_not_fit_scrolls(opened, tmp_path):
    (weather,) = head_seas(tmp_path, lambda _, lon: 8 * (lon % 4 == 2), hours=range(0, 241, 12))
    async with opened(BULK_CARRIER) as officer:
        await officer.press("6Lawab", str(weather), "<enter>", "q")
        await officer.press("pb", "0,0", "<enter>", "90 100", "<enter>", "vv")
        assert "j for more" in officer.screen, officer.screen
        await officer.press("j" * 20)
        assert "j for more" not in officer.screen and "traffic are not checked" in officer.screen


async def test_she_starts_as_her_logs_last_show_her_and_as_the_flag_gives_her(opened, wakeline):
    told, usual = (wakeline("forecast", BULK_CARRIER, *flag, "--json").json for flag in (["--latest"], []))
    async with opened(BULK_CARRIER) as officer:
        await officer.press("6")
        assert told["headline"] in officer.words and re.search(r"ballast, \S+ kn, hull -\d", officer.screen)
        await officer.press("La", "F", "<escape>")
        assert usual["headline"] in officer.words
    ResumeState(BULK_CARRIER).keep(condition='[0, "laden"]')  # chosen before she last sailed
    async with opened(BULK_CARRIER) as officer:
        await officer.press("7B3", "<enter>")
        assert officer.lines[4].startswith(" ballast (latest), GM 11.00 m, clean hull")


async def test_e_exports_the_briefing_that_is_shown_and_no_key_acts_on_a_voyage(opened, tmp_path, wakeline):
    folder = shutil.copytree(BULK_CARRIER, tmp_path / "ship")
    async with opened(folder) as officer:
        listed = officer.screen
        for pane in ("6", "<enter>"):
            await officer.press(pane)
            for key in ("r", "f", "n", "]", "<tab>", "c", "E", "m", "u"):
                await officer.press(key)
                assert "none is shown here" in officer.lines[-1]
            await officer.press("e")
        await officer.press("1")
        assert officer.screen == listed
    forecast_file, safety_file = sorted((folder / "reports").iterdir())
    assert forecast_file.read_text() == wakeline("forecast", folder, "--latest").out
    assert all(
        words in safety_file.read_text() for words in ("DANGER: ISPI", "On 326 at", "eave to", "in the past")
    )


async def test_a_timed_roll_period_is_used_and_a_difference_from_ispi_is_explained(opened):
    async with opened(BULK_CARRIER) as officer:
        await officer.press("7B6 150", "<enter>", "P", "0", "<enter>")
        assert "one whole roll" in officer.words
        await officer.press("<ctrl+u>", "11", "<enter>")
        assert officer.lines[1].startswith(" SAFE") and float(ispi(officer.lines[1])) > 1
        assert "propeller's tip" in officer.lines[2] and "roll 11.0 s" in officer.lines[4]
