"""Added resistance in wind sea and swell."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array, Values
from analysis.findings import Finding
from analysis.performance.rows.causes.cause import (
    USUAL_OFF_BOW_DEG,
    Correction,
    SpeedLossCause,
    VoyageInputs,
    over_all_angles,
)
from analysis.performance.rows.seas import VoyageWaves, WaveSeries, logged_seas, sea_from_wind
from analysis.performance.rows.wave_resistance import BOW_SECTOR_MODELS, MODEL_NAMES, WaveModel, wave_model
from analysis.physics.waves import STAWAVE_SECTOR_DEG
from analysis.ship.particulars import Particulars
from analysis.units import GRAVITY_MS2, SEA_DENSITY_KG_M3

# By judgement.
# The usual height in m and period in s on the ocean, assumed where no waves were logged.
_USUAL_SEA = {"sea": (1.5, 5.0), "swell": (1.8, 9.0)}
_USUAL_SEA_SHARE = 0.5  # of that sea's resistance, which counts as unmodelled
_GUESSED_SEA_SHARE = 0.2  # the error of a wave correction whose period or direction is guessed


@dataclass
class WaveCorrection(Correction):
    seas: VoyageWaves | None = None
    wave_model: WaveModel | None = None

    def height_outside_sector_m(self) -> Array | None:
        """The height of the waves outside a STAWAVE model's bow sector. None for other models."""
        if self.seas is None or self.wave_model is None or self.wave_model.name not in BOW_SECTOR_MODELS:
            return None
        squares = [
            sea.height_m**2 * (sea.off_bow_deg > STAWAVE_SECTOR_DEG) for sea in self.seas.parts.values()
        ]
        return np.asarray(np.sqrt(np.sum(squares, axis=0)))


def _correct(voyage: VoyageInputs) -> WaveCorrection:
    settings, method, loading, logged = voyage.settings, voyage.method, voyage.loading, voyage.logged
    name = method.wave_model if settings.wave_model == "auto" or method.decomposes else settings.wave_model
    any_direction = method.learns_gains
    seas = logged_seas(logged, voyage.measured.heading_deg, voyage.wind, settings.wave_source, any_direction)
    seas = seas or sea_from_wind(logged, voyage.wind, any_direction)
    is_coarse = method.learns_gains and (logged.is_daily or (seas is not None and seas.is_estimate))
    may_estimate = method.learns_gains or settings.wave_source == "wind"
    if name == "off":
        by_method = settings.wave_model == "auto"
        correction = _skipped(f"{method.name} leaves them in" if by_method else "it is switched off")
    elif seas is None or (seas.is_estimate and not may_estimate):
        correction = _skipped(
            f"no wave height {'or wind is' if any_direction else 'and direction are'} logged"
        )
    elif model := wave_model(
        name, voyage.particulars, loading.draught_fore_m, loading.draught_aft_m, is_coarse
    ):
        correction = _corrected(voyage, seas, model)
    else:
        correction = _skipped(f"{MODEL_NAMES[name]} fails at this trim and draught")
    correction.unmodelled_n += _unmodelled_n(voyage, seas, correction)
    return correction


def _skipped(why: str) -> WaveCorrection:
    warning = Finding("skipped", f"Waves were not corrected: {why}.")
    return WaveCorrection(f"not corrected: {why}", findings=[warning])


def _corrected(voyage: VoyageInputs, seas: VoyageWaves, model: WaveModel) -> WaveCorrection:
    correction = WaveCorrection(
        f"{MODEL_NAMES[model.name]}, from {seas.source.replace('_', ' ')}",
        findings=[
            *seas.findings,
            *model.range_findings(voyage.logged.typical_by_hours(voyage.speed_ms) or 0.0),
        ],
        seas=seas,
        wave_model=model,
    )
    # rho g B^2 H^2 / (16 L) is the usual scale of added resistance in waves.
    scale_n = (
        SEA_DENSITY_KG_M3 * GRAVITY_MS2 * voyage.particulars.breadth_m**2 / voyage.particulars.lpp_m / 16
    )
    for part, sea in seas.parts.items():
        correction.parts_n[part] = model.resistance_n(part, sea, voyage.speed_ms)
        correction.features |= {f"{part}_off_bow_deg": sea.off_bow_deg, f"{part}_period_s": sea.period_s}
        correction.scales_n[f"{part}_scale"] = scale_n * sea.height_m**2
        if voyage.method.learns_gains:
            _fill_undirected(correction, part, sea, model, voyage.speed_ms)
    if seas.is_estimate:
        correction.features["sea_is_estimate"] = np.ones(voyage.logged.count, np.float32)
    elif any(each.kind == "estimate" for each in seas.findings):
        correction.unmodelled_n = _GUESSED_SEA_SHARE * np.abs(
            np.nan_to_num(np.sum([*correction.parts_n.values()], axis=0))
        )
    if model.name in BOW_SECTOR_MODELS:
        message = f"Waves more than {STAWAVE_SECTOR_DEG:g} deg off the bow were not corrected."
        correction.findings.append(Finding("skipped", message, "note", "wave_dir_deg"))
    return correction


def _fill_undirected(
    correction: Correction, part: str, sea: WaveSeries, model: WaveModel, speed_ms: Array
) -> None:
    """In rows with a height but no direction, uses the mean resistance over all directions."""
    rows = np.isnan(sea.off_bow_deg) & np.isfinite(sea.height_m)
    if not rows.any():
        return
    mean_n, correction.scales_n[f"{part}_spread"] = over_all_angles(
        lambda deg: model.resistance_n(
            part, WaveSeries(sea.height_m[rows], sea.period_s[rows], deg), speed_ms[rows]
        ),
        rows,
    )
    correction.parts_n[part] = np.where(rows, mean_n, correction.parts_n[part])
    correction.features[f"{part}_off_bow_deg"] = np.where(rows, 90, sea.off_bow_deg)
    correction.features[f"{part}_is_undirected"] = rows.astype(np.float32)


def _unmodelled_n(voyage: VoyageInputs, seas: VoyageWaves | None, correction: WaveCorrection) -> Values:
    """The likely resistance of waves that were not logged, or that the chosen model leaves out."""
    parts = seas.parts if seas else {}
    unknown = [] if seas and seas.source == "total" else [part for part in _USUAL_SEA if part not in parts]
    all_headings = correction.wave_model is not None and correction.wave_model.name not in BOW_SECTOR_MODELS
    if all_headings and not unknown:
        return 0.0
    draught_m, speed_ms = voyage.loading.draught_m, voyage.speed_ms
    snnm = wave_model("snnm", Particulars(voyage.particulars.ship), draught_m, draught_m, is_coarse=True)
    if snnm is None:
        return 0.0
    unmodelled_n: Values = 0.0
    for part in unknown:
        usual = WaveSeries(
            *(np.array([value], np.float32) for value in (*_USUAL_SEA[part], USUAL_OFF_BOW_DEG))
        )
        unmodelled_n += _USUAL_SEA_SHARE * snnm.resistance_n(part, usual, speed_ms)
    if all_headings:
        return unmodelled_n
    for part, sea in parts.items():
        off_bow_deg = np.nan_to_num(sea.off_bow_deg, nan=USUAL_OFF_BOW_DEG)
        whole_n = snnm.resistance_n(part, WaveSeries(sea.height_m, sea.period_s, off_bow_deg), speed_ms)
        unmodelled_n += np.abs(np.nan_to_num(whole_n - correction.parts_n.get(part, 0.0)))
    return unmodelled_n


WAVES = SpeedLossCause("waves", "~", _correct, random_error=0.45, systematic_error=0.35, gain_sd=0.35)
