"""Uses the learnt weights: the gains shown to the user, and the corrections of single rows."""

import numpy as np

from analysis.array_types import Array
from analysis.performance.calibrated.fit import CORRECTIONS, PRIOR, PRIOR_SD, SHAPE
from analysis.performance.calibrated.shape import DISPLACEMENT
from analysis.performance.calibrated.terms import TERM_CAUSES, term_powers_kw
from analysis.performance.hourly_means import Columns
from analysis.performance.periods import Z_95
from analysis.performance.results import Calibration, Gain
from analysis.performance.rows.causes import CAUSES
from analysis.performance.ship_hours import ShipHours

# By judgement. A gain is listed only if the formula gives this share of the power,
_MIN_REPORTED_SHARE = 0.005
# and if its sd is under this share of the prior sd. The logs then count for at least half of it.
_MAX_PRIOR_SHARE = 0.7
_HEAD_SEAS_DEG, _FOLLOWING_SEAS_DEG = 60, 120  # off the bow: three equal sectors


def gains_of(hours: ShipHours, terms: Array, weights: Array, covariance: Array) -> tuple[Gain, ...]:
    """For each cause or sector, the learnt power divided by the formula's. Uncertain ones are left out."""
    is_swell_larger = hours("swell_scale_kw") > hours("sea_scale_kw")
    off_bow_deg, is_undirected = (
        np.where(is_swell_larger, hours(f"swell_{name}"), hours(f"sea_{name}"))
        for name in ("off_bow_deg", "is_undirected")
    )
    off_bow_deg = np.where(is_undirected > 0.5, np.nan, off_bow_deg)
    lacks_direction = hours("wind_spread_kw") > 0
    listed = [
        ("head wind", "wind", (hours("wind_kw") > 0) & ~lacks_direction),
        ("any wind", "wind", lacks_direction),
        ("head seas", "waves", off_bow_deg <= _HEAD_SEAS_DEG),
        ("beam seas", "waves", (off_bow_deg > _HEAD_SEAS_DEG) & (off_bow_deg <= _FOLLOWING_SEAS_DEG)),
        ("following seas", "waves", off_bow_deg > _FOLLOWING_SEAS_DEG),
        ("any seas", "waves", np.isnan(off_bow_deg)),
    ]
    by_sector = {cause for _, cause, _ in listed}
    listed += [
        (each.name, each.name, hours(f"{each.name}_kw") > 0) for each in CAUSES if each.name not in by_sector
    ]
    gains = []
    for title, cause, chosen in listed:
        mean_terms = np.zeros(len(PRIOR))
        mean_terms[CORRECTIONS] = (chosen @ terms) * (cause == TERM_CAUSES) / max(chosen.sum(), 1)
        by_formula, sd = float(mean_terms @ (PRIOR > 0)), float(np.sqrt(mean_terms @ covariance @ mean_terms))
        if by_formula > _MIN_REPORTED_SHARE and sd < _MAX_PRIOR_SHARE * np.linalg.norm(mean_terms * PRIOR_SD):
            gains.append(Gain(title, float(mean_terms @ weights) / by_formula, Z_95 * sd / by_formula))
    return tuple(gains)


def learnt_powers_kw(
    terms_kw: Array, weights: Array, has_waves: Array | bool, has_wind: Array | bool
) -> Columns:
    """Each cause's learnt power. The propeller's extra loss under load goes to waves, or else to wind."""

    def total_kw(cause: str) -> Array:
        return np.asarray(terms_kw @ (weights[CORRECTIONS] * (cause == TERM_CAUSES)).astype(terms_kw.dtype))

    powers_kw, load_kw = {cause.name: total_kw(cause.name) for cause in CAUSES}, total_kw("load")
    powers_kw["waves"] += np.where(has_waves, load_kw, 0)
    powers_kw["wind"] += np.where(has_waves, 0, load_kw)
    # Wind and sea come together, so the fit can mix them up. Negative wave power is given to the wind.
    helping_kw = np.minimum(powers_kw["waves"], 0) * has_wind
    return powers_kw | {"waves": powers_kw["waves"] - helping_kw, "wind": powers_kw["wind"] + helping_kw}


def displacement_factor(off_curve: Array, calibration: Calibration) -> Array:
    """The learnt factor on top of the Admiralty formula, from a row's displacement to the curve's."""
    return np.asarray(np.exp(-calibration.weights[SHAPE][DISPLACEMENT] * off_curve))


def recorrected(columns: Columns, calibration: Calibration) -> Columns:
    """The same columns with the learnt weights applied."""
    zeros = np.zeros_like(columns["power_kw"])
    terms_kw = term_powers_kw(lambda name: columns.get(name, zeros))
    learnt = learnt_powers_kw(
        terms_kw, np.array(calibration.weights), "waves_kw" in columns, "wind_kw" in columns
    )
    changed = {f"{cause}_kw": power_kw for cause, power_kw in learnt.items() if f"{cause}_kw" in columns}
    changed |= {"power_kw": columns["power_kw"], "corrected_kw": columns["power_kw"] - sum(changed.values())}
    factor = displacement_factor(columns["off_curve"], calibration)
    return columns | {name: factor * power_kw for name, power_kw in changed.items()}
