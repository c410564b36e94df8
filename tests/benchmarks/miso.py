"""MISO's hull value against the truth, on simulated ships and on ../shared/known-answer, and its speed."""

import time
from pathlib import Path

import numpy as np
import polars as pl

from analysis.errors import InputError
from analysis.performance.miso.decompose import decompose
from analysis.ship.reference_curve import ReferenceCurve
from analysis.ship.ship_file import load_ship
from analysis.simulation.fleet import random_scenario
from analysis.simulation.scenario import USUAL_CHANNELS, WAVE_CHANNELS
from analysis.simulation.voyages import simulate

KNOWN_ANSWER = Path(__file__).resolve().parents[3] / "shared" / "known-answer"
SEEDS = range(2016, 2040)  # none was used in developing the method


def miso_table(log, condition):
    power_kw = log["shaft_power_kw"].to_numpy()
    return log.with_columns(
        usable=pl.col("depth_m") > 100,
        speed_kn="stw_kn",
        power_kw="shaft_power_kw",
        expected_speed_kn=ReferenceCurve.of(condition).speed_kn(power_kw),
    )


def simulated(voyages, interval_s, **changes):
    for seed in SEEDS:
        for voyage in simulate(random_scenario(seed, voyages, interval_s, **changes)):
            yield (
                miso_table(voyage.log(), voyage.sailing.condition),
                voyage.truth()["performance_value_pct"][0],
            )


def known_answer():
    ship = load_ship(KNOWN_ANSWER)
    for name, _, condition, truth in pl.read_csv(KNOWN_ANSWER / "truth.csv").iter_rows():
        log = pl.read_csv(KNOWN_ANSWER / "logs" / f"{name}.csv.gz", try_parse_dates=True)
        yield miso_table(log, ship.condition(condition)), truth


def score(label, cases):
    rows, refused = [], 0
    for table, truth in cases:
        try:
            result = decompose(table)
        except InputError:
            refused += 1
            continue
        shares = {each.name for each in result.inputs if each.loss_pct is not None}
        error = result.performance_value_pct - truth
        rows.append((error, result.uncertainty_pct, "waves" in shares, "wind" in shares))
    error, width, waves, wind = np.array(rows).T
    print(
        f"{label:24}{len(rows):8}{refused:8}{np.sqrt(np.mean(error**2)):7.2f}{error.mean():+7.2f}"
        f"{np.mean(np.abs(error) <= width):9.0%}{np.median(width):7.1f}{waves.mean():7.0%}{wind.mean():6.0%}"
    )


def seconds(work):
    def once():
        start = time.process_time()
        work()
        return time.process_time() - start

    return min(once() for _ in range(5))


def main():
    print(f"{'':24} voyages refused    rms   bias  covered  width  waves  wind")
    score("60 s", simulated(4, 60))
    score("10 s", simulated(2, 10))
    score("10 s, one day", simulated(4, 10, passage_days=1))
    no_waves = tuple(name for name in USUAL_CHANNELS if name not in WAVE_CHANNELS)
    score("60 s, no wave data", simulated(4, 60, channels=no_waves))
    if KNOWN_ANSWER.is_dir():
        score("known-answer", known_answer())
    table = next(simulated(1, 10, passage_days=16))[0].head(130_000)
    text = table.write_csv().encode()
    miso_s, parse_s = seconds(lambda: decompose(table)), seconds(lambda: pl.read_csv(text))
    print(f"{table.height} rows: {miso_s:.3f} s of CPU, {miso_s / parse_s:.1f} times parsing them as CSV")


if __name__ == "__main__":
    main()
