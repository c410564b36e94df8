"""wakeline simulate: a ship folder whose true hull condition is known."""

from pathlib import Path
from typing import Annotated, Literal

import typer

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
    from analysis.simulation.fleet import random_scenario
    from analysis.simulation.folder import write_ship_folder
    from analysis.simulation.samples import write_samples

    if samples:
        write_samples(folder, SAMPLE_VOYAGES / "ferry" / "ship.toml")
        say(f"Wrote the simulated sample ships to {folder}.")
        return
    scenario = random_scenario(seed, voyages, interval_s)
    write_ship_folder(scenario, folder, format)
    ship = f"{scenario.ship.lpp_m:.0f} m, {scenario.ship.type.replace('_', ' ')}"
    say(f"Wrote a simulated ship ({ship}) to {folder}. Its true hull condition is in truth.csv.")
