"""Other instruments that show a part of the passing error in her speed and power.

A day on which the log is high against GPS, or the power low against the fuel, is likely to read too fast.
So is one on which she makes more way for her rpm than the propeller's load allows. Each comparison is taken
from its own running median, so that a lasting change in the other instrument moves no result. How much each
tells is learnt with the hull's history.
"""

import numpy as np

from analysis.performance.calibrated.fit import Hours
from analysis.performance.calibrated.shape import BETWEEN_CURVES, DISPLACEMENT, POWER
from analysis.performance.digest import HOUR_S, Digest
from analysis.performance.ship_hours import ShipHours, group_means
from analysis.units import Array

# Fouling that costs 1 % of her speed at equal power costs about 0.55 % at equal rpm, as real dockings
# show. With this slope of speed over rpm against power over rpm cubed, it leaves that comparison alone.
_PROPELLER_SLOPE = 0.4
_LEAST_LOAD_SPREAD = 0.015  # with less, the power was worked out from the rpm, and is no second measurement
_NEIGHBOURS = 15  # stretches on either side, in the running median
_LEAST_STRETCHES = 12
_MOST_SPREADS = 3.0
_MOST_POINTS = 25.0  # further off, the other instrument is simply wrong


def witness_effects(of: ShipHours, hours: Hours) -> Array:
    """[hour, witness], in points."""
    if of.stretch[-1] + 1 < _LEAST_STRETCHES:
        return np.zeros((len(of.voyage), 0))
    speed, power = np.log(of("speed_kn")), np.log(of("power_kw"))
    stw, sog, rpm, meter, fuel = (
        np.log(np.concatenate([_reading(each, name) for each in of.digests]))
        for name in ("stw_kn", "sog_kn", "rpm", "meter_kw", "fuel_kw")
    )
    load = power - 3 * rpm
    if (
        np.isfinite(load).any()
        and 1.48 * np.nanmedian(np.abs(load - np.nanmedian(load))) < _LEAST_LOAD_SPREAD
    ):
        load[:] = np.nan
    comparisons = (
        np.where(of.fact(lambda facts: facts.speed_source == "stw"), sog - stw, np.nan),
        np.where(of.fact(lambda facts: facts.power_source != "fuel"), (meter - fuel) / 3, np.nan),
        rpm - speed - _PROPELLER_SLOPE * load,
    )
    # What moves a comparison on a sound ship: the weather, the load on the engine, and her draught.
    causes = np.column_stack(
        [
            (of("wind_kw") + of("waves_kw")) / of("power_kw"),
            hours.shape[:, [DISPLACEMENT, POWER, BETWEEN_CURVES]],
        ]
    )
    sources = [f"{each.facts.variant} {each.facts.power_source}" for each in of.digests]
    source = np.unique(sources, return_inverse=True)[1][of.voyage]
    effects = np.zeros((len(of.voyage), len(comparisons)))
    for effect, comparison in zip(effects.T, comparisons, strict=True):
        for each in range(source.max() + 1):
            known = (source == each) & np.isfinite(comparison)
            if known.any():
                effect[known] = _passing_part(
                    100 * comparison[known], causes[known], of("weight_h")[known], of.stretch[known]
                )
    return effects


def _reading(digest: Digest, name: str) -> Array:
    """For each of the digest's hours; NaN where there is none."""
    hour, readings = digest.hours["time_s"] // HOUR_S, digest.readings
    if name not in readings:
        return np.full(len(hour), np.nan)
    place = np.minimum(np.searchsorted(readings["time_s"] // HOUR_S, hour), len(readings[name]) - 1)
    return np.where(readings["time_s"][place] // HOUR_S == hour, readings[name][place], np.nan)


def _passing_part(values: Array, causes: Array, weight_h: Array, stretch: Array) -> Array:
    groups = np.unique(stretch, return_inverse=True)[1]
    if groups[-1] + 1 < _LEAST_STRETCHES:
        return np.zeros(len(values))
    columns, slopes = np.column_stack([causes, np.ones(len(values))]), np.zeros(causes.shape[1] + 1)
    for _ in range(3):
        level = _running_median(group_means(values - columns @ slopes, weight_h, groups))[groups]
        left = values - columns @ slopes - level
        most = min(_MOST_SPREADS * 1.48 * float(np.median(np.abs(left))), _MOST_POINTS)
        root = np.sqrt(weight_h * (np.abs(left) <= most))
        slopes += np.linalg.lstsq(columns * root[:, None], left * root, rcond=1e-3)[0]
    return np.where(np.abs(left) > _MOST_POINTS, 0, np.clip(left, -most, most))


def _running_median(values: Array) -> Array:
    padded = np.pad(values, _NEIGHBOURS, mode="reflect")
    return np.asarray(
        np.median(np.lib.stride_tricks.sliding_window_view(padded, 2 * _NEIGHBOURS + 1), axis=1)
    )
