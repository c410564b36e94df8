"""Open-water thrust and torque coefficients against the advance ratio J."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.array_types import Array, Values
from analysis.physics.table_files import read_table

MAX_ADVANCE_RATIO = 2.5  # by judgement: a ship's propeller gives no thrust at a higher J


@dataclass(frozen=True, eq=False)
class OpenWater:
    """KT and KQ as polynomials in J, highest power first.

    J = Va / (n D), thrust = KT rho n^2 D^4 and torque = KQ rho n^2 D^5, with n in revolutions per second.
    """

    thrust_terms: Array
    torque_terms: Array

    def kt(self, advance: Values) -> Array:
        return _polynomial(self.thrust_terms, advance)

    def kq(self, advance: Values) -> Array:
        return _polynomial(self.torque_terms, advance)

    def slopes(self, advance: Values) -> tuple[Array, Array]:
        """dKT/dJ and dKQ/dJ."""
        thrust, torque = self._slope_terms
        return _polynomial(thrust, advance), _polynomial(torque, advance)

    @cached_property
    def _slope_terms(self) -> tuple[Array, Array]:
        return np.polyder(self.thrust_terms), np.polyder(self.torque_terms)

    @cached_property
    def max_advance(self) -> float:
        """The highest J at which both thrust and torque are still positive."""
        advance = np.linspace(0, MAX_ADVANCE_RATIO, 501)
        working = (self.kt(advance) > 0) & (self.kq(advance) > 0)
        return float(advance[max(np.logical_and.accumulate(working).sum() - 1, 0)])


def _polynomial(terms: Array, x: Values) -> Array:
    """Horner's rule. It is faster than np.polyval for a single value."""
    value, *lower = terms.tolist()
    for term in lower:
        value = value * x + term
    return np.asarray(value)


def wageningen_b(pitch_ratio: float, area_ratio: float, blades: int) -> OpenWater:
    """The open-water curves of a Wageningen B-series propeller (Oosterveld and van Oossanen 1975).

    Valid for P/D 0.5 to 1.4, AE/A0 0.3 to 1.05 and 2 to 7 blades. The Reynolds number is 2e6, with no
    correction to full scale.
    """
    terms = {"KT": np.zeros(4), "KQ": np.zeros(4)}
    for row in read_table("wageningen_b"):
        terms[row["quantity"]][3 - int(row["exp_j"])] += (
            float(row["coefficient"])
            * pitch_ratio ** int(row["exp_p_d"])
            * area_ratio ** int(row["exp_ae_a0"])
            * blades ** int(row["exp_z"])
        )
    return OpenWater(terms["KT"], terms["KQ"])


def fit_open_water(advance: Sequence[float], kt: Sequence[float], kq: Sequence[float]) -> OpenWater:
    """Least-squares parabolas through a measured table. They stay reasonable a little beyond its ends."""
    degree = min(len(advance) - 1, 2)
    return OpenWater(np.polyfit(advance, kt, degree), np.polyfit(advance, kq, degree))
