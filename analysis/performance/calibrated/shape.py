"""How the ship's calm-water power departs from the prior curve, with power, displacement and trim.

    power = curve(speed) x exp(the weighted terms)

The terms depend on power and not on speed, because speed is the noisier of the two in real logs. Noise in
the power would make the curve too steep, so the power is predicted from the rpm where that is logged.
"""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array, Values
from analysis.performance.group_values import log_displacement_sd
from analysis.performance.hourly_means import VoyageFacts
from analysis.performance.results import UsualState
from analysis.performance.ship_hours import ShipHours, group_means

# All of these are by judgement.
_CURVE_SLOPE_SD_SHARE = 0.25  # the prior sd of a reference curve's slope, as a share of a cubic's
_MAX_LOG_LOAD = 1.5  # ln(power / usual power) is clipped to this
# The rpm predicts the power only with this many hours and this correlation,
_MIN_HOURS, _MIN_CORRELATION = 10, 0.6
_MAX_OFF_CUBIC = 0.5  # and only in hours whose ln(power / rpm³) is this near its median


@dataclass(frozen=True)
class Departures:
    """Differences from her usual state or from her curve. Power and displacement are logarithms of ratios."""

    power: Values
    displacement: Values  # the part that the Admiralty formula corrected for
    between_curves: Values  # displacement against her usual one, if she has a reference curve
    trim_share: Values  # of Lpp
    unknown_displacement: Values  # the sd of ln(displacement), where no draught is logged

    def terms(self) -> Array:
        """[row, term], in the order of SHAPE_PRIOR."""
        power, displacement = self.power, self.displacement
        terms = (
            displacement, displacement**2, power, power**2, power * displacement,
            self.between_curves, self.trim_share, self.unknown_displacement,
        )  # fmt: skip
        return np.stack(np.broadcast_arrays(*terms), axis=1)


# On real liners power goes with displacement to about 0.3, where the Admiralty formula has 2/3.
# The prior goes about halfway, to 0.47. The standard deviations are by judgement.
SHAPE_PRIOR = np.array([-0.2, 0, 0, 0, 0, 0, 0, 0])
SHAPE_SD = np.array([0.3, 0.5, 0.12, 0.04, 0.12, 0.03, 2.0, 0.5])
DISPLACEMENT, POWER, BETWEEN_CURVES = 0, 2, 5  # indices of these terms


def usual_state(hours: ShipHours) -> UsualState:
    def mean(values: Array) -> float:
        return float(np.average(values, weights=hours("weight_h")))

    trims = hours("trim_share")
    return UsualState(
        float(np.exp(mean(np.log(hours("power_kw"))))),
        float(np.exp(mean(hours.fact(lambda facts: np.log(facts.displacement_t))))),
        float(trims[trims != 0].mean()) if trims.any() else 0.0,
    )


def hourly_departures(hours: ShipHours, usual: UsualState) -> Departures:
    has_curve = hours.fact(lambda facts: facts.curve is not None)
    from_usual = np.log(hours.fact(lambda facts: facts.displacement_t) / usual.displacement_t)
    return Departures(
        _power_departure(_power_from_rpm_kw(hours), has_curve, usual),
        np.where(has_curve, hours.fact(lambda facts: facts.log_beyond_curve), from_usual)
        + hours("off_curve"),
        has_curve * from_usual,
        hours("trim_share") - (1 - has_curve) * hours.has("trim_share") * usual.trim_share,
        log_displacement_sd(hours),
    )


def voyage_departures(hours: ShipHours, terms: Array) -> Array:
    """[voyage, departure]: the means of all but the power, at the voyage's own displacement."""
    others = np.column_stack([terms[:, DISPLACEMENT] - hours("off_curve"), terms[:, BETWEEN_CURVES:]])
    return group_means(others, hours("weight_h"), hours.voyage)


def power_factors(
    facts: VoyageFacts, power_kw: Array, others: Array, usual: UsualState, weights: Array
) -> Array:
    """The factors on the curve's power at these powers. `others` are the voyage's other departures."""
    power = _power_departure(power_kw, facts.curve is not None, usual)
    return np.asarray(np.exp(Departures(power, *others.tolist()).terms() @ weights))


def _power_from_rpm_kw(hours: ShipHours) -> Array:
    """The power predicted from the rpm, which serves as an instrumental variable.

    Where the rpm is missing or does not follow the power, it is the measured power.
    """
    log_power, rpm = np.log(hours("power_kw")), hours.reading("rpm")
    log_rpm = np.log(np.where(rpm > 0, rpm, np.nan))
    off_cubic = log_power - 3 * log_rpm
    if np.isfinite(off_cubic).sum() < _MIN_HOURS:
        return hours("power_kw")
    known = np.abs(off_cubic - np.nanmedian(off_cubic)) < _MAX_OFF_CUBIC
    if not known.any():  # two equal groups of hours, with the median between them
        return hours("power_kw")
    (rpm_variance, covariance), (_, power_variance) = np.cov(
        log_rpm[known], log_power[known], aweights=hours("weight_h")[known], ddof=0
    )
    if not covariance > _MIN_CORRELATION * np.sqrt(rpm_variance * power_variance):
        return hours("power_kw")
    mean_log_rpm, mean_log_power = (
        np.average(each[known], weights=hours("weight_h")[known]) for each in (log_rpm, log_power)
    )
    predicted = mean_log_power + covariance / rpm_variance * (log_rpm - mean_log_rpm)
    return np.asarray(np.exp(np.where(known, predicted, log_power)))


def _power_departure(power_kw: Array, has_curve: Values, usual: UsualState) -> Array:
    load = np.clip(np.log(power_kw / usual.power_kw), -_MAX_LOG_LOAD, _MAX_LOG_LOAD)
    return np.asarray(load * np.where(has_curve, _CURVE_SLOPE_SD_SHARE, 1))
