"""Finds how to read a logged wind, by comparing the log likelihood of each hypothesis.

Each hypothesis implies a true wind. The right one stays steady when the ship turns or slows,
and has a strength that is usual at sea. Only differences between log likelihoods have meaning.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array, Values
from analysis.readers.logs.headers.vocabulary import Unit
from analysis.units import KNOT_MS

_Vectors = NDArray[np.complex128]
_Key = TypeVar("_Key")
_Answer = TypeVar("_Answer")

# These are set by judgement, except where a source is given.
_USUAL_MS, _ROUTE_SPREAD = 7.0, 0.22  # mean winds of sea routes: 19 in 20 lie between 4.5 and 11 m/s
_DAY_SPREAD = 0.8  # of a day's wind about that mean, as a share; widened, since days in a row are alike
_DEVELOPED_SEA = 0.024  # Hs [m] over the square of the wind [m/s], fully developed (Pierson and Moskowitz)
_USUAL_SWELL_M, _WAVE_SPREAD = 1.2, 0.35  # wide enough for both a sheltered sea and an ocean
_RARE_UNITS = {"km/h": -2.0}  # few ships log it
_MOST_INDEPENDENT_PERIODS = 6  # of two days each; few, since a trade wind can stay ahead for weeks
_STEERING_KN = 4.0
_FASTEST_KN = 50
_MOST_TIMES_MEDIAN = 6  # a higher wind speed is a bad reading
_SHORT_BLOCK_STEP_H = 0.6  # with blocks this close, the one in the middle of a manoeuvre is skipped
_BLOCK_H = 1 / 3  # long enough to smooth the gusts
_LONGEST_MANOEUVRE_H = 1.5
_MANOEUVRE_MS = 2.0  # a change in her velocity: 20 degrees at 11 knots
_LEAST_MANOEUVRES = 3
_GUSTS = 0.08  # as a share of the wind speed: no hypothesis can be steadier than this
# The lead in log likelihood that decides. Tuned on simulated logs, so that a wrong choice is very rare.
_FRAME_LEAD, _UNIT_LEAD = 5.0, 4.0


@dataclass(frozen=True)
class WindHypothesis:
    """One way to read a logged wind. Its direction plus `headings` times the heading is off the bow.

    So -1 is a direction from north and 0 one from the bow. With 1, a program took an angle from the bow
    for one from north, and subtracted the heading.
    """

    is_relative: bool
    unit: Unit
    headings: int


@dataclass(frozen=True)
class WindVerdict:
    """How to read the wind. `unit` and `headings` are None if the data does not show them."""

    is_relative: bool
    unit: Unit | None
    headings: int | None


def judge_wind(
    hours: Array,
    speeds: Array,
    wind_deg: Array,
    ship_kn: Array,
    heading_deg: Array,
    units: Sequence[Unit],
    wave_m: float,
) -> WindVerdict | None:
    """None if it is not clear whether the wind is true or relative.

    `speeds` are as logged, in one of `units`. `wave_m` is the median wave height, or NaN.
    """
    usable = (
        np.isfinite(wind_deg + heading_deg)
        & (speeds > 0)
        & (ship_kn > _STEERING_KN)
        & (ship_kn < _FASTEST_KN)
    )
    if not usable.any():
        return None
    usable &= speeds < _MOST_TIMES_MEDIAN * np.median(speeds[usable])
    hours, speeds, bow = hours[usable], speeds[usable], _vectors(1.0, heading_deg[usable])
    logged, velocity_ms = (
        _vectors(speeds, wind_deg[usable]),
        _vectors(ship_kn[usable] * KNOT_MS, heading_deg[usable]),
    )
    blocks = _Manoeuvres(hours, velocity_ms)
    if len(blocks.before) < _LEAST_MANOEUVRES:
        return None
    days, gusts = len(np.unique(hours // 24)), _GUSTS * float(np.median(speeds))

    def implied_true_wind(hypothesis: WindHypothesis, wind: _Vectors = logged) -> _Vectors:
        """The true wind in the column's unit. In m/s, the smallest unit would always look steadiest."""
        own = velocity_ms / hypothesis.unit.factor if hypothesis.is_relative else 0
        return np.asarray(wind * bow ** (hypothesis.headings + 1) - own)

    def log_likelihood(true: _Vectors, unit: Unit) -> float:
        mean = float(np.abs(true).mean()) + 1e-6
        # A relative wind is mostly from ahead, so subtracting her speed should lower its mean.
        low_mean_term = -2 * min(days / 2, _MOST_INDEPENDENT_PERIODS) * float(np.log(mean))
        return _steadiness(blocks.changes(true), gusts) + low_mean_term + _log_prior(mean, unit, days, wave_m)

    hypotheses = [WindHypothesis(*each) for each in product((True, False), units, (-1, 0, 1))]
    log_likelihoods = {each: log_likelihood(implied_true_wind(each), each.unit) for each in hypotheses}
    best = max(log_likelihoods, key=log_likelihoods.__getitem__)
    if _clear_winner(log_likelihoods, lambda each: each.is_relative, _FRAME_LEAD) is None:
        return None
    # Give up if the data fits better with a vane that shows where the wind goes to.
    if any(
        log_likelihood(implied_true_wind(each, -logged), each.unit) > log_likelihoods[best]
        for each in hypotheses
        if each.is_relative
    ):
        return None
    # Give up if the speed alone disagrees: one column may be true and the other relative.
    true, own = blocks.means(implied_true_wind(best)), blocks.means(velocity_ms) / best.unit.factor
    mean_true = (true[blocks.before] + true[blocks.after]) / 2
    expected_rises = np.abs(mean_true + own[blocks.after]) - np.abs(mean_true + own[blocks.before])
    rises = blocks.changes(speeds.astype(complex))
    relative_lead = _steadiness(rises - expected_rises, gusts) - _steadiness(rises, gusts)
    if (relative_lead > 0) != best.is_relative:
        return None
    headings = _clear_winner(log_likelihoods, lambda each: each.headings, _FRAME_LEAD)
    return WindVerdict(
        best.is_relative,
        _clear_winner(
            log_likelihoods, lambda each: each.unit, _FRAME_LEAD if best.is_relative else _UNIT_LEAD
        ),
        # A true wind measured from the bow looks too like a relative wind to be sure of.
        headings if best.is_relative or headings == -1 else None,
    )


