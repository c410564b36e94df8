"""Finds the run of voyages over which a quantity stands apart from the rest."""

from dataclasses import dataclass

import numpy as np

from analysis.units import Array


@dataclass(frozen=True)
class Shifts:
    """[first, stop] for every run of voyages: its mean less that of the others, and the standard error.

    Both are NaN where either side has no value.
    """

    size: Array
    error: Array


def shifts_of(values: Array, errors: Array, lasting_error: float = 0.0) -> Shifts:
    """`errors` are each voyage's own; they grow if the voyages scatter by more once the shift is taken out."""
    known = np.isfinite(values)
    weight = np.where(known, errors**-2.0, 0)
    centred = np.where(known, values, 0)
    total_weight, total, count = (
        np.concatenate([[0], np.cumsum(each)]) for each in (weight, weight * centred, known)
    )
    inside_weight, inside = total_weight[None, :] - total_weight[:, None], total[None, :] - total[:, None]
    inside_count = count[None, :] - count[:, None]
    inside_weight = np.where((inside_count > 0) & (inside_count < count[-1]), inside_weight, np.nan)
    outside_weight, outside = total_weight[-1] - inside_weight, total[-1] - inside
    unexplained = weight @ centred**2 - inside**2 / inside_weight - outside**2 / outside_weight
    believed = 6  # the voyages' own errors count as this many degrees of freedom
    growth = np.maximum((unexplained + believed) / (count[-1] - 2 + believed), 0.7)
    error = np.sqrt(growth * (1 / inside_weight + 1 / outside_weight) + lasting_error**2)
    return Shifts(inside / inside_weight - outside / outside_weight, error)


def strongest(score: Array) -> slice | None:
    """The run with the highest positive score. Of a run and its complement, it prefers the later."""
    score = np.nan_to_num(score, nan=0.0)
    score[0] = 0  # a run from the start is the complement of one to the end
    first, stop = np.unravel_index(score.argmax(), score.shape)
    return slice(int(first), int(stop)) if score[first, stop] > 0 else None
