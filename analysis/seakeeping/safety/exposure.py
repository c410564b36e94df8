"""The weather and the responses of each case: everything that a safety criterion can measure."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.seakeeping.cases import Cases


@dataclass(frozen=True)
class RollMeasures:
    """One value for each case. The last three come from motions/gm_in_waves.py, and are a risk from 1."""

    rms_deg: Array
    bridge_rms_g: Array  # lateral acceleration on the bridge
    parametric_onset: Array  # the index P at the damping of a small roll
    parametric_large: Array  # the index P at the damping of a large roll
    crest_loss: Array  # the share K of GM that is lost on a crest


@dataclass(frozen=True)
class Exposure:
    """One row for each case. Each response is the worst from the ordered speed to the attained one."""

    cases: Cases
    factors: Array  # [case, factor]: the dangerousness of each of FACTORS, 1 at its limit
    combined: Array  # ISPI without propeller racing
    racing: Array  # propeller racing, 1 at the limit that the verdict uses
    rolling: RollMeasures
    at_other_gms: RollMeasures | None  # the worst at the other plausible GMs, if GM is an estimate
    imo: np.ndarray  # [case, warning]: whether each of imo.WARNINGS applies
    no_headway: np.ndarray
