"""The baseline: plain ISO 19030 as one would script it in vectorised pandas, on a simulated ship's CSVs."""

import sys
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import erfc

LINEAR = [
    "stw_kn",
    "sog_kn",
    "shaft_power_kw",
    "rpm",
    "rel_wind_speed_ms",
    "depth_m",
    "sea_temp_c",
    "rudder_deg",
]
ANGLES = ["rel_wind_dir_deg", "heading_deg"]
STEADY = pd.Series({"rpm": 3, "stw_kn": 0.5, "sog_kn": 0.5, "rudder_deg": 1})
KNOT_MS = 1852 / 3600


def steady_rows(log):
    block = log["time"].dt.floor("10min")
    distance = (log[LINEAR] - log[LINEAR].groupby(block).transform("mean")).abs()
    sin, cos = (part(np.radians(log[ANGLES])).groupby(block).transform("mean") for part in (np.sin, np.cos))
    distance[ANGLES] = ((log[ANGLES] - np.degrees(np.arctan2(sin, cos)) + 180) % 360 - 180).abs()
    sigma = (distance**2).groupby(block).transform("mean") ** 0.5
    expected = erfc(distance / (sigma * 2**0.5)).mul(block.groupby(block).transform("size"), axis=0)
    log = log[~(expected < 0.5).any(axis=1)]
    return log[(log[STEADY.index].groupby(block).transform("std", ddof=0) <= STEADY).all(axis=1)]


def performance_value_pct(path, ship):
    log = steady_rows(pd.read_csv(path, parse_dates=["time"], date_format="ISO8601"))
    draught_m = (log["draught_fore_m"] + log["draught_aft_m"]).median() / 2
    curve = min(ship["condition"], key=lambda each: abs(each["draught_aft_m"] - draught_m))
    sog_ms, felt = (
        log["sog_kn"] * KNOT_MS,
        log["rel_wind_speed_ms"] * np.exp(1j * np.radians(log["rel_wind_dir_deg"])),
    )
    true = (felt - sog_ms) * (10 / ship["wind"]["anemometer_height_m"]) ** (1 / 7)
    drag = 0.9 * (np.cos(np.angle(true + sog_ms)) * np.abs(true + sog_ms) ** 2 - sog_ms**2)
    power_kw = log["shaft_power_kw"] - 0.6125 * ship["wind"]["transverse_area_m2"] * drag * sog_ms / 700
    kept = (np.abs(true) <= 7.9) & (log["sea_temp_c"] > 2) & (log["rudder_deg"].abs() < 5)
    kept &= (log["depth_m"] > 3 * (ship["breadth_m"] * draught_m) ** 0.5) & power_kw.between(
        curve["power_kw"][0], curve["power_kw"][-1]
    )
    return (
        100
        * (log["stw_kn"][kept] / np.interp(power_kw[kept], curve["power_kw"], curve["speed_kn"]) - 1).mean()
    )


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    particulars = tomllib.loads((folder / "ship.toml").read_text())
    for log_file in sorted((folder / "logs").iterdir()):
        print(log_file.stem, round(performance_value_pct(log_file, particulars), 2))
