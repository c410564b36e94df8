"""Gives unsigned positions their hemispheres, by dead reckoning."""

import numpy as np

from analysis.array_types import Array
from analysis.physics.angles import signed

# By judgement:
_MOST_MISS_DEG = 3.0  # one wrong course or position costs no more than this
_FASTEST_DEG_H = 0.45
_JUMP_COST = 15.0  # for a step that no ship could make: five wrong reports


def with_signs(hours: Array, degrees: Array, run_deg: Array) -> Array:
    """The signs under which the steps between reports best match the runs (Viterbi's algorithm).

    `run_deg` is how far her course and speed took her north, or east, before each report.
    """
    rows = np.flatnonzero(np.isfinite(degrees))
    if len(rows) < 2:
        return np.full(len(degrees), np.nan)
    places = degrees[rows, None] * np.array([1.0, -1.0])
    steps = signed(places[1:, None, :] - places[:-1, :, None])  # by report, old sign and new sign
    reach = (_FASTEST_DEG_H * np.diff(hours[rows]) + 1)[:, None, None]
    misses = np.minimum(np.abs(steps - run_deg[rows[1:], None, None]), _MOST_MISS_DEG)
    costs = (np.nan_to_num(misses) + _JUMP_COST * (np.abs(steps) > reach)).tolist()
    plus, minus, origins = 0.0, 0.0, []
    for (stays_plus, turns_minus), (turns_plus, stays_minus) in costs:
        origins.append((minus + turns_plus < plus + stays_plus, minus + stays_minus < plus + turns_minus))
        plus, minus = min(plus + stays_plus, minus + turns_plus), min(plus + turns_minus, minus + stays_minus)
    is_minus = [minus < plus]
    for origin in reversed(origins):
        is_minus.append(origin[is_minus[-1]])
    placed = degrees.copy()
    placed[rows] *= np.where(is_minus[::-1], -1, 1)
    return placed
