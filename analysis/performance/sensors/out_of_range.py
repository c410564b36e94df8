"""Finds a power, fuel rate, rpm or speed that is too high for this ship."""

from collections.abc import Iterator

import numpy as np

from analysis.channels import CHANNELS
from analysis.findings import Finding
from analysis.formatting import counted, moment
from analysis.performance.rows.logged import Logged, Mask
from analysis.performance.sensors.bad_readings import BadReadings
from analysis.ship.fuel_grades import HEAVY_FUEL_MJ_KG
from analysis.ship.model import Ship

# All by judgement.
_MAX_OVERLOAD = 1.3  # times the rated power or rpm
_MAX_SFOC_KG_KWH = 0.25  # on heavy fuel oil
_SPEED_FACTOR, _SPEED_MARGIN_KN = 1.5, 3  # applied to the highest speed of her reference curves
_WRONG_UNIT_SHARE = 0.5  # if more of the rows are too high, the unit is the likely cause


def check_range(logged: Logged, ship: Ship) -> Iterator[BadReadings]:
    for channel, limit in _upper_limits(logged, ship).items():
        values = logged.get(channel)
        if values is not None and (rows := values > limit).any():
            advice = "Check its unit." if rows.mean() > _WRONG_UNIT_SHARE else None
            yield BadReadings(channel, rows, _finding(logged, channel, limit, rows), advice)


def _upper_limits(logged: Logged, ship: Ship) -> dict[str, float]:
    limits: dict[str, float] = {}
    if ship.engine.mcr_kw:
        limits |= dict.fromkeys(("shaft_power_kw", "brake_power_kw"), _MAX_OVERLOAD * ship.engine.mcr_kw)
        lowest_lcv_mj_kg = np.nanmin(logged.values("fuel_lcv_mj_kg"), initial=ship.usual_lcv_mj_kg)
        fuel_factor = max(HEAVY_FUEL_MJ_KG / float(lowest_lcv_mj_kg), 1)  # methanol has half the heat of oil
        limits["fuel_kg_h"] = _MAX_OVERLOAD * _MAX_SFOC_KG_KWH * fuel_factor * ship.engine.mcr_kw
    if ship.engine.mcr_rpm:
        limits["rpm"] = _MAX_OVERLOAD * ship.engine.mcr_rpm
    if top_kn := max((each.speed_kn[-1] for each in ship.conditions if each.speed_kn), default=0):
        limits |= dict.fromkeys(("stw_kn", "sog_kn"), _SPEED_FACTOR * top_kn + _SPEED_MARGIN_KN)
    return limits


def _finding(logged: Logged, channel: str, limit: float, rows: Mask) -> Finding:
    label, unit, count = CHANNELS[channel].label, CHANNELS[channel].unit, int(rows.sum())
    message = (
        f"{label.capitalize()} is over {limit:,.0f} {unit}, too much for this ship, "
        f"in {counted(count, 'row')} from {moment(logged.time_s[rows.argmax()])}."
    )
    is_typing_error = logged.is_daily and count == 1  # one such figure says nothing about the sensor
    return Finding("out_of_range", message, "note" if is_typing_error else "warning", channel)
