"""Hourly means of the raw sensors, for the checks across voyages."""

import numpy as np

from analysis.performance.rows.block_filters import TimeBlocks
from analysis.performance.rows.measurements import power_from
from analysis.performance.rows.pipeline import VoyageRows
from analysis.performance.rows.wind import anemometer_wind
from analysis.ship.particulars import Particulars
from analysis.units import Array

_SENSOR_SPEED_KN = 6.0
_SENSOR_INTERVAL_S = 120  # an hour's mean gains nothing from finer samples


def hourly_readings(rows: VoyageRows) -> dict[str, Array]:
    """What the checks across voyages compare. They hold whatever sources the user chose."""
    logged, particulars = rows.logged, Particulars(rows.ship)
    at_speed = np.fmax(logged.values("sog_kn"), logged.values("stw_kn")) > _SENSOR_SPEED_KN
    for verdicts in rows.verdicts:
        if verdicts.name == "excluded" and verdicts.failed is not None:
            at_speed &= ~verdicts.failed
    step = logged.rows_in(_SENSOR_INTERVAL_S)
    chosen = np.flatnonzero(at_speed[::step]) * step
    if not len(chosen):
        return {"time_s": np.zeros(0)}
    sampled = logged.sample(chosen)
    meter = next(
        (
            source
            for source in ("shaft", "torque")
            if np.isfinite(power_from(source, sampled, particulars)).any()
        ),
        "brake",
    )
    columns = {name: sampled.values(name) for name in ("stw_kn", "sog_kn", "rpm", "wind_wave_height_m")}
    columns |= {
        "meter_kw": power_from(meter, sampled, particulars),
        "fuel_kw": power_from("fuel", sampled, particulars),
    }
    heading_deg = sampled.blank() if rows.measured.heading_deg is None else rows.measured.heading_deg[chosen]
    wind = anemometer_wind(sampled, rows.measured.sog_kn[chosen], particulars, rows.corrections.profile)
    if wind is not None:
        from_deg = sampled.values("true_wind_dir_deg")
        from_deg = np.where(np.isnan(from_deg), sampled.values("wind_wave_dir_deg"), from_deg)
        veer = np.radians(wind.off_bow_deg + heading_deg - from_deg)
        columns |= {
            "wind_ms": wind.at(10.0),
            "reported_wind_ms": sampled.values("true_wind_speed_ms"),
            "veer_cos": np.cos(veer),
            "veer_sin": np.sin(veer),
        }
    blocks = TimeBlocks(sampled.time_s, 3600)
    means = {"time_s": sampled.time_s[blocks.starts].astype(float)}
    for name, values in columns.items():
        if (known := np.isfinite(values)).any():
            means[name] = blocks.total(np.where(known, values, 0)) / blocks.total(known)
    return means
