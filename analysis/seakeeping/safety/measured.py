"""ISPI from one factor measured on board: section 3.3.3 of Kim, Lee and Lee."""

from dataclasses import replace
from math import isfinite

import numpy as np

from analysis.errors import InputError, check_choice
from analysis.findings import Finding
from analysis.seakeeping.safety.exposure import Exposure, RollMeasures
from analysis.seakeeping.safety.factors import FACTORS, MAX_DANGEROUSNESS, FactorLimits
from analysis.seakeeping.safety.ispi import ispi, ispi_without_racing
from analysis.seakeeping.safety.responses import IspiResult
from analysis.seakeeping.safety.results import Reason

QUIET_READING = Reason(
    "quiet_reading",
    "caution",
    "One quiet reading does not prove her other motions harmless.",
    "one quiet reading",
)
# These are by judgement.
_MIN_DANGEROUSNESS = 0.02  # a smaller computed response is too unsure to scale the others by
_MIN_USUAL_SCALE, _MAX_USUAL_SCALE = 0.5, 2  # measured over computed: outside this range it is a warning


def with_measurement(
    limits: FactorLimits, ispi_result: IspiResult, exposure: Exposure, name: str, rms: float
) -> tuple[IspiResult, Exposure, Finding]:
    """Scale all the motions of one case by the measured rms of one factor over its computed rms.

    Parametric roll and lost stability on a crest are not scaled, because the motions give no warning of them.
    """
    check_choice("factor", name, FACTORS)
    (label, unit), position = FACTORS[name], list(FACTORS).index(name)
    if not isfinite(rms) or rms <= 0:
        raise InputError(f"measured {label} cannot be {rms:g}", f"Give its rms in {unit}, above 0.")
    computed = float(ispi_result.rms[0, position])
    if ispi_result.dangerousness[0, position] < _MIN_DANGEROUSNESS or not computed:
        cause = f"this sea should cause almost no {label}, so it cannot stand for the other factors"
        raise InputError(cause, "Check the sea and its direction, or measure another factor.")
    scale = rms / computed
    dangerousness, factors = (
        np.where(ispi_result.limits > 0, np.minimum(each * scale, MAX_DANGEROUSNESS), each)
        for each in (ispi_result.dangerousness, exposure.factors)
    )

    def scaled(rolling: RollMeasures) -> RollMeasures:
        return replace(rolling, rms_deg=rolling.rms_deg * scale, bridge_rms_g=rolling.bridge_rms_g * scale)

    message = (
        f"Measured {label} is {scale:.2f} times the computed {computed:.2f} {unit} rms, and all factors are "
        f"scaled by that. Unscaled, ISPI is {ispi_result.ispi[0]:.2f}."
    )
    return (
        IspiResult(
            ispi(dangerousness, limits.probabilities),
            dangerousness,
            ispi_result.rms * scale,
            ispi_result.limits,
        ),
        replace(
            exposure,
            factors=factors,
            combined=ispi_without_racing(dangerousness, limits.probabilities),
            racing=exposure.racing * scale,
            rolling=scaled(exposure.rolling),
            at_other_gms=exposure.at_other_gms and scaled(exposure.at_other_gms),
        ),
        Finding("measured", message, "note" if _MIN_USUAL_SCALE <= scale <= _MAX_USUAL_SCALE else "warning"),
    )
