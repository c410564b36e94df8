"""ISPI: the integrated seakeeping performance index of Kim, Lee and Lee, eqs. 14 to 18."""

from collections.abc import Sequence
from math import log, log1p, prod

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.safety.factors import FACTORS, PROPELLER_RACING

# The paper does not name its reference factor. Propeller racing's probability fits its subscript p.
REFERENCE_PROBABILITY = 0.1


def ispi(dangerousness: Array, limit_probabilities: Sequence[float]) -> Array:
    """ISPI from the dangerousness of the factors, which are on the last axis. It has no unit; 1 is the limit.

    Eq. 17 is used as printed, so with the default probabilities one factor alone at its limit gives only
    0.94. The factors are treated as independent, which they are not, so ISPI is an index and not a
    probability.
    """
    log_limit = log1p(-prod(1 - probability for probability in limit_probabilities))
    # P(any limit is passed) is the sum over the factors of P(this one is passed, and none before it).
    # It is summed in logarithms, because in an ordinary sea the probabilities underflow.
    log_passed = log(REFERENCE_PROBABILITY) / np.clip(dangerousness, 1e-100, 1e6) ** 2
    log_not_passed = np.log1p(-np.exp(log_passed))
    terms = log_passed + (np.cumsum(log_not_passed, axis=-1) - log_not_passed)
    largest = terms.max(axis=-1)
    log_total = largest + np.log(np.exp(terms - largest[..., None]).sum(axis=-1))
    return np.where(dangerousness.max(axis=-1) == 0, 0.0, np.sqrt(log_limit / np.minimum(log_total, -1e-15)))


def without_racing(dangerousness: Array) -> Array:
    """The same values, with that of propeller racing set to 0."""
    return np.asarray(dangerousness * (np.arange(len(FACTORS)) != PROPELLER_RACING))


def ispi_without_racing(dangerousness: Array, limit_probabilities: Sequence[float]) -> Array:
    """The ISPI that the verdict uses. Propeller racing is a separate criterion there."""
    return ispi(without_racing(dangerousness), limit_probabilities)
