"""Asks Open-Meteo for the weather along a route."""

import json
import math
import time
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from analysis.dates import utc
from analysis.errors import InputError
from analysis.readers.forecasts.formats.open_meteo import FETCHED_AT, read_json
from analysis.readers.forecasts.server import Server
from analysis.readers.routes.legs import RouteLine
from analysis.readers.routes.route import Route
from analysis.units import HOUR_S

_SERVICES = (
    (
        "marine-api.open-meteo.com",
        "/v1/marine",
        "wave_height,wave_period,wave_direction,wind_wave_height,wind_wave_period,wind_wave_direction,"
        "swell_wave_height,swell_wave_period,swell_wave_direction,ocean_current_velocity,ocean_current_direction",
    ),
    ("api.open-meteo.com", "/v1/forecast", "wind_speed_10m,wind_direction_10m"),
)
_KEPT = ("latitude", "longitude", "elevation", "utc_offset_seconds", "hourly_units", "hourly")
# These are set by judgement.
_SPACING_NM = 60
_STEP_S = 3 * HOUR_S
_HORIZON_S = 10 * 24 * HOUR_S  # from now; the wave models reach no further
_FASTEST, _SLOWEST = 1.15, 0.7  # of the planned speed
_EARLY_S, _LATE_S = 6 * HOUR_S, 54 * HOUR_S  # to pass the next point, and to compare later departures
_POINTS_A_REQUEST = 50  # keeps the address short


@dataclass(frozen=True)
class Fetched:
    """`received_bytes` is the compressed size of the answers, without the overhead of HTTP and TLS."""

    document: bytes
    points: int
    covered_nm: float
    route_nm: float
    sent_bytes: int
    received_bytes: int


def fetch_along(route: Route, depart: datetime, speed_kn: float, server: Server) -> Fetched:
    """Download the forecast along a route. For each point, only the hours when she can be there."""
    if not (1 <= speed_kn <= 60 and 0 < server.timeout_s <= 3600):
        raise InputError("the speed or the time-out is out of range", "Give 1 to 60 knots, and up to 3600 s.")
    line = RouteLine.from_route(route)
    along_nm = np.linspace(0, line.length_nm, math.ceil(line.length_nm / _SPACING_NM) + 1)
    sailed_s = along_nm / speed_kn * HOUR_S
    first_s = (depart.timestamp() + np.maximum(sailed_s / _FASTEST - _EARLY_S, 0)) // _STEP_S * _STEP_S
    last_s = np.minimum(depart.timestamp() + sailed_s / _SLOWEST + _LATE_S, time.time() + _HORIZON_S)
    last_s = last_s // _STEP_S * _STEP_S
    count = int((first_s < last_s).sum())
    if not count:
        raise InputError("the departure is beyond the forecast", "Fetch within ten days of sailing.")
    lat, lon, _ = line.at(along_nm)
    per_point = {
        "latitude": [f"{each:.2f}" for each in lat],
        "longitude": [f"{each:.2f}" for each in lon],
        "start_hour": [f"{utc(each):%Y-%m-%dT%H:%M}" for each in first_s],
        # Ask up to the last hour of the last step: the server gives no waves for part of a step.
        "end_hour": [f"{utc(each + _STEP_S - HOUR_S):%Y-%m-%dT%H:%M}" for each in last_s],
    }
    fetched_at = {FETCHED_AT: f"{utc(time.time()):%Y-%m-%dT%H:%M:%SZ}"}
    locations, sent_bytes, received_bytes = [], 0, 0
    for host, path, variables in _SERVICES:
        for start in range(0, count, _POINTS_A_REQUEST):
            query = {
                key: ",".join(values[:count][start : start + _POINTS_A_REQUEST])
                for key, values in per_point.items()
            }
            query |= {"hourly": variables, "temporal_resolution": "hourly_3", "cell_selection": "sea"}
            url = server.address(host, path, query)
            answer, size = server.get(url)
            locations += [{key: each[key] for key in _KEPT if key in each} | fetched_at for each in answer]
            sent_bytes, received_bytes = sent_bytes + len(url), received_bytes + size
    document = json.dumps(locations, separators=(",", ":"))
    if not read_json(document, "the answer"):
        raise InputError("the answer holds no weather", "Check that the route is at sea, and the date.")
    return Fetched(
        document.encode(), count, float(along_nm[count - 1]), line.length_nm, sent_bytes, received_bytes
    )
