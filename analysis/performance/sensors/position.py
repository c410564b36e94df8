"""Finds a position that jumps, or stands still while she sails."""

import numpy as np

from analysis.findings import Finding
from analysis.performance.rows.logged import Logged
from analysis.physics.angles import signed
from analysis.wording import counted, moment

_FASTEST_KN = 60.0
_LEAST_JUMP_NM = 2.0
_LEAST_STANDSTILL_NM = 30.0
_HOLDS_OUTLASTED = 3
_REMEDY = "Weather looked up by position may be wrong."


def position_finding(logged: Logged) -> Finding | None:
    lat, lon = logged.get("lat"), logged.get("lon")
    if lat is None or lon is None or not (known := np.isfinite(lat + lon)).any():
        return None
    # A position that is repeated until the next fix has not moved in between.
    fixes = np.flatnonzero(known)
    north, east = (np.diff(each if known.all() else each[fixes]).astype(np.float32) for each in (lat, lon))
    has_moved = (north != 0) | (east != 0)
    moved = fixes[np.append(True, has_moved)]
    east = signed(east[has_moved]) * np.cos(np.radians(lat[moved[1:]], dtype=np.float32))
    distance_nm = 60 * np.sqrt(north[has_moved] ** 2 + east**2)
    # Positions rounded to a tenth of a degree hop from one grid line to the next.
    least_nm = _LEAST_JUMP_NM + (1.5 * np.median(distance_nm[::16]) if len(distance_nm) > 16 else 0)
    jumps = np.flatnonzero(distance_nm > least_nm + _FASTEST_KN * np.diff(logged.time_s[moved]) / 3600)
    if len(jumps):
        message = (
            f"The position jumps {counted(len(jumps), 'time')}, by up to {distance_nm[jumps].max():,.0f} nm, "
            f"from {moment(logged.time_s[moved[jumps[0] + 1]])}. {_REMEDY}"
        )
        return Finding("position", message, "warning", "lat")
    if logged.is_daily or logged.is_coarse("lat"):
        return None
    speed_kn = logged.values("sog_kn")
    run_nm = np.cumsum(np.where(known & (speed_kn > 0), speed_kn, 0) * logged.hours, dtype=float)
    stood_nm = np.diff(run_nm[np.append(moved, fixes[-1])])
    usual_nm = np.median(stood_nm[:: len(stood_nm) // 500 + 1]) if len(stood_nm) > _HOLDS_OUTLASTED else 0
    if stood_nm.max() < max(_LEAST_STANDSTILL_NM, _HOLDS_OUTLASTED * usual_nm):
        return None
    since = moment(logged.time_s[moved[stood_nm.argmax()]])
    message = f"The position stood still from {since} while she ran {stood_nm.max():,.0f} nm. {_REMEDY}"
    return Finding("position", message, "warning", "lat")
