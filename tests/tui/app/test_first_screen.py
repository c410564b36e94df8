import subprocess
import sys

from tests.terminal import ROOT

FIRST_FRAME = """
import sys
from pathlib import Path
import tui.cli.main, tui.launch
from tui.controller import Controller
from tui.theme import load_theme
frame = Controller(Path(sys.argv[1]), load_theme("terminal"), lambda: None).frame(80, 24)
heavy = {"numpy", "polars", "pydantic", "plotext", "scipy", "typer"}
print("V004" in str(frame), sorted(heavy & set(sys.modules)))
"""


def test_a_saved_review_is_listed_without_the_heavy_libraries(ship, wakeline):
    assert wakeline("analyze", ship).code == 0
    ran = subprocess.run([sys.executable, "-c", FIRST_FRAME, ship], cwd=ROOT, capture_output=True, text=True)
    assert ran.stdout == "True []\n", ran.stderr
