"""Four comparisons that a bad sensor changes, each with the covariance that it has on a sound ship.

Each covariance is a sum of Gaussian-process kernels. Every `sd` is one standard deviation of a log ratio.
They were tuned on simulated ships, and those for noon reports on six container ships. They are lower
bounds: `variogram.py` adds the scatter that this ship's own history shows.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.array_types import Array
from analysis.dates import noon_s
from analysis.performance.sensors.cross_check.segments import Segments
from analysis.performance.sensors.cross_check.variogram import Regressor, with_own_scatter
from analysis.performance.sensors.instruments import SHAFT_METER, SPEED_LOG
from analysis.ship.model import Ship
from analysis.units import YEAR_S

# The comparisons, by the names that messages give them.
GPS, FUEL, PROPELLER, HULL = "GPS", "fuel", "rpm", "performance"

_CURRENT_CORRELATION_H = 80.0
_MIN_CURRENT_SD = 0.015
_UNMEASURED_CURRENT_SD = 0.02  # in a segment's speed, where there is no speed log
_LINEAR_ADVANCE_RANGE = 0.08  # either side of the median; in rivers and gales the load slope does not hold
_SIMILAR_DRAUGHT = 0.2  # the length scale of the draught kernel, as a log ratio
_NOON_NOISE_FACTOR = 4.0
_NOISE_CORRELATION_H = 12
_UNKNOWN_SD = 1.0  # so wide that it says nothing


@dataclass(frozen=True)
class Comparison:
    values: Array  # one for each segment
    covariance: Array  # of the values, if the sensors are sound
    offset_sd: float = _UNKNOWN_SD  # of an offset that all the values share

    def mean_and_error(self, explained: Array) -> tuple[float, float]:
        """The generalised least-squares mean of the values minus `explained`, and its standard error."""
        known = np.isfinite(self.values)
        if not known.any():
            return 0.0, _UNKNOWN_SD
        residuals = (self.values - explained)[known]
        ones_and_residuals = np.column_stack([np.ones(len(residuals)), residuals])
        weights, weighted = np.linalg.solve(self.covariance[np.ix_(known, known)], ones_and_residuals).T
        mean = weights @ residuals / weights.sum()
        dispersion = (residuals - mean) @ (weighted - mean * weights) / len(residuals)
        return float(mean), float(np.sqrt(max(dispersion, 1) / weights.sum()))


def compare_instruments(segments: Segments, ship: Ship) -> dict[str, Comparison]:
    return {
        GPS: _log_over_gps(segments),
        FUEL: _meter_over_fuel(segments, ship),
        PROPELLER: _power_for_rpm(segments, ship),
        HULL: _speed_for_power(segments, ship),
    }


def _log_over_gps(segments: Segments) -> Comparison:
    """Currents vary it: some pass in days, some last a voyage, and some depend on the heading."""
    current_sd = max(_median(segments["current_sd"]), _MIN_CURRENT_SD)
    covariance = (
        _independent(sd=current_sd / np.sqrt(1 + segments["hours"] / _CURRENT_CORRELATION_H))
        + _per_voyage(segments, logger_sd=0.007, noon_sd=0.012)
        + _per_draught(segments, sd=0.004)
    )
    regressors = [Regressor(segments[name], slope_sd=0.015) for name in ("heading_cos", "heading_sin")]
    values = segments["log_over_gps"]
    return Comparison(values, with_own_scatter(segments, values, covariance, regressors), offset_sd=0.008)


def _meter_over_fuel(segments: Segments, ship: Ship) -> Comparison:
    """It varies because bunkers differ, engines wear, and SFOC curves are not exact."""
    sfoc_sd = 0.03 if ship.engine.sfoc_power_kw else 0.06
    covariance = (
        _independent(sd=0.006 * _noise_factor(segments))
        + _per_voyage(segments, logger_sd=0.01, noon_sd=0.025)
        + _random_walk(segments["time_s"] / YEAR_S, sd_after_a_year=0.01)
    )
    regressors = [Regressor(_centred(segments["log_rpm"]), slope_sd=2 * sfoc_sd)]
    values = segments["meter_over_fuel"]
    return Comparison(values, with_own_scatter(segments, values, covariance, regressors), offset_sd=sfoc_sd)


def _power_for_rpm(segments: Segments, ship: Ship) -> Comparison:
    """Power over rpm cubed, at equal advance. Weather does not change it, and the hull changes it little.

    An error in the power changes it fully, and an error in the speed by `segments.load_slope`.
    """
    interval, age_years = _maintenance_intervals(segments, ship, ("dry_dock", "propeller_polish", "retrofit"))
    retrofits, _ = _maintenance_intervals(segments, ship, ("retrofit",))
    advance = _centred(segments["advance"])
    covariance = (
        _independent(sd=np.hypot(0.004 * _noise_factor(segments), _unmeasured_current_sd(segments)))
        + _independent(sd=np.maximum(np.abs(np.nan_to_num(advance)) - _LINEAR_ADVANCE_RANGE, 0))
        + _per_voyage(segments, logger_sd=0.004 if segments.power is SHAFT_METER else 0.012, noon_sd=0.025)
        + _per_draught(segments, sd=0.02)
        + _linear(age_years, slope_sd=0.025)  # the propeller fouls
        + _linear(interval == interval[0], slope_sd=0.025)  # its roughness at the start is unknown
        + _per_group(interval, sd=0.008)
        + _random_walk(age_years, sd_after_a_year=0.008) * _same_group(interval)
        + _per_group(retrofits, sd=_UNKNOWN_SD)  # it may be a new propeller
    )
    # The wake changes with the draught, and with fouling.
    regressors = [
        Regressor(_centred(segments["log_draught"]), slope_sd=0.1),
        Regressor(advance, slope_sd=0.2),
        Regressor(_centred(segments["log_rpm"]), slope_sd=0.1),
    ]
    values = _where_draught_is_sound(segments, "propeller")
    return Comparison(values, with_own_scatter(segments, values, covariance, regressors))


def _speed_for_power(segments: Segments, ship: Ship) -> Comparison:
    """The hull's level, corrected for weather. Fouling changes it slowly, and maintenance at once."""
    events = ("dry_dock", "hull_cleaning", "propeller_polish", "retrofit")
    interval, age_years = _maintenance_intervals(segments, ship, events)
    has_curves = segments.has_curve.all()
    noise_sd = np.hypot(0.0015 * _noise_factor(segments), 2 * segments["hull_error"])
    start_sd = 0.05  # of the level just after maintenance
    within_interval = (
        start_sd**2 + _linear(age_years, slope_sd=0.03) + _random_walk(age_years, sd_after_a_year=0.015)
    )
    covariance = (
        _independent(sd=np.hypot(noise_sd, _unmeasured_current_sd(segments)))
        + _per_voyage(segments, logger_sd=0.003, noon_sd=0.015)
        + _per_draught(segments, sd=0.02)
        + _linear(age_years, slope_sd=0.08)  # her usual rate of fouling
        + within_interval * _same_group(interval)
    )
    regressors = [
        Regressor(segments["weather"], slope_sd=0.2),
        Regressor(segments["hull_error"], slope_sd=2),
        Regressor(_centred(segments["log_speed"]), slope_sd=0.05 if has_curves else 0.2),
        Regressor(_centred(segments["log_draught"]), slope_sd=0.02 if has_curves else 0.3),
    ]
    values = _where_draught_is_sound(segments, "hull")
    return Comparison(values, with_own_scatter(segments, values, covariance, regressors))


