"""Sails a route through a forecast, so that lost speed moves the ship into later weather.

Her position at each hour depends on her speed in all the hours before. This is solved by fixed-point
iteration: all hours are judged at once, dead reckoning moves them, and those that moved are judged again.
A few large passes are much faster than hundreds of small ones.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.passage.seas import seas_of
from analysis.physics.angles import compass, fold
from analysis.readers.forecasts.weather import CHANNEL_GROUPS, Weather
from analysis.readers.routes.legs import RouteLine
from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.safety.results import DANGER
from analysis.units import HOUR_S

Hours = NDArray[Any]
"""Rows of _HOUR: the ship each hour from departure, and last on arrival."""

MAX_PASSAGE_DAYS = 200
WEATHER_CHANNELS = tuple(name for group in CHANNEL_GROUPS for name in group)

_FROM_SWEEP = (
    "speed_loss_kn", "rpm_drop", "power_kw", "fuel_kg_h", "ispi", "share", "heavy_rolling", "level",
    "roll_level", "bars_advice",
)  # fmt: skip
_NUMBERS = (
    "time_s", "along_nm", "lat", "lon", "course_deg", "heading_deg", "ordered_kn", "stw_kn", "sog_kn",
    "speed_loss_kn", "rpm_drop", "power_kw", "fuel_kg_h", "ispi", "share", *WEATHER_CHANNELS,
)  # fmt: skip
_HOUR = np.dtype(
    [
        *((name, float) for name in _NUMBERS),
        ("level", int),
        ("roll_level", int),
        ("bars_advice", bool),
        ("heavy_rolling", float, 2),
    ]
)
# All by judgement.
_SETTLED_NM = 0.25  # an hour that moves less is not judged again
_SETTLED_HEADING_DEG = 2.0  # nor one whose heading changes less for the current
_LEAST_HEADWAY_KN = 0.5  # slower, she counts as stopped
_CRAWL_KN = 2.0  # slower, the first guess for the next hours is that she stays so slow
_WHOLE_PASSES = 4  # after these, a pass judges only the next _LOOK_AHEAD_H hours that moved
_LOOK_AHEAD_H = 48


@dataclass(frozen=True)
class Orders:
    """She sets out from `start_nm` at `first_speed_kn`, and from `resume_s` keeps `speed_kn`."""

    line: RouteLine
    start_s: float
    speed_kn: float
    start_nm: float = 0.0
    first_speed_kn: float = math.nan
    resume_s: float = -math.inf
    until_s: float = math.inf  # a trial run may stop before the line's end, at a time or a distance
    end_nm: float = math.inf
    ends_at_danger: bool = False  # or at the first hour of danger, or of a sea that advice must avoid


@dataclass(frozen=True)
class Run:
    """The hours that she sailed along a line."""

    line: RouteLine
    hours: Hours
    arrived: bool

    @property
    def eta_s(self) -> float | None:
        return float(self.hours["time_s"][-1]) if self.arrived else None

    def total(self, per_hour: NDArray[Any]) -> float:
        """The sum over time of a rate per hour. Each row's value holds until the next row."""
        return float((per_hour[:-1] * np.diff(self.hours["time_s"])).sum() / HOUR_S)

    def time_h(self, rows: NDArray[np.bool_]) -> float:
        """How long the chosen rows last. The last row alone counts as part of an hour."""
        return self.total(rows) or 0.5 * bool(rows.any())


