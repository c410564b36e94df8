"""A simulated forecast with a storm in it, and a route that meets it: the demo's passage."""

import datetime
from pathlib import Path

import numpy as np

from analysis.array_types import Array
from analysis.files import make_folder, write_atomically
from analysis.physics.spectra import developed_sea_height, developed_sea_period

ISSUED = datetime.datetime(2025, 8, 11, tzinfo=datetime.UTC)  # after the last sample voyage
FORECAST_FILE = Path("forecasts/simulated-storm.grb2")
ROUTE_FILE = Path("routes/simulated-guam-to-gwangyang.rtz")

_LATS, _LONS = np.arange(12.0, 37.0), np.arange(125.0, 147.0)
_HOURS = range(0, 241, 6)
_WAYPOINTS = (  # name, latitude, longitude, whether reached by a great circle
    ("West of Guam", 13.0, 143.6, False),
    ("Off Amami", 28.5, 132.5, True),
    ("Tokara Strait", 30.1, 130.2, False),
    ("Off Danjo", 31.8, 128.8, False),
    ("Off Goto", 32.7, 128.2, False),
    ("Yeosu approach", 34.3, 127.95, False),
    ("Gwangyang pilot", 34.72, 127.85, False),
)
# The storm recurves across the route: hour, latitude, longitude and strongest wind (m/s).
_TRACK = np.array(
    [(0, 20, 129, 14), (30, 22.5, 134.5, 20), (54, 24, 138.5, 21), (84, 28, 144, 17), (120, 35, 153, 9)]
)
_STRONGEST_AT_NM = 110
_INFLOW_RAD = np.radians(20)


def write_storm(ship_folder: Path, seed: int = 7) -> None:
    for name, data in ((FORECAST_FILE, storm_grib(seed)), (ROUTE_FILE, _route_rtz().encode())):
        make_folder((ship_folder / name).parent)
        write_atomically(ship_folder / name, data)


def storm_grib(seed: int) -> bytes:
    """Trade wind, an easterly swell and a tropical storm, as GRIB2: wind, wave height, period, direction."""
    lat, lon = np.meshgrid(_LATS, _LONS, indexing="ij")
    phases = np.random.default_rng(seed).uniform(0, 2 * np.pi, 3)
    messages = []
    for hour in _HOURS:
        ripples = np.sin(
            phases[:, None, None] + lat / 5 + lon / 7 + hour / np.array([17, 23, 31])[:, None, None]
        )
        storm, sea_raising_ms = _storm(lat, lon, hour)
        wind = storm + (-4 + ripples[0]) + 1j * (1 + ripples[1])
        wind_sea_m, swell_m = developed_sea_height(np.hypot(sea_raising_ms, 4)), 1.2 + 0.3 * ripples[2]
        energies = np.array([wind_sea_m, swell_m]) ** 2
        period_s = energies.sum(axis=0) / (
            energies[0] / np.maximum(developed_sea_period(wind_sea_m), 1) + energies[1] / 8.5
        )
        towards = energies[0] * np.exp(1j * np.angle(wind)) - energies[1]
        fields = {
            (0, 2, 2): wind.real,
            (0, 2, 3): wind.imag,
            (10, 0, 3): np.hypot(wind_sea_m, swell_m),
            (10, 0, 25): period_s,
            (10, 0, 14): (270 - np.angle(towards, deg=True)) % 360,
        }
        messages += [_grib_message(code, hour, values) for code, values in fields.items()]
    return b"".join(messages)


def _storm(lat: Array, lon: Array, hour: int) -> tuple[np.ndarray, Array]:
    """The storm's wind as east + i north, and the wind speed that sets its wave height.

    The two differ in the eye, where the wind is calm but the waves are high.
    """
    centre_lat, centre_lon, strongest_ms = (np.interp(hour, _TRACK[:, 0], column) for column in _TRACK.T[1:])
    offset = 60 * ((lon - centre_lon) * np.cos(np.radians(lat)) + 1j * (lat - centre_lat)) / _STRONGEST_AT_NM
    wind = strongest_ms * offset * np.exp(1 - np.abs(offset) + 1j * (np.pi / 2 + _INFLOW_RAD))
    return wind, 0.85 * np.where(np.abs(offset) < 1, strongest_ms, np.abs(wind))


def _grib_message(code: tuple[int, int, int], hour: int, values: Array) -> bytes:
    import eccodes  # slow to import

    keys = {
        "centre": 255,  # no weather service made this
        "productionStatusOfProcessedData": 2,  # research
        **dict(zip(("discipline", "parameterCategory", "parameterNumber"), code, strict=True)),
        **({"typeOfLevel": "heightAboveGround", "level": 10} if code[0] == 0 else {"typeOfLevel": "surface"}),
        "dataDate": int(f"{ISSUED:%Y%m%d}"),
        "dataTime": 0,
        "step": hour,
        "Ni": len(_LONS),
        "Nj": len(_LATS),
        "jScansPositively": 1,
        "iDirectionIncrementInDegrees": 1.0,
        "jDirectionIncrementInDegrees": 1.0,
        "latitudeOfFirstGridPointInDegrees": _LATS[0],
        "latitudeOfLastGridPointInDegrees": _LATS[-1],
        "longitudeOfFirstGridPointInDegrees": _LONS[0],
        "longitudeOfLastGridPointInDegrees": _LONS[-1],
        "bitsPerValue": 9,
    }
    handle = eccodes.codes_grib_new_from_samples("GRIB2")
    try:
        for key, value in keys.items():
            eccodes.codes_set(handle, key, value)
        eccodes.codes_set_values(handle, values.ravel())
        return bytes(eccodes.codes_get_message(handle))
    finally:
        eccodes.codes_release(handle)


def _route_rtz() -> str:
    waypoints = "".join(
        f'    <waypoint id="{number}" revision="0" name="{name}">\n'
        f'      <position lat="{lat}" lon="{lon}"/>\n'
        f'      <leg geometryType="{"Orthodrome" if great_circle else "Loxodrome"}"/>\n'
        "    </waypoint>\n"
        for number, (name, lat, lon, great_circle) in enumerate(_WAYPOINTS, 1)
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<route xmlns="http://www.cirm.org/RTZ/1/2" version="1.2">\n'
        '  <routeInfo routeName="Simulated Guam to Gwangyang" routeStatus="Not for navigation"/>\n'
        f"  <waypoints>\n{waypoints}  </waypoints>\n</route>\n"
    )
