"""Learns the ship-wide weights from how her hours differ within each voyage, which has a level of its own.

    power = level x curve(speed) x exp(shape terms) + correction terms

Robust Gauss-Newton with Student-t errors. Hindcast waves are wrong by a factor, not by an amount, and a
plain regression on them shrinks the gains and blames the hull for the rest. So the wave power that is left
over and the one that is predicted are compared as asinh(power / floor): as a ratio in a seaway, as a
difference in a calm. The floor holds the noise of her speed and power, which is learnt too.
"""

import math
from dataclasses import dataclass, fields

import numpy as np

from analysis.array_types import Array
from analysis.performance.calibrated.shape import SHAPE_PRIOR, SHAPE_SPREAD, hourly_departures
from analysis.performance.calibrated.terms import TERM_CAUSES, TERMS, term_powers_kw
from analysis.performance.results import Scatter, UsualState
from analysis.performance.rows.causes import CAUSES
from analysis.performance.rows.logged import Mask
from analysis.performance.ship_hours import Groups, ShipHours, starts_of

# The weights of the correction terms, then those of the shape terms.
CORRECTIONS, SHAPE = slice(len(TERMS)), slice(len(TERMS), None)
PRIOR = np.concatenate([[term.prior for term in TERMS], SHAPE_PRIOR])
SPREAD = np.concatenate([[term.spread for term in TERMS], SHAPE_SPREAD])
# Noise for a logger and for daily reports, each through the water and over the ground.
USUAL_SCATTER = Scatter(misfit=0.35, noise=(0.02, 0.35, 0.25, 0.35), tail_degrees=8)
_IS_WAVES = TERM_CAUSES == "waves"
_INDEPENDENT_AFTER_H = 6.0
_PRIOR_SAMPLES = 4
_CALM_FLOOR = 0.025
# On real noon reports, the scatter grows with these powers of a lower engine load and of a shorter day.
_LOAD_EXPONENT, _PERIOD_EXPONENT = 0.5, 0.4
_TAIL_DEGREES = (5, 8, 20)
# Scaled by the left-over power alone, noise in the hindcast pulls the gains low; by the predicted, high.
_PREDICTED_SHARE = 0.3
_STEPS, _DAMPING = 14, 0.7
_HOURS_AT_ONCE = 4096  # so that a long history needs no second copy of its terms
_SETTLED_LEVEL = 3e-5  # a thousandth of a point of speed
_COVARIANCE_INFLATION = 7.0  # errors outlast _INDEPENDENT_AFTER_H; set on real and simulated ships
_LASTING_SHARE = 0.35  # of a correction's usual lasting error, which is left once its weights are learnt


@dataclass(frozen=True)
class Hours:
    """Every power is a share of the measured power. `kind` picks the hour's entry of Scatter.noise."""

    terms: Array
    shape: Array
    reference: Array
    roughness: Array
    kind: Groups
    noise_factor: Array
    samples: Array

    def __getitem__(self, chosen: Mask) -> "Hours":
        return Hours(*(getattr(self, field.name)[chosen] for field in fields(self)))

    @classmethod
    def of(cls, of: ShipHours, usual: UsualState) -> "Hours":
        power_kw, weight_h = of("power_kw"), of("weight_h")
        is_report = (of.fact(lambda facts: facts.has_daily_rows) > 0) | (weight_h > _INDEPENDENT_AFTER_H)
        is_daily = is_report | (of.fact(lambda facts: facts.is_daily) > 0)
        undirected_kw = of("wind_spread_kw") + of("sea_spread_kw") + of("swell_spread_kw")
        rough_kw = (
            of("sea_scale_kw") + of("swell_scale_kw"),
            0.5 * of("wind_kw"),
            2 * of("unseen_kw"),
            undirected_kw / USUAL_SCATTER.misfit,
        )
        # A day's hours that share one report of the weather share its error too.
        independent_h = of.fact(lambda facts: 24 if facts.has_daily_weather else _INDEPENDENT_AFTER_H)
        short = np.where(is_report, (24 / np.clip(weight_h, 0.5, 24)) ** _PERIOD_EXPONENT, 1)
        return cls(
            term_powers_kw(of) / power_kw[:, None],
            hourly_departures(of, usual).terms(),
            of.reference_kw / power_kw,
            np.hypot(_CALM_FLOOR, np.linalg.norm(rough_kw, axis=0) / power_kw),
            (2 * is_daily + of.fact(lambda facts: facts.speed_source == "sog")).astype(np.intp),
            short * np.clip(usual.power_kw / power_kw, 0.5, 6) ** _LOAD_EXPONENT,
            np.where(is_report, 1, np.minimum(weight_h / independent_h, 1)),
        )


