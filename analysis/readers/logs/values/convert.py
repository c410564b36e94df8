"""Turns a mapped table's chunks into batches of standard channels."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import reduce
from itertools import chain

import numpy as np
import polars as pl

from analysis.findings import Finding
from analysis.readers.logs.cells.dates import HOUR_MS
from analysis.readers.logs.formats.table import BATCH_ROWS, ColumnTypes
from analysis.readers.logs.headers.rules import rules
from analysis.readers.logs.mapping.columns import Part
from analysis.readers.logs.mapping.draft import REPORT_STEP_H, TYPICAL_FUEL_KG_M3, Draft
from analysis.readers.logs.mapping.loading_choice import loading_words
from analysis.readers.logs.mapping.sample import TimedTable
from analysis.readers.logs.mapping.ship_choice import rows_of
from analysis.readers.logs.stack import PROPULSION, one_row_a_time
from analysis.readers.logs.values import rates
from analysis.readers.logs.values.cell_reader import CellReader
from analysis.readers.logs.values.checks import cleaned
from analysis.readers.logs.values.derived import add_derived, channels_of
from analysis.readers.logs.values.loading import fill_draughts
from analysis.readers.logs.values.same_date import spread_over_the_day
from analysis.units import Array

TIME_TYPE = pl.Datetime("ms", "UTC")
_SUMMARY_ROW = r"(?i)total|^\s*(sum|average|avg|mean|gesamt|합계|평균|合計)"


class Converter:
    def __init__(self, timed: TimedTable, draft: Draft) -> None:
        self._draft, self._table, self._clock = draft, timed.table, timed.clock
        # The rows of other ships, or a file of one row, say nothing of the time between rows.
        has_others = draft.ships and len(draft.ships.names) > 1
        self._step_h = draft.step_h if has_others or timed.step_h == np.inf else timed.step_h
        self._is_reports = draft.has_hours or REPORT_STEP_H <= self._step_h < np.inf
        self._reader = CellReader(timed.table, draft.ship.log)
        self._parts = {
            f"{target} {number}": part
            for target, feed in draft.feeds.items()
            for number, part in enumerate(feed.parts)
        }
        self._last_row: pl.DataFrame | None = None
        self._notes: dict[Finding, None] = {}
        self.columns, self.units = describe(timed, draft)

    def batches(self) -> Iterator[pl.DataFrame]:
        for chunk in _one_ahead(self._table.chunks(self._wanted())):
            rows = self._rows(chunk)
            del chunk
            if rows.height:
                yield self._batch(rows)

    def findings(self) -> list[Finding]:
        return [*self._notes, *self._reader.tally.findings()]

    def _wanted(self) -> ColumnTypes:
        wanted: dict[int, type[pl.DataType]] = {}
        for part in self._parts.values():
            target, place = part.meaning.target, part.column.place
            precise = target.startswith(("lat", "lon")) or bool(part.unit and part.unit.amount)
            as_text = target == "voyage" or target.endswith("_side") or part.within
            cells = self._table.sample(place)[:3]
            as_text = as_text or not all(
                cell[-1].isdigit() and not cell[0].isalpha() and ":" not in cell for cell in cells
            )
            kind = pl.String if as_text else pl.Float64 if precise else pl.Float32
            wanted[place] = kind if wanted.get(place, kind) == kind else pl.String
        texts = [
            *self._clock.columns,
            *(each.column for each in (self._draft.ships, self._draft.loading) if each),
        ]
        return wanted | {column.place: pl.String for column in texts}

    def _rows(self, chunk: pl.DataFrame) -> pl.DataFrame:
        """Numbers in the columns' own units, sorted, one row for each time."""
        clock, tally = self._clock, self._reader.tally
        if ships := self._draft.ships:
            names = chunk.get_column(str(ships.column.place))
            is_hers = rows_of(ships, names)
            if len(ships.names) == 1:  # the sample showed no other
                tally.add("other_ship", "", ships.column.name, names.filter(~is_hers))
            chunk = chunk.filter(is_hers)
        times = clock.read(lambda place: chunk.get_column(str(place)))
        if times.has_nulls():
            filled = chunk.select(pl.any_horizontal(pl.all().is_not_null())).to_series()
            lost = chunk.get_column(str(clock.columns[0].place)).filter(times.is_null() & filled)
            summed = lost.str.contains(_SUMMARY_ROW).fill_null(False)
            tally.add("no_time", "time", self.columns["time"], lost.filter(~summed))
            chunk, times = chunk.filter(times.is_not_null()), times.drop_nulls()
        parts = [
            self._reader.read(chunk.get_column(str(part.column.place)), part).alias(key)
            for key, part in self._parts.items()
        ]
        if loading := self._draft.loading:
            words = loading_words(chunk.get_column(str(loading.column.place)))
            parts.append(words.replace_strict(loading.words, [0.0, 1.0], default=None).alias("loading"))
        rows = pl.DataFrame([times, *parts])
        if self._is_reports:
            figures = [key for key in self._parts if key.split()[0] in PROPULSION]
            rows = spread_over_the_day(rows, figures)
        rows, clashes = one_row_a_time(rows, longest="period_h 0")
        tally.add("same_time", "time", "", clashes.cast(pl.Datetime("ms")) if len(clashes) else clashes)
        return rows

    def _batch(self, rows: pl.DataFrame) -> pl.DataFrame:
        # A counter's first rise in this batch starts from the last row of the one before.
        last, has_amounts = (
            self._last_row,
            any(part.unit and part.unit.amount for part in self._parts.values()),
        )
        carried = last is not None and last["time"][0] < rows["time"][0]
        if last is not None and carried:
            rows = pl.concat([last, rows], how="vertical_relaxed")
        self._last_row = rows.tail(1) if has_amounts else None
        channels = self._channels(rows)
        if carried:
            rows, channels = rows.slice(1), {name: values.slice(1) for name, values in channels.items()}
        voyage = [rows["voyage 0"].alias("voyage")] if "voyage" in self._draft.feeds else []
        return pl.DataFrame(
            [rows["time"].cast(TIME_TYPE), *cleaned(channels, self.columns, self._reader.tally), *voyage]
        )

    def _channels(self, rows: pl.DataFrame) -> dict[str, pl.Series]:
        feeds = self._draft.feeds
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
                self._standard(rows, f"{target} {number}", part, found) for number, part in enumerate(parts)
            ]
            found[target] = values[0] if len(values) == 1 else _combined(target, parts, values)
        if "period_h" in found or (self._is_reports and feeds.keys() & set(PROPULSION)):
            found["period_h"] = self._every_period_h(rows, found)
        if loading := self._draft.loading:
            self._notes |= dict.fromkeys(fill_draughts(found, rows["loading"], loading))
        self._notes |= dict.fromkeys(add_derived(found, rows["time"], self._draft))
        return found

    def _standard(self, rows: pl.DataFrame, key: str, part: Part, found: dict[str, pl.Series]) -> pl.Series:
        values, unit = rows.get_column(key), part.unit
        if unit is None:
            return values
        if unit.steps or unit.exponent != 1:
            grades = values.cast(pl.Float64).to_numpy()
            grades = np.where(
                (grades >= 0) & (grades <= (len(unit.steps) - 1 if unit.steps else 12)), grades, np.nan
            )
            self._reader.tally.add(
                "unreadable",
                part.meaning.target,
                part.column.name,
                values.filter(pl.Series(np.isnan(grades)) & values.is_finite()),
            )
            values = pl.Series(
                np.interp(grades, range(len(unit.steps)), unit.steps) if unit.steps else grades**unit.exponent
            )
        if unit.amount:
            rate = pl.Series(self._rate(values.to_numpy(), part, rows, found))
            values = rate.set(values.is_null(), None)
        if (factor := unit.factor * part.scale) != 1:
            values = values * factor
        if unit.times == "mcr":
            values = values * self._draft.ship.engine.mcr_kw
        elif unit.times == "density":
            values = values * self._fuel_density(found)
        if unit.offset:
            values = values + unit.offset
        return values % 360 if unit.offset == 180 else values

    def _since_last_h(self, rows: pl.DataFrame) -> Array:
        longest_h = max(1.5 * self._step_h, 26 * self._is_reports)
        return rates.hours_since_last(rows["time"].to_numpy() / HOUR_MS, longest_h)

    def _every_period_h(self, rows: pl.DataFrame, found: dict[str, pl.Series]) -> pl.Series:
        """A report with no hours of its own covers the time since the one before, or else a usual period."""
        step_h = self._step_h
        usual_h = pl.Series(self._since_last_h(rows)).fill_nan(step_h if step_h <= 240 else 24)
        if "period_h" not in found:
            return usual_h
        feed = self._draft.feeds.get("period_h")
        given = feed and feed.parts[0].meaning.rank < 0  # then null marks a logger's row
        return found["period_h"] if given else found["period_h"].fill_nan(None).fill_null(usual_h)

    def _rate(self, amounts: Array, part: Part, rows: pl.DataFrame, found: dict[str, pl.Series]) -> Array:
        amounts = np.where(np.abs(amounts) < 1e15, amounts, np.nan)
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
        if given := self._draft.ship.log.fuel_density_kg_m3:
            return given
        if (logged := found.get("fuel_density")) is not None:
            return logged.set(~logged.is_between(400, 1100).fill_null(False), math.nan)
        message = (
            f"Fuel is logged by volume, and {TYPICAL_FUEL_KG_M3:.0f} kg/m3 is taken, which may be 8 % out. "
            "Set [log] fuel_density_kg_m3."
        )
        self._notes[Finding("estimated", message, channel="fuel_kg_h")] = None
        return TYPICAL_FUEL_KG_M3


def _one_ahead(chunks: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """In a long file, the next chunk is parsed while this one is converted."""
    chunk = next(chunks, None)
    if chunk is not None and chunk.height < BATCH_ROWS // 2:
        yield from chain([chunk], chunks)
        return
    with ThreadPoolExecutor(1) as reader:
        while chunk is not None:
            coming = reader.submit(next, chunks, None)
            yield chunk
            chunk = coming.result()


def describe(timed: TimedTable, draft: Draft) -> tuple[dict[str, str], dict[str, str]]:
    """For each channel, the names of its columns and the unit that they are read in."""
    columns = {"time": " + ".join(column.name for column in timed.clock.columns)}
    units: dict[str, str] = {}
    for target, feed in draft.feeds.items():
        for channel in channels_of(target):
            columns[channel] = f"{columns[channel]} + {feed.names}" if channel in columns else feed.names
            if unit := feed.parts[0].unit:
                units.setdefault(channel, unit.name + " counter" * bool(feed.parts[0].counter))
    return columns, units


def _combined(target: str, parts: list[Part], values: list[pl.Series]) -> pl.Series:
    """A blank fuel grade was not burnt; a blank shaft leaves the total unknown."""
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
