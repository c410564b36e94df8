"""A summary of a log file, channel by channel."""

import datetime
from dataclasses import dataclass

import polars as pl

from analysis.channels import CHANNELS
from analysis.findings import Finding
from analysis.readers.logs.logbook.totals import LogbookTotal, logbook_totals, ports_named
from analysis.readers.logs.sources import LogTable


@dataclass(frozen=True)
class ChannelSummary:
    """`unit` is the one that the column was read in; `min` and `max` are in the channel's own."""

    column: str
    unit: str | None
    count: int
    min: float | None
    max: float | None


@dataclass(frozen=True)
class LogSummary:
    rows: int
    start: datetime.datetime | None
    end: datetime.datetime | None
    time_column: str
    channels: dict[str, ChannelSummary]
    unused: list[str]
    findings: list[Finding]
    logbook: list[LogbookTotal]
    ports: list[str]


def summarise(log: LogTable, more_findings: list[Finding]) -> LogSummary:
    table = log.table
    units = {channel: unit for source in reversed(log.sources) for channel, unit in source.units.items()}
    channels = {}
    for name in (name for name in CHANNELS if name in log.columns or name in table.columns):
        values = table.get_column(name, default=pl.Series(dtype=pl.Float32)).drop_nulls().to_numpy()
        low, high = (float(values.min()), float(values.max())) if len(values) else (None, None)
        column = log.columns.get(name, "the time between rows")
        channels[name] = ChannelSummary(column, units.get(name), len(values), low, high)
    return LogSummary(
        table.height,
        table["time"][0] if table.height else None,
        table["time"][-1] if table.height else None,
        log.columns.get("time", ""),
        channels,
        list(dict.fromkeys(name for source in log.sources for name in source.unused)),
        sorted([*log.findings, *more_findings], key=lambda finding: finding.rank),
        logbook_totals(log.logbooks),
        ports_named(log.logbooks),
    )
