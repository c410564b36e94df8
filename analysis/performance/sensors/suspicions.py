"""What a check across voyages says of an instrument."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.performance.sensors.instruments import Instrument

GROSS_SPEED, GROSS_POWER = 0.2, 0.35  # beyond any current, and beyond any engine or fuel


@dataclass(frozen=True)
class Suspicion:
    """`evidence` follows the instrument's name, as in "reads 3 % low since V005".

    `errors` is, by voyage, the logarithm of the reading over the truth; 0 where the size is unknown.
    `is_constant` means that every voyage that logged it has the same error, which cancels in a change.
    """

    instrument: Instrument
    evidence: str
    errors: Mapping[str, float]
    is_sure: bool = True
    is_constant: bool = False

    @property
    def is_gross(self) -> bool:
        limit = GROSS_SPEED if self.instrument.setting == "speed_source" else GROSS_POWER
        return bool(np.median(np.abs(list(self.errors.values()))) > limit)


def how_far(log_ratio: float) -> str:
    return f"{abs(100 * np.expm1(log_ratio)):.0f} % {'high' if log_ratio > 0 else 'low'}"


def going_by(witnesses: Sequence[str]) -> str:
    if not witnesses:
        return ""
    *others, last = witnesses
    return f", going by {', '.join(others)}{' and ' if others else ''}{last}"
