"""The hull as the empirical formulas see it, and regressions for what a ship's papers leave out."""

from dataclasses import dataclass
from math import sqrt

from analysis.physics.table_files import table_row


@dataclass(frozen=True)
class HullForm:
    """A hull at one draught and trim. Entrance and run reach 99 % of the breadth, the bow length 95 %."""

    lpp_m: float
    breadth_m: float
    draught_fore_m: float
    draught_aft_m: float
    block_coefficient: float
    entrance_m: float
    run_m: float
    bow_length_m: float
    pitch_gyradius_ratio: float = 0.25

    @property
    def draught_m(self) -> float:
        return (self.draught_fore_m + self.draught_aft_m) / 2


def midship_coefficient(block_coefficient: float) -> float:
    return float(1 / (1 + (1 - block_coefficient) ** 3.5))


def waterplane_coefficient(block_coefficient: float) -> float:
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
    """Holtrop and Mennen 1982, in m2, from the three form coefficients."""
    form = 0.453 + 0.4425 * block - 0.2862 * midship - 0.003467 * breadth_m / draught_m + 0.3696 * waterplane
    return length_m * (2 * draught_m + breadth_m) * sqrt(midship) * form + 2.38 * bulb_area_m2 / block


def entrance_and_run_ratios(ship_type: str, block_coefficient: float) -> tuple[float, float]:
    """Kim, Esmailian and Steen 2022, over Lpp. Held to 0.05..0.6, which the lines can leave."""
    row = table_row("entrance_run_lengths", ship_type)

    def ratio(end: str) -> float:
        return min(
            max(float(row[f"{end}_slope"]) * block_coefficient + float(row[f"{end}_intercept"]), 0.05), 0.6
        )

    return ratio("le"), ratio("lr")
