"""Hourly means of the raw sensors, for the checks across voyages."""

from collections.abc import Mapping, Sequence

import numpy as np

from analysis.array_types import Array, Values
from analysis.performance.rows.block_filters import TimeBlocks
from analysis.performance.rows.loading import mean_draught
from analysis.performance.rows.logged import DAILY_INTERVAL_S, Logged
from analysis.performance.rows.measurements import power_from
from analysis.performance.rows.pipeline import VoyageRows
from analysis.performance.rows.wind import anemometer_wind
from analysis.physics.spectra import developed_sea_height
from analysis.physics.wind import REFERENCE_HEIGHT_M, components, relative_wind, wind_at_height
from analysis.ship.particulars import Particulars
from analysis.ship.windage import WindProfile
from analysis.units import HOUR_S, KNOT_MS

# Both by judgement.
_AT_SPEED_KN = 6.0
_SAMPLE_S = 120  # finer samples do not improve an hour's mean


def hourly_readings(rows: VoyageRows) -> dict[str, Array]:
    """The mean of each sensor in each hour at speed, whichever sources the result uses.

    A sensor that was never logged has no column. A vector has two, such as `heading_cos` and `heading_sin`.
    """
    step = rows.logged.rows_in(_SAMPLE_S)
    at_speed = np.fmax(*(rows.logged.values(name)[::step] for name in ("sog_kn", "stw_kn"))) > _AT_SPEED_KN
    if not rows.logged.is_daily:  # a report that fills a logger's gap comes from other instruments
        at_speed &= rows.logged.hours[::step] <= DAILY_INTERVAL_S / HOUR_S
    for verdicts in rows.verdicts:
        if verdicts.name == "excluded" and verdicts.failed is not None:
            at_speed &= ~verdicts.failed[::step]
    chosen = np.flatnonzero(at_speed) * step
    if not len(chosen):
        return {"time_s": np.zeros(0)}
    # New Particulars, so that estimates made only for the checks are not listed with the result.
    sampled, particulars = rows.logged.sample(chosen), Particulars(rows.ship)
    heading_deg = sampled.blank() if rows.measured.heading_deg is None else rows.measured.heading_deg[chosen]
    draught_m = mean_draught(sampled)
    columns = {name: sampled.values(name) for name in ("stw_kn", "sog_kn", "rpm", "fuel_kg_h")}
    columns |= {
        "meter_kw": _meter_kw(sampled, particulars, rows.measured.power_source),
        "draught_m": np.nan_to_num(
            sampled.blank() if draught_m is None else draught_m, nan=rows.loading.draught_m
        ),
        "fuel_kw": power_from("fuel", sampled, particulars),
        **_vector("heading", 1.0, heading_deg),
    }
    columns |= _winds(
        sampled, rows.measured.sog_kn[chosen], heading_deg, particulars, rows.corrections.profile
    )
    blocks = TimeBlocks(sampled.time_s, HOUR_S)
    means = {
        "time_s": sampled.time_s[blocks.starts].astype(float),
        "weight_h": blocks.total(step * rows.logged.hours[chosen]),
    }
    for name, values in columns.items():
        if (known := np.isfinite(values)).any():
            means[name] = blocks.total(np.where(known, values, 0)) / blocks.total(known)
    return means


def joined(readings: Sequence[Mapping[str, Array]], name: str) -> Array:
    """One column through several voyages, with NaN where it was not logged."""
    parts = (each[name] if name in each else np.full(len(each["time_s"]), np.nan) for each in readings)
    return np.concatenate([np.zeros(0), *parts])


def _meter_kw(logged: Logged, particulars: Particulars, power_source: str) -> Array:
    """The power from the meter in use. If fuel is in use, from the best meter that is logged."""
    sources = ("shaft", "torque", "brake") if power_source == "fuel" else (power_source,)
    powers_kw = (power_from(source, logged, particulars) for source in sources)
    return next((power_kw for power_kw in powers_kw if np.isfinite(power_kw).any()), logged.blank())


def _winds(
    logged: Logged, sog_kn: Array, heading_deg: Array, particulars: Particulars, profile: WindProfile
) -> dict[str, Array]:
    """The measured relative wind, and the one expected from the weather data or else from the wind sea."""
    measured = anemometer_wind(logged, sog_kn, particulars, profile)
    if measured is None:
        return {}
    reported_ms, from_deg = logged.values("true_wind_speed_ms"), logged.values("true_wind_dir_deg")
    true_ms = reported_ms
    if np.isnan(reported_ms + from_deg).all():
        true_ms = np.sqrt(logged.values("wind_wave_height_m") / developed_sea_height(1.0))
        reported_ms, from_deg = logged.blank(), logged.values("wind_wave_dir_deg")
    expected = relative_wind(
        wind_at_height(true_ms, REFERENCE_HEIGHT_M, measured.height_m),
        from_deg - heading_deg,
        sog_kn * KNOT_MS,
    )
    return {
        "wind_ms": measured.at(REFERENCE_HEIGHT_M),
        "reported_wind_ms": reported_ms,
        **_vector("measured", logged.values("rel_wind_speed_ms"), logged.values("rel_wind_dir_deg")),
        **_vector("expected", *expected),
    }


def _vector(name: str, length: Values, angle_deg: Array) -> dict[str, Array]:
    return dict(zip((f"{name}_cos", f"{name}_sin"), components(length, angle_deg), strict=True))
