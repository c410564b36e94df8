"""Propeller racing. It is a caution at most, because lower rpm cures it."""

from analysis.seakeeping.safety.criteria.criterion import Criterion, CriterionInputs


def propeller_racing_criteria(inputs: CriterionInputs) -> list[Criterion]:
    return [
        Criterion(
            kind="propeller_racing",
            label="propeller racing",
            message="The propeller races, with part of it often out of the water. "
            "Ease the rpm or deepen the stern.",
            measure=lambda exposure: exposure.racing,
        )
    ]
