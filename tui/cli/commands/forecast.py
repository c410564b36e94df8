"""wakeline forecast"""

from pathlib import Path
from typing import Annotated

import typer

from analysis import api
from analysis.api import frontend
from analysis.escaping import printable
from tui.cli.options import AsJson, ConditionName, HullValue, Latest, ShipFolder
from tui.cli.output import print_json, say, warn, warn_of
from tui.cli.route_options import (
    Course,
    Depart,
    Hours,
    Position,
    RouteFile,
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
    speeds: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KN,KN", help="Speeds to compare, as 10,11.5,12. Default: a few around --speed-kn."
        ),
    ] = None,
    eta: Annotated[
        str | None,
        typer.Option(
            metavar="TIME", help="Find the slowest speed that arrives by then, as 2025-02-07T18:00 (UTC)."
        ),
    ] = None,
    condition: ConditionName = None,
    fouling_pct: HullValue = None,
    latest: Latest = False,
    as_json: AsJson = False,
) -> None:
    """Sail a route through a forecast: arrival, fuel, CO2, safety and advice."""

    plan = api.plan_passage(
        ship,
        weather=weather,
        route=route,
        position=position,
        course=course,
        hours=hours,
        depart=depart,
        speed_kn=speed_kn,
        speeds=speeds,
        eta=eta,
        condition=condition,
        fouling_pct=fouling_pct,
        latest=latest,
    )
    if as_json:
        print_json(plan)
        return
    lines = plan.text.splitlines()
    for line in lines:
        say(line)
    if (table := frontend.speeds_table(plan.speeds))[0] not in lines:  # the briefing had no room
        for line in table:
            warn(line)
    warn_of(finding for finding in plan.findings if printable(finding.message) not in lines)
