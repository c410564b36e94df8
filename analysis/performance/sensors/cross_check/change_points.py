"""Bayesian change-point search: finds when the comparisons changed, and the likeliest hypothesis for it.

Each hypothesis is fitted with each error profile by generalised least squares, and scored by its Bayes
factor. The best is subtracted and the search is repeated. At the end each change is fitted once more, with
all the others subtracted (backfitting).
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analysis.array_types import Array, Values
from analysis.performance.sensors.cross_check.comparisons import Comparison
from analysis.performance.sensors.cross_check.error_profiles import ErrorProfiles
from analysis.performance.sensors.cross_check.hypotheses import Hypothesis
from analysis.performance.sensors.cross_check.segments import Segments

# All by judgement.
_MAX_CHANGES = 10
_MIN_LOG_ODDS = -1.0
_FAULT_LOG_ODDS_BONUS = 0.7  # a fault that is half as likely as a real change is still worth a note
_PRIOR_SAMPLES = 6  # the expected scatter counts for as much as this many values
_MIN_DISPERSION = 0.5  # of the expected variance
_GROSS_SHARE, _GROSS_SIZE_SD = 0.05, 1.0  # of an instrument's faults: a wrong unit, a dead or doubled signal
_MIN_EFFECT = 0.1  # a comparison that a hypothesis moves less than this is no evidence for it

_MIN_INFORMATION, _MIN_PROBABILITY, _MIN_EXPONENT = 1e-6, 1e-9, -60  # against division by 0, and underflow


@dataclass(frozen=True)
class ChangePoint:
    """A step, a temporary error or a drift in the comparisons."""

    hypothesis: Hypothesis
    probability: float  # of this hypothesis, against all the others and against no change
    size: float  # with the likeliest profile
    errors: Array  # for each segment: the posterior mean over the profiles
    is_drift: bool
    is_constant: bool
    z_scores: Mapping[str, float]  # by comparison; positive where it supports the change


class _Statistics(NamedTuple):
    """The score and the Fisher information of each profile's size. Their ratio is the fitted size."""

    score: Array
    information: Array


class _Posterior(NamedTuple):
    log_odds: float  # of a hypothesis, against no change
    probabilities: Array  # of each profile, if the hypothesis is true
    sizes: Array  # for each profile


class _ProfileFitter:
    """Fits every error profile to one comparison."""

    def __init__(self, comparison: Comparison, profiles: ErrorProfiles, segments: Segments) -> None:
        known = np.isfinite(comparison.values)
        self._profiles, self._count = profiles, int(known.sum())
        self._values = np.where(known, comparison.values, 0)
        self._precision = np.zeros_like(comparison.covariance)
        pairs = np.ix_(known, known)
        self._precision[pairs] = np.linalg.inv(comparison.covariance[pairs] + comparison.offset_sd**2)
        self._information = np.maximum(profiles.quadratic_forms(self._precision), _MIN_INFORMATION)
        voyage = segments.voyage_index
        self._sum_by_voyage = np.equal.outer(np.unique(voyage[known]), voyage).astype(float)
        self._voyage_precision = None  # needed only if some voyage has several segments
        if len(self._sum_by_voyage) < self._count:
            by_voyage = self._sum_by_voyage @ self._precision @ self._sum_by_voyage.T
            self._voyage_precision = np.linalg.inv(by_voyage)

    def fit(self, explained: Array) -> _Statistics:
        """Fits the values minus `explained`.

        Both statistics are divided by the dispersion: the variance that is left after the fit, between
        segments or between voyages, over the variance that was expected.
        """
        residuals = self._values - explained
        weighted = self._precision @ residuals
        score = self._profiles.dot(weighted)
        chi_square_removed = score**2 / self._information
        dispersion = _dispersion(residuals @ weighted - chi_square_removed, self._count)
        if self._voyage_precision is not None:
            totals = self._sum_by_voyage @ weighted
            chi_square = totals @ self._voyage_precision @ totals - chi_square_removed
            dispersion = np.maximum(dispersion, _dispersion(chi_square, len(totals)))
        dispersion = np.maximum(dispersion, _MIN_DISPERSION)
        return _Statistics(score / dispersion, self._information / dispersion)


def _dispersion(chi_square: Array, count: int) -> Array:
    """The reduced chi-square, shrunk towards 1."""
    return (chi_square + _PRIOR_SAMPLES) / (count - 1 + _PRIOR_SAMPLES)


