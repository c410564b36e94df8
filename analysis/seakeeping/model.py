"""One ship in one condition, ready to be judged in any sea."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isfinite, sqrt

import numpy as np
from numpy.typing import ArrayLike

from analysis.array_types import Array
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.physics.waves import SNNM_RANGES, outside_ranges, snnm_applies
from analysis.seakeeping.cases import NO_WAVES, Cases, lay_out
from analysis.seakeeping.hull.afloat import Afloat, float_hull, hull_findings
from analysis.seakeeping.hull.loading import load, loading_findings, plausible_loadings
from analysis.seakeeping.motions.rao import MOST_FROUDE
from analysis.seakeeping.propulsion.calm_water import calm_water
from analysis.seakeeping.propulsion.speed_loss import SpeedLoss, speed_loss
from analysis.seakeeping.response_table import Cells, ResponseTable
from analysis.seakeeping.safety.criteria import (
    GM_MATTERS,
    HEAVY_SEA_M,
    LEAST_GM_M,
    LOW_GM,
    NO_HEADWAY,
    OF_ISPI,
    criteria_of,
)
from analysis.seakeeping.safety.exposure import Exposure
from analysis.seakeeping.safety.factors import FACTORS, limits_of
from analysis.seakeeping.safety.imo import WARNINGS, ImoGuidance
from analysis.seakeeping.safety.judge import Judge
from analysis.seakeeping.safety.measured import QUIET_READING, with_measurement
from analysis.seakeeping.safety.responses import Published, Responses
from analysis.seakeeping.safety.results import DANGER, UNKNOWN, VERDICTS, Assessment, Factor, Reason, Sweep
from analysis.seakeeping.safety.roll_limits import lashing_limit_deg, roll_model
from analysis.seakeeping.sea import Sea
from analysis.ship.fuel import fuel_curve
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars
from analysis.ship.safety_limits import EngineMode
from analysis.ship.windage import wind_profile
from analysis.units import GRAVITY_MS2, KNOT_MS

_STIFF_GM = 0.08  # over the breadth, as in MSC.1/Circ.1627
_STIFF_BEAM_SEA_M = 4.0
_TOO_FAST = Finding("out_of_range", "This speed is beyond strip theory (Froude number 0.45): no verdict.")
_OVERLOAD = Finding("overload", "This needs more power than the engine's MCR.")
_OFF_CURVE = Finding("off_curve", "This speed is outside the speed-power curve, which was extended.", "note")


@dataclass(frozen=True)
class _Outcome:
    """The resistances are [case, tabulated speed]."""

    waves_n: Array
    wind_n: Array
    loss: SpeedLoss
    fuel_kg_h: Array
    published: Published
    met: Exposure
    in_range: np.ndarray

    @property
    def is_judged(self) -> np.ndarray:
        return np.asarray(self.in_range & self.met.cases.waves_known)


class SeakeepingModel:
    """Building one does the hydrodynamics, in about a second. After that a sea is a look-up.

    A speed is the ordered one: the engine setting that gives it with a clean hull in calm water.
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
        afloat = float_hull(particulars, condition.draught_fore_m, condition.draught_aft_m)
        lpp_m, loading = afloat.body.lpp_m, load(particulars, condition, afloat.body)
        self.gm_m, self.gm_estimated = loading.gm_m, loading.gm_estimated
        self.roll_period_s, self.is_roll_timed = loading.roll_period_s, loading.is_timed
        self.has_low_gm = self.gm_m < LEAST_GM_M
        is_stiff = self.gm_m > _STIFF_GM * afloat.body.breadth_m
        self._beam_sea_m = _STIFF_BEAM_SEA_M if is_stiff else HEAVY_SEA_M  # the most that advice puts abeam
        loadings = plausible_loadings(loading, afloat.body)

        self._calm = calm_water(particulars, condition, afloat, fouling_pct)
        self._wind, self._fuel = wind_profile(particulars, condition.draught_m), fuel_curve(particulars)
        most_ms = MOST_FROUDE * sqrt(GRAVITY_MS2 * lpp_m)
        self.top_speed_kn = min(self._calm.top_speed_kn, most_ms / KNOT_MS)
        self.service_speed_kn = min(self._calm.service_speed_kn, self.top_speed_kn)
        # Close over the speeds that she can make, and coarse above them.
        usual_ms = min(max(1.1 * self.top_speed_kn * KNOT_MS, 0.3 * most_ms), 0.9 * most_ms)
        speeds_ms = np.append(np.linspace(0, usual_ms, 14)[:-1], np.geomspace(usual_ms, most_ms, 5))

        limits = limits_of(particulars, afloat)
        least_m, periods_s = settings.warning_wave_height_m, [each.roll_period_s for each in loadings[0]]
        self.rough_sea_m = min(0.02 * lpp_m, 3) if least_m is None else least_m
        imo = ImoGuidance(
            lpp_m, settings.resonance_band_pct / 100, self.rough_sea_m, (min(periods_s), max(periods_s))
        )
        roll = roll_model(particulars, afloat, limits.deck_m)
        self._table = ResponseTable(afloat, loadings, roll, speeds_ms, settings.wave_resistance)
        self._responses = Responses(self._table, limits, imo, settings.caution_level)
        criteria = criteria_of(settings, lashing_limit_deg(particulars), loading, afloat.body)
        self._judge = Judge(criteria, settings.caution_level)
        self.findings = (
            *(
                Finding(each.kind, each.message)
                for each in criteria
                if each.kind == LOW_GM and self.has_low_gm
            ),
            *loading_findings(loading),
            *hull_findings(afloat, condition),
            *limits.findings,
            *self._calm.findings,
            *self._method_findings(afloat),
            *particulars.findings(),
        )

    def sweep(self, seas: Sea | Sequence[Sea], courses_deg: ArrayLike, speeds_kn: ArrayLike) -> Sweep:
        """Courses and speeds broadcast together. A sequence of seas runs along their first axis."""
        cases = lay_out(seas, courses_deg, speeds_kn)
        outcome = self._solve(cases)
        published, is_judged = outcome.published, outcome.is_judged
        measures = self._judge.measures(outcome.met)
        grades, is_beam_on = self._judge.grades(measures), cases.is_abeam(self._beam_sea_m)
        level = np.where(
            is_judged | (grades.standing_level == DANGER),
            np.maximum(grades.standing_level, grades.riding_level),
            UNKNOWN,
        )
        costs = {**vars(outcome.loss), "fuel_kg_h": outcome.fuel_kg_h}
        columns = {
            **vars(grades),
            **{name: np.where(outcome.in_range, values, np.nan) for name, values in costs.items()},
            "bars_advice": grades.bars_advice | is_beam_on,
            "is_beam_on": is_beam_on,
            "course_deg": cases.course_deg,
            "speed_kn": cases.speed_kn,
            "ispi": np.where(is_judged, published.ispi, np.nan),
            "level": level,
            "dangerousness": np.where(is_judged[:, None], published.dangerousness, np.nan),
            "warnings": outcome.met.imo,
            "measures": measures,
        }
        return Sweep(**{name: each.reshape(cases.shape + each.shape[1:]) for name, each in columns.items()})

    def reasons(self, swept: Sweep, at: int | tuple[int, ...]) -> tuple[Reason, ...]:
        """Of one case in a sweep, the gravest first."""
        return self._reasons(swept.measures[at], NO_WAVES if np.isnan(swept.ispi[at]) else None)

    def ispi_note(self, swept: Sweep, at: int) -> str | None:
        """Why ISPI alone would give this case another verdict."""
        index = float(swept.ispi[at])
        return self._judge.why_ispi_differs(swept.measures[at], index) if isfinite(index) else None

    def evaluate(
        self, sea: Sea, course_deg: float, speed_kn: float, measured: tuple[str, float] | None = None
    ) -> Assessment:
        """`measured` is one factor's name and its rms on board, which then scales all six."""
        cases = lay_out(sea, course_deg, speed_kn)
        outcome = self._solve(cases)
        published, met, findings = outcome.published, outcome.met, self._findings(cases, outcome)
        is_judged, measures = bool(outcome.is_judged[0]), self._judge.measures(met)[0]
        reasons = self._reasons(
            measures, None if is_judged else NO_WAVES if outcome.in_range[0] else _TOO_FAST
        )
        if measured and is_judged:
            published, met, finding = with_measurement(self._responses.limits, published, met, *measured)
            measures = self._judge.measures(met)[0]
            reasons = self._judge.reasons(measures) or (QUIET_READING,) * bool(reasons)
            findings.append(finding)
        ispi_note = self._judge.why_ispi_differs(measures, published.ispi[0]) if is_judged else None
        findings += [Finding(each.kind, each.message) for each in reasons if each.kind == GM_MATTERS]
        factors = _factors(published) if is_judged else ()
        governing = max(factors, key=lambda factor: factor.dangerousness, default=None)

        def known(value: float) -> float | None:
            return float(value) if outcome.in_range[0] and isfinite(value) else None

        loss = {name: known(values[0]) for name, values in vars(outcome.loss).items()}
        attained_kn = speed_kn - outcome.loss.speed_loss_kn[0]
        at_ms, grid_ms = np.fmax(attained_kn, 0) * KNOT_MS, self._table.speeds_ms
        waves_n, wind_n = (
            known(np.interp(at_ms, grid_ms, each[0])) for each in (outcome.waves_n, outcome.wind_n)
        )
        roll_deg, bridge_g, parametric, _, crest = (
            float(each[0]) if is_judged else None for each in vars(met.rolling).values()
        )
        return Assessment(
            course_deg=course_deg,
            speed_kn=speed_kn,
            ispi=float(published.ispi[0]) if factors else None,
            verdict=reasons[0].level if reasons else "safe",
            governing=governing.name if governing and governing.dangerousness else None,
            factors=factors,
            attained_speed_kn=known(attained_kn),
            fuel_kg_h=known(outcome.fuel_kg_h[0]),
            wave_resistance_n=waves_n if cases.waves_known[0] else None,
            wind_resistance_n=wind_n if isfinite(cases.felt_wind[0][0]) else None,
            warnings=tuple(each for each, stands in zip(WARNINGS, met.imo[0], strict=True) if stands),
            findings=tuple(findings),
            doubts=tuple(each.kind for each in reasons if each.kind not in OF_ISPI),
            reasons=reasons,
            ispi_note=ispi_note,
            roll_rms_deg=roll_deg,
            bridge_lateral_rms_g=bridge_g,
            parametric_index=parametric,
            crest_gm_share=crest,
            **loss,
        )

    def _solve(self, cases: Cases) -> _Outcome:
        table, ordered_ms = self._table, cases.speed_kn * KNOT_MS
        cells = table.cells(cases.height_m, cases.period_s, cases.angle_deg)
        likely = cells
        if np.isnan(cases.angle_deg[:, 0]).any():
            likely = table.cells(cases.height_m, cases.period_s, cases.likely_angle_deg)
        waves_n, wind_n = table.resistance_n(likely), self._wind_n(*cases.felt_wind)
        loss = speed_loss(self._calm, self.engine_mode, ordered_ms, table.speeds_ms, waves_n + wind_n)
        published, met = self._responses.of(cases, cells, self._attained_ms(cases, cells, loss))
        fuel_kg_h = self._fuel.fuel_kg_h(loss.power_kw / self.ship.engine.shaft_efficiency)
        in_range = ordered_ms <= table.speeds_ms[-1] + 1e-9
        return _Outcome(waves_n, wind_n, loss, fuel_kg_h, published, met, in_range)

    def _wind_n(self, speed_ms: Array, angle_deg: Array) -> Array:
        return np.asarray(
            self._wind.resistance_n(np.fmax(speed_ms, 0)[:, None], angle_deg[:, None], self._table.speeds_ms)
        )

    def _attained_ms(self, cases: Cases, cells: Cells, likely: SpeedLoss) -> Array:
        """The least and the most, as [case, 2]. They differ where some of the weather is not known."""
        loss_kn, table = np.repeat(likely.speed_loss_kn[:, None], 2, axis=1), self._table
        if (vague := cases.is_vague).any():
            wind_ms, wind_deg = cases.plausible_wind_ms[vague], cases.wind_angle_deg[vague]
            waves_n = table.resistance_n(Cells(cells.index[vague], cells.weight[vague]), at_most=True)
            most_n = waves_n + self._wind_n(wind_ms, np.nan_to_num(wind_deg, nan=0))
            least_n = self._wind_n(wind_ms, np.nan_to_num(wind_deg, nan=180))
            ordered_ms, weather_n = np.tile(cases.speed_kn[vague] * KNOT_MS, 2), np.vstack([most_n, least_n])
            ends = speed_loss(self._calm, self.engine_mode, ordered_ms, table.speeds_ms, weather_n)
            most_kn, least_kn = np.split(ends.speed_loss_kn, 2)
            loss_kn[vague] = np.transpose(
                [np.maximum(loss_kn[vague, 0], most_kn), np.fmin(loss_kn[vague, 1], least_kn)]
            )
        return np.asarray((cases.speed_kn[:, None] - loss_kn) * KNOT_MS)

    def _reasons(self, measures: Array, not_judged: Finding | None) -> tuple[Reason, ...]:
        """Where her motions cannot be judged, only a danger in her loading is still known."""
        if not_judged is None:
            return self._judge.reasons(measures)
        unknown = Reason(
            not_judged.kind, VERDICTS[UNKNOWN], not_judged.message, not_judged.kind.replace("_", " ")
        )
        return (*self._judge.standing_dangers(measures), unknown)

    def _findings(self, cases: Cases, outcome: _Outcome) -> list[Finding]:
        if not outcome.in_range[0]:
            return [_TOO_FAST]
        findings, curve_kn = cases.findings(), self.condition.speed_kn
        if np.isnan(outcome.loss.speed_loss_kn[0]):
            findings.append(NO_HEADWAY)
        if outcome.loss.power_kw[0] > 1.005 * (self.ship.engine.mcr_kw or np.inf):
            findings.append(_OVERLOAD)
        if curve_kn and cases.speed_kn[0] and not curve_kn[0] <= cases.speed_kn[0] <= curve_kn[-1]:
            findings.append(_OFF_CURVE)
        return findings

    def _method_findings(self, afloat: Afloat) -> list[Finding]:
        if self.ship.safety.wave_resistance == "strip" or not snnm_applies(afloat.form):
            message = "Wave resistance is by strip theory alone, which misses most of it from the beam aft."
            return [Finding("strip_only", message)]
        if beyond := outside_ranges(SNNM_RANGES, afloat.form, self.service_speed_kn * KNOT_MS):
            return [
                Finding("snnm_range", f"SNNM wave resistance is rough here: {'; '.join(beyond)}.", "note")
            ]
        return []


def _factors(judged: Published) -> tuple[Factor, ...]:
    dangerousness = judged.dangerousness[0].tolist()
    rows = zip(FACTORS.items(), dangerousness, judged.rms[0].tolist(), judged.limits[0].tolist(), strict=True)
    most = max(dangerousness) or 1
    return tuple(
        Factor(name, label, value, value / most, rms, limit, unit)
        for (name, (label, unit)), value, rms, limit in rows
    )
