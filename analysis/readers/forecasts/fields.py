"""One quantity over time and space, decoded only where and when it is asked for.

A quantity is `wind_u`, `wind_v`, `wind_speed`, `wind_dir`, the same four of `current` (m/s), `sea_temp` (C),
or one of SEA_SYSTEMS followed by `_height`, `_dir`, `_peak_dir`, or by one of the period kinds in sea_state.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.array_types import Array
from analysis.readers.forecasts.issues import IssueTimes, SourceFile
from analysis.readers.forecasts.places import Indices, Neighbours, Places, bracket
from analysis.units import HOUR_S

SEA_SYSTEMS = ("wave", "wind_wave", "swell", "swell1", "swell2", "swell3")

# These are set by judgement.
_WINDOW_CELLS = 128 * 128  # how much of a large grid stays in memory, for each time
LONGEST_GAP_S = 24 * HOUR_S  # weather is not interpolated across a longer gap
_LONGEST_SLOW_GAP_S = 32 * 24 * HOUR_S  # currents and temperatures also come as monthly means
_NO_SOURCE = SourceFile()
_LEAST_WEIGHT = 1e-6
_LEAST_SEA = 0.01  # the weight of sea cells round a position; with less, it is on land


@dataclass(frozen=True)
class Frame:
    """One quantity at one time. `read` gives a block of rows and columns, with NaN on land."""

    quantity: str
    places: Places
    time_s: float
    issued_s: float | None  # None where the file does not say
    read: Callable[[slice, slice], Array]
    source: SourceFile = _NO_SOURCE


@dataclass(frozen=True)
class SurroundingValues:
    """The values around each position, as (positions, times before and after, cells), and their weights."""

    values: Array
    in_space: Array
    in_time: Array

    def interpolate(self, values: Array | None = None, *, both_times: bool = True) -> Array:
        """Interpolate in space and time, without land cells. NaN if no sea cell is near.

        With `both_times`, there must be a value both before and after the time.
        """
        values = self.values if values is None else values
        known = np.isfinite(values)
        weights = known * self.in_space[:, None, :]
        cover = weights.sum(axis=2)
        at_times = (np.where(known, values, 0) * weights).sum(axis=2) / np.maximum(cover, _LEAST_WEIGHT)
        in_time = self.in_time * (cover >= _LEAST_SEA)
        total = in_time.sum(axis=1)
        enough = total > (1 - _LEAST_WEIGHT if both_times else _LEAST_WEIGHT)
        return np.where(enough, (at_times * in_time).sum(axis=1) / np.maximum(total, _LEAST_WEIGHT), np.nan)

    def interpolate_direction(self, *, both_times: bool = True) -> Array:
        angle = np.radians(self.values)
        east, north = (self.interpolate(part(angle), both_times=both_times) for part in (np.sin, np.cos))
        return np.asarray(np.degrees(np.arctan2(east, north)) % 360)


class QuantityField:
    """The frames of one quantity on one grid, over time. Where forecasts overlap, the later issue is used."""

    def __init__(self, frames: Sequence[Frame]) -> None:
        self._frames = _latest_frames(frames)
        self.times_s = np.array([frame.time_s for frame in self._frames])
        dates = [(frame.issued_s, frame.source.saved_s, frame.source.start_s) for frame in self._frames]
        self._issues = np.array(dates, float).T
        self._paths = np.array([frame.source.path for frame in self._frames], object)
        slow = frames[0].quantity.startswith(("current", "sea_temp"))
        self._longest_gap_s = _LONGEST_SLOW_GAP_S if slow else LONGEST_GAP_S
        self._shape = rows, columns = frames[0].places.shape
        height = min(rows, _WINDOW_CELLS // min(columns, 128))
        self._window = (height, min(columns, _WINDOW_CELLS // height))
        self._origins = np.full((len(self._frames), 2), -_WINDOW_CELLS)

    @cached_property
    def _cached_windows(self) -> Array:
        return np.zeros((len(self._frames), *self._window), np.float32)  # takes memory only once written

    def sources(self, time_s: Array) -> tuple[IssueTimes, Array]:
        """The issue times and the file path of the frame at or before each time."""
        frames = np.maximum(np.searchsorted(self.times_s, time_s, side="right") - 1, 0)
        return IssueTimes(*self._issues[:, frames]), self._paths[frames]

    def corners(self, time_s: Array, near: Neighbours) -> SurroundingValues:
        frames, in_time = bracket(self.times_s, time_s, 1.0)
        too_long = np.ptp(self.times_s[frames], axis=1) > self._longest_gap_s
        in_time[too_long & (in_time.max(axis=1) < 1)] = 0
        wanted = (in_time > 0)[:, :, None] & (near.weights > 0)[:, None, :]
        position, when, cell = np.nonzero(wanted)
        values = np.full(wanted.shape, np.nan)
        values[wanted] = self._values(
            frames[position, when], near.rows[position, cell], near.columns[position, cell]
        )
        return SurroundingValues(values, near.weights, in_time)

    def _values(self, frames: Indices, rows: Indices, columns: Indices) -> Array:
        height, width = self._window
        down, right = rows - self._origins[frames, 0], (columns - self._origins[frames, 1]) % self._shape[1]
        missed = (down < 0) | (down >= height) | (right >= width)
        if not missed.any():
            return np.asarray(self._cached_windows[frames, down, right])
        values = np.empty(len(frames), np.float32)
        values[~missed] = self._cached_windows[frames[~missed], down[~missed], right[~missed]]
        for frame in np.unique(frames[missed]):
            these = missed & (frames == frame)
            values[these] = self._decode(int(frame), rows[these], columns[these])
        return values

    def _decode(self, frame: int, rows: Indices, columns: Indices) -> Array:
        """Decode these cells, and keep a window round them for the next call."""
        (all_rows, all_columns), (height, width) = self._shape, self._window
        top = min(max(int(rows[0]) - height // 2, 0), all_rows - height)
        kept_columns = (int(columns[0]) - width // 2 + np.arange(width)) % all_columns
        first_row, last_row = min(top, rows.min()), max(top + height - 1, rows.max())
        first, last = min(kept_columns.min(), columns.min()), max(kept_columns.max(), columns.max())
        block = self._frames[frame].read(slice(first_row, last_row + 1), slice(first, last + 1))
        self._cached_windows[frame] = block[top - first_row : top - first_row + height, kept_columns - first]
        self._origins[frame] = top, kept_columns[0]
        return np.asarray(block[rows - first_row, columns - first])


def _latest_frames(frames: Sequence[Frame]) -> list[Frame]:
    """The frames in order of time. A later issue replaces an earlier one over its whole span."""
    issues: dict[float, dict[float, Frame]] = {}
    for frame in frames:
        issues.setdefault(frame.issued_s or 0, {}).setdefault(frame.time_s, frame)
    chosen: list[Frame] = []
    for _, issue in sorted(issues.items()):
        start, end = min(issue), max(issue)
        if chosen and chosen[-1].time_s >= start:
            chosen = [frame for frame in chosen if not start <= frame.time_s <= end]
        chosen += issue.values()
        chosen.sort(key=lambda frame: frame.time_s)
    return chosen
