"""Medians of values that have no NaN."""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from analysis.array_types import Array


def median(values: NDArray[Any]) -> float:
    """numpy's own takes ten times as long on a few."""
    ordered = np.sort(values)
    return float(ordered[(len(values) - 1) // 2] + ordered[len(values) // 2]) / 2


def running_median(values: Array, neighbours: int) -> Array:
    """Of each value and so many on either side. The ends are mirrored."""
    padded = np.pad(values, neighbours, "reflect")
    return np.asarray(np.median(sliding_window_view(padded, 2 * neighbours + 1), axis=1))


def robust_spread(errors: Array) -> float:
    """The standard deviation that the median size of these errors implies."""
    return 1.48 * median(np.abs(errors))
