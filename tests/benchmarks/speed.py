"""Five years of logs: time and memory of analyze and the app, as ratios to baselines in the same run.

make bench-speed                  55 voyages at 10 s, 5.7 million rows
make bench-speed ARGS=--scale     also ten times that, and a fleet of ten (needs 15 GB of disk)
make bench-speed ARGS="--beside SHIP"    another ship folder, against those 55 voyages
"""

import argparse
import compileall
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median

import polars as pl

from analysis.performance.methods import METHODS
from tests.benchmarks.long_histories import Histories, logs_of
from tests.terminal import ROOT, WAKELINE, Session

PARSE = """
import sys, time, pathlib, polars as pl
start = time.perf_counter()
for path in sorted(pathlib.Path(sys.argv[1]).glob("**/logs/*")):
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
from analysis.ship.layout import fleet_folders
from analysis.workspace.review import review_ship
for folder in fleet_folders(pathlib.Path(sys.argv[1])):
    review_ship(folder)
"""
# A child's peak memory starts from its parent's, so a small process stands between.
METER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""
PANES = {"2": "keeps", "3": "added power", "4": "Hull speed", "5": "by voyage", "6": "ISPI", "\r": "rim "}
READING_S = 4  # the time that reading a screen takes, and that the app works ahead in


def analyze(folder, *flags):
    return [*WAKELINE, "analyze", folder, "--json", *flags]


def parse_s(folder):
    return float(subprocess.check_output([sys.executable, "-c", PARSE, folder]))


