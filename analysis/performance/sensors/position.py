"""Finds a position that jumps, or stands still while she sails."""

import numpy as np
from numpy.typing import NDArray

from analysis.findings import Finding
from analysis.performance.rows.logged import Logged, Mask
from analysis.physics.angles import signed
from analysis.units import Array
from analysis.wording import counted, moment

_FASTEST_KN = 60.0
_LEAST_JUMP_NM = 2.0
_LEAST_STANDSTILL_NM = 30.0
_HOLDS_OUTLASTED = 3
_SAMPLED = 500
_REMEDY = "Weather looked up by position may be wrong."


def position_finding(logged: Logged) -> Finding | None:
    lat, lon = logged.get("lat"), logged.get("lon")
    if lat is None or lon is None or not (known := np.isfinite(lat) & np.isfinite(lon)).any():
        return None
    fixes = np.flatnonzero(known)
    north, east = (np.diff(each if len(fixes) == logged.count else each[fixes]) for each in (lat, lon))
    # A position that is repeated until the next fix has not moved in between.
    moves = np.flatnonzero((north != 0) | (east != 0))
    moved = np.append(fixes[0], fixes[1:][moves])

    def distance_nm(steps: NDArray[np.intp]) -> Array:
        across = signed(east[steps]) * np.cos(np.radians(lat[fixes[steps + 1]]))
        return np.asarray(60 * np.hypot(north[steps], across))

    # Positions rounded to a tenth of a degree hop from one grid line to the next.
    usual_nm = np.median(distance_nm(moves[:: len(moves) // _SAMPLED + 1])) if len(moves) > 16 else 0
    far = np.flatnonzero(np.maximum(np.abs(north), np.abs(east)) > _LEAST_JUMP_NM / 120)
    places = np.searchsorted(moves, far)
    hours = (logged.time_s[moved[places + 1]] - logged.time_s[moved[places]]) / 3600
    jumps = far[distance_nm(far) > _LEAST_JUMP_NM + 1.5 * usual_nm + _FASTEST_KN * hours]
    if not len(jumps):
        return _standstill(logged, known, np.append(moved, fixes[-1]))
    message = (
        f"The position jumps {counted(len(jumps), 'time')}, by up to {distance_nm(jumps).max():,.0f} nm, "
        f"from {moment(logged.time_s[fixes[jumps[0] + 1]])}. {_REMEDY}"
    )
    return Finding("position", message, "warning", "lat")


def _standstill(logged: Logged, known: Mask, edges: NDArray[np.intp]) -> Finding | None:
    """The position is the same from each of the `edges` to the next."""
    if logged.is_daily or logged.is_coarse("lat"):
        return None
    speed_kn = logged.values("sog_kn")
    if not np.diff(edges).max() * np.fmax.reduce(speed_kn) * logged.hours.max() >= _LEAST_STANDSTILL_NM:
        return None
    run_nm = np.cumsum(np.where(known & (speed_kn > 0), speed_kn, 0) * logged.hours, dtype=float)
    stood_nm = np.diff(run_nm[edges])
    usual_nm = (
        np.median(stood_nm[:: len(stood_nm) // _SAMPLED + 1]) if len(stood_nm) > _HOLDS_OUTLASTED else 0
    )
    if stood_nm.max() < max(_LEAST_STANDSTILL_NM, _HOLDS_OUTLASTED * usual_nm):
        return None
    since = moment(logged.time_s[edges[stood_nm.argmax()]])
    message = f"The position stood still from {since} while she ran {stood_nm.max():,.0f} nm. {_REMEDY}"
    return Finding("position", message, "warning", "lat")
