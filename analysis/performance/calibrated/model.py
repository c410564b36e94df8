"""One model of the ship, fitted in two passes.

1. The differences between the hours of each voyage give the weights (fit.py).
2. The differences between the voyages and the hull's history refine those weights. They also give the
   weights of the terms that are constant within a voyage (between_voyages.py).
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.array_types import Array, Values
from analysis.performance.calibrated.between_voyages import between_voyage_terms
from analysis.performance.calibrated.control_variates import control_variate_corrections
from analysis.performance.calibrated.fit import PRIOR, FitInputs, LevelFit, fit_weights, solve_levels
from analysis.performance.calibrated.gains import gains_of, learnt_powers_kw
from analysis.performance.calibrated.own_curves import own_curves, with_own_baseline
from analysis.performance.calibrated.shape import usual_state
from analysis.performance.calibrated.sources import source_findings
from analysis.performance.group_values import GroupValues, HourlyErrors, group_values, voyage_scatter
from analysis.performance.hourly_means import HourlyMeans, VoyageFacts
from analysis.performance.hull.history import HistoryFit
from analysis.performance.hull.states import HullStates
from analysis.performance.results import Calibration, Scatter, ShipEvent, VoyageResult
from analysis.performance.ship_hours import Groups, ShipHours, group_means
from analysis.performance.ship_values import Estimates, ShipValues, usable_for_history

# By judgement.
_VOYAGE_ERROR_SHARE = 0.35  # of an hour's or a report's noise, which is the same for the whole voyage
_MAX_MISFITS = 3  # in a voyage's scatter, no hour counts as more than this many usual misfits
# These two keep the arithmetic finite on absurd data.
_MIN_LEVEL, _MAX_POINTS = 1e-3, 300
_WEIGHTS, _TERMS = slice(len(PRIOR)), slice(len(PRIOR), None)  # of GroupValues.effects


@dataclass(frozen=True)
class _Learnt:
    """What the two passes learnt: what to add to each hour's value, and what goes into its interval."""

    calibration: Calibration
    covariance: Array  # of the weights, then of the terms between voyages
    terms: Array  # [hour, term between voyages]
    curve_shift: Array  # points from those terms and from the zero; they move the voyage's curve too
    control_shift: Array  # points from the control variates
    error_share_left: Array  # after the control variates
    common: Values = 0.0  # the effects that all voyages share, and that cancel against her own baseline
    history: HistoryFit | None = None


def calibrated_values(voyage_means: Sequence[HourlyMeans], events: Sequence[ShipEvent]) -> ShipValues:
    """Fits the ship's model and the hull's history, and measures each voyage and day with them."""
    hours = ShipHours(voyage_means)
    usual, has_curve = usual_state(hours), voyage_means[0].facts.curve is not None
    inputs = FitInputs.of(hours, usual)
    # Pass 1. Voyages with a bad sensor get only a tiny weight, which keeps their levels defined.
    is_training = hours.fact(_is_training_data)
    training = replace(inputs, samples=inputs.samples * (is_training + 1e-9))
    weights, covariance, scatter = fit_weights(training, hours.stretch)

    # Pass 2.
    fit = solve_levels(inputs, hours.stretch, weights, scatter)
    stretch_values = _level_as_points(hours, hours.stretch, fit)
    terms = between_voyage_terms(hours, inputs, fit, stretch_values[hours.stretch])
    columns = np.column_stack([term.points for term in terms])
    term_weights = np.array([term.prior for term in terms])
    # A square root of the covariance of the weights and the term weights together.
    error_root = np.diag([*np.zeros_like(PRIOR), *(term.prior_sd for term in terms)])
    error_root[_WEIGHTS, _WEIGHTS] = np.linalg.cholesky(covariance)
    stretches = _group_values(
        hours, inputs, hours.stretch, fit, _voyage_scatter(hours, fit, scatter), scatter, columns
    )
    stretches = replace(stretches, value=stretches.value + stretches.effects[:, _TERMS] @ term_weights)
    zero = 0.0 if has_curve else float(np.median(stretches.value))
    in_history = usable_for_history(hours, stretches, zero)

    history, hull, covariance, common = None, None, error_root @ error_root.T, np.zeros(len(error_root))
    control_shift, error_share_left = np.zeros_like(fit.weight), np.ones_like(fit.weight)
    if in_history.any():
        history = HistoryFit(stretches[in_history], error_root, events)
        hull = HullStates(history, events, has_curve, 0.0)
        zero, covariance = hull.zero, history.error_covariance
        weights, term_weights = weights + history.errors[_WEIGHTS], term_weights + history.errors[_TERMS]
        precision = in_history / history.noise(stretches) ** 2
        control_shift, error_share_left = control_variate_corrections(
            hours, inputs, fit.weight, history.residual(stretches), precision
        )
        if not has_curve:  # against her own baseline, an error that all voyages share cancels
            common = np.average(stretches.effects, axis=0, weights=precision)
    calibration = Calibration(
        len(np.unique(hours.voyage[is_training > 0])),
        float(hours("weight_h") @ is_training),
        gains_of(hours, inputs.terms, weights, covariance[_WEIGHTS, _WEIGHTS]),
        tuple(weights.tolist()),
        tuple(map(tuple, covariance[_WEIGHTS, _WEIGHTS].tolist())),
        scatter,
        usual,
    )
    hull_weights = term_weights * [term.is_real_change for term in terms]
    curve_shift = columns @ (term_weights - hull_weights) - zero
    values = _ship_values(
        hours,
        inputs,
        _Learnt(
            calibration, covariance, columns, curve_shift, control_shift, error_share_left, common, history
        ),
    )
    return replace(
        values,
        voyage_means=values.voyage_means if has_curve else with_own_baseline(values.voyage_means, hull),
        hull=hull,
        hull_shifts=group_means(-columns @ hull_weights, fit.weight, hours.voyage),
        findings=source_findings(hours),
    )


