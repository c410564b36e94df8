"""Linear look-up in a rising grid."""

import numpy as np

from analysis.array_types import Array


def locate(value: Array, grid: Array) -> tuple[np.ndarray, Array]:
    """The index of the grid point below each value, and the share of the way to the next point.

    A value outside the grid is moved to the nearest end.
    """
    position = np.interp(value, grid, np.arange(len(grid)))
    below = np.minimum(position.astype(np.intp), len(grid) - 2)
    return below, position - below
