"""The totals of one file's logbooks, for the user to check against the ship's own sums."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from analysis.readers.logs.logbook.entries import CONSUMERS, SUMMED, Logbook
from analysis.ship.fuel_grades import GRADES

_ORDER = (
    "distance_nm",
    "steaming_h",
    "fuel_t",
    "on_board_t",
    "cargo_t",
    "cargo_teu",
    "slip_pct",
    *CONSUMERS,
    *GRADES,
)


@dataclass(frozen=True)
class LogbookTotal:
    """`value` is a sum, but the last figure for fuel on board, the highest cargo, and the median slip."""

    item: str
    consumer: str | None
    grade: str | None
    column: str
    count: int
    value: float


def logbook_totals(logbooks: Sequence[Logbook]) -> list[LogbookTotal]:
    """An entry that several sheets or members repeat counts once. A column of zeros is left out."""
    if not logbooks:
        return []
    entries = pl.concat([each.entries.drop("hours") for each in logbooks]).unique(maintain_order=True)
    item, value = pl.col("item").first(), pl.col("value")
    totals = (
        entries.sort("time", maintain_order=True)
        .group_by("item", "consumer", "grade", "column", maintain_order=True)
        .agg(
            count=pl.len(),
            most=value.abs().max(),
            value=pl.when(item.is_in(SUMMED))
            .then(value.sum())
            .when(item == "on_board_t")
            .then(value.last())
            .when(item == "slip_pct")
            .then(value.median())
            .otherwise(value.max()),
        )
    )
    found = [LogbookTotal(**row) for row in totals.filter(pl.col("most") > 0).drop("most").to_dicts()]
    places = {name: place for place, name in enumerate(_ORDER)}
    return sorted(
        found,
        key=lambda each: [places.get(name or "", -1) for name in (each.item, each.consumer, each.grade)],
    )


def ports_named(logbooks: Sequence[Logbook]) -> list[str]:
    """The ports that the logbooks name, each once, in the order of her calls."""
    rows = (row for each in logbooks for row in each.calls.select("from_port", "to_port").iter_rows())
    return list(dict.fromkeys(port for row in rows for port in row if port))
