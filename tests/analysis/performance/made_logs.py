"""A ship whose curve is P = 4 V^3, and logs whose answer can be worked out by hand."""

from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import polars as pl

from analysis.performance.hourly_means import hourly_means_of
from analysis.performance.rows.pipeline import VoyageLog, VoyageRows
from analysis.performance.sensors.across_voyages import check_sensors
from analysis.performance.sensors.rejected import NOTHING_REJECTED
from analysis.performance.ship_summary import summarise_ship
from analysis.ship.model import Ship

START = datetime(2024, 1, 1, tzinfo=UTC)
SPEEDS_KN = [8, 10, 12, 14, 16]


def condition(name="laden", draught_m=12, displacement_t=60_000, factor=4, **more):
    curve = {"speed_kn": SPEEDS_KN, "power_kw": [factor * each**3 for each in SPEEDS_KN]} if factor else {}
    draughts = {"draught_fore_m": draught_m, "draught_aft_m": draught_m}
    return {"name": name, "displacement_t": displacement_t, **draughts, **curve, **more}


def made_ship(method="spa", analysis=None, **keys):
    return Ship.model_validate(
        {
            "type": "tanker",
            "lpp_m": 190,
            "breadth_m": 32,
            "design_draught_m": 12,
            "block_coefficient": 0.8,
            "engine": {"sfoc_power_kw": [1000, 17_000], "sfoc_g_kwh": [170, 170], "fuel_lcv_mj_kg": 42.7},
            "wind": {"anemometer_height_m": 10, "transverse_area_m2": 600},
            "condition": [condition()],
            "analysis": {"method": method, **(analysis or {})},
            **keys,
        }
    )


def made_table(count=360, interval_s=300, start=START, **channels):
    """12 kn at 5 % slower than the curve. None drops a channel; without a ripple, sensors look frozen."""
    ripple = wavering(1, count)
    usual = {
        "stw_kn": 12 * ripple,
        "shaft_power_kw": 4 * (12 * ripple / 0.95) ** 3,
        "draught_fore_m": 12,
        "draught_aft_m": 12,
    }
    time_ms = 1000 * (int(start.timestamp()) + interval_s * np.arange(count))
    columns = [
        pl.Series(name, np.broadcast_to(values, count).astype(np.float32), nan_to_null=True)
        for name, values in (usual | channels).items()
        if values is not None
    ]
    return pl.DataFrame([pl.Series("time", time_ms).cast(pl.Datetime("ms", "UTC")), *columns])


def wavering(value, count=360):
    """The value with a ripple of 0.2 %, so that the sensor does not look frozen."""
    return value * (1 + 0.002 * np.sin(np.arange(count) * 1.3))


def made_rows(ship, table=None, exclusions=()):
    return VoyageRows(VoyageLog("V1", made_table() if table is None else table, (), exclusions), ship)


def review_of(ship, *tables):
    logs = {f"V{number}": table for number, table in enumerate(tables, 1)}

    def means_of(name, rejected=NOTHING_REJECTED):
        return hourly_means_of(VoyageRows(VoyageLog(name, logs[name], rejected=rejected), ship))

    checked = check_sensors([means_of(name) for name in logs], ship, means_of)
    review = summarise_ship(checked.voyage_means, ship).review
    return replace(review, findings=(*checked.findings, *review.findings))


def result_of(ship, **channels):
    return review_of(ship, made_table(**channels)).voyages[0]


def messages(result):
    return " ".join(finding.message for finding in result.findings)
