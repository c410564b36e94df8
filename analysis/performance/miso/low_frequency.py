"""Low-frequency gains, which turn an input's mean level into a mean loss.

Each block has its mean removed, and a hindcast varies little within one block. So these gains come from a
weighted regression on hourly means, with jackknife intervals.
"""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.performance.miso.result import InputName
from analysis.performance.miso.signals import Signals

# By judgement, except Student's t.
_PARTS = 8  # the jackknife leaves out an eighth of the voyage at a time, since errors last for hours
_STUDENT_95 = 2.365  # for _PARTS - 1 degrees of freedom
_LONGEST_CELL_S = 3600.0  # a cell is a run of rows that is averaged
_MIN_CELLS = 40
_ERROR_CORRELATION_S = 12 * 3600.0
_MIN_COHERENCE = 0.1
_CALM_SCATTER_PCT = 3.0  # an hour counts for less once its weather loss passes this

GainAndInterval = tuple[float, float]  # a gain and its 95 % half-width


@dataclass(frozen=True)
class LowFrequencyGains:
    """Gains on speed through water, for the inputs that were identified."""

    gains: dict[InputName, GainAndInterval]
    rest_uncertainty_pct: float


def fit_low_frequency_gains(
    signals: Signals, interval_s: float, wind_in_blocks: GainAndInterval | None
) -> LowFrequencyGains:
    """Fits the gains. If the means show none for the wind, its gain within the blocks is used.

    That is possible because an anemometer does vary within a block.
    """
    found = _backward_elimination(signals.water_pct, signals.inputs, interval_s)
    if "wind" in found.gains or wind_in_blocks is None or sum(wind_in_blocks) >= 0:
        return found
    others, (gain, half_width) = dict(signals.inputs), wind_in_blocks
    wind = others.pop("wind")
    found = _backward_elimination(signals.water_pct - gain * wind, others, interval_s)
    rest_half_width = float(np.hypot(found.rest_uncertainty_pct, half_width * wind.mean()))
    return LowFrequencyGains({**found.gains, "wind": wind_in_blocks}, rest_half_width)


def _backward_elimination(
    output: Array, inputs: dict[InputName, Array], interval_s: float
) -> LowFrequencyGains:
    """Drops the least certain input until each one left is coherent with speed, and slows the ship."""
    rows = max(1, min(round(_LONGEST_CELL_S / interval_s), len(output) // _MIN_CELLS))
    # Parts shorter than the errors' correlation time are not independent, so the interval is widened.
    inflation = max(1.0, _ERROR_CORRELATION_S * _PARTS / (len(output) * interval_s)) ** 0.5

    def means(values: Array) -> Array:
        return np.asarray(values[: len(values) // rows * rows].reshape(-1, rows).mean(axis=1))

    output, inputs = means(output), {name: means(values) for name, values in inputs.items()}
    inputs = {name: values for name, values in inputs.items() if np.ptp(values) > 1e-4}
    while True:
        names = list(inputs)
        gains, half_widths, coherences, rest_half_width = _regress(output, inputs, inflation)
        # A current should not change speed through water, so it needs twice the evidence to stay in.
        effects = np.where(np.array(names) == "current", np.abs(gains) / 2, -gains)
        evidence = effects / np.maximum(half_widths, 1e-12)
        evidence = np.minimum(evidence, coherences / _MIN_COHERENCE)
        if not names or evidence.min() >= 1:
            kept = zip(names, gains, half_widths, strict=True)
            return LowFrequencyGains(
                {name: (float(gain), float(half_width)) for name, gain, half_width in kept}, rest_half_width
            )
        del inputs[names[int(evidence.argmin())]]


def _regress(
    output: Array, inputs: dict[InputName, Array], inflation: float
) -> tuple[Array, Array, Array, float]:
    """Gains, their half-widths, their partial coherences, and the half-width of the mean that is left."""
    design = np.column_stack([np.ones(len(output)), *inputs.values()])
    weather = np.array([False, *(name != "current" for name in inputs)])
    weights = np.ones(len(output))

    def solve(cells: np.typing.NDArray[np.bool_] | slice, columns: Array = design) -> Array:
        weighted = columns[cells] * weights[cells, None]
        return np.asarray(np.linalg.lstsq(weighted, (output * weights)[cells])[0])

    def unexplained(columns: Array) -> float:
        return float(np.sum(((output - columns @ solve(slice(None), columns)) * weights) ** 2)) + 1e-12

    for _ in range(2):  # the error in a loss grows with the loss
        weights = 1 / np.hypot(_CALM_SCATTER_PCT, np.abs(design * solve(slice(None))) @ weather)
    part = np.arange(len(output)) * _PARTS // len(output)
    trials = []
    for left_out in range(_PARTS):
        kept = part != left_out
        gains = solve(kept)
        trials.append([np.mean((output - design @ (gains * weather))[kept]), *gains[1:]])
    half_widths = inflation * _STUDENT_95 * np.sqrt((_PARTS - 1) * np.var(trials, axis=0))
    without = np.array([unexplained(np.delete(design, column + 1, axis=1)) for column in range(len(inputs))])
    return solve(slice(None))[1:], half_widths[1:], 1 - unexplained(design) / without, float(half_widths[0])
