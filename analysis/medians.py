"""Medians of values that have no NaN."""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from analysis.array_types import Array

_SD_PER_MAD = 1.48  # for a normal distribution


def median(values: NDArray[Any]) -> float:
    """The median. On a short array, numpy's own takes ten times as long."""
    ordered = np.sort(values)
    return float(ordered[(len(values) - 1) // 2] + ordered[len(values) // 2]) / 2


def running_median(values: Array, neighbours: int) -> Array:
    """The median of each value and its `neighbours` on each side. The ends are mirrored."""
    padded = np.pad(values, neighbours, "reflect")
    return np.asarray(np.median(sliding_window_view(padded, 2 * neighbours + 1), axis=1))


def robust_sd(errors: Array) -> float:
    """Estimates the standard deviation of errors around zero from their median absolute value (MAD)."""
    return _SD_PER_MAD * median(np.abs(errors))
