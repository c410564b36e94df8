"""The terms whose weights are learnt. At their priors they add up to the plain formulas."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.performance.digest import Columns
from analysis.units import Array

Column = Callable[[str], Array]
_PARTS = ("sea", "swell")
_USUAL_PERIOD_S = {"sea": 6.0, "swell": 10.0}


@dataclass(frozen=True)
class Term:
    """`spread` is how far ships are expected to differ from `prior`; thin data stays near it."""

    cause: str
    prior: float
    spread: float
    power_kw: Callable[[Column], Array]


def _near(angle_deg: Array, centre_deg: float) -> Array:
    return np.asarray(np.maximum(0, 1 - np.abs(angle_deg - centre_deg) / 45))


def _wind_sector(centre_deg: float) -> Term:
    return Term("wind", 0, 0.07, lambda of: of("wind_scale_kw") * _near(of("felt_off_bow_deg"), centre_deg))


def _wave_sector(suffix: str, centre_deg: float, spread: float) -> Term:
    def power_kw(of: Column) -> Array:
        sea, swell = (
            of(f"{part}_{suffix}") * _near(of(f"{part}_off_bow_deg"), centre_deg) for part in _PARTS
        )
        return sea + swell

    return Term("waves", 0, spread, power_kw)


def _part_terms(part: str) -> tuple[Term, ...]:
    def by_period(of: Column) -> Array:
        return np.asarray(
            of(f"{part}_kw") * np.log(np.maximum(of(f"{part}_period_s"), 1) / _USUAL_PERIOD_S[part])
        )

    return (
        Term("waves", 0, 0.15, lambda of: of(f"{part}_kw")),
        Term("waves", 0, 0.5, by_period),
        Term("waves", 0, 0.3, lambda of: of(f"{part}_scale_kw")),
    )


TERMS = (
    Term("wind", 1, 0.3, lambda of: of("wind_kw")),
    *map(_wind_sector, (45, 90, 135)),
    Term("waves", 1, 0.35, lambda of: of("sea_kw") + of("swell_kw")),
    *(_wave_sector("kw", centre_deg, 0.3) for centre_deg in (0, 45, 90)),
    # The formula gives next to nothing in following seas, where no gain on it could help.
    *(_wave_sector("scale_kw", centre_deg, 1.2) for centre_deg in (0, 45, 90, 135, 180)),
    *_part_terms("sea"),
    *_part_terms("swell"),
    Term("waves", 0, 0.3, lambda of: of("sea_kw") * of("sea_is_estimate")),
    # The propeller loses efficiency under load, so a large correction costs more than its share.
    Term("load", 0, 0.2, lambda of: (of("wind_kw") + of("sea_kw") + of("swell_kw")) ** 2 / of("power_kw")),
)
PRIOR = np.array([term.prior for term in TERMS], float)
SPREAD = np.array([term.spread for term in TERMS])
IS_WIND = np.array([term.cause == "wind" for term in TERMS])
IS_WAVES = np.array([term.cause == "waves" for term in TERMS])


def column_or_zero(columns: Columns) -> Column:
    zeros = np.zeros_like(columns["power_kw"])
    return lambda name: columns.get(name, zeros)


def term_powers_kw(columns: Columns) -> Array:
    """[row, term]"""
    of = column_or_zero(columns)
    return np.stack([term.power_kw(of) for term in TERMS], axis=1)


def recorrected(columns: Columns, weights: Array) -> Columns:
    """The same columns with the learnt weights applied."""
    of, terms_kw = column_or_zero(columns), term_powers_kw(columns)
    wind_kw, rest_kw = terms_kw @ (weights * IS_WIND), terms_kw @ (weights * ~IS_WIND)
    changed = {"corrected_kw": of("power_kw") - of("water_kw") - wind_kw - rest_kw}
    if "waves_kw" in columns:
        changed["waves_kw"] = rest_kw
    if "wind_kw" in columns:
        changed["wind_kw"] = wind_kw if "waves_kw" in columns else wind_kw + rest_kw
    return columns | changed
