"""Days and times, in UTC.

An event in ship.toml has a date and no time. It is taken to happen at noon, and a voyage lies on the side
of it that the voyage's middle does. A period of whole days leaves the event's day out.
"""

from datetime import UTC, date, datetime, time, timedelta

from analysis.errors import InputError


def utc(time_s: float) -> datetime:
    """From seconds since 1970, to the whole second."""
    return datetime.fromtimestamp(round(time_s), UTC)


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


def in_utc(moment: datetime) -> datetime:
    """A time with no zone is taken as UTC."""
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)


def parse_time(text: str, flag: str | None = None) -> datetime:
    """A typed time, or "now". It is in UTC unless it names an offset."""
    if text.strip().lower() == "now":
        return datetime.now(UTC).replace(second=0, microsecond=0)
    try:
        moment = datetime.fromisoformat(text.upper().removesuffix("UTC").strip().replace("/", "-"))
    except ValueError:
        moment = datetime.min
    if not 1900 <= moment.year <= 2200:
        raise InputError(f"{text!r} is not a time", "Write it as 2025-01-31T06:00, in UTC.", place=flag)
    return in_utc(moment)
