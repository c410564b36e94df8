"""One model of the ship, fitted in two passes.

The hours within each voyage give the weights. The voyages, set against the hull's history, then refine
those weights, and give the ones that no single voyage shows.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.array_types import Array, Values
from analysis.performance.calibrated.between_voyages import between_voyage_terms
from analysis.performance.calibrated.fit import PRIOR, Hours, Levels, fit_weights, solve_levels
from analysis.performance.calibrated.gains import gains_of, learnt_powers_kw
from analysis.performance.calibrated.own_curves import own_curves, with_own_baseline
from analysis.performance.calibrated.shape import usual_state
from analysis.performance.calibrated.sources import source_findings
from analysis.performance.calibrated.witnesses import witness_corrections
from analysis.performance.hourly_means import HourlyMeans, VoyageFacts
from analysis.performance.hull.history import History
from analysis.performance.hull.states import HullStates
from analysis.performance.measured import HourlyErrors, Measured, measured, own_scatter
from analysis.performance.results import Calibration, Scatter, ShipEvent, VoyageResult
from analysis.performance.ship_hours import Groups, ShipHours, group_means
from analysis.performance.ship_values import Estimates, ShipValues, tells_of_hull

_STEADY_SHARE = 0.35  # of an hour's or a report's noise, which stays for the whole voyage
_MIN_LEVEL = 1e-3
_WEIGHTS, _TERMS = slice(len(PRIOR)), slice(len(PRIOR), None)  # of Measured.effects


@dataclass(frozen=True)
class _Learnt:
    """What is added to each hour's value, and what goes into its interval.

    `terms` are the hourly columns of the terms between voyages. `covariance` is of the weights and then of
    those, and `common` are their effects that cancel. `left` is as in Estimates.of.
    """

    calibration: Calibration
    covariance: Array
    terms: Array
    curve_shift: Array
    own_shift: Array
    left: Array
    common: Values = 0.0
    history: History | None = None


def calibrated_values(voyage_means: Sequence[HourlyMeans], events: Sequence[ShipEvent]) -> ShipValues:
    of = ShipHours(voyage_means)
    usual, has_curve, teaches = usual_state(of), voyage_means[0].facts.curve is not None, of.fact(_teaches)
    hours = Hours.of(of, usual)
    teaching = replace(hours, samples=hours.samples * (teaches + 1e-9))
    weights, covariance, scatter = fit_weights(teaching, of.stretch)

    fit = solve_levels(hours, of.stretch, weights, scatter)
    terms = between_voyage_terms(of, hours, fit, _values(of, of.stretch, fit)[of.stretch])
    columns = np.column_stack([term.points for term in terms])
    term_weights = np.array([term.prior for term in terms])
    root = np.diag([*0 * PRIOR, *(term.spread for term in terms)])
    root[_WEIGHTS, _WEIGHTS] = np.linalg.cholesky(covariance)
    stretches = _measured(of, hours, of.stretch, fit, _own_scatter(of, fit, scatter), scatter, columns)
    stretches = replace(stretches, value=stretches.value + stretches.effects[:, _TERMS] @ term_weights)
    zero = 0.0 if has_curve else float(np.median(stretches.value))
    tells = tells_of_hull(of, stretches, zero)

    history, hull, covariance, common = None, None, root @ root.T, np.zeros(len(root))
    own_shift, left = np.zeros_like(fit.weight), np.ones_like(fit.weight)
    if tells.any():
        history = History(stretches[tells], root, events)
        hull = HullStates(history, events, has_curve, 0.0)
        zero, covariance = hull.zero, history.error_covariance
        weights, term_weights = weights + history.errors[_WEIGHTS], term_weights + history.errors[_TERMS]
        precision = tells / history.noise(stretches) ** 2
        own_shift, left = witness_corrections(of, hours, fit.weight, history.residual(stretches), precision)
        if not has_curve:  # against her own earlier state, what all voyages share cancels
            common = np.average(stretches.effects, axis=0, weights=precision)
    calibration = Calibration(
        len(np.unique(of.voyage[teaches > 0])),
        float(of("weight_h") @ teaches),
        gains_of(of, hours.terms, weights, covariance[_WEIGHTS, _WEIGHTS]),
        tuple(weights.tolist()),
        tuple(map(tuple, covariance[_WEIGHTS, _WEIGHTS].tolist())),
        scatter,
        usual,
    )
    of_hull = term_weights * [term.is_of_hull for term in terms]
    curve_shift = columns @ (term_weights - of_hull) - zero
    values = _ship_values(
        of, hours, _Learnt(calibration, covariance, columns, curve_shift, own_shift, left, common, history)
    )
    return replace(
        values,
        voyage_means=values.voyage_means if has_curve else with_own_baseline(values.voyage_means, hull),
        hull=hull,
        hull_shifts=group_means(-columns @ of_hull, fit.weight, of.voyage),
        findings=source_findings(of),
    )


def previewed_values(hourly: HourlyMeans, calibration: Calibration, before: VoyageResult) -> ShipValues:
    """One voyage with a reference curve, by what an earlier review learnt."""
    of, covariance = ShipHours([hourly]), np.array(calibration.covariance)
    zeros = np.zeros(len(of.voyage))
    learnt = _Learnt(
        calibration, covariance, np.zeros((len(zeros), 0)), zeros + before.shift_pct, zeros, zeros + 1
    )
    return _ship_values(of, Hours.of(of, calibration.usual), learnt)


def _teaches(facts: VoyageFacts) -> bool:
    return not facts.has_fault and all(finding.kind != "anemometer" for finding in facts.findings)


def _ship_values(of: ShipHours, hours: Hours, learnt: _Learnt) -> ShipValues:
    calibration = learnt.calibration
    weights, scatter = np.array(calibration.weights), calibration.scatter
    by_voyage, by_day = (solve_levels(hours, groups, weights, scatter) for groups in (of.voyage, of.day))
    misfit, shifts = _own_scatter(of, by_voyage, scatter), learnt.curve_shift + learnt.own_shift

    def estimates(groups: Groups, fit: Levels) -> Estimates:
        found = _measured(of, hours, groups, fit, misfit, scatter, learnt.terms)
        shift, left = (group_means(each, fit.weight, groups) for each in (shifts, learnt.left))
        effects = found.effects - learnt.common
        lasting = np.sqrt(np.sum(effects @ learnt.covariance * effects, axis=1))
        return Estimates.of(replace(found, value=found.value + shift), learnt.history, lasting, left)

    voyages = estimates(of.voyage, by_voyage)
    curves = own_curves(of, hours, calibration, group_means(learnt.curve_shift, by_voyage.weight, of.voyage))
    found = voyages.measured
    speeds_kn = group_means(of("speed_kn"), of("weight_h"), of.voyage)
    pairs_kn = np.stack([speeds_kn * np.exp(-np.clip(found.value, -300, 300) / 100), speeds_kn], axis=1)
    levels = [np.divide(*curve.power_kw(pair_kn)) for curve, pair_kn in zip(curves, pairs_kn, strict=True)]
    return ShipValues(
        [
            replace(each, facts=replace(each.facts, curve=curve))
            for each, curve in zip(of.voyage_means, curves, strict=True)
        ],
        replace(voyages, measured=replace(found, level=np.array(levels))),
        estimates(of.day, by_day),
        learnt_powers_kw(
            hours.terms * of("power_kw")[:, None], weights, of.has("waves_kw"), of.has("wind_kw")
        ),
        shifts=group_means(shifts, by_voyage.weight, of.voyage),
        calibration=calibration,
    )


def _values(of: ShipHours, groups: Groups, fit: Levels) -> Array:
    """Each group's level, as points of speed on the curve. Calm hours count most."""
    needed_kw = np.maximum(fit.level, _MIN_LEVEL)[groups] * of.reference_kw
    return group_means(100 * np.log(of("speed_kn") / of.curve_kn(needed_kw)), fit.weight, groups)


def _own_scatter(of: ShipHours, fit: Levels, scatter: Scatter) -> Array:
    """A wild hour has little weight already, so it counts here as no more than three usual misfits."""
    return own_scatter(of, np.minimum(np.abs(fit.misfit), 3 * scatter.misfit), scatter.misfit)


def _measured(
    of: ShipHours, hours: Hours, groups: Groups, fit: Levels, misfit: Array, scatter: Scatter, terms: Array
) -> Measured:
    """The effects are those of the weights, and then the columns of `terms`."""
    points_per_share = 100 / (of.exponent * fit.calm)
    errors = HourlyErrors(
        fit.weight,
        misfit * fit.unit * points_per_share,
        _STEADY_SHARE * scatter.misfit * fit.noise * points_per_share,
        np.hstack(
            [hours.terms * points_per_share[:, None], hours.shape * (100 / of.exponent)[:, None], terms]
        ),
    )
    return measured(of, groups, _values(of, groups, fit), fit.level, errors)
