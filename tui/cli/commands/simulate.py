"""wakeline simulate: a ship folder whose true hull condition is known."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from analysis import api
from analysis.api import frontend
from tui.bundled import SAMPLE_VOYAGES
from tui.cli.output import say


def simulate(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="A new or empty folder.")],
    samples: Annotated[bool, typer.Option("--samples", help="Write the sample ships instead.")] = False,
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same ship.")] = 0,
    voyages: Annotated[int, typer.Option(min=1, max=999)] = 8,
    interval_s: Annotated[int, typer.Option(min=1, max=3600, help="Seconds between rows.")] = 60,
    format: Annotated[Literal["parquet", "csv", "csv.gz"], typer.Option()] = "parquet",
) -> None:
    """Write a simulated ship, with its true hull condition."""

    if samples:
        frontend.write_samples(folder, SAMPLE_VOYAGES / "ferry" / "ship.toml")
        say(f"Wrote the simulated sample ships to {folder}.")
        return
    written = api.simulate_ship(folder, seed=seed, voyages=voyages, interval_s=interval_s, format=format)
    ship = f"{written.lpp_m:.0f} m, {written.type.replace('_', ' ')}"
    say(f"Wrote a simulated ship ({ship}) to {folder}. Its true hull condition is in truth.csv.")
