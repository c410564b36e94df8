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
    """Something that keeps her from being safe. `label` says it in a few words."""

    kind: str
    level: Verdict
    message: str
    label: str


def named(reasons: Sequence[Reason]) -> str:
    """The first two that set the verdict, of reasons with the gravest first."""
    return ", ".join([each.label for each in reasons if each.level == reasons[0].level][:2])


@dataclass(frozen=True)
class Factor:
    """Dangerousness is 1 at the limit; the relative one is over the governing factor's."""

    name: str
    label: str
    dangerousness: float
    relative_dangerousness: float
    rms: float
    limit: float
    unit: str


@dataclass(frozen=True)
class Assessment:
    """One course and ordered speed in one sea. The losses without `linear` are from the full balance.

    `doubts` are the kinds of the reasons that are not ISPI's own. `ispi_note` says why, where ISPI alone
    would give another verdict.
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
        return f"{index}; {named(self.reasons)}" if self.reasons else index


@dataclass(frozen=True)
class Grades:
    """The criteria summed up, for each case. Levels index VERDICTS, and a share is 1 where danger begins.

    The riding level and `share` are of all that course and speed can change, the standing level of the rest.
    """

    standing_level: np.ndarray
    riding_level: np.ndarray
    roll_level: np.ndarray
    share: Array
    roll_share: Array
    heavy_rolling: Array  # the shares of roll angle and of lateral acceleration; each is 0 while it is safe
    bars_advice: np.ndarray


@dataclass(frozen=True)
class Sweep(Grades):
    """Many cases at once. The last three have an axis for factors, IMO's warnings or criteria."""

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
    is_beam_on: np.ndarray  # in more sea than advice may put there
    dangerousness: Array
    warnings: np.ndarray
    measures: Array

    @property
    def verdict(self) -> np.ndarray:
        return np.asarray(np.array(VERDICTS)[self.level])
