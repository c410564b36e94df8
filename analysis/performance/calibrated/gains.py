"""What the learnt weights come to: the gains in words, and the corrections of single rows."""

import numpy as np

from analysis.array_types import Array
from analysis.performance.calibrated.fit import CORRECTIONS, PRIOR, SHAPE, SPREAD
from analysis.performance.calibrated.shape import DISPLACEMENT
from analysis.performance.calibrated.terms import TERM_CAUSES, term_powers_kw
from analysis.performance.hourly_means import Columns
from analysis.performance.periods import Z_95
from analysis.performance.results import Calibration, Gain
from analysis.performance.rows.causes import CAUSES
from analysis.performance.ship_hours import ShipHours

_MIN_REPORTED_SHARE = 0.005
_MAX_PRIOR_SHARE = 0.7  # of the spread before any data: the logs then count for at least half


def gains_of(of: ShipHours, terms: Array, weights: Array, covariance: Array) -> tuple[Gain, ...]:
    """Learnt over formula power, where the formula gives enough to compare with and the data has a say."""
    swell_leads = of("swell_scale_kw") > of("sea_scale_kw")
    off_bow_deg, is_undirected = (
        np.where(swell_leads, of(f"swell_{name}"), of(f"sea_{name}"))
        for name in ("off_bow_deg", "is_undirected")
    )
    off_bow_deg = np.where(is_undirected > 0.5, np.nan, off_bow_deg)
    only_force = of("wind_spread_kw") > 0
    listed = [
        ("head wind", "wind", (of("wind_kw") > 0) & ~only_force),
        ("any wind", "wind", only_force),
        ("head seas", "waves", off_bow_deg <= 60),
        ("beam seas", "waves", (off_bow_deg > 60) & (off_bow_deg <= 120)),
        ("following seas", "waves", off_bow_deg > 120),
        ("any seas", "waves", np.isnan(off_bow_deg)),
    ]
    by_sector = {cause for _, cause, _ in listed}
    listed += [
        (each.name, each.name, of(f"{each.name}_kw") > 0) for each in CAUSES if each.name not in by_sector
    ]
    gains = []
    for title, cause, chosen in listed:
        usual = np.zeros(len(PRIOR))
        usual[CORRECTIONS] = (chosen @ terms) * (cause == TERM_CAUSES) / max(chosen.sum(), 1)
        by_formula, spread = float(usual @ (PRIOR > 0)), float(np.sqrt(usual @ covariance @ usual))
        if by_formula > _MIN_REPORTED_SHARE and spread < _MAX_PRIOR_SHARE * np.linalg.norm(usual * SPREAD):
            gains.append(Gain(title, float(usual @ weights) / by_formula, Z_95 * spread / by_formula))
    return tuple(gains)


def learnt_powers_kw(
    terms_kw: Array, weights: Array, has_waves: Array | bool, has_wind: Array | bool
) -> Columns:
    """By cause. The propeller's extra loss under load goes with the waves, or else with the wind."""

    def total_kw(cause: str) -> Array:
        return np.asarray(terms_kw @ (weights[CORRECTIONS] * (cause == TERM_CAUSES)).astype(terms_kw.dtype))

    powers_kw, load_kw = {cause.name: total_kw(cause.name) for cause in CAUSES}, total_kw("load")
    powers_kw["waves"] += np.where(has_waves, load_kw, 0)
    powers_kw["wind"] += np.where(has_waves, 0, load_kw)
    # Wind and sea come together, so the fit can trade one for the other. It is the wind that helps her on.
    helping_kw = np.minimum(powers_kw["waves"], 0) * has_wind
    return powers_kw | {"waves": powers_kw["waves"] - helping_kw, "wind": powers_kw["wind"] + helping_kw}


def displacement_factor(off_curve: Array, calibration: Calibration) -> Array:
    """What her own law of displacement adds to the Admiralty formula, from a row to the voyage's curve."""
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
