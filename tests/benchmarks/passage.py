"""A ten-day passage and a hindcast join, in CPU time and as a ratio to decoding the whole GRIB."""

import os
import subprocess
import sys
import tempfile
import time
from datetime import timedelta
from pathlib import Path

import eccodes
import numpy as np
import polars as pl

from analysis.passage.plan import PassageRequest
from analysis.passage.speeds import compare_speeds, speed_for_eta
from analysis.readers.forecasts.hindcast import forecast_span, join_hindcast
from analysis.readers.routes.route import Route, Waypoint
from tests.analysis.passage.voyages import FOLDER, SHIP, departures, model, planned
from tests.analysis.readers.forecasts.made_files import HEIGHT, START, WIND_U, WIND_V, grib

LATS, LONS = np.arange(-15, 15.1, 0.5), np.arange(0, 60.1, 0.5)
WEST_DEG = 210  # in the open Pacific
ROUTE = Route("East", (Waypoint(0, WEST_DEG - 360), Waypoint(0, WEST_DEG - 310)))
ROWS = 130_000


def forecast(storm_m):
    """Twelve days, six-hourly: head seas, with a storm that crosses the route on the fifth day."""
    for hour in range(0, 289, 6):
        distance = np.hypot(LATS[:, None] - (hour - 110) / 8, LONS - 24)
        height = 1.5 + 0.5 * np.sin(LONS / 3 + hour / 20) + storm_m * np.exp(-((distance / 3.5) ** 2))
        fields = {
            HEIGHT: height,
            (10, 0, 25): 5 + 0.7 * height,
            (10, 0, 14): 80,
            WIND_U: -2.5 * height,
            WIND_V: 1,
        }
        yield from (
            grib(code, values, hour=hour, lats=LATS, lons=WEST_DEG + LONS) for code, values in fields.items()
        )


def timed(work, before=lambda: None):
    """The least of three, and the result."""
    seconds = []
    for _ in range(3):
        before()
        start = time.process_time()
        result = work()
        seconds.append(time.process_time() - start)
    return min(seconds), result


def decode_all(path):
    with path.open("rb") as file:
        while handle := eccodes.codes_grib_new_from_file(file):
            eccodes.codes_get_values(handle)
            eccodes.codes_release(handle)


def measure(path, label):
    baseline_s, _ = timed(lambda: decode_all(path))

    def report(what, seconds):
        print(f"  {what:44}{seconds:6.2f} s{seconds / baseline_s:6.1f} x")

    seconds, passage = timed(lambda: planned(SHIP, [path], ROUTE, speed_kn=13), path.touch)
    print(f"{label}, {len(passage.steps)} steps. {passage.headline}")
    report("decode the whole file with ecCodes", baseline_s)
    report("read the file, sail and advise", seconds)
    report("again with the file open", timed(lambda: planned(SHIP, [path], ROUTE, speed_kn=13))[0])
    report("compare six departures", timed(lambda: departures(SHIP, [path], ROUTE, speed_kn=13))[0])
    request = PassageRequest(SHIP, [path], ROUTE, speed_kn=13)
    report("compare five speeds", timed(lambda: compare_speeds(request))[0])
    report(
        "search every speed for an ETA", timed(lambda: speed_for_eta(request, START + timedelta(days=1)))[0]
    )
    elapsed_s = np.linspace(0, 288 * 3600, ROWS)
    times = pl.Series((1000 * (START.timestamp() + elapsed_s)).astype(int)).cast(pl.Datetime("ms", "UTC"))
    log = pl.DataFrame({"time": times, "lat": 0.1, "lon": WEST_DEG - 360 + elapsed_s / 18_000})
    report(f"read the file and join {ROWS:,} logged rows", timed(lambda: join_hindcast(log, [path]))[0])
    report("the file's span of time", timed(lambda: forecast_span(path))[0])


def whole_command(*arguments):
    """The CPU time of `forecast` in a new process, with its default speeds over that without."""

    def seconds(prelude):
        code = f"import runpy, analysis.api.passage as p; {prelude}; "
        code += "runpy.run_module('tui', run_name='__main__')"
        before = os.times()
        subprocess.run([sys.executable, "-c", code, "forecast", *arguments], check=True, capture_output=True)
        return sum(os.times()[2:4]) - sum(before[2:4])

    pairs = [(seconds("pass"), seconds("p.compare_speeds = lambda *_: ()")) for _ in range(5)]
    with_s, without_s = np.min(pairs, axis=0)
    print(f"  {'the command, and against it without speeds':44}{with_s:6.2f} s{with_s / without_s:6.2f} x")


def main():
    model()
    print("The simulated bulk carrier's storm.")
    whole_command(FOLDER)
    with tempfile.TemporaryDirectory() as folder:
        for label, storm_m in (("Fair weather", 0), ("A storm", 5.5), ("A great storm", 11)):
            path = Path(folder, label)
            path.write_bytes(b"".join(forecast(storm_m)))
            measure(path, label)
            route = Path(folder, "route.csv")
            route.write_text("lat,lon\n" + "".join(f"{each.lat},{each.lon}\n" for each in ROUTE.waypoints))
            whole_command(FOLDER, "--weather", path, "--route", route, "--speed-kn", "13")


if __name__ == "__main__":
    main()
