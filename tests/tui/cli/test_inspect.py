import json
from pathlib import Path

import pytest

AWKWARD = Path(__file__).parents[2] / "analysis/readers/logs/awkward"
EXPECTED = json.loads((AWKWARD / "expected.json").read_text())


@pytest.mark.parametrize("name", EXPECTED)
def test_awkward_files(wakeline, name):
    found, expected = wakeline("inspect", AWKWARD / name, "--json").json, EXPECTED[name]
    for key in expected.keys() & {"rows", "start", "end"}:
        assert found[key] == expected[key]
    for channel, extremes in expected.get("ranges", {}).items():
        summary = found["channels"][channel]
        assert [summary["min"], summary["max"]] == pytest.approx(extremes, abs=1e-3), channel
    warned = {finding["kind"] for finding in found["findings"] if finding["level"] != "note"}
    assert warned == set(expected.get("findings", ["bad_row"] if name == "bridge.nmea" else []))


def test_people_see_columns_units_and_the_logbook(wakeline):
    lines = [
        " ".join(line.split())
        for line in wakeline("inspect", AWKWARD / "noon-newest-first.csv").out.splitlines()
    ]
    assert "fuel_kg_h 3 1500 1500 t ME HFO (MT) + ME MGO (MT)" in lines
    assert "auxiliaries, t HFO 3 7.5 AE HFO (MT)" in lines


def test_a_missing_file_exits_2(wakeline, tmp_path):
    run = wakeline("inspect", tmp_path / "none.csv")
    assert (run.code, "does not exist" in run.err) == (2, True)


def test_the_measured_capesize_log(wakeline, shared):
    ship = shared / "field-data/capesize"
    found = wakeline("inspect", ship / "logs/voyageData.csv", "--ship", ship, "--json").json
    counts = {name: channel["count"] for name, channel in found["channels"].items()}
    assert (found["rows"], counts.pop("air_temp_c"), len(counts), set(counts.values())) == (60, 0, 12, {60})


def test_a_real_table_without_times_gets_a_message(wakeline, shared):
    run = wakeline("inspect", shared / "field-data/chalmers/Project2_shipdata.csv")
    assert (run.code, "has no time column" in run.err) == (2, True)


def test_a_real_recording_with_ais_mixed_in(wakeline, shared):
    found = wakeline("inspect", shared / "field-data/nmea/gofree-merrimac.log", "--json").json
    assert (found["rows"], found["start"]) == (142, "2014-04-16T19:57:19Z")
    assert found["channels"]["lat"]["max"] == pytest.approx(53 + 10.8115 / 60, abs=1e-3)
