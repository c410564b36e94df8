import datetime
import sys

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from analysis.errors import InputError
from analysis.ship.ship_file import load_ship
from analysis.simulation.fleet import random_scenario
from analysis.simulation.folder import write_ship_folder
from analysis.simulation.noon_reports import noon_reports
from analysis.simulation.samples import noon_tanker
from analysis.simulation.voyages import simulate
from tui.bundled import SAMPLE_VOYAGES


def read(path):
    if path.suffix == ".xlsx":
        return pl.read_excel(path, read_options={"header_row": 2})
    return pl.read_parquet(path) if path.suffix == ".parquet" else pl.read_csv(path, infer_schema_length=None)


def test_the_committed_samples_are_what_the_simulator_writes(wakeline, tmp_path):
    assert wakeline("simulate", tmp_path, "--samples").code == 0
    written = {path.relative_to(tmp_path) for path in tmp_path.rglob("*") if path.is_file()}
    assert {path.relative_to(SAMPLE_VOYAGES) for path in SAMPLE_VOYAGES.glob("*/logs/*")} < written
    for name in written:
        if name.parent.name in ("forecasts", "routes"):  # the storm is compared where it is sailed through
            assert (SAMPLE_VOYAGES / name).is_file()
            continue
        if name.suffix == ".toml":
            assert (tmp_path / name).read_text() == (SAMPLE_VOYAGES / name).read_text()
            continue
        fresh, kept = read(tmp_path / name), read(SAMPLE_VOYAGES / name)
        assert (fresh.columns, fresh.height) == (kept.columns, kept.height)
        for column in fresh.columns:  # another processor may round a rare value the other way
            assert fresh[column].ne_missing(kept[column]).sum() <= 1 + fresh.height // 1000, (name, column)


def test_samples_are_small_and_say_that_they_are_simulated():
    assert sum(path.stat().st_size for path in SAMPLE_VOYAGES.rglob("*")) < 5_000_000
    for folder in SAMPLE_VOYAGES.glob("*/"):
        ship = load_ship(folder)
        assert ship.simulated and "simulated" in ship.name.lower()


def test_the_bulk_carrier_has_a_year_either_side_of_its_docking():
    folder, year = SAMPLE_VOYAGES / "bulk_carrier", datetime.timedelta(days=365)
    (docked,) = (event.date for event in load_ship(folder).events if event.kind == "dry_dock")
    days = pl.read_parquet(folder / "logs" / "*.parquet")["time"].dt.date()
    assert days.min() < docked - year and days.max() > docked + year


def test_the_tramp_is_small_and_has_a_cleaning_that_ship_toml_does_not_list():
    folder = SAMPLE_VOYAGES / "tramp"
    assert sum(path.stat().st_size for path in folder.rglob("*")) < 300_000
    truth = pl.read_csv(folder / "truth.csv", try_parse_dates=True)
    docked, cleaned = truth.filter(pl.col("performance_value_pct").diff() > 3)["start"]
    listed = {event.date + datetime.timedelta(days=1): event.kind for event in load_ship(folder).events}
    assert listed[docked] == "dry_dock" and cleaned not in listed
    assert truth["performance_value_pct"][-1] < -6


def test_noon_reports_have_short_and_long_days_and_the_fuel_that_was_burnt():
    east, west = list(simulate(noon_tanker()))[:2]
    for voyage, odd_day_h in ((east, 23), (west, 25)):
        reports = pl.DataFrame(noon_reports(voyage))[1:]
        assert set(reports["Steaming time (hrs)"]) == {24, odd_day_h}
        kg_h = 1000 * reports["M/E FO cons. (MT)"].sum() / reports["Steaming time (hrs)"].sum()
        assert kg_h == pytest.approx(voyage.exact()["fuel_kg_h"].mean(), rel=0.04)


def test_noon_reports_name_the_library_that_they_need(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "xlsxwriter", None)
    with pytest.raises(InputError, match="pip install xlsxwriter"):
        write_ship_folder(random_scenario(0, 1, 600, noon_reports=True), tmp_path)


@pytest.mark.parametrize("format", ["parquet", "csv", "csv.gz"])
def test_one_file_holds_the_same_rows_as_one_a_voyage(tmp_path, format):
    scenario = random_scenario(2, 3, 600, passage_days=2)
    write_ship_folder(scenario, tmp_path / "many", format)
    write_ship_folder(scenario, tmp_path / "one", format, one_file=True)
    many = pl.concat(read(path) for path in sorted(tmp_path.glob("many/logs/*")))
    assert_frame_equal(many, read(tmp_path / "one" / "logs" / f"log.{format}"))
    assert load_ship(tmp_path / "one").conditions == scenario.ship.conditions


def test_the_command_writes_a_ship_and_never_among_other_files(wakeline, tmp_path):
    arguments = ("simulate", tmp_path, "--seed", 1, "--voyages", 2, "--interval-s", 600, "--format", "csv")
    assert "bulk carrier" in wakeline(*arguments).out
    assert read(tmp_path / "truth.csv")["voyage"].to_list() == ["V001", "V002"]
    again = wakeline(*arguments)
    assert (again.code, "is not empty" in again.err) == (2, True)
    assert wakeline("simulate", tmp_path / "truth.csv").code == 2
