"""Every method against the true hull condition, from the files of a ship folder to its review.

Seeds below 1000 are for developing the methods; the default ones are kept for scoring them.
"""

import argparse
import os
import tempfile
from collections import defaultdict
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import numpy as np
import polars as pl

from analysis.performance.methods import METHODS
from analysis.simulation.fleet import random_scenario
from analysis.simulation.folder import write_ship_folder
from analysis.simulation.scenario import DRAUGHT_CHANNELS, USUAL_CHANNELS, WAVE_CHANNELS, WIND_CHANNELS
from analysis.simulation.tramps import tramp_scenario
from analysis.simulation.voyages import simulate, true_steps
from analysis.workspace.review import review_ship

KNOWN_ANSWER = Path(__file__).resolve().parents[3] / "shared" / "known-answer"
CLEAN_PCT = -1.5  # a verdict of "fouling" claims a hull worse than this
SOME = ("calibrated", "spa", "iso19030")


def without(*channels):
    return tuple(name for name in USUAL_CHANNELS if name not in channels)


CASES = {
    "all channels": ({}, tuple(METHODS)),
    "no wave data": ({"channels": without(*WAVE_CHANNELS)}, SOME),
    "hindcast error doubled": ({"hindcast_error": 2}, SOME[:2]),
    "one voyage only": ({"voyages": 1}, SOME[:1]),
    "SOG and fuel": ({"channels": (*without("stw_kn", "shaft_power_kw"), "fuel_kg_h")}, SOME[:1]),
    "logger, weather by noon": (
        {"channels": without(*WIND_CHANNELS, *DRAUGHT_CHANNELS, *WAVE_CHANNELS), "noon_reports": True},
        SOME[:1],
    ),
    "noon reports only": ({"channels": (), "noon_reports": True}, SOME),
}
EVERY_CASE = [*CASES, "known-answer", "tramps"]


class Score:
    def __init__(self):
        self.voyages, self.hulls, self.days, self.asked, self.falsely_fouled = [], [], [], 0, 0

    def add(self, review, truth, daily_truth):
        self.asked += len(truth)
        for voyage in review.voyages:
            if voyage.is_sound:
                true_pct = truth[max(start for start in truth if start <= voyage.middle.date())]
                self.voyages.append((voyage.performance_value_pct - true_pct, voyage.uncertainty_pct))
                self.hulls.append((voyage.hull_pct - true_pct, voyage.hull_uncertainty_pct))
                self.falsely_fouled += voyage.verdict == "fouling" and true_pct > CLEAN_PCT
                self.days += [
                    (
                        day.performance_value_pct - daily_truth.get(day.day, true_pct),
                        day.uncertainty_pct,
                    )
                    for day in voyage.days
                ]

    def cells(self):
        cells = [f"{len(self.voyages)} of {self.asked}"]
        for pairs in (self.voyages, self.hulls, self.days):
            error, width = np.array(pairs or [(np.nan, np.nan)]).T
            cells += [f"{np.sqrt(np.mean(error**2)):.2f}", f"{error.mean():+.2f}"]
            cells += [f"{np.mean(np.abs(error) <= width):.0%}", f"{np.median(width):.1f}"]
        return [*cells, str(self.falsely_fouled)]


def simulated(seeds, changes, methods, scratch):
    scores = defaultdict(Score)
    for seed in seeds:
        scenario = random_scenario(seed, **changes)
        with tempfile.TemporaryDirectory(dir=scratch) as folder:
            os.environ["WAKELINE_CACHE_DIR"] = f"{folder}/cache"
            truth = by_start(write_ship_folder(scenario, Path(folder, "ship")))
            days = pl.concat(voyage.daily_truth() for voyage in simulate(scenario))
            daily_truth = dict(days.drop("voyage").iter_rows())
            for method in methods:
                scores[method].add(review_ship(Path(folder, "ship"), method), truth, daily_truth)
    return scores


def tramps(seeds, scratch):
    """Three years of noon reports with no curve and no event listed. One ship in three has no maintenance."""
    score, planted, found, invented = Score(), 0, 0, 0
    for seed in seeds:
        scenario = tramp_scenario(seed, years=3, logger_months=4 * (seed % 4 == 0))
        unlisted = tuple(replace(work, recorded=False) for work in scenario.maintenance if seed % 3)
        scenario = replace(scenario, maintenance=unlisted)
        with tempfile.TemporaryDirectory(dir=scratch) as folder:
            os.environ["WAKELINE_CACHE_DIR"] = f"{folder}/cache"
            truth = by_start(write_ship_folder(scenario, Path(folder, "ship")))
            review = review_ship(Path(folder, "ship"))
        since = review.hull.fouling.since - timedelta(1)  # her zero is the three months from then
        zero_pct = np.mean([pct for start, pct in truth.items() if since <= start < since + timedelta(85)])
        score.add(
            review, {start: 100 * (100 + pct) / (100 + zero_pct) - 100 for start, pct in truth.items()}, {}
        )
        steps = true_steps(scenario).select("date", "size_pct").rows()
        near = [[abs(step.day - day) < timedelta(60) for step in review.hull.steps] for day, _ in steps]
        large = [any(each) for each, (_, size_pct) in zip(near, steps, strict=True) if size_pct > 3]
        planted, found = planted + len(large), found + sum(large)
        invented += sum(not any(each[place] for each in near) for place in range(len(review.hull.steps)))
    print_rows("tramps", {"calibrated": score})
    print(f"Steps over 3 points: {found} of {planted} found within 60 days. Invented: {invented}.")


def known_answer(scratch):
    os.environ["WAKELINE_CACHE_DIR"] = scratch
    scores, truth = (
        defaultdict(Score),
        by_start(pl.read_csv(KNOWN_ANSWER / "truth.csv", try_parse_dates=True)),
    )
    for method in METHODS:
        scores[method].add(review_ship(KNOWN_ANSWER, method), truth, {})
    return scores


def by_start(truth):
    return dict(truth.select(pl.col("start").cast(pl.Date), "performance_value_pct").iter_rows())


def print_rows(case, scores):
    for method, score in scores.items():
        print(f"| {' | '.join([case, method, *score.cells()])} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=1008)
    parser.add_argument(
        "--ships", type=int, default=48, help="for all channels; other cases take the first half"
    )
    parser.add_argument("--case", action="append", choices=EVERY_CASE, help="default: all")
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.ships)
    header = ["Data", "Method", "Voyages"]
    header += [title for first in ("rms", "Hull rms", "Day rms") for title in (first, "Bias", "Covered", "±")]
    print(f"| {' | '.join(header)} | False fouling |\n|---|---|{'--:|' * (len(header) - 1)}")
    with tempfile.TemporaryDirectory() as scratch:
        for case in options.case or EVERY_CASE:
            if case in CASES:
                chosen = seeds if case == "all channels" else seeds[: (len(seeds) + 1) // 2]
                print_rows(case, simulated(chosen, *CASES[case], scratch))
            elif case == "tramps":
                tramps(seeds[: (len(seeds) + 1) // 2], scratch)
            elif KNOWN_ANSWER.is_dir():
                print_rows(case, known_answer(scratch))


if __name__ == "__main__":
    main()
