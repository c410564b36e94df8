"""What follows from a ship's main particulars, worked by hand."""

import pytest

from analysis.seakeeping.hull.floating_hull import float_hull
from analysis.seakeeping.hull.loading import load
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars

SHIP = Ship(
    lpp_m=190,
    breadth_m=32,
    design_draught_m=12,
    block_coefficient=0.8,
    condition=[{"name": "laden", "draught_fore_m": 12, "draught_aft_m": 12, "gm_m": 2, "kg_m": 11}],
)


def test_displacement_grows_by_the_waterplane_for_each_centimetre():
    # 0.8 x 190 x 32 x 12 x 1.026 = 59,886 t. The waterplane coefficient is (1 + 2 x 0.8) / 3 = 0.8667,
    # so a centimetre takes 0.8667 x 190 x 32 x 0.01 x 1.026 = 54.06 t.
    design_t, deeper_t = (Particulars(SHIP).displacement_t(draught_m) for draught_m in (12, 12.01))
    assert (design_t, deeper_t - design_t) == pytest.approx((59_886, 54.06), rel=0.001)


def test_a_smaller_gm_is_a_higher_centre_of_gravity():
    # The metacentre stays 11 + 2 = 13 m above the keel.
    particulars = Particulars(SHIP)
    loading = load(particulars, SHIP.condition(), float_hull(particulars, 12, 12).body)
    assert loading.with_gm(0.5).kg_m == pytest.approx(12.5)
