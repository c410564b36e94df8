"""Fetches the forecast for a ship's route into her folder."""

from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from analysis.files import make_folder, replacing
from analysis.passage.results import Track
from analysis.readers.forecasts.fetch import Fetched, fetch_along
from analysis.readers.forecasts.server import Server
from analysis.readers.routes.files import read_route
from analysis.readers.routes.typed import typed_route
from analysis.seakeeping.model_cache import cached_model
from analysis.ship.model import Ship

_TYPED_TRACK_H = 120


def download_forecast(
    ship: Ship,
    route: Path | Track,
    depart: datetime | None,
    speed_kn: float | None,
    file: Path | None,
    server: Server,
) -> tuple[Path, Fetched]:
    """The file is made ready first, so that no bytes are paid for that cannot be kept."""
    now = datetime.now(UTC)
    if speed_kn is None:
        speed_kn = cached_model(ship, None, 0.0).service_speed_kn
    if isinstance(route, Track):
        hours = _TYPED_TRACK_H if route.hours is None else route.hours
        sailed = typed_route(route.position, route.course_deg, hours, speed_kn)
    else:
        sailed = read_route(route)
    if file is None:
        file = ship.file.parent / "forecasts" / f"open-meteo-{now:%Y%m%dT%H%M%SZ}.json"
        with suppress(OSError):  # reported by the write
            make_folder(file.parent)
    with replacing(file) as scratch:
        fetched = fetch_along(sailed, depart or now, speed_kn, server)
        scratch.write_bytes(fetched.document)
    return file, fetched
