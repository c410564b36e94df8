"""Ships for tests that need no outside data."""

from functools import cache
from pathlib import Path

import numpy as np

from analysis.seakeeping.seakeeper import Seakeeper
from analysis.ship.model import Ship
from analysis.ship.ship_file import load_ship

FERRY = Path(__file__).resolve().parents[3] / "sample_voyages" / "ferry"
WIGLEY_TOML = """
[hull]
offsets = "offsets.csv"
[[condition]]
name = "model"
draught_fore_m = 0.1875
draught_aft_m = 0.1875
kg_m = 0.13
kxx_m = 0.105
kyy_m = 0.75
roll_damping_ratio = 0.05
"""


def wigley_offsets(stations=21):
    """Wigley III, whose published volume is 0.0780 m3."""
    lines = ["x_m,z_m,half_breadth_m"]
    for u in np.linspace(-1, 1, stations):
        for depth in np.linspace(1, 0, 21):
            half_m = 0.15 * (1 - depth**2) * (1 - u**2) * (1 + 0.2 * u**2)
            lines.append(f"{1.5 * (u + 1):.4f},{0.1875 * (1 - depth):.6f},{half_m:.6f}")
    return "\n".join(lines) + "\n"


def write_wigley(folder, offsets=None, particulars="lpp_m = 3\nbreadth_m = 0.3"):
    (folder / "ship.toml").write_text(particulars + WIGLEY_TOML)
    (folder / "offsets.csv").write_text(wigley_offsets() if offsets is None else offsets)
    return folder


def tanker(fore_m=13.6, aft_m=13.6, **tables):
    """From bare particulars: no curve, engine or GM."""
    return Ship(
        type="tanker",
        lpp_m=239,
        breadth_m=44,
        design_draught_m=13.6,
        block_coefficient=0.83,
        condition=[{"name": "today", "draught_fore_m": fore_m, "draught_aft_m": aft_m}],
        **tables,
    )


@cache
def ferry_keeper(**options):
    return Seakeeper(load_ship(FERRY), **options)


@cache
def tanker_keeper(**options):
    return Seakeeper(tanker(), **options)
