"""Turns a mapped table's chunks into batches of standard channels."""

import math
from collections.abc import Iterator
from functools import reduce

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.readers.logs.cells.numbers import as_array
from analysis.readers.logs.headers.rules import rules
from analysis.readers.logs.mapping.columns import FeedColumn
from analysis.readers.logs.mapping.fuel_choice import FUEL
from analysis.readers.logs.mapping.grade_choice import FUEL_MIX, LCV, grades_in_cells
from analysis.readers.logs.mapping.layout_mapping import (
    FUEL_DENSITY_RANGE_KG_M3,
    TYPICAL_FUEL_KG_M3,
    LayoutMapping,
)
from analysis.readers.logs.mapping.loading_choice import loading_words
from analysis.readers.logs.mapping.sample import TimedTable
from analysis.readers.logs.stack import PROPULSION, TIME_TYPE
from analysis.readers.logs.values import rates
from analysis.readers.logs.values.checks import cleaned
from analysis.readers.logs.values.derived import add_derived, channels_of
from analysis.readers.logs.values.loading import fill_draughts
from analysis.readers.logs.values.rows import RowReader
from analysis.units import HOUR_MS

# By judgement: a longer time between rows means that a row is missing.
_MOST_STEPS_WITHOUT_GAP, _LONGEST_REPORT_GAP_H = 1.5, 26
_LONGEST_USUAL_PERIOD_H = 240


class Converter:
    """Reads a table by its mapping: converts units, adds up columns, and checks the values."""

    def __init__(self, timed: TimedTable, mapping: LayoutMapping) -> None:
        self._mapping, self._reader = mapping, RowReader(timed, mapping)
        self._step_h, self._is_reports = self._reader.step_h, self._reader.is_reports
        self._problems = self._reader.cells.problems
        self._parts = {
            f"{target} {number}": part
            for target, feed in mapping.feeds.items()
            for number, part in enumerate(feed.parts)
        }
        self._last_row: pl.DataFrame | None = None
        self._notes: dict[Finding, None] = {}
        self._texts = {"loading": mapping.loading.column} if mapping.loading else {}
        columns, self.units = describe(mapping)
        self.columns = {"time": self._reader.time_column} | columns
        if (
            (named := mapping.grade_column)
            and FUEL in columns
            and LCV not in columns
            and mapping.can_infer(LCV)
        ):
            self._texts["grade"], self.columns[LCV] = named, named.name

    def batches(self) -> Iterator[pl.DataFrame]:
        key_columns = [key for key in self._parts if key.split()[0] in PROPULSION]
        return map(self._batch, self._reader.rows(self._parts, self._texts, key_columns))

    def findings(self) -> list[Finding]:
        return [*self._notes, *self._problems.findings()]

    def _batch(self, rows: pl.DataFrame) -> pl.DataFrame:
        # A counter's first rise in this batch starts from the last row of the one before.
        last = self._last_row
        has_amounts = any(part.unit and part.unit.amount for part in self._parts.values())
        carried = last is not None and last["time"][0] < rows["time"][0]
        if last is not None and carried:
            rows = pl.concat([last, rows], how="vertical_relaxed")
        self._last_row = rows.tail(1) if has_amounts else None
        channels = self._channels(rows)
        if carried:
            rows, channels = rows.slice(1), {name: values.slice(1) for name, values in channels.items()}
        voyage = [rows["voyage 0"].alias("voyage")] if "voyage" in self._mapping.feeds else []
        return pl.DataFrame(
            [rows["time"].cast(TIME_TYPE), *cleaned(channels, self.columns, self._problems), *voyage]
        )

    def _channels(self, rows: pl.DataFrame) -> dict[str, pl.Series]:
        feeds = self._mapping.feeds
        found: dict[str, pl.Series] = {}
        if run := feeds.get("run"):
            speed_kn = rows[f"{run.parts[0].meaning.target} 0"].to_numpy()
            run_h = rows["run 0"].to_numpy() / np.where(speed_kn > 0, speed_kn, np.nan)
            found["period_h"] = pl.Series(np.where(run_h > 0, run_h, self._since_last_h(rows)))
        for target in sorted(
            feeds.keys() - {"voyage"}, key=lambda target: target not in ("period_h", "fuel_density")
        ):
            parts = feeds[target].parts
            values = [
                self._in_standard_unit(rows, f"{target} {number}", part, found)
                for number, part in enumerate(parts)
            ]
            if parts[0].lcv_mj_kg:
                found[LCV] = _mean_lcv_mj_kg(parts, values)
            if target != FUEL_MIX:
                found[target] = values[0] if len(values) == 1 else _combined(target, parts, values)
        if "grade" in self._texts:
            by_grade = self._mapping.ship.calorific_values()
            found[LCV] = grades_in_cells(rows["grade"]).replace_strict(by_grade, default=None)
        if "period_h" in found or (self._is_reports and feeds.keys() & set(PROPULSION)):
            found["period_h"] = self._filled_period_h(rows, found)
        if loading := self._mapping.loading:
            states = loading_words(rows["loading"]).replace_strict(loading.words, [0.0, 1.0], default=None)
            self._notes |= dict.fromkeys(fill_draughts(found, states, loading))
        self._notes |= dict.fromkeys(add_derived(found, rows["time"], self._mapping))
        return found

    def _in_standard_unit(
        self, rows: pl.DataFrame, key: str, part: FeedColumn, found: dict[str, pl.Series]
    ) -> pl.Series:
        values, unit = rows.get_column(key), part.unit
        if unit is None:
            return values
        if unit.steps or unit.exponent != 1:
            grades = values.cast(pl.Float64).to_numpy()
            grades = np.where(
                (grades >= 0) & (grades <= (len(unit.steps) - 1 if unit.steps else 12)), grades, np.nan
            )
            self._problems.add(
                "unreadable",
                part.meaning.target,
                part.column.name,
                values.filter(pl.Series(np.isnan(grades)) & values.is_finite()),
            )
            values = pl.Series(unit.from_scale_number(grades))
        if unit.amount:
            rate = pl.Series(self._rate(as_array(values), part, rows, found))
            values = rate.set(values.is_null(), None)
        if (factor := unit.factor * part.scale) != 1:
            values = values * factor
        if unit.times == "mcr":
            values = values * self._mapping.ship.engine.mcr_kw
        elif unit.times == "density":
            values = values * self._fuel_density(found)
        if unit.offset:
            values = values + unit.offset
        return values % 360 if unit.offset == 180 else values

    def _since_last_h(self, rows: pl.DataFrame) -> Array:
        longest_h = max(
            _MOST_STEPS_WITHOUT_GAP * self._step_h, _LONGEST_REPORT_GAP_H if self._is_reports else 0
        )
        return rates.hours_since_last(rows["time"].to_numpy() / HOUR_MS, longest_h)

    def _filled_period_h(self, rows: pl.DataFrame, found: dict[str, pl.Series]) -> pl.Series:
        """A report with no hours of its own covers the time since the one before, or else a usual period."""
        step_h = self._step_h
        usual_h = pl.Series(self._since_last_h(rows)).fill_nan(
            step_h if step_h <= _LONGEST_USUAL_PERIOD_H else 24
        )
        if "period_h" not in found:
            return usual_h
        feed = self._mapping.feeds.get("period_h")
        given = feed and feed.parts[0].meaning.is_standard_name  # then null means a logger's row
        return found["period_h"] if given else found["period_h"].fill_nan(None).fill_null(usual_h)

    def _rate(
        self, amounts: Array, part: FeedColumn, rows: pl.DataFrame, found: dict[str, pl.Series]
    ) -> Array:
        if part.counter and not self._is_reports:
            return rates.logger_counter_rate(amounts, rows["time"].to_numpy() / HOUR_MS, self._step_h)
        since_h = self._since_last_h(rows)
        if "period_h" not in found and self._is_reports:
            message = "With no steaming hours, amounts are spread over the time since the report before."
            self._notes[Finding("assumed", message, "note")] = None
        if part.counter:
            amounts = rates.rises(amounts, since_h)
        return rates.per_hour(amounts, found["period_h"].to_numpy() if "period_h" in found else since_h)

    def _fuel_density(self, found: dict[str, pl.Series]) -> pl.Series | float:
        if given := self._mapping.ship.log.fuel_density_kg_m3:
            return given
        if (logged := found.get("fuel_density")) is not None:
            return logged.set(~logged.is_between(*FUEL_DENSITY_RANGE_KG_M3).fill_null(False), math.nan)
        message = (
            f"Fuel is logged by volume, and {TYPICAL_FUEL_KG_M3:.0f} kg/m3 is taken, which may be 8 % out. "
            "Set [log] fuel_density_kg_m3."
        )
        self._notes[Finding("estimated", message, channel="fuel_kg_h")] = None
        return TYPICAL_FUEL_KG_M3


