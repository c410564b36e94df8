"""Learns the ship-wide weights from the differences between hours of one voyage.

    power = level x curve(speed) x exp(shape terms) + correction terms

Each voyage has its own level. The fit is robust Gauss-Newton with Student-t errors and normal priors.

The error of hindcast waves is a factor, not an amount. A plain regression on them gives gains that are too
low, and blames the hull for the rest. So the observed wave power (what the other terms leave over) and the
predicted wave power are compared as asinh(power / floor). That acts as a ratio in rough seas and as a
difference in calm seas. The floor includes the noise of speed and power, which is learnt too.
"""

import math
from dataclasses import dataclass, fields

import numpy as np

from analysis.array_types import Array
from analysis.performance.calibrated.shape import SHAPE_PRIOR, SHAPE_SD, hourly_departures
from analysis.performance.calibrated.terms import TERM_CAUSES, TERMS, term_powers_kw
from analysis.performance.results import Scatter, UsualState
from analysis.performance.rows.causes import CAUSES
from analysis.performance.rows.logged import Mask
from analysis.performance.ship_hours import Groups, ShipHours, group_starts

# The weights of the correction terms, then those of the shape terms.
CORRECTIONS, SHAPE = slice(len(TERMS)), slice(len(TERMS), None)
PRIOR = np.concatenate([[term.prior for term in TERMS], SHAPE_PRIOR])
PRIOR_SD = np.concatenate([[term.prior_sd for term in TERMS], SHAPE_SD])
_IS_WAVES = TERM_CAUSES == "waves"
# On real noon reports, the scatter grows with these powers of a lower engine load and of a shorter day.
_LOAD_EXPONENT, _PERIOD_EXPONENT = 0.5, 0.4
_COVARIANCE_INFLATION = 7.0  # errors last longer than _INDEPENDENT_AFTER_H; set on real and simulated ships

# The rest are by judgement.
# The prior scatter. `noise` is for a logger with STW, a logger with SOG, daily STW and daily SOG.
USUAL_SCATTER = Scatter(misfit=0.35, noise=(0.02, 0.35, 0.25, 0.35), tail_degrees=8)
_PRIOR_SAMPLES = 4  # the number of observations that this prior counts as
_TAIL_DEGREES = (5, 8, 20)  # the degrees of freedom to choose from
_INDEPENDENT_AFTER_H = 6.0  # this many hours count as one independent sample
_CALM_FLOOR = 0.025  # the floor in a calm with no noise, as a share of the power
_WIND_ROUGHNESS, _UNMODELLED_ROUGHNESS = 0.5, 2  # how much these powers raise the floor; waves count as 1
_INVERSE_LOAD_RANGE, _PERIOD_RANGE_H = (0.5, 6), (0.5, 24)  # the two exponents apply within these
# Noise in the hindcast makes the gains too low if misfits are scaled by the observed wave power, and too high
# if they are scaled by the predicted one. So the scale is a mix, with this share of the predicted.
_PREDICTED_SHARE = 0.3
_SYSTEMATIC_SHARE = 0.35  # of a correction's systematic error, which remains after its weights are learnt
# Lower limits on the model's calm-water power: of the measured power, and of the corrected power.
_MIN_CALM_SHARE, _MIN_CALM_OF_CORRECTED = 0.05, 0.5
_STEPS, _DAMPING = 14, 0.7
_LEVEL_TOLERANCE = 3e-5  # a thousandth of a point of speed
_HOURS_AT_ONCE = 4096  # so that a long history needs no second copy of its terms


@dataclass(frozen=True)
class FitInputs:
    """The fit's inputs, one row for each hour. Every power is a share of the measured power."""

    terms: Array  # [hour, correction term]
    shape: Array  # [hour, shape term]
    reference: Array  # the curve's power at the measured speed
    roughness: Array  # the size of the weather's power, which sets the size of its error
    kind: Groups  # the index into Scatter.noise
    noise_factor: Array  # multiplies that noise
    samples: Array  # the number of independent samples that the hour counts as

    def __getitem__(self, chosen: Mask) -> "FitInputs":
        return FitInputs(*(getattr(self, field.name)[chosen] for field in fields(self)))

    @classmethod
    def of(cls, hours: ShipHours, usual: UsualState) -> "FitInputs":
        power_kw, weight_h = hours("power_kw"), hours("weight_h")
        is_report = (hours.fact(lambda facts: facts.has_daily_rows) > 0) | (weight_h > _INDEPENDENT_AFTER_H)
        is_daily = is_report | (hours.fact(lambda facts: facts.is_daily) > 0)
        undirected_kw = hours("wind_spread_kw") + hours("sea_spread_kw") + hours("swell_spread_kw")
        rough_kw = (
            hours("sea_scale_kw") + hours("swell_scale_kw"),
            _WIND_ROUGHNESS * hours("wind_kw"),
            _UNMODELLED_ROUGHNESS * hours("unmodelled_kw"),
            undirected_kw / USUAL_SCATTER.misfit,
        )
        # A day's hours that share one report of the weather share its error too.
        independent_h = hours.fact(lambda facts: 24 if facts.has_daily_weather else _INDEPENDENT_AFTER_H)
        short_report_factor = np.where(
            is_report, (24 / np.clip(weight_h, *_PERIOD_RANGE_H)) ** _PERIOD_EXPONENT, 1
        )
        low_load_factor = np.clip(usual.power_kw / power_kw, *_INVERSE_LOAD_RANGE) ** _LOAD_EXPONENT
        return cls(
            terms=term_powers_kw(hours) / power_kw[:, None],
            shape=hourly_departures(hours, usual).terms(),
            reference=hours.reference_kw / power_kw,
            roughness=np.hypot(_CALM_FLOOR, np.linalg.norm(rough_kw, axis=0) / power_kw),
            kind=(2 * is_daily + hours.fact(lambda facts: facts.speed_source == "sog")).astype(np.intp),
            noise_factor=short_report_factor * low_load_factor,
            samples=np.where(is_report, 1, np.minimum(weight_h / independent_h, 1)),
        )


