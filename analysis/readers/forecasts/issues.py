"""Decides which of two forecasts is newer, where the files show it."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.units import DAY_S, HOUR_S

Mask = NDArray[np.bool_]

_UTC_STAMP = re.compile(
    r"(?<!\d)(\d{4})-?(\d\d)-?(\d\d)[T_ -]?(\d\d)(?:[:-]?(\d\d))?(?:[:-]?(\d\d))?(?:Z|[ _]?UTC)(?![a-z])",
    re.IGNORECASE,
)
# By judgement:
_LONGEST_LEAD_S = 20 * DAY_S  # a file time further ahead of the forecast comes from a wrong clock
_ONE_COPY_S = HOUR_S  # files saved this close together may have been copied together, in any order


@dataclass(frozen=True)
class SourceFile:
    """A forecast's file: its time on disk, and the first hour that it covers. NaN is unknown."""

    path: str = ""
    saved_s: float = np.nan
    start_s: float = np.nan

    @classmethod
    def checked(cls, path: str, saved_s: float, start_s: float) -> "SourceFile":
        """A file whose time on disk is unknown if it is implausibly early."""
        return cls(path, saved_s if saved_s > start_s - _LONGEST_LEAD_S else np.nan, start_s)


class IssueTimes(NamedTuple):
    """The times that show a forecast's age, at each position. `issued_s` is NaN if it is not stated."""

    issued_s: Array
    saved_s: Array
    start_s: Array


def time_in_name(name: str) -> float | None:
    """The time in a name, if it has just one and marks it as UTC. Others may be local, or valid times."""
    stamps = _UTC_STAMP.findall(name)
    if len(stamps) != 1:
        return None
    year, month, day, hour, minute, second = (int(part or 0) for part in stamps[0])
    try:
        return datetime(year, month, day, hour, minute, second, tzinfo=UTC).timestamp()
    except ValueError:
        return None


def is_newer(one: IssueTimes, other: IssueTimes) -> Mask:
    """True only where it is certain. Copying a file changes its time, so that time alone is not enough."""
    other_undated = np.isnan(other.issued_s)
    by_issue = one.issued_s > np.where(other_undated, other.saved_s, other.issued_s)
    by_file = (one.start_s > other.start_s) & (
        np.minimum(one.start_s, one.saved_s) > other.saved_s + _ONE_COPY_S
    )
    return np.asarray(np.where(np.isnan(one.issued_s), by_file & other_undated, by_issue))


def not_outdated(issues: IssueTimes, given: Mask) -> Mask:
    """For arrays of (forecasts, positions): where a forecast has a value, and no newer one has."""
    current = given.copy()
    for row, covered in enumerate(given):
        at = np.flatnonzero(covered)
        one, all_of_them = (IssueTimes(*(times[rows, at] for times in issues)) for rows in (row, slice(None)))
        current[:, at] &= ~is_newer(one, all_of_them)
    return current
