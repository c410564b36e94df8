"""Added resistance in wind."""

import numpy as np

from analysis.findings import Finding
from analysis.performance.rows.causes.cause import (
    USUAL_OFF_BOW_DEG,
    Cause,
    Correction,
    VoyageInputs,
    over_all_angles,
)
from analysis.performance.rows.wind import MIN_COVERAGE, Wind, wind_steps
from analysis.physics.angles import fold
from analysis.physics.wind import REFERENCE_HEIGHT_M
from analysis.units import KNOT_MS

_USUAL_WIND_MS = 7.0  # on the ocean: what a voyage may hide where no wind was logged


def _correct(voyage: VoyageInputs) -> Correction:
    wind, logged = voyage.wind, voyage.logged
    if not voyage.method.corrects_wind or voyage.settings.wind_model == "off":
        return _skipped(voyage, "it is switched off")
    if wind is None or logged.coverage(wind.speed_ms) < MIN_COVERAGE:
        return _skipped(voyage, "no wind is logged")
    has_direction = logged.coverage(wind.ahead_ms) >= MIN_COVERAGE
    if not has_direction and not voyage.method.learns_gains:
        return _skipped(voyage, "its direction or the heading is not logged")
    steps = wind_steps(logged, voyage.measured, wind, voyage.profile)
    found = Correction(
        f"{voyage.profile.source}, {wind.source}" + ", any direction" * (not has_direction),
        {"wind": np.asarray(steps["wind_n"])},
        steps=steps,
        features={"felt_off_bow_deg": fold(steps["felt_deg"])},
        scales_n={"wind_scale": np.asarray(0.6 * voyage.profile.area_m2 * steps["felt_ms"] ** 2)},
    )
    if wind.source != "anemometer" or not has_direction:
        found.scales_n["wind_force"] = 0.6 * voyage.profile.area_m2 * wind.speed_ms**2
    else:
        own_n = 0.6 * voyage.profile.area_m2 * (voyage.measured.sog_kn * KNOT_MS) ** 2
        found.scales_n["wind_felt"] = found.scales_n["wind_scale"] - own_n
    if voyage.method.learns_gains:
        _fill_undirected(found, voyage, wind)
    if not has_direction:
        message = "The wind's direction or the heading is not logged, so all directions count alike."
        found.findings.append(Finding("undirected", message, "note"))
    return found


def _fill_undirected(found: Correction, voyage: VoyageInputs, wind: Wind) -> None:
    """A force without a direction still says how much she was slowed on average."""
    rows = np.isnan(wind.ahead_ms) & np.isfinite(wind.speed_ms)
    if not rows.any():
        return
    force_ms, sog_ms = wind.at(REFERENCE_HEIGHT_M)[rows], voyage.measured.sog_kn[rows] * KNOT_MS
    mean_n, spread_n = over_all_angles(lambda deg: voyage.profile.resistance_n(force_ms, deg, sog_ms), rows)
    found.steps["wind_n"] = found.parts_n["wind"] = np.where(rows, mean_n, found.parts_n["wind"])
    found.scales_n["wind_spread"] = spread_n
    for values in (*found.features.values(), *found.scales_n.values()):
        values[rows & np.isnan(values)] = 0


def _skipped(voyage: VoyageInputs, why: str) -> Correction:
    force_ms = (
        _USUAL_WIND_MS
        if voyage.wind is None
        else np.nan_to_num(voyage.wind.at(REFERENCE_HEIGHT_M), nan=_USUAL_WIND_MS)
    )
    return Correction(
        f"not corrected: {why}",
        findings=[Finding("skipped", f"Wind was not corrected: {why}.")],
        unseen_n=0.5 * np.abs(voyage.profile.resistance_n(force_ms, USUAL_OFF_BOW_DEG, voyage.speed_ms)),
    )


WIND = Cause("wind", "/", _correct, passing_error=0.15, lasting_error=0.25, gain_spread=0.3)
