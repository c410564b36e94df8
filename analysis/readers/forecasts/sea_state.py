"""From what wave models publish to the standard height, mean period and direction."""

from typing import NamedTuple

import numpy as np

from analysis.physics.spectra import JONSWAP_MEAN_OVER_PEAK
from analysis.units import Array

# The mean period T01 over each kind of period, best kind first: in a Pierson-Moskowitz sea, a JONSWAP swell.
PERIOD_KINDS = {
    "period": (1.0, 1.0),
    "energy_period": (0.900, 0.924),
    "zero_period": (1.086, 1.073),
    "peak_period": (0.772, JONSWAP_MEAN_OVER_PEAK),
}


class Waves(NamedTuple):
    height_m: Array
    period_s: Array
    dir_deg: Array


def mean_period_s(period_s: Array, kind: str, system: str) -> Array:
    return period_s * PERIOD_KINDS[kind][system.startswith("swell")]


def first_known(*choices: Array) -> Array:
    chosen = choices[0]
    for choice in choices[1:]:
        chosen = np.where(np.isnan(chosen), choice, chosen)
    return chosen


def _combined(*systems: Waves, whole_m: Array) -> Waves:
    """Energies add. A model leaves out a system that is not there, so one without a height counts as none."""
    height, period, direction = (np.array(part) for part in zip(*systems, strict=True))
    energy = np.nan_to_num(height) ** 2
    timed, aimed = energy * (period > 0), energy * np.isfinite(direction)
    first_moment = (timed / np.where(period > 0, period, 1)).sum(axis=0)
    angle = np.radians(np.nan_to_num(direction))
    mean_deg = np.degrees(
        np.arctan2((aimed * np.sin(angle)).sum(axis=0), (aimed * np.cos(angle)).sum(axis=0))
    )
    half = np.fmax(energy.sum(axis=0), whole_m**2) / 2  # a minor system does not speak for the whole
    return Waves(
        np.where(np.isfinite(height).any(axis=0), np.sqrt(energy.sum(axis=0)), np.nan),
        np.where(timed.sum(axis=0) > half, timed.sum(axis=0) / np.maximum(first_moment, 1e-30), np.nan),
        np.where(aimed.sum(axis=0) > half, mean_deg % 360, np.nan),
    )


def completed(whole: Waves, *parts: Waves) -> Waves:
    """A sea with whatever it lacks taken from its parts."""
    return Waves(*map(first_known, whole, _combined(*parts, whole_m=whole.height_m)))