@dataclass(frozen=True)
class Levels:
    """A level is the power needed over the model's. For each hour: its weight and misfit, the power share
    that one unit of misfit is, the part of that which is noise, and the share of the calm water.
    """

    level: Array
    weight: Array
    misfit: Array
    unit: Array
    noise: Array
    calm: Array


class _Problem:
    def __init__(self, hours: Hours, groups: Groups, weights: Array, scatter: Scatter) -> None:
        self.hours, self.groups, self._starts = hours, groups, starts_of(groups)
        self.scatter = scatter
        self._set(weights)
        trust = hours.samples / (self.floor**2 + self.predicted**2)
        calm = self.seen - self.predicted
        self.level = self.total(trust * calm * self.reference) / self.total(trust * self.reference**2)

    def _set(self, weights: Array) -> None:
        hours, self.weights = self.hours, weights
        self.seen = 1 - hours.terms @ (weights[CORRECTIONS] * ~_IS_WAVES)
        self.predicted = hours.terms @ (weights[CORRECTIONS] * _IS_WAVES)
        self.reference = hours.reference * np.exp(hours.shape @ weights[SHAPE])
        self.noise = np.array(self.scatter.noise)[hours.kind] * hours.noise_factor
        self.floor = np.hypot(self.noise, hours.roughness)
        self._expected = np.arcsinh(self.predicted / self.floor)
        self._noise_share = self.noise**2 / (self.floor**2 + self.predicted**2)

    def total(self, values: Array) -> Array:
        return np.asarray(np.add.reduceat(values, self._starts))

    def linearise(self) -> tuple[Array, Array, Array]:
        """Each hour's misfit, its precision, and the power that is left over for the waves."""
        left_over = self.seen - self.level[self.groups] * self.reference
        misfit = np.arcsinh(left_over / self.floor) - self._expected
        variance, degrees = self.scatter.misfit**2, self.scatter.tail_degrees
        return misfit, self.hours.samples * (degrees + 1) / (degrees * variance + misfit**2), left_over

    def step_levels(self) -> None:
        misfit, precision, left_over = self.linearise()
        slope = self.reference / np.hypot(self.floor, left_over)
        self._move_levels(self.total(precision * slope * misfit) / self.total(precision * slope**2))

    def _move_levels(self, change: Array) -> None:
        self.level = self.level + _DAMPING * change

    def step_all(self) -> Array:
        """One Gauss-Newton step with the levels eliminated. Returns the weights' information matrix."""
        misfit, precision, left_over = self.linearise()
        predicted_share = _PREDICTED_SHARE + (1 - _PREDICTED_SHARE) * self._noise_share
        mixed = left_over + predicted_share * (self.predicted - left_over)
        slope = self.reference / np.hypot(self.floor, left_over)
        own, pull = self.total(precision * slope**2), self.total(precision * slope * misfit)
        scale, root = np.sqrt(precision / (self.floor**2 + mixed**2)), np.sqrt(precision)
        shape_scale = root * slope * self.level[self.groups]
        information, gradient = np.zeros((len(PRIOR), len(PRIOR))), -(self.weights - PRIOR) / SPREAD**2
        shared = np.zeros((len(own), len(PRIOR)))
        for first in range(0, len(misfit), _HOURS_AT_ONCE):
            rows = slice(first, first + _HOURS_AT_ONCE)
            terms = np.vstack(
                [self.hours.terms[rows].T * scale[rows], self.hours.shape[rows].T * shape_scale[rows]]
            )
            information += terms @ terms.T
            gradient += terms @ (root[rows] * misfit[rows])
            groups, starts = np.unique(self.groups[rows], return_index=True)
            shared[groups] += np.add.reduceat(terms * (root[rows] * slope[rows]), starts, axis=1).T
        information -= shared.T @ (shared / own[:, None])
        gradient -= shared.T @ (pull / own)
        change = np.linalg.solve(information + np.diag(SPREAD**-2.0), gradient)
        self._move_levels((pull - shared @ change) / own)
        self._learn_scatter(misfit, precision, 1 - precision * slope**2 / own[self.groups])
        self._set(self.weights + _DAMPING * change)
        return np.asarray(information)

    def _learn_scatter(self, misfit: Array, precision: Array, freedom: Array) -> None:
        """One fixed-point step for the weather's scatter and each kind's noise; then the likeliest tails."""
        old, hours = self.scatter, self.hours
        squares, counts = precision * misfit**2, hours.samples * freedom

        def learnt(now: Array, usual: Array, kind: Groups, share: Array) -> Array:
            seen, expected = (np.bincount(kind, share * each, len(now)) for each in (squares, counts))
            return np.asarray(
                np.sqrt((now**2 * seen + _PRIOR_SAMPLES * usual**2) / (expected + _PRIOR_SAMPLES))
            )

        usual = USUAL_SCATTER
        (spread,) = learnt(
            np.array([old.misfit]), np.array([usual.misfit]), 0 * hours.kind, 1 - self._noise_share
        )
        noise = learnt(
            old.misfit * np.array(old.noise),
            usual.misfit * np.array(usual.noise),
            hours.kind,
            self._noise_share,
        )
        step = len(misfit) // _HOURS_AT_ONCE + 1
        degrees = _likeliest_tails(misfit[::step] / old.misfit, hours.samples[::step])
        self.scatter = Scatter(float(spread), tuple((noise / spread).tolist()), degrees)


