"""Applies the criteria to solved cases: a Sweep for many cases, or a full Assessment for one."""

from math import isfinite

import numpy as np

from analysis.findings import Finding
from analysis.seakeeping.cases import NO_WAVES
from analysis.seakeeping.findings import TOO_FAST
from analysis.seakeeping.safety.criteria import ISPI_KINDS
from analysis.seakeeping.safety.criteria.uncertain_gm import GM_MATTERS
from analysis.seakeeping.safety.evaluator import CriteriaEvaluator
from analysis.seakeeping.safety.factors import FACTORS
from analysis.seakeeping.safety.imo import WARNINGS
from analysis.seakeeping.safety.measured import QUIET_READING
from analysis.seakeeping.safety.responses import IspiResult
from analysis.seakeeping.safety.results import DANGER, UNKNOWN, Assessment, Factor, Sweep
from analysis.seakeeping.solver import CaseSolution
from analysis.units import KNOT_MS


def build_sweep(solution: CaseSolution, evaluator: CriteriaEvaluator, max_beam_sea_m: float) -> Sweep:
    """The results of all the cases. Advice may not put a sea of `max_beam_sea_m` or more on the beam."""
    cases, has_motions = solution.exposure.cases, solution.has_motions
    measures = evaluator.measures(solution.exposure)
    summary, is_beam_on = evaluator.summarise(measures), cases.is_abeam(max_beam_sea_m)
    has_verdict = has_motions | (summary.unavoidable_level == DANGER)
    costs = {**vars(solution.propulsion), "fuel_kg_h": solution.fuel_kg_h}
    columns = {
        **vars(summary),
        **{name: np.where(solution.in_range, values, np.nan) for name, values in costs.items()},
        "bars_advice": summary.bars_advice | is_beam_on,
        "is_beam_on": is_beam_on,
        "course_deg": cases.course_deg,
        "speed_kn": cases.speed_kn,
        "ispi": np.where(has_motions, solution.ispi_result.ispi, np.nan),
        "level": np.where(
            has_verdict, np.maximum(summary.unavoidable_level, summary.avoidable_level), UNKNOWN
        ),
        "dangerousness": np.where(has_motions[:, None], solution.ispi_result.dangerousness, np.nan),
        "warnings": solution.exposure.imo,
        "measures": measures,
    }
    return Sweep(**{name: each.reshape(cases.shape + each.shape[1:]) for name, each in columns.items()})


def build_assessment(
    solution: CaseSolution,
    evaluator: CriteriaEvaluator,
    course_deg: float,
    speed_kn: float,
    findings: list[Finding],
    *,
    must_caution: bool = False,
) -> Assessment:
    """The results of a single case. `must_caution` keeps a low measurement from making the case safe."""
    exposure, has_motions = solution.exposure, bool(solution.has_motions[0])
    measures = evaluator.measures(exposure)[0]
    if has_motions:
        ispi, factors = float(solution.ispi_result.ispi[0]), _factors(solution.ispi_result)
        reasons, ispi_note = evaluator.reasons(measures), evaluator.why_ispi_differs(measures, ispi)
    else:
        ispi, factors, ispi_note = None, (), None
        reasons = evaluator.reasons_without_motions(measures, NO_WAVES if solution.in_range[0] else TOO_FAST)
    if must_caution and not reasons:
        reasons = (QUIET_READING,)
    gm_findings = [Finding(each.kind, each.message) for each in reasons if each.kind == GM_MATTERS]
    governing = max(factors, key=lambda factor: factor.dangerousness, default=None)

    def if_valid(value: float) -> float | None:
        return float(value) if solution.in_range[0] and isfinite(value) else None

    attained_kn = speed_kn - solution.propulsion.speed_loss_kn[0]
    attained_ms = np.fmax(attained_kn, 0) * KNOT_MS
    waves_n = if_valid(np.interp(attained_ms, solution.speeds_ms, solution.waves_n[0]))
    wind_n = if_valid(np.interp(attained_ms, solution.speeds_ms, solution.wind_n[0]))
    wind_ms, _ = exposure.cases.known_wind
    rolling = exposure.rolling
    return Assessment(
        course_deg=course_deg,
        speed_kn=speed_kn,
        ispi=ispi,
        verdict=reasons[0].level if reasons else "safe",
        governing=governing.name if governing and governing.dangerousness else None,
        factors=factors,
        attained_speed_kn=if_valid(attained_kn),
        fuel_kg_h=if_valid(solution.fuel_kg_h[0]),
        wave_resistance_n=waves_n if exposure.cases.waves_known[0] else None,
        wind_resistance_n=wind_n if isfinite(wind_ms[0]) else None,
        warnings=tuple(each for each, applies in zip(WARNINGS, exposure.imo[0], strict=True) if applies),
        findings=(*findings, *gm_findings),
        doubts=tuple(each.kind for each in reasons if each.kind not in ISPI_KINDS),
        reasons=reasons,
        ispi_note=ispi_note,
        roll_rms_deg=float(rolling.rms_deg[0]) if has_motions else None,
        bridge_lateral_rms_g=float(rolling.bridge_rms_g[0]) if has_motions else None,
        parametric_index=float(rolling.parametric_onset[0]) if has_motions else None,
        crest_gm_share=float(rolling.crest_loss[0]) if has_motions else None,
        **{name: if_valid(values[0]) for name, values in vars(solution.propulsion).items()},
    )


def _factors(result: IspiResult) -> tuple[Factor, ...]:
    dangerousness = result.dangerousness[0].tolist()
    rows = zip(FACTORS.items(), dangerousness, result.rms[0].tolist(), result.limits[0].tolist(), strict=True)
    largest = max(dangerousness) or 1
    return tuple(
        Factor(name, label, value, value / largest, rms, limit, unit)
        for (name, (label, unit)), value, rms, limit in rows
    )
