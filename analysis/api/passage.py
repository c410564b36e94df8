"""wakeline forecast: a route sailed through a forecast. The command and the Forecast pane both show this."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime
from pathlib import Path

from analysis.api.arguments import PathLike, Paths, as_list
from analysis.api.present_ship import ship_as_asked
from analysis.api.routes import Position, departure_as_asked, route_as_asked
from analysis.escaping import joined_lines
from analysis.passage.findings import late_findings
from analysis.passage.plan import PassageRequest, compare_departures, simulate_passage
from analysis.passage.results import DangerousStretch, Departure, Passage
from analysis.reports.briefing import briefing
from analysis.reports.passage_sentences import cause, headline, remedy
from analysis.ship.layout import FORECASTS_FOLDER
from analysis.workspace.present_state import PresentShip


@dataclass(frozen=True, kw_only=True)
class ExplainedStretch(DangerousStretch):
    """Hours of danger, with their cause and what to do, in words."""

    cause: str
    remedy: str


@dataclass(frozen=True, kw_only=True)
class PassagePlan(Passage):
    """`departures` compare the planned departure with later ones."""

    stretches: tuple[ExplainedStretch, ...]
    headline: str
    departures: tuple[Departure, ...] = ()

    @property
    def text(self) -> str:
        """The briefing, under 2 kB."""
        return joined_lines(briefing(self, self.departures))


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
    condition: str | None = None,
    fouling_pct: float | None = None,
    latest: bool = False,
) -> PassagePlan:
    """Arrival, fuel, safety and advice along a route, or on a steady `course` from a `position`.

    By default the weather and the route are those in the ship's folder, and she leaves when the newest
    forecast starts, at her service speed.
    """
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
    return plan_as_of(datetime.now(UTC), explained_passage(request), present, compare_departures(request))


def explained_passage(request: PassageRequest) -> PassagePlan:
    """The passage with its sentences. It does not depend on the clock, so it may be kept."""
    passage = simulate_passage(request)
    stretches = tuple(
        ExplainedStretch(**vars(each), cause=cause(each.worst_step), remedy=remedy(each, passage.speed_kn))
        for each in passage.stretches
    )
    return PassagePlan(**vars(passage) | {"stretches": stretches}, headline=headline(passage))


def plan_as_of(
    now: datetime, plan: PassagePlan, present: PresentShip, departures: Sequence[Departure] = ()
) -> PassagePlan:
    """Adds a warning if the forecast or the advice is too old by now, and what was taken from her logs."""
    findings = *late_findings(plan, now), *plan.findings, *present.findings
    return replace(plan, findings=findings, departures=tuple(departures))
