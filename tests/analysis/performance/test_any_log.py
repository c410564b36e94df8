"""Whatever is logged, there is no traceback, and a result is finite and credible or else explained."""

import json
import math
from dataclasses import asdict

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.channels import CHANNELS
from analysis.performance.indicators import performance_indicators
from analysis.performance.methods import METHODS
from analysis.performance.trend import trend_points
from tests.analysis.performance.made_logs import condition, made_ship, made_table, review_of

USUAL = {
    "lat": 10, "lon": 10, "stw_kn": 12, "sog_kn": 12, "heading_deg": 90, "rudder_deg": 1, "rpm": 80,
    "torque_knm": 950, "shaft_power_kw": 8000, "fuel_kg_h": 1400, "rel_wind_speed_ms": 10,
    "rel_wind_dir_deg": 30, "true_wind_speed_ms": 6, "true_wind_dir_deg": 120, "draught_fore_m": 12,
    "draught_aft_m": 12, "displacement_t": 60_000, "depth_m": 500, "sea_temp_c": 20, "air_temp_c": 20,
    "sea_density_kg_m3": 1020, "period_h": 24, "wave_height_m": 2, "wave_period_s": 7, "wave_dir_deg": 100,
    "wind_wave_height_m": 1, "wind_wave_dir_deg": 100, "swell_height_m": 1, "swell_dir_deg": 200,
}  # fmt: skip


def channel_values(name, count, random):
    about = CHANNELS[name]
    values = USUAL[name] * random.normal(1, 0.004, count)
    match random.integers(16):
        case 0 | 1 | 2:
            return None
        case 3:
            return np.where(random.random(count) < random.choice([0.5, 0.95, 1]), np.nan, values)
        case 4:
            return np.full(count, random.choice([about.low, about.high, max(about.low, 0)]))
        case 5:
            wild = random.uniform(about.low, about.high, count)
            return np.where(random.random(count) < random.choice([0.05, 1]), wild, values)
    return values


def any_ship(method, random):
    length_m, breadth_m = [(190, 32), (190, 32), (12, 3), (450, 70)][random.integers(4)]
    model = str(random.choice(["auto", "auto", "stawave1", "stawave2"]))
    conditions = [condition(factor=random.choice([4, 4, 0]).item())]
    propeller = {"load_variation_xi_p": random.choice([0, -0.2]).item()}
    keys = {"lpp_m": length_m, "breadth_m": breadth_m, "condition": conditions, "propeller": propeller}
    return made_ship(method, {"wave_model": model}, **keys)


@settings(max_examples=100)
@given(st.sampled_from(list(METHODS)), st.integers(0, 10**6))
def test_any_log(method, seed):
    random = np.random.default_rng(seed)
    count, interval_s = int(random.choice([1, 2, 5, 200])), int(random.choice([1, 600, 3600, 86_400]))
    channels = {name: channel_values(name, count, random) for name in USUAL}
    review = review_of(any_ship(method, random), made_table(count, interval_s, **channels))
    shown = [review, *trend_points(review, "six months"), *performance_indicators(review)]
    json.dumps(
        [asdict(each) for each in shown],
        allow_nan=False,
        default=str,
    )
    (result,) = review.voyages
    assert result.rows_used + sum(count.rows for count in result.filters) == count
    assert not any(" nan" in each.message or " inf " in each.message for each in result.findings)
    if result.performance_value_pct is None:
        assert any(each.level == "fault" for each in result.findings)
        return
    assert all(-45 < each.performance_value_pct < 25 for each in (result, *result.days))
    assert result.uncertainty_pct > 0.4
    loss = result.speed_loss_kn
    assert math.isclose(loss.total, loss.hull + sum(kn or 0 for kn in loss.by_cause.values()), abs_tol=1e-6)
