"""The hourly means of many voyages, joined into single arrays, so that ship-wide work needs no loop."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.performance.hourly_means import HourlyMeans, VoyageFacts
from analysis.physics.power import usual_power_kw
from analysis.ship.reference_curve import ReferenceCurve
from analysis.units import DAY_S, HOUR_S

Groups = NDArray[np.intp]  # the group number of each hour: 0, 0, 1, 1, 1, 2...
_LONGEST_STRETCH_S = 21 * DAY_S  # a hull is taken not to change in this time; by judgement


def prior_curve(facts: VoyageFacts) -> ReferenceCurve:
    """The voyage's reference curve; without one, a cubic that follows the Admiralty formula."""
    factor = float(
        usual_power_kw(facts.displacement_t, 1.0)
    )  # its size does not matter: only changes are given
    return facts.curve or ReferenceCurve((10.0, 20.0), (1000 * factor, 8000 * factor))


class ShipHours:
    """Call it with a column's name to get that column: `hours("speed_kn")`.

    A voyage that lacks the column gives zeros. Every voyage must have at least one hour.
    """

    def __init__(self, voyage_means: Sequence[HourlyMeans]) -> None:
        self.voyage_means = voyage_means
        self._edges = np.cumsum([0, *(len(each.hours["time_s"]) for each in voyage_means)])
        self.voyage: Groups = np.repeat(np.arange(len(voyage_means)), np.diff(self._edges))
        self._columns: dict[str, Array] = {}

    def __call__(self, name: str) -> Array:
        if name not in self._columns:
            self._columns[name] = column = np.zeros(len(self.voyage))
            for hourly, rows in self.slices:
                if name in hourly.hours:
                    column[rows] = hourly.hours[name]
        return self._columns[name]

    @cached_property
    def slices(self) -> list[tuple[HourlyMeans, slice]]:
        edges = pairwise(self._edges.tolist())
        return [(hourly, slice(*ends)) for hourly, ends in zip(self.voyage_means, edges, strict=True)]

    def fact(self, read: Callable[[VoyageFacts], float]) -> Array:
        """For each hour, the number that `read` takes from its voyage's facts."""
        return np.array([read(each.facts) for each in self.voyage_means], float)[self.voyage]

    def has(self, name: str) -> Array:
        """For each hour, whether its voyage has that column."""
        return np.array([name in each.hours for each in self.voyage_means])[self.voyage]

    def reading(self, name: str) -> Array:
        """For each hour, a sensor's own mean, whether or not the result uses it. NaN where there is none."""
        found = np.full(len(self.voyage), np.nan)
        for hourly, rows in self.slices:
            if name in hourly.readings:
                used_hours, read_hours = hourly.hours["time_s"] // HOUR_S, hourly.readings["time_s"] // HOUR_S
                place = np.minimum(np.searchsorted(read_hours, used_hours), len(read_hours) - 1)
                found[rows] = np.where(read_hours[place] == used_hours, hourly.readings[name][place], np.nan)
        return found

    def curve_kw(self, speed_kn: Array) -> Array:
        return np.concatenate([prior_curve(each.facts).power_kw(speed_kn[at]) for each, at in self.slices])

    def curve_kn(self, power_kw: Array) -> Array:
        return np.concatenate([prior_curve(each.facts).speed_kn(power_kw[at]) for each, at in self.slices])

    @cached_property
    def reference_kw(self) -> Array:
        """The curve's power for the measured speed."""
        return self.curve_kw(self("speed_kn"))

    @cached_property
    def clean_kn(self) -> Array:
        """The curve's speed for the measured power."""
        return self.curve_kn(self("power_kw"))

    @cached_property
    def exponent(self) -> Array:
        """The exponent b of the curve P = a V^b, at each hour's speed."""
        return np.asarray(np.log(self.curve_kw(1.05 * self("speed_kn")) / self.reference_kw) / np.log(1.05))

    @cached_property
    def day(self) -> Groups:
        return self._numbered(self("time_s") // DAY_S)

    @cached_property
    def stretch(self) -> Groups:
        """Each hour's stretch: its voyage, or one of the equal parts of a long voyage."""
        since_s = self("time_s") - self("time_s")[self._edges[:-1]][self.voyage]
        length_s = since_s[self._edges[1:] - 1][self.voyage] + 1
        return self._numbered(since_s * np.ceil(length_s / _LONGEST_STRETCH_S) // length_s)

    def _numbered(self, within_voyage: Array) -> Groups:
        changes = (np.diff(within_voyage) != 0) | (np.diff(self.voyage) != 0)
        return np.concatenate([[0], np.cumsum(changes)]).astype(np.intp)


def group_starts(groups: Groups) -> Groups:
    """The index of each group's first hour."""
    return np.searchsorted(groups, np.arange(groups[-1] + 1))


def group_means(values: Array, weight: Array, groups: Groups) -> Array:
    """The weighted mean of `values` in each group. `values` has one row for each hour."""
    starts = group_starts(groups)
    share = weight / np.add.reduceat(weight, starts)[groups]
    return np.asarray(np.add.reduceat(values.T * share, starts, axis=-1).T)
