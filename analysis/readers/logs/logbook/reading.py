"""Reads the logbook of any table: each report as it stands, and a logger's rows summed by the hour."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from analysis.channels import CHANNELS
from analysis.findings import Finding
from analysis.readers.logs.cells.dates import HOUR_MS
from analysis.readers.logs.logbook.choice import Entry, choose_columns
from analysis.readers.logs.logbook.entries import (
    ENTRY_SCHEMA,
    MAIN_ENGINE,
    SUMMED,
    Logbook,
    calls_of,
    entries_of,
    together,
    with_remainder,
)
from analysis.readers.logs.mapping.draft import TYPICAL_FUEL_KG_M3, Draft
from analysis.readers.logs.mapping.grade_choice import grade_in, grades_in_cells
from analysis.readers.logs.mapping.sample import TimedTable
from analysis.readers.logs.values.cell_reader import plain_text
from analysis.readers.logs.values.rows import RowReader
from analysis.units import Array

_MOST_PER_HOUR = {"distance_nm": CHANNELS["sog_kn"].high, "fuel_t": CHANNELS["fuel_kg_h"].high / 1000}
_LOGGER_GAP_STEPS = 10
_LONGEST_REPORT_H = 30.0


class LogbookReader:
    def __init__(self, timed: TimedTable, draft: Draft) -> None:
        self._draft, self._reader, self._chosen = draft, RowReader(timed, draft), choose_columns(draft)
        self._entries = {f"entry {number}": entry for number, entry in enumerate(self._chosen.entries)}
        self._hours = draft.feeds.get("period_h")
        self._texts = self._chosen.texts | ({"grade": draft.grade_column} if draft.grade_column else {})

    def read(self) -> Logbook:
        entries: list[tuple[Entry, pl.DataFrame]] = []
        hours, calls = [], [calls_of(pl.Series(dtype=pl.Int64), {})]
        for rows, new in self._rows():
            steaming_h = self._steaming_h(rows)
            entries += [
                (each, self._entries_of(rows, key, steaming_h, new)) for key, each in self._entries.items()
            ]
            if self._hours:
                hours.append(
                    entries_of(rows["time"][new:], "steaming_h", steaming_h[new:], self._hours.names)
                )
            texts = {key: plain_text(rows[key][new:]) for key in self._chosen.texts}
            calls.append(self._changes(calls_of(rows["time"][new:], texts)))

        def those(item: str, is_total: bool = False, is_main: bool | None = None) -> pl.DataFrame:
            return together(
                found
                for each, found in entries
                if (each.item == "fuel_t") == (item == "fuel")
                and each.is_total == is_total
                and is_main in (None, each.consumer == MAIN_ENGINE)
            )

        main = with_remainder(those("fuel", False, True), those("fuel", True, True))
        fuel = with_remainder(together([main, those("fuel", False, False)]), those("fuel", True, False))
        columns = [*(each.part.column for each in self._entries.values()), *self._texts.values()]
        return Logbook(
            together([*hours, those("rest"), fuel]),
            pl.concat(calls),
            frozenset(column.name for column in columns),
            [*(Finding("assumed", note, "note") for note in self._chosen.notes), *self._new_findings()],
        )

    def _rows(self) -> Iterator[tuple[pl.DataFrame, int]]:
        """Each chunk, and where its new rows begin: a counter's rise starts from the last row before it."""
        parts = {key: entry.part for key, entry in self._entries.items()}
        figures = [key for key, entry in self._entries.items() if entry.item in SUMMED]
        for target in ("period_h", "fuel_density"):
            if feed := self._draft.feeds.get(target):
                parts |= {f"{target} {number}": part for number, part in enumerate(feed.parts)}
        last = None
        for rows in self._reader.rows(parts, self._texts, figures):
            if last is not None and last["time"][0] < rows["time"][0]:
                yield pl.concat([last, rows], how="vertical_relaxed"), 1
            else:
                yield rows, 0
            last = rows.tail(1)

    def _steaming_h(self, rows: pl.DataFrame) -> Array:
        if not self._hours:
            return np.full(rows.height, np.nan)
        whole, *minutes = (
            rows[f"period_h {number}"].to_numpy() * (part.unit.factor if part.unit else 1) * part.scale
            for number, part in enumerate(self._hours.parts)
        )
        hours = whole + sum(map(np.nan_to_num, minutes))
        return np.where(hours >= 0, hours, np.nan)

    def _entries_of(self, rows: pl.DataFrame, key: str, steaming_h: Array, new: int) -> pl.DataFrame:
        entry = self._entries[key]
        part, name = entry.part, entry.part.column.name
        values = rows[key].cast(pl.Float64).to_numpy()
        values = np.where(np.abs(values) < 1e15, values, np.nan) * abs(part.scale)
        if unit := part.unit:
            values = values * unit.factor * (self._density_kg_m3(rows) if unit.times == "density" else 1)
        if entry.item in SUMMED:
            values = self._amounts(entry, values / (1000 if entry.item == "fuel_t" else 1), rows, steaming_h)
            name += "" if unit and unit.amount else " x hours"
        if part.scale < 0 and entry.item == "fuel_t":
            values = -values
        elif entry.item not in SUMMED:
            values = np.where(values >= 0, values, np.nan)
        grade: pl.Series | str | None = grade_in(part.column)
        if not grade and entry.consumer == MAIN_ENGINE and "grade" in self._texts:
            grade = grades_in_cells(rows["grade"][new:])
        found = entries_of(rows["time"][new:], entry.item, values[new:], name, entry.consumer, grade)
        return found if self._reader.is_reports else _by_the_hour(found, entry.item in SUMMED)

    def _amounts(self, entry: Entry, values: Array, rows: pl.DataFrame, steaming_h: Array) -> Array:
        """Since the row before. A counter's rise counts across a gap; a rate says nothing of one."""
        reader, part, hours = self._reader, entry.part, rows["time"].to_numpy() / HOUR_MS
        since_h = np.diff(hours, prepend=np.nan)
        if part.counter:
            read = np.flatnonzero(np.isfinite(values))
            values, readings = np.full(len(values), np.nan), values[read]
            values[read[1:]], since_h[read[1:]] = np.diff(readings), np.diff(hours[read])
        elif not (part.unit and part.unit.amount):
            longest_h = (
                max(_LONGEST_REPORT_H, 1.5 * reader.step_h)
                if reader.is_reports
                else _LOGGER_GAP_STEPS * reader.step_h
            )
            since_h = np.where(since_h <= longest_h, since_h, np.nan)
            only_at_sea = entry.item == "distance_nm" or entry.consumer == MAIN_ENGINE
            values = values * np.where(
                np.isfinite(steaming_h) & (only_at_sea | np.isnan(since_h)), steaming_h, since_h
            )
            values = np.where(values < 0, 0, values)  # a meter at rest wanders either side of zero
        span_h = np.fmax(np.fmax(since_h, steaming_h), _LONGEST_REPORT_H if reader.is_reports else 1 / 60)
        wrong = (values < 0) | (values > _MOST_PER_HOUR[entry.item] * span_h)
        if not part.counter:  # a counter that is set back is no fault
            reader.cells.tally.add("impossible", "", part.column.name, pl.Series(values[wrong]))
        return np.where(wrong, np.nan, values)

    def _density_kg_m3(self, rows: pl.DataFrame) -> Array | float:
        if (given := self._draft.ship.log.fuel_density_kg_m3) or not (
            feed := self._draft.feeds.get("fuel_density")
        ):
            return given or TYPICAL_FUEL_KG_M3
        logged = rows["fuel_density 0"].to_numpy() * (feed.parts[0].unit.factor if feed.parts[0].unit else 1)
        return np.where((logged >= 400) & (logged <= 1100), logged, TYPICAL_FUEL_KG_M3)

    def _changes(self, calls: pl.DataFrame) -> pl.DataFrame:
        """A logger repeats its destination in every row."""
        if self._reader.is_reports:
            return calls
        return calls.filter(pl.struct(pl.exclude("time")).rle_id().is_first_distinct())

    def _new_findings(self) -> list[Finding]:
        """What is wrong with the rows, or with the channels' own columns, has been said with the channels."""
        known = {column.name for feed in self._draft.feeds.values() for column in feed.columns}
        own = {each.part.column.name for each in self._entries.values()} - known
        return self._reader.cells.tally.findings(own)


def _by_the_hour(entries: pl.DataFrame, is_summed: bool) -> pl.DataFrame:
    """Each hour bears the time of its end."""
    end = pl.col("time").dt.offset_by("-1ms").dt.truncate("1h").dt.offset_by("1h")
    value = pl.sum("value") if is_summed else pl.last("value")
    others = [name for name in ENTRY_SCHEMA if name not in ("time", "value")]
    return entries.group_by(end, *others, maintain_order=True).agg(value).select(ENTRY_SCHEMA.names())
