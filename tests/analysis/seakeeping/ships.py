"""Ships for tests that need no outside data."""

from functools import cache
from pathlib import Path

import numpy as np

from analysis.seakeeping.model import SeakeepingModel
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


# Type, Lpp, breadth, depth, design draught, block and MCR; then draughts, GM and speed. Typical figures.
ORDINARY_SHIPS = {
    "capesize": ("bulk_carrier", 283, 45, 24.7, 18, 0.85, 16000,
                 {"laden": (18, 18, 5.5, 12), "ballast": (7.5, 9.5, 11, 13)}),
    "VLCC": ("tanker", 320, 60, 30.5, 21, 0.81, 25000,
             {"laden": (21, 21, 7.5, 13), "ballast": (8.5, 11.5, 19, 14)}),
    "MR tanker": ("tanker", 174, 32.2, 19.1, 11, 0.79, 8000,
                  {"laden": (11, 11, 2.8, 13), "ballast": (6, 8, 6.5, 13.5)}),
    "handysize": ("bulk_carrier", 172, 30, 14.7, 10, 0.81, 6100,
                  {"laden": (10, 10, 3, 12.5), "ballast": (4.5, 6.4, 6.5, 13)}),
    "feeder": ("container", 160, 27.4, 14.3, 9.5, 0.66, 12600,
               {"laden": (9, 9.5, 1.2, 16), "light": (5.5, 7, 3.2, 17)}),
    "14000 TEU": ("container", 350, 51, 29.9, 14.5, 0.67, 50000,
                  {"laden": (14, 14.5, 2, 18), "light": (9.5, 11, 6.5, 19)}),
    "car carrier": ("car_carrier", 190, 32.26, None, 9.5, 0.58, 13500,
                    {"laden": (8.8, 9.2, 1.8, 18), "light": (7.3, 8.2, 2.6, 18)}),
    "ro-pax": ("passenger", 170, 27, 15, 6.5, 0.6, 24000, {"laden": (6.5, 6.5, 2.2, 20)}),
    "LNG carrier": ("gas_carrier", 285, 46, 26.2, 11.5, 0.76, 26000,
                    {"laden": (11.5, 11.5, 4, 18), "ballast": (9.2, 9.6, 7.5, 18)}),
}  # fmt: skip


def ship_of(kind, lpp_m, breadth_m, depth_m, draught_m, block, mcr_kw, conditions, hull=None, **tables):
    return Ship(
        type=kind,
        lpp_m=lpp_m,
        breadth_m=breadth_m,
        design_draught_m=draught_m,
        block_coefficient=block,
        hull={"depth_m": depth_m, **(hull or {})},
        engine={"mcr_kw": mcr_kw},
        condition=[
            {"name": name, "draught_fore_m": fore_m, "draught_aft_m": aft_m, "gm_m": gm_m}
            for name, (fore_m, aft_m, gm_m, *_) in conditions.items()
        ],
        **tables,
    )


def ordinary_ship(name, **tables):
    return ship_of(*ORDINARY_SHIPS[name], **tables)


@cache
def ordinary_model(name, condition=None, **options):
    return SeakeepingModel(ordinary_ship(name), condition, **options)


def diagram(model, sea):
    """Every 10 degrees, and every knot that she can make."""
    return model.sweep(sea, np.arange(0, 360, 10)[:, None], np.arange(int(model.top_speed_kn) + 1))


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
def ferry_model(**options):
    return SeakeepingModel(load_ship(FERRY), **options)


@cache
def tanker_model(**options):
    return SeakeepingModel(tanker(), **options)
