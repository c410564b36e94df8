"""Cuts one channel into windows of half an hour, to find where it is flat and whether it is noisy."""

from functools import cached_property

import numpy as np

from analysis.array_types import Array
from analysis.performance.rows.logged import Logged, Mask, runs_of

# All by judgement.
_WINDOW_S = 1800
MIN_WINDOW_ROWS = 6
_MIN_WINDOWS = 4  # in a long flat run, and for any statistic of the windows
_MAX_WINDOWS_SAMPLED = 60  # for speed
_HOLD_FACTOR = 3  # a long flat run is this many times longer than the logger usually repeats a reading
_MAX_BRIEFLY_FLAT_SHARE = 0.1  # of the windows that vary
_MIN_REVERSAL_SHARE = 0.25  # of the steps change direction; in white noise two in three do
_MIN_NOISE_STEPS = 2.5  # times the resolution
_COARSE_RESOLUTION = 0.02  # of the largest value


class WindowedSignal:
    """A window is flat if its range is within `tolerance` plus `relative_tolerance` times its level.

    A flat run is a slice of flat windows at one level.
    """

    def __init__(self, logged: Logged, values: Array, tolerance: float, relative_tolerance: float) -> None:
        self.values = values
        self._window_rows = size = max(logged.rows_in(_WINDOW_S), MIN_WINDOW_ROWS)
        self._windows = values[: logged.count // size * size].reshape(-1, size)
        self.level = np.fmax.reduce(self._windows, axis=1)
        self._range = self.level - np.fmin.reduce(self._windows, axis=1)
        self._tolerance = tolerance + relative_tolerance * np.abs(self.level)
        self._under_way = logged.under_way[: len(self.level) * size : size]
        self._varying = self._under_way & (self._range > self._tolerance)

    def row_slice(self, run: slice) -> slice:
        return slice(run.start * self._window_rows, run.stop * self._window_rows)

    def long_flat_runs(self) -> list[slice]:
        """The flat runs that are too long to come from a logger that repeats each reading."""
        lengths = np.array([run.stop - run.start for run in self._flat_runs if self._under_way[run].any()])
        logger_repeats = len(lengths) >= 2 * _MIN_WINDOWS and lengths.sum() > self._varying.sum()
        min_length = max(_MIN_WINDOWS, _HOLD_FACTOR * (np.median(lengths) + 1) if logger_repeats else 0)
        return [run for run in self._flat_runs if run.stop - run.start >= min_length]

    def flat_rows(self, runs: list[slice]) -> Mask:
        """The rows of these runs, and those at the same level in the window before and after each."""
        rows = np.zeros(len(self.values), bool)
        for run in runs:
            widened = self.row_slice(slice(max(run.start - 1, 0), run.stop + 1))
            distance = np.abs(self.values[widened] - self.level[run.start])
            rows[widened] |= distance <= 2 * self._tolerance[run.start]
        return rows

    @cached_property
    def is_noisy(self) -> bool:
        """Whether it normally shows noise well above its resolution, and is seldom flat for a short time."""
        varying = self._varying.sum()
        if varying < _MIN_WINDOWS:
            return False
        short_runs = (run for run in self._flat_runs if run.stop - run.start < _MIN_WINDOWS)
        briefly_flat = sum(self._under_way[run].sum() for run in short_runs)
        return bool(
            briefly_flat <= _MAX_BRIEFLY_FLAT_SHARE * varying
            and np.mean(self._steps[:, 1:] * self._steps[:, :-1] < 0) > _MIN_REVERSAL_SHARE
            and np.median(self._range[self._varying]) > _MIN_NOISE_STEPS * self._resolution
        )

    @property
    def is_coarsely_rounded(self) -> bool:
        """False if few windows vary: one jump to or from a frozen value does not show the resolution."""
        largest = np.fmax.reduce(np.abs(self.level))
        return bool(self._varying.sum() >= _MIN_WINDOWS and self._resolution > _COARSE_RESOLUTION * largest)

    @cached_property
    def _steps(self) -> Array:
        """The changes from row to row, in a sample of the windows that vary."""
        varying = np.flatnonzero(self._varying)
        return np.diff(self._windows[varying[:: len(varying) // _MAX_WINDOWS_SAMPLED + 1]], axis=1)

    @cached_property
    def _resolution(self) -> float:
        steps = np.abs(self._steps)
        return float(steps[steps > 0].min(initial=np.inf))

    @cached_property
    def _flat_runs(self) -> list[slice]:
        flat = self._range <= self._tolerance
        flat[flat] = np.isfinite(self._windows[flat]).sum(axis=1) > 1  # one reading alone proves nothing
        runs = []
        for start, stop in runs_of(flat):
            first = start
            for index in range(start + 1, stop + 1):
                if index == stop or abs(self.level[index] - self.level[first]) > self._tolerance[first]:
                    runs.append(slice(first, index))
                    first = index
        return runs
