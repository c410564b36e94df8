import io

import pytest

from analysis.readers.logs.sources import read_log
from analysis.ship.ship_file import load_ship

NOON = "Date,Hours,Log Speed,ME HFO (MT),Draft Fwd,Draft Aft\n" + "".join(
    f"2023-03-{day},24,12,{30 + day % 3},{'13.5,13.7' if day < 20 else '6.4,8.6'}\n" for day in range(10, 28)
)
OPEN = "Time,STW (kn),Wind speed\n01/02/2023 10:00,12,20\n01/02/2023 10:10,12,20\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "noon.csv").write_text(NOON)
    return tmp_path


def test_flags_alone_give_a_ship_with_its_conditions_and_mapping(wakeline, folder):
    before = read_log(folder / "noon.csv").table
    run = wakeline(
        "init", folder, "--name", 'The "Star"', "--type", "bulker", "--lpp-m", 239, "--mcr-kw", 13500
    )
    ship = load_ship(folder)
    assert (ship.name, ship.type, ship.lpp_m, ship.engine.mcr_kw) == (
        'The "Star"',
        "bulk_carrier",
        239,
        13500,
    )
    assert [(each.name, each.draught_aft_m) for each in ship.conditions] == [
        ("laden", 13.7),
        ("ballast", 8.6),
    ]
    assert ship.columns["stw_kn"].columns == ("Log Speed",)
    assert read_log(folder / "noon.csv", ship).table.equals(before)
    assert "Still to fill in: breadth_m" in run.out
    assert not (folder / "logs").exists()


def test_an_existing_file_is_never_overwritten(wakeline, folder):
    (folder / "ship.toml").write_text("mine")
    assert (wakeline("init", folder).code, (folder / "ship.toml").read_text()) == (2, "mine")


def test_a_bad_flag_writes_nothing(wakeline, folder):
    run = wakeline("init", folder, "--breadth-m", -4)
    assert (run.code, "breadth_m" in run.err, (folder / "ship.toml").exists()) == (2, True, False)


def test_a_new_folder_gets_a_place_for_logs(wakeline, tmp_path):
    assert wakeline("init", tmp_path / "new", "--json").json["log_files"] == 0
    assert (tmp_path / "new/logs").is_dir()


def test_a_sister_gives_her_particulars_but_not_her_name_or_history(wakeline, folder, tmp_path_factory):
    sister = tmp_path_factory.mktemp("sister") / "ship.toml"
    sister.write_text(
        'name = "A"\nlpp_m = 200\nbreadth_m = 32\n[hull]\ndepth_m = 18\noffsets = "o.csv"\n'
        '[[condition]]\nname = "full"\ndraught_fore_m = 12\ndraught_aft_m = 12\nspeed_kn = [10, 14]\n'
        'power_kw = [3000, 8000]\n[[event]]\ndate = 2020-01-01\nkind = "dry_dock"\n'
    )
    assert wakeline("init", folder, "--template", sister, "--breadth-m", 33).code == 0
    ship = load_ship(folder)
    assert (ship.name, ship.lpp_m, ship.breadth_m, ship.events) == (folder.name, 200, 33, ())
    assert (ship.condition().power_kw, ship.hull.depth_m, ship.hull.offsets) == ((3000, 8000), 18, None)


def test_what_is_open_stays_a_comment(wakeline, folder):
    (folder / "logger.csv").write_text(OPEN)
    assert "date_order" in wakeline("init", folder).err
    assert '# rel_wind_speed_ms = { from = "Wind speed"' in (folder / "ship.toml").read_text()
    assert "rel_wind_speed_ms" not in load_ship(folder).columns


def test_a_later_daily_file_settles_the_dates_of_the_earlier(wakeline, folder):
    for day in ("01", "13"):
        (folder / f"day{day}.csv").write_text(OPEN.replace("01/02", f"02/{day}"))
    assert "date_order" not in wakeline("init", folder).err
    assert load_ship(folder).log.date_order == "month_first"


def test_a_terminal_is_asked(wakeline, folder, monkeypatch):
    (folder / "logger.csv").write_text(OPEN)
    typed = io.StringIO("tanker\nlong\n239\n44,5\n\n13,500\n1\n1\n")
    monkeypatch.setattr(typed, "isatty", lambda: True)
    monkeypatch.setattr("sys.stdin", typed)
    assert wakeline("init", folder).code == 0
    ship = load_ship(folder)
    assert (ship.lpp_m, ship.breadth_m, ship.design_draught_m, ship.engine.mcr_kw) == (239, 44.5, None, 13500)
    table = read_log(folder / "logger.csv", ship).table
    assert (table["time"][0].month, table["rel_wind_speed_ms"][0]) == (2, pytest.approx(10.289, abs=1e-3))
