"""Fills the missing values of an array, which are NaN, from other arrays."""

from typing import overload

import numpy as np

from analysis.array_types import Array


@overload
def first_known(first: Array, /, *others: Array | None) -> Array: ...
@overload
def first_known(*choices: Array | None) -> Array | None: ...
def first_known(*choices: Array | None) -> Array | None:
    """Row by row, the first of these that has a value."""
    merged = None
    for values in choices:
        if values is not None:
            merged = values if merged is None else np.where(np.isnan(merged), values, merged)
    return merged
