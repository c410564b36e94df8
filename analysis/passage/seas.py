"""The sea that is judged, from a row of standard channels."""

import math
from collections.abc import Mapping

import numpy as np

from analysis.physics.spectra import developed_sea_height
from analysis.readers.forecasts.weather import SEA_CHANNELS, WIND_CHANNELS
from analysis.seakeeping.sea import Sea, Waves
from analysis.units import Array

CALM = Sea(Waves(0.0), None, 0.0, 0.0)
_WIND_SEA_MARGIN = 1.25
_SEA_AND_WIND = (*(name for names in SEA_CHANNELS.values() for name in names), *WIND_CHANNELS)


def known(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def seas_of(channels: Mapping[str, Array]) -> list[Sea]:
    return [_sea(row) for row in np.stack([channels[name] for name in _SEA_AND_WIND], axis=1).tolist()]


def _sea(row: list[float]) -> Sea:
    """Wind sea and swell are kept apart where both are described; the whole sea's height then scales them."""
    whole, wind_sea, swell, wind = row[0:3], row[3:6], row[6:9], map(known, row[9:])
    if (
        math.isnan(whole[2])
        and not swell[0] > 0
        and whole[0] <= _WIND_SEA_MARGIN * developed_sea_height(row[9])
    ):
        whole[2] = row[10]  # a higher sea is swell, which may come from anywhere
    if math.isnan(whole[0]):
        return Sea(None, None, *wind)
    parts = [part for part in (wind_sea, swell) if part[0] > 0]
    parts_m = math.hypot(*(part[0] for part in parts))
    described = all(math.isfinite(sum(part)) for part in parts)
    if not (swell[0] > 0 and (described or math.isnan(sum(whole)))):
        return Sea(_waves(whole), None, *wind)
    if parts_m >= 0.8 * whole[0]:
        scale = whole[0] / parts_m
        return Sea(_waves(wind_sea, scale) if wind_sea[0] > 0 else None, _waves(swell, scale), *wind)
    if math.isfinite(sum(whole)):
        return Sea(_waves(whole), None, *wind)
    rest_m = math.sqrt(whole[0] ** 2 - swell[0] ** 2)
    return Sea(_waves([rest_m, *wind_sea[1:]]), _waves(swell), *wind)


def _waves(system: list[float], scale: float = 1.0) -> Waves:
    return Waves(system[0] * scale, known(system[1]), known(system[2]))
