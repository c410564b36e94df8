"""A table's mapping while it is being settled, with a look at the data for what headers leave open."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.channels import CHANNELS
from analysis.findings import Finding, Level
from analysis.readers.logs.cells.dates import HOUR_MS
from analysis.readers.logs.cells.times import stamp_ms
from analysis.readers.logs.formats.table import RawTable
from analysis.readers.logs.mapping.clock import Clock
from analysis.readers.logs.mapping.columns import Column, Feed, Part
from analysis.readers.logs.values.cell_reader import CellReader
from analysis.ship.model import Ship
from analysis.units import Array

REPORT_STEP_H = 11.0


def label(target: str) -> str:
    return CHANNELS[target].label if target in CHANNELS else target.replace("_", " ")


@dataclass(frozen=True)
class OpenQuestion:
    """A column that is not used until [columns] says which of `channels` it feeds, or in which unit."""

    column: str
    channels: tuple[str, ...]
    units: tuple[str, ...]
    cause: str


@dataclass
class Draft:
    table: RawTable
    columns: tuple[Column, ...]
    clock: Clock
    ship: Ship
    feeds: dict[str, Feed] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    questions: list[OpenQuestion] = field(default_factory=list)
    assumed_units: list[str] = field(default_factory=list)

    def note(self, target: str, message: str) -> None:
        self.findings.append(Finding("assumed", message, "note", target if target in CHANNELS else None))

    def doubt(self, target: str, cause: str, level: Level = "warning") -> None:
        """The column is used, but the user should know why it might be the wrong one."""
        channel = target if target in CHANNELS else None
        message = f"{cause}. If that is wrong, set [columns]{f' {channel}' if channel else ''}."
        self.findings.append(
            Finding("assumed" if level == "note" else "ambiguous_column", message, level, channel)
        )

    def refuse(
        self,
        target: str,
        column: Column,
        cause: str,
        units: tuple[str, ...] = (),
        channels: tuple[str, ...] = (),
    ) -> None:
        """The column is not used, and the user is told what to write to have it used."""
        self.feeds.pop(target, None)
        self.findings[:] = [finding for finding in self.findings if finding.channel != target]
        channels = channels or (target,)
        unit = f', unit = "{units[0]}"' if units else ""
        setting = f'{" or ".join(channels)} = {{ from = "{column.name}"{unit} }}'
        message = f"{cause}, so it is not used. To use it, set in ship.toml under [columns]: {setting}"
        self.findings.append(Finding("ambiguous_column", message, channel=channels[0]))
        self.questions.append(OpenQuestion(column.name, channels, units, cause))

    @cached_property
    def step_h(self) -> float:
        """The usual time between rows; infinite if there is but one."""
        if len(self.clock.dates) == 1 and not self.clock.time_of_day:
            cells = self.table.sample(self.clock.dates[0].place)[:4]
            first = {ms for cell in cells if (ms := stamp_ms(cell, self.clock.order))}
            if len(first) == 4 and max(first) - min(first) < HOUR_MS:
                return float(np.median(np.diff(sorted(first)))) / HOUR_MS
        return (
            float(np.percentile(np.diff(self.hours), 50, method="lower")) if len(self.hours) > 1 else np.inf
        )

    @property
    def is_reports(self) -> bool:
        """Whether each row sums up some hours, as a noon report does."""
        return "period_h" in self.feeds or REPORT_STEP_H <= self.step_h < np.inf

    @property
    def hours(self) -> Array:
        """The times of the surveyed rows, rising."""
        return self._timeline[0]

    def values(self, part: Part) -> Array:
        """A column's numbers at `hours`, as written; NaN where there is none."""
        cells = self.table.survey(part.column.place)
        numbers = CellReader(self.table, self.ship.log).read(cells, part)
        values = numbers.cast(pl.Float64).to_numpy()[self._timeline[1]]
        return np.where(np.abs(values) < 1e15, values, np.nan)

    def known(self, target: str) -> Array | None:
        """A target at `hours` in its standard unit, if its units are settled and are plain factors."""
        feed = self.feeds.get(target)
        scaled = [
            self.values(part) * unit.factor * part.scale + unit.offset
            for part in (feed.parts if feed else ())
            if (unit := part.unit) and not (unit.amount or unit.times or unit.steps or unit.exponent != 1)
        ]
        if not feed or len(scaled) != len(feed.parts):
            return None
        return np.asarray(np.sum(scaled, axis=0) / (len(scaled) if target in ("rpm", "rudder_deg") else 1))

    def first_known(self, *targets: str) -> Array | None:
        return next((values for target in targets if (values := self.known(target)) is not None), None)

    @cached_property
    def _timeline(self) -> tuple[Array, NDArray[np.intp]]:
        times = self.clock.read(self.table.survey).cast(pl.Float64).to_numpy()
        hours, rows = np.unique(times / HOUR_MS, return_index=True)
        return hours[np.isfinite(hours)], rows[np.isfinite(hours)]


def finite(values: Array) -> Array:
    return values[np.isfinite(values)]


def middle(values: Array, least: int = 1) -> float:
    """The median, or NaN if there are too few values to go by."""
    present = finite(values)
    return float(np.median(present)) if len(present) >= least else np.nan