def describe(mapping: LayoutMapping) -> tuple[dict[str, str], dict[str, str]]:
    """For each channel, the names of its columns and the unit that they are read in."""
    columns: dict[str, str] = {}
    units: dict[str, str] = {}
    for target, feed in mapping.feeds.items():
        if feed.parts[0].lcv_mj_kg:
            columns[LCV] = f"the grade of {feed.short_names}"
        for channel in channels_of(target):
            columns[channel] = f"{columns[channel]} + {feed.names}" if channel in columns else feed.names
            if unit := feed.parts[0].unit:
                units.setdefault(channel, f"{unit.name} counter" if feed.parts[0].counter else unit.name)
    return columns, units


def _mean_lcv_mj_kg(parts: list[FeedColumn], flows_kg_h: list[pl.Series]) -> pl.Series:
    """The mean calorific value, weighted by mass. NaN where nothing is burnt. A return flow is left out."""
    flows = np.nan_to_num([flow.to_numpy() for flow in flows_kg_h], posinf=0).clip(0)
    total = flows.sum(axis=0)
    return pl.Series(
        np.array([part.lcv_mj_kg for part in parts]) @ flows / np.where(total > 0, total, np.nan)
    )


def _combined(target: str, parts: list[FeedColumn], values: list[pl.Series]) -> pl.Series:
    """The sum or the mean of a feed's columns. A blank fuel grade is 0; a blank shaft gives no total."""
    if target == "period_h":  # hours, and their minutes
        return values[0] + values[1].fill_nan(None).fill_null(0)
    if (
        target == "fuel_kg_h"
        and len({part.meaning.side for part in parts}) == 1
        and all(part.scale > 0 for part in parts)
    ):
        blank = reduce(pl.Series.__and__, (each.is_null() for each in values))
        return reduce(pl.Series.__add__, (each.fill_null(0) for each in values)).set(blank, None)
    if rules()[target].quantity in ("direction", "angle"):
        values = [values[0] + (each - values[0] + 180) % 360 - 180 for each in values]
    total = reduce(pl.Series.__add__, values)
    return total if rules()[target].parts == "sum" else total / len(values)
