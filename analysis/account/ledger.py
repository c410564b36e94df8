"""The ledger: all of a ship's amounts on one time line, with no hour counted twice."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.account.coverage import Coverage
from analysis.account.series import AMOUNTS, Item, Series, SeriesKind, joined
from analysis.array_types import Array, Values
from analysis.readers.logs.logbook.entries import MAIN_ENGINE
from analysis.readers.routes.legs import rhumb_between
from analysis.units import HOUR_S

_POSITION_REACH_S = HOUR_S / 2  # an older or later position is not hers at that time; by judgement


@dataclass(frozen=True)
class Ledger:
    """Times are seconds since 1970. A period includes its end and not its start."""

    series: Sequence[Series]

    def of(self, item: Item, consumer: str | None = None) -> "Ledger":
        return self.where(lambda kind: kind.item == item and consumer in (None, kind.consumer))

    def of_grade(self, grade: str | None) -> "Ledger":
        return self.where(lambda kind: kind.grade == grade)

    def where(self, is_wanted: Callable[[SeriesKind], bool]) -> "Ledger":
        return Ledger([each for each in self.series if is_wanted(each.kind)])

    def within(self, times: Coverage) -> "Ledger":
        """The part of each amount that lies within these times."""
        return Ledger([each.within(times) for each in self.series])

    def sums(self, from_s: Values, until_s: Values) -> Array:
        """The sum of all its series for each period, or NaN where none has an entry."""
        return added((each.sums(from_s, until_s) for each in self.series), np.shape(until_s))

    @cached_property
    def coverage(self) -> Coverage:
        return Coverage.union(each.coverage for each in self.series if each.kind.item in AMOUNTS)

    @cached_property
    def under_way(self) -> Coverage:
        """The reports, and a logger's ten minutes, in which she was under way for some time."""
        return Coverage.union(each.only(each.values > 0).coverage for each in self.of(Item.SEA_HOURS).series)

    def fuel_holding(self, consumer: str) -> "Ledger":
        """The series that hold a consumer's fuel: its own, and the rest of a ship's total."""
        return self.of(Item.FUEL).where(lambda kind: kind.consumer == consumer or kind.is_total_rest)

    @cached_property
    def main_fuel_coverage(self) -> Coverage:
        """Where the main engine's fuel is known, by itself or within the ship's total."""
        return self.fuel_holding(MAIN_ENGINE).coverage

    def readings(self, item: Item) -> tuple[Array, Array]:
        """The times and values of an item that is read at one time, such as the cargo."""
        if not (found := self.of(item).series):
            return np.empty(0), np.empty(0)
        series = joined(list(found))
        return series.ends_s, series.values

    def positions(self, times_s: Array, reach_s: float = _POSITION_REACH_S) -> tuple[Array, Array]:
        """The latitude and longitude that were logged nearest to each time; NaN if none is within reach."""
        logged_s, lat, lon = self._track
        if not len(logged_s):
            return np.nan * times_s, np.nan * times_s
        nearest = np.interp(times_s, logged_s, np.arange(len(logged_s))).round().astype(int)
        unknown = np.where(np.abs(logged_s[nearest] - times_s) <= reach_s, 0, np.nan)
        return lat[nearest] + unknown, lon[nearest] + unknown

    def moved_nm(self, gaps: Coverage, reach_s: float) -> tuple[Array, Array]:
        """The rhumb line from her last position before each gap to her first after it, and her logged miles.

        The line is NaN where either position is further from the gap than `reach_s`.
        """
        logged_s, lat, lon = (np.r_[np.nan, each, np.nan] for each in self._track)
        before, after = (
            self._track[0].searchsorted(gaps.starts_s, "right"),
            self._track[0].searchsorted(gaps.ends_s) + 1,
        )
        from_s, until_s = logged_s[before], logged_s[after]
        is_near = (gaps.starts_s - from_s <= reach_s) & (until_s - gaps.ends_s <= reach_s)
        before, after, line_nm = before[is_near], after[is_near], np.nan * from_s
        line_nm[is_near] = rhumb_between(lat[before], lon[before], lat[after], lon[after])[1]
        return line_nm, np.nan_to_num(self.of(Item.DISTANCE).sums(from_s, until_s))

    @cached_property
    def _track(self) -> tuple[Array, Array, Array]:
        return *self.readings(Item.LAT), self.readings(Item.LON)[1]


def added(parts: Iterable[Array], shape: tuple[int, ...]) -> Array:
    """The sum of the known parts; NaN where none is known."""
    total: Array = np.full(shape, np.nan)
    for part in parts:
        total = np.where(np.isnan(total), part, total + np.nan_to_num(part))
    return total
