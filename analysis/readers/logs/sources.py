"""Opens a log file of any kind as tables of standard channels."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from analysis.channels import CHANNELS
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.logs.join import join_sources
from analysis.ship.model import Ship


class LogSource:
    """One table in a file. `columns`, `headers` and `findings` are complete once batches() is exhausted."""

    def __init__(self, path: Path, ship: Ship | None) -> None:
        self.name = path.name
        self.columns: dict[str, str] = {}
        self.headers: list[str] = []
        self.findings: list[Finding] = []
        self._path, self._ship = path, ship

    def batches(self) -> Iterator[pl.DataFrame]:
        try:
            raw = (
                pl.read_parquet(self._path)
                if self._path.suffix == ".parquet"
                else pl.read_csv(self._path, infer_schema_length=None)
            )
        except (OSError, pl.exceptions.PolarsError) as error:
            raise InputError(f"cannot be read ({error})", "Check the file.", file=self._path) from None
        self.headers = raw.columns
        self.columns = {name: name for name in raw.columns if name in ("time", "voyage", *CHANNELS)}
        if self._ship:
            self.columns |= {
                k: v.columns[0] for k, v in self._ship.columns.items() if v.columns[0] in raw.columns
            }
        if "time" not in self.columns:
            raise InputError("has no time column", "Name it under [columns].", file=self._path)
        table = raw.select(**{channel: pl.col(name) for channel, name in self.columns.items()})
        time = (
            pl.col("time").str.to_datetime(time_zone="UTC")
            if table["time"].dtype == pl.String
            else pl.col("time")
        )
        types = {"lat": pl.Float64, "lon": pl.Float64, "voyage": pl.String}
        yield (
            table.select(
                time.cast(pl.Datetime("ms", "UTC")),
                *(pl.col(name).cast(types.get(name, pl.Float32)) for name in self.columns if name != "time"),
            )
            .fill_nan(None)
            .drop_nulls("time")
            .unique("time")
            .sort("time")
        )


@dataclass(frozen=True)
class LogTable:
    table: pl.DataFrame
    columns: dict[str, str]
    findings: list[Finding]


def open_log(path: Path, ship: Ship | None = None) -> Iterator[LogSource]:
    yield LogSource(path, ship)


def read_log(path: Path, ship: Ship | None = None) -> LogTable:
    source = LogSource(path, ship)
    return LogTable(join_sources(list(source.batches())), source.columns, source.findings)


def log_files(folder: Path) -> list[Path]:
    return sorted(
        path for path in folder.rglob("*") if path.is_file() and not path.name.startswith((".", "~"))
    )


def ship_log_files(folder: Path) -> list[Path]:
    return log_files(folder / "logs")
