"""The passage at other ordered speeds, and the slowest that keeps an ETA.

A faster ship may meet a storm that a slower one misses, and be stopped by it. So the search does not
bisect: it sails every tenth of a knot, from the slowest up.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np

from analysis.dates import utc
from analysis.passage.changes import LEAST_SPEED_KN
from analysis.passage.plan import PassageRequest, prepared, summary_of
from analysis.passage.results import Departure, EtaOutcome, SpeedForEta, SpeedLimit, SpeedOption
from analysis.passage.seas import CALM
from analysis.passage.simulator import Run
from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.safety.alternatives import STEERAGE_KN

LEAST_LOAD = 0.1  # of MCR: the lowest for continuous running in MAN Diesel's service letter SL09-511
_AROUND_PLAN_KN = (-3, -2, -1, 0, 1)
_MOST_LOAD = 1.005  # of MCR: a margin for rounding at full power
_SPEEDS_AT_ONCE = 16  # they share each pass over the forecast; more would only use more memory


def compare_speeds(request: PassageRequest, speeds_kn: Sequence[float] = ()) -> tuple[SpeedOption, ...]:
    """The passage at each speed, slowest first. By default, whole knots around the planned speed."""
    trials = _SpeedTrials(request)
    if not speeds_kn:
        around_kn = (round(trials.planned_kn + step_kn, 6) for step_kn in _AROUND_PLAN_KN)
        usable_kn = [each for each in around_kn if trials.lowest_kn <= each <= trials.highest_kn]
        speeds_kn = [trials.planned_kn, *usable_kn]
    return tuple(trials.sail(sorted(set(speeds_kn))))


def speed_for_eta(request: PassageRequest, eta: datetime) -> SpeedForEta:
    """The slowest ordered speed that arrives by `eta`. If it is not fit to advise, also the next that is."""
    trials = _SpeedTrials(request)

    def answer(outcome: EtaOutcome, **found: SpeedOption | None) -> SpeedForEta:
        return SpeedForEta(eta, outcome, trials.lowest_kn, trials.highest_kn, **found)

    if eta <= trials.depart:
        return answer("before_departure")
    slowest = without_danger = None
    late: dict[datetime, SpeedOption] = {}
    for option in trials.sail(trials.usable_kn):
        if option.eta and option.eta > eta:
            late.setdefault(option.eta, option)
        elif option.eta:
            slowest = slowest or option
            if option.is_without_danger:
                without_danger = option
                break
    if slowest is None:
        return answer("too_soon", earliest=late[min(late)] if late else None)
    outcome: EtaOutcome = "at_lowest_speed" if slowest.speed_kn == trials.lowest_kn else "kept"
    return answer(outcome, slowest=slowest, slowest_without_danger=without_danger)


def _usable_speeds_kn(model: SeakeepingModel) -> list[float]:
    """Each tenth of a knot that her engine can hold for days in calm water."""
    top_tenths = round(10 * model.top_speed_kn)
    speeds_kn = np.arange(min(10 * LEAST_SPEED_KN, top_tenths - 1), top_tenths + 1) / 10
    power_kw = model.sweep(CALM, 0, speeds_kn).power_kw
    load = power_kw / (model.ship.engine.mcr_kw or np.fmax.reduce(power_kw))
    usable_kn: list[float] = speeds_kn[(load >= LEAST_LOAD) & (load <= _MOST_LOAD)].tolist()
    # An MCR that is far from the curve leaves none.
    return usable_kn or speeds_kn[np.isfinite(power_kw)].tolist()


class _SpeedTrials:
    """Sails the planned route from the planned departure. A typed track keeps the planned length."""

    def __init__(self, request: PassageRequest) -> None:
        self._simulator, _, self._orders = prepared(request)
        self._model = self._simulator.model
        self.depart, self.planned_kn = utc(self._orders.start_s), self._orders.speed_kn
        self.usable_kn = _usable_speeds_kn(self._model)
        self.lowest_kn, self.highest_kn = self.usable_kn[0], self.usable_kn[-1]

    def sail(self, speeds_kn: Sequence[float]) -> Iterator[SpeedOption]:
        """Lazy, so that a search may stop early. Each batch sails the plan too, to compare with."""
        for first in range(0, len(speeds_kn), _SPEEDS_AT_ONCE):
            batch_kn = speeds_kn[first : first + _SPEEDS_AT_ONCE]
            sailed_kn = sorted({self.planned_kn, *filter(self._is_within_top_speed, batch_kn)})
            orders = [replace(self._orders, speed_kn=each) for each in sailed_kn]
            runs = dict(zip(sailed_kn, self._simulator.sail(orders), strict=True))
            plan = summary_of(runs[self.planned_kn], self._model.ship)
            yield from (self._option(each, runs.get(each), plan) for each in batch_kn)

    def _is_within_top_speed(self, speed_kn: float) -> bool:
        return round(speed_kn, 1) <= self.highest_kn

    def _option(self, speed_kn: float, run: Run | None, plan: Departure) -> SpeedOption:
        if run is None or not self._is_within_top_speed(speed_kn):
            return SpeedOption(speed_kn, "top_speed")
        hours, mcr_kw = run.hours, self._model.ship.engine.mcr_kw
        if mcr_kw and (hours["power_kw"] > _MOST_LOAD * mcr_kw).any():
            return SpeedOption(speed_kn, "overload")
        limit: SpeedLimit | None = None
        if (hours["stw_kn"] < STEERAGE_KN).any():
            limit = "steerage"
        elif speed_kn < self.lowest_kn:
            limit = "low_load"
        summary = summary_of(run, self._model.ship)
        return SpeedOption(
            speed_kn,
            limit,
            eta=summary.eta,
            hours=summary.hours,
            fuel_t=summary.fuel_t,
            co2_t=summary.co2_t,
            extra_fuel_t=_difference(summary.fuel_t, plan.fuel_t),
            extra_co2_t=_difference(summary.co2_t, plan.co2_t),
            verdict=summary.verdict,
            danger_h=summary.danger_h,
            beyond_forecast_h=run.time_h(np.isnan(hours["wave_height_m"])),
        )


def _difference(value: float | None, planned: float | None) -> float | None:
    return None if value is None or planned is None else value - planned
