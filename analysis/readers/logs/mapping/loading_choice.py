"""Finds a column that says laden or ballast, by how it sorts the draughts that the reports give."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.readers.logs.mapping.columns import Column
from analysis.readers.logs.mapping.draft import Draft, LoadingColumn
from analysis.readers.logs.mapping.sample import middle

_DRAUGHTS = ("draught_mean_m", "draught_fore_m", "draught_aft_m")
_LEAST_REPORTS = 20  # in each group
_LEAST_RATIO = 1.25  # of the deep draught to the light one
_LEAST_SORTED = 0.9  # of each group, nearer its own median than the other's


def settle_loading(draft: Draft) -> None:
    if not draft.is_reports:
        return
    given = {
        name: np.where(values > 0, values, np.nan)
        for name in _DRAUGHTS
        if (values := draft.known(name)) is not None
    }
    if not given or not np.isnan(draught_m := next(iter(given.values()))).any():
        return
    for column in draft.unused:
        if len({cell.upper() for cell in draft.first_cells(column)}) > 2:
            continue
        groups = _groups(draft, column)
        if len(groups) == 2 and _sorts(*(draught_m[rows & (draught_m > 0)] for rows in groups.values())):
            usual_m = {
                name: {word: round(middle(values[rows]), 1) for word, rows in groups.items()}
                for name, values in given.items()
            }
            draft.loading = LoadingColumn(column, usual_m)
            return


def loading_words(cells: pl.Series) -> pl.Series:
    return cells.str.strip_chars().str.to_uppercase().replace("", None)


def _groups(draft: Draft, column: Column) -> dict[str, NDArray[np.bool_]]:
    words = loading_words(draft.sample.texts(column))
    return {word: words.eq_missing(word).to_numpy() for word in words.drop_nulls().unique().sort().head(3)}


def _sorts(*groups_m: Array) -> bool:
    if min(map(len, groups_m)) < _LEAST_REPORTS:
        return False
    light_m, deep_m = sorted(groups_m, key=middle)
    between_m = (middle(light_m) + middle(deep_m)) / 2
    sorted_share = min(np.mean(light_m < between_m), np.mean(deep_m > between_m))
    return bool(middle(deep_m) > _LEAST_RATIO * middle(light_m) and sorted_share >= _LEAST_SORTED)
