"""Flags of the commands that take a route."""

from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from analysis.errors import InputError

if TYPE_CHECKING:
    from analysis.passage.results import Track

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
Fouling = Annotated[
    float, typer.Option("--fouling-pct", help="The hull's performance value; negative is slower.")
]


def parse_time(text: str | None, flag: str | None = None) -> datetime | None:
    """UTC unless it names an offset."""
    if text is None:
        return None
    if text.strip().lower() == "now":
        return datetime.now(UTC).replace(second=0, microsecond=0)
    try:
        time = datetime.fromisoformat(text.upper().removesuffix("UTC").strip().replace("/", "-"))
    except ValueError:
        time = datetime.min
    if not 1900 <= time.year <= 2200:
        raise InputError(f"{text!r} is not a time", "Write it as 2025-01-31T06:00, in UTC.", place=flag)
    return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)


def chosen_route(
    file: Path | None, position: str | None, course_deg: float | None, hours: float | None, folder: Path
) -> "Path | Track":
    from analysis.passage.results import Track
    from analysis.readers.logs.sources import log_files

    if (position, course_deg, hours) != (None, None, None):
        if file or position is None or course_deg is None:
            raise InputError("the route is unclear", "Give either --route, or --position with --course.")
        return Track(position, course_deg, hours)
    if file:
        return file
    if len(files := log_files(folder)) != 1:
        cause = f"holds {len(files) or 'no'} routes"
        raise InputError(cause, "Give --route FILE, or --position with --course.", file=folder)
    return files[0]
