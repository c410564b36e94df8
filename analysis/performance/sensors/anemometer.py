"""An anemometer that is turned or out of scale, going by the weather data."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.performance.hourly_means import Columns, HourlyMeans
from analysis.performance.sensors.instruments import ANEMOMETER
from analysis.performance.sensors.suspicions import Suspicion, how_far

_LEAST_HOURS = 48
_FRESH_MS = 5.0  # a lighter wind has no steady direction
_TURNED_DEG = 20.0
_OFF_SCALE = 0.22
_OFF_SCALE_BY_SEA = 0.3  # the sea tells the wind only roughly
_DOUBT = 0.5  # of the wind's force


def anemometer_suspicions(voyage_means: Sequence[HourlyMeans]) -> Iterator[Suspicion]:
    """Voyages with the same kind of error share one sentence, with the median size."""
    alike: dict[str, list[tuple[HourlyMeans, float]]] = {}
    for hourly in voyage_means:
        if found := _error(hourly.readings):
            alike.setdefault(found[0], []).append((hourly, found[1]))
    for words, voyages in alike.items():
        size = float(np.median([size for _, size in voyages]))
        evidence = words.format(deg=abs(size), scale=how_far(size).split()[0])
        yield Suspicion(
            ANEMOMETER, evidence, {each.facts.id: _power_in_doubt(each.hours) for each, _ in voyages}
        )


def _power_in_doubt(hours: Columns) -> float:
    return (
        _DOUBT * float(np.mean(hours["wind_scale_kw"] / hours["power_kw"])) if "wind_scale_kw" in hours else 0
    )


def _error(readings: Columns) -> tuple[str, float] | None:
    """The words for it, with a place for its size, and that size."""
    if "felt_cos" not in readings or "expected_cos" not in readings:
        return ("gives a gale for most of the voyage", 0.0) if _is_all_gale(readings) else None
    felt, expected = (readings[f"{name}_cos"] + 1j * readings[f"{name}_sin"] for name in ("felt", "expected"))
    fresh = np.isfinite(felt) & (np.abs(expected) > _FRESH_MS)
    if fresh.sum() < _LEAST_HOURS:
        return None
    ratio = felt[fresh] / expected[fresh]
    turn_deg = float(np.degrees(np.angle(np.exp(1j * np.angle(ratio)).mean())))
    scale = float(np.log(max(np.median(np.abs(ratio)), 0.01)))
    by_sea = "reported_wind_ms" not in readings
    basis = "going by the sea that was running" if by_sea else "going by the weather data"
    if abs(turn_deg) > _TURNED_DEG:
        return f"points {{deg:.0f}} deg to {'starboard' if turn_deg > 0 else 'port'}, {basis}", turn_deg
    if abs(scale) > (_OFF_SCALE_BY_SEA if by_sea else _OFF_SCALE):
        return f"reads {{scale}} % {'high' if scale > 0 else 'low'}, {basis}", scale
    return None


def _is_all_gale(readings: Columns) -> bool:
    """With nothing to compare, only knots read as m/s stand out."""
    wind_ms = readings.get("wind_ms", np.zeros(0))
    wind_ms = wind_ms[np.isfinite(wind_ms)]
    return bool(len(wind_ms) > 2.5 * _LEAST_HOURS and np.median(wind_ms) > 20)
