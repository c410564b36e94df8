"""Tries changes of speed and course against one dangerous stretch, by sailing each through the forecast."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby

import numpy as np

from analysis.array_types import Values
from analysis.dates import utc
from analysis.passage.land.crossings import keeps_offing
from analysis.passage.results import PassageAdvice
from analysis.passage.seas import known
from analysis.passage.simulator import Hours, Orders, PassageSimulator, Run
from analysis.readers.forecasts.places import Indices
from analysis.readers.routes.legs import RouteLine, rhumb_between, rhumb_end
from analysis.readers.routes.route import Waypoint
from analysis.seakeeping.safety.alternatives import STEERAGE_KN, rolls_no_more
from analysis.seakeeping.safety.criteria import HEAVY_SEA_M
from analysis.seakeeping.safety.results import CAUTION, DANGER, UNKNOWN
from analysis.units import HOUR_S

# The limits and steps of the search, all by judgement.
LEAST_SPEED_KN = 4
MOST_TURN_DEG = 60
_TURN_AS_ONE_KNOT_DEG = 10  # to compare the size of a turn with that of a change of speed
_BOTH = ((0.75, 30), (0.5, 30), (0.75, 60), (0.5, 60))  # a share of her speed, and a turn
_SIZE_OF_BOTH = 100  # larger than any single change
_LEADS_H = (1, 12, 36)  # how long before the danger a change may begin
_LEAST_RETURN_DEG = 30  # so that a small alteration is soon back on the route
_MOST_EXTENSIONS = 2  # how often a change is made longer when the danger returns after it
_SIZES_AT_ONCE = 2  # a pass over the forecast costs nearly the same for several changes as for one


def rows_abreast(run: Run, to_go_nm: Values) -> Indices:
    """The first hour of the run at which less than this distance is left."""
    return np.asarray(np.searchsorted(run.hours["along_nm"], run.line.length_nm - to_go_nm + 1e-6))


@dataclass(frozen=True)
class ClearingChange:
    """A change that clears the stretch, and the whole run if she follows it. `size` is in knots."""

    run: Run
    advice: PassageAdvice
    size: int

    @property
    def rank(self) -> tuple[bool, int, float, float]:
        """A sort key, best first. A change that only delays her until after the forecast comes last."""
        advice = self.advice
        return advice.past_forecast, self.size, self.run.eta_s or math.inf, -advice.start.timestamp()


@dataclass(frozen=True)
class _Change:
    size: int
    speed_kn: float
    turn_deg: float
    first: int  # the hour at which it begins
    end_s: float


@dataclass(frozen=True)
class _DogLeg:
    course_deg: float
    turn: Waypoint
    rejoin_nm: float
    line: RouteLine
    keeps_offing: bool


class ChangeSearch:
    """Searches for the smallest change that clears one dangerous stretch.

    It looks at the run from the hour `earliest` until she has `to_go_nm` left. `past_nm` is the distance
    left at the stretch's last hour.
    """

    def __init__(
        self,
        simulator: PassageSimulator,
        run: Run,
        speed_kn: float,
        earliest: int,
        to_go_nm: float,
        past_nm: float,
    ) -> None:
        self._simulator, self._run, self._speed_kn = simulator, run, speed_kn
        self._earliest, self._to_go_nm, self._past_nm = earliest, to_go_nm, past_nm
        self._dog_leg = cache(self._lay_dog_leg)
        self.danger = earliest + np.flatnonzero(
            run.hours["level"][earliest : rows_abreast(run, to_go_nm)] == DANGER
        )

    def of_speed(self) -> ClearingChange | None:
        speeds_kn = range(LEAST_SPEED_KN, math.floor(self._simulator.model.top_speed_kn) + 1)
        changes = ((abs(each - self._speed_kn), each) for each in speeds_kn)
        return self._smallest((round(size), each, 0) for size, each in changes if size > 0.5)

    def of_course(self) -> ClearingChange | None:
        turns_deg = range(_TURN_AS_ONE_KNOT_DEG, MOST_TURN_DEG + 1, _TURN_AS_ONE_KNOT_DEG)
        return self._smallest(
            (size, self._speed_kn, side * turn) for size, turn in enumerate(turns_deg, 1) for side in (1, -1)
        )

    def of_both(self) -> ClearingChange | None:
        return self._smallest(
            (size, round(share * self._speed_kn), side * turn)
            for size, (share, turn) in enumerate(_BOTH, _SIZE_OF_BOTH)
            for side in (1, -1)
            if share * self._speed_kn >= LEAST_SPEED_KN
        )

    def _smallest(self, sized: Iterable[tuple[int, float, float]]) -> ClearingChange | None:
        """Tries each (size, speed in kn, turn in degrees), the smallest size first."""
        firsts = sorted({max(int(self.danger[0]) - lead_h, self._earliest) for lead_h in _LEADS_H})
        end_s, found = _next_hour_s(self._run.hours, int(self.danger[-1])), []
        changes = [_Change(*each, first, end_s) for each in sorted(sized) for first in firsts]
        for _, batch in groupby(changes, key=lambda each: (each.size - 1) // _SIZES_AT_ONCE):
            for _, same_size in groupby(
                self._safe_while_in_force(batch).items(), key=lambda each: each[0].size
            ):
                found += [self._as_advice(*each) for each in self._clearing(dict(same_size))]
                if not all(each.advice.past_forecast for each in found):
                    return min(found, key=lambda each: each.rank)
        return min(found, key=lambda each: each.rank, default=None)

    def _safe_while_in_force(self, changes: Iterable[_Change]) -> dict[_Change, Orders]:
        """A quick first test: the changes that meet no danger while they last, with orders to sail on."""
        orders = {
            each: self._orders(each)
            for each in changes
            if not each.turn_deg or self._dog_leg(each).keeps_offing
        }
        starts = self._simulator.sail(
            [replace(each, until_s=each.resume_s - 1, ends_at_danger=True) for each in orders.values()]
        )
        return {
            change: replace(order, end_nm=self._trial_end_nm(change, start))
            for (change, order), start in zip(orders.items(), starts, strict=True)
            if _steers_without_danger(start.hours) and self._may_be_advised(change, start)
        }

    def _clearing(self, onward: dict[_Change, Orders]) -> Iterator[tuple[_Change, Run]]:
        """The changes that clear the whole stretch. One is made longer if the danger returns after it."""
        for extensions_left in reversed(range(_MOST_EXTENSIONS + 1)):
            longer = []
            for change, run in zip(onward, self._simulator.sail(list(onward.values())), strict=True):
                if len(danger := np.flatnonzero(run.hours["level"] == DANGER)):
                    longer.append(replace(change, end_s=_next_hour_s(run.hours, int(danger[-1]))))
                elif self._may_be_advised(change, run):
                    whole = onward[change].end_nm >= run.line.length_nm
                    yield change, run if whole else self._simulator.sail([self._orders(change)])[0]
            onward = self._safe_while_in_force(longer if extensions_left else [])

    def _may_be_advised(self, change: _Change, run: Run) -> bool:
        """Whether the change obeys the rules of advice.

        They are: no heavy beam sea or following-sea danger, no more roll, and no more power in a heavy sea.
        Once she is back on her plan, it is enough that she meets no more of these than she would have.
        """
        advised = run.hours["time_s"] < max(self._back_s(change, run), change.end_s)
        during, after = run.hours[advised], run.hours[~advised]
        planned = self._run.hours[
            change.first : max(rows_abreast(self._run, self._to_go_nm), self.danger[-1] + 1)
        ]
        return bool(
            not during["bars_advice"].any()
            and _rolls_no_more(during, self._run.hours[change.first : self.danger[-1] + 1])
            and not ((during["ordered_kn"] > self._speed_kn) & (during["wave_height_m"] >= HEAVY_SEA_M)).any()
            and after["bars_advice"].sum() <= planned["bars_advice"].sum()
            and _rolls_no_more(after, planned)
            and self._stays_in_forecast(change, run)
        )

    def _trial_end_nm(self, change: _Change, start: Run) -> float:
        """How far the change must be sailed: until past the stretch, and back on her route and speed."""
        to_go_nm = self._to_go_nm
        if change.turn_deg:
            to_go_nm = min(to_go_nm, self._run.line.length_nm - self._dog_leg(change).rejoin_nm)
        last = start.hours[-1]
        return float(max(start.line.length_nm - to_go_nm, last["along_nm"] + last["sog_kn"]))

    def _orders(self, change: _Change) -> Orders:
        start = self._run.hours[change.first]
        line = self._dog_leg(change).line if change.turn_deg else self._run.line
        return Orders(line, start["time_s"], self._speed_kn, start["along_nm"], change.speed_kn, change.end_s)

    def _lay_dog_leg(self, change: _Change) -> _DogLeg:
        """She steers off the route's mean direction for as long as the danger lasts, and then back."""
        hours, line, start = self._run.hours, self._run.line, self._run.hours[change.first]
        run_nm = np.interp(change.end_s, hours["time_s"], hours["along_nm"]) - start["along_nm"]
        out_nm = max(float(run_nm) * change.speed_kn / self._speed_kn, change.speed_kn)
        ahead = line.at(start["along_nm"] + out_nm)[:2]
        course_deg = (
            round(float(rhumb_between(start["lat"], start["lon"], *ahead)[0]) + change.turn_deg) % 360
        )
        lat, lon = rhumb_end(start["lat"], start["lon"], course_deg, out_nm)
        out, back = (math.radians(max(abs(change.turn_deg), least)) for least in (0, _LEAST_RETURN_DEG))
        rejoin_nm = start["along_nm"] + out_nm * (math.cos(out) + math.sin(out) / math.tan(back))
        turn, rejoin_nm = Waypoint(float(lat), float(lon)), min(rejoin_nm, line.length_nm)
        changed = line.with_dog_leg(start["along_nm"], turn, rejoin_nm)
        is_clear = keeps_offing(changed, start["along_nm"], rejoin_nm + changed.length_nm - line.length_nm)
        return _DogLeg(course_deg, turn, rejoin_nm, changed, is_clear)

    def _abreast_s(self, run: Run, along_nm: float) -> float:
        """When a changed run has as far to go as the unchanged one has from a point."""
        there_nm = along_nm + run.line.length_nm - self._run.line.length_nm
        return float(np.interp(there_nm, run.hours["along_nm"], run.hours["time_s"]))

    def _back_s(self, change: _Change, run: Run) -> float:
        """When she is on her route and at her speed again."""
        back_s = self._abreast_s(run, self._dog_leg(change).rejoin_nm) if change.turn_deg else -math.inf
        return min(max(back_s, change.end_s), float(run.hours["time_s"][-1]))

    def _stays_in_forecast(self, change: _Change, run: Run) -> bool:
        """Whether she stays in the forecast's area. Outside it, a danger is only unknown."""
        own, planned = run.hours, self._run.hours
        covered_s = planned["time_s"][planned["level"] != UNKNOWN].max()
        start_s, end_s = own["time_s"][0], min(self._back_s(change, run), covered_s)
        return _unknown_hours(own, start_s, end_s) <= _unknown_hours(planned, start_s, end_s)

    def _as_advice(self, change: _Change, run: Run) -> ClearingChange:
        before, hours = self._run, run.hours
        start_s, back_s, last = hours["time_s"][0], self._back_s(change, run), before.hours[self.danger[-1]]
        past_s = max(self._abreast_s(run, last["along_nm"]), last["time_s"])
        until_past = hours[
            : np.maximum(np.searchsorted(hours["time_s"], back_s), rows_abreast(run, self._past_nm)) + 1
        ]
        advice = PassageAdvice(
            speed_kn=float(change.speed_kn),
            course_change_deg=float(change.turn_deg),
            start=utc(start_s),
            end=utc(back_s),
            cost_h=(run.eta_s - before.eta_s) / HOUR_S if run.eta_s and before.eta_s else None,
            worst_ispi=known(np.fmax.reduce(hours["ispi"][hours["time_s"] <= max(back_s, past_s)])),
            past_forecast=_unknown_hours(hours, start_s, past_s)
            > _unknown_hours(before.hours, start_s, last["time_s"]) + 1,
            caution_remains=CAUTION in until_past["level"],
        )
        if change.turn_deg:
            leg = self._dog_leg(change)
            lat, lon, _ = before.line.at(leg.rejoin_nm)
            advice = replace(
                advice,
                course_deg=leg.course_deg,
                turn=(leg.turn.lat, leg.turn.lon),
                rejoin=(float(lat), float(lon)),
            )
        whole = replace(run, hours=np.concatenate([before.hours[: change.first], hours]))
        return ClearingChange(whole, advice, change.size)


def _next_hour_s(hours: Hours, row: int) -> float:
    return float(hours["time_s"][row] + HOUR_S)


def _rolls_no_more(hours: Hours, planned: Hours) -> bool:
    worst = planned["roll_level"].max(), planned["heavy_rolling"].max(axis=0)
    return bool(rolls_no_more(hours["roll_level"], hours["heavy_rolling"], *worst).all())


def _steers_without_danger(hours: Hours) -> bool:
    return not ((hours["level"] == DANGER) | (hours["stw_kn"] < STEERAGE_KN)).any()


def _unknown_hours(hours: Hours, start_s: float, end_s: float) -> int:
    return int(
        ((hours["level"] == UNKNOWN) & (hours["time_s"] >= start_s) & (hours["time_s"] <= end_s)).sum()
    )
