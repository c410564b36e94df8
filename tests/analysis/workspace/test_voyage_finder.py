import shutil
from dataclasses import replace
from itertools import pairwise

import numpy as np
import polars as pl
import pytest
from pytest import approx

from analysis.errors import InputError
from analysis.simulation.fleet import random_scenario
from analysis.simulation.folder import write_ship_folder
from analysis.simulation.scenario import DRAUGHT_CHANNELS, USUAL_CHANNELS
from analysis.workspace.folder import ShipFolder
from analysis.workspace.review import review_ship
from tests.analysis.workspace.made_ships import (
    BALLAST_M,
    LADEN_M,
    START,
    at,
    by_day,
    log_of,
    port,
    sea,
    three_voyages,
    unlogged,
    write_logs,
    write_ship,
)

HOVE_TO = sea(20, 0.05, shaft_power_kw=5000.0)
NO_POSITION = ("lat", "lon")
# The periods, the channels that are not logged, and the hours at which each voyage starts and ends.
TRACKS = {
    "port stay": ([sea(48), port(12), sea(48)], (), [(0, 48), (60, 108)]),
    "port stay, speed alone": (
        [sea(48), port(12), sea(48)],
        (*NO_POSITION, "draught_mean_m", "shaft_power_kw", "stw_kn"),
        [(0, 48), (60, 108)],
    ),
    "logger off in port": ([sea(48), unlogged(port(12)), sea(48)], (), [(0, 48), (60, 108)]),
    "long gap": ([sea(48), unlogged(port(72)), sea(48)], NO_POSITION, [(0, 48), (120, 168)]),
    "draught alone": ([sea(48), sea(48, draught_mean_m=BALLAST_M)], (), [(0, 48), (48, 96)]),
    "draught hiccup": ([sea(48), sea(2, draught_mean_m=3.0), sea(48, draught_mean_m=LADEN_M)], (), [(0, 98)]),
    "outage at sea": ([sea(48), unlogged(sea(30)), sea(48)], NO_POSITION, [(0, 126)]),
    "outage of a week": ([sea(48), unlogged(sea(168)), sea(48)], (), [(0, 264)]),
    "outage, then zeros": ([sea(48), unlogged(sea(20)), port(1 / 6), sea(48)], (), [(0, 116.2)]),
    "stop for repairs": ([sea(72), port(3), sea(72)], (), [(0, 147)]),
    "hove to": ([sea(48), HOVE_TO, sea(0.5, 6.0), HOVE_TO, sea(48)], ("stw_kn",), [(0, 136.5)]),
    "adrift": ([sea(48), port(20, sog_kn=0.8), sea(48)], (), [(0, 116)]),
    "anchorage and berth": (
        [sea(96), port(40), sea(2, 8.0), port(30, draught_mean_m=BALLAST_M), sea(1, 7.0), port(9), sea(96)],
        (),
        [(0, 96), (178, 274)],
    ),
    "tide at the berth": ([sea(48), port(24, stw_kn=2.5), sea(48)], (), [(0, 48), (72, 120)]),
    "speed log stuck in port": (
        [sea(48), port(24, stw_kn=12.0, sog_kn=0.05), sea(48)],
        (),
        [(0, 48), (72, 120)],
    ),
    "shaft meter frozen in port": (
        [sea(48), port(24, sog_kn=0.15, shaft_power_kw=8000.0, frozen=True), sea(48)],
        NO_POSITION,
        [(0, 48), (72, 120)],
    ),
    "mostly in port": (
        [sea(10), port(300, sog_kn=0.15, shaft_power_kw=30.0), sea(10)],
        NO_POSITION,
        [(0, 10), (310, 320)],
    ),
    "GPS glitch in port": (
        [sea(48), port(20), *[sea(1 / 6, 9.0, shaft_power_kw=0.0), port(5 / 6 + 9)] * 6, sea(48)],
        (),
        [(0, 48), (128, 176)],
    ),
    "ferry": ([sea(2, 16.0), port(1)] * 4, (), [(0, 2), (3, 5), (6, 8), (9, 11)]),
    "ferry, short legs": ([sea(1 / 3, 16.0), port(1), sea(0.5, 16.0), port(1)], (), [(0, 0.3), (1.3, 1.8)]),
    "scrap of a passage": ([sea(96), unlogged(port(400)), sea(1)], (), [(0, 96), (496, 497)]),
}
NUMBERED = {
    "across a port stay": (
        [sea(48, voyage="7"), port(30), sea(48), port(9, voyage="8"), sea(48)],
        ["7", "8"],
    ),
    "ballast and laden": (
        [sea(48, voyage="7"), port(30, draught_mean_m=BALLAST_M), sea(48)],
        ["7", "7-2"],
    ),
    "changed at sea": ([sea(48, voyage="7"), sea(48, voyage="8")], ["7", "8"]),
    "recurring": (
        [each for number in "1212" for each in (sea(5, voyage=f"10{number}"), port(2))],
        ["101", "102", "101-2", "102-2"],
    ),
    "changed at the anchorage": (
        [sea(96, voyage="7"), port(9, voyage="8"), sea(2, 8.0), port(30, draught_mean_m=BALLAST_M), sea(96)],
        ["7", "8"],
    ),
    "never updated": ([sea(24 * 40, voyage="1"), port(24 * 20)] * 3, ["V240101", "V240301", "V240430"]),
}


