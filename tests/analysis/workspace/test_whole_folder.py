"""What is decided across a ship's files, rather than in each."""

import shutil

import numpy as np
import polars as pl
import pytest
from pytest import approx

from analysis.errors import InputError
from analysis.workspace.folder import ShipFolder
from analysis.workspace.voyages import catalog
from tests.analysis.workspace.made_ships import SHIP_TOML, by_day, log_of, port, sea, write_logs, write_ship


def all_rows(folder):
    ship = ShipFolder(folder)
    return pl.concat([ship.rows(voyage.id) for voyage in ship.voyages()], how="diagonal")


def reports(days=8, kn=12.0, **more):
    log = log_of(sea(24 * days, kn), interval_s=86_400)
    return log.select("time", "stw_kn", "shaft_power_kw", period_h=24.0, **more)


def test_a_day_in_port_is_read_as_the_days_at_sea_show(tmp_path):
    log = log_of(port(40), sea(50)).with_columns(foc=0.18 * 0.024 * pl.col("shaft_power_kw") + 0.01)
    days = by_day(log)
    write_ship(tmp_path, dict(list(days.items())[:1]) | {"other.csv": reports()})
    assert "fuel_kg_h" not in ShipFolder(tmp_path).rows(ShipFolder(tmp_path).voyages()[0].id).columns
    write_logs(tmp_path, dict(list(days.items())[1:]))
    known = all_rows(tmp_path)
    assert known["fuel_kg_h"].median() == approx(0.18 * 4 * (12 / 0.95) ** 3, rel=0.01)
    assert all_rows(shutil.copytree(tmp_path, tmp_path.with_name("unseen"))).equals(known)


def test_files_are_read_again_when_another_changes_what_their_columns_mean(tmp_path):
    def with_power(log):
        return log.with_columns(SHP=pl.col("shaft_power_kw")).drop("shaft_power_kw")

    log = with_power(log_of(sea(90)).with_columns(fuel_kg_h=0.18 * pl.col("shaft_power_kw")))
    write_ship(tmp_path, {"a.csv": log[:100].with_columns(fuel_kg_h=None)})
    assert "shaft_power_kw" not in all_rows(tmp_path).columns
    write_logs(tmp_path, {"b.csv": log[100:]})
    assert all_rows(tmp_path)["shaft_power_kw"].count() == log.height
    write_logs(tmp_path, {"c.csv": log[:50].with_columns(fuel_kg_h=None)})
    all_rows(tmp_path)
    (tmp_path / "logs/b.csv").unlink()
    assert "shaft_power_kw" not in all_rows(tmp_path).columns


def test_months_of_daily_files_give_what_they_would_one_by_one(tmp_path, monkeypatch):
    log = log_of(port(100), sea(300), port(400), sea(700), port(100), interval_s=3600)
    write_ship(tmp_path, by_day(log.with_columns(depth_m=pl.lit(0.0))))
    with (tmp_path / "logs/2024-02-10.csv").open("a") as file:
        file.write("a broken line\n")
    together = ShipFolder(tmp_path)
    rows, said = all_rows(tmp_path), [finding.message for finding in together.findings()]
    assert [voyage.id for voyage in together.voyages()] == ["V240105", "V240203"]
    assert len(said) == 2
    assert [message.startswith("logs/2024-02-10.csv: ") for message in said].count(True) == 1
    monkeypatch.setattr(catalog, "read_together", lambda sizes: [(name,) for name in sizes])
    assert all_rows(tmp_path).equals(rows)


def test_a_track_adds_to_the_reports_and_takes_none_of_their_hours(tmp_path):
    track = log_of(sea(24 * 7 + 1)).select("time", "lat", "lon", "sog_kn", wave_height_m=2.0)
    sparse = track.filter(pl.Series((np.arange(track.height) < 200) | (np.arange(track.height) % 36 == 0)))
    write_ship(tmp_path, {"noon.csv": reports(), "track.csv": sparse})
    rows = all_rows(tmp_path)
    assert (len(ShipFolder(tmp_path).voyages()), rows["period_h"].to_list()) == (1, [24] * 8)
    assert rows["wave_height_m"].to_list() == [None, *[2] * 7]  # the first day was before the track


def test_the_approach_to_a_port_stays_with_its_passage(tmp_path):
    log = log_of(sea(96), sea(3, 4.0), sea(0.5), port(30), sea(96)).filter(pl.col("stw_kn") > 10)
    assert len(ShipFolder(write_ship(tmp_path, log)).voyages()) == 2


def test_one_mistyped_draught_parts_no_voyage(tmp_path):
    log = reports(draught_mean_m=pl.Series([12, 12, 12, 1.2, 12, 12, 12, 12], strict=False, dtype=pl.Float64))
    assert len(ShipFolder(write_ship(tmp_path, log)).voyages()) == 1


def two_ships(column, names=("9000001", "9000002")):
    return pl.concat(
        [reports(12, kn, **{column: pl.lit(name)}) for name, kn in zip(names, (11, 13), strict=True)]
    )


@pytest.mark.parametrize("column", ["IMO No.", "Vessel", "Call sign", "Fleet unit name"])
def test_several_ships_are_never_merged(tmp_path, column):
    with pytest.raises(InputError, match=f"{column} names 2 ships.*--fleet"):
        all_rows(write_ship(tmp_path, two_ships(column)))
    chosen = all_rows(write_ship(tmp_path, {}, SHIP_TOML + "[log]\nship = 9000002\n"))
    assert chosen["stw_kn"].to_list() == approx([13] * 12, rel=0.01)


def test_ships_in_files_of_their_own_are_not_merged_either(tmp_path):
    first, second = two_ships("Ship name", ("M/V MADE", "Other")).partition_by("Ship name")
    rows = all_rows(write_ship(tmp_path, {"a.csv": first, "b.csv": second}))
    assert rows["stw_kn"].to_list() == approx([11] * 12, rel=0.01)


def test_a_new_name_and_ports_of_call_are_not_other_ships(tmp_path):
    names = {"Vessel": np.repeat(["OLD", "NEW"], 10), "Port name": np.repeat(["A", "B", "A", "B"], 5)}
    log = reports(20, IMO=pl.lit(9000001), **{column: pl.Series(cells) for column, cells in names.items()})
    assert all_rows(write_ship(tmp_path, log)).height == 20


def test_a_stray_row_of_another_name_is_left_out_and_reported(tmp_path):
    write_ship(tmp_path, reports(30, Vessel=pl.Series(["ALPHA"] * 29 + ["BRAVO"])))
    assert all_rows(tmp_path).height == 29
    assert [each.level for each in ShipFolder(tmp_path).findings() if each.kind == "several_ships"] == [
        "warning"
    ]


def test_init_makes_a_fleet_of_them(tmp_path, wakeline):
    (tmp_path / "logs").mkdir()
    write_logs(tmp_path, {"fleet.csv": two_ships("IMO")})
    assert len(wakeline("init", tmp_path, "--fleet", "--lpp-m", 190, "--json").json["ships"]) == 2
    speeds_kn = [all_rows(tmp_path / name)["stw_kn"].mean() for name in ("9000001", "9000002")]
    assert speeds_kn == approx([11, 13], rel=0.01)
    assert wakeline("init", tmp_path, "--fleet").code == 2


def test_init_chooses_one_of_them_by_her_number(tmp_path, wakeline):
    two_ships("IMO").write_csv(tmp_path / "fleet.csv")
    assert "--fleet" not in wakeline("init", tmp_path, "--imo", "IMO 9000001").err
    assert all_rows(tmp_path)["stw_kn"].mean() == approx(11, rel=0.01)
