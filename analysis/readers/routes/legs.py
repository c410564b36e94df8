"""Distance, course and position along a route, on the WGS 84 ellipsoid."""

import math
from itertools import pairwise

import numpy as np
from geographiclib.geodesic import Geodesic

from analysis.array_types import Array, Values
from analysis.physics.angles import compass, signed
from analysis.readers.routes.route import Route, Waypoint

_NM_M = 1852.0
_RADIUS_NM = Geodesic.WGS84.a / _NM_M
_ECCENTRICITY = math.sqrt(Geodesic.WGS84.f * (2 - Geodesic.WGS84.f))
_THIRD_FLATTENING = Geodesic.WGS84.f / (2 - Geodesic.WGS84.f)
_PIECE_NM = 20.0  # a leg is cut into pieces so short that they are straight in latitude and longitude


class RouteLine:
    """A route as a line, measured from its first waypoint."""

    def __init__(self, marks: Array) -> None:
        """`marks` has four rows: distance in nm, then latitude, longitude and course in degrees."""
        self._marks = np.concatenate([marks[:2], np.unwrap(marks[2:], period=360)])
        self.length_nm = float(marks[0, -1])

    @classmethod
    def from_route(cls, route: Route) -> "RouteLine":
        legs = [
            (_great_circle if end.great_circle else _rhumb)(start, end)
            for start, end in pairwise(route.waypoints)
        ]
        return cls(_joined(legs))

    def at(self, along_nm: Values) -> tuple[Array, Array, Array]:
        """Latitude, longitude and course. At a waypoint the course is that of the next leg."""
        lat, lon, course = (np.interp(along_nm, self._marks[0], row) for row in self._marks[1:])
        return np.asarray(lat), signed(lon), compass(course)

    def with_dog_leg(self, leave_nm: float, turn: Waypoint, rejoin_nm: float) -> "RouteLine":
        """The same line with a dog-leg of two rhumb lines in it."""
        leave, rejoin = (
            np.array([along_nm, *self.at(along_nm)])[:, None] for along_nm in (leave_nm, rejoin_nm)
        )
        before = np.hstack([self._marks[:, self._marks[0] < leave_nm], leave])
        after = np.hstack([rejoin, self._marks[:, self._marks[0] > rejoin_nm]])
        after[0] -= rejoin_nm
        out, back = _rhumb(Waypoint(*leave[1:3, 0]), turn), _rhumb(turn, Waypoint(*rejoin[1:3, 0]))
        return RouteLine(_joined([before, out, back, after]))


def _joined(legs: list[Array]) -> Array:
    marks = np.hstack(legs)
    starts_nm = np.cumsum([0.0, *(leg[0, -1] for leg in legs[:-1])])
    marks[0] += np.repeat(starts_nm, [leg.shape[1] for leg in legs])
    return marks


def rhumb_end(lat: Values, lon: Values, course_deg: Values, distance_nm: Values) -> tuple[Array, Array]:
    """The end of a rhumb line. One that would pass the pole stops at 89.9°."""
    course = np.radians(course_deg)
    wanted_nm = _meridian_nm(lat) + distance_nm * np.cos(course)
    end_lat = np.asarray(wanted_nm / 60)
    for _ in range(4):
        end_lat = np.clip(end_lat + (wanted_nm - _meridian_nm(end_lat)) / 60, -89.9, 89.9)
    return end_lat, signed(lon + np.degrees(distance_nm * np.sin(course) / _parallel_radius_nm(lat, end_lat)))


def rhumb_between(lat: Values, lon: Values, to_lat: Values, to_lon: Values) -> tuple[Array, Array]:
    """The course in degrees and the distance in nm of the shorter rhumb line."""
    north_nm = _meridian_nm(to_lat) - _meridian_nm(lat)
    east_nm = np.radians(signed(to_lon - lon)) * _parallel_radius_nm(lat, to_lat)
    return compass(np.degrees(np.arctan2(east_nm, north_nm))), np.hypot(north_nm, east_nm)


def _meridian_nm(lat: Values) -> Array:
    """The meridian arc from the equator to a latitude in degrees, by Helmert's series to n²."""
    n, angle = _THIRD_FLATTENING, np.radians(lat)
    series = (1 + n**2 / 4) * angle - 1.5 * n * np.sin(2 * angle) + 15 / 16 * n**2 * np.sin(4 * angle)
    return np.asarray(_RADIUS_NM / (1 + n) * series)


def _parallel_radius_nm(lat: Values, to_lat: Values) -> Array:
    """The mean radius of the parallels along a rhumb line: northing over the change in meridional parts."""
    middle, half = (lat + to_lat) / 2, np.maximum(np.abs(to_lat - lat) / 2, 1e-4)
    sines = np.sin(np.radians([middle - half, middle + half]))
    parts = np.arctanh(sines) - _ECCENTRICITY * np.arctanh(_ECCENTRICITY * sines)
    return np.asarray((_meridian_nm(middle + half) - _meridian_nm(middle - half)) / (parts[1] - parts[0]))


def _marks_nm(length_nm: float) -> Array:
    return np.linspace(0, length_nm, math.ceil(length_nm / _PIECE_NM) + 1)


def _rhumb(start: Waypoint, end: Waypoint) -> Array:
    course_deg, length_nm = map(float, rhumb_between(start.lat, start.lon, end.lat, end.lon))
    marks_nm = _marks_nm(length_nm)
    if len(marks_nm) <= 2:
        return np.array([[0, length_nm], [start.lat, end.lat], [start.lon, end.lon], [course_deg] * 2])
    lats, lons = rhumb_end(start.lat, start.lon, course_deg, marks_nm)
    return np.array([marks_nm, lats, lons, np.full(len(marks_nm), course_deg)])


def _great_circle(start: Waypoint, end: Waypoint) -> Array:
    line = Geodesic.WGS84.InverseLine(start.lat, start.lon, end.lat, end.lon)
    points = {mark: line.Position(mark * _NM_M) for mark in _marks_nm(line.s13 / _NM_M)}
    return np.array([(mark, at["lat2"], at["lon2"], at["azi2"]) for mark, at in points.items()]).T
