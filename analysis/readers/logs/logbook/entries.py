"""A logbook: a log's amounts (miles, hours, tonnes) as written. The channels hold rates instead."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.readers.logs.stack import TIME_TYPE

Item = Literal["distance_nm", "steaming_h", "fuel_t", "on_board_t", "cargo_t", "cargo_teu", "slip_pct"]
# These are amounts since the previous row. The other items are levels at the row's time.
SUMMED: tuple[Item, ...] = ("distance_nm", "steaming_h", "fuel_t")
MAIN_ENGINE, AUXILIARIES, BOILERS, OTHERS = CONSUMERS = ("main engine", "auxiliaries", "boilers", "others")
CONSUMER_NAMES = {each: f"the {each}" for each in CONSUMERS} | {OTHERS: "other or unnamed consumers"}
ENTRY_SCHEMA = pl.Schema(
    {
        "time": TIME_TYPE,
        "item": pl.String(),
        "consumer": pl.String(),
        "grade": pl.String(),
        "column": pl.String(),
        "lcv_mj_kg": pl.Float64(),  # where the log gives the fuel's own
        "value": pl.Float64(),
        "hours": pl.Float64(),  # before `time`, that an amount covers
        "is_rest": pl.Boolean(),  # it is what remains of a total, after the parts that the log names
    }
)
CALL_SCHEMA = pl.Schema(
    {"time": TIME_TYPE, "event": pl.String(), "from_port": pl.String(), "to_port": pl.String()}
)
_ROUNDING_SHARE = 0.002  # a smaller remainder of a total is only rounding; by judgement


@dataclass(frozen=True)
class Logbook:
    """No fuel is counted twice in `entries`, so their sum is all the fuel that the log shows.

    A null grade is unknown. `calls` has each report's event and ports, as written.
    """

    entries: pl.DataFrame
    calls: pl.DataFrame
    columns: frozenset[str] = frozenset()  # the columns that it was read from
    findings: list[Finding] = field(default_factory=list)
    is_reports: bool = True


def entries_of(
    time_ms: pl.Series,
    item: Item,
    values: Array,
    column: str,
    consumer: str | None = None,
    grade: pl.Series | str | None = None,
    lcv_mj_kg: Array | None = None,
    hours: Array | None = None,
) -> pl.DataFrame:
    """One entry for each row that has a value."""
    rows = pl.DataFrame({"time": time_ms, "value": values}).with_columns(
        item=pl.lit(item), consumer=pl.lit(consumer), grade=pl.lit(grade), column=pl.lit(column)
    )
    rows = rows.with_columns(
        lcv_mj_kg=None if lcv_mj_kg is None else pl.Series(lcv_mj_kg, nan_to_null=True),
        hours=None if hours is None else pl.Series(hours, nan_to_null=True),
        is_rest=False,
    )
    return rows.select(ENTRY_SCHEMA.names()).cast(ENTRY_SCHEMA).filter(np.isfinite(values))


def calls_of(time_ms: pl.Series, texts: Mapping[str, pl.Series]) -> pl.DataFrame:
    rows = pl.DataFrame({"time": time_ms, **texts})
    rows = pl.concat([pl.DataFrame(schema=CALL_SCHEMA), rows.cast({"time": TIME_TYPE})], how="diagonal")
    return rows.filter(pl.any_horizontal(pl.exclude("time").is_not_null()))


def concat_entries(entries: Iterable[pl.DataFrame]) -> pl.DataFrame:
    return pl.concat([pl.DataFrame(schema=ENTRY_SCHEMA), *entries])


def with_remainder(parts: pl.DataFrame, totals: pl.DataFrame) -> pl.DataFrame:
    """The fuel entries in `parts`, and one more for what is left of each total.

    If only the totals have grades, the parts take the total's grade in rows that have just one.
    """
    burnt = totals.filter(pl.col("value") > 0)
    only = burnt.filter(pl.col("time").is_unique()).select("time", only="grade")
    parts = parts.join(only, "time", "left").with_columns(pl.coalesce("grade", "only")).drop("only")
    by_grade = not burnt["grade"].has_nulls() and not parts.filter(pl.col("value") > 0)["grade"].has_nulls()
    keys = ["time", "grade"] if by_grade else ["time"]
    sums = totals.group_by(keys, maintain_order=True).agg(
        pl.first("item", "consumer", "column", "lcv_mj_kg", "hours"), pl.sum("value")
    )
    if not by_grade:
        sums = sums.join(only.rename({"only": "grade"}), "time", "left")
    rest = pl.col("value") - pl.col("named").fill_null(0)
    rests = (
        sums.join(parts.group_by(keys).agg(named=pl.sum("value")), keys, "left")
        .filter(rest > _ROUNDING_SHARE * pl.col("value"))
        .with_columns(
            pl.col("column")
            + pl.when(pl.col("named") > 0).then(pl.lit(" less its parts")).otherwise(pl.lit("")),
            value=rest,
            is_rest=True,
        )
    )
    return concat_entries([parts, rests.select(ENTRY_SCHEMA.names())])
