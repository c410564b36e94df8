"""What each kind of NMEA 0183 sentence says. Fields are counted after the address, from 0.

The fields are those of gpsd's "NMEA Revealed" and of pynmea2. A bad field raises ValueError.
"""

import datetime
import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from analysis.units import DAY_MS, HOUR_S, KNOT_MS

Fields = list[str]
Values = dict[str, float]

# A sentence that gives no measurement says why in its `status`.
INVALID, ESTIMATED = 1.0, 2.0
# By the unit's letter: knots, m/s, km/h and statute miles an hour.
_TO_MS = {"N": KNOT_MS, "M": 1.0, "K": 1 / 3.6, "S": 0.44704}
_SIGNS = {"N": 1, "S": -1, "E": 1, "W": -1}
_EPOCH = datetime.date(1970, 1, 1)


def _filled_values(**values: str | float | None) -> Values:
    return {name: float(value) for name, value in values.items() if value is not None and value != ""}


def _first_filled(*choices: tuple[str, float | None]) -> float | None:
    """The first filled field, times its factor."""
    for field, factor in choices:
        if field and factor:
            return float(field) * factor
    return None


def _status(mode: str, is_valid: bool = True) -> Values:
    """Empty for a measurement. The modes E, M and S are dead reckoning, manual input and a simulator."""
    if mode in ("E", "M", "S"):
        return {"status": ESTIMATED}
    return {} if is_valid and mode not in ("N", "V") else {"status": INVALID}


def _time(clock: str, date_ms: int | None = None) -> Values:
    if len(clock) < 6:
        return {}
    hour, minute, second = int(clock[:2]), int(clock[2:4]), float(clock[4:])
    if not (0 <= hour < 24 and 0 <= minute < 60 and 0 <= second < 61):
        raise ValueError(clock)
    return _filled_values(clock_ms=round((hour * HOUR_S + minute * 60 + second) * 1000), date_ms=date_ms)


@lru_cache(maxsize=16)
def _date_ms(day: str, month: str, year: str) -> int | None:
    if not (day.strip("0") and month and year):
        return None
    full_year = int(year) if len(year) > 2 else 1980 + (int(year) + 20) % 100
    if full_year >= 2100:
        raise ValueError(year)
    return (datetime.date(full_year, int(month), int(day)) - _EPOCH).days * DAY_MS


def _degrees(packed: str, side: str, sides: tuple[str, str]) -> float:
    degrees, minutes = divmod(float(packed), 100)
    if side not in sides or degrees < 0 or minutes > 60:
        raise ValueError(packed)
    return (degrees + minutes / 60) * _SIGNS[side]


def _position(lat: str, north: str, lon: str, east: str) -> Values:
    if not (lat and north and lon and east):
        return {}
    return {"lat": _degrees(lat, north, ("N", "S")), "lon": _degrees(lon, east, ("E", "W"))}


def _easterly(size: str, side: str) -> float | None:
    return _first_filled((size, _SIGNS.get(side)))


def _rmc(f: Fields) -> Values:
    date_ms = _date_ms(f[8][:2], f[8][2:4], f[8][4:]) if len(f[8]) == 6 else None
    return _time(f[0], date_ms) | (
        _status(f[11], f[1] == "A")
        or _position(*f[2:6])
        | _filled_values(sog_kn=f[6], cog_deg=f[7], variation_deg=_easterly(f[9], f[10]))
    )


def _gga(f: Fields) -> Values:
    mode = {"0": "N", "6": "E", "7": "M", "8": "S"}.get(f[5][-1:], "A")
    return _time(f[0]) | (_status(mode) or _position(*f[1:5]))


def _gns(f: Fields) -> Values:
    """The mode has a letter for each satellite system, and one with a fix is enough."""
    mode = "A" if set(f[5]) & set("ADPRF") else f[5].strip("N")[:1] or "N"
    return _time(f[0]) | (_status(mode) or _position(*f[1:5]))


def _vtg(f: Fields) -> Values:
    if f[1] not in ("T", "") and not f[4]:  # the old form has four numbers and no letters
        return _filled_values(cog_deg=f[0], sog_kn=f[2])
    return _status(f[8]) or _filled_values(cog_deg=f[0], sog_kn=_first_filled((f[4], 1), (f[6], 1 / 1.852)))


def _hdg(f: Fields) -> Values:
    if not f[0]:
        return {}
    magnetic_deg, variation_deg = float(f[0]) + (_easterly(f[1], f[2]) or 0), _easterly(f[3], f[4])
    if not 0 <= float(f[0]) <= 360:
        raise ValueError(f[0])
    if variation_deg is None:
        return {"magnetic_deg": magnetic_deg % 360}
    return {"heading_deg": (magnetic_deg + variation_deg) % 360}


def _vbw(f: Fields) -> Values:
    return _filled_values(
        stw_kn=f[0] if f[2] == "A" else None,
        sog_kn=math.hypot(float(f[3]), float(f[4] or 0)) if f[3] and f[5] == "A" else None,
    )


