"""The speed benchmark's simulated ships: the same five years of logs, kept in different ways."""

import shutil
from functools import cached_property, wraps

import polars as pl

from analysis.simulation.fleet import random_scenario
from analysis.simulation.folder import write_ship_folder
from tui.bundled import SAMPLE_VOYAGES

VOYAGES = 55


def made_once(make):
    """A folder of the function's name, which is kept between runs if the root is."""

    @wraps(make)
    def folder_of(self):
        folder, done = self.root / make.__name__, self.root / f"{make.__name__}.done"
        if not done.exists():
            shutil.rmtree(folder, ignore_errors=True)
            make(self, folder)
            done.touch()
        return folder

    return cached_property(folder_of)


def logs_of(folder):
    return sorted((folder / "logs").iterdir())


class Histories:
    def __init__(self, root):
        self.root = root

    @made_once
    def ship(self, folder):
        write_ship_folder(random_scenario(1, VOYAGES, 10, passage_days=10), folder, "csv")

    @made_once
    def long(self, folder):
        write_ship_folder(random_scenario(1, 10 * VOYAGES, 10, passage_days=10), folder, "csv")

    @made_once
    def fleet(self, folder):
        """Each with logs of her own, since the cache would see through copies."""
        for number in range(10):
            _link(folder / f"ship{number}", self.long, slice(number * VOYAGES, (number + 1) * VOYAGES))

    @made_once
    def one_voyage(self, folder):
        _link(folder, self.ship, slice(1))

    @made_once
    def with_forecast(self, folder):
        _link(folder, self.ship, slice(None))
        for name in ("forecasts", "routes"):
            shutil.copytree(SAMPLE_VOYAGES / "bulk_carrier" / name, folder / name)

    @made_once
    def one_file(self, folder):
        paths = _begin(folder, self.ship)
        with (folder / "logs/all.csv").open("wb") as whole:
            for path in paths:
                with path.open("rb") as part:
                    header = part.readline()
                    whole.write(header * (path == paths[0]))
                    shutil.copyfileobj(part, whole)

    @made_once
    def daily(self, folder):
        for path in _begin(folder, self.ship):
            table = pl.read_csv(path, infer_schema=False)
            for (day,), rows in table.group_by(pl.col("time").str.head(10).alias("day")):
                with (target := folder / "logs" / f"{day}.csv").open("ab") as file:
                    rows.write_csv(file, include_header=not target.stat().st_size)


def _begin(folder, source):
    (folder / "logs").mkdir(parents=True)
    shutil.copy(source / "ship.toml", folder)
    return logs_of(source)


def _link(folder, source, voyages):
    for path in _begin(folder, source)[voyages]:
        (folder / "logs" / path.name).hardlink_to(path)
