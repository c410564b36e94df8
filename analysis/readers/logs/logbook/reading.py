"""Reads the logbook of any table: each report as it stands, and a logger's rows summed by ten minutes."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.channels import CHANNELS
from analysis.findings import Finding
from analysis.readers.logs.cells.numbers import as_array
from analysis.readers.logs.logbook.choice import choose_columns
from analysis.readers.logs.logbook.entries import (
    ENTRY_SCHEMA,
    MAIN_ENGINE,
    SUMMED,
    Item,
    Logbook,
    calls_of,
    concat_entries,
    entries_of,
    with_remainder,
)
from analysis.readers.logs.logbook.fuel_columns import FuelColumn
from analysis.readers.logs.logbook.periods import LONGEST_REPORT_H, block_of, logger_hours, report_hours
from analysis.readers.logs.logbook.ships_total import as_total_if_burnt_in_port, excess_findings
from analysis.readers.logs.mapping.columns import FeedColumn
from analysis.readers.logs.mapping.grade_choice import grade_in, grades_in_cells
from analysis.readers.logs.mapping.layout_mapping import (
    FUEL_DENSITY_RANGE_KG_M3,
    TYPICAL_FUEL_KG_M3,
    LayoutMapping,
)
from analysis.readers.logs.mapping.sample import TimedTable
from analysis.readers.logs.values.cell_reader import plain_text
from analysis.readers.logs.values.rows import RowReader
from analysis.units import HOUR_MS

_MOST_PER_HOUR = {"distance_nm": CHANNELS["sog_kn"].high, "fuel_t": CHANNELS["fuel_kg_h"].high / 1000}


class LogbookReader:
    def __init__(self, timed: TimedTable, mapping: LayoutMapping) -> None:
        self._mapping = mapping
        self._reader = RowReader(timed, mapping)
        self._chosen = choose_columns(mapping)
        self._hours = mapping.feeds.get("period_h")
        parts = [*(each.part for each in self._chosen.fuel), *(part for _, part in self._chosen.others)]
        self._parts = {str(part.column.place): part for part in parts}
        grades = {f"grade {each.grades.place}": each.grades for each in self._chosen.fuel if each.grades}
        self._texts = self._chosen.texts | grades

    def read(self) -> Logbook:
        chosen = self._chosen
        fuel: dict[tuple[bool, bool], list[pl.DataFrame]] = defaultdict(list)  # by: is main, is a total
        others, calls = [], [calls_of(pl.Series(dtype=pl.Int64), {})]
        for rows in self._rows():
            for each in chosen.fuel:
                fuel[each.consumer == MAIN_ENGINE, each.is_total].append(self._fuel(rows, each))
            others += [self._entries(rows, item, part) for item, part in chosen.others]
            new = rows.filter("is_new")
            if self._hours:
                others.append(entries_of(new["time"], "steaming_h", self._steaming_h(new), self._hours.names))
            calls.append(
                self._changes(calls_of(new["time"], {key: plain_text(new[key]) for key in chosen.texts}))
            )
        main = with_remainder(concat_entries(fuel[True, False]), concat_entries(fuel[True, True]))
        burnt = with_remainder(concat_entries([main, *fuel[False, False]]), concat_entries(fuel[False, True]))
        findings = [*chosen.findings, *self._new_findings()]
        if self._reader.is_reports:
            findings += excess_findings(burnt, concat_entries(fuel[False, True]))
            if not any(each.names_consumer for each in chosen.fuel):
                burnt = as_total_if_burnt_in_port(burnt, concat_entries(others).filter(item="distance_nm"))
        columns = [*(part.column for part in self._parts.values()), *self._texts.values()]
        return Logbook(
            concat_entries([*others, burnt]),
            pl.concat(calls),
            frozenset(column.name for column in columns),
            findings,
            self._reader.is_reports,
        )

    def _rows(self) -> Iterator[pl.DataFrame]:
        """Each chunk, with the previous chunk's last row first, from which a counter's rise starts."""
        parts = dict(self._parts)
        key_columns = [key for key, part in parts.items() if part.meaning.target != "amount"]
        for target in ("period_h", "fuel_density"):
            if feed := self._mapping.feeds.get(target):
                parts |= {f"{target} {number}": part for number, part in enumerate(feed.parts)}
        before: list[pl.DataFrame] = []
        for rows in self._reader.rows(parts, self._texts, key_columns):
            carried = [last for last in before if last["time"][0] < rows["time"][0]]
            yield pl.concat([*carried, rows.with_columns(is_new=True)], how="vertical_relaxed")
            before = [rows.tail(1).with_columns(is_new=False)]

    def _steaming_h(self, rows: pl.DataFrame) -> Array:
        if not self._hours:
            return np.full(rows.height, np.nan)
        whole, *minutes = (
            rows[f"period_h {number}"].to_numpy() * (part.unit.factor if part.unit else 1) * part.scale
            for number, part in enumerate(self._hours.parts)
        )
        hours = whole + sum(map(np.nan_to_num, minutes))
        return np.where(hours >= 0, hours, np.nan)

    def _fuel(self, rows: pl.DataFrame, fuel: FuelColumn) -> pl.DataFrame:
        named = grades_in_cells(rows[f"grade {fuel.grades.place}"]) if fuel.grades else None
        entries = self._entries(rows, "fuel_t", fuel.part, fuel.consumer, named)
        return entries.with_columns(is_rest=fuel.is_combined)

    def _entries(
        self,
        rows: pl.DataFrame,
        item: Item,
        part: FeedColumn,
        consumer: str | None = None,
        grades: pl.Series | None = None,
    ) -> pl.DataFrame:
        """The entries for one column. Those of a fuel return line are negative."""
        values, name = as_array(rows[str(part.column.place)]) * abs(part.scale), part.column.name
        if unit := part.unit:
            values = values * unit.factor * (self._density_kg_m3(rows) if unit.times == "density" else 1)
        hours = None
        if item in SUMMED:
            only_at_sea = item == "distance_nm" or consumer == MAIN_ENGINE
            values = values / (1000 if item == "fuel_t" else 1)
            values, hours = self._amounts(values, rows, item, part, only_at_sea)
            name += "" if unit and unit.amount else " x hours"
        is_kept = rows["is_new"].to_numpy() & ((values >= 0) | (item == "slip_pct"))
        values = np.where(is_kept, np.sign(part.scale) * values, np.nan)
        grade = grade_in(part.column) or grades
        found = entries_of(rows["time"], item, values, name, consumer, grade, hours=hours)
        return found if self._reader.is_reports else _by_blocks(found, item in SUMMED)

    def _amounts(
        self, values: Array, rows: pl.DataFrame, item: Item, part: FeedColumn, only_at_sea: bool
    ) -> tuple[Array, Array]:
        """Each row's amount, and the hours that it covers. A counter's rise counts across a gap."""
        reader, time_h, steaming_h = self._reader, rows["time"].to_numpy() / HOUR_MS, self._steaming_h(rows)
        since_h = np.diff(time_h, prepend=np.nan)
        if part.counter:
            read = np.flatnonzero(np.isfinite(values))
            values, readings = np.full(len(values), np.nan), values[read]
            values[read[1:]], since_h[read[1:]] = np.diff(readings), np.diff(time_h[read])
            covered_h: Array = since_h
        elif reader.is_reports:
            covered_h = report_hours(time_h, steaming_h, reader.step_h)
        else:
            covered_h = logger_hours(time_h, np.isfinite(values), reader.step_h)
        if not (part.unit and part.unit.amount):
            # With no flow, a meter may read a little below zero.
            values = values.clip(0) * np.where(np.isfinite(steaming_h) & only_at_sea, steaming_h, covered_h)
        span_h = np.fmax(np.fmax(since_h, covered_h), LONGEST_REPORT_H if reader.is_reports else 1 / 60)
        wrong = (values < 0) | (values > _MOST_PER_HOUR[item] * span_h)
        if not part.counter:  # a counter that is reset is not a fault
            reader.cells.problems.add("impossible", "", part.column.name, pl.Series(values[wrong]))
        return np.where(wrong, np.nan, values), covered_h

    def _density_kg_m3(self, rows: pl.DataFrame) -> Array | float:
        given, feed = self._mapping.ship.log.fuel_density_kg_m3, self._mapping.feeds.get("fuel_density")
        if given or not feed:
            return given or TYPICAL_FUEL_KG_M3
        logged = rows["fuel_density 0"].to_numpy() * (feed.parts[0].unit.factor if feed.parts[0].unit else 1)
        least, most = FUEL_DENSITY_RANGE_KG_M3
        return np.where((logged >= least) & (logged <= most), logged, TYPICAL_FUEL_KG_M3)

    def _changes(self, calls: pl.DataFrame) -> pl.DataFrame:
        """Of a logger's rows, only those where the event or a port changes."""
        if self._reader.is_reports:
            return calls
        return calls.filter(pl.struct(pl.exclude("time")).rle_id().is_first_distinct())

    def _new_findings(self) -> list[Finding]:
        """Findings for the columns that only the logbook reads. The others are reported with the channels."""
        known = {column.name for feed in self._mapping.feeds.values() for column in feed.columns}
        own = {part.column.name for part in self._parts.values()} - known
        return self._reader.cells.problems.findings(own)


def _by_blocks(entries: pl.DataFrame, is_summed: bool) -> pl.DataFrame:
    """Reduce entries to one for each ten minutes, with the time of the last."""
    block = pl.Series("block", block_of(entries["time"].to_physical().to_numpy()))
    reduced = [pl.last("time"), pl.sum("value", "hours") if is_summed else pl.last("value", "hours")]
    others = [name for name in ENTRY_SCHEMA if name not in ("time", "value", "hours")]
    return entries.group_by(block, *others, maintain_order=True).agg(reduced).select(ENTRY_SCHEMA.names())
