"""Works out what wind, waves and water added to each row's resistance, and what was left uncorrected."""

from dataclasses import dataclass, field

import numpy as np

from analysis.findings import Finding, Level
from analysis.performance.methods import Method
from analysis.performance.rows.loading import Loading
from analysis.performance.rows.logged import Logged
from analysis.performance.rows.measurements import Measurements
from analysis.performance.rows.seas import Sea, Seas, logged_seas, sea_from_wind
from analysis.performance.rows.wave_resistance import BOW_SECTOR_MODELS, MODEL_NAMES, WaveModel, wave_model
from analysis.performance.rows.wind import MIN_COVERAGE, Wind, choose_wind, wind_steps
from analysis.physics import hull_form, water
from analysis.physics.waves import STAWAVE_SECTOR_DEG
from analysis.physics.wind import REFERENCE_HEIGHT_M
from analysis.ship.analysis_settings import AnalysisSettings
from analysis.ship.particulars import Particulars
from analysis.ship.windage import wind_profile
from analysis.units import KNOT_MS, Array, Values

# Ordinary ocean weather on the bow: the size of what a voyage may hide where nothing was logged.
_USUAL_WIND_MS = 7.0
_USUAL_SEA = {"sea": (1.5, 5.0), "swell": (1.8, 9.0)}  # height in m, period in s
_USUAL_OFF_BOW_DEG = 60.0
_GUESSED_SEA_SHARE = 0.2  # how wrong a wave correction may stay when its period or direction is guessed


