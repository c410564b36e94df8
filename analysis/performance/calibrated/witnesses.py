"""Other instruments that show a part of the passing error in her speed and power.

A day on which the log is high against GPS, or the power low against the fuel, is likely to read too fast.
So is one on which she makes more way for her rpm than the propeller's load allows. Each comparison is taken
from its own running median, so that a lasting change in the other instrument moves no result. How much each
tells is learnt from how the voyages lie about the hull's history. The history itself does not use them: it
averages passing errors anyway, and the rpm would blunt its steps.
"""

from itertools import product

import numpy as np

from analysis.array_types import Array
from analysis.medians import robust_spread, running_median
from analysis.performance.calibrated.fit import Hours
from analysis.performance.calibrated.shape import BETWEEN_CURVES, DISPLACEMENT, POWER
from analysis.performance.ship_hours import Groups, ShipHours, group_means, starts_of

_SHARE_SPREAD = 0.4  # of the share of a comparison that is taken off the value
_LEAST_LEFT = 0.5
# Fouling that costs 1 % of her speed at equal power costs about 0.55 % at equal rpm, as real dockings
# show. With this slope of speed over rpm against power over rpm cubed, it leaves that comparison alone.
_PROPELLER_SLOPE = 0.4
_LEAST_LOAD_SPREAD = 0.015  # with less, the power was worked out from the rpm, and is no second measurement
_NEIGHBOURS = 15  # stretches on either side, in the running median
_LEAST_STRETCHES = 12
_MOST_SPREADS = 3.0
_MOST_POINTS = 25.0  # further off, the other instrument is simply wrong


def witness_corrections(
    of: ShipHours, hours: Hours, weight: Array, residual: Array, precision: Array
) -> tuple[Array, Array]:
    """For each hour: the points to add, and the share of its voyage's error that is then left.

    `weight` is each hour's in its stretch. `residual` and `precision` are each stretch's, from the history.
    """
    hourly = _comparisons(of, hours)
    root, is_known = np.sqrt(precision), hourly != 0
    means, shares_known = (group_means(each, weight, of.stretch) for each in (hourly, is_known))
    hourly -= is_known * (precision @ means) / np.maximum(precision @ shares_known, 1e-9)  # to move no mean
    columns = group_means(hourly, weight, of.stretch) * root[:, None]
    before = np.clip(residual * root, -_MOST_SPREADS, _MOST_SPREADS)
    information = columns.T @ columns + np.eye(hourly.shape[1]) / _SHARE_SPREAD**2
    shares = np.linalg.solve(information, -columns.T @ before)
    # Each as if it had been left out of the fit, so that chance is not taken for a gain.
    leverage = np.sum(columns * np.linalg.solve(information, columns.T).T, axis=1)
    after = (before + columns @ shares) / (1 - leverage)
    has_witness = columns.any(axis=1)
    kind = np.where(has_witness, _sources(of)[starts_of(of.stretch)] + 1, 0)
    left = (np.bincount(kind, after**2) + 1) / (np.bincount(kind, before**2) + 1)
    return hourly @ shares, np.sqrt(np.clip(left, _LEAST_LEFT**2, 1))[kind][of.stretch]


def _sources(of: ShipHours) -> Groups:
    names = [f"{each.facts.variant} {each.facts.power_source}" for each in of.voyage_means]
    return np.unique(names, return_inverse=True)[1][of.voyage]


def _comparisons(of: ShipHours, hours: Hours) -> Array:
    """[hour, comparison], in points. Each source of speed and power has its own."""
    if of.stretch[-1] + 1 < _LEAST_STRETCHES:
        return np.zeros((len(of.voyage), 0))
    speed, power = np.log(of("speed_kn")), np.log(of("power_kw"))
    stw, sog, rpm, meter, fuel = (
        np.log(of.reading(name)) for name in ("stw_kn", "sog_kn", "rpm", "meter_kw", "fuel_kw")
    )
    load = power - 3 * rpm
    known_load = load[~np.isnan(load)]
    if np.isfinite(load).any() and robust_spread(known_load - np.median(known_load)) < _LEAST_LOAD_SPREAD:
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
    source = _sources(of)
    columns = []
    for comparison, each in product(comparisons, range(source.max() + 1)):
        known = (source == each) & np.isfinite(comparison)
        if len(np.unique(of.stretch[known])) >= _LEAST_STRETCHES:
            columns.append(column := np.zeros(len(known)))
            column[known] = _passing_part(
                100 * comparison[known], causes[known], of("weight_h")[known], of.stretch[known]
            )
    return np.array(columns).reshape(-1, len(source)).T


def _passing_part(values: Array, causes: Array, weight_h: Array, stretch: Array) -> Array:
    groups = np.unique(stretch, return_inverse=True)[1]
    columns, slopes = np.column_stack([causes, np.ones(len(values))]), np.zeros(causes.shape[1] + 1)
    for _ in range(3):
        level = running_median(group_means(values - columns @ slopes, weight_h, groups), _NEIGHBOURS)[groups]
        left = values - columns @ slopes - level
        most = min(_MOST_SPREADS * robust_spread(left), _MOST_POINTS)
        root = np.sqrt(weight_h * (np.abs(left) <= most))
        slopes += np.linalg.lstsq(columns * root[:, None], left * root, rcond=1e-3)[0]
    return np.where(np.abs(left) > _MOST_POINTS, 0, np.clip(left, -most, most))
