"""The sea that is judged, from a row of standard channels."""

import math
from collections.abc import Mapping

import numpy as np

from analysis.array_types import Array
from analysis.readers.forecasts.sea_state import MOST_OF_A_SEA, combined_height_m, is_below
from analysis.readers.forecasts.weather import WIND_CHANNELS, sea_systems
from analysis.seakeeping.sea import Sea, Waves

CALM = Sea(Waves(0.0), None, 0.0, 0.0)


def known(value: float) -> float | None:
    """None for NaN."""
    return float(value) if math.isfinite(value) else None


def seas_of(channels: Mapping[str, Array]) -> list[Sea]:
    """A sea for each row, at least as high as its wind sea and swell. What is not given stays unknown."""
    whole, wind_sea, swell = sea_systems(channels)
    height_m = np.fmax(whole.height_m, combined_height_m(wind_sea.height_m, swell.height_m))
    others = np.where(is_below(whole.height_m, wind_sea.height_m, swell.height_m), np.nan, whole[1:])
    # With a wind sea alone, the swell is unknown, and so is the total.
    height_m[np.isnan(whole.height_m) & np.isnan(swell.height_m)] = np.nan
    columns = [height_m, *others, *wind_sea, *swell, *(channels[name] for name in WIND_CHANNELS)]
    return [
        Sea(*_systems(row[0:3], row[3:6], row[6:9]), *map(known, row[9:]))
        for row in np.stack(columns, axis=1).tolist()
    ]


def _systems(
    whole: list[float], wind_sea: list[float], swell: list[float]
) -> tuple[Waves | None, Waves | None]:
    """Wind sea and swell, scaled to the total height, if they explain most of it. Else one system."""
    height_m, swell_m = whole[0], swell[0]
    if math.isnan(height_m):
        return None, None
    described = math.isfinite(sum(whole))
    if height_m == swell_m and math.isnan(wind_sea[0]) and (height_m == 0 or not described):
        return None, _waves(swell)
    if not swell_m > 0:
        all_wind_sea = wind_sea[0] == height_m and not any(map(math.isfinite, whole[1:]))
        return _waves(wind_sea if all_wind_sea else whole), None
    parts_m = math.hypot(swell_m, known(wind_sea[0]) or 0)
    is_split = parts_m >= MOST_OF_A_SEA * height_m
    if described and not (is_split and any(map(math.isfinite, (*wind_sea[1:], *swell[1:])))):
        return _waves(whole), None
    if is_split:
        scale = height_m / parts_m
        return None if math.isnan(wind_sea[0]) else _waves(wind_sea, scale), _waves(swell, scale)
    rest_m = math.sqrt(height_m**2 - swell_m**2)
    is_wind_sea = not wind_sea[0] < MOST_OF_A_SEA * rest_m
    return _waves([rest_m, *wind_sea[1:]]) if is_wind_sea else Waves(rest_m), _waves(swell)


def _waves(system: list[float], scale: float = 1.0) -> Waves:
    return Waves(system[0] * scale, known(system[1]), known(system[2]))
