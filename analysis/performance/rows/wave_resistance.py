"""Added resistance in a logged sea, read from a table over speed, angle and period."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.performance.rows.seas import WaveSeries
from analysis.physics import spectra, waves
from analysis.physics.hull_form import HullForm
from analysis.physics.irregular_seas import OMEGA, mean_resistance
from analysis.ship.particulars import Particulars
from analysis.units import GRAVITY_MS2

MODEL_NAMES = {
    "snnm": "SNNM",
    "stawave1": "STAWAVE-1",
    "stawave2": "STAWAVE-2",
    "theoretical": "strip theory",
}
BOW_SECTOR_MODELS = ("stawave1", "stawave2")
# The table's grid and the draught steps are by judgement.
_FROUDE = np.linspace(0.02, 0.41, 14)
_ANGLES_DEG = np.linspace(0, 180, 61)
_LOG_PERIODS = np.linspace(np.log(1.5), np.log(24), 56)
_DRAUGHT_STEP_SHARE = 0.02  # of the design draught; voyages this close share a table
_COARSE_STEP_SHARE = 0.1  # the same, where the waves are only roughly known
_SPECTRA = {
    "sea": (spectra.pierson_moskowitz, spectra.WIND_SEA_SPREADING),
    "swell": (spectra.jonswap, spectra.SWELL_SPREADING),
}


class ResistanceTables:
    """Mean added resistance over wave height squared (N/m²), by Froude number, angle and period.

    `motion` and `reflection` are the transfer function's two terms. `spread` makes the sea short-crested.
    """

    def __init__(self, motion: Array, reflection: Array, spread: bool) -> None:
        self._spread = spread
        # The motion term alone is needed only to show a row's calculation, so it is integrated on first use.
        self._motion = motion.astype(np.float32)
        self._tables = {(part, False): self._integrated(motion + reflection, part) for part in _SPECTRA}

    def table(self, part: str, motion_only: bool) -> Array:
        if (part, motion_only) not in self._tables:
            self._tables[part, motion_only] = self._integrated(self._motion, part)
        return self._tables[part, motion_only]

    def _integrated(self, transfer: Array, part: str) -> Array:
        spectrum, spreading = _SPECTRA[part]
        periods_s, spreading_used = np.exp(_LOG_PERIODS), spreading if self._spread else None
        return mean_resistance(transfer, _ANGLES_DEG, periods_s, spectrum, spreading_used).astype(np.float32)


@dataclass(frozen=True)
class WaveModel:
    """One wave formula for one hull form. STAWAVE-1 has no `tables`."""

    name: str
    hull: HullForm
    tables: ResistanceTables | None

    def resistance_n(self, part: str, sea: WaveSeries, speed_ms: Array, motion_only: bool = False) -> Array:
        if self.tables is None:
            whole_n = waves.stawave1(
                sea.height_m, sea.off_bow_deg, self.hull.breadth_m, self.hull.bow_length_m
            )
            # STAWAVE-1 has no motion term. Adding 0 x the angle gives NaN where the angle is unknown.
            return np.asarray(whole_n * (not motion_only) + 0 * sea.off_bow_deg)
        per_m2 = _look_up(
            self.tables.table(part, motion_only),
            (waves.froude_number(speed_ms, self.hull.lpp_m), _FROUDE),
            (sea.off_bow_deg, _ANGLES_DEG),
            (np.log(np.maximum(sea.period_s, 1)), _LOG_PERIODS),
        )
        if self.name in BOW_SECTOR_MODELS:
            per_m2 = per_m2 * (sea.off_bow_deg <= waves.STAWAVE_SECTOR_DEG)
        return np.asarray(per_m2 * sea.height_m**2)

    def range_findings(self, speed_ms: float) -> list[Finding]:
        ranges = {"snnm": waves.SNNM_RANGES, "stawave2": waves.STAWAVE2_RANGES}.get(self.name, {})
        if broken := waves.outside_ranges(ranges, self.hull, speed_ms):
            return [
                Finding("method_range", f"{MODEL_NAMES[self.name]} is out of its range: {'; '.join(broken)}.")
            ]
        return []


def wave_model(
    name: str, particulars: Particulars, draught_fore_m: float, draught_aft_m: float, is_coarse: bool = False
) -> WaveModel | None:
    """The named formula at these draughts, or None if it cannot be evaluated for this hull.

    `is_coarse` rounds the draughts more, which is enough for waves that were estimated or judged by eye.
    """
    step_m = (_COARSE_STEP_SHARE if is_coarse else _DRAUGHT_STEP_SHARE) * particulars.design_draught_m
    design_m = particulars.design_draught_m
    fore_m, aft_m = (
        max(design_m + step_m * round((end_m - design_m) / step_m), step_m)
        for end_m in (draught_fore_m, draught_aft_m)
    )
    hull = particulars.hull_form(fore_m, aft_m)
    if name == "stawave1":
        particulars.given_or(particulars.ship.hull.bow_length_m, "hull.bow_length_m", hull.bow_length_m)
        return WaveModel(name, hull, None)
    if name == "theoretical":
        # Strip theory is slow to import, and only this model needs it.
        from analysis.seakeeping.added_resistance import regular_wave_resistance

        parts = regular_wave_resistance(particulars, fore_m, aft_m, _speeds_ms(hull), _ANGLES_DEG, OMEGA)
        return WaveModel(name, hull, ResistanceTables(*parts, spread=True))
    if name == "snnm" and not waves.snnm_applies(hull):
        return None
    return WaveModel(name, hull, _empirical_tables(name, hull))


def _speeds_ms(hull: HullForm) -> Array:
    return np.asarray(_FROUDE * np.sqrt(GRAVITY_MS2 * hull.lpp_m))


@lru_cache(maxsize=32)
def _empirical_tables(name: str, hull: HullForm) -> ResistanceTables:
    speeds_ms = _speeds_ms(hull)[:, None, None]
    if name == "snnm":
        return ResistanceTables(*waves.snnm(OMEGA, _ANGLES_DEG[:, None], speeds_ms, hull), spread=True)
    # Tabulated as head sea at every angle, so that interpolation does not blur the sector's edge.
    return ResistanceTables(*waves.stawave2(OMEGA, 0 * _ANGLES_DEG[:, None], speeds_ms, hull), spread=False)


def _look_up(table: Array, *axes: tuple[Array, Array]) -> Array:
    """Linear interpolation on even grids, held at the edges. scipy's is slower and slow to import."""
    corner, shares = 0, []
    for (values, grid), size in zip(axes, table.shape, strict=True):
        position = np.clip((values - float(grid[0])) / float(grid[1] - grid[0]), 0, size - 1.001)
        below = np.floor(np.fmax(position, 0))  # fmax gives NaN a valid index; its share stays NaN
        corner = corner * size + below
        shares.append(position - below)
    strides = [stride // table.itemsize for stride in table.strides]
    return _blend(table.ravel(), np.asarray(corner, np.intp), strides, shares)


def _blend(flat: Array, corner: Any, strides: list[int], shares: list[Array]) -> Array:
    """Interpolates along the first axis, and recursively along the others."""
    if not shares:
        return np.asarray(flat.take(corner, mode="wrap"))  # the quickest mode; no place is out of range
    low, high = (_blend(flat[offset:], corner, strides[1:], shares[1:]) for offset in (0, strides[0]))
    return np.asarray(low + (high - low) * shares[0])
