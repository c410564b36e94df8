"""Expected values are the published formulas worked by hand for the made ship."""

import numpy as np
import pytest

from analysis.performance.periods import iso_uncertainty_pct
from tests.analysis.performance.made_logs import (
    condition,
    made_rows,
    made_ship,
    made_table,
    messages,
    result_of,
    review_of,
    wavering,
)

SPEED_MS = 12 * 1852 / 3600
KW_PER_N = SPEED_MS / 0.7 / 0.99 / 1000
POWER_KW = 4 * (12 / 0.95) ** 3
FLAT_WIND = {
    "anemometer_height_m": 10,
    "transverse_area_m2": 600,
    "angle_deg": [0, 180],
    "coefficient": [1, -1],
}
HEAD_SEA = {"heading_deg": 90, "wave_height_m": 2, "wave_period_s": 7, "wave_dir_deg": 90}


def added_kw(ship, cause, **channels):
    return float(made_rows(ship, made_table(**channels)).added_kw[cause].mean())


@pytest.mark.parametrize("method", ["calibrated", "spa", "iso19030", "iso19030-waves"])
def test_a_hull_five_per_cent_slow_in_still_air(method):
    result = result_of(
        made_ship(method), rel_wind_speed_ms=wavering(SPEED_MS), rel_wind_dir_deg=wavering(0.5)
    )
    assert result.performance_value_pct == pytest.approx(-5, abs=0.03)
    assert result.extra_power_pct == pytest.approx(16.6, abs=0.1)
    assert result.extra_fuel_t_day == pytest.approx((POWER_KW - 4 * 12**3) * 170 * 24 / 1e6, rel=0.01)
    assert result.speed_loss_kn.hull == pytest.approx(12 / 0.95 - 12, abs=0.01)
    assert result.speed_exponent == pytest.approx(3, abs=1e-4)


@pytest.mark.parametrize(
    "wind",
    [
        {"rel_wind_speed_ms": wavering(SPEED_MS + 10), "rel_wind_dir_deg": wavering(0.1)},
        {"true_wind_speed_ms": 10, "true_wind_dir_deg": 270, "heading_deg": 270},
        {"true_wind_speed_ms": 10, "true_wind_dir_deg": 270, "cog_deg": 270},
        {"true_wind_speed_ms": 10, "true_wind_dir_deg": 0, "lat": np.arange(360) / 60, "lon": 5},
    ],
)
def test_head_wind_from_each_source(wind):
    force_n = 0.5 * 1.225 * 600 * ((SPEED_MS + 10) ** 2 - SPEED_MS**2)
    assert added_kw(made_ship(wind=FLAT_WIND), "wind", **wind) == pytest.approx(force_n * KW_PER_N, rel=0.005)


def test_wind_is_brought_down_to_ten_metres_in_the_logged_air():
    ship, true_ms = made_ship(wind=FLAT_WIND | {"anemometer_height_m": 40}), 10 * 0.25 ** (1 / 7)
    force_n = 0.5 * 100_000 / (287.05 * 303.15) * 600 * ((SPEED_MS + true_ms) ** 2 - SPEED_MS**2)
    felt = {"rel_wind_speed_ms": wavering(SPEED_MS + 10), "rel_wind_dir_deg": wavering(0.1)}
    found_kw = added_kw(ship, "wind", air_temp_c=30, air_pressure_hpa=1000, **felt)
    assert found_kw == pytest.approx(force_n * KW_PER_N, rel=0.005)


def test_stawave1_with_load_variation():
    keys = {"analysis": {"wave_model": "stawave1"}, "hull": {"bow_length_m": 32}}
    plain_kw = 1026 * 9.80665 * 2**2 * 32 / 16 * KW_PER_N
    assert added_kw(made_ship(**keys), "sea", **HEAD_SEA) == pytest.approx(plain_kw, rel=0.003)
    rest_kw = POWER_KW - plain_kw
    ideal_kw = 0.5 * (rest_kw + np.sqrt(rest_kw**2 - 0.8 * POWER_KW * plain_kw))
    loaded = made_ship(propeller={"load_variation_xi_p": -0.2}, **keys)
    assert added_kw(loaded, "sea", **HEAD_SEA) == pytest.approx(POWER_KW - ideal_kw, rel=0.003)


@pytest.mark.parametrize("model", ["snnm", "stawave2", "theoretical"])
def test_wave_models_agree_in_size_and_go_with_height_squared(model):
    """Tank tests put a full hull's mean head-sea resistance near rho g H^2 B^2/L / 16, times 2 to 8."""
    ship, scale_kw = made_ship(analysis={"wave_model": model}), 1026 * 9.81 * 4 * 32**2 / 190 / 16 * KW_PER_N
    rows = made_rows(ship, made_table(**HEAD_SEA | {"wave_height_m": np.resize([2, 1], 360)}))
    two_m, one_m = (rows.added_kw["sea"][first::2].mean() for first in (0, 1))
    assert 2 < two_m / scale_kw < 8
    assert two_m / one_m == pytest.approx(4, rel=0.01)


def test_warm_water_helps_and_15_degrees_is_neutral():
    assert added_kw(made_ship(), "water", sea_temp_c=15) == pytest.approx(0, abs=1)
    assert -0.05 < added_kw(made_ship(), "water", sea_temp_c=30) / POWER_KW < -0.015


