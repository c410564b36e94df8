"""The terms that no single voyage shows. They are learnt with the hull's history."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.performance.calibrated.fit import Hours, Levels
from analysis.performance.calibrated.shape import BETWEEN_CURVES
from analysis.performance.calibrated.sources import source_offsets, weather_sources
from analysis.performance.measured import unlearnt_effects
from analysis.performance.ship_hours import ShipHours

# The same fouling costs more speed at one draught than at another, as friction's share differs.
# This is the share of the loss, for a change of displacement by the factor e.
_DRAUGHT_SHARE = 0.2
# Points, from the equator to a pole. By ISO 15016 the colder water alone costs about 1.7; the rest is swell.
_COLD_PRIOR, _COLD_SPREAD = 2.5, 2.5


@dataclass(frozen=True)
class VoyageTerm:
    """`points` for each hour, times a learnt weight, are added to the value.

    One that `is_of_hull` is no error, so it is added to the hull's history instead.
    """

    points: Array
    spread: float = 1.0
    prior: float = 0.0
    is_of_hull: bool = False


def between_voyage_terms(of: ShipHours, hours: Hours, fit: Levels, values: Array) -> list[VoyageTerm]:
    """`values` are the points of each hour's stretch, by `fit`."""
    unseen, beyond_curve = unlearnt_effects(of, 100 / (of.exponent * fit.calm * of("power_kw"))).T
    # One size for each source of weather. Its size by the hour follows her speed, and would fit that noise.
    source = np.unique(weather_sources(of), return_inverse=True)[1][of.voyage]
    unseen = (np.bincount(source, fit.weight * unseen) / np.bincount(source, fit.weight))[source]
    return [
        VoyageTerm(unseen),
        VoyageTerm(_higher_latitude(of), _COLD_SPREAD, _COLD_PRIOR),
        VoyageTerm(beyond_curve),
        VoyageTerm(np.minimum(values, 0) * hours.shape[:, BETWEEN_CURVES], _DRAUGHT_SHARE, is_of_hull=True),
        *(
            VoyageTerm(each.applies[of.voyage], each.spread_beside(of, values), each.prior)
            for each in source_offsets(of)
        ),
    ]


def _higher_latitude(of: ShipHours) -> Array:
    """Stands in for a sea temperature that is not logged: the square of its sine, less her usual one."""
    square = of.fact(
        lambda facts: np.nan if facts.latitude_deg is None else np.sin(np.radians(facts.latitude_deg)) ** 2
    )
    known = np.isfinite(square) & ~of.has("water_kw").astype(bool)
    if not known.any():
        return np.zeros(len(known))
    return np.where(known, square - np.average(square[known], weights=of("weight_h")[known]), 0)
