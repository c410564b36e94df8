"""wakeline fetch"""

from pathlib import Path
from typing import Annotated

import typer

from tui.cli.options import AsJson, ShipFolder
from tui.cli.output import print_json, say, warn
from tui.cli.route_options import Course, Hours, Position, RouteFile, chosen_route, parse_time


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
    from analysis.passage.download import download_forecast
    from analysis.readers.forecasts.server import Server
    from analysis.ship.ship_file import load_ship

    api_key = (api_key or "").strip() or None
    given_apart = context.get_parameter_source("api_key") != context.get_parameter_source("base_url")
    if api_key and base_url and given_apart:  # the key may be meant for Open-Meteo, and not for this server
        api_key = None
        warn("The API key is not sent to your own server. To send it, give both --base-url and --api-key.")
    server = Server(base_url, api_key, timeout_s)
    loaded = load_ship(ship)
    chosen = chosen_route(route, position, course, hours, loaded.file.parent / "routes")
    file, fetched = download_forecast(
        loaded, chosen, parse_time(depart, "--depart"), speed_kn, output, server
    )
    if as_json:
        print_json(
            {"file": file, **{name: value for name, value in vars(fetched).items() if name != "document"}}
        )
        return
    say(f"Wrote {file}: {fetched.points} points over {fetched.covered_nm:.0f} of {fetched.route_nm:.0f} nm.")
    say(f"Received {fetched.received_bytes} bytes and sent {fetched.sent_bytes}, not counting HTTP and TLS.")
    say("Weather data by Open-Meteo.com (CC BY 4.0).")
