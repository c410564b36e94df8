"""What each kind of NMEA 0183 sentence says, in standard channels. Fields are counted after the address."""

import calendar
import datetime
from collections.abc import Callable

from analysis.readers.logs.cells.positions import parse_coordinate
from analysis.units import KNOT_MS

Fields = list[str]
Values = dict[str, float]

_TO_MS = {"N": KNOT_MS, "M": 1.0, "K": 1 / 3.6, "S": 0.44704}
_CLOCK_FIELD = {"RMC": 0, "ZDA": 0, "GGA": 0, "GLL": 4}


def sentence_time(kind: str, fields: Fields) -> tuple[int | None, int | None]:
    """Midnight of its date in Unix time, and the second of the day, as far as the sentence gives them."""
    clock = fields[_CLOCK_FIELD[kind]] if kind in _CLOCK_FIELD else ""
    if len(clock) < 6:
        return None, None
    date = None
    if kind == "RMC" and len(day := fields[8]) == 6:
        date = datetime.date(1980 + (int(day[4:]) + 20) % 100, int(day[2:4]), int(day[:2]))
    elif kind == "ZDA" and all(fields[1:4]):
        year = int(fields[3])
        date = datetime.date(year + 2000 * (year < 100), int(fields[2]), int(fields[1]))
    midnight = calendar.timegm(date.timetuple()) if date else None
    return midnight, int(clock[:2]) * 3600 + int(clock[2:4]) * 60 + int(clock[4:6])


def _given(**values: str | float | None) -> Values:
    return {
        name: float(value) for name, value in values.items() if value not in ("", None) and value is not None
    }


def _first(*choices: tuple[str, float | None]) -> float | None:
    """The first filled field, times its factor."""
    return next((float(field) * factor for field, factor in choices if field and factor), None)


def _position(fields: Fields) -> Values:
    if not all(fields[:4]):
        return {}
    lat = parse_coordinate(fields[0] + fields[1], "lat", packed=True)
    return _given(lat=lat, lon=parse_coordinate(fields[2] + fields[3], "lon", packed=True))


def _rmc(f: Fields) -> Values:
    return _position(f[2:]) | _given(sog_kn=f[6], cog_deg=f[7]) if f[1] == "A" and f[11] != "N" else {}


def _vtg(f: Fields) -> Values:
    return _given(cog_deg=f[0], sog_kn=_first((f[4], 1), (f[6], 1 / 1.852))) if f[8] != "N" else {}


def _hdg(f: Fields) -> Values:
    """A magnetic heading is of use only with its variation."""
    if not (f[0] and f[3]):
        return {}
    east = sum(float(size or 0) * (-1 if side == "W" else 1) for size, side in (f[1:3], f[3:5]))
    return {"heading_deg": (float(f[0]) + east) % 360}


def _mwv(f: Fields) -> Values:
    speed_ms = _first((f[2], _TO_MS.get(f[3])))
    if f[4] == "V":
        return {}
    if f[1] == "R":
        return _given(rel_wind_dir_deg=f[0], rel_wind_speed_ms=speed_ms)
    return _given(true_wind_angle=f[0], true_wind_speed_ms=speed_ms)


def _vwr(f: Fields) -> Values:
    angle_deg = _first((f[0], {"L": -1, "R": 1}.get(f[1])))
    return _given(
        rel_wind_dir_deg=None if angle_deg is None else angle_deg % 360,
        rel_wind_speed_ms=_first((f[2], KNOT_MS), (f[4], 1), (f[6], 1 / 3.6)),
    )


def _mda(f: Fields) -> Values:
    return _given(
        air_pressure_hpa=_first((f[2], 1000), (f[0], 33.86389)),
        air_temp_c=f[4],
        sea_temp_c=f[6],
        true_wind_dir_deg=f[12],
        true_wind_speed_ms=_first((f[16], KNOT_MS), (f[18], 1)),
    )


def _dpt(f: Fields) -> Values:
    """A positive offset is from the waterline to the transducer; without it, the depth is under the ship."""
    if not f[0]:
        return {}
    offset_m = float(f[1] or 0)
    return {"depth_m" if offset_m > 0 else "clearance": float(f[0]) + offset_m}


def _depth_m(f: Fields) -> float | None:
    return _first((f[2], 1), (f[0], 0.3048), (f[4], 1.8288))


def _rsa(f: Fields) -> Values:
    angles = [float(angle) for angle, status in (f[0:2], f[2:4]) if angle and status == "A"]
    return {"rudder_deg": sum(angles) / len(angles)} if angles else {}


# Where two kinds give the same channel, the earlier is the better.
READERS: dict[str, Callable[[Fields], Values]] = {
    "RMC": _rmc,
    "GGA": lambda f: _position(f[1:]) if f[5] != "0" else {},
    "GLL": lambda f: _position(f) if f[5] != "V" else {},
    "VTG": _vtg,
    "ZDA": lambda f: {},
    "HDT": lambda f: _given(heading_deg=f[0]),
    "VBW": lambda f: _given(stw_kn=f[0]) if f[2] == "A" else {},
    "VHW": lambda f: _given(heading_deg=f[0], stw_kn=_first((f[4], 1), (f[6], 1 / 1.852))),
    "HDG": _hdg,
    "MWD": lambda f: _given(true_wind_dir_deg=f[0], true_wind_speed_ms=_first((f[4], KNOT_MS), (f[6], 1))),
    "MWV": _mwv,
    "VWR": _vwr,
    "MTW": lambda f: _given(sea_temp_c=f[0]),
    "MDA": _mda,
    "DBS": lambda f: _given(depth_m=_depth_m(f)),
    "DPT": _dpt,
    "DBT": lambda f: _given(clearance=_depth_m(f)),
    "RSA": _rsa,
    "RPM": lambda f: _given(rpm=f[2]) if f[4] == "A" else {},
    "VDR": lambda f: _given(current_dir_deg=f[0], current_speed_kn=f[4]),
}
