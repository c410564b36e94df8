"""Days as times, in UTC.

An event in ship.toml has a date and no time. It is taken to happen at noon, and a voyage lies on the side
of it that the voyage's middle does. A period of whole days leaves the event's day out.
"""

from datetime import UTC, date, datetime, time, timedelta


def midnight(day: date) -> datetime:
    """The start of the day."""
    return datetime.combine(day, time(), UTC)


def noon(day: date) -> datetime:
    """The time that stands for a whole day, such as an event's."""
    return midnight(day) + timedelta(hours=12)


def noon_s(day: date) -> float:
    return noon(day).timestamp()


def months_after(day: date, months: int) -> date:
    """The same day of the month, or the nearest that exists."""
    year, month = divmod(12 * day.year + day.month + months, 12)
    month_end = date(year, month + 1, 1) - timedelta(days=1)
    return month_end.replace(day=min(day.day, month_end.day))
