"""Joins tables from different sources on time: loggers, noon reports, weather tables, single instruments."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.channels import CHANNELS
from analysis.readers.logs import fill
from analysis.readers.logs.fill import SourceTable
from analysis.readers.logs.stack import ENGINE, PROPULSION, TIME_TYPE, stack

LOADING = ("draught_fore_m", "draught_aft_m", "draught_mean_m", "displacement_t")
_MARKED_IF_COARSE = (
    "stw_kn", "sog_kn", "shaft_power_kw", "brake_power_kw", "fuel_kg_h", "rel_wind_speed_ms",
    "true_wind_speed_ms",
)  # fmt: skip
# The limits below are set by judgement.
# These channels change too fast to be filled from readings further apart than this, in hours.
_LONGEST_STEP_H = {"rudder_deg": 0.25, "depth_m": 1.0, "lat": 6.0, "lon": 6.0}
# A source is coarse if its step is at least this many times the other's, and at least this long.
_COARSE_RATIO, _COARSE_STEP_H = 10, 0.9
_MOST_LOGGED_SHARE = 0.1  # a report adds a row only if finer sources cover no more of its period
_LONGEST_ROW_H = 24  # the most time that a row with no period stands for
_LEAST_GAP_STEPS = 3  # a longer gap in one source takes rows from the next
_LONGEST_AVERAGED_STEP_H = 12  # readings further apart are interpolated, not averaged over a report
_SLOW_CHANNEL_MISSING_SHARE = 0.4  # a channel with more blanks comes from a slower instrument
_ORIGIN = "_origin"  # a working column: the index of the source that gave the row


def join_sources(tables: Sequence[pl.DataFrame]) -> pl.DataFrame:
    """One table on the times of the finest source with ship speed or power; the order given does not matter.

    A `<channel>_coarse` column is true where that channel was filled from a much coarser source.
    """
    tables = [table for table in tables if table.height]
    if not tables:
        return pl.DataFrame(schema={"time": TIME_TYPE})
    sources = _group_into_sources(tables)
    if len(sources) == 1:
        return _with_slow_channels_filled(sources[0])
    sources.sort(key=_precedence)
    base = _base_rows(sources)
    origins = base.table[_ORIGIN].to_numpy()
    columns = [base.table["time"]]
    present = {name for source in sources for name in source.table.columns}
    for name in CHANNELS:
        if name in present:
            columns += _filled_channel(name, base, origins, sources)
    if any(source.has("voyage") for source in sources):
        columns.append(_voyages(base, sources))
    return pl.DataFrame(columns)


def _group_into_sources(tables: list[pl.DataFrame]) -> list[SourceTable]:
    """Stack tables with the same columns into one source, unless they overlap at very different rates."""
    by_columns: dict[frozenset[str], list[pl.DataFrame]] = {}
    for table in tables:
        by_columns.setdefault(frozenset(table.columns), []).append(table)
    sources = []
    for alike in by_columns.values():
        groups = [alike] if len(alike) == 1 or _are_disjoint(alike) else _split_by_rate(alike)
        sources += [SourceTable(stack(group)) for group in groups]
    return sources


def _are_disjoint(tables: list[pl.DataFrame]) -> bool:
    spans = sorted((times[0], times[-1]) for times in (table["time"].to_physical() for table in tables))
    return all(before[1] < after[0] for before, after in pairwise(spans))


def _split_by_rate(tables: list[pl.DataFrame]) -> list[list[pl.DataFrame]]:
    steps_h = [SourceTable(table).step_h for table in tables]
    longest_h = max(_COARSE_RATIO * min(steps_h), _COARSE_STEP_H)
    fine = [step_h < longest_h or step_h == np.inf for step_h in steps_h]
    groups = (
        [table for table, is_fine in zip(tables, fine, strict=True) if is_fine == kind]
        for kind in (True, False)
    )
    return [group for group in groups if group]


def _precedence(source: SourceTable) -> tuple[object, ...]:
    """The sort key that puts the best source first: a logger before reports, then the shortest step."""
    carried = sum(map(source.has, PROPULSION))
    table = source.table
    return (
        source.is_reports,
        round(source.step_h, 7),
        -carried,
        -table.width,
        -table.height,
        sorted(table.columns),
    )


def _base_rows(sources: list[SourceTable]) -> SourceTable:
    """The rows of the best source, with its gaps filled by rows of the next best.

    If reports give the engine's data, a position track adds no rows: each would repeat the day's fuel.
    """
    has_reports = any(source.is_reports and any(map(source.has, ENGINE)) for source in sources)
    carried = ENGINE if has_reports else PROPULSION
    row_sources = [source for source in sources if any(map(source.has, carried))] or sources[:1]
    pieces: list[pl.DataFrame] = []
    logged_h, reach_h = np.empty(0), np.empty(0)
    for source in row_sources:
        rows = source.table.with_columns(
            pl.lit(next(n for n, each in enumerate(sources) if each is source)).alias(_ORIGIN)
        )
        free = _uncovered(source, logged_h, reach_h) if pieces else np.ones(rows.height, bool)
        pieces.append(rows if free.all() else rows.filter(free))
        row_h = min(source.step_h, _LONGEST_ROW_H) if source.step_h < np.inf else 0
        own_reach_h = np.nan_to_num(source.period_h, nan=row_h)
        logged_h, reach_h = np.r_[logged_h, source.hours[free]], np.r_[reach_h, own_reach_h[free]]
        order = np.argsort(logged_h, kind="stable")
        logged_h, reach_h = logged_h[order], reach_h[order]
    return SourceTable(stack([piece for piece in pieces if piece.height]))


def _uncovered(source: SourceTable, logged_h: Array, reach_h: Array) -> Array:
    """Which rows fall where nothing is logged yet. Each logged row stands for `reach_h` hours."""
    hours = source.hours
    after = np.searchsorted(logged_h, hours)
    later, earlier = np.minimum(after, len(logged_h) - 1), np.maximum(after - 1, 0)
    if source.is_reports:
        running_h = np.r_[0, np.cumsum(reach_h)]
        period_h = np.nan_to_num(source.period_h)
        covered_h = (
            running_h[after] - running_h[np.searchsorted(logged_h, hours - period_h, "right").clip(max=after)]
        )
        within_a_report = (logged_h[later] >= hours) & (logged_h[later] - hours < reach_h[later] / 2)
        return np.asarray(
            (covered_h <= _MOST_LOGGED_SHARE * period_h) & (logged_h[later] != hours) & ~within_a_report
        )
    least_gap_h = _LEAST_GAP_STEPS * np.maximum(
        reach_h[later], min(source.step_h, _LONGEST_ROW_H) / _LEAST_GAP_STEPS
    )
    inside = (after > 0) & (after < len(logged_h)) & (logged_h[later] - logged_h[earlier] <= least_gap_h)
    return np.asarray(~inside & (logged_h[later] != hours))


def _filled_channel(
    name: str, base: SourceTable, origins: Array, sources: list[SourceTable]
) -> list[pl.Series]:
    """A channel's column, filled from the other sources, and its `_coarse` column if it needs one.

    Except for the loading, a source's own gaps are not filled from a much coarser source.
    """
    kind = pl.Float64 if name in ("lat", "lon") else pl.Float32
    present = name in base.table.columns
    if present and (name == "period_h" or not base.table[name].has_nulls()):
        return [base.table[name]]
    if name == "period_h":
        return []
    values = base.values(name).copy() if present else np.full(base.table.height, np.nan)
    own = np.array([source.has(name) for source in sources])[origins]
    step_h = np.array([source.step_h for source in sources])[origins]
    coarse = np.zeros(len(values), bool)
    for number, source in enumerate(sources):
        if not source.has(name) or source.step_h > _LONGEST_STEP_H.get(name, np.inf):
            continue
        is_coarse = (source.step_h >= _COARSE_STEP_H) & (source.step_h >= _COARSE_RATIO * step_h)
        wanted = np.isnan(values) & (name in LOADING or (origins != number) & ~(own & is_coarse))
        if wanted.any():
            values[wanted] = _resampled(source, name, base)[wanted]
            coarse |= wanted & is_coarse & np.isfinite(values)
    columns = [pl.Series(name, values, nan_to_null=True).cast(kind)]
    if name in _MARKED_IF_COARSE and coarse.any():
        columns.append(pl.Series(f"{name}_coarse", coarse))
    return columns


def _resampled(source: SourceTable, name: str, base: SourceTable) -> Array:
    hours = base.hours
    if source.is_reports:
        values = fill.reported(source, name, hours)
    elif name in LOADING and source.step_h >= _COARSE_STEP_H:
        values = np.full(len(hours), np.nan)
    else:
        values = fill.interpolated(source, name, hours)
        if base.is_reports and name not in ("lat", "lon") and source.step_h <= _LONGEST_AVERAGED_STEP_H:
            reports = base.period_h > 0
            values[reports] = fill.averaged(source, name, hours[reports], base.period_h[reports])
    return np.where(np.isnan(values), fill.held(source, name, base), values) if name in LOADING else values


def _with_slow_channels_filled(source: SourceTable) -> pl.DataFrame:
    """A draught entered only on departure holds through the passage; a slower instrument is interpolated."""
    table = source.table
    for column in table:
        name, missing = column.name, column.null_count()
        if name not in CHANNELS or not 0 < missing < table.height:
            continue
        if name in LOADING:
            values = fill.held(source, name, source)
        elif (
            missing > _SLOW_CHANNEL_MISSING_SHARE * table.height
            and not source.is_reports
            and _is_logged_often(source, name)
        ):
            values = fill.interpolated(source, name, source.hours)
        else:
            continue
        table = table.with_columns(column.fill_null(pl.Series(values, nan_to_null=True).cast(column.dtype)))
    return table


def _is_logged_often(source: SourceTable, name: str) -> bool:
    step_h = fill.median_step_h(source.readings(name)[0], np.inf)
    return step_h < min(_COARSE_STEP_H, _LONGEST_STEP_H.get(name, np.inf))


def _voyages(base: SourceTable, sources: list[SourceTable]) -> pl.Series:
    rows = base.table
    voyages = (
        rows["voyage"]
        if "voyage" in rows.columns
        else pl.repeat(None, rows.height, dtype=pl.String, eager=True)
    )
    for source in sources:
        if source.is_reports and source.has("voyage") and voyages.has_nulls():
            row, covered = fill.covering_report(source, base.hours)
            voyages = voyages.fill_null(source.table["voyage"].gather(row).set(pl.Series(~covered), None))
    return voyages.alias("voyage")
