"""[columns] and [log]: how this ship's log files are written."""

from pydantic import Field

from analysis.ship.section import Section


class ColumnSource(Section):
    """The column that feeds a standard channel."""

    column: str = Field(alias="from")
    unit: str | None = None


class LogFormat(Section):
    """Settles what the files themselves leave open."""
