"""The fuel of the whole ship in a table of reports, beside or in place of each consumer's."""

import polars as pl

from analysis.findings import Finding
from analysis.readers.logs.logbook.entries import MAIN_ENGINE, OTHERS

# By judgement:
_LEAST_EXCESS_T = 0.5  # less is rounding
_LEAST_BURNING_SHARE = 0.5  # of the reports with no miles


def as_total_if_burnt_in_port(burnt: pl.DataFrame, distances: pl.DataFrame) -> pl.DataFrame:
    """For fuel whose headers name no consumer. If she burns it with no way on her, it is the ship's total."""
    in_port = pl.col("time").is_in(distances.filter(value=0)["time"].implode())
    by_report = burnt.filter(in_port).group_by("time").agg(pl.sum("value"))["value"]
    has_own_total = burnt.filter(~in_port, pl.col("consumer") != MAIN_ENGINE, pl.col("value") > 0).height
    if has_own_total or (by_report > 0).sum() <= _LEAST_BURNING_SHARE * len(by_report):
        return burnt
    return burnt.with_columns(consumer=pl.lit(OTHERS), is_rest=True)


def excess_findings(burnt: pl.DataFrame, totals: pl.DataFrame) -> list[Finding]:
    """For reports in which the consumers burnt more than the ship's total."""
    if not len(stated := totals.group_by("time").agg(stated=pl.sum("value")).filter(pl.col("stated") > 0)):
        return []
    excess_t = pl.col("value") - pl.col("stated")
    over = burnt.group_by("time").agg(pl.sum("value")).join(stated, "time").select(excess_t).to_series()
    if not len(over := over.filter(over > _LEAST_EXCESS_T)):
        return []
    message = f"Reports whose consumers add up to more than their total: {len(over)}, by {over.sum():,.0f} t."
    return [Finding("bad_total", f"{message} The consumers are counted.")]
