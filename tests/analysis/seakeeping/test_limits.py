"""The limits of the six seakeeping factors, worked by hand for a ship that trims 2 m by the stern."""

import numpy as np
import pytest

from analysis.seakeeping.hull.floating_hull import float_hull
from analysis.seakeeping.safety.factors import FACTORS, factor_limits
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars


def limits_at(speed_ms, entrance_m=80):
    ship = Ship(
        lpp_m=200,
        breadth_m=32,
        design_draught_m=10,
        block_coefficient=0.7,
        hull={"depth_m": 17, "bulwark_height_m": 1, "bow_height_m": 20, "entrance_length_m": entrance_m},
        propeller={"diameter_m": 6, "shaft_height_m": 3.5},
    )
    particulars = Particulars(ship)
    [limits] = factor_limits(particulars, float_hull(particulars, 9, 11)).at_speed(
        np.array([speed_ms], float)
    )
    return dict(zip(FACTORS, limits, strict=True))


def test_the_limits_at_rest():
    expected = {
        "deck_wetness": 11,  # 20 - 9
        "propeller_racing": 4.46,  # the draught at 0.02 Lpp is 10.96, and the tip is 3.5 + 3 above the keel
        "slamming": 9.3,  # the draught at 0.85 Lpp
        "roll": 26.565,  # atan((17 + 1 - 10) / 16)
        "vertical_acceleration": 5.884,  # 0.6 g
        "lateral_acceleration": 5.884,
    }
    assert limits_at(0) == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize(
    ("entrance_m", "bow_wave_m"),
    [
        (80, 3.059),  # Tasaki: 0.75 x 32 / 80 x 10^2 / g
        (30, 5.099),  # a blunt bow lifts the water no higher than its velocity head, 10^2 / 2g
    ],
)
def test_the_bow_wave_takes_from_the_freeboard_and_from_no_other_limit(entrance_m, bow_wave_m):
    expected = limits_at(0, entrance_m) | {"deck_wetness": 11 - bow_wave_m}
    assert limits_at(10, entrance_m) == pytest.approx(expected, abs=0.001)
