"""What an evaluation returns. Losses are positive; what could not be computed is None or NaN."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis.array_types import Array
from analysis.findings import Finding

Verdict = Literal["safe", "caution", "danger", "unknown"]
VERDICTS: tuple[Verdict, ...] = ("safe", "caution", "danger", "unknown")
SAFE, CAUTION, DANGER, UNKNOWN = range(4)


@dataclass(frozen=True)
class Reason:
    """Why a case is not safe. `message` is a full sentence, and `label` says it in a few words."""

    kind: str
    level: Verdict
    message: str
    label: str


def reason_labels(reasons: Sequence[Reason]) -> str:
    """The labels of the first two reasons that set the verdict. The most severe must come first."""
    return ", ".join([each.label for each in reasons if each.level == reasons[0].level][:2])


@dataclass(frozen=True)
class Factor:
    """One of ISPI's six factors. `rms` and `limit` are in `unit`.

    `dangerousness` is 1 where the limit is passed with the allowed probability. `relative_dangerousness` is
    that divided by the largest of the six.
    """

    name: str
    label: str
    dangerousness: float
    relative_dangerousness: float
    rms: float
    limit: float
    unit: str


@dataclass(frozen=True)
class Assessment:
    """The verdict, the speed loss and the motions for one course and ordered speed in one sea.

    `governing` names the factor with the largest dangerousness. The `linear` losses are by Nakamura and
    Naito, and the others are from the full balance of thrust and torque. `warnings` are the zones of IMO
    MSC.1/Circ.1228 that apply. `doubts` are the kinds of the reasons that ISPI does not cover. `ispi_note` is
    set where ISPI alone would give another verdict, and says why.
    """

    course_deg: float
    speed_kn: float
    ispi: float | None
    verdict: Verdict
    governing: str | None
    factors: tuple[Factor, ...]
    speed_loss_kn: float | None
    rpm_drop: float | None
    attained_speed_kn: float | None
    linear_speed_loss_kn: float | None
    linear_rpm_drop: float | None
    rpm: float | None
    power_kw: float | None
    fuel_kg_h: float | None
    wave_resistance_n: float | None
    wind_resistance_n: float | None
    warnings: tuple[Finding, ...]
    findings: tuple[Finding, ...]
    doubts: tuple[str, ...]
    reasons: tuple[Reason, ...]
    ispi_note: str | None
    roll_rms_deg: float | None
    bridge_lateral_rms_g: float | None
    parametric_index: float | None
    crest_gm_share: float | None

    @property
    def summary(self) -> str:
        index = "no ISPI" if self.ispi is None else f"ISPI {self.ispi:.2f}"
        return f"{index}; {reason_labels(self.reasons)}" if self.reasons else index


@dataclass(frozen=True)
class CriteriaSummary:
    """The worst of the criteria, for each case.

    A level is an index into VERDICTS. A share is a measure divided by its danger limit.
    """

    unavoidable_level: np.ndarray  # of the criteria that no course or speed affects
    avoidable_level: np.ndarray  # of all the other criteria
    roll_level: np.ndarray
    share: Array  # of the avoidable criteria
    roll_share: Array
    heavy_rolling: Array  # last axis: the shares of roll angle and lateral acceleration, or 0 while safe
    bars_advice: np.ndarray  # this case must not be advised


@dataclass(frozen=True)
class Sweep(CriteriaSummary):
    """The results of many cases, as arrays in the shape of the courses and speeds that were given."""

    course_deg: Array
    speed_kn: Array
    ispi: Array
    level: np.ndarray
    speed_loss_kn: Array
    rpm_drop: Array
    linear_speed_loss_kn: Array
    linear_rpm_drop: Array
    rpm: Array
    power_kw: Array
    fuel_kg_h: Array
    is_beam_on: np.ndarray  # the sea is on the beam, and too high for that to be advised
    dangerousness: Array  # has a last axis for FACTORS
    warnings: np.ndarray  # has a last axis for imo.WARNINGS
    measures: Array  # has a last axis for the criteria

    @property
    def verdict(self) -> np.ndarray:
        return np.asarray(np.array(VERDICTS)[self.level])
