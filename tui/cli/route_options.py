"""Flags of the commands that take a route."""

from pathlib import Path
from typing import Annotated

import typer

RouteFile = Annotated[
    Path | None,
    typer.Option(
        "--route",
        metavar="FILE",
        help="RTZ, S-421, rt3, rte, GPX, KML or CSV. Default: the only one in SHIP/routes.",
    ),
]
Position = Annotated[
    str | None, typer.Option("--position", help="In place of a route: where she is, as '34 10N 129 30E'.")
]
Course = Annotated[float | None, typer.Option("--course", help="With --position: degrees true.")]
Hours = Annotated[
    float | None, typer.Option("--hours", help="With --position: how long she holds the course.")
]
Depart = Annotated[
    str | None,
    typer.Option(
        "--depart", metavar="TIME", help="As 2025-01-31T06:00 (UTC), or now. Default: the forecast's start."
    ),
]
