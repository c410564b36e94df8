"""wakeline fetch"""

from pathlib import Path
from typing import Annotated

import typer

from analysis import api
from tui.cli.options import AsJson, ShipFolder
from tui.cli.output import print_json, say, warn
from tui.cli.route_options import Course, Hours, Position, RouteFile


def fetch(
    context: typer.Context,
    ship: ShipFolder,
    route: RouteFile = None,
    position: Position = None,
    course: Course = None,
    hours: Hours = None,
    depart: Annotated[str, typer.Option(metavar="TIME", help="As 2025-01-31T06:00 (UTC).")] = "now",
    speed_kn: Annotated[float | None, typer.Option(help="Default: service speed.")] = None,
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Default: a new file in SHIP/forecasts.")
    ] = None,
    base_url: Annotated[
        str | None, typer.Option(envvar="WAKELINE_OPEN_METEO_URL", help="Your own Open-Meteo server.")
    ] = None,
    api_key: Annotated[
        str | None,
        typer.Option(
            metavar="KEY", envvar="WAKELINE_OPEN_METEO_API_KEY", help="Open-Meteo's key, for commercial use."
        ),
    ] = None,
    timeout_s: Annotated[float, typer.Option(help="Give up after this long without a byte.")] = 120,
    as_json: AsJson = False,
) -> None:
    """Download Open-Meteo's forecast along a route. No other command uses the network."""

    api_key = (api_key or "").strip() or None
    given_apart = context.get_parameter_source("api_key") != context.get_parameter_source("base_url")
    if api_key and base_url and given_apart:  # the key may be meant for Open-Meteo, and not for this server
        api_key = None
        warn("The API key is not sent to your own server. To send it, give both --base-url and --api-key.")
    fetched = api.fetch_forecast(
        ship,
        route=route,
        position=position,
        course=course,
        hours=hours,
        depart=depart,
        speed_kn=speed_kn,
        output=output,
        base_url=base_url,
        api_key=api_key,
        timeout_s=timeout_s,
    )
    if as_json:
        print_json(fetched)
        return
    covered = f"{fetched.covered_nm:.0f} of {fetched.route_nm:.0f} nm"
    say(f"Wrote {fetched.file}: {fetched.points} points over {covered}.")
    say(f"Received {fetched.received_bytes} bytes and sent {fetched.sent_bytes}, not counting HTTP and TLS.")
    say("Weather data by Open-Meteo.com (CC BY 4.0).")
