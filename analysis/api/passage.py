"""wakeline forecast: a route sailed through a forecast. The command and the Forecast pane both show this."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime
from pathlib import Path

from analysis.api.arguments import PathLike, Paths, as_list
from analysis.api.present_ship import ship_as_asked
from analysis.api.routes import Position, departure_as_asked, route_as_asked
from analysis.dates import parse_time
from analysis.errors import InputError
from analysis.escaping import joined_lines
from analysis.passage.findings import late_findings
from analysis.passage.plan import PassageRequest, compare_departures, simulate_passage
from analysis.passage.results import DangerousStretch, Departure, Passage, SpeedForEta, SpeedOption
from analysis.passage.speeds import compare_speeds, speed_for_eta
from analysis.reports.briefing import briefing
from analysis.reports.passage_sentences import cause, headline, remedy
from analysis.reports.speed_sentences import eta_headline
from analysis.ship.layout import FORECASTS_FOLDER
from analysis.workspace.present_state import PresentShip

_MOST_SPEEDS = 10  # so that their table fits a briefing


@dataclass(frozen=True, kw_only=True)
class ExplainedStretch(DangerousStretch):
    """Hours of danger, with their cause and what to do, in words."""

    cause: str
    remedy: str


@dataclass(frozen=True, kw_only=True)
class ExplainedEta(SpeedForEta):
    """The speed that keeps an ETA, with the answer in words."""

    headline: str


@dataclass(frozen=True, kw_only=True)
class PassagePlan(Passage):
    """`departures` and `speeds` compare the plan with later departures and with other speeds."""

    stretches: tuple[ExplainedStretch, ...]
    headline: str
    departures: tuple[Departure, ...] = ()
    speeds: tuple[SpeedOption, ...] = ()
    are_speeds_chosen: bool = False
    for_eta: ExplainedEta | None = None

    @property
    def text(self) -> str:
        """The briefing, under 2 kB."""
        eta_line = self.for_eta.headline if self.for_eta else None
        return joined_lines(
            briefing(self, self.departures, self.speeds, eta_line, speeds_first=self.are_speeds_chosen)
        )


def plan_passage(
    ship: PathLike,
    *,
    weather: Paths | None = None,
    route: PathLike | None = None,
    position: Position | None = None,
    course: float | None = None,
    hours: float | None = None,
    depart: date | str | None = None,
    speed_kn: float | None = None,
    speeds: str | Sequence[float | str] | None = None,
    eta: date | str | None = None,
    condition: str | None = None,
    fouling_pct: float | None = None,
    latest: bool = False,
) -> PassagePlan:
    """Arrival, fuel, safety and advice along a route, or on a steady `course` from a `position`.

    By default the weather and the route are those in the ship's folder, and she leaves when the newest
    forecast starts, at her service speed. `speeds` are other ordered speeds to compare, in knots.
    With `eta`, it finds the slowest speed that arrives by then.
    """
    speeds_kn = _speeds_as_asked(speeds)
    required_eta = None if eta is None else parse_time(str(eta), "--eta")
    present = ship_as_asked(ship, latest, condition, fouling_pct)
    request = PassageRequest(
        ship=present.ship,
        weather=[Path(each) for each in as_list(weather)] or [present.ship.file.parent / FORECASTS_FOLDER],
        route=route_as_asked(present.ship, route, position, course, hours),
        depart=None if depart is None else departure_as_asked(depart),
        speed_kn=speed_kn,
        condition=present.condition.name,
        fouling_pct=present.fouling_pct,
    )
    plan = explained_passage(request)
    return replace(
        plan_as_of(datetime.now(UTC), plan, present),
        departures=compare_departures(request),
        speeds=compare_speeds(request, speeds_kn),
        are_speeds_chosen=bool(speeds_kn),
        for_eta=explained_eta(request, plan, required_eta) if required_eta else None,
    )


def _speeds_as_asked(speeds: str | Sequence[float | str] | None) -> list[float]:
    """From numbers, or from texts such as "10,11.5,12"."""
    if speeds is None:
        return []
    given = [speeds] if isinstance(speeds, str | int | float) else speeds
    fix = f"Give up to {_MOST_SPEEDS} speeds of 1 to 60 knots, as 10,11.5,12."
    speeds_kn = set()
    for word in " ".join(map(str, given)).replace(",", " ").split():
        try:
            speed_kn = float(word)
        except ValueError:
            raise InputError(f"{word!r} is not a speed", fix, place="--speeds") from None
        if not 1 <= speed_kn <= 60:
            raise InputError(f"a speed cannot be {word} kn", fix, place="--speeds")
        speeds_kn.add(speed_kn)
    if len(speeds_kn) > _MOST_SPEEDS or (len(given) and not speeds_kn):
        raise InputError(f"{len(speeds_kn) or 'no'} speeds are given", fix, place="--speeds")
    return sorted(speeds_kn)


def explained_passage(request: PassageRequest) -> PassagePlan:
    """The passage with its sentences. It does not depend on the clock, so it may be kept."""
    passage = simulate_passage(request)
    stretches = tuple(
        ExplainedStretch(**vars(each), cause=cause(each.worst_step), remedy=remedy(each, passage.speed_kn))
        for each in passage.stretches
    )
    return PassagePlan(**vars(passage) | {"stretches": stretches}, headline=headline(passage))


def explained_eta(request: PassageRequest, plan: Passage, eta: datetime) -> ExplainedEta:
    """The slowest speed that arrives by `eta`, with its sentence."""
    found = speed_for_eta(request, eta)
    return ExplainedEta(**vars(found), headline=eta_headline(found, plan))


def plan_as_of(now: datetime, plan: PassagePlan, present: PresentShip) -> PassagePlan:
    """Adds a warning if the forecast or the advice is too old by now, and what was taken from her logs."""
    findings = *late_findings(plan, now), *plan.findings, *present.findings
    return replace(plan, findings=findings)
