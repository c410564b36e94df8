from analysis.simulation.fleet import random_scenario
from analysis.simulation.folder import write_ship_folder
from analysis.simulation.scenario import Maintenance


def test_indicators_with_periods_from_a_template(wakeline, tmp_path):
    ship, template = tmp_path / "ship", tmp_path / "short.toml"
    write_ship_folder(random_scenario(2, 6, 1800, maintenance=(Maintenance(4, "hull_cleaning"),)), ship)
    template.write_text("[indicators]\nmaintenance_months = 1\n")
    document = wakeline("indicators", ship, "--json", "--method", "spa", "--template", template).json
    *unknown, effect = document["indicators"]
    assert (document["method"], document["maintenance_months"]) == ("spa", 1)
    assert [(each["value_pct"], "dry-docking" in each["reason"]) for each in unknown] == [(None, True)] * 3
    assert effect["reference"][0]["end"] < effect["event"]["day"] < effect["evaluation"]["start"]
    text = wakeline("indicators", ship).out
    assert "Short period" in text
    assert max(map(len, text.splitlines())) <= 80


def test_a_folder_that_is_no_ship(wakeline, tmp_path):
    run = wakeline("indicators", tmp_path)
    assert (run.code, "wakeline init" in run.err) == (2, True)