@dataclass(frozen=True)
class PassageSimulator:
    """One ship in one forecast. Outside the forecast she sails as in calm water, and is `unknown`."""

    model: SeakeepingModel
    weather: Weather

    def sail(self, orders: Sequence[Orders]) -> list[Run]:
        """A run for each set of orders. They share each pass over the forecast."""
        reckonings = [_DeadReckoning(each) for each in orders]
        unsettled = reckonings
        while unsettled := [each for each in unsettled if each.move()]:
            for each, judged in zip(
                unsettled, self._judge([each.moved() for each in unsettled]), strict=True
            ):
                each.accept(judged)
        arrivals = self._judge([each.arrival() for each in reckonings])
        return [each.run(arrival) for each, arrival in zip(reckonings, arrivals, strict=True)]

    def _judge(self, batches: list[Hours]) -> list[Hours]:
        """Fills in the weather, heading, speeds and safety at each hour's time and place."""
        if not any(map(len, batches)):
            return batches
        hours = np.concatenate(batches)
        for name, values in self.weather.sample(hours["time_s"], hours["lat"], hours["lon"]).items():
            hours[name] = values
        hours["stw_kn"] = hours["ordered_kn"]
        hours["heading_deg"] = _heading_and_sog(hours)[0]
        self._add_responses(hours)
        heading_deg, _ = _heading_and_sog(hours)
        if (turned := fold(heading_deg - hours["heading_deg"]) > _SETTLED_HEADING_DEG).any():
            hours["heading_deg"][turned] = heading_deg[turned]
            hours[turned] = self._add_responses(hours[turned])
        hours["sog_kn"] = _heading_and_sog(hours)[1]
        stopped = hours["sog_kn"] == 0
        hours["level"][stopped], hours["share"][stopped] = DANGER, np.fmax(hours["share"][stopped], 1)
        return np.split(hours, np.cumsum([len(batch) for batch in batches[:-1]], dtype=int))

    def _add_responses(self, hours: Hours) -> Hours:
        """Fills in speed loss and safety. Hours with no forecast are worked out once for each speed."""
        blank = is_blank(hours)
        cases = np.where(blank, -hours["ordered_kn"], np.arange(len(hours)))
        _, firsts, case = np.unique(cases, return_index=True, return_inverse=True)
        distinct = hours[firsts]
        sweep = self.model.sweep(
            seas_of(channels_of(distinct)), distinct["heading_deg"], distinct["ordered_kn"]
        )
        for name in _FROM_SWEEP:
            hours[name] = getattr(sweep, name)[case]
        hours["stw_kn"] = np.nan_to_num(hours["ordered_kn"] - hours["speed_loss_kn"])
        return hours


def channels_of(hours: Hours) -> dict[str, Array]:
    return {name: hours[name] for name in WEATHER_CHANNELS}


def is_blank(hours: Hours) -> NDArray[np.bool_]:
    """The hours with neither waves nor wind in the forecast."""
    return np.asarray(np.isnan(hours["wave_height_m"]) & np.isnan(hours["true_wind_speed_ms"]))


def _heading_and_sog(hours: Hours) -> tuple[Array, Array]:
    """The heading that holds the track against the current, and the speed made good; 0 if none can."""
    angle = np.radians(np.nan_to_num(hours["current_dir_deg"] - hours["course_deg"]))
    current_kn, stw_kn = np.nan_to_num(hours["current_speed_kn"]), hours["stw_kn"]
    sine = current_kn * np.sin(angle) / np.maximum(stw_kn, _LEAST_HEADWAY_KN)
    holds = (np.abs(sine) < 1) & (stw_kn >= _LEAST_HEADWAY_KN)
    drift = np.arcsin(np.where(holds, sine, 0))
    sog_kn = stw_kn * np.cos(drift) + current_kn * np.cos(angle)
    return compass(hours["course_deg"] - np.degrees(drift)), np.where(
        holds & (sog_kn >= _LEAST_HEADWAY_KN), sog_kn, 0
    )