def find_change_points(
    segments: Segments, comparisons: Mapping[str, Comparison], hypotheses: Sequence[Hypothesis]
) -> list[ChangePoint]:
    profiles = ErrorProfiles(segments)
    fitters = {
        name: _ProfileFitter(comparison, profiles, segments)
        for name, comparison in comparisons.items()
        if np.isfinite(comparison.values).any()
    }
    testable = [each for each in hypotheses if fitters.keys() & each.effects.keys()]

    def next_change(known_changes: Sequence[ChangePoint]) -> ChangePoint | None:
        statistics = {}
        for name, fitter in fitters.items():
            effects = (each.hypothesis.effects.get(name, 0) * each.errors for each in known_changes)
            statistics[name] = fitter.fit(sum(effects, np.zeros(len(segments))))
        return _likeliest_change(statistics, profiles, testable)

    changes: list[ChangePoint] = []
    while testable and len(changes) < _MAX_CHANGES and (found := next_change(changes)):
        changes.append(found)
    if len(changes) > 1:
        for _ in range(len(changes)):
            changes = changes[1:]
            if refitted := next_change(changes):
                changes.append(refitted)
    return changes


def _likeliest_change(
    statistics: Mapping[str, _Statistics], profiles: ErrorProfiles, hypotheses: Sequence[Hypothesis]
) -> ChangePoint | None:
    posteriors = [_posterior(statistics, profiles, each) for each in hypotheses]
    log_odds = np.array([each.log_odds for each in posteriors])
    if log_odds.max() < _MIN_LOG_ODDS:
        return None
    bonus = np.array([_FAULT_LOG_ODDS_BONUS if each.instrument else 0 for each in hypotheses])
    best = int(np.argmax(log_odds + bonus))
    hypothesis, (_, probabilities, sizes) = hypotheses[best], posteriors[best]
    profile = int(probabilities.argmax())
    size = sizes[profile]
    z_scores = {
        name: float(np.sign(hypothesis.effects[name] * size) * score[profile] / np.sqrt(information[profile]))
        for name, (score, information) in statistics.items()
        if abs(hypothesis.effects.get(name, 0)) > _MIN_EFFECT
    }
    # "High after a step" and "low before it" fit equally well. Their mean would mark every voyage as wrong.
    same_sign = np.where(sizes * size > 0, probabilities, 0)
    return ChangePoint(
        hypothesis,
        probability=float(np.exp(log_odds[best] - np.logaddexp.reduce(log_odds, initial=0))),
        size=float(size),
        errors=profiles.weighted_sum(same_sign * sizes) / max(same_sign.sum(), _MIN_PROBABILITY),
        is_drift=bool(probabilities[profiles.is_drift].sum() > 0.5),
        is_constant=profile == profiles.constant_index,
        z_scores=z_scores,
    )


def _posterior(
    statistics: Mapping[str, _Statistics], profiles: ErrorProfiles, hypothesis: Hypothesis
) -> _Posterior:
    moved = [(effect, statistics[name]) for name, effect in hypothesis.effects.items() if name in statistics]
    combined = _Statistics(
        np.sum([effect * each.score for effect, each in moved], axis=0),
        np.sum([effect**2 * each.information for effect, each in moved], axis=0),
    )
    size_sd: Values = hypothesis.size_sd
    if hypothesis.lasts_voyages < np.inf:
        size_sd = size_sd * np.sqrt(np.minimum(hypothesis.lasts_voyages / profiles.voyage_counts, 1))
    sizes, log_factors = _sizes_and_log_bayes_factors(combined, size_sd)
    if hypothesis.instrument is not None and np.abs(sizes).max() > hypothesis.size_sd:
        gross_sizes, gross_log_factors = _sizes_and_log_bayes_factors(combined, _GROSS_SIZE_SD)
        gross_log_factors += np.log(_GROSS_SHARE)
        sizes = np.where(gross_log_factors > log_factors, gross_sizes, sizes)
        log_factors = np.maximum(log_factors, gross_log_factors)
    log_weights = log_factors + profiles.log_prior
    if not hypothesis.may_drift:
        log_weights[profiles.is_drift] = -np.inf
    weights = np.exp(np.maximum(log_weights - log_weights.max(), _MIN_EXPONENT))
    log_odds = float(np.log(hypothesis.prior_odds * weights.sum()) + log_weights.max())
    return _Posterior(log_odds, weights / weights.sum(), sizes)


def _sizes_and_log_bayes_factors(statistics: _Statistics, size_sd: Values) -> tuple[Array, Array]:
    """For each profile, with a normal prior of mean 0 on its size."""
    precision = statistics.information + 1 / size_sd**2
    sizes = statistics.score / precision
    return sizes, (statistics.score * sizes - np.log(precision * size_sd**2)) / 2
