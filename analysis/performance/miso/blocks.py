"""Cuts a voyage into half-overlapping blocks of evenly spaced samples, and puts it together again."""

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.errors import InputError
from analysis.units import HOUR_S

BLOCK = 1024
LONGEST_INTERVAL_S = 60.0
FEWEST_BLOCKS = 8

Spectra = NDArray[np.complexfloating]

_MOST_FILLED_IN_A_ROW = 2
_MOST_FILLED_SHARE = 0.1
_WINDOW = np.sin(np.pi * np.arange(BLOCK) / BLOCK) ** 2  # Hann: half-overlapping copies add up to one
_OTHER_METHODS = "Use the method calibrated."


class Blocks:
    """One or two dropped samples are interpolated. No block reaches across a longer gap or a barred row."""

    def __init__(self, times_s: Array, barred: NDArray[np.bool_]) -> None:
        spacings_s = np.diff(times_s)
        self.interval_s = float(np.median(spacings_s[spacings_s > 0])) if spacings_s.any() else 1.0
        if self.interval_s > 1.02 * LONGEST_INTERVAL_S:
            cause = f"MISO needs a row at least every {LONGEST_INTERVAL_S:.0f} s"
            raise InputError(f"{cause}; this log has one every {self.interval_s:.0f} s", _OTHER_METHODS)
        steps = np.rint(spacings_s / self.interval_s)
        broken = (steps > _MOST_FILLED_IN_A_ROW + 1) | barred[1:]
        self._slots = np.append(0, np.cumsum(np.where(broken, 1, steps))).astype(np.intp)
        self._length = int(self._slots[-1]) + 1
        edges = np.concatenate([[0], self._slots[1:][broken], [self._length]])
        runs = np.flatnonzero(np.diff(edges) >= BLOCK)
        starts = [
            start for run in runs for start in range(edges[run], edges[run + 1] - BLOCK + 1, BLOCK // 2)
        ]
        logged = np.zeros(self._length, bool)
        logged[self._slots] = True
        self._members = np.array(starts, np.intp)[:, None] + np.arange(BLOCK)
        self._members = self._members[logged[self._members].mean(axis=1) >= 1 - _MOST_FILLED_SHARE]
        self.count = len(self._members)
        if self.count < FEWEST_BLOCKS:
            hours = (FEWEST_BLOCKS + 1) / 2 * BLOCK * self.interval_s / HOUR_S
            raise InputError(
                f"MISO needs {FEWEST_BLOCKS} blocks of {BLOCK} unbroken rows, about {hours:.0f} h of steady "
                f"sailing at this log's rate; this voyage has {self.count}",
                _OTHER_METHODS,
            )

    def transform(self, values: Array) -> Spectra:
        """[block, frequency], each block's mean removed."""
        blocks = np.interp(np.arange(self._length), self._slots, values)[self._members]
        return np.fft.rfft((blocks - blocks.mean(axis=1, keepdims=True)) * _WINDOW)

    def restore(self, spectra: Spectra) -> Array:
        """A value for each row. It fades to zero at the ends of a run of blocks."""
        blocks = np.fft.irfft(spectra, BLOCK)
        return np.asarray(
            np.bincount(self._members.ravel(), blocks.ravel(), self._length)[self._slots], float
        )
