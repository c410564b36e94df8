"""A series of amounts, such as one consumer's fuel of one grade, from one source."""

from dataclasses import dataclass, replace
from enum import IntEnum, StrEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from analysis.account.coverage import Coverage
from analysis.array_types import Array, Values
from analysis.units import HOUR_S


class Item(StrEnum):
    DISTANCE = "distance_nm"  # over the ground
    SEA_HOURS = "sea_h"  # under way
    FUEL = "fuel_t"
    REVOLUTIONS = "rpm_h"  # shaft speed times hours
    # The rest are readings at one time. They cover no hours.
    SLIP = "slip_pct"
    ON_BOARD = "on_board_t"
    CARGO = "cargo_t"
    LAT = "lat"
    LON = "lon"


AMOUNTS = (Item.DISTANCE, Item.SEA_HOURS, Item.FUEL, Item.REVOLUTIONS)


class Basis(IntEnum):
    """Where a figure comes from, the most trusted first. Reports lead: they are the ship's own books."""

    REPORTS = 0
    LOGGER = 1
    # The rest are estimates.
    SPEED = 2  # over the ground, where the log's own distance is missing
    POSITIONS = 3
    SPEED_LOG = 4
    HOURS_ALONE = 5  # a report's hours with no miles, so that hours come from the source that gives the miles
    POWER = 6
    ACROSS_GAP = 7

    @property
    def is_estimate(self) -> bool:
        return self > Basis.LOGGER


@dataclass(frozen=True)
class SeriesKind:
    """With `is_total_rest`, the fuel is what the ship's total leaves after the consumers that are named."""

    item: str
    basis: int
    is_reports: bool
    consumer: str | None = None
    grade: str | None = None
    is_total_rest: bool = False


@dataclass(frozen=True)
class Series:
    """Each value is the amount in the `hours` before its time. The times are sorted."""

    kind: SeriesKind
    ends_s: Array
    hours: Array
    values: Array

    @property
    def starts_s(self) -> Array:
        return self.ends_s - HOUR_S * self.hours

    @cached_property
    def coverage(self) -> Coverage:
        return Coverage.of(self.starts_s, self.ends_s)

    def only(self, kept: NDArray[np.bool_] | NDArray[np.intp]) -> "Series":
        return Series(self.kind, self.ends_s[kept], self.hours[kept], self.values[kept])

    def share_within(self, times: Coverage) -> Array:
        """For each entry, the share of its hours that lies within these times."""
        within_h = times.hours(self.starts_s, self.ends_s)
        share = np.divide(within_h, self.hours, out=times.holds(self.ends_s) * 1.0, where=self.hours > 0)
        return np.asarray(share.round(6))

    def within(self, times: Coverage) -> "Series":
        """The part of each amount that lies within these times."""
        share = self.share_within(times)
        return replace(self, values=self.values * share).only(share > 0)

    def sums(self, from_s: Values, until_s: Values) -> Array:
        """The sum for each period, or NaN if it has no entry. An entry counts whole, where it ends."""
        first, stop = self.ends_s.searchsorted(from_s, "right"), self.ends_s.searchsorted(until_s, "right")
        return np.where(stop > first, self._running[stop] - self._running[first], np.nan)

    def by_the_hour(self) -> "Series":
        """Each entry of more than an hour, spread evenly over its time."""
        if not (self.hours > 1).any():
            return self
        pieces = np.ceil(self.hours.round(3)).clip(1).astype(int)
        hours, values = (np.repeat(each / pieces, pieces) for each in (self.hours, self.values))
        still_to_come = np.repeat(pieces.cumsum(), pieces) - np.arange(1, pieces.sum() + 1)
        return joined(
            [
                Series(
                    self.kind, np.repeat(self.ends_s, pieces) - HOUR_S * hours * still_to_come, hours, values
                )
            ]
        )

    @cached_property
    def _running(self) -> Array:
        return np.asarray(np.r_[0, np.cumsum(self.values)])


def joined(parts: list[Series]) -> Series:
    """Series of one kind as one, in order of time."""
    ends_s, hours, values = (
        np.concatenate([getattr(each, name) for each in parts]) for name in ("ends_s", "hours", "values")
    )
    return Series(parts[0].kind, ends_s, hours, values).only(np.argsort(ends_s, kind="stable"))
