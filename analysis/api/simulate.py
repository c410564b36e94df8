"""wakeline simulate: a simulated ship folder, whose true hull condition is known."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, get_args

from analysis.api.arguments import PathLike
from analysis.errors import InputError, check_choice
from analysis.simulation.fleet import random_scenario
from analysis.simulation.folder import write_ship_folder
from analysis.units import HOUR_S

LogFormat = Literal["parquet", "csv", "csv.gz"]
_MOST_VOYAGES = 999  # their names have three digits


@dataclass(frozen=True)
class SimulatedShip:
    """`truth` is the table of her true hull condition on each voyage."""

    folder: Path
    type: str
    lpp_m: float | None
    truth: Path


def simulate_ship(
    folder: PathLike, *, seed: int = 0, voyages: int = 8, interval_s: int = 60, format: LogFormat = "parquet"
) -> SimulatedShip:
    """Write a simulated ship into a new or empty folder. The same seed gives the same ship."""
    check_choice("format", format, get_args(LogFormat))
    if seed < 0 or not 1 <= voyages <= _MOST_VOYAGES or not 1 <= interval_s <= HOUR_S:
        fix = f"Give a seed from 0, 1 to {_MOST_VOYAGES} voyages, and 1 to {HOUR_S} s between rows."
        raise InputError("the seed, the voyages or the interval is out of range", fix)
    scenario, path = random_scenario(seed, voyages, interval_s), Path(folder)
    write_ship_folder(scenario, path, format)
    return SimulatedShip(path, scenario.ship.type, scenario.ship.lpp_m, path / "truth.csv")
