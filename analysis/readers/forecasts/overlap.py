"""Chooses among overlapping forecasts: the newest, or if that is not known, the higher sea and wind."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.physics.angles import fold
from analysis.readers.forecasts.issues import IssueTimes, Mask, not_outdated
from analysis.readers.forecasts.layers import LayerSample
from analysis.readers.forecasts.sea_state import WaveArrays, combined_height_m

# Two forecasts agree within this share of the higher value, or within these amounts. Set by judgement.
_AGREED_SHARE = 0.15
_AGREED_HEIGHT_M, _AGREED_WIND_MS, _AGREED_PERIOD_S, _AGREED_ANGLE_DEG = 0.3, 2.5, 2.0, 45.0


class Overlap:
    """Several samples of one group of channels. `findings` names files that disagree, if neither is newer."""

    def __init__(self, samples: Sequence[LayerSample]) -> None:
        self._values = np.stack([each.values for each in samples], axis=1)  # channels, forecasts, positions
        self._issues = IssueTimes(*np.stack([each.issues for each in samples], axis=1))
        self._paths = np.stack([each.paths for each in samples])
        self._positions = np.arange(self._paths.shape[1])
        self.findings: list[Finding] = []

    def newest(self) -> Array:
        """The values of the newest forecast. Of several that are equally new, the first."""
        return self._first_allowed(self._values, not_outdated(self._issues, np.isfinite(self._values[0])))

    def wind(self) -> Array:
        speed_ms, from_deg = self._values
        return self._highest(speed_ms, [from_deg], _AGREED_WIND_MS)[0]

    def seas(self) -> list[WaveArrays]:
        """The waves of each of SEA_SYSTEMS. If a forecast's whole sea is not used, neither are its parts."""
        whole, *parts = (WaveArrays(*values) for values in np.split(self._values, len(self._values) // 3))
        given = np.isfinite(whole.height_m)
        least_m = np.fmax(whole.height_m, combined_height_m(*(part.height_m for part in parts)))
        sea, used = self._highest(np.where(given, least_m, np.nan), whole[1:], _AGREED_HEIGHT_M)
        seas = [WaveArrays(self._first_allowed(whole.height_m, used), *sea[1:])]
        for part in parts:
            height_m, *others = np.where(used | ~given, part, np.nan)
            seas.append(WaveArrays(*self._highest(height_m, others, _AGREED_HEIGHT_M)[0]))
        return seas

    def _highest(self, size: Array, others: Sequence[Array], tolerance: float) -> tuple[Array, Mask]:
        """The greatest `size` among the newest forecasts, with its `others`; and which forecast gave it."""
        if len(size) == 1:
            return np.array([size, *others])[:, 0], np.isfinite(size)
        current = not_outdated(self._issues, np.isfinite(size))
        best = np.where(current, size, -1).argmax(axis=0)
        used = current & (np.arange(len(size))[:, None] == best)
        chosen = [self._first_allowed(size, used)]
        differs = np.abs(size - chosen[0]) > np.fmax(tolerance, _AGREED_SHARE * chosen[0])
        for values in others:  # fill a gap only from a forecast that agrees on the size
            fitting = not_outdated(self._issues, np.isfinite(values) & ~differs)
            chosen.append(
                self._first_allowed(values, np.where((used & np.isfinite(values)).any(0), used, fitting))
            )
        differs |= (fold(others[-1] - chosen[-1]) > _AGREED_ANGLE_DEG) & (size > 2 * tolerance)
        if len(others) > 1:
            differs |= np.abs(others[0] - chosen[1]) > _AGREED_PERIOD_S
        self.findings += self._disagreements(best, current & differs)
        return np.array(chosen), used

    def _first_allowed(self, values: Array, allowed: Mask) -> Array:
        return np.where(allowed.any(axis=0), values[..., allowed.argmax(axis=0), self._positions], np.nan)

    def _disagreements(self, best: Array, disagreeing: Mask) -> Iterator[Finding]:
        rows, at = np.nonzero(disagreeing)
        pairs = zip(self._paths[best[at], at], self._paths[rows, at], strict=True)
        for pair in sorted({tuple(sorted(pair)) for pair in pairs}):
            names = " and ".join(dict.fromkeys(Path(path).name for path in pair))
            yield Finding(
                "forecasts_disagree",
                f"The forecasts in {names} disagree, and neither is known to be newer: "
                "the higher sea and wind are used. Keep only the newer or better one.",
            )