@dataclass(frozen=True)
class LevelFit:
    """The fitted level of each group. All other arrays have one entry for each hour."""

    level: Array  # the power needed, divided by the model's power
    weight: Array  # in the group's level
    misfit: Array  # the residual, on the asinh scale
    unit: Array  # the share of the power that one unit of misfit stands for
    noise: Array  # the part of `unit` that is sensor noise
    calm: Array  # the calm-water share of the measured power


class _GaussNewton:
    """The state of the fit. Powers are shares of the measured power.

    `observed` is the power without the corrections other than waves. `predicted` is the model's wave power.
    """

    def __init__(self, inputs: FitInputs, groups: Groups, weights: Array, scatter: Scatter) -> None:
        self.inputs, self.groups, self._starts = inputs, groups, group_starts(groups)
        self.scatter = scatter
        self._set_weights(weights)
        precision = inputs.samples / (self.floor**2 + self.predicted**2)
        calm = self.observed - self.predicted
        information = self.group_sums(precision * self.reference**2)
        self.level = self.group_sums(precision * calm * self.reference) / information

    def _set_weights(self, weights: Array) -> None:
        inputs, self.weights = self.inputs, weights
        self.observed = 1 - inputs.terms @ (weights[CORRECTIONS] * ~_IS_WAVES)
        self.predicted = inputs.terms @ (weights[CORRECTIONS] * _IS_WAVES)
        self.reference = inputs.reference * np.exp(inputs.shape @ weights[SHAPE])
        self.noise = np.array(self.scatter.noise)[inputs.kind] * inputs.noise_factor
        self.floor = np.hypot(self.noise, inputs.roughness)
        self._expected = np.arcsinh(self.predicted / self.floor)
        self._noise_share = self.noise**2 / (self.floor**2 + self.predicted**2)

    def group_sums(self, values: Array) -> Array:
        return np.asarray(np.add.reduceat(values, self._starts))

    def linearise(self) -> tuple[Array, Array, Array]:
        """Each hour's misfit, its Student-t precision, and the observed wave power."""
        observed_waves = self.observed - self.level[self.groups] * self.reference
        misfit = np.arcsinh(observed_waves / self.floor) - self._expected
        variance, degrees = self.scatter.misfit**2, self.scatter.tail_degrees
        return misfit, self.inputs.samples * (degrees + 1) / (degrees * variance + misfit**2), observed_waves

    def step_levels(self) -> None:
        """One Gauss-Newton step for the levels, with the weights fixed."""
        misfit, precision, observed_waves = self.linearise()
        slope = self.reference / np.hypot(self.floor, observed_waves)
        self._move_levels(self.group_sums(precision * slope * misfit) / self.group_sums(precision * slope**2))

    def _move_levels(self, change: Array) -> None:
        self.level = self.level + _DAMPING * change

    def step_all(self) -> Array:
        """One Gauss-Newton step for weights and levels. Returns the weights' information matrix.

        The levels are eliminated first (Schur complement), so the system has only one row for each weight.
        """
        misfit, precision, observed_waves = self.linearise()
        predicted_share = _PREDICTED_SHARE + (1 - _PREDICTED_SHARE) * self._noise_share
        mixed = observed_waves + predicted_share * (self.predicted - observed_waves)
        slope = self.reference / np.hypot(self.floor, observed_waves)
        level_information = self.group_sums(precision * slope**2)
        level_gradient = self.group_sums(precision * slope * misfit)
        scale, root_precision = np.sqrt(precision / (self.floor**2 + mixed**2)), np.sqrt(precision)
        shape_scale = root_precision * slope * self.level[self.groups]
        information = np.zeros((len(PRIOR), len(PRIOR)))
        gradient = -(self.weights - PRIOR) / PRIOR_SD**2
        cross_information = np.zeros((len(level_information), len(PRIOR)))
        for first in range(0, len(misfit), _HOURS_AT_ONCE):
            rows = slice(first, first + _HOURS_AT_ONCE)
            terms = np.vstack(
                [self.inputs.terms[rows].T * scale[rows], self.inputs.shape[rows].T * shape_scale[rows]]
            )
            information += terms @ terms.T
            gradient += terms @ (root_precision[rows] * misfit[rows])
            groups, starts = np.unique(self.groups[rows], return_index=True)
            cross_information[groups] += np.add.reduceat(
                terms * (root_precision[rows] * slope[rows]), starts, axis=1
            ).T
        information -= cross_information.T @ (cross_information / level_information[:, None])
        gradient -= cross_information.T @ (level_gradient / level_information)
        change = np.linalg.solve(information + np.diag(PRIOR_SD**-2.0), gradient)
        self._move_levels((level_gradient - cross_information @ change) / level_information)
        self._learn_scatter(misfit, precision, 1 - precision * slope**2 / level_information[self.groups])
        self._set_weights(self.weights + _DAMPING * change)
        return np.asarray(information)

    def _learn_scatter(self, misfit: Array, precision: Array, freedom: Array) -> None:
        """One fixed-point update of the misfit's scale and of each kind's noise; then picks the tails."""
        old, inputs = self.scatter, self.inputs
        squares, counts = precision * misfit**2, inputs.samples * freedom

        def updated(now: Array, usual: Array, kind: Groups, share: Array) -> Array:
            observed, expected = (np.bincount(kind, share * each, len(now)) for each in (squares, counts))
            return np.asarray(
                np.sqrt((now**2 * observed + _PRIOR_SAMPLES * usual**2) / (expected + _PRIOR_SAMPLES))
            )

        usual = USUAL_SCATTER
        (misfit_scale,) = updated(
            np.array([old.misfit]), np.array([usual.misfit]), 0 * inputs.kind, 1 - self._noise_share
        )
        noise = updated(
            old.misfit * np.array(old.noise),
            usual.misfit * np.array(usual.noise),
            inputs.kind,
            self._noise_share,
        )
        step = len(misfit) // _HOURS_AT_ONCE + 1
        degrees = _likeliest_tails(misfit[::step] / old.misfit, inputs.samples[::step])
        self.scatter = Scatter(float(misfit_scale), tuple((noise / misfit_scale).tolist()), degrees)


