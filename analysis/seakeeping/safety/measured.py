"""ISPI from one factor measured on board: section 3.3.3 of Kim, Lee and Lee."""

from dataclasses import replace
from math import isfinite

import numpy as np

from analysis.errors import InputError, suggest
from analysis.findings import Finding
from analysis.seakeeping.safety.exposure import Exposure, Rolling
from analysis.seakeeping.safety.factors import FACTORS, MOST_DANGEROUSNESS, Limits
from analysis.seakeeping.safety.ispi import ispi, ispi_without_racing
from analysis.seakeeping.safety.responses import Published
from analysis.seakeeping.safety.results import Reason

QUIET_READING = Reason(
    "quiet_reading",
    "caution",
    "One quiet reading does not prove her other motions harmless.",
    "one quiet reading",
)
_LEAST_DANGEROUSNESS = 0.02


def with_measurement(
    limits: Limits, published: Published, met: Exposure, name: str, rms: float
) -> tuple[Published, Exposure, Finding]:
    """One case, whose motions keep their computed ratios and take their size from the measured one.

    Parametric roll and a crest give no warning in the motions, so a measurement leaves them as they are.
    """
    if name not in FACTORS:
        raise InputError(f"there is no factor {name}", suggest(name, FACTORS))
    (label, unit), position = FACTORS[name], list(FACTORS).index(name)
    if not isfinite(rms) or rms <= 0:
        raise InputError(f"measured {label} cannot be {rms:g}", f"Give its rms in {unit}, above 0.")
    computed = float(published.rms[0, position])
    if published.dangerousness[0, position] < _LEAST_DANGEROUSNESS or not computed:
        cause = f"this sea should cause almost no {label}, so it cannot stand for the other factors"
        raise InputError(cause, "Check the sea and its direction, or measure another factor.")
    scale = rms / computed
    dangerousness, factors = (
        np.where(published.limits > 0, np.minimum(each * scale, MOST_DANGEROUSNESS), each)
        for each in (published.dangerousness, met.factors)
    )

    def scaled(rolling: Rolling) -> Rolling:
        return replace(rolling, rms_deg=rolling.rms_deg * scale, bridge_rms_g=rolling.bridge_rms_g * scale)

    message = (
        f"Measured {label} is {scale:.2f} times the computed {computed:.2f} {unit} rms, and all factors are "
        f"scaled by that. Unscaled, ISPI is {published.ispi[0]:.2f}."
    )
    return (
        Published(
            ispi(dangerousness, limits.probabilities), dangerousness, published.rms * scale, published.limits
        ),
        replace(
            met,
            factors=factors,
            combined=ispi_without_racing(dangerousness, limits.probabilities),
            racing=met.racing * scale,
            rolling=scaled(met.rolling),
            at_other_gms=met.at_other_gms and scaled(met.at_other_gms),
        ),
        Finding("measured", message, "note" if 0.5 <= scale <= 2 else "warning"),
    )
