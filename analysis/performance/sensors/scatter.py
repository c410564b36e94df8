"""Learns how far a comparison scatters on this ship, beyond what is expected of any.

A robust variogram: differences between spells a short or a longer time apart. A sensor that steps upsets
only the few pairs that straddle the step, so a quantile of the pairs does not see it.
"""

from collections.abc import Iterator, Sequence
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.performance.rows.logged import Mask
from analysis.performance.sensors.spells import Spells
from analysis.units import DAY_S

_QUANTILE = 0.8  # above the median, since real errors have long tails
_CHI_SQUARE = NormalDist().inv_cdf((1 + _QUANTILE) / 2) ** 2
_LEAST_SAMPLES = 3
_MEMORIES_S = (120 * DAY_S, 480 * DAY_S)  # a season, and a good part of a docking interval
_DAYS_ALIKE = 5  # more days than this in a spell add little, since their errors are related
_SLOPE_FREEDOM = 3  # times the expected slope
_ROUNDS = 4


def with_own_scatter(
    spells: Spells, values: Array, expected: Array, slopes: Sequence[tuple[Array, float]]
) -> Array:
    """The covariance of `values`. Each of `slopes` is a quantity that they follow, and how far they may."""
    quantities = np.nan_to_num(np.column_stack([quantity for quantity, _ in slopes]))
    spreads = np.array([spread for _, spread in slopes])
    known = np.flatnonzero(np.isfinite(values))
    covariance = expected.copy()
    if len(known) > _LEAST_SAMPLES:
        block = np.ix_(known, known)
        own = covariance[block]
        fitted = _slopes(values[known], quantities[known], spreads, np.diagonal(_of_pairs(own), 1))
        spreads = np.maximum(spreads, np.abs(fitted))
        left = values[known] - quantities[known] @ fitted
        squares = np.subtract.outer(left, left) ** 2
        for pattern, pairs, samples in _patterns(spells, known):
            if samples >= _LEAST_SAMPLES and pairs.any():
                needed = (squares[pairs] / _CHI_SQUARE - _of_pairs(own)[pairs]) / _of_pairs(pattern)[pairs]
                # With few samples, only what they clearly show.
                own += max(np.quantile(needed, _QUANTILE * (1 - samples**-0.5)), 0) * pattern
        covariance[block] = own
    return np.asarray(covariance + (quantities * spreads**2) @ quantities.T)


def _patterns(spells: Spells, known: NDArray[np.intp]) -> Iterator[tuple[Array, Mask, float]]:
    """By spell, by voyage and over time: the covariance, the pairs that show it, and how many samples."""
    count, time_s = len(known), spells["time_s"][known]
    yield np.diag(24 / spells["hours"][known] + 1 / _DAYS_ALIKE), np.eye(count, k=1, dtype=bool), count - 1
    voyage = np.unique(spells.voyage[known], return_inverse=True)[1]
    apart = np.subtract.outer(voyage, voyage)
    yield 1.0 * (apart == 0), apart == 1, voyage[-1]
    for memory_s in _MEMORIES_S:
        apart = np.subtract.outer(time_s, time_s) / memory_s
        yield np.exp(-np.abs(apart)), np.abs(apart - 1) < 0.5, apart.max()


def _of_pairs(covariance: Array) -> Array:
    """The variance of the difference within each pair."""
    own = covariance.diagonal()
    return np.asarray(np.add.outer(own, own) - 2 * covariance)


def _slopes(values: Array, quantities: Array, spreads: Array, variances: Array) -> Array:
    """Ridge regression on the steps from spell to spell, with Student-t errors."""
    steps, moves = np.diff(values), np.diff(quantities, axis=0)
    fitted: Array = np.zeros(len(spreads))
    for _ in range(_ROUNDS):
        squares = (steps - moves @ fitted) ** 2
        weights = 5 / (4 * np.maximum(variances, 2.2 * np.median(squares)) + squares)
        normal = (moves.T * weights) @ moves + np.diag((_SLOPE_FREEDOM * spreads) ** -2.0)
        fitted = np.linalg.solve(normal, (moves.T * weights) @ steps)
    return fitted
