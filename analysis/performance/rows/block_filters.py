"""ISO 19030-2 Annexes I and J: outliers within, and steadiness of, ten-minute blocks."""

from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.channels import CHANNELS
from analysis.performance.rows.logged import Logged, Mask
from analysis.physics.angles import fold

BLOCK_S = 600
OUTLIER_CHANNELS = (
    "stw_kn", "sog_kn", "rpm", "rel_wind_speed_ms", "rel_wind_dir_deg", "heading_deg", "rudder_deg",
    "depth_m", "sea_temp_c", "air_temp_c",
)  # fmt: skip
# Annex J: the largest standard deviation within a block.
STEADY_LIMITS = {"rpm": 3.0, "stw_kn": 0.5, "sog_kn": 0.5, "rudder_deg": 1.0}


class TimeBlocks:
    """Consecutive blocks that start on the clock. The times are in order, and in the unit of the length."""

    def __init__(self, time: NDArray[np.int64], length: int) -> None:
        first, last = (time[[0, -1]] // length).tolist() if len(time) else (0, -1)
        if last - first < len(time):
            edges = time.searchsorted(np.arange(first, last + 2) * length)
            edges = np.append(edges[:-1][edges[:-1] < edges[1:]], len(time))
        else:
            edges = np.append(np.unique(time // length, return_index=True)[1], len(time))
        self.starts, self.sizes = edges[:-1], edges[1:] - edges[:-1]

    def total(self, values: Array | Mask) -> Array:
        return np.asarray(np.add.reduceat(values, self.starts, dtype=np.float64))

    def per_row(self, values: Array) -> Array:
        return np.repeat(values.astype(np.float32), self.sizes)

    def deviations(self, values: Array, is_direction: bool = False) -> tuple[Array, Array, Array]:
        """Each row's distance from its block's mean, and each block's standard deviation and count."""
        known = np.isfinite(values)
        count = self.total(known)
        if is_direction:
            angle = np.radians(values)
            sin, cos = (self.total(np.where(known, part, 0)) for part in (np.sin(angle), np.cos(angle)))
            distance = fold(values - self.per_row(np.degrees(np.arctan2(sin, cos))))
        else:
            distance = np.abs(
                values - self.per_row(self.total(np.where(known, values, 0)) / np.maximum(count, 1))
            )
        distance = np.where(known, distance, 0)
        return distance, np.sqrt(self.total(distance * distance) / np.maximum(count, 1)), count


def chauvenet(blocks: TimeBlocks, values: Array, is_direction: bool = False) -> Mask:
    """Chauvenet's criterion: true where the block should hold under half a sample so far from its mean."""
    distance, sigma, count = blocks.deviations(values, is_direction)
    sizes, size_of_block = np.unique(count, return_inverse=True)
    cut = np.array([NormalDist().inv_cdf(1 - 0.25 / max(size, 1)) for size in sizes])[size_of_block]
    rounding = 1e-4 if is_direction else 1e-6 * np.abs(values)
    return np.asarray(distance > blocks.per_row(cut * sigma) + rounding)


def outliers(logged: Logged, power_kw: Array) -> Mask:
    """Annex I: the rows with an outlier in any channel."""
    blocks = TimeBlocks(logged.time_s, BLOCK_S)
    found = chauvenet(blocks, power_kw)
    for channel in OUTLIER_CHANNELS:
        if (values := logged.get(channel)) is not None:
            found |= chauvenet(blocks, values, CHANNELS[channel].is_direction)
    return found


def unsteady(logged: Logged, outlying: Mask) -> Mask:
    """Annex J: the rows of each block whose standard deviation, without outliers, is over a limit."""
    blocks = TimeBlocks(logged.time_s, BLOCK_S)
    failed = np.zeros(len(blocks.starts), bool)
    for channel, limit in STEADY_LIMITS.items():
        if (values := logged.get(channel)) is not None:
            failed |= blocks.deviations(np.where(outlying, np.nan, values))[1] > limit * (1 + 1e-6)
    return np.repeat(failed, blocks.sizes)
