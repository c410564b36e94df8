"""How the ship's calm-water power departs from the prior curve, with power, displacement and trim.

    power = curve(speed) x exp(the weighted terms)

The terms follow the power and not the speed, because speed is the noisy side of real logs. Noise in the
power would in turn make the curve too steep, so the rpm stands for the power where it is logged.
"""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array, Values
from analysis.performance.hourly_means import VoyageFacts
from analysis.performance.measured import displacement_doubt
from analysis.performance.results import UsualState
from analysis.performance.ship_hours import ShipHours, group_means

_CURVE_TRUST = 0.25  # a reference curve's slope is this much less in doubt than a cubic's
_WIDEST_LOAD = 1.5  # as a logarithm; no term is followed further
_LEAST_HOURS, _LEAST_CORRELATION, _MOST_OFF_CUBIC = 10, 0.6, 0.5  # for the rpm to stand for the power


@dataclass(frozen=True)
class Departures:
    """From her usual state, or from her curve. Power and displacement are logarithms of ratios."""

    power: Values
    displacement: Values  # as far as the Admiralty formula carried the curve
    between_curves: Values
    trim_share: Values
    unknown_displacement: Values

    def terms(self) -> Array:
        """[row, term], in the order of SHAPE_PRIOR."""
        power, displacement = self.power, self.displacement
        terms = (
            displacement, displacement**2, power, power**2, power * displacement,
            self.between_curves, self.trim_share, self.unknown_displacement,
        )  # fmt: skip
        return np.stack(np.broadcast_arrays(*terms), axis=1)


# On real liners power goes with displacement to about 0.3, where the Admiralty formula has 2/3.
SHAPE_PRIOR = np.array([-0.2, 0, 0, 0, 0, 0, 0, 0])
SHAPE_SPREAD = np.array([0.3, 0.5, 0.12, 0.04, 0.12, 0.03, 2.0, 0.5])
DISPLACEMENT, POWER, BETWEEN_CURVES = 0, 2, 5  # places among the terms


def usual_state(of: ShipHours) -> UsualState:
    def mean(values: Array) -> float:
        return float(np.average(values, weights=of("weight_h")))

    trims = of("trim_share")
    return UsualState(
        float(np.exp(mean(np.log(of("power_kw"))))),
        float(np.exp(mean(of.fact(lambda facts: np.log(facts.displacement_t))))),
        float(trims[trims != 0].mean()) if trims.any() else 0.0,
    )


def hourly_departures(of: ShipHours, usual: UsualState) -> Departures:
    has_curve = of.fact(lambda facts: facts.curve is not None)
    from_usual = np.log(of.fact(lambda facts: facts.displacement_t) / usual.displacement_t)
    return Departures(
        _power(_ordered_kw(of), has_curve, usual),
        np.where(has_curve, of.fact(lambda facts: facts.carried), from_usual) + of("off_curve"),
        has_curve * from_usual,
        of("trim_share") - (1 - has_curve) * of.has("trim_share") * usual.trim_share,
        displacement_doubt(of),
    )


def voyage_departures(of: ShipHours, terms: Array) -> Array:
    """[voyage, departure]: the means of all but the power, at the voyage's own displacement."""
    others = np.column_stack([terms[:, DISPLACEMENT] - of("off_curve"), terms[:, BETWEEN_CURVES:]])
    return group_means(others, of("weight_h"), of.voyage)


def power_factors(
    facts: VoyageFacts, power_kw: Array, others: Array, usual: UsualState, weights: Array
) -> Array:
    """At these powers, on a voyage whose other departures are `others`."""
    power = _power(power_kw, facts.curve is not None, usual)
    return np.asarray(np.exp(Departures(power, *others.tolist()).terms() @ weights))


def _ordered_kw(of: ShipHours) -> Array:
    """The power that her rpm usually goes with: an instrumental variable. Else the power itself."""
    power, rpm = np.log(of("power_kw")), of.reading("rpm")
    turns = np.log(np.where(rpm > 0, rpm, np.nan))
    off_cubic = power - 3 * turns
    if np.isfinite(off_cubic).sum() < _LEAST_HOURS:
        return of("power_kw")
    known = np.abs(off_cubic - np.nanmedian(off_cubic)) < _MOST_OFF_CUBIC
    (of_turns, shared), (_, of_power) = np.cov(
        turns[known], power[known], aweights=of("weight_h")[known], ddof=0
    )
    if not shared > _LEAST_CORRELATION * np.sqrt(of_turns * of_power):
        return of("power_kw")
    usual_turns, usual_power = (
        np.average(each[known], weights=of("weight_h")[known]) for each in (turns, power)
    )
    return np.asarray(np.exp(np.where(known, usual_power + shared / of_turns * (turns - usual_turns), power)))


def _power(power_kw: Array, has_curve: Values, usual: UsualState) -> Array:
    load = np.clip(np.log(power_kw / usual.power_kw), -_WIDEST_LOAD, _WIDEST_LOAD)
    return np.asarray(load * np.where(has_curve, _CURVE_TRUST, 1))
