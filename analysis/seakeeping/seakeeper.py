"""One ship in one condition, ready to be judged in any sea."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isfinite, sqrt

import numpy as np
from numpy.typing import ArrayLike

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.physics.waves import SNNM_RANGES, outside_ranges, snnm_applies
from analysis.seakeeping.cases import DOUBTS, Cases, lay_out
from analysis.seakeeping.hull.afloat import Afloat, float_hull, hull_findings, load
from analysis.seakeeping.motions.rao import MOST_FROUDE
from analysis.seakeeping.propulsion.calm_water import calm_water
from analysis.seakeeping.propulsion.speed_loss import SpeedLoss, speed_loss
from analysis.seakeeping.response_table import ResponseTable
from analysis.seakeeping.safety.factors import FACTORS, limits_of
from analysis.seakeeping.safety.imo import WARNINGS, ImoGuidance
from analysis.seakeeping.safety.judge import Judge, Judgement
from analysis.seakeeping.safety.measured import with_measurement
from analysis.seakeeping.safety.results import CAUTION, UNKNOWN, VERDICTS, Assessment, Factor, Sweep
from analysis.seakeeping.sea import Sea
from analysis.ship.fuel import fuel_curve
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars
from analysis.ship.safety_limits import EngineMode
from analysis.ship.windage import wind_profile
from analysis.units import GRAVITY_MS2, KNOT_MS, Array

_PLAUSIBLE_GM = (0.5, 0.7, 1.4, 2.0)  # times an estimated GM
_LEAST_GM_M = 0.15  # 2008 Intact Stability Code, A 2.2.4
_NO_HEADWAY = Finding("no_headway", "At this engine setting the ship cannot keep headway, and may not steer.")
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
    judgement: Judgement
    in_range: np.ndarray
    level: np.ndarray


class Seakeeper:
    """Building one does the hydrodynamics, in about a second. After that a sea is a look-up.

    A speed is the ordered one: the engine setting that gives it with a clean hull in calm water.
    """

    def __init__(
        self,
        ship: Ship,
        condition_name: str | None = None,
        *,
        gm_m: float | None = None,
        engine_mode: EngineMode | None = None,
        fouling_pct: float = 0.0,
    ) -> None:
        if not -50 <= fouling_pct <= 20:
            fix = "Give a performance value from -50 to 20; negative is slower."
            raise InputError(f"fouling cannot be {fouling_pct:g} %", fix)
        particulars, settings = Particulars(ship), ship.safety
        self.ship, self.fouling_pct = ship, fouling_pct
        self.condition = condition = ship.condition(condition_name)
        self.engine_mode = engine_mode or settings.engine_mode
        afloat = float_hull(particulars, condition.draught_fore_m, condition.draught_aft_m)
        lpp_m, loading = afloat.body.lpp_m, load(particulars, condition, afloat.body, gm_m)
        self.gm_m, self.gm_estimated = loading.gm_m, loading.gm_estimated
        self.roll_period_s = loading.roll_period_s
        loadings = [
            loading,
            *(loading.with_gm(self.gm_m * each) for each in _PLAUSIBLE_GM if self.gm_estimated),
        ]

        self._calm = calm_water(particulars, condition, afloat, fouling_pct)
        self._wind, self._fuel = wind_profile(particulars, condition.draught_m), fuel_curve(particulars)
        most_ms = MOST_FROUDE * sqrt(GRAVITY_MS2 * lpp_m)
        self.top_speed_kn = min(self._calm.top_speed_kn, most_ms / KNOT_MS)
        self.service_speed_kn = min(self._calm.service_speed_kn, self.top_speed_kn)
        # Close over the speeds that she can make, and coarse above them.
        usual_ms = min(max(1.1 * self.top_speed_kn * KNOT_MS, 0.3 * most_ms), 0.9 * most_ms)
        speeds_ms = np.append(np.linspace(0, usual_ms, 14)[:-1], np.geomspace(usual_ms, most_ms, 5))

        limits = limits_of(particulars, afloat)
        least_m = settings.warning_wave_height_m
        self._judge = Judge(
            limits,
            ImoGuidance(lpp_m, settings.resonance_band_pct / 100),
            min(0.02 * lpp_m, 3) if least_m is None else least_m,
            settings.caution_level,
            tuple(each.roll_period_s for each in loadings),
        )
        self._table = ResponseTable(afloat, loadings, limits.deck_m, speeds_ms, settings.wave_resistance)
        self.findings = (
            *self._gm_findings(),
            *hull_findings(afloat, condition, loading),
            *limits.findings,
            *self._calm.findings,
            *self._method_findings(afloat),
            *particulars.findings(),
        )

    def sweep(self, seas: Sea | Sequence[Sea], courses_deg: ArrayLike, speeds_kn: ArrayLike) -> Sweep:
        """Courses and speeds broadcast together. A sequence of seas runs along their first axis."""
        cases = lay_out(seas, courses_deg, speeds_kn)
        outcome = self._solve(cases)
        judged, known = outcome.judgement, np.where(outcome.level == UNKNOWN, np.nan, 1)
        costs = np.where(outcome.in_range, [*vars(outcome.loss).values(), outcome.fuel_kg_h], np.nan)
        columns = (
            *(cases.course_deg, cases.speed_kn, judged.ispi * known, outcome.level),
            *costs,
            *(judged.dangerousness * known[:, None], judged.warnings),
        )
        return Sweep(*(column.reshape(cases.shape + column.shape[1:]) for column in columns))

    def evaluate(
        self, sea: Sea, course_deg: float, speed_kn: float, measured: tuple[str, float] | None = None
    ) -> Assessment:
        """`measured` is one factor's name and its rms on board, which then scales all six."""
        cases = lay_out(sea, course_deg, speed_kn)
        outcome = self._solve(cases)
        judged, level, findings = outcome.judgement, int(outcome.level[0]), self._findings(cases, outcome)
        if measured and level != UNKNOWN:
            judged, finding = with_measurement(self._judge, judged, *measured)
            # A quiet reading of one factor does not prove the other five harmless.
            level = max(int(judged.level[0]), min(level, CAUTION))
            findings.append(finding)
        factors = () if level == UNKNOWN else _factors(judged)
        governing = max(factors, key=lambda factor: factor.dangerousness, default=None)

        def known(value: float) -> float | None:
            return float(value) if outcome.in_range[0] and isfinite(value) else None

        loss = {name: known(values[0]) for name, values in vars(outcome.loss).items()}
        attained_kn = speed_kn - outcome.loss.speed_loss_kn[0]
        at_ms, grid_ms = np.fmax(attained_kn, 0) * KNOT_MS, self._table.speeds_ms
        waves_n, wind_n = (
            known(np.interp(at_ms, grid_ms, each[0])) for each in (outcome.waves_n, outcome.wind_n)
        )
        warnings = tuple(each for each, stands in zip(WARNINGS, judged.warnings[0], strict=True) if stands)
        doubtful = [each for each in findings if each in (*DOUBTS, _NO_HEADWAY) or each.kind == "gm_matters"]
        return Assessment(
            course_deg=course_deg,
            speed_kn=speed_kn,
            ispi=float(judged.ispi[0]) if factors else None,
            verdict=VERDICTS[level],
            governing=governing.name if governing and governing.dangerousness else None,
            factors=factors,
            attained_speed_kn=known(attained_kn),
            fuel_kg_h=known(outcome.fuel_kg_h[0]),
            wave_resistance_n=waves_n if cases.waves_known[0] else None,
            wind_resistance_n=wind_n if isfinite(cases.felt_wind[0][0]) else None,
            warnings=warnings,
            findings=tuple(findings),
            doubts=tuple(each.kind for each in (*self._gm_findings(), *warnings, *doubtful)),
            **loss,
        )

    def _solve(self, cases: Cases) -> _Outcome:
        table, ordered_ms = self._table, cases.speed_kn * KNOT_MS
        cells = table.cells(cases.height_m, cases.period_s, cases.angle_deg)
        likely = cells
        if np.isnan(cases.angle_deg[:, 0]).any():
            likely = table.cells(cases.height_m, cases.period_s, cases.likely_angle_deg)
        waves_n = table.resistance_n(likely)
        wind_ms, wind_deg = cases.felt_wind
        wind_n = np.asarray(
            self._wind.resistance_n(np.fmax(wind_ms, 0)[:, None], wind_deg[:, None], table.speeds_ms)
        )
        loss = speed_loss(self._calm, self.engine_mode, ordered_ms, table.speeds_ms, waves_n + wind_n)
        # The loss is itself a prediction, so she must be safe whether or not it comes true.
        speeds_ms = np.array([ordered_ms, np.fmax(ordered_ms - loss.speed_loss_kn * KNOT_MS, 0)]).T
        judgement = self._judge.judge(cases, speeds_ms, table.variances(cells, speeds_ms))
        in_range = ordered_ms <= table.speeds_ms[-1] + 1e-9
        doubt = np.isnan(loss.speed_loss_kn) | cases.in_doubt | (self.gm_m < _LEAST_GM_M)
        level = np.maximum(judgement.level, CAUTION * doubt)
        fuel_kg_h = self._fuel.fuel_kg_h(loss.power_kw / self.ship.engine.shaft_efficiency)
        level = np.where(in_range & cases.waves_known, level, UNKNOWN)
        return _Outcome(waves_n, wind_n, loss, fuel_kg_h, judgement, in_range, level)

    def _findings(self, cases: Cases, outcome: _Outcome) -> list[Finding]:
        if not outcome.in_range[0]:
            return [_TOO_FAST]
        findings, curve_kn = cases.findings(), self.condition.speed_kn
        if outcome.judgement.gm_matters[0]:
            low_m, high_m = self.gm_m * _PLAUSIBLE_GM[0], self.gm_m * _PLAUSIBLE_GM[-1]
            message = f"Roll is a risk at some GM from {low_m:.2f} to {high_m:.2f} m. Enter the real GM."
            findings.append(Finding("gm_matters", message))
        if np.isnan(outcome.loss.speed_loss_kn[0]):
            findings.append(_NO_HEADWAY)
        if outcome.loss.power_kw[0] > 1.005 * (self.ship.engine.mcr_kw or np.inf):
            findings.append(_OVERLOAD)
        if curve_kn and cases.speed_kn[0] and not curve_kn[0] <= cases.speed_kn[0] <= curve_kn[-1]:
            findings.append(_OFF_CURVE)
        return findings

    def _gm_findings(self) -> list[Finding]:
        message = f"GM {self.gm_m:.3g} m is below IMO's minimum of {_LEAST_GM_M} m: she is safe in no sea."
        return [Finding("low_gm", message)] if self.gm_m < _LEAST_GM_M else []

    def _method_findings(self, afloat: Afloat) -> list[Finding]:
        if self.ship.safety.wave_resistance == "strip" or not snnm_applies(afloat.form):
            message = "Wave resistance is by strip theory alone, which misses most of it from the beam aft."
            return [Finding("strip_only", message)]
        if beyond := outside_ranges(SNNM_RANGES, afloat.form, self.service_speed_kn * KNOT_MS):
            return [
                Finding("snnm_range", f"SNNM wave resistance is rough here: {'; '.join(beyond)}.", "note")
            ]
        return []


def _factors(judged: Judgement) -> tuple[Factor, ...]:
    dangerousness = judged.dangerousness[0].tolist()
    rows = zip(FACTORS.items(), dangerousness, judged.rms[0].tolist(), judged.limits[0].tolist(), strict=True)
    most = max(dangerousness) or 1
    return tuple(
        Factor(name, label, value, value / most, rms, limit, unit)
        for (name, (label, unit)), value, rms, limit in rows
    )
