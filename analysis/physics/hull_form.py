"""The hull's main dimensions for the empirical formulas, and regressions for those that are not known."""

from dataclasses import dataclass
from math import sqrt

from analysis.physics.table_files import table_row

USUAL_PITCH_GYRADIUS = 0.25  # over Lpp: the customary value where none is known
# By judgement: an entrance or a run is kept within these shares of Lpp. The regressions can leave them.
MIN_END_LENGTH, _MAX_END_LENGTH = 0.05, 0.6
BLOCK_RANGE = (0.3, 0.95)  # by judgement: the block coefficients that the empirical formulas are given
BOW_OVER_ENTRANCE = 0.8  # a parabolic waterline reaches 95 % of the breadth at about this share of it


@dataclass(frozen=True)
class HullForm:
    """A hull at one draught and trim.

    `entrance_m` and `run_m` are the waterline lengths from the bow and the stern to 99 % of the breadth.
    `bow_length_m` is the length from the bow to 95 % of the breadth.
    """

    lpp_m: float
    breadth_m: float
    draught_fore_m: float
    draught_aft_m: float
    block_coefficient: float
    entrance_m: float
    run_m: float
    bow_length_m: float
    pitch_gyradius_ratio: float = USUAL_PITCH_GYRADIUS

    @property
    def draught_m(self) -> float:
        return (self.draught_fore_m + self.draught_aft_m) / 2


def midship_coefficient(block_coefficient: float) -> float:
    """Cm = 1 / (1 + (1 - Cb)^3.5): a rule of thumb for merchant hulls, not checked against a source."""
    return float(1 / (1 + (1 - block_coefficient) ** 3.5))


def waterplane_coefficient(block_coefficient: float) -> float:
    """Cwp = (1 + 2 Cb) / 3: a rule of thumb for merchant hulls, not checked against a source."""
    return (1 + 2 * block_coefficient) / 3


def holtrop_wetted_surface(
    length_m: float,
    breadth_m: float,
    draught_m: float,
    block: float,
    midship: float,
    waterplane: float,
    bulb_area_m2: float = 0.0,
) -> float:
    """The wetted surface in m2, from the block, midship and waterplane coefficients.

    Holtrop and Mennen 1982. It holds within holtrop.HOLTROP_RANGES.
    """
    form = 0.453 + 0.4425 * block - 0.2862 * midship - 0.003467 * breadth_m / draught_m + 0.3696 * waterplane
    return length_m * (2 * draught_m + breadth_m) * sqrt(midship) * form + 2.38 * bulb_area_m2 / block


def entrance_and_run_ratios(ship_type: str, block_coefficient: float) -> tuple[float, float]:
    """The lengths of entrance and run over Lpp, by the regressions of Kim, Esmailian and Steen 2022."""
    row = table_row("entrance_run_lengths", ship_type)

    def ratio(end: str) -> float:
        fitted = float(row[f"{end}_slope"]) * block_coefficient + float(row[f"{end}_intercept"])
        return min(max(fitted, MIN_END_LENGTH), _MAX_END_LENGTH)

    return ratio("le"), ratio("lr")
