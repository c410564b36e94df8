"""What every kind of log gives: batches of standard channels, and how they were read."""

from collections.abc import Iterator

import polars as pl

from analysis.errors import InputError
from analysis.findings import Finding, Level
from analysis.readers.logs.formats.unpack import Member
from analysis.readers.logs.logbook.entries import Logbook
from analysis.readers.logs.mapping.clock import Clock
from analysis.readers.logs.mapping.layout_mapping import OpenQuestion, ShipsInLog
from analysis.readers.logs.mapping.layouts import LayoutFingerprint
from analysis.readers.logs.standards.events import PortEvent
from analysis.ship.log_format import DateOrder


class LogSource:
    """One table in a file. Its attributes are complete only after batches() has run to the end.

    `columns` and `units` give, for each channel, its source among the `headers` and its unit there.
    `mapping` gives the same as [columns] entries, for headers that are not standard names.
    A source that cannot be read has no batches, and a finding that says why.
    """

    def __init__(self, name: str) -> None:
        self.name = name
        self.columns: dict[str, str] = {}
        self.units: dict[str, str] = {}
        self.mapping: dict[str, dict[str, object]] = {}
        self.headers: list[str] = []
        self.unused: list[str] = []
        self.questions: list[OpenQuestion] = []
        self.date_order: DateOrder | None = None
        self.borrows_order = False  # the order of day and month comes from other files
        self.has_dates = False  # in its rows, and not only in its name
        self.fingerprints: list[LayoutFingerprint] = []
        self.port_events: list[PortEvent] = []
        self.ships: ShipsInLog | None = None
        self.findings: list[Finding] = []

    def batches(self) -> Iterator[pl.DataFrame]:
        """Tables of standard channels. Each is sorted, with unique times; they may overlap in time."""
        return iter(())

    def logbook(self) -> Logbook | None:
        """The amounts (miles, hours, fuel) in each row, if the source has any."""
        return None

    def set_clock(self, clock: Clock) -> None:
        self.has_dates, self.borrows_order = bool(clock.dates), clock.borrows_order
        self.date_order = clock.order if clock.shows_order or clock.borrows_order else None


def unread_table_level(name: str) -> Level:
    """The level of the finding for an unread table. For a sheet it is a note: many are not logs."""
    return "note" if name.endswith("]") else "warning"


def partly_read_finding(error: InputError) -> Finding:
    return Finding("unreadable", f"Read only in part, since it {error.cause}. {error.fix}")


def damage_findings(member: Member) -> list[Finding]:
    message = "The file is damaged or still being written; what comes before that is used."
    return [Finding("unfinished", message)] if member.cut_short else []
