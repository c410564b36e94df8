"""The seakeeping model of one ship in one loading condition: speed loss, motions and safety in any sea."""

from collections.abc import Sequence
from dataclasses import replace
from math import isfinite, sqrt

import numpy as np
from numpy.typing import ArrayLike

from analysis.array_types import Array
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.seakeeping.assessment import build_assessment, build_sweep
from analysis.seakeeping.cases import NO_WAVES, build_cases
from analysis.seakeeping.findings import case_findings, method_findings
from analysis.seakeeping.hull.floating_hull import float_hull, hull_findings
from analysis.seakeeping.hull.loading import load, loading_findings, plausible_loadings
from analysis.seakeeping.motions.rao import MAX_FROUDE
from analysis.seakeeping.propulsion.calm_water import calm_water
from analysis.seakeeping.response_table import ResponseTable
from analysis.seakeeping.safety.criteria import HEAVY_SEA_M, LOW_GM, build_criteria
from analysis.seakeeping.safety.criteria.criterion import CriterionInputs
from analysis.seakeeping.safety.criteria.stability import MIN_GM_M
from analysis.seakeeping.safety.evaluator import CriteriaEvaluator
from analysis.seakeeping.safety.factors import factor_limits
from analysis.seakeeping.safety.imo import ImoGuidance
from analysis.seakeeping.safety.measured import with_measurement
from analysis.seakeeping.safety.responses import ResponseCalculator
from analysis.seakeeping.safety.results import Assessment, Reason, Sweep
from analysis.seakeeping.safety.roll_limits import lashing_limit_deg, roll_model
from analysis.seakeeping.sea import Sea
from analysis.seakeeping.solver import CaseSolver
from analysis.ship.fuel import fuel_curve
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars
from analysis.ship.safety_limits import EngineMode
from analysis.ship.windage import wind_profile
from analysis.units import GRAVITY_MS2, KNOT_MS

_STIFF_GM_OVER_BREADTH = 0.08  # a ship with more GM is stiff, as in MSC.1/Circ.1627
# The rest are by judgement.
_STIFF_BEAM_SEA_M = 4.0  # advice never puts a sea of this height on the beam of a stiff ship
_ROUGH_SEA_OVER_LPP, _MAX_ROUGH_SEA_M = 0.02, 3  # the default of safety.warning_wave_height_m
_USUAL_OVER_TOP_SPEED = 1.1  # the response table has close steps up to this speed
_MIN_USUAL_SHARE, _MAX_USUAL_SHARE = 0.3, 0.9  # bounds on that speed, over the table's highest


