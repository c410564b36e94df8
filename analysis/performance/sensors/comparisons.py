"""What each voyage's sensors say of one another, as logarithms of ratios; NaN where it cannot be told."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.performance.digest import Columns, Digest
from analysis.units import Array

MIN_HOURS = 24
_CURRENT_MEMORY_H = 45.0
_LEAST_CURRENT_SHARE = 0.015


@dataclass(frozen=True)
class Comparisons:
    """One value a voyage.

    `propeller` is power over rpm cubed, at equal speed over rpm. It hardly feels the hull or the weather,
    so it moves with the shaft meter, and with the speed log by `log_leverage`.
    """

    log_over_gps: Array
    log_over_gps_error: Array
    meter_over_fuel: Array
    propeller: Array
    log_leverage: float


def compare_sensors(digests: Sequence[Digest]) -> Comparisons:
    against_gps = np.array([_log_over_gps(digest.readings) for digest in digests])
    against_fuel = np.array([typical_log_ratio(digest.readings, "meter_kw", "fuel_kw") for digest in digests])
    return Comparisons(against_gps[:, 0], against_gps[:, 1], against_fuel, *_propeller(digests))


def hours_with(readings: Columns, *names: str) -> Columns | None:
    """The hours in which all of these are positive, if they span at least a day."""
    if not all(name in readings for name in names):
        return None
    known = np.all([readings[name] > 0 for name in names], axis=0)
    time_s = readings["time_s"][known]
    if len(time_s) < 4 or time_s[-1] - time_s[0] < MIN_HOURS * 3600 / 2:
        return None
    return {name: values[known] for name, values in readings.items()}


def typical_log_ratio(readings: Columns, top: str, bottom: str) -> float:
    hours = hours_with(readings, top, bottom)
    return np.nan if hours is None else float(np.median(np.log(hours[top] / hours[bottom])))


def _log_over_gps(readings: Columns) -> tuple[float, float]:
    """The mean, and the error that passing currents leave in it."""
    if (hours := hours_with(readings, "stw_kn", "sog_kn")) is None:
        return np.nan, 1.0
    ratio = np.log(hours["stw_kn"] / hours["sog_kn"])
    ratio = np.clip(ratio, *np.percentile(ratio, [2, 98]))
    span_h = (hours["time_s"][-1] - hours["time_s"][0]) / 3600
    return float(ratio.mean()), max(float(ratio.std()), _LEAST_CURRENT_SHARE) / np.sqrt(
        1 + span_h / _CURRENT_MEMORY_H
    )


def _propeller(digests: Sequence[Digest]) -> tuple[Array, float]:
    points = {}
    for place, digest in enumerate(digests):
        speed = "stw_kn" if "stw_kn" in digest.readings else "sog_kn"
        if (hours := hours_with(digest.readings, speed, "rpm", "meter_kw")) is not None:
            steaming = hours["rpm"] > 0.75 * np.median(hours["rpm"])
            advance, load = np.log(hours[speed] / hours["rpm"]), np.log(hours["meter_kw"] / hours["rpm"] ** 3)
            points[place] = advance[steaming], load[steaming]
    values = np.full(len(digests), np.nan)
    # The median over voyages, since a fault that begins in the middle of one bends its slope.
    slopes = [
        np.cov(*pair)[0, 1] / pair[0].var(ddof=1)
        for pair in points.values()
        if len(pair[0]) > 3 and pair[0].std() > 1e-3
    ]
    leverage = float(np.clip(-np.median(slopes), 0, 1.5)) if slopes else 0.0
    for place, (advance, load) in points.items():
        values[place] = np.median(load + leverage * advance)
    conditions = np.array([digest.facts.condition or "" for digest in digests])
    for condition in set(conditions):  # the wake differs with the draught
        same = (conditions == condition) & np.isfinite(values)
        values[same] = values[same] - _early_level(values[same]) if same.sum() > 1 and condition else np.nan
    return values, leverage


def _early_level(values: Array) -> float:
    return float(np.median(values[:3]) if len(values) > 4 else values[0])
