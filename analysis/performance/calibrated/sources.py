"""An offset for each source of speed, power and weather, so that a new source does not look like fouling."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.rows.measurements import POWER_CHANNELS, SPEED_CHANNELS
from analysis.performance.ship_hours import Groups, ShipHours

Source = TypeVar("Source")
# All of these are by judgement. The prior sd of each kind of offset is in points.
# Noon reports and a logger may differ in every instrument, and in the unit of fuel.
_PRIOR_SD = {"daily": 8.0, "speed_source": 3.0, "power_source": 5.0, "weather": 1.5}
_COMPARED_SD = 0.7  # where both sources were logged together, so their ratio is known
_WRONG_UNIT_POINTS = 20.0  # a source that is further off probably has a wrong unit
_MIN_SHARE = 0.1  # of her hours; a source with fewer cannot be the reference
_MIN_COMPARED = 3  # voyages
# The column of HourlyMeans.readings that holds each source.
_READINGS = {
    "stw": "stw_kn",
    "sog": "sog_kn",
    "shaft": "meter_kw",
    "torque": "meter_kw",
    "brake": "meter_kw",
    "fuel": "fuel_kw",
}
# The offset in points for each unit of ln(this source / the reference source), on a cubic curve.
_POINTS_PER_LOG_RATIO = {"speed_source": -100.0, "power_source": 100 / 3}
_BEST_FIRST = {"speed_source": tuple(SPEED_CHANNELS), "power_source": tuple(POWER_CHANNELS)}


@dataclass(frozen=True)
class SourceOffset:
    """The normal prior of the points to add to the voyages that `applies` marks with 1."""

    applies: Array
    prior: float
    prior_sd: float

    def prior_sd_given(self, hours: ShipHours, values: Array) -> float:
        """The prior sd, widened if this source is far from the others. `values` has one entry an hour."""
        own = self.applies[hours.voyage] > 0
        apart = abs(float(np.median(values[own]) + self.prior - np.median(values[~own])))
        return apart if apart > _WRONG_UNIT_POINTS else self.prior_sd


def source_offsets(hours: ShipHours) -> list[SourceOffset]:
    """An offset for each source except the reference, which is the best one that she often has.

    A logger is better than daily reports, the speed log than GPS, and the shaft meter than fuel.
    """
    voyage_h = np.bincount(hours.voyage, hours("weight_h")).astype(float)
    is_daily = np.array([each.facts.is_daily for each in hours.voyage_means])
    offsets = [
        SourceOffset(other, 0.0, _PRIOR_SD["daily"])
        for other, *_ in _other_sources(is_daily, (False, True), voyage_h)
    ]
    for in_group in (is_daily, ~is_daily):
        for quantity, best_first in _BEST_FIRST.items():
            used = np.array([getattr(each.facts, quantity) for each in hours.voyage_means])
            members = [
                hourly for hourly, is_member in zip(hours.voyage_means, in_group, strict=True) if is_member
            ]
            for other, source, best in _other_sources(np.where(in_group, used, ""), best_first, voyage_h):
                ratio = _median_log_ratio(members, _READINGS[source], _READINGS[best])
                if ratio is None:
                    offsets.append(SourceOffset(other, 0.0, _PRIOR_SD[quantity]))
                else:
                    offsets.append(SourceOffset(other, _POINTS_PER_LOG_RATIO[quantity] * ratio, _COMPARED_SD))
    weather = weather_sources(hours)
    others = _other_sources(weather, np.unique(weather).tolist()[::-1], voyage_h)
    return offsets + [SourceOffset(other, 0.0, _PRIOR_SD["weather"]) for other, *_ in others]


def source_findings(hours: ShipHours) -> tuple[Finding, ...]:
    if len({each.facts.is_daily for each in hours.voyage_means}) < 2:
        return ()
    message = (
        "Some voyages come from a logger and some from daily reports. The difference between the two is "
        "learnt from neighbouring voyages, so a change of the hull just where the source changes is not seen."
    )
    return (Finding("sources", message, "note"),)


def weather_sources(hours: ShipHours) -> Groups:
    """For each voyage, a number that is higher the more is known of its weather."""
    return np.array(
        [
            4 * ("waves_kw" in each.hours and "sea_is_estimate" not in each.hours)
            + 2 * ("wind_kw" in each.hours)
            + (each.facts.wind_source == "anemometer")
            for each in hours.voyage_means
        ]
    )


def _other_sources(
    used: NDArray[Any], best_first: Sequence[Source], voyage_h: Array
) -> Iterator[tuple[Array, Source, Source]]:
    """For each source except the reference: a 0/1 mask of its voyages, the source, and the reference."""
    totals = {source: voyage_h[used == source].sum() for source in best_first if (used == source).any()}
    best = next((source for source in totals if totals[source] >= _MIN_SHARE * sum(totals.values())), None)
    if best is not None:
        yield from (((used == source).astype(float), source, best) for source in totals if source != best)


def _median_log_ratio(voyage_means: Sequence[HourlyMeans], reading: str, best: str) -> float | None:
    """ln(reading / best) over the voyages that have both. A median, because either may be wrong on some."""
    ratios = []
    for hourly in voyage_means:
        if reading != best and {reading, best} <= hourly.readings.keys() and not hourly.facts.has_fault:
            both = (hourly.readings[reading] > 0) & (hourly.readings[best] > 0)
            if both.any():
                ratios.append(np.median(np.log(hourly.readings[reading][both] / hourly.readings[best][both])))
    return float(np.median(ratios)) if len(ratios) >= _MIN_COMPARED else None
