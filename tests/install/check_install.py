"""Installs Wakeline as users do, away from the checkout. Run it with make check-install."""

import json
import os
import subprocess
import sys

import pytest

from tests.terminal import ROOT, Session

WHEELS = ROOT / "wheelhouse"
WAYS = {
    "with no internet": ["--no-index", "--find-links", WHEELS, "wakeline[netcdf,old-cpu]"],
    "from a git URL": ["--find-links", WHEELS, "-c", ROOT / "constraints.txt", f"git+{ROOT.as_uri()}"],
}


@pytest.mark.parametrize("way", WAYS)
def test_demo_and_analyze_run_after_installing(way, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", "venv"], check=True)
    pip = [sys.executable, "-m", "pip", "--python", "venv/bin/python"]
    subprocess.run([*pip, "install", "--quiet", "--no-compile", *WAYS[way]], check=True)
    wakeline = tmp_path / "venv/bin/wakeline"

    with Session([wakeline, "demo", "--theme", "dusk"], PYTHONPATH="") as session:
        session.wait_for("V028 made")
        session.press("6")
        session.wait_for("Danger for")
        session.press("q")
        assert session.wait_for_exit() == 0

    ferry = f"{os.environ['WAKELINE_STATE_DIR']}/demo/ferry"
    printed = subprocess.run([wakeline, "analyze", ferry, "--json"], check=True, capture_output=True).stdout
    assert [voyage["id"] for voyage in json.loads(printed)["voyages"]] == ["V001", "V002", "V003"]
