"""Added resistance in wind sea and swell."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array, Values
from analysis.findings import Finding
from analysis.performance.rows.causes.cause import (
    USUAL_OFF_BOW_DEG,
    Cause,
    Correction,
    VoyageInputs,
    over_all_angles,
)
from analysis.performance.rows.seas import Sea, Seas, logged_seas, sea_from_wind
from analysis.performance.rows.wave_resistance import BOW_SECTOR_MODELS, MODEL_NAMES, WaveModel, wave_model
from analysis.physics.waves import STAWAVE_SECTOR_DEG
from analysis.ship.particulars import Particulars
from analysis.units import GRAVITY_MS2, SEA_DENSITY_KG_M3

# Height in m and period in s on the ocean: what a voyage may hide where no waves were logged.
_USUAL_SEA = {"sea": (1.5, 5.0), "swell": (1.8, 9.0)}
_GUESSED_SEA_SHARE = 0.2  # how wrong a wave correction may stay when its period or direction is guessed


@dataclass
class WaveCorrection(Correction):
    seas: Seas | None = None
    wave_model: WaveModel | None = None

    def height_outside_sector_m(self) -> Array | None:
        """The sea that a bow-sector model says nothing about; None for a model that covers all headings."""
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
    known = logged_seas(logged, voyage.measured.heading_deg, voyage.wind, settings.wave_source, any_direction)
    known = known or sea_from_wind(logged, voyage.wind, any_direction)
    is_rough = method.learns_gains and (logged.is_daily or (known is not None and known.is_estimate))
    may_estimate = method.learns_gains or settings.wave_source == "wind"
    if name == "off":
        by_method = settings.wave_model == "auto"
        found = _skipped(f"{method.name} leaves them in" if by_method else "it is switched off")
    elif known is None or (known.is_estimate and not may_estimate):
        found = _skipped(f"no wave height {'or wind is' if any_direction else 'and direction are'} logged")
    elif model := wave_model(
        name, voyage.particulars, loading.draught_fore_m, loading.draught_aft_m, is_rough
    ):
        found = _corrected(voyage, known, model)
    else:
        found = _skipped(f"{MODEL_NAMES[name]} fails at this trim and draught")
    found.unseen_n += _unseen_n(voyage, known, found)
    return found


def _skipped(why: str) -> WaveCorrection:
    warning = Finding("skipped", f"Waves were not corrected: {why}.")
    return WaveCorrection(f"not corrected: {why}", findings=[warning])


def _corrected(voyage: VoyageInputs, seas: Seas, model: WaveModel) -> WaveCorrection:
    found = WaveCorrection(
        f"{MODEL_NAMES[model.name]}, from {seas.source.replace('_', ' ')}",
        findings=[
            *seas.findings,
            *model.range_findings(voyage.logged.typical_by_hours(voyage.speed_ms) or 0.0),
        ],
        seas=seas,
        wave_model=model,
    )
    # rho g B^2 / L / 16, times the height squared, is the yardstick of added resistance in waves.
    scale_n = (
        SEA_DENSITY_KG_M3 * GRAVITY_MS2 * voyage.particulars.breadth_m**2 / voyage.particulars.lpp_m / 16
    )
    for part, sea in seas.parts.items():
        found.parts_n[part] = model.resistance_n(part, sea, voyage.speed_ms)
        found.features |= {f"{part}_off_bow_deg": sea.off_bow_deg, f"{part}_period_s": sea.period_s}
        found.scales_n[f"{part}_scale"] = scale_n * sea.height_m**2
        if voyage.method.learns_gains:
            _fill_undirected(found, part, sea, model, voyage.speed_ms)
    if seas.is_estimate:
        found.features["sea_is_estimate"] = np.ones(voyage.logged.count, np.float32)
    elif any(each.kind == "estimate" for each in seas.findings):
        found.unseen_n = _GUESSED_SEA_SHARE * np.abs(np.nan_to_num(np.sum([*found.parts_n.values()], axis=0)))
    if model.name in BOW_SECTOR_MODELS:
        message = f"Waves more than {STAWAVE_SECTOR_DEG:g} deg off the bow were not corrected."
        found.findings.append(Finding("skipped", message, "note", "wave_dir_deg"))
    return found


def _fill_undirected(found: Correction, part: str, sea: Sea, model: WaveModel, speed_ms: Array) -> None:
    """A height without a direction still says how much she was slowed on average."""
    rows = np.isnan(sea.off_bow_deg) & np.isfinite(sea.height_m)
    if not rows.any():
        return
    mean_n, found.scales_n[f"{part}_spread"] = over_all_angles(
        lambda deg: model.resistance_n(
            part, Sea(sea.height_m[rows], sea.period_s[rows], deg), speed_ms[rows]
        ),
        rows,
    )
    found.parts_n[part] = np.where(rows, mean_n, found.parts_n[part])
    found.features[f"{part}_off_bow_deg"] = np.where(rows, 90, sea.off_bow_deg)
    found.features[f"{part}_is_undirected"] = rows.astype(np.float32)


def _unseen_n(voyage: VoyageInputs, known: Seas | None, found: WaveCorrection) -> Values:
    """The sea that was not logged, and the part of a logged one that the model leaves out."""
    parts = known.parts if known else {}
    unknown = [] if known and known.source == "total" else [part for part in _USUAL_SEA if part not in parts]
    all_headings = found.wave_model is not None and found.wave_model.name not in BOW_SECTOR_MODELS
    if all_headings and not unknown:
        return 0.0
    draught_m, speed_ms = voyage.loading.draught_m, voyage.speed_ms
    yardstick = wave_model("snnm", Particulars(voyage.particulars.ship), draught_m, draught_m, is_rough=True)
    if yardstick is None:
        return 0.0
    unseen_n: Values = 0.0
    for part in unknown:
        usual = Sea(*(np.array([value], np.float32) for value in (*_USUAL_SEA[part], USUAL_OFF_BOW_DEG)))
        unseen_n += 0.5 * yardstick.resistance_n(part, usual, speed_ms)
    for part, sea in () if all_headings else parts.items():
        off_bow_deg = np.nan_to_num(sea.off_bow_deg, nan=USUAL_OFF_BOW_DEG)
        whole_n = yardstick.resistance_n(part, Sea(sea.height_m, sea.period_s, off_bow_deg), speed_ms)
        unseen_n += np.abs(np.nan_to_num(whole_n - found.parts_n.get(part, 0.0)))
    return unseen_n


WAVES = Cause("waves", "~", _correct, passing_error=0.45, lasting_error=0.35, gain_spread=0.35)
