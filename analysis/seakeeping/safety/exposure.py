"""What a ship meets in each case: all that the criteria look at."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.cases import Cases


@dataclass(frozen=True)
class Rolling:
    """One value a case. The last three are P, P and K of motions/gm_in_waves.py, and count from 1."""

    rms_deg: Array
    bridge_rms_g: Array
    parametric_onset: Array
    parametric_large: Array
    crest_loss: Array


@dataclass(frozen=True)
class Exposure:
    """One row a case, each at its worst speed. `factors` and `racing` are 1 at their limits.

    `combined` is ISPI without propeller racing, and `imo` has a column for each of imo.WARNINGS.
    `at_other_gms` is the worst at the other plausible GMs, if GM is an estimate.
    """

    cases: Cases
    factors: Array
    combined: Array
    racing: Array
    rolling: Rolling
    at_other_gms: Rolling | None
    imo: np.ndarray
    no_headway: np.ndarray
