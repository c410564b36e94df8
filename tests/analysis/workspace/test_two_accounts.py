"""Two real Unix users, each with a group of their own, share a ship folder through a third group."""

import os
import signal
import stat
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from analysis import files
from analysis.errors import InputError
from analysis.workspace.record.database import ReviewRecord
from tests.analysis.workspace.made_ships import at, log_of, sea, write_ship
from tests.terminal import ROOT

MASTER, MATE, OFFICERS = 61001, 61002, 61000
START = """
import os, sys
from datetime import datetime
from pathlib import Path
from analysis.workspace.record.database import ReviewRecord
ship = Path(sys.argv[1])
record = ReviewRecord(ship)
def exclude(reason):
    assert not record.is_private
    record.exclude(datetime(2020, 1, 1), datetime(2020, 1, 2), reason)
def reasons():
    print(*(each.reason[:6] for each in record.read().exclusions.values()))
"""
EDIT = """
from analysis.ship.ship_file import edit_ship
edit_ship(ship, lambda document: document.update(name=f"{document['name']} {os.getuid()}"))
"""
SAVE_EVERYTHING = """
from analysis.workspace.setup.template_use import apply_template
from tui.cli.main import main
exclude(str(os.getuid()))
(template := Path.home() / "sister.toml").write_text("loa_m = 200")
apply_template(str(template), ship, record)
main(["report", str(ship), "--html", str(ship / "reports/last.html")])
"""
# The kernel ends the process at the first write past the limit, here in the middle of SQLite's work.
CRASH_PAST = """
import resource, signal
signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, ({0}, {0}))
exclude("é" * 2000)
"""
CRASH_GIVING_RIGHTS = """
left = {0}
def count(event, _):
    global left
    if event in ("os.chown", "os.chmod") and (left := left - 1) == 0:
        os.kill(os.getpid(), 9)
sys.addaudithook(count)
exclude("lost")
"""


def run_as(user, python, *arguments, home, umask=0o077):
    places = os.pathsep.join([str(ROOT), *(place for place in sys.path if place.endswith("site-packages"))])
    return subprocess.run(
        [python, "-B", "-c", *arguments],
        user=user,
        group=user,
        extra_groups=[OFFICERS],
        umask=umask,
        cwd="/",
        env={"HOME": str(home), "PYTHONPATH": places},
        capture_output=True,
        text=True,
    )


@pytest.fixture(scope="module")
def python():
    """This interpreter may lie in root's home. The system's will do if it is the same version."""
    if os.geteuid() != 0:
        pytest.skip("only root can run a process as another user")
    for each in (sys.executable, f"/usr/bin/python3.{sys.version_info.minor}"):
        try:
            if run_as(MATE, each, "import analysis.workspace.record, xxhash", home="/").returncode == 0:
                return each
        except OSError:
            continue
    pytest.skip("other users cannot run this Python, or cannot read the source and its libraries")


@pytest.fixture(params=[0o770, 0o2770], ids=["plain", "setgid"])
def ship(python, request):
    """Not under tmp_path, which only its owner may enter."""
    with tempfile.TemporaryDirectory() as name:
        (top := Path(name)).chmod(0o755)
        for user in (MASTER, MATE):
            (top / str(user)).mkdir()
            os.chown(top / str(user), user, user)
        ship = write_ship(top / "ship", log_of(sea(48)))
        for path in (ship, *ship.rglob("*")):
            os.chown(path, MASTER, OFFICERS)
            path.chmod(request.param if path.is_dir() else 0o660)
        yield ship


@pytest.fixture
def officer(python, ship):
    def run(user, script, code=0, umask=0o077):
        done = run_as(user, python, START + script, ship, home=ship.parent / str(user), umask=umask)
        assert done.returncode == code, done.stderr
        return done.stdout if code == 0 else done.stderr

    return run


def shut_to_the_group(folder):
    return [
        path.name
        for path in folder.rglob("*")
        if path.stat().st_gid != OFFICERS or stat.S_IMODE(path.stat().st_mode) & 0o067 != 0o060
    ]


def test_what_one_saves_the_other_can_change(ship, officer):
    for user, umask in ((MATE, 0o077), (MASTER, 0o022)):
        officer(user, EDIT + SAVE_EVERYTHING, umask=umask)
        assert shut_to_the_group(ship) == []
    assert officer(MATE, "reasons()") == f"{MATE} {MASTER}\n"
    assert f'"Made {MATE} {MASTER}"' in (ship / "ship.toml").read_text()
    assert {"last.html", "ship.2.bak", files.LOCK_FILE} <= {path.name for path in ship.rglob("*")}


