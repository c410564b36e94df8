"""The terms that no single voyage shows. They are learnt with the hull's history."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis.performance.calibrated.fit import Hours, Levels
from analysis.performance.calibrated.shape import BETWEEN_CURVES
from analysis.performance.calibrated.sources import source_offsets, weather_sources
from analysis.performance.calibrated.witnesses import witness_effects
from analysis.performance.measured import unlearnt_effects
from analysis.performance.ship_hours import ShipHours
from analysis.units import Array

_WITNESS_SPREAD = 0.3  # of the share of a comparison that is taken off the value
# The same fouling costs more speed at one draught than at another, as friction's share differs.
# This is the share of the loss, for a change of displacement by the factor e.
_DRAUGHT_SHARE = 0.2


@dataclass(frozen=True)
class VoyageTerm:
    """`points` for each hour, times a learnt weight, are added to the value.

    It `belongs` to the curve that the voyage is set against, to that voyage alone, or to the hull itself.
    """

    points: Array
    belongs: Literal["curve", "voyage", "hull"]
    spread: float = 1.0
    prior: float = 0.0


def between_voyage_terms(of: ShipHours, hours: Hours, fit: Levels, values: Array) -> list[VoyageTerm]:
    """`values` are the points of each hour's stretch, by `fit`."""
    unseen, beyond_curve = unlearnt_effects(of, 100 / (of.exponent * fit.calm * of("power_kw"))).T
    # One size for each source of weather. Its size by the hour follows her speed, and would fit that noise.
    source = np.unique(weather_sources(of), return_inverse=True)[1][of.voyage]
    unseen = (np.bincount(source, fit.weight * unseen) / np.bincount(source, fit.weight))[source]
    return [
        VoyageTerm(unseen, "curve"),
        VoyageTerm(beyond_curve, "curve"),
        VoyageTerm(np.minimum(values, 0) * hours.shape[:, BETWEEN_CURVES], "hull", _DRAUGHT_SHARE),
        *(VoyageTerm(points, "voyage", _WITNESS_SPREAD) for points in witness_effects(of, hours).T),
        *(
            VoyageTerm(each.applies[of.voyage], "curve", each.spread_beside(of, values), each.prior)
            for each in source_offsets(of)
        ),
    ]
