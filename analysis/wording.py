"""Times and amounts, worded the same way everywhere."""

import math
from datetime import UTC, datetime


def duration(hours: float) -> str:
    if hours < 1.5:
        return counted(round(hours * 60), "minute")
    if hours < 48:
        return counted(round(hours), "hour")
    if hours < 24 * 75:
        return counted(round(hours / 24), "day")
    return counted(round(hours / 24 / 30.44), "month")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def moment(time: datetime | float) -> str:
    """A time, or seconds since 1970, in UTC to the minute."""
    when = time.astimezone(UTC) if isinstance(time, datetime) else datetime.fromtimestamp(float(time), UTC)
    return f"{when:%Y-%m-%d %H:%M}"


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