def test_a_new_ship_in_a_shared_fleet_is_shared(ship, officer):
    officer(MATE, "from tui.cli.main import main\nmain(['simulate', f'{ship}/a/b', '--voyages', '1'])")
    officer(MATE, "from tui.cli.main import main\nmain(['init', f'{ship}/c', '--no-input'])")
    assert (ship / "a/b/logs").is_dir() and (ship / "c/logs").is_dir()
    assert shut_to_the_group(ship) == []


def test_a_crash_in_the_middle_of_a_save_is_rolled_back_by_the_other(ship, officer):
    officer(MASTER, "for _ in range(10): exclude('before' * 300)")
    before = (ship / "review.db").read_bytes()
    officer(MATE, CRASH_PAST.format(len(before)), -signal.SIGXFSZ)
    assert (ship / "review.db").read_bytes() != before, "the crash came too early to need the journal"
    assert officer(MASTER, "reasons()") == " ".join(["before"] * 10) + "\n"
    assert (ship / "review.db").read_bytes() == before


@pytest.mark.parametrize("is_first_save", [True, False])
def test_no_crash_around_the_giving_of_rights_shuts_the_other_out(ship, officer, is_first_save):
    crashes = [(CRASH_PAST.format(size), -signal.SIGXFSZ) for size in (0, 2000, 5000)]
    crashes += [
        (CRASH_GIVING_RIGHTS.format(number), -signal.SIGKILL) for number in range(1, 3 + 5 * is_first_save)
    ]
    officer(MASTER, "exclude('saved')")
    for saved, crash in enumerate(crashes, 2):
        if is_first_save:
            (ship / "review.db").unlink()
        officer(MATE, *crash)
        assert officer(MASTER, "exclude('saved'); reasons()").split() == ["saved"] * (
            1 if is_first_save else saved
        )


def test_a_journal_that_cannot_be_opened_is_named_and_kept(ship, officer):
    officer(MASTER, "for _ in range(10): exclude('before' * 300)")
    officer(MATE, CRASH_PAST.format((ship / "review.db").stat().st_size), -signal.SIGXFSZ)
    os.chown(ship / "review.db-journal", MATE, MATE)
    assert "Do not delete review.db-journal: ask its owner" in officer(MASTER, "reasons()", 1)
    officer(MATE, "reasons()")
    assert len(officer(MASTER, "reasons()").split()) == 10


def test_the_journal_of_a_record_that_was_moved_away_does_not_harm_the_new_one(ship, officer):
    officer(MASTER, "for _ in range(10): exclude('before' * 300)")
    officer(MATE, CRASH_PAST.format((ship / "review.db").stat().st_size), -signal.SIGXFSZ)
    (ship / "review.db").rename(ship / "old.db")
    assert officer(MASTER, "exclude('new'); reasons()") == "new\n"


def test_a_save_by_root_leaves_the_files_with_their_owner(ship):
    files.write_atomically(ship / "ship.toml", b"")
    ReviewRecord(ship).exclude(at(0), at(1), "trials")
    assert {path.stat().st_uid for path in ship.iterdir()} == {MASTER}


@pytest.mark.parametrize("folder_mode", [0o755, 0o1777], ids=["own", "like /tmp"])
def test_in_a_folder_that_is_not_shared_the_umask_holds(tmp_path, folder_mode):
    tmp_path.chmod(folder_mode)
    before = os.umask(0o077)
    try:
        files.make_folder(tmp_path / "folder")
        files.write_atomically(tmp_path / "file", b"")
    finally:
        os.umask(before)
    assert [stat.S_IMODE((tmp_path / name).stat().st_mode) for name in ("folder", "file")] == [0o700, 0o600]


def test_a_replaced_file_keeps_its_mode_and_not_its_time(tmp_path):
    (path := tmp_path / "file").touch()
    path.chmod(0o604)
    os.utime(path, (0, 0))
    files.write_atomically(path, b"new")
    assert stat.S_IMODE(path.stat().st_mode) == 0o604
    assert path.stat().st_mtime > 0


def test_a_second_writer_waits_and_is_then_told(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "LOCK_TIMEOUT_S", 0.1)
    with files.locked(tmp_path), pytest.raises(InputError, match="someone else"), files.locked(tmp_path):
        pass
    with files.locked(tmp_path):
        assert [path.name for path in tmp_path.iterdir()] == [files.LOCK_FILE]
