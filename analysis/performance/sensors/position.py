"""Finds a position that jumps, or stands still while she sails, and a GPS speed that it contradicts."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.formatting import counted, moment
from analysis.performance.rows.logged import Logged
from analysis.physics.angles import signed
from analysis.units import HOUR_S

_FASTEST_KN = 60.0
_LEAST_JUMP_NM = 2.0
_LEAST_STANDSTILL_NM = 30.0
_HOLDS_OUTLASTED = 3
_REMEDY = "Weather looked up by position may be wrong."
_SAMPLE_S = 1800
_LEAST_SAMPLES = 6
_AT_SPEED_KN = 6.0
_GPS_SPEED_OFF = 0.2  # of the speed between fixes; turns and rounded fixes explain less
_GPS_SPEED_WRONG = "The GPS speed is far from what the positions and the speed log give."
GPS_SPEED_UNUSED = Finding(
    "speed_log", f"{_GPS_SPEED_WRONG} It is not used. Check its unit.", "note", "sog_kn"
)
GPS_SPEED_USED = Finding("speed_log", f"{_GPS_SPEED_WRONG} Set speed_source to auto.", "fault", "sog_kn")


def position_finding(logged: Logged) -> Finding | None:
    lat, lon = logged.get("lat"), logged.get("lon")
    if lat is None or lon is None or not (known := np.isfinite(lat) & np.isfinite(lon)).any():
        return None
    fixes = slice(None) if known.all() else known
    track = _Track(logged.time_s[fixes], lat[fixes], lon[fixes])
    jumps = _jumps(track)
    if logged.is_daily or logged.is_coarse("lat") or logged.count < _LEAST_SAMPLES:
        return (
            Finding("position", f"A reported position is out of place. {_REMEDY}", "note", "lat")
            if jumps
            else None
        )
    if jumps:
        return jumps
    return _standstill(track, logged.values("sog_kn")[fixes], logged.hours[fixes])


def gps_speed_is_wrong(logged: Logged) -> bool:
    """Whether the speed between fixes is far from it, and nearer to the speed log."""
    lat, lon, stw_kn, sog_kn = (logged.get(name) for name in ("lat", "lon", "stw_kn", "sog_kn"))
    if lat is None or lon is None or stw_kn is None or sog_kn is None or logged.is_coarse("lat"):
        return False
    rows = np.arange(0, logged.count, logged.rows_in(_SAMPLE_S))
    track = _Track(logged.time_s[rows], lat[rows], lon[rows])
    track_kn = track.distance_nm(np.arange(1, len(rows))) * HOUR_S / np.diff(track.time_s)
    with np.errstate(all="ignore"):
        by_log, by_gps = (np.log(track_kn / each[rows[1:]]) for each in (stw_kn, sog_kn))
    known = np.isfinite(by_log + by_gps) & (track_kn > _AT_SPEED_KN)
    if known.sum() < _LEAST_SAMPLES:
        return False
    gps_off, log_off = abs(np.median(by_gps[known])), abs(np.median(by_log[known]))
    return bool(gps_off > _GPS_SPEED_OFF and log_off < gps_off / 2)


class _Track:
    """The fixes, and the steps from each to the next."""

    def __init__(self, time_s: NDArray[np.int64], lat: Array, lon: Array) -> None:
        self.time_s, self._lat, self._lon = time_s, lat, lon
        self.step_deg = np.abs(np.diff(lat), dtype=np.float32) + np.abs(np.diff(lon), dtype=np.float32)

    @cached_property
    def arrivals(self) -> NDArray[np.intp]:
        """The fixes at a new place. A position that is repeated until the next fix has not moved."""
        return np.flatnonzero(np.append(True, self.step_deg > 0))

    def distance_nm(self, arrivals: NDArray[np.intp]) -> Array:
        """To each from the fix before it."""
        north, east = (each[arrivals] - each[arrivals - 1] for each in (self._lat, self._lon))
        return np.asarray(60 * np.hypot(north, signed(east) * np.cos(np.radians(self._lat[arrivals]))))


def _jumps(track: _Track) -> Finding | None:
    if not len(far := 1 + np.flatnonzero(track.step_deg > _LEAST_JUMP_NM / 60)):
        return None
    arrivals = track.arrivals
    # Positions rounded to a tenth of a degree hop from one grid line to the next.
    hop_nm = np.median(track.distance_nm(arrivals[1::16])) if len(arrivals) > 17 else 0
    hours = (track.time_s[far] - track.time_s[arrivals[np.searchsorted(arrivals, far) - 1]]) / HOUR_S
    if not len(jumps := far[track.distance_nm(far) > _LEAST_JUMP_NM + 1.5 * hop_nm + _FASTEST_KN * hours]):
        return None
    longest_nm = track.distance_nm(jumps).max()
    message = (
        f"The position jumps {counted(len(jumps), 'time')}, by up to {longest_nm:,.0f} nm, "
        f"from {moment(track.time_s[jumps[0]])}. {_REMEDY}"
    )
    return Finding("position", message, "warning", "lat")


def _standstill(track: _Track, speed_kn: Array, hours: Array) -> Finding | None:
    most_rows = np.count_nonzero(track.step_deg == 0) + 1
    if not most_rows * np.fmax.reduce(speed_kn) * hours.max() >= _LEAST_STANDSTILL_NM:
        return None
    run_nm = np.cumsum(np.where(speed_kn > 0, speed_kn, 0) * hours, dtype=float)
    stood_nm = np.diff(run_nm[np.append(track.arrivals, -1)])
    usual_nm = np.median(stood_nm[:: len(stood_nm) // 500 + 1]) if len(stood_nm) > _HOLDS_OUTLASTED else 0
    if stood_nm.max() < max(_LEAST_STANDSTILL_NM, _HOLDS_OUTLASTED * usual_nm):
        return None
    since = moment(track.time_s[track.arrivals[stood_nm.argmax()]])
    message = f"The position stood still from {since} while she ran {stood_nm.max():,.0f} nm. {_REMEDY}"
    return Finding("position", message, "warning", "lat")
