"""The corrections whose weights are learnt. Each cause has a gain; wind and waves have more terms."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.performance.rows.causes import CAUSES
from analysis.performance.rows.causes.cause import ANY_ANGLE_SHARE, SpeedLossCause

_PARTS = ("sea", "swell")
_USUAL_PERIOD_S = {"sea": 6.0, "swell": 10.0}  # by judgement
_SECTOR_DEG = 45
Column = Callable[[str], Array]  # gives a column by name, or zeros if there is none


class TermInputs:
    """Call it with a column's name to get that column, as with ShipHours."""

    def __init__(self, column: Column) -> None:
        self._column = column
        self._sectors: dict[str, Array] = {}

    def __call__(self, name: str) -> Array:
        return self._column(name)

    def sector_weight(self, part: str, centre_deg: int) -> Array:
        """1 where the wind, sea or swell comes from `centre_deg` off the bow, falling to 0 a sector away."""
        if part not in self._sectors:
            sector, unknown = self(f"{part}_off_bow_deg") / _SECTOR_DEG, self(f"{part}_is_undirected")
            centres = np.arange(180 // _SECTOR_DEG + 1, dtype=sector.dtype)[:, None]
            shares = self._sectors[part] = np.maximum(0, 1 - np.abs(sector - centres))
            if unknown.any():
                shares += unknown * (ANY_ANGLE_SHARE[:, None] - shares)
        return np.asarray(self._sectors[part][centre_deg // _SECTOR_DEG])


@dataclass(frozen=True)
class CorrectionTerm:
    """A power whose weight is learnt. With little data, the weight stays near `prior`.

    `prior_sd` is how much ships are expected to differ. All those in this file are by judgement.
    """

    cause: str
    prior: float
    prior_sd: float
    power_kw: Callable[[TermInputs], Array]


def _gain_term(cause: SpeedLossCause) -> CorrectionTerm:
    return CorrectionTerm(cause.name, cause.gain, cause.gain_sd, lambda inputs: inputs(f"{cause.name}_kw"))


def _wind_sector(centre_deg: int) -> CorrectionTerm:
    return CorrectionTerm(
        "wind", 0, 0.1, lambda inputs: inputs("wind_scale_kw") * inputs.sector_weight("wind", centre_deg)
    )


def _wave_sector(suffix: str, centre_deg: int, prior_sd: float) -> CorrectionTerm:
    def power_kw(inputs: TermInputs) -> Array:
        sea, swell = (inputs(f"{part}_{suffix}") * inputs.sector_weight(part, centre_deg) for part in _PARTS)
        return sea + swell

    return CorrectionTerm("waves", 0, prior_sd, power_kw)


def _part_terms(part: str) -> tuple[CorrectionTerm, ...]:
    """For the sea or the swell: terms in the formula's power, in its period, and in the height squared."""

    def by_period(inputs: TermInputs) -> Array:
        return np.asarray(
            inputs(f"{part}_kw") * np.log(np.maximum(inputs(f"{part}_period_s"), 1) / _USUAL_PERIOD_S[part])
        )

    return (
        CorrectionTerm("waves", 0, 0.15, lambda inputs: inputs(f"{part}_kw")),
        CorrectionTerm("waves", 0, 0.5, by_period),
        CorrectionTerm("waves", 0, 0.3, lambda inputs: inputs(f"{part}_scale_kw")),
    )


TERMS = (
    *map(_gain_term, CAUSES),
    *map(_wind_sector, (45, 90, 135)),
    # From the wind speed alone, because a reported direction may be one look at noon, or simply wrong.
    CorrectionTerm("wind", 0, 0.3, lambda inputs: inputs("wind_force_kw")),
    # From the relative wind speed alone, because the wind vane may be wrong.
    CorrectionTerm("wind", 0, 0.3, lambda inputs: inputs("wind_relative_kw")),
    *(_wave_sector("kw", centre_deg, 0.3) for centre_deg in (0, 45, 90)),
    # From the height squared. The formula gives almost 0 in following seas, so a gain on it cannot help.
    *(_wave_sector("scale_kw", centre_deg, 1.2) for centre_deg in (0, 45, 90, 135, 180)),
    *_part_terms("sea"),
    *_part_terms("swell"),
    CorrectionTerm("waves", 0, 0.3, lambda inputs: inputs("sea_kw") * inputs("sea_is_estimate")),
    # The propeller loses efficiency under load, so a large correction costs more than its share.
    CorrectionTerm(
        "load", 0, 0.2, lambda inputs: (inputs("wind_kw") + inputs("waves_kw")) ** 2 / inputs("power_kw")
    ),
)
TERM_CAUSES = np.array([term.cause for term in TERMS])


def term_powers_kw(column: Column) -> Array:
    """The power of each term before weighting, as [row, term]."""
    inputs = TermInputs(column)
    return np.array([term.power_kw(inputs) for term in TERMS]).T
