"""Coherence, conditioned inputs and optimal transfer functions (equations of Cho and Lee 2024)."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.performance.miso.blocks import BLOCK_ROWS, Spectra

# All of these are by judgement.
# Neighbouring frequencies are pooled into bands, narrow enough to keep the phase of a delay.
_BAND_STARTS = np.concatenate([np.arange(1, 17, 2), np.arange(17, 49, 4), np.arange(49, BLOCK_ROWS // 2, 8)])
BAND_WIDTHS = np.diff(_BAND_STARTS, append=BLOCK_ROWS // 2 + 1)
_SIGNIFICANCE_LEVEL = 0.001
_MIN_COHERENCE = 0.05
_MAX_PHASE_RAD = 1.0
_MIN_DELAY_BANDS = 3
_SETTLED_HZ = 1 / 2400  # below this, the speed follows an input with no lag
_OVERLAP_FACTOR = 0.95  # overlapping blocks are not fully independent


@dataclass(frozen=True)
class FrequencyResponse:
    """Arrays are [input, band], with the inputs as given; `order` lists them most coherent first."""

    frequencies_hz: Array
    averages: Array  # the number of independent averages in each band
    order: list[int]
    coherence: Array
    partial_coherence: Array
    conditioned: Spectra  # the paper's L: with the inputs before it taken out
    transfer: Spectra  # the paper's H: with every other input taken out
    own_coherence: Array  # with every other input taken out
    multiple_coherence: Array

    @property
    def coherent(self) -> np.typing.NDArray[np.bool_]:
        """Where an input's own coherence is more than chance would give."""
        by_chance = 1 - _SIGNIFICANCE_LEVEL ** (1 / (self.averages - len(self.order)))
        return np.asarray(self.own_coherence > np.maximum(by_chance, _MIN_COHERENCE))


def identify(inputs: list[Spectra], output: Spectra, interval_s: float) -> FrequencyResponse:
    """Estimates the response of the output to each input, from their cross-spectra."""
    stacked = np.stack([*inputs, output]).transpose(2, 0, 1)
    cross = np.add.reduceat(stacked.conj() @ stacked.transpose(0, 2, 1), _BAND_STARTS)  # eq. 2 and 3
    count = len(inputs)
    coherence = np.array([_coherence(cross, index) for index in range(count)])  # eq. 9
    order = [int(index) for index in np.argsort(-coherence.mean(axis=1), kind="stable")]
    partial, own = np.empty_like(coherence), np.empty_like(coherence)
    conditioned, transfer = np.empty((2, *coherence.shape), complex)
    for place, index in enumerate(order):
        after_earlier = _without(cross, order[:place])
        partial[index], conditioned[index] = _coherence(after_earlier, index), _optimal(after_earlier, index)
        alone = _without(cross, [other for other in order if other != index])
        own[index], transfer[index] = _coherence(alone, index), _optimal(alone, index)
    return FrequencyResponse(
        (_BAND_STARTS + (BAND_WIDTHS - 1) / 2) / (BLOCK_ROWS * interval_s),
        _OVERLAP_FACTOR * len(output) * (BAND_WIDTHS + 1) / 2,  # the window also links adjacent frequencies
        order,
        coherence,
        partial,
        conditioned,
        transfer,
        own,
        1 - np.prod(1 - partial, axis=0),
    )


def slow_gain(system: FrequencyResponse, index: int) -> tuple[float, float] | None:
    """The gain over the blocks' lowest bands, with its 95 % half-width; None if they cannot show it."""
    coherence, transfer = system.own_coherence[index], system.transfer[index]
    bands = (system.frequencies_hz <= _SETTLED_HZ) & (coherence > 0)
    if not system.coherent[index, bands].any():
        return None
    weights = (2 * system.averages * coherence / np.maximum(1 - coherence, 1e-6))[bands]
    weights /= np.abs(transfer[bands]) ** 2
    return float(np.average(transfer[bands].real, weights=weights)), float(2 / np.sqrt(weights.sum()))


def delay_s(system: FrequencyResponse, index: int, sign: float) -> tuple[float, float] | None:
    """The slope of phase against frequency, with its 95 % half-width; None if the phase does not show it.

    Only the bands before the phase first passes a radian count. That needs no unwrapping. A gradual
    lag reads as a delay somewhat shorter than its time constant.
    """
    bands = np.flatnonzero(system.coherent[index])
    lag_rad = -np.angle(sign * system.transfer[index, bands])
    kept = np.cumsum(np.abs(lag_rad) > _MAX_PHASE_RAD) == 0
    if kept.sum() < _MIN_DELAY_BANDS:
        return None
    bands, lag_rad = bands[kept], lag_rad[kept]
    omega, coherence = 2 * np.pi * system.frequencies_hz[bands], system.own_coherence[index, bands]
    weights = 2 * system.averages[bands] * coherence / np.maximum(1 - coherence, 1e-6)
    information = weights @ omega**2
    delay = weights @ (omega * lag_rad) / information
    misfit = weights @ (lag_rad - delay * omega) ** 2 / (len(bands) - 1)
    return float(delay), float(2 * np.sqrt(max(misfit, 1) / information))


def _without(cross: Spectra, indices: list[int]) -> Spectra:
    """The spectra once the linear effect of these inputs is taken out of all the others: eq. 8."""
    start = np.einsum("bii->bi", cross).real
    for index in indices:
        cross = cross - cross[:, :, index, None] * _ratio(cross[:, None, index, :], cross[:, index, index])
        # What is left of an input that only repeats the others is rounding error.
        has_power = np.einsum("bii->bi", cross).real > 1e-9 * start
        cross = cross * has_power[:, :, None] * has_power[:, None, :]
    return cross


def _optimal(cross: Spectra, index: int) -> Spectra:
    return _ratio(cross[:, index, -1], cross[:, index, index])  # eq. 4


def _coherence(cross: Spectra, index: int) -> Array:
    shared = cross[:, index, -1] * cross[:, -1, index]
    return np.clip(_ratio(shared, cross[:, index, index] * cross[:, -1, -1]).real, 0, 1)


def _ratio(values: Spectra, power: Spectra) -> Spectra:
    """Zero where there is no power."""
    divisor = np.where(power.real > 1e-18, power.real, np.inf)
    return np.asarray(values / divisor.reshape(-1, *[1] * (values.ndim - 1)))
