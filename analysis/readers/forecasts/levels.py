"""Chooses which of a file's heights and depths to use as the surface."""

from analysis.physics.wind import REFERENCE_HEIGHT_M, wind_at_height

# By judgement:
_HIGHEST_WIND_M = 100
_DEEPEST_M = 15


def is_wind(quantity: str) -> bool:
    return quantity.rpartition("_")[0] == "wind"


def level_choice(quantity: str, level_m: float) -> tuple[float, float] | None:
    """How far a level is from the one wanted, and the scale that brings it there. None if too far."""
    if not is_wind(quantity):
        return (level_m, 1.0) if level_m <= _DEEPEST_M else None
    if level_m <= 1:  # wave models put their 10 m wind at "the surface"
        return 0.0, 1.0
    scale = 1.0 if quantity == "wind_dir" else float(wind_at_height(1.0, level_m, REFERENCE_HEIGHT_M))
    return (abs(level_m - REFERENCE_HEIGHT_M), scale) if level_m <= _HIGHEST_WIND_M else None
