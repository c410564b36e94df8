import re

from tui.bundled import SAMPLE_VOYAGES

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
        assert "steer" in officer.words and "traffic are not checked" in officer.words
        await officer.press("v")
        assert "Danger h" in officer.screen
        await officer.press("v")
        assert officer.screen.count("o predicted") == 2
        await officer.press("v", "<enter>")
        assert officer.lines[1].startswith(" DANGER") and ispi(officer.lines[1]) == worst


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
    told = wakeline("safety", ferry, "--speed-kn", 12, "--wave-angle", 30, "--beaufort", 7, "--json").json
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
        assert "Nakamura-Naito, linear" in officer.screen


async def test_the_diagram_is_north_up_with_the_ship_on_her_course(opened, ship):
    async with opened(ship) as officer:
        await officer.press("7B", "3 0", "<enter>", "s", "90 12", "<enter>")
        assert re.search(r"W .*\+.*@.* E", officer.line_with(" W ")[:35])
        await officer.press("s", "180", "<enter>")
        rows = [next(y for y, line in enumerate(officer.lines[4:21]) if mark in line[:34]) for mark in "~+@S"]
        assert rows == sorted(rows)


async def test_an_estimated_gm_is_said_until_one_is_typed(opened, shared):
    async with opened(shared / "known-answer") as officer:
        await officer.press("7w", "4 9 20", "<enter>")
        assert "(estimated)" in officer.lines[3]
        await officer.press("g", "-1", "<enter>")
        assert "cannot be judged" in officer.screen
        await officer.press("<ctrl+u>", "4.5", "<enter>")
        assert "GM 4.5 m, clean hull" in officer.lines[3]
