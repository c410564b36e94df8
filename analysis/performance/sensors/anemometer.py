"""Finds an anemometer that is turned or reads too high or low, by comparing it with the weather data."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from analysis.performance.hourly_means import Columns, HourlyMeans
from analysis.performance.sensors.instruments import ANEMOMETER
from analysis.performance.sensors.suspected_faults import SuspectedFault, percent_high_or_low
from analysis.ship.model import Ship

# All by judgement.
_MIN_HOURS = 48
_MIN_WIND_MS = 5.0  # a lighter wind has no steady direction
_MAX_TURN_DEG = 20.0
_MAX_SCALE_ERROR = 0.22  # a log ratio
_MAX_SCALE_ERROR_FROM_SEA = 0.3  # the height of the wind sea gives the wind only roughly
_MIN_RATIO = 0.01  # keeps the logarithm finite for a dead anemometer
_GALE_MS, _MIN_GALE_HOURS = 20, 120
_WIND_FORCE_ERROR = 0.5  # the share of the wind's force that a faulty anemometer leaves uncertain


class _Symptom(NamedTuple):
    kind: Literal["turned", "scale", "always gale"]
    is_positive: bool = False  # to starboard, or too high
    is_from_sea: bool = False  # the expected wind comes from the wind sea, not from weather data


def check_anemometer(voyages: Sequence[HourlyMeans], ship: Ship) -> Iterator[SuspectedFault]:
    """Voyages with the same symptom share one fault, whose message gives the median size."""
    by_symptom: dict[_Symptom, list[tuple[HourlyMeans, float]]] = {}
    for voyage in voyages:
        if found := _symptom_and_size(voyage.readings):
            symptom, size = found
            by_symptom.setdefault(symptom, []).append((voyage, size))
    for symptom, cases in by_symptom.items():
        median_size = float(np.median([size for _, size in cases]))
        errors = {voyage.facts.id: _power_error(voyage.hours) for voyage, _ in cases}
        yield SuspectedFault(ANEMOMETER, _evidence(symptom, median_size), errors)


def _symptom_and_size(readings: Columns) -> tuple[_Symptom, float] | None:
    """The size is in degrees for a turn, and a log ratio for the scale. None if nothing is wrong."""
    if "measured_cos" not in readings or "expected_cos" not in readings:
        return (_Symptom("always gale"), 0.0) if _is_always_gale(readings) else None
    # As complex numbers, so that their ratio holds both the turn and the scale.
    measured = readings["measured_cos"] + 1j * readings["measured_sin"]
    expected = readings["expected_cos"] + 1j * readings["expected_sin"]
    windy = np.isfinite(measured) & (np.abs(expected) > _MIN_WIND_MS)
    if windy.sum() < _MIN_HOURS:
        return None
    ratio = measured[windy] / expected[windy]
    turn_deg = float(np.degrees(np.angle(np.exp(1j * np.angle(ratio)).mean())))  # the circular mean
    scale_error = float(np.log(max(np.median(np.abs(ratio)), _MIN_RATIO)))
    is_from_sea = "reported_wind_ms" not in readings
    if abs(turn_deg) > _MAX_TURN_DEG:
        return _Symptom("turned", turn_deg > 0, is_from_sea), turn_deg
    if abs(scale_error) > (_MAX_SCALE_ERROR_FROM_SEA if is_from_sea else _MAX_SCALE_ERROR):
        return _Symptom("scale", scale_error > 0, is_from_sea), scale_error
    return None


def _is_always_gale(readings: Columns) -> bool:
    """With no weather to compare, this is the only sign of an error, such as knots read as m/s."""
    wind_ms = readings.get("wind_ms", np.zeros(0))
    wind_ms = wind_ms[np.isfinite(wind_ms)]
    return bool(len(wind_ms) > _MIN_GALE_HOURS and np.median(wind_ms) > _GALE_MS)


def _evidence(symptom: _Symptom, size: float) -> str:
    if symptom.kind == "always gale":
        return "gives a gale for most of the voyage"
    basis = "going by the sea that was running" if symptom.is_from_sea else "going by the weather data"
    if symptom.kind == "turned":
        return f"points {abs(size):.0f} deg to {'starboard' if symptom.is_positive else 'port'}, {basis}"
    return f"reads {percent_high_or_low(size)}, {basis}"


def _power_error(hours: Columns) -> float:
    """The share of the power that a wrong wind leaves uncertain."""
    if "wind_scale_kw" not in hours:
        return 0
    return _WIND_FORCE_ERROR * float(np.mean(hours["wind_scale_kw"] / hours["power_kw"]))
