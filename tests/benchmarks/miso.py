"""MISO against the true hull condition, from the files of a ship folder to its review."""

import os
import tempfile
from pathlib import Path

import polars as pl

from analysis.api import review_ship
from analysis.simulation.fleet import random_scenario
from analysis.simulation.folder import write_ship_folder
from analysis.simulation.scenario import WAVE_CHANNELS
from tests.benchmarks.accuracy import KNOWN_ANSWER, Score, by_start, without

SEEDS = range(2016, 2040)  # none was used in developing the method
CASES = {
    "60 s": {"voyages": 4, "interval_s": 60},
    "10 s": {"voyages": 2, "interval_s": 10},
    "10 s, one-day voyages": {"voyages": 4, "interval_s": 10, "passage_days": 1},
    "60 s, no wave data": {"voyages": 4, "interval_s": 60, "channels": without(*WAVE_CHANNELS)},
}
HEADER = ("Log", "Sound voyages", "rms", "Bias", "Covered", "±", "Waves identified", "Wind identified")


def simulated_ships(settings):
    """Yields each ship's folder, and deletes it before the next is written."""
    for seed in SEEDS:
        with tempfile.TemporaryDirectory() as folder:
            write_ship_folder(random_scenario(seed, **settings), Path(folder))
            yield Path(folder)


def print_score(case, folders):
    score, losses = Score(), []
    for folder in folders:
        with tempfile.TemporaryDirectory() as cache:
            os.environ["WAKELINE_CACHE_DIR"] = cache
            review = review_ship(folder, "miso")
        score.add(review, by_start(pl.read_csv(folder / "truth.csv", try_parse_dates=True)), {})
        losses += [voyage.speed_loss_kn for voyage in review.voyages if voyage.is_sound]
    identified = [
        f"{sum(loss.by_cause[cause] is not None for loss in losses) / len(losses):.0%}" if losses else ""
        for cause in ("waves", "wind")
    ]
    voyage_cells = score.cells()[:5]  # the rest are of the hull's history and of single days
    print(f"| {' | '.join([case, *voyage_cells, *identified])} |", flush=True)


def main():
    print(f"| {' | '.join(HEADER)} |\n|---|{'--:|' * (len(HEADER) - 1)}")
    for case, settings in CASES.items():
        print_score(case, simulated_ships(settings))
    if KNOWN_ANSWER.is_dir():
        print_score("known-answer", [KNOWN_ANSWER])


if __name__ == "__main__":
    main()
