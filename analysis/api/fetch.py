"""wakeline fetch: downloads the forecast for a ship's route. Nothing else uses the network."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path

from analysis.api.arguments import PathLike
from analysis.api.routes import Position, departure_as_asked, route_as_asked
from analysis.files import make_folder, replacing
from analysis.passage.results import Track
from analysis.readers.forecasts.fetch import fetch_along
from analysis.readers.forecasts.server import Server
from analysis.readers.routes.files import read_route
from analysis.readers.routes.typed import typed_route
from analysis.seakeeping.model_cache import cached_model
from analysis.ship.layout import FORECASTS_FOLDER
from analysis.ship.ship_file import load_ship

_TRACK_H = 120  # how long she holds a course, unless `hours` says


@dataclass(frozen=True)
class FetchedForecast:
    """The bytes are those of the requests and the packed answers, without HTTP's and TLS's own."""

    file: Path
    points: int
    covered_nm: float
    route_nm: float
    sent_bytes: int
    received_bytes: int


def fetch_forecast(
    ship: PathLike,
    *,
    route: PathLike | None = None,
    position: Position | None = None,
    course: float | None = None,
    hours: float | None = None,
    depart: date | str = "now",
    speed_kn: float | None = None,
    output: PathLike | None = None,
    base_url: str | None = None,
    api_key: str | None = None,
    timeout_s: float = 120,
) -> FetchedForecast:
    """Download Open-Meteo's forecast along a route, by default to a new file in the ship's folder.

    `api_key` is sent to `base_url` if that is given, and else to Open-Meteo.
    """
    server, loaded = Server(base_url, api_key, timeout_s), load_ship(Path(ship))
    asked, start = route_as_asked(loaded, route, position, course, hours), departure_as_asked(depart)
    if speed_kn is None:
        speed_kn = cached_model(loaded, None, 0.0).service_speed_kn
    if isinstance(asked, Track):
        sailed = typed_route(asked.position, asked.course_deg, _TRACK_H if hours is None else hours, speed_kn)
    else:
        sailed = read_route(asked)
    file = _new_file(loaded.file.parent / FORECASTS_FOLDER) if output is None else Path(output)
    with replacing(file) as scratch:  # opened first, so that no bytes are paid for that cannot be kept
        got = fetch_along(sailed, start, speed_kn, server)
        scratch.write_bytes(got.document)
    return FetchedForecast(file, got.points, got.covered_nm, got.route_nm, got.sent_bytes, got.received_bytes)


def _new_file(folder: Path) -> Path:
    with suppress(OSError):  # the write reports it
        make_folder(folder)
    return folder / f"open-meteo-{datetime.now(UTC):%Y%m%dT%H%M%SZ}.json"
