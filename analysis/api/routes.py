"""The route and the departure that `forecast` and `fetch` are asked about."""

from datetime import date, datetime
from pathlib import Path

from analysis.api.arguments import PathLike
from analysis.dates import parse_time
from analysis.errors import InputError
from analysis.passage.results import Track
from analysis.readers.logs.sources import log_files
from analysis.readers.routes.typed import typed_route
from analysis.ship.layout import ROUTES_FOLDER
from analysis.ship.model import Ship

Position = str | tuple[float, float]  # as typed, or latitude and longitude in degrees


def route_as_asked(
    ship: Ship,
    route: PathLike | None,
    position: Position | None,
    course_deg: float | None,
    hours: float | None,
) -> Path | Track:
    """A route file, or a position and course, or else the only file in the ship's routes folder."""
    if (position, course_deg, hours) != (None, None, None):
        if route or position is None or course_deg is None:
            raise InputError("the route is unclear", "Give either --route, or --position with --course.")
        text = position if isinstance(position, str) else " ".join(f"{each:.6f}" for each in position)
        return Track(text, course_deg, hours)
    if route:
        return Path(route)
    folder = ship.file.parent / ROUTES_FOLDER
    if len(files := log_files(folder)) != 1:
        cause = f"holds {len(files) or 'no'} routes"
        raise InputError(cause, "Give --route FILE, or --position with --course.", file=folder)
    return files[0]


def checked_track(position: str, course_deg: float, hours: float | None = None) -> Track:
    """Raises InputError now, and not when it is sailed, if it is no track."""
    typed_route(position, course_deg, 1 if hours is None else hours, speed_kn=1)
    return Track(position, course_deg, hours)


def departure_as_asked(depart: date | str) -> datetime:
    """A date alone is its midnight."""
    return parse_time(str(depart), "--depart")
