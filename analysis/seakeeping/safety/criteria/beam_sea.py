"""A heavy sea on the beam."""

from analysis.seakeeping.safety.criteria.criterion import Criterion, CriterionInputs

HEAVY_SEA_M = 6.0  # significant height, by judgement


def beam_sea_criteria(inputs: CriterionInputs) -> list[Criterion]:
    return [
        Criterion(
            kind="beam_sea",
            label="heavy beam sea",
            message=f"A sea of {HEAVY_SEA_M:g} m or more is on the beam, or may be. "
            "Do not lie in the trough.",
            measure=lambda exposure: exposure.cases.is_abeam(HEAVY_SEA_M),
            ispi_note="ISPI is often least in a beam sea, where one steep wave can knock her down.",
            bars_advice=True,
        )
    ]
