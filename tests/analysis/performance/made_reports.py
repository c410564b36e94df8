"""Noon reports of a made ship whose hull is a known function of time. Her power is 3 V^3 at 12 m."""

from datetime import timedelta

import numpy as np

from tests.analysis.performance.made_logs import START, condition, made_ship, made_table, review_of

FUEL_KG_KWH = 0.17


def reporting_ship(curve=False, events=(), method="calibrated", **keys):
    listed = [{"date": (START + timedelta(day)).date(), "kind": kind} for day, kind in events]
    return made_ship(method, condition=[condition(factor=3 * curve)], event=listed, **keys)


def passage(
    day, hull_pct=0.0, draught_m=12.0, noise=0.02, seed=0, days=10, exponent=3.0, by_draught=0.4, **channels
):
    """One voyage's noon reports. Power goes with draught ** `by_draught`, and wind's loss with its cube."""
    random = np.random.default_rng([seed, day])
    speed_kn, wind_ms = random.uniform(11, 14, days), random.uniform(3, 9, days)
    power_kw = 3 * 12**3 * (speed_kn / 12) ** exponent * (draught_m / 12) ** by_draught
    made_kn = speed_kn * (1 + hull_pct / 100) * (1 - 3e-5 * wind_ms**3) * random.normal(1, noise, days)
    usual = {
        "stw_kn": made_kn,
        "shaft_power_kw": power_kw,
        "period_h": 24,
        "true_wind_speed_ms": wind_ms,
        "draught_fore_m": draught_m,
        "draught_aft_m": draught_m,
    }
    changed = {name: each(usual) if callable(each) else each for name, each in channels.items()}
    return made_table(days, 86_400, START + timedelta(day), **(usual | changed))


def history_of(hull_at, days=720, ship=None, draught_at=lambda day: 12.0, **keys):
    """A passage of ten days every twenty."""
    tables = [passage(day, hull_at(day + 5), draught_at(day), **keys) for day in range(0, days, 20)]
    return review_of(ship or reporting_ship(), *tables)


def days_of(review):
    return np.array([(voyage.middle - START) / timedelta(1) for voyage in review.voyages])


def measured_pct(review):
    return np.array([voyage.performance_value_pct for voyage in review.voyages])


def hull_pct(review):
    return np.array([voyage.hull_pct for voyage in review.voyages])


def from_fuel(factor=1.0):
    """Channels for `passage` on a ship with no power meter."""
    return {"fuel_kg_h": lambda row: factor * FUEL_KG_KWH * row["shaft_power_kw"], "shaft_power_kw": None}