@dataclass
class Corrections:
    """`resistance_n` has wind, sea, swell and water, each only if it was corrected.

    `unseen_n` is the likely size of the weather that was not, for the uncertainty.
    """

    logged: Logged
    measured: Measurements
    loading: Loading
    particulars: Particulars
    settings: AnalysisSettings
    method: Method
    resistance_n: dict[str, Array] = field(default_factory=dict)
    steps: dict[str, Values] = field(default_factory=dict)
    models: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    unseen_n: Values = 0.0
    wind: Wind | None = None
    seas: Seas | None = None
    wave_model: WaveModel | None = None

    def __post_init__(self) -> None:
        self.speed_ms = np.maximum(self.measured.speed_kn * KNOT_MS, 0.1)
        self.profile = wind_profile(self.particulars, self.loading.draught_m, self._wind_model)
        self.wind = choose_wind(
            self.logged, self.measured, self.particulars, self.profile, self.settings.wind_source
        )
        self._correct_wind()
        self._correct_waves()
        self._correct_water()

    @property
    def _wind_model(self) -> str:
        return "auto" if self.settings.wind_model == "off" else self.settings.wind_model

    def height_outside_sector_m(self) -> Array | None:
        """The sea that a bow-sector model says nothing about; None for a model that covers all headings."""
        if self.seas is None or self.wave_model is None or self.wave_model.name not in BOW_SECTOR_MODELS:
            return None
        squares = [
            sea.height_m**2 * (sea.off_bow_deg > STAWAVE_SECTOR_DEG) for sea in self.seas.parts.values()
        ]
        return np.asarray(np.sqrt(np.sum(squares, axis=0)))

    def _skip(self, cause: str, why: str, by_design: bool = False) -> None:
        self.models[cause] = f"not corrected: {why}"
        if not self.method.decomposes:
            subject = {"wind": "Wind was", "waves": "Waves were", "water": "Water temperature was"}[cause]
            level: Level = "note" if by_design or cause == "water" else "warning"
            self.findings.append(Finding("skipped", f"{subject} not corrected: {why}.", level))

    def _correct_wind(self) -> None:
        wind = self.wind
        if not self.method.corrects_wind or self.settings.wind_model == "off":
            self._skip("wind", "it is switched off")
        elif wind is None or self.logged.coverage(wind.speed_ms) < MIN_COVERAGE:
            self._skip("wind", "no wind is logged")
        elif self.logged.coverage(wind.ahead_ms) < MIN_COVERAGE:
            self._skip("wind", "its direction or the heading is not logged")
        else:
            self.steps |= wind_steps(self.logged, self.measured, wind, self.profile)
            self.resistance_n["wind"] = np.asarray(self.steps["wind_n"])
            self.models["wind"] = f"{self.profile.source}, {wind.source}"
            return
        force_ms = (
            _USUAL_WIND_MS if wind is None else np.nan_to_num(wind.at(REFERENCE_HEIGHT_M), nan=_USUAL_WIND_MS)
        )
        self.unseen_n += 0.5 * np.abs(self.profile.resistance_n(force_ms, _USUAL_OFF_BOW_DEG, self.speed_ms))

    def _correct_waves(self) -> None:
        settings = self.settings
        name = (
            self.method.wave_model
            if settings.wave_model == "auto" or self.method.decomposes
            else settings.wave_model
        )
        known = logged_seas(self.logged, self.measured.heading_deg, self.wind, settings.wave_source)
        known = known or sea_from_wind(self.logged, self.wind)
        may_estimate = self.method.learns_gains or settings.wave_source == "wind"
        if name == "off":
            by_method = settings.wave_model == "auto"
            self._skip("waves", f"{self.method.name} leaves them in" if by_method else "it is switched off")
        elif known is None or (known.is_estimate and not may_estimate):
            self._skip("waves", "no wave height and direction are logged")
        elif (model := self._model(name, self.particulars)) is None:
            self._skip("waves", f"{MODEL_NAMES[name]} fails at this trim and draught")
        else:
            self.seas, self.wave_model = known, model
            self.resistance_n |= {
                part: model.resistance_n(part, sea, self.speed_ms) for part, sea in known.parts.items()
            }
            self.models["waves"] = f"{MODEL_NAMES[name]}, from {known.source.replace('_', ' ')}"
            self.findings += [
                *known.findings,
                *model.range_findings(self.logged.typical(self.speed_ms) or 0.0),
            ]
            if not known.is_estimate and any(each.kind == "estimate" for each in known.findings):
                waves_n = np.sum([self.resistance_n[part] for part in known.parts], axis=0)
                self.unseen_n += _GUESSED_SEA_SHARE * np.abs(np.nan_to_num(waves_n))
            if name in BOW_SECTOR_MODELS:
                message = f"Waves more than {STAWAVE_SECTOR_DEG:g} deg off the bow were not corrected."
                self.findings.append(Finding("skipped", message, "note"))
        self._size_unseen_waves(known)

    def _model(self, name: str, particulars: Particulars) -> WaveModel | None:
        return wave_model(name, particulars, self.loading.draught_fore_m, self.loading.draught_aft_m)

    def _size_unseen_waves(self, known: Seas | None) -> None:
        parts = known.parts if known else {}
        unknown = (
            [] if known and known.source == "total" else [part for part in _USUAL_SEA if part not in parts]
        )
        all_headings = self.wave_model is not None and self.wave_model.name not in BOW_SECTOR_MODELS
        if all_headings and not unknown:
            return
        draught_m = self.loading.draught_m
        yardstick = wave_model("snnm", Particulars(self.particulars.ship), draught_m, draught_m)
        if yardstick is None:
            return
        for part in unknown:
            usual = Sea(*(np.float32([value]) for value in (*_USUAL_SEA[part], _USUAL_OFF_BOW_DEG)))  # type: ignore[arg-type]
            self.unseen_n += 0.5 * yardstick.resistance_n(part, usual, self.speed_ms)
        if not all_headings:
            for part, sea in parts.items():
                missed_n = yardstick.resistance_n(part, sea, self.speed_ms) - self.resistance_n.get(part, 0.0)
                self.unseen_n += np.abs(np.nan_to_num(missed_n))

    def _correct_water(self) -> None:
        wanted = self.settings.water_correction
        if wanted == "off" or self.method.decomposes or (wanted == "auto" and not self.method.corrects_water):
            self.models["water"] = "not corrected"
            return
        usual_c = self.logged.typical(self.logged.get("sea_temp_c"))
        if usual_c is None:
            self._skip("water", "it is not logged")
            return
        temperature_c = np.nan_to_num(self.logged.values("sea_temp_c"), nan=usual_c)
        density, viscosity = (each.astype(np.float32) for each in water.sea_water(temperature_c))
        if (weighed := self.logged.get("sea_density_kg_m3")) is not None:
            viscosity = np.where(
                np.isnan(weighed), viscosity, water.viscosity_at_density(temperature_c, weighed)
            )
            density = np.where(np.isnan(weighed), density, weighed)
        particulars, curve = self.particulars, self.loading.curve
        block = particulars.block_coefficient
        form = block, hull_form.midship_coefficient(block), hull_form.waterplane_coefficient(block)
        wetted_m2 = hull_form.holtrop_wetted_surface(
            particulars.lpp_m, particulars.breadth_m, self.loading.draught_m, *form
        )
        calm_kw = self.measured.power_kw if curve is None else curve.power_kw(self.speed_ms / KNOT_MS)
        calm_n = 1000 * calm_kw * particulars.propulsive_efficiency / self.speed_ms
        reference = water.sea_water(water.REFERENCE_TEMPERATURE_C)
        self.resistance_n["water"] = water.added_water_resistance(
            self.speed_ms,
            particulars.lpp_m,
            wetted_m2,
            calm_n,
            (density, viscosity),
            (float(reference[0]), float(reference[1])),
        )
        self.steps["water_kg_m3"] = density
        self.models["water"] = "ISO 15016, to 15 C"
