"""Speed of the seakeeping chain, its differences from the references, and the sample ferry's ISPI."""

import tempfile
import time
from pathlib import Path

import numpy as np

from analysis.physics.irregular_seas import OMEGA
from analysis.seakeeping.added_resistance import regular_wave_resistance
from analysis.seakeeping.hull.floating_hull import float_hull
from analysis.seakeeping.hull.loading import load
from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.motions.strip_theory import SectionFlows, StripTheory
from analysis.seakeeping.safety.advice import advise
from analysis.seakeeping.safety.factors import FACTORS
from analysis.seakeeping.sea import beaufort_sea
from analysis.ship.particulars import Particulars
from analysis.ship.ship_file import load_ship
from analysis.units import GRAVITY_MS2, KNOT_MS
from tests.analysis.seakeeping import references
from tests.analysis.seakeeping.ships import diagram, ferry_model, tanker, write_wigley

SHARED = Path(__file__).resolve().parents[3] / "shared"
REFERENCES = (
    "wigley3_capytaine",
    "full180_capytaine",
    "wigley3_pdstrip",
    "full180_pdstrip",
    "s175_veres",
    "kcs_experiment",
)


def timed(label, work, repeats=1):
    wall_s, cpu_s = time.perf_counter(), time.process_time()
    for _ in range(repeats):
        result = work()
    wall_s, cpu_s = (time.perf_counter() - wall_s) / repeats, (time.process_time() - cpu_s) / repeats
    print(f"{label:64}{1000 * wall_s:8.1f} ms ({1000 * cpu_s:.1f} of CPU)")
    return result


def motions_from_nothing(folder):
    ship = load_ship(folder)
    particulars, condition = Particulars(ship), ship.condition()
    body = float_hull(particulars, condition.draught_fore_m, condition.draught_aft_m).body
    assert len(body.x_m) == 21
    loading = load(particulars, condition, body)
    speeds_ms = np.linspace(0, 0.3, 5) * np.sqrt(GRAVITY_MS2 * body.lpp_m)
    omega = np.sqrt(2 * np.pi * GRAVITY_MS2 / (np.geomspace(0.2, 5, 40) * body.lpp_m))
    strip = StripTheory(SectionFlows(body), speeds_ms, np.linspace(0, 180, 13), omega)
    return strip.heave_and_pitch(loading.kyy_m), strip.sway_roll_and_yaw(loading, np.full((1, 5), 0.05))


def speed():
    with tempfile.TemporaryDirectory() as folder:
        write_wigley(Path(folder))
        label = "21 stations x 5 speeds x 13 headings x 40 waves, with SciPy's import"
        timed(label, lambda: motions_from_nothing(Path(folder)))
    model = timed("a tanker's response table, with five GMs", lambda: SeakeepingModel(tanker()))
    timed("the same with her GM given", lambda: SeakeepingModel(tanker(), gm_m=5))
    seas = [beaufort_sea(5 + hour % 5, 3 * hour) for hour in range(240)]
    route = seas, [0] * 240, [14] * 240
    timed("one case", lambda: model.evaluate(seas[3], 0, 14), 200)
    timed("the diagram for a new sea", lambda: diagram(model, seas[3]))
    timed("240 steps of a route", lambda: model.sweep(*route), 5)
    timed("advice for one case", lambda: advise(model, seas[4], 0, 14), 5)
    grid = np.linspace(4, 16, 12) * KNOT_MS, np.linspace(0, 180, 73), OMEGA
    timed(
        "added resistance for voyage analysis",
        lambda: regular_wave_resistance(Particulars(tanker()), 6, 9, *grid),
    )


def accuracy():
    print("\nDifference in amplitude, rms at the worst speed / largest")
    for name in REFERENCES:
        heave, pitch = (references.difference(SHARED, name, motion) for motion in ("heave", "pitch"))
        print(f"{name:20} heave {heave[0]:.3f} / {heave[1]:.3f}  pitch {pitch[0]:.3f} / {pitch[1]:.3f}")
    for name in REFERENCES[:2]:
        print(f"{name:20} roll peak {100 * (references.roll_peak_ratio(SHARED, name) - 1):+.0f} %")
    print("\nAdded resistance, rms difference at 0-30, 60, 90 and 120-180 degrees off the bow")
    for name in ("wigley3_capytaine", "full180_capytaine", "full180_pdstrip", "s175_veres"):
        given, ours = references.compared(SHARED, name)
        sectors = np.digitize(180 - given["heading_deg"], [45, 75, 105])
        for method in references.METHODS:
            squares = (ours[method] - given["sigma_aw"]) ** 2
            print(
                f"{name:20}{method:6}", *(f"{np.sqrt(squares[sectors == at].mean()):5.2f}" for at in range(4))
            )
    rises = references.kcs_resistance_rises(SHARED)
    for method in references.METHODS:
        print(
            f"{'kcs_experiment':20}{method:6}",
            *(f"{100 * each:+4.0f} %" for each in rises[method] / rises["tank"] - 1),
        )


def ferry():
    angles_deg = np.arange(0, 181, 30)
    print("\nThe sample ferry at", *angles_deg, "degrees off the bow")
    for force, speed_kn in ((7, 11.98), (7, 16), (8, 11.98), (8, 16)):
        sweep = ferry_model().sweep(beaufort_sea(force), angles_deg, speed_kn)
        rows = {"ISPI": sweep.ispi, "speed loss, kn": sweep.speed_loss_kn}
        print(f"Beaufort {force}, {speed_kn} kn")
        for name, values in (rows | dict(zip(FACTORS, sweep.dangerousness.T, strict=True))).items():
            print(f"  {name:22}", *(f"{value:5.2f}" for value in values))


if __name__ == "__main__":
    speed()
    if SHARED.is_dir():
        accuracy()
    ferry()
