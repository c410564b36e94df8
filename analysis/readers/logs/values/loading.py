"""Estimates the draught of a passage whose reports say only laden or ballast."""

import numpy as np
import polars as pl

from analysis.findings import Finding
from analysis.readers.logs.mapping.layout_mapping import LoadingColumn


def fill_draughts(found: dict[str, pl.Series], groups: pl.Series, loading: LoadingColumn) -> list[Finding]:
    """Estimate the draughts in each run of laden or ballast reports that has none.

    The first and the last run are skipped, since another file may hold the rest of them.
    So is a run of one report: its word may be an error, or belong to the next passage.
    """
    runs = groups.forward_fill().rle_id().to_numpy()
    is_given = np.any([found[name].to_numpy() > 0 for name in loading.usual_m], axis=0)
    wanted = (
        ~np.isin(runs, [runs[0], runs[-1], *runs[is_given]])
        & groups.is_in([0.0, 1.0]).fill_null(False).to_numpy()
    )
    wanted &= np.bincount(runs)[runs] > 1
    if not wanted.any():
        return []
    for name, usual_m in loading.usual_m.items():
        estimated_m = np.where(groups.to_numpy() == 0, *usual_m.values())
        found[name] = pl.Series(estimated_m).cast(found[name].dtype).zip_with(pl.Series(wanted), found[name])
    name, usual_m = next(iter(loading.usual_m.items()))
    usual = " and ".join(f"{metres:g} m for {word}" for word, metres in usual_m.items())
    message = (
        f"{wanted.sum()} reports are of passages with no draught. "
        f"Theirs is estimated from {loading.column.name}: {usual}."
    )
    return [Finding("estimated", message, "note", name)]
