"""`LayoutMapping`: the columns chosen so far for a layout, which is a set of tables with equal headers."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from analysis.array_types import Array
from analysis.channels import CHANNELS
from analysis.findings import Finding, Level
from analysis.readers.logs.mapping.columns import Column, Feed, FeedColumn
from analysis.readers.logs.mapping.sample import Sample
from analysis.ship.fuel_grades import HEAVY_FUEL_MJ_KG
from analysis.ship.model import Ship

# By judgement:
REPORT_STEP_H = 11.0  # rows at least this far apart are reports
TYPICAL_FUEL_KG_M3 = 900.0
FUEL_DENSITY_RANGE_KG_M3 = (400, 1100)
_MOST_STEPS_WITHOUT_GAP = 3  # for rows less than an hour apart
_LONGEST_REPORT_GAP_H = 30


def label(target: str) -> str:
    return CHANNELS[target].label if target in CHANNELS else target.replace("_", " ")


class UnitUndecided(Exception):
    """The data does not show a column's unit. `units` are those that it may be in."""

    def __init__(self, cause: str, *units: str, advice: str = "") -> None:
        super().__init__(f"{cause}; {advice}" if advice else cause)
        self.cause, self.units = cause, units


@dataclass(frozen=True)
class OpenQuestion:
    """A column that is not used until [columns] says which of `channels` it feeds, or in which unit."""

    column: str
    channels: tuple[str, ...]
    units: tuple[str, ...]
    cause: str


@dataclass(frozen=True)
class ShipsInLog:
    """The ships that one column names. `chosen` holds this ship's names, as `ship_keys` gives them."""

    column: Column
    names: tuple[str, ...]
    chosen: tuple[str, ...]


@dataclass(frozen=True)
class LoadingColumn:
    """A column that says laden or ballast. `usual_m` has the median draught, by channel and by word."""

    column: Column
    usual_m: dict[str, dict[str, float]]

    @property
    def words(self) -> list[str]:
        return list(next(iter(self.usual_m.values())))


