"""Lags and random wander on evenly spaced samples."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array

Vectors = NDArray[np.inexact[Any]]  # complex: north + i east, or ahead + i to starboard


def lagged(values: Array, steps: float) -> Array:
    """A first-order lag with a time constant of `steps` samples, starting settled."""
    keep = math.exp(-1 / steps)
    result = (1 - keep) * (values - values[0])
    shift = 1
    while keep > 1e-9 and shift < len(result):  # the recursion, unrolled by doubling
        result[shift:] += keep * result[:-shift]
        keep, shift = keep * keep, 2 * shift
    return np.asarray(result + values[0])


def wander(random: np.random.Generator, count: int, steps: float) -> Array:
    """Unit-variance noise that forgets itself in `steps` samples."""
    keep = math.exp(-1 / steps)
    kicks = random.standard_normal(count) * math.sqrt((1 + keep) / (1 - keep))
    kicks[0] = random.standard_normal()
    return lagged(kicks, steps)


def smooth_wander(random: np.random.Generator, count: int, steps: float) -> Array:
    """As `wander`, without its jitter from one sample to the next."""
    lead = math.ceil(steps)
    return lagged(wander(random, count + lead, 0.8 * steps), 0.2 * steps)[lead:] / math.sqrt(0.8)


def flutter(random: np.random.Generator, count: int, memory_s: float, interval_s: float) -> Array:
    """Unit-variance wander as a logger sees it: averaging over a long interval takes most of it out."""
    return wander(random, count, memory_s / interval_s) / math.sqrt(1 + interval_s / (2 * memory_s))


def bearing_deg(vector: Vectors) -> Array:
    return np.asarray(np.degrees(np.angle(vector)) % 360)
