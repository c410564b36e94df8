"""Findings on an anemometer that is turned or out of scale, going by the weather data."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.findings import Finding
from analysis.performance.digest import Columns, Digest
from analysis.performance.sensors.hull_levels import SPEED_PER_POWER
from analysis.performance.sensors.suspicions import Suspicion, how_far

_LEAST_HOURS = 48
_FRESH_MS = 5.0  # a lighter wind has no steady direction
_TURNED_DEG = 20.0
_OFF_SCALE = 0.22
_OFF_SCALE_BY_SEA = 0.3  # the sea tells the wind only roughly
_DOUBT = 0.5  # of the wind's force


def anemometer_suspicions(digests: Sequence[Digest]) -> Iterator[Suspicion]:
    for place, digest in enumerate(digests):
        if (evidence := _evidence(digest.readings)) is None:
            continue
        in_use = digest.facts.wind_source == "anemometer"
        if not in_use:
            remedy = "It is not used here."
        elif "reported_wind_ms" in digest.readings:
            remedy = "Check it and its unit, or set wind_source to weather."
        else:
            remedy = "Check it and its unit, or add weather data."
        message = f"The anemometer {evidence}. {remedy}"
        hours, share = digest.hours, 0.0
        if in_use and "wind_scale_kw" in hours:
            share = float(np.mean(hours["wind_scale_kw"] / hours["power_kw"]))
        finding = Finding("anemometer", message, "warning" if in_use else "note", "rel_wind_speed_ms")
        yield Suspicion(place, finding, _DOUBT * SPEED_PER_POWER * share)


def _evidence(readings: Columns) -> str | None:
    if "felt_cos" not in readings or "expected_cos" not in readings:
        return _gale(readings)
    felt, expected = (readings[f"{name}_cos"] + 1j * readings[f"{name}_sin"] for name in ("felt", "expected"))
    fresh = np.isfinite(felt) & (np.abs(expected) > _FRESH_MS)
    if fresh.sum() < _LEAST_HOURS:
        return None
    ratio = felt[fresh] / expected[fresh]
    turn_deg = np.degrees(np.angle(np.exp(1j * np.angle(ratio)).mean()))
    scale = float(np.log(max(np.median(np.abs(ratio)), 0.01)))
    by_sea = "reported_wind_ms" not in readings
    basis = "the sea that was running" if by_sea else "the weather data"
    if abs(turn_deg) > _TURNED_DEG:
        side = "starboard" if turn_deg > 0 else "port"
        return f"points {abs(turn_deg):.0f} deg to {side}, going by {basis}"
    if abs(scale) > (_OFF_SCALE_BY_SEA if by_sea else _OFF_SCALE):
        return f"reads {how_far(scale)}, going by {basis}"
    return None


def _gale(readings: Columns) -> str | None:
    """With nothing to compare, only knots read as m/s stand out."""
    wind_ms = readings.get("wind_ms", np.zeros(0))
    wind_ms = wind_ms[np.isfinite(wind_ms)]
    if len(wind_ms) > 2.5 * _LEAST_HOURS and np.median(wind_ms) > 20:
        return "gives a gale for most of the voyage"
    return None