def previewed_values(hourly: HourlyMeans, calibration: Calibration, before: VoyageResult) -> ShipValues:
    """Measures one voyage that has a reference curve, using what an earlier review learnt."""
    hours, covariance = ShipHours([hourly]), np.array(calibration.covariance)
    zeros = np.zeros(len(hours.voyage))
    learnt = _Learnt(
        calibration, covariance, np.zeros((len(zeros), 0)), zeros + before.shift_pct, zeros, zeros + 1
    )
    return _ship_values(hours, FitInputs.of(hours, calibration.usual), learnt)


def _is_training_data(facts: VoyageFacts) -> bool:
    return not facts.has_fault and all(finding.kind != "anemometer" for finding in facts.findings)


def _ship_values(hours: ShipHours, inputs: FitInputs, learnt: _Learnt) -> ShipValues:
    """Measures each voyage and each day with the learnt weights."""
    calibration = learnt.calibration
    weights, scatter = np.array(calibration.weights), calibration.scatter
    by_voyage, by_day = (
        solve_levels(inputs, groups, weights, scatter) for groups in (hours.voyage, hours.day)
    )
    misfit, shifts = _voyage_scatter(hours, by_voyage, scatter), learnt.curve_shift + learnt.control_shift

    def estimates(groups: Groups, fit: LevelFit) -> Estimates:
        found = _group_values(hours, inputs, groups, fit, misfit, scatter, learnt.terms)
        shift, error_share_left = (
            group_means(each, fit.weight, groups) for each in (shifts, learnt.error_share_left)
        )
        effects = found.effects - learnt.common
        systematic_error = np.sqrt(np.sum(effects @ learnt.covariance * effects, axis=1))
        return Estimates.of(
            replace(found, value=found.value + shift), learnt.history, systematic_error, error_share_left
        )

    voyages = estimates(hours.voyage, by_voyage)
    curves = own_curves(
        hours, inputs, calibration, group_means(learnt.curve_shift, by_voyage.weight, hours.voyage)
    )
    found = voyages.groups
    speeds_kn = group_means(hours("speed_kn"), hours("weight_h"), hours.voyage)
    # The level on a voyage's own curve: the power at a clean hull's speed over that at her real speed.
    clean_kn = speeds_kn * np.exp(-np.clip(found.value, -_MAX_POINTS, _MAX_POINTS) / 100)
    pairs_kn = np.stack([clean_kn, speeds_kn], axis=1)
    levels = [np.divide(*curve.power_kw(pair_kn)) for curve, pair_kn in zip(curves, pairs_kn, strict=True)]
    return ShipValues(
        [
            replace(each, facts=replace(each.facts, curve=curve))
            for each, curve in zip(hours.voyage_means, curves, strict=True)
        ],
        replace(voyages, groups=replace(found, level=np.array(levels))),
        estimates(hours.day, by_day),
        learnt_powers_kw(
            inputs.terms * hours("power_kw")[:, None], weights, hours.has("waves_kw"), hours.has("wind_kw")
        ),
        shifts=group_means(shifts, by_voyage.weight, hours.voyage),
        calibration=calibration,
    )


def _level_as_points(hours: ShipHours, groups: Groups, fit: LevelFit) -> Array:
    """Converts each group's level to points of speed on the curve. Calm hours count most."""
    needed_kw = np.maximum(fit.level, _MIN_LEVEL)[groups] * hours.reference_kw
    return group_means(100 * np.log(hours("speed_kn") / hours.curve_kn(needed_kw)), fit.weight, groups)


def _voyage_scatter(hours: ShipHours, fit: LevelFit, scatter: Scatter) -> Array:
    """For each hour, its voyage's rms misfit. Outliers are clipped, as they already have little weight."""
    return voyage_scatter(
        hours, np.minimum(np.abs(fit.misfit), _MAX_MISFITS * scatter.misfit), scatter.misfit
    )


def _group_values(
    hours: ShipHours,
    inputs: FitInputs,
    groups: Groups,
    fit: LevelFit,
    misfit: Array,
    scatter: Scatter,
    terms: Array,
) -> GroupValues:
    """Each group's value and errors. Its `effects` are those of the weights, then those of `terms`."""
    points_per_share = 100 / (hours.exponent * fit.calm)
    errors = HourlyErrors(
        fit.weight,
        misfit * fit.unit * points_per_share,
        _VOYAGE_ERROR_SHARE * scatter.misfit * fit.noise * points_per_share,
        np.hstack(
            [inputs.terms * points_per_share[:, None], inputs.shape * (100 / hours.exponent)[:, None], terms]
        ),
    )
    return group_values(hours, groups, _level_as_points(hours, groups, fit), fit.level, errors)