def _independent(sd: Array) -> Array:
    return np.diag(np.nan_to_num(sd, nan=_UNKNOWN_SD) ** 2)


def _same_group(groups: ArrayLike) -> Array:
    return np.asarray(np.equal.outer(groups, groups), float)


def _per_group(groups: ArrayLike, sd: float) -> Array:
    """The covariance of an error that the segments of a group share."""
    return sd**2 * _same_group(groups)


def _per_voyage(segments: Segments, logger_sd: float, noon_sd: float) -> Array:
    return _per_group(segments.voyage_index, noon_sd if segments.is_daily else logger_sd)


def _per_draught(segments: Segments, sd: float) -> Array:
    """A squared-exponential kernel: segments at nearly the same draught share an error."""
    draught = np.nan_to_num(_centred(segments["log_draught"])) / _SIMILAR_DRAUGHT
    return np.asarray(sd**2 * np.exp(-(np.subtract.outer(draught, draught) ** 2) / 2))


def _linear(quantity: ArrayLike, slope_sd: float) -> Array:
    """The covariance of an error in proportion to `quantity`, with an unknown slope."""
    effect = slope_sd * np.nan_to_num(quantity)
    return np.outer(effect, effect)


def _random_walk(years: Array, sd_after_a_year: float) -> Array:
    elapsed = years - years.min()
    return np.asarray(sd_after_a_year**2 * np.minimum.outer(elapsed, elapsed))


def _median(values: Array) -> float:
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) else 0.0


def _centred(values: Array) -> Array:
    return values - _median(values)


def _noise_factor(segments: Segments) -> Array:
    """How much noisier each segment is than many days of a logger's data."""
    if segments.is_daily:
        return np.full(len(segments), _NOON_NOISE_FACTOR)
    return np.sqrt(1 + _NOISE_CORRELATION_H / segments["hours"])


def _unmeasured_current_sd(segments: Segments) -> float:
    return 0 if segments.speed is SPEED_LOG else _UNMEASURED_CURRENT_SD


def _where_draught_is_sound(segments: Segments, column: str) -> Array:
    """The column, with NaN for voyages that have a finding about their draught."""
    is_sound = [all(each.kind != "draught" for each in voyage.facts.findings) for voyage in segments.voyages]
    return np.where(np.array(is_sound)[segments.voyage_index], segments[column], np.nan)


def _maintenance_intervals(
    segments: Segments, ship: Ship, kinds: Collection[str]
) -> tuple[NDArray[np.intp], Array]:
    """For each segment: the number of such events before it, and the years since the last of them.

    Before the first event, the years are counted from the first segment.
    """
    time_s = segments["time_s"]
    days = sorted(event.date for event in ship.events if event.kind in kinds)
    events_s = np.array([noon_s(day) for day in days])
    interval = np.searchsorted(events_s, time_s)
    return interval, (time_s - np.append(time_s[0], events_s)[interval]) / YEAR_S
