"""Figures, times and positions, written the same way everywhere."""

import math
from datetime import UTC, datetime

from analysis.units import MONTH_DAYS

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def duration(hours: float) -> str:
    if hours < 1.5:
        return counted(round(hours * 60), "minute")
    if hours < 48:
        return counted(round(hours), "hour")
    if hours < 24 * 75:
        return counted(round(hours / 24), "day")
    return counted(round(hours / 24 / MONTH_DAYS), "month")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def ship_title(name: str, is_simulated: bool) -> str:
    return f"{name} (simulated data)" if is_simulated else name


def moment(time: datetime | float) -> str:
    """A time, or seconds since 1970, in UTC to the minute."""
    when = time.astimezone(UTC) if isinstance(time, datetime) else datetime.fromtimestamp(float(time), UTC)
    return f"{when:%Y-%m-%d %H:%M}"


def when(time: datetime) -> str:
    """As 03 Mar 06:00, in any locale."""
    return f"{time.day:02} {_MONTHS[time.month - 1]} {time:%H:%M}"


def dated(time: datetime) -> str:
    """As 03 Mar 2025 06:00."""
    return f"{time.day:02} {_MONTHS[time.month - 1]} {time:%Y %H:%M}"


def where(lat: float, lon: float) -> str:
    """To the minute, as 34-10N 129-30E."""
    north, east = divmod(round(abs(lat) * 60), 60), divmod(round(abs(lon) * 60), 60)
    return f"{north[0]:02}-{north[1]:02}{'NS'[lat < 0]} {east[0]:03}-{east[1]:02}{'EW'[lon < 0]}"


def in_hours(hours: float) -> str:
    return f"{hours:.1f} h" if hours < 9.95 and round(hours, 1) % 1 else f"{hours:.0f} h"


def signed(value: float | None, digits: int = 1) -> str:
    """With its sign; a dash for the unknown, and no minus before a zero."""
    if value is None or not math.isfinite(value):
        return "-"
    return f"{value:+.{digits}f}" if round(value, digits) else f"{0:.{digits}f}"


def figure(value: float | None, digits: int) -> str:
    """A dash for the unknown."""
    return "-" if value is None or not math.isfinite(value) else f"{value:z.{digits}f}"


def with_interval(value_pct: float | None, uncertainty_pct: float | None) -> str:
    if value_pct is None or uncertainty_pct is None:
        return "no result"
    return f"{signed(value_pct)} ±{uncertainty_pct:.{1 if uncertainty_pct < 9.95 else 0}f} %"
