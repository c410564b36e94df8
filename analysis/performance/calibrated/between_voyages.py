"""Terms that are constant within a voyage, so they can only be learnt with the hull's history."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.performance.calibrated.fit import FitInputs, LevelFit
from analysis.performance.calibrated.shape import BETWEEN_CURVES
from analysis.performance.calibrated.sources import source_offsets, weather_sources
from analysis.performance.group_values import unlearnt_error_effects
from analysis.performance.ship_hours import ShipHours

# The same fouling costs more speed at one draught than at another, because friction's share differs. This is
# the prior sd of the relative change in that loss, for each unit of ln(displacement). By judgement.
_DRAUGHT_EFFECT_SD = 0.2
# Points lost from the equator to a pole. By ISO 15016 the colder water alone costs about 1.7. The rest is for
# swell, by judgement.
_COLD_PRIOR, _COLD_SD = 2.5, 2.5


@dataclass(frozen=True)
class VoyageTerm:
    """`points` for each hour, times a learnt weight, are added to the value.

    The weight has a normal prior. With `is_real_change` the term is no error of measurement: the hull
    really costs more or less there. It is then added to the hull's history instead.
    """

    points: Array
    prior_sd: float = 1.0
    prior: float = 0.0
    is_real_change: bool = False


def between_voyage_terms(
    hours: ShipHours, inputs: FitInputs, fit: LevelFit, values: Array
) -> list[VoyageTerm]:
    """Terms for uncorrected weather, latitude, extrapolation, draught and each source of data.

    `values` has, for each hour, the value of its stretch in points.
    """
    unmodelled, beyond_curve = unlearnt_error_effects(
        hours, 100 / (hours.exponent * fit.calm * hours("power_kw"))
    ).T
    # Use one mean for each source of weather. The hourly size depends on speed, so it would fit speed noise.
    source = np.unique(weather_sources(hours), return_inverse=True)[1][hours.voyage]
    unmodelled = (np.bincount(source, fit.weight * unmodelled) / np.bincount(source, fit.weight))[source]
    return [
        VoyageTerm(unmodelled),
        VoyageTerm(_latitude_term(hours), _COLD_SD, _COLD_PRIOR),
        VoyageTerm(beyond_curve),
        VoyageTerm(
            np.minimum(values, 0) * inputs.shape[:, BETWEEN_CURVES], _DRAUGHT_EFFECT_SD, is_real_change=True
        ),
        *(
            VoyageTerm(each.applies[hours.voyage], each.prior_sd_given(hours, values), each.prior)
            for each in source_offsets(hours)
        ),
    ]


def _latitude_term(hours: ShipHours) -> Array:
    """sin²(latitude) minus its mean. It replaces the sea temperature where that is not logged."""
    square = hours.fact(
        lambda facts: np.nan if facts.latitude_deg is None else np.sin(np.radians(facts.latitude_deg)) ** 2
    )
    known = np.isfinite(square) & ~hours.has("water_kw").astype(bool)
    if not known.any():
        return np.zeros(len(known))
    return np.where(known, square - np.average(square[known], weights=hours("weight_h")[known]), 0)
