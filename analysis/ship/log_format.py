"""[columns] and [log]: how this ship's log files are written."""

import datetime
import re
from typing import Literal

from pydantic import Field, PositiveInt, field_validator

from analysis.ship.section import Section

DateOrder = Literal["day_first", "month_first", "year_first"]


class ColumnSource(Section):
    """The columns that a channel is read from, in the files that have them. An empty list turns it off.

    Several columns of power, torque or fuel are added. A date is joined to its time. Other columns are
    averaged.
    """

    columns: tuple[str, ...] = Field(alias="from")
    unit: str | None = None
    scale: float = 1.0
    counter: bool | None = None

    @field_validator("columns", mode="before")
    @classmethod
    def _as_list(cls, value: object) -> object:
        return (value,) if isinstance(value, str) else value


class LogFormat(Section):
    """Settings for what cannot be detected from the log files themselves."""

    date_order: DateOrder | None = None
    time_zone: str | None = None
    zone_positive: Literal["east", "west"] | None = None
    decimal_mark: Literal[".", ","] | None = None
    encoding: str | None = None
    header_row: PositiveInt | None = None
    missing: tuple[float, ...] = ()
    ignore: tuple[str, ...] = ()
    fuel_density_kg_m3: float | None = Field(None, ge=400, le=1100)
    ovd_directions: Literal["bow", "north"] = "bow"
    ovd_current_sectors: Literal["to", "from"] = "to"
    ship: tuple[str, ...] = ()  # her IMO number or names, in logs that hold several ships

    @field_validator("ship", mode="before")
    @classmethod
    def _as_names(cls, value: object) -> object:
        return tuple(map(str, value)) if isinstance(value, list | tuple) else (str(value),)

    @field_validator("time_zone")
    @classmethod
    def _known_zone(cls, name: str | None) -> str | None:
        if name is not None and fixed_offset(name) is None:
            import zoneinfo  # few ships need it

            try:
                zoneinfo.ZoneInfo(name)
            except (KeyError, ValueError, OSError):
                raise ValueError(f"{name} is no time zone. Write UTC, +08:00 or Europe/Oslo.") from None
        return name

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            b"text".decode(name or "utf-8", "replace")
        except (LookupError, ValueError):
            raise ValueError(f"{name} is no encoding. Write one such as cp1252 or cp949.") from None
        return name


def fixed_offset(zone: str) -> datetime.timedelta | None:
    """How far a zone such as UTC, +8 or UTC-03:30 is ahead of UTC; None for anything else."""
    found = re.fullmatch(
        r"(?:UTC|GMT|Z)?\s*(?:([+-])\s*(0?\d|1[0-4])(?::?([0-5]\d))?)?", zone.strip().upper()
    )
    if not found:
        return None
    offset = datetime.timedelta(hours=int(found[2] or 0), minutes=int(found[3] or 0))
    return -offset if found[1] == "-" else offset
