"""One model of the ship, fitted in two passes.

The hours within each voyage give the weights. The voyages, set against the hull's history, then refine the
weights and give the offsets of the sources, which no single voyage shows.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.findings import Finding
from analysis.performance.calibrated.fit import PRIOR, SHAPE, Hours, fit_weights, solve_levels
from analysis.performance.calibrated.gains import gains_of, learnt_powers_kw
from analysis.performance.calibrated.shape import power_factors, usual_state, voyage_terms
from analysis.performance.calibrated.sources import source_offsets
from analysis.performance.calibrated.witnesses import WITNESS_SPREAD, witness_effects
from analysis.performance.digest import Columns, Digest
from analysis.performance.hull.history import History
from analysis.performance.hull.states import HullStates, day_of
from analysis.performance.measured import HourlyErrors, Measured, measured, own_scatter, unlearnt_effects
from analysis.performance.results import Calibration, Scatter, ShipEvent
from analysis.performance.ship_hours import Groups, ShipHours, group_means, prior_curve
from analysis.performance.ship_values import Estimates, ShipValues, history_points
from analysis.ship.reference_curve import ReferenceCurve
from analysis.units import Array

_STEADY_SHARE = 0.35  # of an hour's or a report's noise, which stays for the whole voyage
_MIN_LEVEL = 1e-3
_G=0.2
_OWN_CURVE_LOADS = np.geomspace(0.15, 2.5, 9)  # of her usual power
_LEARNT = slice(len(PRIOR))


def calibrated_values(digests: Sequence[Digest], events: Sequence[ShipEvent]) -> ShipValues:
    of = ShipHours(digests)
    usual, has_curve = usual_state(of), digests[0].facts.curve is not None
    hours = Hours.of(of, usual)
    teaches = of.fact(lambda facts: not facts.has_fault and all(each.kind != "anemometer" for each in facts.findings))
    weights, covariance, scatter = fit_weights(replace(hours, samples=hours.samples * (teaches + 1e-9)), of.stretch)

    offsets = source_offsets(of)
    witnesses = witness_effects(of, hours)
    raw = _measure(of, hours, of.voyage, weights, scatter, np.zeros((len(of.voyage), 0)))
    inter = _G*np.minimum(raw.value, 0)[of.voyage] * hours.shape[:,5]
    extra = np.column_stack([inter, witnesses, *(each.applies[of.voyage] for each in offsets)])
    stretches = _measure(of, hours, of.stretch, weights, scatter, extra)
    prior, root = np.zeros(stretches.effects.shape[1]), np.eye(stretches.effects.shape[1])
    root[_LEARNT, _LEARNT] = np.linalg.cholesky(covariance)
    spreads = [*[WITNESS_SPREAD] * witnesses.shape[1], *(each.spread_beside(stretches) for each in offsets)]
    root[:, len(prior) - len(spreads) :] *= spreads
    prior[len(prior) - len(offsets) :] = [each.prior for each in offsets]
    stretches = _shifted(stretches, prior)
    points = history_points(of, stretches, 0.0 if has_curve else float(np.median(stretches.value)))

    history, hull, errors, error_covariance = None, None, prior, root @ root.T
    if len(points.value):
        history = History(points, root, events)
        hull = HullStates(history, events, has_curve, 0.0)
        errors, error_covariance = prior + history.errors, history.error_covariance
    weights, errors[_LEARNT] = weights + errors[_LEARNT], 0
    k=len(PRIOR)+2; global HO; HO=-group_means(inter,of("weight_h"),of.voyage)*errors[k]; errors[k]=0
    zero = hull.zero if hull else 0.0 if has_curve else float(np.median(stretches.value))
    # Against her own earlier state, what all voyages share cancels.
    common = 0.0 if has_curve or not history else np.average(points.effects, 0, history.noise(points) ** -2)

    def estimates(groups: Groups) -> Estimates:
        found = _shifted(_measure(of, hours, groups, weights, scatter, extra), errors, -zero)
        effects = found.effects - common
        return Estimates.of(found, history, np.sqrt(np.sum(effects @ error_covariance * effects, axis=1)))

    learnt_covariance = error_covariance[_LEARNT, _LEARNT]
    calibration = Calibration(
        len(set(of.voyage[teaches > 0].tolist())),
        float(of("weight_h") @ teaches),
        gains_of(of, hours.terms, weights, learnt_covariance),
        tuple(weights.tolist()),
        tuple(map(tuple, learnt_covariance.tolist())),
        scatter,
        usual,
    )
    voyages = estimates(of.voyage)
    shifts = voyages.measured.effects @ errors - zero
    # A source's offset and the zero belong to the curve; the rest is the voyage's own.
    of_w = slice(k+1, k+1+witnesses.shape[1])
    curves = _own_curves(of, calibration, shifts - voyages.measured.effects[:, of_w] @ errors[of_w])
    final = _with_curves(digests, curves) if has_curve else _with_own_baseline(_with_curves(digests, curves), hull)
    voyages = replace(voyages, measured=_with_levels(of, voyages.measured, curves))
    return ShipValues(final, voyages, estimates(of.day), _powers_kw(of, hours, weights), hull, shifts, calibration)


def previewed_values(digest: Digest, calibration: Calibration, shift: float) -> ShipValues:
    """One voyage with a reference curve, by what was learnt before."""
    of, weights = ShipHours([digest]), np.array(calibration.weights)
    hours = Hours.of(of, calibration.usual)

    def estimates(groups: Groups) -> Estimates:
        found = _measure(of, hours, groups, weights, calibration.scatter, np.zeros((len(groups), 0)))
        effects = found.effects[:, _LEARNT]
        variance = np.sum(effects @ np.array(calibration.covariance) * effects, axis=1)
        variance += np.sum(found.effects[:, _LEARNT.stop :] ** 2, axis=1)
        return Estimates.of(replace(found, value=found.value + shift), None, np.sqrt(variance))

    curves, voyages, shifts = _own_curves(of, calibration, np.array([shift])), estimates(of.voyage), np.array([shift])
    voyages = replace(voyages, measured=_with_levels(of, voyages.measured, curves))
    final = _with_curves([digest], curves)
    return ShipValues(final, voyages, estimates(of.day), _powers_kw(of, hours, weights), None, shifts, calibration)


def _measure(of: ShipHours, hours: Hours, groups: Groups, weights: Array, scatter: Scatter, extra: Array) -> Measured:
    """Calm hours count most. The effects are those of the weights, of the lasting errors, and `extra`."""
    fit = solve_levels(hours, groups, weights, scatter)
    by_voyage = fit if groups is not of.day else solve_levels(hours, of.voyage, weights, scatter)
    points_per_share = 100 / (of.exponent * fit.calm)
    needed_kw = np.maximum(fit.level, _MIN_LEVEL)[groups] * of.reference_kw
    at_level = 100 * np.log(of("speed_kn") / of.curve_kn(needed_kw))
    misfit = np.clip(by_voyage.misfit, -3 * scatter.misfit, 3 * scatter.misfit)
    effects = (
        hours.terms * points_per_share[:, None],
        hours.shape * (100 / of.exponent)[:, None],
        unlearnt_effects(of, points_per_share / of("power_kw")),
        extra,
    )
    errors = HourlyErrors(
        fit.weight,
        own_scatter(of, misfit, scatter.misfit) * fit.unit * points_per_share,
        _STEADY_SHARE * scatter.misfit * fit.noise * points_per_share,
        np.hstack(effects),
    )
    return measured(of, groups, group_means(at_level, fit.weight, groups), fit.level, errors)


def _shifted(found: Measured, errors: Array, constant: float = 0.0) -> Measured:
    return replace(found, value=found.value + found.effects @ errors + constant)


def _powers_kw(of: ShipHours, hours: Hours, weights: Array) -> Columns:
    has_waves = np.array(["waves_kw" in each.hours for each in of.digests])[of.voyage]
    return learnt_powers_kw(hours.terms * of("power_kw")[:, None], weights, has_waves)


def _own_curves(of: ShipHours, calibration: Calibration, shifts: Array) -> list[ReferenceCurve]:
    """For each voyage, the model at its draught and trim, and as its sources read."""
    usual, weights, curves = calibration.usual, np.array(calibration.weights)[SHAPE], []
    for digest, others, shift in zip(of.digests, voyage_terms(of, usual), shifts.tolist(), strict=True):
        facts = digest.facts
        power_kw = np.array(facts.curve.powers_kw) if facts.curve else usual.power_kw * _OWN_CURVE_LOADS
        speed_kn = prior_curve(facts).speed_kn(power_kw / power_factors(facts, power_kw, others, usual, weights))
        rising_kn = np.maximum.accumulate(speed_kn) * (1 + 1e-6 * np.arange(len(speed_kn)))
        curves.append(ReferenceCurve(tuple((rising_kn * np.exp(-shift / 100)).tolist()), tuple(power_kw.tolist())))
    return curves


def _with_levels(of: ShipHours, voyages: Measured, curves: Sequence[ReferenceCurve]) -> Measured:
    speeds_kn = group_means(of("speed_kn"), of("weight_h"), of.voyage)
    pairs_kn = np.stack([speeds_kn * np.exp(-np.clip(voyages.value, -300, 300) / 100), speeds_kn], axis=1)
    levels = [np.divide(*curve.power_kw(pair_kn)) for curve, pair_kn in zip(curves, pairs_kn, strict=True)]
    return replace(voyages, level=np.array(levels))


def _with_curves(digests: Sequence[Digest], curves: Sequence[ReferenceCurve]) -> list[Digest]:
    return [replace(each, facts=replace(each.facts, curve=curve)) for each, curve in zip(digests, curves, strict=True)]


def _with_own_baseline(digests: Sequence[Digest], hull: HullStates | None) -> list[Digest]:
    first = hull.periods[0] if hull else None
    when = f", {day_of(first.start_s)} to {day_of(first.end_s)}" if first else ""
    message = f"No reference curve: this is the change from her own earliest period{when}, not from a clean hull."
    note = Finding("own_baseline", message, "note")
    alone = Finding("is_baseline", "This voyage is itself the baseline, so it says nothing of the hull.")
    based = []
    for place, digest in enumerate(digests):
        findings = (*digest.facts.findings, note, *[alone] * bool(first and first.voyages == {place}))
        based.append(replace(digest, facts=replace(digest.facts, own_baseline=True, findings=findings)))
    return based