def test_a_heavier_ship_is_not_blamed_for_her_weight():
    heavy = {"displacement_t": 62_400, "shaft_power_kw": wavering(4 * 12**3 * 1.04 ** (2 / 3))}
    assert result_of(made_ship(), **heavy).performance_value_pct == pytest.approx(0, abs=0.01)
    uncorrected = result_of(made_ship(analysis={"displacement_correction": "off"}), **heavy)
    assert uncorrected.performance_value_pct == pytest.approx(100 * (1.04 ** (-2 / 9) - 1), abs=0.01)


def test_a_curve_is_interpolated_between_two_conditions_but_not_stretched_far():
    midway = {
        "draught_fore_m": 9,
        "draught_aft_m": 9,
        "displacement_t": 45_000,
        "shaft_power_kw": wavering(3 * 12**3),
    }
    between = result_of(made_ship(condition=[condition(), condition("ballast", 6, 30_000, 2)]), **midway)
    assert between.performance_value_pct == pytest.approx(0, abs=0.01)
    assert "interpolated between ballast and laden" in messages(between)
    alone = result_of(made_ship(), **midway)
    assert (alone.performance_value_pct, alone.verdict) == (None, "draught")


def test_without_a_draught_the_condition_must_be_stated():
    two, bare = (
        [condition(), condition("ballast", 6, 30_000, 2)],
        {"draught_fore_m": None, "draught_aft_m": None},
    )
    assert result_of(made_ship(condition=two), **bare).performance_value_pct is None
    stated = made_ship(analysis={"voyage_condition": {"V1": "laden"}}, condition=two)
    assert result_of(stated, **bare).performance_value_pct == pytest.approx(-5, abs=0.01)


FUEL = {"shaft_power_kw": None, "fuel_kg_h": wavering(0.170 * POWER_KW)}
GPS = {"stw_kn": None, "sog_kn": wavering(12)}
TORQUE = {"shaft_power_kw": None, "rpm": wavering(80), "torque_knm": wavering(POWER_KW * 30 / np.pi / 80)}


@pytest.mark.parametrize(
    ("channels", "variant", "table_5_pct"),
    [
        (TORQUE, "2", 0.38),
        ({"shaft_power_kw": None, "brake_power_kw": wavering(POWER_KW)}, "2", 0.38),
        (FUEL, "3-1", 0.5),
        (GPS, "3-2", 0.57),
        ({"interval_s": 86_400}, "3-3", 3.4),
        (FUEL | GPS | {"interval_s": 86_400}, "3-4", 6.3),
    ],
)
def test_proxies_give_the_same_value_and_name_their_variant(channels, variant, table_5_pct):
    result = result_of(made_ship("iso19030"), **channels)
    assert (result.variant, result.performance_value_pct) == (variant, pytest.approx(-5, abs=0.02))
    assert iso_uncertainty_pct(result.variant, 3) == table_5_pct
    assert result.uncertainty_pct > 0.4


def test_the_user_chooses_the_source():
    over_ground = result_of(made_ship(analysis={"speed_source": "sog"}), sog_kn=wavering(12 / 0.95))
    assert over_ground.performance_value_pct == pytest.approx(0, abs=0.01)
    lacking = result_of(made_ship(analysis={"power_source": "fuel"}))
    assert lacking.performance_value_pct is None
    assert "No power from fuel is logged" in messages(lacking)


def test_only_calibrated_estimates_a_sea_from_the_wind():
    wind = {"true_wind_speed_ms": 10, "true_wind_dir_deg": 0, "heading_deg": 0}
    estimated, skipped = (result_of(made_ship(method), **wind) for method in ("calibrated", "spa"))
    assert estimated.speed_loss_kn.waves > 0.1
    assert "estimated from the wind" in messages(estimated)
    assert skipped.speed_loss_kn.waves is None
    assert "Waves were not corrected" in messages(skipped)


@pytest.mark.parametrize("method", ["calibrated", "spa", "iso19030"])
def test_uncorrected_weather_never_reads_as_fouling(method):
    result = result_of(made_ship(method), shaft_power_kw=wavering(4 * (12 / 0.8) ** 3))
    assert (result.verdict, result.performance_value_pct) == ("hull or weather", pytest.approx(-20, abs=0.1))


def test_a_beam_sea_that_a_head_sea_model_leaves_in_never_reads_as_fouling():
    weather = HEAD_SEA | {"wave_dir_deg": 170, "true_wind_speed_ms": 3, "true_wind_dir_deg": 170}
    result = result_of(made_ship("iso19030-waves"), shaft_power_kw=wavering(4 * (12 / 0.8) ** 3), **weather)
    assert (result.speed_loss_kn.waves, result.verdict) == (0, "hull or weather")


def test_a_wrong_unit_gives_no_result():
    result = result_of(made_ship(), shaft_power_kw=wavering(8.06))
    assert (result.performance_value_pct, result.verdict) == (None, "no result")
    assert "Check the units" in messages(result)


def test_thin_data_lists_no_gain():
    from_ten_minutes = review_of(made_ship("calibrated"), made_table(10, 60, **HEAD_SEA))
    assert from_ten_minutes.calibration.gains == ()
