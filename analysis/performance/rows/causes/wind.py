"""Added resistance in wind."""

import numpy as np

from analysis.findings import Finding
from analysis.performance.rows.causes.cause import (
    USUAL_OFF_BOW_DEG,
    Correction,
    SpeedLossCause,
    VoyageInputs,
    over_all_angles,
)
from analysis.performance.rows.wind import MIN_COVERAGE, TrueWind, wind_steps
from analysis.physics.angles import fold
from analysis.physics.wind import REFERENCE_HEIGHT_M
from analysis.units import KNOT_MS

# By judgement.
_USUAL_WIND_MS = 7.0  # on the ocean; assumed where no wind was logged
_UNMODELLED_SHARE = 0.5  # of the resistance of a wind that was not corrected
_HALF_AIR_DENSITY = 0.6  # kg/m3, rounded: it only scales terms whose weights are learnt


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
    drag_factor = _HALF_AIR_DENSITY * voyage.profile.area_m2
    correction = Correction(
        f"{voyage.profile.source}, {wind.source}" + ("" if has_direction else ", any direction"),
        {"wind": np.asarray(steps["wind_n"])},
        steps=steps,
        features={"wind_off_bow_deg": fold(steps["relative_wind_deg"])},
        scales_n={"wind_scale": np.asarray(drag_factor * steps["relative_wind_ms"] ** 2)},
    )
    if wind.source != "anemometer" or not has_direction:
        correction.scales_n["wind_force"] = drag_factor * wind.speed_ms**2
    else:
        still_air_n = drag_factor * (voyage.measured.sog_kn * KNOT_MS) ** 2
        correction.scales_n["wind_relative"] = correction.scales_n["wind_scale"] - still_air_n
    if voyage.method.learns_gains:
        _fill_undirected(correction, voyage, wind)
    if not has_direction:
        message = "The wind's direction or the heading is not logged, so all directions count alike."
        correction.findings.append(Finding("undirected", message, "note"))
    return correction


def _fill_undirected(correction: Correction, voyage: VoyageInputs, wind: TrueWind) -> None:
    """In rows with a wind speed but no direction, uses the mean resistance over all directions."""
    rows = np.isnan(wind.ahead_ms) & np.isfinite(wind.speed_ms)
    if not rows.any():
        return
    true_ms, sog_ms = wind.at(REFERENCE_HEIGHT_M)[rows], voyage.measured.sog_kn[rows] * KNOT_MS
    mean_n, spread_n = over_all_angles(lambda deg: voyage.profile.resistance_n(true_ms, deg, sog_ms), rows)
    correction.steps["wind_n"] = correction.parts_n["wind"] = np.where(
        rows, mean_n, correction.parts_n["wind"]
    )
    correction.scales_n["wind_spread"] = spread_n
    for values in (*correction.features.values(), *correction.scales_n.values()):
        values[rows & np.isnan(values)] = 0


def _skipped(voyage: VoyageInputs, why: str) -> Correction:
    true_ms = (
        _USUAL_WIND_MS
        if voyage.wind is None
        else np.nan_to_num(voyage.wind.at(REFERENCE_HEIGHT_M), nan=_USUAL_WIND_MS)
    )
    return Correction(
        f"not corrected: {why}",
        findings=[Finding("skipped", f"Wind was not corrected: {why}.")],
        unmodelled_n=_UNMODELLED_SHARE
        * np.abs(voyage.profile.resistance_n(true_ms, USUAL_OFF_BOW_DEG, voyage.speed_ms)),
    )


WIND = SpeedLossCause("wind", "/", _correct, random_error=0.15, systematic_error=0.25, gain_sd=0.3)
