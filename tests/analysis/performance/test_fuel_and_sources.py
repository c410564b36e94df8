"""Results that rest on fuel, or on a change of instrument. The made ship's hull is 5 % slow throughout."""

from datetime import timedelta

import pytest

from tests.analysis.performance.made_logs import START, made_ship, made_table, result_of, review_of, wavering

POWER_KW = 4 * (12 / 0.95) ** 3


def test_a_poorer_fuel_gives_less_power_for_its_weight():
    # She burns 170 g/kWh of a fuel of 42.7 MJ/kg, so 170 x 42.7 / 38 = 191.03 g/kWh of one of 38 MJ/kg.
    fuel = {"shaft_power_kw": None, "fuel_kg_h": wavering(0.19103 * POWER_KW), "fuel_lcv_mj_kg": 38}
    assert result_of(made_ship(), **fuel).performance_value_pct == pytest.approx(-5, abs=0.02)


def test_a_voyage_without_the_speed_log_is_brought_to_the_log_s_scale():
    # The GPS speed is always 1.5 % above the log's. By itself it would give 0.95 x 1.015 - 1 = -3.6 %.
    both = {"sog_kn": wavering(12 * 1.015)}
    tables = [
        made_table(start=START + timedelta(10 * number), **channels)
        for number, channels in enumerate([both, both, both, both | {"stw_kn": None}])
    ]
    last = review_of(made_ship("calibrated"), *tables).voyages[-1]
    assert (last.variant, last.performance_value_pct) == ("3-2", pytest.approx(-5, abs=0.1))


def test_the_extra_fuel_of_a_slow_hull_in_tonnes_money_and_co2():
    # At 12 kn she needs 8062 - 6912 = 1150 kW more. At 170 g/kWh that is 4.691 t a day,
    # which costs 4.691 x 500 = 2346 and, by IMO's factor for heavy fuel oil, gives 4.691 x 3.114 = 14.61 t.
    tables = [made_table(start=START + timedelta(10 * number)) for number in range(4)]
    advice = review_of(made_ship(costs={"fuel_price_per_t": 500}), *tables).hull.cleaning
    found = advice.extra_fuel_t_day, advice.extra_cost_day, advice.extra_co2_t_day
    assert found == pytest.approx((4.691, 2346, 14.61), rel=0.02)