class _DeadReckoning:
    """The iteration for one set of orders."""

    def __init__(self, orders: Orders) -> None:
        self._orders, self._end_nm = orders, min(orders.end_nm, orders.line.length_nm)
        self._most = int(min((orders.until_s - orders.start_s) / HOUR_S + 1, MAX_PASSAGE_DAYS * 24))
        self._hours = np.zeros(0, _HOUR)
        self._along_nm: Array = np.array([orders.start_nm])
        self._stale, self._passes = np.zeros(0, np.intp), 0

    def move(self) -> bool:
        """Dead reckoning with the speeds known so far. Returns whether any hour must be judged again."""
        orders = self._orders
        while True:
            along_nm = orders.start_nm + np.cumsum(np.append(0, self._hours["sog_kn"]))
            short_nm = self._end_nm - along_nm[-1]
            if short_nm <= 0 or len(self._hours) == self._most:
                break
            count = min(len(self._hours) + int(short_nm / orders.speed_kn) + 12, self._most)
            more = self._blank(orders.start_s + HOUR_S * np.arange(len(self._hours), count))
            self._hours = np.concatenate([self._hours, more])
        count = min(max(int(np.searchsorted(along_nm, self._end_nm - 1e-6)), 1), len(self._hours))
        self._along_nm = along_nm[: count + 1]
        self._stale = np.flatnonzero(
            ~(np.abs(along_nm[:count] - self._hours["along_nm"][:count]) <= _SETTLED_NM)
        )
        if orders.ends_at_danger and len(self._stale):
            settled = self._hours[: self._stale[0]]
            if ((settled["level"] == DANGER) | settled["bars_advice"]).any():
                self._along_nm = along_nm[: len(settled) + 1]
                return False
        self._passes += 1
        if self._passes > _WHOLE_PASSES:  # in heavy weather each pass moves all that follows
            self._stale = self._stale[:_LOOK_AHEAD_H]
        return len(self._stale) > 0

    def moved(self) -> Hours:
        return self._placed(self._hours[self._stale], self._along_nm[self._stale])

    def accept(self, judged: Hours) -> None:
        first = self._stale[0]
        slowed = judged["sog_kn"][0] < min(_CRAWL_KN, self._hours["sog_kn"][first] - _SETTLED_NM)
        self._hours[self._stale] = judged
        if slowed:  # guess that she stays this slow: it takes fewer passes
            ahead = self._hours[first + 1 : first + _LOOK_AHEAD_H]
            ahead["sog_kn"], ahead["along_nm"] = judged["sog_kn"][0], np.nan

    def arrival(self) -> Hours:
        """The row for her arrival; empty if she does not arrive."""
        length_nm, last = self._end_nm, len(self._along_nm) - 2
        if self._along_nm[-1] < length_nm - 1e-6:
            return self._hours[:0]
        rest_h = (length_nm - self._along_nm[last]) / max(self._hours["sog_kn"][last], _LEAST_HEADWAY_KN)
        return self._placed(
            self._blank(self._hours["time_s"][[last]] + rest_h * HOUR_S), np.array([length_nm])
        )

    def run(self, arrival: Hours) -> Run:
        sailed = self._placed(self._hours[: len(self._along_nm) - 1], self._along_nm[:-1])
        hours = np.concatenate([sailed, arrival])
        # If she is stopped where the forecast ends, the passage ends there with no ETA.
        given = np.isfinite(
            [hours[name] for name in ("wave_height_m", "true_wind_speed_ms", "current_speed_kn")]
        )
        runs_out = (given[:, :-1] & ~given[:, 1:]).any(axis=0)
        if len(stopped := np.flatnonzero((hours["sog_kn"][:-1] == 0) & (hours["sog_kn"][1:] > 0) & runs_out)):
            return Run(self._orders.line, hours[: stopped[0] + 1], arrived=False)
        return Run(self._orders.line, hours, arrived=len(arrival) > 0)

    def _blank(self, time_s: Array) -> Hours:
        orders, hours = self._orders, np.zeros(len(time_s), _HOUR)
        hours["time_s"], hours["along_nm"] = time_s, np.nan
        hours["ordered_kn"] = np.where(time_s < orders.resume_s, orders.first_speed_kn, orders.speed_kn)
        hours["sog_kn"] = hours["ordered_kn"]
        return hours

    def _placed(self, hours: Hours, along_nm: Array) -> Hours:
        hours["along_nm"] = along_nm
        hours["lat"], hours["lon"], hours["course_deg"] = self._orders.line.at(along_nm)
        return hours
