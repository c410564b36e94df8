"""Fits ship-wide weights, and a hull level for each voyage, to hourly means.

    power = level x reference power + water + the weighted terms

Hindcast waves are wrong by a factor, not by an amount, and a plain regression on them shrinks the gains
and blames the hull for the rest. So the wave power that is left over and the one that is predicted are
compared as asinh(power / floor): as a ratio in a seaway, as a difference in a calm.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from analysis.performance.calibrated.terms import (
    IS_WAVES,
    IS_WIND,
    PRIOR,
    SPREAD,
    Inputs,
    term_powers_kw,
)
from analysis.performance.digest import Columns
from analysis.performance.results import Calibration, Gain
from analysis.ship.reference_curve import ReferenceCurve
from analysis.units import Array

Groups = NDArray[np.intp]  # each hour's, counted up from 0 in order
Voyages = Sequence[tuple[Columns, ReferenceCurve]]
USUAL_MISFIT = 0.35
_INDEPENDENT_AFTER_H = 6.0
_PRIOR_SAMPLES = 4
_CALM_FLOOR = 0.025
_CURRENT_FLOOR_KN = 4.5  # power goes with the cube of speed; 0.5 kn of current is one usual misfit
_TAIL_DEGREES = 20  # of Student's t: a wild hour pulls less than its size
# Scaled by the left-over power alone, noise in the hindcast pulls the gains low; by the predicted, high.
_PREDICTED_SHARE = 0.35
_STEPS, _DAMPING = 14, 0.7
_HOURS_AT_ONCE = 4096  # so that a long history needs no second copy of its terms
_SETTLED_LEVEL = 3e-5  # a thousandth of a point of speed
_COVARIANCE_INFLATION = 3.0  # hindcast errors outlast _INDEPENDENT_AFTER_H
_MIN_REPORTED_SHARE = 0.005
_MAX_PRIOR_SHARE = 0.7  # of the spread before any data: the logs then count for at least half


@dataclass(frozen=True)
class Hours:
    """Every quantity is a share of the measured power."""

    terms: Array
    without_water: Array
    reference: Array
    floor: Array
    samples: Array

    @classmethod
    def of(cls, columns: Columns, curve: ReferenceCurve) -> "Hours":
        of, power_kw = Inputs(columns), columns["power_kw"]
        roughness_kw = np.hypot(of("sea_scale_kw") + of("swell_scale_kw"), 0.5 * of("wind_kw"))
        # Over ground, the current scatters the power as a seaway would, but to both sides.
        calm = np.hypot(_CALM_FLOOR, _CURRENT_FLOOR_KN * of("is_over_ground") / columns["speed_kn"])
        return cls(
            term_powers_kw(columns) / power_kw[:, None],
            1 - of("water_kw") / power_kw,
            curve.power_kw(columns["speed_kn"]) / power_kw,
            np.hypot(calm, np.hypot(roughness_kw, 2 * of("unseen_kw")) / power_kw),
            np.minimum(columns["weight_h"] / _INDEPENDENT_AFTER_H, 1),
        )

    @classmethod
    def of_all(cls, voyages: Voyages) -> "Hours":
        edges = np.cumsum([0, *(len(columns["power_kw"]) for columns, _ in voyages)])
        terms, rest = np.empty((len(PRIOR), edges[-1])).T, np.empty((4, edges[-1]))
        for (first, stop), voyage in zip(pairwise(edges), voyages, strict=True):
            own = cls.of(*voyage)
            terms[first:stop] = own.terms
            rest[:, first:stop] = own.without_water, own.reference, own.floor, own.samples
        return cls(terms, *rest)


@dataclass(frozen=True)
class Levels:
    """A level is the power needed over the reference's. Per hour: its weight, misfit and expected error."""

    level: Array
    weight: Array
    misfit: Array
    error_scale: Array


