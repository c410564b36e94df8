"""The loading and hull that `safety` and `forecast` are asked about."""

from pathlib import Path

from analysis.api.arguments import PathLike
from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.model_cache import cached_model
from analysis.ship.safety_limits import EngineMode
from analysis.ship.ship_file import load_ship
from analysis.workspace.present_state import PresentShip, present_ship


def ship_as_asked(
    ship: PathLike, latest: bool, condition: str | None, fouling_pct: float | None
) -> PresentShip:
    """With `latest`, what is not given is taken from her logs."""
    loaded, review = load_ship(Path(ship)), None
    if latest:
        from analysis.workspace.review import review_ship  # loads the review's cache and record

        review = review_ship(loaded.file.parent)
    return present_ship(loaded, review, condition, fouling_pct)


def seakeeping_model_of(present: PresentShip, engine_mode: EngineMode | None = None) -> SeakeepingModel:
    """Takes about a second, unless it is one of the last few that were asked for."""
    return cached_model(present.ship, present.condition.name, present.fouling_pct, engine_mode)