def ids(folder):
    return [voyage.id for voyage in ShipFolder(folder).voyages()]


def hours(voyages):
    return [
        tuple((time - START).total_seconds() / 3600 for time in (each.start, each.end)) for each in voyages
    ]


def noon_reports(log):
    means = [pl.col(name).mean() for name in ("stw_kn", "sog_kn", "shaft_power_kw")]
    days = log.group_by_dynamic("time", every="24h", offset="6h", label="right")
    return days.agg(*means, pl.col("draught_mean_m").last()).with_columns(period_h=24.0)


@pytest.mark.parametrize("name", TRACKS)
def test_voyages_are_found_where_they_were_sailed(tmp_path, name):
    periods, absent, expected = TRACKS[name]
    log = log_of(*periods).drop(absent)
    whole = ShipFolder(write_ship(tmp_path / "whole", {"log.parquet": log})).voyages()
    assert hours(whole) == [approx(pair, abs=0.35) for pair in expected]
    repeated = ShipFolder(
        write_ship(tmp_path / "repeated", {"log.parquet": log, "again.parquet": log})
    ).voyages()
    assert hours(repeated) == hours(whole)


@pytest.mark.parametrize("name", NUMBERED)
def test_a_logged_number_names_the_voyage(tmp_path, name):
    periods, expected = NUMBERED[name]
    assert ids(write_ship(tmp_path, {"log.parquet": log_of(*periods)})) == expected


def test_a_file_of_one_voyage_lends_its_name_and_a_copy_changes_nothing(tmp_path):
    log = three_voyages()
    first, rest = log.filter(pl.col("time") < at(60)), log.filter(pl.col("time") >= at(60))
    write_ship(tmp_path, {"Busan 1.2.csv": first, "spring.csv": rest})
    before = review_ship(tmp_path).voyages
    assert [(each.id, each.rows) for each in before] == [
        ("Busan 1.2", 360),
        ("V240104", 288),
        ("V240107", 288),
    ]
    write_logs(tmp_path, {"Busan 1.2 (copy).csv": first, "overlap.csv": rest[100:500]})
    assert review_ship(tmp_path).voyages == before


def test_a_short_call_parts_two_voyages_where_their_files_do(tmp_path):
    log = log_of(sea(96), port(3), sea(96))
    assert ids(write_ship(tmp_path, {"V1.csv": log[:580], "V2.csv": log[580:]})) == ["V1", "V2"]