class _Problem:
    def __init__(self, hours: Hours, groups: Groups, weights: Array) -> None:
        self.hours, self.groups = hours, groups
        self._starts = np.searchsorted(groups, np.arange(groups[-1] + 1))
        self._samples = float(hours.samples.sum()) + _PRIOR_SAMPLES
        self.variance = USUAL_MISFIT**2
        self._set(weights)
        trust = hours.samples / (hours.floor**2 + self.predicted**2)
        self.level = self.total(trust * (self.seen - self.predicted) * hours.reference) / self.total(
            trust * hours.reference**2
        )

    def _set(self, weights: Array) -> None:
        self.weights = weights
        self.seen = self.hours.without_water - self.hours.terms @ (weights * ~IS_WAVES)
        self.predicted = self.hours.terms @ (weights * IS_WAVES)
        self._expected = np.arcsinh(self.predicted / self.hours.floor)

    def total(self, values: Array) -> Array:
        return np.asarray(np.add.reduceat(values, self._starts))

    def linearise(self) -> tuple[Array, Array, Array]:
        """Each hour's misfit, the power share that one unit of misfit is, and its precision."""
        hours = self.hours
        in_floors = (self.seen - self.level[self.groups] * hours.reference) / hours.floor
        misfit = np.arcsinh(in_floors) - self._expected
        square = misfit**2
        trust = hours.samples * (_TAIL_DEGREES + 1) / (_TAIL_DEGREES + square / self.variance)
        self.variance = float(trust @ square + _PRIOR_SAMPLES * USUAL_MISFIT**2) / self._samples
        return misfit, hours.floor * np.sqrt(1 + in_floors**2), trust / self.variance

    def step_levels(self) -> None:
        misfit, unit, precision = self.linearise()
        slope = self.hours.reference / unit
        self.level = self.level + _DAMPING * self.total(precision * slope * misfit) / self.total(
            precision * slope**2
        )

    def step_all(self) -> Array:
        """One Gauss-Newton step with the levels eliminated. Returns the weights' information matrix."""
        misfit, unit, precision = self.linearise()
        left_over = self.seen - self.level[self.groups] * self.hours.reference
        mixed = left_over + _PREDICTED_SHARE * (self.predicted - left_over)
        slope = self.hours.reference / unit
        own, pull = self.total(precision * slope**2), self.total(precision * slope * misfit)
        scale = np.sqrt(precision / (self.hours.floor**2 + mixed**2))
        information, gradient = np.zeros((len(PRIOR), len(PRIOR))), -(self.weights - PRIOR) / SPREAD**2
        shared, root = np.zeros((len(own), len(PRIOR))), np.sqrt(precision)
        for first in range(0, len(misfit), _HOURS_AT_ONCE):
            rows = slice(first, first + _HOURS_AT_ONCE)
            terms = self.hours.terms[rows].T * scale[rows]
            information += terms @ terms.T
            gradient += terms @ (root[rows] * misfit[rows])
            groups, starts = np.unique(self.groups[rows], return_index=True)
            shared[groups] += np.add.reduceat(terms * (root[rows] * slope[rows]), starts, axis=1).T
        information -= shared.T @ (shared / own[:, None])
        gradient -= shared.T @ (pull / own)
        change = np.linalg.solve(information + np.diag(SPREAD**-2.0), gradient)
        self.level = self.level + _DAMPING * (pull - shared @ change) / own
        self._set(self.weights + _DAMPING * change)
        return np.asarray(information)


def solve_levels(hours: Hours, groups: Groups, weights: Array) -> Levels:
    """One level for each group of hours, such as a voyage or its days."""
    problem = _Problem(hours, groups, weights)
    for _ in range(_STEPS):
        before = problem.level
        problem.step_levels()
        if np.abs(problem.level - before).max() < _SETTLED_LEVEL:
            break
    misfit, unit, precision = problem.linearise()
    return Levels(problem.level, precision * (hours.reference / unit) ** 2, misfit, unit / hours.reference)


def calibrate(voyages: Voyages) -> Calibration:
    """With no voyages, the plain formulas."""
    weights: Array = PRIOR
    information: Array = np.zeros((len(PRIOR), len(PRIOR)))
    hours, each = Hours.of_all(voyages), [columns for columns, _ in voyages]
    if each:
        problem = _Problem(
            hours, np.repeat(np.arange(len(each)), [len(one["power_kw"]) for one in each]), PRIOR
        )
        for _ in range(_STEPS):
            information = problem.step_all()
        weights = problem.weights
    covariance = np.linalg.inv(information / _COVARIANCE_INFLATION + np.diag(SPREAD**-2.0))
    return Calibration(
        len(each),
        sum(float(columns["weight_h"].sum()) for columns in each),
        tuple(_gains(each, hours.terms, weights, covariance)) if each else (),
        tuple(weights.tolist()),
        tuple(map(tuple, covariance.tolist())),
    )


def _gains(voyages: Sequence[Columns], terms: Array, weights: Array, covariance: Array) -> list[Gain]:
    """Learnt over formula power, where the formula gives enough to compare with and the data has a say."""

    def joined(name: str) -> Array:
        return np.concatenate([Inputs(columns)(name) for columns in voyages])

    swell_leads = joined("swell_scale_kw") > joined("sea_scale_kw")
    off_bow_deg = np.where(swell_leads, joined("swell_off_bow_deg"), joined("sea_off_bow_deg"))
    gains = []
    for cause, of_cause, chosen in (
        ("head wind", IS_WIND, joined("wind_kw") > 0),
        ("head seas", IS_WAVES, off_bow_deg <= 60),
        ("beam seas", IS_WAVES, (off_bow_deg > 60) & (off_bow_deg <= 120)),
        ("following seas", IS_WAVES, off_bow_deg > 120),
    ):
        usual = (chosen @ terms) * of_cause / max(chosen.sum(), 1)
        by_formula, spread = float(usual @ PRIOR), float(np.sqrt(usual @ covariance @ usual))
        if by_formula > _MIN_REPORTED_SHARE and spread < _MAX_PRIOR_SHARE * np.linalg.norm(usual * SPREAD):
            gains.append(Gain(cause, float(usual @ weights) / by_formula, 1.96 * spread / by_formula))
    return gains
