"""One file and one entry in CAUSES are enough for a new correction, from the log to the JSON and the CSV."""

import json
import subprocess
import sys
from datetime import timedelta
from pathlib import Path

import numpy as np
import polars as pl
import pytest

from analysis.units import KNOT_MS
from tests.analysis.performance.made_logs import START, made_table, wavering
from tests.analysis.performance.steering_cause import NEWTONS_PER_DEG2

ROWS, EFFICIENCY, HULL_PCT = 1440, 0.7, -5
TRUE_GAIN = 1.4  # the ship loses this much more than the new formula says
SHIP_TOML = f"""
type = "tanker"
lpp_m = 190
breadth_m = 32
design_draught_m = 12
engine.shaft_efficiency = 1
propeller.propulsive_efficiency = {EFFICIENCY}

[[condition]]
name = "laden"
draught_fore_m = 12
draught_aft_m = 12
speed_kn = [8, 12, 16]
power_kw = [2048, 6912, 16384]
"""
# Other modules read CAUSES when they are imported, so the longer list needs a new process.
WAKELINE_WITH_STEERING = """
import sys
from analysis.performance.rows import causes
from tests.analysis.performance.steering_cause import STEERING
causes.CAUSES = (*(each for each in causes.CAUSES if each.name != STEERING.name), STEERING)
from tui.cli.main import main
main(sys.argv[1:])
"""


def write_ship(folder):
    """Three voyages at 12 kn on the curve P = 4 V^3, with the rudder swinging from 0 to 4 degrees.

    Returns the mean knots lost to steering.
    """
    (folder / "logs").mkdir(parents=True)
    (folder / "ship.toml").write_text(SHIP_TOML)
    speed_kn, rudder_deg = wavering(12, ROWS), 2 + 2 * np.sin(np.arange(ROWS) / 40)
    steering_kw = TRUE_GAIN * NEWTONS_PER_DEG2 * rudder_deg**2 * speed_kn * KNOT_MS / EFFICIENCY / 1000
    power_kw = 4 * (speed_kn / (1 + HULL_PCT / 100)) ** 3 + steering_kw
    for number in range(3):
        start = START + timedelta(days=10 * number)
        table = made_table(ROWS, 300, start, stw_kn=speed_kn, shaft_power_kw=power_kw, rudder_deg=rudder_deg)
        table.write_csv(folder / "logs" / f"V{number}.csv")
    clean_kn = np.cbrt(power_kw / 4)
    return np.mean(clean_kn - np.cbrt((power_kw - steering_kw) / 4))


def test_a_new_cause_reaches_the_sums_the_model_the_json_and_the_csv(tmp_path):
    steering_kn = write_ship(tmp_path / "ship")
    arguments = ["analyze", tmp_path / "ship", "--json", "--csv", tmp_path / "rows.csv"]
    output = subprocess.check_output(
        [sys.executable, "-c", WAKELINE_WITH_STEERING, *arguments], cwd=Path(__file__).parents[3]
    )
    review = json.loads(output)

    assert len(review["voyages"]) == 3
    for voyage in review["voyages"]:
        loss = voyage["speed_loss_kn"]
        assert voyage["performance_value_pct"] == pytest.approx(HULL_PCT, abs=0.2)
        assert loss["steering"] == pytest.approx(steering_kn, rel=0.1)
        assert loss["total"] == pytest.approx(loss["hull"] + loss["steering"], abs=0.002)
    gains = {gain["cause"]: gain["value"] for gain in review["gains"]}
    assert gains["steering"] == pytest.approx(TRUE_GAIN, abs=0.1)

    rows = pl.read_csv(tmp_path / "rows.csv")
    formula_kn = NEWTONS_PER_DEG2 * rows["Rudder_Angle_deg"].to_numpy() ** 2 / 1000
    assert rows["R_Steering_kN"].to_numpy() == pytest.approx(formula_kn, abs=0.05)
    assert rows["Delta_R_kN"].equals(rows["R_Steering_kN"])
