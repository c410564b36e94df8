"""One value from forecasts that overlap: the newest; where that is not known, the higher sea and wind."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.physics.angles import fold
from analysis.readers.forecasts.issues import Flags, Issues, not_outdated
from analysis.readers.forecasts.layers import Reading
from analysis.readers.forecasts.sea_state import Waves, of_parts_m

# Two forecasts agree within a share of the higher value, or within these amounts.
_AGREED_SHARE = 0.15
_AGREED_HEIGHT_M, _AGREED_WIND_MS, _AGREED_PERIOD_S, _AGREED_ANGLE_DEG = 0.3, 2.5, 2.0, 45.0


class Overlap:
    """The readings of one group of channels. `findings` names the files that disagree, with none newer."""

    def __init__(self, readings: Sequence[Reading]) -> None:
        self._values = np.stack([each.values for each in readings], axis=1)  # channels, forecasts, positions
        self._issues = Issues(*np.stack([each.issues for each in readings], axis=1))
        self._paths = np.stack([each.paths for each in readings])
        self._positions = np.arange(self._paths.shape[1])
        self.findings: list[Finding] = []

    def newest(self) -> Array:
        """Of forecasts that are as new as each other, the first."""
        return self._first(self._values, not_outdated(self._issues, np.isfinite(self._values[0])))

    def wind(self) -> Array:
        speed_ms, from_deg = self._values
        return self._highest(speed_ms, [from_deg], _AGREED_WIND_MS)[0]

    def seas(self) -> list[Waves]:
        """Each of SEA_SYSTEMS. A forecast whose whole sea is not used gives no parts either."""
        whole, *parts = (Waves(*values) for values in np.split(self._values, len(self._values) // 3))
        given = np.isfinite(whole.height_m)
        least_m = np.fmax(whole.height_m, of_parts_m(*(part.height_m for part in parts)))
        sea, used = self._highest(np.where(given, least_m, np.nan), whole[1:], _AGREED_HEIGHT_M)
        seas = [Waves(self._first(whole.height_m, used), *sea[1:])]
        for part in parts:
            height_m, *others = np.where(used | ~given, part, np.nan)
            seas.append(Waves(*self._highest(height_m, others, _AGREED_HEIGHT_M)[0]))
        return seas

    def _highest(self, size: Array, others: Sequence[Array], agreed: float) -> tuple[Array, Flags]:
        """A height or a speed, with its period and direction; and which forecast gave it."""
        if len(size) == 1:
            return np.array([size, *others])[:, 0], np.isfinite(size)
        current = not_outdated(self._issues, np.isfinite(size))
        best = np.where(current, size, -1).argmax(axis=0)
        used = current & (np.arange(len(size))[:, None] == best)
        chosen = [self._first(size, used)]
        differs = np.abs(size - chosen[0]) > np.fmax(agreed, _AGREED_SHARE * chosen[0])
        for values in others:  # a gap is filled only from a forecast that does not tell of another sea
            fitting = not_outdated(self._issues, np.isfinite(values) & ~differs)
            chosen.append(self._first(values, np.where((used & np.isfinite(values)).any(0), used, fitting)))
        differs |= (fold(others[-1] - chosen[-1]) > _AGREED_ANGLE_DEG) & (size > 2 * agreed)
        if len(others) > 1:
            differs |= np.abs(others[0] - chosen[1]) > _AGREED_PERIOD_S
        self.findings += self._disagreements(best, current & differs)
        return np.array(chosen), used

    def _first(self, values: Array, allowed: Flags) -> Array:
        return np.where(allowed.any(axis=0), values[..., allowed.argmax(axis=0), self._positions], np.nan)

    def _disagreements(self, best: Array, rivals: Flags) -> Iterator[Finding]:
        rows, at = np.nonzero(rivals)
        pairs = zip(self._paths[best[at], at], self._paths[rows, at], strict=True)
        for pair in sorted({tuple(sorted(pair)) for pair in pairs}):
            names = " and ".join(dict.fromkeys(Path(path).name for path in pair))
            yield Finding(
                "forecasts_disagree",
                f"The forecasts in {names} disagree, and neither is known to be newer: "
                "the higher sea and wind are used. Keep only the newer or better one.",
            )
