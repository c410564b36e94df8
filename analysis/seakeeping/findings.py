"""Warnings and notes on how far a seakeeping result can be trusted."""

import numpy as np

from analysis.findings import Finding
from analysis.physics.hull_form import HullForm
from analysis.physics.waves import SNNM_RANGES, outside_ranges, snnm_applies
from analysis.seakeeping.safety.criteria import NO_HEADWAY
from analysis.seakeeping.solver import CaseSolution
from analysis.ship.model import Condition
from analysis.ship.safety_limits import WaveResistance
from analysis.units import KNOT_MS

TOO_FAST = Finding("out_of_range", "This speed is beyond strip theory (Froude number 0.45): no verdict.")
_OVERLOAD = Finding("overload", "This needs more power than the engine's MCR.")
_OFF_CURVE = Finding("off_curve", "This speed is outside the speed-power curve, which was extended.", "note")
_OVERLOAD_OVER_MCR = 1.005  # by judgement: a margin for rounding at full power


def method_findings(method: WaveResistance, form: HullForm, service_speed_kn: float) -> list[Finding]:
    """Whether the method for added resistance in waves suits this hull."""
    if method == "strip" or not snnm_applies(form):
        message = "Wave resistance is by strip theory alone, which misses most of it from the beam aft."
        return [Finding("strip_only", message)]
    if outside := outside_ranges(SNNM_RANGES, form, service_speed_kn * KNOT_MS):
        return [Finding("snnm_range", f"SNNM wave resistance is rough here: {'; '.join(outside)}.", "note")]
    return []


def case_findings(solution: CaseSolution, condition: Condition, mcr_kw: float | None) -> list[Finding]:
    """The findings about the weather, the speed and the power of a single case."""
    if not solution.in_range[0]:
        return [TOO_FAST]
    cases, propulsion = solution.exposure.cases, solution.propulsion
    findings, speed_kn, curve_kn = cases.findings(), cases.speed_kn[0], condition.speed_kn
    if np.isnan(propulsion.speed_loss_kn[0]):
        findings.append(NO_HEADWAY)
    if mcr_kw and propulsion.power_kw[0] > _OVERLOAD_OVER_MCR * mcr_kw:
        findings.append(_OVERLOAD)
    if curve_kn and speed_kn and not curve_kn[0] <= speed_kn <= curve_kn[-1]:
        findings.append(_OFF_CURVE)
    return findings
