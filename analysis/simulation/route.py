"""The track between two ports, and when and how deep each voyage sails it."""

import datetime
from dataclasses import dataclass

import numpy as np

from analysis.ship.model import Condition
from analysis.simulation.scenario import Scenario
from analysis.units import Array

_DOCK_DAYS = 16
_WEATHER_MARGIN = 1.3
_PILOTAGE_H = 3.0


class Route:
    """Rhumb lines between waypoints."""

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
        """A dredged channel, a shelf, then the ocean."""
        offshore_nm = np.maximum(np.minimum(run_nm, self.length_nm - run_nm), 0)
        shelf = offshore_nm / min(45.0, self.length_nm / 25)
        return np.asarray(np.minimum(1.35 * draught_m + 35 * shelf + 25 * shelf**3, 800))


@dataclass(frozen=True)
class Sailing:
    """`slot_s` is the time allowed for the passage and the port stay after it."""

    number: int
    start: datetime.datetime
    slot_s: float
    route: Route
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
    """One sailing more than the scenario's voyages: the last port stay loads for it."""
    trade, conditions = scenario.trade, scenario.ship.conditions
    routes = Route(trade.waypoints), Route(trade.waypoints[::-1])
    passage_h = _WEATHER_MARGIN * routes[0].length_nm / trade.speed_kn + _PILOTAGE_H
    draughts_m = scenario.draughts_m or tuple(condition.draught_m for condition in conditions)
    dockings = {work.before_voyage for work in scenario.maintenance if work.kind == "dry_dock"}
    sailings, start = [], scenario.start
    for index in range(scenario.voyages + 1):
        random = scenario.random("timetable", index)
        start += datetime.timedelta(days=_DOCK_DAYS * (index + 1 in dockings))
        slot_h = round(passage_h + 24 * trade.port_days * random.uniform(0.7, 1.3))
        draught_m = draughts_m[index % len(draughts_m)]
        condition = min(conditions, key=lambda each: abs(each.draught_m - draught_m))
        draught_m *= 1 + random.uniform(-0.012, 0.008)
        half_trim_m = condition.trim_m / 2 + draught_m * random.uniform(-0.004, 0.008)
        ends_m = draught_m - half_trim_m, draught_m + half_trim_m
        sailings.append(Sailing(index + 1, start, 3600.0 * slot_h, routes[index % 2], condition, *ends_m))
        start += datetime.timedelta(hours=slot_h)
    return sailings
