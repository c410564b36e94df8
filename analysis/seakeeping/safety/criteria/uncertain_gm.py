"""Rolling that is safe at the estimated GM, but not at another GM that the ship may have."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from analysis.seakeeping.safety.criteria.criterion import Criterion, CriterionInputs
from analysis.seakeeping.safety.criteria.rolling import rolling_criteria
from analysis.seakeeping.safety.exposure import Exposure

GM_MATTERS = "gm_matters"


def uncertain_gm_criteria(inputs: CriterionInputs) -> list[Criterion]:
    rolling = rolling_criteria(inputs)

    def is_unsafe(exposure: Exposure) -> np.ndarray:
        reached = [np.asarray(each.measure(exposure)) >= each.caution for each in rolling]
        return np.asarray(np.any(reached, axis=0))

    def is_unsafe_only_at_another_gm(exposure: Exposure) -> ArrayLike:
        if exposure.at_other_gms is None:
            return False
        at_other_gms = replace(exposure, rolling=exposure.at_other_gms)
        return np.asarray(is_unsafe(at_other_gms) & ~is_unsafe(exposure))

    return [
        Criterion(
            kind=GM_MATTERS,
            label="the real GM is needed",
            message="Roll is a risk at another GM that she may well have. Enter the real GM.",
            measure=is_unsafe_only_at_another_gm,
            ispi_note="ISPI is for the estimated GM alone.",
            roll_kind="stability",
        )
    ]