def _likeliest_tails(standardised: Array, samples: Array) -> int:
    """Each Student's t is scaled to the same median size, so that only the tails are compared."""
    size = np.abs(standardised) / max(float(np.median(np.abs(standardised))), 1e-9)

    def likelihood(degrees: int) -> float:
        scale = 1 / (0.6745 + 0.26 / degrees)  # 1 over the upper quartile, near enough
        peak = math.lgamma((degrees + 1) / 2) - math.lgamma(degrees / 2) - math.log(scale * degrees**0.5)
        return float(samples @ (peak - (degrees + 1) / 2 * np.log1p((size / scale) ** 2 / degrees)))

    return max(_TAIL_DEGREES, key=likelihood)


def solve_levels(hours: Hours, groups: Groups, weights: Array, scatter: Scatter) -> Levels:
    """One level for each group of hours, such as a voyage or its days."""
    problem = _Problem(hours, groups, weights, scatter)
    for _ in range(_STEPS):
        before = problem.level
        problem.step_levels()
        if np.abs(problem.level - before).max() < _SETTLED_LEVEL * np.abs(before).max():
            break
    misfit, precision, left_over = problem.linearise()
    unit, reference = np.hypot(problem.floor, left_over), problem.reference
    calm = np.maximum(
        problem.level[groups] * reference, 0.5 * np.minimum(problem.seen - problem.predicted, 1)
    )
    return Levels(
        problem.level,
        precision * (reference / unit) ** 2,
        misfit,
        unit,
        problem.noise,
        np.maximum(calm, 0.05),
    )


def fit_weights(hours: Hours, groups: Groups) -> tuple[Array, Array, Scatter]:
    """The weights, their covariance, and the scatter that is left."""
    problem = _Problem(hours, groups, PRIOR, USUAL_SCATTER)
    for _ in range(_STEPS):
        information = problem.step_all()
    covariance = np.linalg.inv(information / _COVARIANCE_INFLATION + np.diag(SPREAD**-2.0))
    for cause in CAUSES:  # no number of hours removes the error of a correction's form
        whole = np.zeros(len(PRIOR))
        whole[CORRECTIONS] = problem.weights[CORRECTIONS] * (cause.name == TERM_CAUSES)
        covariance += (_LASTING_SHARE * cause.lasting_error) ** 2 * np.outer(whole, whole)
    return problem.weights, covariance, problem.scatter
