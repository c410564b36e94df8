"""The courses that an error may take through a history, and how likely each is beforehand."""

import numpy as np

from analysis.array_types import Array
from analysis.performance.sensors.spells import Spells

_MOST_DRIFTS = 16
_MID_VOYAGE = 0.15  # the odds of a change between two spells, against one in port
# The shares of all errors.
_LASTING, _MENDED, _PASSING, _THROUGHOUT, _DRIFTING = 0.45, 0.07, 0.23, 0.1, 0.15


class Shapes:
    """Every run of spells from `first` up to `stop`, then steady drifts. Each rises from 0 to 1."""

    def __init__(self, spells: Spells) -> None:
        self._count = count = len(spells)
        self._first, self._stop = first, stop = np.triu_indices(count + 1, 1)
        time_s, voyage = spells["time_s"], spells.voyage
        onsets_s = time_s[: max(count - 8, 0) : count // _MOST_DRIFTS + 1, None]
        self._drifts = np.maximum(time_s - onsets_s, 0) / np.maximum(time_s[-1] - onsets_s, 1)
        edge = np.where(np.diff(voyage, prepend=-1, append=-1) != 0, 1, _MID_VOYAGE)
        voyages = voyage[stop - 1] - voyage[first] + 1
        odds, from_start, to_end = edge[first] * edge[stop], first == 0, stop == count
        prior = np.zeros(len(first))
        for share, chosen, weight in (
            (_LASTING, ~from_start & to_end, odds),
            (_MENDED, from_start & ~to_end, odds),
            (_PASSING, ~from_start & ~to_end, odds / voyages**1.5),
            (_THROUGHOUT, from_start & to_end, odds),
        ):
            prior[chosen] = share * weight[chosen] / weight[chosen].sum()
        drifts = len(self._drifts)
        self.log_prior = np.log(np.append(prior, np.full(drifts, _DRIFTING / max(drifts, 1))))
        self.voyages = np.append(voyages, np.full(drifts, voyage[-1] + 1))
        self.is_drift = np.arange(len(self.log_prior)) >= len(first)
        self.throughout = count - 1  # the place of the run that covers every spell

    def dot(self, values: Array) -> Array:
        """Each shape's sum of products with a value for each spell."""
        total = np.append(0, np.cumsum(values))
        return np.append(total[self._stop] - total[self._first], self._drifts @ values)

    def squares(self, matrix: Array) -> Array:
        """Each shape's quadratic form with a symmetric matrix."""
        total = np.pad(matrix.cumsum(0).cumsum(1), (1, 0))
        first, stop, own = self._first, self._stop, total.diagonal()
        runs = own[first] + own[stop] - 2 * total[first, stop]
        return np.append(runs, ((self._drifts @ matrix) * self._drifts).sum(axis=1))

    def blend(self, weights: Array) -> Array:
        """The weighted sum of the shapes, a value for each spell."""
        runs, drifts = weights[~self.is_drift], weights[self.is_drift]
        edges = [np.bincount(places, runs, self._count + 1) for places in (self._first, self._stop)]
        return np.asarray(np.cumsum(edges[0] - edges[1])[:-1] + drifts @ self._drifts)
