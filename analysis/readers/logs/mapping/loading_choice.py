"""Finds a column that says laden or ballast: its two words must separate deep and light draughts."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.readers.logs.mapping.columns import Column
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping, LoadingColumn
from analysis.readers.logs.mapping.sample import finite_median

_DRAUGHTS = ("draught_mean_m", "draught_fore_m", "draught_aft_m")
# By judgement:
_LEAST_REPORTS = 20  # in each group
_LEAST_RATIO = 1.25  # of the deep draught to the light one
_LEAST_SEPARATED_SHARE = 0.9  # of each group, nearer its own median than the other's


def resolve_loading(mapping: LayoutMapping) -> None:
    if not mapping.is_reports:
        return
    given = {
        name: np.where(values > 0, values, np.nan)
        for name in _DRAUGHTS
        if (values := mapping.channel_values(name)) is not None
    }
    if not given or not np.isnan(draught_m := next(iter(given.values()))).any():
        return
    for column in mapping.unused:
        if len({cell.upper() for cell in mapping.first_cells(column)}) > 2:
            continue
        groups = _groups(mapping, column)
        if len(groups) == 2 and _are_separated(
            *(draught_m[rows & (draught_m > 0)] for rows in groups.values())
        ):
            usual_m = {
                name: {word: round(finite_median(values[rows]), 1) for word, rows in groups.items()}
                for name, values in given.items()
            }
            mapping.loading = LoadingColumn(column, usual_m)
            return


def loading_words(cells: pl.Series) -> pl.Series:
    return cells.str.strip_chars().str.to_uppercase().replace("", None)


def _groups(mapping: LayoutMapping, column: Column) -> dict[str, NDArray[np.bool_]]:
    words = loading_words(mapping.sample.texts(column))
    return {word: words.eq_missing(word).to_numpy() for word in words.drop_nulls().unique().sort().head(3)}


def _are_separated(*groups_m: Array) -> bool:
    if min(map(len, groups_m)) < _LEAST_REPORTS:
        return False
    light_m, deep_m = sorted(groups_m, key=finite_median)
    between_m = (finite_median(light_m) + finite_median(deep_m)) / 2
    separated_share = min(np.mean(light_m < between_m), np.mean(deep_m > between_m))
    return bool(
        finite_median(deep_m) > _LEAST_RATIO * finite_median(light_m)
        and separated_share >= _LEAST_SEPARATED_SHARE
    )
