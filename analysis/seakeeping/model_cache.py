"""Keeps the last ships' responses, which take longer to work out than a passage does."""

from dataclasses import dataclass, field
from functools import lru_cache

from analysis.seakeeping.model import SeakeepingModel
from analysis.ship.model import Ship
from analysis.ship.safety_limits import EngineMode


@dataclass(frozen=True)
class _Keyed:
    ship: Ship = field(compare=False)
    contents: tuple[object, ...]


def cached_model(
    ship: Ship, condition: str | None, fouling_pct: float, engine_mode: EngineMode | None = None
) -> SeakeepingModel:
    offsets = ship.file.parent / (ship.hull.offsets or "")
    changed_ns = offsets.stat().st_mtime_ns if offsets.is_file() else None
    keyed = _Keyed(ship, (ship.model_dump_json(), ship.file, changed_ns))
    return _built(keyed, ship.condition(condition).name, fouling_pct, engine_mode or ship.safety.engine_mode)


@lru_cache(maxsize=3)
def _built(keyed: _Keyed, condition: str, fouling_pct: float, engine_mode: EngineMode) -> SeakeepingModel:
    return SeakeepingModel(keyed.ship, condition, engine_mode=engine_mode, fouling_pct=fouling_pct)
