"""Faults that one voyage shows by itself: frozen and impossible readings, gaps, and jumps of position."""

import numpy as np

from analysis.channels import CHANNELS
from analysis.findings import Finding
from analysis.performance.rows.logged import Logged, Mask
from analysis.performance.sensors.stuck import describe, frozen_rows
from analysis.physics.angles import signed
from analysis.ship.model import Ship
from analysis.wording import counted, duration, moment

_OVERLOAD = 1.3
_FASTEST_KN = 60.0
_MIN_JUMP_NM = 2.0
_MIN_GAP_S = 3600
_GAP_WARNING_SHARE = 0.05


def check_readings(logged: Logged, ship: Ship) -> tuple[dict[str, Mask], list[Finding]]:
    """Finds the bad readings of each channel and blanks them, so that nothing later can use one."""
    faults = frozen_rows(logged)
    findings = [describe(logged, channel, rows) for channel, rows in faults.items()]
    for channel, limit in _ship_limits(ship).items():
        values = logged.get(channel)
        if values is not None and (beyond := values > limit).any():
            faults[channel] = faults.get(channel, False) | beyond
            about, count = CHANNELS[channel], int(beyond.sum())
            message = (
                f"{about.label.capitalize()} is over {limit:,.0f} {about.unit}, too much for this ship, "
                f"in {counted(count, 'row')} from {moment(logged.time_s[beyond.argmax()])}."
            )
            mostly = count > logged.count / 2
            findings.append(
                Finding("out_of_range", message + " Check its unit." * mostly, "warning", channel)
            )
    for channel, rows in faults.items():
        logged.forget(channel, rows)
    return faults, findings


def _ship_limits(ship: Ship) -> dict[str, float]:
    limits = {}
    if ship.engine.mcr_kw:
        limits |= dict.fromkeys(("shaft_power_kw", "brake_power_kw"), _OVERLOAD * ship.engine.mcr_kw)
        limits["fuel_kg_h"] = _OVERLOAD * 0.25 * ship.engine.mcr_kw
    if ship.engine.mcr_rpm:
        limits["rpm"] = _OVERLOAD * ship.engine.mcr_rpm
    if top_kn := max((each.speed_kn[-1] for each in ship.conditions if each.speed_kn), default=0):
        limits |= dict.fromkeys(("stw_kn", "sog_kn"), 1.5 * top_kn + 3)
    return limits


def check_track(logged: Logged) -> list[Finding]:
    return [finding for finding in (_gaps(logged), _position(logged)) if finding]


def _gaps(logged: Logged) -> Finding | None:
    if logged.count < 3:
        return None
    lost_s = np.diff(logged.time_s) - 3600 * logged.hours[1:]
    at_sea = logged.under_way[1:] & logged.under_way[:-1]
    gaps = np.flatnonzero(
        (lost_s > max(_MIN_GAP_S, logged.interval_s * (0.8 if logged.is_daily else 5))) & at_sea
    )
    if not len(gaps):
        return None
    total_s, longest = float(lost_s[gaps].sum()), gaps[lost_s[gaps].argmax()]
    where = "from" if len(gaps) == 1 else f"in {len(gaps)} gaps, the longest from"
    message = (
        f"Nothing was logged for {duration(total_s / 3600)} at sea, {where} {moment(logged.time_s[longest])}."
    )
    large = total_s > _GAP_WARNING_SHARE * (logged.time_s[-1] - logged.time_s[0])
    return Finding("gap", message, "warning" if large else "note")


def _position(logged: Logged) -> Finding | None:
    lat, lon = logged.get("lat"), logged.get("lon")
    if lat is None or lon is None:
        return None
    fixes = np.flatnonzero(np.isfinite(lat + lon))
    # A position that is repeated until the next fix has not moved in between.
    moved = fixes[
        np.concatenate([[True], (np.diff(lat[fixes]) != 0) | (np.diff(lon[fixes]) != 0)])[: len(fixes)]
    ]
    east = signed(np.diff(lon[moved])) * np.cos(np.radians(lat[moved][1:], dtype=np.float32))
    distance_nm = 60 * np.sqrt(np.diff(lat[moved]) ** 2 + east**2)
    jumps = np.flatnonzero(distance_nm > _MIN_JUMP_NM + _FASTEST_KN * np.diff(logged.time_s[moved]) / 3600)
    if len(jumps):
        message = (
            f"The position jumps {counted(len(jumps), 'time')}, by up to {distance_nm[jumps].max():,.0f} nm, "
            f"from {moment(logged.time_s[moved[jumps[0] + 1]])}. Weather looked up by position may be wrong."
        )
        return Finding("position", message, "warning", "lat")
    if logged.is_daily or not len(moved):
        return None
    run_nm = np.cumsum(np.nan_to_num(logged.values("sog_kn")) * logged.hours * np.isfinite(lat), dtype=float)
    stood_nm = np.diff(run_nm[np.append(moved, fixes[-1])])
    if stood_nm.max() < 30:
        return None
    since = moment(logged.time_s[moved[stood_nm.argmax()]])
    return Finding(
        "position",
        f"The position stood still from {since} while she ran {stood_nm.max():,.0f} nm.",
        "warning",
        "lat",
    )
