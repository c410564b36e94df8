"""The times that something covers, as a set of intervals. Times are in seconds since 1970."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array, Values
from analysis.units import HOUR_S

_JOINED_S = 2.0  # a shorter break is only rounding


@dataclass(frozen=True)
class Coverage:
    """The intervals are sorted and do not touch. Each includes its end and not its start."""

    starts_s: Array
    ends_s: Array

    @classmethod
    def of(cls, starts_s: Array, ends_s: Array) -> "Coverage":
        """From intervals that may overlap, in any order."""
        order = np.argsort(starts_s, kind="stable")
        order = order[(ends_s > starts_s)[order]]
        starts_s, ends_s = starts_s[order], np.maximum.accumulate(ends_s[order])
        breaks = np.flatnonzero(starts_s[1:] > ends_s[:-1] + _JOINED_S)
        return cls(np.r_[starts_s[:1], starts_s[breaks + 1]], np.r_[ends_s[breaks], ends_s[-1:]])

    @classmethod
    def union(cls, parts: Iterable["Coverage"]) -> "Coverage":
        every = [NOTHING, *parts]
        return cls.of(
            np.concatenate([each.starts_s for each in every]), np.concatenate([each.ends_s for each in every])
        )

    def __bool__(self) -> bool:
        return bool(len(self.starts_s))

    def __or__(self, other: "Coverage") -> "Coverage":
        return Coverage.union([self, other])

    def __and__(self, other: "Coverage") -> "Coverage":
        return ~(~self | ~other)

    def __sub__(self, other: "Coverage") -> "Coverage":
        return ~(~self | other)

    def __invert__(self) -> "Coverage":
        return Coverage.of(np.r_[-np.inf, self.ends_s], np.r_[self.starts_s, np.inf])

    @property
    def gaps(self) -> "Coverage":
        """The breaks between the first interval and the last."""
        return Coverage(self.ends_s[:-1], self.starts_s[1:])

    @property
    def lengths_s(self) -> Array:
        return self.ends_s - self.starts_s

    @property
    def total_h(self) -> float:
        return float(self.lengths_s.sum()) / HOUR_S

    def only(self, kept: NDArray[np.bool_]) -> "Coverage":
        return Coverage(self.starts_s[kept], self.ends_s[kept])

    def hours(self, from_s: Values, until_s: Values) -> Array:
        """The covered hours in each period."""
        if not self:
            return np.zeros(np.shape(until_s))
        return np.asarray(
            (np.interp(until_s, *self._running_s) - np.interp(from_s, *self._running_s)) / HOUR_S
        )

    def holds(self, times_s: Values) -> NDArray[np.bool_]:
        return np.asarray(np.append(self.starts_s, np.inf)[self.ends_s.searchsorted(times_s)] < times_s)

    @cached_property
    def _running_s(self) -> tuple[Array, Array]:
        """Each start and end, and the time covered until then."""
        until_end_s = np.cumsum(self.lengths_s)
        until_start_s = np.r_[0, until_end_s[:-1]]
        return np.c_[self.starts_s, self.ends_s].ravel(), np.c_[until_start_s, until_end_s].ravel()


NOTHING = Coverage(np.empty(0), np.empty(0))
