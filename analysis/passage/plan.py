"""From a ship, a route and a forecast to her arrival, fuel, safety and advice."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from pathlib import Path

import numpy as np

from analysis.dates import in_utc, utc
from analysis.errors import InputError
from analysis.passage.advice import Outcome, advise, dangerous_stretches
from analysis.passage.findings import passage_findings
from analysis.passage.results import DangerousStretch, Departure, Passage, PassageStep, Track, worst_of
from analysis.passage.seas import CALM, known
from analysis.passage.simulator import MAX_PASSAGE_DAYS, Hours, Orders, PassageSimulator, Run
from analysis.passage.steps import steps_of
from analysis.readers.forecasts.files import open_weather
from analysis.readers.routes.files import read_route
from analysis.readers.routes.legs import RouteLine
from analysis.readers.routes.route import Route
from analysis.readers.routes.typed import typed_route
from analysis.seakeeping.model_cache import cached_model
from analysis.seakeeping.safety.results import CAUTION, DANGER, SAFE, UNKNOWN, VERDICTS, Verdict
from analysis.ship.carbon import co2_t_per_t
from analysis.ship.model import Ship
from analysis.units import HOUR_S

LATER_DEPARTURES_H = (0, 6, 12, 24, 36, 48)
_MOST_OF_TOP_SPEED = 1.25  # the top speed may be an estimate, so a little more only draws a warning
_MOST_CALM_DAYS = 0.75 * MAX_PASSAGE_DAYS  # leaves room for delays
_TYPED_TRACK_H = (6, 240)  # the least and the most, when it runs to the forecast's end


@dataclass(frozen=True)
class PassageRequest:
    """By default she leaves when the newest forecast starts, at her service speed.

    `speed_kn` is an engine setting: the speed that it gives with a clean hull in calm water.
    `fouling_pct` is the hull's performance value, negative for slower.
    """

    ship: Ship
    weather: Sequence[Path]
    route: Route | Path | Track
    depart: datetime | None = None
    speed_kn: float | None = None
    condition: str | None = None
    fouling_pct: float = 0.0


def simulate_passage(request: PassageRequest) -> Passage:
    """The passage hour by hour, with advice for each dangerous stretch."""
    simulator, route, orders = prepared(request)
    (run,) = simulator.sail([orders])
    summary = summary_of(run, request.ship)
    steps = steps_of(simulator.model, run.hours)
    outcomes = advise(simulator, run, orders.speed_kn)
    calm_h = orders.line.length_nm / orders.speed_kn
    return Passage(
        route=route.name,
        condition=simulator.model.condition.name,
        speed_kn=orders.speed_kn,
        distance_nm=orders.line.length_nm,
        verdict=summary.verdict,
        depart=summary.depart,
        eta=summary.eta,
        calm_eta=utc(orders.start_s + calm_h * HOUR_S),
        delay_h=None if summary.hours is None else summary.hours - calm_h,
        fuel_t=summary.fuel_t,
        calm_fuel_t=known(float(simulator.model.sweep(CALM, 0, orders.speed_kn).fuel_kg_h) * calm_h / 1000),
        co2_t=summary.co2_t,
        co2_t_per_fuel_t=co2_t_per_t(request.ship, None),
        unknown_h=summary.unknown_h,
        steps=steps,
        stretches=tuple(map(partial(_stretch, steps), dangerous_stretches(run.hours), outcomes)),
        findings=(*route.findings, *passage_findings(simulator, run, steps)),
        forecast_end=simulator.weather.span()[1],
    )


def compare_departures(request: PassageRequest) -> tuple[Departure, ...]:
    """The passage as planned and up to two days later, each without advice."""
    simulator, _, orders = prepared(request)
    later = [replace(orders, start_s=orders.start_s + hours * HOUR_S) for hours in LATER_DEPARTURES_H]
    return tuple(summary_of(run, request.ship) for run in simulator.sail(later))


def prepared(request: PassageRequest) -> tuple[PassageSimulator, Route, Orders]:
    """Reads the files, fills in the defaults, and refuses a passage that she cannot sail."""
    speed_kn = request.speed_kn
    if speed_kn is not None and not 1 <= speed_kn <= 60:
        raise InputError(f"the speed cannot be {speed_kn:g} kn", "Give 1 to 60 knots.")
    route = read_route(request.route) if isinstance(request.route, Path) else request.route
    weather = open_weather(request.weather)
    model = cached_model(request.ship, request.condition, request.fouling_pct)
    speed_kn = float(speed_kn or round(model.service_speed_kn, 1))
    too_fast = speed_kn > _MOST_OF_TOP_SPEED * model.top_speed_kn
    if too_fast or model.evaluate(CALM, 0, speed_kn).attained_speed_kn is None:
        raise InputError(
            f"this ship cannot make {speed_kn:g} kn", f"Give up to {int(model.top_speed_kn)} knots."
        )
    depart, end = request.depart or weather.latest_start(), weather.span()[1]
    start_s = in_utc(depart).timestamp()
    if isinstance(route, Track):
        left_h = float(np.clip((end.timestamp() - start_s) / HOUR_S, *_TYPED_TRACK_H))
        hours = left_h if route.hours is None else route.hours
        route = typed_route(route.position, route.course_deg, hours, speed_kn)
    line = RouteLine.from_route(route)
    if line.length_nm / speed_kn > 24 * _MOST_CALM_DAYS:
        cause = f"{line.length_nm:.0f} nm at {speed_kn:g} kn takes over {_MOST_CALM_DAYS:.0f} days"
        raise InputError(cause, "Check the waypoints and the speed.")
    return PassageSimulator(model, weather), route, Orders(line, start_s, speed_kn)


def _verdict(hours: Hours) -> Verdict:
    """The first that occurs of danger, caution, unknown and safe."""
    return VERDICTS[next(level for level in (DANGER, CAUTION, UNKNOWN, SAFE) if level in hours["level"])]


def summary_of(run: Run, ship: Ship) -> Departure:
    """The arrival, fuel, CO2 and verdict of a run."""
    hours, start_s = run.hours, float(run.hours["time_s"][0])
    # While she is stopped by the weather, the fuel rate is that of the hours before and after.
    burning = np.isfinite(hours["fuel_kg_h"])
    fuel_t = None
    if run.arrived and burning.any():
        fuel_t = (
            run.total(np.interp(hours["time_s"], hours["time_s"][burning], hours["fuel_kg_h"][burning]))
            / 1000
        )
    factor = co2_t_per_t(ship, None)
    return Departure(
        depart=utc(start_s),
        eta=None if run.eta_s is None else utc(run.eta_s),
        hours=None if run.eta_s is None else (run.eta_s - start_s) / HOUR_S,
        fuel_t=fuel_t,
        co2_t=None if fuel_t is None or factor is None else factor * fuel_t,
        verdict=_verdict(hours),
        danger_h=run.time_h(hours["level"] == DANGER),
        unknown_h=run.time_h(hours["level"] == UNKNOWN),
        worst_ispi=known(np.fmax.reduce(hours["ispi"])),
    )


def _stretch(all_steps: Sequence[PassageStep], hours: Hours, outcome: Outcome) -> DangerousStretch:
    start, end = utc(hours["time_s"][0]), utc(hours["time_s"][-1])
    steps = [step for step in all_steps if start <= step.time <= end and step.verdict == "danger"]
    worst = worst_of(steps)
    return DangerousStretch(
        start=start,
        end=end,
        lat=worst.lat,
        lon=worst.lon,
        worst_ispi=known(np.fmax.reduce(hours["ispi"])),
        share_of_limit=worst.share_of_limit,
        worst_step=worst,
        **vars(outcome),
    )
