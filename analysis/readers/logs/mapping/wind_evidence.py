"""Weighs the ways to read a logged wind by the true wind that each implies.

The right one gives a wind that blows on unchanged when the ship turns or slows, at a strength usual at sea.
A weight is a log likelihood: only differences between weights mean anything.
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

_USUAL_MS, _ROUTE_SPREAD = 7.0, 0.22  # mean winds of sea routes: 19 in 20 lie between 4.5 and 11 m/s
_DAY_SPREAD = 0.8  # of a day's wind about that mean, as a share; widened, since days in a row are alike
_DEVELOPED_SEA = 0.024  # wave height over the square of the wind (Pierson and Moskowitz)
_USUAL_SWELL_M, _WAVE_SPREAD = 1.2, 0.35  # wide enough for both a sheltered sea and an ocean
_RARE_UNITS = {"km/h": -2.0}  # few ships log it
_MOST_SPELLS = 6  # of two days each; a trade wind can stay ahead or astern for weeks, so more tells no more
_STEERING_KN = 4.0
_BLOCK_H = 1 / 3  # long enough to smooth the gusts
_LONGEST_MANOEUVRE_H = 1.5
_MANOEUVRE_MS = 2.0  # a change in her velocity: 20 degrees at 11 knots
_LEAST_MANOEUVRES = 3
_GUSTS = 0.08  # of the wind: no reading can be steadier than this
# Set on simulated logs, so that a wrong reading is very rare.
_CLEAR_FRAME, _CLEAR_UNIT = 5.0, 4.0


@dataclass(frozen=True)
class WindReading:
    """The logged direction plus `headings` times her heading is the angle off the bow.

    So -1 is a direction from north and 0 one from the bow. With 1, a program took an angle from the bow
    for one from north, and subtracted the heading.
    """

    is_relative: bool
    unit: Unit
    headings: int


@dataclass(frozen=True)
class WindVerdict:
    """None is for what the evidence leaves open."""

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
    usable = np.isfinite(wind_deg + heading_deg) & (speeds > 0) & (ship_kn > _STEERING_KN) & (ship_kn < 50)
    if not usable.any():
        return None
    usable &= speeds < 6 * np.median(speeds[usable])
    hours, speeds, bow = hours[usable], speeds[usable], _vectors(1.0, heading_deg[usable])
    logged, velocity_ms = (
        _vectors(speeds, wind_deg[usable]),
        _vectors(ship_kn[usable] * KNOT_MS, heading_deg[usable]),
    )
    blocks = _Blocks(hours, velocity_ms)
    if len(blocks.before) < _LEAST_MANOEUVRES:
        return None
    days, gusts = len(np.unique(hours // 24)), _GUSTS * float(np.median(speeds))

    def implied(reading: WindReading, wind: _Vectors = logged) -> _Vectors:
        """In the column's own unit, or the smallest unit would always give the steadiest wind."""
        own = velocity_ms / reading.unit.factor if reading.is_relative else 0
        return np.asarray(wind * bow ** (reading.headings + 1) - own)

    def weight(true: _Vectors, unit: Unit) -> float:
        mean = float(np.abs(true).mean()) + 1e-6
        # A relative wind crowds towards the bow: less is left of it once her own speed is taken off.
        crowding = -2 * min(days / 2, _MOST_SPELLS) * float(np.log(mean))
        return _steadiness(blocks.changes(true), gusts) + crowding + _usualness(mean, unit, days, wave_m)

    readings = [WindReading(*each) for each in product((True, False), units, (-1, 0, 1))]
    weights = {each: weight(implied(each), each.unit) for each in readings}
    best = max(weights, key=weights.__getitem__)
    if _clear(weights, lambda each: each.is_relative, _CLEAR_FRAME) is None:
        return None
    # The best of these readings may still be wrong: the vane may show where the wind goes,
    if any(
        weight(implied(each, -logged), each.unit) > weights[best] for each in readings if each.is_relative
    ):
        return None
    # or one column may be true and the other relative.
    true, own = blocks.means(implied(best)), blocks.means(velocity_ms) / best.unit.factor
    blowing = (true[blocks.before] + true[blocks.after]) / 2
    felt = np.abs(blowing + own[blocks.after]) - np.abs(blowing + own[blocks.before])
    rises = blocks.changes(speeds.astype(complex))
    follows_her = _steadiness(rises - felt, gusts) - _steadiness(rises, gusts)
    if (follows_her > 0) != best.is_relative:
        return None
    headings = _clear(weights, lambda each: each.headings, _CLEAR_FRAME)
    return WindVerdict(
        best.is_relative,
        _clear(weights, lambda each: each.unit, _CLEAR_FRAME if best.is_relative else _CLEAR_UNIT),
        # A true wind's angle off the bow is too like a relative wind's to be told from it.
        headings if best.is_relative or headings == -1 else None,
    )


class _Blocks:
    """Short blocks of rows, and the pairs of them that lie before and after each turn or change of speed."""

    def __init__(self, hours: Array, velocity_ms: _Vectors) -> None:
        _, self._starts, self._rows = np.unique(hours // _BLOCK_H, return_index=True, return_counts=True)
        times_h, means_ms = hours[self._starts], self.means(velocity_ms)
        lag = 2 if len(times_h) > 1 and np.median(np.diff(times_h)) < 0.6 else 1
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
    """Long-tailed, since a front may pass just as she turns."""
    return float(-np.log(np.abs(changes) ** 2 + gusts**2).sum())


def _usualness(mean: float, unit: Unit, days: int, wave_m: float) -> float:
    mean_ms, passing = mean * unit.factor, _DAY_SPREAD**2 / days
    misfit = np.log(mean_ms / _USUAL_MS) ** 2 / (_ROUTE_SPREAD**2 + passing)
    if wave_m > 0:
        raised_m = np.hypot(_USUAL_SWELL_M, _DEVELOPED_SEA * mean_ms**2)
        misfit += np.log(wave_m / raised_m) ** 2 / (_WAVE_SPREAD**2 + passing)
    return _RARE_UNITS.get(unit.name, 0) - float(misfit) / 2


def _clear(weights: Mapping[_Key, float], answer: Callable[[_Key], _Answer], lead: float) -> _Answer | None:
    """The answer of the heaviest, if all that answer otherwise are lighter by `lead`."""
    best = max(weights, key=weights.__getitem__)
    rivals = (weight for key, weight in weights.items() if answer(key) != answer(best))
    return answer(best) if weights[best] - max(rivals, default=-np.inf) >= lead else None
