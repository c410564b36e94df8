"""A cache of the last few seakeeping models. Building one takes longer than planning a passage with it."""

from dataclasses import dataclass, field
from functools import lru_cache

from analysis.seakeeping.model import SeakeepingModel
from analysis.ship.model import Ship
from analysis.ship.safety_limits import EngineMode


@dataclass(frozen=True)
class _ShipKey:
    """Makes a ship usable as a cache key: only `contents` is hashed and compared."""

    ship: Ship = field(compare=False)
    contents: tuple[object, ...]


def cached_model(
    ship: Ship, condition: str | None, fouling_pct: float, engine_mode: EngineMode | None = None
) -> SeakeepingModel:
    """The model for these settings. It is built again if the ship or its offsets file has changed."""
    offsets = ship.file.parent / (ship.hull.offsets or "")
    changed_ns = offsets.stat().st_mtime_ns if offsets.is_file() else None
    key = _ShipKey(ship, (ship.model_dump_json(), ship.file, changed_ns))
    return _build_model(
        key, ship.condition(condition).name, fouling_pct, engine_mode or ship.safety.engine_mode
    )


@lru_cache(maxsize=3)
def _build_model(
    key: _ShipKey, condition: str, fouling_pct: float, engine_mode: EngineMode
) -> SeakeepingModel:
    return SeakeepingModel(key.ship, condition, engine_mode=engine_mode, fouling_pct=fouling_pct)