class Bench:
    def __init__(self, root, repeats):
        self.ships, self.repeats, self.cache = Histories(root), repeats, root / "cache"
        logs = logs_of(self.ships.ship)
        self.rows = [pl.scan_csv(path).select(pl.len()).collect().item() for path in logs]
        print(f"{sum(self.rows):,} rows, {sum(path.stat().st_size for path in logs) / 1e6:.0f} MB")

    def run(self, command):
        """Seconds and peak megabytes."""
        settings = os.environ | {"WAKELINE_CACHE_DIR": str(self.cache)}
        printed = subprocess.check_output([sys.executable, "-c", METER, *command], env=settings)
        return tuple(map(float, printed.split()))

    def empty_cache(self):
        shutil.rmtree(self.cache, ignore_errors=True)

    def measure(self, title, command, prepare=None, repeats=None, parsed=None):
        """Each run stands between two parses, since a shared machine's speed drifts within a minute."""
        runs = []
        for _ in range(repeats or self.repeats):
            (prepare or self.empty_cache)()
            before_s = parse_s(parsed or self.ships.ship)
            seconds, megabytes = self.run(command)
            runs.append((seconds, (before_s + parse_s(parsed or self.ships.ship)) / 2, megabytes))
        seconds, parses_s, megabytes = zip(*runs, strict=True)
        ratios = [each / baseline for each, baseline in zip(seconds, parses_s, strict=True)]
        ratio = f"{median(ratios):5.2f} x ({min(ratios):.2f} to {max(ratios):.2f})"
        baseline = f"a parse of {median(parses_s):.2f} s"
        print(f"{title:36}{median(seconds):6.2f} s {ratio} {baseline}{max(megabytes):5.0f} MB", flush=True)

    def commands(self):
        ships = self.ships
        pandas = [sys.executable, "-m", "tests.benchmarks.pandas_iso19030", ships.ship]
        self.measure("pandas, plain ISO 19030", pandas, repeats=1)
        for method in METHODS:
            self.measure(f"empty cache, {method}", analyze(ships.ship, "--method", method))
        self.measure("empty cache, one file", analyze(ships.one_file))
        self.measure("empty cache, daily files", analyze(ships.daily), repeats=1)
        self.measure("empty cache, one voyage alone", analyze(ships.one_voyage))
        self.measure("one more day's file", analyze(ships.daily), self._all_but_the_last_file)
        self.measure(
            "one more day in the one file", analyze(ships.one_file), self._all_but_the_end, repeats=1
        )
        self.measure("with the cache", analyze(ships.ship), lambda: self.run(analyze(ships.ship)))

    def account(self):
        ship = self.ships.ship
        command = [*WAKELINE, "account", ship, "--json"]

        def review_alone():
            self.empty_cache()
            self.run(analyze(ship))

        self.measure("first account, after a review", command, review_alone)
        self.measure("account with the cache", command, lambda: self.run(command))
        charter = [*WAKELINE, "charter", ship, "--speed-kn", "13", "--json"]
        self.measure("charter with the cache", charter, lambda: self.run(command))
        self.measure("report with the cache", [*WAKELINE, "report", ship], lambda: self.run(command))

    def beside(self, folders):
        """Other ships, such as real ones, each run between two runs of the five years."""

        def cold_s(folder):
            self.empty_cache()
            return self.run(analyze(folder))[0]

        self.measure("empty cache, five years", analyze(self.ships.ship))
        for folder in folders:
            runs = [
                [cold_s(each) for each in (self.ships.ship, folder, self.ships.ship)]
                for _ in range(self.repeats)
            ]
            ratio = median(2 * own / (before + after) for before, own, after in runs)
            print(
                f"{folder.name:36}{median(run[1] for run in runs):6.2f} s {ratio:5.2f} x the five years",
                flush=True,
            )

    def scale(self):
        long, fleet = self.ships.long, self.ships.fleet
        self.measure("empty cache, five years", analyze(self.ships.ship))
        self.measure("empty cache, ten times the voyages", analyze(long), repeats=1, parsed=long)
        print(
            f"{'the cache after that':36}{sum(p.stat().st_size for p in self.cache.rglob('*')) / 1e6:6.0f} MB"
        )
        self.measure(
            "empty cache, a fleet of ten", [sys.executable, "-c", FLEET, fleet], repeats=1, parsed=fleet
        )

    def app(self):
        ship = self.ships.with_forecast
        review = [*WAKELINE, "review", ship]
        self.empty_cache()
        self._while_filling(review)
        self.run(analyze(ship))
        os.sync()
        starts = [
            (self._started_s([sys.executable, "-c", EMPTY_APP], "ready"), self._started_s(review, "Look at"))
            for _ in range(15)
        ]
        list_s, ratio = median(own for _, own in starts), median(own / empty for empty, own in starts)
        print(f"{'list on screen, with the cache':36}{list_s:6.2f} s{ratio:6.2f} x an empty app")
        visits = [self._visit(review) for _ in range(self.repeats)]
        for title in visits[0]:
            times_s = [visit[title] for visit in visits]
            print(f"{title:36}{median(times_s):6.2f} s ({min(times_s):.2f} to {max(times_s):.2f})")

    @contextmanager
    def _session(self, command):
        with (
            tempfile.TemporaryDirectory() as state,
            Session(command, WAKELINE_STATE_DIR=state, WAKELINE_CACHE_DIR=str(self.cache)) as session,
        ):
            yield session

    def _started_s(self, command, text):
        start = time.perf_counter()
        with self._session(command) as session:
            session.wait_for(text)
            return time.perf_counter() - start

    def _while_filling(self, review):
        """Help is opened and closed until the review is whole."""
        start, waits_s, listed_s = time.perf_counter(), [], None
        with self._session(review) as session:
            session.wait_for("Voyages")
            while listed_s is None or "provisional" in session.screen.text:
                waits_s.append(_answered_s(session, "?", lambda screen: "this help" in screen))
                _answered_s(session, "escape", lambda screen: "this help" not in screen)
                session.listen(0.3)
                if listed_s is None and "Look at" in session.screen.text:
                    listed_s = time.perf_counter() - start
        print(f"{'empty cache: first voyages, all':36}{listed_s:6.2f} s{time.perf_counter() - start:6.2f} s")
        print(f"{'a key meanwhile: median, slowest':36}{median(waits_s):6.2f} s{max(waits_s):6.2f} s")

    def _visit(self, review):
        times_s, most = {}, max(self.rows)
        with self._session(review) as session:
            session.wait_for("Look at")
            session.press(f"/V{self.rows.index(most) + 1:03}\r")
            for number, (key, text) in enumerate(PANES.items(), 2):
                session.listen(READING_S)
                times_s[f"pane {number}"] = _answered_s(
                    session, key, lambda screen, text=text: text in screen
                )
            # A limit of its own each time, so that the cache has no answer.
            rule = f"depth_m > 300.{time.time_ns() % 90 + 10}1"
            session.press(f"2a{rule}")
            session.wait_for(rule)
            session.listen(READING_S)
            times_s[f"a changed filter, {most:,} rows"] = _answered_s(
                session, "\r", lambda screen: "Keep rows where" not in screen and rule in screen
            )
        (review[-1] / "review.db").unlink()
        return times_s

    def _all_but_the_last_file(self):
        last, aside = logs_of(self.ships.daily)[-1], self.ships.root / "aside.csv"
        last.rename(aside)
        self.empty_cache()
        self.run(analyze(self.ships.daily))
        aside.rename(last)

    def _all_but_the_end(self):
        (path,) = logs_of(self.ships.one_file)
        with path.open("rb+") as file:
            file.seek(-logs_of(self.ships.daily)[-2].stat().st_size, os.SEEK_END)
            file.readline()
            cut, day = file.tell(), file.read()
            file.truncate(cut)
        try:
            self.empty_cache()
            self.run(analyze(self.ships.one_file))
        finally:
            with path.open("ab") as file:
                file.write(day)


def _answered_s(session, key, is_answer):
    start = time.perf_counter()
    session.press(key)
    session.wait_until(lambda: is_answer(session.screen.text))
    return time.perf_counter() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--keep", type=Path, help="a folder to keep the generated logs in")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--scale", action="store_true")
    parser.add_argument("--only", choices=["commands", "account", "app", "scale"])
    parser.add_argument("--beside", type=Path, nargs="+", metavar="SHIP", help="time these ships instead")
    options = parser.parse_args()
    # As pip does on installing, and has done for the baselines. PYTHONDONTWRITEBYTECODE would prevent it.
    for package in ("analysis", "tui"):
        compileall.compile_dir(ROOT / package, quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        root = options.keep or Path(scratch)
        root.mkdir(exist_ok=True)
        bench = Bench(root, options.repeats)
        if options.beside:
            bench.beside(options.beside)
            return
        for part in (
            [options.only] if options.only else ["commands", "account", "app", *["scale"] * options.scale]
        ):
            getattr(bench, part)()


if __name__ == "__main__":
    main()
