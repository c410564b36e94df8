"""Bayesian linear regression that learns its variances from the data (MacKay's fixed-point updates)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array

# By judgement.
_PRIOR_SAMPLES = 2.0  # how many observations a prior variance counts for
_OUTLIER_SDS = 2.5  # standard deviations; beyond this, a point's weight falls with its distance squared


@dataclass(frozen=True)
class Solution:
    """The coefficients' `mean` and `covariance`. `weight` is each point's precision."""

    mean: Array
    covariance: Array
    residual: Array
    weight: Array


class Regression:
    """The variance of the points is `fixed`, plus each column of `noises` times its entry of `noise_scales`.

    Columns with the same `block` number share a factor on their prior variance, in `block_scales`. Block 0
    keeps its prior. All factors start at 1, are learnt, and are kept from one `solve` to the next.
    """

    def __init__(self, values: Array, noises: Array, fixed: Array, blocks: int) -> None:
        self._values, self._noises, self._fixed = values, noises, fixed
        self.noise_scales: Array = np.ones(noises.shape[1])
        self.block_scales: Array = np.ones(blocks)
        self._robust_weight = np.ones(len(values))

    def solve(
        self, columns: Array, prior: Array, prior_sd: Array, block: NDArray[np.intp], rounds: int
    ) -> Solution:
        """The posterior of the coefficients, after `rounds` updates of the variances and outlier weights."""
        from_prior = self._values - columns @ prior
        for _ in range(rounds):
            scale = prior_sd * np.sqrt(self.block_scales[block])
            variance = self._fixed + self._noises @ self.noise_scales
            weight, scaled = self._robust_weight / variance, columns * scale
            weighted = scaled.T * weight
            covariance = np.linalg.inv(weighted @ scaled + np.eye(len(scale)))
            mean = covariance @ (weighted @ from_prior)
            residual = from_prior - scaled @ mean
            freedom = np.maximum(1 - np.einsum("ki,ik->i", covariance @ weighted, scaled), 1e-6)
            squares = residual**2 / variance
            self._robust_weight = _OUTLIER_SDS**2 / np.maximum(squares / freedom, _OUTLIER_SDS**2)
            shares = self._noises * self.noise_scales / variance[:, None]
            self.noise_scales = _updated(
                self.noise_scales, (squares * self._robust_weight) @ shares, freedom @ shares
            )
            observed, expected = (
                np.bincount(block, each, len(self.block_scales)).astype(float)
                for each in (mean**2, 1 - np.diag(covariance))
            )
            self.block_scales[1:] = _updated(self.block_scales, observed, expected)[1:]
        return Solution(prior + scale * mean, covariance * np.outer(scale, scale), residual, weight)


def _updated(scales: Array, observed: Array, expected: Array) -> Array:
    return np.asarray((scales * observed + _PRIOR_SAMPLES) / (expected + _PRIOR_SAMPLES))
