"""The integrated seakeeping performance index of Kim, Lee and Lee, eqs. 14 to 18."""

from collections.abc import Sequence
from math import log, log1p, prod

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.safety.factors import FACTORS, PROPELLER_RACING

# The paper does not name its reference factor. Propeller racing's probability fits its subscript p.
REFERENCE_PROBABILITY = 0.1


def ispi(dangerousness: Array, limit_probabilities: Sequence[float]) -> Array:
    """Over the last axis, with eq. 17 as printed. One factor at its limit alone gives only 0.94."""
    log_limit = log1p(-prod(1 - probability for probability in limit_probabilities))
    # The chance of any exceedance is the sum, over the factors, of this one and none before it.
    # In logarithms, because in an ordinary sea the chances underflow.
    log_chances = log(REFERENCE_PROBABILITY) / np.clip(dangerousness, 1e-100, 1e6) ** 2
    log_clear = np.log1p(-np.exp(log_chances))
    terms = log_chances + (np.cumsum(log_clear, axis=-1) - log_clear)
    largest = terms.max(axis=-1)
    log_total = largest + np.log(np.exp(terms - largest[..., None]).sum(axis=-1))
    return np.where(dangerousness.max(axis=-1) == 0, 0.0, np.sqrt(log_limit / np.minimum(log_total, -1e-15)))


def without_racing(dangerousness: Array) -> Array:
    return np.asarray(dangerousness * (np.arange(len(FACTORS)) != PROPELLER_RACING))


def ispi_without_racing(dangerousness: Array, limit_probabilities: Sequence[float]) -> Array:
    """What the verdict counts of ISPI."""
    return ispi(without_racing(dangerousness), limit_probabilities)
