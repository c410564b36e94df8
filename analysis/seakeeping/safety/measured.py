"""ISPI from one factor measured on board: section 3.3.3 of Kim, Lee and Lee."""

from dataclasses import replace
from math import isfinite

import numpy as np

from analysis.errors import InputError, suggest
from analysis.findings import Finding
from analysis.seakeeping.safety.factors import FACTORS, MOST_DANGEROUSNESS
from analysis.seakeeping.safety.ispi import ispi
from analysis.seakeeping.safety.judge import Judge, Judgement

_LEAST_DANGEROUSNESS = 0.02


def with_measurement(judge: Judge, judged: Judgement, name: str, rms: float) -> tuple[Judgement, Finding]:
    """One case, whose factors keep their computed ratios and take their size from the measured one."""
    if name not in FACTORS:
        raise InputError(f"there is no factor {name}", suggest(name, FACTORS))
    (label, unit), position = FACTORS[name], list(FACTORS).index(name)
    if not isfinite(rms) or rms <= 0:
        raise InputError(f"measured {label} cannot be {rms:g}", f"Give its rms in {unit}, above 0.")
    computed = float(judged.rms[0, position])
    if judged.dangerousness[0, position] < _LEAST_DANGEROUSNESS or not computed:
        cause = f"this sea should cause almost no {label}, so it cannot stand for the other factors"
        raise InputError(cause, "Check the sea and its direction, or measure another factor.")
    scale = rms / computed
    scaled = np.minimum(judged.dangerousness * scale, MOST_DANGEROUSNESS)
    dangerousness = np.where(judged.limits > 0, scaled, judged.dangerousness)
    index = ispi(dangerousness, judge.limits.probabilities)
    level = judge.level(index, dangerousness)
    message = (
        f"Measured {label} is {scale:.2f} times the computed {computed:.2f} {unit} rms, and all factors are "
        f"scaled by that. Unscaled, ISPI is {judged.ispi[0]:.2f}."
    )
    return (
        replace(judged, ispi=index, dangerousness=dangerousness, rms=judged.rms * scale, level=level),
        Finding("measured", message, "note" if 0.5 <= scale <= 2 else "warning"),
    )
