import os
import random
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

import polars as pl
import pytest

from analysis.errors import InputError
from analysis.readers.logs.formats import delimited
from analysis.workspace import reviewer
from analysis.workspace.cache.saved_reviews import files_key
from analysis.workspace.cache.store import Cache
from analysis.workspace.folder import ShipFolder
from analysis.workspace.record.database import ReviewRecord
from analysis.workspace.review import review_ship
from analysis.workspace.voyages import log_file
from tests.analysis.readers.forecasts import made_files
from tests.analysis.workspace.made_ships import (
    SHIP_TOML,
    at,
    by_day,
    contents,
    log_of,
    port,
    sea,
    three_voyages,
    write_logs,
    write_ship,
)

REPOSITORY = Path(__file__).parents[3]
DAMAGE = {
    "deleted": lambda path, data: path.unlink(),
    "emptied": lambda path, data: path.write_bytes(b""),
    "truncated": lambda path, data: path.write_bytes(data[: len(data) // 2]),
    "garbage": lambda path, data: path.write_bytes(random.Random(1).randbytes(len(data))),
    "one byte": lambda path, data: path.write_bytes(
        data[: (middle := len(data) // 3)] + bytes([data[middle] ^ 1]) + data[middle + 1 :]
    ),
}
# Dies at the nth file that is put in place, or SQL statement: just before the write takes effect.
DYING = """
import os, sqlite3, sys
left, connect = int(sys.argv[2]), sqlite3.connect
def count(*_):
    global left
    if (left := left - 1) == 0:
        os.kill(os.getpid(), 9)
def traced(*arguments, **options):
    database = connect(*arguments, **options)
    database.set_trace_callback(count)
    return database
sqlite3.connect = traced
sys.addaudithook(lambda event, _: event == "os.rename" and count())
"""
EXCLUDING = """
import sys
from datetime import datetime
from pathlib import Path
from analysis.workspace.record.database import ReviewRecord
for number in range(12):
    ReviewRecord(Path(sys.argv[1])).exclude(datetime(2020, 1, 1), datetime(2020, 1, 2), str(number))
    print(number, flush=True)
"""
REVIEWING = """
import sys
from analysis.workspace.review import review_ship
print([round(each.performance_value_pct, 2) for each in review_ship(sys.argv[1]).voyages])
"""
# Prints the parts of numpy that are first loaded in a worker thread.
WATCHING_IMPORTS = """
import sys, threading
def watch(event, arguments):
    is_worker = threading.current_thread() is not threading.main_thread()
    if event == "import" and is_worker and arguments[0].startswith("numpy"):
        print(arguments[0])
sys.addaudithook(watch)
from analysis.workspace.review import review_ship
print(len(review_ship(sys.argv[1], "miso").voyages))
"""


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch, user_folders):
    monkeypatch.setenv("WAKELINE_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache/derived"


@pytest.fixture
def work(monkeypatch):
    """The names of the files read, and of the voyages worked out."""
    done, open_log, hourly_means_of = [], log_file.open_log, reviewer.hourly_means_of
    monkeypatch.setattr(
        log_file, "open_log", lambda path, ship: done.append(path.name) or open_log(path, ship)
    )
    monkeypatch.setattr(
        reviewer, "hourly_means_of", lambda rows: done.append(rows.log.id) or hourly_means_of(rows)
    )
    return done


def values(folder, *method, **options):
    return [round(each.performance_value_pct, 2) for each in review_ship(folder, *method, **options).voyages]


def python(script, *arguments):
    """With -B, since each bytecode file that is put in place would count as a point to die at."""
    command = [sys.executable, "-B", "-c", script, *map(str, arguments)]
    return subprocess.Popen(command, cwd=REPOSITORY, stdout=subprocess.PIPE, text=True)


@contextmanager
def full_disk(room_bytes):
    """Python would save the bytecode of a late import cut short, and fail on it ever after."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room_bytes, before[1]))
    try:
        with patch.object(sys, "dont_write_bytecode", True):
            yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_cache_gives_the_same_answer(ship, cache, damage):
    expected, chance = review_ship(ship), random.Random(damage)
    rows = ShipFolder(ship).rows("V240104")
    for share in (1, 0.5):
        for path in sorted(cache.iterdir()):
            if chance.random() < share:
                DAMAGE[damage](path, path.read_bytes())
        assert review_ship(ship) == expected
        assert ShipFolder(ship).rows("V240104").equals(rows)


@pytest.mark.parametrize("when", [("Reading logs", 3), ("Reading logs", 9), ("Analysing voyages", 1)])
def test_the_cache_may_be_deleted_during_a_run(ship, cache, when):
    to_come = [when]

    def progress(stage, done, total):
        if (stage, done) in to_come:
            to_come.clear()
            shutil.rmtree(cache.parent, ignore_errors=True)

    assert values(ship, progress=progress) == [-5] * 3
    assert not to_come


def test_one_more_day_costs_one_file_and_one_voyage(tmp_path, work):
    log = three_voyages()
    *days, last = by_day(log).items()
    report = log.select("time", "draught_mean_m", sea_temp_c=15.0, period_h=24.0)[36::144]
    *reports, last_report = by_day(report, "noon%d.csv").items()
    ship = write_ship(tmp_path / "ship", dict(days + reports))
    review_ship(ship)
    for name, table in (last, last_report):
        work.clear()
        write_logs(ship, {name: table})
        assert review_ship(ship).voyages[-1].end == log["time"][-1]
        assert work == [name, "V240107"]
    work.clear()
    review_ship(ship)
    assert work == []


def test_a_log_that_grows_costs_only_the_voyages_at_its_end(tmp_path, work, monkeypatch):
    monkeypatch.setattr(delimited, "BLOCK_BYTES", 5000)
    monkeypatch.setattr(delimited, "BATCH_ROWS", 1)
    log = three_voyages()
    ship = write_ship(tmp_path / "ship", log.head(-20))
    review_ship(ship)
    work.clear()
    write_logs(ship, {"log.csv": log})
    assert [each.rows for each in review_ship(ship).voyages] == [288] * 3
    assert work == ["log.csv", "V240107"]


def test_a_ship_larger_than_the_limit_is_held_to_it_and_read_again_only_as_needed(
    tmp_path, cache, work, monkeypatch
):
    monkeypatch.setenv("WAKELINE_CACHE_LIMIT_MB", "0")
    ship = write_ship(tmp_path / "ship", by_day(three_voyages(), "%d.csv"))
    assert values(ship) == [-5] * 3
    assert not list(cache.glob("*.rows"))
    work.clear()
    ReviewRecord(ship).exclude(at(0), at(9.9), "trials")
    assert [each.rows_used for each in review_ship(ship).voyages] == [228, 288, 288]
    assert work == ["01.csv", "02.csv", "03.csv", "V240101"]


def test_a_file_that_is_away_while_the_cache_is_emptied_leaves_no_short_result(tmp_path, cache):
    ship = write_ship(tmp_path / "ship", by_day(log_of(sea(72)), "%d.csv"))

    def take_away(stage, done, total):
        if (stage, done) == ("Reading logs", total):
            (ship / "logs/02.csv").rename(tmp_path / "02.csv")
            shutil.rmtree(cache)

    assert review_ship(ship, progress=take_away).voyages[0].rows == 288
    (tmp_path / "02.csv").rename(ship / "logs/02.csv")
    assert review_ship(ship).voyages[0].rows == 432


def test_a_changed_noon_report_costs_only_the_voyages_near_it(tmp_path, work):
    log = log_of(sea(48), port(24 * 100), sea(48))
    reports = log.select("time", "draught_mean_m", period_h=24.0)[::144]
    logger = log.filter(pl.col("stw_kn") > 0).drop("draught_mean_m")
    ship = write_ship(tmp_path / "ship", {"log.csv": logger, "noon.csv": reports})
    review_ship(ship)
    work.clear()
    corrected = pl.when(pl.col("time") > at(24 * 90)).then(7.0).otherwise(12.0)
    write_logs(ship, {"noon.csv": reports.with_columns(draught_mean_m=corrected)})
    assert [each.condition for each in review_ship(ship).voyages] == ["laden", "ballast"]
    assert work == ["noon.csv", "V240412"]


def test_a_log_that_is_being_written_is_read_as_far_as_it_goes(tmp_path):
    ship = write_ship(tmp_path / "ship", log_of(sea(48)))
    path = ship / "logs/log.csv"
    lines = path.read_bytes().splitlines(keepends=True)
    path.write_bytes(b"".join(lines[:201]) + lines[201][:30])

    def finish_it(stage, done, total):
        if (stage, done) == ("Reading logs", 1):
            path.write_bytes(b"".join(lines))

    assert review_ship(ship, progress=finish_it).voyages[0].rows == 200
    assert review_ship(ship).voyages[0].rows == 288


def test_no_change_is_answered_from_the_cache(ship, tmp_path, work):
    record, template = ReviewRecord(ship), tmp_path / "slow.toml"
    assert values(ship) == [-5] * 3
    work.clear()
    record.exclude(at(0), at(9.9), "trials")
    assert [each.rows_used for each in review_ship(ship).voyages] == [228, 288, 288]
    assert work == ["V240101"]
    record.change_settings({"min_speed_kn": 13})
    assert review_ship(ship).voyages[0].rows_used == 0
    record.undo()
    for least_kn, used in ((13, 0), (11, 288)):
        template.write_text(f"analysis.min_speed_kn = {least_kn}")
        assert review_ship(ship, templates=[str(template)]).voyages[1].rows_used == used
    (ship / "ship.toml").write_text(SHIP_TOML.replace("[8, 12, 16]", "[7.6, 11.4, 15.2]"))
    assert values(ship) == [0] * 3


def test_a_log_changed_under_its_old_size_and_time_is_read_again(tmp_path):
    ship = write_ship(tmp_path / "ship", log_of(sea(48)))
    path = ship / "logs/log.csv"
    assert review_ship(ship).voyages[0].condition == "laden"
    before = path.stat()
    path.write_text(path.read_text().replace("Z,12.0,", "Z,7.00,"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert review_ship(ship).voyages[0].condition == "ballast"


def test_a_changed_hindcast_is_joined_again(tmp_path):
    moved = [pl.col("time") + (made_files.START - at(0)), pl.lit(11.0).alias("lat"), pl.col("lon") + 10]
    log = log_of(sea(6)).with_columns(*moved, heading_deg=90.0)
    ship = write_ship(tmp_path / "ship", log)
    (ship / "forecasts").mkdir()
    found = values(ship, "spa")
    for height_m in (1, 2):
        fields = ((made_files.HEIGHT, height_m), ((10, 0, 14), 90), ((10, 0, 15), 7))
        frames = [made_files.grib(code, value, hour=hour) for code, value in fields for hour in (0, 6)]
        made_files.written(ship / "forecasts/past.grb", *frames)
        found += values(ship, "spa")
    assert -5 == found[0] < found[1] < found[2]


def test_an_offsets_file_outside_the_folder_is_watched(ship):
    (ship / "ship.toml").write_text(SHIP_TOML + '[hull]\noffsets = "../lines.csv"\n')
    before = files_key(ship, ())
    (ship.parent / "lines.csv").write_text("x_m,z_m,half_breadth_m\n")
    assert files_key(ship, ()) != before


def test_the_limit_drops_what_was_used_longest_ago_and_only_our_own(cache, monkeypatch):
    monkeypatch.setenv("WAKELINE_CACHE_LIMIT_MB", "1")
    names = [f"{number:032x}.json" for number in range(5)]
    for age, name in enumerate(names):
        Cache().store(name, "x" * 300_000)
        os.utime(cache / name, (1e9 - age, 1e9 - age))
    for name in ("theirs.txt", f"{names[0]}.1234.tmp"):
        (cache / name).touch()
        os.utime(cache / name, (0, 0))
    running = Cache()
    running.path(names[4])
    running.prune()
    assert sorted(path.name for path in cache.iterdir()) == [names[0], names[1], names[4], "theirs.txt"]


def test_a_full_disk_harms_nothing(ship, cache, wakeline, tmp_path):
    record, table = ReviewRecord(ship), tmp_path / "rows.csv"
    record.exclude(at(0), at(1), "kept")
    before = contents(ship)
    with full_disk(500), pytest.raises(InputError, match=r"cache cannot be written.*WAKELINE_CACHE_DIR"):
        review_ship(ship)
    with full_disk(500), pytest.raises(InputError, match=r"review.db.*Nothing was changed"):
        record.exclude(at(2), at(3), "lost")
    assert [each.reason for each in record.read().exclusions.values()] == ["kept"]
    assert values(ship) == [-5] * 3
    table.write_text("old")
    for command, flag in (("analyze", "--csv"), ("report", "--html")):
        with full_disk(3000):
            run = wakeline(command, ship, flag, table)
        assert (run.code, table.read_text()) == (2, "old")
        assert "has room" in run.err
    assert contents(ship) == before
    assert not list(tmp_path.rglob("*.tmp"))


def test_a_read_only_ship_is_reviewed_with_a_private_record(ship):
    ReviewRecord(ship).exclude(at(0), at(1), "shared")
    before = contents(ship)
    ship.chmod(0o555)
    ReviewRecord(ship).exclude(at(2), at(3), "private")
    assert review_ship(ship).voyages[0].rows_used == 288 - 14
    assert contents(ship) == before
    ship.chmod(0o755)


def test_without_a_cache_folder_one_spare_is_used_again_and_again(ship, cache, tmp_path, monkeypatch, work):
    cache.parent.write_text("not a folder")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert values(ship) == [-5] * 3
    work.clear()
    assert (values(ship), work) == ([-5] * 3, [])
    (spare,) = tmp_path.glob("wakeline-*")
    spare.chmod(0o777)  # others could have planted results in it
    with pytest.raises(InputError, match="Free some space, or set WAKELINE_CACHE_DIR"):
        review_ship(ship)


@pytest.mark.parametrize("point", random.Random(1).sample(range(1, 45), 6))
def test_kill_9_loses_no_confirmed_change(tmp_path, point):
    process = python(DYING + EXCLUDING, tmp_path, point)
    confirmed = process.communicate()[0].split()
    assert process.returncode == -signal.SIGKILL
    record = ReviewRecord(tmp_path)
    record.exclude(at(0), at(1), "after")
    assert [each.reason for each in record.read().exclusions.values()] == [*confirmed, "after"]


@pytest.mark.parametrize("point", [4, 13])
def test_kill_9_during_a_review_leaves_a_cache_that_answers_rightly(ship, point):
    before = contents(ship)
    process = python(DYING + REVIEWING, ship, point)
    process.communicate()
    assert process.returncode == -signal.SIGKILL
    assert values(ship) == [-5] * 3
    assert contents(ship) == before


def test_no_worker_thread_is_the_first_to_load_a_part_of_numpy(tmp_path):
    """A second thread that asks for it just as the first is done gets a RecursionError."""
    ship = write_ship(tmp_path / "ship", by_day(log_of(sea(48), interval_s=10)))
    assert python(WATCHING_IMPORTS, ship).communicate()[0] == "1\n"


def test_two_instances_at_once(ship):
    processes = [python(EXCLUDING + REVIEWING, ship) for _ in range(2)]
    assert [each.communicate()[0].splitlines()[-1] for each in processes] == ["[-5.0, -5.0, -5.0]"] * 2
    assert len(ReviewRecord(ship).read().exclusions) == 24


def test_the_first_screen_needs_nothing_heavy(ship):
    script = "import sys, analysis.workspace.review, analysis.reports.voyage_sentences\n"
    script += "print({'numpy', 'polars', 'pydantic'} & set(sys.modules))"
    assert python(script).communicate()[0] == "set()\n"