@pytest.mark.parametrize(("name", "known"), [("%Y-%m-%d.csv", 1), ("ship_%d%m%Y.csv", 1), ("day%j.csv", 2)])
def test_names_stay_as_daily_files_arrive(tmp_path, name, known):
    """Without port rows, each first day looks like a whole voyage."""
    days = list(by_day(three_voyages().filter(pl.col("stw_kn") > 0), name).items())
    write_ship(tmp_path, dict(days[: known - 1]))
    for day in days[known - 1 :]:
        write_logs(tmp_path, dict([day]))
        found = ids(tmp_path)
        assert found == ["V240101", "V240104", "V240107"][: len(found)]
    assert len(found) == 3


def test_noon_reports_alone_and_beside_a_logger_without_draught(tmp_path):
    log = log_of(sea(120), port(48, draught_mean_m=BALLAST_M), sea(120))
    reports = {"noon.csv": noon_reports(log)}
    alone = review_ship(write_ship(tmp_path / "alone", reports)).voyages
    both = review_ship(
        write_ship(tmp_path / "both", reports | {"log.csv": log.drop("draught_mean_m")})
    ).voyages
    assert [(each.condition, each.rows) for each in alone] == [("laden", 5), ("ballast", 5)]
    assert [(each.condition, each.rows) for each in both] == [("laden", 720), ("ballast", 720)]
    assert [each.performance_value_pct for each in both] == approx([-5, -5], abs=0.01)


def test_days_of_waiting_with_an_hour_of_steaming_are_no_voyages(tmp_path):
    waiting = [period for _ in range(7) for period in (port(23), sea(1))]
    log = log_of(sea(120), *waiting, port(72), sea(120))
    days = log.filter(pl.col("sog_kn") > 0).group_by_dynamic("time", every="24h", offset="6h", label="right")
    reports = days.agg(pl.exclude("time").last(), period_h=pl.len() / 6)
    track = log.select("time", "sog_kn", "lat", "lon")
    voyages = review_ship(write_ship(tmp_path, {"noon.csv": reports, "track.csv": track})).voyages
    assert [(each.start, each.end) for each in voyages] == [(at(24), at(120)), (at(384), at(480))]


def test_reports_carry_a_voyage_across_a_dead_logger(tmp_path):
    log = log_of(sea(24 * 14)).drop(NO_POSITION)
    logged = log.filter(~pl.col("time").is_between(at(60), at(250)))
    assert len(ids(write_ship(tmp_path, {"noon.csv": noon_reports(log), "log.csv": logged}))) == 1


def test_a_weather_table_is_joined_and_makes_no_voyage(tmp_path):
    times = pl.datetime_range(at(-99), at(400), "3h", eager=True)
    weather = pl.DataFrame({"time": times, "wave_height_m": np.linspace(1, 2, len(times))})
    folder = ShipFolder(write_ship(tmp_path, {"log.csv": three_voyages(), "weather.csv": weather}))
    assert len(folder.voyages()) == 3
    assert folder.rows("V240101")["wave_height_m"][0] == approx(1 + 99 / 498)


def test_nmea_files_of_several_instruments_make_one_voyage(tmp_path, shared):
    write_ship(tmp_path, {})
    for path in (shared / "field-data/nmea").glob("NBP*"):
        shutil.copyfile(path, tmp_path / "logs" / path.name)
    folder = ShipFolder(tmp_path)
    assert ids(tmp_path) == ["V140801"]
    assert {"sog_kn", "heading_deg", "lat"} <= set(folder.rows("V140801").columns)
    assert review_ship(tmp_path).voyages[0].performance_value_pct is None


@pytest.mark.parametrize(
    ("seed", "absent", "noon"),
    [(97, ("stw_kn",), False), (121, (), False), (2, DRAUGHT_CHANNELS, True), (3, USUAL_CHANNELS, True)],
)
def test_simulated_ships_have_the_voyages_that_they_sailed(tmp_path, seed, absent, noon):
    channels = tuple(name for name in USUAL_CHANNELS if name not in absent)
    scenario = replace(random_scenario(seed, 6, 600), channels=channels, noon_reports=noon, port_stays=True)
    truth = write_ship_folder(scenario, tmp_path, one_file=True)
    assert len(ids(tmp_path)) == truth.height