def _vlw(f: Fields) -> Values:
    """The total distance through the water, or that since the last reset if it has more decimals."""
    counters = [(len(field.partition(".")[2]), field) for field in (f[0], f[2]) if field]
    if not counters:
        return {}
    decimals, distance = max(counters, key=lambda counter: counter[0])
    return {"distance_nm": float(distance), "resolution_nm": 10.0**-decimals}


def _mwv(f: Fields) -> Values:
    speed_ms = _first_filled((f[2], _TO_MS.get(f[3])))
    if f[4] == "V" or f[1] not in ("R", "T"):
        return {"status": INVALID}
    if f[1] == "R":
        return _filled_values(rel_wind_dir_deg=f[0], rel_wind_speed_ms=speed_ms)
    return _filled_values(true_wind_angle_deg=f[0], true_wind_speed_ms=speed_ms)


def _vwr(f: Fields) -> Values:
    angle_deg = _first_filled((f[0], {"L": -1, "R": 1}.get(f[1])))
    return _filled_values(
        rel_wind_dir_deg=None if angle_deg is None else angle_deg % 360,
        rel_wind_speed_ms=_first_filled((f[2], KNOT_MS), (f[4], 1), (f[6], 1 / 3.6)),
    )


def _mwd(f: Fields) -> Values:
    return _filled_values(
        true_wind_dir_deg=f[0], true_wind_speed_ms=_first_filled((f[4], KNOT_MS), (f[6], 1))
    )


def _mda(f: Fields) -> Values:
    pressure_hpa = _first_filled((f[2], 1000), (f[0], 33.86389))
    return _filled_values(air_pressure_hpa=pressure_hpa, air_temp_c=f[4], sea_temp_c=f[6]) | _mwd(f[12:])


def _dpt(f: Fields) -> Values:
    """A positive offset is from the waterline to the transducer. Otherwise the value is a clearance."""
    if not f[0]:
        return {}
    sounding_m, offset_m = float(f[0]), float(f[1] or 0)
    # A sounder that has lost the bottom gives 0, which must stay 0.
    return {"depth_m" if offset_m > 0 else "clearance_m": sounding_m and sounding_m + offset_m}


def _depth_m(f: Fields) -> float | None:
    return _first_filled((f[2], 1), (f[0], 0.3048), (f[4], 1.8288))


def _rsa(f: Fields) -> Values:
    angles = [float(angle) for angle, status in (f[0:2], f[2:4]) if angle and status == "A"]
    return {"rudder_deg": sum(angles) / len(angles)} if angles else {}


def _rpm(f: Fields) -> Values:
    return _status("", f[4] == "A" and f[0] in ("S", "E")) or _filled_values(rpm=f[2], pitch_pct=f[3])


class SentenceKind(NamedTuple):
    """A sentence with no checksum is taken as cut short if it has fewer than `least_fields`."""

    least_fields: int
    read: Callable[[Fields], Values]


# Where two kinds give the same channel, the earlier is the better. XDR is read in transducers.py.
KINDS = {
    "RMC": SentenceKind(11, _rmc),
    "GNS": SentenceKind(7, _gns),
    "GGA": SentenceKind(7, _gga),
    "GLL": SentenceKind(4, lambda f: _time(f[4]) | (_status(f[6], f[5] != "V") or _position(*f[:4]))),
    "VTG": SentenceKind(4, _vtg),
    "ZDA": SentenceKind(5, lambda f: _time(f[0], _date_ms(*f[1:4]))),
    "THS": SentenceKind(2, lambda f: _status(f[1], f[1] != "") or _filled_values(heading_deg=f[0])),
    "HDT": SentenceKind(2, lambda f: _filled_values(heading_deg=f[0])),
    "VBW": SentenceKind(3, _vbw),
    "VHW": SentenceKind(
        6, lambda f: _filled_values(heading_deg=f[0], stw_kn=_first_filled((f[4], 1), (f[6], 1 / 1.852)))
    ),
    "VLW": SentenceKind(4, _vlw),
    "HDG": SentenceKind(5, _hdg),
    "HDM": SentenceKind(2, lambda f: _filled_values(magnetic_deg=f[0])),
    "MWD": SentenceKind(6, _mwd),
    "MWV": SentenceKind(4, _mwv),
    "VWR": SentenceKind(4, _vwr),
    "MTW": SentenceKind(2, lambda f: _filled_values(sea_temp_c=f[0]) if f[1] in ("C", "") else {}),
    "MDA": SentenceKind(20, _mda),
    "DBS": SentenceKind(4, lambda f: _filled_values(depth_m=_depth_m(f))),
    "DPT": SentenceKind(2, _dpt),
    "DBT": SentenceKind(4, lambda f: _filled_values(clearance_m=_depth_m(f))),
    "RSA": SentenceKind(2, _rsa),
    "RPM": SentenceKind(5, _rpm),
    "VDR": SentenceKind(6, lambda f: _filled_values(current_dir_deg=f[0], current_speed_kn=f[4])),
    "XDR": SentenceKind(4, lambda f: {}),
}
