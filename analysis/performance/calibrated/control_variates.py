"""Control variates: comparisons with other instruments that remove part of a voyage's random error.

A day probably reads too fast if the speed log is high against GPS, if the power is low against the fuel, or
if the speed is high for the rpm and the propeller's load. Each comparison has its running median removed, so
that a permanent change in the other instrument moves no result.

The coefficients come from a ridge regression of the voyages' residuals from the hull's history. The history
itself does not use them: it averages random errors anyway, and the rpm would make its steps look smaller.
"""

from itertools import product

import numpy as np

from analysis.array_types import Array
from analysis.medians import robust_sd, running_median
from analysis.performance.calibrated.fit import FitInputs
from analysis.performance.calibrated.shape import BETWEEN_CURVES, DISPLACEMENT, POWER
from analysis.performance.ship_hours import Groups, ShipHours, group_means, group_starts

# Fouling that costs 1 % of her speed at equal power costs about 0.55 % at equal rpm, as real dockings show.
# With this slope of ln(speed / rpm) against ln(power / rpm³), fouling does not change the rpm comparison.
_PROPELLER_SLOPE = 0.4
# The rest are by judgement.
_COEFFICIENT_SD = 0.4  # the prior sd of each comparison's coefficient
_MIN_ERROR_SHARE = 0.5  # of a voyage's error, which always remains
_MIN_LOAD_SD = 0.015  # with less, the power was worked out from the rpm, and is no second measurement
_NEIGHBOURS = 15  # stretches (voyages, or parts of a long one) on either side, in the running median
_MIN_STRETCHES = 12
_OUTLIER_SDS = 3.0  # residuals are clipped to this many standard deviations
_MAX_POINTS = 25.0  # further off, the other instrument is simply wrong
_BACKFITTING_ROUNDS = 3


def control_variate_corrections(
    hours: ShipHours, inputs: FitInputs, weight: Array, residual: Array, precision: Array
) -> tuple[Array, Array]:
    """For each hour: the points to add, and the share of its voyage's error that then remains.

    `weight` is each hour's weight in its stretch. `residual` and `precision` have one entry for each stretch,
    from the hull's history.
    """
    hourly = _comparisons(hours, inputs)
    root_precision, is_known = np.sqrt(precision), hourly != 0
    means, shares_known = (group_means(each, weight, hours.stretch) for each in (hourly, is_known))
    # Centre each comparison, so that the ship's mean value does not move.
    hourly -= is_known * (precision @ means) / np.maximum(precision @ shares_known, 1e-9)
    columns = group_means(hourly, weight, hours.stretch) * root_precision[:, None]
    before = np.clip(residual * root_precision, -_OUTLIER_SDS, _OUTLIER_SDS)
    information = columns.T @ columns + np.eye(hourly.shape[1]) / _COEFFICIENT_SD**2
    coefficients = np.linalg.solve(information, -columns.T @ before)
    # Leave-one-out residuals, so that overfitting does not look like a smaller error.
    leverage = np.sum(columns * np.linalg.solve(information, columns.T).T, axis=1)
    after = (before + columns @ coefficients) / (1 - leverage)
    has_comparison = columns.any(axis=1)
    source_group = np.where(has_comparison, _source_numbers(hours)[group_starts(hours.stretch)] + 1, 0)
    variance_ratio = (np.bincount(source_group, after**2) + 1) / (np.bincount(source_group, before**2) + 1)
    error_share = np.sqrt(np.clip(variance_ratio, _MIN_ERROR_SHARE**2, 1))
    return hourly @ coefficients, error_share[source_group][hours.stretch]


def _source_numbers(hours: ShipHours) -> Groups:
    """For each hour, a number for its combination of speed and power sources."""
    names = [f"{each.facts.variant} {each.facts.power_source}" for each in hours.voyage_means]
    return np.unique(names, return_inverse=True)[1][hours.voyage]


def _comparisons(hours: ShipHours, inputs: FitInputs) -> Array:
    """[hour, comparison], in points. Each combination of sources has its own columns."""
    if hours.stretch[-1] + 1 < _MIN_STRETCHES:
        return np.zeros((len(hours.voyage), 0))
    speed, power = np.log(hours("speed_kn")), np.log(hours("power_kw"))
    stw, sog, rpm, meter, fuel = (
        np.log(hours.reading(name)) for name in ("stw_kn", "sog_kn", "rpm", "meter_kw", "fuel_kw")
    )
    load = power - 3 * rpm
    known_load = load[~np.isnan(load)]
    if np.isfinite(load).any() and robust_sd(known_load - np.median(known_load)) < _MIN_LOAD_SD:
        load[:] = np.nan
    comparisons = (
        np.where(hours.fact(lambda facts: facts.speed_source == "stw"), sog - stw, np.nan),
        np.where(hours.fact(lambda facts: facts.power_source != "fuel"), (meter - fuel) / 3, np.nan),
        rpm - speed - _PROPELLER_SLOPE * load,
    )
    # What moves a comparison on a sound ship: the weather, the load on the engine, and her draught.
    covariates = np.column_stack(
        [
            (hours("wind_kw") + hours("waves_kw")) / hours("power_kw"),
            inputs.shape[:, [DISPLACEMENT, POWER, BETWEEN_CURVES]],
        ]
    )
    source = _source_numbers(hours)
    columns = []
    for comparison, each in product(comparisons, range(source.max() + 1)):
        known = (source == each) & np.isfinite(comparison)
        if len(np.unique(hours.stretch[known])) >= _MIN_STRETCHES:
            column = np.zeros(len(known))
            column[known] = _random_part(
                100 * comparison[known], covariates[known], hours("weight_h")[known], hours.stretch[known]
            )
            columns.append(column)
    return np.array(columns).reshape(-1, len(source)).T


def _random_part(values: Array, covariates: Array, weight_h: Array, stretch: Array) -> Array:
    """The values minus their running median and a robust linear fit on the covariates (backfitting)."""
    groups = np.unique(stretch, return_inverse=True)[1]
    columns, slopes = np.column_stack([covariates, np.ones(len(values))]), np.zeros(covariates.shape[1] + 1)
    for _ in range(_BACKFITTING_ROUNDS):
        level = running_median(group_means(values - columns @ slopes, weight_h, groups), _NEIGHBOURS)[groups]
        residual = values - columns @ slopes - level
        limit = min(_OUTLIER_SDS * robust_sd(residual), _MAX_POINTS)
        root_weight = np.sqrt(weight_h * (np.abs(residual) <= limit))
        slopes += np.linalg.lstsq(columns * root_weight[:, None], residual * root_weight, rcond=1e-3)[0]
    return np.where(np.abs(residual) > _MAX_POINTS, 0, np.clip(residual, -limit, limit))
