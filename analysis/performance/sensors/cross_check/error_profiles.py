"""The ways in which an error may vary over time, and the prior probability of each."""

import numpy as np

from analysis.array_types import Array
from analysis.performance.sensors.cross_check.segments import Segments

# All by judgement.
_MAX_DRIFTS = 16
_MIN_DRIFT_SEGMENTS = 8  # after the one in which it begins
_MID_VOYAGE_ODDS = 0.15  # of a step at sea, against one in port
_DURATION_EXPONENT = 1.5  # a temporary error is less likely the more voyages it lasts
# The shares of all errors.
_UNTIL_NOW, _REPAIRED, _TEMPORARY, _CONSTANT, _DRIFTING = 0.45, 0.07, 0.23, 0.1, 0.15


class ErrorProfiles:
    """A profile has a value from 0 to 1 for each segment. The methods work on all profiles at once.

    First come the boxcars: one for every run of segments, 1 inside the run and 0 outside it. Then come the
    drifts: ramps from 0 at their start to 1 at the last segment.
    """

    def __init__(self, segments: Segments) -> None:
        self._count = count = len(segments)
        self._first, self._stop = first, stop = np.triu_indices(count + 1, 1)
        time_s, voyage = segments["time_s"], segments.voyage_index
        onsets_s = time_s[: max(count - _MIN_DRIFT_SEGMENTS, 0) : count // _MAX_DRIFTS + 1, None]
        self._drifts = np.maximum(time_s - onsets_s, 0) / np.maximum(time_s[-1] - onsets_s, 1)

        is_in_port = np.diff(voyage, prepend=-1, append=-1) != 0  # for each boundary of a segment
        boundary_odds = np.where(is_in_port, 1, _MID_VOYAGE_ODDS)
        odds = boundary_odds[first] * boundary_odds[stop]
        voyage_counts = voyage[stop - 1] - voyage[first] + 1
        from_start, to_end = first == 0, stop == count
        prior = np.zeros(len(first))
        for share, chosen, weight in (
            (_UNTIL_NOW, ~from_start & to_end, odds),
            (_REPAIRED, from_start & ~to_end, odds),
            (_TEMPORARY, ~from_start & ~to_end, odds / voyage_counts**_DURATION_EXPONENT),
            (_CONSTANT, from_start & to_end, odds),
        ):
            prior[chosen] = share * weight[chosen] / weight[chosen].sum()

        drift_count = len(self._drifts)
        self.log_prior = np.log(np.append(prior, np.full(drift_count, _DRIFTING / max(drift_count, 1))))
        self.voyage_counts = np.append(voyage_counts, np.full(drift_count, voyage[-1] + 1))
        self.is_drift = np.arange(len(self.log_prior)) >= len(first)
        self.constant_index = count - 1  # of the boxcar that covers every segment

    def dot(self, values: Array) -> Array:
        """p . values for each profile p. Cumulative sums make it quick."""
        total = np.append(0, np.cumsum(values))
        return np.append(total[self._stop] - total[self._first], self._drifts @ values)

    def quadratic_forms(self, matrix: Array) -> Array:
        """p . matrix . p for each profile p. The matrix must be symmetric."""
        total = np.pad(matrix.cumsum(0).cumsum(1), (1, 0))
        first, stop, diagonal = self._first, self._stop, total.diagonal()
        of_boxcars = diagonal[first] + diagonal[stop] - 2 * total[first, stop]
        return np.append(of_boxcars, ((self._drifts @ matrix) * self._drifts).sum(axis=1))

    def weighted_sum(self, weights: Array) -> Array:
        """The sum of the profiles, each times its weight: one value for each segment."""
        of_boxcars, of_drifts = weights[~self.is_drift], weights[self.is_drift]
        rises, falls = (np.bincount(at, of_boxcars, self._count + 1) for at in (self._first, self._stop))
        return np.asarray(np.cumsum(rises - falls)[:-1] + of_drifts @ self._drifts)
