"""Finds when the witnesses changed, and weighs the causes that could have moved them so.

Each cause and shape is fitted by generalised least squares and scored by its Bayes factor. The best is taken
out and the search repeated; at the end each change is judged again with all the others taken out.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array, Values
from analysis.performance.sensors.causes import Cause
from analysis.performance.sensors.shapes import Shapes
from analysis.performance.sensors.spells import Spells
from analysis.performance.sensors.witnesses import Witness

_MOST_CHANGES = 10
_LEAST_LOG_ODDS = -1.0
_SUSPICION = 0.7  # a sensor half as likely as an innocent cause is still worth a note
_BELIEF = 6  # a witness's expected scatter counts for as much as this many values
_LEAST_GROWTH = 0.5
_GROSS_SHARE, _GROSS_SIZE = 0.05, 1.0  # of an instrument's faults: a wrong unit, a dead or doubled signal


@dataclass(frozen=True)
class Change:
    """`error` is the size to expect in each spell; `chance` is this cause's against all others and none.

    `support` is, by witness, the standard errors by which it bears the change out.
    """

    cause: Cause
    chance: float
    size: float
    error: Array
    is_drift: bool
    is_throughout: bool
    support: Mapping[str, float]


class _Testimony:
    """What one witness says of every shape."""

    def __init__(self, witness: Witness, shapes: Shapes, spells: Spells) -> None:
        known = np.isfinite(witness.values)
        self._shapes, self._count = shapes, int(known.sum())
        self._values = np.where(known, witness.values, 0)
        self._precision = np.zeros_like(witness.covariance)
        pairs = np.ix_(known, known)
        self._precision[pairs] = np.linalg.inv(witness.covariance[pairs] + witness.offset**2)
        self._weight = np.maximum(shapes.squares(self._precision), 1e-6)
        self._voyages = np.equal.outer(np.unique(spells.voyage[known]), spells.voyage).astype(float)
        self._between = (
            np.linalg.inv(self._voyages @ self._precision @ self._voyages.T)
            if len(self._voyages) < self._count
            else None
        )

    def hear(self, explained: Array) -> tuple[Array, Array]:
        """Each shape's pull and weight; pull over weight is its size.

        Both shrink if the spells, or the voyages, scatter more than expected once that shape is taken out.
        """
        left = self._values - explained
        weighted = self._precision @ left
        pull = self._shapes.dot(weighted)
        gain = pull**2 / self._weight
        growth = (left @ weighted - gain + _BELIEF) / (self._count - 1 + _BELIEF)
        if self._between is not None:
            totals = self._voyages @ weighted
            between = (totals @ self._between @ totals - gain + _BELIEF) / (len(totals) - 1 + _BELIEF)
            growth = np.maximum(growth, between)
        growth = np.maximum(growth, _LEAST_GROWTH)
        return pull / growth, self._weight / growth


def find_changes(spells: Spells, witnesses: Mapping[str, Witness], causes: Sequence[Cause]) -> list[Change]:
    shapes = Shapes(spells)
    testimonies = {
        name: _Testimony(witness, shapes, spells)
        for name, witness in witnesses.items()
        if np.isfinite(witness.values).any()
    }
    causes = [cause for cause in causes if testimonies.keys() & cause.effects.keys()]

    def strongest(others: Sequence[Change]) -> list[Change]:
        heard = {}
        for name, testimony in testimonies.items():
            moved = (other.cause.effects.get(name, 0) * other.error for other in others)
            heard[name] = testimony.hear(sum(moved, np.zeros(len(spells))))
        return _likeliest(heard, shapes, causes)

    changes: list[Change] = []
    while causes and len(changes) < _MOST_CHANGES and (found := strongest(changes)):
        changes += found
    if len(changes) > 1:
        for _ in range(len(changes)):
            changes = changes[1:] + strongest(changes[1:])
    return changes


def _likeliest(
    heard: Mapping[str, tuple[Array, Array]], shapes: Shapes, causes: Sequence[Cause]
) -> list[Change]:
    """One change, or none if the witnesses show none."""
    fits = [_fit(heard, shapes, cause) for cause in causes]
    log_odds = np.array([total for total, _, _ in fits])
    best = int(
        np.argmax(log_odds + _SUSPICION * np.array([cause.instrument is not None for cause in causes]))
    )
    if log_odds.max() < _LEAST_LOG_ODDS:
        return []
    cause, (_, shares, sizes) = causes[best], fits[best]
    shape = int(shares.argmax())
    support = {
        name: float(np.sign(cause.effects[name] * sizes[shape]) * pull[shape] / np.sqrt(weight[shape]))
        for name, (pull, weight) in heard.items()
        if cause.effects.get(name, 0) ** 2 > 0.01
    }
    chance = float(np.exp(log_odds[best] - np.logaddexp.reduce(log_odds, initial=0)))
    is_drift = bool(shares[shapes.is_drift].sum() > 0.5)
    # High after a step and low before it fit alike; a blend of the two would accuse every voyage.
    shares = shares * (sizes * sizes[shape] > 0)
    error = shapes.blend(shares * sizes) / max(shares.sum(), 1e-9)
    return [Change(cause, chance, float(sizes[shape]), error, is_drift, shape == shapes.throughout, support)]


def _fit(
    heard: Mapping[str, tuple[Array, Array]], shapes: Shapes, cause: Cause
) -> tuple[float, Array, Array]:
    """The log odds of this cause against none, and each shape's share of them and size."""
    effects = [(effect, *heard[name]) for name, effect in cause.effects.items() if name in heard]
    pull = np.sum([effect * pull for effect, pull, _ in effects], axis=0)
    weight = np.sum([effect**2 * weight for effect, _, weight in effects], axis=0)
    share = np.minimum(cause.lasts_voyages / shapes.voyages, 1) if cause.lasts_voyages < np.inf else 1.0
    sizes, score = _evidence(pull, weight, cause.usual_size * np.sqrt(share))
    if cause.instrument is not None and np.abs(sizes).max() > cause.usual_size:
        gross_sizes, gross_score = _evidence(pull, weight, _GROSS_SIZE)
        gross_score += np.log(_GROSS_SHARE)
        sizes, score = np.where(gross_score > score, gross_sizes, sizes), np.maximum(score, gross_score)
    score += shapes.log_prior
    if not cause.may_drift:
        score[shapes.is_drift] = -np.inf
    shares = np.exp(np.maximum(score - score.max(), -60))
    return float(np.log(cause.odds * shares.sum()) + score.max()), shares / shares.sum(), sizes


def _evidence(pull: Array, weight: Array, usual_size: Values) -> tuple[Array, Array]:
    """Each shape's likeliest size, and the logarithm of its Bayes factor."""
    weight = weight + 1 / usual_size**2
    sizes = pull / weight
    return sizes, (pull * sizes - np.log(weight * usual_size**2)) / 2