def _likeliest_tails(standardised: Array, samples: Array) -> int:
    """The degrees of freedom with the highest likelihood.

    Each Student-t is scaled to the same median absolute value, so that only the tails are compared.
    """
    size = np.abs(standardised) / max(float(np.median(np.abs(standardised))), 1e-9)

    def likelihood(degrees: int) -> float:
        scale = 1 / (0.6745 + 0.26 / degrees)  # about 1 over the upper quartile of Student's t
        peak = math.lgamma((degrees + 1) / 2) - math.lgamma(degrees / 2) - math.log(scale * degrees**0.5)
        return float(samples @ (peak - (degrees + 1) / 2 * np.log1p((size / scale) ** 2 / degrees)))

    return max(_TAIL_DEGREES, key=likelihood)


def solve_levels(inputs: FitInputs, groups: Groups, weights: Array, scatter: Scatter) -> LevelFit:
    """Fits one level for each group of hours, such as a voyage or a day, with the weights fixed."""
    problem = _GaussNewton(inputs, groups, weights, scatter)
    for _ in range(_STEPS):
        before = problem.level
        problem.step_levels()
        if np.abs(problem.level - before).max() < _LEVEL_TOLERANCE * np.abs(before).max():
            break
    misfit, precision, observed_waves = problem.linearise()
    unit, reference = np.hypot(problem.floor, observed_waves), problem.reference
    corrected = np.minimum(problem.observed - problem.predicted, 1)
    calm = np.maximum(problem.level[groups] * reference, _MIN_CALM_OF_CORRECTED * corrected)
    return LevelFit(
        problem.level,
        precision * (reference / unit) ** 2,
        misfit,
        unit,
        problem.noise,
        np.maximum(calm, _MIN_CALM_SHARE),
    )


def fit_weights(inputs: FitInputs, groups: Groups) -> tuple[Array, Array, Scatter]:
    """The weights, their covariance, and the scatter that is left."""
    problem = _GaussNewton(inputs, groups, PRIOR, USUAL_SCATTER)
    for _ in range(_STEPS):
        information = problem.step_all()
    covariance = np.linalg.inv(information / _COVARIANCE_INFLATION + np.diag(PRIOR_SD**-2.0))
    for cause in CAUSES:  # more data does not remove the error in the form of a correction's formula
        cause_weights = np.zeros(len(PRIOR))
        cause_weights[CORRECTIONS] = problem.weights[CORRECTIONS] * (cause.name == TERM_CAUSES)
        covariance += (_SYSTEMATIC_SHARE * cause.systematic_error) ** 2 * np.outer(
            cause_weights, cause_weights
        )
    return problem.weights, covariance, problem.scatter