class SeakeepingModel:
    """Speed loss, motions and the safety verdict of one ship in one loading condition, by strip theory.

    The constructor solves the hydrodynamics, which takes about a second. Each sea is then a quick look-up.

    Every speed that is passed in is an ordered speed: the engine is set to give it with a clean hull in calm
    water. `gm_m` and `roll_period_s` replace those of the condition. `fouling_pct` is a performance value:
    at -5 the ship is 5 % slower at the same power.
    """

    def __init__(
        self,
        ship: Ship,
        condition_name: str | None = None,
        *,
        gm_m: float | None = None,
        roll_period_s: float | None = None,
        engine_mode: EngineMode | None = None,
        fouling_pct: float = 0.0,
    ) -> None:
        if not -50 <= fouling_pct <= 20:
            fix = "Give a performance value from -50 to 20; negative is slower."
            raise InputError(f"fouling cannot be {fouling_pct:g} %", fix)
        particulars, settings = Particulars(ship), ship.safety
        self.ship, self.fouling_pct = ship, fouling_pct
        self.condition = condition = ship.condition(condition_name).with_stability(gm_m, roll_period_s)
        self.engine_mode = engine_mode or settings.engine_mode
        floating = float_hull(particulars, condition.draught_fore_m, condition.draught_aft_m)
        lpp_m, loading = floating.body.lpp_m, load(particulars, condition, floating.body)
        self.gm_m, self.gm_estimated = loading.gm_m, loading.gm_estimated
        self.roll_period_s, self.is_roll_timed = loading.roll_period_s, loading.is_timed
        self.has_low_gm = self.gm_m < MIN_GM_M
        is_stiff = self.gm_m > _STIFF_GM_OVER_BREADTH * floating.body.breadth_m
        self._max_beam_sea_m = _STIFF_BEAM_SEA_M if is_stiff else HEAVY_SEA_M
        usual_rough_m = min(_ROUGH_SEA_OVER_LPP * lpp_m, _MAX_ROUGH_SEA_M)
        given_m = settings.warning_wave_height_m
        self.rough_sea_m = usual_rough_m if given_m is None else given_m

        calm = calm_water(particulars, condition, floating, fouling_pct)
        wind, fuel = wind_profile(particulars, condition.draught_m), fuel_curve(particulars)
        max_speed_ms = MAX_FROUDE * sqrt(GRAVITY_MS2 * lpp_m)
        self.top_speed_kn = min(calm.top_speed_kn, max_speed_ms / KNOT_MS)
        self.service_speed_kn = min(calm.service_speed_kn, self.top_speed_kn)

        self._limits = limits = factor_limits(particulars, floating)
        loadings = plausible_loadings(loading, floating.body)
        roll = roll_model(particulars, floating, limits.deck_m)
        speeds_ms = _table_speeds_ms(self.top_speed_kn, max_speed_ms)
        table = ResponseTable(floating, loadings, roll, speeds_ms, settings.wave_resistance)
        periods_s = [each.roll_period_s for each in loadings[0]]
        imo = ImoGuidance(
            lpp_m, settings.resonance_band_pct / 100, self.rough_sea_m, (min(periods_s), max(periods_s))
        )
        responses = ResponseCalculator(table, limits, imo, settings.caution_level)
        self._solver = CaseSolver(
            table, responses, calm, wind, fuel, self.engine_mode, ship.engine.shaft_efficiency
        )

        criteria = build_criteria(
            CriterionInputs(settings, lashing_limit_deg(particulars), loading, floating.body)
        )
        self._evaluator = CriteriaEvaluator(criteria, settings.caution_level)
        low_gm = [Finding(each.kind, each.message) for each in criteria if each.kind == LOW_GM]
        self.findings = (
            *(low_gm if self.has_low_gm else []),
            *loading_findings(loading),
            *hull_findings(floating, condition),
            *limits.findings,
            *calm.findings,
            *method_findings(settings.wave_resistance, floating.form, self.service_speed_kn),
            *particulars.findings(),
        )

    def evaluate(
        self, sea: Sea, course_deg: float, speed_kn: float, measured: tuple[str, float] | None = None
    ) -> Assessment:
        """Assess one course and speed in one sea.

        `measured` is the name of one factor and its rms as measured on board. All six are scaled to match it.
        """
        solution = self._solver.solve(build_cases(sea, course_deg, speed_kn))
        findings = case_findings(solution, self.condition, self.ship.engine.mcr_kw)
        computed = build_assessment(solution, self._evaluator, course_deg, speed_kn, findings)
        if not measured or not solution.has_motions[0]:
            return computed
        ispi_result, exposure, note = with_measurement(
            self._limits, solution.ispi_result, solution.exposure, *measured
        )
        scaled = replace(solution, ispi_result=ispi_result, exposure=exposure)
        return build_assessment(
            scaled,
            self._evaluator,
            course_deg,
            speed_kn,
            [*findings, note],
            must_caution=bool(computed.reasons),
        )

    def sweep(self, seas: Sea | Sequence[Sea], courses_deg: ArrayLike, speeds_kn: ArrayLike) -> Sweep:
        """Assess many cases. Courses and speeds broadcast; a sequence of seas runs along their first axis."""
        solution = self._solver.solve(build_cases(seas, courses_deg, speeds_kn))
        return build_sweep(solution, self._evaluator, self._max_beam_sea_m)

    def reasons(self, swept: Sweep, at: int | tuple[int, ...]) -> tuple[Reason, ...]:
        """The reasons for the verdict of one case in a sweep, the most severe first."""
        if np.isnan(swept.ispi[at]):
            return self._evaluator.reasons_without_motions(swept.measures[at], NO_WAVES)
        return self._evaluator.reasons(swept.measures[at])

    def ispi_note(self, swept: Sweep, at: int) -> str | None:
        """Why ISPI alone would give one case in a sweep another verdict. None if it would give the same."""
        ispi = float(swept.ispi[at])
        return self._evaluator.why_ispi_differs(swept.measures[at], ispi) if isfinite(ispi) else None


def _table_speeds_ms(top_speed_kn: float, max_speed_ms: float) -> Array:
    """The speeds of the response table: close together where the ship can sail, and wide apart above that."""
    usual_ms = _USUAL_OVER_TOP_SPEED * top_speed_kn * KNOT_MS
    usual_ms = min(max(usual_ms, _MIN_USUAL_SHARE * max_speed_ms), _MAX_USUAL_SHARE * max_speed_ms)
    return np.append(np.linspace(0, usual_ms, 14)[:-1], np.geomspace(usual_ms, max_speed_ms, 5))
