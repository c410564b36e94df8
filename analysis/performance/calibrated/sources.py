"""An offset for each source of speed, power and weather, so that a change of source is no change of hull."""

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
# In points. Noon reports and a logger may differ in every instrument, and in the unit of fuel.
_SPREAD = {"daily": 8.0, "speed_source": 3.0, "power_source": 5.0, "weather": 1.5}
_COMPARED_SPREAD = 0.7
_WRONG_UNIT = 20.0
_LEAST_SHARE = 0.1  # of her hours; a source with less is too thin to set the zero
_LEAST_COMPARED = 3  # voyages
# The hourly reading of each source, and the points of speed that a ratio of e between two of them is.
_READINGS = {
    "stw": "stw_kn",
    "sog": "sog_kn",
    "shaft": "meter_kw",
    "torque": "meter_kw",
    "brake": "meter_kw",
    "fuel": "fuel_kw",
}
_POINTS = {"speed_source": -100.0, "power_source": 100 / 3}
_BEST_FIRST = {"speed_source": tuple(SPEED_CHANNELS), "power_source": tuple(POWER_CHANNELS)}


@dataclass(frozen=True)
class SourceOffset:
    """What to add to the voyages that `applies` marks, before her history is known."""

    applies: Array
    prior: float
    spread: float

    def spread_beside(self, of: ShipHours, values: Array) -> float:
        """Wider for a source that is far off, as with a wrong unit. `values` are by the hour."""
        own = self.applies[of.voyage] > 0
        apart = abs(float(np.median(values[own]) + self.prior - np.median(values[~own])))
        return apart if apart > _WRONG_UNIT else self.spread


def source_offsets(of: ShipHours) -> list[SourceOffset]:
    """The best source that she often has sets the zero: a logger, the speed log, the shaft meter."""
    hours = np.bincount(of.voyage, of("weight_h")).astype(float)
    is_daily = np.array([each.facts.is_daily for each in of.voyage_means])
    offsets = [
        SourceOffset(other, 0.0, _SPREAD["daily"]) for other, *_ in _others(is_daily, (False, True), hours)
    ]
    for kind in (is_daily, ~is_daily):
        for quantity, best_first in _BEST_FIRST.items():
            used = np.array([getattr(each.facts, quantity) for each in of.voyage_means])
            alike = [hourly for hourly, is_alike in zip(of.voyage_means, kind, strict=True) if is_alike]
            for other, source, best in _others(np.where(kind, used, ""), best_first, hours):
                ratio = _usual_ratio(alike, _READINGS[source], _READINGS[best])
                if ratio is None:
                    offsets.append(SourceOffset(other, 0.0, _SPREAD[quantity]))
                else:
                    offsets.append(SourceOffset(other, _POINTS[quantity] * ratio, _COMPARED_SPREAD))
    weather = weather_sources(of)
    others = _others(weather, np.unique(weather).tolist()[::-1], hours)
    return offsets + [SourceOffset(other, 0.0, _SPREAD["weather"]) for other, *_ in others]


def source_findings(of: ShipHours) -> tuple[Finding, ...]:
    if len({each.facts.is_daily for each in of.voyage_means}) < 2:
        return ()
    message = (
        "Some voyages come from a logger and some from daily reports. The difference between the two is "
        "learnt from neighbouring voyages, so a change of the hull just where the source changes is not seen."
    )
    return (Finding("sources", message, "note"),)


def weather_sources(of: ShipHours) -> Groups:
    """For each voyage, a number that is higher the more is known of its weather."""
    return np.array(
        [
            4 * ("waves_kw" in each.hours and "sea_is_estimate" not in each.hours)
            + 2 * ("wind_kw" in each.hours)
            + (each.facts.wind_source == "anemometer")
            for each in of.voyage_means
        ]
    )


def _others(
    used: NDArray[Any], best_first: Sequence[Source], hours: Array
) -> Iterator[tuple[Array, Source, Source]]:
    """For each source but the one that sets the zero: its voyages, itself and that one."""
    totals = {source: hours[used == source].sum() for source in best_first if (used == source).any()}
    best = next((source for source in totals if totals[source] >= _LEAST_SHARE * sum(totals.values())), None)
    if best is not None:
        yield from (((used == source).astype(float), source, best) for source in totals if source != best)


def _usual_ratio(voyage_means: Sequence[HourlyMeans], reading: str, best: str) -> float | None:
    """As a logarithm, over the voyages that have both. The median, since either may be wrong on some."""
    ratios = []
    for hourly in voyage_means:
        if reading != best and {reading, best} <= hourly.readings.keys() and not hourly.facts.has_fault:
            both = (hourly.readings[reading] > 0) & (hourly.readings[best] > 0)
            if both.any():
                ratios.append(np.median(np.log(hourly.readings[reading][both] / hourly.readings[best][both])))
    return float(np.median(ratios)) if len(ratios) >= _LEAST_COMPARED else None
