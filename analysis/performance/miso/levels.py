"""Low-frequency gains, which turn an input's mean level into a mean loss.

A block has its mean removed, and a hindcast varies little within one. So these gains come from the band
below the blocks': means over an hour, about the voyage's mean.
"""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.performance.miso.result import Cause
from analysis.performance.miso.series import Series

_PARTS = 8  # the jackknife leaves out an eighth of the voyage at a time, since errors last for hours
_STUDENT_95 = 2.365  # for that many parts
_LONGEST_CELL_S = 3600.0
_FEWEST_CELLS = 40
_ERROR_MEMORY_S = 12 * 3600.0
_LEAST_COHERENCE = 0.1
_CALM_SCATTER_PCT = 3.0  # an hour counts for less once its weather loss passes this

Gain = tuple[float, float]  # and its 95 % half-width


@dataclass(frozen=True)
class Levels:
    """Gains on speed through water, for the inputs that were identified."""

    gains: dict[Cause, Gain]
    rest_uncertainty_pct: float


def fit_levels(series: Series, interval_s: float, wind_in_blocks: Gain | None) -> Levels:
    """An anemometer does vary within a block, so the wind's gain there serves where the means show none."""
    levels = _eliminate(series.water_pct, series.inputs, interval_s)
    if "wind" in levels.gains or wind_in_blocks is None or sum(wind_in_blocks) >= 0:
        return levels
    others, (gain, spread) = dict(series.inputs), wind_in_blocks
    wind = others.pop("wind")
    levels = _eliminate(series.water_pct - gain * wind, others, interval_s)
    rest_spread = float(np.hypot(levels.rest_uncertainty_pct, spread * wind.mean()))
    return Levels({**levels.gains, "wind": wind_in_blocks}, rest_spread)


def _eliminate(output: Array, inputs: dict[Cause, Array], interval_s: float) -> Levels:
    """Drops the least certain input until each one left is coherent with speed, and slows the ship."""
    rows = max(1, min(round(_LONGEST_CELL_S / interval_s), len(output) // _FEWEST_CELLS))
    # Parts shorter than the errors' memory agree with each other more than they should.
    caution = max(1.0, _ERROR_MEMORY_S * _PARTS / (len(output) * interval_s)) ** 0.5

    def means(values: Array) -> Array:
        return np.asarray(values[: len(values) // rows * rows].reshape(-1, rows).mean(axis=1))

    output, inputs = means(output), {name: means(values) for name, values in inputs.items()}
    inputs = {name: values for name, values in inputs.items() if np.ptp(values) > 1e-4}
    while True:
        names = list(inputs)
        gains, spreads, coherences, rest_spread = _regress(output, inputs, caution)
        # The current does not move a ship through the water, so it stays in only on double the evidence.
        evidence = np.where(np.array(names) == "current", np.abs(gains) / 2, -gains) / np.maximum(
            spreads, 1e-12
        )
        evidence = np.minimum(evidence, coherences / _LEAST_COHERENCE)
        if not names or evidence.min() >= 1:
            found = zip(names, gains, spreads, strict=True)
            return Levels({name: (float(gain), float(spread)) for name, gain, spread in found}, rest_spread)
        del inputs[names[int(evidence.argmin())]]


def _regress(output: Array, inputs: dict[Cause, Array], caution: float) -> tuple[Array, Array, Array, float]:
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
    spreads = caution * _STUDENT_95 * np.sqrt((_PARTS - 1) * np.var(trials, axis=0))
    without = np.array([unexplained(np.delete(design, column + 1, axis=1)) for column in range(len(inputs))])
    return solve(slice(None))[1:], spreads[1:], 1 - unexplained(design) / without, float(spreads[0])