class _Manoeuvres:
    """Short blocks of rows, and the pairs of them that lie before and after each turn or change of speed."""

    def __init__(self, hours: Array, velocity_ms: _Vectors) -> None:
        _, self._starts, self._rows = np.unique(hours // _BLOCK_H, return_index=True, return_counts=True)
        times_h, means_ms = hours[self._starts], self.means(velocity_ms)
        lag = 2 if len(times_h) > 1 and np.median(np.diff(times_h)) < _SHORT_BLOCK_STEP_H else 1
        is_near = times_h[lag:] - times_h[:-lag] <= _LONGEST_MANOEUVRE_H
        sizes_ms = np.abs(means_ms[lag:] - means_ms[:-lag]) * is_near
        around = np.r_[0, sizes_ms, 0]
        is_peak = (sizes_ms > around[:-2]) & (sizes_ms >= around[2:])
        self.before = np.flatnonzero(is_peak & (sizes_ms > _MANOEUVRE_MS))
        self.after = self.before + lag

    def changes(self, vectors: _Vectors) -> _Vectors:
        means = self.means(vectors)
        return np.asarray(means[self.after] - means[self.before])

    def means(self, vectors: _Vectors) -> _Vectors:
        return np.asarray(np.add.reduceat(vectors, self._starts) / self._rows)


def _vectors(size: Values, angle_deg: Array) -> _Vectors:
    return np.asarray(size * np.exp(1j * np.radians(angle_deg)))


def _steadiness(changes: _Vectors, gusts: float) -> float:
    """The log likelihood of the wind's changes in manoeuvres. Long-tailed, since a front may pass then."""
    return float(-np.log(np.abs(changes) ** 2 + gusts**2).sum())


def _log_prior(mean: float, unit: Unit, days: int, wave_m: float) -> float:
    """The log prior of this mean wind and unit: log-normal in the wind, and in the waves that it raises."""
    mean_ms, sampling_variance = mean * unit.factor, _DAY_SPREAD**2 / days
    misfit = np.log(mean_ms / _USUAL_MS) ** 2 / (_ROUTE_SPREAD**2 + sampling_variance)
    if wave_m > 0:
        raised_m = np.hypot(_USUAL_SWELL_M, _DEVELOPED_SEA * mean_ms**2)
        misfit += np.log(wave_m / raised_m) ** 2 / (_WAVE_SPREAD**2 + sampling_variance)
    return _RARE_UNITS.get(unit.name, 0) - float(misfit) / 2


def _clear_winner(
    log_likelihoods: Mapping[_Key, float], answer: Callable[[_Key], _Answer], lead: float
) -> _Answer | None:
    """The answer of the likeliest hypothesis, if it leads all those with another answer by `lead`."""
    best = max(log_likelihoods, key=log_likelihoods.__getitem__)
    alternatives = (
        log_likelihood for key, log_likelihood in log_likelihoods.items() if answer(key) != answer(best)
    )
    return answer(best) if log_likelihoods[best] - max(alternatives, default=-np.inf) >= lead else None
