"""Joins tables from different sources on time."""

from collections.abc import Sequence

import polars as pl


def join_sources(tables: Sequence[pl.DataFrame]) -> pl.DataFrame:
    if len(tables) == 1:
        return tables[0]
    return pl.concat(tables, how="diagonal").unique("time").sort("time")
