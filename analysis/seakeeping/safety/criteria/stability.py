"""Stability in calm water: too little GM, or a GM that the timed roll period contradicts."""

from analysis.seakeeping.hull.loading import period_contradicts_gm
from analysis.seakeeping.safety.criteria.criterion import Criterion, CriterionInputs

LOW_GM = "low_gm"
MIN_GM_M = 0.15  # 2008 Intact Stability Code, A 2.2.4
_ISPI_NOTE = "ISPI does not judge stability."


def stability_criteria(inputs: CriterionInputs) -> list[Criterion]:
    loading = inputs.loading
    return [
        Criterion(
            kind=LOW_GM,
            label="GM below IMO's minimum",
            message=f"GM {loading.gm_m:.3g} m is below IMO's minimum of {MIN_GM_M} m: she is safe in no sea.",
            measure=lambda _: loading.gm_m < MIN_GM_M,
            danger=1,
            ispi_note=_ISPI_NOTE,
            is_unavoidable=True,
        ),
        Criterion(
            kind="roll_period_mismatch",
            label="roll period and GM disagree",
            message=f"A roll period of {loading.roll_period_s:.1f} s does not fit a GM of "
            f"{loading.gm_m:.2f} m. Check both: a slow roll means less GM.",
            measure=lambda _: period_contradicts_gm(loading, inputs.body),
            ispi_note=_ISPI_NOTE,
            is_unavoidable=True,
        ),
    ]
