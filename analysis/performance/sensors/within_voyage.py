"""Faults that one voyage shows by itself: frozen and impossible readings, gaps, and a faulty position."""

import numpy as np

from analysis.channels import CHANNELS
from analysis.findings import Finding
from analysis.formatting import counted, duration, moment
from analysis.performance.rows.logged import Logged, Mask, runs_of
from analysis.performance.rows.measurements import SPEED_CHANNELS
from analysis.performance.sensors.distrusted import NOTHING, Distrusted
from analysis.performance.sensors.position import (
    GPS_SPEED_UNUSED,
    GPS_SPEED_USED,
    gps_speed_is_wrong,
    position_finding,
)
from analysis.performance.sensors.proxies import proxy_advice, with_outcome
from analysis.performance.sensors.stuck import (
    describe_frozen,
    frozen_rows,
    one_an_instrument,
    powers_made_from,
)
from analysis.ship.fuel_grades import HEAVY_FUEL_MJ_KG
from analysis.ship.model import Ship
from analysis.units import HOUR_S

_OVERLOAD = 1.3
_THIRSTIEST_KG_KWH = 0.25
_LEAST_GAP_S = HOUR_S
_LEAST_SILENCE_H = 6
_GAP_WARNING_SHARE = 0.05
_LEAST_MISSING_FILE_S = 12 * HOUR_S
_NEEDED = ("stw_kn", "shaft_power_kw", "torque_knm", "rel_wind_speed_ms")


def check_readings(
    logged: Logged, ship: Ship, distrusted: Distrusted = NOTHING
) -> tuple[dict[str, Mask], list[Finding]]:
    """Finds the bad readings of each channel and blanks them, so that nothing later can use one."""
    frozen = frozen_rows(logged)
    beyond = {
        channel: rows
        for channel, limit in _ship_limits(logged, ship).items()
        if (values := logged.get(channel)) is not None and (rows := values > limit).any()
    }
    gps_findings, wrong = _check_gps_speed(logged, ship)
    throughout = {
        channel: np.ones(logged.count, bool)
        for channel in (*wrong, *distrusted.channels)
        if logged.get(channel) is not None
    }
    faults: dict[str, Mask] = {}
    for found in (frozen, powers_made_from(logged, frozen), beyond, throughout):
        faults |= {channel: faults.get(channel, False) | rows for channel, rows in found.items()}
    advised = []
    for channel, rows in one_an_instrument(frozen).items():
        advised.append((describe_frozen(logged, channel, rows), proxy_advice(logged, channel, faults)))
    for channel, rows in beyond.items():
        advice = "Check its unit." if rows.mean() > 0.5 else proxy_advice(logged, channel, faults)
        advised.append((_out_of_range(logged, ship, channel, rows), advice))
    for channel, rows in faults.items():
        logged.forget(channel, rows)
    findings = [with_outcome(finding, logged, ship.analysis, advice) for finding, advice in advised]
    if distrusted.reports_s:
        # Not blanked, so that the voyage keeps its sources and the report still shows.
        reports = np.isin(logged.time_s, distrusted.reports_s)
        faults |= {channel: faults.get(channel, False) | reports for (channel,) in SPEED_CHANNELS.values()}
    return faults, findings + gps_findings


def check_track(logged: Logged) -> list[Finding]:
    findings = (
        _lost_rows(logged),
        *(_silence(logged, channel) for channel in _NEEDED),
        position_finding(logged),
    )
    return [finding for finding in findings if finding]


def _check_gps_speed(logged: Logged, ship: Ship) -> tuple[list[Finding], list[str]]:
    """Its findings, and the channels to blank."""
    if not gps_speed_is_wrong(logged):
        return [], []
    return ([GPS_SPEED_USED], []) if ship.analysis.speed_source == "sog" else ([GPS_SPEED_UNUSED], ["sog_kn"])


def _ship_limits(logged: Logged, ship: Ship) -> dict[str, float]:
    limits: dict[str, float] = {}
    if ship.engine.mcr_kw:
        limits |= dict.fromkeys(("shaft_power_kw", "brake_power_kw"), _OVERLOAD * ship.engine.mcr_kw)
        leanest_mj_kg = np.nanmin(logged.values("fuel_lcv_mj_kg"), initial=ship.usual_lcv_mj_kg)
        heavier = max(HEAVY_FUEL_MJ_KG / float(leanest_mj_kg), 1)  # methanol has half the heat of oil
        limits["fuel_kg_h"] = _OVERLOAD * _THIRSTIEST_KG_KWH * heavier * ship.engine.mcr_kw
    if ship.engine.mcr_rpm:
        limits["rpm"] = _OVERLOAD * ship.engine.mcr_rpm
    if top_kn := max((each.speed_kn[-1] for each in ship.conditions if each.speed_kn), default=0):
        limits |= dict.fromkeys(("stw_kn", "sog_kn"), 1.5 * top_kn + 3)
    return limits


def _out_of_range(logged: Logged, ship: Ship, channel: str, rows: Mask) -> Finding:
    about, limit, count = CHANNELS[channel], _ship_limits(logged, ship)[channel], int(rows.sum())
    message = (
        f"{about.label.capitalize()} is over {limit:,.0f} {about.unit}, too much for this ship, "
        f"in {counted(count, 'row')} from {moment(logged.time_s[rows.argmax()])}."
    )
    is_slip = logged.is_daily and count == 1  # one mistyped figure says nothing of the sensor
    return Finding("out_of_range", message, "note" if is_slip else "warning", channel)


def _lost_rows(logged: Logged) -> Finding | None:
    if logged.count < 3:
        return None
    lost_s = np.diff(logged.time_s) - HOUR_S * logged.hours[1:]
    least_s = max(_LEAST_GAP_S, logged.interval_s * (0.8 if logged.is_daily else 5))
    gaps = np.flatnonzero((lost_s > least_s) & logged.under_way[1:] & logged.under_way[:-1])
    if not len(gaps):
        return None
    if logged.is_daily:
        return Finding("gap", "Some hours or days at sea have no report.", "note")
    total_s, longest = float(lost_s[gaps].sum()), gaps[lost_s[gaps].argmax()]
    where = "from" if len(gaps) == 1 else f"in {len(gaps)} gaps, the longest from"
    lost, start = duration(total_s / HOUR_S), moment(logged.time_s[longest])
    message = f"Nothing was logged for {lost} at sea, {where} {start}."
    if total_s > max(_GAP_WARNING_SHARE * (logged.time_s[-1] - logged.time_s[0]), _LEAST_MISSING_FILE_S):
        return Finding("gap", f"{message} Look for a missing file.")
    return Finding("gap", message, "note")


def _silence(logged: Logged, channel: str) -> Finding | None:
    """The longest time at sea in which rows were logged without this channel."""
    if logged.is_daily or logged.get(channel) is None or logged.is_coarse(channel):
        return None
    column, least = logged.table[channel], logged.rows_in(HOUR_S * _LEAST_SILENCE_H)
    if column.null_count() < least:
        return None
    silences = runs_of(column.is_null().to_numpy() & logged.under_way)
    first, stop = max(silences, key=lambda run: run[1] - run[0], default=(0, 0))
    if stop - first < least:
        return None
    message = (
        f"No {CHANNELS[channel].label} was logged for {duration(float(logged.hours[first:stop].sum()))} "
        f"at sea, from {moment(logged.time_s[first])}. {proxy_advice(logged, channel, ())}"
    )
    return Finding(
        "gap", message, "warning" if stop - first > _GAP_WARNING_SHARE * logged.count else "note", channel
    )
