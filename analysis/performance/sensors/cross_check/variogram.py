"""Estimates how much more a comparison scatters on this ship than expected, by a robust variogram.

It uses the differences between pairs of segments at several lags. A step in a sensor changes only the few
pairs that span the step, so it hardly moves a quantile of the differences.
"""

from collections.abc import Iterator, Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.performance.rows.logged import Mask
from analysis.performance.sensors.cross_check.segments import Segments
from analysis.units import DAY_S

# All by judgement.
_QUANTILE = 0.8  # above the median, since real errors have long tails
_MIN_SAMPLES = 3
_CORRELATION_TIMES_S = (120 * DAY_S, 480 * DAY_S)  # a season, and a good part of a docking interval
_LAG_TOLERANCE = 0.5  # of a correlation time
_MAX_INDEPENDENT_DAYS = 5  # more days in a segment add little, since their errors are correlated
_SLOPE_PRIOR_FACTOR = 3  # a fitted slope may be this many times the expected one
_STUDENT_T_DOF = 4
_ITERATIONS = 4

_CHI_SQUARE_AT_QUANTILE = NormalDist().inv_cdf((1 + _QUANTILE) / 2) ** 2  # one degree of freedom
_VARIANCE_PER_MEDIAN_SQUARE = 2.2  # for normal errors: 1.48 squared


class Regressor(NamedTuple):
    """A quantity that a comparison may depend on linearly, with a slope of about `slope_sd`."""

    values: Array
    slope_sd: float


def with_own_scatter(
    segments: Segments, values: Array, expected: Array, regressors: Sequence[Regressor]
) -> Array:
    """The `expected` covariance of `values`, plus the scatter that they show and the regressors' effects."""
    design = np.nan_to_num(np.column_stack([each.values for each in regressors]))
    slope_sds = np.array([each.slope_sd for each in regressors])
    known = np.flatnonzero(np.isfinite(values))
    covariance = expected.copy()
    if len(known) > _MIN_SAMPLES:
        block = np.ix_(known, known)
        known_covariance = covariance[block]
        step_variances = np.diagonal(_difference_variances(known_covariance), 1)
        slopes = _fit_slopes(values[known], design[known], slope_sds, step_variances)
        slope_sds = np.maximum(slope_sds, np.abs(slopes))
        residuals = values[known] - design[known] @ slopes
        squares = np.subtract.outer(residuals, residuals) ** 2
        for kernel, pairs, samples in _variance_components(segments, known):
            if samples >= _MIN_SAMPLES and pairs.any():
                excess = (
                    squares[pairs] / _CHI_SQUARE_AT_QUANTILE - _difference_variances(known_covariance)[pairs]
                )
                scales = excess / _difference_variances(kernel)[pairs]
                # Few samples get a lower quantile, so that only clear scatter is added.
                known_covariance += max(np.quantile(scales, _QUANTILE * (1 - samples**-0.5)), 0) * kernel
        covariance[block] = known_covariance
    return np.asarray(covariance + (design * slope_sds**2) @ design.T)


def _variance_components(segments: Segments, known: NDArray[np.intp]) -> Iterator[tuple[Array, Mask, float]]:
    """The scatter from segment to segment, from voyage to voyage, and over months.

    Each is a kernel, the pairs of segments that measure it, and the number of independent samples.
    """
    count, time_s = len(known), segments["time_s"][known]
    per_segment = np.diag(24 / segments["hours"][known] + 1 / _MAX_INDEPENDENT_DAYS)
    yield per_segment, np.eye(count, k=1, dtype=bool), count - 1
    voyage = np.unique(segments.voyage_index[known], return_inverse=True)[1]
    lag = np.subtract.outer(voyage, voyage)
    yield (lag == 0).astype(float), lag == 1, voyage[-1]
    for correlation_s in _CORRELATION_TIMES_S:
        lag = np.subtract.outer(time_s, time_s) / correlation_s
        yield np.exp(-np.abs(lag)), np.abs(lag - 1) < _LAG_TOLERANCE, lag.max()


def _difference_variances(covariance: Array) -> Array:
    """For each pair of segments, the variance of the difference between their values."""
    variances = covariance.diagonal()
    return np.asarray(np.add.outer(variances, variances) - 2 * covariance)


def _fit_slopes(values: Array, design: Array, slope_sds: Array, step_variances: Array) -> Array:
    """Ridge regression on the steps from segment to segment, reweighted for Student-t errors."""
    steps, design_steps = np.diff(values), np.diff(design, axis=0)
    slopes: Array = np.zeros(len(slope_sds))
    for _ in range(_ITERATIONS):
        squares = (steps - design_steps @ slopes) ** 2
        variances = np.maximum(step_variances, _VARIANCE_PER_MEDIAN_SQUARE * np.median(squares))
        weights = (_STUDENT_T_DOF + 1) / (_STUDENT_T_DOF * variances + squares)
        weighted = design_steps.T * weights
        normal_matrix = weighted @ design_steps + np.diag((_SLOPE_PRIOR_FACTOR * slope_sds) ** -2.0)
        slopes = np.linalg.solve(normal_matrix, weighted @ steps)
    return slopes
