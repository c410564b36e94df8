"""The hours before a row that its amounts cover. Time that no row covers is a gap."""

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.readers.logs.fill import median_step_h

BLOCK_MS = 600_000  # a logger's amounts are summed by ten minutes, as finely as voyages are found
# The rest are by judgement.
LONGEST_REPORT_H = 30.0
_REPORT_GAP_STEPS = 1.5
_CLOCK_SLACK_H = 2.0  # between a report's own hours and the time since the one before
# A logger has a gap after this many steps: the first for slow loggers, the second if within an hour.
_LEAST_GAP_STEPS, _MOST_GAP_STEPS = 2.5, 10


def block_of(time_ms: NDArray[np.int64]) -> NDArray[np.int64]:
    """The number of each time's block. A time on the edge ends its block."""
    return (time_ms - 1) // BLOCK_MS


def report_hours(time_h: Array, steaming_h: Array, step_h: float = 24.0) -> Array:
    """The time since the report before. After a missing report: its steaming hours, or else one step."""
    step_h = step_h if step_h < np.inf else 24.0
    since_h = np.diff(time_h, prepend=np.nan)
    longest_h = np.fmax(max(LONGEST_REPORT_H, _REPORT_GAP_STEPS * step_h), steaming_h + _CLOCK_SLACK_H)
    return np.where(since_h <= longest_h, since_h, np.where(steaming_h > 0, steaming_h, step_h))


def logger_hours(time_h: Array, has_reading: NDArray[np.bool_], step_h: float) -> Array:
    """The time since the reading before. After a gap, one step. NaN in a row with no reading."""
    read_h = time_h[has_reading]
    if not has_reading.all() or step_h == np.inf:  # this instrument may be slower than the rows
        step_h = median_step_h(read_h, 0.0)
    since_h = np.diff(read_h, prepend=np.nan)
    longest_h = max(_LEAST_GAP_STEPS * step_h, min(_MOST_GAP_STEPS * step_h, 1.0))
    hours = np.full(len(time_h), np.nan)
    hours[has_reading] = np.where(since_h <= longest_h, since_h, step_h)
    return hours