def test_bad_files_are_named_and_stop_nothing(tmp_path):
    log = three_voyages()
    write_ship(
        tmp_path, {"a.csv": log[:360], "b.csv": log[360:800], "c.csv": log[800:].drop("shaft_power_kw")}
    )
    junk = {"empty.csv": b"", "noise.parquet": b"PAR1" + bytes(range(256)), "cut.csv.gz": b"\x1f\x8b\x08"}
    for name, data in junk.items():
        (tmp_path / "logs" / name).write_bytes(data)
    with (tmp_path / "logs/a.csv").open("a") as file:
        file.write("2024-01-03T18:00:00Z,0,")
    review = review_ship(tmp_path)
    assert [each.performance_value_pct for each in review.voyages] == approx([-5, -5, None], abs=0.01)
    said = " ".join(finding.message for finding in review.findings)
    assert all(f"logs/{name}" in said for name in junk)
    assert "logs/a.csv: " in said + " ".join(each.message for each in review.voyages[0].findings)


def test_a_log_without_a_time_says_so(tmp_path, shared):
    write_ship(tmp_path, {})
    shutil.copy(shared / "field-data/chalmers/Project2_shipdata.csv", tmp_path / "logs")
    with pytest.raises(InputError, match=r"Project2_shipdata.csv.*time.*wakeline inspect"):
        review_ship(tmp_path)


@pytest.mark.parametrize(
    ("log", "cause"),
    [(log_of(port(9)), "never moves"), (log_of(sea(9)).drop("stw_kn", "sog_kn", "lat", "lon"), "no speed")],
)
def test_logs_without_a_voyage_say_why(tmp_path, log, cause):
    with pytest.raises(InputError, match=cause):
        review_ship(write_ship(tmp_path, log))


def cut_anywhere(log, random):
    edges = [0, *np.sort(random.integers(0, log.height, 12)).tolist(), log.height]
    pieces = [log[max(first - 50, 0) : stop] for first, stop in pairwise(edges)]
    return {f"{random.integers(10**6)}.parquet": piece for piece in pieces}


def in_other_units(log, random):
    changes = {"stw_kn": ("STW (m/s)", 1852 / 3600), "shaft_power_kw": ("Shaft power (MW)", 0.001)}
    changes |= {"rel_wind_speed_ms": ("Relative wind speed (kn)", 3600 / 1852)}
    converted = [(pl.col(old) * factor).alias(new) for old, (new, factor) in changes.items()]
    return {"all.csv": log.with_columns(converted).drop(list(changes))}


@pytest.mark.parametrize(
    "regroup",
    [
        lambda log, random: {"all.csv": log.sample(fraction=1, shuffle=True, seed=1)},
        lambda log, random: by_day(log, "%Y%m%d.parquet"),
        cut_anywhere,
        in_other_units,
    ],
    ids=["shuffled", "daily", "cut anywhere", "other units"],
)
def test_the_answer_does_not_depend_on_how_the_logs_are_filed(tmp_path, shared, regroup):
    source = shared / "known-answer"
    log = pl.concat(pl.read_csv(path, try_parse_dates=True) for path in sorted(source.glob("logs/*")))
    write_ship(tmp_path, regroup(log, np.random.default_rng(1)), (source / "ship.toml").read_text())
    found, expected = review_ship(tmp_path).voyages, review_ship(source).voyages
    sailed = pl.read_csv(source / "truth.csv")["start"].to_list()
    assert [str(each.start.date()) for each in found] == sailed
    assert [(each.start, each.end, each.rows) for each in found] == [
        (each.start, each.end, each.rows) for each in expected
    ]
    for name in ("performance_value_pct", "uncertainty_pct"):
        assert [getattr(each, name) for each in found] == approx(
            [getattr(each, name) for each in expected], abs=0.002
        )
