"""Five years of logs: time and memory of analyze and the app, as ratios to baselines in the same run.

make bench-speed                  55 voyages at 10 s, 5.7 million rows
make bench-speed ARGS=--scale     also ten times that, and a fleet of ten (needs 20 GB of disk)
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import polars as pl

from analysis.performance.methods import METHODS
from analysis.simulation.fleet import random_scenario
from analysis.simulation.folder import write_ship_folder
from tests.terminal import Session

WAKELINE = [sys.executable, "-m", "tui"]
PARSE = """
import sys, time, pathlib, polars as pl
start = time.perf_counter()
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    pl.read_csv(path).with_columns(pl.col("time").str.to_datetime("%Y-%m-%dT%H:%M:%SZ", cache=False))
print(time.perf_counter() - start)
"""
EMPTY_APP = """
from textual.app import App
from textual.widgets import Static
class Empty(App):
    def compose(self):
        yield Static("ready")
Empty().run()
"""
FLEET = """
import sys, pathlib, tui
from analysis.workspace.review import fleet_folders, review_ship
for folder in fleet_folders(pathlib.Path(sys.argv[1])):
    review_ship(folder)
"""


# A child's peak memory starts from its parent's, so a small process stands between.
METER = """
import resource, subprocess, sys, time
start = time.perf_counter()
out = subprocess.run(sys.argv[1:], check=True, stdout=subprocess.PIPE, text=True).stdout
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024, out[:30])
"""


def run(command, cache):
    """Seconds, peak megabytes and the start of the output."""
    settings = os.environ | {"WAKELINE_CACHE_DIR": str(cache)}
    printed = subprocess.check_output([sys.executable, "-c", METER, *command], env=settings, text=True)
    seconds, megabytes, out = printed.split(" ", 2)
    return float(seconds), float(megabytes), out


class Bench:
    def __init__(self, root, repeats):
        self.root, self.repeats, self.cache = root, repeats, root / "cache"
        self.ship = self.made(
            "ship",
            lambda folder: write_ship_folder(random_scenario(1, 55, 10, passage_days=10), folder, "csv"),
        )
        self.parse_s = statistics.median(
            float(run([sys.executable, "-c", PARSE, self.ship / "logs"], self.cache)[2])
            for _ in range(repeats)
        )
        logs = sorted((self.ship / "logs").iterdir())
        self.rows = [pl.scan_csv(path).select(pl.len()).collect().item() for path in logs]
        print(
            f"{sum(self.rows):,} rows, {sum(path.stat().st_size for path in logs) / 1e6:.0f} MB; "
            f"polars parses them in {self.parse_s:.2f} s"
        )

    def made(self, name, make):
        """Kept between runs, if the root is."""
        folder, done = self.root / name, self.root / f"{name}.done"
        if not done.exists():
            shutil.rmtree(folder, ignore_errors=True)
            make(folder)
            done.touch()
        return folder

    def measure(self, title, command, cold=True, repeats=None):
        runs = []
        for _ in range(repeats or self.repeats):
            if cold:
                shutil.rmtree(self.cache, ignore_errors=True)
            runs.append(run(command, self.cache))
        seconds, megabytes = statistics.median(each[0] for each in runs), max(each[1] for each in runs)
        print(
            f"{title:44}{seconds:7.2f} s{seconds / self.parse_s:7.2f} x parse{megabytes:6.0f} MB", flush=True
        )

    def analyze(self, title, folder, *flags, **how):
        self.measure(title, [*WAKELINE, "analyze", folder, "--json", *flags], **how)

    def commands(self):
        self.measure(
            "pandas, plain ISO 19030",
            [sys.executable, "-m", "tests.benchmarks.pandas_iso19030", self.ship],
            repeats=1,
        )
        for method in METHODS:
            self.analyze(f"analyze, {method}, empty cache", self.ship, "--method", method)
        self.analyze("analyze, one file, empty cache", self.made("one_file", self._one_file))
        self.analyze("analyze, daily files, empty cache", daily := self.made("daily", self._daily), repeats=1)
        last, aside = max((daily / "logs").iterdir()), self.root / "aside.csv"
        last.rename(aside)
        shutil.rmtree(self.cache)
        run([*WAKELINE, "analyze", daily, "--json"], self.cache)
        aside.rename(last)
        self.analyze("analyze, one more day's file", daily, cold=False, repeats=1)
        self.analyze(
            "analyze, one voyage alone, empty cache",
            self.made("one_voyage", lambda folder: self._linked(folder, 1)),
        )
        self.warm()
        self.analyze("analyze, with the cache", self.ship, cold=False)

    def warm(self):
        run([*WAKELINE, "analyze", self.ship, "--json"], self.cache)

    def app(self):
        self.warm()
        places = {"WAKELINE_CACHE_DIR": str(self.cache)}

        def started(command, text):
            start = time.perf_counter()
            with (
                tempfile.TemporaryDirectory() as state,
                Session(command, WAKELINE_STATE_DIR=state, **places) as session,
            ):
                session.wait_for(text)
                return time.perf_counter() - start

        pairs = [
            (
                started([sys.executable, "-c", EMPTY_APP], "ready"),
                started([*WAKELINE, "review", str(self.ship)], "Look at"),
            )
            for _ in range(7)
        ]
        empty_s, list_s = map(statistics.median, zip(*pairs, strict=True))
        print(
            f"{'list on screen, with the cache':44}{list_s:7.2f} "
            f"s{list_s / empty_s:7.2f} x an empty Textual app"
        )
        largest = f"V{self.rows.index(max(self.rows)) + 1:03}"
        with (
            tempfile.TemporaryDirectory() as state,
            Session([*WAKELINE, "review", str(self.ship)], WAKELINE_STATE_DIR=state, **places) as session,
        ):

            def timed(keys, condition):
                session.listen(4)  # the time that reading a screen takes, and that the app works ahead in
                start = time.perf_counter()
                session.press(keys)
                session.wait_until(lambda: condition(session.screen.text))
                return time.perf_counter() - start

            session.wait_for("Look at")
            session.press(f"/{largest}\r")
            for key, text in zip(
                "234567",
                ("keeps", "added power", "Hull speed", "by voyage", "nothing to judge", "no sea"),
                strict=True,
            ):
                pane_s = timed(key, lambda screen, text=text: text in screen)
                print(f"{f'pane {key}, {max(self.rows):,} rows':44}{pane_s:7.2f} s")
            session.press("2adepth_m > 300")
            session.wait_for("> 300")
            changed_s = timed(
                "\r", lambda screen: "Keep rows where" not in screen and "depth_m > 300" in screen
            )
            print(f"{'a changed filter':44}{changed_s:7.2f} s")
        (self.ship / "review.db").unlink()

    def scale(self):
        long = self.made(
            "long",
            lambda folder: write_ship_folder(random_scenario(1, 550, 10, passage_days=10), folder, "csv"),
        )
        self.analyze("analyze, ten times the voyages, empty cache", long, repeats=1)
        fleet = self.made(
            "fleet", lambda folder: [self._linked(folder / f"ship{number}") for number in range(10)]
        )
        self.measure("a fleet of ten, empty cache", [sys.executable, "-c", FLEET, fleet], repeats=1)

    def _begun(self, folder):
        (folder / "logs").mkdir(parents=True)
        shutil.copy(self.ship / "ship.toml", folder)
        return sorted((self.ship / "logs").iterdir())

    def _linked(self, folder, voyages=None):
        for path in self._begun(folder)[:voyages]:
            (folder / "logs" / path.name).hardlink_to(path)

    def _one_file(self, folder):
        paths = self._begun(folder)
        with (folder / "logs/all.csv").open("wb") as whole:
            for path in paths:
                with path.open("rb") as part:
                    header = part.readline()
                    whole.write(header * (path == paths[0]))
                    shutil.copyfileobj(part, whole)

    def _daily(self, folder):
        for path in self._begun(folder):
            table = pl.read_csv(path, infer_schema=False)
            for (day,), rows in table.group_by(pl.col("time").str.head(10).alias("day")):
                with (target := folder / "logs" / f"{day}.csv").open("ab") as file:
                    rows.write_csv(file, include_header=not target.stat().st_size)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--keep", type=Path, help="a folder to keep the generated logs in")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--scale", action="store_true")
    parser.add_argument("--only", choices=["commands", "app", "scale"])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        root = options.keep or Path(scratch)
        root.mkdir(exist_ok=True)
        bench = Bench(root, options.repeats)
        for part in [options.only] if options.only else ["commands", "app", *["scale"] * options.scale]:
            getattr(bench, part)()


if __name__ == "__main__":
    main()
