"""The track between two ports, and the timetable: when each voyage sails, how fast and at what draught."""

import datetime
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analysis.array_types import Array
from analysis.errors import InputError
from analysis.ship.model import Condition
from analysis.simulation.scenario import Leg, Scenario

_DOCK_DAYS = 16
_WEATHER_MARGIN = 1.3  # the timetable allows this many times the passage time in calm water
_PILOTAGE_H = 3.0
OCEAN_DEPTH_M = 800


class RhumbLineTrack:
    """Rhumb lines between waypoints. `run_nm` is the distance from the start."""

    def __init__(self, waypoints: tuple[tuple[float, float], ...]) -> None:
        self._lat, lon = np.array(waypoints).T
        self._lon = np.unwrap(lon, period=360)
        share = np.linspace(0, 1, 20)
        self._lat, self._lon = (
            np.append((each[:-1, None] + np.diff(each)[:, None] * share[:-1]).ravel(), each[-1])
            for each in (self._lat, self._lon)
        )
        middle = np.radians(self._lat[1:] + self._lat[:-1]) / 2
        legs_nm = 60 * (np.diff(self._lat) + 1j * np.diff(self._lon) * np.cos(middle))
        self._run_nm = np.append(0, np.cumsum(np.abs(legs_nm)))
        self._course_rad = np.unwrap(np.angle(legs_nm))
        self.length_nm = float(self._run_nm[-1])

    def position(self, run_nm: Array) -> tuple[Array, Array]:
        lon = np.interp(run_nm, self._run_nm, self._lon)
        return np.interp(run_nm, self._run_nm, self._lat), (lon + 180) % 360 - 180

    def course_rad(self, run_nm: Array) -> Array:
        return np.asarray(self._course_rad[np.searchsorted(self._run_nm[1:-1], run_nm)])

    def depth_m(self, run_nm: Array, draught_m: float) -> Array:
        """The water depth: a dredged channel at each end, then a shelf, then the ocean."""
        offshore_nm = np.maximum(np.minimum(run_nm, self.length_nm - run_nm), 0)
        shelf = offshore_nm / min(45.0, self.length_nm / 25)
        return np.asarray(np.minimum(1.35 * draught_m + 35 * shelf + 25 * shelf**3, OCEAN_DEPTH_M))


@dataclass(frozen=True)
class Sailing:
    """One voyage in the timetable. `slot_s` is the time for the passage and the port stay after it."""

    number: int
    start: datetime.datetime
    slot_s: float
    route: RhumbLineTrack
    speed_kn: float
    condition: Condition
    draught_fore_m: float
    draught_aft_m: float

    @property
    def name(self) -> str:
        return f"V{self.number:03}"

    @property
    def draught_m(self) -> float:
        return (self.draught_fore_m + self.draught_aft_m) / 2


def timetable(scenario: Scenario) -> list[Sailing]:
    """The scenario's sailings, and one more. The extra one gives the draught that the last stay loads to."""
    trade, legs = scenario.trade, scenario.legs or _round_trips(scenario)
    dockings = {work.before_voyage for work in scenario.maintenance if work.kind == "dry_dock"}
    sailings, start = [], scenario.start
    for index in range(scenario.voyages + 1):
        random, leg = scenario.random("timetable", index), legs[index % len(legs)]
        route = _route(trade.waypoints, leg.from_waypoint, leg.to_waypoint)
        if index + 1 in dockings:
            start += datetime.timedelta(days=_DOCK_DAYS)
        passage_h = _WEATHER_MARGIN * route.length_nm / leg.speed_kn + _PILOTAGE_H
        slot_h = round(passage_h + 24 * trade.port_days * random.uniform(0.7, 1.3))
        draught_m = leg.draught_m * (1 + random.uniform(-0.012, 0.008))
        half_trim_m = leg.trim_m / 2 + draught_m * random.uniform(-0.004, 0.008)
        ends_m = draught_m - half_trim_m, draught_m + half_trim_m
        condition = _nearest_condition(scenario, leg.draught_m)
        sailings.append(Sailing(index + 1, start, 3600.0 * slot_h, route, leg.speed_kn, condition, *ends_m))
        start += datetime.timedelta(hours=slot_h)
    return sailings


def _round_trips(scenario: Scenario) -> tuple[Leg, ...]:
    trade = scenario.trade
    draughts_m = scenario.draughts_m or tuple(each.draught_m for each in scenario.ship.conditions)
    ends = (0, len(trade.waypoints) - 1), (len(trade.waypoints) - 1, 0)
    return tuple(
        Leg(*ends[index % 2], trade.speed_kn, draught_m, _nearest_condition(scenario, draught_m).trim_m)
        for index, draught_m in enumerate(2 * draughts_m)
    )


def _nearest_condition(scenario: Scenario, draught_m: float) -> Condition:
    return min(scenario.ship.conditions, key=lambda each: abs(each.draught_m - draught_m))


@lru_cache(maxsize=128)
def _route(waypoints: tuple[tuple[float, float], ...], first: int, last: int) -> RhumbLineTrack:
    if first == last or not all(0 <= end < len(waypoints) for end in (first, last)):
        raise InputError(
            f"a leg runs from waypoint {first} to {last}", f"Use two of 0 to {len(waypoints) - 1}."
        )
    return RhumbLineTrack(waypoints[first : last + 1] if first < last else waypoints[last : first + 1][::-1])
