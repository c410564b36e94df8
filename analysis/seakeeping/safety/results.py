"""What an evaluation returns. Losses are positive; what could not be computed is None or NaN."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis.findings import Finding
from analysis.units import Array

Verdict = Literal["safe", "caution", "danger", "unknown"]
VERDICTS: tuple[Verdict, ...] = ("safe", "caution", "danger", "unknown")
SAFE, CAUTION, DANGER, UNKNOWN = range(4)
_IN_WORDS = {
    "low_gm": "GM below IMO's minimum",
    "gm_matters": "the real GM is needed",
    "too_steep": "waves too steep to be real",
}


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

    `doubts` are the kinds of the warnings and findings that keep her from being safe, whatever her motions.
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

    @property
    def reason(self) -> str:
        """What set the verdict. One factor at its limit is danger even with ISPI under 1."""
        if self.ispi is None:
            return "no ISPI"
        if self.verdict == "caution" and self.doubts:
            named = ", ".join(_IN_WORDS.get(kind, kind.replace("_", " ")) for kind in self.doubts[:2])
            return f"{named}; ISPI {self.ispi:.2f}"
        for factor in self.factors:
            if factor.name == self.governing:
                alone = factor.dangerousness >= 1 > round(self.ispi, 2)
                return f"ISPI {self.ispi:.2f}, {factor.label} {'is over its limit' if alone else 'governs'}"
        return f"ISPI {self.ispi:.2f}"


@dataclass(frozen=True)
class Sweep:
    """Many cases at once. `level` indexes VERDICTS; the last two have an axis for factors or warnings."""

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
    dangerousness: Array
    warnings: np.ndarray

    @property
    def verdict(self) -> np.ndarray:
        return np.asarray(np.array(VERDICTS)[self.level])
