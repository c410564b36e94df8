import shutil

from tests.analysis.passage.voyages import FOLDER, head_seas
from tests.analysis.readers.forecasts.made_files import written


async def test_an_eta_is_typed_answered_exported_kept_and_cleared(opened, tmp_path):
    """300.54 nm of calm water from 1 March: 30 h needs 10.02 kn, and 10.1 kn takes 29 h 45 min."""
    ship = shutil.copytree(FOLDER, tmp_path / "ship", ignore=shutil.ignore_patterns("forecasts", "routes"))
    for name in ("forecasts", "routes"):
        (ship / name).mkdir()
    head_seas(ship / "forecasts", lambda *_: 0, (0, 24, 48))
    written(ship / "routes" / "east.csv", "lat,lon\n0,0\n0,5\n")
    answer = "The slowest speed to arrive by 02 Mar 2025 06:00 UTC is 10.1 kn: she arrives 02 Mar 05:45"
    async with opened(ship) as officer:
        await officer.press("6Fs13", "<enter>", "VV")
        assert officer.lines[1].startswith(" At 12 kn she arrives 02 Mar 01:02")
        assert officer.line_with(" =    13").split()[2:6] == ["01", "Mar", "23:07", "23"]
        assert "Press a" in officer.words and "generators" in officer.words and "x 3.114" in officer.words
        await officer.press("v", "v", "asoon", "<enter>")
        assert "'soon' is not a time" in officer.words
        await officer.press(*["<backspace>"] * 4, "2025-03-02 06:00", "<enter>")
        assert answer in officer.words and officer.line_with(" *  10.1").split()[-1] == "safe"
        await officer.press("e")
        (exported,) = ship.rglob("forecast-*.txt")
        assert answer in exported.read_text()
    async with opened(ship) as officer:
        await officer.press("6VV")
        assert "arrive by 02 Mar 2025 06:00" in officer.words
        await officer.press("d2025-03-03", "<enter>")
        assert "is not after her departure" in officer.words
        await officer.press("a", "<enter>")
        assert "Press a to set an ETA" in officer.words
