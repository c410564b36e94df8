"""Reading logs against a bare polars.read_csv of the same files: time, and peak memory.

make bench-read_logs ARGS="--rows 5700000"
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import polars as pl

from analysis.channels import CHANNELS

NAMES = [
    "lat", "lon", "stw_kn", "sog_kn", "heading_deg", "rudder_deg", "rpm", "shaft_power_kw",
    "rel_wind_speed_ms", "rel_wind_dir_deg", "draught_fore_m", "draught_aft_m", "depth_m", "sea_temp_c",
    *(f"{sea}_{what}" for sea in ("wind_wave", "swell") for what in ("height_m", "period_s", "dir_deg")),
]  # fmt: skip
ROWS_A_PIECE = 3200  # five years at sea in 1,800 files


def write_logs(folder, rows, pieces_a_file):
    random = np.random.default_rng(0)
    columns = {
        name: random.uniform(0.1, 0.6, ROWS_A_PIECE) * min(CHANNELS[name].high, 20_000) for name in NAMES
    }
    piece = pl.DataFrame(
        {name: each.round(5 if name in ("lat", "lon") else 2) for name, each in columns.items()}
    )
    for number in range(rows // ROWS_A_PIECE):
        seconds = 1_600_000_000 + 10 * (number * ROWS_A_PIECE + pl.int_range(ROWS_A_PIECE))
        stamped = piece.select(pl.from_epoch(seconds).dt.to_string("%FT%TZ").alias("time"), pl.all())
        with (folder / f"{number // pieces_a_file:05}.csv").open("ab") as file:
            stamped.write_csv(file, include_header=number % pieces_a_file == 0)


def measure(reader, folder):
    from analysis.readers.logs.sources import open_log

    started, cpu_started = time.perf_counter(), time.process_time()
    rows = 0
    for path in sorted(folder.iterdir()):
        if reader == "polars":
            rows += pl.read_csv(path).height
        else:
            rows += sum(batch.height for source in open_log(path) for batch in source.batches())
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(json.dumps([rows, time.perf_counter() - started, time.process_time() - cpu_started, peak_mb]))


def best_of(reader, folder, runs):
    command = [sys.executable, "-m", __spec__.name, "--measure", reader, folder]
    results = [json.loads(subprocess.check_output(command)) for _ in range(runs)]
    return [min(column) for column in zip(*results, strict=True)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=5_700_000)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--measure", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.measure:
        return measure(options.measure[0], Path(options.measure[1]))
    print("files     MB  polars s  time ratio  CPU ratio  peak MB")
    for pieces_a_file in (options.rows, 33, 1):
        with tempfile.TemporaryDirectory() as folder:
            write_logs(Path(folder), options.rows, pieces_a_file)
            sizes = [path.stat().st_size for path in Path(folder).iterdir()]
            bare, ours = (best_of(reader, folder, options.runs) for reader in ("polars", "wakeline"))
        assert bare[0] == ours[0]
        print(
            f"{len(sizes):5} {sum(sizes) / 1e6:6.0f} {bare[1]:9.2f} {ours[1] / bare[1]:11.2f}"
            f" {ours[2] / bare[2]:10.2f} {ours[3]:8.0f}"
        )
    return None


if __name__ == "__main__":
    main()
