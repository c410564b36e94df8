"""First-order lags and correlated noise, on evenly spaced samples."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array

Vectors = NDArray[np.inexact[Any]]  # complex: north + i east, or ahead + i to starboard


def lagged(values: Array, steps: float) -> Array:
    """A first-order lag with a time constant of `steps` samples. It starts at the first value."""
    decay = math.exp(-1 / steps)
    result = (1 - decay) * (values - values[0])
    shift = 1
    while decay > 1e-9 and shift < len(result):  # the recursion, unrolled by doubling
        result[shift:] += decay * result[:-shift]
        decay, shift = decay * decay, 2 * shift
    return np.asarray(result + values[0])


def wander(random: np.random.Generator, count: int, steps: float) -> Array:
    """AR(1) noise of unit variance, with a correlation time of `steps` samples."""
    decay = math.exp(-1 / steps)
    innovations = random.standard_normal(count) * math.sqrt((1 + decay) / (1 - decay))
    innovations[0] = random.standard_normal()
    return lagged(innovations, steps)


def smooth_wander(random: np.random.Generator, count: int, steps: float) -> Array:
    """As `wander`, but smoothed from one sample to the next."""
    lead = math.ceil(steps)
    return lagged(wander(random, count + lead, 0.8 * steps), 0.2 * steps)[lead:] / math.sqrt(0.8)


def averaged_noise(random: np.random.Generator, count: int, memory_s: float, interval_s: float) -> Array:
    """AR(1) noise as a logger records it. The variance falls from 1 as the logger averages for longer."""
    return wander(random, count, memory_s / interval_s) / math.sqrt(1 + interval_s / (2 * memory_s))


def bearing_deg(vector: Vectors) -> Array:
    return np.asarray(np.degrees(np.angle(vector)) % 360)
