"""Shows that the commands need no Unix call. That Windows runs them, only Windows can show."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from analysis import files
from analysis.readers.forecasts.formats import netcdf_trial
from analysis.workspace.record.database import current_user
from tests.analysis.workspace.made_ships import SHIP_TOML, log_of, sea, write_ship
from tests.terminal import ROOT
from tui.bundled import SAMPLE_VOYAGES
from tui.cli.parser import COMMANDS

NAME = "한바다 Łódź"
STORM = ["--weather", "bulk_carrier/forecasts/simulated-storm.grb2"]
ROUTE = ["--route", "bulk_carrier/routes/simulated-guam-to-gwangyang.rtz"]
# The arguments, and words that the command prints.
RUNS = {
    "analyze": (["ship", "--csv", "rows.csv"], NAME),
    "report": (["ship", "--html", "ship/reports/last.html"], NAME),
    "indicators": (["ship"], NAME),
    "init": (["new", "--no-input", "--name", NAME], "ship.toml"),
    "inspect": ([SAMPLE_VOYAGES / "noon_reports/logs/noon_reports.xlsx"], "fuel"),
    "fit-curve": (["bulk_carrier", "--condition", "laden", "--save", "--replace"], "ship.toml"),
    "forecast": (["bulk_carrier", *STORM, *ROUTE], "Danger"),
    "safety": (["bulk_carrier", "--speed-kn", "12", "--wave-angle", "0", "--beaufort", "4"], "ISPI"),
    "rao": (["bulk_carrier", "--speed-kn", "12", "--wave-angle", "0"], "eave"),
    "replay": (["bulk_carrier"], "V028"),
    "simulate": (["simulated", "--voyages", "1"], "simulated"),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ships #1 %20")
    write_ship(folder / "ship", log_of(sea(48)), SHIP_TOML.replace("Made", NAME))
    shutil.copytree(SAMPLE_VOYAGES / "bulk_carrier", folder / "bulk_carrier")
    return folder


def like_windows(folder, *arguments):
    """A text file that Wakeline opens without naming its encoding shows as an EncodingWarning."""
    return subprocess.run(
        [sys.executable, "-X", "warn_default_encoding", "-m", "tests.install.like_windows", *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": ""},
        capture_output=True,
        encoding="utf-8",
    )


@pytest.mark.parametrize("command", RUNS)
def test_a_command_needs_nothing_of_unix(folder, command):
    arguments, words = RUNS[command]
    run = like_windows(folder, command, *arguments)
    assert run.returncode == 0, run.stderr
    assert words in run.stdout
    warned = [line for line in run.stderr.splitlines() if "EncodingWarning" in line]
    assert not [line for line in warned if "site-packages" not in line]


def test_every_command_loads(folder):
    listed = like_windows(folder, "--help").stdout
    assert all(f"  {command} " in listed for command in COMMANDS)


@pytest.mark.parametrize("arguments", [["demo"], ["review", "ship"], ["review", "ship", "--theme", "dusk"]])
def test_the_app_refuses_in_one_line(folder, arguments):
    run = like_windows(folder, *arguments)
    (line,) = run.stderr.splitlines()
    assert (run.returncode, run.stdout) == (2, "")
    assert "does not run on Windows" in line and "wakeline analyze" in line


def test_a_file_that_is_open_elsewhere_for_a_moment_is_still_replaced(tmp_path, monkeypatch):
    refusals, replace = [PermissionError] * 2, Path.replace

    def busy(scratch, target):
        if refusals:
            raise refusals.pop()
        return replace(scratch, target)

    monkeypatch.setattr(Path, "replace", busy)
    files.write_atomically(tmp_path / "rows.csv", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"]


def test_an_account_with_no_name_and_no_number_can_sign(monkeypatch):
    for variable in ("WAKELINE_USER", "LOGNAME", "USER", "LNAME", "USERNAME"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setitem(sys.modules, "pwd", None)
    monkeypatch.delattr(os, "getuid")
    assert current_user() == "user"


def test_a_netcdf_trial_that_never_ends_is_stopped_by_the_clock(monkeypatch):
    monkeypatch.delattr(signal, "setitimer")
    monkeypatch.setattr(netcdf_trial, "MOST_WAITING_S", 0.2)
    monkeypatch.setattr(netcdf_trial, "_TRIAL", "import time; time.sleep(60)")
    assert netcdf_trial._hangs_or_crashes("", b"")
