"""Handles reports that give only their start time. Everywhere else, a report's time is its end."""

from functools import lru_cache

import polars as pl

from analysis.readers.logs.cells.numbers import read_numbers
from analysis.readers.logs.formats.table import RawTable
from analysis.readers.logs.headers.vocabulary import terms
from analysis.readers.logs.mapping.clock import Clock
from analysis.readers.logs.mapping.columns import Column, candidates
from analysis.units import DAY_MS, HOUR_MS

_STARTS = frozenset(
    {"start", "started", "begin", "beginning", "commenced", "from", "von", "inicio", "inizio"}
)
_ENDS = frozenset({"end", "ended", "until", "stop", "finish", "to", "bis", "fin", "fim", "fine"})
_TIME_CONCEPTS = frozenset({"date", "time", "utc", "local", "period", "log"})
# By judgement:
_LOGGER_STEP_MS = 3 * HOUR_MS
_LONGEST_REPORT_H = 240
_SHORTEST_REPORT_H = 0.01
_MOST_STEPS_TO_NEXT = 1.5


def names_start(column: Column) -> bool:
    return _is_time_with_word(column.words, _STARTS)


def names_end(column: Column) -> bool:
    return _is_time_with_word(column.words, _ENDS)


@lru_cache(maxsize=8192)
def _is_time_with_word(header: str, words: frozenset[str]) -> bool:
    """Whether a header is a time with one of `words`: "Start Time" is, "Start air pressure" is not."""
    rest = [term for term in terms(header) if term.text not in words]
    return len(rest) < len(terms(header)) and all(
        term.text == "interval" or term.text.isdecimal()
        if term.concepts is None
        else term.concepts <= _TIME_CONCEPTS
        for term in rest
    )


def resolve_start(clock: Clock, table: RawTable, columns: tuple[Column, ...]) -> None:
    """Move each report's time to its end: its start plus its hours, but no later than the next start."""
    column = clock.time_of_day or clock.dates[0]
    if not names_start(column):
        return
    starts = clock.as_written(table.survey)
    gaps_ms = starts.unique().sort().diff().drop_nulls()
    hours = None if 2 * (gaps_ms < HOUR_MS).sum() > len(gaps_ms) else _hours(table, columns)
    own_ms = pl.lit(None, pl.Float64) if hours is None else hours * HOUR_MS
    rows = pl.DataFrame({"start": starts}).with_columns(own=own_ms)
    own = pl.col("own")
    rows = rows.drop_nulls("start").group_by("start").agg(own.max()).sort("start")
    rows = rows.with_columns(gap=-pl.col("start").diff(-1))
    usual_ms = rows.select(pl.coalesce(own.median(), pl.col("gap").median(), DAY_MS)).item()
    if hours is None and (usual_ms < _LOGGER_STEP_MS or rows.height < 2):
        clock.note(f"{column.name} times the rows, since they give no other time.")
        return
    # A longer gap is a missing report, or a stay in port.
    next_ms = pl.when(pl.col("gap") < _MOST_STEPS_TO_NEXT * usual_ms).then("gap")
    span_ms = pl.min_horizontal(pl.coalesce(own, next_ms, usual_ms), "gap").round().cast(pl.Int64)
    clock.spans_ms, clock.usual_span_ms = dict(rows.select("start", span_ms).iter_rows()), round(usual_ms)
    after = "its hours" if hours is not None else "the time to the next"
    clock.note(
        f"{column.name} is the start of each report, so the report is timed at its end, after {after}."
    )


def _hours(table: RawTable, columns: tuple[Column, ...]) -> pl.Series | None:
    """The hours of the surveyed rows, from the column with the best header for them."""
    for column, meaning in sorted(candidates(columns).get("period_h", ()), key=lambda pair: pair[1].rank):
        numbers = read_numbers(table.survey(column.place), quantity="duration", unit=meaning.unit)
        hours = numbers.values * (meaning.unit.factor if meaning.unit else 1)
        if (is_valid := hours.is_between(_SHORTEST_REPORT_H, _LONGEST_REPORT_H).fill_null(False)).any():
            return hours.set(~is_valid, None)
    return None
