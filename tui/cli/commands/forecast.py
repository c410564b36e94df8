"""wakeline forecast"""

from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from tui.cli.options import AsJson, ConditionName, HullValue, Latest, ShipFolder, ship_as_asked
from tui.cli.output import print_json, say, warn_of
from tui.cli.route_options import (
    Course,
    Depart,
    Hours,
    Position,
    RouteFile,
    chosen_route,
    parse_time,
)


def forecast(
    ship: ShipFolder,
    weather: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE",
            help="GRIB, NetCDF, Open-Meteo or a table. May be repeated. Default: SHIP/forecasts.",
        ),
    ] = None,
    route: RouteFile = None,
    position: Position = None,
    course: Course = None,
    hours: Hours = None,
    depart: Depart = None,
    speed_kn: Annotated[
        float | None,
        typer.Option(help="The engine setting, as its speed in calm water. Default: service speed."),
    ] = None,
    condition: ConditionName = None,
    fouling_pct: HullValue = None,
    latest: Latest = False,
    as_json: AsJson = False,
) -> None:
    """Sail a route through a forecast: arrival, fuel, safety and advice."""
    from analysis.passage.cautions import seen_at
    from analysis.passage.plan import compare_departures, plan_passage
    from analysis.reports.briefing import briefing

    loaded, condition, fouling_pct, of_state = ship_as_asked(ship, latest, condition, fouling_pct)
    folder = loaded.file.parent
    asked = (
        loaded,
        weather or [folder / "forecasts"],
        chosen_route(route, position, course, hours, folder / "routes"),
        parse_time(depart, "--depart"),
        speed_kn,
        condition,
        fouling_pct,
    )
    passage, departures = seen_at(plan_passage(*asked), datetime.now(UTC)), compare_departures(*asked)
    passage = replace(passage, findings=(*passage.findings, *of_state))
    if as_json:
        steps = [
            {name: value for name, value in vars(step).items() if name != "sea"} for step in passage.steps
        ]
        print_json({**vars(passage), "steps": steps, "departures": departures})
        return
    lines = briefing(passage, departures)
    for line in lines:
        say(line)
    warn_of(finding for finding in passage.findings if finding.message not in lines)
