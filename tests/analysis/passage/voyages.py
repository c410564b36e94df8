"""The sample bulk carrier, and weather made to order on the equator."""

from pathlib import Path

import numpy as np

from analysis.api.passage import explained_passage
from analysis.passage.plan import PassageRequest, compare_departures
from analysis.readers.routes.route import Route, Waypoint
from analysis.seakeeping.model_cache import cached_model
from analysis.ship.ship_file import load_ship
from tests.analysis.readers.forecasts.made_files import HEIGHT, WIND_U, WIND_V, grib, written

FOLDER = Path(__file__).resolve().parents[3] / "sample_voyages" / "bulk_carrier"
SHIP = load_ship(FOLDER)
DEGREE_NM = 60.1077  # of the equator, on WGS 84
LATS, LONS = np.arange(-6, 7, 2), np.arange(0, 31)


def planned(*asked, **more):
    return explained_passage(PassageRequest(*asked, **more))


def departures(*asked, **more):
    return compare_departures(PassageRequest(*asked, **more))


def model():
    return cached_model(SHIP, None, 0.0)


def eastwards(degrees):
    return Route("East", (Waypoint(0, 0), Waypoint(0, degrees)))


def head_seas(path, height_m, hours=range(0, 145, 12), lats=LATS, current_ms=None):
    """`height_m(hour, lon)` of 10 s from the east, under 2 m/s of wind for each metre."""
    messages = []
    for hour in hours:
        height = height_m(hour, LONS) + 0.0 * LONS
        fields = {HEIGHT: height, (10, 0, 25): 10, (10, 0, 14): 90, WIND_U: -2 * height, WIND_V: 0}
        if current_ms:
            fields |= {(10, 1, 2): current_ms[0], (10, 1, 3): current_ms[1]}
        messages += [grib(code, values, hour=hour, lats=lats, lons=LONS) for code, values in fields.items()]
    return [written(path / "weather.grb", *messages)]
