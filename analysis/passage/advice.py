"""For each dangerous stretch, the smallest change of speed or course that clears it when it is sailed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np

from analysis.passage.results import Advice
from analysis.passage.sailing import Hours, Orders, Run, Sailor, channels_of
from analysis.passage.seas import known, seas_of
from analysis.readers.forecasts.fields import HOUR_S
from analysis.readers.forecasts.places import Indices
from analysis.readers.forecasts.weather import utc
from analysis.readers.routes.legs import rhumb_between, rhumb_end
from analysis.readers.routes.route import Waypoint
from analysis.seakeeping.safety.advice import STEERAGE_KN, Alternative, least_bad
from analysis.seakeeping.safety.results import CAUTION, DANGER, UNKNOWN
from analysis.units import Values

LEAST_SPEED_KN = 4
MOST_TURN_DEG = 60
_TURN_AS_ONE_KNOT_DEG = 10
_LEADS_H = (1, 12, 36)  # how long before the danger a change may begin
_SAME_STRETCH_H = 6
_LEAST_RETURN_DEG = 30  # so that a small alteration is soon back on the route
_MOST_EXTENSIONS = 3


def dangerous_stretches(hours: Hours) -> list[Hours]:
    """From a first to a last hour of danger, across short lulls."""
    rows = np.flatnonzero(hours["level"] == DANGER)
    groups = np.split(rows, np.flatnonzero(np.diff(rows) > _SAME_STRETCH_H + 1) + 1)
    return [hours[group[0] : group[-1] + 1] for group in groups if len(group)]


@dataclass(frozen=True)
class Outcome:
    """`put_off`: after earlier advice she meets no danger here, though perhaps no forecast either."""

    cleared: bool
    advice: Advice | None = None
    put_off: bool = False
    easiest: Alternative | None = None  # where nothing clears
    caution_remains: bool = False


def advise(sailor: Sailor, run: Run, speed_kn: float) -> list[Outcome]:
    """Each stretch is met as it will be once the advice before it has been followed."""
    stretches = dangerous_stretches(run.hours)
    planned_nm = run.line.length_nm
    # Stretches are told apart by the distance to go, which neither a delay nor an earlier detour changes.
    bounds_nm = [
        planned_nm - (one["along_nm"][-1] + two["along_nm"][0]) / 2 for one, two in pairwise(stretches)
    ]
    outcomes: list[Outcome] = []
    earliest = 0
    for stretch, to_go_nm in zip(stretches, [*bounds_nm, 0.0], strict=False):
        search = _Search(sailor, run, speed_kn, earliest, to_go_nm)
        stretch_to_go_nm = planned_nm - stretch["along_nm"]
        if not len(search.danger):
            levels = run.hours["level"][_rows_abreast(run, stretch_to_go_nm).clip(max=len(run.hours) - 1)]
            outcomes.append(Outcome(UNKNOWN not in levels, put_off=True, caution_remains=CAUTION in levels))
        elif found := search.smallest():
            run, advice = found
            first, last = np.searchsorted(
                run.hours["time_s"], [advice.start.timestamp(), advice.end.timestamp()]
            )
            levels = run.hours["level"][first : max(last, _rows_abreast(run, stretch_to_go_nm[-1])) + 1]
            outcomes.append(Outcome(True, advice, caution_remains=CAUTION in levels))
            earliest = int(np.searchsorted(run.hours["time_s"], advice.end.timestamp()))
        else:
            outcomes.append(Outcome(cleared=False, easiest=search.easiest()))
        earliest = max(earliest, int(_rows_abreast(run, to_go_nm)))
    return outcomes


def _rows_abreast(run: Run, to_go_nm: Values) -> Indices:
    return np.asarray(np.searchsorted(run.hours["along_nm"], run.line.length_nm - to_go_nm + 1e-6))


@dataclass(frozen=True)
class _Change:
    speed_kn: float
    turn_deg: float
    first: int  # the hour at which it begins
    end_s: float


@dataclass(frozen=True)
class _DogLeg:
    course_deg: float
    turn: Waypoint
    rejoin_nm: float


class _Search:
    """For the danger from one hour of a run until she has `to_go_nm` left."""

    def __init__(self, sailor: Sailor, run: Run, speed_kn: float, earliest: int, to_go_nm: float) -> None:
        self._sailor, self._run, self._speed_kn = sailor, run, speed_kn
        self._earliest, self._to_go_nm = earliest, to_go_nm
        self.danger = earliest + np.flatnonzero(
            run.hours["level"][earliest : _rows_abreast(run, to_go_nm)] == DANGER
        )

    def smallest(self) -> tuple[Run, Advice] | None:
        """A change that only puts the danger off until the forecast has ended is the last resort."""
        last_resort = None
        for changes in self._changes_by_size():
            found = [self._followed(*each) for each in self._clearing(changes)]
            for run, advice in sorted(
                found, key=lambda each: (each[0].eta_s or math.inf, -each[1].start.timestamp())
            ):
                if not advice.past_forecast:
                    return run, advice
                last_resort = last_resort or (run, advice)
        return last_resort

    def easiest(self) -> Alternative | None:
        """How she would ride out the worst hour best, on any heading that leaves her steerage way."""
        danger, keeper = self._run.hours[self.danger], self._sailor.keeper
        worst = danger[[np.nan_to_num(danger["ispi"]).argmax()]]
        return least_bad(keeper, seas_of(channels_of(worst))[0])

    def _changes_by_size(self) -> Iterator[list[_Change]]:
        """Speed alone or course alone; then, if neither will do, both."""
        planned_kn = self._speed_kn
        speeds_kn = range(LEAST_SPEED_KN, math.floor(self._sailor.keeper.top_speed_kn) + 1)
        turns_deg = [side * turn for turn in range(10, MOST_TURN_DEG + 1, 10) for side in (1, -1)]
        sized = [
            *((round(abs(each - planned_kn)), each, 0) for each in speeds_kn if abs(each - planned_kn) > 0.5),
            *((abs(each) // _TURN_AS_ONE_KNOT_DEG, planned_kn, each) for each in turns_deg),
            *(
                (100 + rank, round(share * planned_kn), side * turn)
                for rank, (share, turn) in enumerate([(0.75, 30), (0.5, 30), (0.75, 60), (0.5, 60)])
                for side in (1, -1)
                if share * planned_kn >= LEAST_SPEED_KN
            ),
        ]
        firsts = sorted({max(int(self.danger[0]) - lead_h, self._earliest) for lead_h in _LEADS_H})
        end_s = _next_hour_s(self._run.hours, int(self.danger[-1]))
        for _, group in groupby(sorted(sized), key=lambda each: each[0]):
            yield [_Change(speed_kn, turn, first, end_s) for _, speed_kn, turn in group for first in firsts]

    def _clearing(self, changes: list[_Change]) -> Iterator[tuple[_Change, Run]]:
        """Most fail while they last. The rest sail on, and are held for longer if the danger returns."""
        for _ in range(_MOST_EXTENSIONS):
            orders = [self._orders(each) for each in changes]
            starts = self._sailor.sail(
                [replace(each, until_s=each.resume_s - 1, ends_at_danger=True) for each in orders]
            )
            onward = {
                change: replace(order, end_nm=self._judged_to_nm(change, start))
                for change, order, start in zip(changes, orders, starts, strict=True)
                if _is_sound(start.hours) and self._stays_in_forecast(change, start)
            }
            changes = []
            for change, run in zip(onward, self._sailor.sail(list(onward.values())), strict=True):
                if len(danger := np.flatnonzero(run.hours["level"] == DANGER)):
                    changes.append(replace(change, end_s=_next_hour_s(run.hours, int(danger[-1]))))
                elif self._stays_in_forecast(change, run):
                    whole = onward[change].end_nm >= run.line.length_nm
                    yield change, run if whole else self._sailor.sail([self._orders(change)])[0]

    def _judged_to_nm(self, change: _Change, start: Run) -> float:
        """Along the changed line: past the stretch, back on the route, and back at her speed."""
        to_go_nm = self._to_go_nm
        if change.turn_deg:
            to_go_nm = min(to_go_nm, self._run.line.length_nm - self._dog_leg(change).rejoin_nm)
        last = start.hours[-1]
        return float(max(start.line.length_nm - to_go_nm, last["along_nm"] + last["sog_kn"]))

    def _orders(self, change: _Change) -> Orders:
        start, line = self._run.hours[change.first], self._run.line
        if change.turn_deg:
            leg = self._dog_leg(change)
            line = line.by_way_of(start["along_nm"], leg.turn, leg.rejoin_nm)
        return Orders(line, start["time_s"], self._speed_kn, start["along_nm"], change.speed_kn, change.end_s)

    def _dog_leg(self, change: _Change) -> _DogLeg:
        """Out for as long as the danger lasts, at an angle to the way that the route goes meanwhile."""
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
        return _DogLeg(course_deg, Waypoint(float(lat), float(lon)), min(rejoin_nm, line.length_nm))

    def _abreast_s(self, run: Run, along_nm: float) -> float:
        """When a changed run has as far to go as the unchanged one has from a point."""
        there_nm = along_nm + run.line.length_nm - self._run.line.length_nm
        return float(np.interp(there_nm, run.hours["along_nm"], run.hours["time_s"]))

    def _back_s(self, change: _Change, run: Run) -> float:
        """When she is on her route and at her speed again."""
        back_s = self._abreast_s(run, self._dog_leg(change).rejoin_nm) if change.turn_deg else -math.inf
        return min(max(back_s, change.end_s), float(run.hours["time_s"][-1]))

    def _stays_in_forecast(self, change: _Change, run: Run) -> bool:
        """Leaving its area, or crossing its land, clears nothing."""
        own, planned = run.hours, self._run.hours
        covered_s = planned["time_s"][planned["level"] != UNKNOWN].max()
        start_s, end_s = own["time_s"][0], min(self._back_s(change, run), covered_s)
        return _unknown_hours(own, start_s, end_s) <= _unknown_hours(planned, start_s, end_s)

    def _followed(self, change: _Change, run: Run) -> tuple[Run, Advice]:
        before, hours = self._run, run.hours
        start_s, back_s, last = hours["time_s"][0], self._back_s(change, run), before.hours[self.danger[-1]]
        past_s = max(self._abreast_s(run, last["along_nm"]), last["time_s"])
        advice = Advice(
            speed_kn=float(change.speed_kn),
            course_change_deg=float(change.turn_deg),
            start=utc(start_s),
            end=utc(back_s),
            cost_h=(run.eta_s - before.eta_s) / HOUR_S if run.eta_s and before.eta_s else None,
            worst_ispi=known(np.fmax.reduce(hours["ispi"][hours["time_s"] <= max(back_s, past_s)])),
            past_forecast=_unknown_hours(hours, start_s, past_s)
            > _unknown_hours(before.hours, start_s, last["time_s"]) + 1,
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
        return replace(run, hours=np.concatenate([before.hours[: change.first], hours])), advice


def _next_hour_s(hours: Hours, row: int) -> float:
    return float(hours["time_s"][row] + HOUR_S)


def _is_sound(hours: Hours) -> bool:
    return not ((hours["level"] == DANGER) | (hours["stw_kn"] < STEERAGE_KN)).any()


def _unknown_hours(hours: Hours, start_s: float, end_s: float) -> int:
    return int(
        ((hours["level"] == UNKNOWN) & (hours["time_s"] >= start_s) & (hours["time_s"] <= end_s)).sum()
    )
