"""Applies the criteria to a ship's responses, to give each case a level and its reasons."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.seakeeping.safety.criteria.criterion import Criterion
from analysis.seakeeping.safety.exposure import Exposure
from analysis.seakeeping.safety.results import CAUTION, DANGER, SAFE, VERDICTS, CriteriaSummary, Reason

_RACING_IS_MILDER = "ISPI is high for the propeller's tip alone, and racing is a caution at most."
# A share of danger is a measure over its danger limit. For a criterion with no such limit, by judgement:
_SHARE_AT_CAUTION = 0.8  # its share at the caution limit
_MAX_SHARE_WITHOUT_DANGER = 0.99  # its highest share


class _Reached(NamedTuple):
    criterion: Criterion
    level: int
    value: float


class CriteriaEvaluator:
    """Compares the measures of a list of criteria with their limits."""

    def __init__(self, criteria: Sequence[Criterion], caution_level: float) -> None:
        self._criteria, self._caution_level = criteria, caution_level
        self._caution = np.array([each.caution for each in criteria])
        self._danger = np.array([each.danger for each in criteria])
        self._is_unavoidable = np.array([each.is_unavoidable for each in criteria])
        self._bars_advice = np.array([each.bars_advice for each in criteria])
        self._is_roll = np.array([each.roll_kind is not None for each in criteria])
        self._heavy_roll_masks = [
            np.array([each.roll_kind == kind for each in criteria]) for kind in ("angle", "acceleration")
        ]

    def measures(self, exposure: Exposure) -> Array:
        """Each criterion's measure, as [case, criterion]."""
        measures = np.empty((len(exposure.combined), len(self._criteria)))
        for column, criterion in enumerate(self._criteria):
            measures[:, column] = criterion.measure(exposure)
        return measures

    def summarise(self, measures: Array) -> CriteriaSummary:
        levels, can_be_danger = self._levels(measures), np.isfinite(self._danger)
        shares = np.where(
            can_be_danger,
            measures / self._danger,
            np.minimum(_SHARE_AT_CAUTION * measures / self._caution, _MAX_SHARE_WITHOUT_DANGER),
        )
        # Only by limits of danger: the other shares have a cap, which would hide a rise.
        heavy_rolling = [
            shares[:, each & can_be_danger].max(axis=1) * (levels[:, each].max(axis=1) > SAFE)
            for each in self._heavy_roll_masks
        ]
        return CriteriaSummary(
            unavoidable_level=levels[:, self._is_unavoidable].max(axis=1),
            avoidable_level=levels[:, ~self._is_unavoidable].max(axis=1),
            roll_level=levels[:, self._is_roll].max(axis=1),
            share=shares[:, ~self._is_unavoidable].max(axis=1),
            roll_share=shares[:, self._is_roll].max(axis=1),
            heavy_rolling=np.transpose(heavy_rolling),
            bars_advice=levels[:, self._bars_advice].max(axis=1) > SAFE,
        )

    def reasons(self, measures: Array) -> tuple[Reason, ...]:
        """The reasons of one case, the most severe first."""
        by_kind: dict[str, Reason] = {}
        for criterion, level, value in self._reached(measures):
            message = criterion.message.format(value=value, how="over" if level == DANGER else "near")
            by_kind.setdefault(
                criterion.kind, Reason(criterion.kind, VERDICTS[level], message, criterion.label)
            )
        return tuple(by_kind.values())

    def reasons_without_motions(self, measures: Array, cause: Finding) -> tuple[Reason, ...]:
        """The reasons of one case whose motions are unknown: any unavoidable dangers, then the cause."""
        unavoidable = self.reasons(measures * self._is_unavoidable)
        unknown = Reason(cause.kind, "unknown", cause.message, cause.kind.replace("_", " "))
        return (*(each for each in unavoidable if each.level == "danger"), unknown)

    def why_ispi_differs(self, measures: Array, ispi: float) -> str | None:
        """For one case: why ISPI alone would give another verdict. None if it would give the same."""
        if ispi >= 1:
            ispi_level = DANGER
        elif ispi >= self._caution_level:
            ispi_level = CAUTION
        else:
            ispi_level = SAFE
        reached = self._reached(measures)
        level = reached[0].level if reached else SAFE
        if level > ispi_level:
            return reached[0].criterion.ispi_note or None
        return _RACING_IS_MILDER if level < ispi_level else None

    def _levels(self, measures: Array) -> np.ndarray:
        """SAFE, CAUTION or DANGER for each measure: the number of its limits that it has reached."""
        return np.asarray((measures >= self._caution).astype(np.intp) + (measures >= self._danger))

    def _reached(self, measures: Array) -> list[_Reached]:
        """The criteria that make one case a caution or a danger, the most severe first."""
        rows = zip(self._criteria, self._levels(measures).tolist(), measures.tolist(), strict=True)
        reached = [_Reached(criterion, level, value) for criterion, level, value in rows if level > SAFE]
        return sorted(reached, key=lambda each: -each.level)
