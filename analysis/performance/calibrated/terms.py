"""The corrections whose weights are learnt. Each cause has a gain; wind and waves have more terms."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.performance.rows.causes import CAUSES
from analysis.performance.rows.causes.cause import ANY_ANGLE_SHARE, Cause

_PARTS = ("sea", "swell")
_USUAL_PERIOD_S = {"sea": 6.0, "swell": 10.0}
_SECTOR_DEG = 45
Column = Callable[[str], Array]  # by name, with zeros for one that there is not


class Inputs:
    def __init__(self, column: Column) -> None:
        self._column = column
        self._sectors: dict[str, Array] = {}

    def __call__(self, name: str) -> Array:
        return self._column(name)

    def near(self, part: str, centre_deg: int) -> Array:
        """1 where the part comes from this angle off the bow, falling to 0 a sector away."""
        if part not in self._sectors:
            sector, unknown = self(f"{part}_off_bow_deg") / _SECTOR_DEG, self(f"{part}_is_undirected")
            centres = np.arange(180 // _SECTOR_DEG + 1, dtype=sector.dtype)[:, None]
            shares = self._sectors[part] = np.maximum(0, 1 - np.abs(sector - centres))
            if unknown.any():
                shares += unknown * (ANY_ANGLE_SHARE[:, None] - shares)
        return np.asarray(self._sectors[part][centre_deg // _SECTOR_DEG])


@dataclass(frozen=True)
class Term:
    """`spread` is how far ships are expected to differ from `prior`; thin data stays near it."""

    cause: str
    prior: float
    spread: float
    power_kw: Callable[[Inputs], Array]


def _gain(cause: Cause) -> Term:
    return Term(cause.name, cause.gain, cause.gain_spread, lambda of: of(f"{cause.name}_kw"))


def _wind_sector(centre_deg: int) -> Term:
    return Term("wind", 0, 0.1, lambda of: of("wind_scale_kw") * of.near("felt", centre_deg))


def _wave_sector(suffix: str, centre_deg: int, spread: float) -> Term:
    def power_kw(of: Inputs) -> Array:
        sea, swell = (of(f"{part}_{suffix}") * of.near(part, centre_deg) for part in _PARTS)
        return sea + swell

    return Term("waves", 0, spread, power_kw)


def _part_terms(part: str) -> tuple[Term, ...]:
    def by_period(of: Inputs) -> Array:
        return np.asarray(
            of(f"{part}_kw") * np.log(np.maximum(of(f"{part}_period_s"), 1) / _USUAL_PERIOD_S[part])
        )

    return (
        Term("waves", 0, 0.15, lambda of: of(f"{part}_kw")),
        Term("waves", 0, 0.5, by_period),
        Term("waves", 0, 0.3, lambda of: of(f"{part}_scale_kw")),
    )


TERMS = (
    *map(_gain, CAUSES),
    *map(_wind_sector, (45, 90, 135)),
    # By the force alone, since a reported direction may be a glance at noon, or wrong altogether.
    Term("wind", 0, 0.3, lambda of: of("wind_force_kw")),
    # The same for a wind vane that is wrong.
    Term("wind", 0, 0.3, lambda of: of("wind_felt_kw")),
    *(_wave_sector("kw", centre_deg, 0.3) for centre_deg in (0, 45, 90)),
    # The formula gives next to nothing in following seas, where no gain on it could help.
    *(_wave_sector("scale_kw", centre_deg, 1.2) for centre_deg in (0, 45, 90, 135, 180)),
    *_part_terms("sea"),
    *_part_terms("swell"),
    Term("waves", 0, 0.3, lambda of: of("sea_kw") * of("sea_is_estimate")),
    # The propeller loses efficiency under load, so a large correction costs more than its share.
    Term("load", 0, 0.2, lambda of: (of("wind_kw") + of("waves_kw")) ** 2 / of("power_kw")),
)
TERM_CAUSES = np.array([term.cause for term in TERMS])


def term_powers_kw(column: Column) -> Array:
    """[row, term]"""
    of = Inputs(column)
    return np.array([term.power_kw(of) for term in TERMS]).T
