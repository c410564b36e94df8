"""Finds a position that jumps, or that stands still while she sails."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.formatting import counted, moment
from analysis.performance.rows.logged import Logged
from analysis.physics.angles import signed
from analysis.ship.model import Ship
from analysis.units import HOUR_S

_NM_PER_DEG = 60
_CONSEQUENCE = "Weather looked up by position may be wrong."
# All by judgement.
_MIN_ROWS = 6
_MAX_SPEED_KN = 60.0
_MIN_JUMP_NM = 2.0
_ROUNDING_MARGIN = 1.5  # times the usual step between fixes
_MIN_STANDSTILL_NM = 30.0
_HOLD_FACTOR = 3  # a standstill is this many times longer than the logger usually repeats a fix
_STEP_STRIDE, _MAX_SAMPLES = 16, 500  # medians are taken from a sample, for speed


class Fixes:
    """Logged positions, and the steps from each to the next."""

    def __init__(self, time_s: NDArray[np.int64], lat: Array, lon: Array) -> None:
        self.time_s, self._lat, self._lon = time_s, lat, lon
        self.step_deg = np.abs(np.diff(lat), dtype=np.float32) + np.abs(np.diff(lon), dtype=np.float32)

    @cached_property
    def moved(self) -> NDArray[np.intp]:
        """The indices of the first fix, and of each fix that differs from the one before it."""
        return np.flatnonzero(np.append(True, self.step_deg > 0))

    def distance_nm(self, indices: NDArray[np.intp]) -> Array:
        """The distance to each of these fixes from the one before it, by plane sailing."""
        north_deg, east_deg = (each[indices] - each[indices - 1] for each in (self._lat, self._lon))
        departure_deg = signed(east_deg) * np.cos(np.radians(self._lat[indices]))
        return np.asarray(_NM_PER_DEG * np.hypot(north_deg, departure_deg))


def check_position(logged: Logged, ship: Ship) -> Iterator[Finding]:
    lat, lon = logged.get("lat"), logged.get("lon")
    if lat is None or lon is None or not (known := np.isfinite(lat) & np.isfinite(lon)).any():
        return
    rows = slice(None) if known.all() else known
    fixes = Fixes(logged.time_s[rows], lat[rows], lon[rows])
    jumps = _jumps(fixes)
    if logged.is_daily or logged.is_coarse("lat") or logged.count < _MIN_ROWS:
        if jumps:
            yield Finding("position", f"A reported position is out of place. {_CONSEQUENCE}", "note", "lat")
    elif finding := jumps or _standstill(fixes, logged.values("sog_kn")[rows], logged.hours[rows]):
        yield finding


def _jumps(fixes: Fixes) -> Finding | None:
    far = 1 + np.flatnonzero(fixes.step_deg > _MIN_JUMP_NM / _NM_PER_DEG)
    if not len(far):
        return None
    moved = fixes.moved
    # A position that is rounded, say to a tenth of a degree, always moves in large steps.
    sample = moved[1::_STEP_STRIDE]
    usual_step_nm = np.median(fixes.distance_nm(sample)) if len(sample) > 1 else 0
    previous_move = moved[np.searchsorted(moved, far) - 1]
    hours = (fixes.time_s[far] - fixes.time_s[previous_move]) / HOUR_S
    possible_nm = _MIN_JUMP_NM + _ROUNDING_MARGIN * usual_step_nm + _MAX_SPEED_KN * hours
    jumps = far[fixes.distance_nm(far) > possible_nm]
    if not len(jumps):
        return None
    longest_nm = fixes.distance_nm(jumps).max()
    message = (
        f"The position jumps {counted(len(jumps), 'time')}, by up to {longest_nm:,.0f} nm, "
        f"from {moment(fixes.time_s[jumps[0]])}. {_CONSEQUENCE}"
    )
    return Finding("position", message, "warning", "lat")


def _standstill(fixes: Fixes, speed_kn: Array, hours: Array) -> Finding | None:
    repeated_rows = np.count_nonzero(fixes.step_deg == 0) + 1
    upper_bound_nm = repeated_rows * np.fmax.reduce(speed_kn) * hours.max()
    if np.isnan(upper_bound_nm) or upper_bound_nm < _MIN_STANDSTILL_NM:
        return None
    run_nm = np.cumsum(np.where(speed_kn > 0, speed_kn, 0) * hours, dtype=float)
    held_nm = np.diff(run_nm[np.append(fixes.moved, -1)])  # how far she ran while each fix was repeated
    sample = held_nm[:: len(held_nm) // _MAX_SAMPLES + 1]
    usual_nm = np.median(sample) if len(held_nm) > _HOLD_FACTOR else 0
    if held_nm.max() < max(_MIN_STANDSTILL_NM, _HOLD_FACTOR * usual_nm):
        return None
    since = moment(fixes.time_s[fixes.moved[held_nm.argmax()]])
    message = f"The position stood still from {since} while she ran {held_nm.max():,.0f} nm. {_CONSEQUENCE}"
    return Finding("position", message, "warning", "lat")