@dataclass
class LayoutMapping:
    """Which columns feed which targets. The steps of `plan_layout` fill it in, and add their findings.

    `free` holds the columns that are not time columns and are not named in [columns].
    """

    sample: Sample
    ship: Ship
    free: tuple[Column, ...] = ()
    feeds: dict[str, Feed] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    questions: list[OpenQuestion] = field(default_factory=list)
    assumed_units: list[str] = field(default_factory=list)
    explained: set[Column] = field(default_factory=set)  # not used, and the user has been told
    ships: ShipsInLog | None = None
    loading: LoadingColumn | None = None
    grade_column: Column | None = None  # it names the fuel being burnt
    unsigned_position: bool = False

    def note(self, target: str, message: str) -> None:
        self.findings.append(Finding("assumed", message, "note", target))

    def flag_doubt(self, target: str, cause: str, level: Level = "warning") -> None:
        """Tell the user why a column that is used might be the wrong one."""
        setting = f"[columns] {target}" if target in CHANNELS else "[columns]"
        message = f"{cause}. If that is wrong, set {setting}."
        self.findings.append(
            Finding("assumed" if level == "note" else "ambiguous_column", message, level, target)
        )

    def drop(self, target: str) -> None:
        """Remove a target's feed, with its findings and questions."""
        self.feeds.pop(target, None)
        self.findings[:] = [finding for finding in self.findings if finding.channel != target]
        self.questions[:] = [question for question in self.questions if question.channels[0] != target]

    def prefer(self, target: str, parts: Sequence[FeedColumn], reason: str) -> None:
        """Use these columns for the target, since the data confirms them. It replaces any earlier choice."""
        feed, before = Feed(list(parts)), self.feeds.get(target)
        self.drop(target)
        self.feeds[target] = feed
        alternative = before if before and not set(before.columns) <= set(feed.columns) else None
        self.explained |= set(alternative.columns if alternative else ())
        instead = f", not {alternative.names}" if alternative else ""
        self.flag_doubt(target, f"{feed.names} is taken as {label(target)}{instead}: {reason}", "note")

    def withhold(
        self,
        target: str,
        column: Column,
        cause: str,
        units: tuple[str, ...] = (),
        channels: tuple[str, ...] = (),
    ) -> None:
        """Leave a column unused, and tell the user what to put in ship.toml to use it."""
        self.drop(target)
        self.explained.add(column)
        if not self.sample.cells(column).str.contains("[1-9]").any():
            self.note("", f"{column.name} is not used: it has no values.")
            return
        channels = channels or (target,)
        unit = f', unit = "{units[0]}"' if units else ""
        setting = f'{" or ".join(channels)} = {{ from = "{column.name}"{unit} }}'
        message = f"{cause}, so it is not used. To use it, set in ship.toml under [columns]: {setting}"
        self.findings.append(Finding("ambiguous_column", message, channel=channels[0]))
        self.questions.append(OpenQuestion(column.name, channels, units, cause))

    def can_infer(self, target: str) -> bool:
        """Whether the data may decide this target: neither [columns] nor a standard name has fixed it."""
        if feed := self.feeds.get(target):
            return not feed.given and not feed.parts[0].meaning.is_standard_name
        return target not in self.ship.columns or bool(self.ship.columns[target].columns)

    @property
    def columns(self) -> tuple[Column, ...]:
        return self.sample.first.columns

    @property
    def unused(self) -> list[Column]:
        used = {column for feed in self.feeds.values() for column in feed.columns}
        return [column for column in self.free if column not in used]

    @property
    def step_h(self) -> float:
        return self.sample.step_h

    @property
    def has_hours(self) -> bool:
        """Whether the rows give their hours, or a `run` in miles to work them out from."""
        return "period_h" in self.feeds or "run" in self.feeds

    @property
    def is_reports(self) -> bool:
        """Whether each row sums up some hours, as a noon report does."""
        return self.has_hours or REPORT_STEP_H <= self.step_h < np.inf

    @property
    def hours(self) -> Array:
        return self.sample.hours

    @property
    def since_last_h(self) -> Array:
        """The time since the previous row. NaN for the first row, and after a gap."""
        gaps_h = np.diff(self.hours, prepend=np.nan)
        longest_h = (
            max(_MOST_STEPS_WITHOUT_GAP * self.step_h, 1) if self.step_h < 1 else _LONGEST_REPORT_GAP_H
        )
        return np.where(gaps_h <= longest_h, gaps_h, np.nan)

    @property
    def period_h(self) -> Array:
        """The hours that each row's amounts belong to."""
        period_h = self.channel_values("period_h")
        if run := self.feeds.get("run"):
            speed_kn = self.values(self.feeds[run.parts[0].meaning.target].parts[0])
            period_h = self.values(run.parts[0]) / np.where(speed_kn > 0, speed_kn, np.nan)
        return self.since_last_h if period_h is None else np.where(period_h > 0, period_h, np.nan)

    def first_cells(self, column: Column) -> list[str]:
        """The filled cells in the first rows. This is fast."""
        return self.sample.first.table.sample(column.place)

    def values(self, part: FeedColumn) -> Array:
        return self.sample.values(part)

    def standard_sum(self, parts: Sequence[FeedColumn]) -> Array:
        """The sum of some columns at `hours`, in the standard unit. An undecided unit counts as 1.

        Fuel is converted to the mass of heavy fuel that has the same energy.
        """
        heats = [(part.lcv_mj_kg or HEAVY_FUEL_MJ_KG) / HEAVY_FUEL_MJ_KG for part in parts]
        each = np.array([heat * self._standard(part) for heat, part in zip(heats, parts, strict=True)])
        return np.where(np.isnan(each).all(axis=0), np.nan, np.nansum(each, axis=0))

    def channel_values(self, target: str) -> Array | None:
        """A target's values at `hours`, in its standard unit. None if it has no feed, or no unit yet."""
        feed = self.feeds.get(target)
        if not feed or not all(part.unit and not part.unit.steps for part in feed.parts):
            return None
        return self.standard_sum(feed.parts) / (len(feed.parts) if target in ("rpm", "rudder_deg") else 1)

    def first_channel_values(self, *targets: str) -> Array | None:
        return next(
            (values for target in targets if (values := self.channel_values(target)) is not None), None
        )

    def _standard(self, part: FeedColumn) -> Array:
        values, unit = self.values(part), part.unit
        if unit is None:
            return values * part.scale
        if unit.amount:
            values = (np.diff(values, prepend=np.nan) if part.counter else values) / self.period_h
        elif unit.exponent != 1:
            values = np.abs(values) ** unit.exponent
        times = {"mcr": self.ship.engine.mcr_kw or np.nan, "density": TYPICAL_FUEL_KG_M3}
        return values * unit.factor * part.scale * times.get(unit.times or "", 1.0) + unit.offset
