"""Runs every cause of speed loss on a voyage's rows."""

from functools import cached_property, reduce
from typing import cast

import numpy as np

from analysis.array_types import Array, Values
from analysis.findings import Finding
from analysis.performance.rows.causes import CAUSES
from analysis.performance.rows.causes.cause import Correction, VoyageInputs
from analysis.performance.rows.causes.waves import WAVES, WaveCorrection


class Corrections(VoyageInputs):
    """The correction for each cause in CAUSES, worked out on first use."""

    @cached_property
    def by_cause(self) -> dict[str, Correction]:
        return {cause.name: cause.correct(self) for cause in CAUSES}

    @property
    def waves(self) -> WaveCorrection:
        return cast(WaveCorrection, self.by_cause[WAVES.name])

    @cached_property
    def resistance_n(self) -> dict[str, Array]:
        """The added resistance of each cause that was corrected."""
        return {
            name: reduce(np.add, each.parts_n.values())
            for name, each in self.by_cause.items()
            if each.parts_n
        }

    @property
    def unmodelled_n(self) -> Values:
        """The likely size of the resistance that was not corrected."""
        return sum((each.unmodelled_n for each in self.by_cause.values()), 0.0)

    @cached_property
    def steps(self) -> dict[str, Values]:
        return {name: values for each in self.by_cause.values() for name, values in each.steps.items()}

    @property
    def findings(self) -> list[Finding]:
        """The findings of all causes. MISO finds the weather's effect itself, so it skips nothing."""
        found = [finding for each in self.by_cause.values() for finding in each.findings]
        return [each for each in found if not (self.method.decomposes and each.kind == "skipped")]
