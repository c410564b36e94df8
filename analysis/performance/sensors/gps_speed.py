"""Finds a GPS speed that both the positions and the speed log contradict, such as one in a wrong unit."""

from collections.abc import Iterator

import numpy as np

from analysis.findings import Finding
from analysis.performance.rows.logged import Logged
from analysis.performance.sensors.bad_readings import BadReadings
from analysis.performance.sensors.position import Fixes
from analysis.ship.model import Ship
from analysis.units import HOUR_S

# All by judgement.
_SAMPLE_S = 1800
_MIN_SAMPLES = 6
_AT_SPEED_KN = 6.0
_MAX_ERROR = 0.2  # log ratio to the speed between fixes; turns and rounded fixes explain less
_SPEED_LOG_SHARE = 0.5  # of the GPS speed's error; the speed log's must be smaller

_WRONG = "The GPS speed is far from what the positions and the speed log give."
GPS_SPEED_UNUSED = Finding("speed_log", f"{_WRONG} It is not used. Check its unit.", "note", "sog_kn")
_GPS_SPEED_USED = Finding(
    "speed_log", f"{_WRONG} Set speed_source to auto.", "fault", "sog_kn", setting="speed_source"
)


def check_gps_speed(logged: Logged, ship: Ship) -> Iterator[BadReadings | Finding]:
    if not _is_wrong(logged):
        return
    if ship.analysis.speed_source == "sog":
        yield _GPS_SPEED_USED
    else:
        yield BadReadings("sog_kn", np.ones(logged.count, bool))
        yield GPS_SPEED_UNUSED


def _is_wrong(logged: Logged) -> bool:
    """Whether the speed between fixes is far from the GPS speed, and nearer to the speed log."""
    lat, lon, stw_kn, sog_kn = (logged.get(name) for name in ("lat", "lon", "stw_kn", "sog_kn"))
    if lat is None or lon is None or stw_kn is None or sog_kn is None or logged.is_coarse("lat"):
        return False
    rows = np.arange(0, logged.count, logged.rows_in(_SAMPLE_S))
    fixes = Fixes(logged.time_s[rows], lat[rows], lon[rows])
    between_fixes_kn = fixes.distance_nm(np.arange(1, len(rows))) * HOUR_S / np.diff(fixes.time_s)
    with np.errstate(all="ignore"):
        stw_errors, sog_errors = (np.log(between_fixes_kn / each[rows[1:]]) for each in (stw_kn, sog_kn))
    known = np.isfinite(stw_errors + sog_errors) & (between_fixes_kn > _AT_SPEED_KN)
    if known.sum() < _MIN_SAMPLES:
        return False
    sog_error, stw_error = abs(np.median(sog_errors[known])), abs(np.median(stw_errors[known]))
    return bool(sog_error > _MAX_ERROR and stw_error < _SPEED_LOG_SHARE * sog_error)
