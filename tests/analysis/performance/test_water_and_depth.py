"""Resistance in calm, warm and shallow water, and the least depths, worked by hand.

The made ship is 190 x 32 x 12 m with a block coefficient of 0.8, so her wetted surface is 8846 m2 by Holtrop.
At 12 kn (6.1733 m/s) her curve gives 6912 kW and she uses 8062 kW. Her propulsive efficiency is 0.7.
"""

import numpy as np
import pytest

from analysis.performance.hourly_means import hourly_means_of
from analysis.reports.row_table import row_table
from analysis.workspace.voyage_detail import VoyageDetail
from tests.analysis.performance.made_logs import (
    condition,
    made_rows,
    made_ship,
    made_table,
    result_of,
    wavering,
)

KW_PER_KN = 6.1733 / (0.7 * 0.99)  # of shaft power, for each kilonewton


def test_the_row_table_gives_her_calm_water_resistance():
    # The shaft delivers 99 % of its power: 8062 x 0.99 x 0.7 / 6.1733 = 905.0 kN.
    rows = made_rows(made_ship())
    table = row_table(VoyageDetail(result_of(made_ship()), rows, hourly_means_of(rows), None))
    assert table["Rid_kN"].mean() == pytest.approx(905.0, rel=0.001)


def test_warm_water_is_both_lighter_and_thinner():
    # ISO 15016 Annex E. ITTC's sea water has 1026.02 kg/m3 at 15 C and 1021.77 at 30 C.
    # Calm resistance is 6912 x 0.7 / 6.1733 = 783.8 kN, and 783.8 x (1021.77 / 1026.02 - 1) = -3.25 kN.
    # The ITTC 1957 line falls from 1.53323e-3 to 1.46966e-3:
    # 0.5 x 1021.77 x 8846 x 6.1733^2 x -6.357e-5 = -10.95 kN.
    rows = made_rows(made_ship(), made_table(sea_temp_c=30))
    assert rows.added_kw["water"].mean() == pytest.approx((-3.25 - 10.95) * KW_PER_KN, rel=0.005)


def test_shallow_water_adds_friction_and_sinkage():
    # Raven 2016, in 35 m. Viscous resistance in deep water, with 1 + k = 1.2949:
    # 0.5 x 1026 x 8846 x 6.1733^2 x (1.06 x 1.53323e-3 x 1.2949 + 8.96e-5) = 379.5 kN.
    # It rises by 0.57 x (12 / 35)^1.79 = 8.39 %, or 31.84 kN.
    # She sinks 1.46 x 58,368 / 190^2 x (0.11776 - 0.07063) = 0.1113 m, which displaces 1.004 % more.
    # That takes 1 - 1.01004^(-2/3) = 0.664 % of her resistance of 8062 x 0.7 / 6.1733 = 914.1 kN: 6.07 kN.
    rows = made_rows(made_ship("calibrated"), made_table(depth_m=wavering(35)))
    assert rows.added_kw["shallow"].mean() == pytest.approx((31.84 + 6.07) * KW_PER_KN, rel=0.005)


# A ferry of 16 m breadth and 4 m draught at 20 kn (10.289 m/s), for whom speed sets the limit.
@pytest.mark.parametrize(
    ("method", "least_m"),
    [
        ("spa", 29.69),  # ISO 19030-3: 2.75 x 10.289^2 / g, which is more than 3 sqrt(16 x 4) = 24
        ("calibrated", 25.91),  # Raven's range: 2.4 x 10.289^2 / g, which is more than 2.5 x 4 = 10
    ],
)
def test_a_fast_ship_needs_a_depth_that_goes_with_her_speed_squared(method, least_m):
    curve = {"speed_kn": [16, 24], "power_kw": [16**3, 24**3]}
    size = {"lpp_m": 100, "breadth_m": 16, "design_draught_m": 4, "block_coefficient": 0.6}
    ferry = made_ship(method, condition=[condition("laden", 4, 3940, factor=0, **curve)], **size)
    is_shallow = np.arange(360) == 100
    table = made_table(
        interval_s=900,
        stw_kn=wavering(20),
        shaft_power_kw=wavering(20**3),
        draught_fore_m=4,
        draught_aft_m=4,
        depth_m=wavering(least_m) + np.where(is_shallow, -0.2, 0.2),
    )
    rows = made_rows(ferry, table)
    assert np.flatnonzero(~rows.used).tolist() == [100]
    assert rows.verdicts[rows.reason[100]].name == "shallow"
