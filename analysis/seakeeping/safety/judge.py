"""From what a ship meets to a verdict and its reasons, by the list of criteria."""

from collections.abc import Sequence

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.safety.criteria import Criterion
from analysis.seakeeping.safety.exposure import Exposure
from analysis.seakeeping.safety.results import CAUTION, DANGER, SAFE, VERDICTS, Grades, Reason

_RACING_IS_MILDER = "ISPI is high for the propeller's tip alone, and racing is a caution at most."
_CAUTION_SHARE, _MOST_SHARE_OF_CAUTION = 0.8, 0.99  # for a criterion that never reaches danger


class Judge:
    def __init__(self, criteria: Sequence[Criterion], caution_level: float) -> None:
        self._criteria, self._caution_level = criteria, caution_level

        def column(name: str) -> np.ndarray:
            return np.array([getattr(each, name) for each in criteria])

        self._caution, self._danger = column("caution"), column("danger")
        self._is_standing, self._bars_advice = column("is_standing"), column("bars_advice")
        self._is_roll = column("of_roll").astype(bool)
        self._steady_roll = [column("of_roll") == kind for kind in ("angle", "acceleration")]

    def measures(self, met: Exposure) -> Array:
        """[case, criterion]."""
        measures = np.empty((len(met.combined), len(self._criteria)))
        for place, criterion in enumerate(self._criteria):
            measures[:, place] = criterion.measure(met)
        return measures

    def grades(self, measures: Array) -> Grades:
        levels, can_be_danger = self._levels(measures), np.isfinite(self._danger)
        shares = np.where(
            can_be_danger,
            measures / self._danger,
            np.minimum(_CAUTION_SHARE * measures / self._caution, _MOST_SHARE_OF_CAUTION),
        )
        counting = shares * (levels > SAFE)
        return Grades(
            standing_level=levels[:, self._is_standing].max(axis=1),
            riding_level=levels[:, ~self._is_standing].max(axis=1),
            roll_level=levels[:, self._is_roll].max(axis=1),
            share=shares[:, ~self._is_standing].max(axis=1),
            roll_share=shares[:, self._is_roll].max(axis=1),
            heavy_rolling=np.transpose([counting[:, each].max(axis=1) for each in self._steady_roll]),
            bars_advice=levels[:, self._bars_advice].max(axis=1) > SAFE,
        )

    def reasons(self, measures: Array) -> tuple[Reason, ...]:
        """Of one case, the gravest first."""
        found: dict[str, Reason] = {}
        for criterion, level, value in self._counting(measures):
            message = criterion.message.format(value=value, how="over" if level == DANGER else "near")
            found.setdefault(
                criterion.kind, Reason(criterion.kind, VERDICTS[level], message, criterion.label)
            )
        return tuple(found.values())

    def standing_dangers(self, measures: Array) -> tuple[Reason, ...]:
        return tuple(each for each in self.reasons(measures * self._is_standing) if each.level == "danger")

    def why_ispi_differs(self, measures: Array, index: float) -> str | None:
        """One sentence, where ISPI alone would give one case another verdict."""
        by_ispi = DANGER if index >= 1 else CAUTION if index >= self._caution_level else SAFE
        counting = self._counting(measures)
        level = counting[0][1] if counting else SAFE
        if level > by_ispi:
            return counting[0][0].beyond_ispi or None
        return _RACING_IS_MILDER if level < by_ispi else None

    def _levels(self, measures: Array) -> np.ndarray:
        return np.asarray((measures >= self._caution).astype(np.intp) + (measures >= self._danger))

    def _counting(self, measures: Array) -> list[tuple[Criterion, int, float]]:
        rows = zip(self._criteria, self._levels(measures).tolist(), measures.tolist(), strict=True)
        return sorted((row for row in rows if row[1]), key=lambda row: -row[1])
