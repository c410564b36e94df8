"""Cuts a voyage into half-overlapping blocks of evenly spaced samples, and puts it together again."""

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.errors import InputError
from analysis.units import HOUR_S

BLOCK_ROWS = 1024  # as in Cho and Lee (2024)
# The other limits are by judgement.
LONGEST_INTERVAL_S = 60.0
MIN_BLOCKS = 8

Spectra = NDArray[np.complexfloating]

_MAX_FILLED_IN_A_ROW = 2
_MAX_FILLED_SHARE = 0.1
# The Hann window: half-overlapping copies add up to one.
_WINDOW = np.sin(np.pi * np.arange(BLOCK_ROWS) / BLOCK_ROWS) ** 2
_INTERVAL_MARGIN = 1.02  # for a logger whose clock is a little slow
_OTHER_METHODS = "Use the method calibrated."


class WelchBlocks:
    """Hann-windowed blocks, as in Welch's method.

    One or two missing samples are interpolated. No block crosses a longer gap or an unusable row.
    """

    def __init__(self, times_s: Array, follows_unusable: NDArray[np.bool_]) -> None:
        spacings_s = np.diff(times_s)
        self.interval_s = float(np.median(spacings_s[spacings_s > 0])) if spacings_s.any() else 1.0
        if self.interval_s > _INTERVAL_MARGIN * LONGEST_INTERVAL_S:
            cause = f"MISO needs a row at least every {LONGEST_INTERVAL_S:.0f} s"
            raise InputError(f"{cause}; this log has one every {self.interval_s:.0f} s", _OTHER_METHODS)
        steps = np.rint(spacings_s / self.interval_s)
        broken = (steps > _MAX_FILLED_IN_A_ROW + 1) | follows_unusable[1:]
        self._slots = np.append(0, np.cumsum(np.where(broken, 1, steps))).astype(np.intp)
        self._length = int(self._slots[-1]) + 1
        edges = np.concatenate([[0], self._slots[1:][broken], [self._length]])
        runs = np.flatnonzero(np.diff(edges) >= BLOCK_ROWS)
        starts = [
            start
            for run in runs
            for start in range(edges[run], edges[run + 1] - BLOCK_ROWS + 1, BLOCK_ROWS // 2)
        ]
        logged = np.zeros(self._length, bool)
        logged[self._slots] = True
        self._members = np.array(starts, np.intp)[:, None] + np.arange(BLOCK_ROWS)
        self._members = self._members[logged[self._members].mean(axis=1) >= 1 - _MAX_FILLED_SHARE]
        self.count = len(self._members)
        if self.count < MIN_BLOCKS:
            hours = (MIN_BLOCKS + 1) / 2 * BLOCK_ROWS * self.interval_s / HOUR_S
            raise InputError(
                f"MISO needs {MIN_BLOCKS} blocks of {BLOCK_ROWS} unbroken rows, about {hours:.0f} h of "
                f"steady sailing at this log's rate; this voyage has {self.count}",
                _OTHER_METHODS,
            )

    def transform(self, values: Array) -> Spectra:
        """The Fourier transform of each block without its mean, as [block, frequency]."""
        blocks = np.interp(np.arange(self._length), self._slots, values)[self._members]
        return np.fft.rfft((blocks - blocks.mean(axis=1, keepdims=True)) * _WINDOW)

    def restore(self, spectra: Spectra) -> Array:
        """The inverse of `transform`, by overlap-add. It fades to zero at the ends of a run of blocks."""
        blocks = np.fft.irfft(spectra, BLOCK_ROWS)
        return np.asarray(
            np.bincount(self._members.ravel(), blocks.ravel(), self._length)[self._slots], float
        )
