"""Five of ISPI's six factors, alone and combined. The sixth has a milder limit, in propeller_racing.py."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from analysis.seakeeping.safety import factors
from analysis.seakeeping.safety.criteria.criterion import Criterion, CriterionInputs, RollKind
from analysis.seakeeping.safety.exposure import Exposure

_COMBINED = "combined_motions"
ISPI_KINDS = (*factors.FACTORS, _COMBINED)  # the kinds of reason that ISPI itself covers
_ROLL_KINDS: dict[int, RollKind] = {factors.ROLL: "angle", factors.LATERAL_ACCELERATION: "acceleration"}
_MESSAGES = {
    factors.DECK_WETNESS: "Seas on the foredeck are {how} their limit.",
    factors.SLAMMING: "Slamming of the fore bottom is {how} its limit.",
    factors.ROLL: "Roll is {how} the angle that ISPI allows.",
    factors.VERTICAL_ACCELERATION: "Vertical acceleration at the bow is {how} its limit.",
    factors.LATERAL_ACCELERATION: "Lateral acceleration on deck is {how} its limit.",
}


def ispi_criteria(inputs: CriterionInputs) -> list[Criterion]:
    caution_level = inputs.limits.caution_level
    single_factors = [
        Criterion(
            kind=name,
            label=label,
            message=_MESSAGES[index],
            measure=partial(_dangerousness, index),
            caution=caution_level,
            danger=1,
            ispi_note="One factor alone at its limit gives an ISPI of only 0.94.",
            roll_kind=_ROLL_KINDS.get(index),
        )
        for index, (name, (label, _)) in enumerate(factors.FACTORS.items())
        if index in _MESSAGES
    ]
    combined = Criterion(
        kind=_COMBINED,
        label="her motions together",
        message="Her motions together are {how} the limit of ISPI.",
        measure=partial(_combined_if_worse, caution_level),
        caution=caution_level,
        danger=1,
    )
    return [*single_factors, combined]


def _dangerousness(index: int, exposure: Exposure) -> ArrayLike:
    return exposure.factors[:, index]


def _combined_if_worse(caution_level: float, exposure: Exposure) -> ArrayLike:
    """The ISPI of the five factors. It is 0 where one factor alone already gives the same warning."""
    largest = exposure.factors[:, list(_MESSAGES)].max(axis=1)
    is_danger_only_combined = (largest < 1) & (exposure.combined >= 1)
    return np.where((largest < caution_level) | is_danger_only_combined, exposure.combined, 0)
