"""Merges the sources, so that each hour of each amount counts once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.account.coverage import Coverage
from analysis.account.series import AMOUNTS, Basis, Item, Series, SeriesKind, joined
from analysis.readers.logs.logbook.entries import CONSUMERS, MAIN_ENGINE
from analysis.units import HOUR_S

_Quantity = tuple[str, str | None]  # an item, and for fuel its consumer


@dataclass(frozen=True)
class _Layer:
    """What one source gives on one basis."""

    series: list[Series]
    first_s: float
    last_s: float


@dataclass(frozen=True)
class _Taken:
    """Times for which a quantity is already counted."""

    times: Coverage
    is_by_reports: bool


def merged(sources: Sequence[Sequence[Series]]) -> list[Series]:
    """One series of each kind. A source counts only where no more trusted one gives the same quantity."""
    kept: dict[SeriesKind, list[Series]] = {}
    taken: dict[_Quantity, list[_Taken]] = {}
    for layer in _layers(sources):
        named = {each.kind.consumer for each in layer.series if each.kind.consumer}
        new = []
        for series in layer.series:
            kind, quantities = series.kind, _quantities(series.kind, named)
            earlier = [
                each
                for quantity in quantities
                for each in taken.get(quantity, ())
                if each.times.starts_s[0] < layer.last_s and layer.first_s < each.times.ends_s[-1]
            ]
            if len((rest := _not_yet_counted(series, earlier)).values):
                kept.setdefault(kind, []).append(rest)
            if rest.coverage:
                new += [(quantity, _Taken(rest.coverage, kind.is_reports)) for quantity in quantities]
        for quantity, each in new:
            taken.setdefault(quantity, []).append(each)
    return [joined(parts) for parts in kept.values()]


def _layers(sources: Sequence[Sequence[Series]]) -> Iterator[_Layer]:
    """The most trusted first. Among equals, a source with engine data leads a track, and then the earlier."""
    for basis in Basis:
        found = []
        for source in sources:
            if own := [each for each in source if each.kind.basis == basis]:
                first_s = min(float(each.starts_s.min()) for each in own)
                layer = _Layer(own, first_s, max(float(each.ends_s[-1]) for each in own))
                has_engine = any(each.kind.item in (Item.FUEL, Item.REVOLUTIONS) for each in source)
                found.append((not has_engine, layer))
        yield from (layer for _, layer in sorted(found, key=lambda pair: (pair[0], pair[1].first_s)))


def _quantities(kind: SeriesKind, named_consumers: set[str]) -> list[_Quantity]:
    """The rest of a ship's total holds the fuel of each consumer that its source does not name."""
    if kind.item not in AMOUNTS:
        return []
    if not kind.is_total_rest:
        return [(kind.item, kind.consumer)]
    # The main engine's own cell may be empty in a report that has a total.
    within = [
        each for each in CONSUMERS if each not in named_consumers or each in (kind.consumer, MAIN_ENGINE)
    ]
    return [(kind.item, each) for each in within]


def _not_yet_counted(series: Series, earlier: list[_Taken]) -> Series:
    """A report is dropped whole if another holds its time: the hours of two may overlap a little."""
    if not earlier:
        return series
    if series.kind.is_reports:
        by_reports = Coverage.union(each.times for each in earlier if each.is_by_reports)
        series = series.only(~by_reports.holds(series.ends_s))
        earlier = [each for each in earlier if not each.is_by_reports]
    counted = Coverage.union(each.times for each in earlier)
    free = 1 - series.share_within(counted)
    series = replace(series, values=series.values * free).only(np.flatnonzero(free))
    # What is left of an entry ends where the counted time begins, or it would count in that report's day.
    begins_s = np.append(counted.starts_s, np.inf)[counted.ends_s.searchsorted(series.ends_s)]
    ends_s = np.where(begins_s > series.starts_s, np.minimum(series.ends_s, begins_s), series.ends_s)
    return replace(series, ends_s=ends_s, hours=series.hours - (series.ends_s - ends_s) / HOUR_S)
