"""The performance value of a voyage and of each of its days, from its hourly means."""

from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np

from analysis.performance.calibrated.fit import USUAL_MISFIT, Groups, Hours, solve_levels
from analysis.performance.calibrated.terms import Inputs, recorrected
from analysis.performance.digest import Columns, VoyageFacts, performance_value_pct
from analysis.performance.results import Calibration, DayResult
from analysis.performance.uncertainty import HourlyErrors, Interval, intervals
from analysis.ship.reference_curve import ReferenceCurve
from analysis.units import Array

_DAY_S = 86_400
_PRIOR_HOURS = 24  # a short voyage's own scatter says little, so the usual scatter counts as a day of data
_MIN_LEVEL = 0.05
# One standard deviation of the error in a correction, as a share of it.
_PASSING_ERROR = {"waves_kw": 0.45, "wind_kw": 0.15, "unseen_kw": 0.6}
_LASTING_ERROR = {"waves_kw": 0.35, "wind_kw": 0.25, "unseen_kw": 1.0, "water_kw": 0.3}
_LASTING_ERROR_CALIBRATED = {"wind_kw": 0.1, "unseen_kw": 1.0, "water_kw": 0.3}
_LASTING_SHARE_OF_MISFIT = 0.4
_SENSOR_NOISE_PCT = 0.4


@dataclass(frozen=True)
class Estimate:
    """`hours` has the corrections that the method ended with."""

    hours: Columns
    value_pct: float
    interval: Interval
    extra_power_share: float
    days: tuple[DayResult, ...]


@dataclass(frozen=True)
class _Grouped:
    value_pct: Array
    level: Array
    errors: HourlyErrors


def estimate(
    facts: VoyageFacts, hours: Columns, curve: ReferenceCurve, calibration: Calibration | None
) -> Estimate:
    day_numbers, day_of_hour = np.unique(hours["time_s"] // _DAY_S, return_inverse=True)
    if calibration is None:
        whole, daily = (_plain(hours, curve, groups) for groups in (0 * day_of_hour, day_of_hour))
    else:
        hours, (whole, daily) = _calibrated(hours, curve, calibration, day_of_hour)
    value_pct = float(whole.value_pct[0])
    days = tuple(
        DayResult(
            datetime.fromtimestamp(number * _DAY_S, UTC).date(),
            used_h,
            day_pct,
            _day_interval_pct(own, day_pct - value_pct),
        )
        for number, used_h, day_pct, own in zip(
            day_numbers.tolist(),
            np.bincount(day_of_hour, hours["weight_h"]).tolist(),
            daily.value_pct.tolist(),
            intervals(daily.errors, day_of_hour, facts),
            strict=True,
        )
    )
    (interval,) = intervals(whole.errors, 0 * day_of_hour, facts)
    return Estimate(hours, value_pct, interval, float(whole.level[0] - 1), days)


def _day_interval_pct(own: Interval, from_voyage_pct: float) -> float:
    """A hull changes little in a voyage, so a day far from the rest holds an error that no input shows."""
    return float(abs(from_voyage_pct)) if abs(from_voyage_pct) > 2 * own.whole_pct else own.whole_pct


def _mean(values: Array, weight: Array, groups: Groups) -> Array:
    return np.asarray(np.bincount(groups, weight * values) / np.bincount(groups, weight))


def _points_per_kw(hours: Columns, curve: ReferenceCurve) -> Array:
    """How far one kW of correction moves an hour's performance value."""
    power_kw = np.maximum(hours["corrected_kw"], 0.5 * curve.power_kw(hours["speed_kn"]))
    return np.asarray(
        100 * np.log(curve.speed_kn(1.01 * power_kw) / curve.speed_kn(power_kw)) / (0.01 * power_kw)
    )


def _lasting(hours: Columns, per_kw: Array, shares: dict[str, float]) -> Array:
    of = Inputs(hours)
    return np.stack([share * np.abs(of(name)) * per_kw for name, share in shares.items()], axis=1)


def _scatter(standardised: Array, weight_h: Array, usual: float) -> float:
    """The spread that the voyage shows, drawn towards the usual one."""
    seen_h = np.minimum(weight_h, 6)
    return float(
        np.sqrt((seen_h @ standardised**2 + _PRIOR_HOURS * usual**2) / (seen_h.sum() + _PRIOR_HOURS))
    )


def _plain(hours: Columns, curve: ReferenceCurve, groups: Groups) -> _Grouped:
    """Every hour in use counts alike."""
    of, weight_h, per_kw = Inputs(hours), hours["weight_h"], _points_per_kw(hours, curve)
    values_pct = performance_value_pct(curve, hours["speed_kn"], hours["corrected_kw"])
    passing_pct = np.sqrt(
        _SENSOR_NOISE_PCT**2 + sum((share * of(name) * per_kw) ** 2 for name, share in _PASSING_ERROR.items())
    )
    scatter = _scatter((values_pct - np.average(values_pct, weights=weight_h)) / passing_pct, weight_h, 1.0)
    return _Grouped(
        _mean(values_pct, weight_h, groups),
        _mean(hours["corrected_kw"] / curve.power_kw(hours["speed_kn"]), weight_h, groups),
        HourlyErrors(
            hours["time_s"],
            weight_h,
            hours["speed_kn"],
            scatter * passing_pct,
            _lasting(hours, per_kw, _LASTING_ERROR),
        ),
    )


def _calibrated(
    hours: Columns, curve: ReferenceCurve, calibration: Calibration, day_of_hour: Groups
) -> tuple[Columns, list[_Grouped]]:
    """The hours corrected anew; the voyage as a whole, then by day. Calm hours count most."""
    shares, weights = Hours.of(hours, curve), np.array(calibration.weights)
    per_kw, reference_kw = _points_per_kw(hours, curve), curve.power_kw(hours["speed_kn"])
    terms_kw = shares.terms * hours["power_kw"][:, None]
    from_weights = (terms_kw * per_kw[:, None]) @ np.linalg.cholesky(calibration.covariance)
    learnt = recorrected(hours, weights, terms_kw)
    grouped, scatter = [], None
    for groups in (0 * day_of_hour, day_of_hour):
        fit = solve_levels(shares, groups, weights)
        scatter = scatter or _scatter(fit.misfit, hours["weight_h"], USUAL_MISFIT)
        lasting = {**_LASTING_ERROR_CALIBRATED, "waves_kw": _LASTING_SHARE_OF_MISFIT * scatter}
        lasting_pct = np.hstack([from_weights, _lasting(learnt, per_kw, lasting)])
        level = np.maximum(fit.level, _MIN_LEVEL)
        values_pct = performance_value_pct(curve, hours["speed_kn"], level[groups] * reference_kw)
        passing_pct = scatter * fit.error_scale * reference_kw * per_kw
        errors = HourlyErrors(hours["time_s"], fit.weight, hours["speed_kn"], passing_pct, lasting_pct)
        grouped.append(_Grouped(_mean(values_pct, fit.weight, groups), level, errors))
    return learnt, grouped
